//! The change of basis at a node that makes its diagonal block the identity.
//!
//! In this basis the smoother needs no inverses, block norms measure the strength of a coupling
//! whatever the units, and single precision loses nothing to a node's own anisotropy.

use std::array::from_fn;

use super::kernels::Block;

/// The six rigid-body motions at each of a node's `B` unknowns.
pub(super) type Modes<const B: usize> = [[f64; 6]; B];

/// The inverse W of the Cholesky factor of `diagonal`, and `modes` in the new basis.
///
/// A direction whose pivot is at most `round_off` has no stiffness. It keeps its scale, so that
/// the smoother treats it as a spring, and takes no part in the modes.
pub(super) fn normalise<const B: usize>(
    diagonal: &[[f64; B]; B],
    modes: &mut Modes<B>,
    round_off: f64,
) -> [[f64; B]; B] {
    let (mut l, mut w) = ([[0.0; B]; B], [[0.0; B]; B]);
    for j in 0..B {
        let reduced: [f64; B] =
            from_fn(|i| diagonal[i][j] - (0..j).map(|k| l[i][k] * l[j][k]).sum::<f64>());
        let mut inverse = 1.0;
        if reduced[j] > round_off {
            inverse = reduced[j].sqrt().recip();
            (j..B).for_each(|i| l[i][j] = reduced[i] * inverse);
        }
        w[j] = from_fn(|c| {
            (f64::from(c == j) - (0..j).map(|k| l[j][k] * w[k][c]).sum::<f64>()) * inverse
        });
    }
    *modes = from_fn(|j| from_fn(|m| (j..B).map(|i| l[i][j] * modes[i][m]).sum()));
    w
}

/// `left·a·rightᵀ`, rounded.
#[inline(always)]
pub(super) fn transform<const B: usize>(
    left: &[[f64; B]; B],
    a: &[[f64; B]; B],
    right: &[[f64; B]; B],
) -> Block<B, B> {
    let mut result = [[0.0; B]; B];
    for i in 0..B {
        let mut row = [0.0; B];
        for k in 0..=i {
            for j in 0..B {
                row[j] += left[i][k] * a[k][j];
            }
        }
        for j in 0..B {
            result[i][j] = (0..=j).map(|k| row[k] * right[j][k]).sum::<f64>() as f32;
        }
    }
    result
}
