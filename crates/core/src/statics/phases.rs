//! Times the phases of an analysis, and announces them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::system::Progress;

pub(crate) struct Phases {
    progress: Arc<Progress>,
    timings: Vec<(&'static str, Duration)>,
}

impl Phases {
    pub fn new(progress: Arc<Progress>) -> Self {
        Self { progress, timings: Vec::new() }
    }

    pub fn progress(&self) -> Arc<Progress> {
        Arc::clone(&self.progress)
    }

    /// Does `work`, and adds its time to that of the phase `name`.
    pub fn run<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        (self.progress)(name, 0.0);
        let start = Instant::now();
        let result = work();
        match self.timings.iter_mut().find(|(earlier, _)| *earlier == name) {
            Some((_, time)) => *time += start.elapsed(),
            None => self.timings.push((name, start.elapsed())),
        }
        result
    }

    pub fn timings(&self) -> Vec<(&'static str, Duration)> {
        self.timings.clone()
    }
}
