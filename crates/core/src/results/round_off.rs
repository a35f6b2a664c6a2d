//! Tells results from round-off, so that people are shown 0 and not 3e-17.

use crate::{Dimension, ElementResult, Response, ResultRange};

/// A value below this fraction of the largest like it in its entry is round-off. It leaves five of
/// a double's sixteen digits for errors to gather in.
const ROUND_OFF: f64 = 1e-11;

impl ElementResult {
    /// Whether no force or moment in it exceeds the `round_off` of its dimension, such as
    /// [`Response::round_off`] gives. Its stresses are then round-off too.
    pub fn is_idle(&self, round_off: impl Fn(Dimension) -> f64) -> bool {
        let is_nil = |value: f64, dimension: Dimension| {
            let is_force = dimension == Dimension::FORCE || dimension == Dimension::MOMENT;
            !is_force || value.abs() <= round_off(dimension)
        };
        self.end_forces().all(|end| {
            end.directions.iter().all(|d| is_nil(end.values[d.index()], d.force_dimension()))
        }) && self.values().iter().all(|(quantity, value)| is_nil(*value, quantity.dimension))
            && self.extremes().all(|(quantity, extremes)| {
                is_nil(extremes.min, quantity.dimension) && is_nil(extremes.max, quantity.dimension)
            })
    }
}

/// The largest magnitude among an entry's results of one dimension.
#[derive(Debug)]
struct Scale {
    dimension: Dimension,
    largest: f64,
}

/// Sets round-off to zero in entry after entry, with storage that it reuses.
#[derive(Debug, Default)]
pub(super) struct RoundOffHider {
    scales: Vec<Scale>,
}

impl RoundOffHider {
    /// `ranges` are the results of one entry under `response`.
    pub fn hide(&mut self, ranges: &mut [ResultRange], response: Response<'_>, is_idle: bool) {
        self.scales.clear();
        for range in ranges.iter() {
            let (dimension, largest) = (range.dimension, range.magnitude());
            match self.scales.iter_mut().find(|scale| scale.dimension == dimension) {
                Some(scale) => scale.largest = scale.largest.max(largest),
                None => self.scales.push(Scale { dimension, largest }),
            }
        }
        for &Scale { dimension, largest } in &self.scales {
            let round_off = if is_idle && dimension == Dimension::STRESS {
                largest
            } else {
                response.round_off(dimension).max(ROUND_OFF * largest)
            };
            for range in ranges.iter_mut().filter(|range| range.dimension == dimension) {
                for bound in [&mut range.min, &mut range.max] {
                    if bound.value.abs() <= round_off {
                        bound.value = 0.0;
                    }
                }
            }
        }
    }
}
