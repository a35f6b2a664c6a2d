//! The working as JSON, with each formula in Python's syntax.

use gusset_symbolic::working::{Code, Matrix};
use gusset_symbolic::{Condition, ResultKey, Written};
use serde_json::{Map, Value as Json, json};

use super::Sheet;
use crate::worked::labelled;

fn vector(values: &[Written]) -> Json {
    values.iter().map(Written::python).collect()
}

fn matrix(matrix: &Matrix) -> Json {
    matrix.entries.iter().map(|row| vector(row)).collect()
}

impl Sheet<'_> {
    pub(super) fn json(&self) -> Json {
        let (model, working) = (self.model, self.working);
        let dofs = working.codes.iter().enumerate().map(|(at, code)| {
            let mut dof =
                json!({ "code": at + 1, "free": at < working.free, "state": self.state(at) });
            match *code {
                Code::Motion(node, direction) => {
                    (dof["node"], dof["dof"]) =
                        (model.node_at(node).id().into(), direction.name().into());
                }
                Code::Elongation(segment) => {
                    dof["elongation_of"] =
                        model.segments().nth(segment).map(|it| labelled(it, str::to_owned)).into();
                }
                _ => {}
            }
            dof
        });
        let elements = self.members().map(|(_, element, own)| {
            let entry = json!({
                "kind": element.kind().name,
                "nodes": element.nodes().map(|node| node.id()).collect::<Vec<_>>(),
                "length": own.length.as_ref().map(Written::python),
                "cosines": vector(&own.cosines),
                "k": matrix(&own.stiffness),
                "T": matrix(&own.transformation),
                "codes": own.codes.iter().map(|code| code + 1).collect::<Vec<_>>(),
                "share_of_K": matrix(&own.share),
            });
            (labelled(element, str::to_owned), entry)
        });
        let responses = |are_combinations: bool| -> Map<String, Json> {
            let own = self
                .shown
                .iter()
                .filter(|at| self.formulas.answers[**at].is_combination == are_combinations);
            own.map(|at| (self.formulas.answers[*at].name.clone(), self.answer_json(*at))).collect()
        };
        json!({
            "format": gusset_io::FORMAT,
            "title": model.title(),
            "symbols": model.symbols().iter().map(|symbol| &symbol.name).collect::<Vec<_>>(),
            "conditions": self.formulas.conditions.iter().map(Condition::python).collect::<Vec<_>>(),
            "dofs": dofs.collect::<Vec<_>>(),
            "K": matrix(&working.stiffness),
            "elements": elements.collect::<Map<_, _>>(),
            "cases": responses(false),
            "combinations": responses(true),
        })
    }

    fn answer_json(&self, answer: usize) -> Json {
        let case = &self.working.cases[answer];
        let mut reactions = json!({});
        for entry in &self.formulas.answers[answer].entries {
            if let ResultKey::Reaction(node, direction) = entry.key {
                reactions[self.model.node_at(node).id()][direction.force_name()] =
                    entry.formula.python().into();
            }
        }
        let elements = self.members().map(|(at, element, _)| {
            let own = &case.members[at];
            let entry = json!({ "Qf": vector(&own.fixed_end_forces), "u": vector(&own.displacements), "Q": vector(&own.forces) });
            (labelled(element, str::to_owned), entry)
        });
        json!({
            "P": vector(&case.joint_loads),
            "Pf": vector(&case.fixed_end_forces),
            "d": vector(&case.displacements),
            "reactions": reactions,
            "elements": elements.collect::<Map<_, _>>(),
        })
    }
}
