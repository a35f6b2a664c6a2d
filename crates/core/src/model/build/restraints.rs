//! Reads supports and constraints.

use super::{ModelBuilder, Outcome};
use crate::input::checker::directions;
use crate::input::properties::out_of_plane;
use crate::limits::make_room;
use crate::model::NO_SUPPORT;
use crate::vector::{self, Axes};
use crate::{Constraint, Diagnostic, Direction, Directions, Properties, Support, Tie, Value, keys};

impl ModelBuilder {
    /// Supports a node: `"fixed"`, `"pinned"`, `"roller"`, a list such as `["ux", "rz"]`, or
    /// `table! { fix: ["uy"], springs: table! { rz: 1e3 }, angle: 30 }`.
    pub fn support<'v>(
        &mut self,
        node: impl Into<Value<'v>>,
        support: impl Into<Value<'v>>,
    ) -> &mut Self {
        let id = node.into();
        self.entry("supports", "support", &id, |builder, _| {
            let node = builder.model.find_node(&id)?;
            if builder.model.support_of[node] != NO_SUPPORT {
                return Err(
                    Diagnostic::new("duplicate-id", "the node already has a support").into()
                );
            }
            let support = builder.read_support(node, &support.into());
            // A faulty support holds everything, so that its settlements draw no further fault.
            let stand_in = Support { node, fixed: Directions::ALL, springs: [0.0; 6], axes: None };
            make_room(&mut builder.model.supports)?;
            builder.model.support_of[node] = builder.model.supports.len() as u32;
            builder.model.supports.push(support.as_ref().map_or(stand_in, Support::clone));
            support.map(drop)
        })
    }

    fn read_support(&mut self, node: usize, value: &Value<'_>) -> Outcome<Support> {
        let Value::Table(entries) = value else {
            return Ok(Support {
                node,
                fixed: self.held_by(value)?,
                springs: [0.0; 6],
                axes: None,
            });
        };
        let mut values = Vec::new();
        self.model.checker.table(entries, &[&keys::SUPPORT[1..]], &["fix"], &mut values)?;
        let given = Properties::of(&values, self.model.space);
        let fixed = value
            .get("fix")
            .map(|fix| self.held_by(fix))
            .transpose()
            .map_err(|fault| fault.at("fix"))?;
        let support = Support {
            node,
            fixed: fixed.unwrap_or_default(),
            springs: given
                .table("springs")
                .six(keys::SPRINGS)
                .map_err(|fault| fault.at("springs"))?,
            axes: support_axes(given)?.filter(|axes| *axes != Axes::GLOBAL),
        };
        if fixed.is_none() && given.find("springs").is_none() {
            return Err(Diagnostic::new("missing-key", "it holds nothing")
                .with_hint("give `fix` or `springs`")
                .into());
        }
        if let Some(direction) = (support.fixed & support.sprung()).iter().next() {
            let message = format!("`{direction}` is both fixed and on a spring");
            return Err(Diagnostic::invalid(message).at(direction.name()).at("springs").into());
        }
        Ok(support)
    }

    /// The directions of a keyword or a list.
    fn held_by(&self, value: &Value<'_>) -> Result<Directions, Diagnostic> {
        const WORDS: &[&str] = keys::SUPPORT_WORDS;
        if !matches!(value, Value::Text(_)) {
            return directions(value).map_err(|fault| match value {
                Value::List(_) => fault,
                _ => value
                    .is_not("\"fixed\", \"pinned\", \"roller\", a list of directions or a table"),
            });
        }
        Ok(
            match value.keyword(
                "unknown-keyword",
                "support",
                WORDS.iter().copied().chain(Direction::NAMES),
            )? {
                0..=2 => Directions::ALL,
                3..=6 => Directions::TRANSLATIONS,
                7 => Direction::ALL[self.model.up()].into(),
                direction => Direction::ALL[direction - WORDS.len()].into(),
            },
        )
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
