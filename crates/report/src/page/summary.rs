//! The facts and the governing values at the top of the page.

use std::collections::BTreeMap;

use gusset_core::{Model, Response, Solution};
use gusset_io::display;

use super::sheets::{Bound, Column, Sheets};
use crate::words;

/// The least or the greatest value of a quantity anywhere.
pub(super) struct Extreme {
    pub value: String,
    pub place: String,
    pub by: String,
}

pub(super) struct Governing {
    pub quantity: String,
    pub extremes: [Extreme; 2],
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
    let mut loads = words::count(solution.cases().len(), "case");
    if solution.combinations().len() > 0 {
        loads += &format!(", {}", words::count(solution.combinations().len(), "combination"));
    }
    let statics = match statistics.indeterminacy {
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

/// The extremes of every quantity that is not zero throughout, from the `envelope` of `responses`.
pub(super) fn governing(
    model: &Model,
    envelope: &Sheets,
    responses: &[Response<'_>],
) -> Vec<Governing> {
    let mut all = Vec::new();
    for (sheet, noun) in envelope.iter().zip(["Displacement", "Reaction", "Element"]) {
        for pair in sheet.columns.chunks_exact(2) {
            let extreme = |column: &Column| {
                let sign = if column.key.bound == Bound::Least { 1.0 } else { -1.0 };
                let values = column.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
                let (row, value) = values.min_by(|a, b| (sign * a.1).total_cmp(&(sign * b.1)))?;
                if *value == 0.0 {
                    return Some(Extreme {
                        value: "0".into(),
                        place: String::new(),
                        by: String::new(),
                    });
                }
                let (subject, id) = sheet.rows.subject(model, row);
                Some(Extreme {
                    value: words::number(*value).replace('-', "−"),
                    place: format!("{subject} {}", words::name(id)),
                    by: words::name(responses.get(column.by[row])?.name()),
                })
            };
            let (key, Some(least), Some(greatest)) =
                (pair[0].key, extreme(&pair[0]), extreme(&pair[1]))
            else {
                continue;
            };
            if least.value != "0" || greatest.value != "0" {
                let quantity =
                    format!("{noun} {}", display::heading(key.name, key.dimension, model));
                all.push(Governing { quantity, extremes: [least, greatest] });
            }
        }
    }
    all
}
