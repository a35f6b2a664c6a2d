//! Reads a model file and the tables it names.
//!
//! Each format is a [`Reader`]: `text` for TOML and JSON, `table` for one part in a CSV file or a
//! sheet, and `workbook` for a whole model in sheets.

mod code_page;
mod content;
pub(crate) mod place;
mod reader;
mod substitution;
mod table;
mod text;
mod workbook;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use gusset_core::{Diagnostic, Model, ModelBuilder, Registry, Substitution, limits};

use sha2::{Digest, Sha256};

use crate::Syntax;
use crate::document::Sink;
use crate::write::model::ModelWriter;
use content::Content;
use place::{Placed, ReadError};
use reader::{Context, Reader, Wanted};
use substitution::Substituted;
use text::TextModel;
use workbook::WorkbookModel;

/// A model in TOML or JSON, or in an .xlsx workbook.
///
/// ```
/// # fn solve(registry: &gusset_core::Registry) -> Result<(), Box<dyn std::error::Error>> {
/// let model = gusset_io::ModelFile::open("frame.toml")?.model(registry)?;
/// let solution = model.solve()?;
/// # Ok(())
/// # }
/// ```
pub struct ModelFile {
    content: Content,
    /// `None` if it was read from a stream; its tables are then relative to the working directory.
    path: Option<PathBuf>,
    reader: Box<dyn Reader>,
    /// The reader's own warnings, which have a place but no path to it.
    warnings: Vec<Placed>,
    /// The name of its table of nodes, if every z there is zero.
    flat_table: Option<String>,
    substitution: Substitution,
}

impl ModelFile {
    /// Reads the content of a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            let message = format!("{} is a table, not a model", path.display());
            let hint = "name it in a model file, as in nodes = \"nodes.csv\"";
            return Err(Diagnostic::new("unreadable", message).with_hint(hint).into());
        }
        Ok(Self::new(Content::of_file(path, None)?, Some(path)))
    }

    /// Reads the content of a stream, which messages will call `name`.
    pub fn read(name: &str, reader: &mut dyn Read) -> Result<Self, ReadError> {
        Ok(Self::new(Content::of_stream(name, reader)?, None))
    }

    fn new(content: Content, path: Option<&Path>) -> Self {
        let reader: Box<dyn Reader> = match &content {
            Content::Text(source) => Box::new(TextModel::new(source.clone(), path)),
            Content::Archive(archive) => Box::new(WorkbookModel::new(archive.clone())),
        };
        let path = path.map(Path::to_owned);
        Self {
            content,
            path,
            reader,
            warnings: Vec::new(),
            flat_table: None,
            substitution: Substitution::default(),
        }
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        self.content.name()
    }

    /// Its own path and those of the tables read so far: the files that output must not replace.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.path.as_deref().into_iter().chain(self.reader.paths())
    }

    /// Gives values to its parameters and symbols, whenever it is next read or converted.
    pub fn substitute(&mut self, substitution: Substitution) -> &mut Self {
        self.substitution = substitution;
        self
    }

    /// The model, or as many of its faults as one reading can find.
    pub fn model(&mut self, registry: &Registry) -> Result<Model, ReadError> {
        let model = match self.build(Context::new(registry)) {
            Ok(model) => model,
            Err(error) => return Err(self.traced_to_flat_z(error, registry)),
        };
        let warnings = self.reader.compare(&model);
        if warnings.is_empty() {
            return Ok(model);
        }
        // Only a builder takes warnings, so in this rare case the model is read a second time.
        drop(model);
        self.build(Context { warnings, ..Context::new(registry) })
    }

    fn build(&mut self, mut context: Context<'_>) -> Result<Model, ReadError> {
        let mut builder = ModelBuilder::new(context.registry);
        builder.substitute(&self.substitution);
        let sent = self.reader.send(&mut context, &mut builder);
        (self.warnings, self.flat_table) = (context.warnings, context.flat_table);
        for warning in &self.warnings {
            builder.warning(warning.diagnostic.clone());
        }
        let mut error = match (sent, builder.build()) {
            (Ok(()), Ok(model)) => return Ok(model),
            (Ok(()), Err(error)) => {
                ReadError { failure: error.failure(), faults: self.place(error.diagnostics()) }
            }
            (Err(stoppers), Ok(_)) => stoppers.into(),
            (Err(stoppers), Err(error)) => {
                // Faults in what was read still stand, but not those of an unfinished whole.
                let mut faults = self.place(error.diagnostics());
                faults.retain(|fault| !fault.diagnostic.path().is_empty());
                faults.extend(stoppers);
                faults.into()
            }
        };
        error.faults = one_for_each_cause(error.faults);
        error.faults.truncate(limits::FAULTS);
        Err(error)
    }

    /// If the model is sound without a z column of zeros, one fault that says so stands for all.
    fn traced_to_flat_z(&mut self, mut error: ReadError, registry: &Registry) -> ReadError {
        let Some(table) = self.flat_table.clone() else { return error };
        if self.build(Context { drops_flat_z: true, ..Context::new(registry) }).is_ok() {
            error.faults.truncate(1);
            for fault in &mut error.faults {
                fault.diagnostic = with_flat_z_hint(&fault.diagnostic, &table);
            }
        }
        error
    }

    /// Writes the same model in `syntax`, with its tables inlined and without its comments.
    /// Quantities keep the units they were written in. Call [`model`](Self::model) first to check it.
    pub fn convert(
        &mut self,
        registry: &Registry,
        syntax: Syntax,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let mut writer = ModelWriter::new(syntax, out);
        self.send(registry, &mut writer).map_err(io::Error::other)?;
        writer.finish()
    }

    /// Sends its entries as they were written, but for the values that were substituted.
    pub(crate) fn send(
        &mut self,
        registry: &Registry,
        sink: &mut dyn Sink,
    ) -> Result<(), ReadError> {
        let mut substituted = Substituted::new(sink, &self.substitution);
        Ok(self.reader.send(&mut Context::new(registry), &mut substituted)?)
    }

    /// The SHA-256, in hexadecimal, of all that its model was read from: its own content, that of each
    /// table read so far, and then each value that was substituted. Text counts as UTF-8 with Unix
    /// line ends, so that the hash survives a change of system.
    pub fn sha256(&self) -> Result<String, ReadError> {
        let mut hash = Sha256::new_with_prefix(self.content.bytes());
        for path in self.reader.paths() {
            hash.update(Content::of_file(path, None)?.bytes());
        }
        for (name, value) in self.substitution.values() {
            hash.update(format!("\n{name}={value}"));
        }
        Ok(format!("{:x}", hash.finalize()))
    }

    /// Whether the file at `path` has the same content, as it may if this came through a pipe.
    pub fn is_stored_at(&self, path: &Path) -> bool {
        self.content.is_stored_at(path)
    }

    /// Finds the line behind each diagnostic about its model. The text is read again for this, so
    /// that reading a correct model keeps no positions.
    pub fn place(&self, diagnostics: &[Diagnostic]) -> Vec<Placed> {
        let mut places = vec![None; diagnostics.len()];
        self.reader.place(&Wanted::all(diagnostics), &mut places);
        let placed = |(diagnostic, place): (&Diagnostic, _)| {
            if let Some(own) = self.warnings.iter().find(|own| own.diagnostic == *diagnostic) {
                return own.clone();
            }
            let diagnostic = match (&self.flat_table, diagnostic.code()) {
                (Some(table), "mechanism" | "held-direction") => {
                    with_flat_z_hint(diagnostic, table)
                }
                _ => diagnostic.clone(),
            };
            Placed { diagnostic, place }
        };
        diagnostics.iter().zip(places).map(placed).collect()
    }
}

fn with_flat_z_hint(diagnostic: &Diagnostic, table: &str) -> Diagnostic {
    let own = diagnostic.hint().map_or_else(String::new, |hint| format!("; otherwise {hint}"));
    diagnostic.clone().with_hint(format!(
        "the z column of {table} is all zeros, but it makes the model spatial (3D): for a plane \
         model, delete that column or name it in `ignore`{own}"
    ))
}

/// Keeps the first of the faults that one mending would remove, as with a wrong unit in a heading.
fn one_for_each_cause(faults: Vec<Placed>) -> Vec<Placed> {
    let share_a_cause = |a: &Placed, b: &Placed| {
        a.diagnostic.code() == b.diagnostic.code()
            && match a.diagnostic.code() {
                "missing-units" => true,
                code => {
                    table::UNIT_FAULTS.contains(&code) && a.place.is_some() && a.place == b.place
                }
            }
    };
    let mut kept: Vec<Placed> = Vec::new();
    for fault in faults {
        if !kept.iter().any(|earlier| share_a_cause(earlier, &fault)) {
            kept.push(fault);
        }
    }
    kept
}

#[cfg(test)]
mod testing;
