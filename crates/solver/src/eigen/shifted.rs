//! Factorising and solving with K − σ·B.
//!
//! The interior unknowns are eliminated first, which leaves a matrix of K's pattern:
//!
//! ```text
//! S = K − σ·B − σ²·Cᵀ·(I − σ·D)⁻¹·C
//! ```
//!
//! The eigenvalues below σ number the negative pivots of S and of I − σ·D together, as in the
//! algorithm of Wittrick and Williams.

use super::pencil::{Blend, Products};
use crate::{Error, Matrix, Problem, Solver, memory};

/// Where 1 − σ·d is smaller, the shift is at a pole of S.
const AT_POLE: f64 = 1e-10;

/// A factor is tested on this many random vectors, which must shrink to the second figure. A wrong
/// inertia passes about once in 10⁸ times.
const PROBES: usize = 2;
const VANISHED: f64 = 1e-4;

const OUTSIDE_PATTERN: Error = Error::Invalid("the second matrix has entries that the first lacks");

/// The precision of a factorisation.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Precision {
    /// Whichever the solver finds quicker.
    Any,
    Double,
}

/// A solver, and the shift σ of the matrix that it holds.
pub(super) struct Shifted<'a> {
    solver: &'a mut dyn Solver,
    pub products: &'a Products<'a>,
    shift: f64,
    /// S, once there has been a shift.
    schur: Option<Matrix>,
    /// Room for the main rows of the right-hand sides and of the solutions.
    main_rows: Vec<f64>,
}

impl<'a> Shifted<'a> {
    /// The solver is taken to hold K, until something else is factorised.
    pub fn new(solver: &'a mut dyn Solver, products: &'a Products<'a>) -> Self {
        Self { solver, products, shift: 0.0, schur: None, main_rows: Vec::new() }
    }

    pub fn shift(&self) -> f64 {
        self.shift
    }

    /// Whether the solver has a factor, and not just a multigrid hierarchy.
    pub fn is_direct(&self) -> bool {
        self.solver.name() != "multigrid"
    }

    /// Prepares the solver in its own way, for a shift that leaves the matrix semi-definite.
    pub fn factorise_definite(&mut self, shift: f64) -> Result<(), Error> {
        self.form_schur_complement(shift)?;
        self.shift = shift;
        let stiffness = self.products.pencil.stiffness;
        let matrix = self.schur.as_ref().unwrap_or(stiffness.matrix);
        self.solver.factorise(&Problem { matrix, ..stiffness })
    }

    /// Factorises at `shift`, and counts the eigenvalues between zero and it. `None` means that
    /// the factorisation broke down, or was not precise enough.
    pub fn count_below(
        &mut self,
        shift: f64,
        precision: Precision,
    ) -> Result<Option<usize>, Error> {
        let pencil = self.products.pencil;
        let interior_pivots = || pencil.interior.diagonal().iter().map(|d| 1.0 - shift * d);
        if interior_pivots().any(|pivot| pivot.abs() < AT_POLE) {
            return Ok(None);
        }
        self.form_schur_complement(shift)?;
        let matrix = self.schur.as_ref().unwrap_or(pencil.stiffness.matrix);
        let problem = Problem { matrix, ..pencil.stiffness };
        let inertia = match precision {
            Precision::Any => self.solver.estimate_inertia(&problem)?,
            Precision::Double => self.solver.factorise_signed(&problem)?,
        };
        self.shift = shift;
        let negative = inertia.negative + interior_pivots().filter(|&pivot| pivot < 0.0).count();
        // A definite matrix needs no exchange of rows, so its factor is always accurate.
        let is_cholesky = negative == 0 && precision == Precision::Double;
        let is_sound = inertia.zero == 0 && (is_cholesky || self.has_true_inertia()?);
        Ok(is_sound.then_some(negative))
    }

    /// Whether the matrix M that the factor multiplies out to has the inertia of A = K − σ·B.
    ///
    /// If not, some matrix between the two is singular, and so I − M⁻¹·A has an eigenvalue of at
    /// least 1. No step of iterative refinement, e = e − M⁻¹·A·e, could then shrink the part of e
    /// along that direction, which starts at about 1 for a random e. So e must vanish.
    fn has_true_inertia(&mut self) -> Result<bool, Error> {
        let (products, shift) = (self.products, self.shift);
        let len = PROBES * products.tall.rows;
        let (mut error, mut force, mut change) = (vec![0.0; len], vec![0.0; len], vec![0.0; len]);
        products.randomise(&mut fastrand::Rng::with_seed(0), &mut error);
        let mut last_norm = f64::INFINITY;
        loop {
            products.multiply(&|_| Blend::shifted(shift), &error, &mut force);
            self.precondition(&force, &mut change)?;
            error.iter_mut().zip(&change).for_each(|(error, change)| *error -= change);
            let terms = error.iter().zip(products.stiffness_sizes.iter().cycle());
            let norm = terms.map(|(error, size)| size * error * error).sum::<f64>().sqrt();
            let is_shrinking = norm < 0.5 * last_norm;
            if norm <= VANISHED || !is_shrinking {
                return Ok(norm <= VANISHED);
            }
            last_norm = norm;
        }
    }

    fn form_schur_complement(&mut self, shift: f64) -> Result<(), Error> {
        let pencil = self.products.pencil;
        let stiffness = pencil.stiffness.matrix;
        if self.schur.is_none() {
            if shift == 0.0 {
                return Ok(());
            }
            let bytes = (size_of::<f64>() + size_of::<u32>()) * stiffness.nnz();
            memory::require("the shifted matrix", bytes as u64)?;
        }
        let values = self.schur.get_or_insert_with(|| stiffness.clone()).data_mut();
        values.copy_from_slice(stiffness.data());
        // Subtracts `terms` at ascending `columns` of a row.
        let mut subtract = |row: usize, columns: &[u32], terms: &dyn Fn(usize) -> f64| {
            let mut places = stiffness.indptr().outer_inds_sz(row);
            for (index, &column) in columns.iter().enumerate() {
                let place = places.find(|&place| stiffness.indices()[place] == column);
                values[place.ok_or(OUTSIDE_PATTERN)?] -= terms(index);
            }
            Ok::<(), Error>(())
        };
        for (i, row) in pencil.other.outer_iterator().enumerate() {
            subtract(i, row.indices(), &|index| shift * row.data()[index])?;
        }
        let (diagonal, mut terms) = (pencil.interior.diagonal(), Vec::new());
        for group in pencil.interior.groups() {
            for (first, &row) in group.columns.iter().enumerate() {
                terms.clear();
                terms.resize(group.columns.len() - first, 0.0);
                for unknown in group.unknowns.clone() {
                    let couplings = &group.couplings(unknown)[first..];
                    let weight = shift * shift * couplings[0] / (1.0 - shift * diagonal[unknown]);
                    terms.iter_mut().zip(couplings).for_each(|(term, c)| *term += weight * c);
                }
                subtract(row as usize, &group.columns[first..], &|index| terms[index])?;
            }
        }
        Ok(())
    }

    /// Solves (K − σ·B)·x = b as well as one substitution or multigrid cycle does.
    pub fn precondition(&mut self, b: &[f64], x: &mut [f64]) -> Result<(), Error> {
        self.solve_by(b, x, |solver, problem, b, x| solver.precondition(problem, b, x))
    }

    /// Solves (K − σ·B)·x = b in full.
    pub fn solve(&mut self, b: &[f64], x: &mut [f64]) -> Result<(), Error> {
        self.solve_by(b, x, |solver, problem, b, x| solver.solve(problem, b, x).map(|_| ()))
    }

    /// With b = (f, g) and x = (u, v):
    ///
    /// ```text
    /// S·u = f + σ·Cᵀ·(I − σ·D)⁻¹·g
    ///   v = (I − σ·D)⁻¹·(g + σ·C·u)
    /// ```
    fn solve_by(&mut self, b: &[f64], x: &mut [f64], solve: MainSolve) -> Result<(), Error> {
        let (pencil, tall, shift) = (self.products.pencil, self.products.tall, self.shift);
        let matrix = self.schur.as_ref().unwrap_or(pencil.stiffness.matrix);
        let problem = Problem { matrix, progress: &|_, _| {}, ..pencil.stiffness };
        let (n, interior) = (pencil.main_len(), pencil.interior);
        if interior.is_empty() {
            return solve(self.solver, &problem, b, x);
        }
        let len = n * tall.columns(b);
        if self.main_rows.len() < 2 * len {
            self.main_rows = memory::checked_zeros("the substitution", 2 * len)?;
        }
        let (main_b, main_x) = self.main_rows[..2 * len].split_at_mut(len);
        let pivot = |unknown: usize| 1.0 - shift * interior.diagonal()[unknown];
        tall.threads.for_each_chunk(main_b, n, |start, condensed| {
            let (f, g) = b[start / n * tall.rows..].split_at(n);
            condensed.copy_from_slice(f);
            for group in interior.groups().take_while(|_| shift != 0.0) {
                for unknown in group.unknowns.clone() {
                    let weight = shift * g[unknown] / pivot(unknown);
                    for (&j, c) in group.columns.iter().zip(group.couplings(unknown)) {
                        condensed[j as usize] += weight * c;
                    }
                }
            }
        });
        solve(self.solver, &problem, main_b, main_x)?;
        tall.threads.for_each_chunk(x, tall.rows, |start, x| {
            let ((u, v), g) = (x.split_at_mut(n), &b[start + n..start + tall.rows]);
            u.copy_from_slice(&main_x[start / tall.rows * n..][..n]);
            v.copy_from_slice(g);
            for group in interior.groups().take_while(|_| shift != 0.0) {
                for unknown in group.unknowns.clone() {
                    let terms = group.columns.iter().zip(group.couplings(unknown));
                    let coupled: f64 = terms.map(|(&j, c)| c * u[j as usize]).sum();
                    v[unknown] = (g[unknown] + shift * coupled) / pivot(unknown);
                }
            }
        });
        Ok(())
    }
}

/// A way to solve with S.
type MainSolve = fn(&mut dyn Solver, &Problem, &[f64], &mut [f64]) -> Result<(), Error>;
