//! A quick way through large TOML models.
//!
//! The parser needs about a hundred times a file's size, and touching that much memory is most of
//! its time. Where `[nodes]` and `[elements]` have an entry to a line, any run of their lines is a
//! document of its own, so they can be parsed a piece at a time and in parallel. This is only an
//! attempt: on any doubt or fault, the file is read again as a whole.

use gusset_core::{Diagnostic, Value};
use rayon::prelude::*;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::place::Source;
use super::tree::Tree;
use crate::document::Sink;

/// Bytes in a piece, and pieces in memory at once. Smaller files than a batch are read whole.
const PIECE: usize = 1 << 14;
const BATCH: usize = 16;

/// A file with the lines of its long parts set aside.
pub(super) struct Split<'a> {
    /// The rest of the file, in which an entry with no id stands for each long part.
    pub rest: Source,
    bodies: Vec<(&'static str, &'a str)>,
}

/// No real entry has an empty id.
const MARKER: &str = "\"\" = 0\n";

impl<'a> Split<'a> {
    pub fn of(source: &'a Source) -> Option<Self> {
        let text = source.text.as_str();
        // In a string of several lines, what looks like a header may be none.
        if text.len() < PIECE * BATCH || text.contains("\"\"\"") || text.contains("'''") {
            return None;
        }
        let (mut rest, mut bodies, mut unread) = (String::new(), Vec::new(), text);
        while !unread.is_empty() {
            let (block, after) =
                unread.split_at(unread.find("\n[").map_or(unread.len(), |at| at + 1));
            let (header, body) = block.split_once('\n').unwrap_or((block, ""));
            let name = header
                .split('#')
                .next()
                .unwrap_or("")
                .trim()
                .strip_prefix('[')
                .and_then(|name| name.strip_suffix(']'));
            match ["nodes", "elements"].into_iter().find(|part| name == Some(part)) {
                Some(part) => {
                    rest.extend([header, "\n", MARKER]);
                    bodies.push((part, body));
                }
                None => rest.push_str(block),
            }
            unread = after;
        }
        Some(Self { rest: Source { name: source.name.clone(), text: rest }, bodies })
    }
}

/// Passes on a model from the rest of a [`Split`] file, with the long parts put back.
pub(super) struct Splicer<'s, S> {
    pub split: &'s Split<'s>,
    pub sink: &'s mut S,
}

impl<S: Sink> Splicer<'_, S> {
    fn send_body(&mut self, part: &str, mut body: &str) -> Option<()> {
        while !body.is_empty() && !self.sink.is_closed() {
            let pieces = std::iter::from_fn(|| {
                let newline = body.bytes().skip(PIECE).position(|byte| byte == b'\n');
                let piece;
                (piece, body) = body.split_at(newline.map_or(body.len(), |at| PIECE + at + 1));
                Some(piece).filter(|piece| !piece.is_empty())
            });
            let pieces: Vec<&str> = pieces.take(BATCH).collect();
            let tables = pieces.into_par_iter().map(|piece| {
                // A header would start a table that the next piece knows nothing of.
                let is_plain = piece.len() < 64 * PIECE
                    && !piece.lines().any(|line| line.trim_start().starts_with('['));
                let table = is_plain.then(|| DeTable::parse(piece).ok())??;
                Some(Spanned::new(table.span(), DeValue::Table(table.into_inner())))
            });
            let tables: Vec<_> = tables.collect::<Option<_>>()?;
            for table in &tables {
                let sent = table.values(&mut |id, value| {
                    self.sink.entry(part, id.map(Value::Text), value);
                    std::ops::ControlFlow::Continue(())
                });
                sent.ok()?;
            }
            tables.into_par_iter().for_each(drop);
        }
        Some(())
    }
}

impl<S: Sink> Sink for Splicer<'_, S> {
    fn setting(&mut self, key: &str, value: Value<'_>) {
        self.sink.setting(key, value);
    }

    fn entry(&mut self, part: &str, id: Option<Value<'_>>, value: Value<'_>) {
        match self.split.bodies.iter().find(|body| body.0 == part && id == Some("".into())) {
            Some((_, body)) if self.send_body(part, body).is_none() => {
                self.fault(Diagnostic::new("syntax", "not an entry to a line"))
            }
            Some(_) => {}
            None => self.sink.entry(part, id, value),
        }
    }

    fn fault(&mut self, fault: Diagnostic) {
        self.sink.fault(fault);
    }

    fn is_closed(&self) -> bool {
        self.sink.is_closed()
    }
}
