//! The flags that every search shares, and the way from them to a finder and a series.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use kcoaster::Finder;
use kcoaster_read::{Series, Source};

use crate::Status;
use crate::groups::{Driver, Grouped, Pace, Voice};
use crate::input::{self, Needs, Reading};
use crate::job::Job;
use crate::output::{Format, Group, Out};
use crate::parse::{self, K};
use crate::picture::Picture;
use crate::stderr::Bar;

#[derive(clap::Args)]
#[command(next_help_heading = "Search options")]
pub struct Search {
    /// Levels per run, at least 3; or auto, for the k that finds the cycles [default: 3, and auto
    /// for `cycles`]
    #[arg(short, value_parser = parse::k, allow_negative_numbers = true)]
    pub k: Option<K>,

    /// Classical rollercoasters, without plateaus
    #[arg(long)]
    strict: bool,

    /// The format of the result
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    pub format: Format,

    /// The most threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,

    /// The most that reading, and then the search, may each allocate, as in 512M or 1G [default:
    /// half of the memory that the process may use]
    #[arg(long, value_name = "SIZE", value_parser = parse::size)]
    max_memory: Option<u64>,

    /// The most that k times the number of values may be, in a search of one input. It does not
    /// apply to several inputs, which --time-limit bounds
    #[arg(long, value_name = "N", default_value = "1e11", value_parser = parse::amount)]
    max_work: u64,
}

impl Search {
    pub fn max_memory(&self) -> usize {
        let clamp = |bytes| usize::try_from(bytes).unwrap_or(usize::MAX);
        self.max_memory.map_or_else(crate::default_max_memory, clamp)
    }

    /// A finder that reports to `bar`. With `-k auto` its k is yet to be set.
    pub fn finder(&self, bar: &Bar) -> Result<Finder> {
        let finder = match self.k {
            Some(K::Fixed(k)) => Finder::new(k)?,
            Some(K::Auto) | None => Finder::default(),
        };
        let bar = bar.clone();
        Ok(finder
            .strict(self.strict)
            .threads(self.threads.unwrap_or(0))
            .max_memory(self.max_memory())
            .max_work(self.max_work)
            .progress(move |progress| bar.show(progress)))
    }
}

/// The arguments of a command that searches one word.
#[derive(clap::Args)]
pub struct OneWord {
    /// A file, or - for standard input. A pipe needs no name
    input: Option<PathBuf>,

    /// The input itself: numbers if it has commas or spaces, and otherwise one letter a character
    #[arg(long, value_name = "W", conflicts_with = "input", allow_hyphen_values = true)]
    word: Option<String>,

    #[command(flatten)]
    pub search: Search,

    #[command(flatten)]
    reading: Reading,
}

impl OneWord {
    /// Fails, before any work is done, if `picture` could not be written.
    pub fn check_picture(&self, picture: Option<&Picture>) -> Result<()> {
        let Some(picture) = picture else { return Ok(()) };
        ensure!(
            self.reading.by.is_empty(),
            "--plot draws one series; choose it with --where in place of --by"
        );
        picture.check(&self.input)
    }

    /// Reads the input, and has `answer` search each of its series and write the result.
    pub fn each(
        &self,
        needs: Needs,
        out: &mut Out,
        answer: impl Fn(Job, &mut Out) -> Result<Status> + Sync,
    ) -> Result<Status> {
        self.drive(needs, Pace::Parallel, out, &answer)
    }

    /// As [`each`](Self::each), for a result that may have no end.
    pub fn stream_each(
        &self,
        needs: Needs,
        out: &mut Out,
        answer: impl Fn(Job, &mut Out) -> Result<Status> + Sync,
    ) -> Result<Status> {
        self.drive(needs, Pace::Streaming, out, &answer)
    }

    fn drive(
        &self,
        needs: Needs,
        pace: Pace,
        out: &mut Out,
        answer: &(dyn Fn(Job, &mut Out) -> Result<Status> + Sync),
    ) -> Result<Status> {
        ensure!(
            self.reading.columns.len() <= 1,
            "only `kcoaster common` and `kcoaster supersequence` take several columns"
        );
        let options = self.reading.options(needs, self.search.max_memory());
        let input = input::read(self.source()?, options)?;
        let Search { k, format, .. } = self.search;
        let answer = |series: &Series, finder, voice: Voice, out: &mut Out| {
            let bar = voice.bar.clone();
            answer(Job { name: &input.name, series, finder, k, format, bar, voice }, out)
        };
        let bar = Bar::new();
        let finder = self.search.finder(&bar)?;
        Driver { finder, bar, format, pace, answer: &answer }.run(&input.series, out)
    }

    fn source(&self) -> Result<Source<'_>> {
        Ok(match (&self.word, &self.input) {
            (Some(word), _) => Source::Word(word),
            (None, Some(path)) => input::file(path),
            (None, None) if io::stdin().is_terminal() => {
                bail!("no input: name a file, pipe one in, or give --word")
            }
            (None, None) => Source::Stdin,
        })
    }
}

impl Grouped for Series {
    fn group(&self) -> &Group {
        Series::group(self)
    }

    fn size(&self) -> usize {
        self.rows()
    }
}

/// The settings that decide an answer, for a person: `k = 3, strict`.
pub fn settings(finder: &Finder) -> String {
    format!("k = {}{}", finder.k(), if finder.is_strict() { ", strict" } else { "" })
}
