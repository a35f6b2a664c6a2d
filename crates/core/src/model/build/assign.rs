//! Reads `assign`: a support for a group's nodes, and element keys for its elements.
//!
//! A later entry wins over an earlier one, and an element's own keys, or a node's own support, over
//! both. That holds for what a key implies too: a later `section` wins over an earlier `I`.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::restraints::Restraint;
use super::{ModelBuilder, Outcome, too_late};
use crate::diagnostic::wording::shorten;
use crate::input::properties::Property;
use crate::model::library::{Library, SetNumber, SharedKeys, set_number};
use crate::model::{NO_SUPPORT, Record};
use crate::{Diagnostic, Key, Step, Value, keys};

const OWN_KEYS: [&str; 2] = ["group", "support"];

struct Assignment {
    /// Its position in the input.
    entry: usize,
    /// Its group's position.
    group: usize,
    support: Option<Restraint>,
    /// `None` if it gives no element keys.
    keys: Option<SharedKeys>,
    /// Whether it has met an element of each kind of the registry.
    has_met: Vec<bool>,
}

/// The positions, in order, of the assignments whose groups hold one element.
pub(super) type Matches = SmallVec<[u32; 4]>;

/// What decides the keys that are assigned to an element.
#[derive(PartialEq, Eq, Hash)]
struct Sort {
    matches: Matches,
    kind: u16,
    own_material: Option<SetNumber>,
    own_section: Option<SetNumber>,
}

#[derive(Default)]
pub(super) struct Assignments {
    entries: Vec<Assignment>,
    count: usize,
    merged: HashMap<Sort, SetNumber>,
}

fn at_entry(fault: Diagnostic, entry: usize) -> Diagnostic {
    fault.about(format_args!("assign {}", entry + 1)).at(entry).at("assign")
}

impl ModelBuilder {
    /// Gives a support to the nodes of a group, or element keys to its elements:
    /// `table! { group: "base", support: "pinned" }`. Element keys must come before the elements.
    pub fn assign(&mut self, entry: Value<'_>) -> &mut Self {
        let position = self.assignments.count;
        (self.assignments.count, self.has_quantities) = (position + 1, true);
        self.step(
            |fault| at_entry(fault, position),
            |builder| {
                let assignment = builder.read_assignment(position, &entry);
                builder.has_faulty_shared_keys |= assignment.is_err();
                builder.assignments.entries.push(assignment?);
                Ok(())
            },
        )
    }

    fn read_assignment(&mut self, entry: usize, table: &Value<'_>) -> Outcome<Assignment> {
        let entries = table.entries()?;
        let has_keys = entries.iter().any(|(name, _)| !OWN_KEYS.contains(&&**name));
        if self.is_structure_complete || (has_keys && !self.model.records.is_empty()) {
            return Err(too_late("assign", if has_keys { "elements" } else { "loads" }).into());
        }
        let keys = self.shared_keys(entries, &OWN_KEYS, &format!("assign {}", entry + 1))?;
        let name = table.get("group").ok_or_else(|| Diagnostic::missing("group"))?;
        let group = self.find_selection(name).map_err(|fault| fault.at("group"))?;
        let support = table.get("support").map(|support| self.read_restraint(support)).transpose();
        let at_support = |faults: Vec<Diagnostic>| -> Vec<Diagnostic> {
            faults.into_iter().map(|fault| fault.at("support")).collect()
        };
        let support = support.map_err(at_support)?;
        if !has_keys && support.is_none() {
            let fault = Diagnostic::new(crate::diagnostic::code::MISSING_KEY, "it assigns nothing");
            return Err(fault
                .with_hint("give a `support`, or element keys such as `section`")
                .into());
        }
        let has_met = vec![false; self.model.registry.kinds().len()];
        Ok(Assignment { entry, group, support, keys: has_keys.then_some(keys), has_met })
    }

    /// The assignments of element keys that reach the element `id`, which joins `nodes`.
    #[inline]
    pub(super) fn matches(&self, id: &str, nodes: &[u32]) -> Matches {
        let reaches = |assignment: &Assignment| {
            assignment.keys.is_some() && self.selections[assignment.group].has_element(id, nodes)
        };
        (0..)
            .zip(&self.assignments.entries)
            .filter(|(_, entry)| reaches(entry))
            .map(|(at, _)| at)
            .collect()
    }

    /// Gives their supports to the nodes that have none of their own, and refuses keys that reached
    /// no element. The groups must be filled.
    pub(super) fn finish_assignments(&mut self) {
        let entries = std::mem::take(&mut self.assignments.entries);
        let first_assigned = self.model.supports.len();
        for assignment in &entries {
            let nodes = self.model.groups[assignment.group].nodes.clone();
            for (restraint, node) in
                assignment.support.iter().flat_map(|r| nodes.iter().map(move |node| (r, *node)))
            {
                let position = self.model.support_of[node];
                if position == NO_SUPPORT || position as usize >= first_assigned {
                    let place = [Step::from("assign"), assignment.entry.into(), "support".into()];
                    if let Err(fault) = self.put_support(node, restraint, || place.into()) {
                        self.fault(fault);
                    }
                }
            }
            if let Some(fault) = self.wasted_key(assignment).filter(|_| self.faults.is_empty()) {
                self.fault(at_entry(fault, assignment.entry));
            }
        }
        self.assigned_supports = first_assigned..self.model.supports.len();
    }

    fn wasted_key(&self, assignment: &Assignment) -> Option<Diagnostic> {
        let by_kind = &assignment.keys.as_ref()?.by_kind;
        let group = shorten(&self.model.groups[assignment.group].name);
        if !assignment.has_met.contains(&true) {
            return Some(no_elements(&group));
        }
        let of_kinds_met = by_kind.iter().zip(&assignment.has_met).filter(|(_, has_met)| **has_met);
        let used: Vec<&str> =
            of_kinds_met.flat_map(|(of, _)| &of.properties).map(|(key, _)| key.name).collect();
        let (key, _) = by_kind
            .iter()
            .flat_map(|of| &of.properties)
            .find(|(key, _)| !used.contains(&key.name))?;
        Some(
            Diagnostic::invalid(format!("no element of the group `{group}` takes `{}`", key.name))
                .at(key.name),
        )
    }
}

pub(super) fn no_elements(group: &str) -> Diagnostic {
    Diagnostic::new("empty-group", format!("the group `{group}` has no elements"))
        .with_hint("a group holds the elements whose nodes are all in it")
        .at("group")
}

impl Assignments {
    /// The keys of the assignments that `matches` names, the last first.
    fn latest_first<'a>(&'a self, matches: &'a Matches) -> impl Iterator<Item = &'a SharedKeys> {
        matches.iter().rev().filter_map(|at| self.entries[*at as usize].keys.as_ref())
    }

    pub fn kind(&self, matches: &Matches) -> Option<usize> {
        self.latest_first(matches).find_map(|keys| keys.kind)
    }

    /// Adds what is assigned to the `record` of an element, which so far has only its own keys.
    pub fn apply(
        &mut self,
        matches: Matches,
        record: &mut Record,
        library: &mut Library,
    ) -> Result<(), Diagnostic> {
        let kind = usize::from(record.kind);
        if let Some(fault) =
            self.latest_first(&matches).find_map(|keys| keys.by_kind[kind].faults.first())
        {
            return Err(fault.clone());
        }
        matches.iter().for_each(|at| self.entries[*at as usize].has_met[kind] = true);
        let sort = Sort {
            matches,
            kind: record.kind,
            own_material: record.material,
            own_section: record.section,
        };
        record.material =
            record.material.or(self.latest_first(&sort.matches).find_map(|keys| keys.material));
        record.section =
            record.section.or(self.latest_first(&sort.matches).find_map(|keys| keys.section));
        record.assigned = Some(match self.merged.get(&sort) {
            Some(number) => *number,
            None => {
                let number = set_number(library.assigned.len());
                library.assigned.push(self.merge(&sort, library));
                self.merged.insert(sort, number);
                number
            }
        });
        Ok(())
    }

    /// The assigned keys that nothing of higher precedence overrules.
    fn merge(&self, sort: &Sort, library: &Library) -> Vec<Property> {
        let (mut material, mut section) = (sort.own_material, sort.own_section);
        let mut merged: Vec<Property> = Vec::new();
        for keys in self.latest_first(&sort.matches) {
            let later = merged.clone();
            let (named_material, named_section) =
                (library.materials.get(material), library.sections.get(section));
            let stands = |(key, _): &&Property| {
                let is_reshaped = section.is_some() && is_shape_or_size(key);
                !is_reshaped
                    && ![&later[..], named_material, named_section]
                        .iter()
                        .any(|by| overrules(by, key))
            };
            merged.extend(
                keys.by_kind[usize::from(sort.kind)].properties.iter().filter(stands).cloned(),
            );
            (material, section) = (material.or(keys.material), section.or(keys.section));
        }
        merged
    }
}

fn is_shape_or_size(key: &Key) -> bool {
    key.name == "shape" || keys::SIZES.contains(&key.name)
}

/// Whether some properties give the value of `key`, under any name or by a shape.
pub(super) fn overrules(properties: &[Property], key: &Key) -> bool {
    let from_shape =
        is_shape_or_size(key) || ["A", "Iz", "Iy", "Iyz", "J", "cy", "cz"].contains(&key.meaning());
    properties.iter().any(|(other, _)| {
        let are_moduli = [other.name, key.name].iter().all(|name| ["G", "nu"].contains(name));
        other.clashes_with(key) || are_moduli || (other.name == "shape" && from_shape)
    })
}
