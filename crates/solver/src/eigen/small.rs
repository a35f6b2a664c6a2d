//! Small dense matrices, on the calling thread.

use faer::diag::DiagMut;
use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::evd::{ComputeEigenvectors, self_adjoint_evd, self_adjoint_evd_scratch};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};

/// Eigenvalues below this fraction of the largest have lost four digits to it.
const SWAMPED: f64 = 1e-4;

/// Solves the dense symmetric eigenproblem of an `n` × `n` column-major `matrix`.
///
/// Returns the eigenvalues in ascending order, and overwrites the matrix with the orthonormal
/// eigenvectors as columns. It runs on the calling thread. If the matrix is not finite, the
/// eigenvalues are NaN.
///
/// # Panics
///
/// If `matrix` does not have n² entries.
pub fn dense(n: usize, matrix: &mut [f64]) -> Vec<f64> {
    assert_eq!(matrix.len(), n * n, "the matrix must be n × n");
    if n == 0 || !matrix.iter().all(|value| value.is_finite()) {
        return vec![f64::NAN; n];
    }
    // Scaling keeps squares in range, and makes any absolute tolerance a relative one.
    let largest = matrix.iter().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let scaled: Vec<f64> = matrix.iter().map(|value| value / largest).collect();
    let mut values = vec![0.0; n];
    let scratch =
        self_adjoint_evd_scratch::<f64>(n, ComputeEigenvectors::Yes, Par::Seq, Default::default());
    let outcome = self_adjoint_evd(
        MatRef::from_column_major_slice(&scaled, n, n),
        DiagMut::from_slice_mut(&mut values),
        Some(MatMut::from_column_major_slice_mut(matrix, n, n)),
        Par::Seq,
        MemStack::new(&mut MemBuffer::new(scratch)),
        Default::default(),
    );
    let scale = if outcome.is_ok() { largest } else { f64::NAN };
    values.iter_mut().for_each(|value| *value *= scale);
    values
}

/// Sets `result` to a·b, where all three are row-major and `a` has `inner` columns. It runs on the
/// calling thread.
///
/// # Panics
///
/// If their sizes do not agree, or `inner` is zero.
pub fn dense_product(a: &[f64], b: &[f64], inner: usize, result: &mut [f64]) {
    // Read as column-major they are the transposes, and (a·b)ᵀ = bᵀ·aᵀ.
    let (rows, columns) = (a.len() / inner, b.len() / inner);
    matmul(
        MatMut::from_column_major_slice_mut(result, columns, rows),
        Accum::Replace,
        MatRef::from_column_major_slice(b, columns, inner),
        MatRef::from_column_major_slice(a, inner, rows),
        1.0,
        Par::Seq,
    );
}

/// a·b.
pub(super) fn product(a: MatRef<f64>, b: MatRef<f64>) -> Mat<f64> {
    let mut c = Mat::zeros(a.nrows(), b.ncols());
    matmul(c.as_mut(), Accum::Replace, a, b, 1.0, Par::Seq);
    c
}

/// qᵀ·a·q.
pub(super) fn congruence(a: MatRef<f64>, q: MatRef<f64>) -> Mat<f64> {
    product(q.transpose(), product(a, q).as_ref())
}

/// The listed columns of `a`.
pub(super) fn columns_of(a: MatRef<f64>, columns: &[usize]) -> Mat<f64> {
    Mat::from_fn(a.nrows(), columns.len(), |i, j| a[(i, columns[j])])
}

/// The eigenpairs of a symmetric matrix, from the largest value down.
pub(super) struct Spectrum {
    pub values: Vec<f64>,
    pub vectors: Mat<f64>,
}

impl Spectrum {
    pub fn new(a: MatRef<f64>) -> Self {
        let n = a.nrows();
        let mut entries: Vec<f64> =
            a.col_iter().flat_map(|column| column.iter().copied()).collect();
        let mut values = dense(n, &mut entries);
        values.reverse();
        Self { values, vectors: Mat::from_fn(n, n, |i, j| entries[(n - 1 - j) * n + i]) }
    }

    /// The same with the `first` values good to their own size, as far as the entries of a graded
    /// matrix allow: those that the largest swamps are found again without it.
    pub fn graded(a: MatRef<f64>, first: usize) -> Self {
        let mut spectrum = Self::new(a);
        let swamped = SWAMPED * spectrum.radius();
        let start = spectrum.values.partition_point(|&value| value >= swamped);
        let len = spectrum.values[start..].partition_point(|&value| value > -swamped);
        if start < first && len > 0 && len < a.nrows() {
            let basis = spectrum.vectors.subcols(start, len);
            let rest = Self::graded(congruence(a, basis).as_ref(), first - start);
            let vectors = product(basis, rest.vectors.as_ref());
            spectrum.vectors.subcols_mut(start, len).copy_from(vectors);
            spectrum.values[start..][..len].copy_from_slice(&rest.values);
        }
        spectrum
    }

    /// The largest size of a value.
    pub fn radius(&self) -> f64 {
        self.values.iter().fold(0.0, |most, value| most.max(value.abs()))
    }

    /// Whether the value at `index` has lost digits to the largest.
    pub fn is_swamped(&self, index: usize) -> bool {
        self.values[index].abs() < SWAMPED * self.radius()
    }
}
