//! Equilibrium where results do not superpose: with one-way parts, or with a geometric stiffness.
//!
//! | | |
//! |---|---|
//! | [`parts`] | The one-way parts, as springs |
//! | [`tangent`] | The stiffness of those that act, factorised |
//! | [`search`], [`line_search`] | The state of least energy |
//! | [`state`] | Its reactions and accuracy, and the motions that it leaves free |

mod line_search;
pub(crate) mod parts;
mod search;
mod state;
mod tangent;

use std::sync::Arc;

use gusset_solver::Method;

use super::load_vector::LoadVector;
use super::{Phases, Prepared};
use crate::numerics::{add_scaled, largest};
use crate::results::Recipe;
use crate::system::Structure;
use crate::system::deformation::{Deformations, Stiffness};
use crate::system::matrices::GeometricStiffness;
use crate::system::numbering::RigidArms;
use crate::system::solver::Purpose;
use crate::{Diagnostic, Error, Model, Reduction, Statistics, checks};
use parts::{Part, PartLoad};
pub(crate) use search::Found;
pub(crate) use state::names_of;
use tangent::Tangent;

/// A model, ready to be solved under one set of loads after another.
pub(crate) struct Nonlinear<'m> {
    model: &'m Model,
    /// Without the parts.
    deformations: Deformations,
    /// With the rigid parts left free.
    reduction: Arc<Reduction>,
    /// That of a linear analysis, which results refer to.
    pub standard: Arc<Reduction>,
    parts: Vec<Part<'m>>,
    arms: Option<RigidArms>,
    tangent: Tangent,
    /// The least and greatest stiffness of any element or spring.
    softest: f64,
    stiffest: f64,
    pub warnings: Vec<Diagnostic>,
    pub statistics: Statistics,
}

/// One set of loads, and the nearest to equilibrium under them so far.
pub(crate) struct Trial<'m> {
    /// "case wind", or "combination ULS".
    pub subject: String,
    pub recipe: Recipe<'m>,
    loads: LoadVector,
    part_loads: Vec<PartLoad>,
    /// The free coordinates.
    x: Vec<f64>,
    /// The relative error that is thought to be left in them.
    error: f64,
}

impl<'m> Nonlinear<'m> {
    /// Numbers and factorises the model, and proves it stable with every part acting.
    pub fn new(model: &'m Model, method: Method, phases: &mut Phases) -> Result<Self, Error> {
        let mut deformations = phases.run("elements", || Deformations::new(model))?;
        let range = deformations.stiffness_range();
        let parts = parts::find(model, range.stiffest.stiffness)?;
        let ids = parts::all_of(&parts);
        let is_loosened = parts.iter().any(|part| part.is_rigid);
        let standard =
            is_loosened.then(|| Reduction::new(model, &deformations)).transpose()?.map(Arc::new);
        let described = standard.as_ref().map(|reduction| {
            let structure = Structure { model, deformations: &deformations, reduction };
            (checks::of_numbering(structure), super::statistics(structure))
        });
        let first_spring = deformations.elements().count();
        deformations.batches.push(parts::springs(model, &parts));
        let loosened = parts::loosened(model, &ids);
        let mut prepared =
            Prepared::of(model, deformations, &loosened, method, Purpose::Iteration, phases)?;
        let (of_numbering, mut statistics) = described.unwrap_or_else(|| {
            (prepared.of_numbering.clone(), super::statistics(prepared.structure(model)))
        });
        prepared.of_numbering = of_numbering;
        let warnings = prepared.warnings(model);
        if let Some(motion) =
            prepared.free_motion(model, phases).map_err(|error| error.with_warnings(&warnings))?
        {
            return Err(motion.refusal(model).with_warnings(&warnings));
        }
        let Prepared { mut deformations, reduction, mut system, .. } = prepared;
        statistics.solver = system.solver_name();
        let mut restraint = None;
        if !parts.is_empty() {
            let structure = Structure { model, deformations: &deformations, reduction: &reduction };
            restraint = Some(tangent::Restraint::new(structure, &mut system)?);
            parts::take_out(model, &ids, &mut deformations);
            deformations
                .drop_owners(&Vec::from_iter(first_spring..deformations.elements().count()));
            system.fill(
                Structure { model, deformations: &deformations, reduction: &reduction },
                Stiffness::Elastic,
            );
        }
        Ok(Self {
            model,
            arms: RigidArms::new(model, &reduction)?,
            standard: standard.unwrap_or_else(|| Arc::clone(&reduction)),
            deformations,
            reduction,
            parts,
            tangent: Tangent::new(system, restraint),
            softest: range.softest.stiffness,
            stiffest: range.stiffest.stiffness,
            warnings,
            statistics,
        })
    }

    pub fn model(&self) -> &'m Model {
        self.model
    }

    fn structure(&self) -> Structure<'_> {
        Structure {
            model: self.model,
            deformations: &self.deformations,
            reduction: &self.reduction,
        }
    }

    /// The first-order equilibrium under one case or combination.
    pub fn first_order(&mut self, recipe: Recipe<'m>) -> Result<Trial<'m>, Error> {
        let subject = recipe.subject();
        let mut trial = Trial {
            loads: LoadVector::combined(self.model, &self.reduction, &subject, &recipe.factors)?,
            part_loads: parts::loads(self.model, &self.parts, &recipe.factors),
            x: vec![0.0; self.reduction.free().len()],
            error: 1.0,
            subject,
            recipe,
        };
        match self.find_equilibrium(&mut trial, None, search::CONVERGED)? {
            Found::Equilibrium => Ok(trial),
            Found::NoStableState => Err(search::no_convergence(&trial.subject)),
        }
    }

    /// Over every direction of every node.
    fn displacements(&self, trial: &Trial<'_>) -> Vec<f64> {
        trial.loads.displacements(&self.reduction, &trial.loads.with_settlements(&trial.x))
    }

    /// The force that `u` leaves unbalanced in each direction of each node.
    fn unbalanced(
        &self,
        trial: &Trial<'_>,
        geometric: Option<&GeometricStiffness>,
        u: &[f64],
    ) -> Vec<f64> {
        let mut forces = trial.loads.unbalanced(self.structure(), Some(u));
        for (part, load) in self.parts.iter().zip(&trial.part_loads) {
            let force = part.force(load, u) - load.in_load_vector;
            part.row.iter().zip(&part.dofs).for_each(|(b, dof)| forces[*dof as usize] -= force * b);
        }
        if let Some(geometric) = geometric {
            geometric.add_forces(u, &mut forces);
        }
        forces
    }

    /// The largest movement in `u`, as a length.
    fn largest_motion(&self, u: &[f64]) -> f64 {
        let levers = self
            .deformations
            .is_rotation
            .iter()
            .map(|turns| if *turns { self.model.size } else { 1.0 });
        largest(u.iter().zip(levers).map(|(motion, lever)| motion * lever))
    }

    pub fn scales_of(&self, trial: &Trial<'_>) -> Scales {
        self.scales(trial, &self.displacements(trial))
    }

    /// Those of the state `u`.
    fn scales(&self, trial: &Trial<'_>, u: &[f64]) -> Scales {
        /// Where nothing moves, errors are judged against this fraction of the stiffest element's stretch.
        const LEAST_MOTION: f64 = 1e-3;
        let of_parts = self.parts.iter().zip(&trial.part_loads);
        let rests = of_parts.clone().map(|(part, load)| load.rest * part.lever);
        let motion = self.largest_motion(u).max(largest(rests));
        let in_parts = of_parts.map(|(part, load)| load.initial_force / part.lever);
        let mut force = trial.loads.largest_force.max(largest(in_parts));
        // Heat or settlement may cause no force at all.
        if trial.loads.largest_force == 0.0 && self.softest.is_finite() {
            force = force.max(self.softest * motion);
        }
        let stiffest = if self.stiffest > 0.0 { self.stiffest } else { 1.0 };
        if force == 0.0 {
            force = stiffest * motion;
        }
        Scales {
            force: force.max(f64::MIN_POSITIVE),
            motion: motion.max(LEAST_MOTION * force / stiffest).max(f64::MIN_POSITIVE),
        }
    }
}

/// The force and the length that errors are relative to.
#[derive(Clone, Copy)]
pub(crate) struct Scales {
    pub force: f64,
    pub motion: f64,
}

/// Where a trial was, to go back to.
pub(crate) struct Checkpoint {
    x: Vec<f64>,
    part_loads: Vec<PartLoad>,
}

impl Trial<'_> {
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { x: self.x.clone(), part_loads: self.part_loads.clone() }
    }

    pub fn restore(&mut self, checkpoint: Checkpoint) {
        (self.x, self.part_loads) = (checkpoint.x, checkpoint.part_loads);
    }
}

/// a − b.
fn difference(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut difference = a.to_vec();
    add_scaled(&mut difference, -1.0, b);
    difference
}
