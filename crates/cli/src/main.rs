//! The `gusset` program.

#[global_allocator]
static ALLOCATOR: gusset_core::Allocator = gusset_core::Allocator;

fn main() -> std::process::ExitCode {
    gusset_cli::App::new("gusset").main()
}
