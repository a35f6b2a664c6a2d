//! `matrix`.

use std::path::PathBuf;

use clap::Args;
use gusset_core::{Diagnostic, Equations, Model};
use gusset_io::display::printable;

use crate::context::is_stream;
use crate::output::{Draft, leads_to_a_file};
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// Write K.mtx, and beside it K.loads.mtx and K.dofs.csv [default: the matrix alone, to standard output]
    #[arg(short, long, value_name = "K.mtx")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let model = context.read(&self.model)?;
        let equations = Equations::new(&model)?;
        let loads = (0..model.cases().len())
            .map(|case| equations.loads(case))
            .collect::<Result<Vec<_>, _>>()?;
        context.warn(&[model.check(), left_out(&model)].concat())?;
        if !(model.masses().is_empty()
            && model.mass_from().is_empty()
            && model.spectra().is_empty())
        {
            context.note(
                "Only the stiffness and the static loads are written, and no mass or spectrum.",
            );
        }
        let Some(path) =
            self.output.as_deref().filter(|path| !is_stream(path) && leads_to_a_file(path))
        else {
            return context
                .write(self.output.as_deref(), |out| gusset_io::write_stiffness(&equations, out));
        };
        let beside = ["loads.mtx", "dofs.csv"].map(|extension| path.with_extension(extension));
        // All three are written before any takes its name, so that they never come from different runs.
        let drafts = [
            context.draft(path, |out| gusset_io::write_stiffness(&equations, out))?,
            context
                .draft(&beside[0], |out| gusset_io::write_load_vectors(&equations, &loads, out))?,
            context.draft(&beside[1], |out| gusset_io::write_coordinates(&equations, out))?,
        ];
        drafts.into_iter().try_for_each(Draft::publish)?;
        context.note(&printable(&format!(
            "Wrote {}, {} and {}",
            path.display(),
            beside[0].display(),
            beside[1].display()
        )));
        Ok(())
    }
}

/// A warning of each reason why these equations would not give the model's results.
fn left_out(model: &Model) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    if model.is_second_order() {
        let message = "the model asks for second order, but this is its first-order stiffness";
        let hint = "the geometric stiffness differs with the load, and is not written";
        warnings.push(Diagnostic::new("first-order-matrix", message).with_hint(hint));
    }
    if model.has_one_way_parts() {
        let message = "in this matrix, every one-way part counts as acting both ways";
        warnings.push(Diagnostic::new("one-way-acting", message));
    }
    warnings
}
