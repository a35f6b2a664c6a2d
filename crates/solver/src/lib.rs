//! Solvers for the sparse symmetric systems of the direct stiffness method.
//!
//! The crate knows matrices, not structures. Describe a [`Problem`], [`plan`] a [`Solver`] for
//! its pattern, [`factorise`](Solver::factorise) its values, then [`solve`](Solver::solve) for
//! any number of right-hand sides.
//!
//! ```
//! use gusset_solver::{Matrix, Method, Problem, plan};
//!
//! // Two unit springs in a row, held at one end and pulled at the other.
//! let matrix = Matrix::new((2, 2), vec![0, 2, 3], vec![0, 1, 1], vec![2.0, -1.0, 1.0]);
//! let problem = Problem {
//!     matrix: &matrix,
//!     blocks: &[0, 1, 2],
//!     points: &[[1.0, 0.0, 0.0], [2.0, 0.0, 0.0]],
//!     modes: &|_| [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
//!     right_hand_sides: 1,
//!     progress: &|_, _| {},
//! };
//! let mut solver = plan(&problem, Method::Auto)?;
//! solver.factorise(&problem)?;
//! let mut x = [0.0; 2];
//! solver.solve(&problem, &[0.0, 1.0], &mut x)?;
//! assert!((x[0] - 1.0).abs() < 1e-12 && (x[1] - 2.0).abs() < 1e-12);
//! # Ok::<(), gusset_solver::Error>(())
//! ```
//!
//! Work runs on the current rayon pool, which small problems never touch. The same input and
//! thread count give the same bits.

mod auto;
mod conjugate_gradients;
mod cost;
mod dense;
pub mod eigen;
mod error;
mod graph;
mod lists;
pub mod memory;
mod multigrid;
mod ordering;
mod pivots;
mod problem;
mod progress;
mod scaled;
mod simd;
#[cfg(feature = "sprs-ldl")]
mod simplicial;
mod supernodal;
#[cfg(test)]
mod testing;
mod threads;

pub use error::Error;
pub use gusset_memory::Allocator;
pub use problem::{Matrix, Problem};

/// A way to solve the system.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Chooses among the others from predicted time and memory.
    #[default]
    Auto,
    /// The scalar LDLᵀ of `sprs-ldl`, for small problems and as a cross-check.
    Sprs,
    /// Threaded supernodal LDLᵀ after nested dissection.
    Supernodal,
    /// Conjugate gradients with smoothed aggregation, falling back to `Supernodal` on a stall.
    Multigrid,
}

/// How many eigenvalues of a symmetric matrix are not positive.
///
/// By Sylvester's law of inertia, its pivots have the same signs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inertia {
    /// The negative pivots.
    pub negative: usize,
    /// The pivots that were only round-off. With any, `negative` is that of a stiffened matrix.
    pub zero: usize,
}

impl Inertia {
    /// Whether every pivot was positive.
    pub fn is_positive_definite(&self) -> bool {
        self.negative == 0 && self.zero == 0
    }
}

/// A solver planned for one sparsity pattern.
///
/// Every call must be given a problem with the pattern and blocks that [`plan`] saw.
pub trait Solver: Send {
    /// The method now in use, after any fallback: `"sprs"`, `"supernodal"` or `"multigrid"`.
    fn name(&self) -> &'static str;

    /// Does the numeric work for the matrix's current values, reusing the symbolic work.
    ///
    /// A singular matrix is no error. A pivot that is only round-off is stiffened, as if by a
    /// spring, so the caller must judge stability from the solutions.
    ///
    /// A clearly indefinite matrix is [`Error::Indefinite`]. A pivot alone cannot show that: after
    /// one that is nearly zero, round-off can make the next negative by any amount. So a suspect
    /// matrix is refused only if, scaled to a unit diagonal, it also has an eigenvalue below
    /// −10⁻⁸. One that is only slightly indefinite may pass as singular, so success is no test of
    /// definiteness. The iterative paths check their residuals instead: for an indefinite matrix
    /// [`solve`](Self::solve) gives the true solution or an error.
    fn factorise(&mut self, problem: &Problem) -> Result<(), Error>;

    /// Solves for the columns of `b`, which like `x` is column-major with a row per unknown.
    ///
    /// Returns the most iterations that a column took, or 0 for a plain substitution. An
    /// iteration that does not converge is never `Ok`. If the last of several columns converges
    /// while another diverges as a load on a mechanism does, multigrid reports
    /// [`Error::NoConvergence`] once, and falls back to a factorisation only on the next stall.
    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error>;

    /// Computes L·D·Lᵀ in double precision for any symmetric matrix of the planned pattern, whose
    /// diagonal may be negative or zero. [`solve`](Self::solve) then substitutes with it.
    ///
    /// A pivot that is only round-off is replaced, and counted in [`Inertia::zero`]. Rows are not
    /// exchanged, so an indefinite matrix can have such a pivot without being singular, and loses
    /// accuracy to a small one. Multigrid falls back to `supernodal`.
    fn factorise_signed(&mut self, _problem: &Problem) -> Result<Inertia, Error> {
        Err(Error::Invalid("this solver has no signed factorisation"))
    }

    /// [`factorise_signed`](Self::factorise_signed), but in single precision where that is much
    /// quicker or all that fits. The inertia is then that of a nearby matrix, and the factor serves
    /// only to [`precondition`](Self::precondition).
    fn estimate_inertia(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        self.factorise_signed(problem)
    }

    /// Solves approximately, by one substitution or one multigrid cycle for each column of `b`.
    fn precondition(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<(), Error> {
        self.solve(problem, b, x).map(|_| ())
    }
}

/// Chooses a solver and does the work that depends only on the pattern.
pub fn plan(problem: &Problem, method: Method) -> Result<Box<dyn Solver>, Error> {
    problem.check()?;
    let graph = graph::Graph::new(problem.matrix, problem.blocks)?;
    match method {
        Method::Auto => auto::choose(problem, graph),
        #[cfg(feature = "sprs-ldl")]
        Method::Sprs => Ok(Box::new(simplicial::Simplicial::new(problem, &graph)?)),
        #[cfg(not(feature = "sprs-ldl"))]
        Method::Sprs => Err(Error::Unavailable("sprs")),
        Method::Supernodal => Ok(Box::new(supernodal::Supernodal::new(problem, graph)?)),
        Method::Multigrid => Ok(Box::new(multigrid::Multigrid::new(
            problem,
            graph,
            conjugate_gradients::FULL_PATIENCE,
        )?)),
    }
}

/// Like [`plan`], but always a direct method, which factorises in double precision wherever that
/// fits. It suits many factorisations and solves.
pub fn plan_direct(problem: &Problem, method: Method) -> Result<Box<dyn Solver>, Error> {
    if method == Method::Sprs || (method == Method::Auto && auto::suits_sprs(problem)) {
        return plan(problem, Method::Sprs);
    }
    problem.check()?;
    let graph = graph::Graph::new(problem.matrix, problem.blocks)?;
    let mut solver = supernodal::Supernodal::new(problem, graph)?;
    solver.prefer_double();
    Ok(Box::new(solver))
}
