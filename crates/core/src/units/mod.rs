//! The model's units, and quantities that bring their own.

mod dimension;
mod numeral;
#[cfg(test)]
mod tests;
mod unit;

pub use dimension::Dimension;

use crate::diagnostic::shorten;
use crate::{Diagnostic, Value};
use dimension::{ANGLE, TEMPERATURE};
use numeral::Numeral;
use unit::{Reading, Unit};

/// The units of a model's bare numbers and of all its results.
#[derive(Clone, Debug, PartialEq)]
pub struct Units {
    /// The symbol and SI scale of the units of force, length and temperature.
    force: (&'static str, f64),
    length: (&'static str, f64),
    temperature: Option<(&'static str, f64)>,
    /// Whether a temperature came with a unit, which makes the model's °C if it names none.
    has_converted_temperature: bool,
}

impl Units {
    pub(crate) fn read(table: &Value<'_>) -> Result<Self, Diagnostic> {
        const KEYS: [&str; 3] = ["length", "force", "temperature"];
        let mut found = [None; 3];
        for (name, value) in table.entries()? {
            let Some(at) = KEYS.iter().position(|key| key == name) else {
                return Err(crate::input::checker::unknown_key(name, &[], &KEYS));
            };
            let dimension = [Dimension::LENGTH, Dimension::FORCE, Dimension::TEMPERATURE][at];
            let base = base_unit(value, dimension).map_err(|fault| fault.at(&**name))?;
            if found[at].replace(base).is_some() {
                return Err(crate::input::checker::repeated_key(name));
            }
        }
        let needed =
            |at: usize| found[at].ok_or_else(|| crate::input::properties::missing(KEYS[at]));
        Ok(Self {
            length: needed(0)?,
            force: needed(1)?,
            temperature: found[2],
            has_converted_temperature: false,
        })
    }

    /// The symbol of the unit of length.
    pub fn length(&self) -> &'static str {
        self.length.0
    }

    /// The symbol of the unit of force.
    pub fn force(&self) -> &'static str {
        self.force.0
    }

    /// The symbol of the unit of temperature, if the model names one.
    pub fn temperature(&self) -> Option<&'static str> {
        self.temperature.map(|unit| unit.0)
    }

    /// The unit of a dimension, for a heading: `kN·m`, `kip/in²`. Empty for a pure number.
    pub fn label(&self, dimension: Dimension) -> String {
        let angle = if dimension.degrees { "deg" } else { "rad" };
        dimension.spelled([
            self.force(),
            self.length(),
            "s",
            self.temperature().unwrap_or(if self.has_converted_temperature { "°C" } else { "°" }),
            angle,
        ])
    }

    /// How many SI units make one of the model's.
    pub(crate) fn scale(&self, dimension: Dimension) -> f64 {
        let scales =
            [self.force.1, self.length.1, 1.0, self.temperature.map_or(1.0, |unit| unit.1)];
        scales.iter().zip(dimension.powers).map(|(scale, power)| scale.powi(power.into())).product()
    }
}

fn base_unit(value: &Value<'_>, dimension: Dimension) -> Result<(&'static str, f64), Diagnostic> {
    let name = value.text()?.trim();
    let unit = Unit::parse(name, Reading::Usual)?;
    match unit::symbol(name) {
        Some(symbol) if unit.dimension == dimension => Ok((symbol, unit.scale)),
        _ => Err(Diagnostic::new(
            "wrong-dimension",
            format!("`{}` is not the name of a unit for {dimension}", shorten(name)),
        )),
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

/// Converts quantities such as `"200 GPa"` to the model's units.
#[derive(Default)]
pub(crate) struct Converter {
    units: Option<Units>,
    /// A table repeats a few units millions of times.
    known: Vec<(String, [Dimension; 2], Conversion)>,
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
            "some temperatures are in °F and some are bare numbers of no stated unit",
        )
        .with_hint("add `temperature = \"°F\"` or `temperature = \"°C\"` to `units`")
        .at("units"))
    }

    /// The number in the model's units and, if it had a unit, which of the two dimensions it has.
    pub fn convert(
        &mut self,
        text: &str,
        wanted: Dimension,
        other: Option<Dimension>,
    ) -> Result<(f64, Option<Dimension>), Diagnostic> {
        self.read(text, [wanted, other.unwrap_or(wanted)])
            .map_err(|fault| fault.about(format_args!("\"{}\"", shorten(text))))
    }

    fn read(
        &mut self,
        text: &str,
        wanted: [Dimension; 2],
    ) -> Result<(f64, Option<Dimension>), Diagnostic> {
        if text.len() > 200 {
            return Err(Diagnostic::invalid("it is too long to be a quantity"));
        }
        let text = numeral::plain_signs(text);
        let numeral = Numeral::parse(&text)?;
        let conversion = if numeral.unit.is_empty() {
            None
        } else {
            Some(self.conversion(numeral.unit, wanted)?)
        };
        if let Some(decimal) =
            numeral.as_decimal.filter(|_| !conversion.is_some_and(|c| c.customary))
        {
            let message =
                format!("the comma is ambiguous: it could mean {} or {decimal}", numeral.value);
            return Err(Diagnostic::new("ambiguous-number", message)
                .with_hint("write the number without a comma"));
        }
        Ok(conversion.map_or((numeral.value, None), |c| {
            (numeral.value * c.multiplier / c.divisor, Some(c.dimension))
        }))
    }

    fn conversion(&mut self, text: &str, wanted: [Dimension; 2]) -> Result<Conversion, Diagnostic> {
        if let Some(known) = self.known.iter().find(|known| known.0 == text && known.1 == wanted) {
            return Ok(known.2);
        }
        let usual = Unit::parse(text, Reading::Usual)?;
        let readings = [
            Reading::Usual,
            Reading::PoundMass,
            Reading::OtherK,
            Reading::Gravity,
            Reading::WholeDenominator,
        ];
        let fitting = readings
            .iter()
            .filter_map(|reading| Unit::parse(text, *reading).ok())
            .find_map(|unit| {
                Some((
                    unit,
                    wanted.into_iter().find(|dimension| dimension.accepts(unit.dimension))?,
                ))
            });
        let Some((unit, dimension)) = fitting else {
            let message = format!("it is {}, but must be {}", usual.dimension, wanted[0]);
            let is_weight =
                wanted[0] == Dimension::DENSITY && usual.dimension == Dimension::new(1, -3);
            let advice =
                if is_weight { "divide a unit weight by g, and write it" } else { "write it" };
            let hint = format!("{advice} like \"{}\"", wanted[0].example());
            return Err(Diagnostic::new("wrong-dimension", message).with_hint(hint));
        };
        let model_scale = match &self.units {
            _ if dimension.degrees => 1.0_f64.to_radians(),
            Some(units) => units.scale(dimension),
            None if dimension.powers[..ANGLE] == [0; ANGLE] => 1.0,
            None => {
                return Err(Diagnostic::new(
                    "missing-units",
                    "it has a unit, but the model has no `units` to convert it to",
                )
                .with_hint("add a line such as: units = { length = \"m\", force = \"kN\" }"));
            }
        };
        self.saw_fahrenheit |= unit.fahrenheit;
        if let Some(units) = &mut self.units {
            units.has_converted_temperature |= dimension.powers[TEMPERATURE] != 0;
        }
        // Ratios such as 12 and 1/1000 are made exact, so that "16 ft" is 192 in to the last bit.
        let exact = |ratio: f64| {
            let short: f64 = format!("{ratio:.9e}").parse().unwrap_or(ratio);
            if (short - ratio).abs() <= 8.0 * f64::EPSILON * ratio { short } else { ratio }
        };
        let (multiplier, divisor) = match unit.scale / model_scale {
            ratio if ratio >= 1.0 => (exact(ratio), 1.0),
            _ => (1.0, exact(model_scale / unit.scale)),
        };
        let conversion = Conversion { multiplier, divisor, dimension, customary: unit.customary };
        if self.known.len() < 64 {
            self.known.push((text.to_owned(), wanted, conversion));
        }
        Ok(conversion)
    }
}
