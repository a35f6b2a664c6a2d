//! What the reader needs of a syntax: its values, and where they lie.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range};

use gusset_core::{Diagnostic, Step, Value};

use super::place::{Placed, Source};
use crate::document::Layout;

pub(super) type Span = Range<usize>;

/// A key with its place. An item of a list has none.
pub(super) type Label<'a> = Option<(Cow<'a, str>, Span)>;

/// A value in a parsed file.
pub(super) trait Tree<'a>: Copy {
    fn span(self) -> Span;
    /// Keyed for a table, listed for a list, and otherwise a setting.
    fn layout(self) -> Layout;
    /// Shows `visit` each entry of a table or item of a list.
    fn children(self, visit: &mut dyn FnMut(Label<'a>, Self));
    fn value(self) -> Result<Value<'a>, (Span, Diagnostic)>;
    /// Like `children`, but with each child as a value. Only one is in memory at a time.
    fn values(
        self,
        visit: &mut dyn FnMut(Option<Cow<'a, str>>, Value<'a>) -> ControlFlow<()>,
    ) -> Result<(), (Span, Diagnostic)>;
}

/// Narrows each of `spans` to where its diagnostic's path leads from `tree`, `depth` steps in, or
/// as far as the path exists. All are followed at once, so a large file is read once a level.
pub(super) fn follow<'a>(
    tree: impl Tree<'a>,
    depth: usize,
    wanted: &[(usize, &Diagnostic)],
    spans: &mut [Option<Span>],
) {
    let wanted: Vec<_> =
        wanted.iter().filter(|(_, diagnostic)| diagnostic.path().len() > depth).collect();
    if wanted.is_empty() {
        return;
    }
    let (mut found, mut position) = (vec![None; wanted.len()], 0);
    tree.children(&mut |label, child| {
        for ((_, diagnostic), found) in wanted.iter().zip(&mut found) {
            let is_it = match (&diagnostic.path()[depth], &label) {
                (Step::Key(key), Some((name, _))) => key == name || (key == "Iz" && name == "I"),
                (Step::Index(index), None) => *index == position,
                _ => false,
            };
            // Of two entries with one name, the later is the duplicate.
            if is_it && (found.is_none() || diagnostic.code().starts_with("duplicate")) {
                *found = Some((label.as_ref().map(|label| label.1.clone()), child));
            }
        }
        position += 1;
    });
    let mut groups: Vec<(_, Vec<(usize, &Diagnostic)>)> = Vec::new();
    for (&&(at, diagnostic), found) in wanted.iter().zip(found) {
        let Some((key, child)) = found else { continue };
        let is_about_key = matches!(
            diagnostic.code(),
            "unknown-key" | "duplicate-key" | "duplicate-id" | "unknown-case"
        );
        let is_last = diagnostic.path().len() == depth + 1;
        spans[at] = Some(
            key.filter(|_| is_about_key || !is_last || depth < 2).unwrap_or_else(|| child.span()),
        );
        match groups.iter_mut().find(|group: &&mut (_, _)| Tree::span(group.0) == child.span()) {
            Some(group) => group.1.push((at, diagnostic)),
            None => groups.push((child, vec![(at, diagnostic)])),
        }
    }
    groups.iter().for_each(|(child, wanted)| follow(*child, depth + 1, wanted, spans));
}

/// A fault of syntax, with advice if a word processor's signs or a bare quantity may be its cause.
pub(super) fn syntax_fault(source: &Source, span: Span, message: String) -> Placed {
    let mut fault = source.fault(span, Diagnostic::new("syntax", message));
    let [before, at, after] =
        fault.place.as_ref().map(|place| place.excerpt.clone()).unwrap_or_default();
    let rest = format!("{at}{after}");
    let is_quantity = rest.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        || before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let hint = match format!("{before}{rest}") {
        line if line.contains(['“', '”', '‘', '’']) => "write straight quotes: \"",
        _ if rest.starts_with(['−', '–']) => "write the keyboard's minus sign: -",
        _ if rest.starts_with('\u{a0}') => "there is a non-breaking space here; write a plain one",
        _ if rest.starts_with('.') => "write a digit before the decimal point, as in 0.5",
        _ if is_quantity
            && rest.split([',', '}', ']']).next().is_some_and(|value| {
                value.ends_with(|c: char| c.is_alphabetic() || c == ' ') || value.contains('^')
            }) =>
        {
            "a quantity with a unit goes in quotes, as in \"200 GPa\""
        }
        _ => return fault,
    };
    fault.diagnostic = fault.diagnostic.with_hint(hint);
    fault
}

pub(super) fn too_deep() -> Diagnostic {
    Diagnostic::new(
        "limit",
        format!("lists and tables are nested more than {} deep", crate::limits::NESTING),
    )
}
