//! Predicted times, for choosing a method and a precision.
//!
//! The rates are nanoseconds on one core of an AMD EPYC. Only their ratios matter, and no clock
//! is read, so a choice is repeatable.

use crate::graph::Graph;

/// The time to factorise, for each operation and for each entry of the factor.
struct FactorisationRates {
    per_flop: f64,
    per_entry: f64,
}

const DOUBLE: FactorisationRates = FactorisationRates { per_flop: 0.026, per_entry: 20.0 };
const SINGLE: FactorisationRates = FactorisationRates { per_flop: 0.013, per_entry: 12.0 };

/// Substitution in double precision, for each entry of the factor and each column.
const SUBSTITUTION_PER_ENTRY: f64 = 0.22;
/// An iteration with a single-precision factor, for each of its entries and each pair of columns.
const SINGLE_ITERATION_PER_ENTRY: f64 = 2.3;
/// The iterations that a single-precision factor needs on a well-conditioned matrix.
pub(crate) const SINGLE_ITERATIONS: f64 = 3.5;

/// Single precision may have to start again in double. That risk is worth taking only if the time
/// is noticeable, a tenth of a second, and falls to this fraction.
const SINGLE_MUST_REACH: f64 = 0.85;
const NOTICEABLE: f64 = 1e8;

/// Two minutes.
pub(crate) const LONG_WAIT: f64 = 120e9;

/// Building the multigrid hierarchy, for each entry of the matrix.
const MULTIGRID_SET_UP_PER_ENTRY: f64 = 110.0;
/// A multigrid iteration, for each entry of the matrix and each pair of columns.
const MULTIGRID_ITERATION_PER_ENTRY: f64 = 6.5;
const TRUSS_ITERATIONS: f64 = 30.0;
/// Slender members bend far more easily than they stretch, which slows a frame.
const FRAME_ITERATIONS: f64 = 90.0;

/// The size of a factorisation.
#[derive(Clone, Copy, Default)]
pub(crate) struct FactorSize {
    /// Floating-point operations.
    pub flops: f64,
    pub entries: f64,
}

impl FactorSize {
    /// That of a dense trapezium: a triangle of `width` columns, with `below` rows under it.
    pub fn of_trapezium(width: usize, below: usize) -> Self {
        let mut size = Self::default();
        size.add_trapezia(1.0, width, below);
        size
    }

    /// Adds `copies` of a trapezium of width w with b rows below. Each takes w³/3 operations for
    /// the triangle, w²·b for the rows below, and w·b² to update the rest of the matrix.
    pub fn add_trapezia(&mut self, copies: f64, width: usize, below: usize) {
        let (w, b) = (width as f64, below as f64);
        self.flops += copies * w * (w * w / 3.0 + w * b + b * b);
        self.entries += copies * w * ((w + 1.0) / 2.0 + b);
    }
}

/// The predicted times of the supernodal method, for all the columns.
pub(crate) struct DirectTimes {
    /// To factorise in double precision and substitute.
    pub double: f64,
    /// To factorise in single precision and iterate.
    pub single: f64,
    /// One of those iterations.
    pub single_iteration: f64,
}

impl DirectTimes {
    pub fn new(size: FactorSize, columns: usize) -> Self {
        let factorisation = |rates: FactorisationRates| {
            rates.per_flop * size.flops + rates.per_entry * size.entries
        };
        let substitution = SUBSTITUTION_PER_ENTRY * size.entries * columns as f64;
        let pairs = columns.div_ceil(2) as f64;
        let single_iteration = SINGLE_ITERATION_PER_ENTRY * size.entries * pairs;
        Self {
            double: factorisation(DOUBLE) + substitution,
            single: factorisation(SINGLE) + SINGLE_ITERATIONS * single_iteration,
            single_iteration,
        }
    }

    pub fn prefer_single(&self) -> bool {
        self.double > NOTICEABLE && self.single < SINGLE_MUST_REACH * self.double
    }
}

/// The predicted times of the multigrid method, for all the columns.
pub(crate) struct MultigridTimes {
    pub total: f64,
    pub iteration: f64,
}

impl MultigridTimes {
    pub fn new(graph: &Graph, columns: usize) -> Self {
        let size = graph.typical_size();
        let entries = ((graph.links.items.len() + graph.len()) * size * size) as f64;
        let pairs = columns.div_ceil(2).max(1) as f64;
        let iteration = MULTIGRID_ITERATION_PER_ENTRY * entries * pairs;
        let iterations = if size == 3 { TRUSS_ITERATIONS } else { FRAME_ITERATIONS };
        Self { total: MULTIGRID_SET_UP_PER_ENTRY * entries + iterations * iteration, iteration }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dense_factor_costs_the_same_in_two_pieces() {
        let mut size = FactorSize::of_trapezium(12, 18);
        size.add_trapezia(1.0, 18, 0);
        // n³/3 operations and n·(n + 1)/2 entries, for n = 30.
        assert_eq!((size.flops, size.entries), (9000.0, 465.0));
    }
}
