//! AᵀWA, factorised: the stiffness matrix of the inextensible members taken as a truss, with every
//! coordinate but the followers held. The equations of constraints can take the members' place.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use gusset_solver::{Matrix, Method, Problem, Solver};

use crate::Error;
use crate::numerics::{add_scaled, largest};
use crate::system::numbering::map::Sum;
use crate::vector::Vec3;

/// Forming AᵀWA squares the condition of A, and each refinement wins back some of what that loses.
const MOST_REFINEMENTS: usize = 8;
/// A correction below this fraction of the answer changes only its last digits.
const CONVERGED: f64 = 1e-14;

/// The least-squares solution of A·x = e.
pub(super) struct Fit {
    /// x.
    pub motion: Vec<f64>,
    /// e − A·x.
    pub remainder: Vec<f64>,
}

pub(super) struct NormalEquations {
    /// A, with a row for each member and a column for each follower.
    rows: Vec<Sum>,
    /// W.
    weights: Vec<f64>,
    matrix: Matrix,
    /// Each follower is a block of its own.
    blocks: Vec<u32>,
    points: Vec<Vec3>,
    /// Absent if there are no followers. Load cases share it across threads.
    solver: Option<Mutex<Box<dyn Solver>>>,
}

impl NormalEquations {
    /// With equal weights. `points` are the positions of the followers' nodes.
    pub fn new(rows: Vec<Sum>, points: Vec<Vec3>) -> Result<Self, Error> {
        let (blocks, count) = ((0..=points.len() as u32).collect(), rows.len());
        let matrix = Matrix::zero((0, 0));
        let mut equations =
            Self { rows, weights: Vec::new(), matrix, blocks, points, solver: None };
        equations.weigh(vec![1.0; count])?;
        Ok(equations)
    }

    /// Assembles and factorises it with these weights.
    pub fn weigh(&mut self, weights: Vec<f64>) -> Result<(), Error> {
        let size = self.points.len();
        let mut upper = vec![BTreeMap::<u32, f64>::new(); size];
        for (row, weight) in self.rows.iter().zip(&weights) {
            for (at, a) in row.iter().enumerate() {
                for b in &row[at..] {
                    *upper[a.index()].entry(b.coordinate).or_default() +=
                        weight * a.factor * b.factor;
                }
            }
        }
        let (mut row_starts, mut columns, mut values) = (vec![0], Vec::new(), Vec::new());
        for row in upper {
            columns.extend(row.keys());
            values.extend(row.values());
            row_starts.push(columns.len());
        }
        self.matrix = Matrix::new((size, size), row_starts, columns, values);
        self.weights = weights;
        if size > 0 {
            let mut solver = gusset_solver::plan(&self.problem(), Method::Supernodal)?;
            solver.factorise(&self.problem())?;
            self.solver = Some(Mutex::new(solver));
        }
        Ok(())
    }

    fn problem(&self) -> Problem<'_> {
        Problem {
            matrix: &self.matrix,
            blocks: &self.blocks,
            points: &self.points,
            modes: &|_| [0.0; 6],
            right_hand_sides: MOST_REFINEMENTS,
            progress: &|_, _| {},
        }
    }

    /// Whether any follower stretches this member.
    pub fn moves(&self, member: usize) -> bool {
        !self.rows[member].is_empty()
    }

    /// (AᵀWA)⁻¹·b.
    fn solve(&self, b: &[f64]) -> Result<Vec<f64>, Error> {
        let mut x = vec![0.0; b.len()];
        if let Some(solver) = self.solver.as_ref().filter(|_| b.iter().any(|b| *b != 0.0)) {
            let mut solver = solver.lock().unwrap_or_else(PoisonError::into_inner);
            solver.solve(&self.problem(), b, &mut x)?;
        }
        Ok(x)
    }

    /// A·x.
    fn times(&self, x: &[f64]) -> Vec<f64> {
        let of_row = |row: &Sum| row.iter().map(|share| share.factor * x[share.index()]).sum();
        self.rows.iter().map(of_row).collect()
    }

    /// Aᵀ·N.
    fn transposed_times(&self, forces: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.points.len()];
        for (row, force) in self.rows.iter().zip(forces) {
            row.iter().for_each(|share| sums[share.index()] += share.factor * force);
        }
        sums
    }

    /// W·e.
    fn weighted(&self, elongations: &[f64]) -> Vec<f64> {
        elongations.iter().zip(&self.weights).map(|(e, weight)| e * weight).collect()
    }

    /// x = (AᵀWA)⁻¹·AᵀW·e.
    pub fn fit(&self, elongations: &[f64]) -> Result<Fit, Error> {
        let mut fit = Fit { motion: vec![0.0; self.points.len()], remainder: elongations.to_vec() };
        for _ in 0..MOST_REFINEMENTS {
            let correction = self.solve(&self.transposed_times(&self.weighted(&fit.remainder)))?;
            add_scaled(&mut fit.motion, 1.0, &correction);
            add_scaled(&mut fit.remainder, -1.0, &self.times(&correction));
            if is_converged(&correction, &fit.motion) {
                break;
            }
        }
        Ok(fit)
    }

    /// N = W·A·(AᵀWA)⁻¹·r.
    pub fn balance(&self, unbalanced: &[f64]) -> Result<Vec<f64>, Error> {
        let mut forces = vec![0.0; self.rows.len()];
        for _ in 0..MOST_REFINEMENTS {
            let mut residual = unbalanced.to_vec();
            add_scaled(&mut residual, -1.0, &self.transposed_times(&forces));
            let correction = self.weighted(&self.times(&self.solve(&residual)?));
            add_scaled(&mut forces, 1.0, &correction);
            if is_converged(&correction, &forces) {
                break;
            }
        }
        Ok(forces)
    }
}

fn is_converged(correction: &[f64], answer: &[f64]) -> bool {
    largest(correction.iter().copied()) <= CONVERGED * largest(answer.iter().copied())
}
