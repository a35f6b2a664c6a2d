//! The `supernodal` method: nested dissection, then a threaded factorisation in dense panels.
//!
//! The pivots are always positive, so D is folded into L as in a Cholesky factor.

mod numeric;
mod substitute;
mod symbolic;
mod tree;

use crate::dense::Real;
use crate::graph::{Graph, Scaled};
use crate::progress::Progress;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, memory, ordering};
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
    factor: Factor,
}

enum Factor {
    None,
    Double(Vec<f64>),
}

impl Supernodal {
    pub fn new(problem: &Problem, graph: Graph) -> Result<Self, Error> {
        let threads = Threads::for_entries(problem.matrix.nnz());
        let order = ordering::order(problem, &graph, threads)?;
        let symbolic = Symbolic::new(&graph, &order, threads)?;
        Ok(Self {
            shape: problem.shape(),
            graph,
            symbolic,
            threads,
            scales: Vec::new(),
            factor: Factor::None,
        })
    }

    fn compute<T: Real>(&self, problem: &Problem) -> Result<Vec<T>, Error> {
        let mut values = memory::checked_zeros("the factor", self.symbolic.stored())?;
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
        self.factor = Factor::Double(self.compute(problem)?);
        Ok(())
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        match &self.factor {
            Factor::None => Err(Error::NOT_FACTORISED),
            Factor::Double(values) => self.substitute(problem, values, b, x).map(|()| 0),
        }
    }
}
