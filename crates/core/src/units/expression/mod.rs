//! Numbers written as expressions, such as `"L + 500 mm"` or `"-w*cos(30 deg)"`.

mod amount;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::Arc;

use super::numeral::{Numeral, plain_signs};
use super::unit::{Meaning, Unit};
use crate::Dimension;
use tokens::Token;

pub(crate) use amount::{Amount, NameSet};
pub(crate) use parser::{Failure, Names, evaluate};
pub(crate) use tokens::{is_name, is_reserved, mentions};

/// A number as it was typed, with parameters replaced by their own expressions and quantities in the
/// model's units. Angles that came with a unit are in radians.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Expression {
    /// A number.
    Number(f64),
    /// The symbol at this position among the model's [`symbols`](crate::Model::symbols).
    Symbol(usize),
    /// π.
    Pi,
    /// A function of one expression.
    Function(Function, Arc<Expression>),
    /// Two expressions, and the operator between them.
    Operation(Arc<Expression>, Operator, Arc<Expression>),
}

impl Expression {
    /// Whether `text` has the form of an expression, with a name or an operator, and not of a quantity.
    pub fn is_arithmetic(text: &str) -> bool {
        let text = plain_signs(text);
        // A unit that is only a divisor is a coefficient of expansion, as in 1.2e-5/K, or else 2/k.
        let is_unit = |unit: &str| match Unit::parse(unit, Meaning::Usual) {
            Ok(read) => !unit.starts_with('/') || read.dimension == Dimension::EXPANSION,
            Err(_) => unit.is_empty(),
        };
        let is_more_than_a_number = |tokens: Vec<Token<'_>>| {
            !matches!(tokens[..], [] | [Token::Quantity(_)] | [Token::Sign(_), Token::Quantity(_)])
        };
        !Numeral::parse(&text).is_ok_and(|numeral| is_unit(numeral.unit))
            && tokens::split(&text, &|_| false).is_ok_and(is_more_than_a_number)
    }
}

/// A function in an [`Expression`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Function {
    /// A leading minus sign.
    Negative,
    /// `sqrt`.
    SquareRoot,
    /// `sin`, of radians.
    Sine,
    /// `cos`.
    Cosine,
    /// `tan`.
    Tangent,
}

/// An operator in an [`Expression`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operator {
    /// `+`.
    Plus,
    /// `-`.
    Minus,
    /// `*`.
    Times,
    /// `/`.
    Over,
    /// `^`.
    Power,
}
