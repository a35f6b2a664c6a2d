//! Finds the state of least energy, by the proximal method of multipliers (Rockafellar, 1976).
//!
//! ```text
//! Π(u) = uᵀ·(K + G)·u/2 − f·u + Σ N²/2k         the sum is over the one-way parts
//! ```
//!
//! Each round minimises Π + δ·|u − u₀|²/2, where u₀ is what the round before found. That has one minimum
//! even if slack parts leave a mechanism, and Newton's method with an exact line search reaches it in a
//! finite number of steps, as it is piecewise quadratic. The rounds converge to a minimum of Π. They
//! start from rest, so where there are many it is the one of least displacement. Where there is none,
//! every round takes the same step, which is the motion that the loads drive.

use super::line_search::{Switch, first_minimum};
use super::tangent::{Age, random_motion};
use super::{Nonlinear, Trial, difference};
use crate::numerics::{add_scaled, dot, largest};
use crate::system::Structure;
use crate::system::matrices::{GeometricStiffness, add_product, quadratic_form};
use crate::system::mechanism::FreeMotion;
use crate::{Diagnostic, Error};

/// A change below this fraction of the displacements or the forces is none.
pub(super) const CONVERGED: f64 = 1e-10;
/// A motion whose deformation is below this fraction of its movement strains nothing.
pub(super) const STRAIN_FREE: f64 = 1e-7;
/// A round is slow if its change is more than this fraction of the last one's.
const SLOW: f64 = 0.2;
/// After this many slow rounds in equilibrium, what is left is round-off.
const MOST_STALLS: usize = 3;
/// A change in the rigid parts' forces that is below this fraction, and has stopped shrinking, is round-off.
const ROUND_OFF_IF_STALLED: f64 = 1e-6;
/// A slow round is the restraint's fault if it takes this fraction of the change in the rigid parts' forces.
const RESTRAINT_TO_BLAME: f64 = 1e-3;
const MOST_ROUNDS: usize = 500;
/// Newton's method is given this many steps, and some more for each part.
const LEAST_STEPS: usize = 100;
const STEPS_PER_PART: usize = 10;
/// The steps of the power method that may be spent looking for a way to fall.
const MOST_POWER_STEPS: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Found {
    Equilibrium,
    /// Under this geometric stiffness the energy falls without end.
    NoStableState,
}

pub(super) fn no_convergence(subject: &str) -> Error {
    let message = format!("in {subject}, the search for equilibrium did not converge");
    let hint = "look for extreme stiffnesses, and for heat, misfit or settlement that would have to stretch an inextensible member";
    Error::unfinished(Diagnostic::new("no-convergence", message).with_hint(hint))
}

impl Nonlinear<'_> {
    /// Brings `trial` to equilibrium, to within `tolerance` of its displacements.
    pub fn find_equilibrium(
        &mut self,
        trial: &mut Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        tolerance: f64,
    ) -> Result<Found, Error> {
        let (mut last_change, mut last_force_change, mut stalls) =
            (f64::INFINITY, f64::INFINITY, 0);
        for _ in 0..MOST_ROUNDS {
            let start = trial.x.clone();
            if self.minimise(trial, geometric, &start)? == Found::NoStableState {
                return Ok(Found::NoStableState);
            }
            let (step, u) = (difference(&trial.x, &start), self.displacements(trial));
            let (motion, scales) = (self.reduction.expand(&step), self.scales(trial, &u));
            let force_change = self.update_rigid_parts(trial, &u) / scales.force;
            let has_stalled =
                force_change >= std::mem::replace(&mut last_force_change, force_change);
            let is_rigid_enough =
                force_change <= if has_stalled { ROUND_OFF_IF_STALLED } else { CONVERGED };
            let on_restraint = self.restraint_force(&motion) / scales.force;
            let is_restrained = on_restraint > CONVERGED;
            if is_restrained
                && let Some(distance) = self.distance_to_stop(trial, geometric, &u, &motion)
            {
                match distance {
                    Some(distance) => add_scaled(&mut trial.x, distance, &step),
                    None if geometric.is_some() => return Ok(Found::NoStableState),
                    None => return Err(self.runaway(trial, &motion)),
                }
                last_change = f64::INFINITY;
                continue;
            }
            let change = self.largest_motion(&motion) / scales.motion;
            let is_slow = change > SLOW * std::mem::replace(&mut last_change, change);
            let is_balanced = is_rigid_enough && !is_restrained;
            if is_slow && self.tangent.age == Age::Stale {
                (self.tangent.acting, last_change) = (None, f64::INFINITY);
            } else if is_slow
                && is_restrained
                && (is_rigid_enough || on_restraint > RESTRAINT_TO_BLAME * force_change)
            {
                self.tangent.weaken_restraint();
                last_change = f64::INFINITY;
            } else if is_slow && is_balanced {
                stalls += 1;
            }
            if is_balanced && (change <= tolerance || stalls >= MOST_STALLS) {
                trial.error = change;
                self.correct_rigid_parts(trial, geometric, &u)?;
                return Ok(Found::Equilibrium);
            }
        }
        Err(no_convergence(&trial.subject))
    }

    /// One round: Newton's method, with the restraint pulling toward `start`.
    fn minimise(
        &mut self,
        trial: &mut Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        start: &[f64],
    ) -> Result<Found, Error> {
        let mut u = self.displacements(trial);
        let mut acting = self.acting(trial, &u, self.tangent.acting.as_deref());
        for _ in 0..LEAST_STEPS + STEPS_PER_PART * self.parts.len() {
            if self.tangent.acting.as_ref() != Some(&acting)
                && !self.factorise_for_steps(&acting, geometric)?
            {
                return Ok(Found::NoStableState);
            }
            let residual = self.residual(trial, geometric, &u, start);
            let mut direction = self.solve(&residual)?;
            let mut distance = self.step_length(trial, geometric, &u, &direction, &residual);
            if self.tangent.age == Age::WithoutGeometry
                && !self.would_switch(trial, &u, &direction, distance, &acting)
            {
                // The state is unstable, as a panel is between two slack rods. It falls until one is taut.
                let Some(fall) = self.way_to_fall(geometric, &acting)? else {
                    return Ok(Found::NoStableState);
                };
                let sign = dot(&fall, &residual).signum();
                direction = fall.iter().map(|part| sign * part).collect();
                distance = self.step_length(trial, geometric, &u, &direction, &residual);
            }
            match distance {
                Some(distance) if distance.is_finite() => {
                    add_scaled(&mut trial.x, distance, &direction)
                }
                _ if self.tangent.age == Age::Stale => {
                    self.tangent.acting = None;
                    continue;
                }
                _ => return Ok(Found::NoStableState),
            }
            u = self.displacements(trial);
            let now_acting = self.acting(trial, &u, Some(&acting));
            if now_acting == acting && self.tangent.age != Age::WithoutGeometry {
                return Ok(Found::Equilibrium);
            }
            acting = now_acting;
        }
        Err(no_convergence(&trial.subject))
    }

    /// Whether each part acts. One whose force is only round-off stays as it was `before`.
    fn acting(&self, trial: &Trial<'_>, u: &[f64], before: Option<&[bool]>) -> Vec<bool> {
        /// As a fraction of the loads.
        const ROUND_OFF: f64 = 1e-13;
        let scale = if self.parts.is_empty() { 0.0 } else { self.scales(trial, u).force };
        let is_at_rest = trial.error == 1.0 && trial.x.iter().all(|x| *x == 0.0);
        let acts = |(at, (part, load)): (usize, (&super::Part<'_>, _))| {
            let engagement = part.sign * part.trial_force(load, u);
            let is_round_off =
                engagement.abs() <= ROUND_OFF * scale * part.lever + 10.0 * part.round_off(u);
            match before.filter(|_| !is_at_rest) {
                Some(before) if is_round_off && part.sign != 0.0 => before[at],
                _ => is_round_off || engagement > 0.0,
            }
        };
        self.parts.iter().zip(&trial.part_loads).enumerate().map(acts).collect()
    }

    fn would_switch(
        &self,
        trial: &Trial<'_>,
        u: &[f64],
        direction: &[f64],
        distance: Option<f64>,
        acting: &[bool],
    ) -> bool {
        let Some(distance) = distance else { return false };
        let mut moved = u.to_vec();
        add_scaled(&mut moved, distance, &self.reduction.expand(direction));
        self.acting(trial, &moved, Some(acting)) != acting
    }

    /// Factorises the tangent, and says whether it is positive definite.
    pub(super) fn factorise(
        &mut self,
        acting: &[bool],
        geometric: Option<&GeometricStiffness>,
    ) -> Result<bool, Error> {
        let structure = Structure {
            model: self.model,
            deformations: &self.deformations,
            reduction: &self.reduction,
        };
        self.tangent.factorise(structure, &self.parts, acting, geometric)
    }

    /// Gets a factor to take steps with. An indefinite tangent is final only if no part could catch the fall.
    fn factorise_for_steps(
        &mut self,
        acting: &[bool],
        geometric: Option<&GeometricStiffness>,
    ) -> Result<bool, Error> {
        if self.factorise(acting, geometric)? {
            return Ok(true);
        }
        if acting.iter().all(|acts| *acts) || !self.factorise(acting, None)? {
            return Ok(false);
        }
        self.tangent.age = Age::WithoutGeometry;
        Ok(true)
    }

    pub(super) fn solve(&mut self, forces: &[f64]) -> Result<Vec<f64>, Error> {
        let structure = Structure {
            model: self.model,
            deformations: &self.deformations,
            reduction: &self.reduction,
        };
        self.tangent.system.solve(structure, forces)
    }

    /// Minus the gradient of what a round minimises.
    fn residual(
        &self,
        trial: &Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        u: &[f64],
        start: &[f64],
    ) -> Vec<f64> {
        let mut forces = self.unbalanced(trial, geometric, u);
        if let Some(restraint) = &self.tangent.restraint {
            add_scaled(
                &mut forces,
                -1.0,
                &restraint.forces(&self.reduction.expand(&difference(&trial.x, start))),
            );
        }
        self.structure().on_free_coordinates(&forces)
    }

    /// vᵀ·(K + G + δ·W)·v for a `motion` v.
    fn curvature(&self, geometric: Option<&GeometricStiffness>, motion: &[f64]) -> f64 {
        self.deformations.quadratic_form(motion)
            + geometric.map_or(0.0, |geometric| quadratic_form(&geometric.matrices, motion))
            + self
                .tangent
                .restraint
                .as_ref()
                .map_or(0.0, |restraint| dot(motion, &restraint.forces(motion)))
    }

    /// The parts along a `motion` from `u`. One that stretches by less than `negligible` stays as it is.
    fn switches(
        &self,
        trial: &Trial<'_>,
        u: &[f64],
        motion: &[f64],
        negligible: f64,
    ) -> Vec<Switch> {
        let of_part = |(part, load): (&super::Part<'_>, _)| {
            let stretch = part.stretch(motion);
            let (rate, curvature) =
                (part.sign * part.stiffness * stretch, part.stiffness * stretch * stretch);
            let engagement =
                if part.sign == 0.0 { 1.0 } else { part.sign * part.trial_force(load, u) };
            ((stretch * part.lever).abs() > negligible).then_some(Switch {
                engagement,
                rate,
                curvature,
            })
        };
        self.parts.iter().zip(&trial.part_loads).filter_map(of_part).collect()
    }

    fn step_length(
        &self,
        trial: &Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        u: &[f64],
        direction: &[f64],
        residual: &[f64],
    ) -> Option<f64> {
        let motion = self.reduction.expand(direction);
        first_minimum(
            -dot(direction, residual),
            self.curvature(geometric, &motion),
            &self.switches(trial, u, &motion, 0.0),
        )
    }

    /// A direction of negative curvature, by the power method on −H⁻¹·G. The factor is of H, without G.
    pub(super) fn way_to_fall(
        &mut self,
        geometric: Option<&GeometricStiffness>,
        acting: &[bool],
    ) -> Result<Option<Vec<f64>>, Error> {
        let Some(geometric) = geometric else { return Ok(None) };
        let (mut motion, mut x) = (random_motion(self.structure()), Vec::new());
        // Members in tension give negative eigenvalues, which a shift by the largest of them removes.
        let mut shift = 0.0_f64;
        for _ in 0..MOST_POWER_STEPS {
            let mut forces = vec![0.0; motion.len()];
            add_product(&geometric.matrices, -1.0, &motion, &mut forces);
            let mut next = self.solve(&self.structure().on_free_coordinates(&forces))?;
            add_scaled(&mut next, shift, &x);
            let size = self.structure().largest_motion(&next);
            x = next.iter().map(|part| part / size).collect();
            motion = self.reduction.expand(&x);
            let acting_parts = self.parts.iter().zip(acting).filter(|(_, acts)| **acts);
            let of_parts: f64 =
                acting_parts.map(|(part, _)| part.stiffness * part.stretch(&motion).powi(2)).sum();
            let (elastic, softening) = (
                self.curvature(None, &motion) + of_parts,
                quadratic_form(&geometric.matrices, &motion),
            );
            if elastic + softening < 0.0 {
                return Ok(Some(x));
            }
            shift = shift.max(softening / elastic);
        }
        Ok(None)
    }

    /// Makes each rigid part's force its N₀, and gives the largest change beyond round-off.
    fn update_rigid_parts(&self, trial: &mut Trial<'_>, u: &[f64]) -> f64 {
        let rigid = self.parts.iter().zip(&mut trial.part_loads).filter(|(part, _)| part.is_rigid);
        largest(rigid.map(|(part, load)| {
            let force = part.force(load, u);
            let change = (force - std::mem::replace(&mut load.initial_force, force)).abs();
            (change - 100.0 * part.round_off(u)).max(0.0) / part.lever
        }))
    }

    /// A stiff spring turns the last bit of a displacement into a large force. One more step takes that
    /// out of the rigid parts' forces. It is too small to move anything.
    fn correct_rigid_parts(
        &mut self,
        trial: &mut Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        u: &[f64],
    ) -> Result<(), Error> {
        let Some(acting) =
            self.tangent.acting.clone().filter(|_| self.parts.iter().any(|part| part.is_rigid))
        else {
            return Ok(());
        };
        let step = self.solve(&self.residual(trial, geometric, u, &trial.x))?;
        let motion = self.reduction.expand(&step);
        for ((part, load), acts) in self.parts.iter().zip(&mut trial.part_loads).zip(acting) {
            if part.is_rigid && acts {
                load.initial_force += part.stiffness * part.stretch(&motion);
            }
        }
        Ok(())
    }

    /// The largest force that the restraint takes in a `motion`.
    fn restraint_force(&self, motion: &[f64]) -> f64 {
        let Some(restraint) = &self.tangent.restraint else { return 0.0 };
        let levers = self
            .deformations
            .is_rotation
            .iter()
            .map(|turns| if *turns { self.model.size } else { 1.0 });
        largest(restraint.forces(motion).iter().zip(levers).map(|(force, lever)| force / lever))
    }

    /// For a round's `motion` that strains nothing, how many more times it can be made before something
    /// stops it, if anything does. `None` for any other motion.
    fn distance_to_stop(
        &self,
        trial: &Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        u: &[f64],
        motion: &[f64],
    ) -> Option<Option<f64>> {
        let restraint = self.tangent.restraint.as_ref()?;
        let switches = self.switches(trial, u, motion, STRAIN_FREE * self.largest_motion(motion));
        if self.deformations.strain(motion) > STRAIN_FREE
            || switches.iter().any(|switch| switch.engagement >= 0.0)
        {
            return None;
        }
        // The restraint is what balanced the load on it.
        let slope = -dot(motion, &restraint.forces(motion));
        let curvature =
            geometric.map_or(0.0, |geometric| quadratic_form(&geometric.matrices, motion));
        Some(first_minimum(slope, curvature, &switches))
    }

    fn runaway(&self, trial: &Trial<'_>, motion: &[f64]) -> Error {
        let negligible = STRAIN_FREE * self.largest_motion(motion);
        let opened = self
            .parts
            .iter()
            .filter(|part| (part.stretch(motion) * part.lever).abs() > 10.0 * negligible);
        let opened: Vec<_> = opened.filter_map(super::Part::id).collect();
        let when =
            format!("in {}, with {}", trial.subject, super::names_of(self.model, &opened, true));
        let remedy = "no state of the one-way parts can carry these loads; add weight, a brace, or a support that acts both ways";
        FreeMotion::new(self.model, motion).refusal_when(self.model, &when, remedy)
    }
}
