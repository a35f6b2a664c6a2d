//! Substitution with one panel, whose triangle is L₁₁ and whose rows below are L₂₁.
//!
//! The right-hand sides are interleaved, so as a column-major matrix they are Xᵀ. faer's products
//! serve any number of them but two, the usual number, where they fill few lanes of a vector and
//! take three times as long as the loops here.

use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef};

use super::panel::Panel;
use crate::dense::Real;
use crate::simd::vectorised;

/// The values in a 256-bit vector, in single precision.
const LANES: usize = 8;

/// The buffers for solving with one panel after another.
pub(super) struct PanelSolver<T> {
    changes: Vec<T>,
    /// Each of two right-hand sides at the panel's rows.
    separated: [Vec<T>; 2],
}

impl<T> Default for PanelSolver<T> {
    fn default() -> Self {
        Self { changes: Vec::new(), separated: [Vec::new(), Vec::new()] }
    }
}

impl<T: Real> PanelSolver<T> {
    /// Sets X₁ = L₁₁⁻¹·X₁, where X₁ is `own`. Returns −L₂₁·X₁, the change to the rows below.
    pub fn forward(&mut self, values: &[T], panel: Panel, own: &mut [T]) -> &[T] {
        let k = own.len() / panel.width;
        self.changes.resize(self.changes.len().max(k * panel.below()), T::ZERO);
        let changes = &mut self.changes[..k * panel.below()];
        if k == 2 {
            let [a, b] = separate(&mut self.separated, own, &[], panel.height);
            vectorised!(for (j, column) in values.chunks_exact(panel.height).enumerate() {
                let inverse = T::from_f64(1.0) / column[j];
                (a[j], b[j]) = (a[j] * inverse, b[j] * inverse);
                let solved = [a[j], b[j]];
                subtract_multiples(&column[j + 1..], solved, &mut a[j + 1..], &mut b[j + 1..]);
            });
            interleave(a, b, own);
            interleave(&a[panel.width..], &b[panel.width..], changes);
        } else {
            let (l11, l21) = panel.view(values).split_at_row(panel.width);
            let mut own = MatMut::from_column_major_slice_mut(own, k, panel.width);
            let changes = MatMut::from_column_major_slice_mut(changes, k, panel.below());
            T::solve_lower(l11, own.rb_mut().transpose_mut());
            T::negated_product(changes, Accum::Replace, own.rb(), l21.transpose());
        }
        changes
    }

    /// Sets X₁ = L₁₁⁻ᵀ·(X₁ − L₂₁ᵀ·X₂), where X₁ is `own` and X₂ is `known`.
    pub fn backward(&mut self, values: &[T], panel: Panel, own: &mut [T], known: &[T]) {
        let k = own.len() / panel.width;
        if k == 2 {
            let [a, b] = separate(&mut self.separated, own, known, panel.height);
            vectorised!(for (j, column) in values.chunks_exact(panel.height).enumerate().rev() {
                let inverse = T::from_f64(1.0) / column[j];
                let a_sum = dot(&column[j + 1..], &a[j + 1..]);
                let b_sum = dot(&column[j + 1..], &b[j + 1..]);
                (a[j], b[j]) = ((a[j] - a_sum) * inverse, (b[j] - b_sum) * inverse);
            });
            interleave(a, b, own);
        } else {
            let (l11, l21) = panel.view(values).split_at_row(panel.width);
            let mut own = MatMut::from_column_major_slice_mut(own, k, panel.width);
            let known = MatRef::from_column_major_slice(known, k, panel.below());
            T::negated_product(own.rb_mut(), Accum::Add, known, l21);
            T::solve_transposed(l11, own.transpose_mut());
        }
    }
}

/// Separates the pairs of `own` and then `rest`, and pads them with zeros to `height`.
fn separate<'a, T: Real>(
    separated: &'a mut [Vec<T>; 2],
    own: &[T],
    rest: &[T],
    height: usize,
) -> [&'a mut [T]; 2] {
    for (c, column) in separated.iter_mut().enumerate() {
        column.clear();
        for interleaved in [own, rest] {
            let (pairs, _) = interleaved.as_chunks::<2>();
            column.extend(pairs.iter().map(|pair| pair[c]));
        }
        column.resize(height, T::ZERO);
    }
    separated.each_mut().map(Vec::as_mut_slice)
}

/// Fills `interleaved` from the starts of `a` and `b`.
fn interleave<T: Real>(a: &[T], b: &[T], interleaved: &mut [T]) {
    let (pairs, _) = interleaved.as_chunks_mut();
    for (pair, (&a, &b)) in pairs.iter_mut().zip(a.iter().zip(b)) {
        *pair = [a, b];
    }
}

/// a = a − p·column and b = b − q·column. Vectors are counted from the end, so that those stored
/// for one column are the ones loaded for the next.
#[inline(always)]
fn subtract_multiples<T: Real>(column: &[T], [p, q]: [T; 2], a: &mut [T], b: &mut [T]) {
    let (head, vectors) = column.as_rchunks::<LANES>();
    for ((&l, a), b) in head.iter().zip(&mut *a).zip(&mut *b) {
        (*a, *b) = (*a - l * p, *b - l * q);
    }
    let (_, a_vectors) = a.as_rchunks_mut::<LANES>();
    let (_, b_vectors) = b.as_rchunks_mut::<LANES>();
    for ((l, a), b) in vectors.iter().zip(a_vectors).zip(b_vectors) {
        let (l, mut new_a, mut new_b) = (*l, *a, *b);
        for i in 0..LANES {
            new_a[i] -= l[i] * p;
            new_b[i] -= l[i] * q;
        }
        (*a, *b) = (new_a, new_b);
    }
}

/// Reads backwards, as its caller goes through the columns, since prefetching follows one direction.
#[inline(always)]
fn dot<T: Real>(column: &[T], x: &[T]) -> T {
    let (head, vectors) = column.as_rchunks::<LANES>();
    let (_, x_vectors) = x.as_rchunks::<LANES>();
    let mut sums = [T::ZERO; LANES];
    for (l, x) in vectors.iter().zip(x_vectors).rev() {
        for i in 0..LANES {
            sums[i] += l[i] * x[i];
        }
    }
    let total = sums.iter().fold(T::ZERO, |total, &sum| total + sum);
    head.iter().zip(x).rev().fold(total, |total, (&l, &x)| total + l * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panel_of_ones_takes_differences_for_any_number_of_columns() {
        let panel = Panel { first: 0, width: 3, height: 21, offset: 0 };
        let values = vec![1.0; panel.len()];
        for k in 1..=3 {
            // Right-hand side c is c + 1 times the first.
            let columns = |first: &[f64]| -> Vec<f64> {
                first.iter().flat_map(|x| (1..=k).map(move |c| f64::from(c) * x)).collect()
            };
            let mut solver = PanelSolver::default();
            let mut own = columns(&[1.0, 4.0, 9.0]);
            assert_eq!(solver.forward(&values, panel, &mut own), columns(&[-9.0; 18]));
            assert_eq!(own, columns(&[1.0, 3.0, 5.0]));
            solver.backward(&values, panel, &mut own, &columns(&[1.0; 18]));
            assert_eq!(own, columns(&[1.0 - 3.0, 3.0 - 5.0, 5.0 - 18.0]));
        }
    }
}
