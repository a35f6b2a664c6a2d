//! Minimum degree on bit sets, for the parts too small to dissect.

use crate::graph::Graph;
use crate::lists::NONE;
use crate::threads::vectorised;

/// The most nodes in a leaf: one word of a set.
pub(super) const NODES: usize = 64;

/// Words in a set. Those after the first hold the separator nodes around the leaf, which count
/// towards degrees. Any beyond these are ignored, at some cost in fill only.
const WORDS: usize = 4;

/// Writes `ids` to `order`, each time taking the node with the fewest neighbours left.
pub(super) fn minimum_degree(graph: &Graph, ids: &[u32], order: &mut [u32]) {
    let mut sets = neighbour_sets(graph, ids);
    let mut degrees = [u32::MAX; NODES];
    vectorised!({
        for node in 0..ids.len() {
            degrees[node] = size(&sets[node]);
        }
        for slot in order {
            let least = degrees.iter().fold(u32::MAX, |least, &degree| least.min(degree));
            let node = degrees.iter().position(|&degree| degree == least).unwrap_or_default();
            *slot = ids[node];
            degrees[node] = u32::MAX;
            let clique = sets[node];
            let mut rest = clique[0];
            while rest != 0 {
                let other = rest.trailing_zeros() as usize;
                rest &= rest - 1;
                for word in 0..WORDS {
                    sets[other][word] |= clique[word];
                }
                sets[other][0] &= !(1 << node | 1 << other);
                degrees[other] = size(&sets[other]);
            }
        }
    });
}

#[inline(always)]
fn size(set: &[u64; WORDS]) -> u32 {
    set.iter().map(|word| word.count_ones()).sum()
}

fn neighbour_sets(graph: &Graph, ids: &[u32]) -> [[u64; WORDS]; NODES] {
    // An open-addressed table from a node's id to its bit, never more than a quarter full.
    const SLOTS: usize = 4 * 64 * WORDS;
    let mut table = [(NONE, 0); SLOTS];
    let find = |table: &[(u32, u32); SLOTS], id: u32| {
        let mut slot = (id.wrapping_mul(0x9E37_79B9) >> 16) as usize % SLOTS;
        while table[slot].0 != id && table[slot].0 != NONE {
            slot = (slot + 1) % SLOTS;
        }
        slot
    };
    for (bit, &id) in ids.iter().enumerate() {
        table[find(&table, id)] = (id, bit as u32);
    }
    let mut free_bits = NODES as u32..64 * WORDS as u32;
    let mut sets = [[0; WORDS]; NODES];
    for (set, &id) in sets.iter_mut().zip(ids) {
        for &other in &graph.links[id as usize] {
            let slot = find(&table, other);
            if table[slot].0 == NONE {
                let Some(bit) = free_bits.next() else { continue };
                table[slot] = (other, bit);
            }
            set[table[slot].1 as usize / 64] |= 1 << (table[slot].1 % 64);
        }
    }
    sets
}
