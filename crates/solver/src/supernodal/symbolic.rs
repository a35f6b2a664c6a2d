//! The layout of the factor, and the split of its tree into parallel tasks.

use std::ops::Range;

use super::tree::{self, Group};
use crate::graph::Graph;
use crate::lists::{Lists, NONE, invert, offsets};
use crate::ordering::Cost;
use crate::threads::Threads;
use crate::{Error, memory};

/// The most columns in a panel. A wide supernode is stored as several, each starting at its own
/// diagonal, which saves the upper triangle and gives the threads separate pieces to fill.
const PANEL_WIDTH: usize = 192;

/// Subtrees to aim at for each thread, so that they finish at about the same time.
const TASKS_PER_THREAD: f64 = 6.0;

/// Everything about the factor but its values. Rows and columns are in the order of elimination.
pub(crate) struct Symbolic {
    /// The graph's nodes in each supernode.
    pub(super) nodes: Lists<u32>,
    /// The first column of each of the graph's nodes.
    pub(super) node_columns: Vec<u32>,
    /// The matrix's unknown for each column.
    pub(super) unknowns: Vec<u32>,
    /// The first column of each supernode, then the number of columns.
    pub(super) columns: Vec<usize>,
    /// The rows of each supernode in ascending order, starting with its own columns.
    pub(super) rows: Lists<u32>,
    /// For each supernode, the earlier ones that have rows among its columns.
    pub(super) sources: Lists<u32>,
    /// Where each supernode's values start, then their total.
    pub(super) values: Vec<usize>,
    /// Runs of supernodes that depend on no others, and together come first.
    pub(super) subtrees: Vec<Range<usize>>,
    /// The supernodes above the subtrees.
    pub(super) top: Range<usize>,
    pub cost: Cost,
}

/// Consecutive columns of a supernode, stored column-major from their diagonal down.
#[derive(Clone, Copy)]
pub(super) struct Panel {
    /// The index of its first column, and so of its first row, within the supernode.
    pub first: usize,
    pub width: usize,
    pub height: usize,
    /// Where its values start within the supernode's.
    pub offset: usize,
}

impl Panel {
    pub fn len(&self) -> usize {
        self.width * self.height
    }
}

impl Symbolic {
    pub fn new(graph: &Graph, order: &[u32], threads: Threads) -> Result<Self, Error> {
        memory::require(
            "the elimination tree",
            (4 * graph.links.items.len() + 120 * graph.len()) as u64,
        )?;
        let (groups, mut owners) = tree::supernodes(graph, order);
        let mut cost = Cost::default();
        groups.iter().for_each(|group| cost.add(1.0, group.width, group.below));
        let (sequence, subtrees) = schedule(&groups, cost, threads);
        let rank = invert(&sequence);
        owners.iter_mut().for_each(|owner| *owner = rank[*owner as usize]);
        let groups: Vec<Group> = sequence.iter().map(|&index| groups[index as usize]).collect();

        let nodes = arrange_nodes(graph, order, &owners, groups.len());
        let unknowns = nodes.items.iter().flat_map(|&node| graph.unknowns(node as usize));
        let mut node_columns = vec![0; graph.len()];
        nodes.items.iter().fold(0, |column, &node| {
            node_columns[node as usize] = column;
            column + graph.size(node as usize) as u32
        });
        let (rows, sources) = structure(graph, &nodes, &node_columns, &owners, &groups)?;
        let stored =
            |group: &Group| panels(group.width, group.width + group.below).map(|p| p.len()).sum();
        Ok(Self {
            unknowns: unknowns.map(|unknown| unknown as u32).collect(),
            columns: offsets(groups.iter().map(|group| group.width)),
            values: offsets(groups.iter().map(stored)),
            top: subtrees.last().map_or(0, |last| last.end)..groups.len(),
            nodes,
            node_columns,
            rows,
            sources,
            subtrees,
            cost,
        })
    }

    /// The number of values in the factor.
    pub fn stored(&self) -> usize {
        self.values[self.top.end]
    }

    #[inline(always)]
    pub(super) fn width(&self, supernode: usize) -> usize {
        self.columns[supernode + 1] - self.columns[supernode]
    }

    #[inline(always)]
    pub(super) fn panels(
        &self,
        supernode: usize,
    ) -> impl DoubleEndedIterator<Item = Panel> + use<> {
        panels(self.width(supernode), self.rows[supernode].len())
    }
}

#[inline(always)]
fn panels(width: usize, height: usize) -> impl DoubleEndedIterator<Item = Panel> {
    let count = width.div_ceil(PANEL_WIDTH);
    let step = if count == 1 { width } else { width.div_ceil(count).next_multiple_of(16) };
    (0..count).map(move |index| {
        let first = index * step;
        let offset = first * height - first * first.saturating_sub(step) / 2;
        Panel { first, width: step.min(width - first), height: height - first, offset }
    })
}

/// Reorders a postorder so that the light subtrees come first, and cuts those into tasks.
fn schedule(groups: &[Group], total: Cost, threads: Threads) -> (Vec<u32>, Vec<Range<usize>>) {
    // An entry costs as much in memory traffic as about this many operations.
    let effort = |cost: Cost| cost.flops + 100.0 * cost.entries;
    let limit = effort(total) / (TASKS_PER_THREAD * threads.count() as f64);
    let mut work = vec![0.0; groups.len()];
    for (index, group) in groups.iter().enumerate() {
        let mut own = Cost::default();
        own.add(1.0, group.width, group.below);
        work[index] += effort(own);
        if group.parent != NONE {
            work[group.parent as usize] += work[index];
        }
    }
    let light = |index: u32| work.get(index as usize).is_some_and(|&work| work <= limit);
    let (mut sequence, top): (Vec<u32>, Vec<u32>) =
        (0..groups.len() as u32).partition(|&i| light(i));
    let mut subtrees = Vec::new();
    let (mut start, mut gathered) = (0, 0.0);
    for (place, &index) in sequence.iter().enumerate() {
        if !light(groups[index as usize].parent) {
            gathered += work[index as usize];
            if gathered > limit / 8.0 || place + 1 == sequence.len() {
                subtrees.push(start..place + 1);
                (start, gathered) = (place + 1, 0.0);
            }
        }
    }
    sequence.extend(top);
    (sequence, subtrees)
}

/// The nodes of each supernode, sorted by their earliest neighbour. Nodes that border the same
/// subtree then lie together, so its updates land on long runs of rows.
fn arrange_nodes(graph: &Graph, order: &[u32], owners: &[u32], supernodes: usize) -> Lists<u32> {
    let position = invert(order);
    let mut nodes =
        Lists::group(supernodes, order.iter().map(|&node| (owners[node as usize] as usize, node)));
    for supernode in 0..supernodes {
        let range = nodes.range(supernode);
        nodes.items[range].sort_by_cached_key(|&node| {
            graph.links[node as usize].iter().map(|&other| position[other as usize]).min()
        });
    }
    nodes
}

/// The rows and the sources of each supernode. Its rows are those of the matrix and its children.
fn structure(
    graph: &Graph,
    nodes: &Lists<u32>,
    node_columns: &[u32],
    owners: &[u32],
    groups: &[Group],
) -> Result<(Lists<u32>, Lists<u32>), Error> {
    let count = groups.len();
    let total_rows: usize = groups.iter().map(|group| group.width + group.below).sum();
    memory::require("the pattern of the factor", 8 * total_rows as u64)?;
    let mut rows = Lists::with_capacity(count, total_rows);
    let mut below: Lists<u32> = Lists::with_capacity(count, total_rows / 3);
    let mut updates = Vec::new();
    let (mut first_child, mut next_sibling) = (vec![NONE; count], vec![NONE; count]);
    let mut seen = vec![NONE; graph.len()];
    let mut found = Vec::new();
    for supernode in 0..count {
        let stamp = supernode as u32;
        let listed = |child: u32| (child != NONE).then_some(child as usize);
        let children =
            std::iter::successors(listed(first_child[supernode]), |&c| listed(next_sibling[c]));
        let linked = nodes[supernode].iter().map(|&node| &graph.links[node as usize]);
        for &node in linked.chain(children.map(|child| &below[child])).flatten() {
            if owners[node as usize] > stamp
                && std::mem::replace(&mut seen[node as usize], stamp) != stamp
            {
                found.push(node);
            }
        }
        found.sort_by_key(|&node| node_columns[node as usize]);
        for &node in nodes[supernode].iter().chain(&found) {
            let first = node_columns[node as usize];
            rows.items.extend(first..first + graph.size(node as usize) as u32);
        }
        rows.starts.push(rows.items.len());
        let targets = found.chunk_by(|&a, &b| owners[a as usize] == owners[b as usize]);
        updates.extend(targets.map(|run| (owners[run[0] as usize], stamp)));
        if let Some(&node) = found.first() {
            next_sibling[supernode] =
                std::mem::replace(&mut first_child[owners[node as usize] as usize], stamp);
        }
        below.push(found.drain(..));
    }
    debug_assert_eq!(rows.items.len(), total_rows);
    Ok((
        rows,
        Lists::group(count, updates.iter().map(|&(target, source)| (target as usize, source))),
    ))
}
