//! The matrix in which a kind gives its geometric stiffness or its mass.

use std::ops::{Index, IndexMut};

use crate::Matrix;

/// A symmetric matrix of one element, indexed as `matrix[(row, column)]` over the rows of its k.
///
/// An element may lack the local directions that it needs, as a spring has none across its line. It
/// then adds to the [`global`](Self::global_mut) part, and the whole is Tᵀ·local·T + global.
#[derive(Clone, Debug, PartialEq)]
pub struct ElementMatrix {
    pub(crate) local: Matrix,
    pub(crate) global: Option<Matrix>,
    global_size: usize,
}

impl ElementMatrix {
    /// Zeros, for an element whose transformation is `t`.
    pub(crate) fn zeros(t: &Matrix) -> Self {
        Self { local: Matrix::zeros(t.rows(), t.rows()), global: None, global_size: t.columns() }
    }

    /// The part over the rows of k.
    pub fn local(&self) -> &Matrix {
        &self.local
    }

    /// The part over the columns of T, if there is one.
    pub fn global(&self) -> Option<&Matrix> {
        self.global.as_ref()
    }

    /// The part over the columns of T, to add to.
    pub fn global_mut(&mut self) -> &mut Matrix {
        self.global.get_or_insert_with(|| Matrix::zeros(self.global_size, self.global_size))
    }

    /// Tᵀ·local·T + global, given the element's transformation `t`.
    pub fn in_global_axes(&self, t: &Matrix) -> Matrix {
        let mut whole = t.transposed().times(&self.local.times(t));
        if let Some(global) = &self.global {
            whole.add_scaled(1.0, global);
        }
        whole
    }

    /// Whether every entry is zero.
    pub(crate) fn is_zero(&self) -> bool {
        self.parts().all(|part| part.entries().iter().all(|entry| *entry == 0.0))
    }

    pub(crate) fn is_finite_and_symmetric(&self) -> bool {
        /// Entries that differ by less than this fraction of the largest do so by round-off.
        const ROUND_OFF: f64 = 1e-9;
        self.parts().all(|part| {
            let largest = crate::numerics::largest(part.entries().iter().copied());
            let is_mirrored =
                |a: usize, b: usize| (part[(a, b)] - part[(b, a)]).abs() <= ROUND_OFF * largest;
            largest.is_finite() && (0..part.rows()).all(|a| (0..a).all(|b| is_mirrored(a, b)))
        })
    }

    fn parts(&self) -> impl Iterator<Item = &Matrix> {
        std::iter::once(&self.local).chain(&self.global)
    }
}

impl Index<(usize, usize)> for ElementMatrix {
    type Output = f64;
    #[inline]
    fn index(&self, at: (usize, usize)) -> &f64 {
        &self.local[at]
    }
}

impl IndexMut<(usize, usize)> for ElementMatrix {
    #[inline]
    fn index_mut(&mut self, at: (usize, usize)) -> &mut f64 {
        &mut self.local[at]
    }
}
