//! Sends the top-level parts of a TOML or JSON model, each after those that it refers to.

use std::ops::ControlFlow;
use std::path::Path;

use gusset_core::{Diagnostic, Value, limits};

use super::long_parts::Split;
use super::placed;
use super::tree::{Fault, Label, Tree};
use crate::FORMAT;
use crate::document::{Layout, PARTS, Part, Sink};
use crate::read::place::{Placed, Source, Span};
use crate::read::reader::{Context, Reader};
use crate::read::table::{Files, Reference, Subject, Tables};

/// A part longer than this holds entries, and is not searched for the keys of a table's reference.
const LONGEST_REFERENCE: usize = 1 << 16;

/// The top-level entries of a file.
pub(super) struct TopLevel<T> {
    /// In the order of [`PARTS`].
    parts: [Option<T>; PARTS.len()],
    faults: Vec<Diagnostic>,
    is_list: bool,
}

impl<T> Default for TopLevel<T> {
    fn default() -> Self {
        Self { parts: std::array::from_fn(|_| None), faults: Vec::new(), is_list: false }
    }
}

impl<T: Copy> TopLevel<T> {
    pub fn add(&mut self, label: Option<Label<'_>>, tree: T) {
        let Some(Label { key, .. }) = label else {
            self.is_list = true;
            return;
        };
        let fault = match PARTS.iter().position(|part| part.key == key) {
            Some(position) if self.parts[position].is_none() => {
                self.parts[position] = Some(tree);
                return;
            }
            _ if self.faults.len() >= limits::FAULTS => return,
            Some(_) => Diagnostic::new("duplicate-key", format!("`{key}` is given twice")),
            None => {
                let typed_keys = PARTS.iter().map(|part| part.key).filter(|key| *key != "$schema");
                Diagnostic::unknown("unknown-key", "key", &key, typed_keys)
            }
        };
        self.faults.push(fault.at(&*key));
    }

    fn present(&self) -> impl Iterator<Item = (Part, T)> {
        PARTS.iter().zip(&self.parts).filter_map(|(part, tree)| Some((*part, (*tree)?)))
    }

    fn get(&self, key: &str) -> Option<T> {
        self.present().find(|(part, _)| part.key == key).map(|(_, tree)| tree)
    }

    /// Whether an unknown key may be a part misspelled. If the model were read on, everything
    /// that refers to that part would be blamed too.
    fn may_hide_a_part(&self) -> bool {
        let lacks_structure = self.get("nodes").is_none() || self.get("elements").is_none();
        let resembles_part =
            |fault: &Diagnostic| fault.suggestion().is_some_and(|key| key != "title");
        self.faults.iter().any(|fault| lacks_structure || resembles_part(fault))
    }
}

pub(super) struct PartSender<'s, 'r> {
    pub source: &'s Source,
    /// The trees are parsed from its rest.
    pub split: &'s Split<'s>,
    /// What the paths of tables are relative to.
    pub folder: &'s Path,
    pub tables: &'s mut Tables,
    pub context: &'s mut Context<'r>,
    pub sink: &'s mut dyn Sink,
}

impl PartSender<'_, '_> {
    pub fn send<'a>(mut self, top_level: TopLevel<impl Tree<'a>>) -> Result<(), Vec<Placed>> {
        if top_level.is_list {
            let fault = Diagnostic::new("wrong-type", "a model is an object with keys, not a list");
            return Err(self.fault(0..1, fault));
        }
        // A newer format may have keys that this release would call unknown, so it is checked first.
        if let Some(format) = top_level.get("format") {
            check_format(&self.value(format)?).map_err(|fault| self.fault(format.span(), fault))?;
        }
        for fault in &top_level.faults {
            self.sink.fault(fault.clone());
        }
        if top_level.may_hide_a_part() {
            return Ok(());
        }
        let mut files = Files::new(self.folder);
        for (part, tree) in top_level.present() {
            if self.sink.is_closed() || self.send_part(part, tree, &mut files)?.is_break() {
                return Ok(());
            }
        }
        let is_lacking = |subject: Subject| top_level.get(subject.key()).is_none();
        self.context.warnings.extend(files.unread_sheets(is_lacking));
        Ok(())
    }

    fn fault(&self, span: Span, diagnostic: Diagnostic) -> Vec<Placed> {
        placed(self.source, vec![Fault { span: self.split.span_in_text(span), diagnostic }])
    }

    fn value<'a>(&self, tree: impl Tree<'a>) -> Result<Value<'a>, Vec<Placed>> {
        tree.value().map_err(|fault| self.fault(fault.span, fault.diagnostic))
    }

    /// Breaks if the part could not be read at all, since later parts depend on it.
    fn send_part<'a>(
        &mut self,
        Part { key, layout }: Part,
        tree: impl Tree<'a>,
        files: &mut Files<'_>,
    ) -> Result<ControlFlow<()>, Vec<Placed>> {
        if layout == Layout::Setting {
            let value = self.value(tree)?;
            if let ("defaults", Value::Table(entries)) = (key, &value) {
                self.context.default_keys =
                    entries.iter().map(|(key, _)| key.to_string()).collect();
            }
            self.sink.setting(key, value);
        } else if let Some(subject) = Subject::of_key(key).filter(|_| refers_to_table(tree)) {
            self.send_table(subject, tree, files)?;
        } else if tree.layout() == layout {
            self.send_entries(key, tree)?;
        } else {
            let shape = match layout {
                Layout::Keyed => "a table of entries by id".to_owned(),
                _ => format!("a list of tables, each headed [[{key}]] in TOML"),
            };
            let fault = Diagnostic::new("wrong-type", format!("`{key}` must be {shape}"));
            self.sink.fault(fault.at(key));
            return Ok(ControlFlow::Break(()));
        }
        Ok(ControlFlow::Continue(()))
    }

    fn send_entries<'a>(&mut self, key: &str, tree: impl Tree<'a>) -> Result<(), Vec<Placed>> {
        self.split.send(key, self.sink).map_err(|faults| placed(self.source, faults))?;
        let sent = tree.values(&mut |id, value| {
            self.sink.entry(key, id.map(Value::Text), value);
            if self.sink.is_closed() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        sent.map_err(|fault| self.fault(fault.span, fault.diagnostic))
    }

    fn send_table<'a>(
        &mut self,
        subject: Subject,
        tree: impl Tree<'a>,
        files: &mut Files<'_>,
    ) -> Result<(), Vec<Placed>> {
        let reference = Reference::read(&self.value(tree)?);
        let reference = reference.map_err(|fault| self.fault(tree.span(), fault))?;
        let table = files.table(subject, &reference, self.context).map_err(|mut faults| {
            // What is not wrong within the table is wrong with the reference to it.
            for fault in faults.iter_mut().filter(|fault| fault.place.is_none()) {
                fault.place = Some(self.source.place(self.split.span_in_text(tree.span())));
            }
            faults
        })?;
        self.tables.add(table).send(self.context, self.sink)
    }
}

/// Whether a part is a path, or `{ file = …, columns = …, ignore = … }`.
fn refers_to_table<'a>(tree: impl Tree<'a>) -> bool {
    if tree.span().len() > LONGEST_REFERENCE {
        return false;
    }
    if tree.layout() == Layout::Setting {
        return matches!(tree.value(), Ok(Value::Text(_)));
    }
    let mut names_file = false;
    tree.children(&mut |label, child| {
        // A node may be called `file`, but neither its coordinate nor its support is a file's name.
        names_file |= label.is_some_and(|label| label.key == "file")
            && matches!(child.value(), Ok(Value::Text(text)) if Reference::is_file_name(&text));
    });
    names_file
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
