//! The solution of one load case: checked by its residual, refined where that helps, and stored.

use gusset_solver::memory;

use super::accuracy::{Accuracy, WARN_ABOVE};
use super::load_vector::LoadVector;
use crate::Error;
use crate::numerics::{add_scaled, dot, largest};
use crate::results::{PartStates, RoundOff, SolvedState};
use crate::system::Structure;
use crate::system::conjugate_gradients::ConjugateGradients;
use crate::system::deformation::Stiffness;
use crate::system::numbering::{AxialForces, RigidArms};
use crate::system::solver::LinearSystem;

/// Below this relative error, refinement has nothing to add.
const NEGLIGIBLE_ERROR: f64 = 1e-10;
/// A residual is as good as it can get if it is below this, or within ten times its own round-off.
const NEGLIGIBLE_RESIDUAL: f64 = 1e-8;
const MOST_REFINEMENTS: usize = 30;
/// A solver that leaves less error than this shrinks each correction reliably.
const RELIABLE_SOLVER: f64 = 1e-2;
/// The margin on the next correction, as predicted from a reliable solver's error.
const PREDICTION_MARGIN: f64 = 100.0;
/// Results below this fraction of the largest of their kind are round-off, in the best of solutions.
pub(crate) const LEAST_ROUND_OFF: f64 = 1e-11;
/// Forces above this fraction of the largest are never taken for round-off, in the worst.
const MOST_ROUND_OFF: f64 = 1e-3;
/// The round-off in summing a load vector, as a fraction of its largest force.
const LOAD_ROUND_OFF: f64 = 1e-13;

pub(super) struct CaseSolution<'a> {
    structure: Structure<'a>,
    loads: &'a LoadVector,
    /// The free coordinates.
    x: Vec<f64>,
    /// Every direction of every node.
    u: Vec<f64>,
    /// Cᵀ(f − K·u) on every coordinate: the residual on the free, and minus the reactions on the rest.
    unbalanced: Vec<f64>,
    /// Those of the inextensible members.
    axial_forces: Vec<f64>,
    /// The force that errors are relative to.
    reference_force: f64,
    pub accuracy: Accuracy,
}

impl<'a> CaseSolution<'a> {
    /// Checks `x`, whose relative error is thought to be `displacement_error`. `diagonal` is that of K.
    pub fn new(
        structure: Structure<'a>,
        diagonal: &[f64],
        loads: &'a LoadVector,
        x: Vec<f64>,
        displacement_error: f64,
    ) -> Result<Self, Error> {
        let Structure { deformations, reduction, .. } = structure;
        let coordinates = loads.with_settlements(&x);
        let u = loads.displacements(reduction, &coordinates);
        let mut at_nodes = loads.unbalanced(structure, Some(&u));
        let axial = match &reduction.inextensible {
            Some(members) => members.balance(&mut at_nodes)?,
            None => AxialForces::default(),
        };
        let unbalanced = reduction.contract(&at_nodes);
        drop(at_nodes);
        let as_force = |at: usize| unbalanced[at] / structure.lever(at);
        let largest_reaction = largest(reduction.restrained().map(as_force));
        let mut reference_force = loads.largest_force.max(largest_reaction);
        if loads.largest_force == 0.0 {
            // Heat or settlement may cause no force at all. Errors are then judged against the
            // force it would take to deform the softest element as far.
            let softest = deformations.stiffness_range().softest.stiffness;
            let motion = structure.largest_motion(&coordinates).max(imposed_motion(loads));
            // A truss of inextensible bars has nothing to deform.
            if softest.is_finite() {
                reference_force = reference_force.max(softest * motion);
            }
        }
        let relative = |force: f64| if force == 0.0 { 0.0 } else { force / reference_force };
        // The last bit of a displacement is worth ε·Kᵢᵢ·xᵢ of force.
        let last_bit = |at: usize| f64::EPSILON * diagonal[at] * x[at] / structure.lever(at);
        let accuracy = Accuracy {
            residual: relative(largest(reduction.free().map(as_force).chain([axial.residual]))),
            force_round_off: relative(largest(reduction.free().map(last_bit))),
            displacement: displacement_error,
            stiffness: 0.0,
        };
        let axial_forces = axial.forces;
        Ok(Self { structure, loads, x, u, unbalanced, axial_forces, reference_force, accuracy })
    }

    /// Corrects the solution until that stops paying. `solver_error` is what one solution leaves.
    pub fn refined(mut self, system: &mut LinearSystem, solver_error: f64) -> Result<Self, Error> {
        // An iteration leaves the error that its tolerance allows, which says nothing against it.
        let tolerated = if system.iterations > 0 { WARN_ABOVE } else { NEGLIGIBLE_ERROR };
        let least_residual = NEGLIGIBLE_RESIDUAL.max(10.0 * self.accuracy.force_round_off);
        if solver_error < tolerated && self.accuracy.residual <= least_residual {
            return Ok(self);
        }
        let (structure, mut iteration) = (self.structure, ConjugateGradients::default());
        let mut previous_step = 1.0_f64;
        for _ in 0..MOST_REFINEMENTS {
            let (mut x, mut residual) = (self.x, self.unbalanced);
            residual.truncate(x.len());
            let correction = iteration.step(structure, system, Stiffness::Elastic, residual)?;
            add_scaled(&mut x, 1.0, &correction);
            let step = structure.largest_motion(&correction)
                / structure.largest_motion(&x).max(f64::MIN_POSITIVE);
            // With a good solver the next step would be far smaller. With a poor one, a single
            // small step proves nothing.
            let error = if solver_error < RELIABLE_SOLVER {
                step * PREDICTION_MARGIN * solver_error.max(WARN_ABOVE)
            } else {
                step.max(previous_step)
            };
            self = Self::new(structure, &system.diagonal, self.loads, x, error)?;
            if error < NEGLIGIBLE_ERROR || !error.is_finite() {
                break;
            }
            previous_step = step;
        }
        Ok(self)
    }

    /// Estimates how far the displacements would move if each doubtful mode had all the stiffness δK
    /// that round-off may have taken from it: δx = −K⁻¹·δK·u.
    pub fn allow_for_uncertain_stiffness(
        &mut self,
        system: &mut LinearSystem,
    ) -> Result<(), Error> {
        let structure = self.structure;
        if structure.deformations.first_uncertain.is_none()
            || largest(self.x.iter().copied()) == 0.0
        {
            return Ok(());
        }
        let mut forces = memory::zeroed(self.u.len());
        structure.deformations.subtract_uncertain_forces(&self.u, &mut forces);
        let forces = structure.on_free_coordinates(&forces);
        // So near to singular a factorisation is poor, so the shift is refined as the solution was.
        let (mut shift, mut iteration) = (vec![0.0; self.x.len()], ConjugateGradients::default());
        for _ in 0..MOST_REFINEMENTS {
            let mut residual = structure.restoring_force(&shift, Stiffness::Elastic);
            add_scaled(&mut residual, 1.0, &forces);
            let correction = iteration.step(structure, system, Stiffness::Elastic, residual)?;
            add_scaled(&mut shift, 1.0, &correction);
            let has_two_digits =
                structure.largest_motion(&correction) <= 0.01 * structure.largest_motion(&shift);
            if has_two_digits {
                break;
            }
        }
        self.accuracy.stiffness =
            structure.largest_motion(&shift) / structure.largest_motion(&self.x);
        Ok(())
    }

    /// `diagonal` is that of K. The forces in any `arms` are worked out too.
    pub fn into_state(
        self,
        diagonal: &[f64],
        arms: Option<&RigidArms>,
    ) -> Result<SolvedState, Error> {
        let Self { structure, loads, .. } = self;
        let arm_forces = |arms: &RigidArms| {
            let mut unbalanced = loads.unbalanced(structure, Some(&self.u));
            if let Some(members) = &structure.reduction.inextensible {
                members.balance(&mut unbalanced)?;
            }
            arms.forces(&unbalanced)
        };
        Ok(SolvedState {
            arm_forces: arms.map(arm_forces).transpose()?.unwrap_or_default(),
            parts: PartStates::default(),
            round_off: self.round_off(diagonal),
            reactions: loads.reactions(structure, &self.u, &self.unbalanced, &[]),
            ground: loads.ground_reaction(structure, &self.u),
            loads: loads.resultant(structure.model),
            work: dot(&loads.applied, &self.u),
            displacements: self.u,
            axial_forces: self.axial_forces,
        })
    }

    fn round_off(&self, diagonal: &[f64]) -> RoundOff {
        let force = force_round_off(self.reference_force, self.accuracy);
        // If nothing really moves, the stiffest coordinate shows what round-off in the loads would do.
        let stiffness = |(at, k): (usize, &f64)| k / self.structure.lever(at).powi(2);
        let stiffest = largest(diagonal.iter().enumerate().map(stiffness));
        let from_loads =
            if stiffest > 0.0 { LOAD_ROUND_OFF * self.reference_force / stiffest } else { 0.0 };
        let motion = self.structure.largest_motion(&self.x).max(imposed_motion(self.loads));
        RoundOff { force, length: from_loads.max(LEAST_ROUND_OFF * motion) }
    }
}

/// The size below which a force is round-off, in a solution whose errors are relative to `reference`.
pub(crate) fn force_round_off(reference: f64, accuracy: Accuracy) -> f64 {
    let error = accuracy.residual.max(accuracy.force_round_off);
    reference * (10.0 * error).clamp(LEAST_ROUND_OFF, MOST_ROUND_OFF)
}

fn imposed_motion(loads: &LoadVector) -> f64 {
    largest(loads.imposed.iter().copied())
}
