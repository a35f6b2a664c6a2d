//! The lowest eigenvalues of K·x = λ·B·x: natural modes where B is the mass, and buckling factors
//! where it is minus the geometric stiffness.
//!
//! ```
//! use gusset_solver::eigen::{self, Interior, Outcome, Pencil, Request};
//! use gusset_solver::{Matrix, Method, Problem};
//!
//! // Two unit springs in a row, held at one end, with a mass of 2 at the other: ω² = ½ / 2.
//! let stiffness = Matrix::new((2, 2), vec![0, 2, 3], vec![0, 1, 1], vec![2.0, -1.0, 1.0]);
//! let mass = Matrix::new((2, 2), vec![0, 0, 1], vec![1], vec![2.0]);
//! let problem = Problem {
//!     matrix: &stiffness,
//!     blocks: &[0, 1, 2],
//!     points: &[[1.0, 0.0, 0.0], [2.0, 0.0, 0.0]],
//!     modes: &|_| [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
//!     right_hand_sides: 1,
//!     progress: &|_, _| {},
//! };
//! let mut solver = eigen::plan(&problem, Method::Auto, 3)?;
//! let interior = Interior::default();
//! let pencil = Pencil::new(problem, &mass, &interior);
//! let Outcome::Found(modes) = eigen::lowest(solver.as_mut(), &pencil, &Request::new(3))? else {
//!     unreachable!("K is not singular")
//! };
//! assert!(modes.is_count_proved && modes.values.len() == 1);
//! assert!((modes.values[0] - 0.25).abs() < 1e-12);
//! # Ok::<(), gusset_solver::Error>(())
//! ```

mod davidson;
mod free_body;
mod interior;
mod pencil;
mod ritz;
mod search;
mod shifted;
mod small;
mod subspace;
mod symmetric;
mod tall;

use crate::graph::Graph;
use crate::{Error, Method, Problem, Solver, auto};
use free_body::Origin;
pub use interior::Interior;
pub use pencil::Pencil;
use pencil::Products;
use search::Search;
use shifted::Shifted;
pub use small::{dense, dense_product};

/// Up to this many unknowns multigrid has hardly a coarse level, so a factor is used in its place.
const LEAST_MULTIGRID_UNKNOWNS: usize = 1000;

/// What [`lowest`] is to find.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// How many eigenvalues.
    pub count: usize,
    /// Eigenvalues above this count as infinite. By default it is 10¹³ times the least in size,
    /// rigid modes apart.
    pub limit: Option<f64>,
    /// The solver already holds the factorisation, or the hierarchy, of K itself.
    pub holds_stiffness: bool,
    /// K is only semi-definite, as for a free body. B must then be semi-definite.
    pub is_singular: bool,
    /// Approximate eigenvectors without their interior parts, as columns with a row for each of K's.
    pub guesses: &'a [f64],
    /// Only upper bounds are wanted, within some 10% as a rule, and the count is not proved.
    pub is_rough: bool,
}

impl Request<'_> {
    /// The lowest `count` eigenvalues in full, for a definite K that is not yet factorised.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            limit: None,
            holds_stiffness: false,
            is_singular: false,
            guesses: &[],
            is_rough: false,
        }
    }
}

/// Eigenvalues and their vectors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eigenpairs {
    /// In ascending order, with repeated ones repeated. There are fewer than were asked for if
    /// the pencil has no more. Rigid modes come first, as round-off of either sign.
    pub values: Vec<f64>,
    /// A column for each value, with K's unknowns and then the interior ones. They are
    /// B-orthonormal.
    pub vectors: Vec<f64>,
    /// Inertia has shown that none is missed, unless it is within about 10⁻⁶ of the last.
    pub is_count_proved: bool,
    /// The largest of the vectors' last corrections, each relative to its vector in the energy
    /// norm. What is left of a residual is less.
    pub residual: f64,
    /// The passes through the factor or the multigrid cycle.
    pub iterations: usize,
    /// The solver holds the factorisation of K itself.
    pub holds_stiffness: bool,
}

/// What [`lowest`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Outcome {
    /// The eigenpairs.
    Found(Eigenpairs),
    /// K and B share this null vector, which has a row for each of K's: a massless mechanism. It
    /// is looked for only if the request [`is_singular`](Request::is_singular).
    Singular(Vec<f64>),
}

/// The solver to use for `count` eigenvalues.
///
/// [`Method::Auto`] is direct, so that the count can be proved, unless the factor would not fit or
/// would take minutes and several times as long as multigrid. A small problem is always direct.
pub fn plan(problem: &Problem, method: Method, count: usize) -> Result<Box<dyn Solver>, Error> {
    match method {
        Method::Auto => {
            problem.check()?;
            let graph = Graph::new(problem.matrix, problem.blocks)?;
            auto::choose_for_eigenvalues(
                problem,
                graph,
                search::block_size(count.min(problem.unknowns())),
            )
        }
        Method::Multigrid if problem.unknowns() < LEAST_MULTIGRID_UNKNOWNS => {
            crate::plan_direct(problem, method)
        }
        _ => crate::plan(problem, method),
    }
}

/// The lowest positive eigenvalues, and any that are zero, with a `solver` planned for K.
///
/// An iteration that does not converge is [`Error::NoConvergence`], never a result.
pub fn lowest(
    solver: &mut dyn Solver,
    pencil: &Pencil,
    request: &Request,
) -> Result<Outcome, Error> {
    pencil.check()?;
    let is_whole = request.guesses.len().checked_rem(pencil.main_len()).unwrap_or(0) == 0;
    if !is_whole || !request.guesses.iter().all(|value| value.is_finite()) {
        return Err(Error::Invalid("the guesses do not match the matrix"));
    }
    if request.limit.is_some_and(|limit| limit.is_nan() || limit <= 0.0) {
        return Err(Error::Invalid("the limit on the eigenvalues is not positive"));
    }
    let products = Products::new(pencil);
    let mut shifted = Shifted::new(solver, &products);
    let origin = if request.is_singular && pencil.main_len() > 0 {
        match free_body::factorise(&mut shifted)? {
            Origin::At(origin) => origin,
            Origin::Mechanism(motion) => return Ok(Outcome::Singular(motion)),
        }
    } else {
        if !request.holds_stiffness {
            shifted.factorise_definite(0.0)?;
        }
        0.0
    };
    Search::new(shifted, origin, request)?.run().map(Outcome::Found)
}
