//! One element's results, as users read them.

use smallvec::SmallVec;

use crate::element::block::Matrices;
use crate::element::recovery::FactoredLoad;
use crate::model::loading::Owner;
use crate::numerics::add_scaled;
use crate::{
    Acts, Body, Diagram, Direction, Directions, ElementRef, Extremes, Matrix, Node, Quantity,
    Recovery, State, vector,
};

#[inline]
pub(crate) fn factor_of(factors: &[(usize, f64)], case: usize) -> Option<f64> {
    let (_, factor) = factors[factors.binary_search_by_key(&case, |(case, _)| *case).ok()?];
    Some(factor)
}

/// The factor on a load of `element`: that of its case, plus any on its own part of a pattern load.
#[inline]
fn factor_on(owner: Owner, element: ElementRef<'_>, factors: &[(usize, f64)]) -> Option<f64> {
    let of_case = factor_of(factors, owner.case);
    let Some(part) = owner.pattern_part else { return of_case };
    let of_part = factor_of(factors, element.model().loading.set_of_part(part as usize));
    of_case.into_iter().chain(of_part).reduce(|sum, factor| sum + factor)
}

#[inline]
fn factored_loads<'m>(
    element: ElementRef<'m>,
    factors: &[(usize, f64)],
) -> SmallVec<[FactoredLoad<'m>; 8]> {
    element
        .owned_loads()
        .map(|(owner, load)| FactoredLoad { load, factor: factor_on(owner, element, factors) })
        .collect()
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
    /// Whether to add the deflections from the chord.
    pub(super) wants_chord: bool,
    pub(super) recovery: Recovery,
    matrices: Matrices,
    directions: Vec<NodeDirections>,
    pub(super) global_displacements: Vec<f64>,
    pub(super) displacements: Vec<f64>,
    pub(super) forces: Vec<f64>,
    q0: Vec<f64>,
    /// What the nodes exert beyond Tᵀq, over the columns of T. Usually empty.
    pub(super) added_global_forces: Vec<f64>,
    /// The global end forces under a spectrum or a pattern, which do not follow from the local ones.
    /// Otherwise empty.
    pub(super) combined_global_forces: Vec<[f64; 6]>,
    /// Whether its results are sizes, which are never negative.
    pub(super) is_peak: bool,
    /// Whether it is a one-way element that has gone slack.
    is_slack: bool,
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
            wants_chord: false,
            recovery: Recovery::default(),
            matrices: Matrices::default(),
            directions: Vec::new(),
            global_displacements: Vec::new(),
            displacements: Vec::new(),
            forces: Vec::new(),
            q0: Vec::new(),
            added_global_forces: Vec::new(),
            combined_global_forces: Vec::new(),
            is_peak: false,
            is_slack: false,
        }
    }

    /// Storage for results without diagrams and extremes, which is much quicker for members.
    pub fn without_diagrams() -> Self {
        Self { wants_diagrams: false, ..Self::new() }
    }

    /// Storage for the same results as this.
    pub(super) fn empty_like(&self) -> Self {
        Self { wants_diagrams: self.wants_diagrams, wants_chord: self.wants_chord, ..Self::new() }
    }

    /// Works out the first-order results of an undivided element under the cases that `factors` names.
    pub(crate) fn recover(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        displacement: impl Fn(Node<'_>) -> [f64; 6],
    ) {
        self.find_end_forces(element, factors, displacement, 0.0);
        self.recover_own(element, factors, |state, out| element.inner().recover(state, out));
    }

    /// Works out an element's results from those that `recover` gives each of its segments.
    #[inline]
    pub(super) fn recover_segments(
        &mut self,
        element: ElementRef<'_>,
        displacement: impl Fn(Node<'_>) -> [f64; 6],
        recover: impl Fn(&mut Self, ElementRef<'_>),
    ) {
        if element.is_divided() {
            self.stitch(element, &recover);
        } else {
            recover(self, element);
        }
        if self.wants_chord {
            self.add_chord_deflections(element, &|node| crate::vector::split(displacement(node)).0);
        }
    }

    /// Makes its end forces NaN, which no writer lets pass. Only a faulty kind can cause this.
    pub(super) fn fail(&mut self, element: ElementRef<'_>) {
        self.describe(element);
        self.recovery.clear();
        self.forces.fill(f64::NAN);
        self.recovery.value(Quantity::AXIAL, f64::NAN);
    }

    /// The T of the element that it last took in.
    pub(crate) fn transformation(&self) -> &Matrix {
        &self.matrices.t
    }

    /// Takes in only an element's T.
    pub(crate) fn find_transformation(&mut self, element: ElementRef<'_>) -> &Matrix {
        self.matrices.fill_transformation(element.inner(), element.kind());
        &self.matrices.t
    }

    /// The local end forces, in the order of the rows of k.
    pub(crate) fn local_forces(&self) -> &[f64] {
        &self.forces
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
        self.added_global_forces.clear();
        self.combined_global_forces.clear();
        (self.is_peak, self.is_slack) = (false, false);
        for vector in [&mut self.displacements, &mut self.forces] {
            vector.clear();
            vector.resize(self.matrices.k.rows(), 0.0);
        }
    }

    /// q = k·T·u + q₀, with the `tension` that holds an inextensible member to its length.
    #[inline]
    pub(crate) fn find_end_forces(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        displacement: impl Fn(Node<'_>) -> [f64; 6],
        tension: f64,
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
        if tension != 0.0
            && let Some([at_i, at_j]) = element.tied_rows()
        {
            self.forces[at_i] -= tension;
            self.forces[at_j] += tension;
        }
        self.add_fixed_end_forces(element, factors);
    }

    #[inline]
    fn add_fixed_end_forces(&mut self, element: ElementRef<'_>, factors: &[(usize, f64)]) {
        for (owner, load) in element.owned_loads() {
            // It accepted this load when the model was built, and has not changed since.
            if let Some(factor) = factor_on(owner, element, factors)
                && element.fixed_end_forces_into(load, &mut self.q0).is_ok()
            {
                add_scaled(&mut self.forces, factor, &self.q0);
            }
        }
    }

    /// The force N of a one-way element, under the end forces that it holds.
    pub(crate) fn one_way_force(&self, element: ElementRef<'_>, factors: &[(usize, f64)]) -> f64 {
        let mut recovery = Recovery::default();
        self.with_state(element, factors, |state, _| {
            element.inner().recover(&State { wants_diagrams: false, ..*state }, &mut recovery);
        });
        recovery.values.first().map_or(0.0, |(_, force)| *force)
    }

    /// Takes N out of the end forces of a one-way element that `is_slack`, or that round-off has left
    /// with the wrong sign.
    pub(super) fn slacken(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        acts: Acts,
        is_slack: bool,
    ) {
        self.is_slack = is_slack;
        if !is_slack && acts.sign() * self.one_way_force(element, factors) >= 0.0 {
            return;
        }
        self.forces.fill(0.0);
        self.add_fixed_end_forces(element, factors);
        let (force, [at_i, at_j]) = (self.one_way_force(element, factors), element.one_way_rows());
        self.forces[at_i] += force;
        self.forces[at_j] -= force;
    }

    /// Gives `work` the state of the element that it holds, and its T.
    #[inline]
    pub(crate) fn with_state<T>(
        &self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        work: impl FnOnce(&State<'_>, &Matrix) -> T,
    ) -> T {
        let loads = factored_loads(element, factors);
        let state = State {
            loads: &loads,
            displacements: &self.displacements,
            end_forces: &self.forces,
            wants_diagrams: self.wants_diagrams,
            has_spectra: !element.model().spectra().is_empty(),
        };
        work(&state, &self.matrices.t)
    }

    /// Lets `recover` give the kind's own results, from the end forces that it holds.
    #[inline]
    pub(super) fn recover_own(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        recover: impl FnOnce(&State<'_>, &mut Recovery),
    ) {
        let loads = factored_loads(element, factors);
        let state = State {
            loads: &loads,
            displacements: &self.displacements,
            end_forces: &self.forces,
            wants_diagrams: self.wants_diagrams,
            has_spectra: !element.model().spectra().is_empty(),
        };
        self.recovery.clear();
        recover(&state, &mut self.recovery);
        if element.acts().is_some() {
            if self.is_slack {
                // Loads along it leave round-off.
                let is_of_force =
                    |quantity: &Quantity| [Quantity::AXIAL, Quantity::STRESS].contains(quantity);
                self.recovery
                    .values
                    .iter_mut()
                    .filter(|(it, _)| is_of_force(it))
                    .for_each(|(_, value)| *value = 0.0);
            }
            self.recovery.value(Quantity::SLACK, f64::from(self.is_slack));
        }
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
        let of_diagrams = self.diagrams().iter().map(|(quantity, diagram)| {
            let extremes = diagram.extremes();
            (
                *quantity,
                if self.is_peak {
                    Extremes { min: extremes.min.max(0.0), ..extremes }
                } else {
                    extremes
                },
            )
        });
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
                    .sum::<f64>()
                    + self.added_global_forces.get(column).unwrap_or(&-0.0);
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
            let combined = self.combined_global_forces.get(at).copied();
            EndForce {
                values: combined.unwrap_or_else(|| vector::about_origin(arm, end.values)),
                ..end
            }
        })
    }
}
