//! What is stored of one solution of the equations.

use crate::{Direction, Model};

/// The structure in equilibrium under one set of loads, or in one mode.
pub(crate) struct SolvedState {
    /// Over every direction of every node.
    pub displacements: Vec<f64>,
    /// The force that holds each inextensible member to its length.
    pub axial_forces: Vec<f64>,
    /// The forces in the arms of rigid constraints. Empty unless geometric stiffness is wanted.
    pub arm_forces: Vec<f64>,
    /// For each support.
    pub reactions: Vec<[f64; 6]>,
    /// The resultant, about the origin, of what the ground exerts on grounded elements.
    pub ground: [f64; 6],
    /// The resultant of the loads, about the origin.
    pub loads: [f64; 6],
    /// f·u.
    pub work: f64,
    pub round_off: RoundOff,
    pub parts: PartStates,
}

impl SolvedState {
    /// A motion that has no forces to go with it, such as a buckled shape.
    pub fn of_shape(model: &Model, displacements: Vec<f64>, round_off: RoundOff) -> Self {
        Self {
            displacements,
            axial_forces: Vec::new(),
            arm_forces: Vec::new(),
            reactions: vec![[0.0; 6]; model.supports().len()],
            ground: [0.0; 6],
            loads: [0.0; 6],
            work: 0.0,
            round_off,
            parts: PartStates::default(),
        }
    }
}

/// The sizes below which a result cannot be told from zero.
pub(crate) struct RoundOff {
    pub force: f64,
    pub length: f64,
}

/// A one-way element, or a one-way direction of a support, by its position in the model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum OneWayPart {
    Element(usize),
    Support(usize, Direction),
}

/// The one-way parts that carry nothing. Each list is in order.
#[derive(Clone, Default)]
pub(crate) struct PartStates {
    /// Those that are slack or have lifted off.
    pub open: Vec<OneWayPart>,
    /// Those among them that leave a motion free.
    pub loose: Vec<OneWayPart>,
    /// Those that only just touch.
    pub touching: Vec<OneWayPart>,
}

impl PartStates {
    pub fn is_open(&self, part: OneWayPart) -> bool {
        self.open.binary_search(&part).is_ok()
    }

    /// Those that buckling and vibration leave out.
    pub fn left_out(&self) -> Vec<OneWayPart> {
        self.open.iter().copied().filter(|part| self.loose.binary_search(part).is_err()).collect()
    }
}
