//! Thinning of a separator by one-sided Fiduccia–Mattheyses passes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::part::{Part, SEPARATOR, score};

const MOST_PASSES: usize = 12;

/// Improves the cut in `sides`, until a pass towards each side has gained nothing.
pub(super) fn refine(part: &Part, sides: &mut [u8]) {
    let weights = part.weights_by_side(sides);
    let separator =
        (0..part.len() as u32).filter(|&node| sides[node as usize] == SEPARATOR).collect();
    let mut cut = Cut { part, sides, weights, separator, gains: vec![0; part.len()] };
    let mut to = u8::from(weights[1] < weights[0]);
    let mut failures = 0;
    for _ in 0..MOST_PASSES {
        failures = if cut.pass(to) { 0 } else { failures + 1 };
        if failures == 2 {
            break;
        }
        to = 1 - to;
    }
}

struct Cut<'a> {
    part: &'a Part,
    sides: &'a mut [u8],
    weights: [usize; 3],
    separator: Vec<u32>,
    /// The weight that the separator would lose if this node left it.
    gains: Vec<i32>,
}

impl Cut<'_> {
    /// Moves separator nodes to side `to`, the most gainful first, each pulling its neighbours
    /// on the other side into the separator. Keeps the best cut seen, and says if it is new.
    fn pass(&mut self, to: u8) -> bool {
        let (part, from) = (self.part, 1 - to);
        let mut heap = BinaryHeap::with_capacity(2 * self.separator.len());
        for index in 0..self.separator.len() {
            let node = self.separator[index];
            heap.push((self.set_gain(node, from), Reverse(node)));
        }
        // Losing moves are allowed for a while, since a step in a cut only goes when all of it does.
        let patience = (self.separator.len() / 2).clamp(4, 400);
        let mut changes = Vec::new();
        let (mut best, mut kept, mut since_best) = (score(self.weights), 0, 0);
        while let Some((gain, Reverse(node))) = heap.pop() {
            if self.sides[node as usize] != SEPARATOR || gain != self.gains[node as usize] {
                continue;
            }
            changes.push((node, self.assign(node, to)));
            for &pulled in &part.links[node as usize] {
                if self.sides[pulled as usize] != from {
                    continue;
                }
                for &other in &part.links[pulled as usize] {
                    if self.sides[other as usize] == SEPARATOR {
                        self.gains[other as usize] += i32::from(part.weights[pulled as usize]);
                        heap.push((self.gains[other as usize], Reverse(other)));
                    }
                }
                changes.push((pulled, self.assign(pulled, SEPARATOR)));
                heap.push((self.set_gain(pulled, from), Reverse(pulled)));
            }
            since_best += 1;
            if score(self.weights) < best {
                (best, kept, since_best) = (score(self.weights), changes.len(), 0);
            } else if since_best > patience {
                break;
            }
        }
        for (node, side) in changes.drain(kept..).rev() {
            self.assign(node, side);
        }
        self.separator
            .extend(changes.iter().filter(|change| change.1 == from).map(|change| change.0));
        self.separator.retain(|&node| self.sides[node as usize] == SEPARATOR);
        kept > 0
    }

    fn set_gain(&mut self, node: u32, from: u8) -> i32 {
        let weight = |node: u32| i32::from(self.part.weights[node as usize]);
        let pulled = |&other: &u32| i32::from(self.sides[other as usize] == from) * weight(other);
        let gain = weight(node) - self.part.links[node as usize].iter().map(pulled).sum::<i32>();
        self.gains[node as usize] = gain;
        gain
    }

    /// Puts `node` on `side`, and returns the side it was on.
    fn assign(&mut self, node: u32, side: u8) -> u8 {
        let old = std::mem::replace(&mut self.sides[node as usize], side);
        let weight = usize::from(self.part.weights[node as usize]);
        self.weights[usize::from(old)] -= weight;
        self.weights[usize::from(side)] += weight;
        old
    }
}
