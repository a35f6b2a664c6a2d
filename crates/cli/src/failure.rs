//! How a run ends.

use gusset_core::{Diagnostic, Error, Failure};
use gusset_io::{Placed, ReadError};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// 0: done.
    Done,
    /// 1: bad or unreadable input.
    BadInput,
    /// 2: wrong usage.
    Usage,
    /// 3: an unstable structure.
    Unstable,
    /// 4: could not finish, for lack of memory, output or convergence.
    Unfinished,
}

impl Status {
    /// The exit status.
    pub fn code(self) -> u8 {
        self as u8
    }
}

impl From<Failure> for Status {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Input => Self::BadInput,
            Failure::Unstable => Self::Unstable,
            _ => Self::Unfinished,
        }
    }
}

/// Why a command gave up. The [`App`](crate::App) prints it, with the lines of the model it concerns.
#[derive(Debug)]
pub struct Refusal {
    pub(crate) status: Status,
    pub(crate) errors: Vec<Placed>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The argument parser's own words, which have a layout of their own.
    pub(crate) verbatim: Option<String>,
}

impl Refusal {
    /// A refusal with this status.
    pub fn new(status: Status, cause: Diagnostic) -> Self {
        let status = if cause.code() == "memory" { Status::Unfinished } else { status };
        Self { status, errors: vec![cause.into()], warnings: Vec::new(), verbatim: None }
    }

    pub(crate) fn usage(cause: Diagnostic) -> Self {
        Self::new(Status::Usage, cause)
    }

    pub(crate) fn unfinished(cause: Diagnostic) -> Self {
        Self::new(Status::Unfinished, cause)
    }

    /// The warnings as errors of the input.
    pub(crate) fn of_warnings(warnings: &[Diagnostic]) -> Self {
        let errors = warnings.iter().cloned().map(Placed::from).collect();
        Self { status: Status::BadInput, errors, warnings: Vec::new(), verbatim: None }
    }

    /// The failure of an analysis of a load that the command line named. A wrong name is wrong usage.
    pub(crate) fn of_named_load(error: Error) -> Self {
        let is_unknown = error.diagnostics().iter().all(|fault| fault.code() == "unknown-case");
        let refusal = Self::from(error);
        if is_unknown { Self { status: Status::Usage, ..refusal } } else { refusal }
    }

    pub(crate) fn of_parser(error: &clap::Error) -> Self {
        let text = error.render().to_string();
        let cause = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        Self { verbatim: Some(text.clone()), ..Self::usage(Diagnostic::new("usage", cause)) }
    }
}

/// A fault in the input.
impl From<Diagnostic> for Refusal {
    fn from(fault: Diagnostic) -> Self {
        Self::new(Status::BadInput, fault)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let errors = error.diagnostics().iter().cloned().map(Placed::from).collect();
        Self {
            status: error.failure().into(),
            errors,
            warnings: error.warnings().to_vec(),
            verbatim: None,
        }
    }
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        let is_usage = error.faults.iter().all(|fault| fault.diagnostic.code() == "usage");
        Self {
            status: if is_usage { Status::Usage } else { error.failure.into() },
            errors: error.faults,
            warnings: Vec::new(),
            verbatim: None,
        }
    }
}
