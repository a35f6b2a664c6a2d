//! The finest level: the double-precision matrix, and the way into the single-precision cycle.

use std::array::from_fn;

use super::HIERARCHY;
use super::basis::{DoubleBlock, Modes, normalise, to_single, transform, transposed};
use super::kernels::{Block, NodePair};
use super::layout::Layout;
use super::level::Level;
use super::sparse::BlockMatrix;
use crate::conjugate_gradients::{Pair, PreconditionedSystem};
use crate::memory::checked_zeros;
use crate::scaled::ScaledMatrix;
use crate::simd::vectorised;
use crate::threads::Threads;
use crate::{Error, Problem};

/// A node's own pivot at or below this marks a direction with no stiffness. It is well above the
/// round-off of double precision, which the change of basis divides by the pivot.
const NO_STIFFNESS: f64 = 1e-11;

/// Rows of blocks for each task.
const TASK_ROWS: usize = 4096;

pub(super) struct Finest<const B: usize> {
    /// The entry of a vector that holds each unknown.
    entries: Vec<usize>,
    /// The scaled matrix, without the blocks below the diagonal whose mirror images lie in the
    /// same thread's share of the rows.
    matrix: BlockMatrix<DoubleBlock<B>>,
    share_rows: usize,
    /// Each node's change of basis W.
    bases: Vec<Block<B, B>>,
    level: Level<B>,
    threads: Threads,
    /// The right-hand side and the solution of the cycle.
    b: Vec<NodePair<B>>,
    x: Vec<NodePair<B>>,
}

impl<const B: usize> Finest<B> {
    pub fn new(problem: &Problem, layout: &Layout, scales: &[f64]) -> Result<Self, Error> {
        let threads = Threads::for_problem(problem);
        let scaled = ScaledMatrix { graph: &layout.graph, matrix: problem.matrix, scales };
        let source = Renumbered { layout, scaled };
        let rows = layout.nodes.len();
        let report = |fraction| (problem.progress)("coarsen", fraction);
        report(0.0);

        let mut modes: Vec<Modes<B>> = checked_zeros(HIERARCHY, rows)?;
        let mut w: Vec<DoubleBlock<B>> = checked_zeros(HIERARCHY, rows)?;
        let outputs = modes.chunks_mut(TASK_ROWS).zip(w.chunks_mut(TASK_ROWS));
        threads.for_each(layout.nodes.chunks(TASK_ROWS).zip(outputs), |(nodes, (modes, w))| {
            for (i, &node) in nodes.iter().enumerate() {
                for (r, unknown) in layout.graph.unknowns(node as usize).enumerate() {
                    modes[i][r] = (problem.modes)(unknown).map(|value| value / scales[unknown]);
                }
                w[i] = normalise(&source.diagonal(node as usize), &mut modes[i], NO_STIFFNESS);
            }
        });
        // The cycle stores each block Wᵢ·Aᵢⱼ·Wⱼᵀ transposed.
        let in_new_basis = |i: usize, j: usize, a_ij| transform(&w[j], &transposed(&a_ij), &w[i]);
        let a = source.copy(threads, |_, _| true, in_new_basis)?;
        let bases = w.iter().map(to_single).collect();
        drop(w);
        report(0.2);
        let level = Level::new(a, modes, 0, threads)?;
        report(0.9);

        // This comes last so that it never shares the memory with the products of the coarsening.
        let share_rows = rows.div_ceil(threads.count()).max(1);
        let share_start = |i: usize| i - i % share_rows;
        let matrix =
            source.copy(threads, |i, j| j >= i || j < share_start(i), |_, _, a_ij| a_ij)?;
        let (b, x) = (checked_zeros(HIERARCHY, rows)?, checked_zeros(HIERARCHY, rows)?);
        report(1.0);
        let entries = layout.entries.clone();
        Ok(Self { entries, matrix, share_rows, bases, level, threads, b, x })
    }
}

impl<const B: usize> PreconditionedSystem for Finest<B> {
    fn len(&self) -> usize {
        B * self.b.len()
    }

    fn entry_of(&self, unknown: usize) -> usize {
        self.entries[unknown]
    }

    /// Each block adds Aᵢⱼ·xⱼ to yᵢ, and its mirror image Aᵢⱼᵀ·xᵢ to yⱼ if that is in the same share.
    fn multiply(&self, x: &[Pair], product: &mut [Pair]) {
        let (x, _) = x.as_chunks::<B>();
        let (product, _) = product.as_chunks_mut::<B>();
        self.threads.for_each_chunk(product, self.share_rows, |start, y| {
            y.fill([[0.0; 2]; B]);
            vectorised!(for i in start..start + y.len() {
                let (x_i, mut y_i) = (x[i], y[i - start]);
                for (j, block) in self.matrix.row(i) {
                    add_block_product(&mut y_i, |r, c| block[r][c], &x[j]);
                    // The diagonal block is mirrored too, into an entry that is overwritten below.
                    if let Some(y_j) = y.get_mut(j.wrapping_sub(start)) {
                        add_block_product(y_j, |r, c| block[c][r], &x_i);
                    }
                }
                y[i - start] = y_i;
            })
        });
    }

    /// correction = Wᵀ·cycle(W·residual).
    fn precondition(&mut self, residual: &[Pair], correction: &mut [Pair]) {
        let (residual, _) = residual.as_chunks::<B>();
        let (correction, _) = correction.as_chunks_mut::<B>();
        self.threads.for_each_chunk(&mut self.b, TASK_ROWS, |start, b| {
            let inputs = self.bases[start..].iter().zip(&residual[start..]);
            for (b, (w, residual)) in b.iter_mut().zip(inputs) {
                let mut sum = [[0.0; 2]; B];
                add_block_product(&mut sum, |r, c| w[r][c].into(), residual);
                *b = from_fn(|column| from_fn(|r| sum[r][column] as f32));
            }
        });
        self.level.cycle(&self.b, &mut self.x);
        self.threads.for_each_chunk(correction, TASK_ROWS, |start, z| {
            let inputs = self.bases[start..].iter().zip(&self.x[start..]);
            for (z, (w, x)) in z.iter_mut().zip(inputs) {
                let x = from_fn(|r| from_fn(|column| x[column][r].into()));
                *z = [[0.0; 2]; B];
                add_block_product(z, |r, c| w[c][r].into(), &x);
            }
        });
    }
}

/// y = y + A·x for two columns, where `a(row, column)` gives an entry of the block A.
#[inline(always)]
fn add_block_product<const B: usize>(
    y: &mut [Pair; B],
    a: impl Fn(usize, usize) -> f64,
    x: &[Pair; B],
) {
    for r in 0..B {
        let mut sum = x[0].map(|x| a(r, 0) * x);
        for c in 1..B {
            sum = [sum[0] + a(r, c) * x[c][0], sum[1] + a(r, c) * x[c][1]];
        }
        y[r] = [y[r][0] + sum[0], y[r][1] + sum[1]];
    }
}

/// The caller's matrix, seen in the layout's numbering.
struct Renumbered<'a> {
    layout: &'a Layout,
    scaled: ScaledMatrix<'a>,
}

impl Renumbered<'_> {
    fn diagonal<const B: usize>(&self, node: usize) -> DoubleBlock<B> {
        let mut block = [[0.0; B]; B];
        self.scaled.visit_diagonal_block(node, |i, j, value| {
            block[i][j] = value;
            block[j][i] = value;
        });
        block
    }

    /// Copies the blocks that `keep(row, column)` accepts, which must include the diagonal, each
    /// through `convert(row, column, block)`.
    fn copy<const B: usize, T: bytemuck::Zeroable + Send>(
        &self,
        threads: Threads,
        keep: impl Fn(usize, usize) -> bool + Sync,
        convert: impl Fn(usize, usize, DoubleBlock<B>) -> T + Sync,
    ) -> Result<BlockMatrix<T>, Error> {
        let Layout { graph, nodes, rows, .. } = self.layout;
        let column_of = |link: usize| rows[graph.links.items[link] as usize] as usize;
        let keep = &keep;
        let kept_links = |i: usize| {
            graph.links.range(nodes[i] as usize).filter(move |&link| keep(i, column_of(link)))
        };
        BlockMatrix::build(
            nodes.len(),
            nodes.len(),
            threads,
            |i, columns| {
                columns.add([i as u32]);
                columns.add(kept_links(i).map(|link| column_of(link) as u32));
            },
            |i, places, row| {
                let node = nodes[i] as usize;
                row[places[i] as usize] = convert(i, i, self.diagonal(node));
                for link in kept_links(i) {
                    let mut block = [[0.0; B]; B];
                    self.scaled.visit_coupling_block(node, link, |r, c, value| block[r][c] = value);
                    let j = column_of(link);
                    row[places[j] as usize] = convert(i, j, block);
                }
            },
        )
    }
}
