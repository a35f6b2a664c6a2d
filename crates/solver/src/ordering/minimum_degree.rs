//! Minimum degree on bit sets, for the parts too small to dissect.

use crate::graph::Graph;
use crate::lists::NONE;
use crate::simd::vectorised;

const WORD_BITS: usize = u64::BITS as usize;

/// The most nodes that can be ordered: one word of a set.
pub(super) const MOST_NODES: usize = WORD_BITS;

/// Words in a set. Those after the first hold the separator nodes around the part, which count
/// towards degrees. Any beyond these are ignored, at some cost in fill only.
const WORDS: usize = 4;

type NodeSet = [u64; WORDS];

/// The degree of a node that has been eliminated, so that it is never the least.
const ELIMINATED: u32 = u32::MAX;

/// Writes `ids` to `order`, each time eliminating the node with the fewest neighbours left. Its
/// neighbours then become a clique, which is the fill that it causes.
pub(super) fn minimum_degree(graph: &Graph, ids: &[u32], order: &mut [u32]) {
    let mut neighbours = neighbour_sets(graph, ids);
    let mut degrees = [ELIMINATED; MOST_NODES];
    vectorised!({
        for node in 0..ids.len() {
            degrees[node] = size(&neighbours[node]);
        }
        for next in order {
            let least = degrees.iter().fold(ELIMINATED, |least, &degree| least.min(degree));
            let node = degrees.iter().position(|&degree| degree == least).unwrap_or_default();
            *next = ids[node];
            degrees[node] = ELIMINATED;
            let clique = neighbours[node];
            let mut to_update = clique[0];
            while to_update != 0 {
                let other = to_update.trailing_zeros() as usize;
                to_update &= !(1 << other);
                for word in 0..WORDS {
                    neighbours[other][word] |= clique[word];
                }
                neighbours[other][0] &= !(1 << node | 1 << other);
                degrees[other] = size(&neighbours[other]);
            }
        }
    });
}

#[inline(always)]
fn size(set: &NodeSet) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

/// The neighbours of each of `ids`. Bit i stands for `ids[i]`.
fn neighbour_sets(graph: &Graph, ids: &[u32]) -> [NodeSet; MOST_NODES] {
    let mut table = BitTable([Entry { id: NONE, bit: 0 }; BitTable::SLOTS]);
    for (bit, &id) in ids.iter().enumerate() {
        *table.entry(id) = Entry { id, bit: bit as u32 };
    }
    let mut free_bits = MOST_NODES as u32..(WORDS * WORD_BITS) as u32;
    let mut sets = [[0; WORDS]; MOST_NODES];
    for (set, &id) in sets.iter_mut().zip(ids) {
        for &other in &graph.links[id as usize] {
            let entry = table.entry(other);
            if entry.id == NONE {
                let Some(bit) = free_bits.next() else { continue };
                *entry = Entry { id: other, bit };
            }
            let bit = entry.bit as usize;
            set[bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
        }
    }
    sets
}

/// A hash table with linear probing, from a node's id to its bit. Unlike a `HashMap`, it needs no
/// allocation for each small part.
struct BitTable([Entry; Self::SLOTS]);

#[derive(Clone, Copy)]
struct Entry {
    id: u32,
    bit: u32,
}

impl BitTable {
    /// It is never more than a quarter full, so probes are short.
    const SLOTS: usize = 4 * WORDS * WORD_BITS;

    /// The entry of `id`, or the empty one where it belongs.
    fn entry(&mut self, id: u32) -> &mut Entry {
        /// 2³² over the golden ratio, for Fibonacci hashing.
        const MULTIPLIER: u32 = 0x9E37_79B9;
        let Self(entries) = self;
        let mut slot = (id.wrapping_mul(MULTIPLIER) >> 16) as usize % Self::SLOTS;
        while entries[slot].id != id && entries[slot].id != NONE {
            slot = (slot + 1) % Self::SLOTS;
        }
        &mut entries[slot]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Example;

    #[test]
    fn neighbours_outside_the_part_count_towards_a_degree() {
        // Of the chain 0–1–2–3–4, only the end has one neighbour, and so on from there.
        let mut order = [NONE; 3];
        minimum_degree(&Example::grid(5, 1).graph(), &[2, 3, 4], &mut order);
        assert_eq!(order, [4, 3, 2]);
    }
}
