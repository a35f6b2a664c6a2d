//! Results as columns of numbers, and their envelope over several responses.

use gusset_core::{
    Diagnostic, Dimension, Direction, Envelope, Quantity, ResultFilter, ResultGroup, ResultPart,
    ResultRange,
};
use rayon::prelude::*;

/// The end forces of more elements than this would crowd other cases off the page.
pub(super) const MOST_END_FORCES: usize = 20_000;

/// The rows that are read in parallel before they are entered, which bounds the memory.
const ROWS_PER_BATCH: usize = 8192;

/// What a column holds of its quantity.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Bound {
    Value,
    Least,
    Greatest,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key {
    pub name: &'static str,
    pub dimension: Dimension,
    /// The element's node, for an end force.
    pub end: Option<usize>,
    pub bound: Bound,
}

/// The page marks (T) and (C) by a column's name, so a mere namesake of a tension needs another.
pub(super) fn column_name(range: &ResultRange) -> &'static str {
    if range.is_tension || ![Quantity::AXIAL.name, Quantity::N.name].contains(&range.name) {
        range.name
    } else if range.dimension == Dimension::MOMENT {
        "axial (moment)"
    } else {
        "axial (signed)"
    }
}

/// Sorts motions and forces from `ux` to `rz`, whichever the first node has.
pub(super) fn direction_order(name: &str) -> Option<usize> {
    Direction::ALL.iter().position(|d| d.name() == name || d.force_name() == name)
}

pub(super) struct Column {
    pub key: Key,
    /// In the model's units; NaN where a row has no such value.
    pub values: Vec<f64>,
    /// In an envelope, the position of the response that gives each value.
    pub by: Vec<usize>,
    /// Whether any value may lie beyond the true one.
    pub is_conservative: bool,
}

/// What the rows of a sheet are.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Rows {
    Nodes,
    Supports,
    Elements,
}

pub(super) struct Sheet {
    pub title: &'static str,
    pub rows: Rows,
    count: usize,
    pub columns: Vec<Column>,
}

impl Sheet {
    fn column(&mut self, key: Key) -> &mut Column {
        let at = self.columns.iter().take_while(|column| column.key != key).count();
        if at == self.columns.len() {
            let values = vec![f64::NAN; self.count];
            self.columns.push(Column { key, values, by: Vec::new(), is_conservative: false });
        }
        &mut self.columns[at]
    }

    /// Enters a result in its row. Only an envelope says which response gives each bound.
    fn enter(&mut self, range: &ResultRange, is_envelope: bool) {
        if range.is_undetermined {
            return;
        }
        let end = match range.part {
            ResultPart::EndForce(end) => Some(end),
            _ => None,
        };
        let key =
            Key { name: column_name(range), dimension: range.dimension, end, bound: Bound::Value };
        let (row, count) = (range.min.entry(), self.count);
        if !is_envelope && range.part != ResultPart::Extremes {
            self.column(key).values[row] = range.min.value;
            return;
        }
        for (bound, extreme) in [(Bound::Least, range.min), (Bound::Greatest, range.max)] {
            let column = self.column(Key { bound, ..key });
            column.values[row] = extreme.value;
            column.is_conservative |= range.is_conservative;
            if is_envelope {
                column.by.resize(count, 0);
                column.by[row] = extreme.response();
            }
        }
    }
}

/// Displacements, reactions, element results and end forces.
pub(super) type Sheets = [Sheet; 4];

/// Whether this result shows that its element carries more than an axial force.
fn shows_bending(range: &ResultRange) -> bool {
    range.part == ResultPart::Extremes && !range.is_tension && range.dimension != Dimension::STRESS
}

/// Gives `enter` the results of each entry of a group in turn, without round-off.
fn read_rows(
    envelope: &Envelope<'_>,
    group: ResultGroup,
    mut enter: impl FnMut(&[ResultRange]),
) -> Result<(), Diagnostic> {
    let filter = ResultFilter::default().hiding_round_off();
    let count = group.entry_count(envelope.model());
    for first in (0..count).step_by(ROWS_PER_BATCH) {
        let rows: Vec<Result<Vec<ResultRange>, Diagnostic>> = (first
            ..count.min(first + ROWS_PER_BATCH))
            .into_par_iter()
            .map_init(
                || envelope.reader(&filter),
                |reader, row| Ok(reader.read(group, row)?.to_vec()),
            )
            .collect();
        for ranges in rows {
            enter(&ranges?);
        }
    }
    Ok(())
}

/// The sheets of an `envelope`, or of its only response if it is not shown as one.
pub(super) fn of(envelope: &Envelope<'_>, is_envelope: bool) -> Result<Sheets, Diagnostic> {
    let model = envelope.model();
    let blank = |title, rows, group: ResultGroup| Sheet {
        title,
        rows,
        count: group.entry_count(model),
        columns: Vec::new(),
    };
    let of_nodes = |title, rows, group| {
        let mut sheet = blank(title, rows, group);
        read_rows(envelope, group, |ranges| {
            ranges.iter().for_each(|range| sheet.enter(range, is_envelope));
        })?;
        sheet.columns.sort_by_key(|column| direction_order(column.key.name));
        Ok::<Sheet, Diagnostic>(sheet)
    };
    let motions = of_nodes("Displacements", Rows::Nodes, ResultGroup::Displacements)?;
    let reactions = of_nodes("Reactions", Rows::Supports, ResultGroup::Reactions)?;
    let mut results = blank("Element results", Rows::Elements, ResultGroup::Elements);
    let mut ends = blank("End forces in local axes", Rows::Elements, ResultGroup::Elements);
    read_rows(envelope, ResultGroup::Elements, |ranges| {
        let shows_ends = ends.count <= MOST_END_FORCES && ranges.iter().any(shows_bending);
        for range in ranges {
            match range.part {
                ResultPart::Single | ResultPart::Extremes => results.enter(range, is_envelope),
                ResultPart::EndForce(_) if shows_ends => ends.enter(range, is_envelope),
                _ => {}
            }
        }
    })?;
    Ok([motions, reactions, results, ends])
}
