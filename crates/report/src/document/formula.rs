//! Reads formulas written as plain text, such as `12EIz/L³` or `P − P_f = K₁₁d`, for typesetting.
//!
//! Letters are variables. A subscript is in subscript digits, follows `_`, or is a run of the
//! letters `s`, `x`, `y` and `z` after a capital or Greek letter. Any other run of three or more
//! small letters is a word, but for `ab` after a capital, as in `Pab²`.
//!
//! A formula in symbols also has marks around its fractions and roots, which [`typeset`] puts there.

use gusset_symbolic::{Notation, Written};

/// Between two factors that stand side by side, so that L times x is not read as L with a subscript.
pub(crate) const TIMES: &str = "\u{2062}";
const FRACTION: [&str; 3] = ["⟦", "⁄", "⟧"];
const ROOT: [&str; 2] = ["⟪", "⟫"];
const INLINE_BRACKETS: [&str; 2] = ["⦅", "⦆"];

const SUPERSCRIPTS: (&str, &str) = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁻ᵀ", "0123456789-T");
const SUBSCRIPTS: (&str, &str) = ("₀₁₂₃₄₅₆₇₈₉", "0123456789");

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    Variable(char),
    Word(String),
    Number(String),
    /// Only ASCII letters, digits and `-`.
    Sub(String),
    Sup(String),
    Symbol(char),
    FractionStart,
    FractionBar,
    FractionEnd,
    RootStart,
    RootEnd,
}

/// A formula in symbols, with the marks that let it be typeset.
pub(crate) fn typeset(formula: &Written) -> String {
    let mut notation = Notation::TEXT;
    (notation.fraction, notation.root) = (FRACTION, ROOT);
    (notation.inline_brackets, notation.juxtaposition) = (INLINE_BRACKETS, TIMES);
    formula.in_notation(&notation)
}

/// A formula on one line of text, without any marks.
pub(crate) fn inline(formula: &str) -> String {
    let Notation { fraction, root, inline_brackets, juxtaposition, .. } = Notation::TEXT;
    let marks = [&FRACTION[..], &ROOT, &INLINE_BRACKETS, &[TIMES]].concat();
    let signs = [&fraction[..], &root, &inline_brackets, &[juxtaposition]].concat();
    marks
        .into_iter()
        .zip(signs)
        .fold(formula.to_owned(), |text, (mark, sign)| text.replace(mark, sign))
}

pub(crate) fn has_fraction(formula: &str) -> bool {
    formula.contains(FRACTION[0])
}

/// The token of a mark. Those that matter only on one line have none.
fn of_mark(sign: &str) -> Option<Option<Token>> {
    let tokens = [
        Token::FractionStart,
        Token::FractionBar,
        Token::FractionEnd,
        Token::RootStart,
        Token::RootEnd,
    ];
    let mut marks = FRACTION.into_iter().chain(ROOT).zip(tokens);
    let is_silent = sign == TIMES || INLINE_BRACKETS.contains(&sign);
    marks
        .find(|(mark, _)| *mark == sign)
        .map(|(_, token)| Some(token))
        .or(is_silent.then_some(None))
}

fn translated(letter: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == letter).map(|pair| pair.1)
}

pub(crate) fn superscript(power: i32) -> String {
    power.to_string().chars().flat_map(|c| translated(c, SUPERSCRIPTS.1, SUPERSCRIPTS.0)).collect()
}

/// A `symbol` with a number as its subscript.
pub(crate) fn indexed(symbol: &str, index: usize) -> String {
    let digits = index.to_string();
    let digits = digits.chars().flat_map(|c| translated(c, SUBSCRIPTS.1, SUBSCRIPTS.0));
    symbol.chars().chain(digits).collect()
}

/// Removes and returns the start of `rest` whose characters all pass `test`.
fn take<'t>(rest: &mut &'t str, test: impl Fn(char) -> bool) -> &'t str {
    let (run, after) = rest.split_at(rest.find(|c| !test(c)).unwrap_or(rest.len()));
    *rest = after;
    run
}

fn script(rest: &mut &str, (from, to): (&str, &str)) -> String {
    take(rest, |c| from.contains(c)).chars().flat_map(|c| translated(c, from, to)).collect()
}

/// Reads a number, and writes its exponent as a power of ten.
fn number(rest: &mut &str, tokens: &mut Vec<Token>) {
    tokens.push(Token::Number(take(rest, |c| c.is_ascii_digit() || c == '.').to_owned()));
    let Some(exponent) = rest.strip_prefix('e') else { return };
    let mut digits = exponent.strip_prefix(['-', '+']).unwrap_or(exponent);
    if let Ok(power) = take(&mut digits, |c| c.is_ascii_digit()).parse::<i32>() {
        let power = if exponent.starts_with('-') { -power } else { power };
        tokens.extend([Token::Symbol('×'), Token::Number("10".into())]);
        tokens.push(Token::Sup(power.to_string()));
        *rest = digits;
    }
}

pub(crate) fn tokens(formula: &str) -> Vec<Token> {
    let (mut rest, mut tokens) = (formula, Vec::new());
    while let Some(first) = rest.chars().next() {
        let mut after = &rest[first.len_utf8()..];
        if let Some(token) = of_mark(&rest[..first.len_utf8()]) {
            tokens.extend(token);
            rest = after;
        } else if first.is_ascii_digit() {
            number(&mut rest, &mut tokens);
        } else if SUPERSCRIPTS.0.contains(first) {
            tokens.push(Token::Sup(script(&mut rest, SUPERSCRIPTS)));
        } else if SUBSCRIPTS.0.contains(first) {
            tokens.push(Token::Sub(script(&mut rest, SUBSCRIPTS)));
        } else if "_^".contains(first) && after.starts_with(|c: char| c.is_ascii_alphanumeric()) {
            let run = take(&mut after, |c| c.is_ascii_alphanumeric()).to_owned();
            tokens.push(if first == '_' { Token::Sub(run) } else { Token::Sup(run) });
            rest = after;
        } else if first.is_ascii_alphabetic() || ('Α'..='ω').contains(&first) {
            let run = take(&mut after, |c| c.is_ascii_lowercase());
            let is_load_times_ab = first.is_ascii_uppercase() && matches!(run, "ab" | "ba");
            if !first.is_ascii_lowercase() && run.chars().all(|c| "sxyz".contains(c)) {
                tokens.push(Token::Variable(first));
                tokens.extend((!run.is_empty()).then(|| Token::Sub(run.to_owned())));
            } else if first.is_ascii() && run.len() >= 2 && !is_load_times_ab {
                tokens.push(Token::Word(format!("{first}{run}")));
            } else {
                tokens.extend([first].into_iter().chain(run.chars()).map(Token::Variable));
            }
            rest = after;
        } else {
            tokens.push(Token::Symbol(if first == '-' { '−' } else { first }));
            rest = after;
        }
    }
    tokens
}
