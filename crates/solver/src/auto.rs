//! The choice of a method.

use crate::conjugate_gradients::FULL_PATIENCE;
use crate::cost::{DirectTimes, LONG_WAIT, MultigridTimes};
use crate::graph::Graph;
use crate::multigrid::Multigrid;
use crate::supernodal::Supernodal;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, memory, ordering};

/// Up to this many unknowns, scalar code is as quick as any.
const SPRS_UNKNOWNS: usize = 300;

/// Up to this many unknowns even a dense factor is cheap, so nothing is predicted.
const DIRECT_UNKNOWNS: usize = 3000;

/// A factorisation's time is sure and multigrid's is not, so multigrid must win by this factor.
const MULTIGRID_MARGIN: f64 = 1.3;

/// For eigenvalues a factor proves the count, which is worth this many times multigrid's time.
const PROOF_MARGIN: f64 = 4.0;

pub(crate) fn suits_sprs(problem: &Problem) -> bool {
    cfg!(feature = "sprs-ldl") && problem.unknowns() <= SPRS_UNKNOWNS
}

/// The method for eigenvalues, iterated in a block of this many `columns`.
pub(crate) fn choose_for_eigenvalues(
    problem: &Problem,
    graph: Graph,
    columns: usize,
) -> Result<Box<dyn Solver>, Error> {
    if problem.unknowns() <= DIRECT_UNKNOWNS {
        return choose(problem, graph);
    }
    let factor = ordering::estimate(problem, &graph, Threads::for_problem(problem))?;
    let fits = memory::require("the factor", (size_of::<f32>() as f64 * factor.entries) as u64);
    let direct = DirectTimes::new(factor, columns);
    let multigrid = MultigridTimes::new(&graph, columns);
    // One factorisation finds the eigenvalues, and another counts them.
    let direct_total = 2.0 * direct.single;
    if fits.is_err() || direct_total > LONG_WAIT.max(PROOF_MARGIN * multigrid.total) {
        return Ok(Box::new(Multigrid::new(problem, graph, FULL_PATIENCE)?));
    }
    supernodal_if_it_fits(problem, graph)
}

pub(crate) fn choose(problem: &Problem, graph: Graph) -> Result<Box<dyn Solver>, Error> {
    #[cfg(feature = "sprs-ldl")]
    if suits_sprs(problem) {
        return Ok(Box::new(crate::simplicial::Simplicial::new(problem, &graph)?));
    }
    if problem.unknowns() <= DIRECT_UNKNOWNS {
        return Ok(Box::new(Supernodal::new(problem, graph)?));
    }
    let factor = ordering::estimate(problem, &graph, Threads::for_problem(problem))?;
    let single_precision_bytes = size_of::<f32>() as f64 * factor.entries;
    if memory::require("the factor", single_precision_bytes as u64).is_err() {
        return Ok(Box::new(Multigrid::new(problem, graph, FULL_PATIENCE)?));
    }
    let direct = DirectTimes::new(factor, problem.right_hand_sides);
    let multigrid = MultigridTimes::new(&graph, problem.right_hand_sides);
    if MULTIGRID_MARGIN * multigrid.total < direct.double.min(direct.single) {
        let break_even = (direct.double / multigrid.iteration) as usize;
        return Ok(Box::new(Multigrid::new(problem, graph, break_even.min(FULL_PATIENCE))?));
    }
    supernodal_if_it_fits(problem, graph)
}

fn supernodal_if_it_fits(problem: &Problem, graph: Graph) -> Result<Box<dyn Solver>, Error> {
    match Supernodal::new(problem, graph) {
        Ok(solver) if solver.fits() => Ok(Box::new(solver)),
        // The estimate of the factor was too low.
        Ok(_) | Err(Error::Memory { .. }) => {
            let graph = Graph::new(problem.matrix, problem.blocks)?;
            Ok(Box::new(Multigrid::new(problem, graph, FULL_PATIENCE)?))
        }
        Err(error) => Err(error),
    }
}
