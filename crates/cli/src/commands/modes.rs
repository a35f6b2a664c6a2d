//! `buckling` and `modes`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use gusset_core::{Analysis, MassModel};

use super::Solver;
use crate::{Context, Refusal};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Json,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Mass {
    /// It acts where it is
    #[default]
    Distributed,
    /// It goes to the nodes by the lever rule, in translation only
    Lumped,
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
    /// Make each beam and frame N textbook cubic elements, in place of the exact member
    #[arg(long, value_name = "N")]
    divisions: Option<usize>,
    /// How to solve the equations
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Solver,
    /// Print the time of each phase to standard error
    #[arg(long)]
    timings: bool,
}

impl Common {
    fn analysis(&self) -> Analysis {
        let analysis = Analysis::new().method(self.solver.into());
        match self.divisions {
            Some(count) => analysis.divisions(count),
            None => analysis,
        }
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
    #[arg(long, value_name = "N", default_value_t = 3)]
    count: usize,
    /// Only this case or combination
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
}

impl Buckling {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = context.read(&self.common.model)?;
        let buckling = self.common.analysis().buckling(&model, self.count, self.case.as_deref())?;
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
    #[arg(long, value_name = "N", default_value_t = 6)]
    count: usize,
    /// How the members' mass is spread
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    mass: Mass,
    /// Add the geometric stiffness of this case or combination
    #[arg(long, value_name = "NAME")]
    preload: Option<String>,
}

impl Modes {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = context.read(&self.common.model)?;
        let mass = match self.mass {
            Mass::Distributed => MassModel::Distributed,
            Mass::Lumped => MassModel::Lumped,
        };
        let modes =
            self.common.analysis().mass(mass).modes(&model, self.count, self.preload.as_deref())?;
        let warnings = context.warn(modes.warnings())?;
        self.common.print_timings(context, modes.statistics());
        context.write(self.common.output.as_deref(), |out| {
            gusset_io::write_modes(&modes, &warnings, out)
        })
    }
}
