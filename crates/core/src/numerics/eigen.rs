//! Eigenvalues of the tiny symmetric matrices that describe one node or one rigid body.
//!
//! Jacobi's method finds an eigenvalue of 1e-12 beside one of 1 to full relative accuracy, and
//! leaves an axis that is already an eigenvector exact. Held directions depend on both.

/// An off-diagonal entry below this fraction of its two diagonal entries changes neither.
const NEGLIGIBLE: f64 = 1e-18;
/// Convergence is quadratic, so this is never reached.
const MOST_SWEEPS: usize = 50;

/// One solution of A·v = λ·v.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Eigenpair<const N: usize> {
    pub value: f64,
    /// Of unit length.
    pub vector: [f64; N],
}

/// Every eigenpair, in no order. Each rotation A ← JᵀAJ, by the angle with
/// tan 2θ = 2·a_pq / (a_qq − a_pp), clears the entry (p, q).
pub(crate) fn symmetric<const N: usize>(mut a: [[f64; N]; N]) -> [Eigenpair<N>; N] {
    let mut vectors: [[f64; N]; N] =
        std::array::from_fn(|i| std::array::from_fn(|j| if i == j { 1.0 } else { 0.0 }));
    for _ in 0..MOST_SWEEPS {
        let mut is_diagonal = true;
        for (p, q) in (0..N).flat_map(|p| (p + 1..N).map(move |q| (p, q))) {
            if a[p][q].abs() <= NEGLIGIBLE * (a[p][p].abs() + a[q][q].abs()) {
                continue;
            }
            is_diagonal = false;
            let (sin, cos) = (0.5 * (2.0 * a[p][q] / (a[q][q] - a[p][p])).atan()).sin_cos();
            let rotate = |x: f64, y: f64| (cos * x - sin * y, sin * x + cos * y);
            for k in 0..N {
                (a[p][k], a[q][k]) = rotate(a[p][k], a[q][k]);
                (vectors[p][k], vectors[q][k]) = rotate(vectors[p][k], vectors[q][k]);
            }
            for row in &mut a {
                (row[p], row[q]) = rotate(row[p], row[q]);
            }
            (a[p][q], a[q][p]) = (0.0, 0.0);
        }
        if is_diagonal {
            break;
        }
    }
    std::array::from_fn(|i| Eigenpair { value: a[i][i], vector: vectors[i] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_modes_of_three_springs_in_a_row() {
        // The second-difference matrix has the eigenvalues 2 − √2, 2 and 2 + √2.
        let mut pairs = symmetric([[2.0, -1.0, 0.0], [-1.0, 2.0, -1.0], [0.0, -1.0, 2.0]]);
        pairs.sort_by(|a, b| a.value.total_cmp(&b.value));
        let root = 2.0_f64.sqrt();
        for (pair, value) in pairs.iter().zip([2.0 - root, 2.0, 2.0 + root]) {
            assert!((pair.value - value).abs() < 1e-14);
        }
        let lowest = pairs[0].vector;
        assert!((lowest[1] / lowest[0] - root).abs() < 1e-14);
        assert!((lowest[2] / lowest[0] - 1.0).abs() < 1e-14);
    }
}
