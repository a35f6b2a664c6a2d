//! Where the entries of a structure's matrices lie, whatever their values.

use std::ops::Range;

use gusset_solver::{Matrix, memory};
use rayon::prelude::*;

use super::deformation::{Batch, Deformations};
use crate::{Error, Reduction};

/// The free coordinates in blocks, one for each node that has any.
pub(crate) struct Blocks {
    /// Where each block's unknowns start, and their total.
    pub starts: Vec<u32>,
    block_of: Vec<u32>,
}

/// Two blocks that an element couples. They are packed into one number, which sorts quicker.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Coupling(u64);

impl Coupling {
    fn new(lower: u32, higher: u32) -> Self {
        Self(u64::from(lower) << 32 | u64::from(higher))
    }

    fn lower(self) -> usize {
        (self.0 >> 32) as usize
    }

    fn higher(self) -> usize {
        self.0 as u32 as usize
    }
}

impl Blocks {
    pub fn new(reduction: &Reduction) -> Self {
        let node = |unknown: usize| reduction.coordinate(unknown).node;
        let (mut starts, mut block_of) = (Vec::new(), Vec::with_capacity(reduction.free().len()));
        for unknown in reduction.free() {
            if unknown == 0 || node(unknown) != node(unknown - 1) {
                starts.push(unknown as u32);
            }
            block_of.push(starts.len() as u32 - 1);
        }
        starts.push(block_of.len() as u32);
        Self { starts, block_of }
    }

    fn unknowns(&self, block: usize) -> Range<u32> {
        self.starts[block]..self.starts[block + 1]
    }

    /// The upper triangle, with zeros in every block that an element couples.
    pub fn zero_matrix(
        &self,
        deformations: &Deformations,
        reduction: &Reduction,
    ) -> Result<Matrix, Error> {
        let couplings = self.couplings(deformations, reduction);
        // The unknowns of each block, and those of the later blocks that it is coupled to.
        let block_rows = || {
            let mut rest = &couplings[..];
            (0..self.starts.len() - 1).map(move |block| {
                let own;
                (own, rest) =
                    rest.split_at(rest.iter().take_while(|pair| pair.lower() == block).count());
                (self.unknowns(block), own.iter().map(|pair| self.unknowns(pair.higher())))
            })
        };
        let mut entry_count = 0;
        for (rows, later) in block_rows() {
            let columns_beyond: usize = later.map(|block| block.len()).sum();
            entry_count += rows.len() * (rows.len() + 1) / 2 + rows.len() * columns_beyond;
        }
        let entry_bytes = size_of::<f64>() + size_of::<u32>();
        memory::require("the stiffness matrix", (entry_bytes * entry_count) as u64)?;
        let size = self.block_of.len();
        let mut row_starts = Vec::with_capacity(size + 1);
        let mut columns = Vec::with_capacity(entry_count);
        for (rows, later) in block_rows() {
            for row in rows.clone() {
                row_starts.push(columns.len());
                columns.extend(row..rows.end);
                later.clone().for_each(|block| columns.extend(block));
            }
        }
        row_starts.push(entry_count);
        Ok(Matrix::new((size, size), row_starts, columns, memory::zeroed(entry_count)))
    }

    /// Every pair of distinct blocks that an element couples, in order.
    fn couplings(&self, deformations: &Deformations, reduction: &Reduction) -> Vec<Coupling> {
        let of_batch = |batch: &Batch| {
            let (mut pairs, mut touched) = (Vec::new(), Vec::new());
            for element in batch.elements() {
                touched.clear();
                let shares = element.dofs.iter().flat_map(|dof| reduction.row(*dof as usize));
                for block in shares.filter_map(|share| self.block_of.get(share.index())) {
                    if touched.last() != Some(block) {
                        touched.push(*block);
                    }
                }
                touched.sort_unstable();
                touched.dedup();
                for (at, lower) in touched.iter().enumerate() {
                    let later = touched[at + 1..].iter();
                    pairs.extend(later.map(|higher| Coupling::new(*lower, *higher)));
                }
            }
            pairs
        };
        let mut pairs = deformations.batches.par_iter().map(of_batch).collect::<Vec<_>>().concat();
        pairs.par_sort_unstable();
        pairs.dedup();
        pairs
    }
}

/// An entry of an element's matrix, with its row and column already looked up in the pattern.
#[derive(Clone, Copy)]
pub(super) struct Triplet {
    /// Its position among the stored values.
    pub position: usize,
    pub value: f64,
}

/// The rows and columns of a matrix that [`Blocks::zero_matrix`] made.
pub(super) struct Pattern<'a> {
    pub blocks: &'a Blocks,
    pub row_starts: &'a [usize],
    pub columns: &'a [u32],
}

impl Pattern<'_> {
    /// Appends the upper triangle of any symmetric element matrix over the sorted `unknowns`.
    /// `offsets` is a buffer.
    #[inline]
    pub fn push_triplets(
        &self,
        unknowns: &[u32],
        entry: impl Fn(usize, usize) -> f64,
        offsets: &mut Vec<usize>,
        triplets: &mut Vec<Triplet>,
    ) {
        offsets.resize(unknowns.len(), 0);
        let mut looked_up = None;
        for (a, &row) in unknowns.iter().enumerate() {
            // The rows of a block share their columns, so those are looked up in its first row.
            let first_row = self.blocks.starts[self.blocks.block_of[row as usize] as usize];
            if looked_up.replace(first_row) != Some(first_row) {
                self.find(first_row as usize, &unknowns[a..], &mut offsets[a..]);
            }
            // Each later row of an upper triangle starts one column further right.
            let start = self.row_starts[row as usize] - (row - first_row) as usize;
            let triplet = |b: usize| Triplet { position: start + offsets[b], value: entry(a, b) };
            triplets.extend((a..unknowns.len()).map(triplet));
        }
    }

    /// The offsets of the sorted `wanted` columns within `row`.
    #[inline]
    fn find(&self, row: usize, wanted: &[u32], offsets: &mut [usize]) {
        let columns = &self.columns[self.row_starts[row]..self.row_starts[row + 1]];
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
