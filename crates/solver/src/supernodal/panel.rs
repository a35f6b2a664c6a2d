//! Substitution with one panel, for interleaved right-hand sides.
//!
//! faer's products serve any number of them but two, the usual number, where they fill few
//! lanes of a vector and take three times as long as the loops here.

use faer::{Accum, MatMut, MatRef};

use super::symbolic::Panel;
use crate::dense::Real;
use crate::threads::vectorised;

const LANES: usize = 8;

pub(super) struct Workspace<T> {
    changes: Vec<T>,
    /// Each of two right-hand sides at the panel's rows.
    apart: [Vec<T>; 2],
}

impl<T> Default for Workspace<T> {
    fn default() -> Self {
        Self { changes: Vec::new(), apart: [Vec::new(), Vec::new()] }
    }
}

impl<T: Real> Workspace<T> {
    /// Solves for `own` with the triangle, and returns the change to the rows below.
    pub fn forward(&mut self, values: &[T], panel: Panel, own: &mut [T]) -> &[T] {
        let (k, below) = (own.len() / panel.width, panel.height - panel.width);
        self.changes.resize(self.changes.len().max(k * below), T::ZERO);
        let changes = &mut self.changes[..k * below];
        if k != 2 {
            let (triangle, rest) = view(values, panel);
            T::solve_lower(
                triangle,
                MatMut::from_column_major_slice_mut(own, k, panel.width).transpose_mut(),
            );
            let own = MatRef::from_column_major_slice(own, k, panel.width);
            T::product(
                MatMut::from_column_major_slice_mut(changes, k, below),
                Accum::Replace,
                own,
                rest.transpose(),
            );
            return changes;
        }
        let [a, b] = separate(&mut self.apart, own, &[], panel.height);
        vectorised!(for (j, column) in values.chunks_exact(panel.height).enumerate() {
            let inverse = T::of(1.0) / column[j];
            (a[j], b[j]) = (a[j] * inverse, b[j] * inverse);
            subtract_multiples(&column[j + 1..], [a[j], b[j]], &mut a[j + 1..], &mut b[j + 1..]);
        });
        interleave(a, b, own);
        interleave(&a[panel.width..], &b[panel.width..], changes);
        changes
    }

    /// Solves for `own`, given the solution at the rows below.
    pub fn backward(&mut self, values: &[T], panel: Panel, own: &mut [T], known: &[T]) {
        let k = own.len() / panel.width;
        if k != 2 {
            let (triangle, rest) = view(values, panel);
            let known = MatRef::from_column_major_slice(known, k, rest.nrows());
            T::product(
                MatMut::from_column_major_slice_mut(own, k, panel.width),
                Accum::Add,
                known,
                rest,
            );
            return T::solve_transposed(
                triangle,
                MatMut::from_column_major_slice_mut(own, k, panel.width).transpose_mut(),
            );
        }
        let [a, b] = separate(&mut self.apart, own, known, panel.height);
        vectorised!(for (j, column) in values.chunks_exact(panel.height).enumerate().rev() {
            let inverse = T::of(1.0) / column[j];
            let sums = [dot(&column[j + 1..], &a[j + 1..]), dot(&column[j + 1..], &b[j + 1..])];
            (a[j], b[j]) = ((a[j] - sums[0]) * inverse, (b[j] - sums[1]) * inverse);
        });
        interleave(a, b, own);
    }
}

/// The triangle and the rows below it.
fn view<T>(values: &[T], panel: Panel) -> (MatRef<'_, T>, MatRef<'_, T>) {
    MatRef::from_column_major_slice(values, panel.height, panel.width).split_at_row(panel.width)
}

/// Separates the pairs of `own` and then `rest`, and pads them with zeros to `height`.
fn separate<'a, T: Real>(
    apart: &'a mut [Vec<T>; 2],
    own: &[T],
    rest: &[T],
    height: usize,
) -> [&'a mut [T]; 2] {
    for (c, column) in apart.iter_mut().enumerate() {
        column.clear();
        for pairs in [own, rest] {
            column.extend(pairs.as_chunks::<2>().0.iter().map(|pair| pair[c]));
        }
        column.resize(height, T::ZERO);
    }
    apart.each_mut().map(Vec::as_mut_slice)
}

fn interleave<T: Real>(a: &[T], b: &[T], pairs: &mut [T]) {
    for (pair, (&a, &b)) in pairs.as_chunks_mut().0.iter_mut().zip(a.iter().zip(b)) {
        *pair = [a, b];
    }
}

/// Subtracts a multiple of `column` from each of `a` and `b`. Vectors are counted from the end,
/// so that those stored for one column are the ones loaded for the next.
#[inline(always)]
fn subtract_multiples<T: Real>(column: &[T], [p, q]: [T; 2], a: &mut [T], b: &mut [T]) {
    let (odd, vectors) = column.as_rchunks::<LANES>();
    for ((&l, a), b) in odd.iter().zip(&mut *a).zip(&mut *b) {
        (*a, *b) = (*a - l * p, *b - l * q);
    }
    for ((l, a), b) in
        vectors.iter().zip(a.as_rchunks_mut::<LANES>().1).zip(b.as_rchunks_mut::<LANES>().1)
    {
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
    let (odd, vectors) = column.as_rchunks::<LANES>();
    let mut sums = [T::ZERO; LANES];
    for (l, x) in vectors.iter().zip(x.as_rchunks::<LANES>().1).rev() {
        for i in 0..LANES {
            sums[i] += l[i] * x[i];
        }
    }
    let total = sums.iter().fold(T::ZERO, |total, &sum| total + sum);
    odd.iter().zip(x).rev().fold(total, |total, (&l, &x)| total + l * x)
}
