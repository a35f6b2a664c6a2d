//! Views of one node and one element.

use std::ops::Range;

use super::{Model, NO_SUPPORT, Record};
use crate::element::block::{AnyElement, Matrices, fixed_end_forces};
use crate::vector::Vec3;
use crate::{
    Body, Diagnostic, Direction, Directions, ElementLoad, Kind, Matrix, Properties, Station,
    Support, Term,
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

    /// The position of its support among the model's.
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

    /// Its first node, from which its [`station`](Self::station)s are measured.
    #[inline]
    pub fn first_node(self) -> Node<'m> {
        Node { model: self.model, index: self.node_indices()[0] as usize }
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

    /// Its cross-section at `x` from end i, if it is a straight or curved member.
    pub fn station(self, x: f64) -> Option<Station> {
        self.inner().station(x)
    }

    /// Whether the ground holds it between its nodes, as it does a beam on an elastic bed.
    #[inline]
    pub fn is_grounded(self) -> bool {
        self.inner().is_grounded()
    }

    /// The quantities that a hand calculation of its stiffness would list.
    pub fn terms(self) -> Vec<Term> {
        self.inner().terms()
    }

    /// Its local stiffness k.
    pub fn stiffness(self) -> Matrix {
        Matrices::of(self.inner(), self.kind()).k
    }

    /// Its transformation T, from global to local displacements.
    pub fn transformation(self) -> Matrix {
        Matrices::of(self.inner(), self.kind()).t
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
