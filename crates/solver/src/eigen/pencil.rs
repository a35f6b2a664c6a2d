//! The two matrices of an eigenproblem, and their products with blocks of vectors.

use std::array::from_fn;
use std::sync::{Mutex, PoisonError};

use super::Interior;
use super::symmetric::{LANES, Row, Symmetric, add_multiple, times};
use super::tall::Tall;
use crate::simd::vectorised;
use crate::threads::Threads;
use crate::{Error, Matrix, Problem, memory};

/// Rows that stay in the nearest cache while their columns are copied out.
const CACHED_ROWS: usize = 256;

/// The eigenproblem diag(K, I)·x = λ·[B Cᵀ; C D]·x, where C and D belong to the [`Interior`].
#[derive(Clone, Copy)]
pub struct Pencil<'a> {
    pub(super) stiffness: Problem<'a>,
    pub(super) other: &'a Matrix,
    pub(super) interior: &'a Interior,
}

impl<'a> Pencil<'a> {
    /// The `other` matrix B is an upper triangle whose pattern lies within K's. Its rows may be empty.
    pub fn new(stiffness: Problem<'a>, other: &'a Matrix, interior: &'a Interior) -> Self {
        Self { stiffness, other, interior }
    }

    /// The number of K's unknowns.
    pub(super) fn main_len(&self) -> usize {
        self.stiffness.unknowns()
    }

    /// The number of unknowns, with the interior ones.
    pub(super) fn len(&self) -> usize {
        self.main_len() + self.interior.len()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.stiffness.check()?;
        let other = self.other;
        let is_upper = other.is_csr() && other.iter().all(|(_, (i, j))| i <= j);
        if !is_upper || other.shape() != self.stiffness.matrix.shape() {
            return Err(Error::Invalid(
                "the second matrix is not an upper triangle of the same size",
            ));
        }
        if !self.stiffness.matrix.data().iter().chain(other.data()).all(|value| value.is_finite()) {
            return Err(Error::Invalid("the matrix is not finite"));
        }
        if !self.interior.is_valid(self.main_len()) {
            return Err(Error::Invalid("the interior unknowns do not match the matrix"));
        }
        Ok(())
    }
}

/// The matrix `stiffness`·K + `other`·B, with its interior unknowns.
#[derive(Clone, Copy)]
pub(super) struct Blend {
    pub stiffness: f64,
    pub other: f64,
}

impl Blend {
    pub const OTHER: Self = Self { stiffness: 0.0, other: 1.0 };

    /// K − shift·B.
    pub fn shifted(shift: f64) -> Self {
        Self { stiffness: 1.0, other: -shift }
    }
}

/// A pencil that is ready to multiply. From here on K and B include the interior unknowns.
pub(super) struct Products<'a> {
    pub pencil: &'a Pencil<'a>,
    pub tall: Tall,
    stiffness: Symmetric<'a>,
    other: Symmetric<'a>,
    /// K's diagonal.
    pub stiffness_sizes: Vec<f64>,
    /// The same measure of B, whose diagonal may be zero: Σⱼ |Bᵢⱼ|·√(Kᵢᵢ / Kⱼⱼ).
    pub other_sizes: Vec<f64>,
    /// Buffers that no thread is using, since the first touch of a new one is slow.
    spares: Mutex<Vec<Vec<f64>>>,
}

impl<'a> Products<'a> {
    pub fn new(pencil: &'a Pencil<'a>) -> Self {
        let (n, interior) = (pencil.main_len(), pencil.interior);
        let mut scales = pencil.stiffness.scales();
        scales.resize(pencil.len(), 1.0);
        let mut other_sizes = vec![0.0; n];
        other_sizes.extend(interior.diagonal().iter().map(|value| value.abs()));
        let mut add = |i: usize, j: usize, value: f64| {
            other_sizes[i] += value.abs() * scales[j] / scales[i];
            if i != j {
                other_sizes[j] += value.abs() * scales[i] / scales[j];
            }
        };
        pencil.other.iter().for_each(|(&value, (i, j))| add(i as usize, j as usize, value));
        for group in interior.groups() {
            for unknown in group.unknowns.clone() {
                for (&j, &value) in group.columns.iter().zip(group.couplings(unknown)) {
                    add(n + unknown, j as usize, value);
                }
            }
        }
        let threads = Threads::for_entries(pencil.stiffness.matrix.nnz() + interior.entries());
        Self {
            pencil,
            tall: Tall { rows: pencil.len(), threads },
            stiffness: Symmetric::new(pencil.stiffness.matrix),
            other: Symmetric::new(pencil.other),
            stiffness_sizes: scales.iter().map(|scale| scale.powi(-2)).collect(),
            other_sizes,
            spares: Mutex::default(),
        }
    }

    /// The size of each row of K − shift·B, before any cancellation.
    pub fn sizes(&self, shift: f64) -> impl Iterator<Item = f64> {
        let pairs = self.stiffness_sizes.iter().zip(&self.other_sizes);
        pairs.map(move |(stiffness, other)| stiffness + shift.abs() * other)
    }

    /// Fills the columns of `x` with random entries that have about unit energy each.
    pub fn randomise(&self, random: &mut fastrand::Rng, x: &mut [f64]) {
        for (x, size) in x.iter_mut().zip(self.stiffness_sizes.iter().cycle()) {
            *x = (2.0 * random.f64() - 1.0) / size.sqrt();
        }
    }

    /// Sets each column of `y` to that of `x` times the matrix `blend(column)`.
    pub fn multiply(&self, blend: &(dyn Fn(usize) -> Blend + Sync), x: &[f64], y: &mut [f64]) {
        let Tall { rows, threads } = self.tall;
        let columns = self.tall.columns(x);
        let passes = columns.div_ceil(LANES).next_multiple_of(threads.count()).max(1);
        threads.for_each_chunk(y, rows * columns.div_ceil(passes), |start, y| {
            let spares = || self.spares.lock().unwrap_or_else(PoisonError::into_inner);
            let spare = spares().pop();
            let mut buffer = spare.unwrap_or_else(|| memory::zeros((2 * rows + 1) * LANES));
            // Each row then fills one cache line.
            let skip = buffer.as_ptr().align_offset(size_of::<Row>()).min(LANES);
            let (x_rows, y_rows) = buffer[skip..].as_chunks_mut().0[..2 * rows].split_at_mut(rows);
            let (x, width) = (&x[start..][..y.len()], y.len() / rows);
            let (mut stiffness, mut other) = ([0.0; LANES], [0.0; LANES]);
            for c in 0..width {
                Blend { stiffness: stiffness[c], other: other[c] } = blend(start / rows + c);
            }
            // Lanes that are not needed repeat the last column.
            let columns: [&[f64]; LANES] = from_fn(|c| &x[c.min(width - 1) * rows..][..rows]);
            for (i, row) in x_rows.iter_mut().enumerate() {
                *row = from_fn(|c| columns[c][i]);
            }
            y_rows.fill([0.0; LANES]);
            vectorised!(self.add_products(stiffness, other, x_rows, y_rows));
            for (first, chunk) in (0..).step_by(CACHED_ROWS).zip(y_rows.chunks(CACHED_ROWS)) {
                for c in 0..width {
                    y[c * rows + first..].iter_mut().zip(chunk).for_each(|(y, row)| *y = row[c]);
                }
            }
            spares().push(buffer);
        });
    }

    /// y = y + (stiffness·K + other·B)·x, with weights for each lane.
    #[inline(always)]
    fn add_products(&self, stiffness: Row, other: Row, x: &[Row], y: &mut [Row]) {
        let (n, interior) = (self.pencil.main_len(), self.pencil.interior);
        if stiffness != [0.0; LANES] {
            self.stiffness.add_product(stiffness, x, y);
            for i in n..x.len() {
                add_multiple(&mut y[i], 1.0, times(stiffness, x[i]));
            }
        }
        if other == [0.0; LANES] {
            return;
        }
        self.other.add_product(other, x, y);
        for group in interior.groups() {
            for unknown in group.unknowns.clone() {
                let (weighted, mut sum) = (times(other, x[n + unknown]), [0.0; LANES]);
                add_multiple(&mut sum, interior.diagonal()[unknown], x[n + unknown]);
                for (&j, &value) in group.columns.iter().zip(group.couplings(unknown)) {
                    add_multiple(&mut sum, value, x[j as usize]);
                    add_multiple(&mut y[j as usize], value, weighted);
                }
                add_multiple(&mut y[n + unknown], 1.0, times(other, sum));
            }
        }
    }
}
