//! Unit expressions as people type them: `kN*m`, `kN·m`, `kN-m`, `kNm`, `N/mm2`, `mm⁴`, `1/°C`.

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
pub(super) enum Reading {
    Usual,
    /// `lb` as a mass, as in `lb/ft^3`.
    PoundMass,
    /// `K` as a kip, and `k` as a kelvin.
    OtherK,
    /// `g` as the acceleration of gravity.
    Gravity,
    /// A slash divides by all that follows, as in `µm/m·K`.
    WholeDenominator,
}

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND_MASS: f64 = 0.453_592_37;
const GRAVITY: f64 = 9.806_65;
const POUND: f64 = POUND_MASS * GRAVITY;
const KIP: f64 = 1e3 * POUND;
const FAHRENHEIT: f64 = 5.0 / 9.0;

/// Names, the first of which is the symbol; the scale; the dimension.
type Row = (&'static str, f64, D);

const METRIC: &[Row] = &[
    ("m meter meters metre metres", 1.0, D::LENGTH),
    ("mm millimeter millimeters millimetre millimetres", 1e-3, D::LENGTH),
    ("cm centimeter centimeters centimetre centimetres", 1e-2, D::LENGTH),
    ("dm", 0.1, D::LENGTH),
    ("km", 1e3, D::LENGTH),
    ("µm μm um micron microns", 1e-6, D::LENGTH),
    ("N newton newtons", 1.0, D::FORCE),
    ("daN", 10.0, D::FORCE),
    ("kN kilonewton kilonewtons", 1e3, D::FORCE),
    ("MN", 1e6, D::FORCE),
    ("GN", 1e9, D::FORCE),
    ("µN μN uN", 1e-6, D::FORCE),
    ("kgf kp", GRAVITY, D::FORCE),
    ("tf", 1e3 * GRAVITY, D::FORCE),
    ("Pa", 1.0, D::STRESS),
    ("kPa", 1e3, D::STRESS),
    ("MPa", 1e6, D::STRESS),
    ("GPa", 1e9, D::STRESS),
    ("bar", 1e5, D::STRESS),
    ("kg", 1.0, D::MASS),
    ("g", 1e-3, D::MASS),
    ("t tonne tonnes", 1e3, D::MASS),
    ("cc", 1e-6, D::new(0, 3)),
    ("s sec", 1.0, D::TIME),
    ("°C degC C celsius", 1.0, D::TEMPERATURE),
    ("K kelvin °K degK", 1.0, D::TEMPERATURE),
    ("rad radian radians", 1.0, D::ROTATION),
    ("mrad", 1e-3, D::ROTATION),
    ("deg ° degree degrees", std::f64::consts::PI / 180.0, D::ROTATION),
];

const CUSTOMARY: &[Row] = &[
    ("in inch inches \"", INCH, D::LENGTH),
    ("ft foot feet '", FOOT, D::LENGTH),
    ("yd yard yards", 3.0 * FOOT, D::LENGTH),
    ("lbf", POUND, D::FORCE),
    ("lb lbs pound pounds", POUND, D::FORCE),
    ("kip kips k klbf klb", KIP, D::FORCE),
    ("plf", POUND / FOOT, D::LINE_LOAD),
    ("klf", KIP / FOOT, D::LINE_LOAD),
    ("psi", POUND / (INCH * INCH), D::STRESS),
    ("ksi kpsi", KIP / (INCH * INCH), D::STRESS),
    ("Msi Mpsi", 1e3 * KIP / (INCH * INCH), D::STRESS),
    ("psf", POUND / (FOOT * FOOT), D::STRESS),
    ("ksf", KIP / (FOOT * FOOT), D::STRESS),
    ("pcf", POUND_MASS / (FOOT * FOOT * FOOT), D::DENSITY),
    ("lbm", POUND_MASS, D::MASS),
    ("slug slugs", POUND / FOOT, D::MASS),
    ("°F degF F fahrenheit", FAHRENHEIT, D::TEMPERATURE),
];

/// Units that are right in SI, with a scale far from that of the unit they resemble.
const BY_EXACT_CASE: &[Row] =
    &[("mN", 1e-3, D::FORCE), ("nm", 1e-9, D::LENGTH), ("Mg", 1e3, D::MASS)];

/// Names that could mean two things of one dimension.
const AMBIGUOUS: &[(&str, &str)] = &[
    ("ton tons", "write `tonne` or `t` for a mass, and `tf`, `kN` or `kip` for a force"),
    ("mPa", "write `MPa` for megapascals"),
    ("mn Mn", "write `MN` or `mN`"),
];

fn rows() -> impl Iterator<Item = (&'static Row, bool)> {
    METRIC.iter().map(|row| (row, false)).chain(CUSTOMARY.iter().map(|row| (row, true)))
}

fn lookup(name: &str, any_case: bool) -> Option<(&'static Row, bool)> {
    let named = |row: &Row| {
        row.0
            .split(' ')
            .any(|known| known == name || (any_case && known.eq_ignore_ascii_case(name)))
    };
    let exact = BY_EXACT_CASE.iter().filter(|_| !any_case).map(|row| (row, false));
    rows().chain(exact).find(|(row, _)| named(row))
}

/// The usual symbol of a single unit: `kN` for `KN`.
pub(super) fn symbol(name: &str) -> Option<&'static str> {
    lookup(name, false).or_else(|| lookup(name, true))?.0.0.split(' ').next()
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

    fn named(name: &str, reading: Reading, any_case: bool) -> Option<Self> {
        let name = match (reading, name) {
            (Reading::OtherK, "K") => "k",
            (Reading::Gravity, "g") => {
                return Some(Self { scale: GRAVITY, dimension: D::ACCELERATION, ..Self::ONE });
            }
            (Reading::OtherK, "k") => "K",
            (Reading::PoundMass, _) if symbol(name) == Some("lb") => "lbm",
            _ => name,
        };
        let (&(_, scale, dimension), customary) = lookup(name, any_case)?;
        Some(Self {
            scale,
            dimension,
            customary,
            fahrenheit: customary && dimension == D::TEMPERATURE,
        })
    }

    /// One word to a power. In a force and a length run together, as in `kNm2`, the power is the
    /// second one's.
    fn word(word: &str, power: i8, reading: Reading) -> Result<Self, Diagnostic> {
        if let Some((_, hint)) =
            AMBIGUOUS.iter().find(|entry| entry.0.split(' ').any(|name| name == word))
        {
            let message = format!("the unit `{word}` is ambiguous");
            return Err(Diagnostic::new("ambiguous-unit", message).with_hint(*hint));
        }
        for any_case in [false, true] {
            if let Some(unit) = Self::named(word, reading, any_case) {
                return Ok(Self::ONE.times(unit, power));
            }
            for (split, _) in word.char_indices().skip(1) {
                let [first, second] = [&word[..split], &word[split..]]
                    .map(|part| Self::named(part, reading, any_case));
                let (Some(first), Some(second)) = (first, second) else { continue };
                let dimensions = (first.dimension, second.dimension);
                // `ftlb` is usual, but metres before newtons would misread a prefix.
                if dimensions == (D::FORCE, D::LENGTH)
                    || (dimensions == (D::LENGTH, D::FORCE) && first.customary)
                {
                    return Ok(first.times(second, power));
                }
            }
        }
        let symbols = rows().filter_map(|(row, _)| row.0.split(' ').next());
        Err(Diagnostic::unknown("unknown-unit", "unit", word, symbols))
    }

    /// Reads a product of powers of units. A slash divides by the next word or bracket.
    pub fn parse(text: &str, reading: Reading) -> Result<Self, Diagnostic> {
        let unreadable = || Diagnostic::new("unknown-unit", "the unit cannot be read");
        let plain = plain_spelling(text);
        let mut rest = plain
            .strip_prefix('1')
            .filter(|rest| rest.trim_start().starts_with('/'))
            .unwrap_or(&plain);
        let (mut unit, mut sign, mut bracket) = (Self::ONE, 1, None);
        let mut expects_word = true;
        while let Some(next) = rest.chars().next() {
            if is_letter(next) {
                let (word, after) =
                    rest.split_at(rest.find(|c| !is_letter(c)).unwrap_or(rest.len()));
                let (power, after) = exponent(after).ok_or_else(unreadable)?;
                unit = unit.times(Self::word(word, power, reading)?, sign * bracket.unwrap_or(1));
                (rest, expects_word) = (after, false);
                sign = if reading == Reading::WholeDenominator { sign } else { 1 };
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
