//! Decides whether the structure is a mechanism, whatever the loads and the solver.
//!
//! A random motion is imposed and let go. In a sound structure it springs back to nothing, and
//! what the first solution leaves of it measures the solver's accuracy. In a mechanism the part
//! that strains nothing stays. A motion that stays counts as a mechanism only once its strain
//! energy, summed element by element, proves to be nil.

use super::deformation::Weighting;
use super::mechanism::{self, random};
use super::system::{Context, Descent, System};
use crate::matrix::{add_scaled, largest};
use crate::{Diagnostic, Error, vector};

/// A motion that has shrunk to this fraction has sprung back.
const SPRUNG_BACK: f64 = 1e-6;
/// A motion whose deformation is below this fraction of its movement strains nothing. For a sound
/// cantilever of n members the least fraction is about n^−1.5.
const STRAIN_FREE: f64 = 1e-9;

/// A random motion of the free coordinates, of about the same energy in each.
pub(crate) struct Probe(Vec<f64>);

impl Probe {
    pub fn new(context: Context<'_>, system: &System) -> Self {
        let (model, origin) = (context.model, context.model.positions[0]);
        let motion = system.diagonal.iter().enumerate().map(|(unknown, diagonal)| {
            // White noise has little in common with a motion of the whole, so a smooth field is added.
            let coordinate = context.reduction.coordinate(unknown);
            let seed = 4 * coordinate.direction.index();
            let place = vector::sub(model.positions[coordinate.node], origin);
            let slope = [1, 2, 3].map(|at| random(seed + at));
            (random(24 + unknown) + random(seed) + vector::dot(slope, place) / model.size)
                / diagonal.sqrt()
        });
        Self(motion.collect())
    }

    /// The forces with which the structure resists it.
    pub fn resistance(&self, context: Context<'_>) -> Vec<f64> {
        context.restoring_force(&self.0, Weighting::Elastic)
    }

    /// Refuses a mechanism. `rebound` is the solution for [`resistance`](Self::resistance), if there
    /// is one yet. Returns the relative error that one solution leaves.
    pub fn verdict(
        mut self,
        context: Context<'_>,
        system: &mut System,
        mut rebound: Option<Vec<f64>>,
    ) -> Result<f64, Error> {
        let mut first_error = None;
        for _ in 0..5 {
            if rebound.is_none() {
                rebound = system.try_solve(context, &self.resistance(context))?;
            }
            let Some(correction) = rebound.take() else { break };
            add_scaled(&mut self.0, 1.0, &correction);
            let error = *first_error.get_or_insert(self.size(system));
            if self.has_sprung_back(context, system, Weighting::Elastic)? {
                return Ok(error);
            }
        }
        // A contrast of stiffness can hide the answer either way, so geometry alone decides.
        system.fill(context, Weighting::Geometric);
        system.factorise(context)?;
        Self::new(context, system).geometric_verdict(context, system)?;
        system.fill(context, Weighting::Elastic);
        system.factorise(context)?;
        Ok(1.0)
    }

    fn geometric_verdict(mut self, context: Context<'_>, system: &mut System) -> Result<(), Error> {
        let mut descent = Descent::default();
        for _ in 0..100 {
            let residual = context.restoring_force(&self.0, Weighting::Geometric);
            add_scaled(
                &mut self.0,
                1.0,
                &descent.step(context, system, Weighting::Geometric, residual)?,
            );
            if self.has_sprung_back(context, system, Weighting::Geometric)? {
                return Ok(());
            }
        }
        let message = "the structure is so slender, or so near a mechanism, that double precision cannot tell which";
        let hint =
            "use fewer, longer members: one member gives exact results along its whole length";
        Err(Error::unfinished(Diagnostic::new("ill-conditioned", message).with_hint(hint)))
    }

    fn size(&self, system: &System) -> f64 {
        largest(self.0.iter().zip(&system.diagonal).map(|(x, diagonal)| x * diagonal.sqrt()))
    }

    /// Whether it has all but vanished. It is an error if what is left strains nothing.
    fn has_sprung_back(
        &mut self,
        context: Context<'_>,
        system: &mut System,
        weighting: Weighting,
    ) -> Result<bool, Error> {
        let size = self.size(system);
        if size < SPRUNG_BACK || !size.is_finite() {
            return Ok(size < SPRUNG_BACK);
        }
        let Context { model, deformations, reduction, .. } = context;
        let mut motion = reduction.expand(&self.0);
        let strain = deformations.strain(&motion);
        if strain >= STRAIN_FREE {
            return Ok(false);
        }
        // One more step clears what is left of the elastic motion from the nodes that are still.
        if strain > 1e-13
            && let Some(correction) =
                system.try_solve(context, &context.restoring_force(&self.0, weighting))?
        {
            add_scaled(&mut self.0, 1.0, &correction);
            let polished = reduction.expand(&self.0);
            if deformations.strain(&polished) < strain {
                motion = polished;
            }
        }
        let is_free = |u: &[f64]| {
            let coordinates = reduction.free().map(|at| reduction.coordinate(at));
            let x: Vec<f64> = coordinates
                .map(|coordinate| coordinate.of(model.node_at(coordinate.node).gather(u)))
                .collect();
            let allowed =
                largest(reduction.expand(&x).iter().zip(u).map(|(a, b)| a - b)) < STRAIN_FREE;
            allowed && deformations.strain(u) < STRAIN_FREE
        };
        Err(mechanism::refusal(model, &motion, is_free))
    }
}
