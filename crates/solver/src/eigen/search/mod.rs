//! The course of a search: when to step, where to put the shift, and when the count is proved.
//!
//! As a rule the factor of K takes the Ritz pairs most of the way. One more factorisation, just
//! above the last, then counts them and speeds the slowest. The shift moves again only if the
//! iteration stalls or the count shows a miss.

mod count;
mod shift;

use super::davidson::Davidson;
use super::shifted::Shifted;
use super::{Eigenpairs, Request};
use crate::Error;
use count::{Count, Found};
use shift::Checkpoint;

/// The residual of a converged vector. The error of its value is about the square of this.
const TOLERANCE: f64 = 1e-7;
const ROUGH_TOLERANCE: f64 = 0.1;

/// By default, an eigenvalue this many times the least is the round-off of an infinite one.
const INFINITE_RATIO: f64 = 1e13;

/// Ritz values that are to be positive have become so after this many steps, or need a shift.
const SETTLING_STEPS: usize = 4;

/// A shift is near enough to an eigenvalue if that is at most this many times as far from the origin.
const NEAR_ENOUGH: f64 = 3.0;

const MOST_ITERATIONS: usize = 2000;

/// The pairs that are iterated beyond `count`. They keep the last ones from converging slowly.
fn guards(count: usize) -> usize {
    (count / 5).max(4)
}

/// The most pairs that are iterated at once: a few more than `count` may lie below the shift.
pub(super) fn block_size(count: usize) -> usize {
    count + 2 * guards(count)
}

pub(super) struct Search<'a> {
    davidson: Davidson<'a>,
    request: &'a Request<'a>,
    /// The eigenvalues to return, if there are so many.
    count: usize,
    /// The eigenvalues to converge: those and any others below the shift of the count.
    target: usize,
    counts: Vec<Count>,
    /// The count at the limit, once it has been taken.
    total: Option<Count>,
    has_counted_above: bool,
    /// The solver's shift has been tried, or is of no use, for finding what is missing.
    is_shift_spent: bool,
    /// Until memory is refused.
    can_factorise: bool,
    factorisations: usize,
    checkpoint: Checkpoint,
    reported: f64,
}

impl<'a> Search<'a> {
    /// The solver must hold K − origin·B, which must be definite.
    pub fn new(shifted: Shifted<'a>, origin: f64, request: &'a Request<'a>) -> Result<Self, Error> {
        // B's rank is at most the number of its rows that are not zero.
        let most = shifted.products.other_sizes.iter().filter(|&&size| size > 0.0).count();
        let count = request.count.min(most);
        let block = block_size(count).min(shifted.products.tall.rows);
        let tolerance = if request.is_rough { ROUGH_TOLERANCE } else { TOLERANCE };
        Ok(Self {
            davidson: Davidson::new(shifted, origin, block, tolerance)?,
            request,
            count,
            target: count,
            counts: Vec::new(),
            total: None,
            has_counted_above: false,
            is_shift_spent: false,
            can_factorise: true,
            factorisations: 0,
            checkpoint: Checkpoint::START,
            reported: 0.0,
        })
    }

    pub fn run(mut self) -> Result<Eigenpairs, Error> {
        let is_count_proved = self.count == 0 || self.converge()?;
        let count = self.count.min(self.found().len());
        let accuracies = &self.davidson.accuracies()[..count];
        let residual = accuracies.iter().fold(0.0, |most: f64, pair| most.max(pair.residual));
        let iterations = self.davidson.iterations;
        let holds_stiffness = self.davidson.shifted.shift() == 0.0;
        self.report(1.0);
        let (values, vectors) = self.davidson.finish(count)?;
        Ok(Eigenpairs { values, vectors, is_count_proved, residual, iterations, holds_stiffness })
    }

    /// Returns whether the count is proved.
    fn converge(&mut self) -> Result<bool, Error> {
        self.report(0.0);
        self.davidson.add_guesses(self.request.guesses)?;
        if !self.davidson.shifted.is_direct() {
            self.davidson.add_softest_motions()?;
        }
        self.davidson.explore(self.width(), 1)?;
        for _ in 0..MOST_ITERATIONS {
            let (found, estimates) = (self.found(), self.estimates().len());
            if self.is_proved(&found) {
                return Ok(true);
            }
            let has_all = found.len() >= self.count;
            let proves = self.can_count();
            if has_all && (self.request.is_rough || (!proves && !self.is_one_missing(&found))) {
                return Ok(false);
            }
            let is_settling = estimates < self.target && self.davidson.iterations < SETTLING_STEPS;
            if found.len() < self.target.min(estimates) || is_settling {
                self.iterate(&found)?;
            } else if self.is_one_missing(&found) {
                self.look_for_missing(&found)?;
            } else if has_all {
                if self.has_counted_above {
                    self.count_below_cluster(&found)?;
                } else {
                    self.count_above()?;
                }
            } else if !proves && self.is_exhausted(&found) {
                return Ok(false);
            } else if proves {
                self.count_all()?;
            } else {
                self.iterate(&found)?;
            }
        }
        Err(self.no_convergence())
    }

    /// Multigrid is not given up for a factor only to prove the count.
    fn can_count(&self) -> bool {
        self.can_factorise && self.davidson.shifted.is_direct()
    }

    /// The pairs to iterate on.
    fn width(&self) -> usize {
        (self.target + guards(self.count)).min(self.davidson.accuracies().len())
    }

    /// The largest eigenvalue that is not taken as infinite.
    fn limit(&self) -> f64 {
        if let Some(total) = self.total {
            return total.shift;
        }
        let (origin, spectrum) = (self.davidson.origin(), self.davidson.spectrum());
        let mut least = spectrum.radius().recip();
        if origin < 0.0 {
            // A rigid mode has θ = −1/origin, and a mode much nearer that counts as rigid here.
            let distances = spectrum.values.iter().map(|theta| theta.recip());
            let mut elastic = distances.filter(|&distance| distance > -2.0 * origin);
            least = elastic.next().filter(|&first| first < INFINITE_RATIO * least).unwrap_or(least);
        }
        let limit = self.request.limit.filter(|limit| limit.is_finite());
        limit.unwrap_or(INFINITE_RATIO * least)
    }

    /// The leading Ritz values λ up to the limit. Each is an upper bound on its eigenvalue.
    fn estimates(&self) -> Vec<f64> {
        let (origin, limit) = (self.davidson.origin(), self.limit());
        let thetas = self.davidson.spectrum().values.iter().take(self.davidson.accuracies().len());
        let values = thetas.take_while(|&&theta| theta > 0.0).map(|theta| origin + theta.recip());
        values.take_while(|&value| value <= limit).collect()
    }

    /// Whether the next Ritz pair has converged above the limit, or the rest are in B's null space.
    /// Without a count, those are the only signs that there are no more eigenvalues.
    fn is_exhausted(&self, found: &[Found]) -> bool {
        let thetas = &self.davidson.spectrum().values;
        let negligible = (self.limit() - self.davidson.origin()).recip();
        let next = self.davidson.accuracies().get(found.len());
        let are_null = thetas[found.len()..].iter().all(|theta| theta.abs() <= negligible);
        next.is_some_and(|next| next.is_converged) || (are_null && !found.is_empty())
    }

    /// Takes a step, after moving the shift if it is time to.
    fn iterate(&mut self, found: &[Found]) -> Result<(), Error> {
        if self.needs_shift(found.len())? {
            self.approach(found)?;
        } else if self.is_ready_to_count() {
            self.count_above()?;
        }
        if self.davidson.spectrum().values.len() < self.width() {
            // Where θ spans many decades, the first random vectors all turned the same few ways.
            self.davidson.explore(self.width(), 1)?;
        }
        let last = self.target.min(self.estimates().len()).checked_sub(1);
        if last.is_some_and(|last| self.davidson.spectrum().is_swamped(last)) {
            self.davidson.refresh()?;
        }
        self.davidson.step(self.width())?;
        let digits = |residual: f64| (residual.ln() / TOLERANCE.ln()).clamp(0.0, 1.0);
        let pairs = &self.davidson.accuracies()[..self.count];
        let done: f64 = pairs.iter().map(|pair| digits(pair.residual)).sum();
        self.report(done / self.count as f64);
        Ok(())
    }

    fn residual(&self, pair: usize) -> f64 {
        self.davidson.accuracies().get(pair).map_or(f64::INFINITY, |accuracy| accuracy.residual)
    }

    fn no_convergence(&self) -> Error {
        let residual = self.residual(self.found().len().min(self.count - 1));
        Error::NoConvergence { iterations: self.davidson.iterations, residual }
    }

    fn report(&mut self, fraction: f64) {
        self.reported = self.reported.max(fraction);
        (self.davidson.shifted.products.pencil.stiffness.progress)("eigenvalues", self.reported);
    }
}
