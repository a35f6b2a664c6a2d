//! Unit expressions as people type them: `kN*m`, `kN·m`, `kN-m`, `kNm`, `N/mm2`, `mm⁴`, `1/°C`.

use super::table::{self, GRAVITY, LetterCase, Named};
use crate::{Diagnostic, Dimension as D};

/// A unit, as a multiple of the SI unit of its dimension.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit {
    pub scale: f64,
    pub dimension: D,
    /// Whether it is built on US customary units, whose users group thousands with commas.
    pub customary: bool,
    pub fahrenheit: bool,
}

/// Which meaning to give a name that has two.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Usual,
    /// `lb` as a mass, as in `lb/ft^3`.
    PoundMass,
    /// `pcf` as a weight per volume.
    PoundWeight,
    /// `K` as a kip, and `k` as a kelvin.
    OtherK,
    /// `g` as the acceleration of gravity.
    Gravity,
    /// A slash divides by all that follows, as in `µm/m·K`.
    WholeDenominator,
}

impl Meaning {
    /// In the order in which they are tried.
    pub const ALL: [Self; 6] = [
        Self::Usual,
        Self::PoundMass,
        Self::PoundWeight,
        Self::OtherK,
        Self::Gravity,
        Self::WholeDenominator,
    ];
}

impl Unit {
    pub const ONE: Self =
        Self { scale: 1.0, dimension: D::NONE, customary: false, fahrenheit: false };

    fn times(self, other: Self, power: i8) -> Self {
        Self {
            scale: self.scale * other.scale.powi(power.into()),
            dimension: self.dimension.times(other.dimension, power),
            customary: self.customary || other.customary,
            fahrenheit: self.fahrenheit || other.fahrenheit,
        }
    }

    fn named(name: &str, meaning: Meaning, case: LetterCase) -> Option<Self> {
        let name = match (meaning, name) {
            (Meaning::OtherK, "K") => "k",
            (Meaning::Gravity, "g") => {
                return Some(Self { scale: GRAVITY, dimension: D::ACCELERATION, ..Self::ONE });
            }
            (Meaning::PoundWeight, _) if table::symbol(name) == Some("pcf") => {
                let mass = Self::named(name, Meaning::Usual, case)?;
                return Some(Self {
                    scale: mass.scale * GRAVITY,
                    dimension: D::UNIT_WEIGHT,
                    ..mass
                });
            }
            (Meaning::OtherK, "k") => "K",
            (Meaning::PoundMass, _) if table::symbol(name) == Some("lb") => "lbm",
            _ => name,
        };
        let Named { scale, dimension, customary, .. } = *table::lookup(name, case)?;
        Some(Self {
            scale,
            dimension,
            customary,
            fahrenheit: customary && dimension == D::TEMPERATURE,
        })
    }

    /// One word to a power. In a force and a length run together, as in `kNm2`, the power is the
    /// second one's.
    fn word(word: &str, power: i8, meaning: Meaning) -> Result<Self, Diagnostic> {
        if let Some(hint) = table::ambiguity(word) {
            return Err(ambiguous(word, hint));
        }
        for case in [LetterCase::Exact, LetterCase::Any] {
            if let Some(unit) = Self::named(word, meaning, case) {
                return Ok(Self::ONE.times(unit, power));
            }
            for (first, second) in word.char_indices().skip(1).map(|(at, _)| word.split_at(at)) {
                let Some(moment) = Self::run_together(first, second, power, meaning, case) else {
                    continue;
                };
                if table::depends_on_case(first)
                    && table::lookup(first, LetterCase::Exact).is_none()
                {
                    return Err(ambiguous(
                        word,
                        "write `MN` for meganewtons or `mN` for millinewtons, as in `MN*m`",
                    ));
                }
                return Ok(moment);
            }
        }
        Err(Diagnostic::unknown("unknown-unit", "unit", word, table::symbols()))
    }

    /// A force and a length, in either order, as one word.
    fn run_together(
        first: &str,
        second: &str,
        power: i8,
        meaning: Meaning,
        case: LetterCase,
    ) -> Option<Self> {
        // `knm` is kN·m, and not a kip times a nanometre.
        table::lookup(second, LetterCase::Any)?;
        let first =
            Self::named(first, meaning, if first == "mN" { LetterCase::Exact } else { case })?;
        let second = Self::named(second, meaning, case)?;
        // `ftlb` is usual, but metres before newtons would misread a prefix.
        let is_moment = match (first.dimension, second.dimension) {
            (D::FORCE, D::LENGTH) => true,
            (D::LENGTH, D::FORCE) => first.customary,
            _ => false,
        };
        is_moment.then(|| first.times(second, power))
    }

    /// Reads a product of powers of units. A slash divides by the next word or bracket.
    pub fn parse(text: &str, meaning: Meaning) -> Result<Self, Diagnostic> {
        let unreadable = || Diagnostic::new("unknown-unit", "the unit cannot be read");
        let plain = plain_spelling(text);
        let mut rest = plain
            .strip_prefix('1')
            .filter(|rest| rest.trim_start().starts_with('/'))
            .unwrap_or(&plain);
        let mut unit = Self::ONE;
        // −1 after a slash: that of the next word, and that of the bracket now open, if any is.
        let (mut sign, mut bracket) = (1, None);
        let mut expects_word = true;
        while let Some(next) = rest.chars().next() {
            if is_letter(next) {
                let (word, after) =
                    rest.split_at(rest.find(|c| !is_letter(c)).unwrap_or(rest.len()));
                let (power, after) = exponent(after).ok_or_else(unreadable)?;
                unit = unit.times(Self::word(word, power, meaning)?, sign * bracket.unwrap_or(1));
                (rest, expects_word) = (after, false);
                sign = if meaning == Meaning::WholeDenominator { sign } else { 1 };
                continue;
            }
            match next {
                ' ' | '.' => {}
                '*' | '-' if !expects_word => expects_word = true,
                '/' if sign == 1 => (sign, expects_word) = (-1, true),
                '(' if bracket.is_none() => (bracket, sign) = (Some(sign), 1),
                ')' if bracket.is_some() => bracket = None,
                _ => return Err(unreadable()),
            }
            rest = &rest[next.len_utf8()..];
        }
        if expects_word || bracket.is_some() { Err(unreadable()) } else { Ok(unit) }
    }
}

fn ambiguous(word: &str, hint: &str) -> Diagnostic {
    Diagnostic::new("ambiguous-unit", format!("the unit `{word}` is ambiguous")).with_hint(hint)
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() || matches!(c, '°' | '"' | '\'')
}

/// The power after a word (`^2`, `2`, `^-1`, `-1`, or none) and the text after it.
fn exponent(text: &str) -> Option<(i8, &str)> {
    let marked = text.trim_start().strip_prefix('^').map(str::trim_start);
    let signed = marked.unwrap_or(text);
    let digits = signed.strip_prefix('-').unwrap_or(signed);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    match digits.len() - after.len() {
        0 => marked.is_none().then_some((1, text)),
        1 => Some((signed[..signed.len() - after.len()].parse().ok()?, after)),
        _ => None,
    }
}

/// Typographic signs as their keyboard forms.
fn plain_spelling(text: &str) -> String {
    let mut plain = String::new();
    for c in text.chars() {
        match c {
            '·' | '⋅' | '∙' | '•' | '×' => plain.push('*'),
            '⁻' => plain.push('-'),
            'º' | '˚' => plain.push('°'),
            '℃' => plain.push_str("°C"),
            '℉' => plain.push_str("°F"),
            _ => match "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|digit| digit == c) {
                Some(digit) => plain.push((b'0' + digit as u8).into()),
                None => plain.push(c),
            },
        }
    }
    [
        ("**", "^"),
        ("° C", "°C"),
        ("° F", "°F"),
        ("deg C", "°C"),
        ("deg F", "°F"),
        ("per ", "/"),
        ("m°", "m*°"),
        ("sq in", "in2"),
        ("sq ft", "ft2"),
    ]
    .iter()
    .fold(plain, |plain, (from, to)| plain.replace(from, to))
}
