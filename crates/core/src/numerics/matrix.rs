//! The small dense matrix that kinds fill.

use std::ops::{Index, IndexMut};

use super::{add_scaled, dot};

/// A dense matrix, indexed as `matrix[(row, column)]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<f64>,
}

impl Matrix {
    /// A matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, entries: vec![0.0; rows * columns] }
    }

    /// The matrix with the given `entry` in each row and column.
    #[inline]
    pub fn from_fn(
        rows: usize,
        columns: usize,
        mut entry: impl FnMut(usize, usize) -> f64,
    ) -> Self {
        let mut entries = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            entries.extend((0..columns).map(|column| entry(row, column)));
        }
        Self { rows, columns, entries }
    }

    /// Makes it a matrix of zeros, keeping its storage.
    #[inline]
    pub(crate) fn reset(&mut self, rows: usize, columns: usize) {
        (self.rows, self.columns) = (rows, columns);
        self.entries.clear();
        self.entries.resize(rows * columns, 0.0);
    }

    /// The number of rows.
    #[inline]
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// One row.
    #[inline]
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    /// One row, to change.
    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.columns..][..self.columns]
    }

    /// Every entry, row by row.
    #[inline]
    pub(crate) fn entries(&self) -> &[f64] {
        &self.entries
    }

    pub(crate) fn entries_mut(&mut self) -> &mut [f64] {
        &mut self.entries
    }

    /// `self += factor · other`.
    pub(crate) fn add_scaled(&mut self, factor: f64, other: &Self) {
        add_scaled(&mut self.entries, factor, &other.entries);
    }

    /// Puts ones on the diagonal: the transformation of a kind that works in global axes.
    pub fn set_identity(&mut self) {
        for at in 0..self.rows.min(self.columns) {
            self[(at, at)] = 1.0;
        }
    }

    /// The transpose.
    #[must_use]
    pub fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| {
            self.entries[column * self.columns + row]
        })
    }

    /// The product `self · other`.
    ///
    /// # Panics
    /// If the sizes do not match.
    #[must_use]
    pub fn times(&self, other: &Self) -> Self {
        /// From this size, a blocked product is quicker than one that skips zeros.
        const LARGE: usize = 32;
        assert_eq!(self.columns, other.rows, "the inner sizes of a product must agree");
        let mut result = Self::zeros(self.rows, other.columns);
        if self.rows.min(self.columns).min(other.columns) >= LARGE {
            gusset_solver::eigen::dense_product(
                &self.entries,
                &other.entries,
                self.columns,
                &mut result.entries,
            );
            return result;
        }
        for row in 0..self.rows {
            let target = &mut result.entries[row * other.columns..][..other.columns];
            other.add_transposed_product(self.row(row), target);
        }
        result
    }

    /// `y += self · x`.
    #[inline]
    pub fn add_product(&self, x: &[f64], y: &mut [f64]) {
        for (row, sum) in y.iter_mut().enumerate() {
            *sum += dot(self.row(row), x);
        }
    }

    /// `y += selfᵀ · x`.
    #[inline]
    pub fn add_transposed_product(&self, x: &[f64], y: &mut [f64]) {
        for (row, &factor) in x.iter().enumerate().filter(|(_, factor)| **factor != 0.0) {
            add_scaled(y, factor, self.row(row));
        }
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;
    #[inline]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.row(row)[column]
    }
}

impl IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.entries[row * self.columns..][..self.columns][column]
    }
}
