//! Splits an expression into numbers with their units, names and signs.

use super::Function;
use crate::Diagnostic;
use crate::diagnostic::wording::shorten;
use crate::units::numeral::exponent_length;
use crate::units::unit::{Meaning, Unit};

pub(super) const PI: [&str; 2] = ["pi", "π"];
pub(super) const FUNCTIONS: [(&str, Function); 4] = [
    ("sqrt", Function::SquareRoot),
    ("sin", Function::Sine),
    ("cos", Function::Cosine),
    ("tan", Function::Tangent),
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'t> {
    /// A number, with its unit if it has one.
    Quantity(&'t str),
    Name(&'t str),
    /// One of `+ - * / ^ ( )`.
    Sign(char),
}

fn is_in_name(c: char) -> bool {
    c.is_alphabetic() || c.is_ascii_digit() || c == '_'
}

/// Whether `text` is a letter followed by letters, digits and underscores.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().all(is_in_name)
}

/// Whether `name` is π or a function.
pub(crate) fn is_reserved(name: &str) -> bool {
    PI.contains(&name) || FUNCTIONS.iter().any(|(function, _)| *function == name)
}

/// Whether any word of `text` is a name for which `is_known` holds.
pub(crate) fn mentions(text: &str, is_known: impl Fn(&str) -> bool) -> bool {
    let words = text.split(|c| !is_in_name(c));
    words.map(|word| word.trim_start_matches(|c: char| c.is_ascii_digit())).any(is_known)
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|c| !test(c)).unwrap_or(text.len())
}

/// The tokens of `text`, in which `is_declared` tells the model's names from units.
pub(super) fn split<'t>(
    text: &'t str,
    is_declared: &dyn Fn(&str) -> bool,
) -> Result<Vec<Token<'t>>, Diagnostic> {
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if first.is_ascii_digit() || first == '.' {
            length = quantity_length(rest, is_declared)?;
            tokens.push(Token::Quantity(&rest[..length]));
        } else if first.is_alphabetic() {
            length = length_while(rest, is_in_name);
            tokens.push(Token::Name(&rest[..length]));
        } else if let Some(digit) = SUPERSCRIPTS.chars().position(|c| c == first) {
            if rest[length..].starts_with(|c| SUPERSCRIPTS.contains(c)) {
                return Err(Diagnostic::invalid("a power of two digits needs `^`"));
            }
            tokens.extend([Token::Sign('^'), Token::Quantity(&"0123456789"[digit..=digit])]);
        } else if rest.starts_with("**") {
            length = 2;
            tokens.push(Token::Sign('^'));
        } else if "×·⋅".contains(first) {
            tokens.push(Token::Sign('*'));
        } else if "+-*/^()".contains(first) {
            tokens.push(Token::Sign(first));
        } else {
            let fault = Diagnostic::invalid(format!("`{first}` has no meaning in an expression"));
            return Err(fault.with_hint("it takes + - * / ^, round brackets and decimal points"));
        }
        rest = rest[length..].trim_start();
    }
    Ok(tokens)
}

/// The word of a unit at the start of `text`: its letters, and its length with any power.
fn unit_word(text: &str) -> (&str, usize) {
    let letters = length_while(text, |c| c.is_alphabetic() || "°º℃℉".contains(c));
    let after = &text[letters..];
    let marked = after.strip_prefix('^').or(after.strip_prefix("**"));
    let digits = marked.map_or(after, |power| power.strip_prefix('-').unwrap_or(power));
    let power = length_while(digits, |c| c.is_ascii_digit() || SUPERSCRIPTS.contains(c));
    let length = if power == 0 { letters } else { text.len() - digits.len() + power };
    (&text[..letters], length)
}

/// The length of the number at the start of `text`, with its unit. The unit is the word after the
/// number, and goes on through `*` and `/` as long as the words are units.
fn quantity_length(text: &str, is_declared: &dyn Fn(&str) -> bool) -> Result<usize, Diagnostic> {
    let mantissa = length_while(text, |c| c.is_ascii_digit() || c == '.');
    let number = mantissa + exponent_length(&text[mantissa..]);
    let after = text[number..].trim_start();
    let (first, length) = unit_word(after);
    if first.is_empty() {
        return Ok(number);
    }
    let name = &after[..length_while(after, is_in_name)];
    let is_unit = |word: &str| Unit::parse(word, Meaning::Usual).is_ok();
    if is_declared(name) || is_reserved(name) {
        let (digits, name) = (&text[..number], shorten(name));
        let message = format!("`{name}` follows a number, where a unit belongs");
        let hint = format!("to multiply by it, write {digits}*{name}");
        return Err(Diagnostic::invalid(message).with_hint(hint));
    }
    let mut end = text.len() - after.len() + length;
    while let Some(next) = text[end..].strip_prefix(['*', '/', '·', '⋅']) {
        let (word, length) = unit_word(next);
        let name = &next[..length_while(next, is_in_name)];
        if word.is_empty() || !is_unit(word) || (name != word && is_declared(name)) {
            break;
        }
        if is_declared(name) {
            let message = format!("`{name}` could be a unit or the model's own `{name}`");
            let hint = "for the model's own, put spaces around the sign; for the unit, rename it";
            return Err(Diagnostic::new("ambiguous-unit", message).with_hint(hint));
        }
        end = text.len() - next.len() + length;
    }
    Ok(end)
}
