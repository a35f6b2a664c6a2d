//! The long parts of a large TOML model, which are parsed a piece at a time.
//!
//! The parser needs about a hundred times a text's size, and touching that much memory is most of
//! its time. Under a header such as `[nodes]`, any run of whole entries is a document of its own.
//! So those lines are set aside, the rest of the file is parsed whole, and they are parsed later in
//! small pieces and in parallel.

use std::borrow::Cow;
use std::ops::ControlFlow;

use gusset_core::{Step, limits};
use rayon::prelude::*;

use super::toml;
use super::tree::{self, Fault, Tree};
use crate::document::{Layout, PARTS, Sink};
use crate::read::place::Span;
use crate::read::reader::Wanted;

/// The bytes in a piece, whose tree then stays within a processor's cache.
const PIECE_BYTES: usize = 1 << 14;
/// The pieces that are parsed at once. A file smaller than one batch is parsed whole.
const BATCH_PIECES: usize = 16;
/// An entry longer than this has a bracket that is never closed, and is cut off for the parser to
/// say so.
const LONGEST_ENTRY: usize = 1 << 18;

/// The lines under the header of a part.
struct LongPart {
    key: &'static str,
    /// They follow one another without a gap, and there is at least one.
    pieces: Vec<Span>,
}

impl LongPart {
    fn span(&self) -> Span {
        self.pieces[0].start..self.pieces[self.pieces.len() - 1].end
    }
}

/// A text with its long parts set aside.
pub(super) struct Split<'a> {
    text: &'a str,
    /// In the order of the text.
    parts: Vec<LongPart>,
}

impl<'a> Split<'a> {
    /// Sets nothing aside.
    pub fn whole(text: &'a str) -> Self {
        Self { text, parts: Vec::new() }
    }

    pub fn of_toml(text: &'a str) -> Self {
        let mut split = Self::whole(text);
        let mut at = if text.len() < PIECE_BYTES * BATCH_PIECES { text.len() } else { 0 };
        while at < text.len() {
            let statement = Statement::at(text, at, usize::MAX);
            let header = keyed_part(&text[at..statement.end]);
            at = statement.end;
            if let Some(key) = header
                && let Some(pieces) = pieces(text, at).filter(|pieces| pieces.len() > 1)
            {
                let part = LongPart { key, pieces };
                at = part.span().end;
                split.parts.push(part);
            }
        }
        split
    }

    /// The text without the long parts, whose headers remain.
    pub fn rest(&self) -> Cow<'a, str> {
        if self.parts.is_empty() {
            return self.text.into();
        }
        let (mut rest, mut from) = (String::new(), 0);
        for part in &self.parts {
            rest.push_str(&self.text[from..part.span().start]);
            from = part.span().end;
        }
        (rest + &self.text[from..]).into()
    }

    /// Where a span of the [`rest`](Self::rest) lies in the whole text.
    pub fn span_in_text(&self, mut span: Span) -> Span {
        for gap in self.parts.iter().map(LongPart::span) {
            if span.start >= gap.start {
                span = shifted(span, gap.len());
            }
        }
        span
    }

    /// Sends the entries of `key` that were set aside. Faults lie in the whole text.
    pub fn send(&self, key: &str, sink: &mut dyn Sink) -> Result<(), Vec<Fault>> {
        let parts = self.parts.iter().filter(|part| part.key == key);
        for batch in parts.flat_map(|part| part.pieces.chunks(BATCH_PIECES)) {
            let trees: Vec<_> =
                batch.par_iter().map(|piece| toml::parse(&self.text[piece.clone()])).collect();
            let mut faults = Vec::new();
            for (piece, tree) in batch.iter().zip(&trees) {
                let in_text = |fault: &Fault| Fault {
                    span: shifted(fault.span.clone(), piece.start),
                    diagnostic: fault.diagnostic.clone(),
                };
                match tree {
                    Err(syntax) => faults.extend(syntax.iter().map(in_text)),
                    Ok(tree) if faults.is_empty() => {
                        let sent = tree.values(&mut |id, value| {
                            sink.entry(key, id.map(gusset_core::Value::Text), value);
                            ControlFlow::Continue(())
                        });
                        faults.extend(sent.as_ref().err().map(in_text));
                    }
                    Ok(_) => {}
                }
            }
            // Freeing the trees takes a good part of the time.
            trees.into_par_iter().for_each(drop);
            if !faults.is_empty() {
                faults.truncate(limits::FAULTS);
                return Err(faults);
            }
            if sink.is_closed() {
                break;
            }
        }
        Ok(())
    }

    /// Sets `spans[wanted.index]` for the diagnostics about entries that were set aside. Only
    /// those entries are parsed.
    pub fn follow(&self, wanted: &[Wanted<'_>], spans: &mut [Option<Span>]) {
        for part in &self.parts {
            // Each diagnostic, with the uses of its id that are yet to be passed.
            let mut sought: Vec<Wanted<'_>> =
                wanted.iter().copied().filter(|wanted| wanted.is_in(part.key)).collect();
            let Span { start: mut at, end } = part.span();
            while at < end && !sought.is_empty() {
                let statement = Statement::at(self.text, at, LONGEST_ENTRY);
                if let Some(equals) = statement.equals {
                    let id = unquoted(&self.text[at..equals]);
                    sought.retain_mut(|wanted| {
                        let path = wanted.diagnostic.path();
                        if !matches!(&path[1], Step::Key(key) if *key == id) {
                            return true;
                        }
                        self.follow_in_entry(at..statement.end, *wanted, spans);
                        let is_later = path.len() == 2 && wanted.earlier_uses > 0;
                        wanted.earlier_uses = wanted.earlier_uses.saturating_sub(1);
                        is_later
                    });
                }
                at = statement.end;
            }
        }
    }

    fn follow_in_entry(&self, entry: Span, wanted: Wanted<'_>, spans: &mut [Option<Span>]) {
        if let Ok(table) = toml::parse(&self.text[entry.clone()]) {
            spans[wanted.index] = None;
            tree::follow(&table, 1, &[wanted], spans);
            spans[wanted.index] = spans[wanted.index].take().map(|span| shifted(span, entry.start));
        }
    }
}

fn shifted(span: Span, by: usize) -> Span {
    span.start + by..span.end + by
}

/// The key that this text spells.
fn unquoted(key: &str) -> Cow<'_, str> {
    let key = key.trim_ascii();
    if !key.starts_with(['"', '\'']) {
        return key.into();
    }
    if !key.contains('\\') {
        return key.get(1..key.len() - 1).unwrap_or_default().into();
    }
    let mut spelled = String::new();
    if let Ok(table) = toml::parse(&format!("{key} = 0")) {
        table.children(&mut |label, _| spelled.extend(label.map(|label| label.key)));
    }
    spelled.into()
}

/// The part of entries by id whose header starts this text.
fn keyed_part(text: &str) -> Option<&'static str> {
    let name = text.trim_start_matches([' ', '\t']).strip_prefix('[')?;
    let is_named = |key: &str| name.strip_prefix(key).is_some_and(|rest| rest.starts_with(']'));
    PARTS
        .iter()
        .find(|part| part.layout == Layout::Keyed && is_named(part.key))
        .map(|part| part.key)
}

/// The entries from `start` to the next header, in pieces. `None` if a key is dotted, for then the
/// lines of one entry could fall in different pieces.
fn pieces(text: &str, start: usize) -> Option<Vec<Span>> {
    let mut pieces = Vec::new();
    let (mut piece_start, mut at) = (start, start);
    while at < text.len() && !text[at..].trim_start_matches([' ', '\t']).starts_with('[') {
        let statement = Statement::at(text, at, LONGEST_ENTRY);
        if statement.is_dotted {
            return None;
        }
        at = statement.end;
        if at - piece_start >= PIECE_BYTES {
            pieces.push(piece_start..at);
            piece_start = at;
        }
    }
    if at > piece_start {
        pieces.push(piece_start..at);
    }
    Some(pieces)
}

/// For each byte, whether it bears on where a statement ends or on its key. Most do not, and a
/// table passes over them quickest.
const IS_SIGN: [bool; 256] = {
    let (signs, mut is_sign, mut at) = (b"\"'#[]{}=.\n", [false; 256], 0);
    while at < signs.len() {
        is_sign[signs[at] as usize] = true;
        at += 1;
    }
    is_sign
};

/// An entry, a header, or a line with neither.
struct Statement {
    /// Just past the line end that closes it.
    end: usize,
    /// Where the `=` after its key is.
    equals: Option<usize>,
    is_dotted: bool,
}

impl Statement {
    /// The one that starts at `start`. After `longest` bytes it ends with its line in any case.
    fn at(text: &str, start: usize, longest: usize) -> Self {
        let bytes = text.as_bytes();
        let mut statement = Self { end: text.len(), equals: None, is_dotted: false };
        let (mut at, mut depth) = (start, 0_usize);
        while let Some(skipped) = bytes[at..].iter().position(|byte| IS_SIGN[usize::from(*byte)]) {
            at += skipped + 1;
            match bytes[at - 1] {
                b'"' | b'\'' => at = end_of_string(bytes, at - 1),
                b'#' => at += bytes[at..].iter().take_while(|byte| **byte != b'\n').count(),
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                b'=' if statement.equals.is_none() => statement.equals = Some(at - 1),
                b'.' if statement.equals.is_none() => statement.is_dotted = true,
                // No value looks like a part's header, so a bracket still open there is a slip.
                b'\n'
                    if depth == 0 || at - start > longest || keyed_part(&text[at..]).is_some() =>
                {
                    statement.end = at;
                    break;
                }
                _ => {}
            }
        }
        statement
    }
}

/// Just past the string whose first quote is at `start`, or at the end of its line if it is open.
fn end_of_string(bytes: &[u8], start: usize) -> usize {
    let quote = bytes[start];
    let is_multiline = bytes[start..].starts_with(&[quote; 3]);
    let mut at = start + if is_multiline { 3 } else { 1 };
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'\\' if quote == b'"' => at += 2,
            b'\n' if !is_multiline => return at,
            _ if byte == quote && !is_multiline => return at + 1,
            _ if byte == quote => {
                // Quotes that belong to the string may come just before the three that close it.
                let quotes = bytes[at..].iter().take_while(|byte| **byte == quote).count();
                at += quotes;
                if quotes >= 3 {
                    return at;
                }
            }
            _ => at += 1,
        }
    }
    bytes.len()
}
