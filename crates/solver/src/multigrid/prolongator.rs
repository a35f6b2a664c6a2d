//! Smoothed aggregation: from a level's matrix A and modes N to its prolongator P.
//!
//! ```text
//! N = T·R              the QR factors on each aggregate
//! P = (I − ω·A)·T      one step of damped Jacobi, as the diagonal of A is I
//! ω = 4 / (3·ρ(A))
//! ```
//!
//! T is the tentative prolongator, and R holds the modes of the coarser level.

use std::array::from_fn;

use super::HIERARCHY;
use super::aggregation::Aggregates;
use super::basis::Modes;
use super::kernels::{
    Accumulator, Block, NodePair, add_block, add_transposed_product, squared_norm,
};
use super::sparse::{BlockMatrix, LevelMatrix, Prolongator};
use crate::Error;
use crate::lists::{NONE, split_by_lengths};
use crate::memory::{checked_zeros, require};
use crate::simd::vectorised;
use crate::threads::Threads;

/// P, and the modes on the coarser level.
pub(super) fn prolongator<const B: usize>(
    a: &LevelMatrix<B>,
    modes: &[Modes<B>],
    threads: Threads,
) -> Result<(Prolongator<B>, Vec<Modes<6>>), Error> {
    /// The indices and lists that describe the aggregates.
    const BOOKKEEPING_BYTES: usize = 64;
    // The power method keeps two vectors.
    require(HIERARCHY, (a.rows() * (2 * size_of::<NodePair<B>>() + BOOKKEEPING_BYTES)) as u64)?;
    let aggregates = Aggregates::new(a);
    let tentative = Tentative::new(&aggregates, modes, threads)?;
    let damping = 4.0 / 3.0 / spectral_radius(a, threads);
    let Aggregates { of_node, is_hub, .. } = &aggregates;
    let p = BlockMatrix::build(
        a.rows(),
        aggregates.len(),
        threads,
        |i, columns| {
            // Smoothing across a hub would couple all its neighbours to one another.
            let nodes = if is_hub[i] { &[i as u32][..] } else { &a.pattern[i] };
            columns.add(nodes.iter().map(|&j| of_node[j as usize]).filter(|&k| k != NONE));
        },
        |i, places, row: &mut [Block<B, 6>]| {
            let place = |j: usize| places[of_node[j] as usize] as usize;
            if !is_hub[i] {
                vectorised!(for (j, a_ij) in a.row(i) {
                    if of_node[j] != NONE {
                        add_transposed_product(&mut row[place(j)], a_ij, tentative.block(j));
                    }
                });
            }
            for value in row.as_flattened_mut().as_flattened_mut() {
                *value *= -damping;
            }
            if of_node[i] != NONE {
                add_block(&mut row[place(i)], tentative.block(i));
            }
        },
    )?;
    Ok((p, tentative.coarse_modes))
}

/// T and R. A node's row of T has one block, in the column of its aggregate.
struct Tentative<const B: usize> {
    /// The blocks of T, an aggregate at a time.
    blocks: Vec<Block<B, 6>>,
    /// The index of each node's block.
    places: Vec<u32>,
    coarse_modes: Vec<Modes<6>>,
}

impl<const B: usize> Tentative<B> {
    fn new(aggregates: &Aggregates, modes: &[Modes<B>], threads: Threads) -> Result<Self, Error> {
        let members = &aggregates.members;
        let mut places = vec![0; modes.len()];
        for (place, &node) in members.items.iter().enumerate() {
            places[node as usize] = place as u32;
        }
        let mut blocks: Vec<Block<B, 6>> = checked_zeros(HIERARCHY, members.items.len())?;
        let slices = split_by_lengths(&mut blocks, (0..members.len()).map(|k| members[k].len()));
        let coarse_modes = threads.map(slices.enumerate(), |(k, blocks)| {
            let mut q: Vec<[f64; 6]> = members[k].iter().flat_map(|&i| modes[i as usize]).collect();
            let r = orthonormalise(&mut q);
            for (rounded, row) in blocks.as_flattened_mut().iter_mut().zip(q) {
                *rounded = row.map(|x| x as f32);
            }
            r
        });
        Ok(Self { blocks, places, coarse_modes })
    }

    #[inline(always)]
    fn block(&self, node: usize) -> &Block<B, 6> {
        &self.blocks[self.places[node] as usize]
    }
}

/// Overwrites six columns with Q and returns R, by modified Gram–Schmidt. A column that depends
/// on the earlier ones, as in a plane or collinear aggregate, becomes zero.
fn orthonormalise(rows: &mut [[f64; 6]]) -> Modes<6> {
    /// A column is dependent if its squared norm falls to this fraction: its norm to 1e-9.
    const DEPENDENT: f64 = 1e-18;
    let squared_norms: [f64; 6] = from_fn(|m| rows.iter().map(|row| row[m] * row[m]).sum());
    let mut r = [[0.0; 6]; 6];
    for m in 0..6 {
        // The products of what is left of column m with every column.
        let dots = rows.iter().fold([0.0; 6], |sums, row| from_fn(|l| sums[l] + row[m] * row[l]));
        let is_independent = dots[m] > DEPENDENT * squared_norms[m];
        let inverse_norm = if is_independent { dots[m].sqrt().recip() } else { 0.0 };
        (m..6).for_each(|l| r[m][l] = dots[l] * inverse_norm);
        for row in &mut *rows {
            row[m] *= inverse_norm;
            (m + 1..6).for_each(|l| row[l] -= r[m][l] * row[m]);
        }
    }
    r
}

/// An estimate of ρ(A) by the power method: ‖Aᵏ·x‖ / ‖Aᵏ⁻¹·x‖ for a random x.
fn spectral_radius<const B: usize>(a: &LevelMatrix<B>, threads: Threads) -> f32 {
    /// The damping need only be roughly right, so a few steps do.
    const STEPS: usize = 6;
    /// The estimate approaches from below, and is about this far short after those steps.
    const MARGIN: f32 = 1.1;
    const TASK_ROWS: usize = 1024;
    // The seed is fixed, so that the same input gives the same bits.
    let mut random = fastrand::Rng::with_seed(1);
    let mut y: Vec<NodePair<B>> = vec![[[0.0; B]; 2]; a.rows()];
    y.as_flattened_mut().as_flattened_mut().fill_with(|| 2.0 * random.f32() - 1.0);
    let mut x = y.clone();
    for _ in 0..STEPS {
        std::mem::swap(&mut x, &mut y);
        threads.for_each_chunk(&mut y, TASK_ROWS, |start, y| {
            vectorised!(for (y, i) in y.iter_mut().zip(start..) {
                let mut sum = Accumulator::ZERO;
                for (j, block) in a.row(i) {
                    sum.add_product(&x[j], block);
                }
                *y = sum.to_block();
            })
        });
    }
    let norm = |v: &[NodePair<B>]| v.iter().map(|v| f64::from(squared_norm(v))).sum::<f64>().sqrt();
    // The largest eigenvalue is never less than a diagonal entry.
    (MARGIN * (norm(&y) / norm(&x)) as f32).max(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gram_schmidt_drops_a_dependent_column() {
        let mut rows = [[3.0, 6.0, 2.0, 0.0, 0.0, 0.0], [4.0, 8.0, 11.0, 0.0, 0.0, 0.0]];
        let r = orthonormalise(&mut rows);
        let expected_q = [[0.6, 0.0, -0.8], [0.8, 0.0, 0.6]];
        let expected_r = [[5.0, 10.0, 10.0], [0.0; 3], [0.0, 0.0, 5.0]];
        for (found, expected) in rows.iter().zip(expected_q).chain(r.iter().zip(expected_r)) {
            assert!((0..3).all(|m| (found[m] - expected[m]).abs() < 1e-14), "{found:?}");
        }
    }

    #[test]
    fn the_spectral_radius_of_a_long_chain_is_about_two() {
        // Its eigenvalues are 1 − cos θ.
        let radius = spectral_radius(&LevelMatrix::<3>::chain(&[-0.5; 500]), Threads::ONE);
        assert!((1.9..2.2).contains(&radius), "{radius}");
    }

    #[test]
    fn a_rigid_motion_is_prolongated_exactly_away_from_the_supports() {
        let a = LevelMatrix::<3>::chain(&[-0.5; 11]);
        let translations: Modes<3> = from_fn(|axis| from_fn(|m| f64::from(m == axis)));
        let (p, coarse_modes) = prolongator(&a, &[translations; 12], Threads::ONE).unwrap();
        // A·N is zero in these rows, so P·R = (I − ω·A)·N = N.
        for i in 1..11 {
            for (axis, m) in (0..3).flat_map(|axis| (0..6).map(move |m| (axis, m))) {
                let term = |(k, block): (usize, &Block<3, 6>)| -> f64 {
                    (0..6).map(|l| f64::from(block[axis][l]) * coarse_modes[k][l][m]).sum()
                };
                let motion: f64 = p.row(i).map(term).sum();
                assert!((motion - translations[axis][m]).abs() < 1e-6);
            }
        }
    }
}
