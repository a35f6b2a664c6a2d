//! What can go wrong.

/// Why a system was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An allocation would not fit.
    #[error("{what} needs {} of memory, but only {} is available", in_words(*.needed), in_words(*.available))]
    Memory {
        /// What the memory is for, as a noun phrase.
        what: &'static str,
        /// Bytes needed.
        needed: u64,
        /// Bytes available.
        available: u64,
    },
    /// An iteration stalled or diverged.
    #[error("no convergence after {iterations} iterations (relative residual {residual:.1e})")]
    NoConvergence {
        /// Iterations done.
        iterations: usize,
        /// The relative residual of the column that failed.
        residual: f64,
    },
    /// The matrix has a negative eigenvalue that round-off cannot explain.
    #[error("the matrix is not positive semi-definite")]
    Indefinite,
    /// The named method was left out of this build.
    #[error("the `{0}` solver is not part of this build")]
    Unavailable(&'static str),
    /// The caller broke the contract of [`Problem`](crate::Problem) or [`Solver`](crate::Solver).
    #[error("the solver cannot take this system: {0}")]
    Invalid(&'static str),
}

impl Error {
    pub(crate) const NOT_FACTORISED: Self = Self::Invalid("it has not been factorised");
}

fn in_words(bytes: u64) -> String {
    match bytes as f64 {
        bytes if bytes >= 1e9 => format!("{:.1} GB", bytes / 1e9),
        bytes => format!("{:.0} MB", bytes / 1e6),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_refusal_gives_both_figures() {
        let error =
            Error::Memory { what: "the factor", needed: 3_240_000_000, available: 512_000_000 };
        assert_eq!(
            error.to_string(),
            "the factor needs 3.2 GB of memory, but only 512 MB is available"
        );
    }
}
