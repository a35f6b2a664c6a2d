//! Forward and back substitution: L·y = b, and then Lᵀ·x = D·y.
//!
//! The `k` right-hand sides are interleaved: row `i` is `x[i * k..][..k]`.

use std::ops::Range;

use super::panel::Panel;
use super::panel_solve::PanelSolver;
use super::symbolic::Symbolic;
use crate::dense::Real;
use crate::lists::split_by_lengths;
use crate::simd::vectorised;
use crate::threads::Threads;

/// Each task keeps its own share of the top rows, so there are no more than this many.
const MOST_TASKS: usize = 16;

pub(super) struct Substitution<'a, T> {
    pub symbolic: &'a Symbolic,
    /// The values of L.
    pub factor: &'a [T],
    /// The columns where D is −1, in ascending order.
    pub negative: &'a [usize],
    /// The number of right-hand sides.
    pub k: usize,
}

impl<T: Real> Substitution<'_, T> {
    /// Overwrites `x`, which holds b in the order of elimination, with the solution.
    pub fn solve(&self, x: &mut [T], threads: Threads) {
        let top = &self.symbolic.top;
        if threads.count() == 1 {
            let all = 0..top.end;
            self.forward(&all, x, &mut []);
            self.apply_signs(&all, x);
            self.backward(&all, x, &[]);
            return;
        }
        let tasks = self.tasks();
        let (x_subtrees, x_top) = x.split_at_mut(self.symbolic.columns(top).start * self.k);
        let lengths = || tasks.iter().map(|run| self.symbolic.columns(run).len() * self.k);
        // Each task sums its share of the top rows apart, and the shares are added in order.
        let pieces = tasks.iter().zip(split_by_lengths(x_subtrees, lengths()));
        let shares = threads.map(pieces, |(run, x)| {
            let mut share = vec![T::ZERO; x_top.len()];
            self.forward(run, x, &mut share);
            self.apply_signs(run, x);
            share
        });
        for share in shares {
            x_top.iter_mut().zip(share).for_each(|(sum, term)| *sum += term);
        }
        self.forward(top, x_top, &mut []);
        self.apply_signs(top, x_top);
        self.backward(top, x_top, &[]);
        let pieces = tasks.iter().zip(split_by_lengths(x_subtrees, lengths()));
        threads.for_each(pieces, |(run, x)| self.backward(run, x, x_top));
    }

    /// The subtrees, joined into runs with about equal parts of the factor.
    fn tasks(&self) -> Vec<Range<usize>> {
        let Symbolic { subtrees, top, value_starts, .. } = self.symbolic;
        let task_of =
            |run: &Range<usize>| value_starts[run.start] * MOST_TASKS / value_starts[top.start];
        let tasks = subtrees.chunk_by(|a, b| task_of(a) == task_of(b));
        tasks.map(|runs| runs[0].start..runs[runs.len() - 1].end).collect()
    }

    /// Solves with L for a `run` of supernodes, whose rows are `x`. Later rows are in `x_top`.
    fn forward(&self, run: &Range<usize>, x: &mut [T], x_top: &mut [T]) {
        let columns = self.symbolic.columns(run);
        let top_start = self.symbolic.columns(&self.symbolic.top).start;
        let mut solver = PanelSolver::default();
        for supernode in run.clone() {
            for panel in self.symbolic.panels(supernode) {
                let part = self.part(supernode, panel, &columns);
                let changes = solver.forward(part.values, panel, &mut x[part.own]);
                let (in_run, in_top) = changes.split_at(part.rows_in_run.len() * self.k);
                self.scatter(part.rows_in_run, columns.start, in_run, x);
                self.scatter(part.rows_in_top, top_start, in_top, x_top);
            }
        }
    }

    /// Multiplies by D for a `run` of supernodes, whose rows are `x`.
    fn apply_signs(&self, run: &Range<usize>, x: &mut [T]) {
        let columns = self.symbolic.columns(run);
        for column in self.negative.iter().filter(|column| columns.contains(column)) {
            let row = &mut x[(column - columns.start) * self.k..][..self.k];
            row.iter_mut().for_each(|value| *value = -*value);
        }
    }

    /// Solves with Lᵀ, in the same way.
    fn backward(&self, run: &Range<usize>, x: &mut [T], x_top: &[T]) {
        let columns = self.symbolic.columns(run);
        let top_start = self.symbolic.columns(&self.symbolic.top).start;
        let mut solver = PanelSolver::default();
        let mut known = Vec::new();
        for supernode in run.clone().rev() {
            for panel in self.symbolic.panels(supernode).rev() {
                let part = self.part(supernode, panel, &columns);
                known.clear();
                self.gather(part.rows_in_run, columns.start, x, &mut known);
                self.gather(part.rows_in_top, top_start, x_top, &mut known);
                solver.backward(part.values, panel, &mut x[part.own], &known);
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

    /// A panel's part in the substitution for a run of supernodes with these `columns`.
    fn part(&self, supernode: usize, panel: Panel, columns: &Range<usize>) -> PanelPart<'_, T> {
        let symbolic = self.symbolic;
        let values = &self.factor[symbolic.value_starts[supernode] + panel.offset..][..panel.len()];
        let first = symbolic.column_starts[supernode] + panel.first - columns.start;
        let rows = &symbolic.rows[supernode][panel.first + panel.width..];
        let (rows_in_run, rows_in_top) =
            rows.split_at(rows.partition_point(|&row| (row as usize) < columns.end));
        let own = first * self.k..(first + panel.width) * self.k;
        PanelPart { values, own, rows_in_run, rows_in_top }
    }
}

struct PanelPart<'a, T> {
    values: &'a [T],
    /// Where the rows of its triangle are in the run's `x`.
    own: Range<usize>,
    /// Its rows below the triangle that belong to the same run of supernodes.
    rows_in_run: &'a [u32],
    /// Its other rows, which belong to the top of the tree.
    rows_in_top: &'a [u32],
}
