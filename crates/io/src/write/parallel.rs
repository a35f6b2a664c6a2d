//! Renders a long list on every thread, and writes it in order.

use std::io::{self, Write};

use rayon::prelude::*;

/// About how many lines a thread renders at a time: enough to repay the handing over.
const LINES_PER_TASK: usize = 1024;
/// The tasks in memory at once, for each thread: enough to even out their lengths.
const TASKS_PER_THREAD: usize = 8;

/// Writes the items `0..count`, each of about `lines_per_item` lines. `render` adds one item to a
/// buffer, and is lent some `scratch` storage that lasts from item to item.
pub(super) fn write_items<S>(
    count: usize,
    lines_per_item: usize,
    scratch: impl Fn() -> S + Sync,
    render: impl Fn(usize, &mut S, &mut Vec<u8>) -> io::Result<()> + Sync,
    out: &mut dyn Write,
) -> io::Result<()> {
    let items_per_task = (LINES_PER_TASK / lines_per_item.max(1)).max(1);
    let most_tasks = TASKS_PER_THREAD * rayon::current_num_threads();
    let tasks = count.div_ceil(items_per_task).clamp(1, most_tasks);
    let mut buffers = vec![Vec::new(); tasks];
    for batch_start in (0..count).step_by(items_per_task * tasks) {
        let fill = |(task, buffer): (usize, &mut Vec<u8>)| {
            let start = batch_start + task * items_per_task;
            let mut scratch = scratch();
            buffer.clear();
            (start..count.min(start + items_per_task))
                .try_for_each(|item| render(item, &mut scratch, buffer))
        };
        // Gathered first, so that the error reported is always the earliest.
        let outcomes: Vec<io::Result<()>> = buffers.par_iter_mut().enumerate().map(fill).collect();
        outcomes.into_iter().collect::<io::Result<()>>()?;
        for buffer in &buffers {
            out.write_all(buffer)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_keep_their_order_over_many_batches() {
        let count = 3 * TASKS_PER_THREAD * rayon::current_num_threads() + 1;
        let mut out = Vec::new();
        let render = |item, _: &mut (), buffer: &mut Vec<u8>| writeln!(buffer, "{item}");
        write_items(count, LINES_PER_TASK, || (), render, &mut out).unwrap();
        let expected: String = (0..count).map(|item| item.to_string() + "\n").collect();
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }
}
