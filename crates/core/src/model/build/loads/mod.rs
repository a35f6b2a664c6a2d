//! Reads loads, combinations and envelopes.

mod acceleration;
mod at_nodes;
mod chain;
mod combinations;
mod envelopes;
mod on_elements;
mod pattern;

pub(super) use combinations::Reference;

use super::{ModelBuilder, Outcome};
use crate::diagnostic::wording::shorten;
use crate::limits::make_room;
use crate::model::Model;
use crate::model::loading::Loading;
use crate::{Action, Diagnostic, Load, LoadType, Value, limits};

const DEFAULT_CASE: &str = "default";
/// The keys that say what a load acts on. It has one of them.
const TARGETS: [&str; 4] = ["element", "node", "group", "along"];

impl ModelBuilder {
    /// Adds a load: `table! { node: 2, fy: -10 }` or
    /// `table! { element: "beam", type: "distributed", fy: -12, case: "live" }`.
    pub fn load(&mut self, load: Value<'_>) -> &mut Self {
        self.complete_structure();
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

    /// Makes it ready for the analysis, once every load is in.
    pub(in crate::model) fn finish(&mut self, element_count: usize) {
        self.ensure_case();
        self.index(element_count);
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
    let outcome = add_load(model, loading, entry, table);
    let place = |fault: Diagnostic| {
        // A fault in one of several targets names that one itself.
        let target = TARGETS[..3].iter().find_map(|key| Some((key, table.get(key)?.id().ok()?)));
        let subject = match target {
            Some((noun, id)) => format!("load {} on {noun} {}", entry + 1, shorten(&id)),
            None => format!("load {}", entry + 1),
        };
        fault.about(subject).at(entry).at("loads")
    };
    warnings.extend(model.checker.warnings.drain(..).map(place));
    outcome.map_err(|faults| faults.into_iter().map(place).collect())
}

fn add_load(model: &mut Model, loading: &mut Loading, entry: usize, table: &Value<'_>) -> Outcome {
    table.entries()?;
    // The case counts even if the load is faulty, so that combinations are not blamed too.
    let name = table.get("case").map_or(Ok(DEFAULT_CASE.into()), Value::id);
    let name = name.map_err(|fault| fault.at("case"))?;
    let case = match loading.cases.find(&name) {
        Some(case) => case,
        None => loading.cases.insert(&name, limits::CASES)?,
    };
    // A kind's own load may have a key called `group` or `along`, which it keeps for itself.
    let target = |key: &&str| {
        table.get(key).is_some() && !model.registry.load_types().any(|load| load.has_key(key))
    };
    let mut targets = TARGETS.into_iter().filter(target);
    let (first, second) = (targets.next(), targets.next());
    let actions = match (table.get("type"), first, second) {
        (_, Some(first), Some(second)) if second != "node" => {
            return Err(Diagnostic::invalid(format!("give `{first}` or `{second}`, not both"))
                .at(second)
                .into());
        }
        (Some(name), ..) => model.actions_on_elements(table, name)?,
        (None, Some("element" | "along"), _) => {
            let hint = "a load on an element needs a `type`, such as \"point\" or \"distributed\"";
            return Err(Diagnostic::missing("type").with_hint(hint).into());
        }
        (None, ..) => model.actions_at_nodes(table)?,
    };
    if let Some(typed) = table.get("acceleration") {
        let doubt = actions.iter().find_map(|action| model.doubt_about_acceleration(typed, action));
        model.checker.warnings.extend(doubt);
    }
    let is_self_weight = |name: &Value<'_>| {
        name.text().is_ok_and(|name| name.trim().eq_ignore_ascii_case(LoadType::SELF_WEIGHT.name))
    };
    let first_load = loading.loads.len();
    if model.is_pattern(table)? {
        loading.add_pattern(case, entry, actions)?;
    } else {
        for action in actions {
            make_room(&mut loading.loads)?;
            loading.loads.push(Load { case, action, pattern_part: None });
            loading.entries.push(entry);
        }
    }
    if table.get("type").is_some_and(is_self_weight) {
        loading.self_weights.extend(first_load..loading.loads.len());
    }
    Ok(())
}

/// What one entry does. Most do one thing.
type Actions = smallvec::SmallVec<[Action; 1]>;

/// The positions of the distinct nodes or elements that the value of `key` lists.
pub(super) fn resolve_all(
    ids: &Value<'_>,
    key: &str,
    mut find: impl FnMut(&Value<'_>) -> Result<usize, Diagnostic>,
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
