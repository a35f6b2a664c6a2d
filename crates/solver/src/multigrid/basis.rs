//! The change of basis at a node that makes its diagonal block the identity: block Jacobi scaling.
//!
//! With Aᵢᵢ = Lᵢ·Lᵢᵀ and Wᵢ = Lᵢ⁻¹, a block Aᵢⱼ becomes Wᵢ·Aᵢⱼ·Wⱼᵀ and a motion xᵢ becomes Lᵢᵀ·xᵢ.
//!
//! In this basis the smoother needs no inverses, block norms measure the strength of a coupling
//! whatever the units, and single precision loses nothing to a node's own anisotropy.

use std::array::from_fn;

use super::kernels::Block;

/// A square block in double precision.
pub(super) type DoubleBlock<const B: usize> = [[f64; B]; B];

/// The six rigid-body motions at each of a node's `B` unknowns: the near-null space.
pub(super) type Modes<const B: usize> = [[f64; 6]; B];

/// Returns W for a node's `diagonal` block, and puts its `modes` in the new basis.
///
/// A direction whose pivot is at most `round_off` has no stiffness. It keeps its scale, so that
/// the smoother treats it as a spring, and takes no part in the modes.
pub(super) fn normalise<const B: usize>(
    diagonal: &DoubleBlock<B>,
    modes: &mut Modes<B>,
    round_off: f64,
) -> DoubleBlock<B> {
    let (mut l, mut w) = ([[0.0; B]; B], [[0.0; B]; B]);
    for j in 0..B {
        // Column j of L, by Cholesky's method: lᵢⱼ = (aᵢⱼ − Σ lᵢₖ·lⱼₖ) / lⱼⱼ, over k < j.
        let reduced: [f64; B] =
            from_fn(|i| diagonal[i][j] - (0..j).map(|k| l[i][k] * l[j][k]).sum::<f64>());
        let mut inverse = 1.0;
        if reduced[j] > round_off {
            inverse = reduced[j].sqrt().recip();
            (j..B).for_each(|i| l[i][j] = reduced[i] * inverse);
        }
        // Row j of W, by forward substitution in L·W = I.
        w[j] = from_fn(|c| {
            let identity = if c == j { 1.0 } else { 0.0 };
            (identity - (0..j).map(|k| l[j][k] * w[k][c]).sum::<f64>()) * inverse
        });
    }
    *modes = from_fn(|j| from_fn(|m| (j..B).map(|i| l[i][j] * modes[i][m]).sum()));
    w
}

/// `left·a·rightᵀ` in single precision, where `left` and `right` are lower triangular.
#[inline(always)]
pub(super) fn transform<const B: usize>(
    left: &DoubleBlock<B>,
    a: &DoubleBlock<B>,
    right: &DoubleBlock<B>,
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

#[inline(always)]
pub(super) fn transposed<const B: usize>(a: &DoubleBlock<B>) -> DoubleBlock<B> {
    from_fn(|i| from_fn(|j| a[j][i]))
}

#[inline(always)]
pub(super) fn to_single<const B: usize>(a: &DoubleBlock<B>) -> Block<B, B> {
    a.map(|row| row.map(|x| x as f32))
}

#[inline(always)]
pub(super) fn to_double<const B: usize>(a: &Block<B, B>) -> DoubleBlock<B> {
    a.map(|row| row.map(f64::from))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_diagonal_block_becomes_the_identity() {
        // L·Lᵀ for L = [[2, 0], [1, 4]].
        let diagonal = [[4.0, 2.0], [2.0, 17.0]];
        let mut modes = [[1.0; 6], [1.0; 6]];
        let w = normalise(&diagonal, &mut modes, 1e-11);
        assert_eq!(transform(&w, &diagonal, &w), [[1.0, 0.0], [0.0, 1.0]]);
        assert_eq!(modes, [[3.0; 6], [4.0; 6]]);
    }

    #[test]
    fn a_direction_without_stiffness_leaves_the_modes() {
        // One bar at 45°.
        let diagonal = [[1.0, 1.0], [1.0, 1.0]];
        let mut modes = [[1.0; 6], [1.0; 6]];
        let w = normalise(&diagonal, &mut modes, 1e-11);
        assert_eq!(transform(&w, &diagonal, &w), [[1.0, 0.0], [0.0, 0.0]]);
        assert_eq!(modes, [[2.0; 6], [0.0; 6]]);
    }
}
