//! Gathers faults, so that one cause gives one error however many entries it spoils.

use super::{Diagnostic, code};
use crate::diagnostic::wording::and;

/// How many of a fault's other subjects are named.
const NAMED: usize = 3;
/// After this many repeats, the rest of the input would only say the same.
const MOST_REPEATS: usize = 1000;

#[derive(Default)]
pub(crate) struct Faults {
    found: Vec<Found>,
    repeats: usize,
}

struct Found {
    first: Diagnostic,
    /// What the first few repeats were about: "element 7".
    other_subjects: Vec<String>,
    repeats: usize,
}

impl Diagnostic {
    fn has_same_cause(&self, other: &Self) -> bool {
        // A model without units has that one fault, whichever keys it shows in.
        let is_same_key = self.0.key == other.0.key || self.code() == code::MISSING_UNITS;
        self.code() == other.code() && self.cause() == other.cause() && is_same_key
    }
}

impl Faults {
    pub fn push(&mut self, fault: Diagnostic) {
        let Some(found) = self.found.iter_mut().find(|found| found.first.has_same_cause(&fault))
        else {
            return self.found.push(Found { first: fault, other_subjects: Vec::new(), repeats: 0 });
        };
        let subject = fault.subject();
        let is_new = |subject: &&str| {
            Some(*subject) != found.first.subject()
                && found.other_subjects.iter().all(|known| known != subject)
        };
        if subject.is_some() && subject.filter(is_new).is_none() {
            return;
        }
        if found.other_subjects.len() < NAMED {
            found.other_subjects.extend(subject.map(str::to_owned));
        }
        found.repeats += 1;
        self.repeats += 1;
    }

    /// How many distinct causes there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.found.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    #[inline]
    pub fn last(&self) -> Option<&Diagnostic> {
        self.found.last().map(|found| &found.first)
    }

    #[inline]
    pub fn only_repeat_themselves(&self) -> bool {
        self.repeats >= MOST_REPEATS
    }

    /// One for each cause, which says where else it holds.
    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        let at_least = if self.only_repeat_themselves() { "at least " } else { "" };
        let told = |Found { mut first, other_subjects: mut others, repeats }: Found| {
            match repeats - others.len() {
                0 => {}
                more if others.is_empty() => others.push(format!("{at_least}{more} more entries")),
                more => others.push(format!("{at_least}{more} more")),
            }
            if repeats > 0 {
                first.0.message += &format!(" (likewise {})", and(&others));
            }
            first
        };
        self.found.into_iter().map(told).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_cause_is_told_once() {
        let mut faults = Faults::default();
        for id in 1..=6 {
            faults.push(Diagnostic::missing("E").in_entry("elements", "element", &id.to_string()));
        }
        faults.push(Diagnostic::missing("A").in_entry("elements", "element", "7"));
        let messages: Vec<String> =
            faults.into_diagnostics().iter().map(ToString::to_string).collect();
        assert_eq!(
            messages,
            [
                "element 1: `E` is missing (likewise element 2, element 3, element 4 and 2 more)",
                "element 7: `A` is missing"
            ]
        );
    }
}
