//! Views of one node and one element.

use std::ops::Range;

use std::borrow::Cow;

use super::loading::Owner;
use super::mesh::Part;
use super::{Model, NO_SUPPORT, Record};
use crate::element::block::{AnyElement, Matrices, fixed_end_forces};
use crate::element::interior::{Demand, Fineness};
use crate::vector::Vec3;
use crate::{
    Acts, Body, Diagnostic, Direction, Directions, ElementLoad, Key, Kind, LoadFormulas, Matrix,
    Properties, Station, Support, Term, keys,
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

    /// Whether it is among the model's `hinges`.
    pub fn is_hinge(self) -> bool {
        self.model.hinges.get(self.index) == Some(&true)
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

/// An element of a model, of any kind, or one of the [segments](Self::segments) of a member.
#[derive(Clone, Copy, Debug)]
pub struct ElementRef<'m> {
    pub(super) model: &'m Model,
    pub(super) index: usize,
    /// For a segment, its position among the parts of the mesh.
    pub(super) part: Option<u32>,
}

impl<'m> ElementRef<'m> {
    #[inline]
    fn record(self) -> &'m Record {
        &self.model.records[self.index]
    }

    #[inline]
    pub(crate) fn inner(self) -> &'m dyn AnyElement {
        let record = self.record();
        let slot = self.as_part().map_or(record.slot, |part| part.slot);
        self.model.blocks[usize::from(record.kind)].get(slot as usize)
    }

    #[inline]
    fn as_part(self) -> Option<&'m Part> {
        self.part.map(|at| &self.model.mesh.parts[at as usize])
    }

    /// What is analysed in its place. That is itself, unless nodes are joined to it between its ends.
    /// It is then a segment from each node to the next, with the member's id and index, and with
    /// nodes, matrices, loads and results of its own.
    #[inline]
    pub fn segments(self) -> impl Iterator<Item = Self> + Clone {
        let parts = if self.part.is_some() { 0..0 } else { self.model.mesh.parts_of(self.index) };
        let whole = parts.is_empty().then_some(self);
        whole.into_iter().chain(parts.map(move |at| Self { part: Some(at as u32), ..self }))
    }

    /// Whether it is a part of a divided member.
    pub fn is_segment(self) -> bool {
        self.part.is_some()
    }

    /// Whether it has several [`segments`](Self::segments).
    #[inline]
    pub fn is_divided(self) -> bool {
        self.part.is_none() && !self.model.mesh.parts_of(self.index).is_empty()
    }

    /// Where a segment starts and ends along its member; from 0 to its length for a whole member.
    pub fn extent(self) -> Range<f64> {
        self.as_part()
            .map_or_else(|| 0.0..self.body().length().unwrap_or(0.0), |part| part.from..part.to)
    }

    /// What a segment carries of a `load` on its member.
    #[inline]
    pub(crate) fn share_of(self, load: &ElementLoad) -> Option<Cow<'_, ElementLoad>> {
        let Some(part) = self.as_part() else { return Some(Cow::Borrowed(load)) };
        load.between(part.from, part.to, Self { part: None, ..self }.extent().end).map(Cow::Owned)
    }

    /// Its position in the order given.
    #[inline]
    pub fn index(self) -> usize {
        self.index
    }

    #[inline]
    pub(crate) fn model(self) -> &'m Model {
        self.model
    }

    /// A number that no other element or segment has.
    #[inline]
    pub(crate) fn slot(self) -> usize {
        self.part.map_or(self.index, |part| self.model.records.len() + part as usize)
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
        match self.as_part() {
            Some(part) => &part.nodes,
            None => {
                &self.model.connectivity[self.record().first_node as usize..][..self.kind().nodes]
            }
        }
    }

    /// Its first node, from which its [`station`](Self::station)s are measured.
    #[inline]
    pub fn first_node(self) -> Node<'m> {
        Node { model: self.model, index: self.node_indices()[0] as usize }
    }

    /// The values it was built from.
    pub fn properties(self) -> Properties<'m> {
        let Model { library, own_properties, space, gravity, .. } = self.model;
        library.properties(self.record(), own_properties, *space, *gravity)
    }

    /// The name of its material, if it has one. One from the catalogue is spelled as it is there.
    pub fn material_name(self) -> Option<&'m str> {
        self.model.library.materials.name(self.record().material)
    }

    /// The same of its section. It has none if it is a spring, or if its own or its assigned keys make the
    /// section another.
    pub fn section_name(self) -> Option<&'m str> {
        let name = self.model.library.sections.name(self.record().section)?;
        let is_addition = |name: &str| ["Asy", "Asz", "cy", "cz"].contains(&name);
        let changes_it = |key: &Key| {
            !is_addition(key.name) && keys::SECTION.iter().any(|it| it.name == key.name)
        };
        let [own, assigned, ..] = self.properties().layers;
        let is_changed = own.iter().chain(assigned).any(|(key, _)| changes_it(key));
        (!is_changed && self.body() != Body::Spring).then_some(name)
    }

    /// Whether it has the same properties as the element before it, so that a check of them can skip it.
    #[inline]
    pub(crate) fn repeats_properties(self) -> bool {
        let shared = |record: &Record| (record.property_count == 0).then(|| record.shared_sets());
        let before =
            self.index.checked_sub(1).and_then(|before| shared(&self.model.records[before]));
        before.is_some() && before == shared(self.record())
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

    /// The local translations in which it has an elastic bed along it: any of `ux`, `uy` and `uz`.
    #[inline]
    pub fn bed_directions(self) -> Directions {
        self.inner().bed_directions()
    }

    /// Whether it is one of the members whose shapes between their nodes are known.
    pub(crate) fn has_interior(self) -> bool {
        let nothing = Demand { axial: None, mass: None, fineness: Fineness::Divisions(1) };
        self.inner().interior(&nothing).is_some()
    }

    /// The only sign of force that it carries, if it goes slack under the other.
    #[inline]
    pub fn acts(self) -> Option<Acts> {
        if self.model.has_one_way_elements { self.inner().acts() } else { None }
    }

    /// The rows of k in which the force N of a one-way element acts on it, as −N and +N.
    pub(crate) fn one_way_rows(self) -> [usize; 2] {
        [0, self.local_directions(0).len()]
    }

    /// Whether it is a member that no force can stretch.
    pub fn is_inextensible(self) -> bool {
        self.inner().inextensibility().is_some()
    }

    /// The rows of k for `ux` at ends i and j, if it is inextensible and holds its nodes apart. Its
    /// end forces there are k·u + q₀, with −N and +N added for the axial force N that this takes.
    pub fn tied_rows(self) -> Option<[usize; 2]> {
        self.inner().inextensibility().filter(|member| member.ties_nodes)?;
        let row_at = |end: usize| self.local_directions(end).position(Direction::Ux);
        Some([row_at(0)?, self.local_directions(0).len() + row_at(1)?])
    }

    /// The quantities that a hand calculation of its stiffness would list.
    pub fn terms(self) -> Vec<Term> {
        self.inner().terms()
    }

    /// The textbook's formulas for its fixed-end forces under `factor` times `load`.
    pub fn load_formulas(self, load: &ElementLoad, factor: f64) -> Vec<LoadFormulas> {
        self.inner().load_formulas(load, factor)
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
        self.owned_loads().map(|(owner, load)| (owner.case, load))
    }

    #[inline]
    pub(crate) fn owned_loads(self) -> impl Iterator<Item = (Owner, &'m ElementLoad)> + Clone {
        let part = self.as_part();
        let whole =
            part.is_none().then(|| self.model.loading.on_element(self.index, self.has_density()));
        let shares =
            part.map_or(&[][..], |part| &part.loads).iter().map(|(owner, load)| (*owner, load));
        whole.into_iter().flatten().chain(shares)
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
