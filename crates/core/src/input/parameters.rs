//! A model's parameters and symbols, and the numbers that are expressions of them.

use std::cell::Cell;
use std::sync::Arc;

use hashbrown::HashMap;

use crate::diagnostic::wording::shorten;
use crate::units::expression::{self, Amount, Failure, NameSet, Names};
use crate::units::{Converted, Converter};
use crate::{Diagnostic, Dimension, Expression, Key, Value};

/// Those of Python's keywords that could pass for a quantity's name.
const PYTHON_WORDS: [&str; 8] = ["lambda", "as", "del", "def", "if", "in", "is", "or"];

/// A name that a model's results can be formulas of.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// The number that stands for it in this model.
    pub value: f64,
}

/// One number of a model that has symbols, as it was typed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TypedNumber {
    /// What the model holds for it.
    pub value: f64,
    /// What gave that value.
    pub expression: Arc<Expression>,
    /// The dimension of its key.
    pub dimension: Dimension,
}

#[derive(Clone)]
pub(crate) enum State {
    /// Its definition has not been worked out yet.
    Pending,
    Known(Amount),
    /// Its fault has been reported.
    Faulty,
}

#[derive(Clone, Default)]
pub(crate) struct Parameters {
    names: Vec<String>,
    positions: HashMap<String, usize>,
    pub states: Vec<State>,
    pub symbols: Vec<Symbol>,
    /// Empty unless there are symbols.
    pub typed: Vec<TypedNumber>,
    /// Whether any expression has used each name.
    pub is_used: Vec<bool>,
    /// The names without a unit that have been taken as degrees, and as radians.
    in_degrees: NameSet,
    in_radians: NameSet,
}

/// The names as one expression sees them.
struct Lookup<'p> {
    parameters: &'p Parameters,
    is_used: &'p [Cell<bool>],
}

impl Names for Lookup<'_> {
    fn is_declared(&self, name: &str) -> bool {
        self.parameters.positions.contains_key(name)
    }

    fn value(&self, name: &str) -> Result<Amount, Failure> {
        let position = self.parameters.find(name)?;
        self.is_used[position].set(true);
        match &self.parameters.states[position] {
            State::Known(amount) => Ok(amount.named(position)),
            State::Pending | State::Faulty => Err(Failure::Needs(position)),
        }
    }
}

impl Parameters {
    /// Adds a name whose value is pending, and returns its position.
    pub fn declare(&mut self, name: &str) -> Result<usize, Diagnostic> {
        /// Longer ones would not fit in a formula.
        const LONGEST: usize = 64;
        let shown = shorten(name);
        if !expression::is_name(name) || name.len() > LONGEST {
            let hint = "a name is a letter, followed by a few letters, digits or underscores";
            return Err(Diagnostic::invalid(format!("`{shown}` cannot be a name")).with_hint(hint));
        }
        if expression::is_reserved(name) {
            return Err(Diagnostic::invalid(format!("`{shown}` has a meaning of its own")));
        }
        if PYTHON_WORDS.contains(&name) {
            let fault = Diagnostic::invalid(format!(
                "`{shown}` is a word of Python, in which formulas are written"
            ));
            return Err(
                fault.with_hint("choose another name; Greek letters such as λ can be names")
            );
        }
        if self.positions.contains_key(name) {
            return Err(Diagnostic::new("duplicate-id", format!("`{shown}` is declared twice")));
        }
        self.positions.insert(name.to_owned(), self.names.len());
        self.names.push(name.to_owned());
        self.states.push(State::Pending);
        self.is_used.push(false);
        Ok(self.names.len() - 1)
    }

    pub fn name(&self, position: usize) -> &str {
        &self.names[position]
    }

    pub fn find(&self, name: &str) -> Result<usize, Diagnostic> {
        /// More would not be read.
        const MOST_LISTED: usize = 20;
        self.positions.get(name).copied().ok_or_else(|| {
            // No suggestion by spelling: `L1` and `L2` are as near as any slip.
            let hint = match self.names.len() {
                1..=MOST_LISTED => format!("the model declares {}", self.names.join(", ")),
                _ => "declare it in `parameters` or `symbols`".to_owned(),
            };
            let message = format!("unknown name `{}`", shorten(name));
            Diagnostic::new("unknown-name", message).with_hint(hint)
        })
    }

    /// Whether any word of `text` is a declared name.
    pub fn is_named_in(&self, text: &str) -> bool {
        !self.names.is_empty()
            && expression::mentions(text, |word| self.positions.contains_key(word))
    }

    fn evaluate(&mut self, text: &str, converter: &mut Converter) -> Result<Amount, Failure> {
        let mut is_used = std::mem::take(&mut self.is_used);
        let cells = Cell::from_mut(&mut is_used[..]).as_slice_of_cells();
        let lookup = Lookup { parameters: self, is_used: cells };
        let amount = expression::evaluate(text, &lookup, converter);
        self.is_used = is_used;
        amount
    }

    /// The value of `text`, which is no quantity for the reason `as_quantity`. That fault stands if it
    /// is no expression either, and was hardly meant as one.
    fn fall_back(
        &mut self,
        text: &str,
        as_quantity: Diagnostic,
        converter: &mut Converter,
    ) -> Result<Amount, Failure> {
        self.evaluate(text, converter).map_err(|failure| {
            let Failure::Fault(fault) = failure else { return failure };
            let has_word = text.contains(char::is_alphabetic);
            let is_meant = self.is_named_in(text)
                || expression::mentions(text, expression::is_reserved)
                || (fault.code() == "unknown-name" && has_word && !self.names.is_empty());
            Failure::Fault(if is_meant { fault.about_text(text) } else { as_quantity })
        })
    }

    /// The value that defines a parameter, in whatever dimension it has.
    pub fn definition(
        &mut self,
        value: &Value<'_>,
        converter: &mut Converter,
    ) -> Result<Amount, Failure> {
        let text = match value {
            Value::Integer(number) => return Ok(Amount::of(Converted::bare(*number as f64))),
            Value::Number(number) => return Ok(Amount::of(Converted::bare(*number))),
            Value::Text(text) => text,
            _ => return Err(value.is_not("a number, a quantity or an expression").into()),
        };
        match converter.measure(text) {
            // With no key to ask for a dimension, "2/k" reads both as 2 per kip and as 2 over k.
            Ok(_) if self.is_named_in(text) && self.evaluate_is_possible(text, converter) => {
                let fault = Diagnostic::new("ambiguous-unit", "it is a quantity and an expression");
                Err(fault.with_hint("put the name in brackets").about_text(text).into())
            }
            Ok(quantity) => Ok(Amount::of(quantity)),
            Err(fault) => self.fall_back(text, fault.about_text(text), converter),
        }
    }

    fn evaluate_is_possible(&mut self, text: &str, converter: &mut Converter) -> bool {
        !matches!(self.evaluate(text, converter), Err(Failure::Fault(_)))
    }

    /// The value of `key` that `text` gives as an expression, since it is no quantity.
    #[cold]
    pub fn expression(
        &mut self,
        text: &str,
        key: &Key,
        as_quantity: Diagnostic,
        converter: &mut Converter,
    ) -> Result<Converted, Diagnostic> {
        let amount = self.fall_back(text, as_quantity.clone(), converter);
        let amount = amount.map_err(|failure| match failure {
            Failure::Fault(fault) => fault,
            Failure::Needs(at) => Diagnostic::invalid(format!("`{}` has no value", self.names[at])),
        })?;
        let is_one_quantity = matches!(*amount.expression, Expression::Number(_));
        let (amount, stated) = match amount.taken_as(key.dimension, key.other_dimension) {
            Ok(taken) => taken,
            Err(_) if is_one_quantity && !self.is_named_in(text) => return Err(as_quantity),
            Err(fault) => return Err(fault.about_text(text)),
        };
        let is_in_degrees = key.dimension == Dimension::ANGLE && stated.is_none();
        self.note_angles(if is_in_degrees { amount.bare_names } else { 0 }, amount.radian_names)?;
        if !self.symbols.is_empty() {
            let (value, expression) = (amount.value, amount.expression);
            self.typed.push(TypedNumber { value, expression, dimension: key.dimension });
        }
        Ok(Converted { number: amount.value, stated, digits: amount.value })
    }

    /// A bare name is in degrees as an `angle`, but in radians inside a function. It cannot be both.
    fn note_angles(&mut self, in_degrees: NameSet, in_radians: NameSet) -> Result<(), Diagnostic> {
        (self.in_degrees, self.in_radians) =
            (self.in_degrees | in_degrees, self.in_radians | in_radians);
        let in_both = self.in_degrees & self.in_radians & (in_degrees | in_radians);
        let Some(name) = self.names.get(in_both.trailing_zeros() as usize).filter(|_| in_both != 0)
        else {
            return Ok(());
        };
        let message = format!(
            "`{name}` would be in degrees as an angle, but in radians inside sin, cos or tan"
        );
        let hint = format!(
            "write the angle as \"{name} * 1 rad\", or give `{name}` a value with its unit"
        );
        Err(Diagnostic::new("ambiguous-unit", message).with_hint(hint))
    }

    /// A warning, if the quantity `text` is a number run together with a declared name, as in `2k`.
    #[inline]
    pub fn read_as_unit(&self, text: &str) -> Option<Diagnostic> {
        if self.names.is_empty() {
            return None;
        }
        let text = text.trim();
        let name = text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-−.".contains(c));
        self.positions.get(name)?;
        let digits = &text[..text.len() - name.len()];
        let message = format!(
            "in \"{}\", `{name}` is read as a unit, and not as the model's own `{name}`",
            shorten(text)
        );
        let hint = format!(
            "to multiply by it, write {digits}*{name}; for the unit, put a space before it"
        );
        Some(Diagnostic::new("assumed-unit", message).with_hint(hint))
    }

    /// Keeps a plain number, if there are symbols.
    #[inline]
    pub fn note(&mut self, converted: Converted, key: &Key) -> Converted {
        if !self.symbols.is_empty() {
            let value = converted.number;
            let expression = Arc::new(Expression::Number(value));
            self.typed.push(TypedNumber { value, expression, dimension: key.dimension });
        }
        converted
    }
}
