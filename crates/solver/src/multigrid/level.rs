//! The levels of the hierarchy, and the cycle through them.
//!
//! With A = L + I + U, split at its diagonal blocks, a V-cycle for A·x = b is:
//!
//! ```text
//! x = (L + I)⁻¹·b                      a forward Gauss–Seidel sweep, from zero
//! x = x + P·cycle(Pᵀ·(b − A·x))        the coarse correction
//! x = (I + U)⁻¹·(b − L·x)              a backward sweep
//! ```
//!
//! Each thread sweeps its own share of the rows, and takes the other shares as they were before
//! the sweep. That is the hybrid smoother: Gauss–Seidel within a share, and Jacobi between them.

use std::ops::Range;

use super::HIERARCHY;
use super::basis::Modes;
use super::coarsest::{COARSEST_UNKNOWNS, Coarsest};
use super::galerkin::{galerkin_product, normalise_coarse_level};
use super::kernels::{Accumulator, Block, NodePair, add_block, add_product, difference};
use super::prolongator::prolongator;
use super::sparse::{LevelMatrix, Prolongator, ranges};
use crate::Error;
use crate::lists::Lists;
use crate::memory::{checked_zeros, require_beside_kernels};
use crate::simd::vectorised;
use crate::threads::Threads;

/// A level below the finest corrects twice if it has over this many times the entries of the next.
/// The second correction then costs little.
const W_CYCLE_COARSENING: usize = 3;

/// An approximate inverse of a matrix whose diagonal blocks are the identity.
pub(super) enum Level<const B: usize> {
    Coarsest(Coarsest),
    Smoothed(Box<Smoothed<B>>),
}

pub(super) struct Smoothed<const B: usize> {
    a: SplitMatrix<B>,
    p: Prolongator<B>,
    coarse: Level<6>,
    /// Whether to correct from the coarser level twice.
    is_w_cycle: bool,
    threads: Threads,
    /// The rows in each thread's share.
    share_rows: usize,
    /// The columns of `p` that each share reaches.
    coarse_ranges: Vec<Range<usize>>,
    /// The solution before the backward sweep.
    guess: Vec<NodePair<B>>,
    coarse_b: Vec<NodePair<6>>,
    coarse_x: Vec<NodePair<6>>,
}

impl<const B: usize> Level<B> {
    /// Builds this level, which lies `depth` below the finest, and all the coarser ones.
    pub fn new(
        a: LevelMatrix<B>,
        modes: Vec<Modes<B>>,
        depth: usize,
        threads: Threads,
    ) -> Result<Self, Error> {
        let rows = a.rows();
        if rows * B <= COARSEST_UNKNOWNS {
            // A problem so small that it has no other level is not worth asking the system about.
            if depth > 0 {
                let bytes = size_of::<f64>() * COARSEST_UNKNOWNS.pow(2);
                require_beside_kernels(HIERARCHY, bytes as u64, 1)?;
            }
            return Ok(Self::Coarsest(Coarsest::new(&a)));
        }
        let (mut p, mut coarse_modes) = prolongator(&a, &modes, threads)?;
        drop(modes);
        let coarse_rows = coarse_modes.len();
        let mut coarse_a = galerkin_product(&a, &p, coarse_rows, threads)?;
        normalise_coarse_level(&mut coarse_a, &mut coarse_modes, &mut p, threads);
        let (entries, coarse_entries) = (B * B * a.blocks.len(), 6 * 6 * coarse_a.blocks.len());
        let coarse = Level::new(coarse_a, coarse_modes, depth + 1, threads)?;
        let share_rows = share_rows(&a.pattern, threads);
        let coarse_range = |share: Range<usize>| {
            let columns = || share.clone().flat_map(|i| &p.pattern[i]).map(|&k| k as usize);
            columns().min().unwrap_or(0)..columns().max().map_or(0, |last| last + 1)
        };
        Ok(Self::Smoothed(Box::new(Smoothed {
            coarse_ranges: ranges(rows, share_rows).map(coarse_range).collect(),
            a: SplitMatrix::new(a),
            p,
            coarse,
            is_w_cycle: depth > 0 && entries > W_CYCLE_COARSENING * coarse_entries,
            threads,
            share_rows,
            guess: checked_zeros(HIERARCHY, rows)?,
            coarse_b: vec![[[0.0; 6]; 2]; coarse_rows],
            coarse_x: vec![[[0.0; 6]; 2]; coarse_rows],
        })))
    }

    /// Sets `x` to an approximate solution for `b`. The map is symmetric and positive.
    pub fn cycle(&mut self, b: &[NodePair<B>], x: &mut [NodePair<B>]) {
        match self {
            Self::Coarsest(level) => level.solve(b, x),
            Self::Smoothed(level) => {
                level.sweep_forward(b);
                level.correct(b, Guess::JustSwept);
                if level.is_w_cycle {
                    level.correct(b, Guess::Corrected);
                }
                level.sweep_backward(b, x);
            }
        }
    }
}

/// What was last done to the guess.
#[derive(Clone, Copy, PartialEq)]
enum Guess {
    /// Its residual comes only from the couplings that the forward sweep left out.
    JustSwept,
    Corrected,
}

impl<const B: usize> Smoothed<B> {
    /// guess = (L + I)⁻¹·b, within each share.
    fn sweep_forward(&mut self, b: &[NodePair<B>]) {
        self.threads.for_each_chunk(&mut self.guess, self.share_rows, |start, x| {
            vectorised!(for i in start..start + x.len() {
                let mut sum = Accumulator::ZERO;
                for (j, block) in self.a.lower(i) {
                    // A column before the share wraps round to beyond its end.
                    if let Some(x_j) = x.get(j.wrapping_sub(start)) {
                        sum.add_product(x_j, block);
                    }
                }
                x[i - start] = difference(&b[i], sum);
            })
        });
    }

    /// Adds to the guess the coarser level's answer to its residual.
    fn correct(&mut self, b: &[NodePair<B>], guess: Guess) {
        self.restrict_residual(b, guess);
        self.coarse.cycle(&self.coarse_b, &mut self.coarse_x);
        self.prolongate();
    }

    /// coarse_b = Pᵀ·(b − A·guess). Each share sums its part apart, and they are added in order.
    fn restrict_residual(&mut self, b: &[NodePair<B>], guess: Guess) {
        let just_swept = guess == Guess::JustSwept;
        let shares = ranges(b.len(), self.share_rows).zip(&self.coarse_ranges);
        let parts = self.threads.map(shares, |(share, coarse_range)| {
            let mut part = vec![[[0.0; 6]; 2]; coarse_range.len()];
            vectorised!(for i in share.clone() {
                let mut sum = Accumulator::ZERO;
                for (j, block) in self.a.lower(i) {
                    if just_swept && j >= share.start {
                        break;
                    }
                    sum.add_product(&self.guess[j], block);
                }
                for (j, block) in self.a.upper(i) {
                    sum.add_product(&self.guess[j], block);
                }
                let other_terms = if just_swept {
                    [[0.0; B]; 2]
                } else {
                    difference(&b[i], Accumulator::of(&self.guess[i]))
                };
                let residual = difference(&other_terms, sum);
                for (k, block) in self.p.row(i) {
                    add_product(&mut part[k - coarse_range.start], &residual, block);
                }
            });
            part
        });
        self.coarse_b.fill([[0.0; 6]; 2]);
        for (part, coarse_range) in parts.iter().zip(&self.coarse_ranges) {
            for (sum, term) in self.coarse_b[coarse_range.clone()].iter_mut().zip(part) {
                add_block(sum, term);
            }
        }
    }

    /// guess = guess + P·coarse_x.
    fn prolongate(&mut self) {
        self.threads.for_each_chunk(&mut self.guess, self.share_rows, |start, x| {
            vectorised!(for (x, i) in x.iter_mut().zip(start..) {
                // Summing across the six modes once a row, not once a block, keeps this in vectors.
                for c in 0..2 {
                    let mut terms = Accumulator::ZERO;
                    for (k, block) in self.p.row(i) {
                        terms.add_entrywise(block, &self.coarse_x[k][c]);
                    }
                    for r in 0..B {
                        x[c][r] += terms.row_total(r);
                    }
                }
            })
        });
    }

    /// x = (I + U)⁻¹·(b − L·guess) within each share: the transpose of the forward sweep.
    fn sweep_backward(&self, b: &[NodePair<B>], x: &mut [NodePair<B>]) {
        self.threads.for_each_chunk(x, self.share_rows, |start, x| {
            // The blocks are read backwards too, since prefetching follows only one direction.
            vectorised!(for i in (start..start + x.len()).rev() {
                let mut sum = Accumulator::ZERO;
                for (j, block) in self.a.upper(i).rev() {
                    sum.add_product(x.get(j - start).unwrap_or(&self.guess[j]), block);
                }
                for (j, block) in self.a.lower(i).rev() {
                    sum.add_product(&self.guess[j], block);
                }
                x[i - start] = difference(&b[i], sum);
            })
        });
    }
}

/// A level's matrix as L + I + U.
struct SplitMatrix<const B: usize> {
    whole: LevelMatrix<B>,
    /// Where each row's diagonal block is in the storage.
    diagonals: Vec<usize>,
}

impl<const B: usize> SplitMatrix<B> {
    fn new(whole: LevelMatrix<B>) -> Self {
        let pattern = &whole.pattern;
        let diagonal = |i| pattern.starts[i] + pattern[i].partition_point(|&j| (j as usize) < i);
        Self { diagonals: (0..whole.rows()).map(diagonal).collect(), whole }
    }

    /// Row `i` of L.
    #[inline(always)]
    fn lower(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, &Block<B, B>)> {
        self.whole.entries(self.whole.pattern.starts[i]..self.diagonals[i])
    }

    /// Row `i` of U.
    #[inline(always)]
    fn upper(&self, i: usize) -> impl DoubleEndedIterator<Item = (usize, &Block<B, B>)> {
        self.whole.entries(self.diagonals[i] + 1..self.whole.pattern.starts[i + 1])
    }
}

/// The rows for each thread to sweep. Between shares Gauss–Seidel is only Jacobi, which smooths
/// far less, so a share is kept several times as wide as the band of a typical row.
fn share_rows(pattern: &Lists<u32>, threads: Threads) -> usize {
    const BANDWIDTHS_PER_SHARE: usize = 3;
    /// Fewer rows are not worth a task.
    const LEAST_ROWS: usize = 400;
    /// Rows sampled for the median bandwidth.
    const SAMPLES: usize = 100;
    let rows = pattern.len();
    let bandwidth =
        |i| pattern[i].last().map_or(0, |&last: &u32| (last as usize).saturating_sub(i));
    let mut bandwidths: Vec<usize> =
        (0..rows).step_by(rows.div_ceil(SAMPLES)).map(bandwidth).collect();
    bandwidths.sort_unstable();
    let least = (BANDWIDTHS_PER_SHARE * bandwidths[bandwidths.len() / 2]).max(LEAST_ROWS);
    let shares = (rows / least).clamp(1, threads.count());
    rows.div_ceil(shares)
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    #[test]
    fn the_cycle_is_symmetric_and_positive_as_conjugate_gradients_need() {
        const ROWS: usize = 1500;
        let translations: Modes<3> = from_fn(|axis| from_fn(|m| f64::from(m == axis)));
        let a = LevelMatrix::<3>::chain(&[-0.49; ROWS - 1]);
        let mut level = Level::new(a, vec![translations; ROWS], 0, Threads::ONE).unwrap();
        let mut random = fastrand::Rng::with_seed(2);
        let b: Vec<NodePair<3>> =
            (0..ROWS).map(|_| from_fn(|_| from_fn(|_| random.f32() - 0.5))).collect();
        let mut x = b.clone();
        level.cycle(&b, &mut x);
        // The work of one column's load through the other's displacement, as in Betti's theorem.
        let work = |load: usize, motion: usize| -> f64 {
            let pairs = b.iter().zip(&x).flat_map(|(b, x)| b[load].into_iter().zip(x[motion]));
            pairs.map(|(b, x)| f64::from(b * x)).sum()
        };
        assert!(work(0, 0) > 0.0 && work(1, 1) > 0.0);
        assert!((work(0, 1) - work(1, 0)).abs() < 1e-6 * work(0, 0));
    }
}
