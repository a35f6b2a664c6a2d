//! What the reader needs of a syntax: its values, and where they lie.

use std::borrow::Cow;
use std::ops::ControlFlow;

use gusset_core::{Diagnostic, Step, Value};

use crate::document::Layout;
use crate::read::place::Span;
use crate::read::reader::Wanted;

/// The key of an entry, and its place.
pub(super) struct Label<'a> {
    pub key: Cow<'a, str>,
    pub span: Span,
}

/// A fault in the text that a tree was parsed from.
pub(super) struct Fault {
    pub span: Span,
    pub diagnostic: Diagnostic,
}

/// Is shown each entry's key, or `None` for an item of a list, and its value.
pub(super) type ValueVisitor<'v, 'a> =
    dyn FnMut(Option<Cow<'a, str>>, Value<'a>) -> ControlFlow<()> + 'v;

/// A value in a parsed file.
pub(super) trait Tree<'a>: Copy {
    fn span(self) -> Span;
    /// Keyed for a table, listed for a list, and otherwise a setting.
    fn layout(self) -> Layout;
    /// Shows `visit` each entry of a table or item of a list. An item has no label.
    fn children(self, visit: &mut dyn FnMut(Option<Label<'a>>, Self));
    fn value(self) -> Result<Value<'a>, Fault>;
    /// Like `children`, but with each child as a value. Only one is in memory at a time.
    fn values(self, visit: &mut ValueVisitor<'_, 'a>) -> Result<(), Fault>;
}

/// The child that a step of a path leads to.
struct Match<T> {
    key_span: Option<Span>,
    child: T,
    /// How many children of that name have been seen.
    uses: usize,
}

/// Sets `spans[wanted.index]` to where each diagnostic's path leads from `tree`, which is `depth`
/// steps in, or as far as the path exists. All are followed at once, so a large file is read once
/// for each level.
pub(super) fn follow<'a, T: Tree<'a>>(
    tree: T,
    depth: usize,
    wanted: &[Wanted<'_>],
    spans: &mut [Option<Span>],
) {
    let wanted: Vec<Wanted<'_>> =
        wanted.iter().copied().filter(|wanted| wanted.diagnostic.path().len() > depth).collect();
    if wanted.is_empty() {
        return;
    }
    let mut by_child: Vec<(T, Vec<Wanted<'_>>)> = Vec::new();
    for (wanted, found) in wanted.iter().zip(find_children(tree, depth, &wanted)) {
        let Some(Match { key_span, child, .. }) = found else { continue };
        let key_span = key_span.filter(|_| marks_key(wanted.diagnostic, depth));
        spans[wanted.index] = Some(key_span.unwrap_or_else(|| child.span()));
        match by_child.iter_mut().find(|(known, _)| known.span() == child.span()) {
            Some((_, within)) => within.push(*wanted),
            None => by_child.push((child, vec![*wanted])),
        }
    }
    for (child, within) in by_child {
        follow(child, depth + 1, &within, spans);
    }
}

/// The child of `tree` that step `depth` of each path names.
fn find_children<'a, T: Tree<'a>>(
    tree: T,
    depth: usize,
    wanted: &[Wanted<'_>],
) -> Vec<Option<Match<T>>> {
    let mut found: Vec<Option<Match<T>>> = wanted.iter().map(|_| None).collect();
    let mut position = 0;
    tree.children(&mut |label, child| {
        for (wanted, found) in wanted.iter().zip(&mut found) {
            let path = wanted.diagnostic.path();
            let is_named = match (&path[depth], &label) {
                (Step::Key(key), Some(label)) => {
                    *key == label.key || (key == "Iz" && label.key == "I")
                }
                (Step::Index(index), None) => *index == position,
                _ => false,
            };
            let uses = found.as_ref().map_or(0, |found| found.uses);
            let uses_to_pass = if depth + 1 == path.len() { wanted.earlier_uses } else { 0 };
            if is_named && uses <= uses_to_pass {
                let key_span = label.as_ref().map(|label| label.span.clone());
                *found = Some(Match { key_span, child, uses: uses + 1 });
            }
        }
        position += 1;
    });
    found
}

/// Whether the key at step `depth` of a diagnostic's path is marked, and not its value.
fn marks_key(diagnostic: &Diagnostic, depth: usize) -> bool {
    let is_about_key = matches!(
        diagnostic.code(),
        "unknown-key" | "duplicate-key" | "duplicate-id" | "unknown-case"
    );
    // A whole part or entry is known by its name.
    let is_part_or_entry = depth < 2;
    is_about_key || is_part_or_entry || depth + 1 < diagnostic.path().len()
}

pub(super) fn too_deep() -> Diagnostic {
    let message = format!("lists and tables are nested more than {} deep", crate::limits::NESTING);
    Diagnostic::new("limit", message)
}
