//! The text files through which Linux describes memory.

use std::path::Path;

/// Gives the text of a file, if there is one. Tests supply files of their own.
pub(crate) type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

/// The [`Reader`] of the real files.
pub(crate) fn read(path: &Path) -> Option<String> {
    std::fs::read_to_string(path).ok()
}

/// The number after `key` on the first line that starts with it. "max" and "unlimited" are none.
pub(crate) fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// A [`Reader`] of these paths and texts alone.
#[cfg(test)]
pub(crate) fn only(files: &[(&str, &str)]) -> impl Fn(&Path) -> Option<String> {
    move |wanted| {
        let (_, text) = files.iter().find(|(path, _)| Path::new(path) == wanted)?;
        Some(text.to_string())
    }
}
