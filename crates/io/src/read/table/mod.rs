//! CSV tables, as spreadsheets save them.

mod columns;
mod numbers;
mod records;
mod row;
mod survey;

use std::ops::ControlFlow;
use std::path::PathBuf;

use gusset_core::{Diagnostic, LoadType, Registry, Step, limits};

use super::place::{Place, Placed, Source};

use crate::document::Sink;
use columns::{Column, Role, Vocabulary};
use numbers::Style;
use records::{Row, cell_span, rows};

/// How many rows may stand above the headings.
const TITLE_ROWS: usize = 50;

pub(super) struct Table {
    pub part: &'static str,
    pub path: PathBuf,
    source: Source,
    separator: u8,
    columns: Vec<Column>,
    /// Where the rows under the headings start.
    body: usize,
    style: Style,
    load_types: Vec<&'static LoadType>,
}

impl Table {
    pub fn new(
        part: &'static str,
        path: PathBuf,
        source: Source,
        registry: &Registry,
    ) -> Result<Self, Vec<Placed>> {
        let (text, vocabulary) = (source.text.as_str(), Vocabulary::new(part, registry));
        let longest = text.split('\n').map(str::len).max().unwrap_or(0);
        limits::require_memory("reading the table", 48 * longest as u64)
            .map_err(|fault| vec![fault.into()])?;
        // The separator is the one that makes the most headings of the first row that has enough.
        let header_with = |separator: u8, fewest: usize| {
            let mut seen = 0;
            rows(text, 0, separator, |row| {
                seen += 1;
                let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
                let score = if row.width > crate::limits::COLUMNS {
                    0
                } else {
                    vocabulary.score(row.cells)
                };
                match score >= fewest && filled >= 2 && (fewest == 1 || 2 * score >= filled.min(6))
                {
                    true => ControlFlow::Break(Some((
                        score,
                        separator,
                        row.span,
                        row.width,
                        vocabulary.columns(row.cells),
                    ))),
                    false if seen > TITLE_ROWS => ControlFlow::Break(None),
                    false => ControlFlow::Continue(()),
                }
            })?
        };
        // With only one known heading, the others are at least named as unknown.
        let best = |fewest| {
            [b'\t', b';', b',']
                .into_iter()
                .filter_map(|separator| header_with(separator, fewest))
                .max_by_key(|header| header.0)
        };
        let Some((_, separator, header, width, columns)) = best(2).or_else(|| best(1)) else {
            let message = format!(
                "the table of {part} has no row of headings, such as: {}",
                vocabulary.required()
            );
            let fault = Diagnostic::new("missing-key", message)
                .with_hint("separate columns with commas, semicolons or tabs");
            return Err(vec![source.fault(0..text.len(), fault)]);
        };
        let place = |(at, fault)| source.fault(cell_span(text, &header, separator, at), fault);
        let columns = columns.map_err(|faults| {
            faults.into_iter().take(limits::FAULTS).map(place).collect::<Vec<_>>()
        })?;
        let mut table = Self {
            part,
            path,
            source,
            separator,
            columns,
            body: header.end,
            style: Style::new(separator),
            load_types: registry.load_types().collect(),
        };
        table.survey(header.start, width).map_err(|fault| vec![fault])?;
        Ok(table)
    }

    fn rows<T>(&self, visit: impl FnMut(Row<'_>) -> ControlFlow<T>) -> Option<T> {
        rows(&self.source.text, self.body, self.separator, visit)
    }

    /// Sends every row. Rows that make no entry are faults, since what refers to them cannot be judged.
    pub fn send(&self, sink: &mut impl Sink) -> Result<(), Vec<Placed>> {
        let mut faults = Vec::new();
        self.rows(|row| {
            match row::entry(self.part, &self.columns, self.style, row.cells) {
                Ok((None, load)) => {
                    sink.entry(self.part, None, row::without_idle_zeros(load, &self.load_types))
                }
                Ok((id, value)) => sink.entry(self.part, id, value),
                Err((at, fault)) => faults.push(
                    self.source
                        .fault(cell_span(&self.source.text, &row.span, self.separator, at), fault),
                ),
            }
            if sink.is_closed() || faults.len() >= limits::FAULTS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// The cell or row behind a diagnostic about this part.
    pub fn place(&self, diagnostic: &Diagnostic) -> Option<Place> {
        let [_, entry, inner @ ..] = diagnostic.path() else { return None };
        let id_column = self.columns.iter().position(|column| column.role == Role::Id);
        let (mut position, mut skip) =
            (0, usize::from(diagnostic.code() == "duplicate-id" && inner.is_empty()));
        let span = self.rows(|row| {
            // A row that made no entry was never counted.
            if matches!(entry, Step::Index(_))
                && row::entry(self.part, &self.columns, self.style, row.cells).is_err()
            {
                return ControlFlow::Continue(());
            }
            position += 1;
            let is_it = match entry {
                Step::Index(index) => *index + 1 == position,
                Step::Key(id) => id_column.and_then(|at| row.cells.get(at)) == Some(&id.as_str()),
            };
            if is_it && std::mem::take(&mut skip) == 0 {
                ControlFlow::Break(row.span)
            } else {
                ControlFlow::Continue(())
            }
        })?;
        let column = self.columns.iter().position(|column| match (&column.role, inner) {
            (Role::Id, []) => true,
            (Role::Coordinate(axis), [Step::Index(index)])
            | (Role::End(axis), [Step::Key(_), Step::Index(index)]) => {
                axis == index && (inner.len() == 1 || inner[0] == "nodes".into())
            }
            (Role::Key(path, _), [_, ..]) => {
                path.iter().zip(inner).all(|(key, step)| *step == Step::from(*key))
            }
            _ => false,
        });
        Some(
            self.source.place(column.map_or(span.clone(), |at| {
                cell_span(&self.source.text, &span, self.separator, at)
            })),
        )
    }
}
