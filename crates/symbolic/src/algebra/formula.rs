//! Formulas, and the four operations on them.

use std::collections::BTreeMap;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::Algebra;
use super::generators::Divisor;
use super::polynomial::{Polynomial, Term, common_divisor};

/// No generator may reach a higher power, so that the product of two formulas never overflows one.
const HIGHEST_POWER: u8 = 120;

/// numerator / (divisor · Π factorᵖᵒʷᵉʳ)
#[derive(Clone)]
pub(super) struct Ratio {
    pub numerator: Polynomial,
    /// Positive.
    pub divisor: BigInt,
    /// Primitive, and free of roots.
    pub below: BTreeMap<Polynomial, u32>,
}

/// An exact value. It is out of reach if it would overdraw the budget or divide by zero, and so, like
/// a NaN, is whatever is worked out from it.
#[derive(Clone)]
pub(crate) struct Formula {
    pub(super) algebra: Algebra,
    pub(super) ratio: Option<Rc<Ratio>>,
}

/// A formula as above/below · Π factorᵖᵒʷᵉʳ, where `below` and each factor are positive at the stand-ins.
#[derive(Clone)]
pub(super) struct Factored {
    pub above: BigInt,
    pub below: BigInt,
    pub powers: BTreeMap<Polynomial, i32>,
}

impl Algebra {
    pub fn integer(&self, value: impl Into<BigInt>) -> Formula {
        self.of_polynomial(Polynomial::constant(value))
    }

    pub fn zero(&self) -> Formula {
        self.integer(0)
    }

    pub fn out_of_reach(&self) -> Formula {
        self.of_ratio(None)
    }

    pub fn sum(&self, terms: impl IntoIterator<Item = Formula>) -> Formula {
        terms.into_iter().fold(self.zero(), |sum, term| sum + term)
    }

    /// No root in `numerator` may be squared.
    pub(super) fn of_polynomial(&self, numerator: Polynomial) -> Formula {
        self.of_ratio(Some(Ratio { numerator, divisor: BigInt::one(), below: BTreeMap::new() }))
    }

    fn of_ratio(&self, ratio: Option<Ratio>) -> Formula {
        Formula { algebra: self.clone(), ratio: ratio.map(Rc::new) }
    }

    /// The product, with each root's square replaced by what it equals.
    pub(super) fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.spend(a.size() * b.size())?;
        let mut product = a * b;
        loop {
            let degrees = product.degrees();
            if degrees.iter().any(|degree| *degree > HIGHEST_POWER) {
                return None;
            }
            let squared = product
                .generators()
                .rev()
                .filter(|at| degrees[*at] > 1)
                .find_map(|at| Some((at, self.generators()[at].square.clone()?)));
            let Some((root, square)) = squared else { return Some(product) };
            self.spend(product.size() * square.size())?;
            let (high, low): (Vec<Term>, Vec<Term>) =
                product.terms().iter().cloned().partition(|term| term.powers[root] > 1);
            let lowered = high.into_iter().map(|mut term| {
                term.powers[root] -= 2;
                term
            });
            product = &(&Polynomial::from_iter(lowered) * &square) + &Polynomial::from_iter(low);
        }
    }

    /// Multiplies a factored form by a power of a primitive polynomial.
    pub(super) fn multiply(&self, form: &mut Factored, factor: &Polynomial, power: i32) {
        let is_negative = self.value_of(factor) < 0.0;
        if is_negative && power % 2 != 0 {
            form.above = -&form.above;
        }
        *form.powers.entry(if is_negative { -factor } else { factor.clone() }).or_insert(0) +=
            power;
        form.powers.retain(|_, power| *power != 0);
    }

    /// Cancels whatever divides both sides of a ratio.
    fn cancelled(&self, mut ratio: Ratio) -> Option<Ratio> {
        for (factor, power) in &mut ratio.below {
            while *power > 0 {
                self.spend(ratio.numerator.size() * factor.size().div_ceil(2))?;
                let Some(quotient) = ratio.numerator.divided_by(factor) else { break };
                (ratio.numerator, *power) = (quotient, *power - 1);
            }
        }
        ratio.below.retain(|_, power| *power > 0);
        if !ratio.divisor.is_one() {
            let terms = ratio.numerator.terms().iter();
            let shared = terms.fold(ratio.divisor.clone(), |shared, term| {
                common_divisor(&shared, &term.coefficient)
            });
            ratio.numerator = ratio.numerator.map_coefficients(|whole| whole / &shared);
            ratio.divisor /= shared;
        }
        Some(ratio)
    }

    fn added(&self, a: &Ratio, b: &Ratio) -> Option<Ratio> {
        let divisor = &a.divisor / common_divisor(&a.divisor, &b.divisor) * &b.divisor;
        let mut below = a.below.clone();
        for (factor, power) in &b.below {
            let most = below.entry(factor.clone()).or_insert(0);
            *most = (*most).max(*power);
        }
        let over_common_denominator = |ratio: &Ratio| {
            let mut multiplier = Polynomial::constant(&divisor / &ratio.divisor);
            for (factor, power) in &below {
                for _ in *ratio.below.get(factor).unwrap_or(&0)..*power {
                    multiplier = self.product(&multiplier, factor)?;
                }
            }
            self.product(&ratio.numerator, &multiplier)
        };
        let numerator = &over_common_denominator(a)? + &over_common_denominator(b)?;
        self.cancelled(Ratio { numerator, divisor, below })
    }

    fn multiplied(&self, a: &Ratio, b: &Ratio) -> Option<Ratio> {
        let crosswise = |top: &Ratio, bottom: &Ratio| {
            self.cancelled(Ratio { numerator: top.numerator.clone(), ..bottom.clone() })
        };
        let (mut first, second) = (crosswise(a, b)?, crosswise(b, a)?);
        let have_roots =
            [&first, &second].iter().all(|each| self.last_root(&each.numerator).is_some());
        first.numerator = self.product(&first.numerator, &second.numerator)?;
        first.divisor *= second.divisor;
        for (factor, power) in second.below {
            let total = first.below.entry(factor).or_insert(0);
            *total = Some(*total + power).filter(|total| *total <= HIGHEST_POWER.into())?;
        }
        // Squaring a root can make a new common factor.
        if have_roots { self.cancelled(first) } else { Some(first) }
    }

    fn reciprocal_of(&self, polynomial: &Polynomial) -> Option<Formula> {
        if polynomial.is_zero() {
            return None;
        }
        let content = polynomial.content();
        let (numerator, divisor) = (Polynomial::constant(content.signum()), content.abs());
        let mut reciprocal =
            self.of_ratio(Some(Ratio { numerator, divisor, below: BTreeMap::new() }));
        for factor in self.factors(polynomial)?.iter() {
            reciprocal = reciprocal
                * match self.last_root(factor) {
                    Some((root, _)) => self.rationalised(factor, root)?,
                    None => self.one_over(factor),
                };
        }
        Some(reciprocal)
    }

    fn one_over(&self, factor: &Polynomial) -> Formula {
        let below = BTreeMap::from([(factor.clone(), 1)]);
        self.of_ratio(Some(Ratio {
            numerator: Polynomial::constant(1),
            divisor: BigInt::one(),
            below,
        }))
    }

    /// 1/(A + B·r) = (A − B·r)/(A² − B²r²), until no root r is left below.
    ///
    /// The sum may hold the conjugate that an earlier division put above the line. Multiplying by that
    /// earlier divisor turns it into a plain factor, which is taken out first.
    fn rationalised(&self, sum: &Polynomial, root: usize) -> Option<Formula> {
        let earlier = self.0.divisors.borrow().clone();
        for divisor in earlier.iter().rev().filter(|divisor| divisor.sum != *sum) {
            let rest = self.product(sum, &divisor.sum)?.divided_by(&divisor.norm);
            if let Some(rest) = rest.filter(|rest| rest.size() < sum.size()) {
                let conjugate_inverse =
                    self.of_polynomial(divisor.sum.clone()) * self.one_over(&divisor.norm);
                return Some(self.reciprocal_of(&rest)? * conjugate_inverse);
            }
        }
        let conjugate = sum.substituted(root, &-&Polynomial::generator(root));
        let reciprocal =
            self.reciprocal_of(&self.product(sum, &conjugate)?)? * self.of_polynomial(conjugate);
        let norm = reciprocal.ratio.as_ref()?.below.keys().max_by_key(|factor| factor.size());
        let is_new = sum.terms().len() > 1 && earlier.iter().all(|divisor| divisor.sum != *sum);
        if let Some(norm) = norm.filter(|norm| is_new && norm.terms().len() > 1) {
            self.0.divisors.borrow_mut().push(Divisor { sum: sum.clone(), norm: norm.clone() });
        }
        Some(reciprocal)
    }
}

impl Formula {
    pub fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    pub fn is_zero(&self) -> bool {
        self.ratio.as_ref().is_some_and(|ratio| ratio.numerator.is_zero())
    }

    pub fn is_in_reach(&self) -> bool {
        self.ratio.is_some()
    }

    pub fn equals(&self, other: &Self) -> bool {
        (self - other).is_zero()
    }

    /// A measure of the work of using it.
    pub fn size(&self) -> u64 {
        self.ratio.as_ref().map_or(0, |ratio| {
            ratio.numerator.size() + ratio.below.keys().map(Polynomial::size).sum::<u64>()
        })
    }

    /// Its value where the symbols have their stand-ins.
    pub fn value(&self) -> f64 {
        let Some(ratio) = &self.ratio else { return f64::NAN };
        let factors = ratio.below.iter();
        let below =
            factors.map(|(factor, power)| self.algebra.value_of(factor).powi(*power as i32));
        self.algebra.value_of(&ratio.numerator)
            / ratio.divisor.to_f64().unwrap_or(f64::NAN)
            / below.product::<f64>()
    }

    /// Its numerator and denominator, if it is a ratio of small whole numbers.
    pub fn as_fraction(&self) -> Option<[i64; 2]> {
        let ratio = self.ratio.as_ref()?;
        let is_number = ratio.below.is_empty() && ratio.numerator.is_constant();
        is_number.then_some([ratio.numerator.content().to_i64()?, ratio.divisor.to_i64()?])
    }

    pub fn reciprocal(&self) -> Self {
        let algebra = &self.algebra;
        let inverted = self.ratio.as_ref().and_then(|ratio| {
            let mut reciprocal = algebra.reciprocal_of(&ratio.numerator)?;
            for (factor, power) in &ratio.below {
                reciprocal =
                    reciprocal * algebra.of_polynomial(factor.clone()).to_power(*power as i32);
            }
            Some(reciprocal * algebra.integer(ratio.divisor.clone()))
        });
        inverted.unwrap_or_else(|| algebra.out_of_reach())
    }

    pub fn to_power(&self, power: i32) -> Self {
        let base = if power < 0 { self.reciprocal() } else { self.clone() };
        (0..power.unsigned_abs()).fold(self.algebra.integer(1), |product, _| product * &base)
    }

    pub(super) fn factored(&self) -> Option<Factored> {
        let ratio = self.ratio.as_ref()?;
        let (above, below) = (ratio.numerator.content(), ratio.divisor.clone());
        let mut form = Factored { above, below, powers: BTreeMap::new() };
        let of_numerator = self.algebra.factors(&ratio.numerator)?;
        let below = ratio.below.iter().map(|(factor, power)| (factor, -(*power as i32)));
        for (factor, power) in of_numerator.iter().map(|factor| (factor, 1)).chain(below) {
            self.algebra.multiply(&mut form, factor, power);
        }
        Some(form)
    }

    /// For a formula that is a polynomial in the symbol `variable`: the coefficients, lowest power
    /// first, of each distinct factor that has it.
    pub fn factors_in(&self, variable: &Self) -> Option<Vec<Vec<Self>>> {
        let generator = variable.ratio.as_ref()?.numerator.as_generator()?;
        let powers = self.factored()?.powers;
        let coefficients = |factor: &Polynomial| -> Vec<Self> {
            let coefficients = factor.coefficients(generator).into_iter();
            coefficients.map(|each| self.algebra.of_polynomial(each)).collect()
        };
        Some(powers.keys().map(coefficients).filter(|each| each.len() > 1).collect())
    }

    fn combined(
        &self,
        other: &Self,
        operation: fn(&Algebra, &Ratio, &Ratio) -> Option<Ratio>,
    ) -> Self {
        let ratios = self.ratio.as_deref().zip(other.ratio.as_deref());
        self.algebra.of_ratio(ratios.and_then(|(a, b)| operation(&self.algebra, a, b)))
    }

    fn plus(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.combined(other, Algebra::added),
        }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        match (self.is_zero(), other.is_zero()) {
            (true, _) => self.clone(),
            (_, true) => other.clone(),
            _ => self.combined(other, Algebra::multiplied),
        }
    }

    fn over(&self, other: &Self) -> Self {
        if self.is_zero() && !other.is_zero() {
            self.clone()
        } else {
            self.times(&other.reciprocal())
        }
    }
}

impl Neg for &Formula {
    type Output = Formula;
    fn neg(self) -> Formula {
        let negated = |ratio: &Ratio| Ratio { numerator: -&ratio.numerator, ..ratio.clone() };
        self.algebra.of_ratio(self.ratio.as_deref().map(negated))
    }
}

impl Neg for Formula {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

/// An operator between formulas, owned or borrowed, and between a formula and a whole number.
macro_rules! operator {
    ($operator:ident, $name:ident, $method:ident) => {
        operator!($operator, $name, $method, Formula);
        operator!($operator, $name, $method, &Formula);
    };
    ($operator:ident, $name:ident, $method:ident, $left:ty) => {
        impl $operator<Formula> for $left {
            type Output = Formula;
            fn $name(self, other: Formula) -> Formula {
                self.$method(&other)
            }
        }
        impl $operator<&Formula> for $left {
            type Output = Formula;
            fn $name(self, other: &Formula) -> Formula {
                self.$method(other)
            }
        }
        impl $operator<i64> for $left {
            type Output = Formula;
            fn $name(self, other: i64) -> Formula {
                self.$method(&self.algebra.integer(other))
            }
        }
    };
}
operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);
