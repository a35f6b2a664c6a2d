//! Flexible conjugate gradients, with the solver as the preconditioner and the elements as the
//! operator. It converges where round-off or a stiffened pivot has spoiled a few of the
//! factorisation's modes, which plain iterative refinement does not.

use super::Structure;
use super::deformation::Stiffness;
use super::solver::LinearSystem;
use crate::Error;
use crate::numerics::{add_scaled, dot};

/// What one step leaves for the next.
#[derive(Default)]
pub(crate) struct ConjugateGradients {
    direction: Vec<f64>,
    residual: Vec<f64>,
    /// z·r.
    residual_energy: f64,
}

impl ConjugateGradients {
    /// The correction α·p to make for the `residual` r, by the Polak–Ribière formula:
    ///
    /// ```text
    /// z = M⁻¹·r
    /// β = z·(r − r_old) / (z_old·r_old), or 0 if that is negative
    /// p = z + β·p_old
    /// α = p·r / (p·K·p)
    /// ```
    pub fn step(
        &mut self,
        structure: Structure<'_>,
        system: &mut LinearSystem,
        which: Stiffness,
        residual: Vec<f64>,
    ) -> Result<Vec<f64>, Error> {
        let mut direction = system.solve(structure, &residual)?;
        let residual_energy = dot(&direction, &residual);
        if self.residual_energy > 0.0 {
            let beta = (residual_energy - dot(&direction, &self.residual)) / self.residual_energy;
            add_scaled(&mut direction, beta.max(0.0), &self.direction);
        }
        let curvature = -dot(&direction, &structure.restoring_force(&direction, which));
        let alpha = if curvature > 0.0 { dot(&direction, &residual) / curvature } else { 0.0 };
        let correction = direction.iter().map(|p| alpha * p).collect();
        *self = Self { direction, residual, residual_energy };
        Ok(correction)
    }
}
