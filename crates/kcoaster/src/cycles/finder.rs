//! The methods of [`Finder`] that rest on the heuristic.

use super::fitted::FITTED;
use super::{CycleStream, Cycles, Signal, find};
use crate::error::Error;
use crate::finder::Finder;
use crate::profile::{Profile, Scale};
use crate::series::word::Word;

/// The heuristics: the [cycles](crate::cycles) of a series, and the choice of k.
impl Finder {
    /// The cycles of a series, in episodes between its rests and artefacts. This finder's own k
    /// plays no part. Noise and random walks have none, which is an answer and not an error.
    ///
    /// This is a heuristic: a fitted judge chooses among the peaks at every scale, as
    /// `docs/cycles.md` explains. It costs O(n log n), and one search at the k that it reports.
    pub fn cycles<'a>(&self, signal: impl Into<Signal<'a>>) -> Result<Cycles, Error> {
        Ok(find::automatic(&self.settings, &FITTED, signal.into(), false)?.0)
    }

    /// [`cycles`](Finder::cycles), and in rising order the k of the best proposal at each scale.
    /// For this project's other crates; not part of the public API.
    #[doc(hidden)]
    pub fn cycles_and_ks<'a>(
        &self,
        signal: impl Into<Signal<'a>>,
    ) -> Result<(Cycles, Vec<usize>), Error> {
        find::automatic(&self.settings, &FITTED, signal.into(), true)
    }

    /// A stream, which takes a series in chunks and tells each peak as soon as it is settled. It
    /// keeps this finder's limits.
    pub fn cycle_stream(&self) -> CycleStream {
        CycleStream::new(&self.settings)
    }

    /// The cycles at a given `k`, however weak the evidence for them, rests included. It costs one
    /// search, and O(n log n) besides. Fails when `k` is below 3.
    pub fn cycles_at<'a>(&self, signal: impl Into<Signal<'a>>, k: usize) -> Result<Cycles, Error> {
        find::at(&self.settings, signal.into(), k)
    }

    /// The k that [`cycles`](Finder::cycles) chooses, or `None` if the series has no clear scale.
    ///
    /// A series without cycles may still have a range of k over which the length falls by at most
    /// 2%. If the widest ends at 1.5 times its first k or more, its middle is the answer, and
    /// [`Scale::has_cycles`] is false.
    pub fn auto_k<'a>(&self, word: impl Into<Word<'a>>) -> Result<Option<Scale>, Error> {
        let word = word.into().checked()?;
        match find::scale(&self.settings, &word, usize::MAX)? {
            None => Ok(Profile::new(&self.settings, &word, None)?.auto()),
            scale => Ok(scale),
        }
    }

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
        self.suggested_profile(&word.into().checked()?, None)
    }

    /// The profile of a word for each k from 3 to `max_k`. Fails when `max_k` is below 3.
    pub fn profile_up_to<'a>(
        &self,
        word: impl Into<Word<'a>>,
        max_k: usize,
    ) -> Result<Profile, Error> {
        self.suggested_profile(&word.into().checked()?, Some(max_k))
    }

    fn suggested_profile(&self, word: &Word, max_k: Option<usize>) -> Result<Profile, Error> {
        let profile = Profile::new(&self.settings, word, max_k)?;
        Ok(profile.suggesting(find::scale(&self.settings, word, max_k.unwrap_or(usize::MAX))?))
    }
}
