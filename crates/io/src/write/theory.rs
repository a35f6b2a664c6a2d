//! Which theory gave the results, as each format says it.

use gusset_core::{MassModel, Solution};
use serde_json::{Value as Json, json};

use super::text::counted;

/// A fact about an analysis as a number, for CSV and VTU. Yes is 1, and no is 0.
pub(super) struct Fact {
    pub name: &'static str,
    pub value: f64,
}

impl Fact {
    pub fn new(name: &'static str, value: impl Into<f64>) -> Self {
        Self { name, value: value.into() }
    }

    /// There is none for the continuous member.
    pub fn of_divisions(divisions: Option<usize>) -> Option<Self> {
        divisions.map(|count| Self::new("divisions", count as f64))
    }
}

fn order(solution: &Solution<'_>) -> u8 {
    if solution.is_second_order() { 2 } else { 1 }
}

pub(super) fn as_facts(solution: &Solution<'_>) -> Vec<Fact> {
    let mut facts = vec![
        Fact::new("order", order(solution)),
        Fact::new("one_way", solution.model().has_one_way_parts()),
    ];
    facts.extend(Fact::of_divisions(solution.divisions()));
    facts.extend(
        solution.mass_model().map(|mass| Fact::new("lumped_mass", mass == MassModel::Lumped)),
    );
    facts
}

pub(super) fn as_json(solution: &Solution<'_>) -> Json {
    let mut theory = json!({
        "order": order(solution),
        "one_way": solution.model().has_one_way_parts(),
        "superposed": solution.is_superposed(),
        "divisions": solution.divisions(),
    });
    if let Some(mass) = solution.mass_model() {
        theory["mass"] = mass_name(mass).into();
    }
    theory
}

/// A sentence for each line of a heading. Plain linear statics needs none there.
pub(super) fn in_words(solution: &Solution<'_>) -> Vec<String> {
    let model = solution.model();
    if solution.is_superposed() && !model.is_second_order() && model.spectra().is_empty() {
        return Vec::new();
    }
    let order = if solution.is_second_order() {
        "Second-order theory (P-Δ and P-δ)"
    } else {
        "First-order theory"
    };
    let parts = if model.has_one_way_parts() { ", with one-way parts" } else { "" };
    let mut lines = vec![format!("{order}{parts}.")];
    if !solution.is_superposed() && solution.combinations().len() > 0 {
        lines.push(
            "Results do not superpose, so each combination is solved on its own, and no case is."
                .to_owned(),
        );
    } else if !solution.is_superposed() && solution.cases().len() > 1 {
        lines.push("Results do not superpose: those of the cases must not be added.".to_owned());
    }
    if solution.mass_model() == Some(MassModel::Lumped) {
        lines.push("Under a spectrum, each member's mass is lumped at its nodes.".to_owned());
    }
    lines.extend(divisions_in_words(solution.divisions()));
    lines
}

/// Nothing needs saying of the continuous member.
pub(super) fn divisions_in_words(divisions: Option<usize>) -> Option<String> {
    divisions.map(|count| {
        let elements = counted(count, "textbook cubic element");
        format!("Each beam and frame is {elements}, which approximates the member.")
    })
}

/// As `--mass` spells it.
pub(super) fn mass_name(mass: MassModel) -> &'static str {
    if mass == MassModel::Lumped { "lumped" } else { "distributed" }
}
