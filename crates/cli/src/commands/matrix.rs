//! `matrix`.

use std::path::PathBuf;

use clap::Args;
use gusset_core::Equations;
use gusset_io::display::printable;

use crate::output::Draft;
use crate::session::is_stream;
use crate::{Refusal, Session};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML or JSON, or - for standard input
    model: PathBuf,
    /// Write K.mtx, and beside it K.loads.mtx and K.dofs.csv [default: the matrix alone, to standard output]
    #[arg(short, long, value_name = "K.mtx")]
    output: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self, session: &mut Session<'_>) -> Result<(), Refusal> {
        let model = session.read(&self.model)?;
        let equations = Equations::new(&model)?;
        let loads = (0..model.cases().len())
            .map(|case| equations.loads(case))
            .collect::<Result<Vec<_>, _>>()?;
        session.warn(model.warnings());
        let Some(path) = self
            .output
            .as_deref()
            .filter(|path| !is_stream(path) && (path.is_file() || !path.exists()))
        else {
            return session
                .write(self.output.as_deref(), |out| gusset_io::write_stiffness(&equations, out));
        };
        let beside = ["loads.mtx", "dofs.csv"].map(|extension| path.with_extension(extension));
        // All three are written before any takes its name, so that they never come from different runs.
        let drafts = [
            session.draft(path, |out| gusset_io::write_stiffness(&equations, out))?,
            session
                .draft(&beside[0], |out| gusset_io::write_load_vectors(&equations, &loads, out))?,
            session.draft(&beside[1], |out| gusset_io::write_coordinates(&equations, out))?,
        ];
        drafts.into_iter().try_for_each(Draft::publish)?;
        session.note(&printable(&format!(
            "Wrote {}, {} and {}",
            path.display(),
            beside[0].display(),
            beside[1].display()
        )));
        Ok(())
    }
}
