//! `explain`.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use gusset_core::Method;
use gusset_report::{ExplainOptions, Format};

use super::theory::{Analyses, Theory};
use super::{format_of, write_shown};
use crate::symbols::Symbolic;
use crate::{Context, Refusal};

/// How many buckling factors are given, as by `buckling`.
const FACTORS: usize = 3;

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
    Json,
}

#[derive(Args)]
pub(crate) struct Arguments {
    /// A model in TOML, JSON or a workbook, or - for standard input
    model: PathBuf,
    /// The notation [default: from the output's extension, or text]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Explain only this element, in a model of any size
    #[arg(long, value_name = "ID")]
    element: Option<String>,
    /// Explain only this case or combination [default: every case]
    #[arg(long, value_name = "NAME")]
    case: Option<String>,
    /// Go on to the geometric stiffness and the buckling factors; beams and frames need --divisions 1
    #[arg(long, conflicts_with_all = ["element", "second_order"])]
    buckling: bool,
    #[command(flatten)]
    theory: Theory,
    #[command(flatten)]
    symbolic: Symbolic,
}

fn of_path(path: &Path) -> Option<FormatName> {
    match path.extension()?.to_str()? {
        extension if extension.eq_ignore_ascii_case("txt") => Some(FormatName::Text),
        extension => FormatName::from_str(extension, true).ok(),
    }
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let (output, mut options) = (self.output.as_deref(), ExplainOptions::default());
        options.format = match format_of(self.format, output, of_path, FormatName::Text)? {
            FormatName::Text => Format::Text,
            FormatName::Markdown => Format::Markdown,
            FormatName::Latex => Format::Latex,
            FormatName::Json => Format::Json,
        };
        (options.element, options.case) = (self.element, self.case);
        context.report_in_json(options.format == Format::Json);
        let model = self.symbolic.read(context, &self.model)?;
        context.check_output(output)?;
        self.theory.check(&model, Analyses { buckling: self.buckling, ..Analyses::SOLVE })?;
        // In buckling and second order, the analysis refuses symbols.
        if !model.symbols().is_empty() && !self.buckling && !self.theory.is_second_order(&model) {
            let formulas = self.symbolic.worked(context, &model)?;
            return write_shown(context, output, |out| {
                gusset_report::explain_formulas(&model, &formulas, &options, out)
            });
        }
        options.check_size(&model).map_err(Refusal::unfinished)?;
        let analysis = self.theory.analysis(Method::Auto);
        if self.buckling {
            let buckling = context.buckling(&model, analysis, FACTORS, options.case.as_deref())?;
            context.warn(buckling.warnings())?;
            return write_shown(context, output, |out| {
                gusset_report::explain_buckling(&buckling, &options, out)
            });
        }
        let solution = context.analyse_with(&model, analysis)?;
        context.warn(solution.warnings())?;
        write_shown(context, output, |out| gusset_report::explain(&solution, &options, out))
    }
}
