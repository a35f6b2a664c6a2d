//! One element's modes in terms of the coordinates that its directions are sums of: B·C.

use super::deformation::{ElementModes, Stiffness};
use super::numbering::Share;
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
pub(super) struct Projection {
    /// The coordinates, in order.
    pub coordinates: Vec<u32>,
    parts: Vec<Part>,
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
        self.parts.clear();
        for (column, dof) in (0..).zip(element.dofs) {
            for &Share { coordinate, factor } in shares(*dof as usize) {
                if (coordinate as usize) < limit {
                    self.parts.push(Part { coordinate, column, factor });
                }
            }
        }
        self.parts.sort_unstable_by_key(|part| part.coordinate);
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
