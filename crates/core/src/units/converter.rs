//! Converts quantities such as `"200 GPa"` to the model's units.

use super::dimension::{ANGLE, TEMPERATURE};
use super::numeral::{self, Numeral};
use super::unit::{Meaning, Unit};
use crate::diagnostic::code;
use crate::{Diagnostic, Dimension, Units};

/// The most bytes in a quantity.
const LONGEST: usize = 200;
/// The most conversions remembered. A table repeats a few units millions of times.
const MOST_REMEMBERED: usize = 64;

/// A number in the model's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Converted {
    pub number: f64,
    /// The dimension of the unit that it was written with; `None` for a bare number.
    pub stated: Option<Dimension>,
    /// The number as it was typed, without its unit.
    pub digits: f64,
}

impl Converted {
    #[inline]
    pub fn bare(number: f64) -> Self {
        Self { number, stated: None, digits: number }
    }
}

/// How to bring numbers in one unit to the model's.
#[derive(Clone, Copy)]
struct Conversion {
    multiplier: f64,
    divisor: f64,
    dimension: Dimension,
    customary: bool,
}

struct Remembered {
    unit: String,
    wanted: [Dimension; 2],
    conversion: Conversion,
}

#[derive(Default)]
pub(crate) struct Converter {
    units: Option<Units>,
    remembered: Vec<Remembered>,
    saw_bare_temperature: bool,
    saw_fahrenheit: bool,
}

impl Converter {
    pub fn new(units: Units) -> Self {
        Self { units: Some(units), ..Self::default() }
    }

    pub fn units(&self) -> Option<&Units> {
        self.units.as_ref()
    }

    #[inline]
    pub fn note_bare(&mut self, dimension: Dimension) {
        self.saw_bare_temperature |= dimension.powers[TEMPERATURE] != 0;
    }

    /// Without a unit of temperature, quantities are converted to °C. That is only safe if no bare
    /// number could have been meant in °F.
    pub fn check_temperatures(&self) -> Result<(), Diagnostic> {
        let declared = self.units.as_ref().is_some_and(|units| units.temperature.is_some());
        if declared || !(self.saw_fahrenheit && self.saw_bare_temperature) {
            return Ok(());
        }
        Err(Diagnostic::new(
            "ambiguous-unit",
            "some temperatures or `alpha`s are in °F and some are bare numbers of no stated unit",
        )
        .with_hint("add `temperature = \"°F\"` or `temperature = \"°C\"` to `units`")
        .at("units"))
    }

    /// Reads a quantity of the `wanted` dimension, or of the `other` if there is one.
    pub fn convert(
        &mut self,
        text: &str,
        wanted: Dimension,
        other: Option<Dimension>,
    ) -> Result<Converted, Diagnostic> {
        self.read(text, [wanted, other.unwrap_or(wanted)]).map_err(|fault| fault.about_text(text))
    }

    /// Reads a quantity in whatever dimension its unit usually has.
    pub fn measure(&mut self, text: &str) -> Result<Converted, Diagnostic> {
        let dimension = match Numeral::parse(&numeral::plain_signs(text))?.unit {
            "" => Dimension::NONE,
            unit => Unit::parse(unit, Meaning::Usual)?.dimension,
        };
        self.read(text, [dimension; 2])
    }

    fn read(&mut self, text: &str, wanted: [Dimension; 2]) -> Result<Converted, Diagnostic> {
        if text.len() > LONGEST {
            return Err(Diagnostic::invalid("it is too long to be a quantity"));
        }
        let text = numeral::plain_signs(text);
        let Numeral { value, as_decimal, unit } = Numeral::parse(&text)?;
        let conversion = if unit.is_empty() { None } else { Some(self.conversion(unit, wanted)?) };
        let groups_with_commas = conversion.is_some_and(|conversion| conversion.customary);
        if let Some(decimal) = as_decimal.filter(|_| !groups_with_commas) {
            let message = format!("the comma is ambiguous: it could mean {value} or {decimal}");
            return Err(Diagnostic::new("ambiguous-number", message)
                .with_hint("write the number without a comma"));
        }
        Ok(match conversion {
            Some(Conversion { multiplier, divisor, dimension, .. }) => Converted {
                number: value * multiplier / divisor,
                stated: Some(dimension),
                digits: value,
            },
            None => Converted::bare(value),
        })
    }

    fn conversion(&mut self, text: &str, wanted: [Dimension; 2]) -> Result<Conversion, Diagnostic> {
        let mut remembered = self.remembered.iter();
        if let Some(known) = remembered.find(|known| known.unit == text && known.wanted == wanted) {
            return Ok(known.conversion);
        }
        let (unit, dimension) = unit_measuring(text, wanted)?;
        let model_scale = self.model_scale(dimension)?;
        self.saw_fahrenheit |= unit.fahrenheit;
        if let Some(units) = &mut self.units {
            units.has_converted_temperature |= dimension.powers[TEMPERATURE] != 0;
        }
        let (multiplier, divisor) = if unit.scale >= model_scale {
            (exact(unit.scale / model_scale), 1.0)
        } else {
            (1.0, exact(model_scale / unit.scale))
        };
        let conversion = Conversion { multiplier, divisor, dimension, customary: unit.customary };
        if self.remembered.len() < MOST_REMEMBERED {
            self.remembered.push(Remembered { unit: text.to_owned(), wanted, conversion });
        }
        Ok(conversion)
    }

    /// How many SI units make a bare 1 of this dimension.
    fn model_scale(&self, dimension: Dimension) -> Result<f64, Diagnostic> {
        match &self.units {
            _ if dimension.degrees => Ok(1.0_f64.to_radians()),
            Some(units) => Ok(units.scale(dimension)),
            None if dimension.powers[..ANGLE] == [0; ANGLE] => Ok(1.0),
            None => Err(missing_units()),
        }
    }
}

pub(super) fn missing_units() -> Diagnostic {
    Diagnostic::new(
        code::MISSING_UNITS,
        "it has a unit, but the model has no `units` to convert it to",
    )
    .with_hint("add a line such as: units = { length = \"m\", force = \"kN\" }")
}

/// The first meaning of a unit that measures one of the `wanted` dimensions, and that dimension.
pub(super) fn unit_measuring(
    text: &str,
    wanted: [Dimension; 2],
) -> Result<(Unit, Dimension), Diagnostic> {
    let usual = Unit::parse(text, Meaning::Usual)?;
    for unit in Meaning::ALL.into_iter().filter_map(|meaning| Unit::parse(text, meaning).ok()) {
        if let Some(dimension) = wanted.into_iter().find(|wanted| wanted.accepts(unit.dimension)) {
            return Ok((unit, dimension));
        }
    }
    let [wanted, _] = wanted;
    let message = format!("it is {}, but must be {wanted}", usual.dimension);
    let hint = match (wanted, usual.dimension) {
        (Dimension::DENSITY, Dimension::UNIT_WEIGHT) => {
            "give a weight per volume as `unit_weight`".into()
        }
        (Dimension::UNIT_WEIGHT, Dimension::DENSITY) => {
            "give a mass per volume as `density`".into()
        }
        _ => format!("write it like \"{}\"", wanted.example()),
    };
    Err(Diagnostic::new("wrong-dimension", message).with_hint(hint))
}

/// Makes a ratio such as 12 or 1000 exact, so that "16 ft" is 192 in to the last bit.
pub(super) fn exact(ratio: f64) -> f64 {
    let to_ten_digits: f64 = format!("{ratio:.9e}").parse().unwrap_or(ratio);
    let differs_by_round_off = (to_ten_digits - ratio).abs() <= 8.0 * f64::EPSILON * ratio;
    if differs_by_round_off { to_ten_digits } else { ratio }
}
