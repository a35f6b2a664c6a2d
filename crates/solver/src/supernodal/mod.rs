//! The `supernodal` method: nested dissection, then a threaded factorisation in dense panels.
//!
//! The pivots are always positive, so D is folded into L as in a Cholesky factor: S·K·S = L·Lᵀ in
//! the order of elimination, where S scales the matrix to a unit diagonal.

mod eliminate;
mod mixed_precision;
mod numeric;
mod panel;
mod panel_solve;
mod schedule;
mod substitute;
mod symbolic;
mod tree;
mod update;

use crate::conjugate_gradients::{self, FULL_PATIENCE, Outcome};
use crate::cost::{DirectTimes, SINGLE_ITERATIONS};
use crate::dense::Real;
use crate::graph::Graph;
use crate::pivots::INDEFINITE_SHIFT;
use crate::problem::Shape;
use crate::progress::Progress;
use crate::scaled::ScaledMatrix;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, memory, ordering};
use eliminate::Pivots;
use mixed_precision::MixedPrecision;
use substitute::Substitution;
use symbolic::Symbolic;

/// The most right-hand sides in one pass over the factor.
const BLOCK_COLUMNS: usize = 32;

/// With up to this many right-hand sides the threads share the tree, and with more the columns.
const FEW_COLUMNS: usize = 4;

/// A smaller factor is granted without asking the system, which would take longer than computing it.
const SMALL_FACTOR_BYTES: u64 = 1 << 20;

pub(crate) struct Supernodal {
    shape: Shape,
    graph: Graph,
    symbolic: Symbolic,
    threads: Threads,
    scales: Vec<f64>,
    prefers_single: bool,
    factor: Factor,
}

/// The values of L.
enum Factor {
    None,
    Single(Vec<f32>),
    Double(Vec<f64>),
}

impl Supernodal {
    pub fn new(problem: &Problem, graph: Graph) -> Result<Self, Error> {
        let threads = Threads::for_problem(problem);
        let order = ordering::order(problem, &graph, threads)?;
        let symbolic = Symbolic::new(&graph, &order, threads)?;
        let times = DirectTimes::new(symbolic.size, problem.right_hand_sides);
        Ok(Self {
            shape: problem.shape(),
            graph,
            symbolic,
            threads,
            scales: Vec::new(),
            prefers_single: times.prefer_single(),
            factor: Factor::None,
        })
    }

    /// Keeps to double precision wherever it fits, for a matrix known to be difficult.
    pub fn prefer_double(&mut self) {
        self.prefers_single = false;
    }

    /// Whether there is memory for the factor, in single precision at least.
    pub fn fits(&self) -> bool {
        self.require(size_of::<f32>()).is_ok()
    }

    fn require(&self, bytes_per_value: usize) -> Result<(), Error> {
        let bytes = (bytes_per_value * self.symbolic.value_count()) as u64;
        if bytes < SMALL_FACTOR_BYTES {
            return Ok(());
        }
        // The calling thread works too, and may not be one of the pool's.
        memory::require_beside_kernels("the factor", bytes, self.threads.count() + 1)
    }

    fn zeroed_factor<T: Real>(&self) -> Result<Vec<T>, Error> {
        self.require(size_of::<T>())?;
        Ok(memory::zeros(self.symbolic.value_count()))
    }

    /// Fills a zeroed `factor` with that of S·K·S + `shift`·I.
    fn compute<T: Real>(&self, problem: &Problem, shift: f64, factor: &mut [T]) -> Pivots {
        let (graph, scales) = (&self.graph, &self.scales);
        let matrix = ScaledMatrix { graph, matrix: problem.matrix, scales };
        let progress = Progress::new(problem, "factorise", self.symbolic.size.flops);
        numeric::factorise(&self.symbolic, matrix, shift, factor, self.threads, &progress)
    }

    /// Its pivots are too rough to judge the matrix by, and need not be judged: it serves only to
    /// precondition an iteration that checks its own residual.
    fn single_factor(&self, problem: &Problem) -> Result<Factor, Error> {
        let mut factor = self.zeroed_factor()?;
        self.compute(problem, 0.0, &mut factor);
        Ok(Factor::Single(factor))
    }

    /// Suspect pivots are put to the test of [`INDEFINITE_SHIFT`]. That is rare, so it reuses the
    /// factor's memory and then computes the factor again.
    fn double_factor(&self, problem: &Problem) -> Result<Factor, Error> {
        let mut factor = self.zeroed_factor()?;
        if self.compute(problem, 0.0, &mut factor) == Pivots::Suspect {
            factor.fill(0.0);
            if self.compute(problem, INDEFINITE_SHIFT, &mut factor) != Pivots::Positive {
                return Err(Error::Indefinite);
            }
            factor.fill(0.0);
            self.compute(problem, 0.0, &mut factor);
        }
        Ok(Factor::Double(factor))
    }

    /// x = S·L⁻ᵀ·L⁻¹·S·b, with a double-precision factor.
    fn substitute(
        &self,
        problem: &Problem,
        factor: &[f64],
        b: &[f64],
        x: &mut [f64],
    ) -> Result<(), Error> {
        let Self { symbolic, scales, threads, .. } = self;
        let (n, columns) = (problem.unknowns(), problem.columns(b, x)?);
        let (blocks, tree_threads) = if columns <= FEW_COLUMNS {
            (1, *threads)
        } else {
            (columns.div_ceil(BLOCK_COLUMNS).next_multiple_of(threads.count()), Threads::ONE)
        };
        let block_len = n * columns.div_ceil(blocks);
        let blocks_at_once = blocks.min(threads.count());
        let bytes = size_of::<f64>() * block_len * blocks_at_once;
        memory::require("the substitution", bytes as u64)?;
        let progress = Progress::new(problem, "substitute", columns as f64);
        threads.for_each_chunk(x, block_len, |start, x| {
            let b = &b[start..][..x.len()];
            let k = x.len() / n;
            let unknowns = || symbolic.unknowns.iter().map(|&i| i as usize);
            let mut permuted = memory::zeroed(x.len());
            for (row, i) in permuted.chunks_exact_mut(k).zip(unknowns()) {
                (0..k).for_each(|c| row[c] = b[c * n + i] * scales[i]);
            }
            Substitution { symbolic, factor, k }.solve(&mut permuted, tree_threads);
            for (row, i) in permuted.chunks_exact(k).zip(unknowns()) {
                (0..k).for_each(|c| x[c * n + i] = row[c] * scales[i]);
            }
            progress.advance(k as f64);
        });
        Ok(())
    }

    /// Solves by conjugate gradients with a single-precision factor, and gives the iterations.
    /// `None` means that a double-precision factor fits and would be quicker.
    fn iterate(
        &self,
        problem: &Problem,
        factor: &[f32],
        b: &[f64],
        x: &mut [f64],
    ) -> Result<Option<usize>, Error> {
        let Self { symbolic, scales, threads, .. } = self;
        // This factor would be freed first, so a double one needs only the difference.
        let room_for_double = self.require(size_of::<f64>() - size_of::<f32>());
        let times = DirectTimes::new(symbolic.size, problem.columns(b, x)?);
        let break_even = (times.double / times.single_iteration) as usize;
        let patience =
            if room_for_double.is_ok() { break_even.min(FULL_PATIENCE) } else { FULL_PATIENCE };
        if patience as f64 <= SINGLE_ITERATIONS {
            return Ok(None);
        }
        let mut system = MixedPrecision {
            matrix: problem.matrix,
            scales,
            symbolic,
            factor,
            threads: *threads,
            permuted: memory::zeros(scales.len()),
        };
        match conjugate_gradients::solve(problem, &mut system, scales, patience, b, x)? {
            Outcome::Converged { iterations } => Ok(Some(iterations)),
            Outcome::Stalled(stall) => match room_for_double {
                Ok(()) => Ok(None),
                // More memory would not help a load on a mechanism.
                Err(_) if stall.diverged => Err(stall.into()),
                Err(shortage) => Err(shortage),
            },
        }
    }
}

impl Solver for Supernodal {
    fn name(&self) -> &'static str {
        "supernodal"
    }

    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        // The old factor is freed before the new one is allocated.
        self.factor = Factor::None;
        self.scales = problem.scales();
        self.factor = if self.prefers_single || self.require(size_of::<f64>()).is_err() {
            self.single_factor(problem)?
        } else {
            self.double_factor(problem)?
        };
        Ok(())
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        match &self.factor {
            Factor::None => Err(Error::NOT_FACTORISED),
            Factor::Double(factor) => self.substitute(problem, factor, b, x).map(|()| 0),
            Factor::Single(factor) => {
                if let Some(iterations) = self.iterate(problem, factor, b, x)? {
                    return Ok(iterations);
                }
                self.prefer_double();
                self.factor = Factor::None;
                self.factor = self.double_factor(problem)?;
                self.solve(problem, b, x)
            }
        }
    }
}
