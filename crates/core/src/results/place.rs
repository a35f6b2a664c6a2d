//! Places along members at which results are wanted.

use crate::diagnostic::wording::{rounded, shorten};
use crate::element::placement::PAST_END;
use crate::input::properties::Datum;
use crate::{Diagnostic, Dimension, Key, Model};

/// A place along every member that reaches it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Place {
    /// This far from end i, in the model's units.
    Distance(f64),
    /// This fraction of the way from end i.
    Fraction(f64),
}

impl Place {
    /// Reads `2.5`, `2.5 m`, `50%` or an expression. It is a fault if no member of `model` reaches it.
    pub fn read(text: &str, model: &Model) -> Result<Self, Diagnostic> {
        const AT: &Key = &Key::number("at", Dimension::LENGTH, "").or_percentage();
        let mut checker = model.checker_for_options();
        let place = match checker.entry(AT, AT.name, &text.into())? {
            Datum::Fraction(fraction) => Self::Fraction(fraction),
            datum => Self::Distance(datum.number().unwrap_or(f64::NAN)),
        };
        let lengths = model.elements().filter_map(|element| element.body().length());
        let hint = match lengths.reduce(f64::max) {
            Some(longest) if place.on(longest).is_some() => return Ok(place),
            Some(longest) => format!(
                "a place is measured from each member's own end i, and the longest runs from 0 to {}",
                rounded(longest)
            ),
            None => "no element of this model has a length".to_owned(),
        };
        let message = format!("the place {} lies on no member", shorten(text));
        Err(Diagnostic::invalid(message).with_hint(hint))
    }

    /// Its distance from end i of a member of this `length`, if it lies on it.
    pub fn on(self, length: f64) -> Option<f64> {
        let x = match self {
            Self::Distance(x) => x,
            Self::Fraction(fraction) => fraction * length,
        };
        (0.0..=length * (1.0 + PAST_END)).contains(&x).then(|| x.min(length))
    }
}
