//! `kcoaster enumerate`

use std::iter;

use anyhow::Result;
use kcoaster::{Count, Rollercoaster};

use crate::input::Needs;
use crate::job::Job;
use crate::output::{self, Format, Out, separator};
use crate::search::OneWord;
use crate::{Status, json};

const EXAMPLES: &str = "\
Examples:
  kcoaster enumerate --word 871264435161
  kcoaster enumerate signal.npy --skip 100000000000000000000000 --limit 2 --format json";

/// Print every distinct longest rollercoaster, one a line, in the order of their indices
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Stop after N
    #[arg(long, value_name = "N")]
    limit: Option<Count>,

    /// Jump over the first N, an integer of any size
    #[arg(long, value_name = "N")]
    skip: Option<Count>,

    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    let needs = Needs::labels_if(args.one.search.format == Format::Csv);
    args.one.stream_each(needs, out, |job, out| answer(args, &job.with_settled_k()?, out))
}

fn answer(args: &Args, job: &Job, out: &mut Out) -> Result<Status> {
    let limit = limit(args.limit.as_ref());
    if let Some(skip) = &args.skip {
        let all = job.bar.during("searching", || job.finder.all_longest(job.word()))?;
        let found = job.bar.during("skipping", || all.iter_from(skip))?;
        return stream(out, job, found.take(limit).map(Ok));
    }
    // The first is far cheaper than the graph behind the others, and is often all that is read.
    let first = job.bar.during("searching", || job.finder.longest(job.word()))?;
    let others = iter::once_with(|| {
        let finder = job.finder.clone().cancel(output::reader_has_left);
        job.bar.during("searching for more", || finder.all_longest(job.word()))
    });
    let others = others.flat_map(|all| {
        let (list, error) = match all {
            Ok(all) => (Some(all.iter().skip(1)), None),
            Err(kcoaster::Error::Cancelled) => (None, None),
            Err(error) => (None, Some(error)),
        };
        list.into_iter().flatten().map(Ok).chain(error.map(Err))
    });
    let limit = if first.is_empty() { 0 } else { limit };
    stream(out, job, iter::once(Ok(first)).chain(others).take(limit))
}

/// A limit too large for `usize` is never reached.
pub fn limit(count: Option<&Count>) -> usize {
    count.and_then(|count| count.to_u128()?.try_into().ok()).unwrap_or(usize::MAX)
}

/// Prints rollercoasters as they are found.
pub fn stream(
    out: &mut Out,
    job: &Job,
    found: impl Iterator<Item = Result<Rollercoaster, kcoaster::Error>>,
) -> Result<Status> {
    let Job { series, format, .. } = *job;
    if format == Format::Csv {
        out.text("rollercoaster,index,label,value\n")?;
    }
    for (number, one) in found.enumerate() {
        let positions = one?.into_indices();
        match format {
            Format::Text => {
                out.join(separator(series), positions, |out, at| {
                    out.value(series.value(at), format)
                })?;
                out.text("\n")?;
            }
            Format::Json => out.json(json::subsequence(series, &positions))?,
            Format::Csv => {
                for position in positions {
                    out.integer(number)?;
                    out.text(",")?;
                    out.row_cells(series, series.row_of(position))?;
                    out.value(series.value(position), format)?;
                    out.text("\n")?;
                }
            }
        }
        out.deliver()?;
    }
    Ok(Status::Answer)
}
