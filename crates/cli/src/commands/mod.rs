//! The built-in commands, one to a file.

mod check;
mod generate;
mod kinds;
mod matrix;
mod models;
mod solve;

use std::path::Path;

use clap::{Subcommand, ValueEnum};
use gusset_core::{Diagnostic, Method};

use crate::session::is_stream;
use crate::{App, Refusal, Session};

#[derive(Subcommand)]
pub(crate) enum BuiltIn {
    /// Solve a model: displacements, reactions and member forces
    Solve(solve::Arguments),
    /// Check a model: input faults, stability and static indeterminacy
    Check(check::Arguments),
    /// Write a commented starter model
    New(models::New),
    /// Generate a lattice, truss, frame or beam of any size
    Generate(generate::Arguments),
    /// Convert a model to TOML or JSON
    Convert(models::Convert),
    /// Export the stiffness matrix and load vectors for another solver
    Matrix(matrix::Arguments),
    /// List the kinds of element, or show one's keys, loads and results
    Kinds(kinds::Arguments),
    /// Print a JSON Schema of the model, for completion in editors
    Schema {
        /// Write to this file instead of standard output
        #[arg(short, long, value_name = "PATH")]
        output: Option<std::path::PathBuf>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl BuiltIn {
    pub fn run(self, app: &App, session: &mut Session<'_>) -> Result<(), Refusal> {
        match self {
            Self::Solve(arguments) => arguments.run(session),
            Self::Check(arguments) => arguments.run(session),
            Self::New(arguments) => arguments.run(session),
            Self::Generate(arguments) => arguments.run(session),
            Self::Convert(arguments) => arguments.run(session),
            Self::Matrix(arguments) => arguments.run(session),
            Self::Kinds(arguments) => arguments.run(session),
            Self::Schema { output } => {
                let schema = gusset_io::schema(session.registry());
                session.write(output.as_deref(), |out| out.write_all(schema.as_bytes()))
            }
            Self::Completions { shell } => {
                // Through memory, because the generator panics if a write fails.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut app.parser(), &app.name, &mut script);
                session.print(|out| out.write_all(&script))
            }
        }
    }
}

/// The values of `--solver`.
#[derive(Clone, Copy, Default, ValueEnum)]
enum Solver {
    /// Choose from the predicted time and memory
    #[default]
    Auto,
    /// Scalar LDLᵀ, for small models and cross-checks
    Sprs,
    /// Threaded supernodal LDLᵀ
    Supernodal,
    /// Conjugate gradients with algebraic multigrid, for large solid lattices
    Multigrid,
}

impl From<Solver> for Method {
    fn from(solver: Solver) -> Self {
        match solver {
            Solver::Auto => Self::Auto,
            Solver::Sprs => Self::Sprs,
            Solver::Supernodal => Self::Supernodal,
            Solver::Multigrid => Self::Multigrid,
        }
    }
}

/// The format that was asked for, or else the one that the output's extension names. Output without
/// an extension gets the `usual` one, but an unknown extension is wrong usage.
fn format_of<F>(
    asked: Option<F>,
    output: Option<&Path>,
    of_path: impl Fn(&Path) -> Option<F>,
    usual: F,
) -> Result<F, Refusal> {
    match (asked, output.filter(|path| !is_stream(path) && path.extension().is_some())) {
        (Some(format), _) => Ok(format),
        (None, None) => Ok(usual),
        (None, Some(path)) => of_path(path).ok_or_else(|| {
            let fault = Diagnostic::new(
                "usage",
                format!("the extension of {} names no format of this command", path.display()),
            );
            Refusal::usage(fault.with_hint("use another extension, or give --format"))
        }),
    }
}
