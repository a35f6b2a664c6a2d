//! The split of the elimination tree into parallel tasks.

use std::ops::Range;

use super::tree::Supernode;
use crate::cost::FactorSize;
use crate::lists::NONE;
use crate::threads::Threads;

/// Subtrees to aim at for each thread, so that they finish at about the same time.
const TASKS_PER_THREAD: f64 = 6.0;

/// Small subtrees are gathered until they have this fraction of the most work allowed in one.
const LEAST_TASK: f64 = 1.0 / 8.0;

/// An entry costs as much in memory traffic as about this many operations.
const FLOPS_PER_ENTRY: f64 = 100.0;

pub(super) struct Schedule {
    /// The supernodes: first those of the light subtrees, and then those above them.
    pub sequence: Vec<u32>,
    /// The stretches of the sequence that are tasks. Each is one or more whole subtrees.
    pub subtrees: Vec<Range<usize>>,
}

impl Schedule {
    /// Schedules `supernodes`, which are in postorder and of this `total` size.
    pub fn new(supernodes: &[Supernode], total: FactorSize, threads: Threads) -> Self {
        let most_work = work(total) / (TASKS_PER_THREAD * threads.count() as f64);
        let mut subtree_work = vec![0.0; supernodes.len()];
        for (index, supernode) in supernodes.iter().enumerate() {
            subtree_work[index] += work(FactorSize::of_trapezium(supernode.width, supernode.below));
            if supernode.parent != NONE {
                subtree_work[supernode.parent as usize] += subtree_work[index];
            }
        }
        let is_light = |index: u32| index != NONE && subtree_work[index as usize] <= most_work;
        let (mut sequence, top): (Vec<u32>, Vec<u32>) =
            (0..supernodes.len() as u32).partition(|&index| is_light(index));

        let mut subtrees = Vec::new();
        let (mut start, mut gathered_work) = (0, 0.0);
        for (place, &index) in sequence.iter().enumerate() {
            let ends_a_subtree = !is_light(supernodes[index as usize].parent);
            if ends_a_subtree {
                gathered_work += subtree_work[index as usize];
                if gathered_work > LEAST_TASK * most_work || place + 1 == sequence.len() {
                    subtrees.push(start..place + 1);
                    (start, gathered_work) = (place + 1, 0.0);
                }
            }
        }
        sequence.extend(top);
        Self { sequence, subtrees }
    }
}

fn work(size: FactorSize) -> f64 {
    size.flops + FLOPS_PER_ENTRY * size.entries
}
