//! The units in which engineers look up sections, materials and masses.

use gusset_core::{Dimension, Model};
use gusset_io::display::{self, Shown};

use crate::words;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;

/// The unit that tables of sections and materials use for a property.
pub(crate) struct Handbook {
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

    /// With its unit.
    pub fn amount(&self, value: f64) -> String {
        format!("{} {}", self.number(value), self.unit).trim_end().to_owned()
    }

    pub fn heading(&self, name: &str) -> String {
        if self.unit.is_empty() { name.to_owned() } else { format!("{name} [{}]", self.unit) }
    }
}
