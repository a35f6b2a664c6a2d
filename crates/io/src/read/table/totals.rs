//! Rows of totals, which are skipped only where they cannot be entries.

use std::ops::ControlFlow;

use super::columns::Column;
use super::entry::is_blank;
use super::grid::Row;
use super::vocabulary::{LOAD_TARGETS, Role};
use super::{Subject, Table};
use crate::read::place::Span;

/// The first words of a row of totals.
const LABELS: [&str; 14] = [
    "total",
    "totals",
    "subtotal",
    "grand",
    "sum",
    "sums",
    "σ",
    "∑",
    "summe",
    "gesamt",
    "somme",
    "suma",
    "totale",
    "итого",
];

/// A total may differ from the sum of the numbers as they are shown by this fraction of their
/// sizes, since all are rounded: half a unit in the third digit.
const ROUNDING: f64 = 5e-3;

/// The column whose cell says that this is a row of totals.
fn label_column(row: &Row<'_>) -> Option<usize> {
    let position = row.cells.iter().position(|cell| !cell.is_empty())?;
    let text = row.cells[position].text;
    // Every row is asked, and most start with a number.
    if !text.starts_with(char::is_alphabetic) && !text.starts_with('∑') {
        return None;
    }
    let first_word = text.split([' ', ':', '=']).next()?;
    let is_label = |label: &&str| {
        label.len() == first_word.len()
            && label.chars().eq(first_word.chars().flat_map(char::to_lowercase))
    };
    LABELS.iter().any(is_label).then_some(position)
}

/// Whether a row is labelled as a total, and lacks what an entry must have.
pub(super) fn is_plain_total(row: &Row<'_>, subject: Subject, columns: &[Column]) -> bool {
    let Some(label) = label_column(row) else { return false };
    let is_needed = |role: &Role| match subject {
        Subject::Nodes => matches!(role, Role::Coordinate(_)),
        Subject::Elements => matches!(role, Role::End(_)) || role.is_key("nodes"),
        Subject::Supports => role.is_read() && *role != Role::Id,
        // A row of totals has masses too, so it is known only by its sums.
        Subject::Masses => role.is_numeric(),
        Subject::Loads => role.is_key("type") || LOAD_TARGETS.iter().any(|key| role.is_key(key)),
    };
    // Under `node`, the label of a row of loads could be the name of a node.
    let is_lacking = |(position, column): (usize, &Column)| {
        !is_needed(&column.role)
            || is_blank(row.cell(position))
            || (position == label && column.role.is_key("type"))
    };
    columns.iter().enumerate().all(is_lacking)
}

impl Table {
    /// Whether the last row, at `last`, names nothing but a total, and holds the sums of the rows
    /// above it.
    pub(super) fn is_row_of_sums(&self, last: &Span) -> bool {
        let mut totals: Vec<ColumnTotal> = Vec::new();
        self.grid.rows(last.start, &mut |row| {
            totals = self.claimed_totals(&row).unwrap_or_default();
            ControlFlow::Break(())
        });
        if totals.is_empty() {
            return false;
        }
        self.data_rows(&mut |row| {
            if row.span != *last {
                for total in &mut totals {
                    let number = self.style.shown_number(row.cell(total.column)).unwrap_or(0.0);
                    total.sum += number;
                    total.sum_of_sizes += number.abs();
                }
            }
            ControlFlow::Continue(())
        });
        totals
            .iter()
            .all(|total| (total.claimed - total.sum).abs() <= ROUNDING * total.sum_of_sizes)
    }

    /// `None` if the row has anything but numbers and a label, or has an id without a label.
    fn claimed_totals(&self, row: &Row<'_>) -> Option<Vec<ColumnTotal>> {
        let label = label_column(row);
        let mut totals = Vec::new();
        for (position, column) in self.header.columns.iter().enumerate() {
            let cell = row.cell(position);
            if Some(position) == label || is_blank(cell) || column.role == Role::Ignored {
                continue;
            }
            // Ids are only summed by a formula that was dragged along the whole row. A load of the
            // case `Total` has its node.
            let may_sum_ids = label.is_some() && self.subject != Subject::Loads;
            if !column.role.is_numeric() && !may_sum_ids {
                return None;
            }
            let claimed = self.style.shown_number(cell)?;
            totals.push(ColumnTotal { column: position, claimed, sum: 0.0, sum_of_sizes: 0.0 });
        }
        Some(totals)
    }
}

struct ColumnTotal {
    column: usize,
    claimed: f64,
    sum: f64,
    sum_of_sizes: f64,
}
