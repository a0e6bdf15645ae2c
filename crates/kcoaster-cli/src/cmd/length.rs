//! `kcoaster length`

use anyhow::Result;

use crate::input::Labels;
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

pub fn run(args: &Args, out: &mut Out) -> Result<()> {
    let job = args.one.job(Labels::Skip)?;
    let length = job.bar.during("searching", || job.finder.length(job.word()))?;
    Ok(job.record().bare("length", length).write(out, job.format, length)?)
}
