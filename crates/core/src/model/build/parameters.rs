//! Reads `symbols` and `parameters`, and the values that replace them.

use std::sync::Arc;

use super::{ModelBuilder, Outcome, too_late};
use crate::diagnostic::wording::{rounded, shorten};
use crate::input::parameters::State;
use crate::units::Converted;
use crate::units::expression::{Amount, Failure};
use crate::{Diagnostic, Symbol, Value};

type StandIn = dyn Fn(&str, Option<f64>) -> Option<f64> + Send + Sync + std::panic::RefUnwindSafe;

/// Values for a model's parameters and symbols that come from outside the model.
#[derive(Clone, Default)]
pub struct Substitution {
    values: Vec<(String, String)>,
    stand_in: Option<Arc<StandIn>>,
}

impl Substitution {
    /// Gives a parameter or a symbol a value: a number, a quantity or an expression.
    #[must_use]
    pub fn set(mut self, name: &str, value: &str) -> Self {
        self.values.retain(|(other, _)| other != name);
        self.values.push((name.to_owned(), value.to_owned()));
        self
    }

    /// The names that are set, each with its value.
    pub fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        self.values.iter().map(|(name, value)| (&**name, &**value))
    }

    /// Lets a model with symbols be built. `stand_in` gives the number that stands for each symbol. It
    /// is also offered each parameter that depends on no other, with its value, and makes a symbol of
    /// it by giving a number.
    #[must_use]
    pub fn standing_in(
        self,
        stand_in: impl Fn(&str, Option<f64>) -> Option<f64>
        + Send
        + Sync
        + std::panic::RefUnwindSafe
        + 'static,
    ) -> Self {
        Self { stand_in: Some(Arc::new(stand_in)), ..self }
    }

    fn value_of(&self, name: &str) -> Option<Value<'static>> {
        let (_, value) = self.values().find(|(other, _)| *other == name)?;
        Some(value.to_owned().into())
    }
}

/// A parameter, or a symbol that has been given a value.
struct Definition<'v> {
    position: usize,
    /// What the model says. A symbol has nothing.
    written: Option<Value<'v>>,
    /// What replaces that.
    set: Option<Value<'v>>,
}

fn in_entry(fault: Diagnostic, name: &str) -> Diagnostic {
    fault.in_entry("parameters", "parameter", name)
}

impl ModelBuilder {
    /// Takes values for parameters and symbols. It comes before them.
    pub fn substitute(&mut self, substitution: &Substitution) -> &mut Self {
        self.substitution = substitution.clone();
        self
    }

    /// Declares names that have no value: `["w", "L", "EI"]`. They come before the parameters, and
    /// each needs a value or a stand-in from a [`Substitution`].
    pub fn symbols<'v>(&mut self, names: impl Into<Value<'v>>) -> &mut Self {
        self.setting("symbols", |builder| {
            if builder.has_quantities {
                return Err(too_late("symbols", "parameters and any quantity").into());
            }
            let (names, mut faults, mut valueless) = (names.into(), Vec::new(), Vec::new());
            for (at, name) in names.items().iter().enumerate() {
                match name.text().and_then(|name| Ok((name, builder.declare_symbol(name)?))) {
                    Ok((name, false)) => valueless.push(name),
                    Ok((_, true)) => {}
                    Err(fault) => faults.push(fault.at(at)),
                }
            }
            if let Some(first) = valueless.first() {
                let message = format!("numbers are needed here for {}", valueless.join(", "));
                let hint = format!("give each a value, as in --set {first}=2, or in `parameters`");
                faults.push(Diagnostic::new("no-value", message).with_hint(hint));
            }
            builder.has_faulty_names |= !faults.is_empty();
            if faults.is_empty() { Ok(()) } else { Err(faults) }
        })
    }

    /// Whether it has a stand-in, or will have a value.
    fn declare_symbol(&mut self, name: &str) -> Result<bool, Diagnostic> {
        let position = self.model.checker.parameters.declare(name)?;
        if self.substitution.value_of(name).is_some() {
            self.set_symbols.push(position);
            return Ok(true);
        }
        let Some(value) = self.stand_in(name, None) else { return Ok(false) };
        self.make_symbol(position, &Amount::of(Converted::bare(value)), value);
        Ok(true)
    }

    fn stand_in(&self, name: &str, value: Option<f64>) -> Option<f64> {
        self.substitution.stand_in.as_ref()?(name, value)
    }

    fn make_symbol(&mut self, position: usize, amount: &Amount, value: f64) {
        let parameters = &mut self.model.checker.parameters;
        let name = parameters.name(position).to_owned();
        parameters.states[position] =
            State::Known(amount.as_symbol(parameters.symbols.len(), value));
        parameters.symbols.push(Symbol { name, value });
    }

    /// Declares names with values, which any number may then be an expression of:
    /// `table! { L: "6 m", a: "L/3" }`. They come after the units and before any other quantity.
    pub fn parameters(&mut self, table: Value<'_>) -> &mut Self {
        self.step(std::convert::identity, |builder| {
            if std::mem::replace(&mut builder.has_quantities, true) {
                return Err(too_late("parameters", "any quantity").at("parameters").into());
            }
            let outcome = builder.define_all(&table);
            builder.has_faulty_names |= outcome.is_err();
            outcome
        })
    }

    fn define_all(&mut self, table: &Value<'_>) -> Outcome {
        let (mut definitions, mut faults) = (Vec::new(), Vec::new());
        for position in std::mem::take(&mut self.set_symbols) {
            let set = self.substitution.value_of(self.model.checker.parameters.name(position));
            definitions.push(Definition { position, written: None, set });
        }
        for (name, value) in table.entries().map_err(|fault| fault.at("parameters"))? {
            match self.model.checker.parameters.declare(name) {
                Ok(position) => {
                    let (written, set) = (Some(value.clone()), self.substitution.value_of(name));
                    definitions.push(Definition { position, written, set });
                }
                Err(fault) => faults.push(in_entry(fault, name)),
            }
        }
        for first in 0..definitions.len() {
            faults.extend(self.define_in_order(first, &definitions).err());
        }
        if faults.is_empty() { Ok(()) } else { Err(faults) }
    }

    /// Works out one definition, after those that it needs.
    fn define_in_order(&mut self, first: usize, all: &[Definition<'_>]) -> Result<(), Diagnostic> {
        let (mut waiting, mut outcome) = (vec![&all[first]], Ok(()));
        while let Some(definition) = waiting.last() {
            let parameters = &self.model.checker.parameters;
            if !matches!(parameters.states[definition.position], State::Pending) {
                waiting.pop();
                continue;
            }
            let name = parameters.name(definition.position).to_owned();
            let fault = match self.define(definition, &name) {
                Ok(()) => continue,
                Err(Failure::Fault(fault)) => fault,
                Err(Failure::Needs(needed)) => {
                    let parameters = &self.model.checker.parameters;
                    let found = all.binary_search_by_key(&needed, |other| other.position);
                    let (State::Pending, Ok(found)) = (&parameters.states[needed], found) else {
                        break;
                    };
                    let Some(start) = waiting.iter().position(|other| other.position == needed)
                    else {
                        waiting.push(&all[found]);
                        continue;
                    };
                    let circle = waiting[start..].iter().map(|one| parameters.name(one.position));
                    let circle: Vec<&str> = [&*name].into_iter().chain(circle).collect();
                    let message = format!("it depends on itself: {}", shorten(&circle.join(" → ")));
                    Diagnostic::new("circular-parameter", message)
                }
            };
            outcome = Err(match definition.set {
                Some(_) => fault.about(format_args!("the value that is set for `{name}`")),
                None => in_entry(fault, &name),
            });
            break;
        }
        for definition in waiting {
            self.model.checker.parameters.states[definition.position] = State::Faulty;
        }
        outcome
    }

    fn define(&mut self, definition: &Definition<'_>, name: &str) -> Result<(), Failure> {
        let Some(value) = definition.set.as_ref().or(definition.written.as_ref()) else {
            return Ok(());
        };
        let checker = &mut self.model.checker;
        let amount = checker.parameters.definition(value, &mut checker.converter)?;
        if !amount.value.is_finite() {
            return Err(Diagnostic::invalid("it must be a finite number").into());
        }
        let is_own = !value.text().is_ok_and(|text| checker.parameters.is_named_in(text))
            || amount.size == 1 && matches!(*amount.expression, crate::Expression::Number(_));
        if let (Some(Value::Text(written)), Some(_)) = (&definition.written, &definition.set) {
            self.compare_with_written(&amount, written, name)?;
        }
        match self.stand_in(name, Some(amount.value)).filter(|_| is_own) {
            Some(value) => self.make_symbol(definition.position, &amount, value),
            None => {
                // Only formulas need the expression, and a long chain of parameters would swell it.
                let has_formulas = !self.model.checker.parameters.symbols.is_empty()
                    || self.stand_in(name, Some(amount.value)).is_some();
                let amount = if has_formulas { amount } else { amount.evaluated() };
                self.model.checker.parameters.states[definition.position] =
                    State::Known(amount.as_parameter());
            }
        }
        Ok(())
    }

    /// A value that replaces a quantity must have its dimension. A bare one is in the model's units,
    /// which may not be those that the quantity was written in.
    fn compare_with_written(
        &mut self,
        set: &Amount,
        written: &str,
        name: &str,
    ) -> Result<(), Diagnostic> {
        let Ok(quantity) = self.model.checker.converter.measure(written) else { return Ok(()) };
        match (quantity.stated, set.dimension()) {
            (Some(was), Some(is)) if was != is => {
                let message = format!("it is {is}, but replaces {was}");
                return Err(Diagnostic::new("wrong-dimension", message));
            }
            (Some(was), None) if quantity.number != quantity.digits => {
                let unit = self.model.units().map(|units| units.label(was)).unwrap_or_default();
                let (value, written) = (rounded(set.value), shorten(written));
                let message = format!("{value} without a unit replaces \"{written}\"");
                let hint = format!(
                    "a bare number is in the model's units, here {unit}; set it with its unit"
                );
                let warning = Diagnostic::new("assumed-unit", message).with_hint(hint);
                self.model.warnings.push(in_entry(warning, name));
            }
            _ => {}
        }
        Ok(())
    }

    /// Gives their values to symbols that are set, in a model that has no `parameters`.
    #[inline]
    pub(super) fn define_set_symbols(&mut self) {
        if !self.set_symbols.is_empty() {
            let faults = self.define_all(&Value::Table(Vec::new())).err().unwrap_or_default();
            for fault in faults {
                self.fault(fault);
                self.has_faulty_names = true;
            }
        }
    }

    /// A value that is set must be for a name that the model declares, and should have an effect.
    pub(super) fn check_substitution(&mut self) {
        for (name, _) in std::mem::take(&mut self.substitution).values() {
            let parameters = &self.model.checker.parameters;
            match parameters.find(name) {
                Ok(position) if parameters.is_used[position] => {}
                Ok(_) => {
                    let message = format!("`{name}` is set, but nothing in the model uses it");
                    self.model.warnings.push(Diagnostic::new("unused-parameter", message));
                }
                Err(unknown) => {
                    let message = format!("there is no parameter `{}` to set", shorten(name));
                    let hint = unknown.hint().unwrap_or_default();
                    self.fault(Diagnostic::new("usage", message).with_hint(hint));
                }
            }
        }
    }
}
