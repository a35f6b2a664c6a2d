//! `generate`.

use std::path::PathBuf;

use clap::Args;
use gusset_core::{Diagnostic, UnitCell};
use gusset_io::Generator;

use super::lattice::{self, Axis, NameOrPath, Source, wrong_usage};
use super::models::SyntaxOption;
use crate::{Context, Refusal};

#[derive(Args)]
pub(crate) struct Arguments {
    /// What to generate: a built-in structure, or a model that has a `cell`, to be tiled
    #[arg(value_name = "STRUCTURE", value_parser = NameOrPath { only_lattices: false })]
    model: PathBuf,
    /// The size: one number, or one for each axis, as in 20,10,4
    #[arg(long, value_name = "N", value_delimiter = ',', default_value = "4")]
    cells: Vec<usize>,
    /// Write to this file instead of standard output; .json is much quicker for a large model
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    #[command(flatten)]
    syntax: SyntaxOption,
    #[command(flatten)]
    options: lattice::Options,
    /// Test a lattice: hold one face and move the opposite one by this strain, with the sides free
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["bare", "unit_cell"])]
    strain: Option<f64>,
    /// The axis of the strain [default: z, or y in the plane]
    #[arg(long, ignore_case = true, requires = "strain")]
    along: Option<Axis>,
    /// Give octet, bcc or kelvin groups for its faces, as any other option of a lattice does too
    #[arg(long)]
    faces: bool,
    /// Leave out a lattice's supports and loads
    #[arg(long)]
    bare: bool,
    /// Write a lattice's unit cell, and not a block of them
    #[arg(long, conflicts_with_all = ["cells", "bare", "faces"])]
    unit_cell: bool,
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
        let generator = match self.options.source(&self.model, context)? {
            Source::BuiltIn(generator) => *generator,
            Source::File(model) => {
                let cell = UnitCell::new(&model)?;
                context.warn(cell.warnings())?;
                context.generator_of(&cell)?
            }
        };
        let generator = self.options.sized(generator, context)?;
        let generator = self.with_options(generator).map_err(Refusal::usage)?;
        generator.check(context.registry()).map_err(wrong_usage)?;
        context.write(self.output.as_deref(), |out| generator.write(syntax, out))
    }

    fn with_options(&self, generator: Generator) -> Result<Generator, Diagnostic> {
        let mut generator = generator.cells(if self.unit_cell { &[2] } else { &self.cells })?;
        if self.faces {
            generator = generator.faces()?;
        }
        if self.bare {
            generator = generator.bare()?;
        }
        if self.unit_cell {
            generator = generator.unit_cell()?;
        }
        if let Some(strain) = self.strain {
            generator = generator.strained(strain, self.along.map(|axis| axis as usize))?;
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
