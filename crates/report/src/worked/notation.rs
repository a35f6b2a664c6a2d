//! How sums, headings and vectors of forces are written in the worked solution.

use gusset_core::{Dimension, Direction, Directions, Model};

use super::system::Share;
use crate::document::formula::{indexed, superscript};
use crate::document::{Text, math, number, plain};
use crate::words;

/// The symbol of the coordinate at a position.
pub(super) fn unknown(code: usize) -> String {
    indexed("d", code + 1)
}

/// A term's sign and size: "− 3" after another term, "−3" if it comes first.
fn signed(value: f64, size: &str, is_first: bool) -> String {
    match (is_first, value < 0.0) {
        (true, false) => size.to_owned(),
        (true, true) => format!("-{size}"),
        (false, false) => format!(" + {size}"),
        (false, true) => format!(" − {size}"),
    }
}

/// A formula for the sum of symbols times their factors, without the terms that are zero.
pub(super) fn combination(terms: impl IntoIterator<Item = (f64, String)>) -> String {
    let terms = terms.into_iter().filter(|term| term.0 != 0.0).enumerate();
    let terms = terms.map(|(at, (factor, symbol))| {
        let size = match (words::number(factor.abs()), symbol.is_empty()) {
            (digits, true) => digits,
            (digits, false) if digits.parse() == Ok(1.0) => symbol,
            (digits, false) => format!("{digits} {symbol}"),
        };
        signed(factor, &size, at == 0)
    });
    Some(terms.collect::<String>()).filter(|sum| !sum.is_empty()).unwrap_or_else(|| "0".into())
}

/// A formula for a polynomial in x, lowest power first.
pub(super) fn polynomial(coefficients: impl Iterator<Item = f64>) -> String {
    combination(coefficients.zip(0..).map(|(coefficient, power)| match power {
        0 => (coefficient, String::new()),
        1 => (coefficient, "x".to_owned()),
        _ => (coefficient, format!("x{}", superscript(power))),
    }))
}

/// `left = 3 (a) + 4 (b) = 7`, where each share is followed by its source.
pub(super) fn shares(left: &str, shares: &[Share], sum: f64) -> Text {
    let mut text = Text::default();
    for (at, (source, value)) in shares.iter().enumerate() {
        let term = signed(*value, &words::number(value.abs()), at == 0);
        let term = if at == 0 { format!("{left} = {term}") } else { term.trim_start().to_owned() };
        text = text + math(term) + plain(format!(" ({source}) "));
    }
    match shares.len() {
        0 => math(format!("{left} = {}", words::number(sum))),
        1 => text,
        _ => text + math(format!("= {}", words::number(sum))),
    }
}

/// A column's `name` followed by its unit.
pub(super) fn heading(name: Text, dimension: Dimension, model: &Model) -> Text {
    name + plain(gusset_io::display::heading("", dimension, model))
}

/// The headings `fx` to `mz` of some directions.
pub(super) fn force_headings(directions: Directions, model: &Model) -> Vec<Text> {
    let of = |d: Direction| heading(plain(d.force_name()), d.force_dimension(), model);
    directions.iter().map(of).collect()
}

/// A cell for each of the `columns`, blank in the directions that are not `present`.
pub(super) fn cells(
    columns: Directions,
    present: Directions,
    value: impl Fn(Direction) -> f64,
) -> Vec<Text> {
    let cell = |d: Direction| if present.contains(d) { number(value(d)) } else { Text::default() };
    columns.iter().map(cell).collect()
}

/// "(0.6, 0.8)": a vector with as many components as the model has axes.
pub(super) fn vector(vector: [f64; 3], model: &Model) -> String {
    let scale = crate::scales::largest(vector);
    let parts = vector[..model.space().coordinates().max(2)].iter();
    let parts = parts.map(|part| words::number(crate::scales::cleaned(*part, scale)));
    format!("({})", parts.collect::<Vec<_>>().join(", "))
}
