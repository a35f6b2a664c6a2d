//! Gusset's command line with two more kinds.

// Naming the library is what makes the linker keep its kinds.
use gusset_plugin_demo as _;

fn main() -> std::process::ExitCode {
    gusset_cli::App::new("gusset-plugin-demo").main()
}
