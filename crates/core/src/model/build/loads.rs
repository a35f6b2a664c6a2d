//! Reads loads and combinations.

use super::{ModelBuilder, Outcome};
use crate::diagnostic::wording::{listing, shorten};
use crate::element::load::{no_value, refused};
use crate::element::registry::LOAD_KEYS;
use crate::input::checker::{repeated_key, unknown_key};
use crate::limits::make_room;
use crate::model::Model;
use crate::model::loading::Loading;
use crate::{
    Action, Body, Combination, Diagnostic, Dimension, Direction, Directions, ElementLoad, Key,
    Load, LoadType, Properties, Value, keys, limits,
};

const DEFAULT_CASE: &str = "default";

impl ModelBuilder {
    /// Adds a load: `table! { node: 2, fy: -10 }` or
    /// `table! { element: "beam", type: "distributed", fy: -12, case: "live" }`.
    pub fn load(&mut self, load: Value<'_>) -> &mut Self {
        let entry = self.load_count;
        (self.load_count, self.has_quantities) = (entry + 1, true);
        self.step(std::convert::identity, |builder| {
            let mut warnings = Vec::new();
            let outcome =
                read_load(&mut builder.model, &mut builder.loading, entry, &load, &mut warnings);
            builder.model.warnings.append(&mut warnings);
            outcome
        })
    }

    /// Adds a combination of load cases: `table! { dead: 1.35, live: 1.5 }`.
    pub fn combination<'v>(&mut self, name: impl Into<Value<'v>>, factors: Value<'_>) -> &mut Self {
        const FACTOR: Key = Key::number("factor", Dimension::NONE, "");
        self.entry("combinations", "combination", &name.into(), |builder, name| {
            builder.combination_names.insert(name, limits::CASES)?;
            builder.loading.ensure_case();
            let read = |(case, factor): &(std::borrow::Cow<'_, str>, Value<'_>)| {
                let pair = builder.loading.find_case(case).and_then(|at| {
                    Ok((at, builder.model.checker.quantity(&FACTOR, factor)?.number))
                });
                pair.map_err(|fault| fault.at(&**case))
            };
            let mut factors = factors.entries()?.iter().map(read).collect::<Result<Vec<_>, _>>()?;
            factors.sort_by_key(|factor| factor.0);
            if let Some(pair) = factors.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                return Err(repeated_key(builder.loading.cases.get(pair[0].0)).into());
            }
            if factors.is_empty() {
                return Err(Diagnostic::invalid("it names no load case").into());
            }
            builder.loading.combinations.push(Combination { name: name.to_owned(), factors });
            Ok(())
        })
    }
}

impl Loading {
    pub(in crate::model) fn find_case(&self, name: &str) -> Result<usize, Diagnostic> {
        self.cases.resolve(&name.into(), "unknown-case", "load case")
    }

    /// A model without loads has the one case "default".
    fn ensure_case(&mut self) {
        if self.cases.len() == 0 {
            // The first id of an empty table is neither a duplicate nor past the limit.
            let _ = self.cases.insert(DEFAULT_CASE, limits::CASES);
        }
    }

    fn push(&mut self, entry: usize, case: usize, action: Action) -> Result<(), Diagnostic> {
        make_room(&mut self.loads)?;
        self.loads.push(Load { case, action });
        self.entries.push(entry);
        Ok(())
    }
}

/// Adds the load at position `entry` of the input to `loading`, and its warnings to `warnings`.
pub(in crate::model) fn read_load(
    model: &mut Model,
    loading: &mut Loading,
    entry: usize,
    table: &Value<'_>,
    warnings: &mut Vec<Diagnostic>,
) -> Outcome {
    let outcome = model.add_load(loading, entry, table);
    let place = |fault: Diagnostic| {
        // A fault in one of several targets names that one itself.
        let target =
            ["element", "node"].into_iter().find_map(|key| Some((key, table.get(key)?.id().ok()?)));
        let subject = match target {
            Some((noun, id)) => format!("load {} on {noun} {}", entry + 1, shorten(&id)),
            None => format!("load {}", entry + 1),
        };
        fault.about(subject).at(entry).at("loads")
    };
    warnings.extend(model.checker.warnings.drain(..).map(place));
    outcome.map_err(|faults| faults.into_iter().map(place).collect())
}

/// The positions of the distinct nodes or elements that the value of `key` lists.
pub(super) fn resolve_all(
    ids: &Value<'_>,
    key: &str,
    find: impl Fn(&Value<'_>) -> Result<usize, Diagnostic>,
) -> Result<Vec<usize>, Diagnostic> {
    let found = ids
        .items()
        .iter()
        .enumerate()
        .map(|(at, id)| find(id).map_err(|fault| fault.at(at).at(key)));
    let found: Vec<usize> = found.collect::<Result<_, _>>()?;
    if found.is_empty() {
        return Err(Diagnostic::invalid(format!("`{key}` is an empty list")).at(key));
    }
    if found.len() > 1 {
        let mut seen = hashbrown::HashSet::with_capacity(found.len());
        if let Some(at) = found.iter().position(|index| !seen.insert(*index)) {
            let message = format!("`{key}` lists {} twice", shorten(&ids.items()[at].id()?));
            return Err(Diagnostic::new("duplicate-id", message).at(at).at(key));
        }
    }
    Ok(found)
}

impl Model {
    pub(in crate::model) fn finish_loading(&self, loading: &mut Loading) {
        loading.ensure_case();
        loading.index(self.records.len());
    }

    fn add_load(&mut self, loading: &mut Loading, entry: usize, table: &Value<'_>) -> Outcome {
        table.entries()?;
        // The case counts even if the load is faulty, so that combinations are not blamed too.
        let name = table
            .get("case")
            .map_or(Ok(DEFAULT_CASE.into()), Value::id)
            .map_err(|fault| fault.at("case"))?;
        let case = loading
            .cases
            .find(&name)
            .map_or_else(|| loading.cases.insert(&name, limits::CASES), Ok)?;
        let mut add = |action| loading.push(entry, case, action);
        match (table.get("type"), table.get("element")) {
            (Some(name), _) => self.element_load(table, name, &mut add),
            (None, Some(_)) => {
                let hint =
                    "a load on an element needs a `type`, such as \"point\" or \"distributed\"";
                Err(Diagnostic::missing("type").with_hint(hint).into())
            }
            (None, None) => self.node_load(table, &mut add),
        }
    }

    fn node_load(
        &mut self,
        table: &Value<'_>,
        add: &mut impl FnMut(Action) -> Result<(), Diagnostic>,
    ) -> Outcome {
        let mut values = Vec::new();
        let reserved = ["node", "case", "element", "type"];
        self.checker.table(
            table.entries()?,
            &[keys::FORCES, keys::SETTLEMENTS],
            &reserved,
            &mut values,
        )?;
        let ids = table.get("node").ok_or_else(|| {
            Diagnostic::missing("node")
                .with_hint("a load needs a `node`, or a `type` and an `element`")
        })?;
        let nodes = resolve_all(ids, "node", |id| self.find_node(id))?;
        if values.is_empty() {
            return Err(no_value(&[keys::FORCES, keys::SETTLEMENTS].concat()).into());
        }
        let given = Properties::of(&values, self.space);
        let (forces, motions) = (given.six(keys::FORCES)?, given.six(keys::SETTLEMENTS)?);
        if motions != [0.0; 6] {
            nodes.iter().try_for_each(|node| self.check_settlement(*node, motions))?;
            add(Action::Settlement(nodes.clone(), motions))?;
        }
        if forces != [0.0; 6] {
            add(Action::Force(nodes, forces))?;
        }
        Ok(())
    }

    fn check_settlement(&self, node: usize, motions: [f64; 6]) -> Result<(), Diagnostic> {
        let node = self.node_at(node);
        let held =
            node.support().map_or(Directions::NONE, |support| support.fixed | support.sprung());
        match Direction::ALL.into_iter().find(|d| motions[d.index()] != 0.0 && !held.contains(*d)) {
            Some(direction) => {
                let message = format!(
                    "node {} cannot settle in `{direction}`, as no support holds it that way",
                    shorten(node.id())
                );
                let hint = format!(
                    "support it in `{direction}`, or write `{}` for a load",
                    direction.force_name()
                );
                Err(Diagnostic::invalid(message).with_hint(hint).at(direction.name()))
            }
            None => Ok(()),
        }
    }

    fn element_load(
        &mut self,
        table: &Value<'_>,
        name: &Value<'_>,
        add: &mut impl FnMut(Action) -> Result<(), Diagnostic>,
    ) -> Outcome {
        let names: Vec<&'static str> =
            self.registry.load_types().map(|declared| declared.name).collect();
        let name = names[name
            .keyword("unknown-keyword", "load type", names.iter().copied())
            .map_err(|fault| fault.at("type"))?];
        if table.get("node").is_some() {
            let hint = "a load at a node has no `type`; a load with a `type` names an `element`";
            return Err(unknown_key("node", &[], &[]).with_hint(hint).into());
        }
        let listed = table
            .get("element")
            .map(|ids| resolve_all(ids, "element", |id| self.find_element(id)))
            .transpose()?;
        let Some(elements) = listed else {
            if name != LoadType::GRAVITY.name {
                let near =
                    table.entries()?.iter().find(|entry| entry.0.eq_ignore_ascii_case("elements"));
                return Err(near
                    .map_or_else(
                        || Diagnostic::missing("element"),
                        |entry| unknown_key(&entry.0, &[], LOAD_KEYS),
                    )
                    .into());
            }
            let load = self.typed_load(table, &LoadType::GRAVITY)?;
            self.check_weight(&load)?;
            return Ok(add(Action::OnMass(Box::new(load)))?);
        };
        if elements.iter().any(|element| self.records[*element].is_broken()) {
            return Err(Vec::new());
        }
        // Kinds may declare different keys under one name, so each reads the entry for itself.
        let mut by_kind = vec![Vec::new(); self.blocks.len()];
        let several = elements.len() > 1;
        elements
            .into_iter()
            .for_each(|element| by_kind[usize::from(self.records[element].kind)].push(element));
        for elements in by_kind.into_iter().filter(|elements| !elements.is_empty()) {
            let blame = |model: &Self, element: usize, fault: Diagnostic| match several {
                true => {
                    fault.about(format_args!("element {}", shorten(model.element_ids.get(element))))
                }
                false => fault,
            };
            let kind = self.element_at(elements[0]).kind();
            let declared = kind.loads.iter().find(|declared| declared.name == name);
            let load = self.typed_load(
                table,
                declared.ok_or_else(|| blame(self, elements[0], refused(name, kind.name)))?,
            )?;
            let mut q0 = Vec::new();
            for element in elements.iter().map(|element| self.element_at(*element)) {
                let weightless = matches!(load, ElementLoad::Gravity(_)) && !element.has_density();
                let checked = if weightless {
                    Err(Diagnostic::missing("density"))
                } else {
                    element.fixed_end_forces_into(&load, &mut q0)
                };
                checked.map_err(|fault| blame(self, element.index(), fault))?;
            }
            add(Action::OnElements(elements, Box::new(load)))?;
        }
        Ok(())
    }

    fn typed_load(&mut self, table: &Value<'_>, declared: &LoadType) -> Outcome<ElementLoad> {
        let mut values = Vec::new();
        self.checker.table(table.entries()?, &[declared.keys], LOAD_KEYS, &mut values)?;
        Ok(declared.load(values, self.space)?)
    }

    /// Checks self-weight on every element with a density, and warns of those without one.
    fn check_weight(&mut self, load: &ElementLoad) -> Result<(), Diagnostic> {
        let (mut q0, mut weightless) = (Vec::new(), Vec::new());
        for element in self.elements().filter(|element| !self.records[element.index()].is_broken())
        {
            if element.has_density() {
                let checked = element.fixed_end_forces_into(load, &mut q0);
                checked.map_err(|fault| {
                    fault.about(format_args!("element {}", shorten(element.id())))
                })?;
            } else if element.body() != Body::Spring {
                weightless.push(element.id());
            }
        }
        if !weightless.is_empty() {
            let message = format!(
                "self-weight leaves out {}, for lack of a `density`",
                listing("element", &weightless)
            );
            self.checker.warnings.push(Diagnostic::new("no-density", message));
        }
        Ok(())
    }
}
