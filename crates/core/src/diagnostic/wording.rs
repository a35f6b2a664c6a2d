//! Ids, lists and numbers as messages show them.

/// Users' text, cut to a length that fits in a message.
pub(crate) fn shorten(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// "node 5", "nodes 5 and 6" or "nodes 1, 2, 3, 4, 5, 6 and 20 more".
pub(crate) fn listing(noun: &str, ids: &[impl AsRef<str>]) -> String {
    const SHOWN: usize = 6;
    let mut names: Vec<String> = ids.iter().take(SHOWN).map(|id| shorten(id.as_ref())).collect();
    if ids.len() > SHOWN {
        names.push(format!("{} more", ids.len() - SHOWN));
    }
    format!("{noun}{} {}", if ids.len() == 1 { "" } else { "s" }, and(&names))
}

/// "a", "a and b" or "a, b and c".
pub(crate) fn and(words: &[String]) -> String {
    match words {
        [] => String::new(),
        [only] => only.clone(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// A number to four significant digits, for a message.
pub(crate) fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if value == 0.0 {
        "0".to_owned()
    } else if (1e-3..1e6).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}
