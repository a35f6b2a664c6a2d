//! Loops that run on the rayon pool only when the problem is large enough to gain.

use rayon::prelude::*;

/// Matrices with fewer entries are solved before a thread could start.
const PARALLEL_ENTRIES: usize = 20_000;

/// How many threads a piece of work may use. With one, rayon is never touched.
#[derive(Clone, Copy)]
pub(crate) struct Threads(usize);

impl Threads {
    pub const ONE: Self = Self(1);

    pub fn for_entries(entries: usize) -> Self {
        if entries < PARALLEL_ENTRIES { Self::ONE } else { Self(rayon::current_num_threads()) }
    }

    pub fn count(self) -> usize {
        self.0
    }

    /// These threads if the work is `worthwhile`, else one.
    pub fn when(self, worthwhile: bool) -> Self {
        if worthwhile { self } else { Self::ONE }
    }

    /// Runs each item as a task of its own, and returns the results in the items' order.
    pub fn map<T: Send, R: Send>(
        self,
        items: impl IntoIterator<Item = T>,
        task: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        if self.0 == 1 {
            return items.into_iter().map(task).collect();
        }
        let items: Vec<T> = items.into_iter().collect();
        items.into_par_iter().with_max_len(1).map(&task).collect()
    }

    pub fn each<T: Send>(self, items: impl IntoIterator<Item = T>, task: impl Fn(T) + Sync) {
        self.map(items, task);
    }

    /// Runs `task` on consecutive chunks of `items`, passing the index of each chunk's first item.
    pub fn chunks<T: Send, R: Send>(
        self,
        items: &mut [T],
        size: usize,
        task: impl Fn(usize, &mut [T]) -> R + Sync,
    ) -> Vec<R> {
        let chunks = items.chunks_mut(size.max(1)).enumerate();
        self.when(chunks.len() > 1).map(chunks, |(index, chunk)| task(index * size, chunk))
    }
}

/// Cuts `items` into consecutive slices of the given lengths.
pub(crate) fn split<T>(
    mut items: &mut [T],
    lengths: impl IntoIterator<Item = usize>,
) -> impl Iterator<Item = &mut [T]> {
    lengths.into_iter().map(move |length| {
        let (head, tail) = std::mem::take(&mut items).split_at_mut(length);
        items = tail;
        head
    })
}

/// Runs `$body` compiled for the best vector instructions that the processor has.
///
/// Only code inlined into the body gains, so what it calls is marked `#[inline(always)]`.
macro_rules! vectorised {
    ($body:expr) => {
        $crate::threads::dispatch(
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;

/// The bound makes a closure `FnOnce` alone. Any other kind is called through a shim, which
/// would be compiled without the vector instructions.
#[inline(always)]
pub(crate) fn dispatch<R>(body: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(body)
}
