//! Forward and back substitution.
//!
//! The `k` right-hand sides are interleaved: row `i` is `x[i * k..][..k]`.

use std::ops::Range;

use faer::{Accum, MatMut, MatRef};

use super::symbolic::{Panel, Symbolic};
use crate::dense::Real;
use crate::threads::{Threads, split, vectorised};

pub(super) struct Substitution<'a, T> {
    pub symbolic: &'a Symbolic,
    pub values: &'a [T],
    pub k: usize,
}

impl<T: Real> Substitution<'_, T> {
    /// Overwrites `x`, which is in the order of elimination, with the solution.
    pub fn solve(&self, x: &mut [T], threads: Threads) {
        let Symbolic { subtrees, top, columns, .. } = self.symbolic;
        if threads.count() == 1 {
            self.forward(0..top.end, x, &mut [], threads);
            return self.backward(0..top.end, x, &[], threads);
        }
        let (lower, upper) = x.split_at_mut(columns[top.start] * self.k);
        let lengths =
            || subtrees.iter().map(|run| (columns[run.end] - columns[run.start]) * self.k);
        // Each subtree sums its share of the top rows apart, and the shares are added in order.
        let shares = threads.map(subtrees.iter().zip(split(lower, lengths())), |(run, x)| {
            let mut share = vec![T::ZERO; upper.len()];
            self.forward(run.clone(), x, &mut share, Threads::ONE);
            share
        });
        for share in shares {
            upper.iter_mut().zip(share).for_each(|(sum, term)| *sum += term);
        }
        self.forward(top.clone(), upper, &mut [], threads);
        self.backward(top.clone(), upper, &[], threads);
        threads.each(subtrees.iter().zip(split(lower, lengths())), |(run, x)| {
            self.backward(run.clone(), x, upper, Threads::ONE);
        });
    }

    /// Solves with L for a `run` of supernodes, whose rows are `x`. Later rows are in `top`.
    fn forward(&self, run: Range<usize>, x: &mut [T], top: &mut [T], threads: Threads) {
        let (k, columns) = (self.k, &self.symbolic.columns);
        let (start, end, top_start) =
            (columns[run.start], columns[run.end], columns[self.symbolic.top.start]);
        let mut front = Vec::new();
        for supernode in run {
            for panel in self.symbolic.panels(supernode) {
                let (values, rows) = self.panel(supernode, panel);
                let own =
                    &mut x[(columns[supernode] + panel.first - start) * k..][..panel.width * k];
                front.resize(front.len().max(rows.len() * k), T::ZERO);
                forward_panel(values, panel, own, &mut front[..rows.len() * k], threads);
                vectorised!(for (&row, terms) in rows.iter().zip(front.chunks_exact(k)) {
                    let row = row as usize;
                    let sums = if row < end {
                        &mut x[(row - start) * k..]
                    } else {
                        &mut top[(row - top_start) * k..]
                    };
                    sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += term);
                });
            }
        }
    }

    /// Solves with Lᵀ, in the same way.
    fn backward(&self, run: Range<usize>, x: &mut [T], top: &[T], threads: Threads) {
        let (k, columns) = (self.k, &self.symbolic.columns);
        let (start, end, top_start) =
            (columns[run.start], columns[run.end], columns[self.symbolic.top.start]);
        let mut front = Vec::new();
        for supernode in run.rev() {
            for panel in self.symbolic.panels(supernode).rev() {
                let (values, rows) = self.panel(supernode, panel);
                front.clear();
                for row in rows.iter().map(|&row| row as usize) {
                    let known = if row < end {
                        &x[(row - start) * k..]
                    } else {
                        &top[(row - top_start) * k..]
                    };
                    front.extend_from_slice(&known[..k]);
                }
                let own =
                    &mut x[(columns[supernode] + panel.first - start) * k..][..panel.width * k];
                backward_panel(values, panel, own, &front, threads);
            }
        }
    }

    /// A panel's values, and its rows below the triangle.
    fn panel(&self, supernode: usize, panel: Panel) -> (&[T], &[u32]) {
        let values = &self.values[self.symbolic.values[supernode] + panel.offset..][..panel.len()];
        (values, &self.symbolic.rows[supernode][panel.first + panel.width..])
    }
}

/// Solves for `own` with the triangle, and sets `front` to the change in the rows below.
fn forward_panel<T: Real>(values: &[T], panel: Panel, own: &mut [T], front: &mut [T], _: Threads) {
    let k = own.len() / panel.width;
    let (triangle, below) = MatRef::from_column_major_slice(values, panel.height, panel.width)
        .split_at_row(panel.width);
    T::solve_lower(
        triangle,
        MatMut::from_column_major_slice_mut(own, k, panel.width).transpose_mut(),
    );
    let own = MatRef::from_column_major_slice(own, k, panel.width);
    T::product(
        MatMut::from_column_major_slice_mut(front, k, below.nrows()),
        Accum::Replace,
        own,
        below.transpose(),
    );
}

/// Solves for `own`, given the solution `front` at the rows below.
fn backward_panel<T: Real>(values: &[T], panel: Panel, own: &mut [T], front: &[T], _: Threads) {
    let k = own.len() / panel.width;
    let (triangle, below) = MatRef::from_column_major_slice(values, panel.height, panel.width)
        .split_at_row(panel.width);
    let front = MatRef::from_column_major_slice(front, k, below.nrows());
    T::product(MatMut::from_column_major_slice_mut(own, k, panel.width), Accum::Add, front, below);
    T::solve_transposed(
        triangle,
        MatMut::from_column_major_slice_mut(own, k, panel.width).transpose_mut(),
    );
}
