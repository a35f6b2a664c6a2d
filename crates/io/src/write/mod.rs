//! Writers of results and of models.

mod csv;
pub(crate) mod formulas;
pub(crate) mod homogenised;
pub(crate) mod json;
pub(crate) mod matrix;
pub(crate) mod model;
pub(crate) mod modes;
mod one_way;
mod parallel;
pub(crate) mod peaks;
pub(crate) mod selection;
mod shape;
mod text;
mod theory;
mod token;
pub(crate) mod view;
mod vtu;
mod workbook;

use std::io::{self, Write};
use std::path::Path;

use gusset_core::Solution;

use crate::{Placed, Selection};

/// The bytes that a writer gathers before it passes them on.
const BUFFER_BYTES: usize = 1 << 16;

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
    /// An Excel workbook, with a sheet for each table.
    Xlsx,
}

impl Format {
    /// The format that a path's extension names.
    pub fn of_path(path: &Path) -> Option<Self> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" | "text" => Some(Self::Text),
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "vtu" => Some(Self::Vtu),
            "xlsx" => Some(Self::Xlsx),
            _ => None,
        }
    }
}

/// Writes the selected results. Text, JSON and a workbook list the `warnings`, which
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
    selection.check(solution).map_err(io::Error::other)?;
    match format {
        Format::Text => text::write(solution, warnings, selection, out),
        Format::Json => json::write(solution, warnings, selection, out),
        Format::Csv => csv::write(solution, selection, out),
        Format::Vtu => vtu::write(solution, selection, out),
        Format::Xlsx => workbook::results::write(solution, warnings, selection, out),
    }
}
