//! CSV tables, as spreadsheets save them.

mod columns;
mod numbers;
mod row;

use std::ops::ControlFlow;
use std::path::PathBuf;

use gusset_core::{Diagnostic, Registry, Step, limits};

use super::place::{Place, Placed, Source};
use super::tree::Span;
use crate::document::Sink;
use columns::{Column, Role, Vocabulary};
use numbers::Style;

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
}

/// A row that is not empty.
struct Row<'r> {
    span: Span,
    cells: &'r [&'r str],
}

/// Shows `visit` each row from the byte `start` on, but for empty ones and comments.
fn rows<T>(
    text: &str,
    start: usize,
    separator: u8,
    mut visit: impl FnMut(Row<'_>) -> ControlFlow<T>,
) -> Option<T> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(&text.as_bytes()[start..]);
    let (mut record, mut from) = (csv::StringRecord::new(), start);
    // Valid text in memory, with rows of any length, cannot fail to read.
    while reader.read_record(&mut record).unwrap_or(false) {
        let to = start + reader.position().byte() as usize;
        let span = to - text[from..to].trim_start_matches('\n').len()..to;
        from = to;
        let mut cells: Vec<&str> = record.iter().map(tidy).collect();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        let is_comment = cells.len() == 1 && cells[0].starts_with('#');
        if !cells.is_empty()
            && !is_comment
            && let ControlFlow::Break(found) = visit(Row { span, cells: &cells })
        {
            return Some(found);
        }
    }
    None
}

/// A cell without stray spaces, or the quotes that a space before them kept.
fn tidy(cell: &str) -> &str {
    let cell = cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}');
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}

/// Where a cell of a row lies, or the whole row if it has no such cell.
fn cell_span(text: &str, row: &Span, separator: u8, position: usize) -> Span {
    let (mut start, mut count, mut quoted) = (row.start, 0, false);
    for at in row.start..=row.end {
        let byte = text.as_bytes().get(at).copied().filter(|_| at < row.end).unwrap_or(b'\n');
        quoted ^= byte == b'"' && text.as_bytes()[start] == b'"';
        if !quoted && (byte == separator || byte == b'\n') {
            if count == position && at > start {
                return start..at;
            }
            (start, count) = (at + 1, count + 1);
        }
    }
    row.clone()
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
        // The separator is the one that makes the most headings of the first row that has some.
        let candidates = [b'\t', b';', b','].into_iter().filter_map(|separator| {
            let mut seen = 0;
            rows(text, 0, separator, |row| {
                seen += 1;
                let score = if row.cells.len() > crate::limits::COLUMNS {
                    0
                } else {
                    vocabulary.score(row.cells)
                };
                match score >= 2
                    && 2 * score >= row.cells.iter().filter(|cell| !cell.is_empty()).count().min(6)
                {
                    true => ControlFlow::Break(Some((
                        score,
                        separator,
                        row.span,
                        vocabulary.columns(row.cells),
                    ))),
                    false if seen > TITLE_ROWS => ControlFlow::Break(None),
                    false => ControlFlow::Continue(()),
                }
            })?
        });
        let Some((_, separator, header, columns)) = candidates.max_by_key(|candidate| candidate.0)
        else {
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
            style: Style::default(),
        };
        table.survey(header.start).map_err(|fault| vec![fault])?;
        Ok(table)
    }

    fn rows<T>(&self, visit: impl FnMut(Row<'_>) -> ControlFlow<T>) -> Option<T> {
        rows(&self.source.text, self.body, self.separator, visit)
    }

    /// Learns the style of the numbers, and makes sure that no data hides in a title or a quote.
    fn survey(&mut self, header: usize) -> Result<(), Placed> {
        let text = self.source.text.as_str();
        let above = rows(&text[..header], 0, self.separator, |row| {
            let numbers = row
                .cells
                .iter()
                .filter(|cell| cell.replace(',', ".").parse::<f64>().is_ok())
                .count();
            if numbers >= 2 { ControlFlow::Break(row.span) } else { ControlFlow::Continue(()) }
        });
        if let Some(span) = above {
            return Err(self
                .source
                .fault(span, Diagnostic::invalid("this row of data stands above the headings")));
        }
        let mut style = Style::new(self.separator);
        let open_quote = self.rows(|row| {
            row.cells
                .iter()
                .zip(&self.columns)
                .filter(|(_, column)| column.is_numeric())
                .for_each(|(cell, _)| style.observe(cell));
            let raw = text[row.span.clone()].trim_end();
            let is_open = raw.contains('\n') && raw.matches('"').count() % 2 == 1;
            if is_open { ControlFlow::Break(row.span) } else { ControlFlow::Continue(()) }
        });
        self.style = style;
        open_quote.map_or(Ok(()), |span| {
            Err(self
                .source
                .fault(span, Diagnostic::new("syntax", "a quote in this row is never closed")))
        })
    }

    /// Sends every row. Rows that make no entry are faults, since what refers to them cannot be judged.
    pub fn send(&self, sink: &mut impl Sink) -> Result<(), Vec<Placed>> {
        let mut faults = Vec::new();
        self.rows(|row| {
            match row::entry(self.part, &self.columns, self.style, row.cells) {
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
