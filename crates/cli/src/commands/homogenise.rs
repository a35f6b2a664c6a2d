//! `homogenise`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use gusset_core::{Diagnostic, Failure, Method, UnitCell};
use gusset_io::{Generator, LatticeResults};

use super::lattice::{self, Axis, NameOrPath, Source, about_generated, wrong_usage};
use super::{format_of, write_shown};
use crate::{Context, Refusal};

/// The strain of a specimen. The analysis is linear, so any small one would do.
const STRAIN: f64 = 1e-6;

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
    /// A polar figure of Young's modulus
    Svg,
}

impl Format {
    fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            "json" => Some(Self::Json),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model that has a `cell`, - for standard input, or a built-in cell
    #[arg(value_name = "CELL", value_parser = NameOrPath { only_lattices: true })]
    model: PathBuf,
    /// The format of the results [default: from the output's extension, or text]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: lattice::Options,
    /// Also test specimens of these many cells each way, as in 2,4,8, and give the modulus of each
    #[arg(long, value_name = "N", value_delimiter = ',')]
    specimens: Vec<usize>,
    /// The axis along which the specimens are strained [default: z, or y in the plane]
    #[arg(long, ignore_case = true, requires = "specimens")]
    along: Option<Axis>,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let format = format_of(self.format, self.output.as_deref(), Format::of_path, Format::Text)?;
        context.report_in_json(format == Format::Json);
        if format == Format::Svg && !self.specimens.is_empty() {
            return Err(Refusal::usage(Diagnostic::new(
                "usage",
                "the figure does not show specimens",
            )));
        }
        let source = self.options.source(&self.model, context)?;
        context.check_output(self.output.as_deref())?;
        match source {
            Source::BuiltIn(generator) => self.of_generated(*generator, None, format, context),
            Source::File(model) => {
                let cell = UnitCell::new(&model)?;
                let is_sized = self.options.sizing().is_some();
                let is_tiled = is_sized || !self.specimens.is_empty();
                let generator = is_tiled.then(|| context.generator_of(&cell)).transpose()?;
                match generator {
                    Some(generator) if is_sized => {
                        self.of_generated(generator, Some(&cell), format, context)
                    }
                    _ => {
                        let found = cell.homogenise()?;
                        self.write(&cell, found, generator.as_ref(), format, context)
                    }
                }
            }
        }
    }

    /// Homogenises a built-in cell, or an `original` one at other sizes.
    fn of_generated(
        &self,
        generator: Generator,
        original: Option<&UnitCell<'_>>,
        format: Format,
        context: &mut Context<'_>,
    ) -> Result<(), Refusal> {
        let generator =
            self.options.sized(generator, context)?.unit_cell().map_err(Refusal::usage)?;
        generator.check(context.registry()).map_err(wrong_usage)?;
        let model = generator.model(context.registry()).map_err(wrong_usage)?;
        let (cell, mut found) =
            match UnitCell::new(&model).and_then(|it| Ok((it.homogenise()?, it))) {
                Ok((found, cell)) => (cell, found),
                Err(error) => {
                    // The original names the element at fault as its file does.
                    original.map(UnitCell::homogenise).transpose()?;
                    return Err(error.into());
                }
            };
        if let Some(original) = original {
            let further = newly_raised(&found.warnings, original.warnings(), "the sized cell");
            found.warnings = [original.warnings(), &further].concat();
        }
        self.write(&cell, found, Some(&generator), format, context)
    }

    fn write(
        &self,
        cell: &UnitCell<'_>,
        found: gusset_core::Homogenised,
        generator: Option<&Generator>,
        format: Format,
        context: &mut Context<'_>,
    ) -> Result<(), Refusal> {
        let (elasticity, mut warnings) = (found.elasticity, found.warnings);
        let mut results = LatticeResults::new(cell, &elasticity);
        if let Some(generator) = generator {
            for &cells in &self.specimens {
                self.test(generator, cells, &mut results, &mut warnings, context)?;
            }
        }
        let (warnings, output) = (context.warn(&warnings)?, self.output.as_deref());
        match format {
            Format::Text => context.write(output, |out| results.write_text(out)),
            Format::Json => context.write(output, |out| results.write_json(&warnings, out)),
            Format::Svg => write_shown(context, output, |out| {
                gusset_report::plot_modulus(cell.model(), &elasticity, out)
            }),
        }
    }

    /// Solves a specimen of so many `cells` each way.
    fn test(
        &self,
        generator: &Generator,
        cells: usize,
        results: &mut LatticeResults<'_>,
        warnings: &mut Vec<Diagnostic>,
        context: &Context<'_>,
    ) -> Result<(), Refusal> {
        let axis = self.along.map(|axis| axis as usize);
        let strained = generator.clone().cells(&[cells]).and_then(|it| it.strained(STRAIN, axis));
        let strained = strained.map_err(Refusal::usage)?;
        strained.check(context.registry()).map_err(wrong_usage)?;
        let model = strained.model(context.registry()).map_err(wrong_usage)?;
        let Some(specimen) = strained.specimen() else { return Ok(()) };
        let name = format!("the specimen of {cells} cells");
        let modulus = match context.analyse(&model, Method::Auto) {
            Ok(solution) => {
                warnings.extend(newly_raised(solution.warnings(), warnings, &name));
                specimen.modulus(&solution)
            }
            Err(error) if error.failure() == Failure::Unstable => None,
            Err(error) => {
                let cause = about_generated(&name, &error.diagnostics()[0]);
                return Err(Refusal::new(error.failure().into(), cause));
            }
        };
        results.add_specimen(cells, specimen, modulus);
        Ok(())
    }
}

/// The warnings about a generated model that are of another kind than those `known`.
fn newly_raised(warnings: &[Diagnostic], known: &[Diagnostic], what: &str) -> Vec<Diagnostic> {
    let new = warnings.iter().filter(|it| known.iter().all(|other| other.code() != it.code()));
    new.map(|warning| about_generated(what, warning)).collect()
}
