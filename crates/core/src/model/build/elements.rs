//! Reads and builds elements.

use smallvec::SmallVec;

use super::{ModelBuilder, Outcome};
use crate::diagnostic::code;
use crate::element::registry::STRUCTURAL_KEYS;
use crate::input::checker::unknown_key;
use crate::limits::make_room;
use crate::model::{Model, Record};
use crate::vector::Vec3;
use crate::{Diagnostic, Input, Value, limits};

impl Record {
    /// Stands in for an element that was faulty, so that loads on it draw no further fault.
    const BROKEN: Self = Self {
        kind: 0,
        has_density: false,
        property_count: 0,
        slot: u32::MAX,
        first_node: 0,
        first_property: 0,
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
        self.entry("elements", "element", &id.into(), |builder, id| {
            if builder.load_count > 0 {
                return Err(
                    Diagnostic::new("wrong-order", "elements must be added before loads").into()
                );
            }
            make_room(&mut builder.model.records)?;
            let index = builder.model.element_ids.insert(id, limits::ELEMENTS)?;
            builder.model.records.push(Record::BROKEN);
            builder.model.records[index] = builder.read_element(&keys)?;
            Ok(())
        })
    }

    fn read_element(&mut self, table: &Value<'_>) -> Outcome<Record> {
        let entries =
            table.entries().map_err(|fault| fault.with_hint("write it like { nodes = [1, 2] }"))?;
        let kind = self.kind_of(table)?;
        let (first_node, first_property) =
            (self.model.connectivity.len(), self.model.own_properties.len());
        let connected = self.connect(table, kind);
        let Model { library, checker, own_properties, .. } = &mut self.model;
        make_room(own_properties)?;
        let checked =
            checker.table(entries, library.keys_of(kind), STRUCTURAL_KEYS, own_properties);
        let material =
            table.get("material").map(|name| library.materials.find("material", name)).transpose();
        let section =
            table.get("section").map(|name| library.sections.find("section", name)).transpose();
        let (material, section) = match (connected, checked, material, section) {
            (Ok(()), Ok(()), Ok(material), Ok(section)) if !library.broken => (material, section),
            (a, b, c, d) => {
                return Err([b.err(), a.err(), c.err(), d.err()]
                    .into_iter()
                    .flatten()
                    .flatten()
                    .collect());
            }
        };
        if let Some(fault) = library.defaults[kind].faults.first() {
            return Err(fault.clone().into());
        }
        let too_many =
            |_| Diagnostic::new(code::LIMIT, "the model has too many element properties");
        let record = Record {
            kind: kind as u16,
            property_count: u8::try_from(own_properties.len() - first_property)
                .map_err(too_many)?,
            first_node: u32::try_from(first_node).map_err(too_many)?,
            first_property: u32::try_from(first_property).map_err(too_many)?,
            material: material.or(library.default_material),
            section: section.or(library.default_section),
            ..Record::BROKEN
        };
        Ok(self.model.construct(record)?)
    }

    fn kind_of(&self, table: &Value<'_>) -> Outcome<usize> {
        let Model { registry, library, .. } = &self.model;
        match (table.get("kind"), library.default_kind) {
            (Some(name), _) => Ok(registry.position(name).map_err(|fault| fault.at("kind"))?),
            (None, Some(kind)) => Ok(kind),
            (None, None) if library.broken => Err(Vec::new()),
            (None, None) => {
                if let Some((name, _)) = table
                    .entries()?
                    .iter()
                    .find(|entry| entry.0.eq_ignore_ascii_case("kind") || entry.0 == "type")
                {
                    return Err(unknown_key(name, &[], &[])
                        .with_hint("did you mean `kind`?")
                        .into());
                }
                let names: Vec<&str> = registry.kinds().map(|kind| kind.name).collect();
                Err(Diagnostic::missing("kind")
                    .with_hint(format!(
                        "give it here or in `defaults`, as one of: {}",
                        names.join(", ")
                    ))
                    .into())
            }
        }
    }

    /// Appends the element's nodes to the connectivity.
    fn connect(&mut self, table: &Value<'_>, kind: usize) -> Outcome {
        let kind = self.model.registry.entries[kind].kind;
        let nodes = table.get("nodes").ok_or_else(|| Diagnostic::missing("nodes"))?;
        if nodes.items().len() != kind.nodes {
            let wanted = format!("a list of the {} nodes of a {}", kind.nodes, kind.name);
            return Err(nodes.is_not(&wanted).at("nodes").into());
        }
        let first = self.model.connectivity.len();
        for (at, id) in nodes.items().iter().enumerate() {
            let node = self.model.find_node(id).map_err(|fault| fault.at(at).at("nodes"))?;
            if !self.broken_nodes.is_empty() && self.broken_nodes.contains(&node) {
                return Err(Vec::new());
            }
            if self.model.connectivity[first..].contains(&(node as u32)) {
                let message = format!("it uses node {} twice", self.model.node_ids.get(node));
                return Err(Diagnostic::invalid(message).at(at).at("nodes").into());
            }
            self.model.connectivity.push(node as u32);
        }
        Ok(())
    }
}

impl Model {
    /// Builds the element that `record` describes at the end of its block, and completes the record.
    pub(in crate::model) fn construct(&mut self, record: Record) -> Result<Record, Diagnostic> {
        let kind = self.registry.entries[usize::from(record.kind)].kind;
        let nodes = &self.connectivity[record.first_node as usize..][..kind.nodes];
        let positions: SmallVec<[Vec3; 8]> =
            nodes.iter().map(|node| self.positions[*node as usize]).collect();
        let properties = self.library.properties(&record, &self.own_properties, self.space);
        let input = Input { properties, positions: &positions, up: self.up() };
        let block = &mut self.blocks[usize::from(record.kind)];
        let slot = block.push(&input).map_err(|fault| match (fault.code(), fault.hint()) {
            (code::MISSING_KEY, None) if !kind.needs.is_empty() => fault.with_hint(format!(
                "a {} needs {}: on the element, in its material or section, or in `defaults`",
                kind.name, kind.needs
            )),
            _ => fault,
        })?;
        if (0..kind.nodes)
            .any(|node| !(block.get(slot).directions(node) - self.space.directions()).is_empty())
        {
            block.swap_remove(slot);
            return Err(Diagnostic::invalid("it acts out of the plane of the model"));
        }
        Ok(Record {
            slot: slot as u32,
            has_density: properties.given("density").is_some(),
            ..record
        })
    }
}
