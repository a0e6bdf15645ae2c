//! `kcoaster supersequence`

mod alphabet;
mod report;

use anyhow::{Result, anyhow};
use kcoaster::{AlphabetSpec, Error, Finder, Word};
use kcoaster_read::{Kind, Options, Value};

use crate::groups::Pace;
use crate::input::{self, Needs};
use crate::lineup::Lineup;
use crate::output::{Format, Out};
use crate::several::{Inputs, Several};
use crate::stderr::Bar;
use crate::{Status, escape, json, summary};
use alphabet::Given;
use report::Report;

const EXAMPLES: &str = "\
Examples:
  kcoaster supersequence --word 1212 --alphabet 1..3
  kcoaster supersequence --word 871264435161 --word 8126443516 --format json
  kcoaster supersequence weather.csv -c temp_max --round 1 -k 5 --length";

/// Find the shortest rollercoaster that has every input as a subsequence
///
/// For one input, that is its repair by the fewest insertions. Of several shortest, it is the
/// lexicographically smallest. The inputs are given as for `common`.
///
/// The time grows with the product of the inputs' lengths, and not with the alphabet. There is no
/// partial answer: at the time limit or the memory limit, the exit status is 2.
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The values that the answer may use: a list, or a range of integers or of letters [default:
    /// the values that occur]
    #[arg(long, value_name = "A,B,C|LOW..HIGH", allow_hyphen_values = true)]
    #[arg(value_parser = alphabet::parse)]
    alphabet: Option<Given>,

    /// Print only the length
    #[arg(long)]
    length: bool,

    #[command(flatten)]
    several: Several,
}

pub fn run(args: &Args, matches: &clap::ArgMatches, out: &mut Out) -> Result<Status> {
    let several = &args.several;
    let needs = Needs::labels_if(several.search.format == Format::Csv && !args.length);
    let lineups = Lineup::all(&several.read(needs, matches)?);
    several.each(&lineups, Pace::Parallel, out, |lineup, finder, voice, out| {
        let mut names = lineup.names.clone();
        let mut series = lineup.series.clone();
        let count = series.len();
        if let Some(given) = &args.alphabet {
            let reading = several.reading.options(Needs::Values, several.search.max_memory());
            let mut options = Options::default();
            options.order = reading.order;
            options.letters = reading.letters;
            if let Some(list) = given.listed(&series, options)? {
                names.push("--alphabet".into());
                series.push(list);
            }
        }
        answer(args, &several.on_one_scale(names, series)?, count, finder, &voice.bar, out)
    })
}

/// Searches the first `count` of `inputs`. Any other is the alphabet.
fn answer(
    args: &Args,
    inputs: &Inputs,
    count: usize,
    finder: Finder,
    bar: &Bar,
    out: &mut Out,
) -> Result<Status> {
    let explain = |error| explain(error, inputs, args.alphabet.is_some());
    let mut words = inputs.words();
    let mut separator = inputs.separator();
    let converted: Vec<Option<Vec<i64>>>;
    let alphabet = match &args.alphabet {
        None => AlphabetSpec::Occurring,
        Some(Given::Integers(range)) => {
            let convert = |input| integers(inputs, input).map_err(explain);
            converted = (0..count).map(convert).collect::<Result<_>>()?;
            for ((word, converted), series) in words.iter_mut().zip(&converted).zip(&inputs.series)
            {
                *word = converted.as_ref().map_or_else(|| input::word(series), Word::from);
            }
            if *range.start() < 0 || *range.end() > 9 {
                separator = " ";
            }
            AlphabetSpec::Integers(range.clone())
        }
        Some(Given::Letters(_) | Given::List(_)) => AlphabetSpec::Listed(words.remove(count)),
    };

    let format = args.several.search.format;
    if args.length {
        let length = bar.during("searching", || finder.supersequence_length(&words, &alphabet));
        let length = length.map_err(|error| explain(error.into()))?;
        out.record(format, json::settings(&finder).with("length", length), length)?;
    } else {
        let found = bar.during("searching", || finder.supersequence(&words, &alphabet));
        let found = &found.map_err(|error| explain(error.into()))?;
        Report { inputs, finder: &finder, found, separator }.write(out, format)?;
    }
    Ok(Status::Answer)
}

/// The values of an input whose letters stand for them, as those of digits or of `--round` do.
/// `None` if the input can be searched as it is.
fn integers(inputs: &Inputs, input: usize) -> Result<Option<Vec<i64>>, Refusal> {
    let series = &inputs.series[input];
    if series.kind() == Kind::Numbers && !inputs.is_rounded() {
        return Ok(None);
    }
    let integer = |position| match inputs.value(input, position) {
        Value::Integer(integer) => i64::try_from(integer).ok(),
        _ => None,
    };
    let or_refuse = |position| integer(position).ok_or(Refusal::Lacking { input, position });
    (0..series.len()).map(or_refuse).collect::<Result<_, _>>().map(Some)
}

enum Refusal {
    /// The alphabet lacks this value.
    Lacking {
        input: usize,
        position: usize,
    },
    Other(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::NotInAlphabet { word, index, .. } => {
                Refusal::Lacking { input: word, position: index }
            }
            other => Refusal::Other(other),
        }
    }
}

/// Names the flag, and the place in the user's terms.
fn explain(refusal: Refusal, inputs: &Inputs, has_alphabet: bool) -> anyhow::Error {
    match refusal {
        Refusal::Lacking { input, position } => anyhow!(
            "{}: the value {} at index {} is not in --alphabet",
            inputs.names[input],
            escape::brief(&inputs.value(input, position).to_string(), summary::CELL),
            inputs.series[input].index_of(position),
        ),
        Refusal::Other(error @ Error::SmallAlphabet { .. }) if has_alphabet => {
            anyhow!("{error}; give --alphabet more, or lower -k")
        }
        Refusal::Other(error @ Error::SmallAlphabet { .. }) => {
            anyhow!("{error}, the values that occur; --alphabet gives it more")
        }
        Refusal::Other(error @ Error::BadAlphabet { .. }) => anyhow!("--alphabet: {error}"),
        Refusal::Other(error @ Error::TimeLimit { .. }) => {
            anyhow!("{error}; --time-limit raises it")
        }
        Refusal::Other(error) => error.into(),
    }
}
