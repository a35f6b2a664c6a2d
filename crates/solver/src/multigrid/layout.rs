//! The finest level's numbering: blocks of one size, with neighbours close in memory.

use crate::graph::Graph;
use crate::lists::{NONE, breadth_first, invert};
use crate::{Error, Problem};

pub(super) struct Layout {
    /// The size that every block is padded to: 3 or 6.
    pub size: usize,
    /// The graph of the blocks. With a size of 3, larger blocks have been cut in two.
    pub graph: Graph,
    /// The graph's node for each row of blocks.
    pub nodes: Vec<u32>,
    /// The row of each node.
    pub rows: Vec<u32>,
    /// The entry of a vector that holds each unknown.
    pub slots: Vec<usize>,
}

impl Layout {
    pub fn new(problem: &Problem, graph: Graph) -> Result<Self, Error> {
        let size = block_size(&graph);
        let mut graph = graph;
        if (0..graph.len()).any(|node| graph.size(node) > size) {
            let cuts = problem.blocks.windows(2).flat_map(|ends| (ends[0]..ends[1]).step_by(size));
            let blocks: Vec<u32> = cuts.chain([problem.unknowns() as u32]).collect();
            graph = Graph::new(problem.matrix, &blocks)?;
        }
        let nodes = by_fronts(&graph);
        let rows = invert(&nodes);
        let slots = |node: usize| (rows[node] as usize * size..).take(graph.size(node));
        Ok(Self { size, slots: (0..graph.len()).flat_map(slots).collect(), graph, nodes, rows })
    }
}

/// 6 if most nodes have more than three unknowns, else 3.
pub(crate) fn block_size(graph: &Graph) -> usize {
    let large = (0..graph.len()).filter(|&node| graph.size(node) > 3).count();
    if 2 * large > graph.len() { 6 } else { 3 }
}

/// The nodes breadth first from a far end of each component.
fn by_fronts(graph: &Graph) -> Vec<u32> {
    let mut level = vec![NONE; graph.len()];
    let mut order = Vec::with_capacity(graph.len());
    for root in 0..graph.len() {
        if level[root] == NONE {
            let start = order.len();
            breadth_first(&graph.links, root as u32, &mut level, &mut order);
            let far = order[order.len() - 1];
            order.drain(start..).for_each(|node| level[node as usize] = NONE);
            breadth_first(&graph.links, far, &mut level, &mut order);
        }
    }
    order
}
