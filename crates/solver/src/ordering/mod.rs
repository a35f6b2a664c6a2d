//! Nested dissection of the node graph.
//!
//! Each part is cut by the best of several planes and breadth-first fronts, the separator is
//! refined and ordered last, and the two sides are ordered in parallel.

mod bisect;
mod leaf;
mod part;
mod planes;
mod refine;

use crate::graph::Graph;
use crate::progress::Progress;
use crate::threads::{Threads, split};
use crate::{Error, Problem, memory};
use part::{Part, SEPARATOR};

/// Parts with fewer nodes are not worth a task of their own.
const PARALLEL_NODES: usize = 500;

/// The nodes in an order of elimination that keeps the factor small.
pub(crate) fn order(problem: &Problem, graph: &Graph, threads: Threads) -> Result<Vec<u32>, Error> {
    let (mut order, part, hubs) = set_aside(problem, graph)?;
    let progress = Progress::new(problem, "order", part.len() as f64);
    let first = order.len();
    order.resize(first + part.len(), 0);
    dissect(graph, part, &mut order[first..], threads, &progress);
    order.extend(hubs);
    Ok(order)
}

fn dissect(
    graph: &Graph,
    mut part: Part,
    order: &mut [u32],
    threads: Threads,
    progress: &Progress,
) {
    if part.len() <= leaf::NODES {
        leaf::minimum_degree(graph, &part.ids, order);
        return progress.advance(part.len() as f64);
    }
    let sides = bisect::bisect(&mut part);
    let threads = threads.when(part.len() >= PARALLEL_NODES);
    let halves = part.halves(&sides, threads);
    let (inner, last) = order.split_at_mut(halves[0].len() + halves[1].len());
    let separator = part.ids.iter().zip(&sides).filter(|(_, side)| **side == SEPARATOR);
    last.iter_mut().zip(separator).for_each(|(slot, (&id, _))| *slot = id);
    progress.advance(last.len() as f64);
    drop(part);
    let orders = split(inner, [halves[0].len(), halves[1].len()]);
    threads.each(halves.into_iter().zip(orders), |(half, order)| {
        dissect(graph, half, order, threads, progress)
    });
}

/// Splits the nodes into dangling trees, which go first and cause no fill, the part to dissect,
/// and hubs, which go last since they would belong to every separator.
fn set_aside(problem: &Problem, graph: &Graph) -> Result<(Vec<u32>, Part, Vec<u32>), Error> {
    let nodes = graph.len();
    memory::require("the ordering", (12 * graph.links.items.len() + 100 * nodes) as u64)?;
    // The hubs end as one dense block, so the bar rises with the size to keep them few.
    let hub_degree = (100 + 20 * graph.links.items.len() / nodes.max(1)).max(2 * nodes.isqrt());
    let mut degrees: Vec<usize> = (0..nodes).map(|node| graph.links[node].len()).collect();
    let mut trees: Vec<u32> =
        (0..nodes as u32).filter(|&node| degrees[node as usize] <= 1).collect();
    let mut next = 0;
    while let Some(&node) = trees.get(next) {
        next += 1;
        for &other in &graph.links[node as usize] {
            degrees[other as usize] -= 1;
            if degrees[other as usize] == 1 {
                trees.push(other);
            }
        }
    }
    let rest = (0..nodes as u32).filter(|&node| degrees[node as usize] > 1);
    let (hubs, ids) = rest.partition(|&node| degrees[node as usize] > hub_degree);
    Ok((trees, Part::new(graph, problem.points, ids), hubs))
}

/// The size of a factorisation.
#[derive(Clone, Copy, Default)]
pub(crate) struct Cost {
    pub flops: f64,
    pub entries: f64,
}

impl Cost {
    /// Adds `copies` of a dense trapezium of `width` columns with `below` rows under its triangle.
    pub fn add(&mut self, copies: f64, width: usize, below: usize) {
        let (w, b) = (width as f64, below as f64);
        self.flops += copies * w * (w * w / 3.0 + w * b + b * b);
        self.entries += copies * w * ((w + 1.0) / 2.0 + b);
    }
}

/// Predicts the factorisation's size at a small part of the ordering's cost, by following one
/// branch of the dissection and taking the others to be like it.
pub(crate) fn estimate(problem: &Problem, graph: &Graph, threads: Threads) -> Result<Cost, Error> {
    let (_, mut part, _) = set_aside(problem, graph)?;
    let mut cost = Cost::default();
    let mut copies = 1.0;
    let mut seen = vec![0; graph.len()];
    for level in 1_u32.. {
        part.ids.iter().for_each(|&id| seen[id as usize] = level);
        let neighbours = part.ids.iter().flat_map(|&id| &graph.links[id as usize]);
        let outside =
            neighbours.filter(|&&id| std::mem::replace(&mut seen[id as usize], level) != level);
        // Outside the whole part lie only trees, which are gone by then, and a few hubs.
        let border = if level == 1 { 0 } else { outside.map(|&id| graph.size(id as usize)).sum() };
        if part.len() <= 8 {
            cost.add(copies, part.weight(), border);
            break;
        }
        let sides = bisect::bisect(&mut part);
        let weights = part.weights_by_side(&sides);
        cost.add(copies, weights[2], border);
        let larger = usize::from(weights[1] > weights[0]);
        copies *= (weights[0] + weights[1]) as f64 / weights[larger].max(1) as f64;
        part = part.halves(&sides, threads.when(part.len() >= PARALLEL_NODES)).swap_remove(larger);
    }
    Ok(cost)
}
