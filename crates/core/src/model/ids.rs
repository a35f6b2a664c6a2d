//! Ids in the order given, stored compactly and found quickly.

use std::borrow::Cow;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};
use unicode_normalization::UnicodeNormalization;

use crate::diagnostic::wording::shorten;
use crate::limits::make_room;
use crate::{Diagnostic, Value};

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub(crate) struct Ids {
    text: String,
    ends: Vec<usize>,
    /// Positions by number, for ids that are whole numbers not far above their count. Generated
    /// models use nothing else, and this spares them a hash and a cache miss for each.
    numbered: Vec<u32>,
    named: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

/// The number that is written exactly as `id`.
#[inline]
fn number(id: &str) -> Option<usize> {
    let plain = id.len() <= 9 && !id.starts_with('+') && (id == "0" || !id.starts_with('0'));
    plain.then(|| id.parse().ok())?
}

/// Systems differ in whether they store `ü` as one character or as two, so ids are compared as one.
#[inline]
fn composed(id: &str) -> Cow<'_, str> {
    if id.is_ascii() { id.into() } else { id.nfc().collect::<String>().into() }
}

pub(crate) fn is_same_name(a: &str, b: &str) -> bool {
    a == b || a.nfc().eq(b.nfc())
}

#[inline]
fn slice<'a>(text: &'a str, ends: &[usize], index: usize) -> &'a str {
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

impl Ids {
    #[inline]
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> &str {
        slice(&self.text, &self.ends, index)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.len()).map(|index| self.get(index))
    }

    #[inline]
    fn by_number(&self, number: usize) -> Option<usize> {
        self.numbered.get(number).filter(|index| **index != ABSENT).map(|index| *index as usize)
    }

    #[inline]
    pub fn find(&self, id: &str) -> Option<usize> {
        number(id).and_then(|number| self.by_number(number)).or_else(|| self.by_name(id))
    }

    #[inline]
    fn by_name(&self, id: &str) -> Option<usize> {
        let id = composed(id);
        let is_it = |index: &u32| composed(self.get(*index as usize)) == id;
        self.named.find(self.hasher.hash_one(&*id), is_it).map(|index| *index as usize)
    }

    /// The position of the `noun` that `value` refers to.
    #[inline]
    pub fn resolve(
        &self,
        value: &Value<'_>,
        code: &'static str,
        noun: &str,
    ) -> Result<usize, Diagnostic> {
        if let Value::Integer(number) = value
            && let Some(index) =
                usize::try_from(*number).ok().and_then(|number| self.by_number(number))
        {
            return Ok(index);
        }
        let id = value.id()?;
        self.find_loosely(&id).ok_or_else(|| Diagnostic::unknown(code, noun, &id, self.iter()))
    }

    /// It takes 3.0 for 3 as well, as data frames write a column of ids that has gaps so.
    #[inline]
    pub fn find_loosely(&self, id: &str) -> Option<usize> {
        let whole = || self.find(id.strip_suffix(".0").filter(|digits| number(digits).is_some())?);
        self.find(id).or_else(whole)
    }

    /// Adds a new id, unless there are `limit` already, and returns its position.
    pub fn insert(&mut self, id: &str, limit: usize) -> Result<usize, Diagnostic> {
        if self.find(id).is_some() {
            return Err(Diagnostic::new(
                "duplicate-id",
                format!("the id `{}` is used twice", shorten(id)),
            ));
        }
        let index = self.len();
        if index >= limit {
            return Err(Diagnostic::new(
                crate::diagnostic::code::LIMIT,
                format!("a model can have at most {limit} of these"),
            ));
        }
        make_room(&mut self.ends)?;
        self.text.push_str(id);
        self.ends.push(self.text.len());
        match number(id).filter(|number| *number < 8 * index + 1024) {
            Some(number) => {
                if self.numbered.len() <= number {
                    self.numbered.resize(number + 1, ABSENT);
                }
                self.numbered[number] = index as u32;
            }
            None => {
                let Self { text, ends, named, hasher, .. } = self;
                let hash =
                    |index: &u32| hasher.hash_one(&*composed(slice(text, ends, *index as usize)));
                named.insert_unique(hash(&(index as u32)), index as u32, hash);
            }
        }
        Ok(index)
    }
}
