//! The options that choose a structure or a unit cell and size it, which `generate` and `homogenise` share.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, PossibleValue, TypedValueParser};
use clap::{Args, ValueEnum};
use gusset_core::{Diagnostic, Error, Model, Substitution, Value};
use gusset_io::{Generator, Sizing, Structure};

use crate::context::is_stream;
use crate::{Context, Refusal, Status};

/// Takes any path, and offers the names of the built-in structures in help and completions.
#[derive(Clone)]
pub(super) struct NameOrPath {
    pub only_lattices: bool,
}

impl TypedValueParser for NameOrPath {
    type Value = PathBuf;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<PathBuf, clap::Error> {
        PathBufValueParser::new().parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        let offered = Structure::ALL.iter().filter(|it| it.is_lattice() || !self.only_lattices);
        Some(Box::new(offered.map(|Structure { name, summary, sizes, .. }| {
            let help = (!self.only_lattices).then(|| format!("{summary} ({})", sizes.join(", ")));
            help.into_iter().fold(PossibleValue::new(name), PossibleValue::help)
        })))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Axis {
    X,
    Y,
    Z,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (key, value) = text.split_once('=').ok_or("write it as KEY=VALUE")?;
    Ok((key.trim().to_owned(), value.trim().to_owned()))
}

fn units(text: &str) -> Result<[String; 2], &'static str> {
    let (length, force) = text.split_once(',').ok_or("write it as LENGTH,FORCE, such as mm,N")?;
    Ok([length, force].map(|unit| unit.trim().to_owned()))
}

#[derive(Args)]
pub(super) struct Options {
    /// A material or section value for every element, such as E=7e10 or d=0.02; for a cell from a file, a parameter
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// The length of a cell's first edge, such as 5 or 5mm
    #[arg(long, value_name = "LENGTH")]
    cell_size: Option<String>,
    /// The units of a lattice, such as mm,N
    #[arg(long, value_name = "LENGTH,FORCE", value_parser = units)]
    units: Option<[String; 2]>,
    /// Make every strut a solid circle of this diameter
    #[arg(long, value_name = "LENGTH")]
    diameter: Option<String>,
    /// Size the struts to fill this fraction of a cell, counting overlaps at the joints twice
    #[arg(long, value_name = "FRACTION", conflicts_with = "diameter")]
    relative_density: Option<f64>,
}

/// Where a structure comes from.
pub(super) enum Source {
    BuiltIn(Box<Generator>),
    /// A model that should be a unit cell.
    File(Box<Model>),
}

/// A fault of the options, and not of any file.
pub(super) fn wrong_usage(error: Error) -> Refusal {
    let refusal = Refusal::from(error);
    let status = if refusal.status == Status::Unfinished { refusal.status } else { Status::Usage };
    Refusal { status, ..refusal }
}

impl Options {
    /// The structure of this name, or else the model at this path, with the values of `--set`.
    pub fn source(&self, name: &Path, context: &mut Context<'_>) -> Result<Source, Refusal> {
        let word = name.to_string_lossy();
        let is_built_in = Structure::ALL.iter().any(|it| it.name.eq_ignore_ascii_case(&word));
        let is_path = is_stream(name) || name.exists() || word.contains(['.', '/', '\\']);
        if is_path && !is_built_in {
            context.substitution = self.substitution()?;
            return Ok(Source::File(Box::new(context.read(name)?)));
        }
        // Every structure can have two cells.
        let mut generator = Generator::new(&word, &[2]).map_err(Refusal::usage)?;
        for (key, text) in &self.set {
            let value = text.parse::<f64>().map_or_else(|_| Value::from(text.clone()), Value::from);
            generator = generator.set(key, value);
        }
        Ok(Source::BuiltIn(Box::new(generator)))
    }

    fn substitution(&self) -> Result<Substitution, Refusal> {
        crate::symbols::substitution_of(self.set.iter())
    }

    /// `None` if no size is given.
    pub fn sizing(&self) -> Option<Sizing> {
        let mut sizing = Sizing::default();
        sizing.units.clone_from(&self.units);
        sizing.cell_size.clone_from(&self.cell_size);
        sizing.diameter.clone_from(&self.diameter);
        sizing.relative_density = self.relative_density;
        (sizing != Sizing::default()).then_some(sizing)
    }

    pub fn sized(&self, generator: Generator, context: &Context<'_>) -> Result<Generator, Refusal> {
        match self.sizing() {
            Some(sizing) => generator.sized(&sizing, context.registry()).map_err(wrong_usage),
            None => Ok(generator),
        }
    }
}

/// A warning about a generated model, whose ids are not those of any file.
pub(super) fn about_generated(what: &str, warning: &Diagnostic) -> Diagnostic {
    let placeless = Diagnostic::new(warning.code(), format!("{what}: {}", warning.message()));
    warning.hint().into_iter().fold(placeless, Diagnostic::with_hint)
}
