//! Dense kernels in either precision, over faer. All run on the calling thread.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{IntoConst, Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

use crate::pivots::{DOUBLE_ROUND_OFF, Keep, SINGLE_ROUND_OFF};

/// Up to this many columns, plain loops factorise a matrix sooner than faer's kernels are set up.
const UNBLOCKED_COLUMNS: usize = 12;

/// `f32` or `f64`.
pub(crate) trait Real:
    bytemuck::Pod
    + Send
    + Sync
    + PartialOrd
    + Into<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + AddAssign
    + SubAssign
{
    const ZERO: Self;
    /// In a matrix with a unit diagonal, a pivot at or below this is round-off.
    const ROUND_OFF: f64;
    /// Below this an entry of a factor is dropped, since products of such entries would be
    /// subnormal, and slow on many processors.
    const NEGLIGIBLE: Self;

    fn from_f64(value: f64) -> Self;
    /// Sets `c` to `−a·b`, or adds that.
    fn negated_product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>);
    /// [`Real::negated_product`] for the lower triangle of a square `c`.
    fn negated_lower_product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>);
    /// Overwrites `x` with `L⁻¹·x`.
    fn solve_lower(l: MatRef<Self>, x: MatMut<Self>);
    /// Overwrites `x` with `L⁻ᵀ·x`.
    fn solve_transposed(l: MatRef<Self>, x: MatMut<Self>);
}

macro_rules! real {
    ($type:ty, round_off: $round_off:expr, negligible: $negligible:expr) => {
        impl Real for $type {
            const ZERO: Self = 0.0;
            const ROUND_OFF: f64 = $round_off;
            const NEGLIGIBLE: Self = $negligible;

            #[inline(always)]
            fn from_f64(value: f64) -> Self {
                value as Self
            }

            fn negated_product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>) {
                faer::linalg::matmul::matmul(c, mode, a, b, -1.0, Par::Seq);
            }

            fn negated_lower_product(
                c: MatMut<Self>,
                mode: Accum,
                a: MatRef<Self>,
                b: MatRef<Self>,
            ) {
                let (lower, full) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
                triangular::matmul(c, lower, mode, a, full, b, full, -1.0, Par::Seq);
            }

            fn solve_lower(l: MatRef<Self>, x: MatMut<Self>) {
                solve_lower_triangular_in_place(l, x, Par::Seq);
            }

            fn solve_transposed(l: MatRef<Self>, x: MatMut<Self>) {
                solve_upper_triangular_in_place(l.transpose(), x, Par::Seq);
            }
        }
    };
}
real!(f32, round_off: SINGLE_ROUND_OFF, negligible: 1e-18);
real!(f64, round_off: DOUBLE_ROUND_OFF, negligible: 1e-150);

/// The columns of a factor whose sign in D is negative. The factor's diagonal carries that sign.
pub(crate) fn negative_columns<T: Real>(l: MatRef<T>) -> Vec<usize> {
    (0..l.ncols()).filter(|&j| l[(j, j)] < T::ZERO).collect()
}

/// Overwrites `a` with a·D, where D is −1 at the `negative` columns and 1 at the others.
pub(crate) fn apply_signs<T: Real>(mut a: MatMut<T>, negative: &[usize]) {
    for &j in negative {
        a.rb_mut().col_mut(j).iter_mut().for_each(|value| *value = -*value);
    }
}

/// a·D, which is copied into `buffer` unless D is the identity.
pub(crate) fn with_signs<'a, T: Real>(
    a: MatRef<'a, T>,
    negative: &[usize],
    buffer: &'a mut Vec<T>,
) -> MatRef<'a, T> {
    if negative.is_empty() {
        return a;
    }
    buffer.clear();
    a.col_iter().for_each(|column| buffer.extend(column.iter()));
    let mut signed = MatMut::from_column_major_slice_mut(buffer, a.nrows(), a.ncols());
    apply_signs(signed.rb_mut(), negative);
    signed.into_const()
}

/// Sets `c` to `−a·bᵀ` or adds that, where `b` is the first rows of `a` but for the signs of its
/// columns. What ends up above the diagonal of `c` is unspecified.
pub(crate) fn negated_trapezium_product<T: Real>(
    c: MatMut<T>,
    mode: Accum,
    a: MatRef<T>,
    b: MatRef<T>,
) {
    /// In a narrower trapezium, skipping the upper triangle saves less than a second call costs.
    const WIDE: usize = 64;
    let width = c.ncols();
    let (first, rest) = a.split_at_row(width);
    if width < WIDE {
        return T::negated_product(c, mode, a, b.transpose());
    }
    let (triangle, below) = c.split_at_row_mut(width);
    T::negated_lower_product(triangle, mode, first, b.transpose());
    T::negated_product(below, mode, rest, b.transpose());
}

/// A pivot that [`cholesky`] replaced.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ReplacedPivot {
    pub column: usize,
    /// What it was.
    pub value: f64,
}

/// Overwrites the lower triangle of `a` with its Cholesky factor L, where A = L·Lᵀ.
///
/// The matrix is a Schur complement of one with a unit diagonal. A pivot at or below `round_off`
/// is replaced by 1, which adds a spring to ground. Those pivots are returned.
pub(crate) fn cholesky<T: Real>(a: MatMut<T>, round_off: f64) -> Vec<ReplacedPivot> {
    signed_cholesky(a, round_off, Keep::Positive)
}

/// [`cholesky`] as A = L·D·Lᵀ, where D is ±1 with the signs of L's diagonal.
///
/// The method is recursive, so that most of the work is in products of matrices:
///
/// ```text
/// L₁₁ = cholesky(A₁₁)
/// L₂₁ = A₂₁·L₁₁⁻ᵀ·D₁
/// L₂₂ = cholesky(A₂₂ − L₂₁·D₁·L₂₁ᵀ)
/// ```
pub(crate) fn signed_cholesky<T: Real>(
    a: MatMut<T>,
    round_off: f64,
    keep: Keep,
) -> Vec<ReplacedPivot> {
    if a.ncols() <= UNBLOCKED_COLUMNS {
        return unblocked_cholesky(a, round_off, keep);
    }
    let half = a.ncols() / 2;
    let (mut a11, _, mut a21, mut a22) = a.split_at_mut(half, half);
    let mut replaced = signed_cholesky(a11.rb_mut(), round_off, keep);
    T::solve_lower(a11.rb(), a21.rb_mut().transpose_mut());
    let (negative, mut buffer) = (negative_columns(a11.rb()), Vec::new());
    apply_signs(a21.rb_mut(), &negative);
    let signed = with_signs(a21.rb(), &negative, &mut buffer);
    negated_trapezium_product(a22.rb_mut(), Accum::Add, a21.rb(), signed);
    for pivot in signed_cholesky(a22, round_off, keep) {
        replaced.push(ReplacedPivot { column: half + pivot.column, ..pivot });
    }
    replaced
}

/// The outer-product form: for each j, lⱼⱼ = dⱼ·√|aⱼⱼ| and lᵢⱼ = aᵢⱼ / |lⱼⱼ|, and then aᵢₖ loses
/// lᵢⱼ·dⱼ·lₖⱼ.
fn unblocked_cholesky<T: Real>(mut a: MatMut<T>, round_off: f64, keep: Keep) -> Vec<ReplacedPivot> {
    let n = a.ncols();
    let mut replaced = Vec::new();
    for j in 0..n {
        let pivot: f64 = a[(j, j)].into();
        let root = if pivot > round_off {
            pivot.sqrt()
        } else if keep == Keep::EitherSign && pivot < -round_off {
            -(-pivot).sqrt()
        } else {
            replaced.push(ReplacedPivot { column: j, value: pivot });
            1.0
        };
        a[(j, j)] = T::from_f64(root);
        let inverse = T::from_f64(root.abs().recip());
        for i in j + 1..n {
            let entry = a[(i, j)] * inverse;
            a[(i, j)] = entry;
            let signed = if root < 0.0 { -entry } else { entry };
            for k in j + 1..=i {
                let product = signed * a[(k, j)];
                a[(i, k)] -= product;
            }
        }
    }
    replaced
}

#[cfg(test)]
mod tests {
    use faer::Mat;

    use super::*;

    /// A chain of unit springs that is held at its last node if `held`.
    fn chain(n: usize, held: bool) -> Mat<f64> {
        Mat::from_fn(n, n, |i, j| match i.abs_diff(j) {
            0 if i == 0 || (i == n - 1 && !held) => 1.0,
            0 => 2.0,
            1 => -1.0,
            _ => 0.0,
        })
    }

    #[test]
    fn the_factor_of_the_matrix_of_minima_is_all_ones() {
        // Σₖ lᵢₖ·lⱼₖ then counts the k up to min(i, j). The sizes reach each branch.
        for n in [5, 13, 150] {
            let mut a = Mat::from_fn(n, n, |i, j| (i.min(j) + 1) as f32);
            assert_eq!(cholesky(a.as_mut(), f32::ROUND_OFF), []);
            assert!((0..n).all(|i| (0..=i).all(|j| a[(i, j)] == 1.0)), "{n} columns");
        }
    }

    #[test]
    fn a_free_chain_gets_a_spring_at_its_last_node() {
        let (mut free, mut held) = (chain(30, false), chain(30, true));
        let replaced = cholesky(free.as_mut(), f64::ROUND_OFF);
        assert_eq!(replaced, [ReplacedPivot { column: 29, value: 0.0 }]);
        assert_eq!(cholesky(held.as_mut(), f64::ROUND_OFF), []);
        assert!((0..30).all(|i| (0..=i).all(|j| free[(i, j)] == held[(i, j)])));
    }
}
