//! What every format implements: it gives its entries, and finds the place of any one of them.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use encoding_rs::Encoding;
use gusset_core::{Diagnostic, Model, Registry};

use super::place::{Place, Placed, Source};
use crate::document::Sink;

/// A model, or a part of one, in some format.
///
/// A diagnostic carries a path such as `elements.girder.A`, and no position. A reader follows that
/// path only when asked, so it need keep no positions while it reads a correct model.
pub(crate) trait Reader: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Sends its entries, in the order of [`PARTS`](crate::document::PARTS). The error holds the
    /// faults that stopped it. It may be called again.
    fn send(&mut self, context: &mut Context<'_>, sink: &mut dyn Sink) -> Result<(), Vec<Placed>>;

    /// Sets `places[wanted.index]` for each diagnostic about what it sent last.
    fn place(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]);

    /// Warnings of what the input says that the finished `model` does not bear out.
    fn compare(&self, model: &Model) -> Vec<Placed>;

    /// The further files that it read.
    fn paths(&self) -> Vec<&Path>;
}

/// What the readers of one model share.
pub(crate) struct Context<'r> {
    pub registry: &'r Registry,
    pub warnings: Vec<Placed>,
    /// The keys that the model's `defaults` give.
    pub default_keys: Vec<String>,
    /// The legacy code page of an earlier file. Ids only match if later files are read alike.
    pub code_page: Option<&'static Encoding>,
    /// The name of a table of nodes in which every z is zero.
    pub flat_table: Option<String>,
    /// Whether to read such a table without its z, to learn if that is what a fault comes from.
    pub drops_flat_z: bool,
}

impl<'r> Context<'r> {
    pub fn new(registry: &'r Registry) -> Self {
        Self {
            registry,
            warnings: Vec::new(),
            default_keys: Vec::new(),
            code_page: None,
            flat_table: None,
            drops_flat_z: false,
        }
    }

    /// Takes note of how a file's text was decoded.
    pub fn note_decoding(&mut self, source: &Source) {
        self.code_page = self.code_page.or(source.code_page);
        self.warnings.extend(source.warning.clone());
    }
}

/// A diagnostic whose place is wanted.
#[derive(Clone, Copy)]
pub(crate) struct Wanted<'d> {
    /// Its position among the places to fill.
    pub index: usize,
    pub diagnostic: &'d Diagnostic,
    /// How many times the name at the end of its path has been used before the use that it is
    /// about: one for the first duplicate, two for the second, and zero for any other diagnostic.
    pub earlier_uses: usize,
}

impl<'d> Wanted<'d> {
    pub fn all(diagnostics: &'d [Diagnostic]) -> Vec<Self> {
        let wanted = |(index, diagnostic): (usize, &'d Diagnostic)| {
            let is_alike = |other: &&Diagnostic| {
                other.code() == diagnostic.code() && other.path() == diagnostic.path()
            };
            let earlier_uses = match diagnostic.code() {
                "duplicate-id" | "duplicate-key" => {
                    diagnostics[..=index].iter().filter(is_alike).count()
                }
                _ => 0,
            };
            Self { index, diagnostic, earlier_uses }
        };
        diagnostics.iter().enumerate().map(wanted).collect()
    }

    /// Whether it is about an entry of this top-level part.
    pub fn is_in(&self, part: &str) -> bool {
        matches!(self.diagnostic.path(), [gusset_core::Step::Key(key), _, ..] if key == part)
    }
}
