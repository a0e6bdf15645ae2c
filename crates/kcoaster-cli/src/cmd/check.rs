//! `kcoaster check`

use anyhow::Result;
use kcoaster::Flaw;

use crate::input::Labels;
use crate::output::{Format, Out, direction_name};
use crate::search::{Job, OneWord, settings};
use crate::{Status, escape, summary};

const EXAMPLES: &str = "\
Examples:
  kcoaster check --word 8712644356
  kcoaster check levels.csv -k 4 --strict && echo smooth";

/// Say whether the whole input is a rollercoaster, and if not, where it first fails (exit 1)
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    let job = args.one.job(Labels::when(args.one.search.format == Format::Text))?;
    let flaw = job.finder.first_flaw(job.word())?;
    let (kind, run, span, reason) = match flaw {
        None => (None, None, None, String::new()),
        Some(Flaw::ShortRun(run)) => {
            let (from, to) = (place(&job, run.start), place(&job, run.end));
            let (direction, levels) = (direction_name(run.direction), run.levels);
            let reason =
                format!("the run {direction} from {from} to {to} has only {levels} levels");
            (Some("short_run"), Some(run), Some((run.start, run.end)), reason)
        }
        Some(Flaw::Plateau(at)) => {
            let reason = format!("{} and {} are equal", place(&job, at - 1), place(&job, at));
            (Some("plateau"), None, Some((at - 1, at)), reason)
        }
        Some(_) => (Some("no_run"), None, None, "it neither rises nor falls".into()),
    };
    let text = match flaw {
        None => format!("yes: a rollercoaster ({})", settings(&job.finder)),
        Some(_) => format!("no: not a rollercoaster ({}): {reason}", settings(&job.finder)),
    };
    job.record()
        .bare("rollercoaster", flaw.is_none())
        .quoted_or_null("flaw", kind)
        .quoted_or_null("direction", run.map(|run| direction_name(run.direction)))
        .bare_or_null("start", span.map(|(start, _)| job.series.row_of(start)))
        .bare_or_null("end", span.map(|(_, end)| job.series.row_of(end)))
        .bare_or_null("levels", run.map(|run| run.levels))
        .write(out, job.format, text)?;
    Ok(if flaw.is_none() { Status::Answer } else { Status::No })
}

fn place(job: &Job, position: usize) -> String {
    let row = job.series.row_of(position);
    match job.series.label(row) {
        Some(label) => format!("index {row} ({})", escape::brief(label, summary::CELL)),
        None => format!("index {row}"),
    }
}
