//! The course of a search: when to step, where to put the shift, and when the count is proved.
//!
//! As a rule the factor of K takes the Ritz pairs most of the way. One more factorisation, just
//! above the last, then counts them and speeds the slowest. The shift moves again only if the
//! iteration stalls or the count shows a miss.

use super::counts::{Count, Found};
use super::davidson::Davidson;
use super::shifted::Shifted;
use super::{Eigenpairs, Request};
use crate::Error;

/// The residual of a converged vector. The error of its value is about the square of this.
const TOLERANCE: f64 = 1e-7;
const ROUGH_TOLERANCE: f64 = 0.1;

/// With residuals this small, the values are good enough to place the count.
const NEARLY_CONVERGED: f64 = 3e-3;

/// By default, an eigenvalue this many times the least is the round-off of an infinite one.
const INFINITE_RATIO: f64 = 1e13;

/// The least doubt in an eigenvalue, and the multiple of its noise that adds to that.
const LEAST_DOUBT: f64 = 1e-9;
const DOUBT_PER_NOISE: f64 = 4.0;

/// The count is taken in a gap after the last eigenvalue, of at least this relative width, and no
/// further above the eigenvalue than the second figure.
const LEAST_GAP: f64 = 1e-4;
const MOST_OVERSHOOT: f64 = 0.02;

/// If the last eigenvalue is in a large cluster, the count is taken this far below it.
const CLUSTER_MARGIN: f64 = 5e-7;

/// The iteration has stalled if a residual has not fallen by this factor in that many steps.
const EXPECTED_FALL: f64 = 30.0;
const DIRECT_PATIENCE: usize = 6;
const MULTIGRID_PATIENCE: usize = 100;

/// Ritz values that are to be positive have become so after this many steps, or need a shift.
const SETTLING_STEPS: usize = 4;

/// Negative θ that are this many times the positive ones call for a shift at once.
const TENSION_DOMINATES: f64 = 30.0;

/// A shift is near enough to an eigenvalue if that is at most this many times as far from the origin.
const NEAR_ENOUGH: f64 = 3.0;

/// The blocks of a Krylov sequence with which to look for a missed eigenvalue.
const SEARCH_DEPTH: usize = 3;

/// A factorisation that breaks down is tried at this many shifts.
const NUDGES: i32 = 6;

const MOST_ITERATIONS: usize = 2000;
const MOST_FACTORISATIONS: usize = 400;

/// The pairs that are iterated beyond `count`. They keep the last ones from converging slowly.
fn guards(count: usize) -> usize {
    (count / 5).max(4)
}

/// The most pairs that are iterated at once: a few more than `count` may lie below the shift.
pub(super) fn block_size(count: usize) -> usize {
    count + 2 * guards(count)
}

/// The residual of the first pair that had not converged, when it was last looked at.
#[derive(Clone, Copy)]
struct Checkpoint {
    iteration: usize,
    pair: usize,
    residual: f64,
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
            checkpoint: Checkpoint { iteration: 0, pair: 0, residual: 1.0 },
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
        self.davidson.explore(self.width(), 1)?;
        for _ in 0..MOST_ITERATIONS {
            let (found, estimates) = (self.found(), self.estimates().len());
            if self.is_proved(&found) {
                return Ok(true);
            }
            let has_all = found.len() >= self.count;
            let proves = self.can_factorise && self.davidson.shifted.is_direct();
            if has_all && (self.request.is_rough || !proves) {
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
            // A rigid mode has θ = −1/origin, to within its noise.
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

    /// The estimates, up to the first that has not converged.
    fn found(&self) -> Vec<Found> {
        let pairs = self.estimates().into_iter().zip(self.davidson.accuracies());
        let converged = pairs.take_while(|(_, accuracy)| accuracy.is_converged);
        let found = converged.map(|(value, accuracy)| {
            let doubt = LEAST_DOUBT + DOUBT_PER_NOISE * accuracy.noise;
            Found { value, doubt: doubt * (value - self.davidson.origin()) }
        });
        found.collect()
    }

    fn is_proved(&self, found: &[Found]) -> bool {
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
    fn is_one_missing(&self, found: &[Found]) -> bool {
        let capped = |count: &Count| Count { below: count.below.min(self.target), ..*count };
        self.counts.iter().any(|count| capped(count).shows_more_than(found))
    }

    /// Whether the next Ritz vector is in B's null space, which is the only sign without a count
    /// that there are no more eigenvalues.
    fn is_exhausted(&self, found: &[Found]) -> bool {
        let thetas = &self.davidson.spectrum().values;
        let negligible = (self.limit() - self.davidson.origin()).recip();
        !found.is_empty() && thetas[found.len()..].iter().all(|theta| theta.abs() <= negligible)
    }

    /// Takes a step, after moving the shift if it is time to.
    fn iterate(&mut self, found: &[Found]) -> Result<(), Error> {
        if self.can_factorise && (self.has_stalled(found.len()) || self.does_tension_dominate()) {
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
        self.report(
            pairs.iter().map(|pair| digits(pair.residual)).sum::<f64>() / self.count as f64,
        );
        Ok(())
    }

    fn has_stalled(&mut self, pair: usize) -> bool {
        let is_direct = self.davidson.shifted.is_direct();
        let patience = if is_direct { DIRECT_PATIENCE } else { MULTIGRID_PATIENCE };
        let (last, iteration) = (self.checkpoint, self.davidson.iterations);
        let residual = self.residual(pair).min(1.0);
        let has_advanced = pair > last.pair || EXPECTED_FALL * residual < last.residual;
        let has_stalled = !has_advanced && iteration >= last.iteration + patience;
        if has_advanced || has_stalled {
            self.checkpoint = Checkpoint { iteration, pair, residual };
        }
        has_stalled
    }

    fn residual(&self, pair: usize) -> f64 {
        self.davidson.accuracies().get(pair).map_or(f64::INFINITY, |accuracy| accuracy.residual)
    }

    fn does_tension_dominate(&self) -> bool {
        let thetas = &self.davidson.spectrum().values;
        let (Some(first), Some(last)) = (thetas.first(), thetas.last()) else { return false };
        self.davidson.shifted.is_direct()
            && self.factorisations == 0
            && self.davidson.iterations + 1 >= SETTLING_STEPS
            && -last > TENSION_DOMINATES * first.max(0.0)
    }

    /// The shift of the count speeds the eigenvalues near it, and does little for those far below.
    fn is_ready_to_count(&self) -> bool {
        let (estimates, origin) = (self.estimates(), self.davidson.origin());
        let Some(last) = estimates.get(self.count - 1) else { return false };
        let mut pairs = estimates[..self.count].iter().zip(self.davidson.accuracies());
        let may_count = self.can_factorise && self.davidson.shifted.is_direct();
        may_count
            && !self.has_counted_above
            && !self.request.is_rough
            && pairs.all(|(value, pair)| {
                let is_near = NEAR_ENOUGH * (value - origin) >= last - origin;
                pair.is_converged || (is_near && pair.residual <= NEARLY_CONVERGED)
            })
    }

    /// Counts in the first gap after the last eigenvalue, unless a large cluster leaves none.
    fn count_above(&mut self) -> Result<(), Error> {
        self.has_counted_above = true;
        let (estimates, origin) = (self.estimates(), self.davidson.origin());
        let most = (self.count + guards(self.count)).min(self.davidson.accuracies().len());
        for last in self.count - 1..most.min(estimates.len()) {
            let distance = estimates[last] - origin;
            let gap = estimates.get(last + 1).map_or(f64::INFINITY, |next| next - estimates[last]);
            let noise = self.davidson.accuracies()[last].noise;
            if gap >= LEAST_GAP.max(4.0 * DOUBT_PER_NOISE * noise) * distance {
                let overshoot = (0.25 * gap).min(MOST_OVERSHOOT * distance);
                let count = self.count_at(estimates[last] + overshoot, 0.01 * overshoot)?;
                if let Some(count) = count.filter(|count| count.below <= most) {
                    self.target = self.target.max(count.below);
                }
                break;
            }
        }
        Ok(())
    }

    /// Counts just below the last eigenvalue, which leaves out the rest of its cluster.
    fn count_below_cluster(&mut self, found: &[Found]) -> Result<(), Error> {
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
    fn count_all(&mut self) -> Result<(), Error> {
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
    fn count_at(&mut self, shift: f64, nudge: f64) -> Result<Option<Count>, Error> {
        for attempt in 0..NUDGES {
            if self.factorisations == MOST_FACTORISATIONS {
                break;
            }
            self.factorisations += 1;
            let shift = shift + nudge * (4_f64.powi(attempt) - 1.0);
            match self.davidson.shifted.count_below(shift) {
                Ok(Some(below)) => {
                    let count = Count { shift, below, reach: shift };
                    self.counts.push(count);
                    self.is_shift_spent = false;
                    self.checkpoint.iteration = self.davidson.iterations;
                    return Ok(Some(count));
                }
                Ok(None) => {}
                Err(Error::Memory { .. }) if self.counts.is_empty() && attempt == 0 => {
                    self.can_factorise = false;
                    return Ok(None);
                }
                Err(error) => return Err(error),
            }
        }
        Err(self.no_convergence())
    }

    fn look_for_missing(&mut self, found: &[Found]) -> Result<(), Error> {
        if self.is_shift_spent {
            self.approach(found)?;
        }
        self.is_shift_spent = true;
        self.davidson.explore(self.width(), SEARCH_DEPTH)
    }

    /// Moves the shift to just below the lowest eigenvalue that has not been `found`, by bisection
    /// on the count. Each call comes nearer.
    fn approach(&mut self, found: &[Found]) -> Result<(), Error> {
        let origin = self.davidson.origin();
        let estimate = self.estimates().get(found.len()).copied();
        if estimate.is_none() && self.total.is_none() {
            self.count_all()?;
        }
        // These are distances from the origin.
        let beyond = self.counts.iter().filter(|count| count.shows_more_than(found));
        let bounds = beyond.map(|count| count.shift).chain(estimate);
        let Some(mut upper) = bounds.map(|shift| shift - origin).reduce(f64::min) else {
            return Ok(());
        };
        let distances = self.counts.iter().map(|count| count.shift - origin);
        let mut lower = distances.filter(|&distance| distance < upper).fold(0.0, f64::max);
        // The residual suggests how far the estimate is above its eigenvalue.
        let is_estimate = estimate.is_some_and(|estimate| estimate - origin == upper);
        let error = if is_estimate { self.residual(found.len()) } else { f64::INFINITY };
        let mut retreat = error.max(CLUSTER_MARGIN) * upper;
        let least_distance = self.davidson.spectrum().radius().recip();
        loop {
            let floor = lower.max(least_distance.min(upper / NEAR_ENOUGH.powi(2)));
            let trial = (floor * upper).sqrt().max(
                upper
                    - retreat.min(if is_estimate && retreat <= error * upper {
                        0.5 * upper
                    } else {
                        upper
                    }),
            );
            let Some(count) =
                self.count_at(origin + trial, -1e-4 * (upper - trial).max(LEAST_DOUBT * upper))?
            else {
                return Ok(());
            };
            if count.shows_more_than(found) && upper - lower > LEAST_DOUBT * upper {
                upper = count.shift - origin;
                retreat *= 8.0;
            } else if NEAR_ENOUGH * trial < upper {
                lower = count.shift - origin;
            } else {
                // Halfway to the shift, A is well clear of singular, and no negative θ is large.
                let has_tension = self
                    .davidson
                    .spectrum()
                    .values
                    .last()
                    .is_some_and(|&theta| -theta * trial > 2.0);
                if count.below == 0 && has_tension && origin >= 0.0 && count.shift > 4.0 * origin {
                    self.davidson.move_origin(0.5 * count.shift)?;
                }
                self.checkpoint.residual = 1.0;
                return self.davidson.explore(self.width(), 1);
            }
        }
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
