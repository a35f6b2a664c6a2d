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

/// A top-level key of a model.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub key: &'static str,
    pub layout: Layout,
}

/// The top-level keys, in an order in which each needs only those before it. A new one takes a
/// line here, and one in the builder's [`Sink`] below.
pub(crate) const PARTS: &[Part] = &[
    Part { key: "$schema", layout: Layout::Setting },
    Part { key: "format", layout: Layout::Setting },
    Part { key: "title", layout: Layout::Setting },
    Part { key: "units", layout: Layout::Setting },
    Part { key: "display", layout: Layout::Setting },
    Part { key: "symbols", layout: Layout::Setting },
    Part { key: "parameters", layout: Layout::Setting },
    Part { key: "up", layout: Layout::Setting },
    Part { key: "g", layout: Layout::Setting },
    Part { key: "cell", layout: Layout::Setting },
    Part { key: "join", layout: Layout::Setting },
    Part { key: "second_order", layout: Layout::Setting },
    Part { key: "mass_from", layout: Layout::Setting },
    Part { key: "hinges", layout: Layout::Setting },
    Part { key: "materials", layout: Layout::Keyed },
    Part { key: "sections", layout: Layout::Keyed },
    Part { key: "defaults", layout: Layout::Setting },
    Part { key: "nodes", layout: Layout::Keyed },
    Part { key: "groups", layout: Layout::Keyed },
    Part { key: "assign", layout: Layout::Listed },
    Part { key: "elements", layout: Layout::Keyed },
    Part { key: "supports", layout: Layout::Keyed },
    Part { key: "constraints", layout: Layout::Listed },
    Part { key: "masses", layout: Layout::Keyed },
    Part { key: "loads", layout: Layout::Listed },
    Part { key: "spectra", layout: Layout::Keyed },
    Part { key: "combinations", layout: Layout::Keyed },
    Part { key: "envelopes", layout: Layout::Keyed },
];

/// Receives a model part by part, in the order of [`PARTS`].
pub(crate) trait Sink {
    fn setting(&mut self, key: &str, value: Value<'_>);
    /// An entry of `part`. It has an `id` if the part is keyed.
    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>);
    fn fault(&mut self, fault: Diagnostic);
    /// Whether sending more is pointless.
    fn is_closed(&self) -> bool;
}

/// The fault of a key that [`PARTS`] lists and the builder is not given, which must not be lost.
fn no_builder_for(key: &str) -> Diagnostic {
    Diagnostic::new("unknown-key", format!("`{key}` cannot be read into a model")).at(key)
}

impl Sink for ModelBuilder {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        match key {
            "title" => self.title(value),
            "units" => self.units(value),
            "display" => self.display(value),
            "symbols" => self.symbols(value),
            "parameters" => self.parameters(value),
            "up" => self.up(value),
            "g" => self.gravity(value),
            "cell" => self.cell(value),
            "join" => self.join(value),
            "second_order" => self.second_order(value),
            "mass_from" => self.mass_from(value),
            "hinges" => self.hinges(value),
            "defaults" => self.defaults(value),
            // The reader has checked `format`, and `$schema` is for editors.
            "format" | "$schema" => self,
            _ => self.fault(no_builder_for(key)),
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
            ("combinations", Some(id)) => self.combination(id, value),
            ("envelopes", Some(id)) => self.envelope(id, value),
            ("groups", Some(id)) => self.group(id, value),
            ("masses", Some(id)) => self.mass(id, value),
            ("spectra", Some(id)) => self.spectrum(id, value),
            ("assign", None) => self.assign(value),
            ("constraints", None) => self.constraint(value),
            ("loads", None) => self.load(value),
            _ => self.fault(no_builder_for(part)),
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
