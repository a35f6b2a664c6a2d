//! Many short lists in one allocation.

use std::ops::{Index, Range};

use bytemuck::Zeroable;

use crate::memory::zeros;

/// Marks a missing index.
pub(crate) const NONE: u32 = u32::MAX;

/// List `i` is `items[starts[i]..starts[i + 1]]`.
pub(crate) struct Lists<T> {
    pub starts: Vec<usize>,
    pub items: Vec<T>,
}

impl<T> Lists<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, items: Vec::with_capacity(items) }
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.starts.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.starts[list]..self.starts[list + 1]
    }
}

impl<T: Zeroable> Lists<T> {
    /// Sorts `(list, item)` pairs into `count` lists, keeping their order within each.
    pub fn group(count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut lengths = vec![0; count];
        pairs.clone().for_each(|(list, _)| lengths[list] += 1);
        let starts = offsets(lengths.iter().copied());
        let mut items = zeros(starts[count]);
        lengths.copy_from_slice(&starts[..count]);
        pairs.for_each(|(list, item)| {
            items[lengths[list]] = item;
            lengths[list] += 1;
        });
        Self { starts, items }
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

/// The running totals of `lengths`, from zero to their sum.
pub(crate) fn offsets(lengths: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut total = 0;
    let totals = lengths.into_iter().map(|length| {
        total += length;
        total
    });
    std::iter::once(0).chain(totals).collect()
}

/// The inverse of a permutation.
pub(crate) fn invert(order: &[u32]) -> Vec<u32> {
    let mut position = vec![0; order.len()];
    for (index, &item) in order.iter().enumerate() {
        position[item as usize] = index as u32;
    }
    position
}

/// Appends to `queue` the nodes that `root` reaches, breadth first, and sets their `level`.
/// Nodes whose level is not [`NONE`] count as already seen.
pub(crate) fn breadth_first(
    links: &Lists<u32>,
    root: u32,
    level: &mut [u32],
    queue: &mut Vec<u32>,
) {
    let mut next = queue.len();
    level[root as usize] = 0;
    queue.push(root);
    while let Some(&node) = queue.get(next) {
        next += 1;
        let depth = level[node as usize] + 1;
        for &other in &links[node as usize] {
            if level[other as usize] == NONE {
                level[other as usize] = depth;
                queue.push(other);
            }
        }
    }
}
