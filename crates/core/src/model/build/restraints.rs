//! Reads supports and constraints.

use super::{ModelBuilder, Outcome};
use crate::diagnostic::code;
use crate::input::checker::directions;
use crate::input::properties::out_of_plane;
use crate::limits::make_room;
use crate::model::{Model, NO_SUPPORT};
use crate::vector::{self, Axes};
use crate::{
    Constraint, Diagnostic, Direction, Directions, Properties, Step, Support, Tie, Value, keys,
};

/// A support as it was written, for any node.
pub(super) struct Restraint {
    support: Support,
    /// Whether it is the word "hinge" or "hinged", which may have been meant as an internal hinge.
    says_hinge: bool,
}

impl Restraint {
    fn fixing(fixed: Directions) -> Self {
        Self {
            support: Support {
                node: 0,
                fixed,
                springs: [0.0; 6],
                axes: None,
                only_positive: Directions::NONE,
                only_negative: Directions::NONE,
            },
            says_hinge: false,
        }
    }
}

impl ModelBuilder {
    /// Supports a node: `"fixed"`, `"pinned"`, `"roller"`, a list such as `["ux", "rz"]`, or
    /// `table! { fix: ["uy"], springs: table! { rz: 1e3 }, angle: 30 }`.
    pub fn support<'v>(
        &mut self,
        node: impl Into<Value<'v>>,
        support: impl Into<Value<'v>>,
    ) -> &mut Self {
        let id = node.into();
        self.entry("supports", "support", &id, |builder, name| {
            let node = builder.model.find_node(&id)?;
            let position = builder.model.support_of[node];
            if position != NO_SUPPORT && !builder.assigned_supports.contains(&(position as usize)) {
                return Err(
                    Diagnostic::new("duplicate-id", "the node already has a support").into()
                );
            }
            let read = builder.read_restraint(&support.into());
            // A faulty support holds everything, so that its settlements draw no further fault.
            let stand_in = Restraint::fixing(Directions::ALL);
            let place = || vec!["supports".into(), name.into()];
            builder.put_support(node, read.as_ref().unwrap_or(&stand_in), place)?;
            read.map(drop)
        })
    }

    /// Gives a node its support, in place of any earlier one. `place` is where it was written.
    pub(super) fn put_support(
        &mut self,
        node: usize,
        restraint: &Restraint,
        place: impl FnOnce() -> Vec<Step>,
    ) -> Result<(), Diagnostic> {
        let Model { supports, support_of, as_written, .. } = &mut self.model;
        let support = Support { node, ..restraint.support.clone() };
        if support_of[node] == NO_SUPPORT {
            make_room(supports)?;
            support_of[node] = supports.len() as u32;
            supports.push(support);
        } else {
            supports[support_of[node] as usize] = support;
            as_written.hinge_supports.retain(|(other, _)| *other != node);
        }
        if restraint.says_hinge {
            as_written.hinge_supports.push((node, place()));
        }
        Ok(())
    }

    pub(super) fn read_restraint(&mut self, value: &Value<'_>) -> Outcome<Restraint> {
        let Value::Table(entries) = value else { return Ok(self.held_by(value)?) };
        let mut values = Vec::new();
        self.model.checker.table(entries, &[&keys::SUPPORT[1..]], &["fix"], &mut values)?;
        let given = Properties::of(&values, self.model.space);
        let mut restraint = match value.get("fix") {
            Some(fix) => self.held_by(fix).map_err(|fault| fault.at("fix"))?,
            None if given.find("springs").is_some() => Restraint::fixing(Directions::NONE),
            None => {
                let fault = Diagnostic::new(code::MISSING_KEY, "it holds nothing");
                return Err(fault.with_hint("give `fix` or `springs`").into());
            }
        };
        let support = &mut restraint.support;
        support.springs =
            given.table("springs").six(keys::SPRINGS).map_err(|fault| fault.at("springs"))?;
        support.axes = support_axes(given)?.filter(|axes| *axes != Axes::GLOBAL);
        if let Some(direction) = (support.fixed & support.sprung()).iter().next() {
            let message = format!("`{direction}` is both fixed and on a spring");
            return Err(Diagnostic::invalid(message).at(direction.name()).at("springs").into());
        }
        read_one_way(given, support).map_err(|fault| fault.at("one_way"))?;
        Ok(restraint)
    }

    /// What a keyword or a list of directions holds.
    fn held_by(&mut self, value: &Value<'_>) -> Result<Restraint, Diagnostic> {
        match value {
            Value::Text(_) => {}
            Value::List(_) => return directions(value).map(Restraint::fixing),
            _ => {
                return Err(value
                    .is_not("\"fixed\", \"pinned\", \"roller\", a list of directions or a table"));
            }
        }
        let words = keys::SUPPORT_WORDS.iter().copied().chain(Direction::NAMES);
        let position = value.keyword("unknown-keyword", "support", words)?;
        Ok(match keys::SUPPORT_WORDS.get(position).copied() {
            Some("fixed" | "fix" | "clamped") => Restraint::fixing(Directions::ALL),
            Some("hinged" | "hinge") => {
                Restraint { says_hinge: true, ..Restraint::fixing(Directions::TRANSLATIONS) }
            }
            Some("roller") => {
                self.model.as_written.has_roller = true;
                Restraint::fixing(Direction::along(self.model.up()).into())
            }
            Some(_) => Restraint::fixing(Directions::TRANSLATIONS),
            None => Restraint::fixing(Direction::ALL[position - keys::SUPPORT_WORDS.len()].into()),
        })
    }

    /// Ties nodes together: `table! { type: "rigid", nodes: [1, 2] }`.
    pub fn constraint(&mut self, constraint: Value<'_>) -> &mut Self {
        let entry = self.constraint_count;
        self.constraint_count += 1;
        let place = |fault: Diagnostic| {
            fault.about(format_args!("constraint {}", entry + 1)).at(entry).at("constraints")
        };
        self.step(place, |builder| {
            let constraint = builder.read_constraint(&constraint)?;
            builder.model.constraints.push(constraint);
            Ok(())
        })
    }

    fn read_constraint(&mut self, table: &Value<'_>) -> Outcome<Constraint> {
        let mut values = Vec::new();
        self.model.checker.table(table.entries()?, &[keys::CONSTRAINT], &["nodes"], &mut values)?;
        let given = Properties::of(&values, self.model.space);
        let dofs = given.directions("dofs");
        let tie = match given.choice("type").ok_or_else(|| Diagnostic::missing("type"))? {
            "equal" if dofs.is_empty() => return Err(Diagnostic::missing("dofs").into()),
            "equal" if (dofs & self.model.space.directions()).is_empty() => {
                return Err(out_of_plane("dofs").into());
            }
            "equal" => Tie::Equal(dofs),
            _ if !dofs.is_empty() => {
                return Err(Diagnostic::invalid("only an `equal` constraint takes `dofs`")
                    .at("dofs")
                    .into());
            }
            "rigid" => Tie::Rigid,
            _ => Tie::Diaphragm,
        };
        let ids = table.get("nodes").ok_or_else(|| Diagnostic::missing("nodes"))?;
        let nodes = super::loads::resolve_all(ids, "nodes", |id| self.model.find_node(id))?;
        if nodes.len() < 2 {
            return Err(ids.is_not("a list of at least two nodes").at("nodes").into());
        }
        Ok(Constraint { nodes, tie })
    }
}

fn read_one_way(given: Properties<'_>, support: &mut Support) -> Result<(), Diagnostic> {
    for direction in Direction::ALL {
        let Some(sign) = given.table("one_way").choice(direction.name()) else { continue };
        if !given.space.directions().contains(direction) {
            return Err(out_of_plane(direction.name()));
        }
        if !support.held().contains(direction) {
            let message = format!("`{direction}` is one-way, but the support does not hold it");
            return Err(Diagnostic::invalid(message)
                .with_hint("name it in `fix` or `springs` too")
                .at(direction.name()));
        }
        if sign == "+" {
            support.only_positive |= direction.into();
        } else {
            support.only_negative |= direction.into();
        }
    }
    Ok(())
}

fn support_axes(given: Properties<'_>) -> Result<Option<Axes>, Diagnostic> {
    let turned = given.optional("angle").map(|angle| Axes::GLOBAL.turned(2, angle));
    if given.find("axes").is_none() {
        return Ok(turned);
    }
    if turned.is_some() {
        return Err(Diagnostic::invalid("give `angle` or `axes`, not both").at("axes"));
    }
    let axes = || {
        let table = given.table("axes");
        let x = table.vector("x")?.ok_or_else(|| Diagnostic::missing("x"))?;
        let length = vector::norm(x);
        if length < crate::limits::SMALLEST_PROPERTY {
            return Err(Diagnostic::invalid("the x axis has no length").at("x"));
        }
        let x = x.map(|part| part / length);
        match table.vector("y")? {
            Some(y) => Axes::toward(x, y)
                .ok_or_else(|| Diagnostic::invalid("the y axis is zero or parallel to x").at("y")),
            None if given.space.is_plane() => Ok(Axes::in_plane(x)),
            None => Err(Diagnostic::missing("y")),
        }
    };
    axes().map(Some).map_err(|fault| fault.at("axes"))
}
