//! Faults and warnings as data. Inner code states the problem, its callers add the subject and the
//! place, and only the command line renders it.

mod error;
mod faults;
mod meanings;
mod suggestion;
pub(crate) mod wording;

use std::fmt;

pub use error::{Error, Failure};
pub(crate) use faults::Faults;
use suggestion::Help;
use wording::shorten;

/// One step on the way from the top of a model to a value: `elements`, `girder`, `A`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// A key or id in a table.
    Key(String),
    /// A zero-based position in a list.
    Index(usize),
}

impl From<&str> for Step {
    fn from(key: &str) -> Self {
        Self::Key(key.to_owned())
    }
}

impl From<usize> for Step {
    fn from(index: usize) -> Self {
        Self::Index(index)
    }
}

/// One fault or warning.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq)]
struct Details {
    code: &'static str,
    message: String,
    opening: Opening,
    /// How many bytes at the end of the message state the cause, after its subjects.
    cause_length: usize,
    /// How many bytes at its start name the outermost subject, such as "element 7".
    subject_length: usize,
    /// The key whose value is at fault.
    key: Option<String>,
    hint: Option<String>,
    suggestion: Option<String>,
    path: Vec<Step>,
    nodes: Vec<String>,
}

/// How a message starts, which decides how a key is put in front of it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Opening {
    /// "expected a number".
    #[default]
    Clause,
    /// "must be positive".
    Predicate,
    /// "\"200 kN\": it is a force".
    Value,
}

/// Codes that decide what becomes of a diagnostic.
pub(crate) mod code {
    /// A free motion: the model is unstable rather than faulty.
    pub const MECHANISM: &str = "mechanism";
    /// An allocation would not fit.
    pub const MEMORY: &str = "memory";
    /// The model is past one of its limits.
    pub const LIMIT: &str = "limit";
    /// A key is needed, and was not given.
    pub const MISSING_KEY: &str = "missing-key";
    /// Something needs the model's `units`.
    pub const MISSING_UNITS: &str = "missing-units";
    /// A kind of element cannot be joined to a node between its ends.
    pub const INDIVISIBLE: &str = "indivisible";
    /// A kind lacks a matrix that the analysis needs.
    pub const LACKING: &str = "unsupported-analysis";
    /// The codes of unknown names that the model itself defines.
    pub const UNKNOWN_IDS: [&str; 6] = [
        "unknown-node",
        "unknown-element",
        "unknown-material",
        "unknown-section",
        "unknown-case",
        "unknown-group",
    ];
    /// A unit cell is taken as an ordinary structure.
    pub const NOT_PERIODIC: &str = "not-periodic";
    /// A translation that nothing stiffens is held at zero.
    pub const HELD_DIRECTION: &str = "held-direction";
}

impl Diagnostic {
    /// A diagnostic with a stable, kebab-case `code` for programs and a `message` for people.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        let message: String = message.into();
        Self(Box::new(Details { code, cause_length: message.len(), message, ..Details::default() }))
    }

    /// A value that cannot be used.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new("invalid-value", message)
    }

    /// A free motion, which makes the model unstable instead of faulty.
    pub fn mechanism(message: impl Into<String>) -> Self {
        Self::new(code::MECHANISM, message)
    }

    /// A key that is needed and was not given.
    pub fn missing(key: &str) -> Self {
        Self::new(code::MISSING_KEY, format!("`{key}` is missing"))
    }

    /// A value that breaks a `rule` such as "must be positive", to which a key is yet to be added.
    pub(crate) fn breaking(rule: String) -> Self {
        let mut fault = Self::invalid(rule);
        fault.0.opening = Opening::Predicate;
        fault
    }

    /// A `name` that is none of the `known` ones, with what it may mean, or else the choices, as its hint.
    pub fn unknown<'a>(
        code: &'static str,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        // Enough for any list of keys, and it keeps a fault among millions of ids quick.
        const CANDIDATES: usize = 20_000;
        const MOST_LISTED: usize = 50;
        let mut known: Vec<&str> = known.into_iter().take(CANDIDATES).collect();
        let fault = Self::new(code, format!("unknown {what} `{}`", shorten(name)));
        let is_id = code::UNKNOWN_IDS.contains(&code);
        match if is_id {
            suggestion::for_id(name, &known)
        } else {
            suggestion::for_word(name, &known)
        } {
            Some(Help::Name(meant)) => return fault.suggesting(meant),
            Some(Help::Advice(advice)) => return fault.with_hint(advice),
            None => {}
        }
        let mut seen = std::collections::HashSet::new();
        known.retain(|name| seen.insert(*name));
        match known.len() {
            1..=MOST_LISTED => fault.with_hint(format!("expected one of: {}", known.join(", "))),
            _ => fault,
        }
    }

    /// Adds advice on how to mend it.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Offers `name` as what the user probably meant to write.
    #[must_use]
    pub fn suggesting(mut self, name: &str) -> Self {
        self.0.suggestion = Some(name.to_owned());
        self.with_hint(format!("did you mean `{name}`?"))
    }

    /// Puts `step` at the front of the path, so callers add places from the inside out.
    #[must_use]
    pub fn at(mut self, step: impl Into<Step>) -> Self {
        self.0.path.insert(0, step.into());
        self
    }

    /// Names what the message is about: "element girder: …".
    #[must_use]
    pub(crate) fn about(mut self, subject: impl fmt::Display) -> Self {
        let subject = subject.to_string();
        self.0.message = format!("{subject}: {}", self.0.message);
        self.0.subject_length = subject.len();
        self.0.opening = Opening::Clause;
        self
    }

    /// Quotes the `text` that the user wrote.
    #[must_use]
    pub(crate) fn about_text(self, text: &str) -> Self {
        let mut fault = self.about(format_args!("\"{}\"", shorten(text)));
        fault.0.opening = Opening::Value;
        fault
    }

    /// Makes the key `name` the subject: "`A` must be …", "`E` = "200 kN": …".
    #[must_use]
    pub(crate) fn about_key(mut self, name: &str) -> Self {
        let link = match std::mem::take(&mut self.0.opening) {
            Opening::Clause => ": ",
            Opening::Predicate => " ",
            Opening::Value => " = ",
        };
        self.0.message = format!("`{name}`{link}{}", self.0.message);
        self.0.subject_length = 0;
        self.0.key.get_or_insert_with(|| name.to_owned());
        self
    }

    /// Places it in the entry `id` of a top-level table, whose entries are each a `noun`.
    #[must_use]
    pub(crate) fn in_entry(self, table: &str, noun: &str, id: &str) -> Self {
        self.about(format_args!("{noun} {}", shorten(id))).at(id).at(table)
    }

    #[must_use]
    pub(crate) fn with_nodes(mut self, nodes: Vec<String>) -> Self {
        self.0.nodes = nodes;
        self
    }

    /// Puts it at the end of `path`.
    #[must_use]
    pub(crate) fn within(mut self, path: &[Step]) -> Self {
        self.0.path.splice(0..0, path.iter().cloned());
        self
    }

    fn cause(&self) -> &str {
        let message = &self.0.message;
        message.get(message.len() - self.0.cause_length..).unwrap_or(message)
    }

    fn subject(&self) -> Option<&str> {
        self.0.message.get(..self.0.subject_length).filter(|subject| !subject.is_empty())
    }

    /// The stable name of this kind of diagnostic.
    pub fn code(&self) -> &'static str {
        self.0.code
    }

    /// The subject and the cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Advice on how to mend it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The known name that the hint offers in place of an unknown one.
    pub fn suggestion(&self) -> Option<&str> {
        self.0.suggestion.as_deref()
    }

    /// Where in the model it lies; empty if nowhere in particular.
    pub fn path(&self) -> &[Step] {
        &self.0.path
    }

    /// The ids of the nodes concerned. For a mechanism: those that move, largest motion first.
    pub fn nodes(&self) -> &[String] {
        &self.0.nodes
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "; {hint}"))
    }
}

impl std::error::Error for Diagnostic {}
