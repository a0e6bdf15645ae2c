//! The k at which the rollercoaster of the series itself has the cycles that were found in a view.
//!
//! A swing has some most levels *along* it, and some most *against* it. A k up to the first lets a
//! run cover the swing. A k above the second lets no run the other way fit within it, so it cannot
//! be split. Where no k does both for nearly all swings, searches on a sample decide.

use std::ops::Range;

use crate::answer::runs::TurnKind;
use crate::cycles::math::{log2, mean_of, median};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::zigzag::{Point, Zigzag};
use crate::error::Result;
use crate::one_word;
use crate::settings::Settings;

/// The levels are counted in up to this many swings, spread evenly,
const MOST_SWINGS: usize = 128;
/// and in fewer where those would have more than this many values.
const MOST_VALUES: usize = 1 << 19;
/// A k is settled by the levels if it suits this share of the swings.
const NEARLY_ALL: f64 = 0.9;
/// A search costs more the greater its k, so a k above this stays near the least that suits.
pub(crate) const DEAR_K: usize = 64;

/// A search is tried on this many swings from the middle of the longest episode,
const SAMPLE_SWINGS: usize = 48;
/// unless k times their values is above this.
const MOST_WORK: usize = 1 << 26;
/// At most this many are tried, and fewer if one has the right number of turns to within a share.
const MOST_TRIES: usize = 7;
const NEAR_ENOUGH: f64 = 0.03;

/// A run counts for at most this many times k levels. Any smooth curve has long runs at a small k.
const MOST_SLACK: f64 = 3.0;

/// A k for some cycles, and a range around it that gives the same ones.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub k: usize,
    pub k_low: usize,
    pub k_high: usize,
    /// How many times k levels a typical swing has.
    pub slack: f64,
}

impl Fit {
    /// The same without the k above `max_k`, if any is left.
    pub fn up_to(self, max_k: usize) -> Option<Fit> {
        if self.k_high <= max_k {
            return Some(self);
        }
        let middle = (self.k_low as f64 * max_k as f64).sqrt().round() as usize;
        (self.k_low <= max_k).then_some(Fit { k: self.k.min(middle), k_high: max_k, ..self })
    }
}

/// How many times k levels a typical one of some runs has.
pub(crate) fn slack(levels: impl Iterator<Item = usize>, k: usize) -> f64 {
    mean_of(levels.map(|levels| (levels as f64 / k as f64).clamp(1.0, MOST_SLACK))).unwrap_or(1.0)
}

/// The most levels of a monotone subsequence of a swing, each way.
#[derive(Clone, Copy)]
struct Levels {
    along: usize,
    against: usize,
}

/// The k for zigzags that have a swing. Without `searches` it goes by the levels alone.
pub(crate) fn fit(
    settings: &Settings,
    trace: &Trace,
    zigzags: &[Zigzag],
    searches: bool,
) -> Result<Fit> {
    let swings = zigzags.iter().flat_map(|zigzag| zigzag.points.windows(2));
    let values: usize = swings.clone().map(|two| two[1].at - two[0].at).sum();
    // An odd stride takes rises and falls in turn.
    let stride = (swings.clone().count() / MOST_SWINGS).max(values / MOST_VALUES) | 1;
    let mut levels = Vec::new();
    for two in swings.step_by(stride) {
        settings.budget.proceed()?;
        let most = |kind| most_levels(trace, kind, two[0].at..two[1].at + 1);
        levels.push(Levels { along: most(two[1].kind), against: most(two[0].kind) });
    }

    let suited = |k: usize| levels.iter().filter(|it| it.against < k && k <= it.along).count();
    let firsts = levels.iter().map(|it| (it.against + 1).max(3));
    let k_low = firsts.max_by_key(|&k| (suited(k), usize::MAX - k)).unwrap_or(3);
    let lasts = levels.iter().map(|it| it.along).filter(|&along| along >= k_low);
    let k_high = lasts.min().unwrap_or(k_low);
    let middle = (k_low * k_high).isqrt().min(DEAR_K.max(k_low + k_low / 8));
    let with = |k, k_low, k_high| Fit {
        k,
        k_low,
        k_high,
        slack: slack(levels.iter().map(|it| it.along), k),
    };
    if suited(middle) as f64 >= NEARLY_ALL * levels.len() as f64 {
        return Ok(with(middle, k_low, k_high));
    }
    let typical = median(levels.iter().map(|it| it.along.min(2 * it.against) as f64 * 0.75));
    let mut k = (typical.unwrap_or(0.0) as usize).max(3);
    let longest = zigzags.iter().max_by_key(|zigzag| zigzag.points.len());
    if let Some(zigzag) = longest.filter(|_| searches) {
        k = search(settings, trace, zigzag, k)?;
    }
    Ok(with(k, k, k))
}

/// The most levels in a subsequence of a range that only moves towards a turn of this kind.
fn most_levels(trace: &Trace, kind: TurnKind, range: Range<usize>) -> usize {
    let mut piles: Vec<i64> = Vec::new();
    for rank in range.map(|at| trace.rank(kind, at)) {
        let pile = piles.partition_point(|&top| top < rank);
        match piles.get_mut(pile) {
            Some(top) => *top = rank,
            None => piles.push(rank),
        }
    }
    piles.len()
}

/// The k, sought from `first`, whose rollercoaster has most nearly one run for each swing of a
/// sample. Runs grow fewer with k, all but always.
fn search(settings: &Settings, trace: &Trace, zigzag: &Zigzag, first: usize) -> Result<usize> {
    let swings = SAMPLE_SWINGS.min(zigzag.points.len() - 1);
    let sample: &[Point] = &zigzag.points[(zigzag.points.len() - 1 - swings) / 2..][..=swings];
    let word = trace.word(sample[0].at..sample[swings].at + 1);
    let quiet = settings.side_by_side();
    // The best k lies strictly between these.
    let (mut low, mut high) = (2, None);
    let (mut k, mut best) = (first, (f64::INFINITY, first));
    for _ in 0..MOST_TRIES {
        if k.saturating_mul(word.len()) > MOST_WORK {
            break;
        }
        let runs = one_word::longest(&quiet.clone().with_k(k)?, &word)?.runs().count();
        let excess = log2(runs.max(1) as f64 / swings as f64);
        // Too many turns may yet be merged, and too few are lost.
        let error = if excess > 0.0 { excess } else { -2.0 * excess };
        if error < best.0 {
            best = (error, k);
        }
        if excess > 0.0 {
            low = k
        } else {
            high = Some(k)
        }
        k = high.map_or(k + k.div_ceil(3), |high| (low.max(high / 2) + high) / 2);
        if error <= NEAR_ENOUGH || k <= low {
            break;
        }
    }
    Ok(best.1)
}
