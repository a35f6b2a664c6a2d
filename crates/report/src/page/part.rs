//! A part of the page that no choice of case changes: the input, the governing results, the theory,
//! buckling, modes or a spectrum.

use askama::Template;
use gusset_core::{Diagnostic, Error, Solution};
use gusset_io::digest::Listing;
use gusset_io::display;

use super::figures::Picture;
use crate::document::html::Worked;
use crate::document::{Block, Document, Section, Table, plain};
use crate::words;

/// On screen, a table of more rows than this scrolls within the page.
const LONG_TABLE: usize = 30;
/// A list of ids or of factors may be long, and wraps. Nothing else reaches this many characters.
const LONGEST_CELL: usize = 2000;
const LONGEST_UNWRAPPED: usize = 40;

struct Cell {
    text: String,
    /// Its classes in the style sheet.
    class: &'static str,
}

impl Cell {
    fn new(text: &str, is_number: bool) -> Self {
        if is_number {
            return Self { text: text.replace('-', "−"), class: "" };
        }
        let class = if text.chars().count() > LONGEST_UNWRAPPED { "key long" } else { "key" };
        Self { text: words::shortened(text, LONGEST_CELL), class }
    }
}

enum Piece {
    /// A heading, with the id that links to it.
    Topic {
        title: String,
        id: Option<String>,
    },
    Words(Worked),
    Listing {
        title: String,
        headings: Vec<Cell>,
        rows: Vec<Vec<Cell>>,
        notes: Vec<String>,
    },
    Pictures(Vec<Picture>),
}

#[derive(Template)]
#[template(path = "part.html")]
pub(super) struct Part {
    /// The id of its section.
    pub id: &'static str,
    pub title: &'static str,
    pieces: Vec<Piece>,
    pub warnings: Vec<String>,
    /// They come last.
    pub figures: Vec<String>,
    /// What it adds to the facts at the top of the page.
    pub fact: Option<(&'static str, String)>,
    /// Why it has no results, with code between backticks.
    pub absence: Vec<String>,
}

impl Part {
    pub fn new(id: &'static str, title: &'static str) -> Self {
        let (warnings, figures, absence) = (Vec::new(), Vec::new(), Vec::new());
        Self { id, title, pieces: Vec::new(), warnings, figures, fact: None, absence }
    }

    fn block(&mut self, block: Block) {
        let sections = vec![Section { response: None, blocks: vec![block] }];
        self.pieces
            .push(Piece::Words(Worked { document: Document { title: String::new(), sections } }));
    }

    pub fn say(&mut self, paragraph: impl Into<String>) {
        self.block(Block::Paragraph(plain(paragraph)));
    }

    pub fn topic(&mut self, title: impl Into<String>) {
        self.pieces.push(Piece::Topic { title: title.into(), id: None });
    }

    pub fn linked_topic(&mut self, title: String, id: String) {
        self.pieces.push(Piece::Topic { title, id: Some(id) });
    }

    /// It stays whole however wide it is, as the page scrolls.
    pub fn table(&mut self, table: Table) {
        if !table.rows.is_empty() {
            self.block(Block::Table(table));
        }
    }

    /// Nothing is added for one that is empty.
    pub fn listing(&mut self, Listing { title, table, notes }: Listing) {
        let columns: Vec<(String, bool)> = table.columns().collect();
        let headings = columns.iter().map(|(heading, is_number)| Cell {
            text: heading.clone(),
            class: if *is_number { "" } else { "key" },
        });
        let cells = |row: &Vec<String>| {
            row.iter().zip(&columns).map(|(text, (_, it))| Cell::new(text, *it)).collect()
        };
        let rows = table.rows().iter().map(cells).collect();
        if !table.is_empty() {
            self.pieces.push(Piece::Listing { title, headings: headings.collect(), rows, notes });
        }
    }

    pub fn list(&mut self, title: &str, table: display::Table) {
        self.listing(Listing::new(title, table));
    }

    pub fn show(&mut self, pictures: Vec<Picture>) {
        self.pieces.extend((!pictures.is_empty()).then_some(Piece::Pictures(pictures)));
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
}
