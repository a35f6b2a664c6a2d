//! Reads groups, and finds their nodes and elements.

use super::loads::resolve_all;
use super::regions::Region;
use super::{ModelBuilder, Outcome, too_late};
use crate::input::properties::Properties;
use crate::model::ids::Ids;
use crate::model::{EVERYTHING, Model};
use crate::{Diagnostic, Group, Value, keys, limits};

/// How a group was given.
pub(super) enum Selection {
    Everything,
    /// Whether each node is in it. Its elements are those wholly among them.
    Nodes(Vec<bool>),
    /// The same, for the nodes that lie in a region.
    Region(Vec<bool>, Region),
    /// The ids of its elements, which may not have been read yet. Its nodes are theirs.
    Elements(Ids),
    /// Its fault has been reported.
    Faulty,
}

impl Selection {
    #[inline]
    pub fn has_element(&self, id: &str, nodes: &[u32]) -> bool {
        match self {
            Self::Everything => true,
            Self::Nodes(has) | Self::Region(has, _) => {
                nodes.iter().all(|node| has.get(*node as usize) == Some(&true))
            }
            Self::Elements(ids) => ids.find(id).is_some(),
            Self::Faulty => false,
        }
    }
}

impl ModelBuilder {
    /// Names some nodes and elements, once all the nodes are in: a region such as
    /// `table! { z: [10, 20], x: 0 }`, or `table! { nodes: [1, 2] }`, or `table! { elements: [1, 2] }`.
    pub fn group<'v>(&mut self, name: impl Into<Value<'v>>, selection: Value<'_>) -> &mut Self {
        self.entry("groups", "group", &name.into(), |builder, name| {
            if name == EVERYTHING {
                return Err(Diagnostic::new(
                    "duplicate-id",
                    "that group always exists, and holds everything",
                )
                .into());
            }
            if builder.is_structure_complete {
                return Err(too_late("groups", "loads").into());
            }
            builder.model.group_names.insert(name, limits::ELEMENTS)?;
            let (selection, outcome) = match builder.selection(&selection) {
                Ok(selection) => (selection, Ok(())),
                Err(faults) => (Selection::Faulty, Err(faults)),
            };
            builder.has_faulty_shared_keys |= outcome.is_err();
            builder.selections.push(selection);
            outcome
        })
    }

    fn selection(&mut self, table: &Value<'_>) -> Outcome<Selection> {
        let hint =
            "write a region such as { z = 0 }, or { nodes = [1, 2] }, or { elements = [1, 2] }";
        let entries = table.entries().map_err(|fault| fault.with_hint(hint))?;
        let mut bounds = Vec::new();
        self.model.checker.table(entries, &[keys::REGION], &["nodes", "elements"], &mut bounds)?;
        match (table.get("nodes"), table.get("elements"), bounds.is_empty()) {
            (Some(ids), None, true) => {
                let mut has = vec![false; self.model.positions.len()];
                let listed = resolve_all(ids, "nodes", |id| self.model.find_node(id))?;
                listed.into_iter().for_each(|node| has[node] = true);
                Ok(Selection::Nodes(has))
            }
            (None, Some(ids), true) => {
                let mut listed = Ids::default();
                resolve_all(ids, "elements", |id| listed.insert(&id.id()?, limits::ELEMENTS))?;
                Ok(Selection::Elements(listed))
            }
            (None, None, false) => self.region(Properties::of(&bounds, self.model.space)),
            _ => Err(Diagnostic::invalid("it must be given in one way").with_hint(hint).into()),
        }
    }

    fn region(&self, bounds: Properties<'_>) -> Outcome<Selection> {
        let (model, mut region) = (&self.model, Region::everywhere(&self.model));
        for (axis, name) in keys::REGION.iter().map(|key| key.name).enumerate() {
            let Ok(range) = bounds.ramp(name) else { continue };
            if axis >= model.space.coordinates() {
                return Err(Diagnostic::invalid(format!("the nodes have no `{name}`"))
                    .at(name)
                    .into());
            }
            region.bound(axis, range);
        }
        let has: Vec<bool> = model.positions.iter().map(|at| region.contains(*at)).collect();
        match (has.contains(&true), self.broken_nodes.is_empty()) {
            (true, _) => Ok(Selection::Region(has, region)),
            (false, true) => Err(Diagnostic::new("empty-group", "no node lies there")
                .with_hint(model.extent_in_words())
                .into()),
            (false, false) => Err(Vec::new()),
        }
    }

    /// The position among the selections of the group that a `group` key names.
    pub(super) fn find_selection(&mut self, name: &Value<'_>) -> Result<usize, Diagnostic> {
        if name.id()? == EVERYTHING && self.model.group_names.find(EVERYTHING).is_none() {
            self.model.group_names.insert(EVERYTHING, usize::MAX)?;
            self.selections.push(Selection::Everything);
        }
        self.model.resolve_group(name)
    }

    /// Finds the members of every group, once the elements are in.
    pub(super) fn fill_groups(&mut self) {
        if !self.selections.is_empty() {
            // It cannot fail: the name is not empty, and there is no limit.
            let _ = self.find_selection(&EVERYTHING.into());
        }
        let mut reach = None;
        for (at, selection) in std::mem::take(&mut self.selections).iter().enumerate() {
            let name = self.model.group_names.get(at).to_owned();
            let group = self.model.members_of(&name, selection).unwrap_or_else(|fault| {
                self.fault(fault.at("elements").in_entry("groups", "group", &name));
                Group { name: name.clone(), nodes: Vec::new(), elements: Vec::new() }
            });
            self.model.groups.push(group);
            if let Selection::Region(_, region) = selection {
                let reach = reach.get_or_insert_with(|| self.model.shortest_elements());
                let warning = region.near_misses(&self.model, reach);
                self.model
                    .warnings
                    .extend(warning.map(|miss| miss.in_entry("groups", "group", &name)));
            }
        }
    }
}

impl Model {
    fn members_of(&self, name: &str, selection: &Selection) -> Result<Group, Diagnostic> {
        let nodes_of = |element: usize| {
            let is_broken = self.records[element].is_broken();
            if is_broken { &[] } else { self.element_at(element).node_indices() }
        };
        let (nodes, elements);
        if let Selection::Elements(ids) = selection {
            let find = |(at, id): (usize, &str)| {
                self.find_element(&id.into()).map_err(|fault| fault.at(at))
            };
            elements = ids.iter().enumerate().map(find).collect::<Result<Vec<_>, _>>()?;
            let mut used: Vec<usize> =
                elements.iter().flat_map(|e| nodes_of(*e)).map(|node| *node as usize).collect();
            used.sort_unstable();
            used.dedup();
            nodes = used;
        } else {
            nodes = (0..self.positions.len())
                .filter(|node| selection.has_element("", &[*node as u32]))
                .collect();
            // A faulty element counts as in, so that loads on the group draw no further fault.
            elements = (0..self.records.len())
                .filter(|at| selection.has_element("", nodes_of(*at)))
                .collect();
        }
        Ok(Group { name: name.to_owned(), nodes, elements })
    }

    fn resolve_group(&self, name: &Value<'_>) -> Result<usize, Diagnostic> {
        let id = name.id()?;
        let known = self.group_names.iter().chain([EVERYTHING]);
        self.group_names
            .find(&id)
            .ok_or_else(|| Diagnostic::unknown("unknown-group", "group", &id, known))
    }

    /// The group that a load names.
    pub(super) fn find_group(&mut self, name: &Value<'_>) -> Result<&Group, Diagnostic> {
        if name.id()? == EVERYTHING && self.groups.is_empty() {
            self.group_names.insert(EVERYTHING, usize::MAX)?;
            self.groups.push(self.members_of(EVERYTHING, &Selection::Everything)?);
        }
        Ok(&self.groups[self.resolve_group(name)?])
    }

    /// "the nodes run from 0 to 12 in x, and from 0 to 5.5 in y".
    fn extent_in_words(&self) -> String {
        use crate::diagnostic::wording::{and, rounded};
        let (low, high) = self.bounds();
        let axes = keys::REGION.iter().enumerate().take(self.space.coordinates());
        let range = |(axis, key): (usize, &crate::Key)| {
            format!("from {} to {} in {}", rounded(low[axis]), rounded(high[axis]), key.name)
        };
        format!("the nodes run {}", and(&axes.map(range).collect::<Vec<_>>()))
    }
}
