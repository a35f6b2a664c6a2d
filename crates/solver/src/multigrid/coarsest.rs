//! The coarsest level, which is solved exactly.

use faer::reborrow::ReborrowMut;
use faer::{Mat, MatMut};

use super::kernels::NodePair;
use super::sparse::LevelMatrix;
use crate::dense::{Real, cholesky};
use crate::pivots::SINGLE_ROUND_OFF;

/// A level with no more unknowns is the coarsest. Its dense factor costs little beside the rest.
pub(super) const COARSEST_UNKNOWNS: usize = 600;

pub(super) struct Coarsest {
    /// The Cholesky factor L, in the lower triangle.
    factor: Mat<f64>,
}

impl Coarsest {
    pub fn new<const B: usize>(a: &LevelMatrix<B>) -> Self {
        let mut factor = Mat::zeros(a.rows() * B, a.rows() * B);
        for i in 0..a.rows() {
            for (j, transposed) in a.row(i) {
                for r in 0..B {
                    (0..B).for_each(|c| factor[(i * B + r, j * B + c)] = transposed[c][r].into());
                }
            }
        }
        // The matrix carries the round-off of single precision, so smaller pivots mean nothing.
        cholesky(factor.as_mut(), SINGLE_ROUND_OFF);
        Self { factor }
    }

    /// x = L⁻ᵀ·L⁻¹·b.
    pub fn solve<const B: usize>(&self, b: &[NodePair<B>], x: &mut [NodePair<B>]) {
        for c in 0..2 {
            let mut values: Vec<f64> = b.iter().flat_map(|b| b[c]).map(f64::from).collect();
            let mut column = MatMut::from_column_major_slice_mut(&mut values, B * b.len(), 1);
            f64::solve_lower(self.factor.as_ref(), column.rb_mut());
            f64::solve_transposed(self.factor.as_ref(), column);
            for (x, value) in x.iter_mut().flat_map(|x| &mut x[c]).zip(values) {
                *x = value as f32;
            }
        }
    }
}
