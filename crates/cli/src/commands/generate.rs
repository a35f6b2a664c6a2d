//! `generate`.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use gusset_core::{Diagnostic, Value};
use gusset_io::{Generator, Structure};

use super::models::SyntaxOption;
use crate::{Context, Refusal, Status};

fn structures() -> PossibleValuesParser {
    let value = |structure: &Structure| {
        PossibleValue::new(structure.name).help(format!(
            "{} ({})",
            structure.summary,
            structure.sizes.join(", ")
        ))
    };
    PossibleValuesParser::new(Structure::ALL.iter().map(value))
}

fn assignment(text: &str) -> Result<(String, Value<'static>), String> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    let (key, value) = (key.trim(), value.trim());
    let value = value.parse::<f64>().map_or_else(|_| Value::from(value.to_owned()), Value::from);
    Ok((key.to_owned(), value))
}

#[derive(Args)]
pub(crate) struct Arguments {
    /// What to generate
    #[arg(value_parser = structures(), ignore_case = true)]
    structure: String,
    /// The size: one number, or one for each axis, as in 20,10,4
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "4")]
    cells: Vec<usize>,
    /// Write to this file instead of standard output; .json is much quicker for a large model
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    syntax: SyntaxOption,
    /// A material or section value for every element, such as E=7e10, A=2e-4 or d=0.02
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, Value<'static>)>,
    /// Add the elements' own weight to the first case; it needs --set density=VALUE
    #[arg(long)]
    self_weight: bool,
    /// Move each node at random, by up to this fraction of the shortest bar along each axis
    #[arg(long, value_name = "FRACTION", default_value_t = 0.0)]
    jitter: f64,
    /// Scale the sections at random, over this ratio of largest to smallest area
    #[arg(long, value_name = "RATIO")]
    scatter: Option<f64>,
    /// Turn the model and its loads to a random attitude
    #[arg(long)]
    turn: bool,
    /// Number the nodes and elements in a random order
    #[arg(long)]
    shuffle: bool,
    /// The number of load cases; those after the first are random
    #[arg(long, value_name = "N", default_value_t = 1)]
    cases: usize,
    /// The seed of everything random
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Arguments {
    pub fn run(self, context: &mut Context<'_>) -> Result<(), Refusal> {
        let syntax = self.syntax.for_output(self.output.as_deref())?;
        let generator = self.generator().map_err(Refusal::usage)?;
        generator
            .check(context.registry())
            .map_err(|error| Refusal { status: Status::Usage, ..error.into() })?;
        context.write(self.output.as_deref(), |out| generator.write(syntax, out))
    }

    fn generator(&self) -> Result<Generator, Diagnostic> {
        let mut generator = Generator::new(&self.structure, &self.cells)?;
        for (key, value) in &self.set {
            generator = generator.set(key, value.clone());
        }
        if self.self_weight {
            generator = generator.self_weight()?;
        }
        if let Some(ratio) = self.scatter {
            generator = generator.scatter(ratio)?;
        }
        if self.turn {
            generator = generator.turn()?;
        }
        if self.shuffle {
            generator = generator.shuffle();
        }
        generator.seed(self.seed).jitter(self.jitter)?.cases(self.cases)
    }
}
