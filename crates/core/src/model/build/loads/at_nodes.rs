//! Reads forces on nodes, and settlements.

use super::{Actions, resolve_all};
use crate::diagnostic::wording::shorten;
use crate::element::placement::{forces, no_value};
use crate::model::Model;
use crate::model::build::Outcome;
use crate::{Action, Diagnostic, Direction, Directions, Key, Properties, Value, keys};

const KEYS: [&[Key]; 3] = [keys::FORCES, keys::SETTLEMENTS, keys::POLAR_FORCE];

impl Model {
    pub(super) fn actions_at_nodes(&mut self, table: &Value<'_>) -> Outcome<Actions> {
        let mut values = Vec::new();
        let reserved = ["node", "group", "case", "element", "type", "pattern"];
        self.checker.table(table.entries()?, &KEYS, &reserved, &mut values)?;
        let nodes = match (table.get("node"), table.get("group")) {
            (Some(ids), _) => resolve_all(ids, "node", |id| self.find_node(id))?,
            (None, Some(name)) => {
                self.find_group(name).map_err(|fault| fault.at("group"))?.nodes.clone()
            }
            (None, None) => {
                let hint = "a load needs a `node` or a `group`, or a `type` and an `element`";
                return Err(Diagnostic::missing("node").with_hint(hint).into());
            }
        };
        if values.is_empty() {
            return Err(no_value(&KEYS.concat()).into());
        }
        let given = Properties::of(&values, self.space);
        let (forces, motions) = (forces(given)?, given.six(keys::SETTLEMENTS)?);
        let mut actions = Actions::new();
        if motions != [0.0; 6] {
            nodes.iter().try_for_each(|node| self.check_settlement(*node, motions))?;
            actions.push(Action::Settlement(nodes.clone(), motions));
        }
        if forces != [0.0; 6] {
            actions.push(Action::Force(nodes, forces));
        }
        Ok(actions)
    }

    fn check_settlement(&self, node: usize, motions: [f64; 6]) -> Result<(), Diagnostic> {
        let node = self.node_at(node);
        let held = node.support().map_or(Directions::NONE, |support| support.held());
        let is_unheld =
            |direction: &Direction| motions[direction.index()] != 0.0 && !held.contains(*direction);
        let Some(direction) = Direction::ALL.into_iter().find(is_unheld) else { return Ok(()) };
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
}
