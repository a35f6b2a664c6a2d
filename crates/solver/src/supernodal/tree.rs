//! The elimination tree of the nodes, and its merging into supernodes.
//!
//! Nodes are named here by their place in the order of elimination, so a parent follows its
//! children.

use std::cmp::Reverse;

use crate::graph::Graph;
use crate::lists::{Lists, NONE, inverse_permutation};

/// A group of nodes whose columns are stored as one dense trapezium.
#[derive(Clone, Copy)]
pub(super) struct Supernode {
    /// The supernode that its first row below the diagonal belongs to, or [`NONE`].
    pub parent: u32,
    /// Its number of unknowns.
    pub width: usize,
    /// The number of rows under its triangle.
    pub below: usize,
}

impl Supernode {
    pub fn height(&self) -> usize {
        self.width + self.below
    }
}

/// The supernodal elimination tree, in which every supernode follows its children.
pub(super) struct Tree {
    pub supernodes: Vec<Supernode>,
    /// The supernode of each node of the graph.
    pub supernode_of: Vec<u32>,
}

impl Tree {
    /// The tree for an `order` of elimination, in postorder.
    pub fn new(graph: &Graph, order: &[u32]) -> Self {
        let n = order.len();
        let position = inverse_permutation(order);
        let mut links = Lists::with_capacity(n, graph.links.items.len());
        for &node in order {
            links.push(graph.links[node as usize].iter().map(|&other| position[other as usize]));
        }
        let sizes: Vec<usize> = order.iter().map(|&node| graph.size(node as usize)).collect();
        let parents = elimination_tree(&links);
        let postorder = postorder(&parents);
        let counts = column_counts(&links, &sizes, &parents, &postorder);
        let mut nodes: Vec<Supernode> = (0..n)
            .map(|j| Supernode { parent: parents[j], width: sizes[j], below: counts[j] - sizes[j] })
            .collect();
        let merged = amalgamate(&mut nodes);

        // A node that was not merged into its parent is the last of a supernode, and stands for it.
        let lasts: Vec<u32> = postorder.into_iter().filter(|&j| !merged[j as usize]).collect();
        let mut owners = vec![NONE; n];
        for (supernode, &last) in lasts.iter().enumerate() {
            owners[last as usize] = supernode as u32;
        }
        for j in (0..n).rev().filter(|&j| merged[j]) {
            owners[j] = owners[parents[j] as usize];
        }
        let supernode_of = position.iter().map(|&j| owners[j as usize]).collect();
        Self { supernodes: renumbered(&nodes, &lasts, &owners), supernode_of }
    }

    /// The same tree, with its supernodes in another `sequence`.
    pub fn reordered(mut self, sequence: &[u32]) -> Self {
        let position = inverse_permutation(sequence);
        for supernode in &mut self.supernode_of {
            *supernode = position[*supernode as usize];
        }
        Self { supernodes: renumbered(&self.supernodes, sequence, &position), ..self }
    }
}

/// The `chosen` supernodes, with each parent given its `new_index`.
fn renumbered(supernodes: &[Supernode], chosen: &[u32], new_index: &[u32]) -> Vec<Supernode> {
    let renumber = |&index: &u32| {
        let old = supernodes[index as usize];
        let parent = if old.parent == NONE { NONE } else { new_index[old.parent as usize] };
        Supernode { parent, ..old }
    };
    chosen.iter().map(renumber).collect()
}

/// The parent of each node j, which is the first i > j with Lᵢⱼ ≠ 0. This is Liu's algorithm, with
/// path compression.
fn elimination_tree(links: &Lists<u32>) -> Vec<u32> {
    let mut parents = vec![NONE; links.len()];
    let mut ancestors = parents.clone();
    for j in 0..links.len() as u32 {
        for &other in &links[j as usize] {
            // Climb from an earlier neighbour to the root of its tree so far, and hang that on j.
            let mut i = other;
            while i < j {
                let next = std::mem::replace(&mut ancestors[i as usize], j);
                if next == NONE {
                    parents[i as usize] = j;
                }
                i = next;
            }
        }
    }
    parents
}

/// An order in which every subtree is contiguous and ends in its root.
fn postorder(parents: &[u32]) -> Vec<u32> {
    let n = parents.len();
    // Index `n` stands for a root above all the roots.
    let parent = |j: usize| if parents[j] == NONE { n } else { parents[j] as usize };
    let mut subtree_sizes = vec![1; n + 1];
    for j in 0..n {
        subtree_sizes[parent(j)] += subtree_sizes[j];
    }
    // Each subtree's stretch of the order is filled from its end.
    let mut unfilled_ends = vec![n; n + 1];
    let mut order = vec![0; n];
    for j in (0..n).rev() {
        let place = unfilled_ends[parent(j)] - 1;
        order[place] = j as u32;
        unfilled_ends[j] = place;
        unfilled_ends[parent(j)] -= subtree_sizes[j];
    }
    order
}

/// The rows of the factor in each node's first column, in near-linear time.
///
/// Row `i` fills the union of the tree paths from its earlier neighbours up to `i`. After
/// Gilbert, Ng and Peyton, each path adds the row's weight at its foot and takes it off where it
/// meets the path before, so that the sum over a subtree counts each row once.
fn column_counts(
    links: &Lists<u32>,
    sizes: &[usize],
    parents: &[u32],
    postorder: &[u32],
) -> Vec<usize> {
    let n = parents.len();
    let mut counts = vec![0_isize; n];
    let mut last_foot = vec![NONE; n];
    // A finished node leads to an ancestor, and an unfinished one to itself.
    let mut ancestors: Vec<u32> = (0..n as u32).collect();
    for &j in postorder {
        for &i in links[j as usize].iter().filter(|&&i| i > j).chain([&j]) {
            let weight = sizes[i as usize] as isize;
            counts[j as usize] += weight;
            let previous_foot = std::mem::replace(&mut last_foot[i as usize], j);
            if previous_foot != NONE {
                counts[first_unfinished(&mut ancestors, previous_foot as usize)] -= weight;
            }
        }
        let parent = parents[j as usize];
        if parent != NONE {
            ancestors[j as usize] = parent;
            counts[parent as usize] += counts[j as usize] - sizes[j as usize] as isize;
        }
    }
    counts.into_iter().map(|count| count as usize).collect()
}

/// The first unfinished node on the way up from `node`. In a postorder that is its least common
/// ancestor with the current node. The path is halved on the way, as in a disjoint-set forest.
fn first_unfinished(ancestors: &mut [u32], mut node: usize) -> usize {
    while ancestors[node] as usize != node {
        ancestors[node] = ancestors[ancestors[node] as usize];
        node = ancestors[node] as usize;
    }
    node
}

/// Relaxed amalgamation (Ashcraft and Grimes): merges children into their parents where that
/// stores few zeros, and says which were merged.
fn amalgamate(nodes: &mut [Supernode]) -> Vec<bool> {
    let n = nodes.len();
    let with_parents = (0..n).filter(|&j| nodes[j].parent != NONE);
    let mut children = Lists::group(n, with_parents.map(|j| (nodes[j].parent as usize, j as u32)));
    let mut merged = vec![false; n];
    let mut stored_zeros = vec![0; n];
    for j in 0..n {
        // The tallest children add the fewest zeros, so they are tried first.
        let range = children.range(j);
        children.items[range].sort_by_key(|&child| Reverse(nodes[child as usize].below));
        for &index in &children[j] {
            let (child, parent) = (nodes[index as usize], nodes[j]);
            let new_zeros = child.width * (parent.height() - child.below);
            let zeros = new_zeros + stored_zeros[j] + stored_zeros[index as usize];
            let width = child.width + parent.width;
            let entries = width * (width / 2 + parent.below);
            if new_zeros == 0 || zeros <= entries / 100 * percent_of_zeros_allowed(width) {
                nodes[j].width = width;
                stored_zeros[j] = zeros;
                merged[index as usize] = true;
            }
        }
    }
    merged
}

/// Narrow supernodes accept more zeros, since their cost is mostly overhead.
fn percent_of_zeros_allowed(width: usize) -> usize {
    match width {
        0..=12 => 50,
        13..=24 => 30,
        25..=48 => 15,
        _ => 3,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn the_tree_and_the_counts_are_those_of_elimination_by_hand() {
        const N: usize = 40;
        let mut random = fastrand::Rng::with_seed(1);
        for link_count in [0, 20, 50, 200] {
            let sizes: Vec<usize> = (0..N).map(|_| random.usize(1..=6)).collect();
            let pairs: Vec<_> =
                (0..link_count).map(|_| (random.usize(..N), random.usize(..N))).collect();
            let links = Example::from_links(&sizes, &pairs).graph().links;
            let parents = elimination_tree(&links);
            let counts = column_counts(&links, &sizes, &parents, &postorder(&parents));

            let mut filled = [[false; N]; N];
            for &(i, j) in &pairs {
                filled[i.max(j)][i.min(j)] = true;
            }
            for j in 0..N {
                let rows: Vec<usize> = (j + 1..N).filter(|&i| filled[i][j]).collect();
                assert_eq!(parents[j], rows.first().map_or(NONE, |&i| i as u32));
                assert_eq!(counts[j], sizes[j] + rows.iter().map(|&i| sizes[i]).sum::<usize>());
                for &i in &rows {
                    rows.iter().for_each(|&k| filled[i][k] = true);
                }
            }
        }
    }

    #[test]
    fn a_postorder_keeps_each_subtree_together() {
        assert_eq!(postorder(&[2, 3, 4, 4, NONE, NONE]), [0, 2, 1, 3, 4, 5]);
    }

    #[test]
    fn a_clique_is_one_supernode() {
        let graph = Example::from_links(&[6, 3, 6], &[(0, 1), (0, 2), (1, 2)]).graph();
        let Tree { supernodes, supernode_of } = Tree::new(&graph, &[2, 0, 1]);
        assert!(matches!(supernodes[..], [Supernode { parent: NONE, width: 15, below: 0 }]));
        assert_eq!(supernode_of, [0; 3]);
    }
}
