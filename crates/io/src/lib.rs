//! Model files, tables and workbooks in; text, JSON, CSV, workbooks, VTU and Matrix Market out; and generators.
//!
//! [`ModelFile`] reads a model and finds the line behind any diagnostic. [`write_results`] writes
//! a solution, and [`write_buckling`] and [`write_modes`] the other analyses.
//! Nothing here depends on an element's kind: keys, units and headings come from the
//! registry.

#[doc(hidden)]
pub mod digest;
pub mod display;
mod document;
mod generate;
mod read;
mod schema;
mod write;

pub use document::Syntax;
pub use generate::{Generator, Sizing, Specimen, Structure};
pub use read::ModelFile;
pub use read::place::{Place, Placed, ReadError};
pub use schema::schema;
pub use write::formulas::write_formulas;
pub use write::homogenised::{LatticeResults, modulus_dimension};
pub use write::json::{write_check, write_errors};
pub use write::matrix::{write_coordinates, write_load_vectors, write_stiffness};
pub use write::modes::{ModeSelection, write_buckling, write_modes};
pub use write::selection::Selection;
pub use write::{Format, write_results};

/// The version of the model format and of the results that this release reads and writes.
pub const FORMAT: i64 = 1;

/// Bounds on input and output, beside those of [`gusset_core::limits`].
pub mod limits {
    /// The largest model file or table, in bytes.
    pub const FILE_BYTES: u64 = 4 << 30;
    /// The deepest nesting of lists and tables.
    pub const NESTING: usize = 32;
    /// The most columns of a table.
    pub const COLUMNS: usize = 1000;
    /// The most stations along a member.
    pub const STATIONS: usize = 100_000;
    /// The most elements that a generator makes.
    pub const GENERATED_ELEMENTS: usize = 100_000_000;
}
