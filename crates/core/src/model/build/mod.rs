//! Builds a model from values shaped as in a model file, gathering every fault on the way.

mod assign;
mod cell;
mod dynamics;
mod elements;
mod groups;
mod joints;
pub(super) mod loads;
mod names;
pub(crate) mod parameters;
mod regions;
mod restraints;
mod shared;

use std::collections::HashSet;
use std::ops::Range;

use super::ids::Ids;
use super::library::Library;
use super::loading::Loading;
use super::mesh::Mesh;
use super::{AsWritten, Model, NO_SUPPORT, Revision};
use crate::diagnostic::{Faults, code};
use crate::input::checker::Checker;
use crate::limits::make_room;
use crate::units::{Converter, DisplayUnit, GRAVITY};
use crate::{Diagnostic, Dimension, Error, Key, Registry, Space, Value, limits, vector};
use assign::Assignments;
use groups::Selection;
use parameters::Substitution;

/// Builds a [`Model`] from the same keys and values as a model file.
///
/// Whatever an entry refers to must be added before it, so `units`, `symbols` and `parameters` come before any quantity,
/// nodes before groups, all of those with materials, sections, `defaults`, `assign` and `hinges`
/// before elements, loads before spectra, those before combinations, and those before envelopes.
/// Faults are gathered, and [`build`](Self::build) returns them all.
pub struct ModelBuilder {
    model: Model,
    loading: Loading,
    combination_names: Ids,
    /// What combinations name of one another, until every one is in.
    references: Vec<loads::Reference>,
    envelope_names: Ids,
    spectrum_names: Ids,
    nodes_with_mass: HashSet<usize>,
    load_count: usize,
    constraint_count: usize,
    /// The nodes that `hinges` names, until the first element.
    hinge_ids: Vec<String>,
    /// How each group was given, until the structure is complete.
    selections: Vec<Selection>,
    assignments: Assignments,
    /// The positions among the model's of the supports that `assign` gave.
    assigned_supports: Range<usize>,
    substitution: Substitution,
    /// The positions among the names of the symbols whose values are set, until they are worked out.
    set_symbols: Vec<usize>,
    /// Whether a parameter or symbol was faulty. Every number that uses it would be blamed in its place.
    has_faulty_names: bool,
    faults: Faults,
    has_defaults: bool,
    /// Whether the defaults, a group or an assignment was faulty. Any element might be blamed in their place.
    has_faulty_shared_keys: bool,
    /// Whether a load has been read, after which no element or group can be added.
    is_structure_complete: bool,
    /// Nodes whose coordinates were faulty. What uses them is skipped without a further fault.
    broken_nodes: HashSet<usize>,
    has_space: bool,
    /// Whether any quantity has been read, after which the units cannot change.
    has_quantities: bool,
}

/// Faults of one entry. None at all means that the cause was reported with another entry.
type Outcome<T = ()> = Result<T, Vec<Diagnostic>>;

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(fault: Diagnostic) -> Self {
        vec![fault]
    }
}

fn too_late(what: &str, before: &str) -> Diagnostic {
    Diagnostic::new("wrong-order", format!("`{what}` must be given once, before {before}"))
}

impl ModelBuilder {
    /// An empty model that may use the kinds of `registry`.
    pub fn new(registry: &Registry) -> Self {
        let model = Model {
            title: String::new(),
            registry: registry.clone(),
            checker: Checker::default(),
            library: Library::new(registry),
            last_shared: None,
            display_units: Vec::new(),
            space: Space::Plane,
            up: 2,
            cell: Vec::new(),
            gravity: 1.0,
            knows_gravity: false,
            as_written: AsWritten::default(),
            mesh: Mesh::default(),
            hinges: Vec::new(),
            group_names: Ids::default(),
            groups: Vec::new(),
            node_ids: Ids::default(),
            positions: Vec::new(),
            element_ids: Ids::default(),
            records: Vec::new(),
            connectivity: Vec::new(),
            own_properties: Vec::new(),
            blocks: registry.entries.iter().map(|entry| (entry.new_block)()).collect(),
            supports: Vec::new(),
            support_of: Vec::new(),
            constraints: Vec::new(),
            masses: Vec::new(),
            mass_case_names: Vec::new(),
            spectra: Vec::new(),
            second_order: false,
            has_one_way_elements: false,
            loading: Loading::default(),
            directions: Vec::new(),
            first_dof: Vec::new(),
            size: 1.0,
            warnings: Vec::new(),
            revision: Revision::new(),
            spans: std::sync::OnceLock::new(),
        };
        Self {
            model,
            loading: Loading::default(),
            combination_names: Ids::default(),
            references: Vec::new(),
            envelope_names: Ids::default(),
            spectrum_names: Ids::default(),
            nodes_with_mass: HashSet::new(),
            load_count: 0,
            constraint_count: 0,
            hinge_ids: Vec::new(),
            selections: Vec::new(),
            assignments: Assignments::default(),
            assigned_supports: 0..0,
            substitution: Substitution::default(),
            set_symbols: Vec::new(),
            has_faulty_names: false,
            faults: Faults::default(),
            has_defaults: false,
            has_faulty_shared_keys: false,
            is_structure_complete: false,
            broken_nodes: HashSet::new(),
            has_space: false,
            has_quantities: false,
        }
    }

    /// Runs one step, and files its faults and warnings at the `place` of its entry.
    #[inline]
    fn step(
        &mut self,
        place: impl Fn(Diagnostic) -> Diagnostic,
        step: impl FnOnce(&mut Self) -> Outcome,
    ) -> &mut Self {
        if self.has_quantities {
            self.define_set_symbols();
        }
        if self.has_given_up() {
            return self;
        }
        if let Err(faults) = step(self) {
            for fault in faults {
                self.fault(place(fault));
            }
        }
        if !self.model.checker.warnings.is_empty() {
            self.model.warnings.extend(self.model.checker.warnings.drain(..).map(place));
        }
        self
    }

    /// A step for the entry `id` of a top-level `table`, whose entries are each a `noun`.
    #[inline]
    fn entry(
        &mut self,
        table: &str,
        noun: &str,
        id: &Value<'_>,
        step: impl FnOnce(&mut Self, &str) -> Outcome,
    ) -> &mut Self {
        self.has_quantities = true;
        match id.id() {
            Ok(id) => {
                self.step(|fault| fault.in_entry(table, noun, &id), |builder| step(builder, &id))
            }
            Err(fault) => self.fault(fault.about(noun).at("").at(table)),
        }
    }

    /// A step for a top-level key.
    fn setting(&mut self, key: &str, step: impl FnOnce(&mut Self) -> Outcome) -> &mut Self {
        self.step(|fault| fault.about(key).at(key), step)
    }

    /// Adds a fault that a reader found, to be reported with the others.
    pub fn fault(&mut self, fault: Diagnostic) -> &mut Self {
        if !self.is_full() {
            self.faults.push(fault);
        }
        self
    }

    /// Adds a warning of a reader's, to be reported with the model's own.
    pub fn warning(&mut self, warning: Diagnostic) -> &mut Self {
        self.model.warnings.push(warning);
        self
    }

    /// Whether it has met too many faults, or a limit, and ignores what follows. A reader can stop.
    #[inline]
    pub fn has_given_up(&self) -> bool {
        self.has_faulty_names || self.is_full()
    }

    #[inline]
    fn is_full(&self) -> bool {
        // After faulty units, every quantity would be blamed in their place.
        let fatal = |fault: &Diagnostic| {
            matches!(fault.code(), code::LIMIT | code::MEMORY)
                || fault.path().first() == Some(&"units".into())
        };
        self.faults.len() >= limits::FAULTS
            || self.faults.only_repeat_themselves()
            || self.faults.last().is_some_and(fatal)
    }

    /// Sets the title.
    pub fn title<'v>(&mut self, title: impl Into<Value<'v>>) -> &mut Self {
        self.setting("title", |builder| {
            title.into().text()?.clone_into(&mut builder.model.title);
            Ok(())
        })
    }

    /// Sets the units: `table! { length: "m", force: "kN" }`.
    pub fn units(&mut self, units: Value<'_>) -> &mut Self {
        self.setting("units", |builder| {
            if builder.has_quantities || builder.model.units().is_some() {
                return Err(too_late("units", "any quantity").into());
            }
            let units = crate::input::units::read(&units)?;
            builder.model.gravity = GRAVITY / units.scale(Dimension::ACCELERATION);
            builder.model.knows_gravity = true;
            builder.model.display_units.extend(DisplayUnit::usual(&units));
            builder.model.checker.converter = Converter::new(units);
            Ok(())
        })
    }

    /// Sets the units of text, figures and the report: `table! { displacement: "mm", stress: "MPa" }`.
    /// It comes after [`units`](Self::units).
    pub fn display(&mut self, units: Value<'_>) -> &mut Self {
        self.setting("display", |builder| {
            let chosen = crate::input::units::read_display(&units, builder.model.units())?;
            builder.model.display_units.splice(0..0, chosen);
            Ok(())
        })
    }

    /// Sets `g`, the acceleration of self-weight. With `units` it is 9.80665 m/s² by default.
    pub fn gravity<'v>(&mut self, acceleration: impl Into<Value<'v>>) -> &mut Self {
        const G: &Key =
            &Key::number("g", Dimension::ACCELERATION, "").positive().typically(0.03, 500.0);
        self.has_quantities = true;
        self.step(std::convert::identity, |builder| {
            if !builder.model.records.is_empty() {
                return Err(too_late("g", "elements").at("g").into());
            }
            let datum = builder.model.checker.entry(G, G.name, &acceleration.into())?;
            builder.model.gravity = datum.number().unwrap_or(builder.model.gravity);
            builder.model.knows_gravity = true;
            Ok(())
        })
    }

    /// Sets which way is up in space: `"z"`, the default, or `"y"`.
    pub fn up<'v>(&mut self, axis: impl Into<Value<'v>>) -> &mut Self {
        self.setting("up", |builder| {
            if !builder.model.records.is_empty()
                || !builder.model.supports.is_empty()
                || builder.model.as_written.has_roller
            {
                return Err(too_late("up", "elements and supports").into());
            }
            builder.model.as_written.states_up = true;
            builder.model.up = 1 + axis.into().keyword("unknown-keyword", "axis", ["y", "z"])?;
            Ok(())
        })
    }

    /// With `true`, asks for equilibrium in the deformed position.
    pub fn second_order<'v>(&mut self, is_asked: impl Into<Value<'v>>) -> &mut Self {
        self.setting("second_order", |builder| match is_asked.into() {
            Value::Boolean(is_asked) => {
                builder.model.second_order = is_asked;
                Ok(())
            }
            other => Err(other.is_not("true or false").into()),
        })
    }

    /// Adds a node with one, two or three coordinates, the same count for all.
    pub fn node<'v>(
        &mut self,
        id: impl Into<Value<'v>>,
        coordinates: impl Into<Value<'v>>,
    ) -> &mut Self {
        self.entry("nodes", "node", &id.into(), |builder, id| {
            if !builder.selections.is_empty() || !builder.model.groups.is_empty() {
                return Err(
                    Diagnostic::new("wrong-order", "nodes must be added before groups").into()
                );
            }
            make_room(&mut builder.model.positions)?;
            let index = builder.model.node_ids.insert(id, limits::NODES)?;
            let position = builder.position(&coordinates.into());
            builder.model.positions.push(*position.as_ref().unwrap_or(&[0.0; 3]));
            builder.model.support_of.push(NO_SUPPORT);
            if position.is_err() {
                builder.broken_nodes.insert(index);
            }
            Ok(position.map(drop)?)
        })
    }

    fn position(&mut self, coordinates: &Value<'_>) -> Result<vector::Vec3, Diagnostic> {
        const COORDINATE: Key = Key::number("coordinate", Dimension::LENGTH, "");
        let parts = coordinates.items();
        let space = match (coordinates, parts.len()) {
            (Value::Table(_), _) => {
                return Err(coordinates
                    .is_not("coordinates, such as [4, 0]")
                    .with_hint("in TOML, an id with a dot needs quotes"));
            }
            (_, 0 | 4..) => {
                return Err(coordinates.is_not("1, 2 or 3 coordinates, such as [4, 0]"));
            }
            (_, 1) => Space::Line,
            (_, 2) => Space::Plane,
            (_, _) => Space::Spatial,
        };
        if !std::mem::replace(&mut self.has_space, true) {
            self.model.space = space;
        } else if space != self.model.space {
            let message = format!(
                "its count of coordinates is {}, but the first node's is {}",
                parts.len(),
                self.model.space.coordinates()
            );
            return Err(Diagnostic::invalid(message));
        }
        let mut position = [0.0; 3];
        for (axis, part) in parts.iter().enumerate() {
            position[axis] = self
                .model
                .checker
                .quantity(&COORDINATE, part)
                .map_err(|fault| fault.at(axis))?
                .number;
        }
        Ok(position)
    }

    /// Fills the groups and gives out the assigned supports, which loads depend on.
    fn complete_structure(&mut self) {
        if !std::mem::replace(&mut self.is_structure_complete, true) {
            self.fill_groups();
            self.finish_assignments();
        }
    }

    /// The finished model, or every fault found in it.
    pub fn build(mut self) -> Result<Model, Error> {
        if self.has_faulty_names {
            return Err(Error::new(self.faults.into_diagnostics()));
        }
        self.complete_structure();
        self.expand_combinations();
        self.check_substitution();
        if let Err(fault) = self.model.checker.converter.check_temperatures() {
            self.fault(fault);
        }
        if self.faults.is_empty() && self.model.records.is_empty() {
            self.fault(Diagnostic::new(code::MISSING_KEY, "the model has no elements"));
        }
        if !self.faults.is_empty() {
            return Err(Error::new(self.faults.into_diagnostics()));
        }
        let Self { mut model, mut loading, .. } = self;
        loading.finish(model.records.len());
        loading.mass_from = model.find_mass_cases(&loading)?;
        loading.limit_states = model.find_limit_states(&loading);
        model.finish_cell()?;
        model.size = model.diagonal();
        model.mesh = model.divide_members(&loading)?;
        model.set_directions(model.node_directions(&loading)?);
        model.loading = loading;
        Ok(model)
    }
}
