//! How large the results of a case are, so that round-off can be shown as zero.

use gusset_core::{Dimension, ElementResult, Quantity, Response};

/// A value below this fraction of its scale is round-off.
const ROUND_OFF: f64 = 1e-11;

/// The largest magnitude.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |most, value| value.abs().max(most))
}

/// `value`, or zero if it is round-off beside `scale`.
pub(crate) fn cleaned(value: f64, scale: f64) -> f64 {
    if value.abs() <= ROUND_OFF * scale { 0.0 } else { value }
}

/// The sizes beside which the forces and motions of some responses are round-off. With them, a
/// frame that does not bend shows no moments instead of magnified noise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales([(Dimension, f64); 4]);

impl Scales {
    pub fn of(responses: &[Response<'_>]) -> Self {
        let known = [Dimension::FORCE, Dimension::MOMENT, Dimension::LENGTH, Dimension::ROTATION];
        Self(known.map(|dimension| {
            let noise = largest(responses.iter().map(|response| response.round_off(dimension)));
            (dimension, noise / ROUND_OFF)
        }))
    }

    /// The scale of a dimension; zero for one that forces and motions say nothing about.
    pub fn scale(&self, dimension: Dimension) -> f64 {
        self.0.iter().find(|known| known.0 == dimension).map_or(0.0, |known| known.1)
    }

    /// `value`, or zero if it is round-off.
    pub fn clean(&self, value: f64, dimension: Dimension) -> f64 {
        cleaned(value, self.scale(dimension))
    }

    /// The single values of an element, without round-off.
    pub fn values<'r>(
        &'r self,
        result: &'r ElementResult,
    ) -> impl Iterator<Item = (Quantity, f64)> + 'r {
        result.values().iter().map(move |&(quantity, value)| {
            let alike =
                result.values().iter().filter(|other| other.0.dimension == quantity.dimension);
            (quantity, self.clean_result(result, quantity, value, largest(alike.map(|v| v.1))))
        })
    }

    /// A `value` of an element's `result` without round-off, given the largest like it there.
    pub fn clean_result(
        &self,
        result: &ElementResult,
        quantity: Quantity,
        value: f64,
        largest_alike: f64,
    ) -> f64 {
        let round_off = |dimension| ROUND_OFF * self.scale(dimension);
        if quantity.dimension == Dimension::STRESS && result.is_idle(round_off) {
            return 0.0;
        }
        cleaned(value, self.scale(quantity.dimension).max(largest_alike))
    }
}
