//! Deflections as fractions of a span, and drifts as fractions of a storey's height.

use gusset_core::{Dimension, Envelope, ResultRange, Storey, StoreyDrift};

use super::{Digest, Listing, place};
use crate::display::{Shown, Table, heading, number};

/// A ratio that only round-off keeps below a whole number counts as that number.
const ROUND_OFF: f64 = 1e-9;

/// "L/360". It is rounded down, so that nothing seems to meet a limit that it misses.
fn fraction(of: &str, ratio: f64) -> String {
    let whole = (ratio * (1.0 + ROUND_OFF)).floor();
    format!("{of}/{}", number(if whole > 0.0 { whole } else { ratio }, 0.0))
}

/// A row for each of some ranges of `dy_over_span` and `dz_over_span`.
pub(crate) fn chord_listing(envelope: &Envelope<'_>, ranges: &[ResultRange]) -> Listing {
    let (model, has_choice) = (envelope.model(), envelope.members().len() > 1);
    let unit = Shown::of(Dimension::LENGTH, model);
    let mut table = Table::default()
        .text("span")
        .number(heading("L", Dimension::LENGTH, model))
        .text("along")
        .number(unit.heading("largest"))
        .number("of the span")
        .text("in member")
        .number(heading("at x", Dimension::LENGTH, model));
    table = if has_choice { table.text("by") } else { table };
    let mut has_cantilever = false;
    for range in ranges {
        let (Some(span), Some(ratio)) = (range.span(model), range.span_ratio()) else { continue };
        let (bound, ends) = (range.outermost(), span.nodes.map(|node| model.node_at(node).id()));
        has_cantilever |= span.is_cantilever;
        table.row([
            ends.join(" – ") + if span.is_cantilever { ", cantilever" } else { "" },
            number(span.length, 0.0),
            if range.name.starts_with("dy") { "local y" } else { "local z" }.to_owned(),
            unit.number(bound.value * span.length),
            fraction("L", ratio),
            model.element_at(bound.entry()).id().to_owned(),
            place(bound.x, model),
            envelope.governed_by(bound).name().to_owned(),
        ]);
    }
    Listing::new("Deflections from the chord, the worst first", table)
        .noting(
            true,
            "A span runs straight between nodes that hold it. Check that each is the one you mean.",
        )
        .noting(has_cantilever, "A cantilever's deflection is from the level of its root.")
}

/// A row for each storey and direction that drifts. Of more than `most`, the worst are kept.
pub(crate) fn drift_table(envelope: &Envelope<'_>, storeys: &[Storey], most: usize) -> Listing {
    let (model, has_choice) = (envelope.model(), envelope.members().len() > 1);
    let mut rows: Vec<(&Storey, StoreyDrift<'_>, f64)> = Vec::new();
    for storey in storeys {
        let drifts = envelope.drifts(storey).into_iter();
        rows.extend(drifts.filter_map(|drift| Some((storey, drift, drift.height_ratio?))));
    }
    let is_cut = rows.len() > most;
    if is_cut {
        rows.sort_by(|(.., a), (.., b)| a.total_cmp(b));
        rows.truncate(most);
    } else {
        rows.sort_by_key(|(_, drift, _)| drift.direction.index());
    }
    let unit = Shown::of(Dimension::LENGTH, model);
    let mut table = Table::default()
        .number(heading("from", Dimension::LENGTH, model))
        .number(heading("to", Dimension::LENGTH, model))
        .text("along")
        .number(unit.heading("drift"))
        .number("of the height")
        .text("between");
    table = if has_choice { table.text("by") } else { table };
    for (storey, drift, ratio) in rows {
        table.row([
            place(storey.bottom, model),
            place(storey.top, model),
            drift.direction.name().to_owned(),
            unit.number(drift.drift),
            fraction("h", ratio),
            drift.nodes.map(|node| model.node_at(node).id()).join(" – "),
            drift.response.name().to_owned(),
        ]);
    }
    let title = if is_cut { "Storey drift, the worst first" } else { "Storey drift" };
    Listing::new(title, table).noting(
        true,
        "Each is that of the worst column. Members that lean by over 30° do not count.",
    )
}

impl Digest<'_> {
    /// Up to `most` deflections from the chord.
    pub fn deflections(&self, most: usize) -> Listing {
        let all = &self.elements.deflections;
        chord_listing(&self.envelope, &all[..most.min(all.len())])
    }

    /// Up to `most` drifts of the storeys whose columns bend.
    pub fn drifts(&self, most: usize) -> Listing {
        let mut storeys = self.model().storeys();
        storeys.retain(|storey| storey.is_framed);
        drift_table(&self.envelope, &storeys, most)
    }
}
