//! The cells of one sheet.

use std::ops::ControlFlow;

use calamine::{DataRef, Style, XlsxCellReader};
use gusset_core::{Diagnostic, limits};

use super::package::{Address, Markup, Region};
use super::{Bytes, damaged};
use crate::limits::COLUMNS;
use crate::read::place::{Place, Placed, Span, excerpt};
use crate::read::table::grid::{Cell, CellKind, ColumnLayout, Grid, Row, RowVisitor, trimmed};

/// The most characters that a spreadsheet keeps in a cell, in the most bytes that they can take.
const LONGEST_CELL: usize = 4 * 32_767;
/// The text of a sheet is checked against the memory each time that it has grown by this much.
const TEXT_STEP: usize = 16 << 20;
/// A string is stored once however many cells show it, so their text could be endless. No table
/// has more than this many bytes in its average cell, once it is past the first step.
const MOST_TEXT_PER_CELL: usize = 1 << 10;

/// A cell that is not empty.
#[derive(Clone)]
struct Stored {
    address: Address,
    kind: CellKind,
    /// Its part of the sheet's text.
    text: Span,
    is_struck_out: bool,
}

pub(in crate::read) struct Sheet {
    /// The file and the sheet: `hall.xlsx#Nodes`.
    name: String,
    text: String,
    /// Row by row.
    cells: Vec<Stored>,
    markup: Markup,
}

impl Sheet {
    pub(super) fn read(
        name: String,
        mut reader: XlsxCellReader<'_, Bytes>,
        markup: Markup,
    ) -> Result<Self, Diagnostic> {
        let mut sheet = Self { name, text: String::new(), cells: Vec::new(), markup };
        while let Some((cell, style)) =
            reader.next_cell_with_style_id().map_err(|error| damaged(&sheet.name, error))?
        {
            let (row, column) = cell.get_position();
            sheet.push(Address { row, column }, cell.get_value(), reader.styles().get(style))?;
        }
        sheet.cells.sort_by_key(|cell| cell.address);
        if sheet.cells.windows(2).any(|pair| pair[0].address == pair[1].address) {
            return Err(damaged(&sheet.name, "a cell is given twice"));
        }
        sheet.mark_placeholder_results();
        sheet.spread_merged_cells()?;
        Ok(sheet)
    }

    fn is_formula(&self, address: Address) -> bool {
        self.markup.formulas.binary_search(&address).is_ok()
    }

    fn push(
        &mut self,
        address: Address,
        value: &DataRef<'_>,
        style: Option<&Style>,
    ) -> Result<(), Diagnostic> {
        let format = style.and_then(|style| style.number_format.as_ref());
        let format = format.map_or("", |format| format.format_code.as_str());
        let (kind, text) = match value {
            DataRef::Empty if self.is_formula(address) => (CellKind::Uncalculated, "=…".to_owned()),
            DataRef::Empty => return Ok(()),
            DataRef::String(text) => (CellKind::Text, trimmed(text).to_owned()),
            DataRef::SharedString(text) => (CellKind::Text, trimmed(text).to_owned()),
            DataRef::Int(number) => (CellKind::Number, shown(*number as f64, format)),
            DataRef::Float(number) => (CellKind::Number, shown(*number, format)),
            DataRef::Bool(truth) => (CellKind::Text, truth.to_string().to_uppercase()),
            DataRef::Error(error) => (CellKind::Error, error.to_string()),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
                (CellKind::Date, "(date)".to_owned())
            }
        };
        if text.is_empty() {
            return Ok(());
        }
        let span = self.text.len()..self.text.len() + text.len();
        let too_much =
            |what: &str| Diagnostic::new("limit", format!("{}!{address} {what}", self.name));
        if address.column as usize >= COLUMNS {
            return Err(too_much(&format!("lies past the limit of {COLUMNS} columns")));
        }
        if text.len() > LONGEST_CELL || span.end > TEXT_STEP + MOST_TEXT_PER_CELL * self.cells.len()
        {
            return Err(too_much("and the cells before it hold too much text for a table"));
        }
        if span.start / TEXT_STEP != span.end / TEXT_STEP {
            limits::require_memory("reading the workbook", 2 * span.end as u64)?;
        }
        self.text.push_str(&text);
        let is_struck_out =
            style.and_then(|style| style.font.as_ref()).is_some_and(|font| font.strikethrough);
        self.cells.push(Stored { address, kind, text: span, is_struck_out });
        Ok(())
    }

    /// Some libraries cannot calculate, and save 0 as the result of every formula.
    fn mark_placeholder_results(&mut self) {
        let formulas: Vec<usize> =
            (0..self.cells.len()).filter(|at| self.is_formula(self.cells[*at].address)).collect();
        let is_zero = |at: &usize| {
            matches!(self.text[self.cells[*at].text.clone()].split(' ').next(), Some("0" | "0%"))
        };
        if self.markup.awaits_calculation && formulas.iter().all(is_zero) {
            for at in formulas {
                self.cells[at].kind = CellKind::Uncalculated;
            }
        }
    }

    /// A cell that is merged down a column belongs to each of its rows. One that is merged along a
    /// row has no plain meaning in the further columns, so the first of them is marked.
    fn spread_merged_cells(&mut self) -> Result<(), Diagnostic> {
        let mut rows: Vec<u32> = self.cells.iter().map(|cell| cell.address.row).collect();
        rows.dedup();
        let mut spread = Vec::new();
        for &Region { first, last } in &self.markup.merged {
            let Ok(origin) = self.cells.binary_search_by_key(&first, |cell| cell.address) else {
                continue;
            };
            let origin = &self.cells[origin];
            let from_first = &rows[rows.partition_point(|row| *row < first.row)..];
            for &row in from_first.iter().take_while(|row| **row <= last.row) {
                spread.push(Stored { address: Address { row, ..first }, ..origin.clone() });
                if last.column > first.column {
                    let address = Address { row, column: first.column + 1 };
                    spread.push(Stored {
                        address,
                        kind: CellKind::Covered,
                        text: 0..0,
                        is_struck_out: false,
                    });
                }
            }
            // No table is mostly merged cells, but regions that overlap could give any number.
            if spread.len() > COLUMNS + 16 * self.cells.len() {
                return Err(damaged(&self.name, "too many of its cells are merged"));
            }
        }
        if !spread.is_empty() {
            // What is shown replaces any value that lies hidden under it.
            spread.append(&mut self.cells);
            spread.sort_by_key(|cell| cell.address);
            spread.dedup_by_key(|cell| cell.address);
            self.cells = spread;
        }
        Ok(())
    }

    /// The cells of each row from the one at index `start` on.
    fn stored_rows(&self, start: usize) -> impl Iterator<Item = &[Stored]> {
        let first = self.cells.partition_point(|cell| (cell.address.row as usize) < start);
        self.cells[first..].chunk_by(|a, b| a.address.row == b.address.row)
    }

    fn warning(&self, address: Address, what: &str, hint: &str) -> Placed {
        let row = address.row as usize;
        let warning = Diagnostic::new("hidden-data", format!("{what}, but is read like the rest"));
        self.fault(&(row..row + 1), Some(address.column as usize), warning.with_hint(hint))
    }
}

/// A number with the percent sign or the unit that its `format` shows after it.
fn shown(number: f64, format: &str) -> String {
    // The first section is for positive numbers. Its text is in quotes or after backslashes.
    let section = format.split(';').next().unwrap_or_default();
    let (mut suffix, mut last_code, mut is_quoted) = (String::new(), ' ', false);
    let mut characters = section.chars();
    while let Some(c) = characters.next() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => suffix.push(c),
            '\\' => suffix.extend(characters.next()),
            // These pad the cell with the character that follows.
            '_' | '*' => drop(characters.next()),
            ' ' => {}
            _ => (suffix, last_code) = (String::new(), c),
        }
    }
    let suffix = suffix.trim();
    if last_code == '%' {
        // Shifting the decimal point keeps 0.07 from becoming 7.000000000000001.
        return format!("{}%", format!("{number}e2").parse().unwrap_or(number));
    }
    // After a comma, the number is shown in thousands, and the unit is not that of its value.
    let is_unit =
        suffix.starts_with(|c: char| c.is_alphabetic() || c == '°' || c == '%') && last_code != ',';
    if is_unit { format!("{number} {suffix}") } else { number.to_string() }
}

impl Grid for Sheet {
    fn name(&self) -> &str {
        &self.name
    }

    fn separator(&self) -> Option<u8> {
        None
    }

    fn rows(&self, start: usize, visit: &mut RowVisitor<'_>) {
        let mut cells = Vec::new();
        for stored in self.stored_rows(start) {
            cells.clear();
            for cell in stored {
                cells.resize(cell.address.column as usize, Cell::default());
                cells.push(Cell { text: &self.text[cell.text.clone()], kind: cell.kind });
            }
            let first = cells.iter().find(|cell| !cell.is_empty());
            let is_skipped = first.is_none_or(|first| start > 0 && first.text.starts_with("# "));
            let index = stored[0].address.row as usize;
            let row = Row { span: index..index + 1, cells: &cells, width: cells.len() };
            if !is_skipped && visit(row).is_break() {
                return;
            }
        }
    }

    fn place(&self, row: &Span, column: Option<usize>) -> Place {
        const BETWEEN_CELLS: &str = " | ";
        let mut texts = Vec::new();
        self.rows(row.start, &mut |found| {
            if found.span == *row {
                texts = found.texts();
            }
            ControlFlow::Break(())
        });
        let marked = column.map_or(0..texts.len(), |column| column..column + 1);
        texts.resize(texts.len().max(marked.end), String::new());
        let texts: Vec<String> = texts.iter().map(|text| text.replace(['\n', '\r'], " ")).collect();
        let before: String =
            texts[..marked.start].iter().map(|text| format!("{text}{BETWEEN_CELLS}")).collect();
        let after: String =
            texts[marked.end..].iter().map(|text| format!("{BETWEEN_CELLS}{text}")).collect();
        let address = Address { row: row.start as u32, column: marked.start as u32 };
        Place {
            file: format!("{}!{address}", self.name),
            line: row.start + 1,
            column: marked.start + 1,
            excerpt: excerpt(&before, &texts[marked].join(BETWEEN_CELLS), &after),
        }
    }

    fn inspect(&self, start: usize, layout: &ColumnLayout) -> Result<Vec<Placed>, Placed> {
        let is_read =
            |cell: &&Stored| layout.is_read.get(cell.address.column as usize) == Some(&true);
        let first = |is_it: &dyn Fn(&Stored) -> bool| {
            let mut cells = self.stored_rows(start).flatten().filter(is_read);
            cells.find(|cell| is_it(cell)).map(|cell| cell.address)
        };
        let Markup { is_hidden, hidden_rows, hidden_columns, .. } = &self.markup;
        let is_hidden_column: Vec<bool> = (0..layout.is_read.len() as u32)
            .map(|column| hidden_columns.iter().any(|hidden| hidden.contains(&column)))
            .collect();
        let mut warnings = Vec::new();
        if let Some(address) = first(&|_| *is_hidden) {
            let what = format!("the sheet {} is hidden", self.name);
            warnings.push(self.warning(address, &what, "unhide it, or delete it to leave it out"));
        }
        if let Some(address) = first(&|cell| hidden_rows.binary_search(&cell.address.row).is_ok()) {
            let what =
                format!("row {} of {} is hidden or filtered out", address.row + 1, self.name);
            let hint = "unhide every row, and delete those that are to be left out";
            warnings.push(self.warning(address, &what, hint));
        }
        if let Some(address) = first(&|cell| is_hidden_column[cell.address.column as usize]) {
            let what = format!("the column of {}!{address} is hidden", self.name);
            let hint = "unhide it, or name it in `ignore` to leave it out";
            warnings.push(self.warning(address, &what, hint));
        }
        if let Some(address) = first(&|cell| cell.is_struck_out) {
            let what = format!("{}!{address} is struck out", self.name);
            warnings.push(self.warning(address, &what, "delete it, or remove the line through it"));
        }
        Ok(warnings)
    }
}

#[cfg(test)]
mod tests {
    use super::shown;

    #[test]
    fn a_number_keeps_its_digits_and_takes_the_unit_of_its_format() {
        for (number, format, text) in [
            (6.125, "0.0", "6.125"),
            (4000.0, "General", "4000"),
            (-2.5, r##"_(* #,##0.00_);_(* \(#,##0.00\);_(* "-"??_)"##, "-2.5"),
            (0.07, "0%", "7%"),
            (50.0, r#"0"%""#, "50 %"),
            (12.5, r#"0.0 "kN/m""#, "12.5 kN/m"),
            (4000.0, r"0\ \m\m", "4000 mm"),
            (7.0, r#""N"0"#, "7"),
            (12_000.0, r#"0.0, "kN""#, "12000"),
        ] {
            assert_eq!(shown(number, format), text, "{format}");
        }
    }
}
