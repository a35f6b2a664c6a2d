//! The API of `gusset_io` 0.1.0. Written by record.py; do not edit.

use gusset_io::FORMAT as _;
const _: i64 = gusset_io::FORMAT;

use gusset_io::Format as _;
fn format_variant_text() -> gusset_io::Format { gusset_io::Format::Text }
fn format_variant_json() -> gusset_io::Format { gusset_io::Format::Json }
fn format_variant_csv() -> gusset_io::Format { gusset_io::Format::Csv }
fn format_variant_vtu() -> gusset_io::Format { gusset_io::Format::Vtu }
fn format_of_path(path: &std::path::Path) -> std::option::Option<gusset_io::Format> { <gusset_io::Format>::of_path(path) }
fn format_traits_1(value: gusset_io::Format) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_io::Generator as _;
fn generator_new(name: &str, cells: &[usize]) -> std::result::Result<gusset_io::Generator, gusset_core::Diagnostic> { <gusset_io::Generator>::new(name, cells) }
fn generator_set(this: gusset_io::Generator, key: &str, value: impl std::convert::Into<gusset_core::Value<'static>>) -> gusset_io::Generator { <gusset_io::Generator>::set(this, key, value) }
fn generator_jitter(this: gusset_io::Generator, fraction: f64) -> std::result::Result<gusset_io::Generator, gusset_core::Diagnostic> { <gusset_io::Generator>::jitter(this, fraction) }
fn generator_scatter(this: gusset_io::Generator, ratio: f64) -> std::result::Result<gusset_io::Generator, gusset_core::Diagnostic> { <gusset_io::Generator>::scatter(this, ratio) }
fn generator_turn(this: gusset_io::Generator) -> std::result::Result<gusset_io::Generator, gusset_core::Diagnostic> { <gusset_io::Generator>::turn(this) }
fn generator_shuffle(this: gusset_io::Generator) -> gusset_io::Generator { <gusset_io::Generator>::shuffle(this) }
fn generator_seed(this: gusset_io::Generator, seed: u64) -> gusset_io::Generator { <gusset_io::Generator>::seed(this, seed) }
fn generator_cases(this: gusset_io::Generator, cases: usize) -> std::result::Result<gusset_io::Generator, gusset_core::Diagnostic> { <gusset_io::Generator>::cases(this, cases) }
fn generator_check(this: &gusset_io::Generator, registry: &gusset_core::Registry) -> std::result::Result<(), gusset_core::Error> { <gusset_io::Generator>::check(this, registry) }
fn generator_model(this: &gusset_io::Generator, registry: &gusset_core::Registry) -> std::result::Result<gusset_core::Model, gusset_core::Error> { <gusset_io::Generator>::model(this, registry) }
fn generator_write(this: &gusset_io::Generator, syntax: gusset_io::Syntax, out: &mut dyn std::io::Write) -> std::io::Result<()> { <gusset_io::Generator>::write(this, syntax, out) }
fn generator_traits_1(value: gusset_io::Generator) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug { value }

use gusset_io::ModelFile as _;
fn model_file_open(path: impl std::convert::AsRef<std::path::Path>) -> std::result::Result<gusset_io::ModelFile, gusset_io::ReadError> { <gusset_io::ModelFile>::open(path) }
fn model_file_read(name: &str, reader: &mut dyn std::io::Read) -> std::result::Result<gusset_io::ModelFile, gusset_io::ReadError> { <gusset_io::ModelFile>::read(name, reader) }
fn model_file_name<'this>(this: &'this gusset_io::ModelFile) -> &'this str { <gusset_io::ModelFile>::name(this) }
fn model_file_paths<'this>(this: &'this gusset_io::ModelFile) -> impl std::iter::Iterator<Item = &'this std::path::Path> { <gusset_io::ModelFile>::paths(this) }
fn model_file_model(this: &mut gusset_io::ModelFile, registry: &gusset_core::Registry) -> std::result::Result<gusset_core::Model, gusset_io::ReadError> { <gusset_io::ModelFile>::model(this, registry) }
fn model_file_convert(this: &mut gusset_io::ModelFile, registry: &gusset_core::Registry, syntax: gusset_io::Syntax, out: &mut dyn std::io::Write) -> std::io::Result<()> { <gusset_io::ModelFile>::convert(this, registry, syntax, out) }
fn model_file_is_stored_at(this: &gusset_io::ModelFile, path: &std::path::Path) -> bool { <gusset_io::ModelFile>::is_stored_at(this, path) }
fn model_file_place(this: &gusset_io::ModelFile, diagnostics: &[gusset_core::Diagnostic]) -> std::vec::Vec<gusset_io::Placed> { <gusset_io::ModelFile>::place(this, diagnostics) }
fn model_file_traits_1(value: gusset_io::ModelFile) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe { value }

use gusset_io::Place as _;
fn place_field_file(value: gusset_io::Place) { let _: *const std::string::String = &raw const value.file; }
fn place_field_line(value: gusset_io::Place) { let _: *const usize = &raw const value.line; }
fn place_field_column(value: gusset_io::Place) { let _: *const usize = &raw const value.column; }
fn place_field_excerpt(value: gusset_io::Place) { let _: *const [std::string::String; 3] = &raw const value.excerpt; }
fn place_traits_1(value: gusset_io::Place) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_io::Placed as _;
fn placed_field_diagnostic(value: gusset_io::Placed) { let _: *const gusset_core::Diagnostic = &raw const value.diagnostic; }
fn placed_field_place(value: gusset_io::Placed) { let _: *const std::option::Option<gusset_io::Place> = &raw const value.place; }
fn placed_traits_1(value: gusset_io::Placed) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::cmp::PartialEq + std::convert::From<gusset_core::Diagnostic> + std::fmt::Display { value }
fn placed_traits_2(value: gusset_io::ReadError) -> impl std::convert::From<gusset_io::Placed> { value }

use gusset_io::ReadError as _;
fn read_error_field_failure(value: gusset_io::ReadError) { let _: *const gusset_core::Failure = &raw const value.failure; }
fn read_error_field_faults(value: gusset_io::ReadError) { let _: *const std::vec::Vec<gusset_io::Placed> = &raw const value.faults; }
fn read_error_traits_1(value: gusset_io::ReadError) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::convert::From<std::vec::Vec<gusset_io::Placed>> + std::convert::From<gusset_io::Placed> + std::convert::From<gusset_core::Diagnostic> + std::fmt::Display + std::error::Error { value }

use gusset_io::Selection as _;
fn selection_only<'n>(this: gusset_io::Selection, names: impl std::iter::IntoIterator<Item = &'n str>, registry: &gusset_core::Registry) -> std::result::Result<gusset_io::Selection, gusset_core::Diagnostic> { <gusset_io::Selection>::only(this, names, registry) }
fn selection_stations(this: gusset_io::Selection, count: usize) -> std::result::Result<gusset_io::Selection, gusset_core::Diagnostic> { <gusset_io::Selection>::stations(this, count) }
fn selection_in_full(this: gusset_io::Selection) -> gusset_io::Selection { <gusset_io::Selection>::in_full(this) }
fn selection_traits_1(value: gusset_io::Selection) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_io::Structure as _;
fn structure_field_name(value: gusset_io::Structure) { let _: *const &'static str = &raw const value.name; }
fn structure_field_summary(value: gusset_io::Structure) { let _: *const &'static str = &raw const value.summary; }
fn structure_field_sizes(value: gusset_io::Structure) { let _: *const &'static [&'static str] = &raw const value.sizes; }
const fn structure_ALL() -> &'static [gusset_io::Structure] { <gusset_io::Structure>::ALL }
fn structure_traits_1(value: gusset_io::Structure) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug { value }

use gusset_io::Syntax as _;
fn syntax_variant_toml() -> gusset_io::Syntax { gusset_io::Syntax::Toml }
fn syntax_variant_json() -> gusset_io::Syntax { gusset_io::Syntax::Json }
fn syntax_of_path(path: &std::path::Path) -> std::option::Option<gusset_io::Syntax> { <gusset_io::Syntax>::of_path(path) }
fn syntax_traits_1(value: gusset_io::Syntax) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq { value }

use gusset_io::display as _;

use gusset_io::display::Table as _;
fn display_table_text(this: gusset_io::display::Table, heading: impl std::convert::Into<std::string::String>) -> gusset_io::display::Table { <gusset_io::display::Table>::text(this, heading) }
fn display_table_number(this: gusset_io::display::Table, heading: impl std::convert::Into<std::string::String>) -> gusset_io::display::Table { <gusset_io::display::Table>::number(this, heading) }
fn display_table_row(this: &mut gusset_io::display::Table, cells: impl std::iter::IntoIterator<Item = impl std::convert::AsRef<str>>) { <gusset_io::display::Table>::row(this, cells) }
fn display_table_is_empty(this: &gusset_io::display::Table) -> bool { <gusset_io::display::Table>::is_empty(this) }
fn display_table_write(this: &gusset_io::display::Table, out: &mut dyn std::io::Write) -> std::io::Result<()> { <gusset_io::display::Table>::write(this, out) }
fn display_table_traits_1(value: gusset_io::display::Table) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::fmt::Debug + std::default::Default { value }

use gusset_io::display::heading as _;
fn display_heading(name: &str, dimension: gusset_core::Dimension, model: &gusset_core::Model) -> std::string::String { gusset_io::display::heading(name, dimension, model) }

use gusset_io::display::number as _;
fn display_number(value: f64, scale: f64) -> std::string::String { gusset_io::display::number(value, scale) }

use gusset_io::display::printable as _;
fn display_printable(text: &str) -> std::borrow::Cow<'_, str> { gusset_io::display::printable(text) }

use gusset_io::display::unit as _;
fn display_unit(dimension: gusset_core::Dimension, model: &gusset_core::Model) -> std::string::String { gusset_io::display::unit(dimension, model) }

use gusset_io::limits as _;

use gusset_io::limits::COLUMNS as _;
const _: usize = gusset_io::limits::COLUMNS;

use gusset_io::limits::FILE_BYTES as _;
const _: u64 = gusset_io::limits::FILE_BYTES;

use gusset_io::limits::GENERATED_ELEMENTS as _;
const _: usize = gusset_io::limits::GENERATED_ELEMENTS;

use gusset_io::limits::NESTING as _;
const _: usize = gusset_io::limits::NESTING;

use gusset_io::limits::STATIONS as _;
const _: usize = gusset_io::limits::STATIONS;

use gusset_io::schema as _;
fn schema(registry: &gusset_core::Registry) -> std::string::String { gusset_io::schema(registry) }

use gusset_io::write_check as _;
fn write_check(solution: &gusset_core::Solution<'_>, warnings: &[gusset_io::Placed], out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_check(solution, warnings, out) }

use gusset_io::write_coordinates as _;
fn write_coordinates(equations: &gusset_core::Equations<'_>, out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_coordinates(equations, out) }

use gusset_io::write_errors as _;
fn write_errors(errors: &[gusset_io::Placed], warnings: &[gusset_io::Placed], out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_errors(errors, warnings, out) }

use gusset_io::write_load_vectors as _;
fn write_load_vectors(equations: &gusset_core::Equations<'_>, vectors: &[std::vec::Vec<f64>], out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_load_vectors(equations, vectors, out) }

use gusset_io::write_results as _;
fn write_results(solution: &gusset_core::Solution<'_>, warnings: &[gusset_io::Placed], format: gusset_io::Format, selection: &gusset_io::Selection, out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_results(solution, warnings, format, selection, out) }

use gusset_io::write_stiffness as _;
fn write_stiffness(equations: &gusset_core::Equations<'_>, out: &mut dyn std::io::Write) -> std::io::Result<()> { gusset_io::write_stiffness(equations, out) }
