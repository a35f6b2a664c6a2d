//! Nested dissection of the node graph (George, 1973).
//!
//! Each part is cut by the best of several planes and breadth-first levels, the separator is
//! refined and ordered last, and the two sides are ordered in parallel.

mod bisect;
mod cut;
mod minimum_degree;
mod part;
mod planes;
mod refine;

use crate::cost::FactorSize;
use crate::graph::Graph;
use crate::lists::split_by_lengths;
use crate::progress::Progress;
use crate::threads::Threads;
use crate::{Error, Problem, memory};
use bisect::bisect;
use cut::Side;
use minimum_degree::minimum_degree;
use part::Part;

/// The estimate takes a part of up to this many nodes to be dense.
const DENSE_NODES: usize = 8;

/// The nodes in an order of elimination that keeps the factor small.
pub(crate) fn order(problem: &Problem, graph: &Graph, threads: Threads) -> Result<Vec<u32>, Error> {
    let Partition { trees, body, hubs } = Partition::new(problem, graph)?;
    let progress = Progress::new(problem, "order", body.len() as f64);
    let mut order = trees;
    let body_start = order.len();
    order.resize(body_start + body.len(), 0);
    dissect(graph, body, &mut order[body_start..], threads, &progress);
    order.extend(hubs);
    Ok(order)
}

/// Writes the part's nodes to `order`: the left side, the right side, and then the separator.
fn dissect(
    graph: &Graph,
    mut part: Part,
    order: &mut [u32],
    threads: Threads,
    progress: &Progress,
) {
    if part.len() <= minimum_degree::MOST_NODES {
        minimum_degree(graph, &part.ids, order);
        progress.advance(part.len() as f64);
        return;
    }
    let sides = bisect(&mut part);
    let threads = part.threads(threads);
    let halves = part.split(&sides, &[Side::Left, Side::Right], threads);
    let lengths = [halves[0].len(), halves[1].len()];
    let (halves_order, separator_order) = order.split_at_mut(lengths.iter().sum());
    let separator = (0..part.len()).filter(|&node| sides[node] == Side::Separator);
    for (next, node) in separator_order.iter_mut().zip(separator) {
        *next = part.ids[node];
    }
    progress.advance(separator_order.len() as f64);
    drop(part);
    let tasks = halves.into_iter().zip(split_by_lengths(halves_order, lengths));
    threads.for_each(tasks, |(half, order)| dissect(graph, half, order, threads, progress));
}

/// The nodes, sorted by how they are to be ordered.
struct Partition {
    /// Dangling trees, from their leaves inwards. They go first, and cause no fill.
    trees: Vec<u32>,
    /// What is to be dissected.
    body: Part,
    /// Nodes with very many neighbours. They go last, since they would belong to every separator.
    hubs: Vec<u32>,
}

impl Partition {
    fn new(problem: &Problem, graph: &Graph) -> Result<Self, Error> {
        /// The links of a part, of its halves, and of theirs may exist at once.
        const BYTES_PER_LINK: usize = 3 * size_of::<u32>();
        const BYTES_PER_NODE: usize = 100;
        let (nodes, links) = (graph.len(), graph.links.items.len());
        memory::require("the ordering", (BYTES_PER_LINK * links + BYTES_PER_NODE * nodes) as u64)?;

        let mut degrees: Vec<usize> = (0..nodes).map(|node| graph.links[node].len()).collect();
        let mut trees: Vec<u32> =
            (0..nodes as u32).filter(|&node| degrees[node as usize] <= 1).collect();
        let mut next = 0;
        while let Some(&leaf) = trees.get(next) {
            next += 1;
            for &other in &graph.links[leaf as usize] {
                degrees[other as usize] -= 1;
                if degrees[other as usize] == 1 {
                    trees.push(other);
                }
            }
        }
        // The hubs end as one dense block, so the bar rises with the size to keep them few.
        let hub_degree = crate::graph::hub_degree(&graph.links).max(2 * nodes.isqrt());
        let rest = (0..nodes as u32).filter(|&node| degrees[node as usize] > 1);
        let (hubs, body) = rest.partition(|&node| degrees[node as usize] > hub_degree);
        Ok(Self { trees, body: Part::new(graph, problem.points, body), hubs })
    }
}

/// Predicts the factorisation's size at a small part of the ordering's cost, by following one
/// branch of the dissection and taking the others to be like it.
///
/// A separator's columns are a dense trapezium, with a row below for each unknown that borders
/// the part which it cuts.
pub(crate) fn estimate(
    problem: &Problem,
    graph: &Graph,
    threads: Threads,
) -> Result<FactorSize, Error> {
    let mut part = Partition::new(problem, graph)?.body;
    let mut size = FactorSize::default();
    // How many parts like this one there are at its depth.
    let mut copies = 1.0;
    // Outside the whole body lie only trees, which are gone by then, and a few hubs.
    let mut border = 0;
    while part.len() > DENSE_NODES {
        let sides = bisect(&mut part);
        let weights = part.weights_by_side(&sides);
        size.add_trapezia(copies, weights[Side::Separator], border);
        let (left, right) = (weights[Side::Left], weights[Side::Right]);
        let heavier = if right > left { Side::Right } else { Side::Left };
        copies *= (left + right) as f64 / weights[heavier].max(1) as f64;
        part = part.split(&sides, &[heavier], threads).remove(0);
        border = bordering_unknowns(graph, &part.ids);
    }
    size.add_trapezia(copies, part.weight(), border);
    Ok(size)
}

/// The number of unknowns outside `nodes` that are coupled to them.
fn bordering_unknowns(graph: &Graph, nodes: &[u32]) -> usize {
    let mut seen = vec![false; graph.len()];
    for &node in nodes {
        seen[node as usize] = true;
    }
    let mut unknowns = 0;
    for &other in nodes.iter().flat_map(|&node| &graph.links[node as usize]) {
        if !seen[other as usize] {
            seen[other as usize] = true;
            unknowns += graph.size(other as usize);
        }
    }
    unknowns
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn a_dangling_chain_goes_first_and_a_hub_last() {
        // A wheel of 400 spokes about node 0, with the chain 1–401–402 hanging from its rim.
        let mut links: Vec<_> = (1..=400).flat_map(|i| [(0, i), (i, i % 400 + 1)]).collect();
        links.extend([(1, 401), (401, 402)]);
        let wheel = Example::from_links(&[1; 403], &links);
        let mut order = order(&wheel.problem(), &wheel.graph(), Threads::ONE).unwrap();
        assert_eq!([order[0], order[1], order[402]], [402, 401, 0]);
        order.sort_unstable();
        assert!(order.into_iter().eq(0..403));
    }

    #[test]
    fn the_estimate_for_a_clique_is_a_full_triangle() {
        let links: Vec<_> = (0..6).flat_map(|i| (0..i).map(move |j| (j, i))).collect();
        let clique = Example::from_links(&[3; 6], &links);
        let size = estimate(&clique.problem(), &clique.graph(), Threads::ONE).unwrap();
        assert_eq!(size.entries, 18.0 * 19.0 / 2.0);
    }
}
