//! Polynomials in the distance x along a member.

use crate::algebra::Formula;

/// Its coefficients, lowest power first. The last is not zero.
#[derive(Clone, Default)]
pub(crate) struct Curve(Vec<Formula>);

impl Curve {
    pub fn new(mut coefficients: Vec<Formula>) -> Self {
        while coefficients.last().is_some_and(Formula::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    /// The straight line through two points.
    pub fn line([from, to]: [&Formula; 2], [start, end]: [&Formula; 2]) -> Self {
        let slope = (end - start) / (to - from);
        Self::new(vec![start - &slope * from, slope])
    }

    pub fn coefficients(&self) -> &[Formula] {
        &self.0
    }

    pub fn at(&self, x: &Formula) -> Formula {
        self.0.iter().rev().fold(x.algebra().zero(), |sum, coefficient| sum * x + coefficient)
    }

    pub fn plus(&self, other: &Self) -> Self {
        let (long, short) =
            if self.0.len() >= other.0.len() { (self, other) } else { (other, self) };
        let sum = |(power, own): (usize, &Formula)| {
            short.0.get(power).map_or_else(|| own.clone(), |theirs| own + theirs)
        };
        Self::new(long.0.iter().enumerate().map(sum).collect())
    }

    pub fn times(&self, factor: &Formula) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    pub fn times_whole(&self, factor: i64) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    /// Times a + b·x.
    pub fn times_line(&self, a: &Formula, b: &Formula) -> Self {
        let raised = [a.algebra().zero()].into_iter().chain(self.times(b).0).collect();
        self.times(a).plus(&Self::new(raised))
    }

    pub fn equals(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(|(a, b)| a.equals(b))
    }

    pub fn derivative(&self) -> Self {
        Self(
            (1..)
                .zip(self.0.iter().skip(1))
                .map(|(power, coefficient)| coefficient * power)
                .collect(),
        )
    }

    /// The integral that has the value `start` at `from`.
    pub fn integral(&self, from: &Formula, start: &Formula) -> Self {
        let higher = (1..).zip(&self.0).map(|(power, coefficient)| coefficient / power);
        let mut integral = Self([from.algebra().zero()].into_iter().chain(higher).collect());
        integral.0[0] = start - integral.at(from);
        Self::new(integral.0)
    }

    /// The quotient by x − `root`, if there is no remainder.
    pub fn without_root(&self, root: &Formula) -> Option<Self> {
        let mut quotient = self.0.clone();
        for power in (1..quotient.len()).rev() {
            quotient[power - 1] = &quotient[power - 1] + &quotient[power] * root;
        }
        let (remainder, quotient) = quotient.split_first()?;
        remainder.is_zero().then(|| Self(quotient.to_vec()))
    }

    /// As it is where the symbols have their stand-ins.
    pub fn in_numbers(&self) -> gusset_core::Polynomial {
        gusset_core::Polynomial::new(&self.0.iter().map(Formula::value).collect::<Vec<_>>())
    }
}
