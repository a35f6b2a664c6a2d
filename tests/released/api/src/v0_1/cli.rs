//! The API of `gusset_cli` 0.1.0. Written by record.py; do not edit.

use gusset_cli::App as _;
fn app_new(name: impl std::convert::Into<std::string::String>) -> gusset_cli::App { <gusset_cli::App>::new(name) }
fn app_version(this: gusset_cli::App, version: impl std::convert::Into<std::string::String>) -> gusset_cli::App { <gusset_cli::App>::version(this, version) }
fn app_about(this: gusset_cli::App, about: impl std::convert::Into<std::string::String>) -> gusset_cli::App { <gusset_cli::App>::about(this, about) }
fn app_command(this: gusset_cli::App, command: gusset_cli::clap::Command, handler: impl std::ops::Fn(&gusset_cli::clap::ArgMatches, &mut gusset_cli::Context<'_>) -> std::result::Result<(), gusset_cli::Refusal> + std::marker::Send + std::marker::Sync + 'static) -> gusset_cli::App { <gusset_cli::App>::command(this, command, handler) }
fn app_main(this: &gusset_cli::App) -> std::process::ExitCode { <gusset_cli::App>::main(this) }
fn app_run(this: &gusset_cli::App, arguments: impl std::iter::IntoIterator<Item = impl std::convert::Into<std::ffi::OsString>>, streams: gusset_cli::Streams<'_>) -> gusset_cli::Status { <gusset_cli::App>::run(this, arguments, streams) }
fn app_traits_1(value: gusset_cli::App) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin { value }

use gusset_cli::Context as _;
fn context_registry<'a, 'this>(this: &'this gusset_cli::Context<'a>) -> &'this gusset_core::Registry { <gusset_cli::Context<'a>>::registry(this) }
fn context_read<'a>(this: &mut gusset_cli::Context<'a>, path: &std::path::Path) -> std::result::Result<gusset_core::Model, gusset_cli::Refusal> { <gusset_cli::Context<'a>>::read(this, path) }
fn context_solve<'a, 'm>(this: &mut gusset_cli::Context<'a>, model: &'m gusset_core::Model) -> std::result::Result<gusset_core::Solution<'m>, gusset_cli::Refusal> { <gusset_cli::Context<'a>>::solve(this, model) }
fn context_print<'a>(this: &mut gusset_cli::Context<'a>, write: impl std::ops::FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> std::result::Result<(), gusset_cli::Refusal> { <gusset_cli::Context<'a>>::print(this, write) }
fn context_write<'a>(this: &mut gusset_cli::Context<'a>, path: std::option::Option<&std::path::Path>, write: impl std::ops::FnOnce(&mut dyn std::io::Write) -> std::io::Result<()>) -> std::result::Result<(), gusset_cli::Refusal> { <gusset_cli::Context<'a>>::write(this, path, write) }
fn context_traits_1<'a>(value: gusset_cli::Context<'a>) -> impl std::marker::Send + std::marker::Unpin { value }

use gusset_cli::Refusal as _;
fn refusal_new(status: gusset_cli::Status, cause: gusset_core::Diagnostic) -> gusset_cli::Refusal { <gusset_cli::Refusal>::new(status, cause) }
fn refusal_traits_1(value: gusset_cli::Refusal) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::fmt::Debug + std::convert::From<gusset_core::Diagnostic> + std::convert::From<gusset_core::Error> + std::convert::From<gusset_io::ReadError> { value }

use gusset_cli::Status as _;
fn status_variant_done() -> gusset_cli::Status { gusset_cli::Status::Done }
fn status_variant_bad_input() -> gusset_cli::Status { gusset_cli::Status::BadInput }
fn status_variant_usage() -> gusset_cli::Status { gusset_cli::Status::Usage }
fn status_variant_unstable() -> gusset_cli::Status { gusset_cli::Status::Unstable }
fn status_variant_unfinished() -> gusset_cli::Status { gusset_cli::Status::Unfinished }
fn status_code(this: gusset_cli::Status) -> u8 { <gusset_cli::Status>::code(this) }
fn status_traits_1(value: gusset_cli::Status) -> impl std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::UnwindSafe + std::panic::RefUnwindSafe + std::clone::Clone + std::marker::Copy + std::fmt::Debug + std::cmp::PartialEq + std::cmp::Eq + std::convert::From<gusset_core::Failure> { value }

use gusset_cli::Streams as _;
fn streams_new<'a>(input: &'a mut (dyn std::io::Read + std::marker::Send), output: &'a mut (dyn std::io::Write + std::marker::Send), errors: &'a mut (dyn std::io::Write + std::marker::Send)) -> gusset_cli::Streams<'a> { <gusset_cli::Streams<'a>>::new(input, output, errors) }
fn streams_traits_1<'a>(value: gusset_cli::Streams<'a>) -> impl std::marker::Send + std::marker::Unpin { value }

use gusset_cli::clap as _;
