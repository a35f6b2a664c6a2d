//! Moving the shift to an eigenvalue that is slow to converge, or has been missed.

use super::count::{CLUSTER_MARGIN, Found, LEAST_DOUBT};
use super::{NEAR_ENOUGH, SETTLING_STEPS, Search};
use crate::Error;

/// The iteration has stalled if a residual has not fallen by this factor in that many steps.
const EXPECTED_FALL: f64 = 30.0;
const SHORT_PATIENCE: usize = 6;

/// The steps to wait where a factorisation is very dear, or is not to be had.
const LONG_PATIENCE: usize = 100;

/// If the shift cannot move, a residual that does not fall by this factor in that time never will.
const LEAST_FALL: f64 = 1.5;

/// Negative θ that are this many times the positive ones call for a shift at once.
const TENSION_DOMINATES: f64 = 30.0;

/// The blocks of a Krylov sequence with which to look for a missed eigenvalue.
const SEARCH_DEPTH: usize = 3;

/// Each trial shift that is too high is followed by one this many times as far back.
const RETREAT_GROWTH: f64 = 8.0;

/// After a breakdown, a trial moves back by this fraction of its distance from the upper bound.
const NUDGE: f64 = 1e-3;

/// The residual of the first pair that had not converged, when it was last looked at.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    iteration: usize,
    pair: usize,
    residual: f64,
}

impl Checkpoint {
    pub const START: Self = Self { iteration: 0, pair: 0, residual: 1.0 };

    /// Gives a new shift its full time.
    pub fn wait_from(&mut self, iteration: usize) {
        self.iteration = iteration;
    }
}

/// Bounds on an eigenvalue, as distances from the origin.
struct Bracket {
    lower: f64,
    upper: f64,
    /// How far below the upper bound the eigenvalue is thought to be.
    retreat: f64,
}

impl Search<'_> {
    /// Whether the iteration on the first `pair` that has not converged is too slow at this shift.
    pub(super) fn needs_shift(&mut self, pair: usize) -> Result<bool, Error> {
        let patience = if self.can_count() { SHORT_PATIENCE } else { LONG_PATIENCE };
        let (last, iteration) = (self.checkpoint, self.davidson.iterations);
        let residual = self.residual(pair).min(1.0);
        let has_advanced = pair > last.pair || EXPECTED_FALL * residual < last.residual;
        let has_stalled = !has_advanced && iteration >= last.iteration + patience;
        if has_advanced || has_stalled {
            self.checkpoint = Checkpoint { iteration, pair, residual };
        }
        if has_stalled && !self.can_factorise && LEAST_FALL * residual >= last.residual {
            return Err(self.no_convergence());
        }
        Ok(self.can_factorise && (has_stalled || self.does_tension_dominate()))
    }

    fn does_tension_dominate(&self) -> bool {
        let thetas = &self.davidson.spectrum().values;
        let (Some(first), Some(last)) = (thetas.first(), thetas.last()) else { return false };
        self.davidson.shifted.is_direct()
            && self.factorisations == 0
            && self.davidson.iterations + 1 >= SETTLING_STEPS
            && -last > TENSION_DOMINATES * first.max(0.0)
    }

    pub(super) fn look_for_missing(&mut self, found: &[Found]) -> Result<(), Error> {
        if self.is_shift_spent {
            // In a tight cluster, what is missing may be spread over vectors that seem converged.
            self.davidson.reopen();
            self.approach(found)?;
        }
        self.is_shift_spent = true;
        self.davidson.explore(self.width(), SEARCH_DEPTH)
    }

    /// Moves the shift to just below the lowest eigenvalue that has not been `found`, by bisection
    /// on the count. Each call comes nearer.
    pub(super) fn approach(&mut self, found: &[Found]) -> Result<(), Error> {
        if self.bracket(found).is_none() && self.total.is_none() {
            self.count_all()?;
        }
        let Some(Bracket { mut lower, mut upper, mut retreat }) = self.bracket(found) else {
            return Ok(());
        };
        let origin = self.davidson.origin();
        // The bounds may be many decades apart, so zero is replaced by the least eigenvalue in size.
        let least = self.davidson.spectrum().radius().recip();
        loop {
            let floor = lower.max(least.min(upper / NEAR_ENOUGH.powi(2)));
            let trial = (floor * upper).sqrt().max(upper - retreat);
            let nudge = -NUDGE * (upper - trial).max(LEAST_DOUBT * upper);
            let Some(count) = self.count_at(origin + trial, nudge)? else { return Ok(()) };
            if count.shows_more_than(found) && upper - lower > LEAST_DOUBT * upper {
                upper = count.shift - origin;
                retreat *= RETREAT_GROWTH;
            } else if NEAR_ENOUGH * trial < upper {
                lower = count.shift - origin;
            } else {
                if count.below == 0 {
                    self.follow_with_origin(count.shift)?;
                }
                self.checkpoint.residual = 1.0;
                return self.davidson.explore(self.width(), 1);
            }
        }
    }

    /// What the counts and the Ritz values say of the lowest eigenvalue that has not been `found`.
    fn bracket(&self, found: &[Found]) -> Option<Bracket> {
        let origin = self.davidson.origin();
        let estimate = self.estimates().get(found.len()).map(|value| value - origin);
        let beyond = self.counts.iter().filter(|count| count.shows_more_than(found));
        let upper = beyond.map(|count| count.shift - origin).chain(estimate).reduce(f64::min)?;
        let distances = self.counts.iter().map(|count| count.shift - origin);
        let lower = distances.filter(|&distance| distance < upper).fold(0.0, f64::max);
        let retreat = if estimate == Some(upper) {
            self.residual(found.len()).clamp(CLUSTER_MARGIN, 0.5) * upper
        } else {
            upper
        };
        Some(Bracket { lower, upper, retreat })
    }

    /// Moves the origin halfway to a `shift` that is below every eigenvalue, if negative θ would
    /// otherwise swamp the positive ones. None is then below −2 / shift, and A is far from singular.
    fn follow_with_origin(&mut self, shift: f64) -> Result<(), Error> {
        let least_theta = self.davidson.spectrum().values.last().copied().unwrap_or(0.0);
        // It takes a restart, which must at least halve them.
        if shift > 0.0 && least_theta * shift < -4.0 {
            self.davidson.move_origin(0.5 * shift)?;
        }
        Ok(())
    }
}
