//! TOML models.

use std::borrow::Cow;
use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Value, limits};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::tree::{Fault, Label, Tree, ValueVisitor, too_deep};
use crate::document::Layout;
use crate::read::place::Span;

/// One slip can draw several complaints, so more are kept than will be reported.
const MOST_COMPLAINTS: usize = 4 * limits::FAULTS;

/// Refuses a text that the parser, which keeps every token and a map for each table, has no room for.
pub(super) fn require_memory(text: &str) -> Result<(), Diagnostic> {
    const TABLE_OR_LIST_BYTES: u64 = 700;
    const KEY_BYTES: u64 = 300;
    const TOKEN_BYTES: u64 = 110;
    let need = |byte: u8| match byte {
        b'{' | b'[' => TABLE_OR_LIST_BYTES,
        b'.' | b'=' => KEY_BYTES,
        b',' | b' ' | b'\n' | b'\t' | b'#' | b']' | b'}' | b'"' | b'\'' => TOKEN_BYTES,
        _ => 1,
    };
    limits::require_memory("reading the TOML file", text.bytes().map(need).sum())
        .map_err(|fault| fault.with_hint("JSON and CSV tables need far less"))
}

pub(super) fn parse(text: &str) -> Result<Spanned<DeValue<'_>>, Vec<Fault>> {
    let (table, errors) = DeTable::parse_recoverable(text);
    if errors.is_empty() {
        return Ok(Spanned::new(table.span(), DeValue::Table(table.into_inner())));
    }
    let fault = |error: &toml::de::Error| {
        let span = error.span().unwrap_or_default();
        // The parser's errors have no kind, so only its wording tells a duplicate.
        let diagnostic = match (error.message(), text.get(span.clone())) {
            ("duplicate key", Some(key)) => {
                Diagnostic::new("duplicate-id", format!("`{key}` is given twice"))
            }
            (message, _) => Diagnostic::new("syntax", format!("invalid TOML: {message}")),
        };
        Fault { span, diagnostic }
    };
    Err(errors.iter().take(MOST_COMPLAINTS).map(fault).collect())
}

fn convert<'a>(node: &'a Spanned<DeValue<'a>>, depth: usize) -> Result<Value<'a>, Fault> {
    let invalid =
        |message: &str| Fault { span: node.span(), diagnostic: Diagnostic::invalid(message) };
    if depth > crate::limits::NESTING {
        return Err(Fault { span: node.span(), diagnostic: too_deep() });
    }
    Ok(match node.get_ref() {
        DeValue::String(text) => Value::Text(Cow::Borrowed(text)),
        DeValue::Integer(integer) => {
            match (i64::from_str_radix(integer.as_str(), integer.radix()), integer.radix()) {
                (Ok(integer), _) => Value::Integer(integer),
                (Err(_), 10) => Value::Number(
                    integer.as_str().parse().map_err(|_| invalid("the number cannot be read"))?,
                ),
                (Err(_), _) => return Err(invalid("the number is too large")),
            }
        }
        DeValue::Float(float) => {
            Value::Number(float.as_str().parse().map_err(|_| invalid("the number cannot be read"))?)
        }
        DeValue::Boolean(truth) => Value::Boolean(*truth),
        DeValue::Datetime(_) => return Err(invalid("no key takes a date; put text in quotes")),
        DeValue::Array(items) => Value::List(
            items.iter().map(|item| convert(item, depth + 1)).collect::<Result<_, _>>()?,
        ),
        DeValue::Table(table) => {
            let entries = table.iter().map(|(key, value)| {
                Ok((Cow::Borrowed(&**key.get_ref()), convert(value, depth + 1)?))
            });
            Value::Table(entries.collect::<Result<_, _>>()?)
        }
    })
}

impl<'a> Tree<'a> for &'a Spanned<DeValue<'a>> {
    fn span(self) -> Span {
        Spanned::span(self)
    }

    fn layout(self) -> Layout {
        match self.get_ref() {
            DeValue::Table(_) => Layout::Keyed,
            DeValue::Array(_) => Layout::Listed,
            _ => Layout::Setting,
        }
    }

    fn children(self, visit: &mut dyn FnMut(Option<Label<'a>>, Self)) {
        match self.get_ref() {
            DeValue::Table(table) => table.iter().for_each(|(key, value)| {
                visit(Some(Label { key: Cow::Borrowed(key.get_ref()), span: key.span() }), value)
            }),
            DeValue::Array(items) => items.iter().for_each(|item| visit(None, item)),
            _ => {}
        }
    }

    fn value(self) -> Result<Value<'a>, Fault> {
        convert(self, 0)
    }

    fn values(self, visit: &mut ValueVisitor<'_, 'a>) -> Result<(), Fault> {
        let mut flow = Ok(ControlFlow::Continue(()));
        self.children(&mut |label, child| {
            if matches!(flow, Ok(ControlFlow::Continue(()))) {
                flow = child.value().map(|value| visit(label.map(|label| label.key), value));
            }
        });
        flow.map(drop)
    }
}
