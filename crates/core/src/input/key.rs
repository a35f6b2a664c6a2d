//! The declaration of an input key. Units, checks, help and the schema all come from it.

use crate::Dimension;

/// The shape of a key's value.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Form {
    /// One quantity.
    Number,
    /// One quantity, or `[start, end]` for one that varies linearly.
    Ramp,
    /// A quantity for each axis.
    Vector,
    /// One of these keywords, in any letter case.
    Choice(&'static [&'static str]),
    /// One direction, such as `"uy"`.
    Direction,
    /// A list of directions.
    Directions,
    /// A table with these keys.
    Table(&'static [Key]),
}

/// The numbers a key accepts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Range {
    Any,
    Positive,
    NotNegative,
    /// Above the first bound, and up to the second.
    Within(f64, f64),
}

/// A key of an element, a load or another table of the model.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Key {
    /// What users write.
    pub name: &'static str,
    /// A few words on what it means.
    pub summary: &'static str,
    /// The shape of its value.
    pub form: Form,
    /// The dimension of its numbers.
    pub dimension: Dimension,
    /// Another name for it.
    pub alias: Option<&'static str>,
    /// Whether a position may also be a percentage of a member's length, such as `"50%"`.
    pub takes_percentage: bool,
    /// Whether a direction may also be named by its force, as `rz` by `mz`.
    pub takes_force_names: bool,
    /// Whether a number may also be `[at i, at j]`, for a size that varies linearly along a member.
    pub may_taper: bool,
    /// Whether it is true or false. Its form is then a choice between those two words.
    pub is_flag: bool,
    /// Whether it is one of the section's rigidities, and not a kind's own key of the same name.
    pub(crate) is_rigidity: bool,
    /// The key whose value it gives under another name or in other terms.
    pub(crate) stands_for: Option<&'static str>,
    pub(crate) other_dimension: Option<Dimension>,
    pub(crate) range: Range,
    pub(crate) typical: Option<Typical>,
}

/// The magnitudes, in SI units, outside which a value draws a warning.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Typical {
    pub low: f64,
    pub high: f64,
}

impl Key {
    const fn new(
        name: &'static str,
        form: Form,
        dimension: Dimension,
        summary: &'static str,
    ) -> Self {
        let range = Range::Any;
        Self {
            name,
            summary,
            form,
            dimension,
            alias: None,
            takes_percentage: false,
            takes_force_names: false,
            may_taper: false,
            is_flag: false,
            is_rigidity: false,
            stands_for: None,
            other_dimension: None,
            range,
            typical: None,
        }
    }

    /// A key that holds one quantity.
    pub const fn number(name: &'static str, dimension: Dimension, summary: &'static str) -> Self {
        Self::new(name, Form::Number, dimension, summary)
    }

    /// A key that holds one quantity or `[start, end]`.
    pub const fn ramp(name: &'static str, dimension: Dimension, summary: &'static str) -> Self {
        Self::new(name, Form::Ramp, dimension, summary)
    }

    /// A key that holds a vector.
    pub const fn vector(name: &'static str, dimension: Dimension, summary: &'static str) -> Self {
        Self::new(name, Form::Vector, dimension, summary)
    }

    /// A key that holds one of some keywords.
    pub const fn choice(
        name: &'static str,
        choices: &'static [&'static str],
        summary: &'static str,
    ) -> Self {
        Self::new(name, Form::Choice(choices), Dimension::NONE, summary)
    }

    /// A key that is true or false.
    pub const fn flag(name: &'static str, summary: &'static str) -> Self {
        Self { is_flag: true, ..Self::choice(name, &["true", "false"], summary) }
    }

    pub(crate) const fn rigidity(
        name: &'static str,
        dimension: Dimension,
        summary: &'static str,
    ) -> Self {
        Self { is_rigidity: true, ..Self::number(name, dimension, summary).positive() }
    }

    /// A key that holds one direction.
    pub const fn direction(name: &'static str, summary: &'static str) -> Self {
        Self::new(name, Form::Direction, Dimension::NONE, summary)
    }

    /// A key that holds a list of directions.
    pub const fn directions(name: &'static str, summary: &'static str) -> Self {
        Self::new(name, Form::Directions, Dimension::NONE, summary)
    }

    /// A key that holds a table of further keys.
    pub const fn table(name: &'static str, keys: &'static [Key], summary: &'static str) -> Self {
        Self::new(name, Form::Table(keys), Dimension::NONE, summary)
    }

    /// Accepts only numbers above zero.
    #[must_use]
    pub const fn positive(self) -> Self {
        Self { range: Range::Positive, ..self }
    }

    /// Accepts only zero and numbers above it.
    #[must_use]
    pub const fn not_negative(self) -> Self {
        Self { range: Range::NotNegative, ..self }
    }

    /// Accepts only numbers above `low` and up to `high`.
    #[must_use]
    pub const fn within(self, low: f64, high: f64) -> Self {
        Self { range: Range::Within(low, high), ..self }
    }

    /// Also accepts a number of this dimension. The kind says which one it needs with
    /// [`Properties::measure`](crate::Properties::measure).
    #[must_use]
    pub const fn or(self, dimension: Dimension) -> Self {
        Self { other_dimension: Some(dimension), ..self }
    }

    /// Lets each of its directions be named by the force that acts in it, such as `mz` for `rz`.
    #[must_use]
    pub const fn or_forces(self) -> Self {
        Self { takes_force_names: true, ..self }
    }

    pub(crate) const fn tapering(self) -> Self {
        Self { may_taper: true, ..self }
    }

    pub(crate) const fn or_percentage(self) -> Self {
        Self { takes_percentage: true, ..self }
    }

    pub(crate) const fn standing_for(self, name: &'static str) -> Self {
        Self { stands_for: Some(name), ..self }
    }

    /// The name of what it gives: `Iz` for `I_strong`.
    #[inline]
    pub(crate) fn meaning(&self) -> &'static str {
        self.stands_for.unwrap_or(self.name)
    }

    /// Whether one table cannot have both keys, as they say the same thing.
    #[inline]
    pub(crate) fn clashes_with(&self, other: &Self) -> bool {
        self.meaning() == other.meaning()
    }

    pub(crate) const fn also(self, alias: &'static str) -> Self {
        Self { alias: Some(alias), ..self }
    }

    pub(crate) const fn typically(self, low: f64, high: f64) -> Self {
        Self { typical: Some(Typical { low, high }), ..self }
    }

    #[inline]
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name == name || self.alias == Some(name)
    }

    /// Its name and its alias.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        std::iter::once(self.name).chain(self.alias)
    }
}
