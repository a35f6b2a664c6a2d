//! The steps of the block Davidson method.
//!
//! With A = K − origin·B, the pencil is B·x = θ·A·x, and the lowest λ = origin + 1/θ are its
//! largest θ. A step takes the Ritz pairs of a subspace, and adds the correction of each:
//!
//! ```text
//! t = (K − σ·B)⁻¹·(θ·A·x − B·x)
//! ```
//!
//! With an exact factor that spans the same space as block Lanczos with shift-and-invert. But the
//! residuals are true ones, so σ may move between steps, and the inverse may be as rough as a
//! single-precision factor or a multigrid cycle. A restart keeps the direction of the last step, as
//! LOBPCG does (Stathopoulos's GD+k).

use faer::Mat;

use super::pencil::{Blend, Products};
use super::ritz::{Accuracy, Ritz};
use super::shifted::Shifted;
use super::small::{Spectrum, columns_of, product};
use super::subspace::{Parts, Subspace};
use crate::Error;

/// The subspace holds this many blocks, and no fewer vectors than the second figure.
const BLOCKS: usize = 4;
const LEAST_CAPACITY: usize = 48;

/// No more than this is expected of a correction that has not been checked.
const GREATEST_FALL: f64 = 0.05;

/// A backward error of this size is all round-off.
const ROUND_OFF: f64 = 100.0 * f64::EPSILON;

pub(super) struct Davidson<'a> {
    pub shifted: Shifted<'a>,
    products: &'a Products<'a>,
    subspace: Subspace<'a>,
    ritz: Ritz,
    /// The coordinates of the vectors that the last step corrected.
    previous: Mat<f64>,
    tolerance: f64,
    random: fastrand::Rng,
    pub iterations: usize,
}

impl<'a> Davidson<'a> {
    /// An iteration on up to `block` pairs at a time, until their residuals are within `tolerance`.
    pub fn new(
        shifted: Shifted<'a>,
        origin: f64,
        block: usize,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let products = shifted.products;
        let capacity = (BLOCKS * block).max(LEAST_CAPACITY).min(products.tall.rows + block);
        Ok(Self {
            shifted,
            products,
            subspace: Subspace::new(products, origin, capacity, block)?,
            ritz: Ritz::none(block),
            previous: Mat::new(),
            tolerance,
            random: fastrand::Rng::with_seed(0),
            iterations: 0,
        })
    }

    pub fn origin(&self) -> f64 {
        self.subspace.origin()
    }

    /// The Ritz values θ, from the largest down.
    pub fn spectrum(&self) -> &Spectrum {
        &self.ritz.spectrum
    }

    pub fn accuracies(&self) -> &[Accuracy] {
        &self.ritz.accuracies
    }

    /// Takes no pair as converged until it has been checked again.
    pub fn reopen(&mut self) {
        self.ritz.reopen();
    }

    /// Adds up to a block of `guesses`, whose interior parts are taken as zero.
    pub fn add_guesses(&mut self, guesses: &[f64]) -> Result<(), Error> {
        let (n, rows) = (self.products.pencil.main_len(), self.products.tall.rows);
        let count = guesses.len().checked_div(n).unwrap_or(0).min(self.ritz.accuracies.len());
        if count == 0 {
            return Ok(());
        }
        self.make_room(count)?;
        let candidates = self.subspace.parts(count).candidates;
        for (candidate, guess) in candidates.chunks_mut(rows).zip(guesses.chunks(n)) {
            candidate[..n].copy_from_slice(guess);
            candidate[n..].fill(0.0);
        }
        self.subspace.extend(count);
        self.find_ritz_pairs()
    }

    /// Adds the displacements under two random loads, solved in full. They are rich in any motion
    /// that is so soft that one multigrid cycle would overlook it.
    pub fn add_softest_motions(&mut self) -> Result<(), Error> {
        let (products, count) = (self.products, self.ritz.accuracies.len().min(2));
        self.make_room(count)?;
        let Parts { candidates, work, .. } = self.subspace.parts(count);
        products.randomise(&mut self.random, work);
        work.iter_mut().zip(products.stiffness_sizes.iter().cycle()).for_each(|(x, k)| *x *= k);
        self.shifted.solve(work, candidates)?;
        self.subspace.extend(count);
        self.find_ritz_pairs()
    }

    /// Adds `depth` blocks of the Krylov sequence of (K − σ·B)⁻¹·B from `count` random vectors. They
    /// are rich in whatever the subspace lacks near σ.
    pub fn explore(&mut self, mut count: usize, depth: usize) -> Result<(), Error> {
        let products = self.products;
        let mut block = Vec::new();
        for level in 0..depth {
            self.make_room(count)?;
            let Parts { candidates, work, .. } = self.subspace.parts(count);
            if level == 0 {
                products.randomise(&mut self.random, candidates);
            } else {
                candidates.copy_from_slice(&block);
            }
            products.multiply(&|_| Blend::OTHER, candidates, work);
            normalise(products, work);
            self.shifted.precondition(work, candidates)?;
            self.iterations += 1;
            let before = self.subspace.len();
            self.subspace.extend(count);
            count = self.subspace.len() - before;
            if level + 1 < depth {
                block = self.subspace.parts(0).basis[products.tall.rows * before..].to_vec();
            }
            self.find_ritz_pairs()?;
        }
        Ok(())
    }

    /// Measures and corrects those of the `first` Ritz pairs that have not converged.
    pub fn step(&mut self, first: usize) -> Result<(), Error> {
        let (products, tall, origin) = (self.products, self.products.tall, self.origin());
        let first = first.min(self.subspace.len());
        self.make_room(
            self.ritz.accuracies[..first].iter().filter(|pair| !pair.is_converged).count(),
        )?;
        let active: Vec<usize> = (0..first)
            .filter(|&i| !self.ritz.accuracies[i].is_converged)
            .take(self.subspace.room())
            .collect();
        let thetas: Vec<f64> = active.iter().map(|&i| self.ritz.spectrum.values[i]).collect();
        let coordinates = columns_of(self.ritz.spectrum.vectors.as_ref(), &active);

        let Parts { basis, candidates, work } = self.subspace.parts(active.len());
        tall.combine(basis, coordinates.as_ref(), candidates);
        let residual = |c: usize| Blend { stiffness: thetas[c], other: -1.0 - thetas[c] * origin };
        products.multiply(&residual, candidates, work);
        let noises = tall.threads.map(candidates.chunks(tall.rows).zip(&thetas), |(x, theta)| {
            let sizes = products.sizes(origin + theta.recip());
            f64::EPSILON * x.iter().zip(sizes).map(|(x, size)| size * x * x).sum::<f64>()
        });
        let residual_sizes = normalise(products, work);
        self.shifted.precondition(work, candidates)?;
        self.iterations += 1;
        let corrections = self.subspace.extend(active.len());

        for (c, &i) in active.iter().enumerate() {
            let (noise, size) = (noises[c], residual_sizes[c] / thetas[c].abs());
            let residual = if size == 0.0 { 0.0 } else { corrections[c] * size };
            // In an ill-conditioned matrix, round-off keeps the residual above the tolerance.
            let is_round_off =
                size <= ROUND_OFF * (noise / f64::EPSILON).sqrt() || residual <= noise;
            let is_at_floor = is_round_off && residual > 0.5 * self.ritz.accuracies[i].residual;
            // The correction is still to be added, and should gain as much as the last one did.
            let fall = residual / self.ritz.accuracies[i].residual;
            let expected = residual * if fall > 0.0 { fall.clamp(GREATEST_FALL, 1.0) } else { 1.0 };
            let is_converged = thetas[c] > 0.0 && (expected <= self.tolerance || is_at_floor);
            self.ritz.accuracies[i] = Accuracy { residual, noise, is_converged };
        }
        self.previous = coordinates;
        self.find_ritz_pairs()
    }

    fn find_ritz_pairs(&mut self) -> Result<(), Error> {
        self.ritz = self.ritz.next(self.subspace.projection());
        if self.spectrum().values.iter().all(|value| value.is_finite()) {
            Ok(())
        } else {
            Err(Error::NoConvergence { iterations: self.iterations, residual: f64::INFINITY })
        }
    }

    /// Restarts if `count` more vectors would not fit.
    fn make_room(&mut self, count: usize) -> Result<(), Error> {
        if self.subspace.room() >= count {
            return Ok(());
        }
        let (len, block) = (self.subspace.len(), self.ritz.accuracies.len());
        let spare = len + self.subspace.room() - count;
        let kept = (spare.saturating_sub(self.previous.ncols() + count)).max(block).min(len);
        // The previous vectors' parts along the Ritz vectors that are not kept.
        let dropped = self.ritz.spectrum.vectors.subcols(kept, len - kept);
        let parts =
            product(dropped.subrows(0, self.previous.nrows()).transpose(), self.previous.as_ref());
        let directions = product(dropped, orthonormal_columns(parts, spare - kept).as_ref());
        let entry = |i, j| {
            if j < kept { self.ritz.spectrum.vectors[(i, j)] } else { directions[(i, j - kept)] }
        };
        self.compress(Mat::from_fn(len, kept + directions.ncols(), entry));
        self.find_ritz_pairs()
    }

    /// Keeps the combinations `q` of the basis, which start with the leading Ritz vectors.
    fn compress(&mut self, q: Mat<f64>) {
        self.subspace.compress(q.as_ref());
        self.ritz.spectrum.values.truncate(q.ncols());
        self.ritz.spectrum.vectors = Mat::identity(q.ncols(), q.ncols());
        self.previous = Mat::new();
    }

    fn keep_leading(&mut self, count: usize) {
        self.compress(
            self.ritz.spectrum.vectors.subcols(0, count.min(self.subspace.len())).to_owned(),
        );
    }

    /// Finds the Ritz pairs again from their own vectors, so that small values are accurate.
    pub fn refresh(&mut self) -> Result<(), Error> {
        let previous = self.ritz.spectrum.vectors.subrows(0, self.previous.nrows());
        let previous = product(previous.transpose(), self.previous.as_ref());
        self.keep_leading(self.subspace.len());
        self.previous = previous;
        self.subspace.refresh();
        self.find_ritz_pairs()
    }

    /// Starts again from the leading Ritz vectors, with another origin.
    pub fn move_origin(&mut self, origin: f64) -> Result<(), Error> {
        self.keep_leading(self.ritz.accuracies.len());
        self.subspace.move_origin(origin);
        self.ritz = Ritz::none(self.ritz.accuracies.len());
        self.find_ritz_pairs()
    }

    /// The `count` leading eigenvalues λ, and their vectors scaled so that xᵀ·B·x = 1.
    pub fn finish(mut self, count: usize) -> Result<(Vec<f64>, Vec<f64>), Error> {
        self.keep_leading(count);
        self.subspace.refresh();
        self.find_ritz_pairs()?;
        let Spectrum { values: thetas, vectors } = &self.ritz.spectrum;
        let scaled = Mat::from_fn(count, count, |i, j| vectors[(i, j)] / thetas[j].sqrt());
        self.subspace.compress(scaled.as_ref());
        let values = thetas.iter().map(|theta| self.origin() + theta.recip()).collect();
        Ok((values, self.subspace.into_vectors()))
    }
}

/// Scales columns of forces to a unit norm, so that they are in the range of single precision.
/// Returns the norms that they had, which are those of the matrix scaled to a unit diagonal.
fn normalise(products: &Products, forces: &mut [f64]) -> Vec<f64> {
    products.tall.threads.map(forces.chunks_mut(products.tall.rows.max(1)), |column| {
        let squares = column.iter().zip(&products.stiffness_sizes).map(|(f, size)| f * f / size);
        let norm = squares.sum::<f64>().sqrt();
        if norm > 0.0 {
            let inverse = norm.recip();
            column.iter_mut().for_each(|force| *force *= inverse);
        }
        norm
    })
}

/// Up to `most` orthonormal columns from those of `a`, by Gram–Schmidt done twice.
fn orthonormal_columns(mut a: Mat<f64>, most: usize) -> Mat<f64> {
    /// A column with less than this left of it depends on the others.
    const DEPENDENT: f64 = 1e-8;
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut kept: Vec<Vec<f64>> = Vec::new();
    for j in 0..a.ncols() {
        let column = a.col_as_slice_mut(j);
        let before = dot(column, column).sqrt();
        for other in kept.iter().chain(&kept) {
            let overlap = dot(column, other);
            column.iter_mut().zip(other).for_each(|(x, other)| *x -= overlap * other);
        }
        let after = dot(column, column).sqrt();
        if after > DEPENDENT * before && kept.len() < most {
            kept.push(column.iter().map(|x| x / after).collect());
        }
    }
    Mat::from_fn(a.nrows(), kept.len(), |i, j| kept[j][i])
}
