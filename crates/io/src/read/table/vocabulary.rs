//! The headings that a table may have, and what each means.

use gusset_core::{Diagnostic, Dimension, Direction, Form, Key, Registry, keys};

use super::heading::simplified;
use super::{Subject, synonyms};

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];
pub(super) const ENDS: [&str; 2] = ["i", "j"];
/// The keys that say what a load acts on.
pub(super) const LOAD_TARGETS: [&str; 4] = ["node", "element", "group", "along"];

/// What a column holds.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Role {
    /// The id of the row's entry.
    Id,
    /// A node's coordinate on this axis.
    Coordinate(usize),
    /// An element's node i or j.
    End(usize),
    /// Whether a support fixes this direction.
    Fixes(Direction),
    /// A key of the entry, or one nested within it such as `release.i`.
    Key { path: Vec<&'static str>, holds: Holds },
    /// An element's length, which is only compared with the distance between its nodes.
    Length,
    /// A setting of another program, which must have this value.
    Condition(&'static str),
    /// Nothing that the model needs.
    Ignored,
    /// A column with no heading, which must be empty.
    Blank,
}

/// What the cells of a key hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Holds {
    /// A word, or a list of them in brackets.
    Word,
    /// `+` or `-`, or a word for one of them.
    Sign,
    /// A list of words.
    Words,
    /// A quantity, or a list of them in brackets.
    Number,
    /// A list of quantities.
    Numbers,
}

impl Role {
    fn of_key(key: &'static str, holds: Holds) -> Self {
        Self::Key { path: vec![key], holds }
    }

    pub fn is_key(&self, key: &str) -> bool {
        matches!(self, Self::Key { path, .. } if path[..] == [key])
    }

    pub fn is_numeric(&self) -> bool {
        matches!(
            self,
            Self::Coordinate(_)
                | Self::Length
                | Self::Key { holds: Holds::Number | Holds::Numbers, .. }
        )
    }

    /// Whether its cells go into the model.
    pub fn is_read(&self) -> bool {
        !matches!(self, Self::Length | Self::Condition(_) | Self::Ignored | Self::Blank)
    }
}

/// One heading that a table may have.
#[derive(Clone)]
pub(super) struct Term {
    pub name: String,
    simplified: String,
    pub role: Role,
    /// Whether a bare number under it depends on the model's units of length and force.
    pub needs_unit: bool,
    /// Whether it is Gusset's own name, and not a synonym.
    is_own: bool,
}

pub(super) struct Vocabulary {
    pub subject: Subject,
    /// Gusset's own names come first.
    terms: Vec<Term>,
}

impl Vocabulary {
    pub fn new(subject: Subject, registry: &Registry) -> Self {
        let mut vocabulary = Self { subject, terms: Vec::new() };
        vocabulary.add_own_names(registry);
        vocabulary.add("note", Role::Ignored, false);
        vocabulary.add_synonyms();
        vocabulary
    }

    fn add_own_names(&mut self, registry: &Registry) {
        match self.subject {
            Subject::Nodes => {
                self.add("id", Role::Id, false);
                for (axis, name) in AXES.into_iter().enumerate() {
                    self.add(name, Role::Coordinate(axis), true);
                }
            }
            Subject::Elements => {
                self.add("id", Role::Id, false);
                for (end, name) in ENDS.into_iter().enumerate() {
                    self.add(name, Role::End(end), false);
                    self.add(&format!("node_{name}"), Role::End(end), false);
                }
                self.add("nodes", Role::of_key("nodes", Holds::Words), false);
                for key in ["kind", "material", "section"] {
                    self.add(key, Role::of_key(key, Holds::Word), false);
                }
                let of_kinds = registry.kinds().flat_map(|kind| kind.own_keys());
                self.add_keys(&[], of_kinds.chain(keys::MATERIAL).chain(keys::SECTION));
                self.add("length", Role::Length, false);
            }
            Subject::Supports => {
                self.add("node", Role::Id, false);
                for direction in Direction::ALL {
                    self.add(direction.name(), Role::Fixes(direction), false);
                }
                self.add("support", Role::of_key("fix", Holds::Words), false);
                self.add_keys(&[], keys::SUPPORT.iter());
            }
            Subject::Masses => {
                self.add("node", Role::Id, false);
                self.add_keys(&[], keys::MASS.iter());
            }
            Subject::Loads => {
                for key in ["case", "type"].into_iter().chain(LOAD_TARGETS) {
                    let holds = if key == "along" { Holds::Words } else { Holds::Word };
                    self.add(key, Role::of_key(key, holds), false);
                }
                let of_types = registry.load_types().flat_map(|load| load.keys);
                self.add_keys(&[], of_types.chain(keys::FORCES).chain(keys::SETTLEMENTS));
                self.add_keys(&[], [&keys::PATTERN].into_iter());
            }
        }
    }

    fn add(&mut self, name: &str, role: Role, needs_unit: bool) {
        let (name, simplified) = (name.to_owned(), simplified(name));
        self.terms.push(Term { name, simplified, role, needs_unit, is_own: true });
    }

    /// Adds the keys of the table at `outer`, which is empty for the entry itself.
    fn add_keys(&mut self, outer: &[&'static str], keys: impl Iterator<Item = &'static Key>) {
        for (key, name) in keys.flat_map(|key| key.names().map(move |name| (key, name))) {
            let path = [outer, &[name]].concat();
            let holds = match key.form {
                Form::Table(inner) => {
                    self.add_keys(&path, inner.iter());
                    continue;
                }
                Form::Number | Form::Ramp => Holds::Number,
                Form::Vector => Holds::Numbers,
                Form::Directions => Holds::Words,
                Form::Choice(["+", "-"]) => Holds::Sign,
                _ => Holds::Word,
            };
            let unitless = [
                Dimension::NONE,
                Dimension::ANGLE,
                Dimension::ROTATION,
                Dimension::TEMPERATURE,
                Dimension::EXPANSION,
            ];
            self.add(
                &path.join("."),
                Role::Key { path, holds },
                !unitless.contains(&key.dimension),
            );
        }
    }

    fn add_synonyms(&mut self) {
        let words = str::split_whitespace;
        match self.subject {
            Subject::Nodes => {
                self.add_ids("id", synonyms::NODE_NOUNS);
                self.alias("id", words(synonyms::ROW_IDS));
            }
            Subject::Elements => {
                self.add_ids("id", synonyms::ELEMENT_NOUNS);
                self.alias("id", words(synonyms::ROW_IDS));
                self.alias("length", ["l", "memberlength"]);
                for (end, own) in ["node_i", "node_j"].into_iter().enumerate() {
                    self.alias(own, words(synonyms::ENDS[end]));
                    for mark in words(synonyms::ENDS[end]).chain(words(synonyms::END_MARKS[end])) {
                        for noun in words(synonyms::NODE_NOUNS) {
                            let before = format!("{mark}{noun}");
                            self.alias(
                                own,
                                [format!("{noun}{mark}"), format!("{before}id"), before],
                            );
                        }
                    }
                }
            }
            Subject::Supports | Subject::Masses => {
                self.add_ids("node", synonyms::NODE_NOUNS);
                // A bare `No.` or `Name` may be the support's own, and not its node's.
                self.alias("node", ["id", "uniquename"]);
            }
            Subject::Loads => {
                self.add_ids("node", synonyms::NODE_NOUNS);
                self.add_ids("element", synonyms::ELEMENT_NOUNS);
                self.alias("note", ["loadid", "loadno"]);
            }
        }
        for (own, others) in synonyms::of(self.subject) {
            self.alias(own, words(others));
        }
        self.alias("note", words(synonyms::REMARKS).chain(words(synonyms::derived(self.subject))));
        for (name, value) in synonyms::conditions(self.subject) {
            let (name, role) = ((*name).to_owned(), Role::Condition(value));
            self.terms.push(Term {
                simplified: name.clone(),
                name,
                role,
                needs_unit: false,
                is_own: false,
            });
        }
    }

    /// Makes each of `nouns`, alone or with a word such as `ID`, another name for `own`.
    fn add_ids(&mut self, own: &str, nouns: &str) {
        for noun in nouns.split_whitespace() {
            let suffixes = synonyms::ID_SUFFIXES.split_whitespace().chain([""]);
            self.alias(own, suffixes.map(|suffix| format!("{noun}{suffix}")));
        }
    }

    /// `others` are simplified already.
    fn alias(&mut self, own: &str, others: impl IntoIterator<Item = impl Into<String>>) {
        let Some(term) = self.terms.iter().find(|term| term.name == own).cloned() else { return };
        self.terms.extend(others.into_iter().map(Into::into).map(|name: String| Term {
            simplified: name.clone(),
            name,
            is_own: false,
            ..term.clone()
        }));
    }

    /// Every term that a name could be, in any letter case, with Gusset's own first.
    pub fn meanings(&self, name: &str) -> impl Iterator<Item = &Term> {
        let name = simplified(name);
        self.terms.iter().filter(move |term| term.simplified == name)
    }

    /// The fault of a `name` that has no meaning. Most synonyms are not offered in its place, being
    /// only a letter away from another quantity.
    pub fn unknown(&self, what: &str, name: &str) -> Diagnostic {
        /// A heading this short, or with a digit, is a symbol: the nearest other is another quantity.
        const LONGEST_SYMBOL: usize = 3;
        let is_offered = |term: &&Term| {
            (term.is_own && term.role != Role::Ignored)
                || ["area", "inertia"].contains(&&*term.name)
        };
        let known = self.terms.iter().filter(is_offered).map(|term| term.name.as_str());
        let fault = Diagnostic::unknown("unknown-key", what, name, known);
        let is_symbol = name.chars().count() <= LONGEST_SYMBOL || name.contains(char::is_numeric);
        if fault.suggestion().is_some() && is_symbol {
            return Diagnostic::new(fault.code(), fault.message());
        }
        fault
    }
}
