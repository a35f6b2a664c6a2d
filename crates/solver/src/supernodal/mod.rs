//! The `supernodal` method: nested dissection, then a threaded factorisation in dense panels.
//!
//! The sizes of the pivots are folded into L as in a Cholesky factor, so D holds only their signs:
//! S·K·S = L·D·Lᵀ in the order of elimination, where S scales the matrix to a unit diagonal.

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

use bytemuck::{cast_slice, cast_slice_mut};

use crate::conjugate_gradients::{self, FULL_PATIENCE, Outcome};
use crate::cost::{DirectTimes, SINGLE_ITERATIONS};
use crate::dense::Real;
use crate::graph::Graph;
use crate::pivots::{INDEFINITE_SHIFT, Keep};
use crate::problem::Shape;
use crate::progress::Progress;
use crate::scaled::ScaledMatrix;
use crate::threads::Threads;
use crate::{Error, Inertia, Problem, Solver, memory, ordering};
use eliminate::Pivots;
use mixed_precision::MixedPrecision;
use substitute::Substitution;
use symbolic::Symbolic;

/// The most right-hand sides in one pass over the factor.
const BLOCK_COLUMNS: usize = 32;

/// While a row of the right-hand sides fits a vector of this many bytes the threads share the tree,
/// and with more the columns.
const VECTOR_BYTES: usize = 32;

/// A smaller factor is granted without asking the system, which would take longer than computing it.
const SMALL_FACTOR_BYTES: u64 = 1 << 20;

pub(crate) struct Supernodal {
    shape: Shape,
    graph: Graph,
    symbolic: Symbolic,
    threads: Threads,
    scales: Vec<f64>,
    prefers_single: bool,
    /// The values of L, in either precision.
    storage: Vec<f64>,
    /// The columns where D is −1.
    negative: Vec<usize>,
    factor: Factor,
}

/// What the storage holds.
enum Factor {
    None,
    Single,
    /// Conjugate gradients cannot use this one.
    SignedSingle,
    Double,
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
            storage: Vec::new(),
            negative: Vec::new(),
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

    /// Fails if there is no memory for the factor in double precision.
    pub fn require_double(&self) -> Result<(), Error> {
        self.require(size_of::<f64>())
    }

    /// The present storage would be reused or freed first, so only the difference is needed.
    fn require(&self, bytes_per_value: usize) -> Result<(), Error> {
        let held = size_of_val(&self.storage[..]);
        let bytes = (bytes_per_value * self.symbolic.value_count()).saturating_sub(held) as u64;
        if bytes < SMALL_FACTOR_BYTES {
            return Ok(());
        }
        // The calling thread works too, and may not be one of the pool's.
        memory::require_beside_kernels("the factor", bytes, self.threads.count() + 1)
    }

    /// Computes the factor of S·K·S + `shift`·I, in the last one's memory if that is large enough.
    fn compute<T: Real>(
        &mut self,
        problem: &Problem,
        shift: f64,
        keep: Keep,
    ) -> Result<Pivots, Error> {
        self.factor = Factor::None;
        self.negative.clear();
        let count = self.symbolic.value_count();
        let words = (count * size_of::<T>()).div_ceil(size_of::<f64>());
        if self.storage.len() < words {
            // The old factor is freed before the new one is allocated.
            self.storage = Vec::new();
            self.require(size_of::<T>())?;
            self.storage = memory::zeros(words);
        }
        let values: &mut [T] = &mut cast_slice_mut(&mut self.storage)[..count];
        let matrix =
            ScaledMatrix { graph: &self.graph, matrix: problem.matrix, scales: &self.scales };
        let progress = Progress::new(problem, "factorise", self.symbolic.size.flops);
        Ok(numeric::factorise(&self.symbolic, matrix, shift, keep, values, self.threads, &progress))
    }

    /// Computes a signed factor. A refusal for want of memory leaves the last factor as it was.
    fn compute_signed<T: Real>(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        problem.check_shape(self.shape)?;
        self.require(size_of::<T>())?;
        self.scales = problem.signed_scales()?;
        let pivots = self.compute::<T>(problem, 0.0, Keep::EitherSign)?;
        self.negative = pivots.negative;
        Ok(Inertia { negative: self.negative.len(), zero: pivots.replaced })
    }

    fn takes_single(&self) -> bool {
        self.prefers_single || self.require_double().is_err()
    }

    /// Its pivots are too rough to judge the matrix by, and need not be judged: it serves only to
    /// precondition an iteration that checks its own residual.
    fn factorise_single(&mut self, problem: &Problem) -> Result<(), Error> {
        self.compute::<f32>(problem, 0.0, Keep::Positive)?;
        self.factor = Factor::Single;
        Ok(())
    }

    /// Suspect pivots are put to the test of [`INDEFINITE_SHIFT`]. That is rare, so it reuses the
    /// factor's memory and then computes the factor again.
    fn factorise_double(&mut self, problem: &Problem) -> Result<(), Error> {
        if self.compute::<f64>(problem, 0.0, Keep::Positive)?.is_suspect {
            if self.compute::<f64>(problem, INDEFINITE_SHIFT, Keep::Positive)?.replaced > 0 {
                return Err(Error::Indefinite);
            }
            self.compute::<f64>(problem, 0.0, Keep::Positive)?;
        }
        self.factor = Factor::Double;
        Ok(())
    }

    /// x = S·L⁻ᵀ·D·L⁻¹·S·b, in the precision of the factor.
    fn substitute<T: Real>(
        &self,
        problem: &Problem,
        b: &[f64],
        x: &mut [f64],
    ) -> Result<(), Error> {
        let Self { symbolic, scales, negative, threads, .. } = self;
        let factor: &[T] = cast_slice(&self.storage);
        let (n, columns) = (problem.unknowns(), problem.columns(b, x)?);
        let (blocks, tree_threads) = if columns * size_of::<T>() <= VECTOR_BYTES {
            (1, *threads)
        } else {
            (columns.div_ceil(BLOCK_COLUMNS).next_multiple_of(threads.count()), Threads::ONE)
        };
        let block_len = n * columns.div_ceil(blocks);
        let blocks_at_once = blocks.min(threads.count());
        let bytes = size_of::<T>() * block_len * blocks_at_once;
        memory::require("the substitution", bytes as u64)?;
        let progress = Progress::new(problem, "substitute", columns as f64);
        threads.for_each_chunk(x, block_len, |start, x| {
            let b = &b[start..][..x.len()];
            let k = x.len() / n;
            let unknowns = || symbolic.unknowns.iter().map(|&i| i as usize);
            let mut permuted: Vec<T> = memory::zeros(x.len());
            for (row, i) in permuted.chunks_exact_mut(k).zip(unknowns()) {
                (0..k).for_each(|c| row[c] = T::from_f64(b[c * n + i] * scales[i]));
            }
            Substitution { symbolic, factor, negative, k }.solve(&mut permuted, tree_threads);
            for (row, i) in permuted.chunks_exact(k).zip(unknowns()) {
                (0..k).for_each(|c| x[c * n + i] = row[c].into() * scales[i]);
            }
            progress.advance(k as f64);
        });
        Ok(())
    }

    /// Solves by conjugate gradients with a single-precision factor, and gives the iterations.
    /// `None` means that a double-precision factor fits and would be quicker.
    fn iterate(&self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<Option<usize>, Error> {
        let Self { symbolic, scales, threads, .. } = self;
        let room_for_double = self.require_double();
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
            factor: cast_slice(&self.storage),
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
        self.scales = problem.scales();
        if self.takes_single() {
            self.factorise_single(problem)
        } else {
            self.factorise_double(problem)
        }
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        if matches!(self.factor, Factor::SignedSingle) {
            return Err(Error::NOT_FACTORISED);
        }
        if matches!(self.factor, Factor::Single) {
            if let Some(iterations) = self.iterate(problem, b, x)? {
                return Ok(iterations);
            }
            self.prefer_double();
            self.factorise_double(problem)?;
        }
        self.precondition(problem, b, x).map(|()| 0)
    }

    fn factorise_signed(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        let inertia = self.compute_signed::<f64>(problem)?;
        self.factor = Factor::Double;
        Ok(inertia)
    }

    fn estimate_inertia(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        if !self.takes_single() {
            return self.factorise_signed(problem);
        }
        let inertia = self.compute_signed::<f32>(problem)?;
        self.factor = Factor::SignedSingle;
        Ok(inertia)
    }

    fn precondition(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        match &self.factor {
            Factor::None => Err(Error::NOT_FACTORISED),
            Factor::Single | Factor::SignedSingle => self.substitute::<f32>(problem, b, x),
            Factor::Double => self.substitute::<f64>(problem, b, x),
        }
    }
}
