//! The dense factorisation of a supernode that has had all its updates.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef};

use super::panel::Panel;
use super::update::CHUNK_ROWS;
use crate::cost::FactorSize;
use crate::dense::{Real, ReplacedPivot, cholesky, negated_trapezium_product};
use crate::pivots::INDEFINITE_SHIFT;
use crate::progress::Progress;
use crate::simd::vectorised;
use crate::threads::Threads;

/// A triangular solve of fewer rows is not worth a task of its own.
const LEAST_TASK_ROWS: usize = 128;

/// Values for each task that drops negligible ones.
const TASK_VALUES: usize = 1 << 16;

pub(super) struct PanelValues<'a, T> {
    pub panel: Panel,
    pub values: &'a mut [T],
}

/// What the pivots say of the matrix, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Pivots {
    /// It is positive definite.
    Positive,
    /// Some were zero, and have been replaced.
    Singular,
    /// In exact arithmetic it would be indefinite. Round-off may have done that.
    Suspect,
}

/// Factorises a supernode a panel at a time, by blocked right-looking Cholesky:
///
/// ```text
/// L₁₁ = cholesky(A₁₁)        the panel's triangle
/// L₂₁ = A₂₁·L₁₁⁻ᵀ            its rows below
/// A₂₂ = A₂₂ − L₂₁·L₂₁ᵀ       the later panels
/// ```
pub(super) fn eliminate<T: Real>(
    mut panels: &mut [PanelValues<T>],
    threads: Threads,
    progress: &Progress,
) -> Pivots {
    let rows_below_supernode = panels.last().map_or(0, |last| last.panel.below());
    let mut worst = Pivots::Positive;
    while let Some((PanelValues { panel, values }, later)) = panels.split_first_mut() {
        let (mut triangle, below) = panel.view_mut(values).split_at_row_mut(panel.width);
        let replaced = cholesky(triangle.rb_mut(), T::ROUND_OFF);
        solve_rows_below(triangle.rb(), below, threads);
        drop_negligible(values, threads);
        for pivot in replaced {
            let column = &values[pivot.column * panel.height..][..panel.height];
            worst = worst.max(judge(pivot, &column[pivot.column + 1..]));
        }

        let l = panel.view(values);
        threads.for_each(&mut *later, |next| {
            let l_next = l.subrows(next.panel.first - panel.first, next.panel.height);
            negated_trapezium_product(next.panel.view_mut(next.values), Accum::Add, l_next);
        });
        // The updates of other supernodes are counted when they are made.
        let updates = (panel.width * rows_below_supernode.pow(2)) as f64;
        progress.advance(FactorSize::of_trapezium(panel.width, panel.below()).flops - updates);
        panels = later;
    }
    worst
}

/// Judges a replaced pivot d by the entries a `below` it.
///
/// A Schur complement of a semi-definite matrix with a unit diagonal is semi-definite, and its
/// diagonal is at most 1. So its 2 × 2 minors give d ≥ a² for each a, and d ≥ 0 if there is none.
fn judge<T: Real>(pivot: ReplacedPivot, below: &[T]) -> Pivots {
    let largest = below.iter().fold(0.0, |most: f64, &a| most.max(a.into().abs()));
    if pivot.value - largest * largest < -INDEFINITE_SHIFT {
        Pivots::Suspect
    } else {
        Pivots::Singular
    }
}

/// Overwrites `below` with `below`·L⁻ᵀ, in about two tasks for each thread.
fn solve_rows_below<T: Real>(l: MatRef<T>, mut below: MatMut<T>, threads: Threads) {
    let task_rows = below.nrows().div_ceil(2 * threads.count()).clamp(LEAST_TASK_ROWS, CHUNK_ROWS);
    let mut chunks = Vec::new();
    while below.nrows() > 0 {
        let rows = task_rows.min(below.nrows());
        let (chunk, rest) = below.split_at_row_mut(rows);
        chunks.push(chunk);
        below = rest;
    }
    threads.for_each(chunks, |chunk| T::solve_lower(l, chunk.transpose_mut()));
}

/// Sets to zero the values below [`Real::NEGLIGIBLE`].
fn drop_negligible<T: Real>(values: &mut [T], threads: Threads) {
    threads.for_each_chunk(values, TASK_VALUES, |_, values| {
        vectorised!(for value in values {
            // `&` and not `&&`, since a branch would keep the loop out of vectors.
            let negligible = (*value < T::NEGLIGIBLE) & (*value > -T::NEGLIGIBLE);
            *value = if negligible { T::ZERO } else { *value };
        })
    });
}
