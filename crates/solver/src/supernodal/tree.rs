//! The elimination tree of the nodes, and its merging into supernodes.
//!
//! Nodes are named here by their place in the order of elimination, so a parent follows its
//! children.

use crate::graph::Graph;
use crate::lists::{Lists, NONE, invert};

/// A group of nodes whose columns are stored as one dense trapezium.
#[derive(Clone, Copy)]
pub(super) struct Group {
    /// The group that its first row below the diagonal belongs to, or `NONE`.
    pub parent: u32,
    /// Its number of unknowns.
    pub width: usize,
    /// The number of rows under its triangle.
    pub below: usize,
}

/// The supernodes in postorder, and the supernode of each node of the graph.
pub(super) fn supernodes(graph: &Graph, order: &[u32]) -> (Vec<Group>, Vec<u32>) {
    let position = invert(order);
    let mut links = Lists::with_capacity(order.len(), graph.links.items.len());
    for &node in order {
        links.push(graph.links[node as usize].iter().map(|&other| position[other as usize]));
    }
    let sizes: Vec<usize> = order.iter().map(|&node| graph.size(node as usize)).collect();
    let parents = elimination_tree(&links);
    let postorder = postorder(&parents);
    let counts = column_counts(&links, &sizes, &parents, &postorder);
    let mut groups: Vec<Group> = (0..order.len())
        .map(|j| Group { parent: parents[j], width: sizes[j], below: counts[j] - sizes[j] })
        .collect();
    let merged = amalgamate(&mut groups);

    let heads: Vec<u32> = postorder.into_iter().filter(|&j| !merged[j as usize]).collect();
    let mut owner = vec![NONE; order.len()];
    heads.iter().enumerate().for_each(|(index, &head)| owner[head as usize] = index as u32);
    for j in (0..order.len()).rev().filter(|&j| merged[j]) {
        owner[j] = owner[parents[j] as usize];
    }
    let renumber = |&head: &u32| {
        let group = groups[head as usize];
        Group { parent: owner.get(group.parent as usize).copied().unwrap_or(NONE), ..group }
    };
    (heads.iter().map(renumber).collect(), position.iter().map(|&j| owner[j as usize]).collect())
}

/// Liu's algorithm, with path compression.
fn elimination_tree(links: &Lists<u32>) -> Vec<u32> {
    let mut parents = vec![NONE; links.len()];
    let mut ancestors = parents.clone();
    for j in 0..links.len() as u32 {
        for &other in &links[j as usize] {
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
    let parent = |j: usize| (parents[j] as usize).min(n);
    let mut sizes = vec![1; n + 1];
    (0..n).for_each(|j| sizes[parent(j)] += sizes[j]);
    let mut free_end = vec![n; n + 1];
    let mut order = vec![0; n];
    for j in (0..n).rev() {
        free_end[j] = free_end[parent(j)] - 1;
        order[free_end[j]] = j as u32;
        free_end[parent(j)] -= sizes[j];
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
    let mut sets: Vec<u32> = (0..n as u32).collect();
    for &j in postorder {
        for &i in links[j as usize].iter().filter(|&&i| i > j).chain([&j]) {
            let weight = sizes[i as usize] as isize;
            counts[j as usize] += weight;
            let mut meeting = std::mem::replace(&mut last_foot[i as usize], j) as usize;
            if meeting < n {
                while sets[meeting] as usize != meeting {
                    sets[meeting] = sets[sets[meeting] as usize];
                    meeting = sets[meeting] as usize;
                }
                counts[meeting] -= weight;
            }
        }
        let parent = parents[j as usize];
        if parent != NONE {
            sets[j as usize] = parent;
            counts[parent as usize] += counts[j as usize] - sizes[j as usize] as isize;
        }
    }
    counts.into_iter().map(|count| count as usize).collect()
}

/// Merges children into their parents where that stores few zeros, and says which were merged.
/// Narrow supernodes accept more zeros, since their cost is mostly overhead.
fn amalgamate(groups: &mut [Group]) -> Vec<bool> {
    let n = groups.len();
    let edges = (0..n).map(|j| (groups[j].parent as usize, j as u32)).filter(|edge| edge.0 < n);
    let mut children = Lists::group(n, edges);
    let mut merged = vec![false; n];
    let mut zeros = vec![0; n];
    for j in 0..n {
        let range = children.range(j);
        children.items[range].sort_by_key(|&child| std::cmp::Reverse(groups[child as usize].below));
        for &index in &children[j] {
            let (child, parent) = (groups[index as usize], groups[j]);
            let added = child.width * (parent.width + parent.below - child.below);
            let total = added + zeros[j] + zeros[index as usize];
            let width = child.width + parent.width;
            let percent = match width {
                0..=12 => 50,
                13..=24 => 30,
                25..=48 => 15,
                _ => 3,
            };
            if added == 0 || total <= width * (width / 2 + parent.below) / 100 * percent {
                (groups[j].width, zeros[j]) = (width, total);
                merged[index as usize] = true;
            }
        }
    }
    merged
}
