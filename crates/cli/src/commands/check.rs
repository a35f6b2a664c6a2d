//! `check`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use gusset_core::{Solution, Statistics};
use gusset_io::display::{Table, printable};

use super::Solver;
use crate::symbols::Symbolic;
use crate::{Context, Refusal};

#[derive(Clone, Copy, Default, ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// The format of the verdict
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// How to solve the equations
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    solver: Solver,
}

impl Arguments {
    /// It solves the model, so that its verdict and warnings are exactly those of `solve`.
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = Symbolic::default().read(context, &self.model)?;
        let (solution, warnings) =
            Symbolic::default().solve(context, &model, self.solver.into())?;
        let warnings = context.warn(&warnings)?;
        context.print(|out| match self.format {
            Format::Text => write_text(&solution, warnings.len(), out),
            Format::Json => gusset_io::write_check(&solution, &warnings, out),
        })
    }
}

fn write_text(solution: &Solution<'_>, warnings: usize, out: &mut dyn Write) -> io::Result<()> {
    let (model, statistics) = (solution.model(), solution.statistics());
    if !model.title().is_empty() {
        writeln!(out, "{}", printable(model.title()))?;
    }
    let mut table = Table::default().text("").number("");
    let counts = [
        ("nodes", model.nodes().len()),
        ("elements", model.elements().len()),
        ("supports", model.supports().len()),
        ("load cases", model.cases().len()),
        ("combinations", model.combinations().len()),
        ("unknowns", statistics.unknowns),
        ("warnings", warnings),
    ];
    counts.iter().for_each(|(name, count)| table.row([(*name).to_owned(), count.to_string()]));
    table.write(out)?;
    write_indeterminacy(statistics, out)?;
    write_scope(solution, out)
}

fn write_indeterminacy(statistics: &Statistics, out: &mut dyn Write) -> io::Result<()> {
    match statistics.indeterminacy {
        _ if statistics.rests_on_bed => writeln!(
            out,
            "The structure is stable and statically indeterminate to an infinite degree, as it rests on a bed."
        ),
        0 => writeln!(
            out,
            "The structure is stable and statically determinate (degree of indeterminacy 0)."
        ),
        degree => writeln!(
            out,
            "The structure is stable and statically indeterminate to degree {degree}."
        ),
    }
}

/// What the verdict covers, in a model that asks for more than linear statics.
fn write_scope(solution: &Solution<'_>, out: &mut dyn Write) -> io::Result<()> {
    let model = solution.model();
    let load = if model.combinations().is_empty() { "case" } else { "combination" };
    if solution.is_second_order() {
        writeln!(out, "Each {load} was solved in second order, and is below its buckling load.")?;
    }
    if model.has_one_way_parts() {
        writeln!(
            out,
            "Each {load} is carried with the one-way parts free to go slack or lift off."
        )?;
        writeln!(out, "The degree of indeterminacy counts them all as acting.")?;
    }
    if !model.spectra().is_empty() {
        writeln!(out, "The natural modes that its spectra need were found.")?;
    } else if !model.masses().is_empty() || !model.mass_from().is_empty() {
        writeln!(out, "Its masses were read, but no mode was found: `modes` does that.")?;
    }
    Ok(())
}
