//! Decides whether the structure is a mechanism, whatever the loads and the solver.
//!
//! A random motion x is imposed and let go: x ← x − M⁻¹·K·x, where M is the factorised matrix and
//! K·x is summed element by element. In a sound structure it springs back to nothing, and what the
//! first step leaves of it measures the solver's accuracy. In a mechanism the part that strains
//! nothing stays. A motion that stays counts as a mechanism only once its strain proves to be nil.

use super::FreeMotion;
use crate::numerics::{Noise, add_scaled, largest};
use crate::system::Structure;
use crate::system::conjugate_gradients::ConjugateGradients;
use crate::system::deformation::Stiffness;
use crate::system::solver::LinearSystem;
use crate::{Diagnostic, Error, vector};

/// A motion that has shrunk to this fraction has sprung back.
const SPRUNG_BACK: f64 = 1e-6;
/// A motion whose deformation is below this fraction of its movement strains nothing. For a sound
/// cantilever of n members the least fraction is about n^−1.5.
const STRAIN_FREE: f64 = 1e-9;
/// With less strain than this, nothing elastic is left in a free motion to blur its description.
const ROUND_OFF_STRAIN: f64 = 1e-13;
/// The most steps with the elements' own stiffness, and then with all of them equally stiff.
const ELASTIC_STEPS: usize = 5;
const UNIFORM_STEPS: usize = 100;

pub(crate) enum Stability {
    /// `solver_error` is the relative error that one solution leaves.
    Stable {
        solver_error: f64,
    },
    Mechanism(Box<FreeMotion>),
}

/// A random motion of the free coordinates, of about the same energy in each.
pub(crate) struct Probe {
    x: Vec<f64>,
}

impl Probe {
    pub fn new(Structure { model, reduction, .. }: Structure<'_>, system: &LinearSystem) -> Self {
        // White noise has little in common with a motion of the whole, so a linear field is added.
        let mut noise = Noise::new(0);
        let offsets: [f64; 6] = noise.array();
        let gradients: [vector::Vec3; 6] = std::array::from_fn(|_| noise.array());
        let motion = system.diagonal.iter().enumerate().map(|(unknown, diagonal)| {
            let coordinate = reduction.coordinate(unknown);
            let direction = coordinate.direction.index();
            let place = vector::sub(model.positions[coordinate.node], model.positions[0]);
            let field = offsets[direction] + vector::dot(gradients[direction], place) / model.size;
            (noise.next() + field) / diagonal.sqrt()
        });
        Self { x: motion.collect() }
    }

    /// −K·x: the forces with which the structure resists it.
    pub fn resistance(&self, structure: Structure<'_>) -> Vec<f64> {
        structure.restoring_force(&self.x, Stiffness::Elastic)
    }

    /// Lets it go. `rebound` is the solution for [`resistance`](Self::resistance), if there is one yet.
    pub fn release(
        mut self,
        structure: Structure<'_>,
        system: &mut LinearSystem,
        mut rebound: Option<Vec<f64>>,
    ) -> Result<Stability, Error> {
        let mut first_error = None;
        for _ in 0..ELASTIC_STEPS {
            if rebound.is_none() {
                rebound = system.try_solve(structure, &self.resistance(structure))?;
            }
            let Some(correction) = rebound.take() else { break };
            add_scaled(&mut self.x, 1.0, &correction);
            let solver_error = *first_error.get_or_insert(self.size(system));
            if let Some(verdict) =
                self.verdict(structure, system, Stiffness::Elastic, solver_error)?
            {
                return Ok(verdict);
            }
        }
        // A contrast of stiffness can hide the answer either way, so geometry alone decides.
        system.fill(structure, Stiffness::Uniform);
        system.factorise(structure)?;
        let verdict =
            Self::new(structure, system).release_with_uniform_stiffness(structure, system)?;
        if matches!(verdict, Stability::Stable { .. }) {
            system.fill(structure, Stiffness::Elastic);
            system.factorise(structure)?;
        }
        Ok(verdict)
    }

    fn release_with_uniform_stiffness(
        mut self,
        structure: Structure<'_>,
        system: &mut LinearSystem,
    ) -> Result<Stability, Error> {
        // With the real stiffness, the solver has shown no good digit.
        const SOLVER_ERROR: f64 = 1.0;
        let mut iteration = ConjugateGradients::default();
        for _ in 0..UNIFORM_STEPS {
            let residual = structure.restoring_force(&self.x, Stiffness::Uniform);
            let correction = iteration.step(structure, system, Stiffness::Uniform, residual)?;
            add_scaled(&mut self.x, 1.0, &correction);
            if let Some(verdict) =
                self.verdict(structure, system, Stiffness::Uniform, SOLVER_ERROR)?
            {
                return Ok(verdict);
            }
        }
        let message = "the structure is so slender, or so near a mechanism, that double precision cannot tell which";
        let hint =
            "use fewer, longer members: one member gives exact results along its whole length";
        Err(Error::unfinished(Diagnostic::new("ill-conditioned", message).with_hint(hint)))
    }

    /// Its size, which is about one at the start.
    fn size(&self, system: &LinearSystem) -> f64 {
        largest(self.x.iter().zip(&system.diagonal).map(|(x, diagonal)| x * diagonal.sqrt()))
    }

    /// `None` while it has neither sprung back nor settled into a motion that strains nothing.
    fn verdict(
        &mut self,
        structure: Structure<'_>,
        system: &mut LinearSystem,
        which: Stiffness,
        solver_error: f64,
    ) -> Result<Option<Stability>, Error> {
        let size = self.size(system);
        if size < SPRUNG_BACK {
            return Ok(Some(Stability::Stable { solver_error }));
        }
        if !size.is_finite() {
            return Ok(None);
        }
        let Structure { model, deformations, reduction } = structure;
        let mut u = reduction.expand(&self.x);
        let strain = deformations.strain(&u);
        if strain >= STRAIN_FREE {
            return Ok(None);
        }
        // One more step clears what is left of the elastic motion from the nodes that are still.
        if strain > ROUND_OFF_STRAIN
            && let Some(correction) =
                system.try_solve(structure, &structure.restoring_force(&self.x, which))?
        {
            add_scaled(&mut self.x, 1.0, &correction);
            let polished = reduction.expand(&self.x);
            if deformations.strain(&polished) < strain {
                u = polished;
            }
        }
        let motion = FreeMotion::new(model, &u).with_slides(model, |u| is_free(structure, u));
        Ok(Some(Stability::Mechanism(Box::new(motion))))
    }
}

/// Whether supports and constraints allow the motion `u`, of unit size, and it strains nothing.
fn is_free(Structure { model, deformations, reduction }: Structure<'_>, u: &[f64]) -> bool {
    let coordinates = reduction.free().map(|at| reduction.coordinate(at));
    let x: Vec<f64> = coordinates
        .map(|coordinate| coordinate.of(model.node_at(coordinate.node).gather(u)))
        .collect();
    let forbidden = largest(reduction.expand(&x).iter().zip(u).map(|(allowed, u)| allowed - u));
    forbidden < STRAIN_FREE && deformations.strain(u) < STRAIN_FREE
}
