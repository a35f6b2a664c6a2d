//! Faults and warnings as data. Inner code states the problem, its callers add the subject and the
//! place, and only the command line renders it.

use std::fmt;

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
    hint: Option<String>,
    suggestion: Option<String>,
    path: Vec<Step>,
    nodes: Vec<String>,
}

/// The code of a diagnostic that makes an [`Error`] a [`Failure::Unstable`].
pub(crate) const MECHANISM: &str = "mechanism";

impl Diagnostic {
    /// A diagnostic with a stable, kebab-case `code` for programs and a `message` for people.
    pub fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self(Box::new(Details { code, message: message.into(), ..Details::default() }))
    }

    /// A value that cannot be used.
    pub fn invalid(message: impl Into<String>) -> Self {
        Self::new("invalid-value", message)
    }

    /// A free motion, which makes the model unstable instead of faulty.
    pub fn mechanism(message: impl Into<String>) -> Self {
        Self::new(MECHANISM, message)
    }

    /// A `name` that is none of the `known` ones, with the near miss or the choices as its hint.
    pub fn unknown<'a>(
        code: &'static str,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        // Enough for any list of keys, and it keeps a fault among millions of ids quick.
        const CANDIDATES: usize = 20_000;
        let mut known: Vec<&str> = known.into_iter().take(CANDIDATES).collect();
        let fault = Self::new(code, format!("unknown {what} `{}`", shorten(name)));
        if let Some(near) = nearest(name, &known) {
            return fault.suggesting(near);
        }
        let mut seen = std::collections::HashSet::new();
        known.retain(|name| seen.insert(*name));
        match known.len() {
            1..=40 => fault.with_hint(format!("expected one of: {}", known.join(", "))),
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
        self.0.message = format!("{subject}: {}", self.0.message);
        self
    }

    /// Makes the key `name` the subject: "`A` must be …", "`E` = "200 kN": …".
    #[must_use]
    pub(crate) fn about_key(mut self, name: &str) -> Self {
        let link = match self.0.message.as_str() {
            predicate if predicate.starts_with("must ") => " ",
            quoted if quoted.starts_with('"') => " = ",
            _ => ": ",
        };
        self.0.message = format!("`{name}`{link}{}", self.0.message);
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

/// Why there is no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// The input is faulty.
    Input,
    /// The structure is a mechanism.
    Unstable,
    /// The analysis could not finish: memory, convergence or conditioning.
    Unfinished,
}

/// A refusal, with every diagnostic behind it.
#[derive(Clone)]
pub struct Error {
    failure: Failure,
    diagnostics: Vec<Diagnostic>,
    warnings: Vec<Diagnostic>,
    motion: Option<Vec<[f64; 6]>>,
}

impl Error {
    /// A refusal of the input, unless the diagnostics are all mechanisms or memory ran out.
    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        let unstable = diagnostics.iter().all(|fault| fault.code() == MECHANISM);
        let failure = match diagnostics.iter().any(|fault| fault.code() == "memory") {
            true => Failure::Unfinished,
            false if unstable => Failure::Unstable,
            false => Failure::Input,
        };
        Self { failure, diagnostics, warnings: Vec::new(), motion: None }
    }

    /// An analysis that could not finish.
    pub(crate) fn unfinished(cause: Diagnostic) -> Self {
        Self { failure: Failure::Unfinished, ..cause.into() }
    }

    pub(crate) fn with_motion(self, motion: Vec<[f64; 6]>) -> Self {
        Self { motion: Some(motion), ..self }
    }

    pub(crate) fn with_warnings(self, warnings: &[Diagnostic]) -> Self {
        // A direction is only held in a model that is solved.
        let kept = warnings.iter().filter(|warning| warning.code() != "held-direction");
        Self { warnings: kept.cloned().collect(), ..self }
    }

    /// The warnings raised before the refusal. Unjoined nodes, say, often explain a mechanism.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Why there is no result.
    pub fn failure(&self) -> Failure {
        self.failure
    }

    /// The faults, at least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// For a mechanism, a free motion of arbitrary size: `ux` to `rz` of each node, in order.
    pub fn motion(&self) -> Option<&[[f64; 6]]> {
        self.motion.as_deref()
    }
}

impl From<Diagnostic> for Error {
    fn from(fault: Diagnostic) -> Self {
        Self::new(vec![fault])
    }
}

impl From<gusset_solver::Error> for Error {
    fn from(error: gusset_solver::Error) -> Self {
        let code = match error {
            gusset_solver::Error::Memory { .. } => "memory",
            gusset_solver::Error::NoConvergence { .. } => "no-convergence",
            _ => "solver",
        };
        Self::unfinished(Diagnostic::new(code, error.to_string()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> = self.diagnostics.iter().map(ToString::to_string).collect();
        f.write_str(&lines.join("\n"))
    }
}

// `main` prints an error with `Debug`, where a motion of a million nodes would bury the message.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {self}", self.failure)
    }
}

impl std::error::Error for Error {}

fn nearest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let name = name.trim().to_lowercase();
    let length = name.chars().count();
    if length > 64 {
        return None;
    }
    // Every short id or number is one edit from many others, so only its case may differ.
    let numeric = name.bytes().all(|b| b.is_ascii_digit());
    let allowed = if length < 2 || numeric { 0 } else { length.div_ceil(3) };
    known
        .iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= 2 * allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), *candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// Users' text, cut to a length that fits in a message.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// "node 5", "nodes 5 and 6" or "nodes 1, 2, 3, 4, 5, 6 and 20 more".
pub(crate) fn listing(noun: &str, ids: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 6;
    let mut names: Vec<String> = ids.iter().take(SHOWN).map(|id| shorten(id.as_ref())).collect();
    if ids.len() > SHOWN {
        names.push(format!("{} more", ids.len() - SHOWN));
    }
    format!("{noun}{} {}", if ids.len() == 1 { "" } else { "s" }, and(&names))
}

/// "a", "a and b" or "a, b and c".
pub(crate) fn and(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// A number to four significant digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-3..1e6).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}
