//! Views of one node and one element.

use std::ops::Range;

use super::{Model, NO_SUPPORT, Record};
use crate::element::block::AnyElement;
use crate::vector::Vec3;
use crate::{
    Body, Diagnostic, Direction, Directions, ElementLoad, Kind, Matrix, Properties, Support, Term,
};

/// A node of a model.
#[derive(Clone, Copy, Debug)]
pub struct Node<'m> {
    pub(super) model: &'m Model,
    pub(super) index: usize,
}

impl<'m> Node<'m> {
    /// Its position in the order given.
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    /// Its id.
    #[inline]
    pub fn id(self) -> &'m str {
        self.model.node_ids.get(self.index)
    }

    /// Its coordinates, with zeros for those the model lacks.
    #[inline]
    pub fn position(self) -> Vec3 {
        self.model.positions[self.index]
    }

    /// The global directions that its elements, constraints, support springs and loads use.
    #[inline]
    pub fn directions(self) -> Directions {
        self.model.directions[self.index]
    }

    /// Its support.
    #[inline]
    pub fn support(self) -> Option<&'m Support> {
        self.support_index().map(|at| &self.model.supports[at])
    }

    #[inline]
    pub(crate) fn support_index(self) -> Option<usize> {
        Some(self.model.support_of[self.index]).filter(|at| *at != NO_SUPPORT).map(|at| at as usize)
    }

    /// Where its directions lie in a vector over all nodes.
    #[inline]
    pub(crate) fn dofs(self) -> Range<usize> {
        self.model.first_dof[self.index] as usize..self.model.first_dof[self.index + 1] as usize
    }

    #[inline]
    pub(crate) fn dof(self, direction: Direction) -> Option<usize> {
        Some(self.model.first_dof[self.index] as usize + self.directions().position(direction)?)
    }

    /// Its part of a vector over all nodes, with zeros for the directions it lacks.
    #[inline]
    pub(crate) fn gather(self, vector: &[f64]) -> [f64; 6] {
        let mut six = [0.0; 6];
        for (direction, value) in self.directions().iter().zip(&vector[self.dofs()]) {
            six[direction.index()] = *value;
        }
        six
    }

    /// Adds to its part of a vector over all nodes.
    pub(crate) fn scatter(self, six: [f64; 6], vector: &mut [f64]) {
        for (direction, sum) in self.directions().iter().zip(&mut vector[self.dofs()]) {
            *sum += six[direction.index()];
        }
    }
}

/// An element of a model, of any kind.
#[derive(Clone, Copy, Debug)]
pub struct ElementRef<'m> {
    pub(super) model: &'m Model,
    pub(super) index: usize,
}

impl<'m> ElementRef<'m> {
    #[inline]
    fn record(self) -> &'m Record {
        &self.model.records[self.index]
    }

    #[inline]
    pub(crate) fn inner(self) -> &'m dyn AnyElement {
        let record = self.record();
        self.model.blocks[usize::from(record.kind)].get(record.slot as usize)
    }

    /// Its position in the order given.
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    /// Its id.
    #[inline]
    pub fn id(self) -> &'m str {
        self.model.element_ids.get(self.index)
    }

    /// Its kind.
    #[inline]
    pub fn kind(self) -> &'static Kind {
        self.model.registry.entries[usize::from(self.record().kind)].kind
    }

    /// Its nodes, in order.
    #[inline]
    pub fn nodes(self) -> impl ExactSizeIterator<Item = Node<'m>> + Clone {
        let model = self.model;
        self.node_indices().iter().map(move |&index| Node { model, index: index as usize })
    }

    #[inline]
    pub(crate) fn node_indices(self) -> &'m [u32] {
        &self.model.connectivity[self.record().first_node as usize..][..self.kind().nodes]
    }

    /// The values it was built from.
    pub fn properties(self) -> Properties<'m> {
        self.model.library.properties(self.record(), &self.model.own_properties, self.model.space)
    }

    /// The global directions it uses at its `node`th node.
    #[inline]
    pub fn directions(self, node: usize) -> Directions {
        self.inner().directions(node)
    }

    /// The local directions at its `node`th node.
    #[inline]
    pub fn local_directions(self, node: usize) -> Directions {
        self.inner().local_directions(node)
    }

    /// Its geometry.
    pub fn body(self) -> Body {
        self.inner().body()
    }

    /// The quantities that a hand calculation of its stiffness would list.
    pub fn terms(self) -> Vec<Term> {
        self.inner().terms()
    }

    /// Its local stiffness k.
    pub fn stiffness(self) -> Matrix {
        Matrices::of(self).k
    }

    /// Its transformation T, from global to local displacements.
    pub fn transformation(self) -> Matrix {
        Matrices::of(self).t
    }

    /// Its local fixed-end forces q₀ under `load`.
    pub fn fixed_end_forces(self, load: &ElementLoad) -> Result<Vec<f64>, Diagnostic> {
        let mut q0 = Vec::new();
        self.fixed_end_forces_into(load, &mut q0).map(|()| q0)
    }

    /// The loads on it, each with the position of its case.
    #[inline]
    pub fn loads(self) -> impl Iterator<Item = (usize, &'m ElementLoad)> + Clone {
        self.model.loading.on_element(self.index, self.has_density())
    }

    #[inline]
    pub(crate) fn has_density(self) -> bool {
        self.record().has_density
    }

    pub(crate) fn fixed_end_forces_into(
        self,
        load: &ElementLoad,
        q0: &mut Vec<f64>,
    ) -> Result<(), Diagnostic> {
        fixed_end_forces(self.inner(), self.kind(), load, q0)
    }

    /// Where its global directions lie in a vector over all nodes, with those directions.
    #[inline]
    pub(crate) fn dofs(self) -> impl Iterator<Item = (usize, Direction)> {
        let inner = self.inner();
        self.nodes().enumerate().flat_map(move |(at, node)| {
            inner
                .directions(at)
                .iter()
                .filter_map(move |direction| Some((node.dof(direction)?, direction)))
        })
    }
}

/// The checked q₀ of an element, which need not be in a model yet.
pub(super) fn fixed_end_forces(
    element: &dyn AnyElement,
    kind: &Kind,
    load: &ElementLoad,
    q0: &mut Vec<f64>,
) -> Result<(), Diagnostic> {
    if !kind.loads.iter().any(|carried| carried.name == load.name()) {
        return Err(load.refused_by(kind.name));
    }
    q0.clear();
    q0.resize((0..kind.nodes).map(|node| element.local_directions(node).len()).sum(), 0.0);
    element.fixed_end_forces(load, q0)?;
    match q0.iter().all(|force| force.is_finite()) {
        true => Ok(()),
        false => Err(Diagnostic::invalid("its fixed-end forces are not finite")),
    }
}

/// Buffers for k and T, lent to one element after another.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matrices {
    pub k: Matrix,
    pub t: Matrix,
}

impl Matrices {
    pub fn of(element: ElementRef<'_>) -> Self {
        let mut matrices = Self::default();
        matrices.fill(element.inner(), element.kind());
        matrices
    }

    #[inline]
    pub fn fill(&mut self, element: &dyn AnyElement, kind: &Kind) {
        self.fill_transformation(element, kind);
        self.k.reset(self.t.rows(), self.t.rows());
        element.stiffness(&mut self.k);
    }

    #[inline]
    pub fn fill_transformation(&mut self, element: &dyn AnyElement, kind: &Kind) {
        let rows = (0..kind.nodes).map(|node| element.local_directions(node).len()).sum();
        let columns = (0..kind.nodes).map(|node| element.directions(node).len()).sum();
        self.t.reset(rows, columns);
        element.transformation(&mut self.t);
    }
}
