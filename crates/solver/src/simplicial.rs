//! The `sprs` method: the simplicial (one column at a time) LDLᵀ of `sprs-ldl`.

use sprs::{CsMat, PermOwned, SymmetryCheck, TriMat};
use sprs_ldl::{LdlNumeric, LdlSymbolic};

use crate::graph::Graph;
use crate::pivots::{DOUBLE_ROUND_OFF, INDEFINITE_SHIFT};
use crate::problem::Shape;
use crate::threads::Threads;
use crate::{Error, Problem, Solver, memory, ordering};

/// sprs-ldl cannot replace a pivot, so a singular matrix gets the least of these on its diagonal
/// that makes every pivot positive.
const SHIFTS: [f64; 4] = [0.0, 1e-13, 1e-11, INDEFINITE_SHIFT];

/// sprs-ldl needs this many rows, so a smaller matrix is padded with the identity.
const LEAST_ROWS: usize = 2;

/// A value and its row.
const BYTES_PER_FACTOR_ENTRY: u64 = 16;
/// An entry of the upper triangle becomes two triplets, and then two compressed entries.
const BYTES_PER_COPIED_ENTRY: u64 = 2 * (24 + 16);

pub(crate) struct Simplicial {
    shape: Shape,
    symbolic: LdlSymbolic<usize>,
    numeric: Option<LdlNumeric<f64, usize>>,
    scales: Vec<f64>,
}

impl Simplicial {
    pub fn new(problem: &Problem, graph: &Graph) -> Result<Self, Error> {
        let scales = problem.scales();
        let matrix = both_triangles(problem, &scales, 0.0)?;
        let nodes = ordering::order(problem, graph, Threads::for_problem(problem))?;
        let unknowns = nodes.iter().flat_map(|&node| graph.unknowns(node as usize));
        let padding = problem.unknowns()..matrix.rows();
        let order = PermOwned::new(unknowns.chain(padding).collect());
        let symbolic =
            LdlSymbolic::new_perm(matrix.view(), order, SymmetryCheck::DontCheckSymmetry);
        Ok(Self { shape: problem.shape(), symbolic, numeric: None, scales })
    }
}

impl Solver for Simplicial {
    fn name(&self) -> &'static str {
        "sprs"
    }

    /// S·K·S + shift·I = L·D·Lᵀ, in the order of elimination.
    fn factorise(&mut self, problem: &Problem) -> Result<(), Error> {
        problem.check_shape(self.shape)?;
        self.numeric = None;
        self.scales = problem.scales();
        memory::require("the factor", BYTES_PER_FACTOR_ENTRY * self.symbolic.nnz() as u64)?;
        for shift in SHIFTS {
            (problem.progress)("factorise", 0.0);
            let matrix = both_triangles(problem, &self.scales, shift)?;
            if let Ok(factor) = self.symbolic.clone().factor(matrix.view())
                && factor.d().iter().all(|&pivot| pivot > DOUBLE_ROUND_OFF)
            {
                self.numeric = Some(factor);
                (problem.progress)("factorise", 1.0);
                return Ok(());
            }
        }
        if problem.matrix.data().iter().all(|value| value.is_finite()) {
            Err(Error::Indefinite)
        } else {
            Err(Error::Invalid("the matrix is not finite and positive semi-definite"))
        }
    }

    /// x = S·(L·D·Lᵀ)⁻¹·S·b.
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

/// S·K·S + shift·I, with both of its triangles.
fn both_triangles(problem: &Problem, scales: &[f64], shift: f64) -> Result<CsMat<f64>, Error> {
    let (n, entries) = (problem.unknowns(), problem.matrix.nnz());
    memory::require("the copy of the matrix", BYTES_PER_COPIED_ENTRY * entries as u64)?;
    let size = n.max(LEAST_ROWS);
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
