//! Predicted times, for choosing a method and a precision.
//!
//! The rates are nanoseconds on one core of an AMD EPYC. Only their ratios matter, and no clock
//! is read, so a choice is repeatable.

use crate::graph::Graph;
use crate::multigrid::block_size;
use crate::ordering::Cost;

/// The time to factorise in double precision and substitute for `columns`.
pub(crate) fn double(cost: Cost, columns: usize) -> f64 {
    0.026 * cost.flops + (20.0 + 0.22 * columns as f64) * cost.entries
}

/// The iterations that a single-precision factor needs on a well-conditioned matrix.
pub(crate) const SINGLE_ITERATIONS: f64 = 3.5;

/// The time for one iteration with a single-precision factor on all the `columns`.
pub(crate) fn single_iteration(cost: Cost, columns: usize) -> f64 {
    2.3 * cost.entries * columns.div_ceil(2) as f64
}

/// The time to factorise in single precision and iterate on `columns`.
pub(crate) fn single(cost: Cost, columns: usize) -> f64 {
    0.013 * cost.flops + 12.0 * cost.entries + SINGLE_ITERATIONS * single_iteration(cost, columns)
}

/// Whether single precision gains enough to be worth the risk of having to start again.
pub(crate) fn prefers_single(cost: Cost, columns: usize) -> bool {
    const NOTICEABLE: f64 = 1e8;
    double(cost, columns) > NOTICEABLE && single(cost, columns) < 0.85 * double(cost, columns)
}

/// The predicted times of the multigrid method.
pub(crate) struct Iterative {
    set_up: f64,
    /// One iteration on all the columns.
    pub iteration: f64,
    iterations: f64,
}

impl Iterative {
    pub fn new(graph: &Graph, columns: usize) -> Self {
        let size = block_size(graph);
        let entries = ((graph.links.items.len() + graph.len()) * size * size) as f64;
        Self {
            set_up: 110.0 * entries,
            iteration: 6.5 * entries * columns.div_ceil(2).max(1) as f64,
            // Slender members bend far more easily than they stretch, which slows a frame.
            iterations: if size == 3 { 30.0 } else { 90.0 },
        }
    }

    pub fn total(&self) -> f64 {
        self.set_up + self.iterations * self.iteration
    }
}
