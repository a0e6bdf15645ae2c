//! `kcoaster cycles`

mod records;
mod text;

use anyhow::Result;
use kcoaster::{Cycles, Signal, Turn};
use kcoaster_plot::{Marks, Plot};

use crate::Status;
use crate::input::{Needs, short_name};
use crate::job::Job;
use crate::output::{Format, Out};
use crate::page::Plan;
use crate::parse::K;
use crate::picture::{self, Picture};
use crate::search::OneWord;
use crate::summary::counted;

const EXAMPLES: &str = "\
Examples:
  kcoaster cycles weather.csv -c temp_max --plot cycles.svg
  kcoaster cycles weather.csv -c temp_max --format csv > years.csv
  kcoaster cycles pulse.npy -k 20 --turns --format csv";

/// Find the cycles of a series, with their peaks, valleys, amplitudes and durations
///
/// It chooses k itself, and says "no cycles" of noise and random walks. A peak is the highest row
/// between two valleys, and a valley the lowest between two peaks.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Draw the series and its cycles in FILE, which ends in .svg or .png; or .html, for a page with a
    /// slider over k
    #[arg(long, value_name = "FILE", value_parser = Picture::or_page_parser())]
    plot: Option<Picture>,

    /// With --format csv, write a row for each peak and valley in place of each cycle
    #[arg(long)]
    turns: bool,

    /// Keep isolated wild values, which are otherwise passed over
    #[arg(long)]
    keep_wild: bool,

    #[command(flatten)]
    one: OneWord,
}

/// `typed` is the arguments that a page repeats in its command.
pub fn run(args: &Args, typed: &str, out: &mut Out) -> Result<Status> {
    args.one.check_picture(args.plot.as_ref())?;
    args.one.each(Needs::Times, out, |job, out| answer(args, typed, &job, out))
}

fn answer(args: &Args, typed: &str, job: &Job, out: &mut Out) -> Result<Status> {
    let series = job.series;
    let signal = Signal::new(job.word())
        .rows(series.row_map())
        .times(series.timeline())
        .keep_wild(args.keep_wild);
    let found = job.bar.during("finding cycles", || match job.k {
        Some(K::Fixed(k)) => job.finder.cycles_at(signal, k),
        Some(K::Auto) | None => job.finder.cycles(signal),
    })?;
    remark(job, &found);

    let headline = text::headline(series, &found, job.finder.is_strict());
    let plot = || plot(job, &found).title(&format!("{}: {headline}", short_name(job.name)));
    if let Some(picture) = &args.plot {
        picture.save_either(plot, || page(args, job, &found, typed))?;
    }
    match job.format {
        Format::Text => text::write(out, series, &found, &headline, plot),
        Format::Json => records::json(out, job, &found),
        Format::Csv if args.turns => records::turns_csv(out, series, &found),
        Format::Csv => records::cycles_csv(out, series, &found),
    }?;
    Ok(Status::Answer)
}

fn page(args: &Args, job: &Job, found: &Cycles, typed: &str) -> Result<String> {
    let remark = found.reason().map(|reason| format!("No cycles: {reason}."));
    let also: Vec<usize> = found.other_scales().iter().map(|scale| scale.k).collect();
    let plan = Plan {
        also: &also,
        keep_wild: args.keep_wild,
        remark: remark.as_deref().unwrap_or_default(),
        ..Plan::new(Marks::Extremes, found.k().unwrap_or(3), typed)
    };
    plan.html(job)
}

fn plot(job: &Job, found: &Cycles) -> Plot {
    let height = |position| job.series.height(position);
    let marks = found.extremes().map(|extreme| Turn::at(extreme.kind, extreme.position));
    picture::draw(job.series, height, found.rollercoaster().indices(), marks)
}

/// Says on standard error what the result itself does not show.
fn remark(job: &Job, found: &Cycles) {
    if let Some(&first) = found.wild().first() {
        job.note(format_args!(
            "passed over {}, the first at {}; --keep-wild keeps such values",
            counted(found.wild().len(), "isolated wild value"),
            text::place(job.series, first)
        ));
    }
    if found.merged() > 0 {
        let minor = counted(found.merged(), "minor peak");
        job.note(format_args!("merged {minor} of the rollercoaster into the cycles around them"));
    }
    if found.takes_every_turn() {
        job.note("some rises or falls have only two levels, so every turn of the series was read");
    }
    if found.across_holes() > 0 {
        job.note(format_args!("left out {} across a hole", counted(found.across_holes(), "cycle")));
    }
    if let Some(reason) = found.reason() {
        if job.format != Format::Text {
            job.note(format_args!("no cycles: {reason}"));
        }
    } else if !found.evidence().is_some_and(|evidence| evidence.is_enough()) {
        job.note("at this k the evidence is too weak to tell these turns from those of noise");
    }
}
