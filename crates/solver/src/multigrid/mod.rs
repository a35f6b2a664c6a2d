//! The `multigrid` method: conjugate gradients preconditioned by smoothed aggregation, after
//! Vaněk, Mandel and Brezina, with a factorisation to fall back on.
//!
//! Each level has a matrix A of B × B blocks, one row of them for each node. A node of the next
//! level is an aggregate of these, and its six unknowns are the aggregate's rigid-body motions.

mod aggregation;
mod basis;
mod coarsest;
mod finest;
mod galerkin;
mod kernels;
mod layout;
mod level;
mod prolongator;
mod sparse;

use crate::conjugate_gradients::{self, FULL_PATIENCE, Outcome, PreconditionedSystem, Stall};
use crate::graph::Graph;
use crate::memory::checked_zeros;
use crate::problem::Shape;
use crate::supernodal::Supernodal;
use crate::{Error, Inertia, Problem, Solver};
use finest::Finest;
use layout::Layout;

/// What the memory is for, in messages.
const HIERARCHY: &str = "the multigrid hierarchy";

type Hierarchy = Box<dyn PreconditionedSystem + Send>;

pub(crate) struct Multigrid {
    shape: Shape,
    layout: Layout,
    patience: usize,
    /// The scales of the values last given, if any were.
    scales: Option<Vec<f64>>,
    hierarchy: Option<Hierarchy>,
    has_stalled: bool,
    fallback: Fallback,
}

enum Fallback {
    Untried,
    TooLarge,
    InUse(Box<Supernodal>),
}

impl Multigrid {
    /// A solver that falls back once it looks like needing over `patience` more iterations.
    pub fn new(problem: &Problem, graph: Graph, patience: usize) -> Result<Self, Error> {
        Ok(Self {
            shape: problem.shape(),
            layout: Layout::new(problem, graph)?,
            patience,
            scales: None,
            hierarchy: None,
            has_stalled: false,
            fallback: Fallback::Untried,
        })
    }

    /// Readies another attempt after a stall, or fails if none is worth making.
    fn recover(&mut self, problem: &Problem, stall: Stall) -> Result<(), Error> {
        let is_first_stall = !self.has_stalled;
        self.has_stalled = true;
        // A faulty model should not cost a huge factorisation before the caller has looked at it.
        let is_loaded_mechanism = stall.diverged && stall.last_converged;
        if (is_first_stall && is_loaded_mechanism) || matches!(self.fallback, Fallback::TooLarge) {
            return Err(stall.into());
        }
        self.fall_back(problem)?;
        // Without a factor, the only hope is to iterate for longer.
        if matches!(self.fallback, Fallback::TooLarge) && self.patience == FULL_PATIENCE {
            return Err(stall.into());
        }
        self.patience = FULL_PATIENCE;
        Ok(())
    }

    /// Gives up the hierarchy to make room for a factor, and computes that if it fits.
    fn fall_back(&mut self, problem: &Problem) -> Result<(), Error> {
        self.hierarchy = None;
        self.fallback = match factorised_directly(problem) {
            Ok(direct) => Fallback::InUse(Box::new(direct)),
            Err(Error::Memory { .. }) => Fallback::TooLarge,
            Err(error) => return Err(error),
        };
        Ok(())
    }
}

fn planned_directly(problem: &Problem) -> Result<Supernodal, Error> {
    let mut direct = Supernodal::new(problem, Graph::new(problem.matrix, problem.blocks)?)?;
    direct.prefer_double();
    Ok(direct)
}

fn factorised_directly(problem: &Problem) -> Result<Supernodal, Error> {
    let mut direct = planned_directly(problem)?;
    direct.factorise(problem)?;
    Ok(direct)
}

fn build_hierarchy(problem: &Problem, layout: &Layout, scales: &[f64]) -> Result<Hierarchy, Error> {
    Ok(match layout.block_size {
        3 => Box::new(Finest::<3>::new(problem, layout, scales)?),
        _ => Box::new(Finest::<6>::new(problem, layout, scales)?),
    })
}

impl Solver for Multigrid {
    fn name(&self) -> &'static str {
        match &self.fallback {
            Fallback::InUse(direct) => direct.name(),
            _ => "multigrid",
        }
    }

    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        if let Fallback::InUse(direct) = &mut self.fallback {
            return direct.factorise(problem);
        }
        // The old hierarchy is freed before the new one is built.
        self.hierarchy = None;
        let scales = self.scales.insert(problem.scales());
        self.hierarchy = Some(build_hierarchy(problem, &self.layout, scales)?);
        Ok(())
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        if let Fallback::InUse(direct) = &mut self.fallback {
            return direct.solve(problem, b, x);
        }
        let scales = self.scales.as_ref().ok_or(Error::NOT_FACTORISED)?;
        let system = match &mut self.hierarchy {
            Some(hierarchy) => hierarchy,
            given_up => given_up.insert(build_hierarchy(problem, &self.layout, scales)?),
        };
        match conjugate_gradients::solve(problem, system.as_mut(), scales, self.patience, b, x)? {
            Outcome::Converged { iterations } => Ok(iterations),
            Outcome::Stalled(stall) => {
                self.recover(problem, stall)?;
                self.solve(problem, b, x)
            }
        }
    }

    fn factorise_signed(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        problem.check_shape(self.shape)?;
        if let Fallback::InUse(direct) = &mut self.fallback {
            return direct.factorise_signed(problem);
        }
        let mut direct = planned_directly(problem)?;
        // A refusal leaves the hierarchy as it was.
        direct.require_double()?;
        self.hierarchy = None;
        let inertia = direct.factorise_signed(problem)?;
        self.fallback = Fallback::InUse(Box::new(direct));
        Ok(inertia)
    }

    fn precondition(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        if let Fallback::InUse(direct) = &mut self.fallback {
            return direct.precondition(problem, b, x);
        }
        let scales = self.scales.as_ref().ok_or(Error::NOT_FACTORISED)?;
        let system = match &mut self.hierarchy {
            Some(hierarchy) => hierarchy,
            given_up => given_up.insert(build_hierarchy(problem, &self.layout, scales)?),
        };
        let (n, entries) = (problem.unknowns(), &self.layout.entries);
        let mut residual = checked_zeros(HIERARCHY, system.len())?;
        let mut correction = checked_zeros(HIERARCHY, system.len())?;
        for first in (0..problem.columns(b, x)?).step_by(2) {
            // An odd column at the end is paired with itself.
            let starts = [first * n, ((first + 1) * n).min(b.len() - n)];
            for i in 0..n {
                residual[entries[i]] = starts.map(|start| b[start + i] * scales[i]);
            }
            system.precondition(&residual, &mut correction);
            for i in 0..n {
                for c in 0..2 {
                    x[starts[c] + i] = correction[entries[i]][c] * scales[i];
                }
            }
        }
        Ok(())
    }
}
