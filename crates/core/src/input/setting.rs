//! The keys that an element or a load was given, for a listing of the input.

use super::properties::{Datum, Property};
use crate::{Dimension, Directions, Properties};

/// The value of a key, in the model's units.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Setting {
    /// A number, the two ends of one that varies, or a vector.
    Numbers(Vec<f64>, Dimension),
    /// A keyword, or `true` or `false`.
    Word(&'static str),
    /// Some directions.
    Directions(Directions),
    /// Further keys.
    Table(Vec<(&'static str, Setting)>),
}

impl Setting {
    fn of((key, datum): &Property, properties: &Properties<'_>) -> Self {
        match datum {
            Datum::Number(number) => Self::Numbers(vec![*number], key.dimension),
            Datum::Stated(number, dimension) => Self::Numbers(vec![*number], *dimension),
            Datum::Fraction(fraction) => Self::Numbers(vec![*fraction], Dimension::NONE),
            Datum::Ramp([start, end]) if start == end => Self::Numbers(vec![*start], key.dimension),
            Datum::Ramp(ends) => Self::Numbers(ends.to_vec(), key.dimension),
            Datum::Vector(parts) => Self::Numbers(parts.to_vec(), key.dimension),
            Datum::Choice(word) => Self::Word(word),
            Datum::Listed(listed) => Self::Word(listed.shape),
            Datum::Directions(directions) => Self::Directions(*directions),
            Datum::Table(inner) => Self::Table(Properties::of(inner, properties.space).settings()),
        }
    }
}

impl Properties<'_> {
    /// Each key that it was given, with the value that takes precedence. A section from the catalogue
    /// has only its `shape`.
    pub fn settings(&self) -> Vec<(&'static str, Setting)> {
        let mut settings: Vec<(&'static str, Setting)> = Vec::new();
        for property @ (key, _) in self.layers.into_iter().flatten() {
            if settings.iter().all(|(name, _)| *name != key.name) {
                settings.push((key.name, Setting::of(property, self)));
            }
        }
        settings
    }
}
