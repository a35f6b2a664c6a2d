//! `buckling` and `modes`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use gusset_core::Analysis;

use super::Solver;
use super::theory::{Divisions, Mass, mode_count};
use crate::{Context, Refusal};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Json,
}

#[derive(Args)]
struct Common {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// The format of the results
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write the results to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    divisions: Divisions,
    /// How to solve the equations
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Solver,
    /// Print the time of each phase to standard error
    #[arg(long)]
    timings: bool,
}

impl Common {
    fn analysis(&self) -> Analysis {
        self.divisions.analysis(self.solver.into())
    }

    fn print_timings(&self, context: &mut Context<'_>, statistics: &gusset_core::Statistics) {
        for (phase, time) in statistics.timings.iter().filter(|_| self.timings) {
            context.note(&format!("  {phase:<18}{:>9.3} s", time.as_secs_f64()));
        }
    }
}

#[derive(Args)]
pub(crate) struct Buckling {
    #[command(flatten)]
    common: Common,
    /// How many factors to find
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = mode_count())]
    count: usize,
    /// Only this case or combination
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
}

impl Buckling {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = context.read(&self.common.model)?;
        let buckling =
            context.buckling(&model, self.common.analysis(), self.count, self.case.as_deref())?;
        let warnings = context.warn(buckling.warnings())?;
        self.common.print_timings(context, buckling.statistics());
        context.write(self.common.output.as_deref(), |out| {
            gusset_io::write_buckling(&buckling, &warnings, out)
        })
    }
}

#[derive(Args)]
pub(crate) struct Modes {
    #[command(flatten)]
    common: Common,
    /// How many modes to find
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = mode_count())]
    count: usize,
    #[command(flatten)]
    mass: Mass,
    /// Add the geometric stiffness of this case or combination
    #[arg(long, value_name = "NAME")]
    preload: Option<String>,
}

impl Modes {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = context.read(&self.common.model)?;
        let modes = context.modes(
            &model,
            self.common.analysis().mass(self.mass.model()),
            self.count,
            self.preload.as_deref(),
        )?;
        let warnings = context.warn(modes.warnings())?;
        self.common.print_timings(context, modes.statistics());
        context.write(self.common.output.as_deref(), |out| {
            gusset_io::write_modes(&modes, &warnings, out)
        })
    }
}
