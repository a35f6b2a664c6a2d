//! The options that say where results go, which `solve`, `buckling` and `modes` share.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{Args, ValueEnum};
use gusset_core::{Diagnostic, Statistics};
use gusset_io::Format;

use super::format_of;
use crate::{Context, Refusal};

#[derive(Clone, Copy, ValueEnum)]
enum FormatName {
    Text,
    Json,
    Csv,
    Xlsx,
    Vtu,
}

/// `--format` and `--output`.
#[derive(Args)]
pub(super) struct Destination {
    /// The format of the results [default: from the output's extension, or text]
    #[arg(long, ignore_case = true)]
    format: Option<FormatName>,
    /// Write the results to this file instead of standard output
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
}

impl Destination {
    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Settles the format. If that is JSON, so is any refusal from here on.
    pub fn format(&self, context: &mut Context<'_>) -> Result<Format, Refusal> {
        let asked = self.format.map(|name| match name {
            FormatName::Text => Format::Text,
            FormatName::Json => Format::Json,
            FormatName::Csv => Format::Csv,
            FormatName::Xlsx => Format::Xlsx,
            FormatName::Vtu => Format::Vtu,
        });
        let format = format_of(asked, self.path(), Format::of_path, Format::Text)?;
        if format == Format::Xlsx && self.output.is_none() {
            let fault = Diagnostic::new("usage", "a workbook is not text, so it needs a file");
            return Err(Refusal::usage(fault.with_hint("add -o results.xlsx")));
        }
        context.report_in_json(format == Format::Json);
        Ok(format)
    }
}

/// The times of a run, for `--timings`.
pub(super) struct Timings {
    pub started: Instant,
    pub reading: Duration,
    pub solved: Instant,
}

impl Timings {
    /// Prints them with those of the analysis, once the results are written.
    pub fn print(&self, context: &mut Context<'_>, statistics: &Statistics) {
        let after =
            [("recover and write", self.solved.elapsed()), ("total", self.started.elapsed())];
        let phases = [("read", self.reading)].into_iter().chain(statistics.timings.iter().copied());
        for (phase, time) in phases.chain(after) {
            context.note(&format!("  {phase:<18}{:>9.3} s", time.as_secs_f64()));
        }
    }
}
