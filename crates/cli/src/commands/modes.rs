//! `buckling` and `modes`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use gusset_core::{Analysis, Diagnostic, Model, Statistics};
use gusset_io::{Format, ModeSelection};

use super::Solver;
use super::results::{Destination, Timings};
use super::theory::{Divisions, Mass, mode_count};
use crate::symbols::Symbolic;
use crate::{Context, Refusal};

#[derive(Args)]
struct Common {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Leave the shapes out
    #[arg(long)]
    no_shapes: bool,
    /// Even in a large model, list everything in text, and curve the members in VTU
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    divisions: Divisions,
    /// How to solve the equations
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Solver,
    /// Print the time of each phase to standard error
    #[arg(long)]
    timings: bool,
}

/// A run that has read its model, and can write its results.
struct Ready {
    model: Model,
    format: Format,
    started: Instant,
    reading: Duration,
}

impl Ready {
    /// Its times, once the analysis has just ended.
    fn solved(&self) -> Timings {
        Timings { started: self.started, reading: self.reading, solved: Instant::now() }
    }
}

impl Common {
    fn prepare(&self, context: &mut Context<'_>) -> Result<Ready, Refusal> {
        let started = Instant::now();
        let format = self.destination.format(context)?;
        if self.no_shapes && format == Format::Vtu {
            let fault = Diagnostic::new("usage", "a VTU file is for the shapes");
            return Err(Refusal::usage(
                fault.with_hint("leave out --no-shapes, or write JSON or CSV"),
            ));
        }
        // With stand-ins for any symbols, so that the analysis can say why it refuses them.
        let model = Symbolic::default().read(context, &self.model)?;
        context.check_output(self.destination.path())?;
        Ok(Ready { model, format, started, reading: started.elapsed() })
    }

    fn analysis(&self) -> Analysis {
        self.divisions.analysis(self.solver.into())
    }

    fn selection(&self, count: usize) -> ModeSelection {
        let selection = ModeSelection::default().asked_for(count);
        let selection = if self.no_shapes { selection.without_shapes() } else { selection };
        if self.full { selection.in_full() } else { selection }
    }

    fn print_timings(&self, context: &mut Context<'_>, timings: &Timings, statistics: &Statistics) {
        if self.timings {
            context
                .note(&format!("solver {}: {} unknowns", statistics.solver, statistics.unknowns));
            timings.print(context, statistics);
        }
    }
}

#[derive(Args)]
pub(crate) struct Buckling {
    /// How many factors to find on each load
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = mode_count())]
    count: usize,
    /// Only this case or combination [default: each combination, or each case if there are none]
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl Buckling {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let Self { count, case, common } = self;
        let run = common.prepare(context)?;
        let buckling = context.buckling(&run.model, common.analysis(), count, case.as_deref())?;
        let (warnings, timings) = (context.warn(buckling.warnings())?, run.solved());
        context.write(common.destination.path(), |out| {
            gusset_io::write_buckling(
                &buckling,
                &warnings,
                run.format,
                common.selection(count),
                out,
            )
        })?;
        common.print_timings(context, &timings, buckling.statistics());
        Ok(())
    }
}

#[derive(Args)]
pub(crate) struct Modes {
    /// How many modes to find
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = mode_count())]
    count: usize,
    #[command(flatten)]
    mass: Mass,
    /// Add the geometric stiffness of this case or combination
    #[arg(long, value_name = "NAME")]
    preload: Option<String>,
    #[command(flatten)]
    common: Common,
}

impl Modes {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let Self { count, mass, preload, common } = self;
        let run = common.prepare(context)?;
        let analysis = common.analysis().mass(mass.model());
        let modes = context.modes(&run.model, analysis, count, preload.as_deref())?;
        let (warnings, timings) = (context.warn(modes.warnings())?, run.solved());
        context.write(common.destination.path(), |out| {
            gusset_io::write_modes(&modes, &warnings, run.format, common.selection(count), out)
        })?;
        common.print_timings(context, &timings, modes.statistics());
        Ok(())
    }
}
