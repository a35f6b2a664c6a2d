//! Loops that run on the rayon pool only when the problem is large enough to gain.

use rayon::prelude::*;

use crate::Problem;

/// Matrices with fewer entries are solved before a thread could start.
const PARALLEL_ENTRIES: usize = 20_000;

/// How many threads a piece of work may use. With one, rayon is never touched.
#[derive(Clone, Copy)]
pub(crate) struct Threads {
    count: usize,
}

impl Threads {
    pub const ONE: Self = Self { count: 1 };

    pub fn for_problem(problem: &Problem) -> Self {
        Self::for_entries(problem.matrix.nnz())
    }

    pub fn for_entries(entries: usize) -> Self {
        if entries < PARALLEL_ENTRIES {
            Self::ONE
        } else {
            Self { count: rayon::current_num_threads() }
        }
    }

    pub fn count(self) -> usize {
        self.count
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
        if self.count == 1 {
            return items.into_iter().map(task).collect();
        }
        let new_job = |item| Job { task: &task, item: Some(item), result: None };
        let mut jobs: Vec<Job<T, R>> = items.into_iter().map(new_job).collect();
        run_in_parallel(jobs.iter_mut().map(|job| job as &mut dyn Run).collect());
        jobs.into_iter().filter_map(|job| job.result).collect()
    }

    pub fn for_each<T: Send>(self, items: impl IntoIterator<Item = T>, task: impl Fn(T) + Sync) {
        self.map(items, task);
    }

    /// Runs `task` on consecutive chunks of `items`, passing the index of each chunk's first item.
    pub fn for_each_chunk<T: Send>(
        self,
        items: &mut [T],
        size: usize,
        task: impl Fn(usize, &mut [T]) + Sync,
    ) {
        let chunks = items.chunks_mut(size.max(1)).enumerate();
        self.when(chunks.len() > 1).for_each(chunks, |(index, chunk)| task(index * size, chunk));
    }
}

/// A task whose types are hidden, so that rayon's scheduling is compiled once and not once a loop.
trait Run: Send {
    fn run(&mut self);
}

struct Job<'a, T, R> {
    task: &'a (dyn Fn(T) -> R + Sync),
    item: Option<T>,
    result: Option<R>,
}

impl<T: Send, R: Send> Run for Job<'_, T, R> {
    fn run(&mut self) {
        self.result = self.item.take().map(self.task);
    }
}

fn run_in_parallel(jobs: Vec<&mut dyn Run>) {
    jobs.into_par_iter().with_max_len(1).for_each(Run::run);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_chunks_know_their_start() {
        for threads in [Threads::ONE, Threads { count: 3 }] {
            assert_eq!(threads.map(1..=5, |i| i * i), [1, 4, 9, 16, 25]);
            let mut starts = [usize::MAX; 7];
            threads.for_each_chunk(&mut starts, 3, |start, chunk| chunk.fill(start));
            assert_eq!(starts, [0, 0, 0, 3, 3, 3, 6]);
        }
    }
}
