//! The theory that the results rest on, and what it leaves out.

use gusset_core::{Response, Solution};

use super::part::Part;
use crate::document::{Table, name, plain};
use crate::words;

/// The most ids in one cell of the table of one-way parts, and the most rows in it.
const MOST_NAMED: usize = 12;
const MOST_ROWS: usize = super::views::MOST_VIEWS;

/// In a few words.
fn name_of(solution: &Solution<'_>) -> &'static str {
    match (solution.is_second_order(), solution.model().has_one_way_parts()) {
        (false, false) => "first order, linear",
        (false, true) => "first order, with one-way parts",
        (true, false) => "second order",
        (true, true) => "second order, with one-way parts",
    }
}

pub(super) fn part(solution: &Solution<'_>, offered: &[Response<'_>]) -> Part {
    let mut part = Part::new("theory", "Theory");
    part.fact = Some(("Theory", name_of(solution).to_owned()));
    if solution.is_second_order() {
        part.say(
            "Second order: equilibrium holds in the deformed position, with P-Δ and P-δ, for small \
             rotations. End forces and shears are in the undeformed axes.",
        );
    } else {
        part.say(
            "First order: equilibrium holds in the undeformed position, so P-Δ and P-δ are not in \
             the forces and displacements.",
        );
    }
    if let Some(count) = solution.divisions() {
        let place = if solution.is_second_order() { "" } else { " under a spectrum" };
        part.say(format!("{}{place}, which approximates the member.", words::divisions(count)));
    }
    if !solution.is_superposed() && solution.combinations().len() > 0 {
        part.say(
            "Each combination is solved under its own factored loads. Results cannot be added or \
             scaled, so the cases have none of their own.",
        );
    }
    if solution.model().has_pattern_loads() {
        part.say(
            "Only envelopes and governing values take in the arrangements of pattern loads. Cases, \
             combinations and their buckling factors have all of each load.",
        );
    }
    if solution.model().has_one_way_parts() {
        part.say("One-way members and supports take the state of least energy:");
        part.table(one_way_states(solution, offered));
    }
    part.say(
        "The material is linear and elastic. Not modelled: yielding, large rotations, cable sag, \
         snap-through, lateral-torsional, torsional and local buckling, and any imperfection that \
         the model does not itself contain.",
    );
    part
}

fn one_way_states(solution: &Solution<'_>, offered: &[Response<'_>]) -> Table {
    let model = solution.model();
    let mut table = Table::new(&["Load", "Slack members", "Nodes that lift off"], []);
    for response in offered.iter().filter(|response| !response.is_peak()).take(MOST_ROWS) {
        let slack = model.elements().filter(|element| response.is_slack(*element));
        let lifted = model.nodes().filter(|node| !response.lifted(*node).is_empty());
        table.row([
            name(response.name()),
            plain(list(slack.map(|element| element.id()).collect())),
            plain(list(lifted.map(|node| node.id()).collect())),
        ]);
    }
    table
}

fn list(ids: Vec<&str>) -> String {
    let named: Vec<String> = ids.iter().take(MOST_NAMED).map(|id| words::name(id)).collect();
    match ids.len() {
        0 => "none".to_owned(),
        1..=MOST_NAMED => named.join(", "),
        count => format!("{} and {} more", named.join(", "), count - MOST_NAMED),
    }
}
