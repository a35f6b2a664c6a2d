//! Assembles the upper triangle of the free stiffness matrix: first its pattern, then its values.

use gusset_solver::{Matrix, memory};
use rayon::prelude::*;

use super::deformation::{Chunk, Deformations, Weighting};
use super::reduced::Reduced;
use crate::{Error, Reduction};

/// Chunks of elements whose triplets are in memory at once.
const BATCH: usize = 16;

/// The free stiffness matrix, in blocks of one node's unknowns.
pub(crate) struct Assembly {
    pub matrix: Matrix,
    /// Where each block's unknowns start, and their total.
    pub blocks: Vec<u32>,
    block_of: Vec<u32>,
}

/// A row, a column and a value, with the first two already looked up in the pattern.
type Triplet = (usize, f64);

impl Assembly {
    /// The pattern, with values of zero.
    pub fn new(deformations: &Deformations, reduction: &Reduction) -> Result<Self, Error> {
        let size = reduction.free().len();
        let (mut blocks, mut block_of) = (Vec::new(), Vec::with_capacity(size));
        for unknown in 0..size {
            if unknown == 0
                || reduction.coordinate(unknown).node != reduction.coordinate(unknown - 1).node
            {
                blocks.push(unknown as u32);
            }
            block_of.push(blocks.len() as u32 - 1);
        }
        blocks.push(size as u32);
        let couplings = couplings(deformations, reduction, &block_of);
        let unknowns = |block: usize| blocks[block]..blocks[block + 1];
        let by_block = || {
            let mut rest = &couplings[..];
            (0..blocks.len() - 1).map(move |block| {
                let own;
                (own, rest) = rest.split_at(
                    rest.iter().take_while(|pair| (*pair >> 32) as usize == block).count(),
                );
                (unknowns(block), own.iter().map(move |pair| unknowns(*pair as u32 as usize)))
            })
        };
        let count_of = |rows: usize, beyond: usize| rows * (rows + 1) / 2 + rows * beyond;
        let count: usize = by_block()
            .map(|(rows, later)| count_of(rows.len(), later.map(|block| block.len()).sum()))
            .sum();
        memory::require("the stiffness matrix", 12 * count as u64)?;
        let (mut starts, mut columns) = (Vec::with_capacity(size + 1), Vec::with_capacity(count));
        for (rows, later) in by_block() {
            for row in rows.clone() {
                starts.push(columns.len());
                columns.extend(row..rows.end);
                later.clone().for_each(|block| columns.extend(block));
            }
        }
        starts.push(count);
        let matrix = Matrix::new((size, size), starts, columns, memory::zeroed(count));
        Ok(Self { matrix, blocks, block_of })
    }

    /// Sets the values. Each batch of triplets is made in parallel while the one before is added
    /// in. They are added in the elements' order, so the sums do not depend on the threads.
    pub fn fill(
        &mut self,
        deformations: &Deformations,
        reduction: &Reduction,
        weighting: Weighting,
    ) {
        let size = self.matrix.rows();
        let (starts, columns, mut values) =
            std::mem::replace(&mut self.matrix, Matrix::zero((0, 0))).into_raw_storage();
        values.fill(0.0);
        let pattern = Pattern {
            starts: &starts,
            columns: &columns,
            blocks: &self.blocks,
            block_of: &self.block_of,
        };
        let (mut made, mut making) = (vec![Vec::new(); BATCH], vec![Vec::new(); BATCH]);
        for batch in deformations.chunks.chunks(BATCH).chain([&[][..]]) {
            let make = || {
                batch.par_iter().zip(&mut making).for_each(|(chunk, triplets)| {
                    pattern.triplets(chunk, reduction, weighting, triplets)
                });
            };
            let add = || {
                made.iter_mut()
                    .flat_map(|triplets| triplets.drain(..))
                    .for_each(|(at, value): Triplet| values[at] += value)
            };
            rayon::join(add, make);
            std::mem::swap(&mut made, &mut making);
        }
        self.matrix = Matrix::new((size, size), starts, columns, values);
    }

    /// The diagonal, which leads each row of an upper triangle.
    pub fn diagonal(&self) -> Vec<f64> {
        self.matrix.outer_iterator().map(|row| row.data()[0]).collect()
    }
}

/// Every pair of distinct blocks that an element couples, as `lower << 32 | higher`, in order.
fn couplings(deformations: &Deformations, reduction: &Reduction, block_of: &[u32]) -> Vec<u64> {
    let of_chunk = |chunk: &Chunk| {
        let (mut pairs, mut touched) = (Vec::new(), Vec::new());
        for group in chunk.groups() {
            touched.clear();
            let terms = group.dofs.iter().flat_map(|dof| reduction.row(*dof as usize));
            for block in terms.filter_map(|term| block_of.get(term.0 as usize)) {
                if touched.last() != Some(block) {
                    touched.push(*block);
                }
            }
            touched.sort_unstable();
            touched.dedup();
            for (at, lower) in touched.iter().enumerate() {
                pairs.extend(
                    touched[at + 1..]
                        .iter()
                        .map(|higher| u64::from(*lower) << 32 | u64::from(*higher)),
                );
            }
        }
        pairs
    };
    let mut pairs = deformations.chunks.par_iter().map(of_chunk).collect::<Vec<_>>().concat();
    pairs.par_sort_unstable();
    pairs.dedup();
    pairs
}

struct Pattern<'a> {
    starts: &'a [usize],
    columns: &'a [u32],
    blocks: &'a [u32],
    block_of: &'a [u32],
}

impl Pattern<'_> {
    fn triplets(
        &self,
        chunk: &Chunk,
        reduction: &Reduction,
        weighting: Weighting,
        out: &mut Vec<Triplet>,
    ) {
        let (mut reduced, mut offsets) = (Reduced::default(), Vec::new());
        for group in chunk.groups() {
            reduced.set(&group, self.block_of.len(), weighting, |dof| reduction.row(dof));
            let (unknowns, mut first_row) = (&reduced.coordinates, u32::MAX);
            offsets.resize(unknowns.len(), 0);
            for (a, &row) in unknowns.iter().enumerate() {
                // The rows of a block share their columns, so those are looked up once a block.
                let block_start = self.blocks[self.block_of[row as usize] as usize];
                if std::mem::replace(&mut first_row, block_start) != block_start {
                    self.find(block_start as usize, &unknowns[a..], &mut offsets[a..]);
                }
                let start = self.starts[row as usize] - (row - first_row) as usize;
                out.extend((a..unknowns.len()).map(|b| (start + offsets[b], reduced.entry(a, b))));
            }
        }
    }

    /// The offsets of the sorted `wanted` columns within `row`.
    fn find(&self, row: usize, wanted: &[u32], offsets: &mut [usize]) {
        let columns = &self.columns[self.starts[row]..self.starts[row + 1]];
        let mut next = 0;
        for (column, offset) in wanted.iter().zip(offsets) {
            if columns[next] != *column {
                next += columns[next..].partition_point(|other| other < column);
            }
            *offset = next;
            next += 1;
        }
    }
}
