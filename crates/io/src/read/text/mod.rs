//! Models in TOML or JSON.

mod advice;
mod json;
mod long_parts;
mod parts;
#[cfg(test)]
mod tests;
mod toml;
mod tree;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gusset_core::{Model, limits};

use super::place::{Place, Placed, Source, Span};
use super::reader::{Context, Reader, Wanted};
use super::table::Tables;
use crate::Syntax;
use crate::document::Sink;
use json::Json;
use long_parts::Split;
use parts::{PartSender, TopLevel};
use tree::{Fault, Tree};

/// A model in TOML or JSON, with the tables that it names.
pub(super) struct TextModel {
    source: Arc<Source>,
    syntax: Syntax,
    /// What the paths of its tables are relative to.
    folder: PathBuf,
    /// For JSON with comments or trailing commas: its text with spaces in their place.
    plain_json: Option<String>,
    tables: Tables,
}

impl TextModel {
    pub fn new(source: Arc<Source>, path: Option<&Path>) -> Self {
        let start = source.text.trim_start();
        let is_json = ["{", "/*"].iter().any(|sign| start.starts_with(sign))
            || (start.starts_with("//") && start.lines().any(|line| line.starts_with('{')))
            || path.and_then(Syntax::of_path) == Some(Syntax::Json);
        Self {
            syntax: if is_json { Syntax::Json } else { Syntax::Toml },
            source,
            folder: path.and_then(Path::parent).map(Path::to_owned).unwrap_or_default(),
            plain_json: None,
            tables: Tables::default(),
        }
    }

    fn send_json(
        &mut self,
        context: &mut Context<'_>,
        sink: &mut dyn Sink,
    ) -> Result<(), Vec<Placed>> {
        let text = self.plain_json.as_ref().unwrap_or(&self.source.text);
        let mut top_level = TopLevel::default();
        if let Err(fault) = json::parse(text, &mut |label, part| top_level.add(label, part)) {
            // Most JSON is plain, and is spared the copy.
            if self.plain_json.is_none()
                && let Some(plain) =
                    json::without_comments(text).map_err(|fault| vec![fault.into()])?
            {
                self.plain_json = Some(plain);
                return self.send_json(context, sink);
            }
            return Err(placed(&self.source, vec![fault]));
        }
        let (source, folder, tables) = (&self.source, &self.folder, &mut self.tables);
        let split = &Split::whole(&source.text);
        PartSender { source, split, folder, tables, context, sink }.send(top_level)
    }

    fn send_toml(
        &mut self,
        context: &mut Context<'_>,
        sink: &mut dyn Sink,
    ) -> Result<(), Vec<Placed>> {
        let (source, folder, tables) = (&self.source, &self.folder, &mut self.tables);
        let split = &Split::of_toml(&source.text);
        let rest = split.rest();
        toml::require_memory(&rest).map_err(|fault| vec![fault.into()])?;
        let root = toml::parse(&rest).map_err(|faults| {
            let in_text = |fault: Fault| Fault { span: split.span_in_text(fault.span), ..fault };
            placed(source, faults.into_iter().map(in_text).collect())
        })?;
        let mut top_level = TopLevel::default();
        root.children(&mut |label, part| top_level.add(label, part));
        PartSender { source, split, folder, tables, context, sink }.send(top_level)
    }

    /// Where each diagnostic's path leads in the text.
    fn follow(&self, wanted: &[Wanted<'_>], spans: &mut [Option<Span>]) {
        if self.syntax == Syntax::Json {
            let text = self.plain_json.as_ref().unwrap_or(&self.source.text);
            return tree::follow(Json::whole(text), 0, wanted, spans);
        }
        let split = Split::of_toml(&self.source.text);
        let rest = split.rest();
        if toml::require_memory(&rest).is_ok()
            && let Ok(root) = toml::parse(&rest)
        {
            tree::follow(&root, 0, wanted, spans);
            for span in spans.iter_mut().flatten() {
                *span = split.span_in_text(span.clone());
            }
        }
        split.follow(wanted, spans);
    }
}

impl Reader for TextModel {
    fn send(&mut self, context: &mut Context<'_>, sink: &mut dyn Sink) -> Result<(), Vec<Placed>> {
        self.tables = Tables::default();
        context.note_decoding(&self.source);
        match self.syntax {
            Syntax::Json => self.send_json(context, sink),
            Syntax::Toml => self.send_toml(context, sink),
        }
    }

    fn place(&self, wanted: &[Wanted<'_>], places: &mut [Option<Place>]) {
        self.tables.place(wanted, places);
        let is_in_text = |wanted: &Wanted<'_>| {
            !wanted.diagnostic.path().is_empty() && places[wanted.index].is_none()
        };
        let wanted: Vec<Wanted<'_>> = wanted.iter().copied().filter(is_in_text).collect();
        if wanted.is_empty() {
            return;
        }
        let mut spans = vec![None; places.len()];
        self.follow(&wanted, &mut spans);
        for Wanted { index, .. } in wanted {
            places[index] = spans[index].take().map(|span| self.source.place(span));
        }
    }

    fn compare(&self, model: &Model) -> Vec<Placed> {
        self.tables.compare(model)
    }

    fn paths(&self) -> Vec<&Path> {
        self.tables.paths()
    }
}

/// Faults in the order of their lines. One slip can draw several complaints about its line, of
/// which the first is kept.
fn placed(source: &Source, faults: Vec<Fault>) -> Vec<Placed> {
    let mut placed: Vec<Placed> = faults
        .into_iter()
        .map(|fault| advice::advised(source.fault(fault.span, fault.diagnostic)))
        .collect();
    let line = |fault: &Placed| fault.place.as_ref().map(|place| place.line);
    placed.sort_by_key(line);
    placed.dedup_by_key(|fault| line(fault));
    placed.truncate(limits::FAULTS);
    placed
}
