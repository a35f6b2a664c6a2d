//! The `gusset` program.

fn main() -> std::process::ExitCode {
    gusset_cli::App::new("gusset").main()
}
