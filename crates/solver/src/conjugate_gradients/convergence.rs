//! When a column has converged, and when to give it up.

/// The relative residual to reach.
pub(super) const RESIDUAL_TOLERANCE: f64 = 1e-10;
/// The relative error to reach as well, since a small residual can hide a smooth error.
const ERROR_TOLERANCE: f64 = 3e-9;
/// At this relative residual the error is as small as round-off lets it be.
const LEAST_USEFUL_RESIDUAL: f64 = 1e-13;
/// The true residual may exceed the tolerance by this factor, so that a slight drift from the
/// updated one does not cost a restart.
const DRIFT_ALLOWANCE: f64 = 1.5;
/// Round-off leaves a residual of up to about this times the solution's norm.
const ROUND_OFF: f64 = 8.0 * f64::EPSILON;
/// A larger relative residual is never put down to round-off, however large the solution.
const LARGEST_ROUND_OFF: f64 = 1e-6;
/// A residual this many times its least value has diverged. In a sound system it only wavers.
const DIVERGENCE: f64 = 30.0;
/// The error is taken to be one more step's length for every this many iterations done.
const ITERATIONS_PER_STEP_TO_COME: f64 = 10.0;
/// The rate of convergence is judged after a quarter of the patience, but within these limits.
const EARLIEST_JUDGEMENT: usize = 3;
const LATEST_JUDGEMENT: usize = 250;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum State {
    Iterating,
    /// The updated residual is small enough, but the true one has not been checked.
    Unconfirmed,
    Converged,
    Stalled,
    Diverged,
}

/// The progress of one column.
pub(super) struct Convergence {
    pub state: State,
    /// ‖b‖.
    load_norm: f64,
    /// The relative residual ‖r‖ / ‖b‖.
    pub residual: f64,
    /// The least relative residual so far, after each iteration.
    least_residuals: Vec<f64>,
}

impl Convergence {
    /// A column that starts from x = 0.
    pub fn new(load_norm: f64) -> Self {
        let state = if load_norm == 0.0 { State::Converged } else { State::Iterating };
        Self { state, load_norm, residual: 1.0, least_residuals: Vec::new() }
    }

    pub fn iterations(&self) -> usize {
        self.least_residuals.len()
    }

    pub fn is_iterating(&self) -> bool {
        self.state == State::Iterating
    }

    /// Notes ‖r‖ after a step whose `relative_step` is ‖α·p‖ / ‖x‖.
    pub fn record(&mut self, residual_norm: f64, relative_step: f64) {
        let previous = self.residual;
        self.residual = residual_norm / self.load_norm;
        // The error is the sum of the steps to come, which shrink as the residual does. The
        // slower the iteration has been, the more of them count.
        let next_step = relative_step * self.residual / previous;
        let error = next_step * (1.0 + self.iterations() as f64 / ITERATIONS_PER_STEP_TO_COME);
        let least = self.least_residuals.last().map_or(self.residual, |r| r.min(self.residual));
        self.least_residuals.push(least);
        let accurate = self.residual <= RESIDUAL_TOLERANCE && error <= ERROR_TOLERANCE;
        if accurate || self.residual <= LEAST_USEFUL_RESIDUAL {
            self.state = State::Unconfirmed;
        }
    }

    /// Judges an unconfirmed column by its true residual ‖b − A·x‖. If that is too large, the
    /// column goes to the state `otherwise`.
    pub fn confirm(&mut self, residual_norm: f64, solution_norm: f64, otherwise: State) {
        self.residual = residual_norm / self.load_norm;
        let round_off = (ROUND_OFF * solution_norm / self.load_norm).min(LARGEST_ROUND_OFF);
        let converged = self.residual <= DRIFT_ALLOWANCE * RESIDUAL_TOLERANCE + round_off;
        self.state = if converged { State::Converged } else { otherwise };
    }

    /// Whether `patience` more iterations would not reach the tolerance, at the rate of the later
    /// half of those done. Twice the patience is the limit whatever the rate.
    pub fn is_hopeless(&self, patience: usize) -> bool {
        let done = self.iterations();
        if done < (patience / 4).clamp(EARLIEST_JUDGEMENT, LATEST_JUDGEMENT) {
            return false;
        }
        let halfway = self.least_residuals[done / 2 - 1];
        let latest = self.least_residuals[done - 1];
        // The residual is taken to fall as exp(−rate · iterations).
        let rate = (halfway / latest).ln() / done.div_ceil(2) as f64;
        done >= 2 * patience || rate * (patience as f64) < (latest / RESIDUAL_TOLERANCE).ln()
    }

    pub fn give_up(&mut self) {
        let least = self.least_residuals.last();
        let diverged = least.is_some_and(|least| self.residual > DIVERGENCE * least);
        self.stop(if diverged { State::Diverged } else { State::Stalled });
    }

    /// Stops in a state of `failure`, unless only the error's estimate was still being improved.
    pub fn stop(&mut self, failure: State) {
        self.state = if self.residual <= RESIDUAL_TOLERANCE { State::Unconfirmed } else { failure };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A column whose residual has shrunk by `factor` in each of its iterations.
    fn geometric(factor: f64, iterations: i32) -> Convergence {
        let mut column = Convergence::new(1.0);
        (1..=iterations).for_each(|i| column.record(factor.powi(i), 1.0));
        column
    }

    #[test]
    fn the_rate_predicts_the_iterations_to_come() {
        // 0.9ⁿ reaches 1e-10 at n = 218.6, which is 158.6 beyond the 60 done.
        assert!(geometric(0.9, 60).is_hopeless(158));
        assert!(!geometric(0.9, 60).is_hopeless(159));
    }

    #[test]
    fn a_small_residual_is_not_enough_while_the_steps_are_long() {
        let mut column = Convergence::new(1.0);
        column.record(2e-10, 1.0);
        column.record(5e-11, 1e-3);
        assert_eq!(column.state, State::Iterating);
        column.record(2e-11, 1e-9);
        assert_eq!(column.state, State::Unconfirmed);
    }

    #[test]
    fn a_huge_solution_does_not_excuse_a_large_residual() {
        let mut column = Convergence::new(1.0);
        column.confirm(1e-7, 1e9, State::Stalled);
        assert_eq!(column.state, State::Converged);
        column.confirm(1e-3, 1e16, State::Stalled);
        assert_eq!(column.state, State::Stalled);
    }
}
