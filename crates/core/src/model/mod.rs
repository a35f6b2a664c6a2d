//! A checked model: nodes, elements, supports, constraints and loads.

pub(crate) mod build;
mod directions;
mod edit;
pub(crate) mod handles;
pub(crate) mod ids;
mod library;
mod limit_states;
pub(crate) mod loading;
pub(crate) mod mass;
pub(crate) mod mesh;
pub(crate) mod restraint;
mod resultant;
pub(crate) mod spans;
pub(crate) mod spectrum;
pub(crate) mod storeys;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::element::block::Block;
use crate::input::checker::Checker;
use crate::input::properties::Property;
use crate::units::DisplayUnit;
use crate::vector::{self, Vec3};
use crate::{
    Combination, Constraint, Diagnostic, Dimension, Direction, Directions, ElementRef, Key, Load,
    NamedEnvelope, NodalMass, Node, Registry, Space, Spectrum, Step, Support, Symbol, TypedNumber,
    Units, Value,
};
use ids::Ids;
use library::{Library, SetNumber};
use loading::Loading;
use mesh::Mesh;

/// A checked structure with its loads, ready to solve. [`ModelBuilder`](crate::ModelBuilder) makes one.
pub struct Model {
    title: String,
    registry: Registry,
    checker: Checker,
    library: Library,
    /// That of the element that was built last.
    last_shared: Option<library::Shared>,
    /// The first of each dimension counts.
    display_units: Vec<DisplayUnit>,
    space: Space,
    up: usize,
    /// The lattice vectors. Empty unless it is a unit cell.
    cell: Vec<Vec3>,
    /// The acceleration of self-weight. It is 1 if the model gives neither it nor units.
    pub(crate) gravity: f64,
    pub(crate) knows_gravity: bool,
    pub(crate) as_written: AsWritten,
    node_ids: Ids,
    pub(crate) positions: Vec<Vec3>,
    element_ids: Ids,
    records: Vec<Record>,
    connectivity: Vec<u32>,
    own_properties: Vec<Property>,
    /// One for each kind of the registry.
    blocks: Vec<Box<dyn Block>>,
    mesh: Mesh,
    /// Whether each node is a hinge. Empty if none is.
    hinges: Vec<bool>,
    group_names: Ids,
    groups: Vec<Group>,
    supports: Vec<Support>,
    /// Each node's position in `supports`, or `NO_SUPPORT`.
    support_of: Vec<u32>,
    constraints: Vec<Constraint>,
    masses: Vec<NodalMass>,
    /// The key `mass_from`, as it was written.
    mass_case_names: Vec<(String, f64)>,
    spectra: Vec<Spectrum>,
    second_order: bool,
    has_one_way_elements: bool,
    pub(crate) loading: Loading,
    pub(crate) directions: Vec<Directions>,
    /// Where each node's directions start in a vector over all of them, and the total.
    pub(crate) first_dof: Vec<u32>,
    /// The diagonal of the box around the nodes, or 1 if they all coincide.
    pub(crate) size: f64,
    warnings: Vec<Diagnostic>,
    pub(crate) revision: Revision,
    /// Found when they are first wanted.
    spans: OnceLock<spans::Spans>,
}

/// Nodes closer than this fraction of the model's size lie at the same point.
pub(crate) const SAME_POINT: f64 = 1e-9;

const NO_SUPPORT: u32 = u32::MAX;

/// Where one element's data lies.
#[derive(Clone, Copy, Default)]
struct Record {
    kind: u16,
    has_density: bool,
    property_count: u8,
    slot: u32,
    first_node: u32,
    first_property: u32,
    assigned: Option<SetNumber>,
    material: Option<SetNumber>,
    section: Option<SetNumber>,
}

/// How some things were put, where that is a sign of what was meant.
#[derive(Default)]
pub(crate) struct AsWritten {
    pub states_up: bool,
    /// The key `join`.
    pub join: Option<bool>,
    /// Whether any support is the word "roller", whose direction depends on `up`.
    pub has_roller: bool,
    /// The nodes whose support is the word "hinge" or "hinged", each with where that is written.
    pub hinge_supports: Vec<(usize, Vec<Step>)>,
}

/// The name of the group that always exists.
const EVERYTHING: &str = "all";

/// Some nodes and elements that have a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// Its name.
    pub name: String,
    /// Its nodes' positions in the model, in order.
    pub nodes: Vec<usize>,
    /// Its elements' positions.
    pub elements: Vec<usize>,
}

/// Stamps that tell an analysis how much of its earlier work still holds. No two models share one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Revision {
    pub layout: u64,
    pub stiffness: u64,
}

impl Revision {
    fn new() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let stamp = NEXT.fetch_add(1, Ordering::Relaxed);
        Self { layout: stamp, stiffness: stamp }
    }
}

impl Model {
    /// Its title, which may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The units of its numbers and results, if it names any.
    pub fn units(&self) -> Option<&Units> {
        self.checker.converter.units()
    }

    /// The unit in which people are shown results of this dimension, if it has one for that, and how
    /// many of it make one of the model's own. A length is here a displacement, and not a place.
    pub fn display_unit(&self, dimension: Dimension) -> Option<(&str, f64)> {
        let unit = self.display_units.iter().find(|unit| unit.dimension == dimension)?;
        Some((&unit.symbol, unit.factor))
    }

    /// Reads a length or a coordinate as its own were read: `3.5`, `12 ft` or `2*h`.
    pub fn read_length(&self, text: &str) -> Result<f64, Diagnostic> {
        const LENGTH: &Key = &Key::number("coordinate", Dimension::LENGTH, "");
        self.read_number(LENGTH, text)
    }

    /// Reads a quantity or an expression as a value of `key`, with its units and parameters.
    pub fn read_number(&self, key: &Key, text: &str) -> Result<f64, Diagnostic> {
        Ok(self.checker_for_options().quantity(key, &text.into())?.number)
    }

    /// Its two or three lattice vectors, if it is a [`UnitCell`](crate::UnitCell).
    pub fn cell(&self) -> Option<&[Vec3]> {
        (!self.cell.is_empty()).then_some(&self.cell)
    }

    /// Its symbols, with the numbers that stand in for them. Its results hold only for those numbers.
    pub fn symbols(&self) -> &[Symbol] {
        &self.checker.parameters.symbols
    }

    /// Every number that it was given, as it was typed. None are kept unless it has symbols.
    pub fn typed_numbers(&self) -> &[TypedNumber] {
        &self.checker.parameters.typed
    }

    /// The space it lies in.
    #[inline]
    pub fn space(&self) -> Space {
        self.space
    }

    /// The global axis that points up: 1 for y, 2 for z.
    pub fn up(&self) -> usize {
        if self.space.is_plane() { 1 } else { self.up }
    }

    /// The diagonal of the box around its nodes, or 1 if they all coincide.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// Its nodes, in the order given.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'_>> + Clone {
        (0..self.positions.len()).map(|index| self.node_at(index))
    }

    /// The node with this id.
    pub fn node<'v>(&self, id: impl Into<Value<'v>>) -> Result<Node<'_>, Diagnostic> {
        Ok(self.node_at(self.find_node(&id.into())?))
    }

    /// The node at this position in the order given.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn node_at(&self, index: usize) -> Node<'_> {
        assert!(index < self.positions.len(), "the model has no node at position {index}");
        Node { model: self, index }
    }

    /// Its elements, in the order given.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = ElementRef<'_>> + Clone {
        (0..self.records.len()).map(|index| self.element_at(index))
    }

    /// The element with this id.
    pub fn element<'v>(&self, id: impl Into<Value<'v>>) -> Result<ElementRef<'_>, Diagnostic> {
        Ok(self.element_at(self.find_element(&id.into())?))
    }

    /// The element at this position in the order given.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn element_at(&self, index: usize) -> ElementRef<'_> {
        assert!(index < self.records.len(), "the model has no element at position {index}");
        ElementRef { model: self, index, part: None }
    }

    /// What is analysed: its elements in order, with the [segments](ElementRef::segments) of each
    /// divided member in its place.
    pub fn segments(&self) -> impl Iterator<Item = ElementRef<'_>> + Clone {
        self.elements().flat_map(ElementRef::segments)
    }

    /// Its groups in the order given, with `all` among them. None, if it neither gives nor uses any.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// Its supports, in the order given, and then those that are assigned to groups.
    pub fn supports(&self) -> &[Support] {
        &self.supports
    }

    /// Its constraints, in the order given.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Its loads, in the order given. An entry counts as several if it has both forces and
    /// settlements, falls differently on the members that it names, or is a pattern load.
    pub fn loads(&self) -> &[Load] {
        &self.loading.loads
    }

    /// The names of its load cases, in order of first use. There is at least one.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = &str> {
        self.loading.cases.iter()
    }

    /// Its combinations, in the order given.
    pub fn combinations(&self) -> &[Combination] {
        &self.loading.combinations
    }

    /// Its named envelopes, in the order given.
    pub fn envelopes(&self) -> &[NamedEnvelope] {
        &self.loading.envelopes
    }

    /// The envelopes `strength` and `service`, if it names none itself and the name of each combination
    /// says which it is for, as `ULS 1` and `SLS 1` do.
    pub fn limit_states(&self) -> &[NamedEnvelope] {
        &self.loading.limit_states
    }

    /// The model's own spelling of the name of a case, combination, spectrum or envelope.
    pub fn result_name(&self, name: &str) -> Result<&str, Diagnostic> {
        let all = || {
            self.cases()
                .chain(self.combinations().iter().map(|it| it.name.as_str()))
                .chain(self.spectra().iter().map(|it| it.name.as_str()))
                .chain(self.envelopes().iter().map(|it| it.name.as_str()))
                .chain(self.limit_states().iter().map(|it| it.name.as_str()))
        };
        all().find(|known| ids::is_same_name(known, name)).ok_or_else(|| {
            Diagnostic::unknown("unknown-case", "case, combination or envelope", name, all())
        })
    }

    /// Whether any load has `pattern = true`.
    pub fn has_pattern_loads(&self) -> bool {
        !self.loading.pattern_parts.is_empty()
    }

    /// Its response spectra, in the order given.
    pub fn spectra(&self) -> &[Spectrum] {
        &self.spectra
    }

    /// Whether it asks to be solved in second order.
    pub fn is_second_order(&self) -> bool {
        self.second_order
    }

    /// Whether any of its elements can go slack, or any of its supports lift off.
    pub fn has_one_way_parts(&self) -> bool {
        self.has_one_way_elements
            || self.supports.iter().any(|support| !support.one_way().is_empty())
    }

    /// Warnings about its input. A [`Solution`](crate::Solution) repeats them among its own.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The kinds it could use.
    pub fn registry(&self) -> &Registry {
        &self.registry
    }

    #[inline]
    fn find_node(&self, id: &Value<'_>) -> Result<usize, Diagnostic> {
        self.node_ids.resolve(id, "unknown-node", "node")
    }

    fn find_element(&self, id: &Value<'_>) -> Result<usize, Diagnostic> {
        self.element_ids.resolve(id, "unknown-element", "element")
    }

    /// Reads further numbers as its own were read, with its units and parameters.
    pub(crate) fn checker_for_options(&self) -> Checker {
        let mut checker = Checker::default();
        checker.converter =
            self.units().cloned().map(crate::units::Converter::new).unwrap_or_default();
        checker.parameters = self.checker.parameters.clone();
        checker
    }

    /// One more than the largest [`ElementRef::slot`].
    pub(crate) fn slot_count(&self) -> usize {
        self.records.len() + self.mesh.parts.len()
    }

    pub(crate) fn case_name(&self, case: usize) -> &str {
        self.loading.cases.get(case)
    }

    /// The length of a vector over every direction of every node.
    pub(crate) fn dof_count(&self) -> usize {
        self.first_dof.last().map_or(0, |total| *total as usize)
    }

    /// What a motion in this direction is multiplied by, and a force divided by, so that rotations
    /// compare with translations and moments with forces.
    #[inline]
    pub(crate) fn lever(&self, direction: Direction) -> f64 {
        if direction.is_rotation() { self.size } else { 1.0 }
    }

    /// The corners of the box around its nodes.
    pub(crate) fn bounds(&self) -> (Vec3, Vec3) {
        vector::bounds(self.positions.iter().copied())
    }

    /// The diagonal of that box, or 1 if the nodes all coincide.
    fn diagonal(&self) -> f64 {
        let (low, high) = self.bounds();
        let diagonal = vector::distance(low, high);
        if diagonal.is_finite() && diagonal >= crate::limits::SMALLEST_PROPERTY {
            diagonal
        } else {
            1.0
        }
    }

    pub(crate) fn ids_of(&self, nodes: impl IntoIterator<Item = usize>) -> Vec<String> {
        nodes.into_iter().map(|node| self.node_ids.get(node).to_owned()).collect()
    }
}

impl std::fmt::Debug for Model {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Model")
            .field("title", &self.title)
            .field("nodes", &self.positions.len())
            .field("elements", &self.records.len())
            .finish_non_exhaustive()
    }
}
