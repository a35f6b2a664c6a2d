//! Input values as a checker expects to read them.

use gusset_core::{Dimension, Model, Setting};
use gusset_io::display::Shown;

use crate::handbook::Handbook;
use crate::words;

/// "5 kN", or "(0, 0.2) m", in the model's own units.
pub(super) fn numbers(values: &[f64], dimension: Dimension, model: &Model) -> String {
    let written: Vec<String> =
        values.iter().map(|value| words::number(*value).replace('-', "−")).collect();
    match values {
        &[mass] if dimension == Dimension::MASS_PER_LENGTH => {
            Handbook::of(dimension, model).amount(mass)
        }
        [_] => words::with_unit(&written[0], dimension, model),
        _ => words::with_unit(&format!("({})", written.join(", ")), dimension, model),
    }
}

/// A force, a moment or a motion, in the unit that figures and results have.
pub(super) fn shown(value: f64, dimension: Dimension, model: &Model) -> String {
    let unit = Shown::of(dimension, model);
    format!("{} {}", unit.number(value).replace('-', "−"), unit.unit()).trim_end().to_owned()
}

/// "roll = 90 deg" and "release i = ry, rz", for each of some keys.
pub(super) fn settings(all: &[(&'static str, Setting)], model: &Model) -> Vec<String> {
    let mut written = Vec::new();
    for (name, setting) in all {
        match setting {
            Setting::Numbers(values, dimension) => {
                written.push(format!("{name} = {}", numbers(values, *dimension, model)))
            }
            Setting::Word("true") => written.push((*name).to_owned()),
            Setting::Word(word) => written.push(format!("{name} = {word}")),
            Setting::Directions(directions) => {
                written.push(format!("{name} = {}", super::listed(*directions)))
            }
            Setting::Table(inner) => {
                written.extend(settings(inner, model).iter().map(|it| format!("{name} {it}")))
            }
            _ => written.push((*name).to_owned()),
        }
    }
    written
}
