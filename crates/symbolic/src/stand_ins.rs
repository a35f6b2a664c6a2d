//! The numbers that stand in for symbols.
//!
//! They are arbitrary to the last digit, so that no two quantities are equal by accident. They also
//! settle which way round the model is meant, such as whether a < L.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex};

use gusset_core::{Diagnostic, Model, Solution, Substitution};

use crate::{Condition, limits};

/// How many sets of numbers are tried, if the first makes no sound model.
const ATTEMPTS: u64 = 60;
/// A parameter moves by about this fraction: too little to change the structure, and far above round-off.
const NUDGE: f64 = 5e-8;
/// A stand-in below this fraction of the model's size could be lost in the rounding of a position.
const VISIBLE: f64 = 1e-5;
/// Warnings that show an ordering to be other than was meant.
const SIGNS_OF_DISORDER: [&str; 3] = ["node-on-member", "unused-node", "coincident-nodes"];

/// Builds a model that may have symbols.
#[derive(Clone, Default)]
pub struct StandIns {
    substitution: Substitution,
    takes_parameters: bool,
    /// The symbols without a value that have been met.
    met: Arc<Mutex<BTreeSet<String>>>,
}

/// A number from 0 to 1 that depends only on a name and an attempt.
fn arbitrary(name: &str, attempt: u64) -> f64 {
    let mix = |seed: u64, byte: u8| fastrand::Rng::with_seed(seed ^ u64::from(byte)).u64(..);
    fastrand::Rng::with_seed(name.bytes().fold(attempt << 8, mix)).f64()
}

/// By custom a span is L or l, and a part of it is a or b.
fn is_span(name: &str) -> bool {
    name.starts_with(char::is_uppercase) || name == "l"
}

fn for_symbol(name: &str, attempt: u64) -> f64 {
    let random = arbitrary(name, attempt);
    let letter = f64::from(name.bytes().next().map_or(0, |first| first.to_ascii_lowercase() % 32));
    match attempt {
        0 if is_span(name) => 1.4 + 0.4 * random,
        // In the order of the alphabet, and small enough for Poisson's ratio.
        0 => 0.3 + 0.006 * (letter + random),
        // From 0.1 to 10 at first, and then ever wider, to reach the numbers that the model has.
        _ => 10.0_f64.powf((2.0 * random - 1.0) * (1.0 + attempt as f64 / 20.0)),
    }
}

fn for_parameter(name: &str, value: f64) -> f64 {
    let nudge = NUDGE * (1.0 + arbitrary(name, 0));
    match value {
        0.0 => for_symbol(name, 0),
        // Where a = L, this keeps a on the member.
        _ if is_span(name) => value * (1.0 + nudge),
        _ => value * (1.0 - nudge),
    }
}

impl StandIns {
    /// A symbol that the `substitution` sets is a parameter. If it `takes_parameters`, each parameter
    /// that depends on no other is a symbol too, and its value settles the orderings.
    pub fn new(substitution: Substitution, takes_parameters: bool) -> Self {
        Self { substitution, takes_parameters, met: Arc::default() }
    }

    /// The model, with numbers for its symbols under which it is sound. A model without symbols is
    /// built only once. If no numbers will do, the error is that of the first.
    pub fn choose<E>(
        &self,
        build: &mut dyn FnMut(&Substitution) -> Result<Model, E>,
    ) -> Result<Model, E> {
        let substitution = |attempt: u64| {
            let (met, takes_parameters) = (self.met.clone(), self.takes_parameters);
            self.substitution.clone().standing_in(move |name, value| match value {
                Some(value) => takes_parameters.then(|| for_parameter(name, value)),
                None => {
                    met.lock().ok()?.insert(name.to_owned());
                    Some(for_symbol(name, attempt))
                }
            })
        };
        let disorder = |built: &Result<Model, E>| match built {
            Ok(model) if model.elements().len() > limits::ELEMENTS => 0,
            Ok(model) => {
                let warnings = model.check();
                warnings
                    .iter()
                    .filter(|warning| SIGNS_OF_DISORDER.contains(&warning.code()))
                    .count()
            }
            Err(_) => usize::MAX,
        };
        let mut best = build(&substitution(0));
        for attempt in 1..ATTEMPTS {
            if self.first_numbers().is_empty() || disorder(&best) == 0 {
                break;
            }
            let built = build(&substitution(attempt));
            let is_visible = |model: &Model| {
                model.symbols().iter().all(|it| it.value.abs() > VISIBLE * model.size())
            };
            if built.as_ref().is_ok_and(is_visible) && disorder(&built) < disorder(&best) {
                best = built;
            }
        }
        best
    }

    /// Each symbol that [`choose`](Self::choose) met, with the number that its error speaks of.
    pub fn first_numbers(&self) -> Vec<(String, f64)> {
        let with_number = |name: &String| (name.clone(), for_symbol(name, 0));
        self.met.lock().map(|met| met.iter().map(with_number).collect()).unwrap_or_default()
    }

    /// The means to build the chosen `model` again with other numbers.
    pub fn trials<'t, E>(
        &'t self,
        model: &'t Model,
        build: &'t mut dyn FnMut(&Substitution) -> Result<Model, E>,
    ) -> Trials<'t> {
        let build = move |values: &[f64]| {
            let names = model.symbols().iter().map(|symbol| symbol.name.clone());
            let named: Vec<(String, f64)> = names.zip(values.iter().copied()).collect();
            let stand_in = move |name: &str, _: Option<f64>| {
                named.iter().find(|(own, _)| own == name).map(|(_, value)| *value)
            };
            build(&self.substitution.clone().standing_in(stand_in)).ok()
        };
        let stand_ins = model.symbols().iter().map(|symbol| symbol.value).collect();
        Trials { build: Box::new(build), stand_ins, random: fastrand::Rng::with_seed(3) }
    }
}

type Build<'t> = dyn FnMut(&[f64]) -> Option<Model> + 't;

/// One model, at any values of its symbols.
pub struct Trials<'t> {
    build: Box<Build<'t>>,
    stand_ins: Vec<f64>,
    random: fastrand::Rng,
}

impl Trials<'_> {
    /// The model with each symbol moved by up to the fraction `spread`, where the `conditions` hold.
    pub(crate) fn near(&mut self, spread: f64, conditions: &[Condition]) -> Option<Model> {
        const DRAWS: usize = 30;
        (0..DRAWS).find_map(|_| {
            let moved = |value: &f64| value * (1.0 + spread * (2.0 * self.random.f64() - 1.0));
            let values: Vec<f64> = self.stand_ins.iter().map(moved).collect();
            let are_met = conditions.iter().all(|condition| condition.holds(&values));
            are_met.then(|| (self.build)(&values)).flatten()
        })
    }

    /// The model with one symbol made a little smaller, or failing that larger.
    pub(crate) fn with_changed(&mut self, symbol: usize) -> Option<Model> {
        [0.99, 1.01].into_iter().find_map(|factor| {
            let mut values = self.stand_ins.clone();
            values[symbol] *= factor;
            (self.build)(&values)
        })
    }

    /// The warnings of the model's `solution` that are just the same with other numbers. The rest, such
    /// as that a displacement is large, say something only of the stand-ins.
    pub fn lasting_warnings(&mut self, solution: &Solution<'_>) -> Vec<Diagnostic> {
        let mut warnings = solution.warnings().to_vec();
        warnings
            .retain(|warning| !["large-displacement", "ill-conditioned"].contains(&warning.code()));
        for spread in [0.3, 0.05] {
            if let Some(model) = (!warnings.is_empty()).then(|| self.near(spread, &[])).flatten()
                && let Ok(other) = model.solve()
            {
                warnings.retain(|warning| other.warnings().contains(warning));
            }
        }
        warnings
    }
}
