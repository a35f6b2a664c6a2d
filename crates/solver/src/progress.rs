//! Progress reports from many threads, thinned to a hundred a phase.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::Problem;

/// Work is counted in whole ticks, which threads can add atomically. There are so many that
/// rounding each piece of work up to a tick does not show.
const TICKS_PER_PERCENT: u64 = 1 << 32;

pub(crate) struct Progress<'a> {
    report: &'a (dyn Fn(&'static str, f64) + Sync),
    phase: &'static str,
    ticks_per_work: f64,
    ticks: AtomicU64,
}

impl<'a> Progress<'a> {
    /// Starts a phase of `total_work`, in any unit.
    pub fn new(problem: &Problem<'a>, phase: &'static str, total_work: f64) -> Self {
        (problem.progress)(phase, 0.0);
        let ticks_per_work = (100 * TICKS_PER_PERCENT) as f64 / total_work.max(1.0);
        Self { report: problem.progress, phase, ticks_per_work, ticks: AtomicU64::new(0) }
    }

    pub fn advance(&self, work: f64) {
        let ticks = (work * self.ticks_per_work).ceil() as u64;
        let before = self.ticks.fetch_add(ticks, Ordering::Relaxed);
        let percent = (before + ticks) / TICKS_PER_PERCENT;
        if percent > before / TICKS_PER_PERCENT {
            (self.report)(self.phase, (percent as f64 / 100.0).min(1.0));
        }
    }
}
