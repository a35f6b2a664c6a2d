//! The model's units, and quantities that bring their own.

mod converter;
mod dimension;
mod display;
pub(crate) mod expression;
mod numeral;
mod table;
#[cfg(test)]
mod tests;
mod unit;

pub(crate) use converter::{Converted, Converter};
pub use dimension::Dimension;
pub(crate) use display::DisplayUnit;
pub(crate) use table::GRAVITY;

use crate::Diagnostic;
use crate::diagnostic::wording::shorten;
use unit::{Meaning, Unit};

/// The unit of length, force or temperature that a model names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BaseUnit {
    symbol: &'static str,
    /// How many SI units make one.
    scale: f64,
    is_customary: bool,
}

impl BaseUnit {
    pub fn named(name: &str, dimension: Dimension) -> Result<Self, Diagnostic> {
        let unit = Unit::parse(name, Meaning::Usual)?;
        match table::symbol(name) {
            Some(symbol) if unit.dimension == dimension => {
                Ok(Self { symbol, scale: unit.scale, is_customary: unit.customary })
            }
            _ => Err(Diagnostic::new(
                "wrong-dimension",
                format!("`{}` is not the name of a unit for {dimension}", shorten(name)),
            )),
        }
    }
}

/// The units of a model's bare numbers and of all its results.
#[derive(Clone, Debug, PartialEq)]
pub struct Units {
    force: BaseUnit,
    length: BaseUnit,
    temperature: Option<BaseUnit>,
    /// Whether a temperature came with a unit, which makes the model's °C if it names none.
    has_converted_temperature: bool,
}

impl Units {
    pub(crate) fn new(length: BaseUnit, force: BaseUnit, temperature: Option<BaseUnit>) -> Self {
        Self { force, length, temperature, has_converted_temperature: false }
    }

    /// The symbol of the unit of length.
    pub fn length(&self) -> &'static str {
        self.length.symbol
    }

    /// The symbol of the unit of force.
    pub fn force(&self) -> &'static str {
        self.force.symbol
    }

    /// The symbol of the unit of temperature, if the model names one.
    pub fn temperature(&self) -> Option<&'static str> {
        self.temperature.map(|unit| unit.symbol)
    }

    /// The unit of a dimension, for a heading: `kN·m`, `kip/in²`. Empty for a pure number.
    pub fn label(&self, dimension: Dimension) -> String {
        let angle = if dimension.degrees { "deg" } else { "rad" };
        let unnamed_degree = if self.has_converted_temperature { "°C" } else { "°" };
        let temperature = self.temperature().unwrap_or(unnamed_degree);
        dimension.spelled([self.force(), self.length(), "s", temperature, angle])
    }

    /// Whether its lengths are in US customary units.
    pub fn is_customary(&self) -> bool {
        self.length.is_customary
    }

    /// How many SI units make one of the model's, for a quantity of this dimension.
    pub fn scale(&self, dimension: Dimension) -> f64 {
        let (second, degree) = (1.0, self.temperature.map_or(1.0, |unit| unit.scale));
        let scales = [self.force.scale, self.length.scale, second, degree];
        scales.iter().zip(dimension.powers).map(|(scale, power)| scale.powi(power.into())).product()
    }
}
