//! The arguments of a command that searches several words: reading them, and their one scale.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::parser::ValueSource;
use kcoaster::{Finder, Overlap, Step, Word};
use kcoaster_read::{Kind, Series, Source, Value};

use crate::groups::{Driver, Pace, Voice};
use crate::input::{self, Needs, Reading, short_name};
use crate::lineup::{Column, Lineup};
use crate::output::{self, Out};
use crate::parse::{self, K};
use crate::round::{self, Levels};
use crate::search::Search;
use crate::stderr::{self, Bar};
use crate::summary::{CELL, counted};
use crate::{Status, escape};

/// The most inputs that a summary lists or a picture shows, and the most indices of each.
pub const SHOWN: usize = 12;
/// The most characters of the names of all inputs in a message.
const NAMES: usize = 200;
/// Below this share of matching values, the inputs are probably not on common levels.
const FEW: f64 = 0.1;

#[derive(clap::Args)]
pub struct Several {
    /// Files, or - for standard input
    #[arg(value_name = "INPUT")]
    pub files: Vec<PathBuf>,

    /// An input itself: numbers if it has commas or spaces, and otherwise one letter a character.
    /// Repeatable
    #[arg(long = "word", value_name = "W", allow_hyphen_values = true)]
    words: Vec<String>,

    /// Round each value to the nearest multiple of STEP first, halves away from zero
    #[arg(long, value_name = "STEP", value_parser = round::step, allow_negative_numbers = true)]
    round: Option<Step>,

    /// How long the search may run; none lifts the limit
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = parse::seconds)]
    #[arg(allow_negative_numbers = true)]
    pub time_limit: Duration,

    #[command(flatten)]
    pub search: Search,

    #[command(flatten)]
    pub reading: Reading,
}

pub struct Inputs {
    /// For a person: the file and the column.
    pub names: Vec<String>,
    pub series: Vec<Series>,
    scale: Scale,
}

/// What the search compares.
enum Scale {
    Values,
    /// For `--round`.
    Levels(Levels),
    /// For inputs of different kinds, such as a word of digits and a list of numbers.
    Ranks(Vec<Vec<u32>>),
}

impl Several {
    /// Reads the inputs.
    pub fn read(&self, needs: Needs, matches: &clap::ArgMatches) -> Result<Vec<Column>> {
        if let Some(K::Auto) = self.search.k {
            bail!("-k auto needs one series; run `kcoaster profile` on each, and give -k a number");
        }
        let matches = matches.subcommand().map_or(matches, |(_, matches)| matches);
        let columns = &self.reading.columns;
        let paired = self.files.len() > 1 && self.files.len() == columns.len();
        let mut pairs = columns.iter().cloned();
        let mut read: Vec<Column> = Vec::new();
        let max_memory = self.search.max_memory();
        for source in sources(self, matches)? {
            let mut options = self.reading.options(needs, max_memory);
            match source {
                Source::Word(_) => {
                    // A word has no columns, so these flags are for the files beside it.
                    options.columns.clear();
                    if !self.files.is_empty() {
                        options.by.clear();
                        options.conditions.clear();
                        options.across = None;
                        options.sort = false;
                        (options.from, options.to) = (None, None);
                    }
                }
                _ if paired => options.columns = Vec::from_iter(pairs.next()),
                _ => {}
            }
            let asked = options.columns.clone();
            let input = input::read(source, options)?;
            let file = short_name(&input.name);
            let mut rest = input.series.into_iter().peekable();
            for i in 0..asked.len().max(1) {
                let Some(first) = rest.next() else { break };
                let name = match (source, first.name(), asked.get(i)) {
                    (Source::Word(_), ..) => format!("word {}", read.len() + 1),
                    (_, Some(column), _) => format!("{file}, {column}"),
                    (_, None, Some(number)) => format!("{file}, column {number}"),
                    (_, None, None) => file.to_owned(),
                };
                // The next column starts where the first group comes again.
                let mut series = vec![first];
                while let Some(next) = rest.next_if(|next| next.group() != series[0].group()) {
                    series.push(next);
                }
                read.push(Column { name, series });
            }
        }
        if paired {
            let names: Vec<&str> = read.iter().map(|column| column.name.as_str()).collect();
            stderr::note(format_args!("paired files and columns in order: {}", names.join("; ")));
        }
        if read.len() > 1 && matches.value_source("max_work") == Some(ValueSource::CommandLine) {
            stderr::note("--max-work does not apply to several inputs; --time-limit bounds them");
        }
        Ok(read)
    }

    /// Has `answer` search each of `lineups` and write the result.
    pub fn each(
        &self,
        lineups: &[Lineup],
        pace: Pace,
        out: &mut Out,
        answer: impl Fn(&Lineup, Finder, Voice, &mut Out) -> Result<Status> + Sync,
    ) -> Result<Status> {
        let answer = |lineup: &Lineup, finder, voice: Voice, out: &mut Out| match &lineup.lacking {
            Some(input) => bail!("{input} has no rows of this group"),
            None => answer(lineup, finder, voice, out),
        };
        let bar = Bar::new();
        let finder = self.finder(&bar)?;
        let format = self.search.format;
        Driver { finder, bar, format, pace, answer: &answer, excuse: None }.run(lineups, out)
    }

    /// A finder with the time limit, which reports to `bar`.
    fn finder(&self, bar: &Bar) -> Result<Finder> {
        let finder = self.search.finder(bar)?;
        Ok(if self.time_limit == Duration::MAX {
            finder
        } else {
            finder.time_limit(self.time_limit)
        })
    }

    /// Makes the values of `series` comparable, after any rounding.
    pub fn on_one_scale(&self, names: Vec<String>, series: Vec<Series>) -> Result<Inputs> {
        let scale = match &self.round {
            Some(step) => Scale::Levels(Levels::new(step, &series, &names)?),
            None => {
                let mut kinds = series.iter().filter(|one| !one.is_empty()).map(Series::kind);
                match kinds.next() {
                    Some(first) if kinds.any(|kind| kind != first) => {
                        let ranks = kcoaster_read::shared_ranks(&Vec::from_iter(&series));
                        Scale::Ranks(
                            ranks.with_context(|| escape::brief(&names.join(" and "), NAMES))?,
                        )
                    }
                    _ => Scale::Values,
                }
            }
        };
        Ok(Inputs { names, series, scale })
    }
}

impl Inputs {
    pub fn is_rounded(&self) -> bool {
        matches!(self.scale, Scale::Levels(_))
    }

    pub fn words(&self) -> Vec<Word<'_>> {
        match &self.scale {
            Scale::Values => self.series.iter().map(input::word).collect(),
            Scale::Levels(levels) => {
                (0..self.series.len()).map(|input| levels.ranks(input).into()).collect()
            }
            Scale::Ranks(ranks) => ranks.iter().map(Word::from).collect(),
        }
    }

    /// A value of one input, after any rounding.
    pub fn value(&self, input: usize, position: usize) -> Value<'_> {
        match &self.scale {
            Scale::Levels(levels) => levels.value(input, position),
            _ => self.series[input].value(position),
        }
    }

    pub fn height(&self, input: usize, position: usize) -> f64 {
        let value = self.value(input, position).to_f64();
        value.unwrap_or_else(|| self.series[input].height(position))
    }

    /// What stands between the values of a word in text.
    pub fn separator(&self) -> &'static str {
        if matches!(self.scale, Scale::Values) { output::separator(&self.series[0]) } else { " " }
    }

    /// Warns when so few values match that the answer says little.
    pub fn advise(&self, overlap: Overlap, voice: &Voice) {
        if overlap.fraction >= FEW || self.series.iter().any(Series::is_empty) {
            return;
        }
        let advice = match (&self.scale, self.suggested_step()) {
            (Scale::Levels(..), _) => "; try a larger --round STEP".into(),
            (_, Some(step)) => {
                format!("; --round STEP puts them on common levels, as in --round {step}")
            }
            (_, None) => String::new(),
        };
        let shared = counted(overlap.values, "distinct value");
        voice.warn(format_args!("the inputs share almost no values ({shared}){advice}"));
    }

    /// A power of ten that cuts the range of the numbers into 10 to 100 levels.
    fn suggested_step(&self) -> Option<Value<'static>> {
        let numbers = self.series.iter().filter(|one| one.kind() == Kind::Numbers);
        let all = numbers.flat_map(|one| (0..one.len()).map(|position| one.height(position)));
        let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
        let (low, high) = all.filter(|x| x.is_finite()).fold((f64::MAX, f64::MIN), widen);
        let power = format!("1e{}", (high / 10.0 - low / 10.0).log10().floor());
        power.parse().ok().filter(|&step| step > 0.0).map(Value::F64)
    }
}

/// One line of a summary with the first of some indices: `indices in a.csv: 0 1 4 ...`.
pub fn write_indices(
    out: &mut Out,
    preposition: &str,
    name: &str,
    indices: impl ExactSizeIterator<Item = usize>,
) -> io::Result<()> {
    let end = if indices.len() > SHOWN { " ...\n" } else { "\n" };
    write!(out, "indices {preposition} {}: ", escape::brief(name, 2 * CELL))?;
    out.join(" ", indices.take(SHOWN), Out::integer)?;
    out.text(end)
}

/// Files and words in the order in which they were given.
fn sources<'a>(args: &'a Several, matches: &clap::ArgMatches) -> Result<Vec<Source<'a>>> {
    let places = |id| matches.indices_of(id).into_iter().flatten();
    let files = places("files").zip(args.files.iter().map(|path| input::file(path)));
    let words = places("words").zip(args.words.iter().map(|word| Source::Word(word)));
    let mut placed: Vec<_> = files.chain(words).collect();
    placed.sort_by_key(|(place, _)| *place);
    let mut sources: Vec<_> = placed.into_iter().map(|(_, source)| source).collect();
    if sources.is_empty() {
        ensure!(!io::stdin().is_terminal(), "no input: name files, or give --word for each word");
        sources.push(Source::Stdin);
    }
    let piped = sources.iter().filter(|source| matches!(source, Source::Stdin)).count();
    ensure!(piped <= 1, "standard input can be read only once; repeat -c for several columns");
    Ok(sources)
}
