//! Square roots, sines and cosines.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::formula::Factored;
use super::generators::{Generator, Meaning};
use super::polynomial::Polynomial;
use super::{Algebra, Formula};

/// A number with no factor up to this is taken as a prime, unless it is a square.
const LARGEST_TRIAL_DIVISOR: u32 = 10_000;

impl Algebra {
    /// The generator whose square is `square`, which is positive and has no square factor.
    fn root_generator(&self, square: &Polynomial) -> Formula {
        let is_it = |generator: &Generator| {
            matches!(generator.meaning, Meaning::Root) && generator.square.as_ref() == Some(square)
        };
        self.find(is_it).unwrap_or_else(|| {
            let (is_constant, value) = (self.is_constant(square), self.value_of(square).sqrt());
            self.add(
                Generator { meaning: Meaning::Root, square: Some(square.clone()), is_constant },
                value,
            )
        })
    }

    /// Each prime has a root of its own, so that √2·√3 and √6 are one formula.
    fn root_of_integer(&self, mut number: BigInt) -> Formula {
        let mut root = self.integer(1);
        for prime in 2..=LARGEST_TRIAL_DIVISOR {
            let mut power = 0;
            while (&number % prime).is_zero() {
                (number, power) = (number / prime, power + 1);
            }
            if power > 1 {
                root = root * self.integer(prime).to_power(power / 2);
            }
            if power % 2 == 1 {
                root = root * self.root_generator(&Polynomial::constant(prime));
            }
            if number.is_one() {
                return root;
            }
        }
        match exact_root(&number) {
            Some(whole) => root * self.integer(whole),
            None => root * self.root_generator(&Polynomial::constant(number)),
        }
    }

    /// √(A + B·r) = √((A + D)/2) ± √((A − D)/2), if A² − B²r² is a square D².
    fn root_of_factor(&self, factor: &Polynomial) -> Formula {
        let denested = self.last_root(factor).and_then(|(root, square)| {
            let [a, b] = <[Polynomial; 2]>::try_from(factor.coefficients(root)).ok()?;
            let [a, b, square] = [a, b, square].map(|part| self.of_polynomial(part));
            let norm = &a * &a - &b * &b * square;
            if norm.is_zero() || a.value() <= 0.0 || !norm.factored()?.is_square() {
                return None;
            }
            let d = norm.square_root();
            Some(((&a + &d) / 2).square_root() + ((&a - &d) / 2).square_root() * b.assume_sign())
        });
        denested.unwrap_or_else(|| self.root_generator(factor))
    }

    /// cos θ and sin θ of a multiple of 15°, from those of 0° to 90°.
    fn cosine_and_sine_of_steps(&self, steps: i64) -> [Formula; 2] {
        let root = |number: i64| self.root_of_integer(number.into());
        let cosine = |steps: i64| match steps {
            0 => self.integer(1),
            1 => (root(6) + root(2)) / 4,
            2 => root(3) / 2,
            3 => root(2) / 2,
            4 => self.integer(1) / 2,
            5 => (root(6) - root(2)) / 4,
            _ => self.zero(),
        };
        let (quarters, steps) = steps.rem_euclid(24).div_rem(&6);
        (0..quarters).fold([cosine(steps), cosine(6 - steps)], |[cos, sin], _| [-sin, cos])
    }
}

fn exact_root(number: &BigInt) -> Option<BigInt> {
    let root = number.abs().sqrt();
    (&root * &root == *number).then_some(root)
}

impl Factored {
    fn is_square(&self) -> bool {
        exact_root(&(&self.above * &self.below)).is_some()
            && self.powers.values().all(|power| power % 2 == 0)
    }
}

impl Formula {
    /// The positive root. Whatever comes out from under it is assumed to keep its sign.
    pub fn square_root(&self) -> Self {
        let algebra = &self.algebra;
        if self.is_zero() {
            return self.clone();
        }
        let Some(Factored { above, below, mut powers }) =
            self.factored().filter(|factored| factored.above.is_positive())
        else {
            return algebra.out_of_reach();
        };
        let mut root = algebra.root_of_integer(above * &below) / algebra.integer(below);
        for (sine, halves) in algebra.sines() {
            // (1 − cos θ)(1 + cos θ) is sin² θ.
            let shared = shared_power(&halves, |half| powers.get(half).copied());
            if shared != 0 {
                halves.iter().for_each(|half| *powers.entry(half.clone()).or_insert(0) -= shared);
                root = root
                    * algebra
                        .of_polynomial(Polynomial::generator(sine))
                        .magnitude()
                        .to_power(shared);
            }
        }
        for (factor, power) in powers {
            if power % 4 != 0 {
                algebra.assume_positive(&factor);
            }
            root = root * algebra.of_polynomial(factor.clone()).to_power(power.div_euclid(2));
            if power % 2 != 0 {
                root = root * algebra.root_of_factor(&factor);
            }
        }
        root
    }

    /// Of this angle in radians.
    pub fn cosine_and_sine(&self) -> [Self; 2] {
        let algebra = &self.algebra;
        if self.is_zero() {
            return algebra.cosine_and_sine_of_steps(0);
        }
        if let Some([steps, 1]) = (self * 12 / algebra.pi()).as_fraction() {
            return algebra.cosine_and_sine_of_steps(steps);
        }
        if self.value() < 0.0 {
            let [cos, sin] = (-self).cosine_and_sine();
            return [cos, -sin];
        }
        let (Some(angle), Some(ratio)) = (self.written(), &self.ratio) else {
            return [algebra.out_of_reach(), algebra.out_of_reach()];
        };
        let cos =
            algebra.find(|known| matches!(&known.meaning, Meaning::Cosine(of) if *of == angle));
        let sin = algebra.find(|known| matches!(&known.meaning, Meaning::Sine(of) if *of == angle));
        if let (Some(cos), Some(sin)) = (cos, sin) {
            return [cos, sin];
        }
        let is_constant =
            ratio.below.keys().chain([&ratio.numerator]).all(|part| algebra.is_constant(part));
        let meaning = Meaning::Cosine(angle.clone());
        let cos = algebra.add(Generator { meaning, square: None, is_constant }, self.value().cos());
        let Some(square) = (-(&cos * &cos) + 1).ratio else { return [cos, algebra.out_of_reach()] };
        let (meaning, square) = (Meaning::Sine(angle), Some(square.numerator.clone()));
        [cos, algebra.add(Generator { meaning, square, is_constant }, self.value().sin())]
    }
}

impl Algebra {
    /// Each sine, with 1 − cos and 1 + cos of its angle.
    pub(super) fn sines(&self) -> Vec<(usize, [Polynomial; 2])> {
        let generators = self.generators();
        let is_sine = |at: &usize| matches!(generators[*at].meaning, Meaning::Sine(_));
        let with_halves = |sine: usize| {
            let (one, cosine) = (Polynomial::constant(1), Polynomial::generator(sine - 1));
            (sine, [&one - &cosine, &one + &cosine])
        };
        (0..generators.len()).filter(is_sine).map(with_halves).collect()
    }
}

/// The power to which a product holds both of `pair`, above the line or below it.
pub(super) fn shared_power(
    pair: &[Polynomial; 2],
    power_of: impl Fn(&Polynomial) -> Option<i32>,
) -> i32 {
    match [power_of(&pair[0]), power_of(&pair[1])] {
        [Some(a), Some(b)] if a > 0 && b > 0 => a.min(b),
        [Some(a), Some(b)] if a < 0 && b < 0 => a.max(b),
        _ => 0,
    }
}
