//! `solve`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use gusset_core::{Diagnostic, Model, Statistics};
use gusset_io::{Format, Selection};

use super::Solver;
use super::results::{Destination, Timings};
use super::theory::{Analyses, Theory};
use crate::symbols::{Symbolic, with_stand_ins};
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    #[command(flatten)]
    destination: Destination,
    /// Also give forces and displacements at N evenly spaced points along each member
    #[arg(long, value_name = "N")]
    stations: Option<usize>,
    /// Also give them at these places along each member, such as 2.5, "2.5 m", 50% or L/3
    #[arg(long, value_name = "X", value_delimiter = ',', allow_negative_numbers = true)]
    at: Vec<String>,
    /// Keep just these groups or element quantities, such as displacements,reactions,axial
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    only: Vec<String>,
    /// Keep just these cases, combinations, spectra or envelopes; `envelope` is that of all combinations
    #[arg(long, value_name = "NAME,…")]
    case: Vec<String>,
    /// With each extreme force in an envelope, give the other forces that act with it
    #[arg(long)]
    concurrent: bool,
    /// Also give each member's deflection from the chord of its span, and the span over that
    #[arg(long)]
    chord: bool,
    /// Also give each storey's drift, and its height over that
    #[arg(long)]
    drift: bool,
    /// In text, list every result, even of a large model or one with combinations
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    theory: Theory,
    /// How to solve the equations
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Solver,
    /// Print the time of each phase to standard error
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    symbolic: Symbolic,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, started) = (self.destination.path(), Instant::now());
        let format = self.destination.format(context)?;
        let selection = self.selection(context, format).map_err(Refusal::usage)?;
        let model = self.symbolic.read(context, &self.model)?;
        let selection =
            selection.at(self.at.iter().map(String::as_str), &model).map_err(|fault| {
                let numbers: Vec<_> =
                    model.symbols().iter().map(|it| (it.name.clone(), it.value)).collect();
                Refusal::usage(with_stand_ins(fault, &numbers))
            })?;
        let selection = selection.cases(self.case.iter().map(String::as_str), &model)?;
        let selection = if self.drift {
            selection.with_storey_drifts(&model).map_err(Refusal::usage)?
        } else {
            selection
        };
        self.theory.check(&model, Analyses::SOLVE)?;
        context.check_output(output)?;
        if !model.symbols().is_empty() {
            self.theory.check_formulas(&model)?;
            return self.in_formulas(context, &model, format, &selection);
        }
        let reading = started.elapsed();
        let solution = context.analyse_with(&model, self.theory.analysis(self.solver.into()))?;
        selection.check(&solution)?;
        let absent = selection.absent_results(&solution);
        let warnings = context.warn(&[solution.warnings(), &absent].concat())?;
        let timings = Timings { started, reading, solved: Instant::now() };
        context.write(output, |out| {
            gusset_io::write_results(&solution, &warnings, format, &selection, out)
        })?;
        if self.timings {
            let Statistics { solver, unknowns, iterations, residual, .. } = solution.statistics();
            context.note(&format!(
                "solver {solver}: {unknowns} unknowns, {iterations} iterations, residual {residual:.1e}"
            ));
            timings.print(context, solution.statistics());
        }
        Ok(())
    }

    fn in_formulas(
        &self,
        context: &mut Context<'_>,
        model: &Model,
        format: Format,
        selection: &Selection,
    ) -> Result<(), Refusal> {
        let only_numbers = |what: &str| {
            let fault = Diagnostic::new("usage", format!("{what} is given only in numbers"));
            Err(Refusal::usage(fault.with_hint("give each symbol a value, as in --set L=6")))
        };
        let is_stress =
            |name: &&String| ["sigma", "tau"].iter().any(|it| name.eq_ignore_ascii_case(it));
        if let Some(name) = self.only.iter().find(is_stress) {
            return only_numbers(&format!("`{name}`"));
        } else if !matches!(format, Format::Text | Format::Json) {
            return only_numbers("CSV, VTU or a workbook");
        } else if self.timings {
            return only_numbers("--timings");
        } else if self.concurrent {
            return only_numbers("--concurrent");
        } else if self.chord {
            return only_numbers("--chord");
        } else if self.drift {
            return only_numbers("--drift");
        }
        let mut options = gusset_symbolic::Options::default();
        options.stations = self.stations.unwrap_or(0);
        for text in &self.at {
            options.places.push(gusset_core::Place::read(text, model).map_err(Refusal::usage)?);
        }
        let formulas = self.symbolic.formulas(context, model, self.solver.into(), &options)?;
        let warnings = context.warn(&formulas.warnings)?;
        context.write(self.destination.path(), |out| {
            gusset_io::write_formulas(model, &formulas, &warnings, format, selection, out)
        })
    }

    fn selection(&self, context: &Context<'_>, format: Format) -> Result<Selection, Diagnostic> {
        let selection =
            Selection::default().only(self.only.iter().map(String::as_str), context.registry())?;
        let selection = if self.full { selection.in_full() } else { selection };
        let selection =
            if self.concurrent { selection.with_concurrent_forces() } else { selection };
        let selection = if self.chord { selection.with_chord_deflections() } else { selection };
        match self.stations {
            _ if format == Format::Vtu && self.concurrent => {
                Err(Diagnostic::new("usage", "a VTU file has no place for concurrent forces"))
            }
            _ if format == Format::Vtu && self.drift => {
                Err(Diagnostic::new("usage", "a VTU file has no place for storey drift"))
            }
            _ if format == Format::Vtu && (self.stations.is_some() || !self.at.is_empty()) => {
                Err(Diagnostic::new("usage", "a VTU file has no place for stations"))
            }
            Some(count) => selection.stations(count),
            None if !self.at.is_empty() => Ok(selection),
            None if self.only.iter().any(|name| name.eq_ignore_ascii_case("stations")) => {
                Err(Diagnostic::new("usage", "--only stations needs --stations N or --at X"))
            }
            None => Ok(selection),
        }
    }
}
