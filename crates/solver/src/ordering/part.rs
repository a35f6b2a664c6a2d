//! A piece of the graph, copied out so that work on it stays in cache.

use super::planes::Vector;
use crate::graph::Graph;
use crate::lists::{Lists, NONE};
use crate::threads::Threads;

/// The side of a node in the separator. The other nodes are on side 0 or 1.
pub(super) const SEPARATOR: u8 = 2;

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
        ids.iter().enumerate().for_each(|(index, &id)| local[id as usize] = index as u32);
        let mut links = Lists::with_capacity(ids.len(), graph.links.items.len());
        for &id in &ids {
            links.push(
                graph.links[id as usize]
                    .iter()
                    .map(|&id| local[id as usize])
                    .filter(|&i| i != NONE),
            );
        }
        // Single precision is enough once the origin and the unit of length are taken out.
        let origin = ids.first().map_or([0.0; 3], |&id| points[id as usize]);
        let offset = |id: u32| [0, 1, 2].map(|axis| points[id as usize][axis] - origin[axis]);
        let extent = ids
            .iter()
            .flat_map(|&id| offset(id))
            .fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
        Self {
            weights: ids.iter().map(|&id| graph.size(id as usize) as u8).collect(),
            points: ids.iter().map(|&id| offset(id).map(|x| (x / extent) as f32)).collect(),
            ids,
            links,
            normals: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
        }
    }

    pub fn len(&self) -> usize {
        self.ids.len()
    }

    pub fn weight(&self) -> usize {
        self.weights.iter().map(|&weight| usize::from(weight)).sum()
    }

    pub fn weights_by_side(&self, sides: &[u8]) -> [usize; 3] {
        let mut totals = [0; 3];
        for (&side, &weight) in sides.iter().zip(&self.weights) {
            totals[usize::from(side)] += usize::from(weight);
        }
        totals
    }

    /// The parts on sides 0 and 1.
    pub fn halves(&self, sides: &[u8], threads: Threads) -> Vec<Self> {
        let mut counts = [0; 3];
        let number = |&side: &u8| {
            counts[usize::from(side)] += 1;
            if side == SEPARATOR { NONE } else { counts[usize::from(side)] - 1 }
        };
        let local: Vec<u32> = sides.iter().map(number).collect();
        threads.map([0, 1], |side| {
            let mut nodes = Vec::with_capacity(counts[usize::from(side)] as usize);
            nodes.extend((0..self.len()).filter(|&node| sides[node] == side));
            let most_links = nodes.iter().map(|&node| self.links[node].len()).sum();
            let mut links = Lists::with_capacity(nodes.len(), most_links);
            for &node in &nodes {
                links.push(
                    self.links[node]
                        .iter()
                        .map(|&other| local[other as usize])
                        .filter(|&i| i != NONE),
                );
            }
            Self {
                ids: nodes.iter().map(|&node| self.ids[node]).collect(),
                weights: nodes.iter().map(|&node| self.weights[node]).collect(),
                points: nodes.iter().map(|&node| self.points[node]).collect(),
                links,
                normals: self.normals,
            }
        })
    }
}

/// The cost of a cut with these weights on side 0, side 1 and the separator: the separator's
/// weight, raised by imbalance. It is infinite for a cut too uneven to keep the recursion shallow.
pub(super) fn score([left, right, separator]: [usize; 3]) -> f64 {
    let total = (left + right + separator) as f64;
    if left.max(right) as f64 > 0.8 * total {
        return f64::INFINITY;
    }
    let imbalance = (left as f64 - right as f64) / total;
    separator as f64 / (1.0 - imbalance * imbalance)
}
