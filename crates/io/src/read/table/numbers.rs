//! The numbers of a table: whether its points and commas mark decimals or group thousands, and
//! the ways in which spreadsheets show a negative.
//!
//! `1,200` and `1.200` can each mean two things, so the other numbers of the table decide. Where
//! they cannot, the cell is refused.

use std::borrow::Cow;

use gusset_core::{Diagnostic, Expression, Value};

use super::grid::{Cell, CellKind};
use super::heading::Scale;

/// What the numbers of one table show.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct NumberStyle {
    /// Spreadsheets separate with semicolons where the comma is the decimal mark.
    separator: Option<u8>,
    /// Whether some number can only be read with a decimal point.
    has_decimal_point: bool,
    has_decimal_comma: bool,
    /// Whether some number can only be read with points between thousands.
    has_grouping_point: bool,
}

/// The digits and marks of the number that a text starts with.
struct Digits<'a> {
    /// Where they start.
    start: usize,
    text: &'a str,
}

/// A point or comma that could mark decimals or group thousands.
struct AmbiguousMark {
    position: usize,
    mark: char,
}

fn digits(text: &str) -> Digits<'_> {
    let rest = text.trim_start_matches(['+', '-', '−', '–', ' ']);
    let end = rest.bytes().position(|byte| !matches!(byte, b'0'..=b'9' | b'.' | b','));
    Digits { start: text.len() - rest.len(), text: &rest[..end.unwrap_or(rest.len())] }
}

/// The mark of a number such as `1,200` or `12.500`.
fn ambiguous_mark(text: &str) -> Option<AmbiguousMark> {
    let digits = digits(text);
    let (whole, decimals) = digits.text.split_once(['.', ','])?;
    let has_exponent = text[digits.start + digits.text.len()..].starts_with(['e', 'E']);
    let could_be_grouped = (1..=3).contains(&whole.len())
        && !whole.starts_with('0')
        && decimals.len() == 3
        && !decimals.contains(['.', ',']);
    let mark = if digits.text.contains(',') { ',' } else { '.' };
    (could_be_grouped && !has_exponent)
        .then_some(AmbiguousMark { position: digits.start + whole.len(), mark })
}

pub(super) fn has_own_unit(text: &str) -> bool {
    text.contains(|c: char| (c.is_alphabetic() && c != 'e' && c != 'E') || "°\"″%".contains(c))
        || text.ends_with(['\'', '′'])
}

/// `(2.5)`, `(2.5) kN` or `2.5-` with a minus sign in front; `None` for any other text.
fn accountants_negative(text: &str) -> Option<String> {
    let starts_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    match text.strip_prefix('(') {
        Some(rest) => {
            let (inside, unit) = rest.split_once(')')?;
            starts_number(inside.trim()).then(|| format!("-{}{unit}", inside.trim()))
        }
        None => {
            text.strip_suffix('-').filter(|size| starts_number(size)).map(|size| format!("-{size}"))
        }
    }
}

fn ambiguous(message: String, hint: impl Into<String>) -> Diagnostic {
    Diagnostic::new("ambiguous-number", message).with_hint(hint)
}

impl NumberStyle {
    pub fn new(separator: Option<u8>) -> Self {
        Self { separator, ..Self::default() }
    }

    fn is_separated_by(self, separator: u8) -> bool {
        self.separator == Some(separator)
    }

    /// Whether a text has no mark but the decimal point that the table is known to use. Nearly
    /// every number of a large table is such, and needs no closer look.
    fn is_settled(self, text: &str) -> bool {
        let mut marks = text.bytes().filter(|byte| matches!(byte, b'.' | b','));
        match (marks.next(), marks.next()) {
            (None, _) => true,
            (Some(b'.'), None) => self.has_decimal_point && !self.has_decimal_comma,
            _ => false,
        }
    }

    /// Learns from a cell of a numeric column.
    pub fn observe(&mut self, cell: Cell<'_>) {
        if self.is_settled(cell.text) {
            return;
        }
        // Between commas, `(0,10)` may be a pair, and so shows nothing.
        let may_be_pair = self.is_separated_by(b',') && cell.text.contains(',');
        let text = cell.text.strip_prefix('(').filter(|_| !may_be_pair).unwrap_or(cell.text);
        let digits = digits(text).text;
        let Some(last_mark) = digits.chars().rfind(|c| !c.is_ascii_digit()) else { return };
        if cell.kind != CellKind::Text || ambiguous_mark(text).is_some() {
            return;
        }
        // A mark that comes twice groups thousands, which leaves the other for decimals.
        let is_grouping = digits.matches(last_mark).count() > 1;
        if (last_mark == '.') != is_grouping {
            self.has_decimal_point = true;
        } else {
            self.has_decimal_comma = true;
            self.has_grouping_point |= digits.contains('.');
        }
    }

    /// Whether the commas of a list could be decimal marks.
    pub fn is_list_ambiguous(self, list: &str) -> bool {
        let is_tight = |after: &str| after.starts_with(|c: char| c.is_ascii_digit());
        let uses_comma =
            self.has_decimal_comma || (self.is_separated_by(b';') && !self.has_decimal_point);
        uses_comma && !list.contains(';') && list.split(',').skip(1).any(is_tight)
    }

    /// The quantity in a cell, at its column's `scale` unless it brings its own unit.
    pub fn quantity<'a>(self, cell: Cell<'a>, scale: &Scale) -> Result<Value<'a>, Diagnostic> {
        let text = match cell.kind {
            CellKind::Number => cell.text.into(),
            _ => self.unambiguous(cell.text)?,
        };
        let number = self.plain_number(&text, cell.text)?;
        let is_scaled = scale.unit.is_some() || scale.power_of_ten != 0;
        if number.is_none() && is_scaled && Expression::is_arithmetic(&text) {
            // Its bare terms and parameters would be in the model's units, whatever the heading says.
            let message = format!(
                "`{text}` is not a number, and an expression cannot take the unit of its heading"
            );
            let hint = "write a number; or take the unit out of the heading, and give it in the cells or parameters";
            return Err(Diagnostic::invalid(message).with_hint(hint));
        }
        if number.is_none() && has_own_unit(&text) {
            if scale.power_of_ten != 0 && text.starts_with(|c: char| !c.is_alphabetic()) {
                let message =
                    format!("`{text}` has its own unit, under a heading with a power of ten");
                let hint = "write the bare number, or take the power out of the heading";
                return Err(Diagnostic::new("ambiguous-unit", message).with_hint(hint));
            }
            return Ok(Value::Text(text));
        }
        // The exponent is joined to the digits, so that 337.4 × 10⁶ is as exact as 337.4e6.
        let power = scale.power_of_ten;
        let scaled = |number: f64| format!("{number}e{power}").parse().unwrap_or(number);
        let number = if power == 0 { number } else { number.map(scaled) };
        let amount = match (number, &scale.unit) {
            (Some(number), None) => return Ok(Value::Number(number)),
            // Zero is zero in any unit, even that of a column shared with other types of load.
            (Some(0.0), _) => return Ok(Value::Number(0.0)),
            (Some(number), _) => format!("{number:?}").into(),
            (None, _) if power == 0 => text,
            (None, _) => format!("{text}e{power}").into(),
        };
        let mut quantity: Cow<'a, str> = amount;
        if let Some(unit) = &scale.unit {
            let space = if unit == "%" { "" } else { " " };
            quantity.to_mut().extend([space, unit]);
        }
        Ok(Value::Text(quantity))
    }

    /// The bare number in a cell, as it is shown; `None` if it holds anything else.
    pub fn shown_number(self, cell: Cell<'_>) -> Option<f64> {
        match self.quantity(cell, &Scale::default()).ok()? {
            Value::Number(number) => Some(number),
            Value::Text(text) => {
                let (last_mark, grouping) =
                    (text.rfind(['.', ','])?, [' ', '\u{a0}', '\'', '.', ',']);
                let (whole, decimals) =
                    (text[..last_mark].replace(grouping, ""), &text[last_mark + 1..]);
                format!("{whole}.{decimals}").parse().ok()
            }
            _ => None,
        }
    }

    /// The number that `text` is, if it has no unit, grouping or fraction. It comes from `cell`.
    fn plain_number(self, text: &str, cell: &str) -> Result<Option<f64>, Diagnostic> {
        if let Ok(number) = text.parse() {
            return Ok(Some(number));
        }
        let number = text.replace(',', ".").parse().ok().filter(|_| ambiguous_mark(text).is_none());
        let may_be_pair =
            self.has_decimal_point || (cell.starts_with('(') && !self.has_decimal_comma);
        if number.is_some() && self.is_separated_by(b',') && may_be_pair {
            let message =
                format!("`{cell}` has a decimal comma, but other numbers of the table do not");
            let hint = "write a point; a pair of values goes in square brackets, as in [0, 10]";
            return Err(ambiguous(message, hint));
        }
        Ok(number)
    }

    /// The text with its sign in front, and any ambiguous mark removed or made a decimal point.
    fn unambiguous(self, cell: &str) -> Result<Cow<'_, str>, Diagnostic> {
        let text = accountants_negative(cell).map_or(Cow::Borrowed(cell), Cow::Owned);
        if self.is_settled(&text) {
            return Ok(text);
        }
        let Some(AmbiguousMark { position, mark }) = ambiguous_mark(&text) else { return Ok(text) };
        let with_mark =
            |mark: &str| format!("{}{mark}{}", &text[..position], &text[position + 1..]);
        let (commas, semicolons) = (self.is_separated_by(b','), self.is_separated_by(b';'));
        // Only a grouped number ends in a zero that stands for nothing.
        let looks_grouped = !commas && digits(&text).text.ends_with('0');
        let is_decimal = match (mark, self.has_decimal_point, self.has_decimal_comma) {
            ('.', true, false) | (',', false, true) => true,
            ('.', false, false) if !semicolons && !looks_grouped => true,
            ('.', false, true) if self.has_grouping_point || !commas => false,
            (',', true, false) if !semicolons => false,
            // The unit may yet settle it, as in "29,000 ksi".
            (',', false, false) if has_own_unit(&text) || commas => return Ok(text),
            (',', false, false) if semicolons && !looks_grouped => true,
            _ => {
                let message = format!(
                    "`{cell}` is ambiguous in this table: its `{mark}` could mark decimals or group thousands"
                );
                let hint = format!(
                    "write {} for the one, or add a fourth decimal for the other",
                    with_mark("")
                );
                return Err(ambiguous(message, hint));
            }
        };
        Ok(with_mark(if is_decimal { "." } else { "" }).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(text: &str) -> Cell<'_> {
        Cell { text, kind: CellKind::Text }
    }

    /// The first of `cells`, in a table that has them all.
    fn first<'a>(separator: u8, cells: &[&'a str], scale: &str) -> Option<Value<'a>> {
        let mut style = NumberStyle::new(Some(separator));
        cells.iter().for_each(|cell| style.observe(text(cell)));
        style.quantity(text(cells[0]), &Scale::parse(scale)).ok()
    }

    #[test]
    fn the_other_numbers_settle_a_mark() {
        let rows: [(u8, &[&str], Option<f64>); 9] = [
            (b';', &["210.000", "98,8"], Some(210_000.0)),
            (b'\t', &["33.740", "0,5"], Some(33_740.0)),
            (b';', &["210.000", "98.8"], Some(210.0)),
            (b';', &["6,125", "9,5"], Some(6.125)),
            (b',', &["1,200", "0.5"], Some(1200.0)),
            (b',', &["1.200"], Some(1.2)),
            (b';', &["210.000"], None),
            (b';', &["210.000", "98,8", "84.5"], None),
            (b',', &["1.200", "0,5"], None),
        ];
        for (separator, cells, expected) in rows {
            assert_eq!(first(separator, cells, ""), expected.map(Value::Number), "{cells:?}");
        }
    }

    #[test]
    fn brackets_make_a_number_negative_unless_they_could_hold_a_pair() {
        assert_eq!(first(b',', &["(2.5)"], ""), Some(Value::Number(-2.5)));
        assert_eq!(first(b';', &["(2,5)"], ""), Some(Value::Number(-2.5)));
        assert_eq!(first(b';', &["(1.200)", "(2,5)"], ""), Some(Value::Number(-1200.0)));
        assert_eq!(first(b';', &["2,5-"], ""), Some(Value::Number(-2.5)));
        assert_eq!(first(b',', &["(2.5) kN"], ""), Some("-2.5 kN".into()));
        assert_eq!(first(b',', &["(0,10)"], ""), None);
    }

    #[test]
    fn a_column_scales_only_bare_numbers() {
        assert_eq!(first(b',', &["337.4"], "10^6 mm4"), Some("337400000.0 mm4".into()));
        assert_eq!(first(b';', &["1 200,5"], "10^3"), Some("1 200,5e3".into()));
        assert_eq!(first(b',', &["3 m"], "mm"), Some("3 m".into()));
        assert_eq!(first(b',', &["50%"], "m"), Some("50%".into()));
        assert_eq!(first(b',', &["50"], "%"), Some("50.0%".into()));
        assert_eq!(first(b',', &["3 cm4"], "10^6 mm4"), None);
    }
}
