//! Signs. A formula is taken to have the sign that it has at the stand-ins. Unless that can be proved
//! for all positive symbols, it becomes an assumption, which is stated with the results.

use std::collections::HashMap;

use num_traits::Signed;

use super::generators::{Meaning, UNIT};
use super::polynomial::{Polynomial, Powers, Term};
use super::{Algebra, Formula};

/// The most terms of a polynomial whose sign a proof is tried for.
const LARGEST_PROVED: u64 = 400;

impl Formula {
    /// −1, 0 or 1.
    pub fn assume_sign(&self) -> i64 {
        if self.is_zero() {
            return 0;
        }
        let Some(factored) = self.factored() else { return 0 };
        for (factor, _) in factored.powers.iter().filter(|(_, power)| *power % 2 != 0) {
            self.algebra.assume_positive(factor);
        }
        if factored.above.is_negative() { -1 } else { 1 }
    }

    /// Its absolute value.
    pub fn magnitude(&self) -> Self {
        if self.is_zero() { self.clone() } else { self / self.assume_sign() }
    }
}

impl Algebra {
    /// Notes that `factor`, which is positive at the stand-ins, must be.
    pub(super) fn assume_positive(&self, factor: &Polynomial) {
        if self.is_proved_positive(factor) {
            return;
        }
        let before = self.0.assumptions.borrow().len();
        // A + B·r has the sign of A and B·r if they agree, and otherwise that of the larger.
        if let Some((root, square)) = self.last_root(factor)
            && let Ok([a, b]) = <[Polynomial; 2]>::try_from(factor.coefficients(root))
            && !a.is_zero()
        {
            let root = self.of_polynomial(Polynomial::generator(root));
            let [a, b, square] = [a, b, square].map(|part| self.of_polynomial(part));
            let signs = [a.assume_sign(), b.assume_sign() * root.assume_sign()];
            let is_settled = signs == [1, 1] || (&a * &a - &b * &b * square).assume_sign() != 0;
            if is_settled && !signs.contains(&0) && self.0.assumptions.borrow().len() <= before + 1
            {
                return;
            }
        }
        let mut assumptions = self.0.assumptions.borrow_mut();
        assumptions.truncate(before);
        assumptions.push(factor.clone());
    }

    /// The assumptions after the first `earlier`, less those that the others imply.
    pub(super) fn assumptions_since(&self, earlier: usize) -> Vec<Polynomial> {
        let all = self.0.assumptions.borrow().clone();
        let mut kept = all.clone();
        for at in (earlier..all.len()).rev() {
            let tested = kept.remove(at);
            if !self.follows_from(&kept, &tested) {
                kept.insert(at, tested);
            }
        }
        kept.split_off(earlier)
    }

    fn is_proved_positive(&self, factor: &Polynomial) -> bool {
        self.is_constant(factor)
            || self.sines().iter().any(|(_, halves)| halves.contains(factor))
            || self.follows_from(&self.0.assumptions.borrow(), factor)
    }

    /// A polynomial in positive symbols is positive if all its coefficients are. An assumption such as
    /// L − a > 0 is brought in by writing L as a + t, where t is a new positive symbol.
    fn follows_from(&self, assumed: &[Polynomial], factor: &Polynomial) -> bool {
        if assumed.contains(factor) {
            return true;
        }
        let is_signed = |polynomial: &Polynomial| {
            polynomial.generators().all(|at| self.has_known_sign(at, assumed))
        };
        if !is_signed(factor) || factor.size() > LARGEST_PROVED {
            return false;
        }
        let usable = assumed.iter().filter(|each| is_signed(each) && each.as_generator().is_none());
        let mut pending: Vec<Polynomial> =
            usable.rev().map(|each| self.in_positives(each)).collect();
        let mut tested = self.in_positives(factor);
        while !self.has_positive_coefficients(&tested) {
            let Some(assumption) = pending.pop() else { return false };
            let Some(slack) = Slack::of(&assumption) else { continue };
            if tested.size() > LARGEST_PROVED
                || self.generators().get(slack.generator).is_some_and(|it| it.is_constant)
            {
                continue;
            }
            tested = slack.put_into(&tested);
            pending = pending.iter().map(|later| slack.put_into(later)).collect();
        }
        true
    }

    /// Roots are positive, and so are symbols unless they are assumed not to be.
    fn has_known_sign(&self, at: usize, assumed: &[Polynomial]) -> bool {
        let generator = &self.generators()[at];
        let is_trigonometric = matches!(generator.meaning, Meaning::Cosine(_) | Meaning::Sine(_));
        let alone = Polynomial::generator(at);
        generator.is_constant
            || (!is_trigonometric && self.values()[at] > 0.0)
            || assumed.contains(&alone)
            || assumed.contains(&-&alone)
    }

    /// With each generator that varies replaced by its magnitude, and its terms brought to one degree by
    /// powers of a unit, so that 6 − a > 0 can be used as L − a > 0 is.
    fn in_positives(&self, polynomial: &Polynomial) -> Polynomial {
        let varying: Vec<usize> =
            polynomial.generators().filter(|at| !self.generators()[*at].is_constant).collect();
        let degree =
            |term: &Term| varying.iter().fold(0_u8, |sum, at| sum.saturating_add(term.powers[*at]));
        let highest = polynomial.terms().iter().map(degree).max().unwrap_or(0);
        let rewritten = |term: &Term| {
            let mut term = term.clone();
            term.powers[UNIT] = highest - degree(&term);
            for at in varying.iter().filter(|at| self.values()[**at] < 0.0) {
                term.coefficient *= if term.powers[*at] % 2 == 1 { -1 } else { 1 };
            }
            term
        };
        polynomial.terms().iter().map(rewritten).collect()
    }

    /// Constants such as √2 count among the coefficients.
    fn has_positive_coefficients(&self, polynomial: &Polynomial) -> bool {
        let mut coefficients: HashMap<Powers, f64> = HashMap::new();
        for term in polynomial.terms() {
            let (mut varying, mut constant) = (term.powers, term.clone());
            for (at, generator) in self.generators().iter().enumerate() {
                if generator.is_constant {
                    varying[at] = 0;
                } else {
                    constant.powers[at] = 0;
                }
            }
            *coefficients.entry(varying).or_insert(0.0) += constant.at(&self.values());
        }
        coefficients.values().all(|coefficient| *coefficient > 0.0)
    }
}

/// An assumption c·v − rest > 0, where `rest` lacks v and has positive terms. Then c·v = rest + t.
struct Slack {
    generator: usize,
    /// c.
    multiple: Polynomial,
    /// rest + t, with v's generator standing for t.
    replacement: Polynomial,
}

impl Slack {
    fn of(assumption: &Polynomial) -> Option<Self> {
        let mut positive = assumption.terms().iter().filter(|term| term.coefficient.is_positive());
        let (term, None) = (positive.next()?, positive.next()) else { return None };
        let own = Polynomial::monomial(term.powers);
        own.generators().find_map(|generator| {
            let [rest, multiple] =
                <[Polynomial; 2]>::try_from(assumption.coefficients(generator)).ok()?;
            let replacement = &Polynomial::generator(generator) - &rest;
            (multiple.terms().len() == 1).then_some(Self { generator, multiple, replacement })
        })
    }

    /// With v replaced, and times a power of c that clears the fractions.
    fn put_into(&self, polynomial: &Polynomial) -> Polynomial {
        let highest_first = polynomial.coefficients(self.generator).into_iter().rev();
        (0..).zip(highest_first).fold(Polynomial::default(), |sum, (step, next)| {
            &(&sum * &self.replacement) + &(&next * &self.multiple.to_power(step))
        })
    }
}
