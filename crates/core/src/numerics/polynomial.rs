//! Polynomials in one variable, with their real roots on an interval.

use std::ops::{Add, Mul, Sub};

use smallvec::SmallVec;

use super::add_scaled;

/// Holds every polynomial of a prismatic member without allocating.
type Numbers = SmallVec<[f64; 12]>;

/// A polynomial, lowest power first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial(Numbers);

impl Polynomial {
    /// The polynomial with these coefficients, lowest power first.
    #[inline]
    pub fn new(coefficients: &[f64]) -> Self {
        Self(Numbers::from_slice(coefficients)).trimmed()
    }

    /// The polynomial of least degree through `(x, y)` points with distinct x.
    pub fn through(points: &[(f64, f64)]) -> Self {
        // Newton's divided differences, expanded from the innermost factor.
        let (places, mut differences): (Numbers, Numbers) = points.iter().copied().unzip();
        for order in 1..points.len() {
            for at in (order..points.len()).rev() {
                differences[at] =
                    (differences[at] - differences[at - 1]) / (places[at] - places[at - order]);
            }
        }
        places.iter().zip(differences).rev().fold(Self::default(), |sum, (x, difference)| {
            &sum * &Self::new(&[-x, 1.0]) + &Self::new(&[difference])
        })
    }

    #[inline]
    fn trimmed(mut self) -> Self {
        while self.0.last() == Some(&0.0) {
            self.0.pop();
        }
        self
    }

    /// The coefficients, lowest power first, without zeros at the end.
    pub fn coefficients(&self) -> &[f64] {
        &self.0
    }

    /// Its value at `x`.
    #[inline]
    pub fn at(&self, x: f64) -> f64 {
        self.0.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
    }

    /// Its derivative.
    #[must_use]
    pub fn derivative(&self) -> Self {
        Self(self.0.iter().enumerate().skip(1).map(|(power, c)| c * power as f64).collect())
    }

    /// The integral that takes the value `start` at zero.
    #[must_use]
    #[inline]
    pub fn integral(&self, start: f64) -> Self {
        let higher = self.0.iter().enumerate().map(|(power, c)| c / (power + 1) as f64);
        Self(std::iter::once(start).chain(higher).collect()).trimmed()
    }

    /// The polynomial q with q(x) = p(x + `shift`).
    #[must_use]
    pub fn shifted(&self, shift: f64) -> Self {
        let mut c = self.0.clone();
        for lowest in 0..c.len() {
            for at in (lowest + 1..c.len()).rev() {
                c[at - 1] += shift * c[at];
            }
        }
        Self(c)
    }

    /// The points between 0 and `end` where it changes sign, in order.
    pub fn roots(&self, end: f64) -> impl Iterator<Item = f64> + use<> {
        self.sign_changes(end).into_iter()
    }

    /// It is monotonic between the roots of its derivative, so each stretch has at most one root.
    fn sign_changes(&self, end: f64) -> Numbers {
        let mut roots = Numbers::new();
        if self.0.len() < 2 {
            return roots;
        }
        // Every search comes down to a straight line, which needs no iteration.
        if let [start, slope] = self.0[..] {
            if (self.at(end) < 0.0) != (start < 0.0) {
                roots.push((-start / slope).abs().min(end));
            }
            return roots;
        }
        let slope = self.derivative();
        let (mut left, mut negative) = (0.0, self.0[0] < 0.0);
        for right in slope.sign_changes(end).into_iter().chain([end]) {
            if (self.at(right) < 0.0) != negative {
                roots.push(self.root_between(&slope, left, right, negative));
                negative = !negative;
            }
            left = right;
        }
        roots
    }

    /// Newton's method, falling back on bisection whenever a step leaves the bracket.
    fn root_between(&self, slope: &Self, mut left: f64, mut right: f64, rising: bool) -> f64 {
        let tolerance = 4.0 * f64::EPSILON * right;
        let mut x = 0.5 * (left + right);
        for _ in 0..100 {
            let value = self.at(x);
            if (value < 0.0) == rising {
                left = x;
            } else {
                right = x;
            }
            let newton = x - value / slope.at(x);
            let next = if (left..=right).contains(&newton) { newton } else { 0.5 * (left + right) };
            if (next - x).abs() <= tolerance {
                return next;
            }
            x = next;
        }
        x
    }

    #[inline]
    fn plus(mut self, factor: f64, other: &Self) -> Self {
        if self.0.len() < other.0.len() {
            self.0.resize(other.0.len(), 0.0);
        }
        add_scaled(&mut self.0, factor, &other.0);
        self.trimmed()
    }
}

impl Add<&Polynomial> for Polynomial {
    type Output = Self;
    #[inline]
    fn add(self, other: &Self) -> Self {
        self.plus(1.0, other)
    }
}

impl Sub<&Polynomial> for Polynomial {
    type Output = Self;
    #[inline]
    fn sub(self, other: &Self) -> Self {
        self.plus(-1.0, other)
    }
}

impl Mul<f64> for &Polynomial {
    type Output = Polynomial;
    #[inline]
    fn mul(self, factor: f64) -> Polynomial {
        Polynomial::default().plus(factor, self)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    #[inline]
    fn mul(self, other: Self) -> Polynomial {
        if self.0.is_empty() || other.0.is_empty() {
            return Polynomial::default();
        }
        let mut product = Numbers::from_elem(0.0, self.0.len() + other.0.len() - 1);
        for (power, &factor) in other.0.iter().enumerate() {
            add_scaled(&mut product[power..], factor, &self.0);
        }
        Polynomial(product).trimmed()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_every_root_of_a_product_of_factors() {
        let wanted = [0.5, 1.0, 1.001, 2.5, 3.9];
        let product =
            wanted.iter().fold(Polynomial::new(&[2.0]), |p, r| &p * &Polynomial::new(&[-r, 1.0]));
        let found: Vec<f64> = product.roots(3.0).collect();
        assert_eq!(found.len(), 4);
        assert!(found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-10), "{found:?}");
    }

    #[test]
    fn interpolates_and_shifts() {
        let square = Polynomial::through(&[(1.0, 1.0), (2.0, 4.0), (4.0, 16.0)]);
        assert_eq!(square.coefficients(), [0.0, 0.0, 1.0]);
        assert_eq!(square.shifted(3.0).coefficients(), [9.0, 6.0, 1.0]);
    }
}
