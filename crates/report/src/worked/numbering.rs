//! Step 1: directions and code numbers, with skew supports and constraints.

use std::collections::BTreeSet;

use gusset_core::{Direction, Node, Tie};

use super::Working;
use super::member::own_code;
use super::notation::{self, combination, unknown};
use crate::document::{Block, Table, Text, math, name, plain, prose};
use crate::{figure, words};

impl Working<'_> {
    /// "free", "restrained" or "held at zero".
    pub fn state(&self, code: usize) -> &'static str {
        match code {
            _ if self.reduction.free().contains(&code) => "free",
            _ if self.reduction.restrained().contains(&code) => "restrained",
            _ => "held at zero",
        }
    }

    /// The codes that the explanation is about, in order.
    pub fn codes(&self) -> Vec<usize> {
        match self.system {
            Some(_) => (0..self.reduction.held().end).collect(),
            None => {
                let codes = self.shown().flat_map(|member| member.codes.iter().copied());
                codes.collect::<BTreeSet<_>>().into_iter().collect()
            }
        }
    }

    /// The cells that name a coordinate: its code number, its node and its direction.
    pub fn code_cells(&self, code: usize) -> [Text; 3] {
        let coordinate = self.reduction.coordinate(code);
        let prime = if coordinate.axis.is_some() { "'" } else { "" };
        [
            plain((code + 1).to_string()),
            name(self.model.node_at(coordinate.node).id()),
            plain(format!("{}{prime}", coordinate.direction)),
        ]
    }

    pub fn nodes(&self) -> Vec<Node<'_>> {
        match self.system {
            Some(_) => self.model.nodes().collect(),
            None => self.shown().flat_map(|member| member.element.nodes()).collect(),
        }
    }

    pub fn numbering(&self) -> Vec<Block> {
        let (free, restrained) = (self.reduction.free().len(), self.reduction.restrained().len());
        let mut blocks = vec![
            Block::Step("1. Directions and code numbers".into()),
            Block::Paragraph(plain(format!(
                "The structure has {} and {restrained} restrained. The free ones are numbered first.",
                words::count(free, "free direction")
            ))),
        ];
        if self.system.is_some() {
            let motion = |code: usize| {
                let coordinate = self.reduction.coordinate(code);
                figure::Motion {
                    node: coordinate.node,
                    direction: coordinate.direction,
                    vector: coordinate.vector(),
                }
            };
            let motions: Vec<_> = (0..self.reduction.restrained().end).map(motion).collect();
            blocks.extend(figure::of_code_numbers(
                self.model,
                &motions,
                self.reduction.free().len(),
            ));
        }
        let mut table = Table::new(&["Code", "Node", "Direction", "State"], []);
        for code in self.codes() {
            table.row(self.code_cells(code).into_iter().chain([plain(self.state(code))]));
        }
        blocks.extend(table.blocks());
        if self.codes().iter().any(|code| self.reduction.held().contains(code)) {
            blocks.push(prose(
                "Nothing stiffens or loads a direction that is held at zero, as at a joint where \
                 every member is hinged. It has no equation.",
            ));
        }
        blocks.extend(self.skew_directions());
        blocks.extend(self.constraints());
        blocks
    }

    fn is_tied(&self, node: Node<'_>, direction: Direction) -> bool {
        let is_another = |(code, _): (usize, f64)| {
            let coordinate = self.reduction.coordinate(code);
            coordinate.node != node.index()
                || (coordinate.axis.is_none() && coordinate.direction != direction)
        };
        let mut terms = self.reduction.terms(node, direction).peekable();
        terms.peek().is_none() || terms.any(is_another)
    }

    /// The equations of the directions that are not simply coordinates and that pass `test`.
    fn relations(&self, test: impl Fn(Node<'_>, Direction) -> bool) -> Vec<Text> {
        let mut lines = Vec::new();
        for node in self.nodes() {
            for direction in node.directions().iter().filter(|direction| test(node, *direction)) {
                let terms = self.reduction.terms(node, direction);
                let sum = combination(terms.map(|(code, factor)| (factor, unknown(code))));
                let subject = format!("Node {}: {direction} ", words::name(node.id()));
                lines.push(plain(subject) + math(format!("= {sum}")));
            }
        }
        lines
    }

    fn skew_directions(&self) -> Vec<Block> {
        let mut table = Table::new(&["Code", "Node", "Direction", "Along or about"], []);
        for code in self.codes() {
            if let Some(axis) = self.reduction.coordinate(code).axis {
                let axis = math(notation::vector(axis, self.model));
                table.row(self.code_cells(code).into_iter().chain([axis]));
            }
        }
        if table.rows.is_empty() {
            return Vec::new();
        }
        let mut blocks = vec![
            Block::Step("1a. Skew supports and directions".into()),
            prose("A primed direction lies along its own axis, not a global one."),
        ];
        blocks.extend(table.blocks());
        blocks.push(prose(
            "The global displacements of these nodes follow from the numbered ones. Such equations \
             make up the matrix $C$ of each member that they touch.",
        ));
        blocks.push(Block::Lines(self.relations(|node, direction| {
            own_code(self.reduction, node, direction).is_none() && !self.is_tied(node, direction)
        })));
        blocks
    }

    fn constraints(&self) -> Vec<Block> {
        let relations = self.relations(|node, direction| self.is_tied(node, direction));
        let lengths = self.length_constraints();
        if relations.is_empty() && lengths.is_empty() {
            return Vec::new();
        }
        let mut blocks = vec![Block::Step("1b. Constraints".into())];
        for constraint in self.model.constraints().iter().filter(|_| self.system.is_some()) {
            let ids = constraint.nodes.iter().map(|at| words::name(self.model.node_at(*at).id()));
            let how = match constraint.tie {
                Tie::Equal(directions) => format!("equally in {directions}"),
                Tie::Diaphragm => "as one rigid body in the level plane".to_owned(),
                _ => "as one rigid body".to_owned(),
            };
            let ids = ids.collect::<Vec<_>>().join(", ");
            blocks.push(Block::Paragraph(plain(format!("Nodes {ids} move {how}."))));
        }
        blocks.extend(lengths);
        if relations.is_empty() {
            return blocks;
        }
        blocks.push(prose(
            "A direction that follows others has no code number. Its equation puts its stiffness \
             and its loads on those that it follows.",
        ));
        blocks.push(Block::Lines(relations));
        blocks
    }
}
