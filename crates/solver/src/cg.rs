//! Preconditioned conjugate gradients on the diagonally scaled system.
//!
//! Columns go two at a time, each with its own step lengths, because a pass over a matrix is
//! bound by memory and costs little more for two than for one.

use std::array::from_fn;

use crate::memory::{require, zeros};
use crate::threads::Threads;
use crate::{Error, Problem};

/// One entry of each of two columns.
pub(crate) type Pair = [f64; 2];

/// The relative residual to reach.
const TOLERANCE: f64 = 1e-10;
/// The relative error to reach as well, since a small residual can hide a smooth error.
const ERROR_TOLERANCE: f64 = 3e-9;
/// At this relative residual the error is as small as round-off lets it be.
const TIGHTEST: f64 = 1e-13;
/// Round-off leaves a residual of up to about this times the solution's norm.
const FLOOR: f64 = 8.0 * f64::EPSILON;
/// A larger relative residual is never put down to round-off, however large the solution.
const LOOSEST: f64 = 1e-6;
/// A search direction with a smaller Rayleigh quotient lies in the null space.
const NULL_CURVATURE: f64 = 1e-14;
/// Entries for each task, and so for each partial sum.
const CHUNK: usize = 1 << 14;

/// A matrix with a unit diagonal and its preconditioner, in a numbering of their own.
pub(crate) trait System {
    /// The length of its vectors. Entries that belong to no unknown stay zero.
    fn len(&self) -> usize;
    /// The entry that holds an unknown.
    fn slot(&self, unknown: usize) -> usize;
    fn multiply(&self, x: &[Pair], product: &mut [Pair]);
    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]);
}

/// An iteration that was given up.
#[derive(Clone, Copy)]
pub(crate) struct Stall {
    iterations: usize,
    residual: f64,
    /// It went the way of a load on a mechanism.
    pub diverged: bool,
    /// The last column, at least, converged.
    pub last_converged: bool,
}

impl From<Stall> for Error {
    fn from(Stall { iterations, residual, .. }: Stall) -> Self {
        Self::NoConvergence { iterations, residual }
    }
}

/// The iterations worth waiting for when there is no cheaper way.
pub(crate) const FULL_PATIENCE: usize = 1000;

/// Solves for every column, and gives the most iterations that one took. A column is given up
/// once it looks like needing more than `patience` further iterations.
pub(crate) fn solve(
    problem: &Problem,
    system: &mut dyn System,
    scales: &[f64],
    patience: usize,
    b: &[f64],
    x: &mut [f64],
) -> Result<Result<usize, Stall>, Error> {
    let (n, len, columns) = (problem.unknowns(), system.len(), problem.columns(b, x)?);
    if columns == 0 {
        return Ok(Ok(0));
    }
    require("the iteration", (6 * size_of::<Pair>() * len) as u64)?;
    let [load, solution, r, z, p, q] = from_fn(|_| zeros(len));
    let threads = Threads::for_entries(problem.matrix.nnz());
    let mut cg = Iteration { system, threads, patience, load, x: solution, r, z, p, q };
    let (mut most, mut reported) = (0, 0.0);
    (problem.progress)("iterate", 0.0);
    // The last column goes first, since its fate says what another's failure means.
    for (pair, (b, x)) in b.rchunks(2 * n).zip(x.rchunks_mut(2 * n)).enumerate() {
        let sizes = cg.set_load(b, scales);
        let lanes = cg.converge(&mut |fraction| {
            let done = (pair as f64 + fraction) / columns.div_ceil(2) as f64;
            if done >= reported + 0.01 {
                reported = done;
                (problem.progress)("iterate", done);
            }
        });
        if let Some(lane) = lanes.iter().find(|lane| lane.state != State::Converged) {
            let last_converged = pair > 0 || lanes[0].state == State::Converged;
            let diverged = lane.state == State::Diverged;
            return Ok(Err(Stall {
                iterations: lane.best.len(),
                residual: lane.residual,
                diverged,
                last_converged,
            }));
        }
        for (c, column) in x.rchunks_mut(n).enumerate() {
            most = most.max(lanes[c].best.len());
            for (i, value) in column.iter_mut().enumerate() {
                *value = cg.x[cg.system.slot(i)][c] * scales[i] * sizes[c];
            }
        }
    }
    (problem.progress)("iterate", 1.0);
    Ok(Ok(most))
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Active,
    /// The updated residual is small enough, but the true one has not been checked.
    Arrived,
    Converged,
    Stalled,
    Diverged,
}

/// The progress of one column.
struct Lane {
    state: State,
    load_norm: f64,
    /// The relative residual.
    residual: f64,
    /// The least residual so far, after each iteration.
    best: Vec<f64>,
}

impl Lane {
    /// Notes the residual's `norm` after a `step` of some length relative to the solution's.
    fn record(&mut self, norm: f64, step: f64) {
        let before = std::mem::replace(&mut self.residual, norm / self.load_norm);
        // The error is the sum of the steps to come, which shrink as the residual does. The
        // slower the iteration has been, the more of them count.
        let error = step * self.residual / before * (1.0 + self.best.len() as f64 / 10.0);
        self.best.push(self.best.last().map_or(self.residual, |best| best.min(self.residual)));
        if self.residual <= TOLERANCE && error <= ERROR_TOLERANCE || self.residual <= TIGHTEST {
            self.state = State::Arrived;
        }
    }

    /// Whether the rate over the later half of the iterations is too slow.
    fn hopeless(&self, patience: usize) -> bool {
        let done = self.best.len();
        if done < (patience / 4).clamp(3, 250) {
            return false;
        }
        let rate = (self.best[done / 2 - 1] / self.best[done - 1]).ln() / done.div_ceil(2) as f64;
        done >= 2 * patience || rate * (patience as f64) < (self.best[done - 1] / TOLERANCE).ln()
    }

    fn give_up(&mut self) {
        let rebounded = self.best.last().is_some_and(|best| self.residual > 30.0 * best);
        self.stop(if rebounded { State::Diverged } else { State::Stalled });
    }

    /// Stops in a state of `failure`, unless only the error's estimate was still being improved.
    fn stop(&mut self, failure: State) {
        self.state = if self.residual <= TOLERANCE { State::Arrived } else { failure };
    }
}

/// The vectors of the method, by their usual letters: `q` is the matrix times `p`.
struct Iteration<'a> {
    system: &'a mut dyn System,
    threads: Threads,
    patience: usize,
    load: Vec<Pair>,
    x: Vec<Pair>,
    r: Vec<Pair>,
    z: Vec<Pair>,
    p: Vec<Pair>,
    q: Vec<Pair>,
}

impl Iteration<'_> {
    /// Takes one or two columns, the last first. Each is divided by its largest entry, which is
    /// returned, so that it suits single precision.
    fn set_load(&mut self, b: &[f64], scales: &[f64]) -> Pair {
        self.load.fill([0.0; 2]);
        let mut sizes = [0.0; 2];
        for (c, column) in b.rchunks(scales.len()).enumerate() {
            let scaled = || column.iter().zip(scales).map(|(value, scale)| value * scale);
            sizes[c] = scaled().fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
            for (i, value) in scaled().enumerate() {
                self.load[self.system.slot(i)][c] = value / sizes[c];
            }
        }
        sizes
    }

    /// Iterates, checks the true residual, and restarts from that if it has drifted.
    fn converge(&mut self, report: &mut dyn FnMut(f64)) -> [Lane; 2] {
        const RESTARTS: usize = 3;
        self.x.fill([0.0; 2]);
        self.r.copy_from_slice(&self.load);
        let mut lanes = self.dots(&self.r, &self.r, &self.r)[0].map(|square| {
            let state = if square == 0.0 { State::Converged } else { State::Active };
            Lane { state, load_norm: square.sqrt(), residual: 1.0, best: Vec::new() }
        });
        for round in 0..=RESTARTS {
            self.iterate(&mut lanes, report);
            if lanes.iter().all(|lane| lane.state != State::Arrived) {
                break;
            }
            self.system.multiply(&self.x, &mut self.q);
            self.threads.chunks(&mut self.r, CHUNK, |start, r| {
                for ((r, load), q) in r.iter_mut().zip(&self.load[start..]).zip(&self.q[start..]) {
                    *r = from_fn(|c| load[c] - q[c]);
                }
            });
            let [rr, xx] = [&self.r, &self.x].map(|v| self.dots(v, v, v)[0]);
            for (c, lane) in lanes.iter_mut().enumerate().filter(|(_, l)| l.state == State::Arrived)
            {
                lane.residual = rr[c].sqrt() / lane.load_norm;
                let floor = (FLOOR * xx[c].sqrt() / lane.load_norm).min(LOOSEST);
                lane.state = match lane.residual <= 1.5 * TOLERANCE + floor {
                    true => State::Converged,
                    false if round == RESTARTS => State::Stalled,
                    false => State::Active,
                };
            }
        }
        lanes
    }

    /// Runs until no lane is active. β is Polak and Ribière's, which tolerates a preconditioner
    /// that rounding makes slightly unsymmetric.
    fn iterate(&mut self, lanes: &mut [Lane; 2], report: &mut dyn FnMut(f64)) {
        let mut beta_factor = [0.0; 2];
        while lanes.iter().any(|lane| lane.state == State::Active) {
            let active = [0, 1].map(|c| lanes[c].state == State::Active);
            self.system.precondition(&self.r, &mut self.z);
            let [zr, zq] = self.dots(&self.z, &self.r, &self.q);
            self.threads.chunks(&mut self.p, CHUNK, |start, p| {
                let beta: Pair =
                    from_fn(|c| if beta_factor[c] == 0.0 { 0.0 } else { beta_factor[c] * zq[c] });
                for (p, z) in p.iter_mut().zip(&self.z[start..]) {
                    *p = from_fn(|c| if active[c] { z[c] + beta[c] * p[c] } else { 0.0 });
                }
            });
            self.system.multiply(&self.p, &mut self.q);
            let [pq, pp] = self.dots(&self.p, &self.q, &self.p);
            let sound: [bool; 2] =
                from_fn(|c| active[c] && zr[c] > 0.0 && pq[c] > NULL_CURVATURE * pp[c]);
            let alpha = from_fn(|c| if sound[c] { zr[c] / pq[c] } else { 0.0 });
            let [rr, xx] = self.step(alpha);
            for (c, lane) in lanes.iter_mut().enumerate().filter(|&(c, _)| active[c]) {
                beta_factor[c] = -pq[c].recip();
                lane.record(rr[c].sqrt(), alpha[c] * (pp[c] / xx[c]).sqrt());
                if !sound[c] {
                    lane.stop(if zr[c] > 0.0 { State::Diverged } else { State::Stalled });
                }
            }

            // A slow lane rides along with a quick one for free.
            let running = || lanes.iter().filter(|lane| lane.state == State::Active);
            let worst = running().map(|lane| lane.residual).fold(TOLERANCE, f64::max);
            if running().all(|lane| lane.hopeless(self.patience)) {
                lanes.iter_mut().filter(|lane| lane.state == State::Active).for_each(Lane::give_up);
            } else {
                report(worst.ln() / TOLERANCE.ln());
            }
        }
    }

    /// Moves by `alpha` along `p`, and returns the squared norms of the new `r` and `x`.
    fn step(&mut self, alpha: Pair) -> [Pair; 2] {
        let chunks = self.x.chunks_mut(CHUNK).zip(self.r.chunks_mut(CHUNK)).enumerate();
        let sums = self.threads.map(chunks, |(index, (x, r))| {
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
        total(&sums)
    }

    /// The products `a·b` and `a·c`.
    fn dots(&self, a: &[Pair], b: &[Pair], c: &[Pair]) -> [Pair; 2] {
        let chunks = a.chunks(CHUNK).zip(b.chunks(CHUNK)).zip(c.chunks(CHUNK));
        let sums = self.threads.map(chunks, |((a, b), c)| {
            a.iter().zip(b).zip(c).fold([[0.0; 2]; 2], |[ab, ac]: [Pair; 2], ((a, b), c)| {
                [from_fn(|i| ab[i] + a[i] * b[i]), from_fn(|i| ac[i] + a[i] * c[i])]
            })
        });
        total(&sums)
    }
}

/// Adds the chunks' sums in order, so that the result does not depend on the threads.
fn total(sums: &[[Pair; 2]]) -> [Pair; 2] {
    from_fn(|which| from_fn(|c| sums.iter().map(|sum| sum[which][c]).sum()))
}
