//! The flags that every search shares, and the way from them to a finder and a series.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, bail, ensure};
use kcoaster::Finder;
use kcoaster_read::{Options, Series, Source};

use crate::Status;
use crate::groups::{Driver, Excuse, Grouped, Pace, Voice};
use crate::input::{self, Needs, Reading};
use crate::job::Job;
use crate::output::{Format, Group, Out};
use crate::parse::{self, K};
use crate::picture::Picture;
use crate::stderr::Bar;

#[derive(clap::Args)]
#[command(next_help_heading = "Search options")]
pub struct Search {
    /// Levels per run, at least 3; or auto, for the k that has the scale of the cycles [default: 3;
    /// `cycles` needs none]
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

    fn drive(
        &self,
        items: &[Item],
        format: Format,
        pace: Pace,
        excuse: Option<&Excuse>,
        out: &mut Out,
        answer: &Answer,
    ) -> Result<Status> {
        let k = self.k;
        let answer = |item: &Item, finder, voice: Voice, out: &mut Out| {
            let Item { name, first_index, .. } = item;
            let series = item.series.as_ref().map_err(|cause| anyhow!("{cause}"))?;
            let (first_index, bar) = (*first_index, voice.bar.clone());
            answer(Job { name, series, first_index, finder, k, format, bar, voice }, out)
        };
        let bar = Bar::new();
        let finder = self.finder(&bar)?;
        Driver { finder, bar, format, pace, answer: &answer, excuse }.run(items, out)
    }
}

/// Searches one series and writes its result.
type Answer<'a> = dyn Fn(Job, &mut Out) -> Result<Status> + Sync + 'a;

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
        check_picture(picture, self.input.as_slice(), &self.reading, false)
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

    fn drive(&self, needs: Needs, pace: Pace, out: &mut Out, answer: &Answer) -> Result<Status> {
        ensure!(
            self.reading.columns.len() <= 1,
            "only `kcoaster cycles`, `common` and `supersequence` take several columns"
        );
        let options = self.reading.options(needs, self.search.max_memory());
        let sources = sources(self.input.as_slice(), self.word.as_deref())?;
        let items = read(&sources, &options, false)?;
        self.search.drive(&items, self.search.format, pace, None, out, answer)
    }
}

/// The arguments of a command that searches each column of each of several files by itself.
#[derive(clap::Args)]
pub struct EachWord {
    /// Files, or - for standard input. A pipe needs no name
    #[arg(value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The input itself: numbers if it has commas or spaces, and otherwise one letter a character
    #[arg(long, value_name = "W", conflicts_with = "inputs", allow_hyphen_values = true)]
    word: Option<String>,

    #[command(flatten)]
    search: Search,

    #[command(flatten)]
    reading: Reading,
}

impl EachWord {
    /// As [`OneWord::check_picture`]. The `magnitude` of several columns is one series.
    pub fn check_picture(&self, picture: Option<&Picture>, magnitude: bool) -> Result<()> {
        check_picture(picture, &self.inputs, &self.reading, magnitude)
    }

    pub fn format(&self) -> Format {
        self.search.format
    }

    /// The file of a live feed, unless it is standard input, how to read it, and the finder for it.
    pub fn feed(&self) -> Result<(Option<&Path>, Options, Finder)> {
        let path = match sources(&self.inputs, None)?[..] {
            [Source::Path(path)] => Some(path),
            [_] => None,
            _ => bail!("--live reads one feed; give one file, or a pipe"),
        };
        let options = self.reading.options(Needs::Values, self.search.max_memory());
        Ok((path, options, self.search.finder(&Bar::silent())?))
    }

    /// Has `answer` search each of `items` and write the result.
    pub fn answer(
        &self,
        items: &[Item],
        format: Format,
        excuse: Option<&Excuse>,
        out: &mut Out,
        answer: impl Fn(Job, &mut Out) -> Result<Status> + Sync,
    ) -> Result<Status> {
        self.search.drive(items, format, Pace::Parallel, excuse, out, &answer)
    }

    /// Reads each column, or their `magnitude`. With a `rate` of rows, `--from` and `--to` may be
    /// times.
    pub fn read(&self, needs: Needs, rate: Option<f64>, magnitude: bool) -> Result<Vec<Item>> {
        ensure!(
            !magnitude || self.reading.columns.len() > 1,
            "--magnitude needs two or more columns, as in -c x -c y -c z"
        );
        let mut options = self.reading.options(needs, self.search.max_memory());
        options.rate = rate;
        let sources = sources(&self.inputs, self.word.as_deref())?;
        read(&sources, &options, magnitude)
    }
}

fn check_picture(
    picture: Option<&Picture>,
    inputs: &[PathBuf],
    reading: &Reading,
    magnitude: bool,
) -> Result<()> {
    let Some(picture) = picture else { return Ok(()) };
    ensure!(
        reading.by.is_empty(),
        "--plot draws one series; choose it with --where in place of --by"
    );
    ensure!(
        inputs.len() <= 1 && (reading.columns.len() <= 1 || magnitude),
        "--plot draws one series; give one file and one column"
    );
    picture.check(inputs)
}

fn sources<'a>(files: &'a [PathBuf], word: Option<&'a str>) -> Result<Vec<Source<'a>>> {
    let sources: Vec<Source> = match (word, files) {
        (Some(word), _) => vec![Source::Word(word)],
        (None, []) if io::stdin().is_terminal() => {
            bail!("no input: name a file, pipe one in, or give --word")
        }
        (None, []) => vec![Source::Stdin],
        (None, files) => files.iter().map(|path| input::file(path)).collect(),
    };
    let piped = sources.iter().filter(|source| matches!(source, Source::Stdin)).count();
    ensure!(piped <= 1, "standard input can be read only once; repeat -c for several columns");
    Ok(sources)
}

/// One series among those that a command answers for.
pub struct Item {
    /// What messages call its input.
    name: String,
    /// Its file and its column, where there are several of those, and then its group of `--by`.
    group: Vec<(String, String)>,
    /// Or why its file could not be read.
    series: Result<Series, String>,
    /// As [`Job::first_index`].
    first_index: usize,
}

impl Grouped for Item {
    fn group(&self) -> &Group {
        &self.group
    }

    fn size(&self) -> usize {
        self.series.as_ref().map_or(0, Series::rows)
    }
}

/// The series of all `sources`. One of several that cannot be read fails as a group does, alone.
fn read(sources: &[Source], options: &Options, magnitude: bool) -> Result<Vec<Item>> {
    // A key gives way to a column of --by that has its name.
    let key = |name: &str, value: &str| {
        let is_taken = options.by.iter().any(|by| by.eq_ignore_ascii_case(name));
        (format!("{}{name}", if is_taken { "input_" } else { "" }), value.to_owned())
    };
    let mut items = Vec::new();
    for &source in sources {
        let file = match source {
            _ if sources.len() == 1 => None,
            Source::Path(path) => Some(key("file", &path.to_string_lossy())),
            _ => Some(key("file", "-")),
        };
        let mut input = input::read(source, options.clone());
        if magnitude {
            input = input.and_then(|input| input::magnitudes(input, options.columns.len()));
        }
        let input = match (input, &file) {
            (Ok(input), _) => input,
            (Err(error), None) => return Err(error),
            (Err(error), Some(file)) => {
                let (name, group) = (file.1.clone(), vec![file.clone()]);
                let error = error.to_string();
                let cause = error.strip_prefix(&format!("{name}: ")).unwrap_or(&error).to_owned();
                items.push(Item { name, group, series: Err(cause), first_index: 0 });
                continue;
            }
        };
        // The series come column by column, and each column starts with the same group.
        let first_group = input.series.first().map(|series| series.group().to_vec());
        let mut columns =
            options.columns.iter().filter(|_| options.columns.len() > 1 && !magnitude);
        let mut column = None;
        for series in input.series {
            if Some(series.group()) == first_group.as_deref() {
                column = columns.next().map(|asked| key("column", series.name().unwrap_or(asked)));
            }
            let group = file.iter().chain(&column).chain(series.group()).cloned().collect();
            let is_cut = options.from.is_some() && options.by.is_empty();
            let first_index = is_cut.then(|| input::unbroken_from(&series)).flatten().unwrap_or(0);
            items.push(Item { name: input.name.clone(), group, series: Ok(series), first_index });
        }
    }
    Ok(items)
}

/// The settings that decide an answer, for a person: `k = 3, strict`.
pub fn settings(finder: &Finder) -> String {
    format!("k = {}{}", finder.k(), if finder.is_strict() { ", strict" } else { "" })
}
