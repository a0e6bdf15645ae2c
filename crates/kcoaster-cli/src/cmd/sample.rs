//! `kcoaster sample`

use std::hash::{BuildHasher, RandomState};

use anyhow::Result;

use super::enumerate;
use crate::input::Labels;
use crate::output::{Format, Out};
use crate::search::OneWord;
use crate::stderr;

const EXAMPLES: &str = "\
Examples:
  kcoaster sample --word 871264435161 -n 5 --seed 1
  kcoaster sample weather.csv -c temp_max -k 15 -n 100 --format csv";

/// Print longest rollercoasters drawn uniformly at random, with replacement
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many to draw
    #[arg(short, default_value_t = 1)]
    n: usize,

    /// The same seed gives the same draws [default: a fresh one, printed on standard error]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    #[command(flatten)]
    one: OneWord,
}

pub fn run(args: &Args, out: &mut Out) -> Result<()> {
    let job = args.one.job(Labels::when(args.one.search.format == Format::Csv))?;
    let seed = args.seed.unwrap_or_else(|| {
        let seed = RandomState::new().hash_one(());
        stderr::note(format_args!("--seed {seed} repeats these draws"));
        seed
    });
    let all = job.bar.during("searching", || job.finder.all_longest(job.word()))?;
    let mut draws = all.samples(seed).take(args.n);
    let first = job.bar.during("counting", || draws.next());
    enumerate::stream(out, &job, first.into_iter().chain(draws))
}
