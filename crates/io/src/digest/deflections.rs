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

/// A row for each of the `deflections`, which are from the chord.
pub(crate) fn chord_table(envelope: &Envelope<'_>, deflections: &[ResultRange]) -> Table {
    let (model, has_choice) = (envelope.model(), envelope.members().len() > 1);
    let unit = Shown::of(Dimension::LENGTH, model);
    let mut table = Table::default()
        .text("member")
        .text("quantity")
        .number(unit.heading("largest"))
        .number(heading("at x", Dimension::LENGTH, model))
        .number("of the span");
    table = if has_choice { table.text("by") } else { table };
    for range in deflections {
        let bound = range.outermost();
        table.row([
            model.element_at(bound.entry()).id().to_owned(),
            range.name.to_owned(),
            unit.number(bound.value),
            place(bound.x, model),
            range.span_ratio(model).map_or_else(String::new, |ratio| fraction("L", ratio)),
            envelope.governed_by(bound).name().to_owned(),
        ]);
    }
    table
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
    Listing::new(format!("{title}, at the column that leans most"), table)
}

impl Digest<'_> {
    /// Up to `most` deflections from the chord.
    pub fn deflections(&self, most: usize) -> Listing {
        let all = &self.elements.deflections;
        let table = chord_table(&self.envelope, &all[..most.min(all.len())]);
        Listing::new("Deflections from the chord, the worst first", table).noting(
            true,
            "The chord joins one member's displaced ends, so this is not a cantilever's tip deflection.",
        )
    }

    /// Up to `most` drifts of the storeys whose columns bend.
    pub fn drifts(&self, most: usize) -> Listing {
        let mut storeys = self.model().storeys();
        storeys.retain(|storey| storey.is_framed);
        drift_table(&self.envelope, &storeys, most)
    }
}
