//! Writers of results and of models.

mod csv;
pub(crate) mod json;
pub(crate) mod matrix;
pub(crate) mod model;
mod reading;
pub(crate) mod selection;
mod text;
mod token;
mod vtu;

use std::io::{self, Write};
use std::path::Path;

use gusset_core::Solution;
use rayon::prelude::*;

use crate::{Placed, Selection};

/// A format of results.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Tables for people.
    Text,
    /// Everything, for programs.
    Json,
    /// One long table, a value to a row.
    Csv,
    /// A mesh for ParaView.
    Vtu,
}

impl Format {
    /// The format that a path's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Some(Self::Text),
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "vtu" => Some(Self::Vtu),
            _ => None,
        }
    }
}

/// Writes the selected results. Text and JSON list the `warnings`, which
/// [`ModelFile::place`](crate::ModelFile::place) makes from the solution's.
///
/// A result that is not finite, which only a faulty kind can cause, is an error.
pub fn write_results(
    solution: &Solution<'_>,
    warnings: &[Placed],
    format: Format,
    selection: &Selection,
    out: &mut dyn Write,
) -> io::Result<()> {
    match format {
        Format::Text => text::write(solution, warnings, selection, out),
        Format::Json => json::write(solution, warnings, selection, out),
        Format::Csv => csv::write(solution, selection, out),
        Format::Vtu => vtu::write(solution, selection, out),
    }
}

/// Renders `count` items in parallel and hands the bytes to `write` in order, a bounded batch at a
/// time. `weight` is about how many lines' worth one item is.
fn in_parallel<S>(
    count: usize,
    weight: usize,
    scratch: impl Fn() -> S + Sync,
    render: impl Fn(usize, &mut S, &mut Vec<u8>) -> io::Result<()> + Sync,
    mut write: impl FnMut(&[u8]) -> io::Result<()>,
) -> io::Result<()> {
    let chunk = (1024 / weight.max(1)).max(1);
    let mut buffers =
        vec![Vec::new(); count.div_ceil(chunk).clamp(1, 8 * rayon::current_num_threads())];
    for first in (0..count).step_by(chunk * buffers.len()) {
        let fill = |(at, buffer): (usize, &mut Vec<u8>)| {
            let (start, mut scratch) = (first + at * chunk, scratch());
            buffer.clear();
            (start..count.min(start + chunk))
                .try_for_each(|item| render(item, &mut scratch, buffer))
        };
        buffers
            .par_iter_mut()
            .enumerate()
            .map(fill)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<io::Result<()>>()?;
        buffers.iter().filter(|buffer| !buffer.is_empty()).try_for_each(|buffer| write(buffer))?;
    }
    Ok(())
}
