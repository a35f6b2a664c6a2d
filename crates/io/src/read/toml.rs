//! TOML models.

use std::borrow::Cow;
use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Value, limits};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::place::{Placed, Source};
use super::tree::{Label, Span, Tree, syntax_fault, too_deep};
use crate::document::Layout;

pub(super) fn parse(source: &Source) -> Result<Spanned<DeValue<'_>>, Vec<Placed>> {
    // The parser keeps every token, and a map for each table.
    let weight = |byte: u8| match byte {
        b'{' | b'[' => 700,
        b'.' | b'=' => 300,
        b',' | b' ' | b'\n' | b'\t' | b'#' | b']' | b'}' | b'"' | b'\'' => 110,
        _ => 1,
    };
    limits::require_memory("reading the TOML file", source.text.bytes().map(weight).sum())
        .map_err(|fault| vec![fault.with_hint("JSON and CSV tables need far less").into()])?;
    let (table, errors) = DeTable::parse_recoverable(&source.text);
    let mut faults: Vec<Placed> = Vec::new();
    for error in errors.iter().take(4 * limits::FAULTS) {
        let span = error.span().unwrap_or_default();
        let fault = match (error.message(), source.text.get(span.clone())) {
            ("duplicate key", Some(key)) => source
                .fault(span, Diagnostic::new("duplicate-id", format!("`{key}` is given twice"))),
            (message, _) => syntax_fault(source, span, format!("invalid TOML: {message}")),
        };
        // One slip can draw several complaints about its line.
        let line = |fault: &Placed| fault.place.as_ref().map(|place| place.line);
        if faults.len() < limits::FAULTS && faults.iter().all(|other| line(other) != line(&fault)) {
            faults.push(fault);
        }
    }
    faults.sort_by_key(|fault| fault.place.as_ref().map(|place| place.line));
    if faults.is_empty() {
        Ok(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
    } else {
        Err(faults)
    }
}

fn convert<'a>(
    node: &'a Spanned<DeValue<'a>>,
    depth: usize,
) -> Result<Value<'a>, (Span, Diagnostic)> {
    let invalid = |message: &str| (Spanned::span(node), Diagnostic::invalid(message));
    if depth > crate::limits::NESTING {
        return Err((Spanned::span(node), too_deep()));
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

    fn children(self, visit: &mut dyn FnMut(Label<'a>, Self)) {
        match self.get_ref() {
            DeValue::Table(table) => table.iter().for_each(|(key, value)| {
                visit(Some((Cow::Borrowed(key.get_ref()), key.span())), value)
            }),
            DeValue::Array(items) => items.iter().for_each(|item| visit(None, item)),
            _ => {}
        }
    }

    fn value(self) -> Result<Value<'a>, (Span, Diagnostic)> {
        convert(self, 0)
    }

    fn values(
        self,
        visit: &mut dyn FnMut(Option<Cow<'a, str>>, Value<'a>) -> ControlFlow<()>,
    ) -> Result<(), (Span, Diagnostic)> {
        let mut flow = Ok(ControlFlow::Continue(()));
        self.children(&mut |label, child| {
            if matches!(flow, Ok(ControlFlow::Continue(()))) {
                flow = child.value().map(|value| visit(label.map(|label| label.0), value));
            }
        });
        flow.map(drop)
    }
}
