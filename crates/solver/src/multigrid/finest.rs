//! The finest level: the double-precision matrix, and the way into the single-precision cycle.

use std::array::from_fn;

use super::basis::{Modes, normalise, transform};
use super::kernels::{Block, Entries};
use super::layout::Layout;
use super::level::Level;
use super::sparse::{Sparse, WHAT};
use crate::cg::{Pair, System};
use crate::graph::Scaled;
use crate::memory::checked_zeros;
use crate::threads::{Threads, vectorised};
use crate::{Error, Problem};

/// A node's own pivot at or below this marks a direction with no stiffness.
const ROUND_OFF: f64 = 1e-11;
const CHUNK: usize = 4096;

type Exact<const B: usize> = [[f64; B]; B];

pub(super) struct Finest<const B: usize> {
    slots: Vec<usize>,
    /// The scaled matrix, without the blocks below the diagonal whose mirror images lie in the
    /// same thread's share of the rows.
    matrix: Sparse<Exact<B>>,
    share: usize,
    bases: Vec<Block<B, B>>,
    level: Level<B>,
    threads: Threads,
    b: Vec<Entries<B>>,
    x: Vec<Entries<B>>,
}

impl<const B: usize> Finest<B> {
    pub fn new(problem: &Problem, layout: &Layout, scales: &[f64]) -> Result<Self, Error> {
        let threads = Threads::for_entries(problem.matrix.nnz());
        let source = Source {
            layout,
            scaled: Scaled { graph: &layout.graph, matrix: problem.matrix, scales },
        };
        let rows = layout.nodes.len();
        (problem.progress)("coarsen", 0.0);

        let mut modes: Vec<Modes<B>> = checked_zeros(WHAT, rows)?;
        let mut bases: Vec<Exact<B>> = checked_zeros(WHAT, rows)?;
        let chunks =
            modes.chunks_mut(CHUNK).zip(bases.chunks_mut(CHUNK)).zip(layout.nodes.chunks(CHUNK));
        threads.each(chunks, |((modes, bases), nodes)| {
            for ((modes, basis), &node) in modes.iter_mut().zip(bases).zip(nodes) {
                for (row, unknown) in modes.iter_mut().zip(layout.graph.unknowns(node as usize)) {
                    *row = (problem.modes)(unknown).map(|value| value / scales[unknown]);
                }
                *basis = normalise(&source.diagonal(node as usize), modes, ROUND_OFF);
            }
        });
        let rounded = source.gather(
            threads,
            |_, _| true,
            |i, j, block: Exact<B>| {
                transform(&bases[j], &from_fn(|r| from_fn(|c| block[c][r])), &bases[i])
            },
        )?;
        let bases = { bases }.iter().map(|w| w.map(|row| row.map(|x| x as f32))).collect();
        (problem.progress)("coarsen", 0.2);
        let level = Level::new(rounded, modes, 0, threads)?;
        (problem.progress)("coarsen", 0.9);

        // This comes last so that it never shares the memory with the products of the coarsening.
        let share = rows.div_ceil(threads.count()).max(1);
        let matrix =
            source.gather(threads, |i, j| j >= i || j < i - i % share, |_, _, block| block)?;
        let (b, x) = (checked_zeros(WHAT, rows)?, checked_zeros(WHAT, rows)?);
        (problem.progress)("coarsen", 1.0);
        Ok(Self { slots: layout.slots.clone(), matrix, share, bases, level, threads, b, x })
    }
}

impl<const B: usize> System for Finest<B> {
    fn len(&self) -> usize {
        B * self.b.len()
    }

    fn slot(&self, unknown: usize) -> usize {
        self.slots[unknown]
    }

    fn multiply(&self, x: &[Pair], product: &mut [Pair]) {
        let x = x.as_chunks::<B>().0;
        self.threads.chunks(product.as_chunks_mut::<B>().0, self.share, |start, y| {
            y.fill([[0.0; 2]; B]);
            vectorised!(for i in start..start + y.len() {
                let (own, mut sum) = (x[i], y[i - start]);
                for (j, block) in self.matrix.row(i) {
                    add_pairs(&mut sum, &x[j], |r, c| block[r][c]);
                    // The diagonal block is mirrored too, into an entry that is overwritten below.
                    if let Some(y) = y.get_mut(j.wrapping_sub(start)) {
                        add_pairs(y, &own, |r, c| block[c][r]);
                    }
                }
                y[i - start] = sum;
            })
        });
    }

    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]) {
        let residual = residual.as_chunks::<B>().0;
        self.threads.chunks(&mut self.b, CHUNK, |start, b| {
            for ((b, w), residual) in b.iter_mut().zip(&self.bases[start..]).zip(&residual[start..])
            {
                let mut sum = [[0.0; 2]; B];
                add_pairs(&mut sum, residual, |r, c| w[r][c].into());
                *b = from_fn(|c| from_fn(|r| sum[r][c] as f32));
            }
        });
        self.level.cycle(&self.b, &mut self.x);
        self.threads.chunks(correction.as_chunks_mut::<B>().0, CHUNK, |start, z| {
            for ((z, w), x) in z.iter_mut().zip(&self.bases[start..]).zip(&self.x[start..]) {
                *z = [[0.0; 2]; B];
                add_pairs(z, &from_fn(|r| from_fn(|c| x[c][r].into())), |r, c| w[c][r].into());
            }
        });
    }
}

/// Adds to `y` the product of `x` with the block whose entries are `entry(row, column)`.
#[inline(always)]
fn add_pairs<const B: usize>(
    y: &mut [Pair; B],
    x: &[Pair; B],
    entry: impl Fn(usize, usize) -> f64,
) {
    for r in 0..B {
        let mut sum = x[0].map(|x| entry(r, 0) * x);
        for c in 1..B {
            sum = [sum[0] + entry(r, c) * x[c][0], sum[1] + entry(r, c) * x[c][1]];
        }
        y[r] = [y[r][0] + sum[0], y[r][1] + sum[1]];
    }
}

/// The caller's matrix, seen in the layout's numbering.
struct Source<'a> {
    layout: &'a Layout,
    scaled: Scaled<'a>,
}

impl Source<'_> {
    fn diagonal<const B: usize>(&self, node: usize) -> Exact<B> {
        let mut block = [[0.0; B]; B];
        self.scaled.diagonal(node, |i, j, value| (block[i][j], block[j][i]) = (value, value));
        block
    }

    /// Copies the blocks that `keep(row, column)` accepts, which must include the diagonal, each
    /// through `convert(row, column, block)`.
    fn gather<const B: usize, T: bytemuck::Zeroable + Send>(
        &self,
        threads: Threads,
        keep: impl Fn(usize, usize) -> bool + Sync,
        convert: impl Fn(usize, usize, Exact<B>) -> T + Sync,
    ) -> Result<Sparse<T>, Error> {
        let Layout { graph, nodes, rows, .. } = self.layout;
        let links = |i: usize| {
            let all = graph.links.range(nodes[i] as usize);
            let keep = &keep;
            all.map(|link| (link, rows[graph.links.items[link] as usize] as usize))
                .filter(move |&(_, j)| keep(i, j))
        };
        Sparse::build(
            (nodes.len(), nodes.len()),
            threads,
            |i, columns| columns.add(links(i).map(|(_, j)| j as u32).chain([i as u32])),
            |i, places, row| {
                let node = nodes[i] as usize;
                row[places[i] as usize] = convert(i, i, self.diagonal(node));
                for (link, j) in links(i) {
                    let mut block = [[0.0; B]; B];
                    self.scaled.coupling(node, link, |r, c, value| block[r][c] = value);
                    row[places[j] as usize] = convert(i, j, block);
                }
            },
        )
    }
}
