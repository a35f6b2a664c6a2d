//! The `sprs` method: the simplicial (one column at a time) LDLᵀ of `sprs-ldl`.

use sprs::errors::LinalgError;
use sprs::{CsMat, PermOwned, SymmetryCheck, TriMat};
use sprs_ldl::{LdlNumeric, LdlSymbolic};

use crate::graph::Graph;
use crate::pivots::{DOUBLE_ROUND_OFF, INDEFINITE_SHIFT};
use crate::problem::Shape;
use crate::threads::Threads;
use crate::{Error, Inertia, Problem, Solver, memory, ordering};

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
    /// The unknowns in the order of elimination.
    order: Vec<usize>,
    symbolic: LdlSymbolic<usize>,
    numeric: Option<LdlNumeric<f64, usize>>,
    scales: Vec<f64>,
}

impl Simplicial {
    pub fn new(problem: &Problem, graph: &Graph) -> Result<Self, Error> {
        let scales = problem.scales();
        let matrix = both_triangles(problem, &scales, |_| 0.0)?;
        let nodes = ordering::order(problem, graph, Threads::for_problem(problem))?;
        let unknowns = nodes.iter().flat_map(|&node| graph.unknowns(node as usize));
        let padding = problem.unknowns()..matrix.rows();
        let order: Vec<usize> = unknowns.chain(padding).collect();
        let permutation = PermOwned::new(order.clone());
        let symbolic =
            LdlSymbolic::new_perm(matrix.view(), permutation, SymmetryCheck::DontCheckSymmetry);
        Ok(Self { shape: problem.shape(), order, symbolic, numeric: None, scales })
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
            let matrix = both_triangles(problem, &self.scales, |_| shift)?;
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

    /// The first pivot that is round-off gets a unit spring, and the work is done again, until
    /// there is none.
    fn factorise_signed(&mut self, problem: &Problem) -> Result<Inertia, Error> {
        problem.check_shape(self.shape)?;
        self.numeric = None;
        self.scales = problem.signed_scales()?;
        memory::require("the factor", BYTES_PER_FACTOR_ENTRY * self.symbolic.nnz() as u64)?;
        let mut springs = vec![0.0; self.order.len()];
        (problem.progress)("factorise", 0.0);
        for zero in 0..=self.order.len() {
            let matrix = both_triangles(problem, &self.scales, |i| springs[i])?;
            let column = match self.symbolic.clone().factor(matrix.view()) {
                Ok(factor) => {
                    let is_round_off = |pivot: &f64| pivot.abs() <= DOUBLE_ROUND_OFF;
                    let Some(column) = factor.d().iter().position(is_round_off) else {
                        let negative = factor.d().iter().filter(|&&pivot| pivot < 0.0).count();
                        self.numeric = Some(factor);
                        (problem.progress)("factorise", 1.0);
                        return Ok(Inertia { negative, zero });
                    };
                    column
                }
                Err(LinalgError::SingularMatrix(pivot)) => pivot.index,
                Err(_) => break,
            };
            springs[self.order[column]] += 1.0;
        }
        Err(Error::Invalid("its factorisation broke down"))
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

/// S·K·S with `shift(i)` added to each diagonal entry i, and with both of its triangles.
fn both_triangles(
    problem: &Problem,
    scales: &[f64],
    shift: impl Fn(usize) -> f64,
) -> Result<CsMat<f64>, Error> {
    let (n, entries) = (problem.unknowns(), problem.matrix.nnz());
    memory::require("the copy of the matrix", BYTES_PER_COPIED_ENTRY * entries as u64)?;
    let size = n.max(LEAST_ROWS);
    let mut triplets = TriMat::with_capacity((size, size), 2 * entries);
    for (&value, (i, j)) in problem.matrix {
        let (i, j) = (i as usize, j as usize);
        let value = value * scales[i] * scales[j];
        if i == j {
            triplets.add_triplet(i, i, value + shift(i));
        } else {
            triplets.add_triplet(i, j, value);
            triplets.add_triplet(j, i, value);
        }
    }
    (n..size).for_each(|i| triplets.add_triplet(i, i, 1.0));
    Ok(triplets.to_csr())
}
