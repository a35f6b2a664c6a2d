//! One element's modes or matrix in terms of the coordinates that its directions are sums of.

use super::deformation::{ElementModes, Stiffness};
use super::matrices::DenseMatrix;
use super::numbering::Share;
use crate::Reduction;
use crate::numerics::dot;

/// The part that a coordinate has in one of the element's directions.
#[derive(Clone, Copy)]
struct Part {
    coordinate: u32,
    /// The direction's position among the element's.
    column: u32,
    factor: f64,
}

/// The buffers are lent to one element after another.
#[derive(Default)]
pub(crate) struct Projection {
    /// The coordinates, in order.
    pub coordinates: Vec<u32>,
    parts: Vec<Part>,
    /// Where the parts of each coordinate start, and their total. Only [`set_dofs`](Self::set_dofs) fills it.
    starts: Vec<usize>,
    /// (B·C)ᵀ and (D·B·C)ᵀ, with a row for each coordinate and a column for each mode.
    coefficients: Vec<f64>,
    times_stiffness: Vec<f64>,
    mode_count: usize,
}

impl Projection {
    /// Takes in an element whose directions are sums of `shares`, leaving out coordinates from
    /// `limit` on.
    #[inline]
    pub fn set<'s>(
        &mut self,
        element: &ElementModes<'_>,
        limit: usize,
        which: Stiffness,
        shares: impl Fn(usize) -> &'s [Share],
    ) {
        self.find_parts(element.dofs, limit, shares);
        self.mode_count = element.count();
        self.coordinates.clear();
        self.coefficients.clear();
        self.times_stiffness.clear();
        for parts in self.parts.chunk_by(|a, b| a.coordinate == b.coordinate) {
            self.coordinates.push(parts[0].coordinate);
            for (mode, stiffness) in element.stiffnesses(which).enumerate() {
                let row = &element.rows[mode * element.dofs.len()..];
                let coefficient: f64 =
                    parts.iter().map(|part| part.factor * row[part.column as usize]).sum();
                self.coefficients.push(coefficient);
                self.times_stiffness.push(coefficient * stiffness);
            }
        }
    }

    #[inline]
    fn find_parts<'s>(
        &mut self,
        dofs: &[u32],
        limit: usize,
        shares: impl Fn(usize) -> &'s [Share],
    ) {
        self.parts.clear();
        for (column, dof) in (0..).zip(dofs) {
            for &Share { coordinate, factor } in shares(*dof as usize) {
                if (coordinate as usize) < limit {
                    self.parts.push(Part { coordinate, column, factor });
                }
            }
        }
        self.parts.sort_unstable_by_key(|part| part.coordinate);
    }

    /// Takes in some directions, for the free coordinates of [`of_row`](Self::of_row) and
    /// [`of_matrix`](Self::of_matrix).
    pub fn set_dofs(&mut self, dofs: &[u32], reduction: &Reduction) {
        self.find_parts(dofs, reduction.free().len(), |dof| reduction.row(dof));
        self.coordinates.clear();
        self.starts.clear();
        for (at, part) in self.parts.iter().enumerate() {
            if self.coordinates.last() != Some(&part.coordinate) {
                self.coordinates.push(part.coordinate);
                self.starts.push(at);
            }
        }
        self.starts.push(self.parts.len());
    }

    #[inline]
    fn parts_of(&self, a: usize) -> &[Part] {
        &self.parts[self.starts[a]..self.starts[a + 1]]
    }

    /// The entry of b·C for its `a`th coordinate, where the `row` b is over the directions.
    #[inline]
    pub fn of_row(&self, row: &[f64], a: usize) -> f64 {
        self.parts_of(a).iter().map(|part| part.factor * row[part.column as usize]).sum()
    }

    /// The entry of Cᵀ·A·C between its `a`th and `b`th coordinates.
    #[inline]
    pub fn of_matrix(&self, matrix: &DenseMatrix<'_>, a: usize, b: usize) -> f64 {
        let row = |part: &Part| &matrix.entries[part.column as usize * matrix.dofs.len()..];
        self.parts_of(a).iter().map(|part| part.factor * self.of_row(row(part), b)).sum()
    }

    /// The entry of (B·C)ᵀ·D·(B·C) between its `a`th and `b`th coordinates.
    #[inline]
    pub fn stiffness(&self, a: usize, b: usize) -> f64 {
        match self.mode_count {
            // Bars, of which lattices have millions.
            1 => self.times_stiffness[a] * self.coefficients[b],
            count => dot(
                &self.times_stiffness[a * count..][..count],
                &self.coefficients[b * count..][..count],
            ),
        }
    }
}
