//! What a first pass over a table learns of each column.

use super::columns::Column;
use super::entry::is_blank;
use super::grid::Cell;
use super::numbers::has_own_unit;

#[derive(Clone, Copy, Default)]
pub(super) struct ColumnSummary {
    pub is_filled: bool,
    /// Whether any of its numbers is not zero.
    pub has_nonzero: bool,
    /// Whether any such number has no unit, in its cell or in its heading, though it needs one.
    pub has_bare_number: bool,
}

impl ColumnSummary {
    pub fn include(&mut self, cell: Cell<'_>, column: &Column) {
        self.is_filled |= !cell.is_empty();
        let may_be_bare = column.needs_unit && column.scale.unit.is_none();
        let is_settled = self.has_nonzero && (self.has_bare_number || !may_be_bare);
        if is_settled || !column.role.is_numeric() || is_blank(cell) {
            return;
        }
        let mantissa = cell.text.split(char::is_alphabetic).next().unwrap_or_default();
        if !mantissa.contains('0') || cell.text.contains(|c| ('1'..='9').contains(&c)) {
            self.has_nonzero = true;
            self.has_bare_number |= may_be_bare && !has_own_unit(cell.text);
        }
    }
}
