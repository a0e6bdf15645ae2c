//! `kcoaster count`

use anyhow::Result;

use crate::input::Labels;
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

pub fn run(args: &Args, out: &mut Out) -> Result<()> {
    let job = args.one.job(Labels::Skip)?;
    let (length, count) = job.bar.during("counting", || {
        let all = job.finder.all_longest(job.word())?;
        anyhow::Ok((all.length(), all.count()?.to_string()))
    })?;
    let record = job.record().bare("length", length).quoted_or_null("count", Some(&count));
    Ok(record.write(out, job.format, count)?)
}
