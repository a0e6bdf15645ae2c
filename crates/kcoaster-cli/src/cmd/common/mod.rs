//! `kcoaster common`

mod report;

use std::io;
use std::sync::{Arc, Mutex};

use anyhow::{Result, bail, ensure};
use kcoaster::{Count, Error, Finder, Progress, Stop, Word};

use super::enumerate;
use crate::groups::{Pace, Voice};
use crate::input::Needs;
use crate::interrupt::Interrupt;
use crate::lineup::Lineup;
use crate::output::{self, Format, Out};
use crate::picture::Picture;
use crate::several::{Inputs, Several};
use crate::stderr;
use crate::{Status, json};

const EXAMPLES: &str = "\
Examples:
  kcoaster common --word 871264435161 --word 8761243516
  kcoaster common weather.csv -c temp_max -c temp_min --round 1 --plot shared.png
  kcoaster common a.txt b.txt c.txt --letters --time-limit 5 --format json";

/// Find a longest rollercoaster that is a subsequence of every input
///
/// The inputs are files, --words, or several columns (-c) of one file. Several files with as many
/// -c are paired with them in order; otherwise every column is read from every file.
///
/// Three or more inputs can take exponential time. At the time limit, the memory limit or Ctrl-C,
/// the best answer so far is printed with a proved upper bound, and the exit status is 3.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Print only the length
    #[arg(long, group = "mode")]
    length: bool,

    /// Print only how many distinct longest there are
    #[arg(long, group = "mode")]
    count: bool,

    /// Print each of them, one a line
    #[arg(long, group = "mode")]
    all: bool,

    /// With --all, stop after N
    #[arg(long, value_name = "N")]
    limit: Option<Count>,

    /// Draw the answer over each input in FILE, which ends in .svg or .png
    #[arg(long, value_name = "FILE", value_parser = Picture::parser(), group = "mode")]
    plot: Option<Picture>,

    #[command(flatten)]
    several: Several,
}

/// The length of the best found, and a length that nothing exceeds.
#[derive(Clone, Copy)]
struct Bounds {
    lower: usize,
    upper: usize,
}

pub fn run(args: &Args, matches: &clap::ArgMatches, out: &mut Out) -> Result<Status> {
    if args.limit.is_some() && !args.all {
        bail!("--limit needs --all");
    }
    if let Some(picture) = &args.plot {
        picture.check(&args.several.files)?;
    }
    let several = &args.several;
    let needs = Needs::labels_if(args.plot.is_some() || several.search.format == Format::Csv);
    let mut columns = several.read(needs, matches)?;
    let lineups = match &columns[..] {
        [only] if only.series.len() > 1 => {
            stderr::note("with one column, the groups of --by are the inputs");
            vec![Lineup::of_groups(columns.remove(0))]
        }
        _ => Lineup::all(&columns),
    };
    ensure!(
        args.plot.is_none() || lineups.len() == 1,
        "--plot draws one answer; choose its group with --where in place of --by"
    );
    let interrupt = Interrupt::default();
    let pace = if args.all { Pace::Streaming } else { Pace::Parallel };
    several.each(&lineups, pace, out, |lineup, finder, voice, out| {
        let inputs = several.on_one_scale(lineup.names.clone(), lineup.series.clone())?;
        answer(args, &inputs, finder, voice, &interrupt, out)
    })
}

fn answer(
    args: &Args,
    inputs: &Inputs,
    finder: Finder,
    voice: Voice,
    interrupt: &Interrupt,
    out: &mut Out,
) -> Result<Status> {
    let words = inputs.words();
    if words.len() > 1 {
        inputs.advise(voice.bar.during("comparing", || finder.overlap(&words))?, &voice);
    }
    let upper = words.iter().map(Word::len).min().unwrap_or(0);
    let bounds = Arc::new(Mutex::new(Bounds { lower: 0, upper }));
    let task = Task { args, inputs, words, finder, voice, interrupt, bounds };
    match args {
        Args { length: true, .. } => task.length(out),
        Args { count: true, .. } => task.count(out),
        Args { all: true, .. } => task.all(out),
        _ => task.one(out),
    }
}

struct Task<'a> {
    args: &'a Args,
    inputs: &'a Inputs,
    words: Vec<Word<'a>>,
    finder: Finder,
    voice: Voice<'a>,
    interrupt: &'a Interrupt,
    /// The last that the search reported: all that is known when a count or a list is stopped.
    bounds: Arc<Mutex<Bounds>>,
}

impl Task<'_> {
    /// Runs a search that Ctrl-C can stop.
    fn search<T>(&self, search: impl FnOnce(&Finder, &[Word]) -> T) -> Result<T> {
        let _caught = self.interrupt.catch()?;
        let bar = self.voice.bar.clone();
        let bounds = self.bounds.clone();
        let finder = self.finder.clone().cancel(self.interrupt.hook()).progress(move |progress| {
            if let (Progress::Bounds { lower, upper, .. }, Ok(mut known)) =
                (progress, bounds.lock())
            {
                *known = Bounds { lower: lower.max(known.lower), upper: upper.min(known.upper) };
            }
            bar.show(progress);
        });
        Ok(self.voice.bar.during("searching", || search(&finder, &self.words)))
    }

    fn reported_bounds(&self) -> Bounds {
        *self.bounds.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    fn one(&self, out: &mut Out) -> Result<Status> {
        let common = self.search(Finder::common)??;
        if let Some(picture) = &self.args.plot {
            picture.save(&report::plot(self.inputs, &self.finder, &common))?;
        }
        let written =
            report::one(out, self.args.several.search.format, self.inputs, &self.finder, &common);
        let bounds = Bounds { lower: common.len(), upper: common.upper_bound() };
        self.conclude(written, common.stop(), bounds, "")
    }

    fn length(&self, out: &mut Out) -> Result<Status> {
        let found = self.search(Finder::common_length)??;
        let bounds = Bounds { lower: found.lower_bound(), upper: found.upper_bound() };
        let record = json::settings(&self.finder)
            .with("length", bounds.lower)
            .with("optimal", found.is_optimal())
            .with("upper_bound", bounds.upper);
        let written = out.record(self.args.several.search.format, record, bounds.lower);
        self.conclude(written, found.stop(), bounds, "")
    }

    fn count(&self, out: &mut Out) -> Result<Status> {
        let (count, stop) = finished(self.search(Finder::common_count)?)?;
        let count = count.map(|count| count.to_string());
        let record = json::settings(&self.finder).with("count", count.as_ref());
        let record = record.with("optimal", stop.is_none());
        let written = match (self.args.several.search.format, &count) {
            (Format::Text, None) => Ok(()),
            (format, count) => out.record(format, record, count.as_deref().unwrap_or_default()),
        };
        self.conclude(written, stop, self.reported_bounds(), ", so there is no count")
    }

    fn all(&self, out: &mut Out) -> Result<Status> {
        let (all, stop) = finished(self.search(Finder::all_common)?)?;
        let written = all.map_or(Ok(()), |all| {
            let all = all.take(enumerate::limit(self.args.limit.as_ref()));
            report::all(out, self.args.several.search.format, self.inputs, all)
        });
        self.conclude(written, stop, self.reported_bounds(), ", so there is no list")
    }

    /// Says why the search stopped, if it did.
    fn conclude(
        &self,
        written: io::Result<()>,
        stop: Option<Stop>,
        Bounds { lower, upper }: Bounds,
        loss: &str,
    ) -> Result<Status> {
        output::allow_closed(written)?;
        let Some(stop) = stop else { return Ok(Status::Answer) };
        let seconds = self.args.several.time_limit.as_secs_f64();
        let cause = match stop {
            Stop::TimeLimit => {
                &format!("at the time limit of {seconds} s (--time-limit raises it)")
            }
            Stop::MemoryLimit => "at the memory limit (--max-memory raises it)",
            Stop::Cancelled => "by Ctrl-C",
            other => &format!("by {other}"),
        };
        self.voice.warn(format_args!(
            "stopped {cause}{loss}; the greatest length is at least {lower} and at most {upper}"
        ));
        Ok(Status::Stopped)
    }
}

/// Tells a search that was stopped from one that failed.
fn finished<T>(result: Result<T, Error>) -> Result<(Option<T>, Option<Stop>)> {
    match result {
        Ok(answer) => Ok((Some(answer), None)),
        Err(error) => Ok((None, Some(error.stop().ok_or(error)?))),
    }
}
