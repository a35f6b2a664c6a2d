//! The rows and cells of CSV text, with their places.

use std::ops::ControlFlow;
use std::sync::Arc;

use gusset_core::{Diagnostic, limits};

use super::grid::{Cell, CellKind, ColumnLayout, Grid, Row, RowVisitor, trimmed};
use crate::read::place::{Place, Placed, Source, Span};

/// A row of nothing but separators takes this many bytes of memory for each.
const BYTES_PER_CELL: u64 = 48;

pub(super) const SPLIT_NUMBER_HINT: &str =
    "if a number has a comma in it, put the number in quotes or separate with semicolons";

pub(super) struct Csv {
    source: Arc<Source>,
    separator: u8,
}

impl Csv {
    /// The text read with each separator that it could have. The later ones are the likelier.
    pub fn readings(source: &Arc<Source>) -> Result<Vec<Box<dyn Grid>>, Diagnostic> {
        let longest_line = source.text.split('\n').map(str::len).max().unwrap_or(0);
        limits::require_memory("reading the table", BYTES_PER_CELL * longest_line as u64)?;
        let reading = |separator| Box::new(Self { source: source.clone(), separator }) as _;
        Ok([b'\t', b';', b','].map(reading).into())
    }

    /// Where a cell of a row lies; `None` if it is empty or absent.
    fn cell_span(&self, row: &Span, column: usize) -> Option<Span> {
        let bytes = self.source.text.as_bytes();
        let (mut start, mut position, mut is_quoted) = (row.start, 0, false);
        for at in row.start..=row.end {
            let byte = if at < row.end { bytes[at] } else { b'\n' };
            is_quoted ^= byte == b'"' && bytes[start] == b'"';
            if !is_quoted && (byte == self.separator || byte == b'\n') {
                if position == column {
                    return (at > start).then_some(start..at);
                }
                (start, position) = (at + 1, position + 1);
            }
        }
        None
    }

    /// A cell may run over several lines, but not over lines that look like rows.
    fn has_open_quote(&self, row: &Row<'_>, column_count: usize) -> bool {
        let raw = self.source.text[row.span.clone()].trim_end();
        let is_row = |line: &str| line.split(char::from(self.separator)).count() >= column_count;
        raw.contains('\n') && (raw.matches('"').count() % 2 == 1 || raw.lines().skip(1).any(is_row))
    }
}

/// Whether two neighbouring cells could be one number, such as `1,200`.
fn may_have_split_number(row: &Row<'_>, layout: &ColumnLayout) -> bool {
    row.cells.windows(2).zip(&layout.may_split).any(|(pair, may_split)| {
        *may_split
            && pair[0].text.parse::<i64>().is_ok()
            && pair[1].text.starts_with(|c: char| c.is_ascii_digit())
    })
}

/// A cell without stray spaces, or the quotes that a space before them kept.
fn tidy(text: &str) -> Cell<'_> {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    if is_plain(text.as_bytes().first()) && is_plain(text.as_bytes().last()) {
        return Cell { text, kind: CellKind::Text };
    }
    let text = trimmed(text);
    let unquoted = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    let text = unquoted.map_or(text, str::trim);
    let is_error = text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A");
    Cell {
        text,
        kind: if is_error && !text.contains(' ') { CellKind::Error } else { CellKind::Text },
    }
}

impl Grid for Csv {
    fn name(&self) -> &str {
        &self.source.name
    }

    fn separator(&self) -> Option<u8> {
        Some(self.separator)
    }

    /// Passes over empty rows and `# comments`.
    fn rows(&self, start: usize, visit: &mut RowVisitor<'_>) {
        let text = self.source.text.as_str();
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(self.separator)
            .from_reader(&text.as_bytes()[start..]);
        let (mut record, mut from) = (csv::StringRecord::new(), start);
        // Valid text in memory, with rows of any length, cannot fail to read.
        while reader.read_record(&mut record).unwrap_or(false) {
            let to = start + reader.position().byte() as usize;
            let span = to - text[from..to].trim_start_matches('\n').len()..to;
            from = to;
            let mut cells = Vec::with_capacity(record.len());
            cells.extend(record.iter().map(tidy));
            while cells.last().is_some_and(Cell::is_empty) {
                cells.pop();
            }
            let is_skipped = match cells[..] {
                [] => true,
                [only] => only.text.starts_with('#') && !only.text.contains('\n'),
                // Headings are often written as a comment, so only the rows under them can be one.
                [first, ..] => start > 0 && first.text.starts_with("# "),
            };
            if !is_skipped && visit(Row { span, cells: &cells, width: record.len() }).is_break() {
                return;
            }
        }
    }

    fn place(&self, row: &Span, column: Option<usize>) -> Place {
        let cell = column.and_then(|column| self.cell_span(row, column));
        self.source.place(cell.unwrap_or_else(|| row.clone()))
    }

    fn inspect(&self, start: usize, layout: &ColumnLayout) -> Result<Vec<Placed>, Placed> {
        // Only these can hide anything, and most large tables have none of them.
        let may_split = self.separator == b',' && layout.may_split.contains(&true);
        let body = &self.source.text[start..];
        let is_wide =
            |line: &[u8]| line.iter().filter(|byte| **byte == b',').count() >= layout.width;
        let has_wide_line = || body.as_bytes().split(|byte| *byte == b'\n').any(is_wide);
        if !(body.contains('"') || body.contains('#') || (may_split && has_wide_line())) {
            return Ok(Vec::new());
        }
        let (mut rows, mut hashed_rows, mut wide_rows) = (0, 0, 0);
        let (mut open_quote, mut first_hashed, mut first_split) = (None, None, None);
        self.rows(start, &mut |row| {
            if self.has_open_quote(&row, layout.is_read.len()) {
                open_quote = Some(row.span);
                return ControlFlow::Break(());
            }
            rows += 1;
            if row.cells[0].text.starts_with('#') && row.cells[0].kind == CellKind::Text {
                hashed_rows += 1;
                first_hashed.get_or_insert(row.span.clone());
            }
            if may_split && row.width > layout.width {
                wide_rows += 1;
                if may_have_split_number(&row, layout) {
                    first_split.get_or_insert(row.span);
                }
            }
            ControlFlow::Continue(())
        });
        if let Some(span) = open_quote {
            let fault =
                Diagnostic::new("syntax", "a quote in this row runs on over the rows below");
            return Err(self.source.fault(span, fault.with_hint("close it, or remove it")));
        }
        // If every row starts with `#`, that is how the ids are written.
        if let Some(span) = first_hashed.filter(|_| hashed_rows < rows) {
            let fault =
                Diagnostic::invalid("this row starts with `#`, so it could be data or a comment");
            let hint = "put a space after the `#` of a comment";
            return Err(self.source.fault(span, fault.with_hint(hint)));
        }
        // Some programs end every row with a separator, which takes two rows to show.
        if let Some(span) = first_split.filter(|_| wide_rows < rows.max(2)) {
            let fault = Diagnostic::invalid("this row has more cells than there are headings");
            return Err(self.source.fault(span, fault.with_hint(SPLIT_NUMBER_HINT)));
        }
        Ok(Vec::new())
    }
}
