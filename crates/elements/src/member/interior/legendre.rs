//! Legendre polynomials and Gauss's rule, on 0 to 1.

use std::sync::LazyLock;

use gusset_core::Polynomial;

/// The highest degree of a strain. Beyond it, the power series of Pₙ loses too many digits.
pub(super) const HIGHEST_DEGREE: usize = 12;
/// The points, beyond a cell's degree, that integrate its mass and geometric stiffness exactly.
const EXTRA_POINTS: usize = 4;

/// A place in Gauss's rule, with its weight.
#[derive(Clone, Copy)]
pub(super) struct GaussPoint {
    pub x: f64,
    pub weight: f64,
}

/// Pₙ(2x/h − 1), whose square has the mean 1/(2n + 1) from 0 to h. Its coefficient of (x/h)ᵏ is
/// (−1)ⁿ⁺ᵏ·C(n, k)·C(n + k, k).
pub(super) fn polynomial(n: usize, h: f64) -> Polynomial {
    let mut coefficients = [0.0; HIGHEST_DEGREE + 1];
    coefficients[0] = if n % 2 == 1 { -1.0 } else { 1.0 };
    for k in 0..n {
        let ratio = ((n - k) * (n + k + 1)) as f64 / ((k + 1) * (k + 1)) as f64;
        coefficients[k + 1] = -coefficients[k] * ratio / h;
    }
    Polynomial::new(&coefficients[..=n])
}

/// The points from `start` to `end` for a cell whose strains have this `degree`.
pub(super) fn gauss_points(
    degree: usize,
    start: f64,
    end: f64,
) -> impl Iterator<Item = GaussPoint> {
    static RULES: LazyLock<Vec<Vec<GaussPoint>>> =
        LazyLock::new(|| (0..=HIGHEST_DEGREE).map(|degree| rule(degree + EXTRA_POINTS)).collect());
    let length = end - start;
    RULES[degree]
        .iter()
        .map(move |point| GaussPoint { x: start + length * point.x, weight: length * point.weight })
}

/// The roots t of Pₙ by Newton's method, with the weights 2/((1 − t²)·Pₙ′²), moved to 0 to 1.
fn rule(n: usize) -> Vec<GaussPoint> {
    /// From Tricomi's estimate, three steps reach the last digit.
    const NEWTON_STEPS: usize = 6;
    let value_and_slope = |t: f64| {
        // Bonnet's recursion: (k + 1)·Pₖ₊₁ = (2k + 1)·t·Pₖ − k·Pₖ₋₁
        let (mut before, mut value) = (1.0, t);
        for k in (1..n).map(|k| k as f64) {
            (before, value) = (value, ((2.0 * k + 1.0) * t * value - k * before) / (k + 1.0));
        }
        (value, n as f64 * (t * value - before) / (t * t - 1.0))
    };
    let point = |at: usize| {
        let mut t = -(std::f64::consts::PI * (at as f64 + 0.75) / (n as f64 + 0.5)).cos();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = value_and_slope(t);
            t -= value / slope;
        }
        let (_, slope) = value_and_slope(t);
        GaussPoint { x: (1.0 + t) / 2.0, weight: 1.0 / ((1.0 - t * t) * slope * slope) }
    };
    (0..n).map(point).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_polynomials_are_orthogonal_under_the_rule() {
        for (m, n) in (0..=HIGHEST_DEGREE).flat_map(|m| (0..=m).map(move |n| (m, n))) {
            let (first, second) = (polynomial(m, 3.0), polynomial(n, 3.0));
            let integral: f64 = gauss_points(m, 0.0, 3.0)
                .map(|at| at.weight * first.at(at.x) * second.at(at.x))
                .sum();
            let expected = if m == n { 3.0 / (2 * n + 1) as f64 } else { 0.0 };
            assert!((integral - expected).abs() < 1e-7, "{m}, {n}: {integral}");
        }
    }
}
