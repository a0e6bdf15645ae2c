//! `kcoaster length`

use anyhow::Result;

use crate::Status;
use crate::input::Needs;
use crate::output::Out;
use crate::search::OneWord;

const EXAMPLES: &str = "\
Examples:
  kcoaster length --word 871264435161
  seq 100 | kcoaster length -k 10";

/// Print the length of a longest rollercoaster
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    args.one.each(Needs::Values, out, |job, out| {
        let job = job.with_settled_k()?;
        let length = job.bar.during("searching", || job.finder.length(job.word()))?;
        out.record(job.format, job.head().with("length", length), length)?;
        Ok(Status::Answer)
    })
}
