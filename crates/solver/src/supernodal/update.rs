//! The update of a panel J by a finished supernode K: L(:, J) loses L(:, K)·D(K)·L(J, K)ᵀ.
//!
//! K has only some of J's rows and columns. So the product is formed densely in a buffer, and then
//! scattered.

use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut};

use super::panel::Panel;
use super::symbolic::Symbolic;
use crate::dense::{Real, negated_trapezium_product, negative_columns, with_signs};
use crate::simd::vectorised;

/// Rows of a product computed at a time, so that it is still in cache when it is scattered.
pub(super) const CHUNK_ROWS: usize = 576;

/// Each column of the product starts on a cache line, which is this many bytes.
const CACHE_LINE: usize = 64;
/// The values in a cache line, in single precision.
const LINE_VALUES: usize = CACHE_LINE / size_of::<f32>();

/// One thread's means of updating a panel.
pub(super) struct Updater<'a, T> {
    symbolic: &'a Symbolic,
    /// The panel's columns, as columns of the factor.
    columns: &'a [u32],
    height: usize,
    /// For each row of the factor that the panel has, its index in the panel.
    places: Vec<u32>,
    product: Vec<T>,
    /// Room for L(J, K)·D(K).
    signed: Vec<T>,
    runs: Vec<Run>,
}

/// Consecutive rows of a product that land on consecutive rows of the panel.
#[derive(Debug, PartialEq)]
struct Run {
    from: usize,
    to: usize,
    len: usize,
}

impl<'a, T: Real> Updater<'a, T> {
    pub fn new(symbolic: &'a Symbolic) -> Self {
        let places = vec![0; symbolic.unknowns.len()];
        Self {
            symbolic,
            columns: &[],
            height: 0,
            places,
            product: Vec::new(),
            signed: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// Prepares to update a panel of the supernode `target`.
    pub fn aim_at(&mut self, target: usize, panel: Panel) {
        let rows = &self.symbolic.rows[target][panel.first..];
        for (place, &row) in rows.iter().enumerate() {
            self.places[row as usize] = place as u32;
        }
        self.columns = &rows[..panel.width];
        self.height = panel.height;
    }

    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// Subtracts the update of `source` from the panel's `values`. Returns the operations done.
    /// Only a source that `has_negative` pivots is searched for them.
    pub fn subtract(
        &mut self,
        source: usize,
        source_values: &[T],
        has_negative: bool,
        values: &mut [T],
    ) -> usize {
        let (columns, height) = (self.columns, self.height);
        let rows = &self.symbolic.rows[source];
        // The source's rows `first..first + width` are columns of the panel: they give L(J, K).
        let first = rows.partition_point(|&row| row < columns[0]);
        let width = rows[first..].partition_point(|&row| row <= columns[columns.len() - 1]);
        if width == 0 {
            return 0;
        }
        for start in (first..rows.len()).step_by(CHUNK_ROWS) {
            let chunk = &rows[start..rows.len().min(start + CHUNK_ROWS)];
            let stride = chunk.len().next_multiple_of(LINE_VALUES);
            let buffer = aligned(&mut self.product, stride * width);
            let mut product = MatMut::from_column_major_slice_mut(buffer, stride, width)
                .subrows_mut(0, chunk.len());
            for panel in self.symbolic.panels(source) {
                let l = panel.view(&source_values[panel.offset..][..panel.len()]);
                let l_chunk = l.subrows(start - panel.first, chunk.len());
                let mode = if panel.first == 0 { Accum::Replace } else { Accum::Add };
                let negative = if has_negative { negative_columns(l) } else { Vec::new() };
                let l_columns = l.subrows(first - panel.first, width);
                let l_columns = with_signs(l_columns, &negative, &mut self.signed);
                if start == first {
                    negated_trapezium_product(product.rb_mut(), mode, l_chunk, l_columns);
                } else {
                    T::negated_product(product.rb_mut(), mode, l_chunk, l_columns.transpose());
                }
            }
            find_runs(chunk, &self.places, &mut self.runs);
            vectorised!({
                let mut runs = &self.runs[..];
                for (j, terms) in buffer.chunks_exact(stride).enumerate() {
                    // Runs wholly above the diagonal are not needed.
                    while start + runs[0].from + runs[0].len <= first + j {
                        runs = &runs[1..];
                    }
                    let column = (rows[first + j] - columns[0]) as usize;
                    add_runs(&mut values[column * height..][..height], terms, runs);
                }
            });
        }
        self.symbolic.width(source) * width * (2 * (rows.len() - first) - width)
    }
}

/// `len` values of `buffer` that start on a cache line. The buffer grows if need be.
fn aligned<T: Real>(buffer: &mut Vec<T>, len: usize) -> &mut [T] {
    if buffer.len() < len + LINE_VALUES {
        buffer.resize(len + LINE_VALUES, T::ZERO);
    }
    let start = buffer.as_ptr().align_offset(CACHE_LINE).min(LINE_VALUES);
    &mut buffer[start..][..len]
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
fn add_runs<T: Real>(column: &mut [T], terms: &[T], runs: &[Run]) {
    for run in runs {
        let sums = &mut column[run.to..][..run.len];
        for (sum, &term) in sums.iter_mut().zip(&terms[run.from..][..run.len]) {
            *sum += term;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_breaks_only_where_the_panel_has_a_row_between() {
        // The panel has the rows 1, 4, 5 and 6, and the product lacks row 5.
        let places = [0, 0, 0, 0, 1, 2, 3];
        let mut runs = Vec::new();
        find_runs(&[1, 4, 6], &places, &mut runs);
        assert_eq!(runs, [Run { from: 0, to: 0, len: 2 }, Run { from: 2, to: 3, len: 1 }]);
    }
}
