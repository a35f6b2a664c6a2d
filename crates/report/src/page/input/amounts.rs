//! Input values as a checker expects to read them.

use gusset_core::{Dimension, Model, Setting};
use gusset_io::display::{self, Shown};

use crate::words;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;

/// The unit that tables of sections and materials use for a property.
pub(super) struct Handbook {
    unit: String,
    /// How many of it make one of the model's.
    factor: f64,
}

impl Handbook {
    /// A length is here the size of a section.
    pub fn of(dimension: Dimension, model: &Model) -> Self {
        let own = || Self { unit: display::unit(dimension, model), factor: 1.0 };
        let Some(units) = model.units() else { return own() };
        let is_in_metres = units.length() == "m";
        let (unit, in_si) = match dimension {
            Dimension::STRESS => {
                let shown = Shown::of(dimension, model);
                return Self { unit: shown.unit().to_owned(), factor: shown.value(1.0) };
            }
            Dimension::LENGTH if units.is_customary() => ("in", INCH),
            Dimension::AREA if units.is_customary() => ("in²", INCH.powi(2)),
            Dimension::INERTIA if units.is_customary() => ("in⁴", INCH.powi(4)),
            Dimension::DENSITY if units.is_customary() => ("lb/ft³", POUND / FOOT.powi(3)),
            Dimension::MASS if units.is_customary() => ("lb", POUND),
            Dimension::MASS_PER_LENGTH if units.is_customary() => ("lb/ft", POUND / FOOT),
            Dimension::MOMENT_OF_INERTIA if units.is_customary() => ("lb·ft²", POUND * FOOT * FOOT),
            Dimension::LENGTH if is_in_metres => ("mm", 1e-3),
            Dimension::AREA if is_in_metres => ("cm²", 1e-4),
            Dimension::INERTIA if is_in_metres => ("cm⁴", 1e-8),
            Dimension::DENSITY => ("kg/m³", 1.0),
            Dimension::MASS => ("kg", 1.0),
            Dimension::MASS_PER_LENGTH => ("kg/m", 1.0),
            Dimension::MOMENT_OF_INERTIA => ("kg·m²", 1.0),
            _ => return own(),
        };
        Self { unit: unit.to_owned(), factor: units.scale(dimension) / in_si }
    }

    pub fn number(&self, value: f64) -> String {
        words::number(self.factor * value)
    }

    pub fn heading(&self, name: &str) -> String {
        if self.unit.is_empty() { name.to_owned() } else { format!("{name} [{}]", self.unit) }
    }
}

/// "5 kN", or "(0, 0.2) m". They are in the model's own units, as they would be typed without any.
pub(super) fn numbers(values: &[f64], dimension: Dimension, model: &Model) -> String {
    let unit = match dimension {
        Dimension::MASS_PER_LENGTH | Dimension::MASS => Handbook::of(dimension, model),
        _ => Handbook { unit: display::unit(dimension, model), factor: 1.0 },
    };
    let written: Vec<String> =
        values.iter().map(|value| unit.number(*value).replace('-', "−")).collect();
    let list =
        if values.len() == 1 { written.join("") } else { format!("({})", written.join(", ")) };
    format!("{list} {}", unit.unit).trim_end().to_owned()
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
