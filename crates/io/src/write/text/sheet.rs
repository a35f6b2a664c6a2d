//! Lays results out as a table: a column for each quantity, or a line for each range.

use gusset_core::{Dimension, Direction, ResultPart, ResultRange};

use super::{Side, heading_of, value_cell};
use crate::display::{Table, heading, number};
use crate::write::view::View;

/// The scale, as a fraction of the model's size, beside which a position is round-off.
const POSITION_SCALE: f64 = 0.1;

struct Row {
    labels: Vec<String>,
    ranges: Vec<ResultRange>,
}

/// Rows that all hold the same part of their entries' results.
pub(super) struct Sheet {
    label_headings: &'static [&'static str],
    rows: Vec<Row>,
}

impl Sheet {
    /// A sheet whose rows start with labels under these headings.
    pub fn new(label_headings: &'static [&'static str]) -> Self {
        Self { label_headings, rows: Vec::new() }
    }

    pub fn add(&mut self, labels: &[&str], ranges: &[ResultRange]) {
        let labels = labels.iter().map(|label| (*label).to_owned()).collect();
        self.rows.push(Row { labels, ranges: ranges.to_vec() });
    }

    fn ranges(&self) -> impl Iterator<Item = &ResultRange> {
        self.rows.iter().flat_map(|row| &row.ranges)
    }

    fn part(&self) -> ResultPart {
        self.ranges().next().map_or(ResultPart::Single, |range| range.part)
    }

    pub fn table(&self, view: &View<'_>) -> Table {
        if view.shows_both_bounds(self.part()) {
            self.with_a_line_for_each_range(self.leading_columns(view), view, self.part())
        } else {
            self.table_of_values(view)
        }
    }

    /// Of results that are one number each, even in an envelope.
    pub fn table_of_values(&self, view: &View<'_>) -> Table {
        self.with_a_column_for_each_quantity(self.leading_columns(view), view)
    }

    fn leading_columns(&self, view: &View<'_>) -> Table {
        let mut table = Table::default();
        for label in self.label_headings {
            table = table.text(*label);
        }
        if self.part() == ResultPart::Station {
            table = table.number(heading("x", Dimension::LENGTH, view.model()));
        }
        table
    }

    /// The cells that start a line of the row at `position`. Labels are shown on a row's first
    /// line, and the first label only where it changes.
    fn leading_cells(&self, position: usize, is_first_line: bool) -> Vec<String> {
        let Row { labels, ranges } = &self.rows[position];
        let mut cells =
            if is_first_line { labels.clone() } else { vec![String::new(); labels.len()] };
        if position > 0 && self.rows[position - 1].labels[0] == labels[0] {
            cells[0].clear();
        }
        if let Some(station) = ranges.first().filter(|range| range.part == ResultPart::Station) {
            cells.push(number(station.min.x, 0.0));
        }
        cells
    }

    fn with_a_column_for_each_quantity(&self, mut table: Table, view: &View<'_>) -> Table {
        let mut columns: Vec<&ResultRange> = Vec::new();
        for range in self.ranges() {
            if !columns.iter().any(|column| column.is_same_quantity(range)) {
                columns.push(range);
            }
        }
        columns.sort_by_key(|column| {
            Direction::ALL.iter().position(|d| [d.name(), d.force_name()].contains(&column.name))
        });
        for column in &columns {
            table = table.number(heading_of(column, view));
        }
        for (position, row) in self.rows.iter().enumerate() {
            let mut cells = self.leading_cells(position, true);
            for column in &columns {
                let range = row.ranges.iter().find(|range| range.is_same_quantity(column));
                cells.push(range.map_or_else(String::new, |r| value_cell(r, r.min.value, view)));
            }
            table.row(cells);
        }
        table
    }

    fn with_a_line_for_each_range(&self, table: Table, view: &View<'_>, part: ResultPart) -> Table {
        let mut table = table.text("quantity");
        for side in Side::all_of(view) {
            table = table.number(side.heading);
            if part == ResultPart::Extremes {
                table = table.number(heading("at x", Dimension::LENGTH, view.model()));
            }
            if view.is_envelope() {
                table = table.text("by");
            }
        }
        for (position, row) in self.rows.iter().enumerate() {
            for (line, range) in row.ranges.iter().enumerate() {
                let mut cells = self.leading_cells(position, line == 0);
                push_range_cells(&mut cells, range, view);
                table.row(cells);
            }
        }
        table
    }
}

fn push_range_cells(cells: &mut Vec<String>, range: &ResultRange, view: &View<'_>) {
    let model = view.model();
    cells.push(heading_of(range, view));
    // What is the same everywhere has no place, and no combination governs what is always zero.
    let varies =
        value_cell(range, range.min.value, view) != value_cell(range, range.max.value, view);
    for bound in Side::all_of(view).iter().map(|side| (side.bound)(range)) {
        cells.push(value_cell(range, bound.value, view));
        if range.part == ResultPart::Extremes {
            let scale = POSITION_SCALE * model.size();
            cells.push(if varies && !range.is_conservative {
                number(bound.x, scale)
            } else {
                String::new()
            });
        }
        if view.is_envelope() {
            let is_governed = varies || bound.value != 0.0;
            cells.push(if is_governed { view.governing_name(bound) } else { "" }.to_owned());
        }
    }
}
