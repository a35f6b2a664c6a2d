//! The finest level's numbering: blocks of one size, with neighbours close in memory.

use crate::graph::{BreadthFirst, Graph};
use crate::lists::inverse_permutation;
use crate::{Error, Problem};

pub(super) struct Layout {
    /// The size that every block is padded to: 3 or 6.
    pub block_size: usize,
    /// The graph of the blocks. With a size of 3, larger blocks have been cut in two.
    pub graph: Graph,
    /// The graph's node for each row of blocks.
    pub nodes: Vec<u32>,
    /// The row of each node.
    pub rows: Vec<u32>,
    /// The entry of a vector that holds each unknown.
    pub entries: Vec<usize>,
}

impl Layout {
    pub fn new(problem: &Problem, mut graph: Graph) -> Result<Self, Error> {
        let block_size = graph.typical_size();
        if (0..graph.len()).any(|node| graph.size(node) > block_size) {
            let pieces = |ends: &[u32]| (ends[0]..ends[1]).step_by(block_size);
            let starts = problem.blocks.windows(2).flat_map(pieces);
            let blocks: Vec<u32> = starts.chain([problem.unknowns() as u32]).collect();
            graph = Graph::new(problem.matrix, &blocks)?;
        }
        let nodes = breadth_first_order(&graph);
        let rows = inverse_permutation(&nodes);
        let entries_of = |node: usize| (rows[node] as usize * block_size..).take(graph.size(node));
        let entries = (0..graph.len()).flat_map(entries_of).collect();
        Ok(Self { block_size, graph, nodes, rows, entries })
    }
}

/// The nodes breadth first from a far end of each component. As in Cuthill and McKee's ordering,
/// that keeps the band narrow.
fn breadth_first_order(graph: &Graph) -> Vec<u32> {
    let mut search = BreadthFirst::new(graph.len());
    for root in 0..graph.len() {
        if !search.has_reached(root) {
            let component = search.search(&graph.links, root as u32);
            search.repeat_from_far_end(&graph.links, component);
        }
    }
    search.reached
}
