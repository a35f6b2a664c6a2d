//! The `supernodal` method: nested dissection, then a threaded factorisation in dense panels.
//!
//! The pivots are always positive, so D is folded into L as in a Cholesky factor.

mod numeric;
mod panel;
mod single;
mod substitute;
mod symbolic;
mod tree;

use crate::cg::FULL_PATIENCE;
use crate::dense::Real;
use crate::graph::{Graph, Scaled};
use crate::progress::Progress;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, cg, cost, memory, ordering};
use single::Preconditioned;
use substitute::Substitution;
use symbolic::Symbolic;

/// The most right-hand sides in one pass over the factor.
const BLOCK_COLUMNS: usize = 32;

pub(crate) struct Supernodal {
    shape: (usize, usize),
    graph: Graph,
    symbolic: Symbolic,
    threads: Threads,
    scales: Vec<f64>,
    prefers_single: bool,
    factor: Factor,
}

enum Factor {
    None,
    Single(Vec<f32>),
    Double(Vec<f64>),
}

impl Supernodal {
    pub fn new(problem: &Problem, graph: Graph) -> Result<Self, Error> {
        let threads = Threads::for_entries(problem.matrix.nnz());
        let order = ordering::order(problem, &graph, threads)?;
        let symbolic = Symbolic::new(&graph, &order, threads)?;
        let prefers_single = cost::prefers_single(symbolic.cost, problem.right_hand_sides);
        Ok(Self {
            shape: problem.shape(),
            graph,
            symbolic,
            threads,
            scales: Vec::new(),
            prefers_single,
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
        let bytes = (bytes_per_value * self.symbolic.stored()) as u64;
        if bytes < 1 << 20 {
            return Ok(());
        }
        // The calling thread works too, and may not be one of the pool's.
        memory::require_beside_kernels("the factor", bytes, self.threads.count() + 1)
    }

    fn compute<T: Real>(&self, problem: &Problem) -> Result<Vec<T>, Error> {
        self.require(size_of::<T>())?;
        let mut values = memory::zeros(self.symbolic.stored());
        let matrix = Scaled { graph: &self.graph, matrix: problem.matrix, scales: &self.scales };
        let progress = Progress::new(problem, "factorise", self.symbolic.cost.flops);
        numeric::factorise(&self.symbolic, matrix, &mut values, self.threads, &progress);
        Ok(values)
    }

    /// Solves with a double-precision factor. Threads share the tree when there are few columns,
    /// and the columns when there are many.
    fn substitute(
        &self,
        problem: &Problem,
        values: &[f64],
        b: &[f64],
        x: &mut [f64],
    ) -> Result<(), Error> {
        let (n, unknowns) = (problem.unknowns(), &self.symbolic.unknowns);
        let columns = problem.columns(b, x)?;
        let many = columns > 4;
        let blocks = if many {
            columns.div_ceil(BLOCK_COLUMNS).next_multiple_of(self.threads.count())
        } else {
            1
        };
        let width = columns.div_ceil(blocks);
        memory::require(
            "the substitution",
            (8 * n * width * blocks.min(self.threads.count())) as u64,
        )?;
        let progress = Progress::new(problem, "substitute", columns as f64);
        self.threads.chunks(x, n * width, |start, x| {
            let (b, k) = (&b[start..][..x.len()], x.len() / n);
            let mut work = memory::zeroed(x.len());
            for (row, &i) in work.chunks_exact_mut(k).zip(unknowns) {
                (0..k).for_each(|c| row[c] = b[c * n + i as usize] * self.scales[i as usize]);
            }
            Substitution { symbolic: &self.symbolic, values, k }
                .solve(&mut work, self.threads.when(!many));
            for (row, &i) in work.chunks_exact(k).zip(unknowns) {
                (0..k).for_each(|c| x[c * n + i as usize] = row[c] * self.scales[i as usize]);
            }
            progress.advance(k as f64);
        });
        Ok(())
    }
}

impl Solver for Supernodal {
    fn name(&self) -> &'static str {
        "supernodal"
    }

    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        self.factor = Factor::None;
        self.scales = problem.scales();
        self.factor = if self.prefers_single || self.require(size_of::<f64>()).is_err() {
            Factor::Single(self.compute(problem)?)
        } else {
            Factor::Double(self.compute(problem)?)
        };
        Ok(())
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        let values = match &self.factor {
            Factor::None => return Err(Error::NOT_FACTORISED),
            Factor::Double(values) => return self.substitute(problem, values, b, x).map(|()| 0),
            Factor::Single(values) => values,
        };
        let Self { symbolic, scales, threads, .. } = &*self;
        // This factor would be freed first, so a double one needs only the difference.
        let room = self.require(size_of::<f64>() - size_of::<f32>());
        let columns = problem.columns(b, x)?;
        let break_even =
            cost::double(symbolic.cost, columns) / cost::single_iteration(symbolic.cost, columns);
        let patience =
            if room.is_ok() { FULL_PATIENCE.min(break_even as usize) } else { FULL_PATIENCE };
        if patience as f64 > cost::SINGLE_ITERATIONS {
            let (matrix, work) = (problem.matrix, memory::zeros(scales.len()));
            let mut system =
                Preconditioned { matrix, scales, symbolic, values, threads: *threads, work };
            match (cg::solve(problem, &mut system, scales, patience, b, x)?, room) {
                (Ok(iterations), _) => return Ok(iterations),
                (Err(stall), Err(_)) if stall.diverged => return Err(stall.into()),
                (Err(_), room) => room?,
            }
        }
        self.prefer_double();
        self.factor = Factor::None;
        self.factor = Factor::Double(self.compute(problem)?);
        self.solve(problem, b, x)
    }
}
