//! The product of a symmetric matrix, of which the upper triangle is stored, with a few columns.

use crate::Matrix;

/// The columns that share one pass over a matrix.
pub(super) const LANES: usize = 8;

/// One row of that many columns.
pub(super) type Row = [f64; LANES];

/// A node's translations have rows with the same columns, and so do its rotations. Taking them
/// together saves two thirds of the reading and writing of the vectors.
const TRIPLE: usize = 3;

pub(super) struct Symmetric<'a> {
    matrix: &'a Matrix,
    /// Whether each row starts a triple: it has its diagonal and then the next row's columns, and
    /// so does the next.
    starts_triple: Vec<bool>,
}

impl<'a> Symmetric<'a> {
    pub fn new(matrix: &'a Matrix) -> Self {
        let columns = |i: usize| &matrix.indices()[matrix.indptr().outer_inds_sz(i)];
        let has_diagonal = |i: usize| i < matrix.rows() && columns(i).first() == Some(&(i as u32));
        let leads =
            |i| has_diagonal(i) && has_diagonal(i + 1) && columns(i)[1..] == *columns(i + 1);
        Self {
            matrix,
            starts_triple: (0..matrix.rows()).map(|i| leads(i) && leads(i + 1)).collect(),
        }
    }

    /// y = y + weights·A·x, with a weight for each lane.
    #[inline(always)]
    pub fn add_product(&self, weights: Row, x: &[Row], y: &mut [Row]) {
        let mut i = 0;
        while i < self.matrix.rows() {
            if self.starts_triple[i] {
                self.add_triple(i, weights, x, y);
                i += TRIPLE;
            } else {
                self.add_row(i, usize::MAX, weights, x, y);
                i += 1;
            }
        }
    }

    /// Adds the terms of the `first` entries of row `i`, and of their mirror images.
    #[inline(always)]
    fn add_row(&self, i: usize, first: usize, weights: Row, x: &[Row], y: &mut [Row]) {
        let entries = self.matrix.indptr().outer_inds_sz(i);
        let (columns, values) =
            (&self.matrix.indices()[entries.clone()], &self.matrix.data()[entries]);
        let (weighted, mut sum) = (times(weights, x[i]), [0.0; LANES]);
        for (&j, &value) in columns.iter().zip(values).take(first) {
            add_multiple(&mut sum, value, x[j as usize]);
            if j as usize != i {
                add_multiple(&mut y[j as usize], value, weighted);
            }
        }
        add_multiple(&mut y[i], 1.0, times(weights, sum));
    }

    #[inline(always)]
    fn add_triple(&self, i: usize, weights: Row, x: &[Row], y: &mut [Row]) {
        let starts = self.matrix.indptr();
        let columns = &self.matrix.indices()[starts.outer_inds_sz(i)][TRIPLE..];
        let (mut values, mut weighted) = ([&[][..]; TRIPLE], [[0.0; LANES]; TRIPLE]);
        for r in 0..TRIPLE {
            self.add_row(i + r, TRIPLE - r, weights, x, y);
            values[r] = &self.matrix.data()[starts.index(i + r) + TRIPLE - r..][..columns.len()];
            weighted[r] = times(weights, x[i + r]);
        }
        // Where nodes are numbered at random, each row of x and y is a miss in the cache. A loop
        // that does nothing else has many of them under way at once.
        let touch = |&j: &u32| x[j as usize][0].to_bits() ^ y[j as usize][0].to_bits();
        std::hint::black_box(columns.iter().map(touch).fold(0, |all, bits| all ^ bits));
        // Two loops, since one would need more vector registers than there are.
        let mut sums = [[0.0; LANES]; TRIPLE];
        for (entry, &j) in columns.iter().enumerate() {
            let x_j = x[j as usize];
            for r in 0..TRIPLE {
                add_multiple(&mut sums[r], values[r][entry], x_j);
            }
        }
        for (entry, &j) in columns.iter().enumerate() {
            let mut y_j = y[j as usize];
            for r in 0..TRIPLE {
                add_multiple(&mut y_j, values[r][entry], weighted[r]);
            }
            y[j as usize] = y_j;
        }
        for r in 0..TRIPLE {
            add_multiple(&mut y[i + r], 1.0, times(weights, sums[r]));
        }
    }
}

#[inline(always)]
pub(super) fn times(mut a: Row, b: Row) -> Row {
    for c in 0..LANES {
        a[c] *= b[c];
    }
    a
}

#[inline(always)]
pub(super) fn add_multiple(sum: &mut Row, factor: f64, row: Row) {
    for c in 0..LANES {
        sum[c] += factor * row[c];
    }
}
