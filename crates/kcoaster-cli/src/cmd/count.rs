//! `kcoaster count`

use anyhow::Result;

use crate::Status;
use crate::input::Needs;
use crate::output::Out;
use crate::search::OneWord;

const EXAMPLES: &str = "\
Examples:
  kcoaster count --word 871264435161
  kcoaster count signal.npy -k 5 --strict --format json";

/// Print how many distinct longest rollercoasters there are, exactly
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    args.one.each(Needs::Values, out, |job, out| {
        let job = job.with_settled_k()?;
        let (length, count) = job.bar.during("counting", || {
            let all = job.finder.all_longest(job.word())?;
            anyhow::Ok((all.length(), all.count()?.to_string()))
        })?;
        out.record(job.format, job.head().with("length", length).with("count", &count), &count)?;
        Ok(Status::Answer)
    })
}
