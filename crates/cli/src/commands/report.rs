//! `report`.

use std::path::PathBuf;

use clap::Args;
use gusset_core::{Failure, Method};
use gusset_report::ReportOptions;

use super::{check_extension, write_shown};
use crate::symbols::Symbolic;
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "FILE.html")]
    output: Option<PathBuf>,
    /// Offer only this case or combination; may be repeated [default: all that fit]
    #[arg(long, value_name = "NAME")]
    case: Vec<String>,
    /// Draw moments on the compression side instead of the tension side
    #[arg(long)]
    flip: bool,
    #[command(flatten)]
    symbolic: Symbolic,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, mut options) = (self.output.as_deref(), ReportOptions::default());
        check_extension(output, &["html", "htm"])?;
        (options.cases, options.flip) = (self.case, self.flip);
        let model = self.symbolic.read(context, &self.model)?;
        context.check_output(output)?;
        if !model.symbols().is_empty() {
            let formulas = self.symbolic.worked(context, &model)?;
            return write_shown(context, output, |out| {
                gusset_report::report_formulas(&model, &formulas, &options, out)
            });
        }
        match context.analyse(&model, Method::Auto) {
            Ok(solution) => {
                context.warn(solution.warnings())?;
                write_shown(context, output, |out| gusset_report::report(&solution, &options, out))
            }
            Err(error) => {
                if error.failure() == Failure::Unstable {
                    let page =
                        |out: &mut Vec<u8>| gusset_report::report_unstable(&model, &error, out);
                    write_shown(context, output, page)?;
                }
                Err(error.into())
            }
        }
    }
}
