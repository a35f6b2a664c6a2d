//! One element's modes in terms of the coordinates that its directions are sums of: B·C.

use super::deformation::{Group, Weighting};
use crate::matrix::dot;

/// The buffers are lent to one group after another.
#[derive(Default)]
pub(crate) struct Reduced {
    /// The coordinates, in order.
    pub coordinates: Vec<u32>,
    /// A coordinate, the position of a direction that it has a part in, and its factor there.
    terms: Vec<(u32, u32, f64)>,
    /// For each coordinate, its coefficient in each mode, without and with the mode's stiffness.
    columns: Vec<f64>,
    weighted: Vec<f64>,
    rank: usize,
}

impl Reduced {
    /// Takes in a group whose directions are sums of `terms`, leaving out coordinates from `limit` on.
    #[inline]
    pub fn set<'t>(
        &mut self,
        group: &Group<'_>,
        limit: usize,
        weighting: Weighting,
        terms: impl Fn(usize) -> &'t [(u32, f64)],
    ) {
        self.terms.clear();
        for (at, dof) in (0..).zip(group.dofs) {
            for &(coordinate, factor) in terms(*dof as usize) {
                if (coordinate as usize) < limit {
                    self.terms.push((coordinate, at, factor));
                }
            }
        }
        self.terms.sort_unstable_by_key(|term| term.0);
        self.rank = group.rank();
        self.coordinates.clear();
        self.columns.clear();
        self.weighted.clear();
        for alike in self.terms.chunk_by(|a, b| a.0 == b.0) {
            self.coordinates.push(alike[0].0);
            for (mode, stiffness) in group.stiffness(weighting).enumerate() {
                let row = &group.rows[mode * group.dofs.len()..];
                let coefficient: f64 =
                    alike.iter().map(|&(_, at, factor)| factor * row[at as usize]).sum();
                self.columns.push(coefficient);
                self.weighted.push(coefficient * stiffness);
            }
        }
    }

    /// The stiffness between its `a`th and `b`th coordinates.
    #[inline]
    pub fn entry(&self, a: usize, b: usize) -> f64 {
        match self.rank {
            // Bars, of which lattices have millions.
            1 => self.weighted[a] * self.columns[b],
            rank => dot(&self.weighted[a * rank..][..rank], &self.columns[b * rank..][..rank]),
        }
    }
}
