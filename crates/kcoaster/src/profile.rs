//! How the longest rollercoaster changes with k, and the range of k over which it hardly does.

use crate::error::Result;
use crate::limits::Progress;
use crate::one_word;
use crate::series::word::Word;
use crate::settings::Settings;

/// By default the searches stop at a k of this over the square root of the length,
const DEFAULT_REACH: usize = 32_000;
/// or at this, if it is more.
const LEAST_DEFAULT_K: usize = 32;

/// Over a level range of k the length falls by at most one part in this many,
const LEVEL_PARTS: usize = 50;
/// and the answer keeps at least this many runs.
const LEVEL_RUNS: usize = 3;

/// The longest rollercoaster for each k from 3 up, from [`Finder::profile`](crate::Finder::profile).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    stretches: Vec<Stretch>,
    max_k: usize,
    complete: bool,
    auto: Option<Scale>,
}

/// Consecutive values of k that give the same length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Stretch {
    /// The least k.
    pub k_low: usize,
    /// The greatest k.
    pub k_high: usize,
    /// The length of the longest rollercoaster, which is above 0.
    pub length: usize,
    /// The number of runs in the canonical one for `k_high`, which is a longest one for every k of
    /// the stretch.
    pub runs: usize,
}

/// The k that [`Finder::auto_k`](crate::Finder::auto_k) picks, and the range over which the answer hardly changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Scale {
    /// The k to use.
    pub k: usize,
    /// The least k of the range.
    pub k_low: usize,
    /// The greatest k of the range.
    pub k_high: usize,
    /// Whether this is the k of [`Finder::cycles`](crate::Finder::cycles). If not, the series has no cycles, and the range
    /// is only one over which the length is level. Random walks often have such a range.
    pub has_cycles: bool,
}

impl Profile {
    /// The stretches, in the order of k. A k that has no rollercoaster is in none.
    pub fn stretches(&self) -> &[Stretch] {
        &self.stretches
    }

    /// The greatest k that the profile covers.
    pub fn max_k(&self) -> usize {
        self.max_k
    }

    /// Whether no k above [`max_k`](Profile::max_k) has a rollercoaster.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The k that [`Finder::auto_k`](crate::Finder::auto_k) picks, or `None` if the series has no clear scale.
    ///
    /// From [`Finder::profile`](crate::Finder::profile) it may lie above [`max_k`](Profile::max_k). From
    /// [`Finder::profile_up_to`](crate::Finder::profile_up_to) it is the best k within the bound that was given.
    pub fn auto(&self) -> Option<Scale> {
        self.auto
    }
}

impl Profile {
    /// Up to `max_k`, or as far as is affordable. It suggests its level range, if it has one.
    pub(crate) fn new(settings: &Settings, word: &Word, max_k: Option<usize>) -> Result<Profile> {
        let stretches = stretches(settings, word, max_k)?;
        let max_k = stretches.last().map_or(3, |stretch| stretch.k_high);
        let complete = one_word::most_levels(word, max_k + 1, &settings.budget)? <= max_k;
        Ok(Profile { auto: level_range(&stretches), stretches, max_k, complete })
    }

    /// The same with a better suggestion, if there is one.
    pub(crate) fn suggesting(self, scale: Option<Scale>) -> Profile {
        Profile { auto: scale.or(self.auto), ..self }
    }
}

/// The stretches up to `max_k`. Without that bound the searches stop at a default one, and the
/// last stretch reaches as far as its answer holds.
fn stretches(settings: &Settings, word: &Word, max_k: Option<usize>) -> Result<Vec<Stretch>> {
    let affordable = (DEFAULT_REACH / word.len().isqrt().max(1)).max(LEAST_DEFAULT_K);
    let mut quiet = settings.clone().with_k(max_k.unwrap_or(affordable))?;
    quiet.budget.progress = None;
    // A k has a rollercoaster just when some single run can have k levels.
    let last = one_word::most_levels(word, quiet.rule.k, &settings.budget)?;
    let mut stretches: Vec<Stretch> = Vec::new();
    quiet.rule.k = 3;
    while quiet.rule.k <= last {
        let longest = one_word::longest(&quiet, word)?;
        // The answer stays canonical for every k that its shortest run allows.
        let mut k_high = max_k.unwrap_or(usize::MAX);
        let mut runs = 0;
        for run in longest.runs() {
            k_high = k_high.min(run.levels);
            runs += 1;
        }
        let length = longest.len();
        match stretches.last_mut() {
            Some(last) if last.length == length => *last = Stretch { k_high, runs, ..*last },
            _ => stretches.push(Stretch { k_low: quiet.rule.k, k_high, length, runs }),
        }
        quiet.rule.k = k_high + 1;
        settings.budget.report(Progress::Work { done: k_high.min(last) - 2, total: last - 2 });
    }
    Ok(stretches)
}

/// The geometric middle of the level range with the greatest ratio of its last k to its first, if
/// that ratio is at least 1.5. Of equal ratios the one with the smaller k wins.
fn level_range(stretches: &[Stretch]) -> Option<Scale> {
    let range = |(i, first): (usize, &Stretch)| {
        let is_level = |stretch: &&Stretch| {
            let fall = first.length - stretch.length;
            stretch.runs >= LEVEL_RUNS && fall <= first.length / LEVEL_PARTS
        };
        Some((first.k_low, stretches[i..].iter().take_while(is_level).last()?.k_high))
    };
    let product = |a: usize, b: usize| a as u64 * b as u64;
    let ranges = stretches.iter().enumerate().filter_map(range);
    let (k_low, k_high) = ranges.min_by(|a, b| product(b.1, a.0).cmp(&product(a.1, b.0)))?;
    let k = (product(k_low, k_high) as f64).sqrt().round() as usize;
    let is_wide = product(k_high, 2) >= product(k_low, 3);
    is_wide.then_some(Scale { k, k_low, k_high, has_cycles: false })
}
