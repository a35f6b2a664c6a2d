//! Progress reports from many threads, thinned to a hundred a phase.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::Problem;

/// The units in one hundredth of a phase.
const STEP: u64 = 1 << 32;

pub(crate) struct Progress<'a> {
    report: &'a (dyn Fn(&'static str, f64) + Sync),
    phase: &'static str,
    units_per_work: f64,
    done: AtomicU64,
}

impl<'a> Progress<'a> {
    pub fn new(problem: &Problem<'a>, phase: &'static str, total: f64) -> Self {
        (problem.progress)(phase, 0.0);
        let units_per_work = (100 * STEP) as f64 / total.max(1.0);
        Self { report: problem.progress, phase, units_per_work, done: AtomicU64::new(0) }
    }

    pub fn advance(&self, work: f64) {
        let units = (work * self.units_per_work).ceil() as u64;
        let before = self.done.fetch_add(units, Ordering::Relaxed);
        let steps = (before + units) / STEP;
        if steps > before / STEP {
            (self.report)(self.phase, (steps as f64 / 100.0).min(1.0));
        }
    }
}
