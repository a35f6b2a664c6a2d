//! The greatest common divisor of polynomials. It only serves to shorten formulas, so where it would
//! be costly it may miss a factor. What it returns always divides both.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::polynomial::{MOST_GENERATORS, Polynomial, common_divisor};

/// The prime 2³¹ − 1, so that a product of two residues fits in 64 bits.
const PRIME: u64 = 2_147_483_647;
/// The heuristic gives up before its integers have this many bits.
const MOST_BITS: u64 = 40_000;

/// Primitive, with a positive leading coefficient. Neither polynomial may be zero.
pub(super) fn gcd(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let (least_a, least_b) = (a.least_powers(), b.least_powers());
    let shared = Polynomial::monomial(std::array::from_fn(|at| least_a[at].min(least_b[at])));
    if a.terms().len() == 1 || b.terms().len() == 1 {
        return shared;
    }
    let without = |p: &Polynomial, powers| {
        p.divided_by(&Polynomial::monomial(powers)).unwrap_or_default().primitive()
    };
    let (a, b) = (without(a, least_a), without(b, least_b));
    if a == b {
        return &shared * &a;
    }
    // A divisor that lacks a generator divides each coefficient of that generator's powers.
    let lacking = a.generators().chain(b.generators()).find(|at| are_coprime_in(&a, &b, *at));
    let divisor = match lacking {
        Some(at) => gcd_of_all([a.coefficients(at), b.coefficients(at)].concat()),
        None => heuristic(&a, &b).map_or(Polynomial::constant(1), |found| found.primitive()),
    };
    &shared * &divisor
}

/// Zeros among them count for nothing.
pub(super) fn gcd_of_all(mut all: Vec<Polynomial>) -> Polynomial {
    all.retain(|polynomial| !polynomial.is_zero());
    all.sort_by_key(|polynomial| polynomial.terms().len());
    let divisor = all.into_iter().reduce(|divisor, next| gcd(&divisor, &next));
    divisor.map_or(Polynomial::constant(1), |divisor| divisor.primitive())
}

fn power_of_residue(base: u64, exponent: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(1, |power, bit| {
        let squared = power * power % PRIME;
        if exponent >> bit & 1 == 1 { squared * base % PRIME } else { squared }
    })
}

/// As a polynomial in one generator modulo the prime, with arbitrary numbers for the others.
fn image(polynomial: &Polynomial, generator: usize) -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut values: [u64; MOST_GENERATORS] = std::array::from_fn(|_| random.u64(2..PRIME));
    values[generator] = 1;
    let mut image = vec![0; usize::from(polynomial.degrees()[generator]) + 1];
    for term in polynomial.terms() {
        let mut residue = term.coefficient.mod_floor(&PRIME.into()).to_u64().unwrap_or(0);
        for (value, power) in values.into_iter().zip(term.powers).filter(|(_, power)| *power > 0) {
            residue = residue * power_of_residue(value, power.into()) % PRIME;
        }
        let sum = &mut image[usize::from(term.powers[generator])];
        *sum = (*sum + residue) % PRIME;
    }
    image
}

/// Whether their common divisor lacks this generator, by Euclid's algorithm on their images.
fn are_coprime_in(a: &Polynomial, b: &Polynomial, generator: usize) -> bool {
    let (mut a, mut b) = (image(a, generator), image(b, generator));
    loop {
        while b.last() == Some(&0) {
            b.pop();
        }
        let Some(&leading) = b.last() else { return a.len() <= 1 };
        let inverse = power_of_residue(leading, PRIME - 2);
        while a.len() >= b.len() {
            let (factor, shift) = (a[a.len() - 1] * inverse % PRIME, a.len() - b.len());
            for (own, theirs) in a[shift..].iter_mut().zip(&b) {
                *own = (*own + PRIME - factor * theirs % PRIME) % PRIME;
            }
            a.pop();
        }
        std::mem::swap(&mut a, &mut b);
    }
}

/// The heuristic of Char, Geddes and Gonnet: put a large number ξ for a generator, find the divisor
/// there, and read its coefficients as digits in base ξ. It keeps the common content.
fn heuristic(a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
    const ATTEMPTS: usize = 4;
    let content = Polynomial::constant(common_divisor(&a.content(), &b.content()));
    let (a, b) = (a.primitive(), b.primitive());
    let Some(generator) = a.generators().find(|_| !b.is_constant()) else { return Some(content) };
    let height = |p: &Polynomial| p.terms().iter().map(|term| term.coefficient.abs()).max();
    let mut base: BigInt = height(&a).max(height(&b))? * 2 + 29;
    let degree = u64::from(a.degrees()[generator].max(b.degrees()[generator]));
    for _ in 0..ATTEMPTS {
        if base.bits() * degree > MOST_BITS {
            return None;
        }
        let at_base =
            |p: &Polynomial| p.substituted(generator, &Polynomial::constant(base.clone()));
        let found =
            from_digits(heuristic(&at_base(&a), &at_base(&b))?, generator, &base).primitive();
        if a.divided_by(&found).is_some() && b.divided_by(&found).is_some() {
            return Some(&content * &found);
        }
        base = base * 73_794 / 2_701;
    }
    None
}

/// The polynomial that has this value where the generator is `base`, with digits from −base/2 to base/2.
fn from_digits(mut value: Polynomial, generator: usize, base: &BigInt) -> Polynomial {
    let (mut sum, mut place) = (Polynomial::default(), Polynomial::constant(1));
    let half = base / 2;
    while !value.is_zero() {
        let digit = value.map_coefficients(|whole| {
            let shifted: BigInt = whole + &half;
            shifted.mod_floor(base) - &half
        });
        value = (&value - &digit).map_coefficients(|whole| whole / base);
        sum = &sum + &(&digit * &place);
        place = &place * &Polynomial::generator(generator);
    }
    sum
}
