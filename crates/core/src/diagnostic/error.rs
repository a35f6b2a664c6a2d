//! A refusal, and the kind of failure behind it.

use std::fmt;

use super::{Diagnostic, code};

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The input is faulty.
    Input,
    /// The structure is a mechanism, or buckles.
    Unstable,
    /// The analysis could not finish: memory, convergence or conditioning.
    Unfinished,
}

/// A refusal, with every diagnostic behind it.
#[derive(Clone)]
pub struct Error {
    failure: Failure,
    diagnostics: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    motion: Option<Vec<[f64; 6]>>,
}

impl Error {
    /// A refusal of the input, unless the diagnostics are all mechanisms or memory ran out.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        let failure = if diagnostics.iter().any(|fault| fault.code() == code::MEMORY) {
            Failure::Unfinished
        } else if diagnostics.iter().all(|fault| fault.code() == code::MECHANISM) {
            Failure::Unstable
        } else {
            Failure::Input
        };
        Self { failure, diagnostics, warnings: Vec::new(), motion: None }
    }

    /// An analysis that could not finish.
    pub(crate) fn unfinished(cause: Diagnostic) -> Self {
        Self { failure: Failure::Unfinished, ..cause.into() }
    }

    /// A load that the structure cannot carry.
    pub(crate) fn unstable(cause: Diagnostic) -> Self {
        Self { failure: Failure::Unstable, ..cause.into() }
    }

    pub(crate) fn with_motion(self, motion: Vec<[f64; 6]>) -> Self {
        Self { motion: Some(motion), ..self }
    }

    pub(crate) fn with_warnings(self, warnings: &[Diagnostic]) -> Self {
        // A direction is only held in a model that is solved.
        let kept = warnings.iter().filter(|warning| warning.code() != code::HELD_DIRECTION);
        Self { warnings: kept.cloned().collect(), ..self }
    }

    /// The warnings raised before the refusal. Unjoined nodes, say, often explain a mechanism.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Why there is no result.
    pub fn failure(&self) -> Failure {
        self.failure
    }

    /// The faults, at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// For a mechanism, a free motion of arbitrary size: `ux` to `rz` of each node, in order.
    pub fn motion(&self) -> Option<&[[f64; 6]]> {
        self.motion.as_deref()
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self::new(vec![fault])
    }
}

impl From<gusset_solver::Error> for Error {
    fn from(error: gusset_solver::Error) -> Self {
        let code = match error {
            gusset_solver::Error::Memory { .. } => code::MEMORY,
            gusset_solver::Error::NoConvergence { .. } => "no-convergence",
            _ => "solver",
        };
        Self::unfinished(Diagnostic::new(code, error.to_string()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

// `main` prints an error with `Debug`, where a motion of a million nodes would bury the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.failure)
    }
}

impl std::error::Error for Error {}
