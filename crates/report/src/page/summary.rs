//! The facts and the governing values at the top of the page.

use std::collections::BTreeMap;

use gusset_core::{Model, Response, Solution};
use gusset_io::display;

use super::sheets::{Bound, Column, Sheets};
use crate::{results, words};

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
        // A value at mid-length and the extremes along a member make one row.
        let subject = |column: &Column| {
            let key = column.key;
            (results::twins(key.name).map_or(key.name, |twins| twins.name), key.dimension)
        };
        let mut subjects = Vec::new();
        for (name, dimension) in sheet.columns.iter().map(subject) {
            if subjects.contains(&(name, dimension)) {
                continue;
            }
            subjects.push((name, dimension));
            let extreme = |bound: Bound| {
                let sign = if bound == Bound::Least { 1.0 } else { -1.0 };
                let columns = sheet.columns.iter().filter(|column| {
                    column.key.bound == bound && subject(column) == (name, dimension)
                });
                let values =
                    columns.flat_map(|column| column.values.iter().zip(&column.by).enumerate());
                let values = values.filter(|(_, (value, _))| !value.is_nan());
                let (row, (value, by)) =
                    values.min_by(|(_, a), (_, b)| (sign * a.0).total_cmp(&(sign * b.0)))?;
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
                    by: words::name(responses.get(*by)?.name()),
                })
            };
            let (Some(least), Some(greatest)) = (extreme(Bound::Least), extreme(Bound::Greatest))
            else {
                continue;
            };
            if least.value != "0" || greatest.value != "0" {
                let quantity = format!("{noun} {}", display::heading(name, dimension, model));
                all.push(Governing { quantity, extremes: [least, greatest] });
            }
        }
    }
    all
}
