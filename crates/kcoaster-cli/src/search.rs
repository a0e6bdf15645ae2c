//! The flags that every search shares, and the way from them to a finder and a series.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use kcoaster::{Finder, Word};
use kcoaster_read::{Series, Source};

use crate::input::{self, Labels, Reading};
use crate::output::Format;
use crate::parse::{self, K};
use crate::record::Record;
use crate::stderr::{self, Bar};

#[derive(clap::Args)]
#[command(next_help_heading = "Search options")]
pub struct Search {
    /// Levels per run, at least 3; or auto, to pick it from the profile [default: 3]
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

    /// The most that k times the number of values may be, in a search of one input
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
    pub input: Option<PathBuf>,

    /// The input itself: numbers if it has commas or spaces, and otherwise one letter a character
    #[arg(long, value_name = "W", conflicts_with = "input", allow_hyphen_values = true)]
    word: Option<String>,

    #[command(flatten)]
    pub search: Search,

    #[command(flatten)]
    reading: Reading,
}

/// A series, ready to be searched.
pub struct Job {
    pub name: String,
    pub series: Series,
    pub finder: Finder,
    pub format: Format,
    pub bar: Bar,
}

impl OneWord {
    /// Reads the input and settles k.
    pub fn job(&self, labels: Labels) -> Result<Job> {
        let mut job = self.job_without_k(labels)?;
        if let Some(K::Auto) = self.search.k {
            job.finder = job.finder.clone().with_k(job.automatic_k()?)?;
        }
        Ok(job)
    }

    pub fn job_without_k(&self, labels: Labels) -> Result<Job> {
        ensure!(self.reading.columns.len() <= 1, "only `kcoaster common` takes several columns");
        let source = match (&self.word, &self.input) {
            (Some(word), _) => Source::Word(word),
            (None, Some(path)) => input::file(path),
            (None, None) if io::stdin().is_terminal() => {
                bail!("no input: name a file, pipe one in, or give --word")
            }
            (None, None) => Source::Stdin,
        };
        let mut input =
            input::read(source, self.reading.options(labels, self.search.max_memory()))?;
        let bar = Bar::new();
        let finder = self.search.finder(&bar)?;
        let series = input.series.swap_remove(0);
        Ok(Job { name: input.name, series, finder, format: self.search.format, bar })
    }
}

impl Job {
    pub fn word(&self) -> Word<'_> {
        input::word(&self.series)
    }

    /// `k`, `strict`, `n` and `missing`, with which most results begin.
    pub fn record(&self) -> Record {
        Record::of(&self.finder)
            .bare("n", self.series.rows())
            .bare("missing", self.series.missing())
    }

    fn automatic_k(&self) -> Result<usize> {
        let profile = self.bar.during("choosing k", || self.finder.profile(self.word()))?;
        let bound = match profile.is_complete() {
            true => String::new(),
            false => format!(" among k up to {}", profile.max_k()),
        };
        let Some(scale) = profile.auto() else {
            bail!(
                "{}: -k auto found no clear scale{bound}; \
                 run `kcoaster profile` to see the length at each k, and give -k a number",
                self.name
            )
        };
        stderr::note(format_args!(
            "-k auto picked k = {}, from the steady stretch k = {} to {}{bound}",
            scale.k, scale.k_low, scale.k_high
        ));
        Ok(scale.k)
    }
}

/// The settings that decide an answer, for a person: `k = 3, strict`.
pub fn settings(finder: &Finder) -> String {
    format!("k = {}{}", finder.k(), if finder.is_strict() { ", strict" } else { "" })
}
