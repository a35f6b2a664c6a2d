//! JSON models. Parts stay as slices of the text until they are needed, and are then read one entry
//! at a time, so a large model is never a tree and duplicate keys are seen.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;
use std::marker::PhantomData;
use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Value, limits};
use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::tree::{Fault, Label, Tree, ValueVisitor, too_deep};
use crate::document::Layout;
use crate::read::place::Span;

/// The count of values in one entry from which its memory is checked, at every doubling.
const MANY_VALUES: u64 = 1 << 16;
/// What a value takes at most, with its key and the spare room of its list.
const VALUE_BYTES: u64 = 200;

/// A value, as its part of the whole text.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    whole: &'a str,
    part: &'a str,
}

/// Checks the syntax of the whole text, and shows `visit` its top-level entries.
pub(super) fn parse<'a>(
    text: &'a str,
    visit: &mut dyn FnMut(Option<Label<'a>>, Json<'a>),
) -> Result<(), Fault> {
    Json::whole(text).try_children(visit)
}

/// The text with a space for each byte of its comments and trailing commas, so that everything
/// else keeps its place. `None` if it has none.
pub(super) fn without_comments(text: &str) -> Result<Option<String>, Diagnostic> {
    limits::require_memory("reading the JSON file", text.len() as u64)?;
    let mut bytes = text.as_bytes().to_vec();
    let stripped = json_strip_comments::strip_slice(&mut bytes).ok();
    Ok(stripped.and_then(|()| String::from_utf8(bytes).ok()).filter(|plain| plain != text))
}

type Parser<'a> = serde_json::Deserializer<serde_json::de::StrRead<'a>>;

impl<'a> Json<'a> {
    pub fn whole(text: &'a str) -> Self {
        Self { whole: text, part: text.trim_ascii() }
    }

    /// Runs `read` over the whole of this part.
    fn read<T>(
        self,
        read: impl FnOnce(&mut Parser<'a>) -> serde_json::Result<T>,
    ) -> Result<T, Fault> {
        let mut parser = Parser::from_str(self.part);
        let outcome = read(&mut parser).and_then(|value| parser.end().map(|()| value));
        outcome.map_err(|error| self.fault(&error))
    }

    fn fault(self, error: &serde_json::Error) -> Fault {
        let earlier_lines = self.part.split_inclusive('\n').take(error.line().saturating_sub(1));
        let line_start = self.span().start + earlier_lines.map(str::len).sum::<usize>();
        let at = line_start + error.column().saturating_sub(1);
        // The parser's own line and column count from the start of this part.
        let (message, own_place) =
            (error.to_string(), format!(" at line {} column {}", error.line(), error.column()));
        let cause = message.strip_suffix(&own_place).unwrap_or(&message);
        let diagnostic = Diagnostic::new("syntax", format!("invalid JSON: {cause}"));
        Fault { span: at..at + 1, diagnostic }
    }

    fn try_children(self, visit: &mut dyn FnMut(Option<Label<'a>>, Self)) -> Result<(), Fault> {
        let within = |raw: &'a RawValue| Self { part: raw.get(), ..self };
        let visit = |key: Option<&'a RawValue>, child: &'a RawValue| {
            let name = |key: &'a RawValue| {
                Name.deserialize(&mut Parser::from_str(key.get())).unwrap_or_default()
            };
            visit(key.map(|key| Label { key: name(key), span: within(key).span() }), within(child));
            ControlFlow::Continue(())
        };
        self.read(|json| json.deserialize_any(Each { key: PhantomData, value: PhantomData, visit }))
    }
}

impl<'a> Tree<'a> for Json<'a> {
    fn span(self) -> Span {
        let start = self.part.as_ptr() as usize - self.whole.as_ptr() as usize;
        start..start + self.part.len()
    }

    fn layout(self) -> Layout {
        match self.part.as_bytes().first() {
            Some(b'{') => Layout::Keyed,
            Some(b'[') => Layout::Listed,
            _ => Layout::Setting,
        }
    }

    fn children(self, visit: &mut dyn FnMut(Option<Label<'a>>, Self)) {
        // The syntax was checked when the file was parsed, so the only error is a value with no children.
        let _ = self.try_children(visit);
    }

    fn value(self) -> Result<Value<'a>, Fault> {
        let guard = Guard::default();
        guard.explain(self.read(|json| Any { guard: &guard, depth: 0 }.deserialize(json)))
    }

    fn values(self, visit: &mut ValueVisitor<'_, 'a>) -> Result<(), Fault> {
        let (guard, mut stopped) = (Guard::default(), false);
        let visit = |key, value| {
            guard.held.set(0);
            let flow = visit(key, value);
            stopped = flow.is_break();
            flow
        };
        let outcome = self.read(|json| {
            json.deserialize_any(Each { key: Name, value: Any { guard: &guard, depth: 0 }, visit })
        });
        if stopped { Ok(()) } else { guard.explain(outcome) }
    }
}

/// Visits the entries of an object or the items of an array.
struct Each<K, V, F> {
    key: K,
    value: V,
    visit: F,
}

impl<'a, K, V, F> Visitor<'a> for Each<K, V, F>
where
    K: DeserializeSeed<'a> + Copy,
    V: DeserializeSeed<'a> + Copy,
    F: FnMut(Option<K::Value>, V::Value) -> ControlFlow<()>,
{
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<(), A::Error> {
        while let Some((key, value)) = map.next_entry_seed(self.key, self.value)? {
            if (self.visit)(Some(key), value).is_break() {
                break;
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'a>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element_seed(self.value)? {
            if (self.visit)(None, item).is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// A key, borrowed unless it has escapes.
#[derive(Clone, Copy)]
struct Name;

impl<'a> DeserializeSeed<'a> for Name {
    type Value = Cow<'a, str>;
    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<'a> Visitor<'a> for Name {
    type Value = Cow<'a, str>;
    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }
    fn visit_borrowed_str<E>(self, name: &'a str) -> Result<Self::Value, E> {
        Ok(name.into())
    }
    fn visit_str<E>(self, name: &str) -> Result<Self::Value, E> {
        Ok(name.to_owned().into())
    }
}

/// Keeps one entry within the limits on nesting and memory.
#[derive(Default)]
struct Guard {
    /// The values of the entry so far.
    held: Cell<u64>,
    /// The limit that was passed. The parser can only carry a message.
    fault: Cell<Option<Diagnostic>>,
}

impl Guard {
    #[inline]
    fn admit<E: de::Error>(&self, depth: usize) -> Result<(), E> {
        let held = self.held.get() + 1;
        self.held.set(held);
        let fault = if depth > crate::limits::NESTING {
            Some(too_deep())
        } else if held >= MANY_VALUES && held.is_power_of_two() {
            limits::require_memory("reading the JSON file", VALUE_BYTES * held).err()
        } else {
            None
        };
        fault.map_or(Ok(()), |fault| {
            self.fault.set(Some(fault));
            Err(E::custom("over a limit"))
        })
    }

    fn explain<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        outcome.map_err(|fault| Fault {
            diagnostic: self.fault.take().unwrap_or(fault.diagnostic),
            ..fault
        })
    }
}

/// Any value.
#[derive(Clone, Copy)]
struct Any<'g> {
    guard: &'g Guard,
    depth: usize,
}

impl<'a> DeserializeSeed<'a> for Any<'_> {
    type Value = Value<'a>;
    #[inline]
    fn deserialize<D: Deserializer<'a>>(self, deserializer: D) -> Result<Value<'a>, D::Error> {
        self.guard.admit(self.depth)?;
        deserializer.deserialize_any(Self { depth: self.depth + 1, ..self })
    }
}

impl<'a> Visitor<'a> for Any<'_> {
    type Value = Value<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }
    fn visit_bool<E>(self, truth: bool) -> Result<Value<'a>, E> {
        Ok(Value::Boolean(truth))
    }
    fn visit_i64<E>(self, number: i64) -> Result<Value<'a>, E> {
        Ok(number.into())
    }
    fn visit_u64<E>(self, number: u64) -> Result<Value<'a>, E> {
        Ok(number.into())
    }
    fn visit_f64<E>(self, number: f64) -> Result<Value<'a>, E> {
        Ok(number.into())
    }
    fn visit_borrowed_str<E>(self, text: &'a str) -> Result<Value<'a>, E> {
        Ok(text.into())
    }
    fn visit_str<E>(self, text: &str) -> Result<Value<'a>, E> {
        Ok(text.to_owned().into())
    }
    fn visit_unit<E>(self) -> Result<Value<'a>, E> {
        Ok(Value::Null)
    }
    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<Value<'a>, A::Error> {
        let mut list = Vec::new();
        while let Some(item) = items.next_element_seed(self)? {
            list.push(item);
        }
        Ok(Value::List(list))
    }
    fn visit_map<A: MapAccess<'a>>(self, mut map: A) -> Result<Value<'a>, A::Error> {
        let mut entries = Vec::new();
        while let Some(entry) = map.next_entry_seed(Name, self)? {
            entries.push(entry);
        }
        Ok(Value::Table(entries))
    }
}
