//! Deflections from the chord, as fractions of the span.

use std::io::{self, Write};

use gusset_core::{Dimension, ResultFilter, ResultGroup, ResultRange};

use super::{number_cell, section};
use crate::display::{Table, heading};
use crate::write::view::{self, View};

/// A summary lists this many of the worst.
const MOST_IN_SUMMARY: usize = 10;
/// A ratio that only round-off keeps below a whole number counts as that number.
const ROUND_OFF: f64 = 1e-9;

pub(super) fn write(
    view: &View<'_>,
    filter: &ResultFilter,
    is_summary: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (model, mut reader) = (view.model(), view.envelope.reader(filter));
    let mut found: Vec<(f64, ResultRange)> = Vec::new();
    for element in 0..model.elements().len() {
        let ranges = view::read(&mut reader, ResultGroup::Elements, element)?;
        found.extend(ranges.iter().filter_map(|range| Some((range.span_ratio(model)?, *range))));
    }
    if found.is_empty() {
        return writeln!(out, "\nNo beam or frame deflects from its chord.");
    }
    found.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    found.truncate(if is_summary { MOST_IN_SUMMARY } else { found.len() });
    let mut table = Table::default().text("element").text("quantity");
    for name in ["largest", "at x"] {
        table = table.number(heading(name, Dimension::LENGTH, model));
    }
    table = table.number("of the span");
    if view.is_envelope() {
        table = table.text("by");
    }
    for (ratio, range) in &found {
        let bound = range.outermost();
        // Rounded down, so that no member seems to meet a limit that it misses.
        let whole = (ratio * (1.0 + ROUND_OFF)).floor();
        let mut cells = vec![
            model.element_at(bound.entry()).id().to_owned(),
            range.name.to_owned(),
            number_cell(bound.value),
            number_cell(bound.x),
            format!("L/{}", number_cell(if whole > 0.0 { whole } else { *ratio })),
        ];
        cells.extend(view.is_envelope().then(|| view.governing_name(bound).to_owned()));
        table.row(cells);
    }
    section("Deflections from the chord, the worst first", &table, out)
}
