//! The `kcoaster` command.

fn main() -> std::process::ExitCode {
    kcoaster_cli::run(std::env::args_os()).into()
}
