//! Evaluates an expression by recursive descent.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = [ "+" | "-" ] power
//! power   = atom [ "^" signed ]
//! atom    = quantity | name | function "(" sum ")" | "(" sum ")"
//! ```

use super::tokens::{self, FUNCTIONS, PI, Token};
use super::{Amount, Function, Operator};
use crate::Diagnostic;
use crate::diagnostic::wording::shorten;
use crate::units::Converter;
use crate::units::numeral::plain_signs;

/// The most bytes in an expression.
const LONGEST: usize = 1000;
/// The deepest nesting of brackets and powers.
const DEEPEST: usize = 32;
/// The most numbers, names and signs, once every parameter is replaced by its own expression.
const LARGEST: usize = 1000;

/// Why an expression has no value.
pub(crate) enum Failure {
    Fault(Diagnostic),
    /// It needs the parameter at this position, which has no value yet.
    Needs(usize),
}

impl From<Diagnostic> for Failure {
    fn from(fault: Diagnostic) -> Self {
        Self::Fault(fault)
    }
}

/// The parameters and symbols of a model.
pub(crate) trait Names {
    fn is_declared(&self, name: &str) -> bool;
    fn value(&self, name: &str) -> Result<Amount, Failure>;
}

pub(crate) fn evaluate(
    text: &str,
    names: &dyn Names,
    converter: &mut Converter,
) -> Result<Amount, Failure> {
    if text.len() > LONGEST {
        return Err(Diagnostic::invalid("it is too long to be an expression").into());
    }
    let text = plain_signs(text);
    let tokens = tokens::split(&text, &|name| names.is_declared(name))?;
    check_is_arithmetic(&text, &tokens)?;
    let mut parser = Parser { tokens: &tokens, names, converter, depth: 0 };
    let amount = parser.sum()?;
    if !parser.tokens.is_empty() {
        return Err(parser.expected("one of + - * / ^"));
    }
    if amount.size > LARGEST {
        return Err(Diagnostic::invalid("it is too long, with its parameters written out").into());
    }
    Ok(amount)
}

/// Some text would evaluate, but was hardly meant to: 12-6 is feet and inches, a range or a date, and
/// (500) is an accountant's −500.
fn check_is_arithmetic(text: &str, tokens: &[Token<'_>]) -> Result<(), Diagnostic> {
    let is_hyphenated =
        |three: &[u8]| three[0].is_ascii_digit() && three[1] == b'-' && three[2].is_ascii_digit();
    let has_name = tokens.iter().any(|token| matches!(token, Token::Name(_)));
    if !has_name && text.as_bytes().windows(3).any(is_hyphenated) {
        let hint = "to subtract, put spaces around the minus sign";
        return Err(Diagnostic::invalid("it is not a number").with_hint(hint));
    }
    if let [Token::Sign('('), Token::Quantity(_), Token::Sign(')')] = tokens {
        return Err(Diagnostic::invalid("it is not a number").with_hint("leave out the brackets"));
    }
    Ok(())
}

struct Parser<'p> {
    /// Those not yet read.
    tokens: &'p [Token<'p>],
    names: &'p dyn Names,
    converter: &'p mut Converter,
    depth: usize,
}

impl Parser<'_> {
    fn expected(&self, wanted: &str) -> Failure {
        let found = match self.tokens.first() {
            Some(Token::Quantity(text) | Token::Name(text)) => format!("`{}`", shorten(text)),
            Some(Token::Sign(sign)) => format!("`{sign}`"),
            None => "its end".to_owned(),
        };
        Diagnostic::invalid(format!("expected {wanted}, found {found}")).into()
    }

    /// Reads the next token if it is this sign.
    fn takes(&mut self, sign: char) -> bool {
        let is_next = self.tokens.first() == Some(&Token::Sign(sign));
        self.tokens = &self.tokens[usize::from(is_next)..];
        is_next
    }

    /// Operands with any of the `operators` between them, from left to right.
    fn chain(
        &mut self,
        operators: [(char, Operator); 2],
        operand: fn(&mut Self) -> Result<Amount, Failure>,
    ) -> Result<Amount, Failure> {
        let mut amount = operand(self)?;
        while let Some((_, operator)) = operators.into_iter().find(|(sign, _)| self.takes(*sign)) {
            amount = amount.operate(operator, &operand(self)?)?;
        }
        Ok(amount)
    }

    fn sum(&mut self) -> Result<Amount, Failure> {
        self.chain([('+', Operator::Plus), ('-', Operator::Minus)], Self::product)
    }

    fn product(&mut self) -> Result<Amount, Failure> {
        self.chain([('*', Operator::Times), ('/', Operator::Over)], Self::signed)
    }

    fn signed(&mut self) -> Result<Amount, Failure> {
        if self.depth == DEEPEST {
            return Err(Diagnostic::invalid("its brackets are nested too deeply").into());
        }
        self.depth += 1;
        let is_negative = !self.takes('+') && self.takes('-');
        let mut amount = self.atom()?;
        if self.takes('^') {
            amount = amount.operate(Operator::Power, &self.signed()?)?;
        }
        self.depth -= 1;
        Ok(if is_negative { amount.apply(Function::Negative)? } else { amount })
    }

    fn atom(&mut self) -> Result<Amount, Failure> {
        match *self.tokens {
            [Token::Sign('('), ..] => self.bracket(),
            [Token::Quantity(text), ref rest @ ..] => {
                self.tokens = rest;
                Ok(Amount::of(self.converter.measure(text)?))
            }
            [Token::Name(name), ref rest @ ..] => {
                self.tokens = rest;
                match FUNCTIONS.iter().find(|(function, _)| *function == name) {
                    Some((_, function)) => Ok(self.bracket()?.apply(*function)?),
                    None if PI.contains(&name) => Ok(Amount::pi()),
                    None => self.names.value(name),
                }
            }
            _ => Err(self.expected("a number or a name")),
        }
    }

    fn bracket(&mut self) -> Result<Amount, Failure> {
        if !self.takes('(') {
            return Err(self.expected("`(`"));
        }
        let amount = self.sum()?;
        if self.takes(')') { Ok(amount) } else { Err(self.expected("`)`")) }
    }
}
