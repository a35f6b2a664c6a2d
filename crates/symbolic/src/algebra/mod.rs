//! Exact arithmetic on formulas: ratios of polynomials with whole coefficients, in generators that are
//! symbols, π, cosines and square roots.
//!
//! A root is never squared and never in a denominator, so a formula is zero only if its numerator is.
//! A denominator is kept as a product of factors, which cancel by trial division.

mod approximation;
mod factors;
mod formula;
mod gcd;
mod generators;
mod polynomial;
mod roots;
mod signs;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use approximation::simple_fraction;
pub(crate) use formula::Formula;
pub(crate) use generators::{Algebra, MOST_SYMBOLS, Variable};
pub(crate) use spelling::common_factor;
