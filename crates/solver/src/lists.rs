//! Many short lists in one allocation, and other tools for arrays of indices.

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

    /// Where a list lies in `items`.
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
        let mut next_free = lengths;
        next_free.copy_from_slice(&starts[..count]);
        pairs.for_each(|(list, item)| {
            items[next_free[list]] = item;
            next_free[list] += 1;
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

/// The position of each item in `order`.
pub(crate) fn inverse_permutation(order: &[u32]) -> Vec<u32> {
    let mut position = vec![0; order.len()];
    for (index, &item) in order.iter().enumerate() {
        position[item as usize] = index as u32;
    }
    position
}

/// Cuts `items` into consecutive slices of the given lengths.
pub(crate) fn split_by_lengths<T>(
    mut items: &mut [T],
    lengths: impl IntoIterator<Item = usize>,
) -> impl Iterator<Item = &mut [T]> {
    lengths.into_iter().map(move |length| {
        let (head, tail) = std::mem::take(&mut items).split_at_mut(length);
        items = tail;
        head
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grouping_keeps_the_order_and_the_empty_lists() {
        let lists = Lists::group(4, [(2, 9_u32), (0, 8), (2, 7)].into_iter());
        assert_eq!(lists.starts, [0, 1, 1, 3, 3]);
        assert_eq!(lists.items, [8, 9, 7]);
    }
}
