//! The units in which people read results, which need not be the model's own.

use super::converter::{exact, unit_measuring};
use super::table;
use crate::{Diagnostic, Dimension, Units};

/// A unit in which the results of one dimension are shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DisplayUnit {
    pub dimension: Dimension,
    pub symbol: String,
    /// How many of it make one of the model's.
    pub factor: f64,
}

impl DisplayUnit {
    /// Without `units`, only an angle can be converted.
    pub fn named(
        text: &str,
        dimension: Dimension,
        units: Option<&Units>,
    ) -> Result<Self, Diagnostic> {
        let (unit, measured) =
            unit_measuring(text, [dimension; 2]).map_err(|fault| fault.about_text(text))?;
        // A quantity may leave its radians unsaid, but a unit of angle must be one.
        if unit.dimension != measured {
            let message = format!("`{text}` is not a unit for {dimension}");
            return Err(Diagnostic::new("wrong-dimension", message));
        }
        let model_scale = match units {
            Some(units) => units.scale(dimension),
            None if dimension == Dimension::ROTATION => 1.0,
            None => return Err(super::converter::missing_units()),
        };
        Ok(Self { dimension, symbol: typeset(text), factor: exact(model_scale / unit.scale) })
    }

    /// Those that a model has unless it chooses others: for displacements, and for stresses.
    pub fn usual(units: &Units) -> impl Iterator<Item = Self> {
        let [displacement, stress] =
            if units.is_customary() { ["in", "ksi"] } else { ["mm", "MPa"] };
        [(displacement, Dimension::LENGTH), (stress, Dimension::STRESS)]
            .into_iter()
            .filter_map(move |(symbol, dimension)| Self::named(symbol, dimension, Some(units)).ok())
    }
}

/// `kN·m` for `kN*m`, and `N/mm²` for `N/mm^2`.
fn typeset(text: &str) -> String {
    if let Some(symbol) = table::symbol(text) {
        return symbol.to_owned();
    }
    [
        ("**2", "²"),
        ("^2", "²"),
        ("m2", "m²"),
        ("in2", "in²"),
        ("ft2", "ft²"),
        (" * ", "·"),
        ("*", "·"),
    ]
    .iter()
    .fold(text.to_owned(), |text, (typed, printed)| text.replace(typed, printed))
}
