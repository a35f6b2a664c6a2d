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
    separator: u8,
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

fn has_own_unit(cell: &str) -> bool {
    cell.contains(|c: char| (c.is_alphabetic() && c != 'e' && c != 'E') || "°\"″".contains(c))
        || cell.ends_with(['\'', '′'])
}

impl Style {
    pub fn new(separator: u8) -> Self {
        Self { separator, ..Self::default() }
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

    /// Whether the commas of a list could be decimal marks.
    pub fn is_list_ambiguous(self, list: &str) -> bool {
        let is_tight =
            |(at, _): (usize, &str)| list[at + 1..].starts_with(|c: char| c.is_ascii_digit());
        let uses_comma = self.decimal_comma || (self.separator == b';' && !self.decimal_point);
        uses_comma && !list.contains(';') && list.match_indices(',').any(is_tight)
    }

    /// The quantity in a cell, in its column's `unit` unless it brings its own.
    pub fn quantity<'a>(self, cell: &'a str, unit: Option<&str>) -> Result<Value<'a>, Diagnostic> {
        let text = self.settled(cell)?;
        let with_comma =
            || text.replace(',', ".").parse().ok().filter(|_| doubtful_mark(&text).is_none());
        let plain = text.parse::<f64>().ok().or_else(with_comma);
        if self.separator == b',' && self.decimal_point && plain.is_some() && text.contains(',') {
            let fault = Diagnostic::new(
                "ambiguous-number",
                format!(
                    "`{cell}` has a decimal comma, but other numbers of the table have a point"
                ),
            );
            return Err(
                fault.with_hint("write a point; a pair of values goes in brackets, as in [0, 10]")
            );
        }
        Ok(match (plain, unit.filter(|_| plain.is_some() || !has_own_unit(&text))) {
            (Some(number), None) => Value::Number(number),
            // Zero is zero in any unit, even that of a column shared with other types of load.
            (Some(0.0), _) => Value::Number(0.0),
            (None, None) => Value::Text(text),
            (Some(number), Some(unit)) => format!("{number:?} {unit}").into(),
            (None, Some(unit)) => format!("{text} {unit}").into(),
        })
    }

    /// The cell with a doubtful mark removed, or made a decimal point.
    fn settled(self, cell: &str) -> Result<Cow<'_, str>, Diagnostic> {
        let Some((at, mark)) = doubtful_mark(cell) else { return Ok(cell.into()) };
        let semicolons = self.separator == b';';
        // Only a grouped number ends in a zero that stands for nothing.
        let looks_grouped = self.separator != b',' && digits(cell).1.ends_with('0');
        let is_decimal = match (mark, self.decimal_point, self.decimal_comma) {
            ('.', true, false) | (',', false, true) => Some(true),
            ('.', false, false) if !semicolons && !looks_grouped => Some(true),
            ('.', false, true) if self.grouping_point => Some(false),
            (',', true, false) if !semicolons => Some(false),
            // The unit may yet settle it, as in "29,000 ksi".
            (',', false, false) if has_own_unit(cell) || self.separator == b',' => {
                return Ok(cell.into());
            }
            (',', false, false) if semicolons && !looks_grouped => Some(true),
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
