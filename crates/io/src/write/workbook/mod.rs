//! Results as an Excel workbook, with a sheet for each table. Numbers are exact, in the model's units.

pub(super) mod modes;
pub(super) mod results;

use std::io::{self, Write};

use gusset_core::Model;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::theory::Fact;
use crate::Placed;
use crate::display::printable;

/// The rows that Excel allows a sheet, less that of its headings.
const MOST_ROWS: usize = (1 << 20) - 1;
/// The most cells in a workbook. Each takes some hundred bytes of memory until it is written.
const MOST_CELLS: usize = 20_000_000;
/// In characters. A column is as wide as its text, within these.
const NARROWEST: usize = 12;
const WIDEST: usize = 60;

/// Text is always stored as text, so no id is ever taken for a formula or a date.
#[derive(Clone)]
enum Cell {
    Text(String),
    Number(f64),
    Flag(bool),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(printable(text).into_owned())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<bool> for Cell {
    fn from(flag: bool) -> Self {
        Self::Flag(flag)
    }
}

/// Cells under their headings.
#[derive(Clone, Default)]
struct Row(Vec<(String, Cell)>);

impl Row {
    fn with(mut self, heading: impl Into<String>, cell: impl Into<Cell>) -> Self {
        self.add(heading, cell);
        self
    }

    fn add(&mut self, heading: impl Into<String>, cell: impl Into<Cell>) {
        self.0.push((heading.into(), cell.into()));
    }
}

struct Column {
    heading: String,
    width: usize,
}

/// A table, which gains a column for each heading that a row brings.
struct Sheet {
    name: &'static str,
    columns: Vec<Column>,
    rows: usize,
    cells: Worksheet,
}

impl Sheet {
    fn add(&mut self, Row(cells): Row) -> Result<(), XlsxError> {
        self.rows += 1;
        for (heading, cell) in cells {
            let known = self.columns.iter().position(|column| column.heading == heading);
            let at = known.unwrap_or(self.columns.len());
            if known.is_none() {
                // The button of the filter takes about three characters.
                self.columns.push(Column { width: heading.chars().count() + 3, heading });
            }
            let (row, column) = (self.rows as u32, at as u16);
            match cell {
                Cell::Number(number) => self.cells.write_number(row, column, number)?,
                Cell::Flag(flag) => self.cells.write_boolean(row, column, flag)?,
                Cell::Text(text) => {
                    self.columns[at].width = self.columns[at].width.max(text.chars().count() + 1);
                    self.cells.write_string(row, column, text)?
                }
            };
        }
        Ok(())
    }

    fn finish(mut self) -> Result<Worksheet, XlsxError> {
        let bold = Format::new().set_bold();
        for (at, Column { heading, width }) in (0..).zip(&self.columns) {
            self.cells.write_string_with_format(0, at, heading, &bold)?;
            self.cells.set_column_width(at, (*width).clamp(NARROWEST, WIDEST) as f64)?;
        }
        self.cells.set_name(self.name)?.set_freeze_panes(1, 0)?;
        self.cells.autofilter(
            0,
            0,
            self.rows as u32,
            self.columns.len().saturating_sub(1) as u16,
        )?;
        Ok(self.cells)
    }
}

/// Sheets in the order in which they got their first rows.
#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    cells: usize,
}

impl Book {
    /// One whose first sheet says what the results are of, how they were found, and what to beware of.
    fn about(model: &Model, facts: &[Fact], warnings: &[Placed]) -> io::Result<Self> {
        let mut book = Self::default();
        let mut say = |name: &str, cell: Cell| {
            book.add("About", Row::default().with("key", name).with("value", cell))
        };
        say("title", model.title().into())?;
        say("program", concat!("Gusset ", env!("CARGO_PKG_VERSION")).into())?;
        if let Some(units) = model.units() {
            say("length", units.length().into())?;
            say("force", units.force().into())?;
        }
        facts.iter().try_for_each(|fact| say(fact.name, fact.value.into()))?;
        for warning in warnings {
            say("warning", warning.diagnostic.to_string().as_str().into())?;
        }
        Ok(book)
    }

    fn add(&mut self, name: &'static str, row: Row) -> io::Result<()> {
        let known = self.sheets.iter().position(|sheet| sheet.name == name);
        let at = known.unwrap_or(self.sheets.len());
        if known.is_none() {
            self.sheets.push(Sheet { name, columns: Vec::new(), rows: 0, cells: Worksheet::new() });
        }
        self.cells += row.0.len();
        let excess = if self.sheets[at].rows == MOST_ROWS {
            format!("the sheet {name} would have more rows than the {MOST_ROWS} that Excel allows")
        } else if self.cells > MOST_CELLS {
            format!("the workbook would have more than {MOST_CELLS} cells")
        } else {
            return self.sheets[at].add(row).map_err(io::Error::other);
        };
        Err(io::Error::other(format!("{excess}; keep less with --only or --case, or write CSV")))
    }

    fn write(self, out: &mut dyn Write) -> io::Result<()> {
        let bytes = || {
            let mut workbook = Workbook::new();
            // A fixed date, so that the same results give the same bytes.
            let date = ExcelDateTime::from_ymd(2000, 1, 1)?;
            workbook.set_properties(&DocProperties::new().set_creation_datetime(&date));
            for sheet in self.sheets {
                workbook.push_worksheet(sheet.finish()?);
            }
            workbook.save_to_buffer()
        };
        out.write_all(&bytes().map_err(io::Error::other)?)
    }
}
