//! Reads and builds elements.

use smallvec::SmallVec;

use super::assign::Matches;
use super::{ModelBuilder, Outcome};
use crate::diagnostic::code;
use crate::diagnostic::wording::shorten;
use crate::element::block::AnyElement;
use crate::element::registry::STRUCTURAL_KEYS;
use crate::input::checker::unknown_key;
use crate::limits::make_room;
use crate::model::{Model, Record};
use crate::vector::Vec3;
use crate::{Body, Diagnostic, Directions, Input, Kind, Properties, Value, limits};

impl Record {
    /// Stands in for an element that was faulty, so that loads on it draw no further fault.
    const BROKEN: Self = Self {
        kind: 0,
        has_density: false,
        property_count: 0,
        slot: u32::MAX,
        first_node: 0,
        first_property: 0,
        assigned: None,
        material: None,
        section: None,
    };

    pub(super) fn is_broken(&self) -> bool {
        self.slot == Self::BROKEN.slot
    }
}

impl ModelBuilder {
    /// Adds an element: `table! { kind: "truss", nodes: [1, 2], A: 0.002 }`.
    pub fn element<'v>(&mut self, id: impl Into<Value<'v>>, keys: Value<'_>) -> &mut Self {
        self.find_hinges();
        self.entry("elements", "element", &id.into(), |builder, id| {
            if builder.is_structure_complete {
                return Err(
                    Diagnostic::new("wrong-order", "elements must be added before loads").into()
                );
            }
            make_room(&mut builder.model.records)?;
            let index = builder.model.element_ids.insert(id, limits::ELEMENTS)?;
            builder.model.records.push(Record::BROKEN);
            builder.model.records[index] = builder.read_element(id, &keys)?;
            Ok(())
        })
    }

    fn read_element(&mut self, id: &str, table: &Value<'_>) -> Outcome<Record> {
        let entries =
            table.entries().map_err(|fault| fault.with_hint("write it like { nodes = [1, 2] }"))?;
        let (first_node, first_property) =
            (self.model.connectivity.len(), self.model.own_properties.len());
        let connected = self.connect(table);
        let matches = self.matches(id, &self.model.connectivity[first_node..]);
        let kind = match self.kind_of(table, &matches) {
            Ok(kind) => kind,
            // Without its nodes, there is no telling what kind it would have been assigned.
            Err(faults) => {
                return Err(connected
                    .err()
                    .filter(|_| table.get("kind").is_none())
                    .unwrap_or(faults));
            }
        };
        let Model { registry, library, checker, own_properties, .. } = &mut self.model;
        let connected = check_node_count(table, registry.entries[kind].kind).and(connected);
        make_room(own_properties)?;
        let checked = checker.table(entries, &library.keys[kind], STRUCTURAL_KEYS, own_properties);
        let material =
            table.get("material").map(|name| library.find_material(name, checker)).transpose();
        let section =
            table.get("section").map(|name| library.find_section(name, checker)).transpose();
        let (material, section) = match (checked, connected, material, section) {
            (Ok(()), Ok(()), Ok(material), Ok(section)) if !self.has_faulty_shared_keys => {
                (material, section)
            }
            (checked, connected, material, section) => {
                let faults = [checked.err(), connected.err(), material.err(), section.err()];
                return Err(faults.into_iter().flatten().flatten().collect());
            }
        };
        if let Some(fault) = library.defaults.by_kind[kind].faults.first() {
            return Err(fault.clone().into());
        }
        let too_many =
            |_| Diagnostic::new(code::LIMIT, "the model has too many element properties");
        let mut record = Record {
            kind: kind as u16,
            property_count: u8::try_from(own_properties.len() - first_property)
                .map_err(too_many)?,
            first_node: u32::try_from(first_node).map_err(too_many)?,
            first_property: u32::try_from(first_property).map_err(too_many)?,
            material,
            section,
            ..Record::BROKEN
        };
        if !matches.is_empty() {
            self.assignments.apply(matches, &mut record, library)?;
        }
        record.material = record.material.or(library.defaults.material);
        record.section = record.section.or(library.defaults.section);
        Ok(self.model.construct(record)?)
    }

    fn kind_of(&self, table: &Value<'_>, matches: &Matches) -> Outcome<usize> {
        let Model { registry, library, .. } = &self.model;
        if let Some(name) = table.get("kind") {
            return Ok(registry.position(name).map_err(|fault| fault.at("kind"))?);
        }
        if let Some(kind) = self.assignments.kind(matches).or(library.defaults.kind) {
            return Ok(kind);
        }
        if self.has_faulty_shared_keys {
            return Err(Vec::new());
        }
        let mut names = table.entries()?.iter().map(|(name, _)| name);
        if let Some(name) = names.find(|name| name.eq_ignore_ascii_case("kind") || *name == "type")
        {
            return Err(unknown_key(name, &[], &["kind"]).into());
        }
        let kinds: Vec<&str> = registry.kinds().map(|kind| kind.name).collect();
        let hint = format!("give it here or in `defaults`, as one of: {}", kinds.join(", "));
        Err(Diagnostic::missing("kind").with_hint(hint).into())
    }

    /// Appends the element's nodes to the connectivity.
    fn connect(&mut self, table: &Value<'_>) -> Outcome {
        /// A longer list is refused for its count, without comparing every pair of its nodes.
        const MOST_NODES: usize = 1024;
        let nodes = table.get("nodes").ok_or_else(|| Diagnostic::missing("nodes"))?;
        let first = self.model.connectivity.len();
        for (at, id) in nodes.items().iter().enumerate() {
            let node = self.model.find_node(id).map_err(|fault| fault.at(at).at("nodes"))?;
            if !self.broken_nodes.is_empty() && self.broken_nodes.contains(&node) {
                return Err(Vec::new());
            }
            if at < MOST_NODES && self.model.connectivity[first..].contains(&(node as u32)) {
                let message =
                    format!("it uses node {} twice", shorten(self.model.node_ids.get(node)));
                return Err(Diagnostic::invalid(message).at(at).at("nodes").into());
            }
            self.model.connectivity.push(node as u32);
        }
        Ok(())
    }
}

#[inline]
fn check_node_count(table: &Value<'_>, kind: &Kind) -> Outcome {
    match table.get("nodes") {
        Some(nodes) if nodes.items().len() != kind.nodes => {
            let wanted = format!("a list of the {} nodes of a {}", kind.nodes, kind.name);
            Err(nodes.is_not(&wanted).at("nodes").into())
        }
        _ => Ok(()),
    }
}

impl Model {
    /// Builds the element that `record` describes at the end of its block, and completes the record.
    pub(in crate::model) fn construct(&mut self, record: Record) -> Result<Record, Diagnostic> {
        let kind = self.registry.entries[usize::from(record.kind)].kind;
        let nodes = &self.connectivity[record.first_node as usize..][..kind.nodes];
        let positions: SmallVec<[Vec3; 8]> =
            nodes.iter().map(|node| self.positions[*node as usize]).collect();
        let up = self.up();
        let shared = self.library.recall(&record, &mut self.last_shared);
        let mut properties =
            self.library.properties(&record, &self.own_properties, self.space, self.gravity);
        let own = properties.layers[Properties::OWN];
        properties.present = shared.present.with(own);
        properties.known_section = shared.section.as_ref().filter(|_| own.is_empty());
        let input = Input { properties, positions: &positions, up, nodes, hinges: &self.hinges };
        let block = &mut self.blocks[usize::from(record.kind)];
        let slot = block.push(&input).map_err(|fault| match (fault.code(), fault.hint()) {
            (code::MISSING_KEY, None) if !kind.needs.is_empty() => fault.with_hint(format!(
                "a {} needs {}: on the element, in its material or section, or in `defaults`",
                kind.name, kind.needs
            )),
            _ => fault,
        })?;
        let element = block.get(slot);
        let leaves_plane =
            |node: usize| !(element.directions(node) - self.space.directions()).is_empty();
        let fault = if (0..kind.nodes).any(leaves_plane) {
            Diagnostic::invalid("it acts out of the plane of the model")
        } else if let Some(at) =
            (0..kind.nodes).find(|at| input.is_hinged(*at) && ignores_hinge(element, *at))
        {
            let node = shorten(self.node_ids.get(nodes[at] as usize));
            Diagnostic::invalid(format!(
                "node {node} is among the `hinges`, but the kind `{}` cannot be hinged",
                kind.name
            ))
            .with_hint("release the other members there with `release`")
        } else if element.acts().is_some() && kind.nodes != 2 {
            Diagnostic::new("bad-kind", "only an element of two nodes can go slack")
        } else {
            self.has_one_way_elements |= element.acts().is_some();
            let has_density =
                properties.giving("density").is_some_and(|(_, it)| it.number().is_some());
            return Ok(Record { slot: slot as u32, has_density, ..record });
        };
        block.swap_remove(slot);
        Err(fault)
    }
}

/// Whether an element still takes a bending moment at its node at position `at`.
fn ignores_hinge(element: &dyn AnyElement, at: usize) -> bool {
    match element.body() {
        Body::Spring => false,
        Body::Line(line) if at < 2 => {
            !(element.local_directions(at) & (Directions::BENDING - line.released[at])).is_empty()
        }
        _ => !(element.directions(at) & Directions::ROTATIONS).is_empty(),
    }
}
