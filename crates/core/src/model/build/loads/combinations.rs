//! Reads combinations, and writes out those that name others as sums of cases and spectra.

use super::super::ModelBuilder;
use crate::diagnostic::code;
use crate::diagnostic::wording::shorten;
use crate::input::checker::repeated_key;
use crate::model::ids::Ids;
use crate::{Combination, Diagnostic, Dimension, Key, Value, limits};

/// The most factors that combinations may take over from one another in all: some 160 MB.
const MOST_INHERITED_FACTORS: usize = 10_000_000;
/// A longer loop is named by its first few combinations.
const MOST_NAMED_IN_LOOP: usize = 8;

/// A name in a combination that is no case or spectrum. It may be that of a later combination.
pub(in crate::model::build) struct Reference {
    /// The position of the combination that holds it.
    from: usize,
    name: String,
    factor: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    /// It waits for the combinations that it names.
    Begun,
    Done,
}

impl ModelBuilder {
    /// Adds a combination of load cases, spectra and other combinations, which may come later:
    /// `table! { dead: 1.35, live: 1.5 }`. A name that a case or spectrum has too means that one.
    pub fn combination<'v>(&mut self, name: impl Into<Value<'v>>, factors: Value<'_>) -> &mut Self {
        self.entry("combinations", "combination", &name.into(), |builder, name| {
            if builder.envelope_names.len() > 0 {
                return Err(super::super::too_late("combinations", "envelopes").into());
            }
            let position = builder.combination_names.insert(name, limits::CASES)?;
            builder.loading.ensure_case();
            let mut combination =
                Combination { name: name.to_owned(), factors: Vec::new(), spectra: Vec::new() };
            let outcome = builder.read_factors(position, &factors, &mut combination);
            // It counts even if it is faulty, so that what names it is not blamed too.
            builder.loading.combinations.push(combination);
            Ok(outcome?)
        })
    }

    fn read_factors(
        &mut self,
        position: usize,
        factors: &Value<'_>,
        combination: &mut Combination,
    ) -> Result<(), Diagnostic> {
        const FACTOR: Key = Key::number("factor", Dimension::NONE, "");
        let factors = factors.entries()?;
        if factors.is_empty() {
            return Err(Diagnostic::invalid("it names no load case"));
        }
        for (name, factor) in factors {
            let factor = self.model.checker.quantity(&FACTOR, factor);
            let factor = factor.map_err(|fault| fault.at(&**name))?.number;
            if let Some(spectrum) = self.spectrum_names.find(name) {
                combination.spectra.push((spectrum, factor));
            } else if let Some(case) = self.loading.cases.find_loosely(name) {
                combination.factors.push((case, factor));
            } else {
                self.references.push(Reference { from: position, name: name.to_string(), factor });
            }
        }
        sort_distinct(&mut combination.factors, &self.loading.cases)?;
        sort_distinct(&mut combination.spectra, &self.spectrum_names)
    }

    /// Gives each combination the cases and spectra of those that it names, times their factors.
    pub(in crate::model::build) fn expand_combinations(&mut self) {
        if self.references.is_empty() || self.has_given_up() {
            return;
        }
        let named = self.resolve_references();
        let combinations = &mut self.loading.combinations;
        let expanded = innermost_first(&named, &self.combination_names)
            .and_then(|order| inherit(combinations, &named, &order));
        if let Err(fault) = expanded {
            self.fault(fault);
        }
    }

    /// For each combination, the position and factor of each other one that it names.
    fn resolve_references(&mut self) -> Vec<Vec<(usize, f64)>> {
        let mut named = vec![Vec::new(); self.combination_names.len()];
        for Reference { from, name, factor } in std::mem::take(&mut self.references) {
            let names = &self.combination_names;
            if let Some(other) = names.find(&name) {
                named[from].push((other, factor));
            } else if !self.has_given_up() {
                let others = names.iter().filter(|other| *other != names.get(from));
                let known = self.loading.cases.iter().chain(others);
                let fault = Diagnostic::unknown("unknown-case", "load case", &name, known);
                self.fault(in_combination(fault.at(&*name), names.get(from)));
            }
        }
        for (from, others) in named.iter_mut().enumerate() {
            if let Err(fault) = sort_distinct(others, &self.combination_names) {
                self.fault(in_combination(fault, self.combination_names.get(from)));
            }
        }
        named
    }
}

fn in_combination(fault: Diagnostic, name: &str) -> Diagnostic {
    fault.in_entry("combinations", "combination", name)
}

/// Sorts factors by their positions among `names`, of which none may come twice.
fn sort_distinct(factors: &mut [(usize, f64)], names: &Ids) -> Result<(), Diagnostic> {
    factors.sort_by_key(|(position, _)| *position);
    let mut pairs = factors.iter().zip(factors.iter().skip(1));
    match pairs.find(|((first, _), (second, _))| first == second) {
        Some(((position, _), _)) => Err(repeated_key(names.get(*position))),
        None => Ok(()),
    }
}

/// An order in which each combination follows those that it names. The depth-first search keeps its
/// own stack, as a chain may be as long as the table.
fn innermost_first(named: &[Vec<(usize, f64)>], names: &Ids) -> Result<Vec<usize>, Diagnostic> {
    let (mut progress, mut order) = (vec![Progress::Waiting; named.len()], Vec::new());
    let mut unvisited: Vec<_> = named.iter().map(|others| others.iter()).collect();
    for outermost in 0..named.len() {
        let mut path = Vec::from_iter((progress[outermost] != Progress::Done).then_some(outermost));
        while let Some(&current) = path.last() {
            progress[current] = Progress::Begun;
            let Some(&(next, _)) = unvisited[current].next() else {
                progress[current] = Progress::Done;
                order.extend(path.pop());
                continue;
            };
            match progress[next] {
                Progress::Waiting => path.push(next),
                Progress::Begun => {
                    path.drain(..path.iter().take_while(|outer| **outer != next).count());
                    return Err(loop_fault(&path, names));
                }
                Progress::Done => {}
            }
        }
    }
    Ok(order)
}

/// Each of the `members` names the next, and the last names the first.
fn loop_fault(members: &[usize], names: &Ids) -> Diagnostic {
    let first = names.get(members[0]);
    let named = members.iter().take(MOST_NAMED_IN_LOOP);
    let mut steps: Vec<String> = named.map(|at| shorten(names.get(*at)).to_string()).collect();
    steps.extend((members.len() > MOST_NAMED_IN_LOOP).then(|| "…".to_owned()));
    steps.push(shorten(first).to_string());
    let fault = Diagnostic::invalid(format!("it includes itself: {}", steps.join(" → ")))
        .with_hint("a combination must come down to load cases and spectra");
    in_combination(fault.at(names.get(members[1 % members.len()])), first)
}

fn inherit(
    combinations: &mut [Combination],
    named: &[Vec<(usize, f64)>],
    order: &[usize],
) -> Result<(), Diagnostic> {
    let mut inherited = 0;
    for &outer in order {
        let mut whole = combinations[outer].clone();
        for &(inner, factor) in &named[outer] {
            let Combination { factors, spectra, .. } = &combinations[inner];
            inherited += factors.len() + spectra.len();
            if inherited > MOST_INHERITED_FACTORS {
                let message = format!(
                    "combinations can take at most {MOST_INHERITED_FACTORS} factors from one another"
                );
                return Err(in_combination(Diagnostic::new(code::LIMIT, message), &whole.name));
            }
            let scaled = |&(position, own): &(usize, f64)| (position, factor * own);
            whole.factors.extend(factors.iter().map(scaled));
            whole.spectra.extend(spectra.iter().map(scaled));
        }
        for factors in [&mut whole.factors, &mut whole.spectra] {
            gather(factors);
            if factors.iter().any(|(_, factor)| factor.abs() > limits::LARGEST_NUMBER) {
                let message =
                    format!("its factors multiply to more than {:e}", limits::LARGEST_NUMBER);
                return Err(in_combination(Diagnostic::invalid(message), &whole.name));
            }
        }
        combinations[outer] = whole;
    }
    Ok(())
}

/// Sorts factors by position, and adds up those of the same one.
fn gather(factors: &mut Vec<(usize, f64)>) {
    factors.sort_by_key(|(position, _)| *position);
    factors.dedup_by(|(later, factor), (earlier, sum)| {
        if later == earlier {
            *sum += *factor;
        }
        later == earlier
    });
}
