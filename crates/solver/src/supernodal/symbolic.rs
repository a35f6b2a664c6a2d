//! The symbolic factorisation: the pattern of the factor, and its layout in memory.

use std::ops::Range;

use super::panel::{Panel, panels};
use super::schedule::Schedule;
use super::tree::{Supernode, Tree};
use crate::cost::FactorSize;
use crate::graph::Graph;
use crate::lists::{Lists, NONE, inverse_permutation, offsets};
use crate::threads::Threads;
use crate::{Error, memory};

/// Everything about the factor but its values. Rows and columns are in the order of elimination.
pub(super) struct Symbolic {
    /// The graph's nodes in each supernode.
    pub nodes: Lists<u32>,
    /// The first column of each of the graph's nodes.
    pub node_columns: Vec<u32>,
    /// The matrix's unknown for each column.
    pub unknowns: Vec<u32>,
    /// The first column of each supernode, then the number of columns.
    pub column_starts: Vec<usize>,
    /// The rows of each supernode in ascending order, starting with its own columns.
    pub rows: Lists<u32>,
    /// For each supernode, the descendants that update it: those with rows among its columns.
    pub sources: Lists<u32>,
    /// Where each supernode's values start, then their total.
    pub value_starts: Vec<usize>,
    /// Runs of supernodes that depend on no others, and together come first.
    pub subtrees: Vec<Range<usize>>,
    /// The supernodes above the subtrees.
    pub top: Range<usize>,
    pub size: FactorSize,
}

impl Symbolic {
    pub fn new(graph: &Graph, order: &[u32], threads: Threads) -> Result<Self, Error> {
        /// The tree and its counts take about fifteen words for each node.
        const BYTES_PER_NODE: usize = 120;
        let bytes = size_of::<u32>() * graph.links.items.len() + BYTES_PER_NODE * graph.len();
        memory::require("the elimination tree", bytes as u64)?;
        let tree = Tree::new(graph, order);
        let mut size = FactorSize::default();
        for supernode in &tree.supernodes {
            size.add_trapezia(1.0, supernode.width, supernode.below);
        }
        let Schedule { sequence, subtrees } = Schedule::new(&tree.supernodes, size, threads);
        let tree = tree.reordered(&sequence);

        let nodes = arrange_nodes(graph, order, &tree);
        let mut node_columns = vec![0; graph.len()];
        let mut unknowns = Vec::with_capacity(tree.supernodes.iter().map(|s| s.width).sum());
        for &node in &nodes.items {
            node_columns[node as usize] = unknowns.len() as u32;
            unknowns.extend(graph.unknowns(node as usize).map(|unknown| unknown as u32));
        }
        let Pattern { rows, sources } = Pattern::new(graph, &tree, &nodes, &node_columns)?;
        let value_count = |supernode: &Supernode| {
            panels(supernode.width, supernode.height()).map(|panel| panel.len()).sum()
        };
        Ok(Self {
            column_starts: offsets(tree.supernodes.iter().map(|supernode| supernode.width)),
            value_starts: offsets(tree.supernodes.iter().map(value_count)),
            top: subtrees.last().map_or(0, |last| last.end)..tree.supernodes.len(),
            nodes,
            node_columns,
            unknowns,
            rows,
            sources,
            subtrees,
            size,
        })
    }

    /// The number of values in the factor.
    pub fn value_count(&self) -> usize {
        self.value_starts[self.top.end]
    }

    /// The columns of a run of supernodes.
    pub fn columns(&self, supernodes: &Range<usize>) -> Range<usize> {
        self.column_starts[supernodes.start]..self.column_starts[supernodes.end]
    }

    #[inline(always)]
    pub fn width(&self, supernode: usize) -> usize {
        self.column_starts[supernode + 1] - self.column_starts[supernode]
    }

    #[inline(always)]
    pub fn panels(&self, supernode: usize) -> impl DoubleEndedIterator<Item = Panel> + use<> {
        panels(self.width(supernode), self.rows[supernode].len())
    }
}

/// The nodes of each supernode, sorted by their earliest neighbour. Nodes that border the same
/// subtree then lie together, so its updates land on long runs of rows.
fn arrange_nodes(graph: &Graph, order: &[u32], tree: &Tree) -> Lists<u32> {
    let position = inverse_permutation(order);
    let by_supernode = order.iter().map(|&node| (tree.supernode_of[node as usize] as usize, node));
    let mut nodes = Lists::group(tree.supernodes.len(), by_supernode);
    for supernode in 0..nodes.len() {
        let range = nodes.range(supernode);
        nodes.items[range].sort_by_cached_key(|&node| {
            graph.links[node as usize].iter().map(|&other| position[other as usize]).min()
        });
    }
    nodes
}

/// The [`Symbolic::rows`] and [`Symbolic::sources`] of each supernode.
struct Pattern {
    rows: Lists<u32>,
    sources: Lists<u32>,
}

impl Pattern {
    /// The nodes below a supernode's triangle are the later ones among its own nodes' neighbours
    /// and among those below its children.
    fn new(
        graph: &Graph,
        tree: &Tree,
        nodes: &Lists<u32>,
        node_columns: &[u32],
    ) -> Result<Self, Error> {
        let count = tree.supernodes.len();
        let supernode_of = |node: u32| tree.supernode_of[node as usize];
        let total_rows: usize = tree.supernodes.iter().map(Supernode::height).sum();
        // The rows are listed by unknown, and again by node.
        memory::require("the pattern of the factor", (2 * size_of::<u32>() * total_rows) as u64)?;
        let parents = tree.supernodes.iter().map(|supernode| supernode.parent).zip(0_u32..);
        let with_parents = parents.filter(|&(parent, _)| parent != NONE);
        let children =
            Lists::group(count, with_parents.map(|(parent, child)| (parent as usize, child)));

        let mut rows = Lists::with_capacity(count, total_rows);
        // Most nodes have three unknowns or more.
        let mut nodes_below: Lists<u32> = Lists::with_capacity(count, total_rows / 3);
        let mut updates = Vec::new();
        let mut last_found_by = vec![NONE; graph.len()];
        let mut found = Vec::new();
        for supernode in 0..count as u32 {
            let own_nodes = &nodes[supernode as usize];
            let neighbours = own_nodes.iter().map(|&node| &graph.links[node as usize]);
            let inherited =
                children[supernode as usize].iter().map(|&child| &nodes_below[child as usize]);
            for &node in neighbours.chain(inherited).flatten() {
                if supernode_of(node) > supernode && last_found_by[node as usize] != supernode {
                    last_found_by[node as usize] = supernode;
                    found.push(node);
                }
            }
            // These are a few sorted runs, which the stable sort merges quickly.
            found.sort_by_key(|&node| node_columns[node as usize]);
            for &node in own_nodes.iter().chain(&found) {
                let first = node_columns[node as usize];
                rows.items.extend(first..first + graph.size(node as usize) as u32);
            }
            rows.starts.push(rows.items.len());
            for run in found.chunk_by(|&a, &b| supernode_of(a) == supernode_of(b)) {
                updates.push(Update { target: supernode_of(run[0]), source: supernode });
            }
            nodes_below.push(found.drain(..));
        }
        debug_assert_eq!(rows.items.len(), total_rows);
        let by_target = updates.iter().map(|update| (update.target as usize, update.source));
        Ok(Self { rows, sources: Lists::group(count, by_target) })
    }
}

struct Update {
    target: u32,
    source: u32,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ordering;
    use crate::testing::Example;

    #[test]
    fn a_task_needs_nothing_from_another_task() {
        let grid = Example::grid(20, 20);
        let graph = grid.graph();
        let order = ordering::order(&grid.problem(), &graph, Threads::ONE).unwrap();
        let symbolic = Symbolic::new(&graph, &order, Threads::ONE).unwrap();
        assert!(symbolic.subtrees.len() > 1);
        for task in &symbolic.subtrees {
            let mut sources = task.clone().flat_map(|target| &symbolic.sources[target]);
            assert!(sources.all(|&source| task.contains(&(source as usize))));
        }
    }
}
