//! The progress display. It appears only on a terminal, and only once a run has taken a second.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
const TICK: Duration = Duration::from_millis(100);

/// Shows progress until it is dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    /// Dropping the sender stops the thread.
    ticker: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// `started` is when the run began.
    pub fn new(phase: &'static str, started: Instant, is_shown: bool) -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed:>4} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::hidden()
            .with_style(style)
            .with_message(phase)
            .with_elapsed(started.elapsed());
        let (stop, stopped) = mpsc::channel();
        let shown = bar.clone();
        let tick = move || {
            while stopped.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                if shown.is_hidden() && started.elapsed() >= PATIENCE {
                    shown.set_draw_target(ProgressDrawTarget::stderr());
                }
                shown.tick();
            }
        };
        // The display is a courtesy: if its thread cannot start, the run goes on without it.
        let thread = is_shown.then(|| std::thread::Builder::new().spawn(tick).ok()).flatten();
        Self { bar, ticker: thread.map(|thread| (stop, thread)) }
    }

    /// A callback for the name of a phase and the fraction of it that is done.
    pub fn reporter(&self) -> impl Fn(&'static str, f64) + Send + Sync + use<> {
        let bar = self.bar.clone();
        move |phase, done| {
            bar.set_message(if done > 0.0 {
                format!("{phase} {:.0}%", 100.0 * done)
            } else {
                phase.to_owned()
            })
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, thread)) = self.ticker.take() {
            drop(stop);
            let _ = thread.join();
        }
        self.bar.finish_and_clear();
    }
}
