//! Numbers, users' text and tables as people read them.

use std::borrow::Cow;
use std::fmt::Write as _;
use std::io::{self, Write};

use gusset_core::{Dimension, Model};
use unicode_width::UnicodeWidthStr;

/// A number to five significant digits, or `0` if it is round-off beside `scale`.
pub fn number(value: f64, scale: f64) -> String {
    if value.abs() <= 1e-11 * scale.abs() {
        return "0".to_owned();
    }
    let scientific = format!("{value:.4e}");
    let Some((mantissa, Ok(exponent))) =
        scientific.split_once('e').map(|(m, e)| (m, e.parse::<i32>()))
    else {
        return scientific;
    };
    let trimmed = |digits: &str| match digits.contains('.') {
        true => digits.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => digits.to_owned(),
    };
    match exponent {
        -3..=5 => trimmed(&format!("{value:.*}", (4 - exponent).max(0) as usize)),
        _ => format!("{}e{exponent}", trimmed(mantissa)),
    }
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
    text.chars().for_each(|c| {
        if is_unprintable(c) { safe.extend(c.escape_default()) } else { safe.push(c) }
    });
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
    match unit(dimension, model) {
        unit if unit.is_empty() => name.to_owned(),
        unit => format!("{name} [{unit}]"),
    }
}

/// A plain-text table. Text is flush left, and numbers line up on their decimal points.
#[derive(Clone, Debug, Default)]
pub struct Table {
    /// Each heading, and whether its column holds numbers.
    columns: Vec<(String, bool)>,
    rows: Vec<Vec<String>>,
}

/// The widths before and after the end of a number's whole part.
fn sides(cell: &str) -> (usize, usize) {
    let (whole, rest) = cell.split_at(cell.find(['.', 'e', ' ']).unwrap_or(cell.len()));
    (whole.width(), rest.width())
}

impl Table {
    /// Adds a column of text.
    #[must_use]
    pub fn text(mut self, heading: impl Into<String>) -> Self {
        self.columns.push((printable(&heading.into()).into_owned(), false));
        self
    }

    /// Adds a column of numbers.
    #[must_use]
    pub fn number(mut self, heading: impl Into<String>) -> Self {
        self.columns.push((printable(&heading.into()).into_owned(), true));
        self
    }

    /// Adds a row. Missing cells are blank.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        let mut row: Vec<String> =
            cells.into_iter().map(|cell| printable(cell.as_ref()).into_owned()).collect();
        row.resize(self.columns.len(), String::new());
        self.rows.push(row);
    }

    /// Whether it has no rows.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Writes it, indented by two spaces, with its headings unless they are all blank.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        // One very long id must not pad every row to its width.
        const WIDEST: usize = 60;
        let layout = self.columns.iter().enumerate().map(|(at, (heading, is_number))| {
            let cells = self
                .rows
                .iter()
                .map(|row| if *is_number { sides(&row[at]) } else { (row[at].width(), 0) });
            let (left, right) =
                cells.fold((0, 0), |most, cell| (most.0.max(cell.0), most.1.max(cell.1)));
            ((left + right).max(heading.width()).min(WIDEST), right.min(WIDEST))
        });
        let layout: Vec<(usize, usize)> = layout.collect();
        let headings: Vec<String> = self.columns.iter().map(|column| column.0.clone()).collect();
        let headings =
            headings.iter().any(|heading| !heading.is_empty()).then_some((&headings, true));
        for (row, is_heading) in
            headings.into_iter().chain(self.rows.iter().map(|row| (row, false)))
        {
            let mut line = String::new();
            for ((cell, (_, is_number)), (width, right)) in
                row.iter().zip(&self.columns).zip(&layout)
            {
                let spare = width.saturating_sub(cell.width());
                let after = match (is_number, is_heading) {
                    (false, _) => spare,
                    (true, true) => 0,
                    (true, false) => right.saturating_sub(sides(cell).1).min(spare),
                };
                let _ = write!(line, "  {:before$}{cell}{:after$}", "", "", before = spare - after);
            }
            writeln!(out, "{}", line.trim_end())?;
        }
        Ok(())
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
