//! One element's results: what a kind is given, what it gives back, and what users read.

use crate::matrix::add_scaled;
use crate::model::handles::Matrices;
use crate::{
    Body, Diagram, Direction, Directions, ElementLoad, ElementRef, Extremes, Node, Quantity, vector,
};

#[inline]
pub(super) fn factor_of(factors: &[(usize, f64)], case: usize) -> Option<f64> {
    factors.binary_search_by_key(&case, |factor| factor.0).ok().map(|at| factors[at].1)
}

/// What an element recovers its results from, under one case or combination.
#[derive(Clone, Copy, Debug)]
pub struct State<'a> {
    element: ElementRef<'a>,
    factors: &'a [(usize, f64)],
    displacements: &'a [f64],
    end_forces: &'a [f64],
    wants_diagrams: bool,
}

impl<'a> State<'a> {
    /// The local displacements, T·u.
    #[inline]
    pub fn displacements(&self) -> &'a [f64] {
        self.displacements
    }

    /// The local end forces, k·T·u + q₀.
    #[inline]
    pub fn end_forces(&self) -> &'a [f64] {
        self.end_forces
    }

    /// Its loads, each with its factor. The element has accepted every one before.
    #[inline]
    pub fn loads(&self) -> impl Iterator<Item = (&'a ElementLoad, f64)> + Clone + use<'a> {
        loads(self.element, self.factors)
    }

    /// Its loads in every case, for a kind whose choice of results depends on them.
    pub fn loads_of_all_cases(&self) -> impl Iterator<Item = &'a ElementLoad> + use<'a> {
        self.element.loads().map(|(_, load)| load)
    }

    /// Whether diagrams and extremes are wanted. If not, a kind may skip them.
    #[inline]
    pub fn wants_diagrams(&self) -> bool {
        self.wants_diagrams
    }
}

#[inline]
fn loads<'a>(
    element: ElementRef<'a>,
    factors: &'a [(usize, f64)],
) -> impl Iterator<Item = (&'a ElementLoad, f64)> + Clone {
    element.loads().filter_map(|(case, load)| Some((load, factor_of(factors, case)?)))
}

/// Where a kind puts its results. Each must be among those its [`Kind`](crate::Kind) lists, and an
/// element must give the same ones, in the same order, under every load.
#[derive(Clone, Debug, Default)]
pub struct Recovery {
    values: Vec<(Quantity, f64)>,
    /// The first `diagram_count` are in use. The rest keep their storage for the next element.
    diagrams: Vec<(Quantity, Diagram)>,
    diagram_count: usize,
    extremes: Vec<(Quantity, Extremes)>,
    end_motions: Vec<(usize, Direction, f64)>,
}

impl Recovery {
    /// Gives a single value.
    #[inline]
    pub fn value(&mut self, quantity: Quantity, value: f64) {
        self.values.push((quantity, value));
    }

    /// Gives the motion of its own end at its `node`th node, in a local direction in which a release
    /// or a spring parts that end from the node. The worked solution shows it.
    pub fn end_motion(&mut self, node: usize, direction: Direction, motion: f64) {
        self.end_motions.push((node, direction, motion));
    }

    /// The diagram of `quantity`, to add pieces to. It yields stations and extremes.
    #[inline]
    pub fn diagram(&mut self, quantity: Quantity) -> &mut Diagram {
        let found = self.diagrams[..self.diagram_count]
            .iter()
            .position(|(other, _)| other.name == quantity.name);
        let at = found.unwrap_or(self.diagram_count);
        if found.is_none() {
            self.diagram_count += 1;
            if at == self.diagrams.len() {
                self.diagrams.push((quantity, Diagram::default()));
            }
            self.diagrams[at].0 = quantity;
            self.diagrams[at].1.pieces.clear();
        }
        &mut self.diagrams[at].1
    }

    /// The extremes of a quantity that has no single diagram, such as a stress, to add values to.
    pub fn extremes(&mut self, quantity: Quantity) -> &mut Extremes {
        let at =
            self.extremes.iter().position(|(other, _)| other.name == quantity.name).unwrap_or_else(
                || {
                    self.extremes.push((quantity, Extremes::EMPTY));
                    self.extremes.len() - 1
                },
            );
        &mut self.extremes[at].1
    }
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

/// The results of one element under one case or combination.
#[derive(Clone, Debug)]
pub struct ElementResult {
    wants_diagrams: bool,
    recovery: Recovery,
    matrices: Matrices,
    /// The global and then the local directions at each node.
    directions: Vec<[Directions; 2]>,
    global_displacements: Vec<f64>,
    displacements: Vec<f64>,
    forces: Vec<f64>,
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

    #[inline]
    pub(crate) fn recover(
        &mut self,
        element: ElementRef<'_>,
        factors: &[(usize, f64)],
        displacement: impl Fn(Node<'_>) -> [f64; 6],
    ) {
        let inner = element.inner();
        self.directions.clear();
        self.global_displacements.clear();
        for (at, node) in element.nodes().enumerate() {
            let (global, motion) = (inner.directions(at), displacement(node));
            self.directions.push([global, inner.local_directions(at)]);
            self.global_displacements
                .extend(global.iter().map(|direction| motion[direction.index()]));
        }
        self.matrices.fill(inner, element.kind());
        for vector in [&mut self.displacements, &mut self.forces] {
            vector.clear();
            vector.resize(self.matrices.k.rows(), 0.0);
        }
        self.matrices.t.add_product(&self.global_displacements, &mut self.displacements);
        self.matrices.k.add_product(&self.displacements, &mut self.forces);
        for (load, factor) in loads(element, factors) {
            // It accepted this load when the model was built, and has not changed since.
            if element.fixed_end_forces_into(load, &mut self.q0).is_ok() {
                add_scaled(&mut self.forces, factor, &self.q0);
            }
        }
        self.recovery.values.clear();
        self.recovery.extremes.clear();
        self.recovery.end_motions.clear();
        self.recovery.diagram_count = 0;
        let Self { displacements, forces: end_forces, wants_diagrams, .. } = self;
        inner.recover(
            &State { element, factors, displacements, end_forces, wants_diagrams: *wants_diagrams },
            &mut self.recovery,
        );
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
        &self.recovery.diagrams[..self.recovery.diagram_count]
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
        motions.find(|motion| (motion.0, motion.1) == (node, direction)).map(|motion| motion.2)
    }

    /// The force at each node, in local axes, acting on the element.
    pub fn end_forces(&self) -> impl Iterator<Item = EndForce> {
        let mut forces = self.forces.iter();
        self.directions.iter().map(move |&[_, directions]| {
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
        self.directions.iter().map(move |&[directions, _]| {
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
