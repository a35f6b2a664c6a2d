//! A finished formula, and its notations.

use std::fmt::{self, Write};

use num_bigint::BigInt;
use num_traits::{One, ToPrimitive, Zero};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Node {
    /// Not negative.
    Integer(BigInt),
    /// A rounded number, which is not negative.
    Decimal(f64),
    /// Its position among the symbols, and its name.
    Symbol(usize, String),
    Pi,
    Negative(Box<Node>),
    Sum(Vec<Node>),
    Product(Vec<Node>),
    Quotient(Box<Node>, Box<Node>),
    Power(Box<Node>, u32),
    Root(Box<Node>),
    Cosine(Box<Node>),
    Sine(Box<Node>),
}

/// A formula in its factored form. It displays as a book prints it: `−wL⁴/(4EI)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Written(pub(crate) Node);

/// An ordering that some formulas depend on. It displays as `a < L`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Condition {
    /// The smaller side.
    pub less: Written,
    /// The larger side.
    pub greater: Written,
}

/// The signs that lay out a formula in a book's notation, for a writer that typesets it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Notation {
    /// Before a fraction, between its two parts, and after it.
    pub fraction: [&'static str; 3],
    /// Around what is under a root.
    pub root: [&'static str; 2],
    /// Brackets that a part of a fraction or a root needs only on one line.
    pub inline_brackets: [&'static str; 2],
    /// Between two factors that stand side by side.
    pub juxtaposition: &'static str,
}

impl Notation {
    /// One line of text.
    pub const TEXT: Self = Self {
        fraction: ["", "/", ""],
        root: ["√", ""],
        inline_brackets: ["(", ")"],
        juxtaposition: "",
    };
}

const GREEK: [(&str, char); 22] = [
    ("alpha", 'α'),
    ("beta", 'β'),
    ("gamma", 'γ'),
    ("delta", 'δ'),
    ("epsilon", 'ε'),
    ("zeta", 'ζ'),
    ("eta", 'η'),
    ("theta", 'θ'),
    ("kappa", 'κ'),
    ("lambda", 'λ'),
    ("mu", 'μ'),
    ("nu", 'ν'),
    ("xi", 'ξ'),
    ("rho", 'ρ'),
    ("sigma", 'σ'),
    ("tau", 'τ'),
    ("phi", 'φ'),
    ("psi", 'ψ'),
    ("omega", 'ω'),
    ("Delta", 'Δ'),
    ("Phi", 'Φ'),
    ("Omega", 'Ω'),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn in_script(digits: &str, script: &str) -> String {
    digits.bytes().filter_map(|digit| script.chars().nth(usize::from(digit - b'0'))).collect()
}

/// A symbol as a book prints it: `k1` as k₁, and `alpha` as α.
pub fn symbol_text(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let subscript = in_script(&name[stem.len()..], "₀₁₂₃₄₅₆₇₈₉");
    match GREEK.iter().find(|(word, _)| *word == stem) {
        Some((_, letter)) => format!("{letter}{subscript}"),
        None if stem.ends_with('_') => name.to_owned(),
        None => format!("{stem}{subscript}"),
    }
}

/// To five digits, with a power of ten if it is far from 1.
fn decimal_text(value: f64) -> String {
    let text = format!("{value:.4e}");
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    if (1e-3..1e5).contains(&value) {
        return text.parse::<f64>().unwrap_or(value).to_string();
    }
    let sign = if power.starts_with('-') { "⁻" } else { "" };
    let power = in_script(power.trim_start_matches('-'), SUPERSCRIPTS);
    format!("{}×10{sign}{power}", mantissa.trim_end_matches('0').trim_end_matches('.'))
}

impl Node {
    pub fn quotient(top: Self, bottom: Self) -> Self {
        match bottom {
            Self::Integer(one) if one.is_one() => top,
            _ => Self::Quotient(Box::new(top), Box::new(bottom)),
        }
    }

    pub fn product(mut factors: Vec<Self>) -> Self {
        match factors.len() {
            0 => Self::Integer(BigInt::one()),
            1 => factors.swap_remove(0),
            _ => Self::Product(factors),
        }
    }

    /// A power of a root goes under it, where it cannot be taken for the last term's.
    pub fn to_power(&self, power: u32) -> Self {
        match self {
            _ if power == 1 => self.clone(),
            Self::Root(square) if power.is_multiple_of(2) => square.to_power(power / 2),
            Self::Root(square) => Self::Root(Box::new(square.to_power(power))),
            _ => Self::Power(Box::new(self.clone()), power),
        }
    }

    /// NaN if it has a symbol that is given no value.
    pub fn value(&self, symbols: &[f64]) -> f64 {
        let values =
            |nodes: &[Self]| nodes.iter().map(|node| node.value(symbols)).collect::<Vec<_>>();
        match self {
            Self::Integer(whole) => whole.to_f64().unwrap_or(f64::NAN),
            Self::Decimal(value) => *value,
            Self::Symbol(position, _) => symbols.get(*position).copied().unwrap_or(f64::NAN),
            Self::Pi => std::f64::consts::PI,
            Self::Negative(size) => -size.value(symbols),
            Self::Sum(terms) => values(terms).into_iter().sum(),
            Self::Product(factors) => values(factors).into_iter().product(),
            Self::Quotient(top, bottom) => top.value(symbols) / bottom.value(symbols),
            Self::Power(base, power) => base.value(symbols).powi(*power as i32),
            Self::Root(square) => square.value(symbols).sqrt(),
            Self::Cosine(angle) => angle.value(symbols).cos(),
            Self::Sine(angle) => angle.value(symbols).sin(),
        }
    }

    fn is_sum(&self) -> bool {
        matches!(self, Self::Sum(_))
    }

    fn is_compound(&self) -> bool {
        matches!(self, Self::Sum(_) | Self::Product(_) | Self::Quotient(..) | Self::Negative(_))
    }

    /// Its terms with the signs between them.
    fn sum(terms: &[Self], minus: &str, write: impl Fn(&Self) -> String) -> String {
        let mut text = terms.first().map(&write).unwrap_or_default();
        for term in terms.iter().skip(1) {
            // Writing to a string cannot fail.
            let _ = match term {
                Self::Negative(size) => write!(text, " {minus} {}", write(size)),
                _ => write!(text, " + {}", write(term)),
            };
        }
        text
    }

    fn python(&self) -> String {
        let bracketed = |node: &Self, needs: bool| {
            if needs { format!("({})", node.python()) } else { node.python() }
        };
        match self {
            Self::Integer(whole) => whole.to_string(),
            Self::Decimal(value) => value.to_string(),
            Self::Symbol(_, name) => name.clone(),
            Self::Pi => "pi".to_owned(),
            Self::Negative(size) => format!("-{}", bracketed(size, size.is_sum())),
            Self::Sum(terms) => Self::sum(terms, "-", Self::python),
            Self::Product(factors) => {
                let factors = factors.iter().map(|factor| bracketed(factor, factor.is_sum()));
                factors.collect::<Vec<_>>().join("*")
            }
            Self::Quotient(top, bottom) => {
                format!(
                    "{}/{}",
                    bracketed(top, top.is_sum()),
                    bracketed(bottom, bottom.is_compound())
                )
            }
            Self::Power(base, power) => format!("{}**{power}", bracketed(base, base.is_compound())),
            Self::Root(square) => format!("sqrt({})", square.python()),
            Self::Cosine(angle) => format!("cos({})", angle.python()),
            Self::Sine(angle) => format!("sin({})", angle.python()),
        }
    }

    /// Whether it is a symbol that could be read as a product, as EI could.
    fn has_several_letters(&self) -> bool {
        let Self::Symbol(_, name) = self else { return false };
        symbol_text(name).chars().take_while(|c| c.is_alphabetic()).count() > 1
    }

    /// Whether it would run into a letter beside it: any name but one letter, or capitals such as EI.
    fn is_word(&self) -> bool {
        match self {
            Self::Symbol(_, name) => {
                let text = symbol_text(name);
                let letters = text.chars().filter(|c| c.is_alphabetic()).count();
                text.contains('_') || (letters > 1 && text.chars().any(char::is_lowercase))
            }
            Self::Power(base, _) => base.is_word(),
            _ => false,
        }
    }

    fn is_trigonometric(&self) -> bool {
        match self {
            Self::Power(base, _) => base.is_trigonometric(),
            _ => matches!(self, Self::Cosine(_) | Self::Sine(_)),
        }
    }

    /// In degrees, if it is a round number of them.
    fn as_angle(&self, notation: &Notation) -> String {
        let thousandths = self.value(&[]).to_degrees() * 1e3;
        let is_round = (thousandths - thousandths.round()).abs() < 1e-8;
        if is_round { format!("{}°", thousandths.round() / 1e3) } else { self.book(notation) }
    }

    fn book(&self, notation: &Notation) -> String {
        let within = |node: &Self, needs: bool, [open, close]: [&str; 2]| {
            let text = node.book(notation);
            if needs { format!("{open}{text}{close}") } else { text }
        };
        let (round, inline) = (["(", ")"], notation.inline_brackets);
        let raised = |power: &u32| in_script(&power.to_string(), SUPERSCRIPTS);
        match self {
            Self::Integer(whole) => whole.to_string(),
            Self::Decimal(value) => decimal_text(*value),
            Self::Symbol(_, name) => symbol_text(name),
            Self::Pi => "π".to_owned(),
            Self::Negative(size) => format!("−{}", within(size, size.is_sum(), round)),
            Self::Sum(terms) => Self::sum(terms, "−", |term| term.book(notation)),
            Self::Product(factors) => {
                let mut text = within(&factors[0], factors[0].is_sum(), round);
                for pair in factors.windows(2) {
                    let follows_number = matches!(pair[0], Self::Integer(_));
                    text += match &pair[1] {
                        next if next.is_trigonometric() => " ",
                        // Without a bar over it, √3P could be the root of 3P.
                        _ if notation.root[1].is_empty() && matches!(pair[0], Self::Root(_)) => "·",
                        _ if matches!(pair[0], Self::Decimal(_)) => " ",
                        next if pair[0].is_word() || (next.is_word() && !follows_number) => "·",
                        _ => notation.juxtaposition,
                    };
                    text += &within(&pair[1], pair[1].is_sum(), round);
                }
                text
            }
            Self::Quotient(top, bottom) => {
                let [before, bar, after] = notation.fraction;
                let top = within(top, top.is_sum(), inline);
                format!(
                    "{before}{top}{bar}{}{after}",
                    within(bottom, bottom.is_compound() || bottom.has_several_letters(), inline)
                )
            }
            Self::Power(base, power) => match &**base {
                Self::Cosine(angle) => {
                    format!("cos{}({})", raised(power), angle.as_angle(notation))
                }
                Self::Sine(angle) => format!("sin{}({})", raised(power), angle.as_angle(notation)),
                // EI² would be E·I².
                _ => {
                    within(base, base.is_compound() || base.has_several_letters(), round)
                        + &raised(power)
                }
            },
            Self::Root(square) => {
                let [before, after] = notation.root;
                let is_number = matches!(**square, Self::Integer(_));
                format!("{before}{}{after}", within(square, !is_number, inline))
            }
            Self::Cosine(angle) => format!("cos({})", angle.as_angle(notation)),
            Self::Sine(angle) => format!("sin({})", angle.as_angle(notation)),
        }
    }
}

impl Written {
    /// In Python's syntax, with `sqrt`, `sin`, `cos` and `pi`: `-w*L**4/(4*EI)`.
    pub fn python(&self) -> String {
        self.0.python()
    }

    /// In a book's notation, laid out with these signs.
    pub fn in_notation(&self, notation: &Notation) -> String {
        self.0.book(notation)
    }

    /// Its value, given those of the symbols in order, and then that of the position along a member.
    pub fn value(&self, symbols: &[f64]) -> f64 {
        self.0.value(symbols)
    }

    /// With its constant factors as one decimal, if they are more than a short fraction.
    pub fn rounded(&self) -> Option<Self> {
        crate::rounding::rounded(&self.0).map(Self)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        matches!(&self.0, Node::Integer(whole) if whole.is_zero())
    }

    /// Whether it needs brackets as a factor.
    pub fn is_sum(&self) -> bool {
        self.0.is_sum()
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_notation(&Notation::TEXT))
    }
}

impl Condition {
    /// In Python's syntax.
    pub fn python(&self) -> String {
        format!("{} < {}", self.less.python(), self.greater.python())
    }

    /// Whether it holds at these values of the symbols.
    pub fn holds(&self, symbols: &[f64]) -> bool {
        self.less.value(symbols) < self.greater.value(symbols)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} < {}", self.less, self.greater)
    }
}
