//! Reads a model file and the tables it names.

mod decode;
mod json;
pub(crate) mod place;
mod table;
mod toml;
mod toml_lines;
mod tree;

use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use gusset_core::{Diagnostic, Model, ModelBuilder, Registry, Step, Value, limits};

use crate::document::{Layout, PARTS, Sink, TABLES};
use crate::write::model::ModelWriter;
use crate::{FORMAT, Syntax};
use place::{Placed, ReadError, Source};
use table::Table;
use tree::{Label, Tree};

/// The text of a model in TOML or JSON, in UTF-8, UTF-16 or Windows-1252.
///
/// ```
/// # fn solve(registry: &gusset_core::Registry) -> Result<(), Box<dyn std::error::Error>> {
/// let model = gusset_io::ModelFile::open("frame.toml")?.model(registry)?;
/// let solution = model.solve()?;
/// # Ok(())
/// # }
/// ```
pub struct ModelFile {
    source: Source,
    syntax: Syntax,
    /// `None` if it was read from a stream; its tables are then relative to the working directory.
    path: Option<PathBuf>,
    /// The tables read so far.
    tables: Vec<Table>,
}

impl ModelFile {
    /// Reads the text of a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let path = path.as_ref();
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("csv")) {
            let fault = Diagnostic::new(
                "unreadable",
                format!("{} is a table, not a model", path.display()),
            );
            return Err(fault
                .with_hint("name it in a model file, as in nodes = \"nodes.csv\"")
                .into());
        }
        Ok(Self::of(decode::file(path)?, Some(path.to_owned())))
    }

    /// Reads the text from a stream, which messages will call `name`.
    pub fn read(name: &str, reader: &mut dyn Read) -> Result<Self, ReadError> {
        Ok(Self::of(decode::stream(name.to_owned(), reader, 0)?, None))
    }

    fn of(source: Source, path: Option<PathBuf>) -> Self {
        let is_json = source.text.trim_start().starts_with('{')
            || path.as_deref().and_then(Syntax::of_path) == Some(Syntax::Json);
        Self {
            source,
            syntax: if is_json { Syntax::Json } else { Syntax::Toml },
            path,
            tables: Vec::new(),
        }
    }

    /// The name that messages give it.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// Its own path and those of the tables read so far: the files that output must not replace.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.path.iter().chain(self.tables.iter().map(|table| &table.path)).map(PathBuf::as_path)
    }

    /// The model, or as many of its faults as one reading can find.
    pub fn model(&mut self, registry: &Registry) -> Result<Model, ReadError> {
        if let Some(model) = self.large_toml_model(registry) {
            return Ok(model);
        }
        let mut builder = ModelBuilder::new(registry);
        if let Err(mut stopped) = self.send(registry, &mut builder) {
            // Faults in what was read up to there still stand, but not those of an unfinished whole.
            let earlier =
                builder.build().err().map_or_else(Vec::new, |error| error.diagnostics().to_vec());
            let earlier: Vec<Diagnostic> =
                earlier.into_iter().filter(|fault| !fault.path().is_empty()).collect();
            stopped.faults.splice(0..0, self.place(&earlier));
            stopped.faults.truncate(limits::FAULTS);
            return Err(stopped);
        }
        builder.build().map_err(|error| ReadError {
            failure: error.failure(),
            faults: self.place(error.diagnostics()),
        })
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

    /// `None` if it is not a large TOML file with an entry to a line, or has any fault.
    fn large_toml_model(&mut self, registry: &Registry) -> Option<Model> {
        let split =
            (self.syntax == Syntax::Toml).then(|| toml_lines::Split::of(&self.source))??;
        let mut builder = ModelBuilder::new(registry);
        let sink = &mut toml_lines::Splicer { split: &split, sink: &mut builder };
        Reader {
            source: &split.rest,
            path: self.path.as_deref(),
            registry,
            tables: &mut self.tables,
            sink,
        }
        .read(Syntax::Toml)
        .ok()?;
        builder.build().ok()
    }

    fn send(&mut self, registry: &Registry, sink: &mut impl Sink) -> Result<(), ReadError> {
        Reader {
            source: &self.source,
            path: self.path.as_deref(),
            registry,
            tables: &mut self.tables,
            sink,
        }
        .read(self.syntax)
    }

    /// Whether the file at `path` holds the same text, as it may if this came through a pipe.
    pub fn is_stored_at(&self, path: &Path) -> bool {
        let could_be = path.metadata().is_ok_and(|file| {
            file.is_file() && file.len() <= 4 * self.source.text.len() as u64 + 8
        });
        could_be && decode::file(path).is_ok_and(|stored| stored.text == self.source.text)
    }

    /// Finds the line behind each diagnostic about its model. The text is read again for this, so
    /// that reading a correct model keeps no positions.
    pub fn place(&self, diagnostics: &[Diagnostic]) -> Vec<Placed> {
        let table_of = |diagnostic: &Diagnostic| match diagnostic.path() {
            [Step::Key(part), _, ..] => self.tables.iter().find(|table| table.part == part),
            _ => None,
        };
        let in_model = |(_, diagnostic): &(usize, &Diagnostic)| {
            !diagnostic.path().is_empty() && table_of(diagnostic).is_none()
        };
        let wanted: Vec<(usize, &Diagnostic)> =
            diagnostics.iter().enumerate().filter(in_model).collect();
        let mut spans = vec![None; diagnostics.len()];
        match self.syntax {
            _ if wanted.is_empty() => {}
            Syntax::Json => tree::follow(json::Json::whole(&self.source), 0, &wanted, &mut spans),
            Syntax::Toml => toml::parse(&self.source)
                .iter()
                .for_each(|root| tree::follow(root, 0, &wanted, &mut spans)),
        }
        let placed = diagnostics.iter().zip(spans).map(|(diagnostic, span)| Placed {
            diagnostic: diagnostic.clone(),
            place: table_of(diagnostic).map_or_else(
                || span.map(|span| self.source.place(span)),
                |table| table.place(diagnostic),
            ),
        });
        placed.collect()
    }
}

/// The top-level entries of a file, sorted into the order of `PARTS`.
struct Parts<T> {
    found: [Option<T>; PARTS.len()],
    faults: Vec<Diagnostic>,
    is_list: bool,
}

impl<T> Default for Parts<T> {
    fn default() -> Self {
        Self { found: Default::default(), faults: Vec::new(), is_list: false }
    }
}

impl<T> Parts<T> {
    fn add(&mut self, label: Label<'_>, part: T) {
        let Some((key, _)) = label else { return self.is_list = true };
        let fault = match PARTS.iter().position(|known| known.0 == key) {
            Some(at) if self.found[at].is_none() => return self.found[at] = Some(part),
            _ if self.faults.len() >= limits::FAULTS => return,
            Some(_) => Diagnostic::new("duplicate-key", format!("`{key}` is given twice")),
            None => Diagnostic::unknown(
                "unknown-key",
                "key",
                &key,
                PARTS[1..].iter().map(|known| known.0),
            ),
        };
        self.faults.push(fault.at(&*key));
    }
}

struct Reader<'r, S> {
    source: &'r Source,
    /// That of the model, which its tables are relative to.
    path: Option<&'r Path>,
    registry: &'r Registry,
    tables: &'r mut Vec<Table>,
    sink: &'r mut S,
}

impl<S: Sink> Reader<'_, S> {
    fn read(mut self, syntax: Syntax) -> Result<(), ReadError> {
        self.tables.clear();
        match syntax {
            Syntax::Json => {
                let mut parts = Parts::default();
                json::parse(self.source, &mut |label, part| parts.add(label, part))?;
                self.send(parts)
            }
            Syntax::Toml => {
                let (root, mut parts) = (toml::parse(self.source)?, Parts::default());
                root.children(&mut |label, part| parts.add(label, part));
                self.send(parts)
            }
        }
    }

    fn send<'a>(&mut self, parts: Parts<impl Tree<'a>>) -> Result<(), ReadError> {
        if parts.is_list {
            return Err(self
                .source
                .fault(
                    0..1,
                    Diagnostic::new("wrong-type", "a model is an object with keys, not a list"),
                )
                .into());
        }
        let present = || {
            PARTS
                .iter()
                .zip(parts.found)
                .filter_map(|(known, tree)| Some((known.0, known.1, tree?)))
        };
        // A newer format may have keys that this release would call unknown, so it is checked first.
        if let Some((_, _, tree)) = present().find(|part| part.0 == "format") {
            check_format(&self.value(tree)?)
                .map_err(|fault| self.source.fault(tree.span(), fault))?;
        }
        parts.faults.iter().for_each(|fault| self.sink.fault(fault.clone()));
        // If an unknown key is a part misspelled, everything that refers to that part would be blamed too.
        let hides_part = |fault: &Diagnostic| {
            fault
                .hint()
                .is_some_and(|hint| hint.starts_with("did you mean") && !hint.contains("title"))
        };
        let lacks = |key: &str| present().all(|part| part.0 != key);
        if parts.faults.iter().any(|fault| hides_part(fault) || lacks("nodes") || lacks("elements"))
        {
            return Ok(());
        }
        for (key, layout, tree) in present() {
            if self.sink.is_closed() || !self.send_part(key, layout, tree)? {
                break;
            }
        }
        Ok(())
    }

    fn value<'a>(&self, tree: impl Tree<'a>) -> Result<Value<'a>, Placed> {
        tree.value().map_err(|(span, fault)| self.source.fault(span, fault))
    }

    /// Returns whether the part could be read at all. Later parts depend on it.
    fn send_part<'a>(
        &mut self,
        key: &'static str,
        layout: Layout,
        tree: impl Tree<'a>,
    ) -> Result<bool, ReadError> {
        if layout == Layout::Setting {
            let value = self.value(tree)?;
            self.sink.setting(key, value);
        } else if tree.layout() == layout {
            let sent = tree.values(&mut |id, value| {
                self.sink.entry(key, id.map(Value::Text), value);
                if self.sink.is_closed() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            sent.map_err(|(span, fault)| self.source.fault(span, fault))?;
        } else if let (Layout::Setting, true) = (tree.layout(), TABLES.contains(&key))
            && let Value::Text(name) = self.value(tree)?
        {
            let path = self.path.and_then(Path::parent).unwrap_or(Path::new("")).join(name.trim());
            let source =
                decode::file(&path).map_err(|fault| self.source.fault(tree.span(), fault))?;
            let table = Table::new(key, path, source, self.registry)?;
            let sent = table.send(self.sink);
            self.tables.push(table);
            sent?;
        } else {
            let shape = match layout {
                Layout::Keyed => "a table of entries by id".to_owned(),
                _ => format!("a list of tables, each headed [[{key}]] in TOML"),
            };
            self.sink
                .fault(Diagnostic::new("wrong-type", format!("`{key}` must be {shape}")).at(key));
            return Ok(false);
        }
        Ok(true)
    }
}

fn check_format(format: &Value<'_>) -> Result<(), Diagnostic> {
    let version = match format {
        Value::Integer(version) => *version as f64,
        Value::Number(version) => *version,
        Value::Text(version) => version.trim().parse().unwrap_or(0.0),
        _ => 0.0,
    };
    if version > FORMAT as f64 {
        let message = format!(
            "the model is in format {version}, but this release reads only up to format {FORMAT}"
        );
        return Err(Diagnostic::new("newer-format", message).with_hint("use a newer release"));
    }
    if version == FORMAT as f64 {
        Ok(())
    } else {
        Err(Diagnostic::invalid(format!("`format` must be {FORMAT}")))
    }
}
