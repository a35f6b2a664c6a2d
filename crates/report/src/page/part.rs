//! A part of the page that no choice of case changes: the theory, buckling, modes or a spectrum.

use gusset_core::{Diagnostic, Error, Solution};

use crate::document::html::Worked;
use crate::document::{Block, Document, Section, Table, plain};

pub(super) struct Part {
    /// The id of its section.
    pub id: &'static str,
    pub title: &'static str,
    blocks: Vec<Block>,
    pub warnings: Vec<String>,
    pub figures: Vec<String>,
    /// What it adds to the facts at the top of the page.
    pub fact: Option<(&'static str, String)>,
    /// Why it has no results, with code between backticks.
    pub absence: Vec<String>,
}

impl Part {
    pub fn new(id: &'static str, title: &'static str) -> Self {
        let (warnings, figures, absence) = (Vec::new(), Vec::new(), Vec::new());
        Self { id, title, blocks: Vec::new(), warnings, figures, fact: None, absence }
    }

    pub fn say(&mut self, paragraph: impl Into<String>) {
        self.blocks.push(Block::Paragraph(plain(paragraph)));
    }

    pub fn topic(&mut self, title: String) {
        self.blocks.push(Block::Step(title));
    }

    /// It stays whole however wide it is, as the page scrolls.
    pub fn table(&mut self, table: Table) {
        self.blocks.extend((!table.rows.is_empty()).then_some(Block::Table(table)));
    }

    /// Says why it has no results.
    #[must_use]
    pub fn absent(mut self, reason: impl Into<String>) -> Self {
        self.absence.push(reason.into());
        self
    }

    /// Says that an analysis refused the model.
    pub fn refused(&mut self, opening: &str, error: &Error) {
        let faults = super::listed(error.diagnostics()).into_iter();
        self.absence.extend(faults.map(|fault| format!("{opening}. {fault}")));
    }

    /// Lists those `warnings` that the top of the page lacks.
    pub fn warn<'w>(
        &mut self,
        warnings: impl Iterator<Item = &'w Diagnostic>,
        solution: &Solution<'_>,
    ) {
        let known: Vec<String> = solution.warnings().iter().map(Diagnostic::to_string).collect();
        let new: Vec<Diagnostic> =
            warnings.filter(|warning| !known.contains(&warning.to_string())).cloned().collect();
        for warning in super::listed(&new) {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    /// Takes out its paragraphs and tables, to be written as HTML.
    pub fn take_body(&mut self) -> Worked {
        let sections = vec![Section { response: None, blocks: std::mem::take(&mut self.blocks) }];
        Worked { document: Document { title: String::new(), sections } }
    }
}
