//! `kcoaster check`

use anyhow::Result;
use kcoaster::Flaw;

use crate::input::Needs;
use crate::job::Job;
use crate::output::{Format, Out};
use crate::search::{OneWord, settings};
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
    let needs = Needs::labels_if(args.one.search.format == Format::Text);
    args.one.each(needs, out, |job, out| answer(&job.with_settled_k()?, out))
}

fn answer(job: &Job, out: &mut Out) -> Result<Status> {
    let flaw = job.finder.first_flaw(job.word())?;
    let span = flaw.and_then(Flaw::span);
    let run = match flaw {
        Some(Flaw::ShortRun(run)) => Some(run),
        _ => None,
    };
    let settings = settings(&job.finder);
    let text = match flaw {
        None => format!("yes: a rollercoaster ({settings})"),
        Some(flaw) => format!("no: not a rollercoaster ({settings}): {}", reason(job, flaw)),
    };
    let record = job
        .head()
        .with("rollercoaster", flaw.is_none())
        .with("flaw", flaw.map(Flaw::name))
        .with("direction", run.map(|run| run.direction.name()))
        .with("start", span.map(|(start, _)| job.series.index_of(start)))
        .with("end", span.map(|(_, end)| job.series.index_of(end)))
        .with("levels", run.map(|run| run.levels));
    out.record(job.format, record, text)?;
    Ok(if flaw.is_none() { Status::Answer } else { Status::No })
}

fn reason(job: &Job, flaw: Flaw) -> String {
    match flaw {
        Flaw::ShortRun(run) => format!(
            "the run {} from {} to {} has only {} levels",
            run.direction.name(),
            place(job, run.start),
            place(job, run.end),
            run.levels
        ),
        Flaw::Plateau(at) => format!("{} and {} are equal", place(job, at - 1), place(job, at)),
        _ => "it neither rises nor falls".into(),
    }
}

fn place(job: &Job, position: usize) -> String {
    let index = job.series.index_of(position);
    match job.series.label(job.series.row_of(position)) {
        Some(label) => format!("index {index} ({})", escape::brief(label, summary::CELL)),
        None => format!("index {index}"),
    }
}
