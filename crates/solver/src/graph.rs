//! The adjacency graph of the matrix's blocks.

use std::ops::Range;

use crate::lists::{Lists, NONE, offsets};
use crate::memory::{self, zeros};
use crate::{Error, Matrix};

/// A node for each block of unknowns, and a link each way for each coupled pair.
pub(crate) struct Graph {
    /// The first unknown of each node, then the number of unknowns.
    blocks: Vec<u32>,
    /// The neighbours of each node, in ascending order. A link is an index into its items.
    pub links: Lists<u32>,
    /// For each link, how far from the end of the earlier node's rows its entries start. A node's
    /// rows start at different columns but end alike, so one figure serves them all.
    pub distances_from_row_end: Vec<u32>,
}

impl Graph {
    /// Reads the graph off the first row of each block, checking that the blocks are whole.
    pub fn new(matrix: &Matrix, blocks: &[u32]) -> Result<Self, Error> {
        let nodes = blocks.len().saturating_sub(1);
        let first_rows = (0..nodes).map(|node| columns_of_row(matrix, blocks[node]).len());
        let most_links: usize = first_rows.sum();
        // Two indices for each link, and up to four counters for each unknown.
        memory::require("the graph of the matrix", 8 * (most_links + 4 * matrix.rows()) as u64)?;
        let pattern = BlockPattern::new(matrix, blocks);

        let starts = offsets(pattern.degrees()?);
        let mut neighbours = zeros(starts[nodes]);
        let mut distances_from_row_end = zeros(starts[nodes]);
        let mut next_link = starts.clone();
        for node in 0..nodes {
            let mut columns = &columns_of_row(matrix, blocks[node])[pattern.size(node)..];
            while let Some(&column) = columns.first() {
                let other = pattern.node_of[column as usize] as usize;
                for (from, to) in [(node, other), (other, node)] {
                    neighbours[next_link[from]] = to as u32;
                    distances_from_row_end[next_link[from]] = columns.len() as u32;
                    next_link[from] += 1;
                }
                columns = &columns[pattern.size(other)..];
            }
        }
        let links = Lists { starts, items: neighbours };
        Ok(Self { blocks: blocks.to_vec(), links, distances_from_row_end })
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.links.len()
    }

    #[inline(always)]
    pub fn unknowns(&self, node: usize) -> Range<usize> {
        self.blocks[node] as usize..self.blocks[node + 1] as usize
    }

    /// A node's number of unknowns.
    #[inline(always)]
    pub fn size(&self, node: usize) -> usize {
        self.unknowns(node).len()
    }

    /// 6 if most nodes have more than three unknowns, as in a space frame, else 3.
    pub fn typical_size(&self) -> usize {
        let large = (0..self.len()).filter(|&node| self.size(node) > 3).count();
        if 2 * large > self.len() { 6 } else { 3 }
    }
}

/// A node with more links than this is a hub, like the master of a rigid floor. The bar is far above
/// both the mean and what any lattice has, so that only a node that is truly different passes it.
pub(crate) fn hub_degree(links: &Lists<u32>) -> usize {
    100 + 20 * links.items.len() / links.len().max(1)
}

fn columns_of_row(matrix: &Matrix, row: u32) -> &[u32] {
    &matrix.indices()[matrix.indptr().outer_inds_sz(row as usize)]
}

/// A matrix's pattern, with the blocks that it is said to be made of.
struct BlockPattern<'a> {
    matrix: &'a Matrix,
    blocks: &'a [u32],
    /// The node of each unknown.
    node_of: Vec<u32>,
}

impl<'a> BlockPattern<'a> {
    fn new(matrix: &'a Matrix, blocks: &'a [u32]) -> Self {
        let mut node_of = Vec::with_capacity(matrix.rows());
        for (node, ends) in blocks.windows(2).enumerate() {
            node_of.extend((ends[0]..ends[1]).map(|_| node as u32));
        }
        Self { matrix, blocks, node_of }
    }

    fn size(&self, node: usize) -> usize {
        (self.blocks[node + 1] - self.blocks[node]) as usize
    }

    /// The number of neighbours of each node, if every block is whole.
    fn degrees(&self) -> Result<Vec<usize>, Error> {
        const BROKEN: Error = Error::Invalid("the pattern is not made of whole blocks");
        let mut degrees = vec![0; self.blocks.len().saturating_sub(1)];
        for node in 0..degrees.len() {
            let row = |i: usize| columns_of_row(self.matrix, self.blocks[node] + i as u32);
            let mut columns = row(0);
            // In an upper triangle, each row of a block is one shorter than the row before.
            if (1..self.size(node)).any(|i| row(i).len() + i != columns.len()) {
                return Err(BROKEN);
            }
            while let Some(&column) = columns.first() {
                let other = self.node_of[column as usize] as usize;
                let (block, rest) = columns.split_at_checked(self.size(other)).ok_or(BROKEN)?;
                if column != self.blocks[other]
                    || block.last() != Some(&(self.blocks[other + 1] - 1))
                {
                    return Err(BROKEN);
                }
                if other != node {
                    degrees[node] += 1;
                    degrees[other] += 1;
                }
                columns = rest;
            }
        }
        Ok(degrees)
    }
}

/// A breadth-first search, which may be continued from a root in each component.
pub(crate) struct BreadthFirst {
    /// Each node's distance from its root, or [`NONE`] if it has not been reached.
    pub levels: Vec<u32>,
    /// The nodes in the order that they were reached.
    pub reached: Vec<u32>,
}

impl BreadthFirst {
    pub fn new(nodes: usize) -> Self {
        Self { levels: vec![NONE; nodes], reached: Vec::with_capacity(nodes) }
    }

    pub fn has_reached(&self, node: usize) -> bool {
        self.levels[node] != NONE
    }

    /// Searches the component of `root`, which must not have been reached. Returns where its nodes
    /// lie in `reached`.
    pub fn search(&mut self, links: &Lists<u32>, root: u32) -> Range<usize> {
        let (levels, reached) = (&mut self.levels[..], &mut self.reached);
        let start = reached.len();
        levels[root as usize] = 0;
        reached.push(root);
        let mut next = start;
        while let Some(&node) = reached.get(next) {
            next += 1;
            let level = levels[node as usize] + 1;
            for &other in &links[node as usize] {
                if levels[other as usize] == NONE {
                    levels[other as usize] = level;
                    reached.push(other);
                }
            }
        }
        start..reached.len()
    }

    /// Searches the latest `component` again from the node that was reached last. That node is
    /// pseudo-peripheral: it lies at an end, so its levels are many and narrow.
    pub fn repeat_from_far_end(&mut self, links: &Lists<u32>, component: Range<usize>) {
        let far_end = self.reached[component.end - 1];
        for node in self.reached.drain(component) {
            self.levels[node as usize] = NONE;
        }
        self.search(links, far_end);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn links_run_both_ways_in_ascending_order() {
        let graph = Example::from_links(&[2, 1, 3, 1], &[(0, 2), (2, 3), (1, 2)]).graph();
        assert_eq!(graph.links.starts, [0, 1, 2, 5, 6]);
        assert_eq!(graph.links.items, [2, 2, 0, 1, 3, 2]);
        assert_eq!(graph.unknowns(2), 3..6);
    }

    #[test]
    fn a_coupling_to_part_of_a_block_is_refused() {
        for coupled in [1, 2] {
            let example = Example::from_links(&[1, 1, 1], &[(0, coupled), (1, 2)]);
            assert!(Graph::new(&example.matrix, &[0, 1, 3]).is_err());
        }
    }

    #[test]
    fn a_second_search_starts_from_an_end_of_a_chain() {
        let graph = Example::grid(5, 1).graph();
        let mut search = BreadthFirst::new(5);
        let component = search.search(&graph.links, 1);
        assert_eq!(search.levels, [1, 0, 1, 2, 3]);
        search.repeat_from_far_end(&graph.links, component);
        assert_eq!(search.levels, [4, 3, 2, 1, 0]);
    }
}
