//! The free stiffness matrix with its solver.

use std::sync::Arc;

use gusset_solver::eigen::{self, Outcome, Pencil, Request};
use gusset_solver::{Matrix, Method, Problem, Solver, memory};

use super::assembly::Assembly;
use super::deformation::Stiffness;
use super::matrices::MatrixBatch;
use super::{Progress, Structure};
use crate::Error;
use crate::vector::{self, Vec3};

/// What a system will be used for, which decides its solver.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    /// One solution of each case.
    Statics,
    /// Many factorisations and solutions.
    Iteration,
    /// This many eigenvalues.
    Modes(usize),
}

/// K·x = b, for any number of b.
pub(crate) struct LinearSystem {
    assembly: Assembly,
    pub diagonal: Vec<f64>,
    /// The position of each block's node, from the centre of the model.
    points: Vec<Vec3>,
    centre: Vec3,
    solver: Option<Box<dyn Solver>>,
    method: Method,
    pub purpose: Purpose,
    /// Whether the solver holds the factor of the matrix as it now is.
    is_factorised: bool,
    pub progress: Arc<Progress>,
    /// The most iterations that any solution took.
    pub iterations: usize,
}

impl LinearSystem {
    pub fn new(
        structure: Structure<'_>,
        method: Method,
        progress: Arc<Progress>,
    ) -> Result<Self, Error> {
        let Structure { model, reduction, .. } = structure;
        let assembly = Assembly::new(structure)?;
        let (low, high) = model.bounds();
        let centre = vector::scale(vector::add(low, high), 0.5);
        let point = |block: &[u32]| {
            vector::sub(model.positions[reduction.coordinate(block[0] as usize).node], centre)
        };
        Ok(Self {
            points: assembly.blocks.starts.windows(2).map(point).collect(),
            assembly,
            diagonal: Vec::new(),
            centre,
            solver: None,
            method,
            purpose: Purpose::Statics,
            is_factorised: false,
            progress,
            iterations: 0,
        })
    }

    pub fn fill(&mut self, structure: Structure<'_>, which: Stiffness) {
        self.is_factorised = false;
        self.assembly.fill_stiffness(structure, which);
        self.diagonal = self.assembly.diagonal();
    }

    /// The stored entries of the matrix.
    pub fn values_mut(&mut self) -> &mut [f64] {
        self.is_factorised = false;
        self.assembly.matrix.data_mut()
    }

    /// Adds to the matrix. Its [`diagonal`](Self::diagonal) stays that of the elastic stiffness.
    pub fn add(&mut self, structure: Structure<'_>, batches: &[MatrixBatch]) {
        self.is_factorised = false;
        self.assembly.add_matrices(structure.reduction, batches);
    }

    /// The sum of some matrices, over the same unknowns.
    pub fn other_matrix(&mut self, structure: Structure<'_>, batches: &[MatrixBatch]) -> Matrix {
        self.assembly.other_matrix(structure.reduction, batches)
    }

    /// Factorises a matrix of any sign, and says whether it is positive definite.
    pub fn factorise_signed(&mut self, structure: Structure<'_>) -> Result<bool, Error> {
        let inertia =
            self.with_solver(structure, |solver, problem| solver.factorise_signed(problem))?;
        self.is_factorised = inertia.is_positive_definite();
        Ok(self.is_factorised)
    }

    /// The lowest solutions of K·x = λ·B·x.
    pub fn lowest_modes(
        &mut self,
        structure: Structure<'_>,
        b: &Matrix,
        interior: &eigen::Interior,
        mut request: Request<'_>,
    ) -> Result<Outcome, Error> {
        request.holds_stiffness = std::mem::take(&mut self.is_factorised);
        let outcome = self.with_solver(structure, |solver, problem| {
            eigen::lowest(solver, &Pencil::new(*problem, b, interior), &request)
        })?;
        self.is_factorised = matches!(&outcome, Outcome::Found(pairs) if pairs.holds_stiffness);
        Ok(outcome)
    }

    /// Calls the solver, planning it first if this is its first use.
    fn with_solver<T>(
        &mut self,
        Structure { model, reduction, .. }: Structure<'_>,
        work: impl FnOnce(&mut dyn Solver, &Problem<'_>) -> Result<T, gusset_solver::Error>,
    ) -> Result<T, gusset_solver::Error> {
        let centre = self.centre;
        // An unknown along the axis a, at r from the centre, moves by a·t + (r × a)·θ.
        let rigid_motions = |unknown: usize| {
            let coordinate = reduction.coordinate(unknown);
            let axis = coordinate.vector();
            if coordinate.direction.is_rotation() {
                return vector::join([0.0; 3], axis);
            }
            let from_centre = vector::sub(model.positions[coordinate.node], centre);
            vector::join(axis, vector::cross(from_centre, axis))
        };
        let problem = Problem {
            matrix: &self.assembly.matrix,
            blocks: &self.assembly.blocks.starts,
            points: &self.points,
            modes: &rigid_motions,
            // One more proves the structure stable.
            right_hand_sides: model.cases().len() + model.loading.pattern_parts.len() + 1,
            progress: &*self.progress,
        };
        let solver = match &mut self.solver {
            Some(solver) => solver,
            unplanned => unplanned.insert(match self.purpose {
                Purpose::Statics => gusset_solver::plan(&problem, self.method)?,
                Purpose::Iteration => gusset_solver::plan_direct(&problem, self.method)?,
                Purpose::Modes(count) => eigen::plan(&problem, self.method, count)?,
            }),
        };
        work(solver.as_mut(), &problem)
    }

    pub fn is_planned(&self) -> bool {
        self.solver.is_some()
    }

    /// Chooses the solver, and does its ordering and symbolic factorisation.
    pub fn plan(&mut self, structure: Structure<'_>) -> Result<(), Error> {
        Ok(self.with_solver(structure, |_, _| Ok(()))?)
    }

    pub fn factorise(&mut self, structure: Structure<'_>) -> Result<(), Error> {
        self.with_solver(structure, |solver, problem| solver.factorise(problem))?;
        self.is_factorised = true;
        Ok(())
    }

    /// The solution for each column of `b`; `None` if an iteration did not converge.
    pub fn try_solve(
        &mut self,
        structure: Structure<'_>,
        b: &[f64],
    ) -> Result<Option<Vec<f64>>, Error> {
        match self.solve_or_stall(structure, b) {
            Err(gusset_solver::Error::NoConvergence { .. }) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }

    pub fn solve(&mut self, structure: Structure<'_>, b: &[f64]) -> Result<Vec<f64>, Error> {
        Ok(self.solve_or_stall(structure, b)?)
    }

    fn solve_or_stall(
        &mut self,
        structure: Structure<'_>,
        b: &[f64],
    ) -> Result<Vec<f64>, gusset_solver::Error> {
        let mut x = memory::zeroed(b.len());
        let iterations =
            self.with_solver(structure, |solver, problem| solver.solve(problem, b, &mut x))?;
        self.iterations = self.iterations.max(iterations);
        Ok(x)
    }

    pub fn solver_name(&self) -> &'static str {
        self.solver.as_ref().map_or("none", |solver| solver.name())
    }
}
