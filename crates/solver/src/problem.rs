//! The description of a system.

use crate::Error;

/// The upper triangle of a symmetric matrix, with its diagonal: CSR with sorted columns.
pub type Matrix = sprs::CsMatI<f64, u32, usize>;

/// The most unknowns in a block: a node's three translations and three rotations.
const LARGEST_BLOCK: u32 = 6;

/// A symmetric positive semi-definite system, with the hints that make it quick to solve.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    /// The matrix, in any units, with a positive diagonal.
    pub matrix: &'a Matrix,
    /// Block `b` owns the unknowns `blocks[b]..blocks[b + 1]`, from one to six of them.
    ///
    /// The pattern is made of whole blocks: each diagonal block and each coupled pair is stored
    /// dense, zeros included.
    pub blocks: &'a [u32],
    /// A position for each block. It guides the ordering, and never affects correctness.
    pub points: &'a [[f64; 3]],
    /// The value of an unknown in the six rigid-body motions: three translations, then three
    /// rotations about the centroid. Motions that do not apply are zero.
    pub modes: &'a (dyn Fn(usize) -> [f64; 6] + Sync),
    /// How many right-hand sides to expect. It guides the choice of method and precision.
    pub right_hand_sides: usize,
    /// Told the name of the current phase and the fraction of it that is done.
    pub progress: &'a (dyn Fn(&'static str, f64) + Sync),
}

/// The size of a pattern, by which a solver notices that it was planned for another.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Shape {
    unknowns: usize,
    entries: usize,
}

impl Problem<'_> {
    pub(crate) fn unknowns(&self) -> usize {
        self.matrix.rows()
    }

    /// Jacobi scaling: the diagonal S, with sᵢ = 1 / √Kᵢᵢ, for which S·K·S has a unit diagonal and
    /// no units.
    pub(crate) fn scales(&self) -> Vec<f64> {
        let (starts, values) = (self.matrix.indptr(), self.matrix.data());
        let scale = |diagonal: f64| if diagonal > 0.0 { diagonal.sqrt().recip() } else { 1.0 };
        (0..self.unknowns()).map(|row| scale(values[starts.index(row)])).collect()
    }

    /// [`scales`](Self::scales) for a diagonal of any sign. A row with a zero there is scaled by
    /// its largest coupling to a row without one.
    pub(crate) fn signed_scales(&self) -> Result<Vec<f64>, Error> {
        let (starts, values) = (self.matrix.indptr(), self.matrix.data());
        if !values.iter().all(|value| value.is_finite()) {
            return Err(Error::Invalid("the matrix is not finite"));
        }
        let root = |row: usize| values[starts.index(row)].abs().sqrt();
        let roots: Vec<f64> = (0..self.unknowns()).map(root).collect();
        let mut sizes = roots.clone();
        if roots.contains(&0.0) {
            for (value, (i, j)) in self.matrix {
                for (row, other) in [(i as usize, j as usize), (j as usize, i as usize)] {
                    if roots[row] == 0.0 && roots[other] > 0.0 {
                        sizes[row] = sizes[row].max(value.abs() / roots[other]);
                    }
                }
            }
        }
        Ok(sizes.iter().map(|&size| if size > 0.0 { size.recip() } else { 1.0 }).collect())
    }

    /// Checks the shapes, and that every row starts on the diagonal.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let (matrix, n) = (self.matrix, self.unknowns());
        let starts_on_diagonal = |row| {
            matrix.indices()[matrix.indptr().outer_inds_sz(row)].first() == Some(&(row as u32))
        };
        if !matrix.is_csr() || matrix.cols() != n || !(0..n).all(starts_on_diagonal) {
            return Err(Error::Invalid("the matrix is not an upper triangle with its diagonal"));
        }
        let blocks_cover_matrix = self.blocks.first().is_none_or(|&first| first == 0)
            && self.blocks.last().map_or(0, |&last| last as usize) == n
            && self
                .blocks
                .windows(2)
                .all(|pair| pair[0] < pair[1] && pair[1] - pair[0] <= LARGEST_BLOCK);
        if !blocks_cover_matrix || self.points.len() != self.blocks.len().saturating_sub(1) {
            return Err(Error::Invalid("the blocks and points do not match the matrix"));
        }
        Ok(())
    }

    /// Checks that the pattern has the shape that was `planned` for.
    pub(crate) fn check_shape(&self, planned: Shape) -> Result<(), Error> {
        if planned == self.shape() {
            Ok(())
        } else {
            Err(Error::Invalid("its pattern has changed"))
        }
    }

    pub(crate) fn shape(&self) -> Shape {
        Shape { unknowns: self.unknowns(), entries: self.matrix.nnz() }
    }

    /// The number of columns in `b` and `x`.
    pub(crate) fn columns(&self, b: &[f64], x: &[f64]) -> Result<usize, Error> {
        let columns = b.len().checked_div(self.unknowns()).unwrap_or(0);
        if b.len() != x.len() || columns * self.unknowns() != b.len() {
            return Err(Error::Invalid("the right-hand sides do not match the matrix"));
        }
        Ok(columns)
    }
}
