//! The matrix of the next coarser level.

use super::HIERARCHY;
use super::basis::{DoubleBlock, Modes, normalise, to_double, to_single, transform, transposed};
use super::kernels::{Block, add_transposed_product, product};
use super::sparse::{BlockMatrix, LevelMatrix, Prolongator};
use crate::Error;
use crate::lists::{Lists, split_by_lengths};
use crate::memory::require;
use crate::pivots::SINGLE_ROUND_OFF;
use crate::simd::vectorised;
use crate::threads::Threads;

/// Blocks of the prolongator for each task.
const TASK_BLOCKS: usize = 1 << 14;

/// The Galerkin product Pᵀ·(A·P), which has `coarse_rows`. Both products go row by row, by
/// Gustavson's method.
pub(super) fn galerkin_product<const B: usize>(
    a: &LevelMatrix<B>,
    p: &Prolongator<B>,
    coarse_rows: usize,
    threads: Threads,
) -> Result<LevelMatrix<6>, Error> {
    // (A·P)ᵢₖ = Σⱼ Aᵢⱼ·Pⱼₖ.
    let ap: BlockMatrix<Block<B, 6>> = BlockMatrix::build(
        a.rows(),
        coarse_rows,
        threads,
        |i, columns| {
            for &j in &a.pattern[i] {
                columns.add(p.pattern[j as usize].iter().copied());
            }
        },
        |i, places, row| {
            vectorised!(for (j, a_ij) in a.row(i) {
                for (k, p_jk) in p.row(j) {
                    add_transposed_product(&mut row[places[k] as usize], a_ij, p_jk);
                }
            })
        },
    )?;

    // Each block of P by its column k, as its row i and its place within that row.
    require(HIERARCHY, (size_of::<[u32; 2]>() * p.blocks.len()) as u64)?;
    let blocks_of_p = (0..p.rows()).flat_map(|i| {
        p.pattern[i].iter().zip(0..).map(move |(&k, place)| (k as usize, [i as u32, place]))
    });
    let columns_of_p = Lists::group(coarse_rows, blocks_of_p);

    // Block (k, l) is Σᵢ Pᵢₖᵀ·(A·P)ᵢₗ, which is stored transposed.
    BlockMatrix::build(
        coarse_rows,
        coarse_rows,
        threads,
        |k, columns| {
            for &[i, _] in &columns_of_p[k] {
                columns.add(ap.pattern[i as usize].iter().copied());
            }
        },
        |k, places, row| {
            vectorised!(for &[i, place] in &columns_of_p[k] {
                let p_ik = &p.blocks[p.pattern.starts[i as usize] + place as usize];
                for (l, ap_il) in ap.row(i as usize) {
                    add_transposed_product(&mut row[places[l] as usize], ap_il, p_ik);
                }
            })
        },
    )
}

/// Makes the diagonal blocks of a coarse matrix the identity, and has its modes and `p` follow:
/// A becomes W·A·Wᵀ, and P becomes P·Wᵀ.
pub(super) fn normalise_coarse_level<const B: usize>(
    a: &mut LevelMatrix<6>,
    modes: &mut [Modes<6>],
    p: &mut Prolongator<B>,
    threads: Threads,
) {
    let basis = |(i, modes)| {
        let diagonal = a.row(i).find(|&(j, _)| j == i);
        let diagonal = diagonal.map_or([[0.0; 6]; 6], |(_, block)| to_double(block));
        normalise(&diagonal, modes, SINGLE_ROUND_OFF)
    };
    let w: Vec<DoubleBlock<6>> = modes.iter_mut().enumerate().map(basis).collect();
    let rows = split_by_lengths(&mut a.blocks, (0..w.len()).map(|i| a.pattern[i].len()));
    threads.for_each(rows.enumerate(), |(i, blocks)| {
        vectorised!(for (block, &j) in blocks.iter_mut().zip(&a.pattern[i]) {
            *block = transform(&w[j as usize], &to_double(block), &w[i]);
        })
    });
    let w_transposed: Vec<Block<6, 6>> = w.iter().map(|w| to_single(&transposed(w))).collect();
    threads.for_each_chunk(&mut p.blocks, TASK_BLOCKS, |start, blocks| {
        vectorised!(for (block, &k) in blocks.iter_mut().zip(&p.pattern.items[start..]) {
            *block = product(block, &w_transposed[k as usize]);
        })
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tying_nodes_together_sums_their_stiffness() {
        // Nodes 0 and 1 follow the first coarse node. Nodes 2 and 3 follow the second, with their
        // first direction on its second unknown, so that a wrong transpose shows.
        let a = LevelMatrix::<3>::chain(&[-0.5, -0.25, -0.125]);
        let fill = |i: usize, _: &[u32], row: &mut [Block<3, 6>]| row[0][0][i / 2] = 1.0;
        let p = BlockMatrix::build(4, 2, Threads::ONE, |i, set| set.add([i as u32 / 2]), fill);
        let coarse = galerkin_product(&a, &p.unwrap(), 2, Threads::ONE).unwrap();
        let mut expected = [[[0.0; 6]; 6]; 4];
        expected[0][0][0] = 2.0 - 2.0 * 0.5;
        expected[1][1][0] = -0.25;
        expected[2][0][1] = -0.25;
        expected[3][1][1] = 2.0 - 2.0 * 0.125;
        assert_eq!(coarse.blocks, expected);
    }
}
