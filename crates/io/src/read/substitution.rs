//! Writes the values that are set into a model, as its parameters.

use std::borrow::Cow;

use gusset_core::{Diagnostic, Substitution, Value};

use crate::document::{PARTS, Sink};

/// Passes a model on to `sink`, with the values in the place of its own.
pub(super) struct Substituted<'s> {
    sink: &'s mut dyn Sink,
    /// Empty once they have been passed on.
    values: Vec<(Cow<'static, str>, Value<'static>)>,
}

impl<'s> Substituted<'s> {
    pub fn new(sink: &'s mut dyn Sink, substitution: &Substitution) -> Self {
        let entry = |(name, text): (&str, &str)| {
            let number = text.parse().map(Value::Integer).or(text.parse().map(Value::Number));
            (name.to_owned().into(), number.unwrap_or_else(|_| text.to_owned().into()))
        };
        Self { sink, values: substitution.values().map(entry).collect() }
    }

    fn pass_parameters(&mut self, mut entries: Vec<(Cow<'_, str>, Value<'_>)>) {
        for (name, value) in std::mem::take(&mut self.values) {
            match entries.iter_mut().find(|(other, _)| *other == name) {
                Some((_, written)) => *written = value,
                None => entries.push((name, value)),
            }
        }
        self.sink.setting("parameters", Value::Table(entries));
    }

    /// A model that has only symbols gets its parameters ahead of the first part that follows them.
    fn before(&mut self, key: &str) {
        let position = |key: &str| PARTS.iter().position(|part| part.key == key);
        if !self.values.is_empty() && position(key) > position("parameters") {
            self.pass_parameters(Vec::new());
        }
    }
}

impl Sink for Substituted<'_> {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        self.before(key);
        let is_set =
            |name: &Value<'_>| self.values.iter().any(|(set, _)| *name == Value::from(&**set));
        match (key, value) {
            ("parameters", Value::Table(entries)) => self.pass_parameters(entries),
            ("symbols", Value::List(mut names)) => {
                names.retain(|name| !is_set(name));
                self.sink.setting(key, Value::List(names));
            }
            ("symbols", name) if is_set(&name) => {}
            (_, value) => self.sink.setting(key, value),
        }
    }

    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        self.before(part);
        self.sink.entry(part, id, value);
    }

    fn fault(&mut self, fault: Diagnostic) {
        self.sink.fault(fault);
    }

    fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }
}
