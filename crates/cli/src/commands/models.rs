//! `new` and `convert`, which write model files.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use gusset_core::Diagnostic;
use gusset_io::{ModelFile, Syntax};

use super::format_of;
use crate::output::leads_to_a_file;
use crate::symbols::Symbolic;
use crate::{Context, Refusal};

#[derive(Clone, Copy, ValueEnum)]
enum SyntaxName {
    Toml,
    Json,
}

#[derive(Args)]
pub(super) struct SyntaxOption {
    /// The syntax to write [default: from the output's extension, or toml]
    #[arg(long, ignore_case = true)]
    format: Option<SyntaxName>,
}

impl SyntaxOption {
    pub fn for_output(&self, output: Option<&Path>) -> Result<Syntax, Refusal> {
        let asked = self.format.map(|name| [Syntax::Toml, Syntax::Json][name as usize]);
        format_of(asked, output, Syntax::of_path, Syntax::Toml)
    }
}

#[derive(Clone, Copy, ValueEnum)]
enum Starter {
    Truss,
    Beam,
    Frame,
}

#[derive(Args)]
pub(crate) struct New {
    /// The kind of structure
    #[arg(ignore_case = true)]
    starter: Starter,
    /// Write to this new file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

impl New {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let text = match self.starter {
            Starter::Truss => include_str!("../../starters/truss.toml"),
            Starter::Beam => include_str!("../../starters/beam.toml"),
            Starter::Frame => include_str!("../../starters/frame.toml"),
        };
        let output = self.output.as_deref();
        if let Some(path) = output.filter(|path| path.exists() && leads_to_a_file(path)) {
            return Err(Refusal::usage(Diagnostic::new(
                "usage",
                format!("{} exists, and will not be overwritten", path.display()),
            )));
        }
        if output.and_then(Syntax::of_path) == Some(Syntax::Json) {
            let (mut file, registry) =
                (ModelFile::read("starter", &mut text.as_bytes())?, context.registry().clone());
            return context.write(output, |out| file.convert(&registry, Syntax::Json, out));
        }
        context.write(output, |out| out.write_all(text.as_bytes()))
    }
}

#[derive(Args)]
pub(crate) struct Convert {
    /// A model with any tables, or a workbook, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    syntax: SyntaxOption,
}

impl Convert {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let syntax = self.syntax.for_output(Some(&self.output))?;
        let model = Symbolic::default().read(context, &self.input)?;
        // Warnings about a model with symbols may be about their stand-ins, which only solving tells.
        if model.symbols().is_empty() {
            let mut warnings = model.check();
            // A unit cell stays one.
            warnings.retain(|warning| warning.code() != "not-periodic");
            context.warn(&warnings)?;
        }
        drop(model);
        context.convert(syntax, &self.output)
    }
}
