//! Dense kernels in either precision, over faer. All run on the calling thread.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, MatMut, MatRef, Par};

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

    fn of(value: f64) -> Self;
    /// Sets `c` to `−ab`, or adds that.
    fn product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>);
    /// [`Real::product`] for the lower triangle of a square `c`.
    fn lower_product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>);
    /// Overwrites `x` with `L⁻¹x`.
    fn solve_lower(l: MatRef<Self>, x: MatMut<Self>);
    /// Overwrites `x` with `L⁻ᵀx`.
    fn solve_transposed(l: MatRef<Self>, x: MatMut<Self>);
}

macro_rules! real {
    ($type:ty, $round_off:expr, $negligible:expr) => {
        impl Real for $type {
            const ZERO: Self = 0.0;
            const ROUND_OFF: f64 = $round_off;
            const NEGLIGIBLE: Self = $negligible;

            #[inline(always)]
            fn of(value: f64) -> Self {
                value as Self
            }

            fn product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>) {
                faer::linalg::matmul::matmul(c, mode, a, b, -1.0, Par::Seq);
            }

            fn lower_product(c: MatMut<Self>, mode: Accum, a: MatRef<Self>, b: MatRef<Self>) {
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
real!(f32, 2e-6, 1e-18);
real!(f64, 1e-14, 1e-150);

/// Sets `c` to `−a·bᵀ` or adds that, where `b` is the first rows of `a`. What ends up above the
/// diagonal of `c` is unspecified.
pub(crate) fn trapezium_product<T: Real>(c: MatMut<T>, mode: Accum, a: MatRef<T>) {
    /// In a narrower trapezium, skipping the upper triangle saves less than a second call costs.
    const WIDE: usize = 64;
    let width = c.ncols();
    let (b, rest) = a.split_at_row(width);
    if width < WIDE {
        return T::product(c, mode, a, b.transpose());
    }
    let (triangle, below) = c.split_at_row_mut(width);
    T::lower_product(triangle, mode, b, b.transpose());
    T::product(below, mode, rest, b.transpose());
}

/// Overwrites the lower triangle of `a` with L√D, the Cholesky factor.
///
/// The matrix is a Schur complement of one with a unit diagonal. A pivot at or below `round_off`
/// is replaced by 1, which adds a spring to ground.
pub(crate) fn cholesky<T: Real>(mut a: MatMut<T>, round_off: f64) {
    let n = a.ncols();
    if n > 12 {
        let (mut first, _, mut below, mut second) = a.split_at_mut(n / 2, n / 2);
        cholesky(first.rb_mut(), round_off);
        T::solve_lower(first.rb(), below.rb_mut().transpose_mut());
        trapezium_product(second.rb_mut(), Accum::Add, below.rb());
        return cholesky(second, round_off);
    }
    for j in 0..n {
        let pivot: f64 = a[(j, j)].into();
        let root = if pivot > round_off { pivot.sqrt() } else { 1.0 };
        a[(j, j)] = T::of(root);
        let inverse = T::of(root.recip());
        for i in j + 1..n {
            let entry = a[(i, j)] * inverse;
            a[(i, j)] = entry;
            for k in j + 1..=i {
                let product = entry * a[(k, j)];
                a[(i, k)] -= product;
            }
        }
    }
}
