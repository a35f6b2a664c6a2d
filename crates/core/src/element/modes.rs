//! Splits a local stiffness matrix into its deformation modes.
//!
//! LDLᵀ with diagonal pivoting gives k = Σ d·l·lᵀ + R. Each l·u is one independent deformation,
//! such as a stretch or a bend, and d is its stiffness. The elimination stops when the remainder R
//! is round-off, which leaves out the rigid motions and the released ones.

use crate::{Diagnostic, Matrix};

/// What is left of a diagonal entry below this fraction of it is taken for round-off.
const ROUND_OFF: f64 = 1e-13;
/// The same for a grounded element, whose rigid motions are real modes however soft they are.
const ROUND_OFF_IF_GROUNDED: f64 = 16.0 * f64::EPSILON;
/// A remainder above this fraction means that k is not symmetric and positive semi-definite.
const INDEFINITE: f64 = 1e-9;

/// One term d·l·lᵀ.
pub(crate) struct Mode<'a> {
    /// l, over the local directions.
    pub shape: &'a [f64],
    /// d.
    pub stiffness: f64,
    /// d as a fraction of its diagonal entry in k. The round-off in d is ε times that entry, so
    /// this says how far the mode can be trusted, whatever the units.
    pub pivot_ratio: f64,
}

/// A local direction that k stiffens.
#[derive(Clone, Copy)]
pub(crate) struct Stiffened {
    pub row: usize,
    /// Its diagonal entry before the elimination.
    pub diagonal: f64,
    is_eliminated: bool,
}

/// The buffers of the elimination, lent to one element after another.
#[derive(Default)]
pub(crate) struct ModeSplitter {
    stiffened: Vec<Stiffened>,
    shape: Vec<f64>,
}

impl ModeSplitter {
    /// Shows `visit` each mode, and leaves the remainder R in `k`.
    #[inline]
    pub fn split(
        &mut self,
        k: &mut Matrix,
        is_grounded: bool,
        mut visit: impl FnMut(Mode<'_>),
    ) -> Result<(), Diagnostic> {
        let Self { stiffened, shape } = self;
        let rows = (0..k.rows()).filter(|row| k.row(*row).iter().any(|entry| *entry != 0.0));
        stiffened.clear();
        stiffened.extend(rows.map(|row| Stiffened {
            row,
            diagonal: k[(row, row)],
            is_eliminated: false,
        }));
        shape.clear();
        shape.resize(k.rows(), 0.0);
        let round_off = if is_grounded { ROUND_OFF_IF_GROUNDED } else { ROUND_OFF };
        loop {
            let (mut best, mut pivot_ratio) = (0, 0.0);
            for (at, &Stiffened { row, diagonal, .. }) in stiffened.iter().enumerate() {
                let ratio = k[(row, row)] / diagonal.abs();
                if ratio > pivot_ratio {
                    (best, pivot_ratio) = (at, ratio);
                }
            }
            if pivot_ratio <= round_off {
                return self.check_remainder(k);
            }
            stiffened[best].is_eliminated = true;
            let pivot = stiffened[best].row;
            let stiffness = k[(pivot, pivot)];
            let rows = || stiffened.iter().map(|direction| direction.row);
            for row in rows() {
                shape[row] = k[(pivot, row)] / stiffness;
            }
            // k ← k − d·l·lᵀ
            for row in rows().filter(|row| shape[*row] != 0.0) {
                let factor = shape[row] * stiffness;
                rows().for_each(|column| k[(row, column)] -= factor * shape[column]);
            }
            k[(pivot, pivot)] = 0.0;
            visit(Mode { shape, stiffness, pivot_ratio });
        }
    }

    #[inline]
    fn check_remainder(&self, remainder: &Matrix) -> Result<(), Diagnostic> {
        let is_round_off = |a: &Stiffened, b: &Stiffened| {
            remainder[(a.row, b.row)].abs() <= INDEFINITE * (a.diagonal * b.diagonal).sqrt()
        };
        let is_spent =
            |a: &Stiffened| a.diagonal > 0.0 && self.stiffened.iter().all(|b| is_round_off(a, b));
        if self.stiffened.iter().all(is_spent) {
            return Ok(());
        }
        Err(Diagnostic::invalid(
            "its stiffness is not finite, symmetric and positive semi-definite",
        ))
    }

    /// The directions of the last split that gave no mode. R has entries only among these.
    #[inline]
    pub fn left_over(&self) -> impl Iterator<Item = Stiffened> {
        self.stiffened.iter().copied().filter(|direction| !direction.is_eliminated)
    }
}

/// The number of deformation modes of a local stiffness matrix.
pub(crate) fn rank(k: &Matrix, is_grounded: bool) -> Result<usize, Diagnostic> {
    let mut rank = 0;
    ModeSplitter::default().split(&mut k.clone(), is_grounded, |_| rank += 1)?;
    Ok(rank)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matrix<const N: usize>(rows: [[f64; N]; N]) -> Matrix {
        let mut k = Matrix::zeros(N, N);
        (0..N * N).for_each(|at| k[(at / N, at % N)] = rows[at / N][at % N]);
        k
    }

    #[test]
    fn a_beam_has_two_modes_that_add_up_to_its_stiffness() {
        let beam = matrix([
            [12.0, 6.0, -12.0, 6.0],
            [6.0, 4.0, -6.0, 2.0],
            [-12.0, -6.0, 12.0, -6.0],
            [6.0, 2.0, -6.0, 4.0],
        ]);
        let mut sum = Matrix::zeros(4, 4);
        let add = |mode: Mode<'_>| {
            for (row, column) in (0..16).map(|at| (at / 4, at % 4)) {
                sum[(row, column)] += mode.stiffness * mode.shape[row] * mode.shape[column];
            }
        };
        ModeSplitter::default().split(&mut beam.clone(), false, add).unwrap();
        assert_eq!(sum, beam);
        assert_eq!(rank(&beam, false), Ok(2));
    }

    #[test]
    fn a_very_soft_bed_is_a_mode_of_a_grounded_element() {
        let on_bed = matrix([[1.0 + 1e-14, -1.0], [-1.0, 1.0 + 1e-14]]);
        assert_eq!(rank(&on_bed, true), Ok(2));
    }

    #[test]
    fn an_indefinite_matrix_is_refused() {
        assert!(rank(&matrix([[1.0, 2.0], [2.0, 1.0]]), false).is_err());
    }
}
