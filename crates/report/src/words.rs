//! Names, counts and amounts as people read them.

use gusset_core::{Dimension, Model};
use gusset_io::display;

use crate::document::formula::superscript;

/// Users' text with its control characters made visible, cut to `most` characters.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    let cut = text.char_indices().nth(most).map_or(text.len(), |(end, _)| end);
    let shown = display::printable(&text[..cut]).into_owned();
    if cut < text.len() { shown + "…" } else { shown }
}

/// An id or the name of a case.
pub(crate) fn name(id: &str) -> String {
    shortened(id, 80)
}

/// The title of a model, or `fallback` if it has none.
pub(crate) fn title(model: &Model, fallback: &str) -> String {
    shortened(if model.title().is_empty() { fallback } else { model.title() }, 300)
}

/// "1 node" or "5 nodes".
pub(crate) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// What `--divisions` makes of the members.
pub(crate) fn divisions(elements: usize) -> String {
    format!("Each beam and frame is {}", count(elements, "textbook cubic element"))
}

/// `text` with a capital first letter.
pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A number that is already free of round-off.
pub(crate) fn number(value: f64) -> String {
    display::number(value, 0.0)
}

/// A number to the four digits that a figure has room for, with a true minus sign.
pub(crate) fn brief(value: f64) -> String {
    // A half rounds up, as by hand, whichever side of it round-off has left the value.
    let digits = number(format!("{:.3e}", value * (1.0 + 1e-12)).parse().unwrap_or(value));
    let power =
        digits.split_once('e').and_then(|(mantissa, power)| Some((mantissa, power.parse().ok()?)));
    power
        .map_or(digits.clone(), |(mantissa, power)| format!("{mantissa}×10{}", superscript(power)))
        .replace('-', "−")
}

/// A written `number` followed by its unit, if it has one.
pub(crate) fn with_unit(number: &str, dimension: Dimension, model: &Model) -> String {
    format!("{number} {}", display::unit(dimension, model)).trim_end().to_owned()
}

/// A value with its unit, or both values of one that varies along a member.
pub(crate) fn ramp([start, end]: [f64; 2], dimension: Dimension, model: &Model) -> String {
    let values = match start == end {
        true => number(start),
        false => format!("{} to {}", number(start), number(end)),
    };
    with_unit(&values, dimension, model)
}

/// " (T)" for tension, " (C)" for compression.
pub(crate) fn sense(axial: f64) -> &'static str {
    match axial {
        0.0 => "",
        ..0.0 => " (C)",
        _ => " (T)",
    }
}

/// The parts of a change of temperature that are not zero: "ΔT = 30 °C".
pub(crate) fn thermal(
    change: [f64; 2],
    gradients: [[f64; 2]; 2],
    factor: f64,
    model: &Model,
) -> String {
    let parts = [
        ("ΔT", change, Dimension::TEMPERATURE),
        ("dT/dy", gradients[0], Dimension::GRADIENT),
        ("dT/dz", gradients[1], Dimension::GRADIENT),
    ];
    let given =
        parts.into_iter().filter(|part| part.1 != [0.0; 2]).map(|(name, ends, dimension)| {
            format!("{name} = {}", ramp(ends.map(|end| factor * end), dimension, model))
        });
    given.collect::<Vec<_>>().join(", ")
}
