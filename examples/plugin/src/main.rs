//! Gusset's command line with six more kinds.

// Naming the library is what makes the linker keep its kinds.
use gusset_plugin_demo as _;

// Optional: with it, running out of memory is exit status 4 and not an abort.
#[global_allocator]
static ALLOCATOR: gusset_core::Allocator = gusset_core::Allocator;

fn main() -> std::process::ExitCode {
    gusset_cli::App::new("gusset-plugin-demo").main()
}
