//! Polynomials in several generators, with whole coefficients of any size.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

pub(super) const MOST_GENERATORS: usize = 40;

/// The power of each generator.
pub(super) type Powers = [u8; MOST_GENERATORS];

pub(super) const NO_POWERS: Powers = [0; MOST_GENERATORS];

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Term {
    pub powers: Powers,
    pub coefficient: BigInt,
}

impl Term {
    pub fn at(&self, values: &[f64]) -> f64 {
        let factors = values.iter().zip(self.powers).map(|(value, power)| value.powi(power.into()));
        self.coefficient.to_f64().unwrap_or(f64::NAN) * factors.product::<f64>()
    }

    fn times(&self, other: &Self) -> Self {
        let powers = std::array::from_fn(|at| self.powers[at].saturating_add(other.powers[at]));
        Self { powers, coefficient: &self.coefficient * &other.coefficient }
    }

    fn divided_by(&self, other: &Self) -> Option<Self> {
        let mut powers = self.powers;
        for (power, lower) in powers.iter_mut().zip(other.powers) {
            *power = power.checked_sub(lower)?;
        }
        let (coefficient, remainder) = self.coefficient.div_rem(&other.coefficient);
        remainder.is_zero().then_some(Self { powers, coefficient })
    }
}

/// Its terms are in lexicographic order of their powers, and none is zero. The last one leads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Polynomial(Vec<Term>);

impl FromIterator<Term> for Polynomial {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut terms: Vec<Term> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.powers);
        terms.dedup_by(|later, earlier| {
            let are_like = later.powers == earlier.powers;
            if are_like {
                earlier.coefficient += &later.coefficient;
            }
            are_like
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Self(terms)
    }
}

impl Polynomial {
    pub fn constant(value: impl Into<BigInt>) -> Self {
        Self::from_iter([Term { powers: NO_POWERS, coefficient: value.into() }])
    }

    pub fn monomial(powers: Powers) -> Self {
        Self(vec![Term { powers, coefficient: BigInt::one() }])
    }

    pub fn generator(generator: usize) -> Self {
        let mut powers = NO_POWERS;
        powers[generator] = 1;
        Self::monomial(powers)
    }

    pub fn terms(&self) -> &[Term] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.0.iter().all(|term| term.powers == NO_POWERS)
    }

    /// The generator that it is, if it is just one.
    pub fn as_generator(&self) -> Option<usize> {
        let generator = self.generators().next()?;
        (*self == Self::generator(generator)).then_some(generator)
    }

    /// About how many machine words its coefficients take, which sets the cost of using it.
    pub fn size(&self) -> u64 {
        self.0.iter().map(|term| 1 + term.coefficient.bits() / 256).sum()
    }

    /// The highest power of each generator.
    pub fn degrees(&self) -> Powers {
        self.0
            .iter()
            .fold(NO_POWERS, |most, term| std::array::from_fn(|at| most[at].max(term.powers[at])))
    }

    /// The lowest power of each generator.
    pub fn least_powers(&self) -> Powers {
        self.0.iter().fold(self.degrees(), |least, term| {
            std::array::from_fn(|at| least[at].min(term.powers[at]))
        })
    }

    /// Those that it has, in order.
    pub fn generators(&self) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
        let degrees = self.degrees();
        (0..MOST_GENERATORS).filter(move |at| degrees[*at] > 0)
    }

    /// The greatest common divisor of its coefficients, with the sign of the leading one.
    pub fn content(&self) -> BigInt {
        let mut divisor = BigInt::zero();
        for term in &self.0 {
            divisor = common_divisor(&divisor, &term.coefficient);
        }
        if self.0.last().is_some_and(|last| last.coefficient.is_negative()) {
            -divisor
        } else {
            divisor
        }
    }

    /// It over its content.
    pub fn primitive(&self) -> Self {
        let content = self.content();
        self.map_coefficients(|coefficient| coefficient / &content)
    }

    pub fn map_coefficients(&self, change: impl Fn(&BigInt) -> BigInt) -> Self {
        let terms = self.0.iter();
        terms
            .map(|term| Term { powers: term.powers, coefficient: change(&term.coefficient) })
            .collect()
    }

    /// What multiplies each power of one generator, lowest first.
    pub fn coefficients(&self, generator: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); usize::from(self.degrees()[generator]) + 1];
        for term in &self.0 {
            let mut term = term.clone();
            let power = std::mem::take(&mut term.powers[generator]);
            coefficients[usize::from(power)].0.push(term);
        }
        coefficients
    }

    /// With `replacement` in the place of a generator, by Horner's rule.
    pub fn substituted(&self, generator: usize, replacement: &Self) -> Self {
        let highest_first = self.coefficients(generator).into_iter().rev();
        highest_first.fold(Self::default(), |sum, next| &(&sum * replacement) + &next)
    }

    pub fn derivative(&self, generator: usize) -> Self {
        let lowered = |term: &Term| {
            let mut powers = term.powers;
            powers[generator] = powers[generator].checked_sub(1)?;
            Some(Term { powers, coefficient: &term.coefficient * term.powers[generator] })
        };
        self.0.iter().filter_map(lowered).collect()
    }

    pub fn at(&self, values: &[f64]) -> f64 {
        self.0.iter().map(|term| term.at(values)).sum()
    }

    pub fn to_power(&self, power: u32) -> Self {
        (0..power).fold(Self::constant(1), |product, _| &product * self)
    }

    /// The quotient, if there is no remainder.
    pub fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let (leading, others) = divisor.0.split_last()?;
        if others.is_empty() || self.is_zero() {
            return self
                .0
                .iter()
                .map(|term| term.divided_by(leading))
                .collect::<Option<_>>()
                .map(Self);
        }
        self.0[0].divided_by(&divisor.0[0])?;
        let (own, theirs) = (self.degrees(), divisor.degrees());
        let fits = |term: &Term| {
            (0..MOST_GENERATORS).all(|at| term.powers[at].saturating_add(theirs[at]) <= own[at])
        };
        let mut remainder: BTreeMap<Powers, BigInt> =
            self.0.iter().map(|term| (term.powers, term.coefficient.clone())).collect();
        let mut quotient = Vec::new();
        while let Some((powers, coefficient)) = remainder.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let next = Term { powers, coefficient }.divided_by(leading).filter(fits)?;
            for product in others.iter().map(|term| term.times(&next)) {
                *remainder.entry(product.powers).or_default() -= product.coefficient;
            }
            quotient.push(next);
        }
        quotient.reverse();
        Some(Self(quotient))
    }
}

/// The greatest common divisor. A step of Euclid's comes first, as the binary method is slow on
/// numbers of unlike size.
pub(super) fn common_divisor(a: &BigInt, b: &BigInt) -> BigInt {
    let (small, large) = if a.bits() <= b.bits() { (a, b) } else { (b, a) };
    match (small.magnitude().to_u64(), small.is_zero()) {
        (_, true) => large.abs(),
        (Some(small), _) => small.gcd(&(large.magnitude() % small).to_u64().unwrap_or(1)).into(),
        (None, _) => small.gcd(&(large % small)),
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        self.0.iter().chain(&other.0).cloned().collect()
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        self.map_coefficients(|coefficient| -coefficient)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self + &-other
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        /// Like terms are collected after this many products, which bounds the memory.
        const BATCH: usize = 1 << 16;
        let rows = BATCH.div_ceil(other.0.len().max(1));
        self.0.chunks(rows).fold(Polynomial::default(), |sum, batch| {
            let products = batch.iter().flat_map(|own| other.0.iter().map(|term| own.times(term)));
            sum.0.into_iter().chain(products).collect()
        })
    }
}
