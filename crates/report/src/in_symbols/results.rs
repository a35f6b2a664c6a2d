//! Displacements, reactions and diagrams as equations.

use gusset_symbolic::{Condition, Diagram, Entry, ResultKey, symbol_text};

use super::{Sheet, conditions, equation, lines};
use crate::document::formula::typeset;
use crate::document::{Block, Document, Text, math, name, plain};

/// Empty if there are none.
fn only_if(all: &[Condition]) -> Text {
    if all.is_empty() { Text::default() } else { plain(", if ") + conditions(all) }
}

impl Sheet<'_> {
    /// The results without their working.
    pub fn results(&self) -> Document {
        let mut blocks = vec![self.opening()];
        let parts = [
            ("Displacements", self.for_each_answer(|at| self.displacements(at))),
            ("Reactions", self.for_each_answer(|at| self.reactions(at))),
            (
                "Axial forces, with tension positive",
                self.for_each_answer(|at| self.element_values(at)),
            ),
            ("Along the members, from end i", self.for_each_answer(|at| self.diagrams(at))),
        ];
        for (title, part) in parts.into_iter().filter(|(_, part)| !part.is_empty()) {
            blocks.push(Block::Step(title.to_owned()));
            blocks.extend(part);
        }
        self.document("Results", blocks)
    }

    /// A line for each entry that `describe` gives a subject and a name.
    fn listed(
        &self,
        answer: usize,
        describe: impl Fn(&Entry) -> Option<(Text, &'static str)>,
    ) -> Vec<Block> {
        let line = |entry: &Entry| {
            let (subject, name) = describe(entry)?;
            Some(
                subject
                    + plain(format!(": {name} "))
                    + equation("", &entry.formula)
                    + only_if(&entry.conditions),
            )
        };
        Vec::from_iter(lines(self.formulas.answers[answer].entries.iter().filter_map(line)))
    }

    fn node(&self, at: usize) -> Text {
        plain("Node ") + name(self.model.node_at(at).id())
    }

    /// Those that are not zero.
    pub(super) fn displacements(&self, answer: usize) -> Vec<Block> {
        self.listed(answer, |entry| match entry.key {
            ResultKey::Displacement(at, it) if !entry.formula.is_zero() => {
                Some((self.node(at), it.name()))
            }
            _ => None,
        })
    }

    /// In the directions that are held, and in any other that has one.
    pub(super) fn reactions(&self, answer: usize) -> Vec<Block> {
        self.listed(answer, |entry| {
            let ResultKey::Reaction(at, direction) = entry.key else { return None };
            let is_fixed = self.model.node_at(at).support()?.fixed.contains(direction);
            (is_fixed || !entry.formula.is_zero()).then(|| (self.node(at), direction.force_name()))
        })
    }

    pub(super) fn sums(&self, answer: usize) -> Vec<Block> {
        self.listed(answer, |entry| match entry.key {
            ResultKey::SumOfLoads(it) => Some((plain("Sum of the loads"), it.force_name())),
            ResultKey::SumOfReactions(it) => Some((plain("Sum of the reactions"), it.force_name())),
            _ => None,
        })
    }

    pub(super) fn element_values(&self, answer: usize) -> Vec<Block> {
        self.listed(answer, |entry| match entry.key {
            ResultKey::Element(at, quantity) if self.shows(at) => {
                Some((plain("Member ") + name(self.model.element_at(at).id()), quantity.name))
            }
            _ => None,
        })
    }

    pub(super) fn diagrams(&self, answer: usize) -> Vec<Block> {
        let all = &self.formulas.answers[answer].diagrams;
        let members =
            all.chunk_by(|a, b| a.element == b.element).filter(|own| self.shows(own[0].element));
        let of_member = |own: &[Diagram]| {
            let id = name(self.model.element_at(own[0].element).id());
            let title = Block::Paragraph(plain("Member ") + id + plain(":"));
            [title].into_iter().chain(lines(own.iter().flat_map(|diagram| self.diagram(diagram))))
        };
        members.flat_map(of_member).collect()
    }

    fn diagram(&self, diagram: &Diagram) -> Vec<Text> {
        let (x, name) = (symbol_text(&self.formulas.position), diagram.quantity.name);
        let mut lines = Vec::new();
        for piece in &diagram.pieces {
            let line = equation(&format!("{name}({x})"), &piece.formula);
            let range = math(format!("{} ≤ {x} ≤ {}", typeset(&piece.from), typeset(&piece.to)));
            lines.push(if diagram.pieces.len() > 1 {
                line + plain("   for ") + range
            } else {
                line
            });
        }
        let is_constant = matches!((&diagram.min, &diagram.max), (Some(min), Some(max)) if min.value == max.value);
        for (sense, extreme) in [("least", &diagram.min), ("greatest", &diagram.max)] {
            let Some(extreme) = extreme else {
                lines.push(plain(format!("{sense}: no simple form")));
                continue;
            };
            if is_constant {
                continue;
            }
            let line = plain(format!("{sense}: "))
                + equation(name, &extreme.value)
                + plain(" at ")
                + equation(&x, &extreme.at);
            lines.push(line + only_if(&extreme.conditions));
        }
        lines
    }
}
