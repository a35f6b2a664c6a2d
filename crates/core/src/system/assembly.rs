//! Assembles the upper triangle of K = Σ CᵀTᵀkTC from triplets, in parallel.

use gusset_solver::Matrix;
use rayon::prelude::*;

use super::Structure;
use super::deformation::{Batch, Stiffness};
use super::matrices::MatrixBatch;
use super::pattern::{Blocks, Pattern, Triplet};
use super::projection::Projection;
use crate::{Error, Reduction};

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
        self.matrix.data_mut().fill(0.0);
        self.add(&deformations.batches, |batch: &Batch, pattern, triplets| {
            let (mut projection, mut offsets) = (Projection::default(), Vec::new());
            for element in batch.elements() {
                projection.set(&element, free, which, |dof| reduction.row(dof));
                let entry = |a, b| projection.stiffness(a, b);
                pattern.push_triplets(&projection.coordinates, entry, &mut offsets, triplets);
            }
        });
    }

    /// Adds Σ CᵀAC for some dense matrices A.
    pub fn add_matrices(&mut self, reduction: &Reduction, batches: &[MatrixBatch]) {
        self.add(batches, |batch: &MatrixBatch, pattern, triplets| {
            let (mut projection, mut offsets) = (Projection::default(), Vec::new());
            for matrix in batch.matrices() {
                projection.set_dofs(matrix.dofs, reduction);
                let entry = |a, b| projection.of_matrix(&matrix, a, b);
                pattern.push_triplets(&projection.coordinates, entry, &mut offsets, triplets);
            }
        });
    }

    /// Σ CᵀAC as a matrix of its own, without the zeros of the pattern. It keeps its own values.
    pub fn other_matrix(&mut self, reduction: &Reduction, batches: &[MatrixBatch]) -> Matrix {
        let own = self.replace_values(gusset_solver::memory::zeroed(self.matrix.nnz()));
        self.add_matrices(reduction, batches);
        let (mut row_starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for row in self.matrix.outer_iterator() {
            for (column, value) in row.iter().filter(|(_, value)| **value != 0.0) {
                columns.push(column as u32);
                values.push(*value);
            }
            row_starts.push(columns.len());
        }
        self.replace_values(own);
        Matrix::new(self.matrix.shape(), row_starts, columns, values)
    }

    fn replace_values(&mut self, values: Vec<f64>) -> Vec<f64> {
        let shape = self.matrix.shape();
        let (row_starts, columns, earlier) =
            std::mem::replace(&mut self.matrix, Matrix::zero((0, 0))).into_raw_storage();
        self.matrix = Matrix::new(shape, row_starts, columns, values);
        earlier
    }

    /// Adds the triplets of some batches of elements. One round of triplets is made
    /// in parallel while the one before is added in. They are added in the elements' order, so the
    /// sums do not depend on the threads.
    fn add<B: Sync>(
        &mut self,
        batches: &[B],
        make_triplets: impl Fn(&B, &Pattern<'_>, &mut Vec<Triplet>) + Sync,
    ) {
        let size = self.matrix.rows();
        let (row_starts, columns, mut values) =
            std::mem::replace(&mut self.matrix, Matrix::zero((0, 0))).into_raw_storage();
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
