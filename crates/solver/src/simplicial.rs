//! The `sprs` method: the scalar LDLᵀ of `sprs-ldl`.

use sprs::{CsMat, PermOwned, SymmetryCheck, TriMat};
use sprs_ldl::{LdlNumeric, LdlSymbolic};

use crate::graph::Graph;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, memory, ordering};

/// A pivot of the scaled matrix at or below this is round-off.
const ROUND_OFF: f64 = 1e-14;

pub(crate) struct Simplicial {
    shape: (usize, usize),
    symbolic: LdlSymbolic<usize>,
    numeric: Option<LdlNumeric<f64, usize>>,
    scales: Vec<f64>,
}

impl Simplicial {
    pub fn new(problem: &Problem, graph: &Graph) -> Result<Self, Error> {
        let scales = problem.scales();
        let matrix = both_triangles(problem, &scales, 0.0)?;
        let nodes = ordering::order(problem, graph, Threads::for_entries(problem.matrix.nnz()))?;
        let unknowns = nodes.iter().flat_map(|&node| graph.unknowns(node as usize));
        let order = PermOwned::new(unknowns.chain(problem.unknowns()..matrix.rows()).collect());
        let symbolic =
            LdlSymbolic::new_perm(matrix.view(), order, SymmetryCheck::DontCheckSymmetry);
        Ok(Self { shape: problem.shape(), symbolic, numeric: None, scales })
    }
}

impl Solver for Simplicial {
    fn name(&self) -> &'static str {
        "sprs"
    }

    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        self.numeric = None;
        self.scales = problem.scales();
        memory::require("the factor", 16 * self.symbolic.nnz() as u64)?;
        // sprs-ldl cannot replace a pivot, so a singular matrix gets the least shift that works.
        for shift in [0.0, 1e-13, 1e-11, 1e-8, 1e-4, 1.0, 1e4] {
            (problem.progress)("factorise", 0.0);
            let matrix = both_triangles(problem, &self.scales, shift)?;
            let factor = self.symbolic.clone().factor(matrix.view()).ok();
            self.numeric =
                factor.filter(|factor| factor.d().iter().all(|&pivot| pivot > ROUND_OFF));
            if self.numeric.is_some() {
                (problem.progress)("factorise", 1.0);
                return Ok(());
            }
        }
        Err(Error::Invalid("the matrix is not finite and positive semi-definite"))
    }

    fn solve(&mut self, problem: &Problem, b: &[f64], x: &mut [f64]) -> Result<usize, Error> {
        problem.check_shape(self.shape)?;
        let numeric = self.numeric.as_ref().ok_or(Error::NOT_FACTORISED)?;
        let n = problem.unknowns();
        let mut scaled = vec![0.0; numeric.problem_size()];
        for column in 0..problem.columns(b, x)? {
            for i in 0..n {
                scaled[i] = b[column * n + i] * self.scales[i];
            }
            let solution = numeric.solve(&scaled);
            for i in 0..n {
                x[column * n + i] = solution[i] * self.scales[i];
            }
        }
        Ok(0)
    }
}

/// The whole scaled matrix plus `shift` on its diagonal, padded to the two rows sprs-ldl needs.
fn both_triangles(problem: &Problem, scales: &[f64], shift: f64) -> Result<CsMat<f64>, Error> {
    let (n, entries) = problem.shape();
    memory::require("the copy of the matrix", 80 * entries as u64)?;
    let size = n.max(2);
    let mut triplets = TriMat::with_capacity((size, size), 2 * entries);
    for (&value, (i, j)) in problem.matrix {
        let (i, j) = (i as usize, j as usize);
        let value = value * scales[i] * scales[j];
        if i == j {
            triplets.add_triplet(i, i, value + shift);
        } else {
            triplets.add_triplet(i, j, value);
            triplets.add_triplet(j, i, value);
        }
    }
    (n..size).for_each(|i| triplets.add_triplet(i, i, 1.0));
    Ok(triplets.to_csr())
}
