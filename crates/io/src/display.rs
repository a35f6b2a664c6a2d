//! Numbers, users' text and tables as people read them.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use gusset_core::{Dimension, Model};
use unicode_width::UnicodeWidthStr;

/// A value below this fraction of its scale is round-off: five of a double's sixteen digits are
/// left for errors to gather in.
const ROUND_OFF: f64 = 1e-11;

/// One very long id must not pad every row of a table to its width.
const WIDEST_COLUMN: usize = 60;

/// A number to five significant digits, or `0` if it is round-off beside `scale`.
pub fn number(value: f64, scale: f64) -> String {
    if value.abs() <= ROUND_OFF * scale.abs() {
        return "0".to_owned();
    }
    let scientific = format!("{value:.4e}");
    let Some((mantissa, Ok(exponent))) =
        scientific.split_once('e').map(|(m, e)| (m, e.parse::<i32>()))
    else {
        return scientific;
    };
    match exponent {
        -3..=5 => without_trailing_zeros(&format!("{value:.*}", (4 - exponent).max(0) as usize))
            .to_owned(),
        _ => format!("{}e{exponent}", without_trailing_zeros(mantissa)),
    }
}

fn without_trailing_zeros(digits: &str) -> &str {
    if digits.contains('.') { digits.trim_end_matches('0').trim_end_matches('.') } else { digits }
}

/// Whether a character would steer a terminal, or reorder the text around it.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Users' text with its control characters spelled out, as in `\u{1b}`.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let mut safe = String::new();
    for c in text.chars() {
        if is_unprintable(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    }
    safe.into()
}

/// The unit of a dimension in a model's results; empty if the model names no units.
pub fn unit(dimension: Dimension, model: &Model) -> String {
    match model.units() {
        Some(units) => units.label(dimension),
        None if dimension == Dimension::ROTATION => "rad".to_owned(),
        None => String::new(),
    }
}

/// A name with its unit, if it has one: `fx [kN]`.
pub fn heading(name: &str, dimension: Dimension, model: &Model) -> String {
    with_unit(name, &unit(dimension, model))
}

fn with_unit(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} [{unit}]") }
}

/// The unit in which people are shown a result or a load: the model's `display` unit, or else its own.
///
/// A length is here a displacement. Places and sizes keep the model's [`unit()`].
#[derive(Clone, Debug)]
pub struct Shown {
    unit: String,
    factor: f64,
}

impl Shown {
    /// The unit for this dimension.
    pub fn of(dimension: Dimension, model: &Model) -> Self {
        match model.display_unit(dimension) {
            Some((symbol, factor)) => Self { unit: symbol.to_owned(), factor },
            None => Self { unit: unit(dimension, model), factor: 1.0 },
        }
    }

    /// Its symbol; empty if the model names no units.
    pub fn unit(&self) -> &str {
        &self.unit
    }

    /// A value in the model's units, in this one.
    pub fn value(&self, value: f64) -> f64 {
        value * self.factor
    }

    /// The same as a [`number`], for a value that is already free of round-off.
    pub fn number(&self, value: f64) -> String {
        number(self.value(value), 0.0)
    }

    /// A name with this unit: `uy [mm]`.
    pub fn heading(&self, name: &str) -> String {
        with_unit(name, &self.unit)
    }
}

/// A plain-text table. Text is flush left, and numbers line up on their decimal points.
#[derive(Clone, Debug, Default)]
pub struct Table {
    columns: Vec<Column>,
    rows: Vec<Vec<String>>,
    has_units_beneath: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Align {
    Left,
    /// On the decimal point, with the heading flush right.
    Point,
}

#[derive(Clone, Debug)]
struct Column {
    heading: String,
    /// The second line of its heading, if it has two.
    unit: String,
    align: Align,
}

/// The widths of a column.
struct Widths {
    total: usize,
    /// The part of it that follows the whole parts of its numbers.
    fraction: usize,
}

/// The width of what follows the whole part of a number: its decimals, exponent and mark.
fn fraction_width(cell: &str) -> usize {
    cell.find(['.', 'e', ' ']).map_or(0, |end| cell[end..].width())
}

impl Column {
    fn new(heading: &str, align: Align) -> Self {
        Self { heading: printable(heading).into_owned(), unit: String::new(), align }
    }

    fn widths<'c>(&self, cells: impl Iterator<Item = &'c str>) -> Widths {
        let (mut whole, mut fraction) = (0, 0);
        for cell in cells {
            let own_fraction = if self.align == Align::Point { fraction_width(cell) } else { 0 };
            whole = whole.max(cell.width().saturating_sub(own_fraction));
            fraction = fraction.max(own_fraction);
        }
        Widths {
            total: (whole + fraction)
                .max(self.heading.width().max(self.unit.width()))
                .min(WIDEST_COLUMN),
            fraction: fraction.min(WIDEST_COLUMN),
        }
    }
}

impl Table {
    /// Adds a column of text.
    #[must_use]
    pub fn text(mut self, heading: impl Into<String>) -> Self {
        self.columns.push(Column::new(&heading.into(), Align::Left));
        self
    }

    /// Adds a column of numbers.
    #[must_use]
    pub fn number(mut self, heading: impl Into<String>) -> Self {
        self.columns.push(Column::new(&heading.into(), Align::Point));
        self
    }

    /// Adds a row. Missing cells are blank.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut row: Vec<String> =
            cells.into_iter().map(|cell| printable(cell.as_ref()).into_owned()).collect();
        row.resize(self.columns.len(), String::new());
        self.rows.push(row);
    }

    /// Puts the unit of each heading on a line of its own, which keeps a wide table narrow.
    pub(crate) fn with_units_beneath(mut self) -> Self {
        for column in &mut self.columns {
            if let Some(start) = column.heading.find(" [") {
                column.unit = column.heading.split_off(start).trim_start().to_owned();
                self.has_units_beneath = true;
            }
        }
        self
    }

    /// The heading of each column, and whether it holds numbers.
    pub fn columns(&self) -> impl Iterator<Item = (String, bool)> {
        self.columns.iter().map(|Column { heading, unit, align }| {
            (format!("{heading} {unit}").trim_end().to_owned(), *align == Align::Point)
        })
    }

    /// Its rows, each with a cell for every column.
    pub fn rows(&self) -> &[Vec<String>] {
        &self.rows
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Writes it, indented by two spaces, with its headings unless they are all blank.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let columns = self.columns.iter().enumerate();
        let widths: Vec<Widths> = columns
            .map(|(at, column)| column.widths(self.rows.iter().map(|row| row[at].as_str())))
            .collect();
        if self.columns.iter().any(|column| !column.heading.is_empty()) {
            let headings = self.columns.iter().map(|column| &column.heading);
            writeln!(out, "{}", self.line(headings, &widths, true).trim_end())?;
        }
        if self.has_units_beneath {
            let units = self.columns.iter().map(|column| &column.unit);
            writeln!(out, "{}", self.line(units, &widths, true).trim_end())?;
        }
        for row in &self.rows {
            writeln!(out, "{}", self.line(row.iter(), &widths, false).trim_end())?;
        }
        Ok(())
    }

    fn line<'c>(
        &self,
        cells: impl Iterator<Item = &'c String>,
        widths: &[Widths],
        is_heading: bool,
    ) -> String {
        let mut line = String::new();
        for ((cell, column), widths) in cells.zip(&self.columns).zip(widths) {
            let spare = widths.total.saturating_sub(cell.width());
            let after = match column.align {
                Align::Left => spare,
                Align::Point if is_heading => 0,
                Align::Point => widths.fraction.saturating_sub(fraction_width(cell)).min(spare),
            };
            // Writing to a string cannot fail.
            let _ = write!(line, "  {:before$}{cell}{:after$}", "", "", before = spare - after);
        }
        line
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_have_five_digits_and_no_noise() {
        let rows = [
            (26.42049, "26.42"),
            (-0.00123456, "-0.0012346"),
            (9.99999e-5, "1e-4"),
            (123456.7, "123457"),
            (2.5e7, "2.5e7"),
            (1200.0, "1200"),
            (-3e-15, "0"),
            (-0.0, "0"),
        ];
        for (value, text) in rows {
            assert_eq!(number(value, 1.0), text);
        }
    }

    #[test]
    fn numbers_line_up_on_their_points() {
        let mut table = Table::default().text("id").number("value");
        table.row(["a\u{1b}", "1.25"]);
        table.row(["b", "-100"]);
        let mut out = Vec::new();
        table.write(&mut out).unwrap();
        assert_eq!(
            String::from_utf8(out).unwrap(),
            "  id         value\n  a\\u{1b}     1.25\n  b        -100\n"
        );
    }
}
