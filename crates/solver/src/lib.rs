//! Sparse symmetric solvers.
