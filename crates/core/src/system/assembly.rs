//! Assembles the upper triangle of K = Σ CᵀTᵀkTC from triplets, in parallel.

use gusset_solver::Matrix;
use rayon::prelude::*;

use super::Structure;
use super::deformation::{Batch, Stiffness};
use super::pattern::{Blocks, Pattern, Triplet};
use super::projection::Projection;
use crate::Error;

/// Batches of elements whose triplets are made together. It bounds the memory in use.
const BATCHES_AT_ONCE: usize = 16;

/// A matrix over the free coordinates.
pub(crate) struct Assembly {
    pub matrix: Matrix,
    pub blocks: Blocks,
}

impl Assembly {
    /// The pattern, with values of zero.
    pub fn new(structure: Structure<'_>) -> Result<Self, Error> {
        let blocks = Blocks::new(structure.reduction);
        let matrix = blocks.zero_matrix(structure.deformations, structure.reduction)?;
        Ok(Self { matrix, blocks })
    }

    /// Makes it the stiffness matrix.
    pub fn fill_stiffness(&mut self, structure: Structure<'_>, which: Stiffness) {
        let Structure { deformations, reduction, .. } = structure;
        let free = reduction.free().len();
        self.fill(&deformations.batches, |batch: &Batch, pattern, triplets| {
            let (mut projection, mut offsets) = (Projection::default(), Vec::new());
            for element in batch.elements() {
                projection.set(&element, free, which, |dof| reduction.row(dof));
                let entry = |a, b| projection.stiffness(a, b);
                pattern.push_triplets(&projection.coordinates, entry, &mut offsets, triplets);
            }
        });
    }

    /// Makes it the sum of the triplets of some batches of elements. One round of triplets is made
    /// in parallel while the one before is added in. They are added in the elements' order, so the
    /// sums do not depend on the threads.
    fn fill<B: Sync>(
        &mut self,
        batches: &[B],
        make_triplets: impl Fn(&B, &Pattern<'_>, &mut Vec<Triplet>) + Sync,
    ) {
        let size = self.matrix.rows();
        let (row_starts, columns, mut values) =
            std::mem::replace(&mut self.matrix, Matrix::zero((0, 0))).into_raw_storage();
        values.fill(0.0);
        let pattern = Pattern { blocks: &self.blocks, row_starts: &row_starts, columns: &columns };
        let mut made: Vec<Vec<Triplet>> = vec![Vec::new(); BATCHES_AT_ONCE];
        let mut making = made.clone();
        let last_round_makes_nothing: &[B] = &[];
        for round in batches.chunks(BATCHES_AT_ONCE).chain([last_round_makes_nothing]) {
            let make = || {
                let work = round.par_iter().zip(&mut making);
                work.for_each(|(batch, triplets)| make_triplets(batch, &pattern, triplets));
            };
            let add = || {
                let triplets = made.iter_mut().flat_map(|triplets| triplets.drain(..));
                triplets.for_each(|Triplet { position, value }| values[position] += value);
            };
            rayon::join(add, make);
            std::mem::swap(&mut made, &mut making);
        }
        self.matrix = Matrix::new((size, size), row_starts, columns, values);
    }

    /// The diagonal, which leads each row of an upper triangle.
    pub fn diagonal(&self) -> Vec<f64> {
        self.matrix.outer_iterator().map(|row| row.data()[0]).collect()
    }
}
