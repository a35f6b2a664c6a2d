//! The choice of a separator for one part.

use super::part::{Part, SEPARATOR, score};
use super::planes::best_plane;
use super::refine::refine;
use crate::lists::{NONE, breadth_first};

/// A front runs along the graph's own thinnest directions, which also makes later cuts smaller,
/// so it is preferred to a plane that is only slightly better.
const FRONT_PREFERENCE: f64 = 1.05;

/// Assigns each node to side 0, side 1 or the separator, so that no link joins the two sides.
pub(super) fn bisect(part: &mut Part) -> Vec<u8> {
    let mut search =
        Search { level: vec![NONE; part.len()], queue: Vec::with_capacity(part.len()) };
    search.run(part, 0);
    if search.queue.len() < part.len() {
        return share_components(part, search);
    }
    let cost = |part: &Part, sides: &[u8]| score(part.weights_by_side(sides));
    // Each search starts from the far end of the one before.
    let [first, second] = [(); 2].map(|()| {
        search.run(part, search.queue[part.len() - 1]);
        search.best_front(part)
    });
    let mut front = if cost(part, &first) <= cost(part, &second) { first } else { second };
    refine(part, &mut front);
    let Some(mut plane) = best_plane(part) else { return front };
    refine(part, &mut plane);
    if cost(part, &front) <= FRONT_PREFERENCE * cost(part, &plane) { front } else { plane }
}

struct Search {
    level: Vec<u32>,
    queue: Vec<u32>,
}

impl Search {
    fn run(&mut self, part: &Part, root: u32) {
        self.level.fill(NONE);
        self.queue.clear();
        breadth_first(&part.links, root, &mut self.level, &mut self.queue);
    }

    /// Cuts at the best level. Some level holds the median node, so one is always balanced.
    fn best_front(&self, part: &Part) -> Vec<u8> {
        let (total, mut before) = (part.weight(), 0);
        let mut best = (f64::INFINITY, 0);
        for nodes in self.queue.chunk_by(|&a, &b| self.level[a as usize] == self.level[b as usize])
        {
            let weight: usize =
                nodes.iter().map(|&node| usize::from(part.weights[node as usize])).sum();
            let cost = score([before, total - before - weight, weight]);
            if cost < best.0 {
                best = (cost, self.level[nodes[0] as usize]);
            }
            before += weight;
        }
        let side =
            |&level: &u32| if level == best.1 { SEPARATOR } else { u8::from(level > best.1) };
        self.level.iter().map(side).collect()
    }
}

/// Deals the components of a disconnected part to the two sides, the largest first.
fn share_components(part: &Part, Search { mut level, mut queue }: Search) -> Vec<u8> {
    let mut components = Vec::new();
    components.push(0..queue.len());
    for root in 0..part.len() {
        if level[root] == NONE {
            let start = queue.len();
            breadth_first(&part.links, root as u32, &mut level, &mut queue);
            components.push(start..queue.len());
        }
    }
    components.sort_by_key(|component| std::cmp::Reverse(component.len()));
    let (mut sides, mut sizes) = (vec![0; part.len()], [0, 0]);
    for component in components {
        let side = u8::from(sizes[1] < sizes[0]);
        sizes[usize::from(side)] += component.len();
        queue[component].iter().for_each(|&node| sides[node as usize] = side);
    }
    sides
}
