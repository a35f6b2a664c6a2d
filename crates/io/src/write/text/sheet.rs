//! Lays readings out as a table: a column for each quantity, or a row for each range.

use gusset_core::{Dimension, Direction};

use super::{quantity, shown};
use crate::display::{Table, heading, number};
use crate::write::reading::{Reading, Slot, View};

pub(super) struct Sheet {
    labels: &'static [&'static str],
    rows: Vec<(Vec<String>, Vec<Reading>)>,
}

impl Sheet {
    /// A sheet whose rows start with cells under these headings.
    pub fn new(labels: &'static [&'static str]) -> Self {
        Self { labels, rows: Vec::new() }
    }

    pub fn add(&mut self, labels: &[&str], readings: &[Reading]) {
        self.rows
            .push((labels.iter().map(|label| (*label).to_owned()).collect(), readings.to_vec()));
    }

    pub fn table(&self, view: View<'_>) -> Table {
        let slot = self
            .rows
            .iter()
            .find_map(|row| row.1.first())
            .map_or(Slot::Plain, |reading| reading.slot);
        let mut table =
            self.labels.iter().fold(Table::default(), |table, label| table.text(*label));
        if slot == Slot::Station {
            table = table.number(heading("x", Dimension::LENGTH, view.model()));
        }
        if slot == Slot::Extremes || view.is_envelope() {
            self.ranges(table, view, slot)
        } else {
            self.columns(table, view)
        }
    }

    /// The cells that start a row. A first label is shown only where it changes.
    fn lead(&self, row: usize, is_first_line: bool) -> Vec<String> {
        let (labels, readings) = &self.rows[row];
        let mut cells =
            if is_first_line { labels.clone() } else { vec![String::new(); labels.len()] };
        if row > 0 && self.rows[row - 1].0[0] == labels[0] {
            cells[0].clear();
        }
        cells.extend(
            readings
                .first()
                .filter(|reading| reading.slot == Slot::Station)
                .map(|reading| number(reading.min.x, 0.0)),
        );
        cells
    }

    fn columns(&self, table: Table, view: View<'_>) -> Table {
        let alike = |a: &Reading, b: &Reading| a.name == b.name && a.dimension == b.dimension;
        let mut columns: Vec<&Reading> = Vec::new();
        for reading in self.rows.iter().flat_map(|row| &row.1) {
            if columns.iter().all(|column| !alike(column, reading)) {
                columns.push(reading);
            }
        }
        columns.sort_by_key(|column| {
            Direction::ALL.iter().position(|d| [d.name(), d.force_name()].contains(&column.name))
        });
        let mut table = columns
            .iter()
            .fold(table, |table, column| table.number(quantity(column, view.model())));
        for (at, (_, readings)) in self.rows.iter().enumerate() {
            let cell = |column: &&Reading| {
                readings
                    .iter()
                    .find(|reading| alike(reading, column))
                    .map_or_else(String::new, |r| shown(r, r.min.value))
            };
            table.row(self.lead(at, true).into_iter().chain(columns.iter().map(cell)));
        }
        table
    }

    fn ranges(&self, table: Table, view: View<'_>, slot: Slot) -> Table {
        let table = table.text("quantity");
        let mut table = ["min", "max"].into_iter().fold(table, |mut table, side| {
            table = table.number(side);
            if slot == Slot::Extremes {
                table = table.number(heading("at x", Dimension::LENGTH, view.model()));
            }
            if view.is_envelope() { table.text("by") } else { table }
        });
        for (at, (_, readings)) in self.rows.iter().enumerate() {
            for (line, reading) in readings.iter().enumerate() {
                let mut cells = self.lead(at, line == 0);
                cells.push(quantity(reading, view.model()));
                // What is the same everywhere has no place, and no combination governs it.
                let varies = shown(reading, reading.min.value) != shown(reading, reading.max.value);
                for bound in [&reading.min, &reading.max] {
                    cells.push(shown(reading, bound.value));
                    cells.extend((slot == Slot::Extremes).then(|| {
                        if varies {
                            number(bound.x, 1e-1 * view.model().size())
                        } else {
                            String::new()
                        }
                    }));
                    let governs = varies || bound.value != 0.0;
                    cells.extend(view.is_envelope().then(|| {
                        if governs { view.governing(bound).to_owned() } else { String::new() }
                    }));
                }
                table.row(cells);
            }
        }
        table
    }
}
