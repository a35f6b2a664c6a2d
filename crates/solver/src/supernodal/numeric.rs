//! The left-looking numeric factorisation, in place.
//!
//! Each panel is filled by one task, which takes the updates of its sources in a fixed order. So
//! no memory is needed beyond the factor, and no sum depends on how threads are scheduled.

use std::sync::{Mutex, PoisonError};

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef};

use super::symbolic::{Panel, Symbolic};
use crate::dense::{Real, cholesky, trapezium_product};
use crate::graph::Scaled;
use crate::ordering::Cost;
use crate::progress::Progress;
use crate::threads::{Threads, split, vectorised};

/// Rows of an update computed at a time, so that it is still in cache when it is scattered.
const CHUNK_ROWS: usize = 576;

/// Fills `values`, which must be zero, with the Cholesky factor of the scaled matrix.
pub(super) fn factorise<T: Real>(
    symbolic: &Symbolic,
    matrix: Scaled,
    values: &mut [T],
    threads: Threads,
    progress: &Progress,
) {
    let job = Job { symbolic, matrix, progress, spare: Mutex::default() };
    let starts = &symbolic.values;
    let lengths = symbolic.subtrees.iter().map(|run| starts[run.end] - starts[run.start]);
    threads.each(symbolic.subtrees.iter().zip(split(values, lengths)), |(run, values)| {
        run.clone()
            .for_each(|target| job.supernode(target, values, starts[run.start], Threads::ONE));
    });
    symbolic.top.clone().for_each(|target| job.supernode(target, values, 0, threads));
}

struct Job<'a, T> {
    symbolic: &'a Symbolic,
    matrix: Scaled<'a>,
    progress: &'a Progress<'a>,
    spare: Mutex<Vec<Scratch<T>>>,
}

struct Scratch<T> {
    /// For each row of the factor, its index in the panel being filled.
    places: Vec<u32>,
    update: Vec<T>,
    runs: Vec<Run>,
}

/// Consecutive rows of an update that land on consecutive rows of the panel.
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

impl<T: Real> Job<'_, T> {
    /// Computes one supernode. `values` starts at offset `base` of the factor, and holds its sources.
    fn supernode(&self, target: usize, values: &mut [T], base: usize, threads: Threads) {
        let symbolic = self.symbolic;
        let (done, own) = values.split_at_mut(symbolic.values[target] - base);
        let slices = split(own, symbolic.panels(target).map(|panel| panel.len()));
        let mut panels: Vec<(Panel, &mut [T])> = symbolic.panels(target).zip(slices).collect();
        let threads = threads.when(panels[0].0.height > 200);

        threads.each(&mut panels, |(panel, values)| {
            let spare = || self.spare.lock().unwrap_or_else(PoisonError::into_inner);
            let reused = spare().pop();
            let mut scratch = reused.unwrap_or_else(|| Scratch {
                places: vec![0; symbolic.unknowns.len()],
                update: Vec::new(),
                runs: Vec::new(),
            });
            let rows = &symbolic.rows[target][panel.first..];
            rows.iter()
                .enumerate()
                .for_each(|(place, &row)| scratch.places[row as usize] = place as u32);
            self.load(target, *panel, values, &scratch.places);
            let mut flops = 0;
            for &source in &symbolic.sources[target] {
                let from = &done[symbolic.values[source as usize] - base..];
                flops +=
                    self.update(source as usize, from, &rows[..panel.width], values, &mut scratch);
            }
            self.progress.advance(flops as f64);
            spare().push(scratch);
        });
        eliminate(&mut panels, threads, self.progress);
    }

    /// Copies the matrix's own entries into a panel.
    fn load(&self, target: usize, panel: Panel, values: &mut [T], places: &[u32]) {
        let (symbolic, graph) = (self.symbolic, self.matrix.graph);
        let start = symbolic.columns[target] + panel.first;
        let mut set = |row: usize, column: usize, value: f64| {
            if (start..start + panel.width).contains(&column) {
                values[(column - start) * panel.height + places[row] as usize] = T::of(value);
            }
        };
        for node in symbolic.nodes[target].iter().map(|&node| node as usize) {
            let column = symbolic.node_columns[node] as usize;
            if column + graph.size(node) <= start || column >= start + panel.width {
                continue;
            }
            self.matrix.diagonal(node, |j, i, value| set(column + i, column + j, value));
            for link in graph.links.range(node) {
                let row = symbolic.node_columns[graph.links.items[link] as usize] as usize;
                if row > column {
                    self.matrix.coupling(node, link, |j, i, value| set(row + i, column + j, value));
                }
            }
        }
    }

    /// Subtracts from the panel of `columns` the update of `source`, whose values start `from`.
    /// Returns the operations done.
    fn update(
        &self,
        source: usize,
        from: &[T],
        columns: &[u32],
        values: &mut [T],
        scratch: &mut Scratch<T>,
    ) -> usize {
        let rows = &self.symbolic.rows[source];
        let first = rows.partition_point(|&row| row < columns[0]);
        let width = rows[first..].partition_point(|&row| row <= columns[columns.len() - 1]);
        if width == 0 {
            return 0;
        }
        let height = values.len() / columns.len();
        for start in (first..rows.len()).step_by(CHUNK_ROWS) {
            let chunk = &rows[start..rows.len().min(start + CHUNK_ROWS)];
            let stride = chunk.len().next_multiple_of(16);
            if scratch.update.len() < stride * width + 16 {
                scratch.update.resize(stride * width + 16, T::ZERO);
            }
            let aligned = scratch.update.as_ptr().align_offset(64).min(16);
            let buffer = &mut scratch.update[aligned..][..stride * width];
            let mut update = MatMut::from_column_major_slice_mut(buffer, stride, width)
                .subrows_mut(0, chunk.len());
            for panel in self.symbolic.panels(source) {
                let l = MatRef::from_column_major_slice(
                    &from[panel.offset..][..panel.len()],
                    panel.height,
                    panel.width,
                );
                let a = l.subrows(start - panel.first, chunk.len());
                let mode = if panel.first == 0 { Accum::Replace } else { Accum::Add };
                if start == first {
                    trapezium_product(update.rb_mut(), mode, a);
                } else {
                    T::product(
                        update.rb_mut(),
                        mode,
                        a,
                        l.subrows(first - panel.first, width).transpose(),
                    );
                }
            }
            find_runs(chunk, &scratch.places, &mut scratch.runs);
            vectorised!({
                let mut runs = &scratch.runs[..];
                for (j, update) in buffer.chunks_exact(stride).enumerate() {
                    // Runs wholly above the diagonal are not needed.
                    while start + runs[0].from + runs[0].len <= first + j {
                        runs = &runs[1..];
                    }
                    let column = (rows[first + j] - columns[0]) as usize;
                    add_runs(&mut values[column * height..][..height], update, runs);
                }
            });
        }
        self.symbolic.width(source) * width * (2 * (rows.len() - first) - width)
    }
}

fn find_runs(rows: &[u32], places: &[u32], runs: &mut Vec<Run>) {
    runs.clear();
    for (from, &row) in rows.iter().enumerate() {
        let to = places[row as usize] as usize;
        match runs.last_mut() {
            Some(run) if run.to + run.len == to => run.len += 1,
            _ => runs.push(Run { from, to, len: 1 }),
        }
    }
}

#[inline(always)]
fn add_runs<T: Real>(column: &mut [T], update: &[T], runs: &[Run]) {
    for run in runs {
        for (sum, &term) in
            column[run.to..][..run.len].iter_mut().zip(&update[run.from..][..run.len])
        {
            *sum += term;
        }
    }
}

/// Factorises a supernode that has had all its updates, a panel at a time.
fn eliminate<T: Real>(mut panels: &mut [(Panel, &mut [T])], threads: Threads, progress: &Progress) {
    while let Some(((panel, values), later)) = panels.split_first_mut() {
        let (mut triangle, mut below) = view(*panel, values).split_at_row_mut(panel.width);
        cholesky(triangle.rb_mut(), T::ROUND_OFF);
        let step = below.nrows().div_ceil(2 * threads.count()).clamp(128, CHUNK_ROWS);
        let mut chunks = Vec::new();
        while below.nrows() > 0 {
            let rows = step.min(below.nrows());
            let (chunk, rest) = below.split_at_row_mut(rows);
            chunks.push(chunk);
            below = rest;
        }
        threads.each(chunks, |chunk| T::solve_lower(triangle.rb(), chunk.transpose_mut()));
        threads.chunks(values, 1 << 16, |_, values| {
            vectorised!(for value in values {
                *value = if (*value < T::NEGLIGIBLE) & (*value > -T::NEGLIGIBLE) {
                    T::ZERO
                } else {
                    *value
                };
            })
        });

        let l = MatRef::from_column_major_slice(values, panel.height, panel.width);
        threads.each(&mut *later, |(next, values)| {
            trapezium_product(
                view(*next, values),
                Accum::Add,
                l.subrows(next.first - panel.first, next.height),
            );
        });
        let mut cost = Cost::default();
        cost.add(1.0, panel.width, panel.height - panel.width);
        let outside = later.last().map_or(*panel, |last| last.0);
        progress
            .advance(cost.flops - (panel.width * (outside.height - outside.width).pow(2)) as f64);
        panels = later;
    }
}

fn view<T>(panel: Panel, values: &mut [T]) -> MatMut<'_, T> {
    MatMut::from_column_major_slice_mut(values, panel.height, panel.width)
}
