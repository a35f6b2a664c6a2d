//! The facts and the governing values at the top of the page.

use std::collections::BTreeMap;

use gusset_core::{
    Bound, Diagnostic, Envelope, Model, Quantity, ResultFilter, ResultGroup, ResultRange, Solution,
};
use gusset_io::display;

use super::sheets;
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

/// The governing values of one envelope.
pub(super) struct GoverningTable {
    pub title: String,
    /// What gives each value, "case" or "combination", if there is any choice.
    pub governed_by: Option<&'static str>,
    pub has_pattern_loads: bool,
    pub rows: Vec<Governing>,
}

/// A table for each named envelope, then one over every combination, or else every case, and one for each spectrum.
pub(super) fn governing_tables(solution: &Solution<'_>) -> Result<Vec<GoverningTable>, Diagnostic> {
    let overall = solution.envelope().or_else(|| Envelope::of(solution.cases()));
    let table = |envelope: Envelope<'_>| {
        let members = envelope.members();
        let has_combinations = members.iter().any(|member| member.is_combination());
        let noun = if has_combinations { "combination" } else { "case" };
        let governed_by = (has_combinations || members.len() > 1).then_some(noun);
        let title = match (envelope.name(), governed_by) {
            (Some(name), _) => format!("Governing values of envelope {}", words::name(name)),
            (None, Some(noun)) => format!("Governing values, over every {noun}"),
            (None, None) => "Governing values".to_owned(),
        };
        let (has_pattern_loads, rows) = (envelope.has_pattern_loads(), governing(&envelope)?);
        Ok(GoverningTable { title, governed_by, has_pattern_loads, rows })
    };
    let mut tables: Vec<GoverningTable> =
        solution.envelopes().chain(overall).map(table).collect::<Result<_, Diagnostic>>()?;
    if solution.spectra().next().is_some() {
        tables.retain(|table| !table.rows.is_empty());
    }
    for spectrum in solution.spectra() {
        let mut rows = governing(&spectrum.peak.into())?;
        // A peak is a size, and occurs with either sign.
        for Governing { extremes: [least, greatest], .. } in &mut rows {
            (least.value, least.place) = (format!("−{}", greatest.value), greatest.place.clone());
        }
        let title = format!("Peak values under spectrum {}", words::name(&spectrum.spectrum.name));
        tables.push(GoverningTable { title, governed_by: None, has_pattern_loads: false, rows });
    }
    Ok(tables)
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

/// The extremes of every quantity that is not zero throughout an `envelope`.
pub(super) fn governing(envelope: &Envelope<'_>) -> Result<Vec<Governing>, Diagnostic> {
    let (model, filter) = (envelope.model(), ResultFilter::default().hiding_round_off());
    let mut all = Vec::new();
    for (group, noun, subject) in [
        (ResultGroup::Displacements, "Displacement", "node"),
        (ResultGroup::Reactions, "Reaction", "node"),
        (ResultGroup::Elements, "Element", "element"),
    ] {
        let extreme = |bound: &Bound| {
            if bound.value == 0.0 {
                return Extreme { value: "0".into(), place: String::new(), by: String::new() };
            }
            Extreme {
                value: words::number(bound.value).replace('-', "−"),
                place: format!("{subject} {}", words::name(group.id(model, bound.entry()))),
                by: words::name(envelope.governed_by(bound).name()),
            }
        };
        let ranges = with_twins_merged(envelope.governing(group, &filter)?);
        all.extend(ranges.iter().filter(|range| range.magnitude() > 0.0).map(|range| Governing {
            quantity: format!(
                "{noun} {}{}",
                display::heading(range.name, range.dimension, model),
                if range.is_conservative { ", safe bound" } else { "" }
            ),
            extremes: [extreme(&range.min), extreme(&range.max)],
        }));
    }
    Ok(all)
}

/// A value at mid-length and the extremes along a member make one range, under their joint name.
fn with_twins_merged(ranges: Vec<ResultRange>) -> Vec<ResultRange> {
    let mut merged: Vec<ResultRange> = Vec::new();
    for mut range in ranges.into_iter().filter(|range| range.name != Quantity::SLACK.name) {
        let name = sheets::column_name(&range);
        range.name = results::twins(name).map_or(name, |twins| twins.name);
        match merged.iter_mut().find(|known| known.is_same_quantity(&range)) {
            Some(known) => known.widen(&range),
            None => merged.push(range),
        }
    }
    merged.sort_by_key(|range| sheets::direction_order(range.name));
    merged
}
