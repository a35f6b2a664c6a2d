//! The `multigrid` method: conjugate gradients preconditioned by smoothed aggregation, after
//! Vaněk, Mandel and Brezina, with a factorisation to fall back on.

mod basis;
mod coarsen;
mod finest;
mod kernels;
mod layout;
mod level;
mod sparse;

use crate::cg::{self, FULL_PATIENCE, System};
use crate::graph::Graph;
use crate::supernodal::Supernodal;
use crate::{Error, Problem, Solver};
use finest::Finest;
use layout::Layout;
pub(crate) use layout::block_size;

pub(crate) struct Multigrid {
    shape: (usize, usize),
    layout: Layout,
    patience: usize,
    /// The scales of the values last given, if any were.
    scales: Option<Vec<f64>>,
    system: Option<Box<dyn System + Send>>,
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
            system: None,
            has_stalled: false,
            fallback: Fallback::Untried,
        })
    }

    /// Gives up the hierarchy to make room for a factor, and computes that if it fits.
    fn fall_back(&mut self, problem: &Problem) -> Result<(), Error> {
        self.system = None;
        let direct = Graph::new(problem.matrix, problem.blocks).and_then(|graph| {
            let mut direct = Supernodal::new(problem, graph)?;
            direct.prefer_double();
            direct.factorise(problem).map(|()| direct)
        });
        self.fallback = match direct {
            Ok(direct) => Fallback::InUse(Box::new(direct)),
            Err(Error::Memory { .. }) => Fallback::TooLarge,
            Err(error) => return Err(error),
        };
        Ok(())
    }
}

fn hierarchy(
    problem: &Problem,
    layout: &Layout,
    scales: &[f64],
) -> Result<Box<dyn System + Send>, Error> {
    Ok(match layout.size {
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
        self.system = None;
        let scales = self.scales.insert(problem.scales());
        self.system = Some(hierarchy(problem, &self.layout, scales)?);
        Ok(())
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        if let Fallback::InUse(direct) = &mut self.fallback {
            return direct.solve(problem, b, x);
        }
        let scales = self.scales.as_ref().ok_or(Error::NOT_FACTORISED)?;
        let system = match &mut self.system {
            Some(system) => system,
            dropped => dropped.insert(hierarchy(problem, &self.layout, scales)?),
        };
        let stall = match cg::solve(problem, system.as_mut(), scales, self.patience, b, x)? {
            Ok(iterations) => return Ok(iterations),
            Err(stall) => stall,
        };
        let first_stall = !std::mem::replace(&mut self.has_stalled, true);
        let loaded_mechanism = stall.diverged && stall.last_converged;
        if first_stall && loaded_mechanism || matches!(self.fallback, Fallback::TooLarge) {
            return Err(stall.into());
        }
        self.fall_back(problem)?;
        let was_patient = std::mem::replace(&mut self.patience, FULL_PATIENCE) == FULL_PATIENCE;
        if was_patient && matches!(self.fallback, Fallback::TooLarge) {
            return Err(stall.into());
        }
        self.solve(problem, b, x)
    }
}
