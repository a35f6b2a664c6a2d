//! A basis V that is orthonormal in the energy of A = K − origin·B, and B's projection onto it.
//!
//! A is definite whatever B is, so neither B's null space nor its negative part needs special care.

use faer::{Mat, MatRef};

use super::pencil::{Blend, Products};
use super::small::{Spectrum, congruence, product};
use super::symmetric::LANES;
use crate::dense::{Real, cholesky};
use crate::{Error, memory};

/// A vector that keeps less of its energy when the basis is taken out has too few digits left to
/// measure, until that has been done.
const CANCELLED: f64 = 1e-8;

/// A combination of new vectors with less energy than this is round-off.
const DEPENDENT: f64 = 1e-12;

/// If every combination keeps this much, one pass leaves the new vectors orthogonal.
const WELL_APART: f64 = 1e-3;

/// A pass hands on the basis's own error, in proportion to what it takes from a new unit vector.
const LITTLE_TAKEN: f64 = 0.5;

/// Twice is enough for Gram–Schmidt, after up to two passes that only cancel.
const CANCELLING_PASSES: usize = 2;
const MOST_PASSES: usize = CANCELLING_PASSES + 3;

pub(super) struct Subspace<'a> {
    products: &'a Products<'a>,
    origin: f64,
    /// The columns of V, then room for more.
    basis: Vec<f64>,
    /// Room for a block of columns.
    work: Vec<f64>,
    /// Vᵀ·B·V.
    projection: Mat<f64>,
}

impl<'a> Subspace<'a> {
    /// An empty one with room for `capacity` vectors, of which a `block` are added at a time.
    pub fn new(
        products: &'a Products<'a>,
        origin: f64,
        capacity: usize,
        block: usize,
    ) -> Result<Self, Error> {
        let rows = products.tall.rows;
        // The products and the substitution have buffers too, and so do the small matrices.
        let buffers = 2 * LANES * products.tall.threads.count() + block;
        let values = rows * (capacity + block + buffers) + 8 * capacity * capacity;
        memory::require("the search for eigenvalues", (size_of::<f64>() * values) as u64)?;
        let (basis, work) = (memory::zeros(rows * capacity), memory::zeros(rows * block));
        Ok(Self { products, origin, basis, work, projection: Mat::new() })
    }

    pub fn len(&self) -> usize {
        self.projection.nrows()
    }

    /// How many more vectors there is room for.
    pub fn room(&self) -> usize {
        self.products.tall.columns(&self.basis) - self.len()
    }

    pub fn origin(&self) -> f64 {
        self.origin
    }

    pub fn projection(&self) -> MatRef<'_, f64> {
        self.projection.as_ref()
    }

    /// The basis, the room for `count` candidates after it, and as much room to work in.
    pub fn parts(&mut self, count: usize) -> Parts<'_> {
        let (rows, len) = (self.products.tall.rows, self.len());
        let (basis, rest) = self.basis.split_at_mut(rows * len);
        Parts { basis, candidates: &mut rest[..rows * count], work: &mut self.work[..rows * count] }
    }

    /// Adds to the basis what is new in `count` candidates. Returns the norm of that part of each.
    ///
    /// Each pass is block Gram–Schmidt, and then Stathopoulos and Wu's SVQB among the candidates W:
    ///
    /// ```text
    /// C = Vᵀ·A·W        Wᵀ·A·W − Cᵀ·C = U·Λ·Uᵀ        W = (W − V·C)·U·Λ^−½
    /// ```
    pub fn extend(&mut self, mut count: usize) -> Vec<f64> {
        let (products, tall, len) = (self.products, self.products.tall, self.len());
        let metric = Blend::shifted(self.origin);
        let mut norms = None;
        for pass in 0..MOST_PASSES {
            let Parts { candidates, work, .. } = self.parts(count);
            products.multiply(&|_| metric, candidates, work);
            let all = &mut self.basis[..tall.rows * (len + count)];
            let energies = tall.inner(all, &self.work[..tall.rows * count]);
            let (overlaps, gram) = energies.split_at_row(len);
            let shared = product(overlaps.transpose(), overlaps);
            let remainder = Mat::from_fn(count, count, |i, j| gram[(i, j)] - shared[(i, j)]);
            let is_cancelled = |j: usize| remainder[(j, j)] <= CANCELLED * gram[(j, j)].abs();
            let is_cancelling = pass < CANCELLING_PASSES
                && norms.is_none()
                && (0..count).any(|j| is_cancelled(j) && gram[(j, j)] != 0.0);
            let (mixture, is_orthogonal) = if is_cancelling {
                (Mat::identity(count, count), false)
            } else {
                let norm = |j: usize| if is_cancelled(j) { 0.0 } else { remainder[(j, j)].sqrt() };
                norms.get_or_insert_with(|| (0..count).map(norm).collect());
                let scale =
                    |j: usize| if is_cancelled(j) { 0.0 } else { gram[(j, j)].sqrt().recip() };
                let scales: Vec<f64> = (0..count).map(scale).collect();
                orthonormal_mixture(remainder.as_ref(), &scales, tall.rows - len)
            };
            let taken = product(overlaps, mixture.as_ref());
            let entry = |i: usize, j| if i < len { -taken[(i, j)] } else { mixture[(i - len, j)] };
            let coefficients = Mat::from_fn(len + count, mixture.ncols(), entry);
            tall.combine_in_place(all, coefficients.as_ref(), len);
            count = mixture.ncols();
            if is_orthogonal && taken.col_iter().all(|column| column.norm_l2() < LITTLE_TAKEN) {
                break;
            }
        }
        self.projection.resize_with(len + count, len + count, |_, _| 0.0);
        let columns = self.project(Blend::OTHER, len, count);
        mirror_into(&mut self.projection, columns.as_ref());
        norms.unwrap_or_default()
    }

    /// The `count` columns of Vᵀ·matrix·V from `first` on, down to the last of their diagonal.
    fn project(&mut self, matrix: Blend, first: usize, count: usize) -> Mat<f64> {
        let tall = self.products.tall;
        let basis = &self.basis[..tall.rows * (first + count)];
        let work = &mut self.work[..tall.rows * count];
        self.products.multiply(&|_| matrix, &basis[tall.rows * first..], work);
        tall.inner(basis, work)
    }

    /// Replaces V by V·Q, where the columns of Q are orthonormal.
    pub fn compress(&mut self, q: MatRef<f64>) {
        let (tall, len) = (self.products.tall, self.len());
        tall.combine_in_place(&mut self.basis[..tall.rows * len], q, 0);
        self.projection = congruence(self.projection.as_ref(), q);
    }

    /// Makes the basis orthonormal again, in order, and projects B afresh. That clears the
    /// round-off that large eigenvalues have left in the small entries.
    pub fn refresh(&mut self) {
        let (tall, len) = (self.products.tall, self.len());
        let mut factor = self.project_all(Blend::shifted(self.origin));
        cholesky(factor.as_mut(), DEPENDENT);
        let mut inverse = Mat::identity(len, len);
        f64::solve_lower(factor.as_ref(), inverse.as_mut());
        tall.combine_in_place(&mut self.basis[..tall.rows * len], inverse.transpose(), 0);
        self.projection = self.project_all(Blend::OTHER);
    }

    fn project_all(&mut self, matrix: Blend) -> Mat<f64> {
        let (len, block) = (self.len(), self.products.tall.columns(&self.work));
        let mut projection = Mat::zeros(len, len);
        for first in (0..len).step_by(block.max(1)) {
            mirror_into(
                &mut projection,
                self.project(matrix, first, block.min(len - first)).as_ref(),
            );
        }
        projection
    }

    /// Takes the energy of another origin. The vectors, which must be no more than a block, stay.
    pub fn move_origin(&mut self, origin: f64) {
        let len = self.len();
        (self.origin, self.projection) = (origin, Mat::new());
        self.extend(len);
    }

    /// The columns of V.
    pub fn into_vectors(mut self) -> Vec<f64> {
        self.basis.truncate(self.products.tall.rows * self.len());
        self.basis.shrink_to_fit();
        self.basis
    }
}

pub(super) struct Parts<'a> {
    pub basis: &'a [f64],
    pub candidates: &'a mut [f64],
    pub work: &'a mut [f64],
}

/// Up to `most` orthonormal combinations of vectors with this `gram` matrix, which the `scales`
/// bring to order one. Also says whether they were far enough apart for that to be accurate.
fn orthonormal_mixture(gram: MatRef<f64>, scales: &[f64], most: usize) -> (Mat<f64>, bool) {
    let count = scales.len();
    let scaled = Mat::from_fn(count, count, |i, j| scales[i] * gram[(i, j)] * scales[j]);
    let Spectrum { values, vectors } = Spectrum::new(scaled.as_ref());
    let kept = values.iter().take(most).take_while(|&&value| value > DEPENDENT).count();
    let mixture = Mat::from_fn(count, kept, |i, j| scales[i] * vectors[(i, j)] / values[j].sqrt());
    (mixture, values[..kept].iter().all(|&value| value > WELL_APART))
}

/// Copies into a symmetric matrix some `columns` that end on its diagonal, and their mirror image.
fn mirror_into(matrix: &mut Mat<f64>, columns: MatRef<f64>) {
    let first = columns.nrows() - columns.ncols();
    for j in 0..columns.ncols() {
        for i in 0..=first + j {
            matrix[(i, first + j)] = columns[(i, j)];
            matrix[(first + j, i)] = columns[(i, j)];
        }
    }
}
