//! Input as it was written, before it is checked.

use std::borrow::Cow;

use crate::Diagnostic;
use crate::diagnostic::wording::shorten;

/// A value of a model, shaped as in a model file. Numbers, strings, arrays and `Vec`s convert into
/// it, and [`table!`](crate::table) makes a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// A whole number, which can also be an id.
    Integer(i64),
    /// A number in the model's units.
    Number(f64),
    /// A keyword, an id, or a quantity with its own unit.
    Text(Cow<'a, str>),
    /// True or false.
    Boolean(bool),
    /// JSON's `null`, which no key accepts.
    Null,
    /// A list.
    List(Vec<Value<'a>>),
    /// Keys and their values, in the order written.
    Table(Vec<(Cow<'a, str>, Value<'a>)>),
}

pub(crate) type Entries<'a> = [(Cow<'a, str>, Value<'a>)];

/// Makes a [`Value`] that is a table, with the keys of the model file.
///
/// ```
/// # use gusset_core::table;
/// let beam = table! { nodes: [1, 2], E: "200 GPa", release: table! { j: ["rz"] } };
/// ```
#[macro_export]
macro_rules! table {
    ($($key:ident: $value:expr),* $(,)?) => {
        $crate::Value::Table(::std::vec![$((stringify!($key).into(), $crate::Value::from($value))),*])
    };
}

impl<'a> Value<'a> {
    /// The fault of finding this value where `wanted` belongs.
    pub(crate) fn is_not(&self, wanted: &str) -> Diagnostic {
        let found = match self {
            Self::Integer(number) => format!("the number {number}"),
            Self::Number(number) => format!("the number {number:?}"),
            Self::Text(text) => format!("the text \"{}\"", shorten(text)),
            Self::Boolean(truth) => truth.to_string(),
            Self::Null => "null".to_owned(),
            Self::List(items) => format!("a list of {}", items.len()),
            Self::Table(_) => "a table".to_owned(),
        };
        Diagnostic::new("wrong-type", format!("expected {wanted}, found {found}"))
    }

    /// The id it stands for. The integer 7 and the string "7" are the same id.
    pub(crate) fn id(&self) -> Result<Cow<'_, str>, Diagnostic> {
        match self {
            Self::Text(text) if text.is_empty() => {
                Err(Diagnostic::invalid("an id cannot be empty"))
            }
            Self::Text(text) => Ok(Cow::Borrowed(text)),
            Self::Integer(number) => Ok(number.to_string().into()),
            Self::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
                Ok((*number as i64).to_string().into())
            }
            _ => Err(self.is_not("an id (text or a whole number)")),
        }
    }

    pub(crate) fn text(&self) -> Result<&str, Diagnostic> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(self.is_not("text")),
        }
    }

    /// The items of a list, or the value itself as the only item.
    pub(crate) fn items(&self) -> &[Value<'a>] {
        match self {
            Self::List(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    pub(crate) fn entries(&self) -> Result<&Entries<'a>, Diagnostic> {
        match self {
            Self::Table(entries) => Ok(entries),
            _ => Err(self.is_not("a table of keys")),
        }
    }

    /// The value under `key`, if this is a table that has it.
    pub fn get(&self, key: &str) -> Option<&Value<'a>> {
        match self {
            Self::Table(entries) => {
                entries.iter().find(|entry| entry.0 == key).map(|entry| &entry.1)
            }
            _ => None,
        }
    }

    /// The position among `choices` of this keyword, in any letter case.
    pub(crate) fn keyword<'c>(
        &self,
        code: &'static str,
        what: &str,
        choices: impl IntoIterator<Item = &'c str, IntoIter: Clone>,
    ) -> Result<usize, Diagnostic> {
        let (word, choices) = (self.text()?.trim(), choices.into_iter());
        let found = choices.clone().position(|choice| choice.eq_ignore_ascii_case(word));
        found.ok_or_else(|| Diagnostic::unknown(code, what, word, choices))
    }
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Self::Boolean(truth)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value<'_> {
            fn from(number: $integer) -> Self {
                i64::try_from(number).map_or_else(|_| number.to_string().into(), Self::Integer)
            }
        }
    )*};
}
from_integers!(i32, u32, i64, u64, usize);

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(Cow::Borrowed(text))
    }
}

impl<'a> From<&'a String> for Value<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(Cow::Borrowed(text))
    }
}

impl From<String> for Value<'_> {
    fn from(text: String) -> Self {
        Self::Text(Cow::Owned(text))
    }
}

impl<'a, T: Into<Value<'a>>, const N: usize> From<[T; N]> for Value<'a> {
    fn from(items: [T; N]) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

impl<'a, T: Into<Value<'a>>> From<Vec<T>> for Value<'a> {
    fn from(items: Vec<T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
