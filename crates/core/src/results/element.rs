//! One element's results, as users read them.

use smallvec::SmallVec;

use crate::element::block::Matrices;
use crate::element::recovery::FactoredLoad;
use crate::numerics::add_scaled;
use crate::{
    Body, Diagram, Direction, Directions, ElementRef, Extremes, Node, Quantity, Recovery, State,
    vector,
};

#[inline]
pub(super) fn factor_of(factors: &[(usize, f64)], case: usize) -> Option<f64> {
    let (_, factor) = factors[factors.binary_search_by_key(&case, |(case, _)| *case).ok()?];
    Some(factor)
}

/// The forces that one node exerts on an element.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct EndForce {
    /// The directions in which the element has a force there.
    pub directions: Directions,
    /// `fx` to `mz`, with zeros in the other directions.
    pub values: [f64; 6],
}

/// The directions that an element has at one of its nodes.
#[derive(Clone, Copy, Debug)]
struct NodeDirections {
    global: Directions,
    local: Directions,
}

/// The results of one element under one case or combination.
#[derive(Clone, Debug)]
pub struct ElementResult {
    wants_diagrams: bool,
    pub(super) recovery: Recovery,
    matrices: Matrices,
    directions: Vec<NodeDirections>,
    global_displacements: Vec<f64>,
    pub(super) displacements: Vec<f64>,
    pub(super) forces: Vec<f64>,
    q0: Vec<f64>,
}

impl Default for ElementResult {
    fn default() -> Self {
        Self::new()
    }
}

impl ElementResult {
    /// Storage for [`Response::recover`](crate::Response::recover) to fill.
    pub fn new() -> Self {
        Self {
            wants_diagrams: true,
            recovery: Recovery::default(),
            matrices: Matrices::default(),
            directions: Vec::new(),
            global_displacements: Vec::new(),
            displacements: Vec::new(),
            forces: Vec::new(),
            q0: Vec::new(),
        }
    }

    /// Storage for results without diagrams and extremes, which is much quicker for members.
    pub fn without_diagrams() -> Self {
        Self { wants_diagrams: false, ..Self::new() }
    }

    /// Works out the results under the cases that `factors` names.
    #[inline]
    pub(crate) fn recover(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        displacement: impl Fn(Node<'_>) -> [f64; 6],
        tie_force: impl Fn(ElementRef<'_>) -> f64,
    ) {
        if element.is_divided() {
            self.stitch(element, factors, &displacement, &tie_force);
        } else {
            self.recover_whole(element, factors, displacement, tie_force);
        }
    }

    /// Takes in an element's directions and matrices, and zeroes its local vectors.
    #[inline]
    pub(super) fn describe(&mut self, element: ElementRef<'_>) {
        let (inner, kind) = (element.inner(), element.kind());
        let at_node =
            |at| NodeDirections { global: inner.directions(at), local: inner.local_directions(at) };
        self.directions.clear();
        self.directions.extend((0..kind.nodes).map(at_node));
        self.matrices.fill(inner, kind);
        for vector in [&mut self.displacements, &mut self.forces] {
            vector.clear();
            vector.resize(self.matrices.k.rows(), 0.0);
        }
    }

    /// q = k·T·u + q₀, and then the kind's own results.
    #[inline]
    pub(super) fn recover_whole(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        displacement: impl Fn(Node<'_>) -> [f64; 6],
        tie_force: impl Fn(ElementRef<'_>) -> f64,
    ) {
        self.describe(element);
        self.global_displacements.clear();
        for (node, directions) in element.nodes().zip(&self.directions) {
            let motion = displacement(node);
            self.global_displacements
                .extend(directions.global.iter().map(|direction| motion[direction.index()]));
        }
        self.matrices.t.add_product(&self.global_displacements, &mut self.displacements);
        self.matrices.k.add_product(&self.displacements, &mut self.forces);
        let tension = tie_force(element);
        if tension != 0.0
            && let Some([at_i, at_j]) = element.tied_rows()
        {
            self.forces[at_i] -= tension;
            self.forces[at_j] += tension;
        }
        let mut loads: SmallVec<[FactoredLoad<'_>; 8]> = SmallVec::new();
        for (case, load) in element.loads() {
            let factor = factor_of(factors, case);
            loads.push(FactoredLoad { load, factor });
            // It accepted this load when the model was built, and has not changed since.
            if let Some(factor) = factor
                && element.fixed_end_forces_into(load, &mut self.q0).is_ok()
            {
                add_scaled(&mut self.forces, factor, &self.q0);
            }
        }
        let state = State {
            loads: &loads,
            displacements: &self.displacements,
            end_forces: &self.forces,
            wants_diagrams: self.wants_diagrams,
        };
        self.recovery.clear();
        element.inner().recover(&state, &mut self.recovery);
    }

    /// Its single values, such as `axial`.
    pub fn values(&self) -> &[(Quantity, f64)] {
        &self.recovery.values
    }

    /// The single value called `name`.
    pub fn value(&self, name: &str) -> Option<f64> {
        self.values().iter().find(|(quantity, _)| quantity.name == name).map(|(_, value)| *value)
    }

    /// Its diagrams.
    pub fn diagrams(&self) -> &[(Quantity, Diagram)] {
        self.recovery.diagrams()
    }

    /// The diagram called `name`, such as `Mz`.
    pub fn diagram(&self, name: &str) -> Option<&Diagram> {
        self.diagrams()
            .iter()
            .find(|(quantity, _)| quantity.name == name)
            .map(|(_, diagram)| diagram)
    }

    /// The extremes of each diagram, and then of the quantities that have only extremes.
    pub fn extremes(&self) -> impl Iterator<Item = (Quantity, Extremes)> {
        let of_diagrams =
            self.diagrams().iter().map(|(quantity, diagram)| (*quantity, diagram.extremes()));
        of_diagrams.chain(self.recovery.extremes.iter().copied())
    }

    /// The local displacements T·u, in the order of the rows of k.
    pub fn displacements(&self) -> &[f64] {
        &self.displacements
    }

    /// The motion of the element's own end, where a release or a spring parts it from its `node`th
    /// node in this local direction. It is worked out with the diagrams.
    pub fn end_motion(&self, node: usize, direction: Direction) -> Option<f64> {
        let mut motions = self.recovery.end_motions.iter();
        motions.find(|end| end.node == node && end.direction == direction).map(|end| end.motion)
    }

    /// The force at each node, in local axes, acting on the element.
    pub fn end_forces(&self) -> impl Iterator<Item = EndForce> {
        let mut forces = self.forces.iter();
        self.directions.iter().map(move |&NodeDirections { local: directions, .. }| {
            let mut values = [0.0; 6];
            directions
                .iter()
                .zip(&mut forces)
                .for_each(|(direction, force)| values[direction.index()] = *force);
            EndForce { directions, values }
        })
    }

    /// Tᵀq: the force of each node on the element, in global axes, with moments about the node.
    pub fn nodal_forces(&self) -> impl Iterator<Item = EndForce> {
        let mut columns = 0..self.matrices.t.columns();
        self.directions.iter().map(move |&NodeDirections { global: directions, .. }| {
            let mut values = [0.0; 6];
            for (direction, column) in directions.iter().zip(&mut columns) {
                values[direction.index()] = self
                    .forces
                    .iter()
                    .enumerate()
                    .map(|(row, q)| self.matrices.t[(row, column)] * q)
                    .sum();
            }
            EndForce { directions, values }
        })
    }

    /// The end forces of `element`, whose results these are, in global axes. They differ from the
    /// [`nodal_forces`](Self::nodal_forces) only in acting at the far ends of any rigid arms.
    pub fn global_end_forces(&self, element: ElementRef<'_>) -> impl Iterator<Item = EndForce> {
        let arms = match element.body() {
            Body::Line(line) => line.arms,
            _ => [[0.0; 3]; 2],
        };
        self.nodal_forces().enumerate().map(move |(at, end)| {
            let arm = arms.get(at).map_or([0.0; 3], |arm| vector::scale(*arm, -1.0));
            EndForce { values: vector::about_origin(arm, end.values), ..end }
        })
    }
}
