//! The graph of the blocks, and access to the matrix a block at a time.

use std::ops::Range;

use crate::lists::{Lists, offsets};
use crate::memory::{self, zeros};
use crate::{Error, Matrix};

/// A node for each block of unknowns, and a link each way for each coupled pair.
pub(crate) struct Graph {
    blocks: Vec<u32>,
    /// The neighbours of each node, in ascending order.
    pub links: Lists<u32>,
    /// For each link, how far from the end of the earlier node's rows its entries start.
    from_end: Vec<u32>,
}

impl Graph {
    /// Reads the graph off the first row of each block, checking that the blocks are whole.
    pub fn new(matrix: &Matrix, blocks: &[u32]) -> Result<Self, Error> {
        let nodes = blocks.len().saturating_sub(1);
        let row = |i: u32| &matrix.indices()[matrix.indptr().outer_inds_sz(i as usize)];
        let size = |node: usize| (blocks[node + 1] - blocks[node]) as usize;
        let most_links: usize = (0..nodes).map(|node| row(blocks[node]).len()).sum();
        memory::require("the graph of the matrix", 8 * (most_links + 4 * matrix.rows()) as u64)?;
        let mut owner = Vec::with_capacity(matrix.rows());
        (0..nodes).for_each(|node| owner.extend(std::iter::repeat_n(node as u32, size(node))));

        let mut degrees = vec![0; nodes];
        for node in 0..nodes {
            let mut rest = row(blocks[node]);
            let mut whole =
                (0..size(node)).all(|i| row(blocks[node] + i as u32).len() + i == rest.len());
            while let (true, Some(&column)) = (whole, rest.first()) {
                let other = owner[column as usize] as usize;
                whole = column == blocks[other]
                    && rest.get(size(other) - 1) == Some(&(blocks[other + 1] - 1));
                rest = rest.get(size(other)..).unwrap_or_default();
                if other != node {
                    degrees[node] += 1;
                    degrees[other] += 1;
                }
            }
            if !whole {
                return Err(Error::Invalid("the pattern is not made of whole blocks"));
            }
        }

        let starts = offsets(degrees);
        let (mut items, mut from_end) = (zeros(starts[nodes]), zeros(starts[nodes]));
        let mut next = starts.clone();
        for node in 0..nodes {
            let mut rest = &row(blocks[node])[size(node)..];
            while let Some(&column) = rest.first() {
                let other = owner[column as usize] as usize;
                for (from, to) in [(node, other), (other, node)] {
                    items[next[from]] = to as u32;
                    from_end[next[from]] = rest.len() as u32;
                    next[from] += 1;
                }
                rest = &rest[size(other)..];
            }
        }
        Ok(Self { blocks: blocks.to_vec(), links: Lists { starts, items }, from_end })
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    #[inline(always)]
    pub fn unknowns(&self, node: usize) -> Range<usize> {
        self.blocks[node] as usize..self.blocks[node + 1] as usize
    }

    #[inline(always)]
    pub fn size(&self, node: usize) -> usize {
        self.unknowns(node).len()
    }
}

/// The matrix scaled to a unit diagonal, read by blocks from either triangle.
#[derive(Clone, Copy)]
pub(crate) struct Scaled<'a> {
    pub graph: &'a Graph,
    pub matrix: &'a Matrix,
    pub scales: &'a [f64],
}

impl Scaled<'_> {
    /// Calls `visit(i, j, value)` for each entry of a diagonal block with `i <= j`.
    #[inline(always)]
    pub fn diagonal(&self, node: usize, mut visit: impl FnMut(usize, usize, f64)) {
        let unknowns = self.graph.unknowns(node);
        let scales = &self.scales[unknowns.clone()];
        for (i, row) in unknowns.enumerate() {
            let values = &self.matrix.data()[self.matrix.indptr().index(row)..];
            for j in i..scales.len() {
                visit(i, j, values[j - i] * scales[i] * scales[j]);
            }
        }
    }

    /// Calls `visit(i, j, value)` for each entry that couples unknown `i` of `node` to unknown
    /// `j` of the neighbour at index `link` of the graph's items.
    #[inline(always)]
    pub fn coupling(&self, node: usize, link: usize, mut visit: impl FnMut(usize, usize, f64)) {
        let other = self.graph.links.items[link] as usize;
        let column_scales = &self.scales[self.graph.unknowns(node.max(other))];
        for (i, row) in self.graph.unknowns(node.min(other)).enumerate() {
            let start = self.matrix.indptr().index(row + 1) - self.graph.from_end[link] as usize;
            for (j, (value, scale)) in
                self.matrix.data()[start..].iter().zip(column_scales).enumerate()
            {
                let (i, j) = if node < other { (i, j) } else { (j, i) };
                visit(i, j, value * self.scales[row] * scale);
            }
        }
    }
}
