//! `kcoaster completions`

use std::io::Write;

use anyhow::Result;

use crate::Status;
use crate::output::Out;

const EXAMPLES: &str = "\
Examples:
  kcoaster completions bash > ~/.local/share/bash-completion/completions/kcoaster
  kcoaster completions fish > ~/.config/fish/completions/kcoaster.fish";

/// Print a script that completes kcoaster's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args, mut command: clap::Command, out: &mut Out) -> Result<Status> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "kcoaster", &mut script);
    out.write_all(&script)?;
    Ok(Status::Answer)
}
