//! A single-precision factor as the preconditioner of the double-precision matrix.

use super::substitute::Substitution;
use super::symbolic::Symbolic;
use crate::Matrix;
use crate::conjugate_gradients::{Pair, PreconditionedSystem};
use crate::threads::Threads;

pub(super) struct MixedPrecision<'a> {
    pub matrix: &'a Matrix,
    pub scales: &'a [f64],
    pub symbolic: &'a Symbolic,
    pub factor: &'a [f32],
    pub threads: Threads,
    /// Room for two columns in the order of elimination.
    pub permuted: Vec<[f32; 2]>,
}

impl PreconditionedSystem for MixedPrecision<'_> {
    fn len(&self) -> usize {
        self.scales.len()
    }

    fn entry_of(&self, unknown: usize) -> usize {
        unknown
    }

    /// S·K·S·x from the caller's upper triangle, each entry of which also serves for its mirror
    /// image. It runs on one thread, as it costs little beside a substitution.
    fn multiply(&self, x: &[Pair], product: &mut [Pair]) {
        product.fill([0.0; 2]);
        for (i, row) in self.matrix.outer_iterator().enumerate() {
            let scaled_x = x[i].map(|x| x * self.scales[i]);
            let diagonal_term = scaled_x.map(|x| x * row.data()[0] * self.scales[i]);
            let mut upper_terms = [0.0; 2];
            for (&j, value) in row.indices().iter().zip(row.data()).skip(1) {
                let value = value * self.scales[j as usize];
                for c in 0..2 {
                    upper_terms[c] += value * x[j as usize][c];
                    product[j as usize][c] += value * scaled_x[c];
                }
            }
            for c in 0..2 {
                product[i][c] += diagonal_term[c] + upper_terms[c] * self.scales[i];
            }
        }
    }

    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]) {
        let unknowns = &self.symbolic.unknowns;
        for (entry, &i) in self.permuted.iter_mut().zip(unknowns) {
            *entry = residual[i as usize].map(|r| r as f32);
        }
        let substitution =
            Substitution { symbolic: self.symbolic, factor: self.factor, negative: &[], k: 2 };
        substitution.solve(self.permuted.as_flattened_mut(), self.threads);
        for (entry, &i) in self.permuted.iter().zip(unknowns) {
            correction[i as usize] = entry.map(f64::from);
        }
    }
}
