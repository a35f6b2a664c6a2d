//! The levels of the hierarchy, and the cycle through them.

use std::array::from_fn;
use std::ops::Range;

use faer::{Mat, MatMut};

use super::basis::{Modes, normalise, transform};
use super::coarsen::prolongator;
use super::kernels::{Block, Entries, Sum, add_product, difference, product};
use super::sparse::{Sparse, WHAT, galerkin, ranges};
use crate::Error;
use crate::dense::{Real, cholesky};
use crate::lists::Lists;
use crate::memory::{checked_zeros, require_beside_kernels};
use crate::threads::{Threads, split, vectorised};

/// A level with no more unknowns is factorised as a dense matrix.
const COARSEST: usize = 600;

/// A coarse matrix carries the round-off of single precision, so smaller pivots mean nothing.
const ROUND_OFF: f64 = 2e-6;

/// An approximate inverse of a matrix whose diagonal blocks are the identity.
pub(super) enum Level<const B: usize> {
    Dense(Mat<f64>),
    Smoothed(Box<Smoothed<B>>),
}

pub(super) struct Smoothed<const B: usize> {
    /// The matrix, with each block stored transposed.
    a: Sparse<Block<B, B>>,
    /// Where each row's diagonal block is in the storage.
    diagonals: Vec<usize>,
    p: Sparse<Block<B, 6>>,
    /// The columns of `p` that each thread's share of the rows reaches.
    windows: Vec<Range<usize>>,
    coarse: Level<6>,
    /// Whether to correct from the coarser level twice, as in a W-cycle.
    twice: bool,
    threads: Threads,
    /// The rows that each thread sweeps.
    share: usize,
    /// The solution before the last sweep.
    guess: Vec<Entries<B>>,
    coarse_b: Vec<Entries<6>>,
    coarse_x: Vec<Entries<6>>,
}

impl<const B: usize> Level<B> {
    /// Builds this level and all the coarser ones.
    pub fn new(
        a: Sparse<Block<B, B>>,
        modes: Vec<Modes<B>>,
        depth: usize,
        threads: Threads,
    ) -> Result<Self, Error> {
        let rows = a.rows();
        if rows * B <= COARSEST {
            if depth > 0 {
                require_beside_kernels(WHAT, 8 * (COARSEST * COARSEST) as u64, 1)?;
            }
            let mut dense = Mat::zeros(rows * B, rows * B);
            for (i, (j, block)) in (0..rows).flat_map(|i| a.row(i).map(move |entry| (i, entry))) {
                (0..B * B).for_each(|e| {
                    dense[(i * B + e % B, j * B + e / B)] = block[e / B][e % B].into()
                });
            }
            cholesky(dense.as_mut(), ROUND_OFF);
            return Ok(Self::Dense(dense));
        }
        let (mut p, mut coarse_modes) = prolongator(&a, &modes, threads)?;
        drop(modes);
        let count = coarse_modes.len();
        let mut coarse = galerkin(&a, &p, count, threads)?;
        change_basis(&mut coarse, &mut coarse_modes, &mut p, threads);
        let twice = depth > 0 && 3 * 36 * coarse.blocks.len() < B * B * a.blocks.len();
        let coarse = Level::new(coarse, coarse_modes, depth + 1, threads)?;
        let diagonal =
            |i| a.pattern.starts[i] + a.pattern[i].partition_point(|&j| (j as usize) < i);
        let share = share(&a.pattern, threads);
        let window = |rows: Range<usize>| {
            let columns = || rows.clone().flat_map(|i| &p.pattern[i]).map(|&k| k as usize);
            columns().min().unwrap_or(0)..columns().max().map_or(0, |last| last + 1)
        };
        Ok(Self::Smoothed(Box::new(Smoothed {
            windows: ranges(rows, share).map(window).collect(),
            diagonals: (0..rows).map(diagonal).collect(),
            guess: checked_zeros(WHAT, rows)?,
            coarse_b: vec![[[0.0; 6]; 2]; count],
            coarse_x: vec![[[0.0; 6]; 2]; count],
            a,
            p,
            coarse,
            twice,
            share,
            threads,
        })))
    }

    /// Sets `x` to an approximate solution for `b`. The map is symmetric and positive.
    pub fn cycle(&mut self, b: &[Entries<B>], x: &mut [Entries<B>]) {
        match self {
            Self::Smoothed(level) => {
                level.sweep_forward(b);
                level.correct(b, true);
                if level.twice {
                    level.correct(b, false);
                }
                level.sweep_back(b, x);
            }
            Self::Dense(factor) => {
                for c in 0..2 {
                    let mut column: Vec<f64> = b.iter().flat_map(|b| b[c]).map(f64::from).collect();
                    let n = column.len();
                    f64::solve_lower(
                        factor.as_ref(),
                        MatMut::from_column_major_slice_mut(&mut column, n, 1),
                    );
                    f64::solve_transposed(
                        factor.as_ref(),
                        MatMut::from_column_major_slice_mut(&mut column, n, 1),
                    );
                    x.iter_mut()
                        .flat_map(|x| &mut x[c])
                        .zip(column)
                        .for_each(|(x, value)| *x = value as f32);
                }
            }
        }
    }
}

impl<const B: usize> Smoothed<B> {
    /// Gauss–Seidel from zero, within each thread's share of the rows.
    fn sweep_forward(&mut self, b: &[Entries<B>]) {
        self.threads.chunks(&mut self.guess, self.share, |start, x| {
            vectorised!(for i in start..start + x.len() {
                let mut sum = Sum::ZERO;
                for (j, block) in self.a.entries(self.a.pattern.starts[i]..self.diagonals[i]) {
                    if let Some(x) = x.get(j.wrapping_sub(start)) {
                        sum.add(x, block);
                    }
                }
                x[i - start] = difference(&b[i], sum);
            })
        });
    }

    /// Adds to the guess the coarser level's answer to its residual. If the guess is `fresh` from
    /// the forward sweep, only the couplings which that left out contribute to the residual.
    fn correct(&mut self, b: &[Entries<B>], fresh: bool) {
        let (a, p, size) = (&self.a, &self.p, self.share);
        let shares =
            self.threads.map(ranges(b.len(), size).zip(&self.windows), |(rows, window)| {
                let mut coarse = vec![[[0.0; 6]; 2]; window.len()];
                vectorised!(for i in rows.clone() {
                    let mut sum = Sum::ZERO;
                    for (j, block) in a.entries(a.pattern.starts[i]..self.diagonals[i]) {
                        if fresh && j >= rows.start {
                            break;
                        }
                        sum.add(&self.guess[j], block);
                    }
                    for (j, block) in a.entries(self.diagonals[i] + 1..a.pattern.starts[i + 1]) {
                        sum.add(&self.guess[j], block);
                    }
                    let rest = if fresh {
                        [[0.0; B]; 2]
                    } else {
                        difference(&b[i], Sum::of(&self.guess[i]))
                    };
                    let residual = difference(&rest, sum);
                    for (k, block) in p.row(i) {
                        add_product(&mut coarse[k - window.start], &residual, block);
                    }
                });
                coarse
            });
        self.coarse_b.fill([[0.0; 6]; 2]);
        for (terms, window) in shares.iter().zip(&self.windows) {
            for (sum, term) in self.coarse_b[window.clone()].iter_mut().zip(terms) {
                *sum = Sum::of(sum).plus(1.0, Sum::of(term)).block();
            }
        }
        self.coarse.cycle(&self.coarse_b, &mut self.coarse_x);
        self.threads.chunks(&mut self.guess, size, |start, x| {
            vectorised!(for (x, i) in x.iter_mut().zip(start..) {
                // Summing across the six modes once a row, not once a block, keeps this in vectors.
                for c in 0..2 {
                    let mut terms = Sum::ZERO;
                    for (k, block) in p.row(i) {
                        terms.add_entrywise(block, &self.coarse_x[k][c]);
                    }
                    for r in 0..B {
                        x[c][r] += terms.total(r);
                    }
                }
            })
        });
    }

    /// The transpose of the forward sweep, from the guess into `x`.
    fn sweep_back(&self, b: &[Entries<B>], x: &mut [Entries<B>]) {
        let a = &self.a;
        self.threads.chunks(x, self.share, |start, x| {
            // The blocks are read backwards too, since prefetching follows only one direction.
            vectorised!(for i in (start..start + x.len()).rev() {
                let mut sum = Sum::ZERO;
                for (j, block) in a.entries(self.diagonals[i] + 1..a.pattern.starts[i + 1]).rev() {
                    sum.add(x.get(j - start).unwrap_or(&self.guess[j]), block);
                }
                for (j, block) in a.entries(a.pattern.starts[i]..self.diagonals[i]).rev() {
                    sum.add(&self.guess[j], block);
                }
                x[i - start] = difference(&b[i], sum);
            })
        });
    }
}

/// The rows for each thread to sweep. Between shares Gauss–Seidel is only Jacobi, which smooths
/// far less, so a share is kept several times as wide as a typical row's reach.
fn share(pattern: &Lists<u32>, threads: Threads) -> usize {
    let rows = pattern.len();
    let reach = |i: usize| pattern[i].last().map_or(0, |&last| (last as usize).saturating_sub(i));
    let mut reaches: Vec<usize> = (0..rows).step_by(rows.div_ceil(100)).map(reach).collect();
    reaches.sort_unstable();
    let least = (3 * reaches[reaches.len() / 2]).max(400);
    rows.div_ceil((rows / least).clamp(1, threads.count()))
}

/// Makes the diagonal blocks of a coarse matrix the identity, and has its modes and `p` follow.
fn change_basis<const B: usize>(
    a: &mut Sparse<Block<6, 6>>,
    modes: &mut [Modes<6>],
    p: &mut Sparse<Block<B, 6>>,
    threads: Threads,
) {
    let widen = |block: &Block<6, 6>| block.map(|row| row.map(f64::from));
    let basis = |(i, modes)| {
        let diagonal =
            a.row(i).find(|entry| entry.0 == i).map_or([[0.0; 6]; 6], |entry| widen(entry.1));
        normalise(&diagonal, modes, ROUND_OFF)
    };
    let bases: Vec<[[f64; 6]; 6]> = modes.iter_mut().enumerate().map(basis).collect();
    let rows = split(&mut a.blocks, (0..bases.len()).map(|i| a.pattern[i].len()));
    threads.each(rows.enumerate(), |(i, blocks)| {
        vectorised!(for (block, &j) in blocks.iter_mut().zip(&a.pattern[i]) {
            *block = transform(&bases[j as usize], &widen(block), &bases[i]);
        })
    });
    let transposed = |w: &[[f64; 6]; 6]| from_fn(|i| from_fn(|j| w[j][i] as f32));
    let narrow: Vec<Block<6, 6>> = bases.iter().map(transposed).collect();
    threads.chunks(&mut p.blocks, 1 << 14, |start, blocks| {
        vectorised!(for (block, &k) in blocks.iter_mut().zip(&p.pattern.items[start..]) {
            *block = product(block, &narrow[k as usize]);
        })
    });
}
