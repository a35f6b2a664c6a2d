//! A single-precision factor as the preconditioner of the double-precision matrix.

use super::substitute::Substitution;
use super::symbolic::Symbolic;
use crate::Matrix;
use crate::cg::{Pair, System};
use crate::threads::Threads;

pub(super) struct Preconditioned<'a> {
    pub matrix: &'a Matrix,
    pub scales: &'a [f64],
    pub symbolic: &'a Symbolic,
    pub values: &'a [f32],
    pub threads: Threads,
    pub work: Vec<[f32; 2]>,
}

impl System for Preconditioned<'_> {
    fn len(&self) -> usize {
        self.scales.len()
    }

    fn slot(&self, unknown: usize) -> usize {
        unknown
    }

    /// Works on the caller's triangle and on one thread, as it costs little beside a substitution.
    fn multiply(&self, x: &[Pair], product: &mut [Pair]) {
        product.fill([0.0; 2]);
        for (i, row) in self.matrix.outer_iterator().enumerate() {
            let own = x[i].map(|x| x * self.scales[i]);
            let mut sum = own.map(|x| x * row.data()[0] * self.scales[i]);
            let mut beside = [0.0; 2];
            for (&j, value) in row.indices().iter().zip(row.data()).skip(1) {
                let value = value * self.scales[j as usize];
                for c in 0..2 {
                    beside[c] += value * x[j as usize][c];
                    product[j as usize][c] += value * own[c];
                }
            }
            for c in 0..2 {
                sum[c] += beside[c] * self.scales[i];
                product[i][c] += sum[c];
            }
        }
    }

    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]) {
        let unknowns = &self.symbolic.unknowns;
        for (work, &i) in self.work.iter_mut().zip(unknowns) {
            *work = residual[i as usize].map(|r| r as f32);
        }
        let substitution = Substitution { symbolic: self.symbolic, values: self.values, k: 2 };
        substitution.solve(self.work.as_flattened_mut(), self.threads);
        for (work, &i) in self.work.iter().zip(unknowns) {
            correction[i as usize] = work.map(f64::from);
        }
    }
}
