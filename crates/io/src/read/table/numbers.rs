//! Whether a table's points and commas mark decimals or group thousands.
//!
//! `1,200` and `1.200` can each mean two things, so the other numbers of the file decide. Where
//! they cannot, the cell is refused.

use std::borrow::Cow;

use gusset_core::{Diagnostic, Value};

/// What the numbers of one table show.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    /// Spreadsheets separate with semicolons where the comma is the decimal mark.
    semicolons: bool,
    decimal_point: bool,
    decimal_comma: bool,
    grouping_point: bool,
}

/// The digits and marks of the number that a cell starts with, and where they lie.
fn digits(cell: &str) -> (usize, &str) {
    let rest = cell.trim_start_matches(['+', '-', '−', '–', ' ']);
    let end =
        rest.find(|c: char| !c.is_ascii_digit() && c != '.' && c != ',').unwrap_or(rest.len());
    (cell.len() - rest.len(), &rest[..end])
}

/// The mark of a number such as `1,200` or `12.500`, which has two readings.
fn doubtful_mark(cell: &str) -> Option<(usize, char)> {
    let (start, digits) = digits(cell);
    let (whole, decimals) = digits.split_once(['.', ','])?;
    let has_exponent = cell[start + digits.len()..].starts_with(['e', 'E']);
    let doubtful = (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && decimals.len() == 3
        && !decimals.contains(['.', ',']);
    (doubtful && !has_exponent)
        .then(|| (start + whole.len(), if digits.contains(',') { ',' } else { '.' }))
}

impl Style {
    pub fn new(separator: u8) -> Self {
        Self { semicolons: separator == b';', ..Self::default() }
    }

    pub fn observe(&mut self, cell: &str) {
        let digits = digits(cell).1;
        let Some(last) =
            digits.chars().rfind(|c| !c.is_ascii_digit()).filter(|_| doubtful_mark(cell).is_none())
        else {
            return;
        };
        let is_grouping = digits.matches(last).count() > 1;
        if (last == '.') != is_grouping {
            self.decimal_point = true;
        } else {
            self.decimal_comma = true;
            self.grouping_point |= digits.contains('.');
        }
    }

    /// The quantity in a cell, in its column's `unit` unless it brings its own.
    pub fn quantity<'a>(self, cell: &'a str, unit: Option<&str>) -> Result<Value<'a>, Diagnostic> {
        let text = self.settled(cell)?;
        let with_comma =
            || text.replace(',', ".").parse().ok().filter(|_| doubtful_mark(&text).is_none());
        let plain = text.parse::<f64>().ok().or_else(with_comma);
        let has_own_unit = plain.is_none()
            && text.contains(|c: char| {
                (c.is_alphabetic() && c != 'e' && c != 'E') || "°'\"′″".contains(c)
            });
        Ok(match (plain, unit.filter(|_| !has_own_unit)) {
            (Some(number), None) => Value::Number(number),
            (None, None) => Value::Text(text),
            (Some(number), Some(unit)) => format!("{number:?} {unit}").into(),
            (None, Some(unit)) => format!("{text} {unit}").into(),
        })
    }

    /// The cell with a doubtful mark removed, or made a decimal point.
    fn settled(self, cell: &str) -> Result<Cow<'_, str>, Diagnostic> {
        let Some((at, mark)) = doubtful_mark(cell) else { return Ok(cell.into()) };
        let is_decimal = match (mark, self.decimal_point, self.decimal_comma) {
            ('.', true, false) => Some(true),
            ('.', false, false) if !self.semicolons => Some(true),
            ('.', false, true) if self.grouping_point => Some(false),
            (',', false, true) => Some(true),
            (',', false, false) if self.semicolons => Some(true),
            (',', true, false) if !self.semicolons => Some(false),
            // The unit may yet settle it, as in "29,000 ksi".
            (',', false, false) => return Ok(cell.into()),
            _ => None,
        };
        let reading = |mark: &str| format!("{}{mark}{}", &cell[..at], &cell[at + 1..]);
        match is_decimal {
            Some(is_decimal) => Ok(reading(if is_decimal { "." } else { "" }).into()),
            None => {
                let message = format!(
                    "`{cell}` is ambiguous in this table: its `{mark}` could mark decimals or group thousands"
                );
                let hint = format!(
                    "write {} for the one, or add a fourth decimal for the other",
                    reading("")
                );
                Err(Diagnostic::new("ambiguous-number", message).with_hint(hint))
            }
        }
    }
}
