//! The free equations with their solver.

use gusset_solver::{Method, Problem, Solver, memory};

use super::assembly::Assembly;
use super::deformation::{Deformations, Weighting};
use crate::matrix::{add_scaled, dot};
use crate::vector::{self, Vec3};
use crate::{Error, Model, Reduction};

/// Told the name of each phase, and how much of it is done.
pub(crate) type Progress = dyn Fn(&'static str, f64) + Send + Sync;

/// A model's equations, borrowed for one analysis.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub model: &'a Model,
    pub deformations: &'a Deformations,
    pub reduction: &'a Reduction,
    pub progress: &'a Progress,
}

impl Context<'_> {
    /// −K·x for the free coordinates, element by element.
    pub fn restoring_force(&self, x: &[f64], weighting: Weighting) -> Vec<f64> {
        let mut forces = memory::zeroed(self.model.dof_count());
        self.deformations.subtract_forces(&self.reduction.expand(x), weighting, &mut forces);
        let mut free = self.reduction.contract(&forces);
        free.truncate(x.len());
        free
    }

    /// What makes a coordinate's motion a length, and what its force is divided by to be a force.
    #[inline]
    pub fn arm(&self, coordinate: usize) -> f64 {
        if self.reduction.coordinate(coordinate).direction.is_rotation() {
            self.model.size
        } else {
            1.0
        }
    }
}

pub(crate) struct System {
    pub assembly: Assembly,
    pub diagonal: Vec<f64>,
    /// The position of each block's node, from the centre of the model.
    points: Vec<Vec3>,
    centre: Vec3,
    solver: Option<Box<dyn Solver>>,
    method: Method,
    /// The most iterations that any solution took.
    pub iterations: usize,
}

impl System {
    pub fn new(context: Context<'_>, method: Method) -> Result<Self, Error> {
        let assembly = Assembly::new(context.deformations, context.reduction)?;
        let (low, high) = context.model.bounds();
        let centre = vector::scale(vector::add(low, high), 0.5);
        let firsts = &assembly.blocks[..assembly.blocks.len() - 1];
        let position = |first: &u32| {
            context.model.positions[context.reduction.coordinate(*first as usize).node]
        };
        let points = firsts.iter().map(|first| vector::sub(position(first), centre)).collect();
        Ok(Self {
            assembly,
            diagonal: Vec::new(),
            points,
            centre,
            solver: None,
            method,
            iterations: 0,
        })
    }

    pub fn fill(&mut self, context: Context<'_>, weighting: Weighting) {
        self.assembly.fill(context.deformations, context.reduction, weighting);
        self.diagonal = self.assembly.diagonal();
    }

    /// Calls the solver, planning it first if this is its first use.
    fn with_solver<T>(
        &mut self,
        context: Context<'_>,
        work: impl FnOnce(&mut dyn Solver, &Problem<'_>) -> Result<T, gusset_solver::Error>,
    ) -> Result<T, gusset_solver::Error> {
        let centre = self.centre;
        let rigid_motions = |unknown: usize| {
            let coordinate = context.reduction.coordinate(unknown);
            let (axis, place) = (
                coordinate.vector(),
                vector::sub(context.model.positions[coordinate.node], centre),
            );
            match coordinate.direction.is_rotation() {
                true => vector::join([0.0; 3], axis),
                false => vector::join(axis, vector::cross(place, axis)),
            }
        };
        let problem = Problem {
            matrix: &self.assembly.matrix,
            blocks: &self.assembly.blocks,
            points: &self.points,
            modes: &rigid_motions,
            right_hand_sides: context.model.cases().len() + 1,
            progress: context.progress,
        };
        let solver = match &mut self.solver {
            Some(solver) => solver,
            unplanned => unplanned.insert(gusset_solver::plan(&problem, self.method)?),
        };
        work(solver.as_mut(), &problem)
    }

    pub fn is_planned(&self) -> bool {
        self.solver.is_some()
    }

    /// Chooses the solver, and does its ordering and symbolic factorisation.
    pub fn plan(&mut self, context: Context<'_>) -> Result<(), Error> {
        Ok(self.with_solver(context, |_, _| Ok(()))?)
    }

    pub fn factorise(&mut self, context: Context<'_>) -> Result<(), Error> {
        Ok(self.with_solver(context, |solver, problem| solver.factorise(problem))?)
    }

    /// The solution for each column of `b`; `None` if an iteration did not converge.
    pub fn try_solve(
        &mut self,
        context: Context<'_>,
        b: &[f64],
    ) -> Result<Option<Vec<f64>>, Error> {
        match self.solve_or_stall(context, b) {
            Err(gusset_solver::Error::NoConvergence { .. }) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }

    pub fn solve(&mut self, context: Context<'_>, b: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.solve_or_stall(context, b)?)
    }

    fn solve_or_stall(
        &mut self,
        context: Context<'_>,
        b: &[f64],
    ) -> Result<Vec<f64>, gusset_solver::Error> {
        let mut x = memory::zeroed(b.len());
        let iterations =
            self.with_solver(context, |solver, problem| solver.solve(problem, b, &mut x))?;
        self.iterations = self.iterations.max(iterations);
        Ok(x)
    }

    pub fn solver_name(&self) -> &'static str {
        self.solver.as_ref().map_or("none", |solver| solver.name())
    }
}

/// Flexible conjugate gradients with the solver as the preconditioner and the elements as the
/// operator. It converges where round-off or a stiffened pivot has spoiled a few of the
/// factorisation's modes, which plain refinement does not.
#[derive(Default)]
pub(crate) struct Descent {
    direction: Vec<f64>,
    residual: Vec<f64>,
    alignment: f64,
}

impl Descent {
    /// The correction to make for this `residual`.
    pub fn step(
        &mut self,
        context: Context<'_>,
        system: &mut System,
        weighting: Weighting,
        residual: Vec<f64>,
    ) -> Result<Vec<f64>, Error> {
        let mut direction = system.solve(context, &residual)?;
        let alignment = dot(&direction, &residual);
        if self.alignment > 0.0 {
            let carried = (alignment - dot(&direction, &self.residual)) / self.alignment;
            add_scaled(&mut direction, carried.max(0.0), &self.direction);
        }
        let curvature = -dot(&direction, &context.restoring_force(&direction, weighting));
        let length = if curvature > 0.0 { dot(&direction, &residual) / curvature } else { 0.0 };
        let correction = direction.iter().map(|part| length * part).collect();
        *self = Self { direction, residual, alignment };
        Ok(correction)
    }
}
