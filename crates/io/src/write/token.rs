//! Numbers and strings as JSON and TOML spell them.

use std::io::Write;

use crate::display::is_unprintable;

/// The shortest digits that read back as exactly this number.
#[inline]
pub(super) fn number(out: &mut Vec<u8>, value: f64) {
    // Adding zero turns −0 into 0.
    out.extend_from_slice(zmij::Buffer::new().format(value + 0.0).as_bytes());
}

/// A quoted string that is valid in both syntaxes, and harmless on a terminal.
#[inline]
pub(super) fn string(out: &mut Vec<u8>, text: &str) {
    out.push(b'"');
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && byte != b'"' && byte != b'\\') {
        out.extend_from_slice(text.as_bytes());
    } else {
        for c in text.chars() {
            // Writing to a vector cannot fail.
            let _ = match c {
                '"' | '\\' => write!(out, "\\{c}"),
                c if is_unprintable(c) => write!(out, "\\u{:04x}", u32::from(c)),
                c => write!(out, "{c}"),
            };
        }
    }
    out.push(b'"');
}
