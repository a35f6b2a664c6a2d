//! What counts as a zero pivot, and as a negative one, in a matrix scaled to a unit diagonal.

/// In double precision a pivot at or below this, some 50 times the machine epsilon, is round-off.
pub(crate) const DOUBLE_ROUND_OFF: f64 = 1e-14;

/// The same in single precision, where it is some 20 times the machine epsilon.
pub(crate) const SINGLE_ROUND_OFF: f64 = 2e-6;

/// A matrix A is indefinite if A + σ·I, with this σ, has no Cholesky factor in double precision.
///
/// The factorisation is backward stable, so it fails only if the least eigenvalue is below about
/// the machine epsilon times the length of the longest row (Demmel's condition: Higham, *Accuracy
/// and Stability of Numerical Algorithms*, chapter 10). No semi-definite A, however singular or
/// ill-conditioned, comes near that once it is shifted by σ.
pub(crate) const INDEFINITE_SHIFT: f64 = 1e-8;

/// Which pivots a factorisation keeps. The others are replaced by 1.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// Those above round-off, as in a Cholesky factor.
    Positive,
    /// Those whose size is above round-off.
    EitherSign,
}
