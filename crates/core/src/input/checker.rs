//! Checks values against their keys and converts them to the model's units.

use super::key::Range;
use super::parameters::Parameters;
use super::plausibility::{self, Typed};
use super::properties::{Datum, Property};
use super::value::Entries;
use crate::diagnostic::wording::rounded;
use crate::limits::{LARGEST_NUMBER, SMALLEST_PROPERTY};
use crate::units::{Converted, Converter};
use crate::{Diagnostic, Direction, Directions, Form, Key, Value};

/// The most keys of a table that its reader handles itself.
const MOST_RESERVED: usize = 8;

/// Turns [`Value`]s into [`Datum`]s, and gathers warnings about implausible ones.
#[derive(Default)]
pub(crate) struct Checker {
    pub converter: Converter,
    pub parameters: Parameters,
    /// New warnings, placed within the table being read. The caller drains them.
    pub warnings: Vec<Diagnostic>,
    /// Each key draws one warning at most, however many elements repeat it.
    warned_of: Vec<&'static str>,
}

/// The key called `name`. Earlier groups hide later ones.
#[inline]
pub(crate) fn find_key(groups: &[&'static [Key]], name: &str) -> Option<&'static Key> {
    groups.iter().copied().flatten().find(|key| key.is_called(name))
}

pub(crate) fn unknown_key(
    name: &str,
    groups: &[&'static [Key]],
    reserved: &[&'static str],
) -> Diagnostic {
    let known =
        reserved.iter().copied().chain(groups.iter().copied().flatten().flat_map(Key::names));
    Diagnostic::unknown("unknown-key", "key", name, known).at(name)
}

pub(crate) fn repeated_key(name: &str) -> Diagnostic {
    Diagnostic::new("duplicate-key", format!("`{name}` is given twice")).at(name)
}

/// The fault of adding `key`, written as `name`, to a table that says the same already.
#[inline]
pub(crate) fn clash(key: &Key, name: &str, earlier: &[Property]) -> Option<Diagnostic> {
    let (other, _) = earlier.iter().find(|(other, _)| other.clashes_with(key))?;
    Some(if other.name != key.name {
        let message = format!("`{name}` and `{}` give the same thing", other.name);
        Diagnostic::new("duplicate-key", message).with_hint("keep one of them").at(name)
    } else if let Some(alias) = key.alias {
        repeated_key(name).with_hint(format!("`{}` and `{alias}` are the same key", key.name))
    } else {
        repeated_key(name)
    })
}

impl Checker {
    /// Appends the entries of a table to `out`, but for the `reserved` ones, which the caller reads.
    pub fn table(
        &mut self,
        entries: &Entries<'_>,
        groups: &[&'static [Key]],
        reserved: &[&'static str],
        out: &mut Vec<Property>,
    ) -> Result<(), Vec<Diagnostic>> {
        let (first, mut faults) = (out.len(), Vec::new());
        let mut is_seen = [false; MOST_RESERVED];
        for (name, value) in entries {
            if faults.len() >= crate::limits::FAULTS {
                break;
            }
            if let Some(at) = reserved.iter().position(|word| word == name) {
                if std::mem::replace(&mut is_seen[at], true) {
                    faults.push(repeated_key(name));
                }
                continue;
            }
            let Some(key) = find_key(groups, name) else {
                faults.push(unknown_key(name, groups, reserved));
                continue;
            };
            match clash(key, name, &out[first..]).map_or_else(|| self.entry(key, name, value), Err)
            {
                Ok(datum) => out.push((key, datum)),
                Err(fault) => faults.push(fault),
            }
        }
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// The value of `key`, which the user wrote as `name`.
    pub fn entry(
        &mut self,
        key: &'static Key,
        name: &str,
        value: &Value<'_>,
    ) -> Result<Datum, Diagnostic> {
        let earlier = self.warnings.len();
        let datum = self.datum(key, value);
        for warning in &mut self.warnings[earlier..] {
            *warning = warning.clone().at(name);
        }
        datum.map_err(|fault| fault.about_key(name).at(name))
    }

    fn datum(&mut self, key: &'static Key, value: &Value<'_>) -> Result<Datum, Diagnostic> {
        let tapers = key.may_taper && matches!(value, Value::List(_));
        Ok(match (if tapers { Form::Ramp } else { key.form }, value) {
            (Form::Number, Value::Text(text))
                if key.takes_percentage && text.trim_end().ends_with('%') =>
            {
                const PERCENTAGE: Key = Key::number("percentage", crate::Dimension::NONE, "");
                let digits = text.trim_end().trim_end_matches('%');
                Datum::Fraction(self.quantity(&PERCENTAGE, &digits.into())?.number / 100.0)
            }
            (Form::Number, _) => match self.number(key, value)? {
                Converted { number, stated: Some(stated), .. } => Datum::Stated(number, stated),
                Converted { number, .. } => Datum::Number(number),
            },
            (Form::Ramp, Value::List(ends)) => match ends.as_slice() {
                [start, end] => {
                    Datum::Ramp([self.number(key, start)?.number, self.number(key, end)?.number])
                }
                _ => return Err(value.is_not("a number or [start, end]")),
            },
            (Form::Ramp, _) => Datum::Ramp([self.number(key, value)?.number; 2]),
            (Form::Vector, Value::List(parts)) if (1..=3).contains(&parts.len()) => {
                let parts: Vec<Converted> =
                    parts.iter().map(|part| self.quantity(key, part)).collect::<Result<_, _>>()?;
                let size = |of: fn(&Converted) -> f64| {
                    parts.iter().map(|part| of(part).powi(2)).sum::<f64>().sqrt()
                };
                let (magnitude, digits) = (size(|part| part.number), size(|part| part.digits));
                let has_unit = parts.iter().any(|part| part.stated.is_some());
                self.check_plausible(
                    key,
                    Typed { digits, magnitude, has_unit, could_be_thousands: false },
                );
                Datum::Vector(parts.iter().map(|part| part.number).collect())
            }
            (Form::Vector, _) => return Err(value.is_not("a vector such as [0, -1]")),
            // A table's cell holds the same two words as text.
            (Form::Choice(_), Value::Boolean(truth)) if key.is_flag => {
                Datum::Choice(if *truth { "true" } else { "false" })
            }
            (Form::Choice(choices), _) => {
                // A choice among numbers, such as an edge, may be written without quotes.
                let word = Value::Text(value.id().map_err(|_| value.is_not("a keyword"))?);
                Datum::Choice(
                    choices[word.keyword("unknown-keyword", "keyword", choices.iter().copied())?],
                )
            }
            (Form::Direction, _) => Datum::Directions(direction(value)?.into()),
            (Form::Directions, _) if key.takes_force_names => Datum::Directions(
                value.items().iter().map(direction_or_force).collect::<Result<_, _>>()?,
            ),
            (Form::Directions, _) => Datum::Directions(directions(value)?),
            (Form::Table(keys), _) => {
                let mut inner = Vec::new();
                let checked = self.table(value.entries()?, &[keys], &[], &mut inner);
                checked.map_err(|mut faults| faults.swap_remove(0))?;
                Datum::Table(inner.into())
            }
        })
    }

    fn number(&mut self, key: &'static Key, value: &Value<'_>) -> Result<Converted, Diagnostic> {
        let converted = self.quantity(key, value)?;
        let Converted { number, stated, digits } = converted;
        let could_be_thousands = matches!(value, Value::Text(text) if has_three_decimals(text));
        let has_unit = stated.is_some();
        self.check_plausible(
            key,
            Typed { digits: digits.abs(), magnitude: number.abs(), has_unit, could_be_thousands },
        );
        Ok(converted)
    }

    /// A number in the model's units and within the key's range, and its dimension if it had a unit.
    #[inline]
    pub fn quantity(&mut self, key: &Key, value: &Value<'_>) -> Result<Converted, Diagnostic> {
        let converted @ Converted { number, stated, .. } = match value {
            Value::Integer(number) => self.parameters.note(Converted::bare(*number as f64), key),
            Value::Number(number) => self.parameters.note(Converted::bare(*number), key),
            Value::Text(text) => {
                match self.converter.convert(text, key.dimension, key.other_dimension) {
                    Ok(quantity) => {
                        self.warnings.extend(self.parameters.read_as_unit(text));
                        self.parameters.note(quantity, key)
                    }
                    Err(fault) => {
                        self.parameters.expression(text, key, fault, &mut self.converter)?
                    }
                }
            }
            _ => return Err(value.is_not("a number")),
        };
        if stated.is_none() && number != 0.0 {
            self.converter.note_bare(key.dimension);
        }
        let rule = match key.range {
            _ if !number.is_finite() => "must be a finite number".to_owned(),
            _ if number.abs() > LARGEST_NUMBER => format!("must be within ±{LARGEST_NUMBER:e}"),
            Range::Positive if number <= 0.0 => "must be greater than zero".to_owned(),
            Range::NotNegative if number < 0.0 => "must not be negative".to_owned(),
            Range::Positive | Range::NotNegative if number != 0.0 && number < SMALLEST_PROPERTY => {
                format!("must be at least {SMALLEST_PROPERTY:e}")
            }
            Range::Within(low, high) if number <= low || number > high => {
                format!("must be above {low} and at most {high}")
            }
            _ => return Ok(converted),
        };
        Err(Diagnostic::breaking(format!("{rule}, but is {}", rounded(number))))
    }

    #[inline]
    fn check_plausible(&mut self, key: &'static Key, typed: Typed) {
        if !self.warned_of.contains(&key.name)
            && let Some(warning) = plausibility::check(key, typed, self.converter.units())
        {
            self.warned_of.push(key.name);
            self.warnings.push(warning);
        }
    }
}

fn has_three_decimals(text: &str) -> bool {
    text.split_once('.')
        .is_some_and(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count() == 3)
}

fn direction_or_force(value: &Value<'_>) -> Result<Direction, Diagnostic> {
    let names = Direction::NAMES.into_iter().chain(Direction::ALL.map(Direction::force_name));
    Ok(Direction::ALL[value.keyword("unknown-keyword", "direction", names)? % 6])
}

fn direction(value: &Value<'_>) -> Result<Direction, Diagnostic> {
    Ok(Direction::ALL[value.keyword("unknown-keyword", "direction", Direction::NAMES)?])
}

pub(crate) fn directions(value: &Value<'_>) -> Result<Directions, Diagnostic> {
    value.items().iter().map(direction).collect()
}
