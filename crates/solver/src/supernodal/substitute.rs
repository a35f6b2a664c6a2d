//! Forward and back substitution.
//!
//! The `k` right-hand sides are interleaved: row `i` is `x[i * k..][..k]`.

use std::ops::Range;

use super::panel::Workspace;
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
        let Symbolic { top, columns, .. } = self.symbolic;
        if threads.count() == 1 {
            self.forward(0..top.end, x, &mut []);
            return self.backward(0..top.end, x, &[]);
        }
        let subtrees = self.tasks();
        let (lower, upper) = x.split_at_mut(columns[top.start] * self.k);
        let lengths =
            || subtrees.iter().map(|run| (columns[run.end] - columns[run.start]) * self.k);
        // Each subtree sums its share of the top rows apart, and the shares are added in order.
        let shares = threads.map(subtrees.iter().zip(split(lower, lengths())), |(run, x)| {
            let mut share = vec![T::ZERO; upper.len()];
            self.forward(run.clone(), x, &mut share);
            share
        });
        for share in shares {
            upper.iter_mut().zip(share).for_each(|(sum, term)| *sum += term);
        }
        self.forward(top.clone(), upper, &mut []);
        self.backward(top.clone(), upper, &[]);
        threads.each(subtrees.iter().zip(split(lower, lengths())), |(run, x)| {
            self.backward(run.clone(), x, upper);
        });
    }

    /// The subtrees, joined into few enough runs that their shares of the top rows stay small.
    fn tasks(&self) -> Vec<Range<usize>> {
        const TASKS: usize = 16;
        let Symbolic { subtrees, top, values, .. } = self.symbolic;
        let task = |run: &Range<usize>| values[run.start] * TASKS / values[top.start];
        let groups = subtrees.chunk_by(|a, b| task(a) == task(b));
        groups.map(|runs| runs[0].start..runs[runs.len() - 1].end).collect()
    }

    /// Solves with L for a `run` of supernodes, whose rows are `x`. Later rows are in `top`.
    fn forward(&self, run: Range<usize>, x: &mut [T], top: &mut [T]) {
        let columns = &self.symbolic.columns;
        let (start, end, top_start) =
            (columns[run.start], columns[run.end], columns[self.symbolic.top.start]);
        let mut work = Workspace::default();
        for supernode in run {
            for panel in self.symbolic.panels(supernode) {
                let (values, rows) = self.panel(supernode, panel);
                let own = &mut x[(columns[supernode] + panel.first - start) * self.k..]
                    [..panel.width * self.k];
                let changes = work.forward(values, panel, own);
                let (near, far) = rows.split_at(rows.partition_point(|&row| (row as usize) < end));
                let (near_changes, far_changes) = changes.split_at(near.len() * self.k);
                self.scatter(near, start, near_changes, x);
                self.scatter(far, top_start, far_changes, top);
            }
        }
    }

    /// Solves with Lᵀ, in the same way.
    fn backward(&self, run: Range<usize>, x: &mut [T], top: &[T]) {
        let columns = &self.symbolic.columns;
        let (start, end, top_start) =
            (columns[run.start], columns[run.end], columns[self.symbolic.top.start]);
        let (mut work, mut known) = (Workspace::default(), Vec::new());
        for supernode in run.rev() {
            for panel in self.symbolic.panels(supernode).rev() {
                let (values, rows) = self.panel(supernode, panel);
                let (near, far) = rows.split_at(rows.partition_point(|&row| (row as usize) < end));
                known.clear();
                self.gather(near, start, x, &mut known);
                self.gather(far, top_start, top, &mut known);
                let own = &mut x[(columns[supernode] + panel.first - start) * self.k..]
                    [..panel.width * self.k];
                work.backward(values, panel, own, &known);
            }
        }
    }

    /// Adds `terms` to `rows` of `x`, which starts at row `first`.
    fn scatter(&self, rows: &[u32], first: usize, mut terms: &[T], x: &mut [T]) {
        vectorised!(for run in rows.chunk_by(|a, b| a + 1 == *b) {
            let sums = &mut x[(run[0] as usize - first) * self.k..][..run.len() * self.k];
            sums.iter_mut().zip(terms).for_each(|(sum, &term)| *sum += term);
            terms = &terms[sums.len()..];
        })
    }

    /// Appends to `known` the `rows` of `x`, which starts at row `first`.
    fn gather(&self, rows: &[u32], first: usize, x: &[T], known: &mut Vec<T>) {
        for run in rows.chunk_by(|a, b| a + 1 == *b) {
            known.extend_from_slice(&x[(run[0] as usize - first) * self.k..][..run.len() * self.k]);
        }
    }

    /// A panel's values, and its rows below the triangle.
    fn panel(&self, supernode: usize, panel: Panel) -> (&[T], &[u32]) {
        let values = &self.values[self.symbolic.values[supernode] + panel.offset..][..panel.len()];
        (values, &self.symbolic.rows[supernode][panel.first + panel.width..])
    }
}
