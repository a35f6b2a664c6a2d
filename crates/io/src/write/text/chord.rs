//! Deflections from the chord, as fractions of the span.

use std::io::{self, Write};

use gusset_core::{ResultFilter, ResultGroup, ResultRange};

use super::write_listing;
use crate::digest::chord_listing;
use crate::write::view::{self, View};

/// A summary lists this many of the worst.
const MOST_IN_SUMMARY: usize = 10;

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
        found.extend(ranges.iter().filter_map(|range| Some((range.span_ratio()?, *range))));
    }
    if found.is_empty() {
        return writeln!(out, "\nNo beam or frame deflects from its chord.");
    }
    found.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    found.truncate(if is_summary { MOST_IN_SUMMARY } else { found.len() });
    let worst: Vec<ResultRange> = found.into_iter().map(|(_, range)| range).collect();
    write_listing(&chord_listing(&view.envelope, &worst), out)
}
