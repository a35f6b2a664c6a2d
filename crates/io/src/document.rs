//! A model as a stream of entries. Readers and generators send it; the builder and the writers of
//! model files receive it, so that no stage holds a large model as a tree.

use std::path::Path;

use gusset_core::{Diagnostic, ModelBuilder, Value};

/// The syntax of a model file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// TOML, for people.
    Toml,
    /// JSON, for programs and large models.
    Json,
}

impl Syntax {
    /// The syntax that a path's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "toml" => Some(Self::Toml),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// How a top-level key holds its content.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// One value.
    Setting,
    /// Entries by id.
    Keyed,
    /// Entries in a list.
    Listed,
}

/// The top-level keys, in an order in which each needs only those before it.
pub(crate) const PARTS: [(&str, Layout); 14] = [
    ("$schema", Layout::Setting),
    ("format", Layout::Setting),
    ("title", Layout::Setting),
    ("units", Layout::Setting),
    ("up", Layout::Setting),
    ("materials", Layout::Keyed),
    ("sections", Layout::Keyed),
    ("defaults", Layout::Setting),
    ("nodes", Layout::Keyed),
    ("elements", Layout::Keyed),
    ("supports", Layout::Keyed),
    ("constraints", Layout::Listed),
    ("loads", Layout::Listed),
    ("combinations", Layout::Keyed),
];

/// The parts that may be the path of a CSV file.
pub(crate) const TABLES: [&str; 4] = ["nodes", "elements", "supports", "loads"];

/// Receives a model part by part, in the order of [`PARTS`].
pub(crate) trait Sink {
    fn setting(&mut self, key: &str, value: Value<'_>);
    /// An entry of `part`. It has an `id` if the part is keyed.
    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>);
    fn fault(&mut self, fault: Diagnostic);
    /// Whether sending more is pointless.
    fn is_closed(&self) -> bool;
}

impl Sink for ModelBuilder {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        match key {
            "title" => self.title(value),
            "units" => self.units(value),
            "up" => self.up(value),
            "defaults" => self.defaults(value),
            // The reader has checked `format`, and `$schema` is for editors.
            _ => self,
        };
    }

    #[inline]
    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        match (part, id) {
            ("elements", Some(id)) => self.element(id, value),
            ("nodes", Some(id)) => self.node(id, value),
            ("supports", Some(id)) => self.support(id, value),
            ("materials", Some(id)) => self.material(id, value),
            ("sections", Some(id)) => self.section(id, value),
            (_, Some(id)) => self.combination(id, value),
            ("constraints", None) => self.constraint(value),
            (_, None) => self.load(value),
        };
    }

    fn fault(&mut self, fault: Diagnostic) {
        ModelBuilder::fault(self, fault);
    }

    #[inline]
    fn is_closed(&self) -> bool {
        self.has_given_up()
    }
}
