//! Products of tall column-major matrices, shared among threads by rows.

use faer::linalg::matmul::matmul;
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, MatRef, Par};

use super::small::product;
use crate::threads::Threads;

/// Rows that are multiplied at a time, few enough to stay in the cache.
const CHUNK_ROWS: usize = 1024;

/// The shape of the vectors, and the threads that work on them.
#[derive(Clone, Copy)]
pub(super) struct Tall {
    pub rows: usize,
    pub threads: Threads,
}

impl Tall {
    /// The number of columns in `values`.
    pub fn columns(self, values: &[f64]) -> usize {
        values.len().checked_div(self.rows).unwrap_or(0)
    }

    fn view(self, values: &[f64]) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(values, self.rows, self.columns(values))
    }

    /// The rows for each task: a whole number of chunks, with a few tasks for each thread.
    fn task_rows(self) -> usize {
        self.rows.div_ceil(4 * self.threads.count()).max(1).next_multiple_of(CHUNK_ROWS)
    }

    /// Runs `task` on each share of the rows of `values`, with the index of its first row.
    fn for_each_share(self, values: &mut [f64], task: &(dyn Fn(usize, MatMut<f64>) + Sync)) {
        let columns = self.columns(values);
        let mut rest = MatMut::from_column_major_slice_mut(values, self.rows, columns);
        let mut shares = Vec::new();
        for start in (0..self.rows).step_by(self.task_rows()) {
            let (share, below) = rest.split_at_row_mut(self.task_rows().min(self.rows - start));
            shares.push((start, share));
            rest = below;
        }
        self.threads.for_each(shares, |(start, share)| task(start, share));
    }

    /// aᵀ·b.
    pub fn inner(self, a: &[f64], b: &[f64]) -> Mat<f64> {
        let (a, b) = (self.view(a), self.view(b));
        let shares = self.threads.map((0..self.rows).step_by(self.task_rows()), |start| {
            let rows = self.task_rows().min(self.rows - start);
            product(a.subrows(start, rows).transpose(), b.subrows(start, rows))
        });
        let sum = |i, j| shares.iter().map(|share| share[(i, j)]).sum();
        Mat::from_fn(a.ncols(), b.ncols(), sum)
    }

    /// Sets `result` to a·coefficients.
    pub fn combine(self, a: &[f64], coefficients: MatRef<f64>, result: &mut [f64]) {
        let a = self.view(a);
        self.for_each_share(result, &|start, share| {
            let a = a.subrows(start, share.nrows());
            matmul(share, Accum::Replace, a, coefficients, 1.0, Par::Seq);
        });
    }

    /// Overwrites the columns of `a` from `first` on with a·coefficients.
    pub fn combine_in_place(self, a: &mut [f64], coefficients: MatRef<f64>, first: usize) {
        self.for_each_share(a, &|_, mut share| {
            let mut buffer = Mat::zeros(CHUNK_ROWS.min(share.nrows()), coefficients.ncols());
            for start in (0..share.nrows()).step_by(CHUNK_ROWS) {
                let rows = CHUNK_ROWS.min(share.nrows() - start);
                let chunk = share.rb_mut().subrows_mut(start, rows);
                let mut result = buffer.subrows_mut(0, rows);
                matmul(result.rb_mut(), Accum::Replace, chunk.rb(), coefficients, 1.0, Par::Seq);
                chunk.subcols_mut(first, coefficients.ncols()).copy_from(result);
            }
        });
    }
}
