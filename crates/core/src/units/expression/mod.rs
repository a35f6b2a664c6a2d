//! Numbers written as expressions, such as `"L + 500 mm"` or `"-w*cos(30 deg)"`.

mod amount;
mod parser;
#[cfg(test)]
mod tests;
mod tokens;

use std::sync::Arc;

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
