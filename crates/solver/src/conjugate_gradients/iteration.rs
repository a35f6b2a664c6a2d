//! The recurrences of conjugate gradients, for a pair of columns.

use std::array::from_fn;

use super::convergence::{Convergence, RESIDUAL_TOLERANCE, State};
use super::{Pair, PreconditionedSystem};
use crate::Error;
use crate::memory::{require, zeros};
use crate::threads::Threads;

/// A search direction with a smaller Rayleigh quotient pᵀAp / pᵀp lies in the null space.
const NULL_CURVATURE: f64 = 1e-14;
/// Restarts from the true residual. If these do not close the gap, round-off is what keeps it.
const RESTARTS: usize = 3;
/// Entries for each task, and so for each partial sum.
const CHUNK: usize = 1 << 14;

/// The vectors of the method, by their usual letters.
pub(super) struct Iteration<'a> {
    system: &'a mut dyn PreconditionedSystem,
    threads: Threads,
    patience: usize,
    /// The right-hand side.
    b: Vec<Pair>,
    /// The solution.
    x: Vec<Pair>,
    /// The residual b − A·x.
    r: Vec<Pair>,
    /// The preconditioned residual M⁻¹·r.
    z: Vec<Pair>,
    /// The search direction.
    p: Vec<Pair>,
    /// A·p.
    q: Vec<Pair>,
}

impl<'a> Iteration<'a> {
    pub fn new(
        system: &'a mut dyn PreconditionedSystem,
        threads: Threads,
        patience: usize,
    ) -> Result<Self, Error> {
        const VECTORS: usize = 6;
        let len = system.len();
        require("the iteration", (VECTORS * size_of::<Pair>() * len) as u64)?;
        let [b, x, r, z, p, q]: [_; VECTORS] = from_fn(|_| zeros(len));
        Ok(Self { system, threads, patience, b, x, r, z, p, q })
    }

    /// Takes one or two columns, the last first. Each is divided by its largest magnitude, which
    /// is returned, so that it suits single precision.
    pub fn set_right_hand_sides(&mut self, columns: &[f64], scales: &[f64]) -> Pair {
        self.b.fill([0.0; 2]);
        let mut magnitudes = [0.0; 2];
        for (c, column) in columns.rchunks(scales.len()).enumerate() {
            let scaled = || column.iter().zip(scales).map(|(value, scale)| value * scale);
            magnitudes[c] = scaled().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
            for (i, value) in scaled().enumerate() {
                self.b[self.system.entry_of(i)][c] = value / magnitudes[c];
            }
        }
        magnitudes
    }

    /// Writes the solutions, undoing the scaling of [`Self::set_right_hand_sides`].
    pub fn copy_solutions(&self, scales: &[f64], magnitudes: Pair, columns: &mut [f64]) {
        for (c, column) in columns.rchunks_mut(scales.len()).enumerate() {
            for (i, value) in column.iter_mut().enumerate() {
                *value = self.x[self.system.entry_of(i)][c] * scales[i] * magnitudes[c];
            }
        }
    }

    /// Iterates, checks the true residual, and restarts from that if it has drifted. `report` is
    /// told the fraction that is done.
    pub fn converge(&mut self, report: &mut dyn FnMut(f64)) -> [Convergence; 2] {
        self.x.fill([0.0; 2]);
        self.r.copy_from_slice(&self.b);
        let mut columns = self.norms(&self.b).map(Convergence::new);
        for restarts in 0..=RESTARTS {
            self.iterate(&mut columns, report);
            if columns.iter().all(|column| column.state != State::Unconfirmed) {
                break;
            }
            self.recompute_residual();
            let (residual_norms, solution_norms) = (self.norms(&self.r), self.norms(&self.x));
            let otherwise = if restarts == RESTARTS { State::Stalled } else { State::Iterating };
            for (c, column) in columns.iter_mut().enumerate() {
                if column.state == State::Unconfirmed {
                    column.confirm(residual_norms[c], solution_norms[c], otherwise);
                }
            }
        }
        columns
    }

    /// Flexible conjugate gradients (Notay, 2000), until neither column is iterating:
    ///
    /// ```text
    /// z = M⁻¹·r
    /// β = −zᵀq / pᵀq       with the last step's p and q, and 0 at first
    /// p = z + β·p
    /// q = A·p
    /// α = zᵀr / pᵀq
    /// x = x + α·p
    /// r = r − α·q
    /// ```
    ///
    /// This β is Polak and Ribière's. Unlike the usual one, it tolerates a preconditioner that
    /// rounding makes slightly unsymmetric.
    fn iterate(&mut self, columns: &mut [Convergence; 2], report: &mut dyn FnMut(f64)) {
        let mut last_pq: [Option<f64>; 2] = [None; 2];
        while columns.iter().any(Convergence::is_iterating) {
            let iterating = columns.each_ref().map(Convergence::is_iterating);
            self.system.precondition(&self.r, &mut self.z);
            let [zr, zq] = self.dot_products(&self.z, &self.r, &self.q);
            let beta = from_fn(|c| last_pq[c].map_or(0.0, |pq| -pq.recip() * zq[c]));
            self.update_direction(beta, iterating);
            self.system.multiply(&self.p, &mut self.q);
            let [pq, pp] = self.dot_products(&self.p, &self.q, &self.p);
            let breakdown: [Option<State>; 2] = from_fn(|c| breakdown(zr[c], pq[c], pp[c]));
            let alpha =
                from_fn(
                    |c| {
                        if iterating[c] && breakdown[c].is_none() { zr[c] / pq[c] } else { 0.0 }
                    },
                );
            let [rr, xx] = self.step(alpha);
            for c in (0..2).filter(|&c| iterating[c]) {
                last_pq[c] = Some(pq[c]);
                columns[c].record(rr[c].sqrt(), alpha[c] * (pp[c] / xx[c]).sqrt());
                if let Some(failure) = breakdown[c] {
                    columns[c].stop(failure);
                }
            }

            // A slow column rides along with a quick one for free, so both must be hopeless.
            let unfinished = || columns.iter().filter(|column| column.is_iterating());
            if unfinished().all(|column| column.is_hopeless(self.patience)) {
                let unfinished = columns.iter_mut().filter(|column| column.is_iterating());
                unfinished.for_each(Convergence::give_up);
            } else {
                let residuals = unfinished().map(|column| column.residual);
                report(residuals.fold(RESIDUAL_TOLERANCE, f64::max).ln() / RESIDUAL_TOLERANCE.ln());
            }
        }
    }

    /// p = z + β·p, or zero for a column that has stopped.
    fn update_direction(&mut self, beta: Pair, iterating: [bool; 2]) {
        self.threads.for_each_chunk(&mut self.p, CHUNK, |start, p| {
            for (p, z) in p.iter_mut().zip(&self.z[start..]) {
                *p = from_fn(|c| if iterating[c] { z[c] + beta[c] * p[c] } else { 0.0 });
            }
        });
    }

    /// x = x + α·p and r = r − α·q. Returns the new rᵀr and xᵀx.
    fn step(&mut self, alpha: Pair) -> [Pair; 2] {
        let chunks = self.x.chunks_mut(CHUNK).zip(self.r.chunks_mut(CHUNK)).enumerate();
        let partial_sums = self.threads.map(chunks, |(index, (x, r))| {
            let directions = self.p[index * CHUNK..].iter().zip(&self.q[index * CHUNK..]);
            let [mut rr, mut xx] = [[0.0; 2]; 2];
            for ((x, r), (p, q)) in x.iter_mut().zip(r).zip(directions) {
                *x = from_fn(|c| x[c] + alpha[c] * p[c]);
                *r = from_fn(|c| r[c] - alpha[c] * q[c]);
                rr = from_fn(|c| rr[c] + r[c] * r[c]);
                xx = from_fn(|c| xx[c] + x[c] * x[c]);
            }
            [rr, xx]
        });
        add_in_order(&partial_sums)
    }

    /// r = b − A·x, which round-off makes differ from the updated residual.
    fn recompute_residual(&mut self) {
        self.system.multiply(&self.x, &mut self.q);
        self.threads.for_each_chunk(&mut self.r, CHUNK, |start, r| {
            for ((r, b), q) in r.iter_mut().zip(&self.b[start..]).zip(&self.q[start..]) {
                *r = from_fn(|c| b[c] - q[c]);
            }
        });
    }

    fn norms(&self, v: &[Pair]) -> Pair {
        let [squares, _] = self.dot_products(v, v, v);
        squares.map(f64::sqrt)
    }

    /// uᵀv and uᵀw, in one pass.
    fn dot_products(&self, u: &[Pair], v: &[Pair], w: &[Pair]) -> [Pair; 2] {
        let chunks = u.chunks(CHUNK).zip(v.chunks(CHUNK)).zip(w.chunks(CHUNK));
        let partial_sums = self.threads.map(chunks, |((u, v), w)| {
            let [mut uv, mut uw] = [[0.0; 2]; 2];
            for ((u, v), w) in u.iter().zip(v).zip(w) {
                uv = from_fn(|c| uv[c] + u[c] * v[c]);
                uw = from_fn(|c| uw[c] + u[c] * w[c]);
            }
            [uv, uw]
        });
        add_in_order(&partial_sums)
    }
}

/// How a column fails if no step can be taken, given zᵀr, pᵀq and pᵀp. The preconditioner must be
/// positive along r, and the matrix along p.
fn breakdown(zr: f64, pq: f64, pp: f64) -> Option<State> {
    let preconditioner_is_positive = zr > 0.0;
    let matrix_is_positive = pq > NULL_CURVATURE * pp;
    if !preconditioner_is_positive {
        Some(State::Stalled)
    } else if !matrix_is_positive {
        Some(State::Diverged)
    } else {
        None
    }
}

/// Adds the chunks' two sums in order, so that the results do not depend on the threads.
fn add_in_order(partial_sums: &[[Pair; 2]]) -> [Pair; 2] {
    from_fn(|which| from_fn(|c| partial_sums.iter().map(|sums| sums[which][c]).sum()))
}
