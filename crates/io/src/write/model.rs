//! Writes a stream of entries as a model file, an entry to a line.

use std::io::{self, Write};

use gusset_core::{Diagnostic, Value};

use super::{BUFFER_BYTES, token};
use crate::Syntax;
use crate::document::Sink;

/// The part whose entries are being written.
struct OpenPart {
    key: String,
    has_ids: bool,
}

pub(crate) struct ModelWriter<'w> {
    syntax: Syntax,
    out: &'w mut dyn Write,
    buffer: Vec<u8>,
    part: Option<OpenPart>,
    has_keys: bool,
    error: Option<io::Error>,
}

impl<'w> ModelWriter<'w> {
    pub fn new(syntax: Syntax, out: &'w mut dyn Write) -> Self {
        Self { syntax, out, buffer: Vec::new(), part: None, has_keys: false, error: None }
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.syntax == Syntax::Json {
            self.close_json_part();
            self.push(if self.has_keys { "\n}\n" } else { "{}\n" });
        }
        self.error.map_or_else(|| self.out.write_all(&self.buffer), Err)
    }

    fn push(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    fn close_json_part(&mut self) {
        if let Some(part) = self.part.take() {
            self.push(if part.has_ids { "\n }" } else { "\n ]" });
        }
    }

    fn open_json_key(&mut self, key: &str) {
        self.close_json_part();
        let lead = if std::mem::replace(&mut self.has_keys, true) { ",\n " } else { "{\n " };
        self.push(lead);
        self.key(key);
    }

    fn key(&mut self, key: &str) {
        let is_bare = !key.is_empty()
            && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-');
        match self.syntax {
            Syntax::Toml if is_bare => self.push(key),
            _ => token::string(&mut self.buffer, key),
        }
        self.push(if self.syntax == Syntax::Toml { " = " } else { ":" });
    }

    fn value(&mut self, value: &Value<'_>) {
        let (comma, open, close) =
            if self.syntax == Syntax::Toml { (", ", "{ ", " }") } else { (",", "{", "}") };
        match value {
            Value::Integer(integer) => self.push(itoa::Buffer::new().format(*integer)),
            Value::Number(number) if number.is_finite() => token::number(&mut self.buffer, *number),
            Value::Text(text) => token::string(&mut self.buffer, text),
            Value::Boolean(truth) => self.push(if *truth { "true" } else { "false" }),
            Value::List(items) => {
                self.push("[");
                for (at, item) in items.iter().enumerate() {
                    self.push(if at > 0 { comma } else { "" });
                    self.value(item);
                }
                self.push("]");
            }
            Value::Table(entries) => {
                self.push(open);
                for (at, (key, item)) in entries.iter().enumerate() {
                    self.push(if at > 0 { comma } else { "" });
                    self.key(key);
                    self.value(item);
                }
                self.push(close);
            }
            other => self.fault(Diagnostic::invalid(format!("no key of a model takes {other:?}"))),
        }
    }

    /// A TOML table under its `header`, a key to a line.
    fn block(&mut self, header: &str, table: &Value<'_>) {
        self.push(header);
        let Value::Table(entries) = table else {
            return self.fault(Diagnostic::invalid(format!("{} must be a table", header.trim())));
        };
        entries.iter().for_each(|(key, value)| self.line(key, value));
    }

    fn line(&mut self, key: &str, value: &Value<'_>) {
        self.key(key);
        self.value(value);
        self.push("\n");
    }
}

impl Sink for ModelWriter<'_> {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        match self.syntax {
            Syntax::Json => {
                self.open_json_key(key);
                self.value(&value);
            }
            // After a table has begun, a plain key would fall into it.
            Syntax::Toml if self.part.is_some() => self.block(&format!("\n[{key}]\n"), &value),
            Syntax::Toml => self.line(key, &value),
        }
    }

    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        let is_first = self.part.as_ref().is_none_or(|open| open.key != part);
        let mut digits = itoa::Buffer::new();
        let id = id.as_ref().map(|id| match id {
            Value::Integer(number) => digits.format(*number),
            Value::Text(text) => text,
            _ => "",
        });
        match (self.syntax, id) {
            (Syntax::Json, _) => {
                if is_first {
                    self.open_json_key(part);
                    self.push(if id.is_some() { "{" } else { "[" });
                }
                self.push(if is_first { "\n  " } else { ",\n  " });
                if let Some(id) = id {
                    self.key(id);
                }
                self.value(&value);
            }
            (Syntax::Toml, Some(id)) => {
                if is_first {
                    self.push(&format!("\n[{part}]\n"));
                }
                self.line(id, &value);
            }
            (Syntax::Toml, None) => self.block(&format!("\n[[{part}]]\n"), &value),
        }
        if is_first {
            self.part = Some(OpenPart { key: part.to_owned(), has_ids: id.is_some() });
        }
        if self.buffer.len() > BUFFER_BYTES && self.error.is_none() {
            self.error = self.out.write_all(&self.buffer).err();
            self.buffer.clear();
        }
    }

    fn fault(&mut self, fault: Diagnostic) {
        self.error.get_or_insert_with(|| io::Error::other(fault));
    }

    fn is_closed(&self) -> bool {
        self.error.is_some()
    }
}
