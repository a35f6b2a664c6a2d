//! Small numerical tools that know nothing of structures.

pub(crate) mod cholesky;
pub(crate) mod disjoint;
pub(crate) mod eigen;
pub(crate) mod kd_tree;
pub(crate) mod matrix;
pub(crate) mod polynomial;

/// The scalar product of two vectors.
#[inline]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// `y += factor · x`.
#[inline]
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += factor * x);
}

/// The largest magnitude; infinite if any value is NaN, so that no check passes by accident.
pub(crate) fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |most, v| if v.is_nan() { f64::INFINITY } else { v.abs().max(most) })
}

/// Numbers between −1 and 1 that look random, and are the same in every run.
pub(crate) struct Noise(fastrand::Rng);

impl Noise {
    pub fn new(seed: usize) -> Self {
        Self(fastrand::Rng::with_seed(seed as u64))
    }

    #[inline]
    pub fn next(&mut self) -> f64 {
        2.0 * self.0.f64() - 1.0
    }

    pub fn array<const N: usize>(&mut self) -> [f64; N] {
        std::array::from_fn(|_| self.next())
    }
}
