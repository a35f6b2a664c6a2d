//! The system of equations that every analysis starts from: number, find the pattern, then fill.
//!
//! | Step | Gives |
//! |---|---|
//! | [`deformation`] | Each element's stiffness as a sum over its deformation modes |
//! | [`numbering`] | u = C·x: supports, skew axes, constraints and held directions as one map |
//! | [`pattern`], [`assembly`] | The sparse matrix K = Σ CᵀTᵀkTC of the free coordinates |
//! | [`solver`] | K with its factorisation |
//! | [`mechanism`] | The proof that K is not singular, or a motion that nothing resists |
//! | [`expansion`], [`condensation`] | An element's geometric stiffness and mass, with its interior shapes |
//! | [`matrices`] | Those of all the elements, to assemble or multiply by |

pub(crate) mod assembly;
pub(crate) mod condensation;
pub(crate) mod conjugate_gradients;
pub(crate) mod deformation;
pub(crate) mod expansion;
pub(crate) mod matrices;
pub(crate) mod mechanism;
pub(crate) mod numbering;
mod pattern;
pub(crate) mod projection;
pub(crate) mod solver;

use gusset_solver::memory;

use crate::numerics::largest;
use crate::{Model, Reduction};
use deformation::{Deformations, Stiffness};

/// Told the name of each phase, and how much of it is done.
pub(crate) type Progress = dyn Fn(&'static str, f64) + Send + Sync;

/// A numbered model, borrowed for one analysis.
#[derive(Clone, Copy)]
pub(crate) struct Structure<'a> {
    pub model: &'a Model,
    pub deformations: &'a Deformations,
    pub reduction: &'a Reduction,
}

impl Structure<'_> {
    /// −K·x for the free coordinates, element by element.
    pub fn restoring_force(&self, x: &[f64], stiffness: Stiffness) -> Vec<f64> {
        let mut forces = memory::zeroed(self.model.dof_count());
        self.deformations.subtract_forces(&self.reduction.expand(x), stiffness, &mut forces);
        self.on_free_coordinates(&forces)
    }

    /// The free rows of Cᵀ·f.
    pub fn on_free_coordinates(&self, forces: &[f64]) -> Vec<f64> {
        let mut free = self.reduction.contract(forces);
        free.truncate(self.reduction.free().len());
        free
    }

    /// The lever that makes a rotation comparable with a translation, and a moment with a force.
    #[inline]
    pub fn lever(&self, coordinate: usize) -> f64 {
        self.model.lever(self.reduction.coordinate(coordinate).direction)
    }

    /// The largest motion among the coordinates `x`, as a length.
    pub fn largest_motion(&self, x: &[f64]) -> f64 {
        largest(x.iter().enumerate().map(|(at, motion)| motion * self.lever(at)))
    }
}

#[cfg(test)]
mod tests;
