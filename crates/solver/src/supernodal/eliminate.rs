//! The dense factorisation of a supernode that has had all its updates.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef};

use super::panel::Panel;
use super::update::CHUNK_ROWS;
use crate::cost::FactorSize;
use crate::dense::{
    Real, ReplacedPivot, apply_signs, negated_trapezium_product, negative_columns, signed_cholesky,
    with_signs,
};
use crate::pivots::{INDEFINITE_SHIFT, Keep};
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

/// What the pivots say of the matrix.
#[derive(Default)]
pub(super) struct Pivots {
    /// The columns of the factor whose pivots were kept though negative, in ascending order.
    pub negative: Vec<usize>,
    /// How many were replaced.
    pub replaced: usize,
    /// One of those would make the matrix indefinite in exact arithmetic. Round-off may have done that.
    pub is_suspect: bool,
}

impl Pivots {
    /// Takes in those of `later` columns.
    pub fn append(&mut self, later: Self) {
        self.negative.extend(later.negative);
        self.replaced += later.replaced;
        self.is_suspect |= later.is_suspect;
    }
}

/// Factorises a supernode a panel at a time, by blocked right-looking Cholesky:
///
/// ```text
/// L₁₁ = cholesky(A₁₁)        the panel's triangle
/// L₂₁ = A₂₁·L₁₁⁻ᵀ·D₁         its rows below
/// A₂₂ = A₂₂ − L₂₁·D₁·L₂₁ᵀ    the later panels
/// ```
pub(super) fn eliminate<T: Real>(
    mut panels: &mut [PanelValues<T>],
    first_column: usize,
    keep: Keep,
    threads: Threads,
    progress: &Progress,
) -> Pivots {
    let rows_below_supernode = panels.last().map_or(0, |last| last.panel.below());
    let mut pivots = Pivots::default();
    while let Some((PanelValues { panel, values }, later)) = panels.split_first_mut() {
        let (mut triangle, mut below) = panel.view_mut(values).split_at_row_mut(panel.width);
        let replaced = signed_cholesky(triangle.rb_mut(), T::ROUND_OFF, keep);
        solve_rows_below(triangle.rb(), below.rb_mut(), threads);
        let negative = negative_columns(triangle.rb());
        apply_signs(below, &negative);
        pivots.negative.extend(negative.iter().map(|j| first_column + panel.first + j));
        pivots.replaced += replaced.len();
        drop_negligible(values, threads);
        for pivot in replaced {
            let column = &values[pivot.column * panel.height..][..panel.height];
            pivots.is_suspect |= is_suspect(pivot, &column[pivot.column + 1..]);
        }

        let l = panel.view(values);
        threads.for_each(&mut *later, |next| {
            let l_next = l.subrows(next.panel.first - panel.first, next.panel.height);
            let mut buffer = Vec::new();
            let signed = with_signs(l_next.subrows(0, next.panel.width), &negative, &mut buffer);
            negated_trapezium_product(next.panel.view_mut(next.values), Accum::Add, l_next, signed);
        });
        // The updates of other supernodes are counted when they are made.
        let updates = (panel.width * rows_below_supernode.pow(2)) as f64;
        progress.advance(FactorSize::of_trapezium(panel.width, panel.below()).flops - updates);
        panels = later;
    }
    pivots
}

/// Judges a replaced pivot d by the entries a `below` it.
///
/// A Schur complement of a semi-definite matrix with a unit diagonal is semi-definite, and its
/// diagonal is at most 1. So its 2 × 2 minors give d ≥ a² for each a, and d ≥ 0 if there is none.
fn is_suspect<T: Real>(pivot: ReplacedPivot, below: &[T]) -> bool {
    let largest = below.iter().fold(0.0, |most: f64, &a| most.max(a.into().abs()));
    pivot.value - largest * largest < -INDEFINITE_SHIFT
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
