//! `kcoaster cycles`

mod cells;
mod csv;
mod json;
mod live;
mod text;

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, ensure};
use kcoaster::table::Summary;
use kcoaster::{Cycles, Extreme, MinAmplitude, Period, Signal, TimeUnit, Timeline, Turn};
use kcoaster_plot::{Dialect, Narrator, Page, Plot, Remark, Rhythm};
use kcoaster_read::Series;

use crate::input::{Needs, short_name};
use crate::job::Job;
use crate::output::{Format, Out};
use crate::page::{self, Typed};
use crate::parse::{self, K};
use crate::picture::{self, Picture};
use crate::search::EachWord;
use crate::summary::CELL;
use crate::{Status, escape, stderr};

const EXAMPLES: &str = "\
Examples:
  kcoaster cycles weather.csv -c temp_max --plot cycles.svg
  kcoaster cycles weather.csv -c temp_max -c temp_min --format csv > years.csv
  kcoaster cycles pulse.npy --rate 125 --period 0.4s:1.5s --turns --format csv
  kcoaster cycles walks/*.csv --rate 100 --episodes --format csv
  kcoaster cycles phone.csv -c x -c y -c z --magnitude --rows > phases.csv
  kcoaster cycles sensors.csv -c level --by sensor --summary --format csv
  kcoaster cycles --live --rate 100 -c pulse < /dev/ttyACM0";

/// Find the cycles of a series, with their peaks, valleys, intervals and amplitudes
///
/// This is a heuristic. It chooses the rhythm itself, and says "no cycles" of noise and random walks;
/// --period picks another. A peak is the highest row between its valleys, or that of its beat where
/// sharp beats mark the cycles. Each column (-c) of each file gets an answer of its own, as each
/// group of --by does.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Rows a second, for a series with no times. --from and --to then take times too, as in 90s
    /// [default: the rate that the file states]
    #[arg(long, value_name = "HZ", value_parser = parse::rate, allow_negative_numbers = true)]
    rate: Option<f64>,

    /// The cycles that are meant: the rhythm nearest to P, or those within LOW:HIGH. In rows, or with
    /// a unit: ms, s, min, h, d, w, mo or y. They are reported however weak or few, with a note
    #[arg(long, value_name = "P", allow_hyphen_values = true)]
    period: Option<Period>,

    /// The least rise and fall that count: in the units of the series, or as 20% of the level that
    /// they start from
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    min_amplitude: Option<MinAmplitude>,

    /// The events are the valleys: cycles run from peak to peak. Values keep their sign
    #[arg(long)]
    invert: bool,

    /// Keep isolated wild values, which are otherwise passed over
    #[arg(long)]
    keep_wild: bool,

    /// Search the Euclidean length of the columns that -c names, as one series
    #[arg(long, requires = "columns")]
    magnitude: bool,

    /// Draw the series and its cycles in FILE, which ends in .svg or .png; or .html, for a page
    /// with each rhythm
    #[arg(long, value_name = "FILE", value_parser = Picture::or_page_parser())]
    plot: Option<Picture>,

    /// Open the page of --plot at these rows, and keep their detail however long the series is. They
    /// count from 0 among those that are searched
    #[arg(long, value_name = "FIRST:LAST", value_parser = parse::rows)]
    zoom: Option<[usize; 2]>,

    /// With --format csv, write a row for each peak and valley in place of each cycle
    #[arg(long, group = "table")]
    turns: bool,

    /// In text or CSV, write a row for each stretch that has cycles
    #[arg(long, group = "table")]
    episodes: bool,

    /// In text or CSV, write the mean cycle and its deviation, a row for each percent of it
    #[arg(long, group = "table")]
    mean_cycle: bool,

    /// Write each row of the input with its cycle and its phase: as CSV, or as a field of JSON
    #[arg(long, group = "table")]
    rows: bool,

    /// Write one row for each series, with the reason where it has no cycles
    #[arg(long, group = "table")]
    summary: bool,

    /// Read a pipe line by line, and write each peak as soon as it is settled: as a row of --turns
    /// in CSV, or as an object of JSON
    #[arg(long, conflicts_with_all = live::REFUSED)]
    live: bool,

    #[command(flatten)]
    each: EachWord,
}

/// The table that was asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Table {
    Cycles,
    Turns,
    Episodes,
    MeanCycle,
    Rows,
    Summary,
}

impl Args {
    fn table(&self) -> Table {
        match self {
            Args { turns: true, .. } => Table::Turns,
            Args { episodes: true, .. } => Table::Episodes,
            Args { mean_cycle: true, .. } => Table::MeanCycle,
            Args { rows: true, .. } => Table::Rows,
            Args { summary: true, .. } => Table::Summary,
            _ => Table::Cycles,
        }
    }

    fn has_page(&self) -> bool {
        self.plot.as_ref().is_some_and(Picture::is_page)
    }

    /// Whether the output has anything of the rollercoaster at the k that is chosen.
    fn shows_rollercoaster(&self, format: Format) -> bool {
        let has_no_turns = self.summary || (format == Format::Csv && !self.turns);
        self.plot.is_some() || !has_no_turns
    }
}

pub fn run(args: &Args, typed: &Typed, out: &mut Out) -> Result<Status> {
    if args.live {
        return live::run(args, out);
    }
    args.each.check_picture(args.plot.as_ref(), args.magnitude)?;
    ensure!(args.has_page() || args.zoom.is_none(), "--zoom is for a page; add --plot FILE.html");
    let items = args.each.read(Needs::Times, args.rate, args.magnitude)?;
    let format = match args.each.format() {
        Format::Text if args.rows => Format::Csv,
        format => format,
    };
    let excuse = |error: &str, out: &mut Out| summary_of_error(out, format, error);
    let listed = AtomicUsize::new(0);
    let status =
        args.each.answer(&items, format, args.summary.then_some(&excuse), out, |job, out| {
            listed.fetch_add(answer(args, typed, &job, out)?.into(), Ordering::Relaxed);
            Ok(Status::Answer)
        })?;
    let (all, lacking) = (items.len(), items.len() - listed.into_inner());
    if all > 1 && lacking > 0 && !args.summary {
        stderr::note(format_args!(
            "the output lacks {lacking} of {all} series; --summary has a row for each, with the reason"
        ));
    }
    Ok(status)
}

fn summary_of_error(out: &mut Out, format: Format, error: &str) -> io::Result<()> {
    match format {
        Format::Text => writeln!(out, "no answer: {}", escape::plain(error)),
        Format::Json => json::summary_of_error(out, error),
        Format::Csv => csv::summary_of_error(out, error),
    }
}

/// Searches one series and writes its answer. Returns whether it shows in the output.
fn answer(args: &Args, typed: &Typed, job: &Job, out: &mut Out) -> Result<bool> {
    let series = job.series;
    ensure!(
        args.rate.is_none() || series.timeline().and_then(Timeline::unit).is_none(),
        "--rate is for a series with no times, and {} has its own; leave --rate out",
        job.name
    );
    let sampled = series.rate().and_then(|rate| Timeline::from_rate(series.rows(), rate));
    let times = sampled.as_ref().or(series.timeline());
    let signal = Signal::new(job.word())
        .rows(series.row_map())
        .times(times)
        .keep_wild(args.keep_wild)
        .period(args.period)
        .min_amplitude(args.min_amplitude)
        .invert(args.invert);
    let k = match job.k {
        Some(K::Fixed(k)) => Some(k),
        Some(K::Auto) | None => None,
    };
    let found = job.bar.during("finding cycles", || {
        if args.has_page() {
            let subject = page::subject(job, times, args.keep_wild);
            let both = Page::of_cycles(&job.finder, &subject, &signal, k, Dialect::Command);
            return both.map(|(page, found)| (Some(page), found));
        }
        let found = match k {
            Some(k) => job.finder.cycles_at(signal, k),
            None if args.shows_rollercoaster(job.format) => job.finder.cycles(signal),
            None => job.finder.cycles(signal.without_rollercoaster()),
        };
        found.map(|found| (None, found))
    });
    let (page, found) = found.map_err(|mut error| {
        if let kcoaster::Error::ShareOfNoLevel { index, .. } = &mut error {
            *index = series.index(*index);
        }
        error
    })?;
    let answer = Answer { job, series, found: &found, times, rate: series.rate() };

    for caution in answer.cautions().iter().filter(|it| it.is_worth_showing(k.is_some())) {
        job.note(&caution.text);
    }
    let tells_why = job.format == Format::Text || args.summary;
    if let Some(why) = answer.narrator().why_none().filter(|_| !tells_why) {
        job.note(format_args!("no cycles: {why}"));
    }
    if let Some(picture) = &args.plot {
        let html = || Ok(typed.cycles(job, page.expect("a page was searched").zoom(args.zoom)));
        picture.save_either(|| answer.plot(), html)?;
    }
    Ok(match job.format {
        Format::Text => text::write(out, &answer, args.table()).map(|()| true),
        Format::Json => json::write(out, &answer, args.table()).map(|()| true),
        Format::Csv => csv::write(out, &answer, args.table()).map(|rows| rows > 0),
    }?)
}

/// The cycles of one series, with what it takes to print them.
struct Answer<'a> {
    job: &'a Job<'a>,
    series: &'a Series,
    found: &'a Cycles,
    /// The series' own, or those of `rate`.
    times: Option<&'a Timeline>,
    rate: Option<f64>,
}

impl Answer<'_> {
    fn unit(&self) -> Option<TimeUnit> {
        self.times.and_then(Timeline::unit)
    }

    fn narrator(&self) -> Narrator<'_> {
        Narrator::new(self.found, self.unit(), Dialect::Command)
    }

    fn headline(&self) -> String {
        self.narrator().headline(self.job.finder.is_strict())
    }

    fn cautions(&self) -> Vec<Remark> {
        self.narrator().cautions(|row| self.place(row))
    }

    /// The peaks, or the valleys if those are the events.
    fn events(&self) -> &[Extreme] {
        if self.found.is_inverted() { self.found.valleys() } else { self.found.peaks() }
    }

    /// A row for a person: its label, or its time at the rate, or else its index.
    fn place(&self, row: usize) -> String {
        let clock = self.sampling_step().zip(self.unit());
        match (self.series.label(row).filter(|label| !label.is_empty()), clock) {
            (Some(label), _) => escape::brief(label, CELL),
            (None, Some((step, unit))) => {
                let time = (self.job.first_index + row) as f64 * step;
                // Enough to tell a row from the next.
                let decimals = (-step.log10()).ceil() as usize;
                let unit = if unit == TimeUnit::Seconds { "s" } else { unit.name() };
                escape::brief(&format!("{time:.decimals$} {unit}"), CELL)
            }
            (None, None) => format!("index {}", self.series.index(row)),
        }
    }

    /// The time from row to row, in the unit, if it comes from `--rate`.
    fn sampling_step(&self) -> Option<f64> {
        self.rate.and(self.times).and_then(Timeline::step)
    }

    fn summary(&self) -> Summary {
        self.narrator().summary(self.series.rows(), self.series.len())
    }

    fn plot(&self) -> Plot {
        let Answer { job, series, found, .. } = *self;
        let value = |row| series.position_of(row).map_or(f64::NAN, |at| series.height(at));
        let kept = found.rollercoaster().indices().iter().map(|&position| series.row_of(position));
        let marks = found.extremes().map(|extreme| Turn::at(extreme.kind, extreme.index));
        let plot = Plot::cycles(series.rows(), value, kept, marks, &Rhythm::of(found, self.unit()));
        let mut plot = picture::name_axes(plot, series, |position| series.height(position));
        if self.rate.is_some() {
            plot = plot.recorded(job.first_index, self.rate);
        }
        plot.title(&format!("{}: {}", short_name(job.name), self.headline()))
    }
}
