//! The facts at the top of the page.

use std::collections::BTreeMap;

use gusset_core::{Model, Solution};

use super::ReportOptions;
use crate::words;

/// What made the page, and from what.
pub(super) fn of_origin(options: &ReportOptions) -> Vec<(&'static str, String)> {
    let mut facts = vec![("Program", concat!("Gusset ", env!("CARGO_PKG_VERSION")).to_owned())];
    facts.extend(options.source.iter().map(|source| ("Model", words::shortened(source, 300))));
    facts.extend(options.sha256.iter().map(|hash| ("SHA-256 of the model", words::name(hash))));
    facts
}

/// What can be said of a model without solving it.
pub(super) fn of_model(model: &Model) -> Vec<(&'static str, String)> {
    let mut kinds = BTreeMap::new();
    model.elements().for_each(|element| *kinds.entry(element.kind().name).or_insert(0) += 1);
    let kinds: Vec<String> = kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    let mut facts = vec![
        ("Nodes", format!("{}, {} supported", model.nodes().len(), model.supports().len())),
        ("Elements", kinds.join(", ")),
    ];
    facts.extend(model.units().map(|u| ("Units", format!("{}, {}", u.force(), u.length()))));
    facts
}

pub(super) fn of_solution(solution: &Solution<'_>) -> Vec<(&'static str, String)> {
    let statistics = solution.statistics();
    let mut loads = words::count(solution.model().cases().len(), "case");
    if solution.combinations().len() > 0 {
        loads += &format!(", {}", words::count(solution.combinations().len(), "combination"));
    }
    let statics = match statistics.indeterminacy {
        _ if statistics.rests_on_bed => "indeterminate, on a bed".to_owned(),
        0 => "determinate".to_owned(),
        degree => format!("indeterminate to degree {degree}"),
    };
    let mut facts = of_model(solution.model());
    facts.extend([
        ("Loads", loads),
        ("Unknowns", statistics.unknowns.to_string()),
        ("Statics", statics),
    ]);
    facts
}
