//! The built-in commands, one to a file.

mod check;
mod explain;
mod generate;
mod homogenise;
mod kinds;
mod lattice;
mod matrix;
mod models;
mod modes;
mod plot;
mod report;
mod results;
mod sections;
mod solve;
mod theory;

use std::path::Path;

use clap::{Subcommand, ValueEnum};
use gusset_core::{Diagnostic, Method};

use crate::context::is_stream;
use crate::{App, Context, Refusal};

#[derive(Subcommand)]
pub(crate) enum BuiltIn {
    /// Solve a model: displacements, reactions and member forces
    Solve(solve::Arguments),
    /// Find the lowest buckling factors, with their shapes and effective lengths
    Buckling(modes::Buckling),
    /// Find the lowest natural frequencies, with their shapes and effective masses
    Modes(modes::Modes),
    /// Check a model: input faults, stability and static indeterminacy
    Check(check::Arguments),
    /// Show the worked solution, step by step
    Explain(explain::Arguments),
    /// Draw the model, its deflected shape or a diagram as SVG
    Plot(plot::Arguments),
    /// Write one HTML page with the figures, tables and worked solution
    Report(report::Arguments),
    /// Write a commented starter model
    New(models::New),
    /// Generate a lattice, truss, frame or beam of any size
    Generate(generate::Arguments),
    /// Give the effective elasticity of a lattice from its unit cell
    #[command(visible_alias = "homogenize")]
    Homogenise(homogenise::Arguments),
    /// Convert a model to TOML or JSON
    Convert(models::Convert),
    /// Export the stiffness matrix and load vectors for another solver
    Matrix(matrix::Arguments),
    /// List the kinds of element, or show one's keys, loads and results
    Kinds(kinds::Arguments),
    /// List the catalogue's sections, such as W12 or IPE
    Sections(sections::Arguments),
    /// List the catalogue's materials
    Materials(sections::Arguments),
    /// Print a JSON Schema of the model, for completion in editors
    Schema {
        /// Write to this file instead of standard output
        #[arg(short, long, value_name = "PATH")]
        output: Option<std::path::PathBuf>,
    },
    /// Print a completion script for a shell
    Completions {
        /// The shell
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

impl BuiltIn {
    pub fn run(self, app: &App, context: &mut Context<'_>) -> Result<(), Refusal> {
        match self {
            Self::Solve(arguments) => arguments.run(context),
            Self::Buckling(arguments) => arguments.run(context),
            Self::Modes(arguments) => arguments.run(context),
            Self::Check(arguments) => arguments.run(context),
            Self::Explain(arguments) => arguments.run(context),
            Self::Plot(arguments) => arguments.run(context),
            Self::Report(arguments) => arguments.run(context),
            Self::New(arguments) => arguments.run(context),
            Self::Generate(arguments) => arguments.run(context),
            Self::Homogenise(arguments) => arguments.run(context),
            Self::Convert(arguments) => arguments.run(context),
            Self::Matrix(arguments) => arguments.run(context),
            Self::Kinds(arguments) => arguments.run(context),
            Self::Sections(arguments) => arguments.list_sections(context),
            Self::Materials(arguments) => arguments.list_materials(context),
            Self::Schema { output } => {
                let schema = gusset_io::schema(context.registry());
                context.write(output.as_deref(), |out| out.write_all(schema.as_bytes()))
            }
            Self::Completions { shell } => {
                // Through memory, because the generator panics if a write fails.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut app.parser(), &app.name, &mut script);
                context.print(|out| out.write_all(&script))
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

/// Refuses an output whose extension promises a format that the command does not write.
fn check_extension(output: Option<&Path>, known: &[&str]) -> Result<(), Refusal> {
    match output.and_then(Path::extension) {
        Some(extension) if !known.iter().any(|known| extension.eq_ignore_ascii_case(known)) => {
            let message = format!("this command writes only {}", known[0].to_uppercase());
            let hint = format!("give the output the extension .{}", known[0]);
            Err(Refusal::usage(Diagnostic::new("usage", message).with_hint(hint)))
        }
        _ => Ok(()),
    }
}

/// Writes what `show` makes. It goes through memory, so that a refusal leaves no file.
fn write_shown(
    context: &mut Context<'_>,
    output: Option<&Path>,
    show: impl FnOnce(&mut Vec<u8>) -> Result<(), gusset_report::Error>,
) -> Result<(), Refusal> {
    let mut bytes = Vec::new();
    show(&mut bytes).map_err(|error| match error {
        gusset_report::Error::Refused(cause) if cause.code() == "too-large" => {
            Refusal::unfinished(cause)
        }
        gusset_report::Error::Refused(cause) => Refusal::usage(cause),
        other => Refusal::unfinished(Diagnostic::new("output", other.to_string())),
    })?;
    context.write(output, |out| out.write_all(&bytes))
}
