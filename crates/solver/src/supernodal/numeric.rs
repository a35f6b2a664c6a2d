//! The left-looking supernodal Cholesky factorisation (Ng and Peyton, 1993), in place.
//!
//! Each supernode J, whose columns are L(:, J), is worked out in three steps:
//!
//! ```text
//! load        L(:, J) = A(:, J)
//! update      L(:, J) = L(:, J) − L(:, K)·D(K)·L(J, K)ᵀ    for each of its sources K
//! eliminate   L(J, J) = cholesky(L(J, J)), and the rows below are multiplied by L(J, J)⁻ᵀ·D(J)
//! ```
//!
//! Each panel is filled by one task, which takes the updates of its sources in a fixed order. So
//! no memory is needed beyond the factor, and no sum depends on how threads are scheduled.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use super::eliminate::{PanelValues, Pivots, eliminate};
use super::panel::Panel;
use super::symbolic::Symbolic;
use super::update::Updater;
use crate::dense::Real;
use crate::lists::split_by_lengths;
use crate::pivots::Keep;
use crate::progress::Progress;
use crate::scaled::ScaledMatrix;
use crate::threads::Threads;

/// A supernode with no more rows is finished before a second thread could help.
const SERIAL_ROWS: usize = 200;

/// Fills `values` with the factor of `matrix` + `shift`·I.
pub(super) fn factorise<T: Real>(
    symbolic: &Symbolic,
    matrix: ScaledMatrix,
    shift: f64,
    keep: Keep,
    values: &mut [T],
    threads: Threads,
    progress: &Progress,
) -> Pivots {
    let has_negative = (0..symbolic.top.end).map(|_| AtomicBool::new(false)).collect();
    let job = Factorisation {
        symbolic,
        matrix,
        shift,
        keep,
        has_negative,
        progress,
        updaters: Mutex::default(),
    };
    let starts = &symbolic.value_starts;
    let lengths = symbolic.subtrees.iter().map(|run| starts[run.end] - starts[run.start]);
    let subtrees = symbolic.subtrees.iter().zip(split_by_lengths(values, lengths));
    let in_subtrees = threads
        .map(subtrees, |(run, values)| job.run(run, values, starts[run.start], Threads::ONE));
    let mut pivots = Pivots::default();
    in_subtrees.into_iter().for_each(|later| pivots.append(later));
    pivots.append(job.run(&symbolic.top, values, 0, threads));
    pivots
}

struct Factorisation<'a, T> {
    symbolic: &'a Symbolic,
    matrix: ScaledMatrix<'a>,
    shift: f64,
    keep: Keep,
    /// Whether each finished supernode has a negative pivot.
    has_negative: Vec<AtomicBool>,
    progress: &'a Progress<'a>,
    /// Those that no thread is using, kept for their buffers.
    updaters: Mutex<Vec<Updater<'a, T>>>,
}

impl<T: Real> Factorisation<'_, T> {
    /// Computes a run of supernodes. `values` starts at offset `base` of the factor, and holds
    /// their sources.
    fn run(
        &self,
        supernodes: &Range<usize>,
        values: &mut [T],
        base: usize,
        threads: Threads,
    ) -> Pivots {
        let symbolic = self.symbolic;
        let mut pivots = Pivots::default();
        for target in supernodes.clone() {
            let (finished, own) = values.split_at_mut(symbolic.value_starts[target] - base);
            let slices = split_by_lengths(own, symbolic.panels(target).map(|panel| panel.len()));
            let panels = symbolic.panels(target).zip(slices);
            let mut panels: Vec<_> =
                panels.map(|(panel, values)| PanelValues { panel, values }).collect();
            let threads = threads.when(symbolic.rows[target].len() > SERIAL_ROWS);
            threads.for_each(&mut panels, |panel| self.fill(target, panel, finished, base));
            let first_column = symbolic.column_starts[target];
            let found = eliminate(&mut panels, first_column, self.keep, threads, self.progress);
            self.has_negative[target].store(!found.negative.is_empty(), Ordering::Relaxed);
            pivots.append(found);
        }
        pivots
    }

    /// Loads and updates one panel of `target`. The `finished` values start at offset `base`.
    fn fill(&self, target: usize, own: &mut PanelValues<T>, finished: &[T], base: usize) {
        let symbolic = self.symbolic;
        let spares = || self.updaters.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = spares().pop();
        let mut updater = spare.unwrap_or_else(|| Updater::new(symbolic));
        updater.aim_at(target, own.panel);
        own.values.fill(T::ZERO);
        self.load(target, own.panel, own.values, updater.places());
        let mut flops = 0;
        for &source in &symbolic.sources[target] {
            let source_values = &finished[symbolic.value_starts[source as usize] - base..];
            let has_negative = self.has_negative[source as usize].load(Ordering::Relaxed);
            flops += updater.subtract(source as usize, source_values, has_negative, own.values);
        }
        self.progress.advance(flops as f64);
        spares().push(updater);
    }

    /// Copies the matrix's own entries into a panel, where row i of the factor is at `places[i]`.
    fn load(&self, target: usize, panel: Panel, values: &mut [T], places: &[u32]) {
        let (symbolic, graph) = (self.symbolic, self.matrix.graph);
        let start = symbolic.column_starts[target] + panel.first;
        let end = start + panel.width;
        // A node's columns may straddle two panels.
        let mut set = |row: usize, column: usize, value: f64| {
            if (start..end).contains(&column) {
                values[(column - start) * panel.height + places[row] as usize] = T::from_f64(value);
            }
        };
        for node in symbolic.nodes[target].iter().map(|&node| node as usize) {
            let column = symbolic.node_columns[node] as usize;
            if column + graph.size(node) <= start || column >= end {
                continue;
            }
            self.matrix.visit_diagonal_block(node, |j, i, value| {
                set(column + i, column + j, if i == j { value + self.shift } else { value });
            });
            for link in graph.links.range(node) {
                let row = symbolic.node_columns[graph.links.items[link] as usize] as usize;
                if row > column {
                    let visit = |j, i, value| set(row + i, column + j, value);
                    self.matrix.visit_coupling_block(node, link, visit);
                }
            }
        }
    }
}
