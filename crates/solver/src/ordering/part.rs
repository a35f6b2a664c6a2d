//! A piece of the graph, copied out so that work on it stays in cache.

use super::cut::{Side, Tally};
use crate::graph::Graph;
use crate::lists::{Lists, NONE};
use crate::threads::Threads;

pub(super) type Vector = [f32; 3];

pub(super) const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Parts with fewer nodes are not worth a task of their own.
const PARALLEL_NODES: usize = 500;

/// Some of the graph's nodes, numbered afresh from zero, and the links among them.
pub(super) struct Part {
    /// Each node's index in the whole graph.
    pub ids: Vec<u32>,
    /// Each node's number of unknowns.
    pub weights: Vec<u8>,
    pub points: Vec<Vector>,
    pub links: Lists<u32>,
    /// The normals of the planes that best cut the enclosing parts, the latest first.
    pub normals: [Vector; 3],
}

impl Part {
    pub fn new(graph: &Graph, points: &[[f64; 3]], ids: Vec<u32>) -> Self {
        let mut local = vec![NONE; graph.len()];
        for (index, &id) in ids.iter().enumerate() {
            local[id as usize] = index as u32;
        }
        // Single precision is enough once the origin and the unit of length are taken out.
        let origin = ids.first().map_or([0.0; 3], |&id| points[id as usize]);
        let offset = |id: u32| [0, 1, 2].map(|axis| points[id as usize][axis] - origin[axis]);
        let coordinates = ids.iter().flat_map(|&id| offset(id));
        let extent = coordinates.fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        Self {
            weights: ids.iter().map(|&id| graph.size(id as usize) as u8).collect(),
            points: ids.iter().map(|&id| offset(id).map(|x| (x / extent) as f32)).collect(),
            links: links_among(&graph.links, &ids, &local),
            ids,
            normals: AXES,
        }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.ids.len()
    }

    /// The number of unknowns.
    pub fn weight(&self) -> usize {
        self.weights.iter().map(|&weight| usize::from(weight)).sum()
    }

    pub fn weights_by_side(&self, sides: &[Side]) -> Tally {
        let mut totals = Tally::default();
        for (&side, &weight) in sides.iter().zip(&self.weights) {
            totals[side] += usize::from(weight);
        }
        totals
    }

    /// The threads that are worth using on it.
    pub fn threads(&self, available: Threads) -> Threads {
        available.when(self.len() >= PARALLEL_NODES)
    }

    /// The part on each of the `wanted` sides of a cut.
    pub fn split(&self, sides: &[Side], wanted: &[Side], threads: Threads) -> Vec<Self> {
        let mut counts = Tally::default();
        let next_index = |&side: &Side| {
            let index = counts[side] as u32;
            counts[side] += 1;
            if side == Side::Separator { NONE } else { index }
        };
        let local: Vec<u32> = sides.iter().map(next_index).collect();
        self.threads(threads).map(wanted, |&side| {
            let mut nodes = Vec::with_capacity(counts[side]);
            nodes.extend((0..self.len() as u32).filter(|&node| sides[node as usize] == side));
            Self {
                ids: select(&self.ids, &nodes),
                weights: select(&self.weights, &nodes),
                points: select(&self.points, &nodes),
                links: links_among(&self.links, &nodes, &local),
                normals: self.normals,
            }
        })
    }
}

fn select<T: Copy>(items: &[T], indices: &[u32]) -> Vec<T> {
    indices.iter().map(|&index| items[index as usize]).collect()
}

/// The links of `nodes`, renumbered by `local`. Those to a node whose index is [`NONE`] are cut.
fn links_among(links: &Lists<u32>, nodes: &[u32], local: &[u32]) -> Lists<u32> {
    let most_links = nodes.iter().map(|&node| links[node as usize].len()).sum();
    let mut kept = Lists::with_capacity(nodes.len(), most_links);
    for &node in nodes {
        let neighbours = links[node as usize].iter().map(|&other| local[other as usize]);
        kept.push(neighbours.filter(|&other| other != NONE));
    }
    kept
}

#[cfg(test)]
impl Part {
    pub fn whole(example: &crate::testing::Example) -> Self {
        Self::new(&example.graph(), &example.points, (0..example.points.len() as u32).collect())
    }

    /// Whether no link joins the left to the right.
    pub fn is_separated_by(&self, sides: &[Side]) -> bool {
        let mut left = (0..self.len()).filter(|&node| sides[node] == Side::Left);
        left.all(|node| self.links[node].iter().all(|&other| sides[other as usize] != Side::Right))
    }
}
