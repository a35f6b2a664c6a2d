//! Advice on a fault of syntax, from the text around it.

use crate::read::place::Placed;

/// Adds a hint if a word processor's signs or a bare quantity may be the cause of `fault`.
pub(super) fn advised(mut fault: Placed) -> Placed {
    if fault.diagnostic.code() == "syntax"
        && let Some([before, at, after]) = fault.place.as_ref().map(|place| &place.excerpt)
        && let Some(hint) = hint(before, &format!("{at}{after}"))
    {
        fault.diagnostic = fault.diagnostic.with_hint(hint);
    }
    fault
}

/// `before` and `rest` are the line on either side of where the parser stopped.
fn hint(before: &str, rest: &str) -> Option<&'static str> {
    let line = format!("{before}{rest}");
    let has_number = rest.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        || before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let value = rest.split([',', '}', ']']).next().unwrap_or_default();
    let has_unit = value.ends_with(|c: char| c.is_alphabetic() || c == ' ') || value.contains('^');
    Some(if line.contains(['“', '”', '‘', '’']) {
        "write straight quotes: \""
    } else if line.trim_start().starts_with("```") {
        "remove the lines of the code fence, ```"
    } else if rest.starts_with(['−', '–']) {
        "write the keyboard's minus sign: -"
    } else if rest.starts_with('\u{a0}') {
        "there is a non-breaking space here; write a plain one"
    } else if rest.starts_with('.') {
        "write a digit before the decimal point, as in 0.5"
    } else if has_number && has_unit {
        "a quantity with a unit goes in quotes, as in \"200 GPa\""
    } else {
        return None;
    })
}
