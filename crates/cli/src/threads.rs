//! How many threads a run uses.

use std::num::NonZero;

use gusset_core::Diagnostic;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Context, Refusal};

/// The most threads that `--threads` accepts.
pub(crate) const MOST_THREADS: i64 = 1024;

/// The address space that a thread may map, though it touches little of it: a stack of 2 MiB, a
/// heap of 64 MiB and 80 MiB for the dense kernels.
const MAPPED_BY_A_THREAD: u64 = (2 + 64 + 80) << 20;

/// A pool of the `asked` threads, or by default one for each core. Under `ulimit -v` or `-d` it has
/// only as many as leave half of the limit to the model.
pub(crate) fn pool(asked: Option<usize>, context: &mut Context<'_>) -> Result<ThreadPool, Refusal> {
    let wanted = asked.unwrap_or_else(usual_count);
    let count = gusset_memory::room_to_map().map_or(wanted, |room| wanted.min(fitting(room)));
    if asked.is_some() && count < wanted {
        context.note(&format!(
            "note: using {count} of the {wanted} threads, as `ulimit` leaves no memory for more"
        ));
    }
    ThreadPoolBuilder::new().num_threads(count).build().map_err(|error| {
        let fault = Diagnostic::new("threads", format!("cannot start {count} threads: {error}"));
        Refusal::unfinished(fault.with_hint("ask for fewer with --threads"))
    })
}

/// As rayon would choose.
fn usual_count() -> usize {
    let from_environment = std::env::var("RAYON_NUM_THREADS").ok().and_then(|n| n.parse().ok());
    from_environment.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZero::get)
}

fn fitting(room: u64) -> usize {
    usize::try_from(room / 2 / MAPPED_BY_A_THREAD).unwrap_or(usize::MAX).max(1)
}

/// Adds to a refusal for lack of memory that fewer threads would leave more, where that is so.
pub(crate) fn with_advice(mut refusal: Refusal, pool: &ThreadPool) -> Refusal {
    let count = pool.current_num_threads();
    if count > 1 && gusset_memory::room_to_map().is_some() {
        let advice =
            format!("each of the {count} threads counts against `ulimit`; try --threads 1");
        for error in refusal.errors.iter_mut().filter(|error| error.diagnostic.code() == "memory") {
            error.diagnostic = error.diagnostic.clone().with_hint(&advice);
        }
    }
    refusal
}
