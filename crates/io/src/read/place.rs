//! Where in a file a diagnostic belongs.

use std::fmt;
use std::ops::Range;

use encoding_rs::Encoding;
use gusset_core::{Diagnostic, Failure};

/// Bytes of a text.
pub(super) type Span = Range<usize>;

/// The most characters that an excerpt shows before, at and after its place.
const EXCERPT_CHARACTERS: usize = 70;

/// A place in a file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file. In a workbook it ends with the sheet and the cell: `hall.xlsx#Nodes!B3`.
    pub file: String,
    /// The line or the row, from one.
    pub line: usize,
    /// The column in characters or in cells, from one.
    pub column: usize,
    /// The line's text before, at and after the place. Long stretches are cut short.
    pub excerpt: [String; 3],
}

/// The text of a model or a table.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
    /// The legacy code page that it was read in, unless that is Windows-1252.
    pub code_page: Option<&'static Encoding>,
    /// A warning that its code page is a guess.
    pub warning: Option<Placed>,
}

/// The three parts of a [`Place::excerpt`], each cut short on its far side.
pub(super) fn excerpt(before: &str, at: &str, after: &str) -> [String; 3] {
    let head = |part: &str| match part.char_indices().nth(EXCERPT_CHARACTERS) {
        Some((cut, _)) => format!("{}…", &part[..cut]),
        None => part.to_owned(),
    };
    let tail = match before.char_indices().nth_back(EXCERPT_CHARACTERS) {
        Some((cut, _)) => format!("…{}", &before[cut..]),
        None => before.to_owned(),
    };
    [tail, head(at), head(after)]
}

impl Source {
    pub fn new(name: &str, text: String) -> Self {
        Self { name: name.to_owned(), text, code_page: None, warning: None }
    }

    /// The place of a span, as far as the end of its first line.
    pub fn place(&self, span: Span) -> Place {
        let text = self.text.as_str();
        let boundary = |at: usize| {
            (0..=at.min(text.len())).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0)
        };
        let start = boundary(span.start.min(text.trim_end().len()));
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = boundary(span.end).clamp(start, line_end);
        let before = &text[line_start..start];
        Place {
            file: self.name.clone(),
            line: 1 + text[..start].bytes().filter(|byte| *byte == b'\n').count(),
            column: 1 + before.chars().count(),
            excerpt: excerpt(before, &text[start..end], &text[end..line_end]),
        }
    }

    pub fn fault(&self, span: Span, diagnostic: Diagnostic) -> Placed {
        Placed { diagnostic, place: Some(self.place(span)) }
    }
}

/// A diagnostic with its place, if it has one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// What is wrong.
    pub diagnostic: Diagnostic,
    /// Where.
    pub place: Option<Place>,
}

impl From<Diagnostic> for Placed {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostic, place: None }
    }
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{}:{}: ", place.file, place.line)?;
        }
        self.diagnostic.fmt(f)
    }
}

/// Why a file gave no model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// The class of the failure.
    pub failure: Failure,
    /// The faults, at least one.
    pub faults: Vec<Placed>,
}

impl From<Vec<Placed>> for ReadError {
    fn from(faults: Vec<Placed>) -> Self {
        let ran_out = faults.iter().any(|fault| fault.diagnostic.code() == "memory");
        Self { failure: if ran_out { Failure::Unfinished } else { Failure::Input }, faults }
    }
}

impl From<Placed> for ReadError {
    fn from(fault: Placed) -> Self {
        vec![fault].into()
    }
}

impl From<Diagnostic> for ReadError {
    fn from(fault: Diagnostic) -> Self {
        Placed::from(fault).into()
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.faults.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for ReadError {}
