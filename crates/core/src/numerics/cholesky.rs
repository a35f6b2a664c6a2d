//! The Cholesky factor of the small dense matrices within one member.

use super::dot;
use crate::Matrix;

/// L, where A = L·Lᵀ.
#[derive(Clone, Debug)]
pub struct Cholesky(Matrix);

impl Cholesky {
    /// That of the matrix with these entries; `None` unless it is positive definite.
    pub fn new(size: usize, entry: impl Fn(usize, usize) -> f64) -> Option<Self> {
        let mut l = Matrix::zeros(size, size);
        for row in 0..size {
            for column in 0..=row {
                let rest =
                    entry(row, column) - dot(&l.row(row)[..column], &l.row(column)[..column]);
                l[(row, column)] = if column < row {
                    rest / l[(column, column)]
                } else if rest > 0.0 {
                    rest.sqrt()
                } else {
                    return None;
                };
            }
        }
        Some(Self(l))
    }

    /// x ← L⁻¹·x.
    pub fn forward(&self, x: &mut [f64]) {
        for at in 0..x.len() {
            let row = self.0.row(at);
            x[at] = (x[at] - dot(&row[..at], &x[..at])) / row[at];
        }
    }

    /// x ← L⁻ᵀ·x.
    pub fn backward(&self, x: &mut [f64]) {
        for at in (0..x.len()).rev() {
            let row = self.0.row(at);
            let value = x[at] / row[at];
            x[at] = value;
            super::add_scaled(&mut x[..at], -value, row);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn solves_a_definite_system_and_refuses_another() {
        let a = [[4.0, 2.0], [2.0, 10.0]];
        let (factor, mut x) = (Cholesky::new(2, |i, j| a[i][j]).unwrap(), [8.0, 22.0]);
        factor.forward(&mut x);
        factor.backward(&mut x);
        assert_close(&x, &[1.0, 2.0]);
        assert!(Cholesky::new(2, |i, j| if i == j { 1.0 } else { 2.0 }).is_none());
    }
}
