//! Counting eigenvalues by inertia, to prove that none has been missed.

use super::{NEAR_ENOUGH, Search, guards};
use crate::Error;
use crate::eigen::shifted::Precision;

/// With residuals this small, the values are good enough to place the count.
const NEARLY_CONVERGED: f64 = 3e-3;

/// The least doubt in an eigenvalue, and the multiple of its noise that adds to that.
pub(super) const LEAST_DOUBT: f64 = 1e-9;
const DOUBT_PER_NOISE: f64 = 4.0;

/// The count is taken in a gap after the last eigenvalue, of at least this relative width, and no
/// further above the eigenvalue than the second figure.
const LEAST_GAP: f64 = 1e-4;
const MOST_OVERSHOOT: f64 = 0.02;

/// The noise in single precision, as a multiple of that in double. It is 2²⁹ at worst, but errors
/// of rounding mostly cancel.
const SINGLE_NOISE: f64 = 5e7;

/// If the last eigenvalue is in a large cluster, the count is taken this far below it.
pub(super) const CLUSTER_MARGIN: f64 = 5e-7;

/// A factorisation that breaks down is tried at this many shifts.
const NUDGES: i32 = 6;

const MOST_FACTORISATIONS: usize = 400;

/// How many eigenvalues lie below a shift.
#[derive(Clone, Copy, Debug)]
pub(super) struct Count {
    pub shift: f64,
    pub below: usize,
    /// The shift stands for any value up to this one, which it had to keep clear of.
    pub reach: f64,
}

/// A converged eigenvalue.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub value: f64,
    /// A count at a shift nearer than this could put it on either side.
    pub doubt: f64,
}

impl Count {
    /// Whether there are more eigenvalues below the shift than have been `found`.
    pub fn shows_more_than(&self, found: &[Found]) -> bool {
        self.below > found.iter().filter(|found| found.value < self.shift + found.doubt).count()
    }

    /// Whether exactly the eigenvalues below the shift have been `found`.
    pub fn agrees_with(&self, found: &[Found]) -> bool {
        found.iter().all(|found| (found.value - self.shift).abs() > found.doubt)
            && self.below == found.iter().filter(|found| found.value < self.shift).count()
    }
}

impl Search<'_> {
    /// The estimates, up to the first that has not converged.
    pub(super) fn found(&self) -> Vec<Found> {
        let pairs = self.estimates().into_iter().zip(self.davidson.accuracies());
        let converged = pairs.take_while(|(_, accuracy)| accuracy.is_converged);
        let found = converged.map(|(value, accuracy)| {
            let doubt = LEAST_DOUBT + DOUBT_PER_NOISE * accuracy.noise;
            Found { value, doubt: doubt * (value - self.davidson.origin()) }
        });
        found.collect()
    }

    pub(super) fn is_proved(&self, found: &[Found]) -> bool {
        let Some(last) = found.get(self.count - 1) else {
            return self.total.is_some_and(|total| {
                total.below <= found.len() && found.len() == self.estimates().len()
            });
        };
        // Nothing lies below a rigid mode.
        (self.request.is_singular && last.value <= last.doubt)
            || self
                .counts
                .iter()
                .any(|count| count.reach + last.doubt >= last.value && count.agrees_with(found))
    }

    /// Whether a count shows that one of the first `target` eigenvalues has not been found.
    pub(super) fn is_one_missing(&self, found: &[Found]) -> bool {
        let capped = |count: &Count| Count { below: count.below.min(self.target), ..*count };
        self.counts.iter().any(|count| capped(count).shows_more_than(found))
    }

    /// The shift of the count speeds the eigenvalues near it, and does little for those far below.
    pub(super) fn is_ready_to_count(&self) -> bool {
        let (estimates, origin) = (self.estimates(), self.davidson.origin());
        let Some(last) = estimates.get(self.count - 1) else { return false };
        let mut pairs = estimates[..self.count].iter().zip(self.davidson.accuracies());
        self.can_count()
            && !self.has_counted_above
            && !self.request.is_rough
            && pairs.all(|(value, pair)| {
                let is_near = NEAR_ENOUGH * (value - origin) >= last - origin;
                pair.is_converged || (is_near && pair.residual <= NEARLY_CONVERGED)
            })
    }

    /// Counts in the first gap after the last eigenvalue, unless a large cluster leaves none.
    pub(super) fn count_above(&mut self) -> Result<(), Error> {
        self.has_counted_above = true;
        let (estimates, origin) = (self.estimates(), self.davidson.origin());
        let most = (self.count + guards(self.count)).min(self.davidson.accuracies().len());
        for last in self.count - 1..most.min(estimates.len()) {
            let distance = estimates[last] - origin;
            let gap = estimates.get(last + 1).map_or(f64::INFINITY, |next| next - estimates[last]);
            let noise = self.davidson.accuracies()[last].noise;
            if gap >= LEAST_GAP.max(4.0 * DOUBT_PER_NOISE * noise) * distance {
                let overshoot = (0.25 * gap).min(MOST_OVERSHOOT * distance);
                let shift = estimates[last] + overshoot;
                let mut count = None;
                if SINGLE_NOISE * noise * distance < overshoot {
                    count = self.try_count(shift, Precision::Any)?;
                }
                if count.is_none() {
                    count = self.count_at(shift, 0.01 * overshoot)?;
                }
                if let Some(count) = count.filter(|count| count.below <= most) {
                    self.target = self.target.max(count.below);
                }
                break;
            }
        }
        Ok(())
    }

    /// Counts just below the last eigenvalue, which leaves out the rest of its cluster.
    pub(super) fn count_below_cluster(&mut self, found: &[Found]) -> Result<(), Error> {
        let last = found[self.count - 1];
        // An earlier try may have been spoilt by round-off, so each goes further.
        let is_earlier_try = |count: &&Count| (count.reach - last.value).abs() <= last.doubt;
        let tries = self.counts.iter().filter(is_earlier_try).count() as i32;
        if tries == NUDGES {
            return Err(self.no_convergence());
        }
        let least_margin = CLUSTER_MARGIN * (last.value - self.davidson.origin());
        let margin = least_margin.max(2.0 * last.doubt) * 2_f64.powi(tries);
        let mut shift = last.value - margin;
        for other in found.iter().rev() {
            if (other.value - shift).abs() < 2.0 * other.doubt {
                shift = other.value - 2.0 * other.doubt;
            }
        }
        if self.count_at(shift, -0.25 * margin)?.is_some()
            && let Some(count) = self.counts.last_mut()
        {
            count.reach = last.value;
        }
        Ok(())
    }

    /// Counts all the eigenvalues up to the limit.
    pub(super) fn count_all(&mut self) -> Result<(), Error> {
        let limit = self.limit();
        if self.total.is_some() || !limit.is_finite() {
            return Err(self.no_convergence());
        }
        /// The limit is no exact figure, so a breakdown may move it far.
        const NUDGE: f64 = -7e-4;
        self.total = self.count_at(limit, NUDGE * limit)?;
        self.is_shift_spent = true;
        Ok(())
    }

    /// Factorises at `shift`, or if that breaks down, further and further off in the direction of
    /// `nudge`. `None` means that the factor does not fit.
    pub(super) fn count_at(&mut self, shift: f64, nudge: f64) -> Result<Option<Count>, Error> {
        for attempt in 0..NUDGES {
            let shift = shift + nudge * (4_f64.powi(attempt) - 1.0);
            let count = self.try_count(shift, Precision::Double)?;
            if count.is_some() || !self.can_factorise {
                return Ok(count);
            }
        }
        Err(self.no_convergence())
    }

    /// Factorises once. `None` means that it broke down or does not fit.
    fn try_count(&mut self, shift: f64, precision: Precision) -> Result<Option<Count>, Error> {
        if !self.can_factorise {
            return Ok(None);
        }
        if self.factorisations == MOST_FACTORISATIONS {
            return Err(self.no_convergence());
        }
        self.factorisations += 1;
        match self.davidson.shifted.count_below(shift, precision) {
            Ok(below) => {
                let count = below.map(|below| Count { shift, below, reach: shift });
                self.counts.extend(count);
                self.is_shift_spent = false;
                self.checkpoint.wait_from(self.davidson.iterations);
                Ok(count)
            }
            Err(Error::Memory { .. }) => {
                self.can_factorise = false;
                let origin = self.davidson.origin();
                self.davidson.shifted.factorise_definite(origin)?;
                Ok(None)
            }
            Err(error) => Err(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_at_the_shift_neither_proves_nor_disproves() {
        let found = [1.0, 2.0].map(|value| Found { value, doubt: 0.01 });
        let count = |shift, below| Count { shift, below, reach: shift };
        assert!(count(2.5, 2).agrees_with(&found) && !count(2.5, 2).shows_more_than(&found));
        assert!(!count(2.5, 3).agrees_with(&found) && count(2.5, 3).shows_more_than(&found));
        // The second below this shift may be the 2 that was found, or one that was missed.
        assert!(!count(1.999, 2).agrees_with(&found) && !count(1.999, 2).shows_more_than(&found));
    }
}
