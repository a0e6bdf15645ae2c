//! `kcoaster sample`

use std::hash::{BuildHasher, RandomState};
use std::sync::LazyLock;

use anyhow::Result;

use super::enumerate;
use crate::input::Needs;
use crate::job::Job;
use crate::output::{Format, Out};
use crate::search::OneWord;
use crate::{Status, stderr};

/// The most draws of a group that wait in memory while other groups are searched beside it.
const HELD_DRAWS: usize = 100;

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

pub fn run(args: &Args, out: &mut Out) -> Result<Status> {
    // A fresh seed is announced only once there is something to draw from.
    let seed = LazyLock::new(|| args.seed.unwrap_or_else(fresh_seed));
    let needs = Needs::labels_if(args.one.search.format == Format::Csv);
    let answer = |job: Job, out: &mut Out| {
        let job = job.with_settled_k()?;
        let all = job.bar.during("searching", || job.finder.all_longest(job.word()))?;
        let mut draws = all.samples(*seed).take(args.n);
        let first = job.bar.during("counting", || draws.next());
        enumerate::stream(out, &job, first.into_iter().chain(draws))
    };
    if args.n <= HELD_DRAWS {
        args.one.each(needs, out, answer)
    } else {
        args.one.stream_each(needs, out, answer)
    }
}

fn fresh_seed() -> u64 {
    let seed = RandomState::new().hash_one(());
    stderr::note(format_args!("--seed {seed} repeats these draws"));
    seed
}
