//! The rows and cells of CSV text, with their places.

use std::ops::ControlFlow;

use crate::read::tree::Span;

/// A row that is not empty.
pub(super) struct Row<'r> {
    pub span: Span,
    /// Without the empty cells at its end.
    pub cells: &'r [&'r str],
    /// With them.
    pub width: usize,
}

/// Shows `visit` each row from the byte `start` on, but for empty ones and `# comments`.
pub(super) fn rows<T>(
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
        let is_skipped = match cells[..] {
            [] => true,
            [only] => only.starts_with('#') && !only.contains('\n'),
            // Headings are often written as a comment, so only those under them are.
            [first, ..] => start > 0 && first.starts_with("# "),
        };
        if !is_skipped
            && let ControlFlow::Break(found) =
                visit(Row { span, cells: &cells, width: record.len() })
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
pub(super) fn cell_span(text: &str, row: &Span, separator: u8, position: usize) -> Span {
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
