//! `report`.

use std::path::PathBuf;

use clap::Args;
use gusset_core::{Diagnostic, Failure, Method};
use gusset_report::ReportOptions;

use super::theory::{Analyses, Theory, mode_count};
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
    /// Offer only this case, combination, spectrum or envelope; may be repeated [default: all, or those that govern]
    #[arg(long, value_name = "NAME")]
    case: Vec<String>,
    /// Draw moments on the compression side instead of the tension side
    #[arg(long)]
    flip: bool,
    /// Give buckling factors, however large the model [default: if that is quick]
    #[arg(long, conflicts_with = "no_buckling")]
    buckling: bool,
    /// Leave out buckling
    #[arg(long)]
    no_buckling: bool,
    /// Give this many natural modes, however large the model [default: 6, if that is quick]
    #[arg(long, value_name = "N", value_parser = mode_count(), conflicts_with = "no_modes")]
    modes: Option<usize>,
    /// Leave out natural modes
    #[arg(long)]
    no_modes: bool,
    /// Give the worked solution, even if it is long [default: if it is short]
    #[arg(long, conflicts_with = "no_worked")]
    worked: bool,
    /// Leave out the worked solution
    #[arg(long)]
    no_worked: bool,
    #[command(flatten)]
    theory: Theory,
    #[command(flatten)]
    symbolic: Symbolic,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, mut options) = (self.output.as_deref(), ReportOptions::default());
        check_extension(output, &["html", "htm"])?;
        (options.cases, options.flip) = (self.case, self.flip);
        options.buckling = (self.buckling || self.no_buckling).then_some(self.buckling);
        options.modes = if self.no_modes { Some(0) } else { self.modes };
        let model = self.symbolic.read(context, &self.model)?;
        options.worked = (self.worked || self.no_worked).then_some(self.worked);
        (options.source, options.sha256) = (Some(context.source()), context.sha256()?);
        context.check_output(output)?;
        let has_symbols = !model.symbols().is_empty();
        let analyses = Analyses {
            solve: true,
            buckling: !self.no_buckling && !has_symbols,
            modes: !self.no_modes && !has_symbols,
        };
        self.theory.check(&model, analyses)?;
        if has_symbols && (self.buckling || self.modes.is_some()) {
            let message = "buckling and modes are given only in numbers, but the model has symbols";
            let hint = "give each symbol a value, in `parameters` or with --set";
            return Err(Refusal::usage(Diagnostic::new("needs-numbers", message).with_hint(hint)));
        }
        // In second order, the analysis refuses symbols.
        if has_symbols && !self.theory.is_second_order(&model) {
            let formulas = self.symbolic.worked(context, &model)?;
            return write_shown(context, output, |out| {
                gusset_report::report_formulas(&model, &formulas, &options, out)
            });
        }
        match context.analyse_with(&model, self.theory.analysis(Method::Auto)) {
            Ok(solution) => {
                context.warn(solution.warnings())?;
                let analysis = self.theory.analysis(Method::Auto);
                write_shown(context, output, |out| {
                    gusset_report::report_with(&solution, &analysis, &options, out)
                })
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
