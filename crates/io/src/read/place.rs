//! Where in a file a diagnostic belongs.

use std::fmt;
use std::ops::Range;

use gusset_core::{Diagnostic, Failure};

/// A place in a file, with the text around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The name of the file.
    pub file: String,
    /// The line, from one.
    pub line: usize,
    /// The column in characters, from one.
    pub column: usize,
    /// The line's text before, at and after the place. Long stretches are cut short.
    pub excerpt: [String; 3],
}

/// The text of a model or a table.
pub(crate) struct Source {
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn place(&self, span: Range<usize>) -> Place {
        const CONTEXT: usize = 70;
        let text = self.text.as_str();
        let boundary = |at: usize| {
            (0..=at.min(text.len())).rev().find(|at| text.is_char_boundary(*at)).unwrap_or(0)
        };
        let start = boundary(span.start.min(text.trim_end().len()));
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = boundary(span.end).clamp(start, line_end);
        let head = |part: &str| match part.char_indices().nth(CONTEXT) {
            Some((cut, _)) => format!("{}…", &part[..cut]),
            None => part.to_owned(),
        };
        let before = &text[line_start..start];
        let tail = before
            .char_indices()
            .nth_back(CONTEXT)
            .map_or_else(|| before.to_owned(), |(cut, _)| format!("…{}", &before[cut..]));
        Place {
            file: self.name.clone(),
            line: 1 + text[..start].bytes().filter(|byte| *byte == b'\n').count(),
            column: 1 + before.chars().count(),
            excerpt: [tail, head(&text[start..end]), head(&text[end..line_end])],
        }
    }

    pub fn fault(&self, span: Range<usize>, diagnostic: Diagnostic) -> Placed {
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
