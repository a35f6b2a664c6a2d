//! Rows of cells, which is what a CSV file and a sheet of a workbook have in common.

use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};

use gusset_core::Diagnostic;

use crate::read::place::{Place, Placed, Span};

/// What is known of a cell besides its text. In a CSV file, every cell is text.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::read) enum CellKind {
    /// Text as someone typed it.
    #[default]
    Text,
    /// A number as Rust prints it, and perhaps a space and the unit that its format shows.
    Number,
    /// A number that is shown as a date or a time.
    Date,
    /// An error such as `#REF!`.
    Error,
    /// A formula whose result was not saved.
    Uncalculated,
    /// Merged with the cell on its left.
    Covered,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::read) struct Cell<'a> {
    /// Without spaces at its ends.
    pub text: &'a str,
    pub kind: CellKind,
}

impl Cell<'_> {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

/// A row that is not empty.
pub(in crate::read) struct Row<'r> {
    /// Where it lies in its grid: its bytes in a text, or its index in a sheet.
    pub span: Span,
    /// Without the empty cells at its end.
    pub cells: &'r [Cell<'r>],
    /// The count of cells with them.
    pub width: usize,
}

impl<'r> Row<'r> {
    /// The cell in a column, which is empty past the end of the row.
    pub fn cell(&self, column: usize) -> Cell<'r> {
        self.cells.get(column).copied().unwrap_or_default()
    }

    pub fn texts(&self) -> Vec<String> {
        self.cells.iter().map(|cell| cell.text.to_owned()).collect()
    }
}

pub(in crate::read) type RowVisitor<'v> = dyn FnMut(Row<'_>) -> ControlFlow<()> + 'v;

pub(in crate::read) trait Grid: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// What messages call it.
    fn name(&self) -> &str;

    /// The byte between its cells, if it is text.
    fn separator(&self) -> Option<u8>;

    /// Shows `visit` each row that starts at or after `start`.
    fn rows(&self, start: usize, visit: &mut RowVisitor<'_>);

    /// The place of a cell, or of the whole row.
    fn place(&self, row: &Span, column: Option<usize>) -> Place;

    /// Looks under the headings, from `start` on, for what its format can hide. The result holds
    /// warnings, and the error a fault that would lose or shift data.
    fn inspect(&self, start: usize, layout: &ColumnLayout) -> Result<Vec<Placed>, Placed>;

    fn fault(&self, row: &Span, column: Option<usize>, diagnostic: Diagnostic) -> Placed {
        Placed { diagnostic, place: Some(self.place(row, column)) }
    }
}

/// What a grid must know of the columns to [`inspect`](Grid::inspect) itself.
pub(in crate::read) struct ColumnLayout {
    /// The count of cells in the row of headings, empty ones included.
    pub width: usize,
    /// For each column, whether its cells go into the model.
    pub is_read: Vec<bool>,
    /// For each column, whether a number in it could be split by a comma and still give a sound row.
    pub may_split: Vec<bool>,
}

/// A cell's text without stray spaces, visible or not.
pub(in crate::read) fn trimmed(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{200b}')
}
