//! The grouping of a level's nodes into aggregates, which are the nodes of the next.

use super::kernels::squared_norm;
use super::sparse::LevelMatrix;
use crate::graph::hub_degree;
use crate::lists::{Lists, NONE};

/// A coupling is strong if its strength is at least this part of the largest in its row.
const STRONG: f32 = 0.06;
/// The same between nodes of three unknowns, where small aggregates would barely coarsen.
const STRONG_IN_TRUSS: f32 = 0.01;
/// A weaker coupling is only the round-off of single precision.
const NO_COUPLING: f32 = 1e-12;

pub(super) struct Aggregates {
    /// The aggregate of each node. A node coupled to nothing else has [`NONE`], since the smoother
    /// solves for it.
    pub of_node: Vec<u32>,
    /// The nodes of each aggregate.
    pub members: Lists<u32>,
    /// Whether each node is a hub, and so alone in its aggregate.
    pub is_hub: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Coupling {
    node: usize,
    /// The squared Frobenius norm of its block. The diagonal blocks are the identity.
    strength: f32,
}

impl Aggregates {
    /// Vaněk's greedy aggregation, in two passes over the nodes.
    pub fn new<const B: usize>(a: &LevelMatrix<B>) -> Self {
        let hub_degree = hub_degree(&a.pattern);
        let is_hub: Vec<bool> = (0..a.rows()).map(|i| a.pattern[i].len() > hub_degree).collect();
        let (seeded, count) = seed(a, &is_hub);
        let of_node = join_the_rest(a, &is_hub, &seeded, count);
        let aggregated = (0..a.rows()).filter(|&i| of_node[i] != NONE);
        let members = Lists::group(count, aggregated.map(|i| (of_node[i] as usize, i as u32)));
        Self { of_node, members, is_hub }
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }
}

/// The couplings of node `i` to other nodes that are not hubs.
fn couplings<const B: usize>(
    a: &LevelMatrix<B>,
    is_hub: &[bool],
    i: usize,
) -> impl Iterator<Item = Coupling> {
    a.row(i)
        .filter(move |&(j, _)| j != i && !is_hub[j])
        .map(|(node, block)| Coupling { node, strength: squared_norm(block) })
        .filter(|coupling| coupling.strength > NO_COUPLING)
}

/// A node whose strong neighbours are all free starts an aggregate with them. Returns the
/// aggregate of each node so far, and their number.
fn seed<const B: usize>(a: &LevelMatrix<B>, is_hub: &[bool]) -> (Vec<u32>, usize) {
    let threshold = if B == 3 { STRONG_IN_TRUSS } else { STRONG };
    let mut of_node = vec![NONE; a.rows()];
    let mut count = 0;
    let mut strong = Vec::new();
    for i in 0..a.rows() {
        if of_node[i] != NONE {
            continue;
        }
        strong.clear();
        if !is_hub[i] {
            strong.extend(couplings(a, is_hub, i));
            let strongest = strong.iter().fold(0.0, |most, coupling| coupling.strength.max(most));
            strong.retain(|coupling| coupling.strength >= threshold * strongest);
            if strong.is_empty() || strong.iter().any(|coupling| of_node[coupling.node] != NONE) {
                continue;
            }
        }
        of_node[i] = count;
        strong.iter().for_each(|coupling| of_node[coupling.node] = count);
        count += 1;
    }
    (of_node, count as usize)
}

/// Each node that is not yet `seeded` joins the one of the `count` aggregates to which its
/// couplings have the greatest total strength.
fn join_the_rest<const B: usize>(
    a: &LevelMatrix<B>,
    is_hub: &[bool],
    seeded: &[u32],
    count: usize,
) -> Vec<u32> {
    let mut totals = vec![0.0_f32; count];
    let mut candidates = Vec::new();
    let aggregate_of = |i: usize| {
        if seeded[i] != NONE {
            return seeded[i];
        }
        for coupling in couplings(a, is_hub, i).filter(|coupling| seeded[coupling.node] != NONE) {
            let aggregate = seeded[coupling.node] as usize;
            totals[aggregate] += coupling.strength;
            candidates.push(aggregate);
        }
        let best = candidates.iter().copied().max_by(|&k, &l| totals[k].total_cmp(&totals[l]));
        candidates.drain(..).for_each(|aggregate| totals[aggregate] = 0.0);
        best.map_or(NONE, |aggregate| aggregate as u32)
    };
    (0..a.rows()).map(aggregate_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_uniform_chain_falls_into_threes() {
        let aggregates = Aggregates::new(&LevelMatrix::<3>::chain(&[-0.5; 8]));
        assert_eq!(aggregates.of_node, [0, 0, 1, 1, 1, 2, 2, 2, 2]);
    }

    #[test]
    fn an_aggregate_does_not_cross_a_weak_link_or_take_a_lone_node() {
        let aggregates = Aggregates::new(&LevelMatrix::<3>::chain(&[-0.5, -0.5, -1e-3, -0.5, 0.0]));
        assert_eq!(aggregates.of_node, [0, 0, 0, 1, 1, NONE]);
    }
}
