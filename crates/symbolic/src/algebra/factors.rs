//! Splits a polynomial into the factors that a textbook would show: single generators, factors that
//! lack some generator, repeated factors and linear ones. Any others stay multiplied together.

use super::approximation::simple_fraction;
use super::gcd::{gcd, gcd_of_all};
use super::polynomial::{MOST_GENERATORS, Polynomial};

/// Beyond this size only single generators are split off.
const LARGEST: u64 = 2000;

/// Its factors other than its content, each primitive and as often as it divides.
pub(super) fn factors(polynomial: &Polynomial) -> Vec<Polynomial> {
    let least = polynomial.least_powers();
    let single = |at: usize| std::iter::repeat_n(Polynomial::generator(at), least[at].into());
    let mut found: Vec<Polynomial> = polynomial.generators().flat_map(single).collect();
    let rest = polynomial.divided_by(&Polynomial::monomial(least)).unwrap_or_default();
    let mut unsplit = vec![rest.primitive()];
    while let Some(next) = unsplit.pop() {
        match proper_divisor(&next).and_then(|divisor| Some([next.divided_by(&divisor)?, divisor]))
        {
            Some(parts) => unsplit.extend(parts),
            None => found.extend(Some(next).filter(|next| !next.is_constant())),
        }
    }
    found
}

fn proper_divisor(polynomial: &Polynomial) -> Option<Polynomial> {
    let degrees = polynomial.degrees();
    let simplest = polynomial.generators().min_by_key(|at| degrees[*at])?;
    if polynomial.size() > LARGEST {
        return None;
    }
    let is_proper = |divisor: &Polynomial| !divisor.is_constant();
    let mut contents = polynomial.generators().map(|at| gcd_of_all(polynomial.coefficients(at)));
    contents.find(is_proper).or_else(|| {
        if degrees[simplest] == 1 {
            return None;
        }
        let repeated = gcd(polynomial, &polynomial.derivative(simplest));
        Some(repeated).filter(is_proper).or_else(|| linear_divisor(polynomial, simplest))
    })
}

/// Where a linear factor is zero, the gradient of the whole is proportional to that factor's
/// coefficients. So each real root in one generator, at arbitrary values of the rest, suggests one.
fn linear_divisor(polynomial: &Polynomial, generator: usize) -> Option<Polynomial> {
    /// The roots that are looked for lie within this, at values of the rest between 1 and 2.
    const REACH: f64 = 1e3;
    let mut random = fastrand::Rng::with_seed(2);
    let mut values: Vec<f64> = (0..MOST_GENERATORS).map(|_| 1.0 + random.f64()).collect();
    let coefficients: Vec<f64> =
        polynomial.coefficients(generator).iter().map(|each| each.at(&values)).collect();
    let mirrored: Vec<f64> =
        (0..).zip(&coefficients).map(|(power, each)| each * (-1.0_f64).powi(power)).collect();
    let roots = |coefficients: &[f64]| gusset_core::Polynomial::new(coefficients).roots(REACH);
    roots(&coefficients).chain(roots(&mirrored).map(|root| -root)).find_map(|root| {
        values[generator] = root;
        tangent_plane(polynomial, generator, &values)
            .filter(|plane| polynomial.divided_by(plane).is_some())
    })
}

/// The plane that touches the polynomial's zeros at `values`, if its coefficients are simple.
fn tangent_plane(polynomial: &Polynomial, generator: usize, values: &[f64]) -> Option<Polynomial> {
    const ACCURACY: f64 = 1e-8;
    const SIMPLE: f64 = 1e6;
    let slope = |at: usize| polynomial.derivative(at).at(values);
    let (own_slope, mut constant, mut terms) = (slope(generator), 0.0, Vec::new());
    for at in polynomial.generators() {
        let ratio = slope(at) / own_slope;
        constant -= ratio * values[at];
        terms.push((Polynomial::generator(at), ratio));
    }
    terms.push((Polynomial::constant(1), constant));
    let (mut plane, mut denominator) = (Polynomial::default(), Polynomial::constant(1));
    for (term, ratio) in terms.into_iter().filter(|(_, ratio)| ratio.abs() > ACCURACY) {
        let [above, below] = simple_fraction(ratio, ACCURACY, SIMPLE)?.map(Polynomial::constant);
        plane = &(&plane * &below) + &(&(&term * &above) * &denominator);
        denominator = &denominator * &below;
    }
    Some(plane.primitive()).filter(|plane| !plane.is_constant())
}
