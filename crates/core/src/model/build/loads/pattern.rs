//! Divides a pattern load into parts, one for each element or node that it lists.

use hashbrown::HashMap;

use super::Actions;
use crate::diagnostic::code;
use crate::input::properties::Datum;
use crate::limits::make_room;
use crate::model::Model;
use crate::model::loading::{Loading, PatternPart};
use crate::{Action, Diagnostic, Load, Value, keys, limits};

impl Model {
    /// Whether an entry has `pattern = true`. A kind's own load may keep that key for itself.
    pub(super) fn is_pattern(&mut self, table: &Value<'_>) -> Result<bool, Diagnostic> {
        let key = &keys::PATTERN;
        let Some(given) = table.get(key.name) else { return Ok(false) };
        let own_type = table.get("type").and_then(|name| name.text().ok()).unwrap_or("").trim();
        let mut types = self.registry.load_types();
        if types.any(|load| load.name.eq_ignore_ascii_case(own_type) && load.has_key(key.name)) {
            return Ok(false);
        }
        Ok(matches!(self.checker.entry(key, key.name, given)?, Datum::Choice("true")))
    }
}

impl Loading {
    /// Adds the `actions` of the pattern load at position `entry` of the input.
    pub(super) fn add_pattern(
        &mut self,
        case: usize,
        entry: usize,
        actions: Actions,
    ) -> Result<(), Diagnostic> {
        // Several actions may fall on one target, such as a force and a settlement. They are one part.
        let mut part_at = HashMap::new();
        for action in &actions {
            for &target in targets(action)? {
                let part = *part_at.entry(target).or_insert(self.pattern_parts.len());
                if part >= limits::CASES {
                    let message = format!(
                        "pattern loads can list at most {} elements and nodes in all",
                        limits::CASES
                    );
                    return Err(Diagnostic::new(code::LIMIT, message).at("pattern"));
                } else if part == self.pattern_parts.len() {
                    self.pattern_parts.push(PatternPart { case, entry, loads: Vec::new() });
                }
                self.pattern_parts[part].loads.push(self.loads.len() as u32);
                make_room(&mut self.loads)?;
                let action = on_one(action, target);
                self.loads.push(Load { case, action, pattern_part: Some(part as u32) });
                self.entries.push(entry);
            }
        }
        Ok(())
    }
}

fn targets(action: &Action) -> Result<&[usize], Diagnostic> {
    match action {
        Action::Force(targets, _)
        | Action::Settlement(targets, _)
        | Action::OnElements(targets, _) => Ok(targets),
        Action::OnMass(_) => Err(Diagnostic::invalid("a pattern load must list what it acts on")
            .with_hint("give it an `element` or a `group`")
            .at("pattern")),
    }
}

/// The share of an action that falls on one of its targets.
fn on_one(action: &Action, target: usize) -> Action {
    match action {
        Action::Force(_, force) => Action::Force(vec![target], *force),
        Action::Settlement(_, motion) => Action::Settlement(vec![target], *motion),
        Action::OnElements(_, load) | Action::OnMass(load) => {
            Action::OnElements(vec![target], load.clone())
        }
    }
}
