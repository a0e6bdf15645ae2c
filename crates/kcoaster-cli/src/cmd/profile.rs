//! `kcoaster profile`

use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Profile, Scale};
use kcoaster_plot::Plot;

use crate::input::{Needs, short_name};
use crate::job::Job;
use crate::json::{list, object};
use crate::output::{Format, Out};
use crate::page::Typed;
use crate::parse::{self, K};
use crate::picture::Picture;
use crate::search::OneWord;
use crate::{Status, stderr};

const EXAMPLES: &str = "\
Examples:
  kcoaster profile weather.csv -c temp_max --plot profile.svg
  kcoaster profile signal.npy --max-k 500 --format csv";

/// Show the length and the number of runs for each stretch of k, and the k that auto picks
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Draw the profile in FILE, which ends in .svg or .png; or .html, for a page with a
    /// slider over k
    #[arg(long, value_name = "FILE", value_parser = Picture::or_page_parser())]
    plot: Option<Picture>,

    /// The greatest k to try [default: a bound that falls as the input grows]
    #[arg(long, value_name = "K", value_parser = parse::levels)]
    max_k: Option<usize>,

    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, typed: &Typed, out: &mut Out) -> Result<Status> {
    args.one.check_picture(args.plot.as_ref())?;
    if let Some(K::Fixed(_)) = args.one.search.k {
        stderr::note("a profile starts at k = 3 whatever -k says; --max-k sets where it ends");
    }
    let is_page = args.plot.as_ref().is_some_and(Picture::is_page);
    let needs = if is_page { Needs::Dates } else { Needs::Values };
    args.one.each(needs, out, |job, out| answer(args, typed, &job, out))
}

fn answer(args: &Args, typed: &Typed, job: &Job, out: &mut Out) -> Result<Status> {
    let profile = job.bar.during("profiling", || match args.max_k {
        Some(max_k) => job.finder.profile_up_to(job.word(), max_k),
        None => job.finder.profile(job.word()),
    })?;
    if !profile.is_complete() {
        job.note(format_args!("stopped at k = {}; --max-k raises it", profile.max_k()));
    }
    if let Some(scale) = profile.auto() {
        job.warn_without_cycles(scale);
    }
    if let Some(picture) = &args.plot {
        let column = job.series.name().map(|name| format!(", {name}")).unwrap_or_default();
        let strict = if job.finder.is_strict() { "strict " } else { "" };
        let title = format!(
            "{}{column}: the longest {strict}rollercoaster at each k",
            short_name(job.name)
        );
        picture.save_either(|| Plot::profile(&profile, &title), || page(job, &profile, typed))?;
    }
    match job.format {
        Format::Text => text(out, &profile),
        Format::Json => json(out, job, &profile),
        Format::Csv => csv(out, &profile),
    }?;
    Ok(Status::Answer)
}

fn page(job: &Job, profile: &Profile, typed: &Typed) -> Result<String> {
    let (k, remark) = match profile.auto() {
        Some(scale) => (scale.k, "The slider starts at the k that auto picks."),
        None => (3, "Auto finds no clear scale, so the slider starts at 3."),
    };
    let stretches = profile.stretches().iter().map(|one| [one.k_low, one.k_high, one.length]);
    typed.turns(job, k, remark, stretches.collect())
}

/// The k that `auto` picks, if it lies in `low..=high`.
fn pick_within(auto: Option<Scale>, low: usize, high: usize) -> Option<usize> {
    auto.map(|scale| scale.k).filter(|k| (low..=high).contains(k))
}

fn text(out: &mut Out, profile: &Profile) -> io::Result<()> {
    writeln!(out, "{:>11} {:>10} {:>9}", "k", "length", "runs")?;
    let auto = profile.auto();
    for stretch in profile.stretches() {
        let (low, high) = (stretch.k_low, stretch.k_high);
        let range = if low == high { low.to_string() } else { format!("{low}-{high}") };
        let mark = pick_within(auto, low, high).map_or("", |_| "  <- auto");
        writeln!(out, "{range:>11} {:>10} {:>9}{mark}", stretch.length, stretch.runs)?;
    }
    match auto {
        Some(scale) => writeln!(
            out,
            "auto picks k = {}, from the steady stretch k = {} to {}",
            scale.k, scale.k_low, scale.k_high
        ),
        None => writeln!(out, "auto finds no clear scale"),
    }
}

fn json(out: &mut Out, job: &Job, profile: &Profile) -> io::Result<()> {
    let stretches = profile.stretches().iter().map(|stretch| {
        object()
            .with("k_low", stretch.k_low)
            .with("k_high", stretch.k_high)
            .with("length", stretch.length)
            .with("runs", stretch.runs)
    });
    let auto = profile.auto().map(|scale| {
        object()
            .with("k_low", scale.k_low)
            .with("k_high", scale.k_high)
            .with("k", scale.k)
            .with("has_cycles", scale.has_cycles)
    });
    out.json(
        object()
            .with("strict", job.finder.is_strict())
            .with("n", job.series.rows())
            .with("missing", job.series.missing())
            .with("max_k", profile.max_k())
            .with("complete", profile.is_complete())
            .with("stretches", list(stretches))
            .with("auto", auto),
    )
}

fn csv(out: &mut Out, profile: &Profile) -> io::Result<()> {
    out.text("k_low,k_high,length,runs,auto\n")?;
    let auto = profile.auto();
    for stretch in profile.stretches() {
        let (low, high) = (stretch.k_low, stretch.k_high);
        let pick = pick_within(auto, low, high).map(|k| k.to_string()).unwrap_or_default();
        writeln!(out, "{low},{high},{},{},{pick}", stretch.length, stretch.runs)?;
    }
    Ok(())
}
