//! How the longest rollercoaster changes with k, and the k that a series suggests.

use crate::error::Error;
use crate::{Finder, Progress, Word, one_word};

/// The longest rollercoaster for each k from 3 up, from [`Finder::profile`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    stretches: Vec<Stretch>,
    max_k: usize,
    complete: bool,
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

/// The k that [`Profile::auto`] picks, and the range over which the answer hardly changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Scale {
    /// The k to use.
    pub k: usize,
    /// The least k of the range.
    pub k_low: usize,
    /// The greatest k of the range.
    pub k_high: usize,
}

impl Finder {
    /// The profile of a word, as far as is affordable. This finder's own k plays no part.
    ///
    /// A search costs time in proportion to k, so the searches stop at k = 32,000 over the square
    /// root of the length, or 32 if that is more: at 320 for 10,000 values. The last answer
    /// may hold for a greater k, and its stretch is then reported that far.
    ///
    /// ```
    /// let wave: Vec<f64> = (0..400).map(|i| (f64::from(i) / 8.0).sin()).collect();
    /// let noisy: Vec<f64> = (0..400).map(|i| wave[i] + (i * i % 7) as f64 / 20.0).collect();
    /// let finder = kcoaster::Finder::default();
    /// let scale = finder.profile(&noisy)?.auto().expect("a clear scale");
    /// assert_eq!(finder.with_k(scale.k)?.longest(&noisy)?.turns().count(), 15);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn profile<'a>(&self, word: impl Into<Word<'a>>) -> Result<Profile, Error> {
        let word = word.into();
        let max_k = (32_000 / word.len().isqrt().max(1)).max(32);
        self.trace_profile(word, max_k, usize::MAX)
    }

    /// The profile of a word for each k from 3 to `max_k`. Fails when `max_k` is below 3.
    pub fn profile_up_to<'a>(
        &self,
        word: impl Into<Word<'a>>,
        max_k: usize,
    ) -> Result<Profile, Error> {
        self.trace_profile(word.into(), max_k, max_k)
    }

    /// Searches with no k above `max_k`, and reports none above `reach`.
    fn trace_profile(&self, word: Word, max_k: usize, reach: usize) -> Result<Profile, Error> {
        let mut finder = self.clone().with_k(max_k)?;
        finder.budget.progress = None;
        let word = word.checked()?;
        // A k has a rollercoaster just when some single run can have k levels.
        let levels = |enough| one_word::most_levels(&word, enough, &self.budget);
        let last = levels(max_k)?;
        let mut stretches: Vec<Stretch> = Vec::new();
        finder.rule.k = 3;
        while finder.rule.k <= last {
            let longest = one_word::longest(&finder, &word)?;
            // The answer stays canonical for every k that its shortest run allows.
            let tally = |(runs, least): (usize, usize), levels| (runs + 1, least.min(levels));
            let (runs, k_high) = longest.runs().map(|run| run.levels).fold((0, reach), tally);
            let length = longest.len();
            match stretches.last_mut() {
                Some(last) if last.length == length => (last.k_high, last.runs) = (k_high, runs),
                _ => stretches.push(Stretch { k_low: finder.rule.k, k_high, length, runs }),
            }
            finder.rule.k = k_high + 1;
            self.budget.report(Progress::Work { done: k_high.min(last) - 2, total: last - 2 });
        }
        let max_k = stretches.last().map_or(3, |stretch| stretch.k_high);
        Ok(Profile { stretches, max_k, complete: levels(max_k + 1)? <= max_k })
    }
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

    /// A k that fits the cycles of the series, or `None` if it has no clear scale.
    ///
    /// This is a heuristic. Raising k costs next to nothing while every real rise and fall has
    /// levels to spare. So it looks at each range of k over which the length falls by at most 2%
    /// and the answer keeps at least three runs, takes the one with the greatest ratio of its last
    /// k to its first, and picks the geometric middle. A ratio below 1.5 is no clear scale.
    pub fn auto(&self) -> Option<Scale> {
        let range = |(i, first): (usize, &Stretch)| {
            let level = |stretch: &&Stretch| {
                stretch.runs >= 3 && first.length - stretch.length <= first.length / 50
            };
            Some((first.k_low, self.stretches[i..].iter().take_while(level).last()?.k_high))
        };
        let product = |a: usize, b: usize| a as u64 * b as u64;
        // Of equal ratios the one with the smaller k wins.
        let ranges = self.stretches.iter().enumerate().filter_map(range);
        let (k_low, k_high) = ranges.min_by(|a, b| product(b.1, a.0).cmp(&product(a.1, b.0)))?;
        let k = (product(k_low, k_high) as f64).sqrt().round() as usize;
        (product(k_high, 2) >= product(k_low, 3)).then_some(Scale { k, k_low, k_high })
    }
}
