//! Preconditioned conjugate gradients on the diagonally scaled system.
//!
//! Columns go two at a time, each with its own step lengths, because a pass over a matrix is
//! bound by memory and costs little more for two than for one.

mod convergence;
mod iteration;

use crate::threads::Threads;
use crate::{Error, Problem};
use convergence::State;
use iteration::Iteration;

/// One entry of each of two columns.
pub(crate) type Pair = [f64; 2];

/// The iterations worth waiting for when there is no cheaper way.
pub(crate) const FULL_PATIENCE: usize = 1000;

/// Progress is reported in steps of at least this fraction.
const PROGRESS_STEP: f64 = 0.01;

/// A matrix with a unit diagonal and its preconditioner, in a numbering of their own.
pub(crate) trait PreconditionedSystem {
    /// The length of its vectors. Entries that belong to no unknown stay zero.
    fn len(&self) -> usize;
    /// The entry of a vector that holds an unknown.
    fn entry_of(&self, unknown: usize) -> usize;
    /// Sets `product` to A·x.
    fn multiply(&self, x: &[Pair], product: &mut [Pair]);
    /// Sets `correction` to M⁻¹·residual, where M approximates A.
    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]);
}

/// How the iteration ended.
pub(crate) enum Outcome {
    /// Every column converged, the slowest in this many iterations.
    Converged {
        iterations: usize,
    },
    Stalled(Stall),
}

/// A column that was given up.
#[derive(Clone, Copy)]
pub(crate) struct Stall {
    iterations: usize,
    residual: f64,
    /// It went the way of a load on a mechanism.
    pub diverged: bool,
    /// The last column, at least, converged.
    pub last_converged: bool,
}

impl From<Stall> for Error {
    fn from(Stall { iterations, residual, .. }: Stall) -> Self {
        Self::NoConvergence { iterations, residual }
    }
}

/// Solves K·x = b for every column, as (S·K·S)·y = S·b and x = S·y, where S holds the `scales`.
/// A column is given up once it looks like needing more than `patience` further iterations.
pub(crate) fn solve(
    problem: &Problem,
    system: &mut dyn PreconditionedSystem,
    scales: &[f64],
    patience: usize,
    b: &[f64],
    x: &mut [f64],
) -> Result<Outcome, Error> {
    let n = problem.unknowns();
    let pairs = problem.columns(b, x)?.div_ceil(2);
    if pairs == 0 {
        return Ok(Outcome::Converged { iterations: 0 });
    }
    let mut iteration = Iteration::new(system, Threads::for_problem(problem), patience)?;
    let mut most_iterations = 0;
    let mut reported = 0.0;
    (problem.progress)("iterate", 0.0);
    // The last column goes first, since its fate says what another's failure means.
    for (pair, (b, x)) in b.rchunks(2 * n).zip(x.rchunks_mut(2 * n)).enumerate() {
        let magnitudes = iteration.set_right_hand_sides(b, scales);
        let columns = iteration.converge(&mut |fraction_of_pair| {
            let done = (pair as f64 + fraction_of_pair) / pairs as f64;
            if done >= reported + PROGRESS_STEP {
                reported = done;
                (problem.progress)("iterate", done);
            }
        });
        if let Some(failed) = columns.iter().find(|column| column.state != State::Converged) {
            return Ok(Outcome::Stalled(Stall {
                iterations: failed.iterations(),
                residual: failed.residual,
                diverged: failed.state == State::Diverged,
                last_converged: pair > 0 || columns[0].state == State::Converged,
            }));
        }
        for column in &columns {
            most_iterations = most_iterations.max(column.iterations());
        }
        iteration.copy_solutions(scales, magnitudes, x);
    }
    (problem.progress)("iterate", 1.0);
    Ok(Outcome::Converged { iterations: most_iterations })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    /// A diagonal matrix with no preconditioner.
    struct Diagonal(Vec<f64>);

    impl PreconditionedSystem for Diagonal {
        fn len(&self) -> usize {
            self.0.len()
        }

        fn entry_of(&self, unknown: usize) -> usize {
            unknown
        }

        fn multiply(&self, x: &[Pair], product: &mut [Pair]) {
            for i in 0..self.len() {
                product[i] = x[i].map(|x| self.0[i] * x);
            }
        }

        fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]) {
            correction.copy_from_slice(residual);
        }
    }

    fn solve_diagonal(diagonal: &[f64], b: &[f64]) -> (Outcome, Vec<f64>) {
        let n = diagonal.len();
        let example = Example::from_links(&vec![1; n], &[]);
        let mut system = Diagonal(diagonal.to_vec());
        let mut x = vec![0.0; b.len()];
        let outcome =
            solve(&example.problem(), &mut system, &vec![1.0; n], FULL_PATIENCE, b, &mut x);
        (outcome.unwrap(), x)
    }

    #[test]
    fn it_takes_one_iteration_for_each_distinct_eigenvalue() {
        let (outcome, x) = solve_diagonal(&[1.0, 2.0, 4.0, 1.0, 2.0, 4.0], &[8.0; 6]);
        assert!(matches!(outcome, Outcome::Converged { iterations: 3 }));
        for (x, expected) in x.iter().zip([8.0, 4.0, 2.0, 8.0, 4.0, 2.0]) {
            assert!((x - expected).abs() < 1e-13);
        }
    }

    #[test]
    fn a_load_on_the_null_space_diverges_while_a_balanced_one_converges() {
        let (unbalanced, balanced) = ([0.0, 1.0], [1.0, 0.0]);
        let (outcome, _) = solve_diagonal(&[1.0, 0.0], &[unbalanced, balanced].concat());
        let Outcome::Stalled(stall) = outcome else { panic!("it has no solution") };
        assert!(stall.diverged && stall.last_converged);

        let (outcome, _) = solve_diagonal(&[1.0, 0.0], &[balanced, unbalanced].concat());
        let Outcome::Stalled(stall) = outcome else { panic!("it has no solution") };
        assert!(stall.diverged && !stall.last_converged);
    }
}
