//! The facade: one set of options, and the searches that use it.

use std::sync::Arc;
use std::time::Duration;

use crate::answer::runs::{self, Flaw};
use crate::error::Error;
use crate::limits::budget::Progress;
use crate::many_words::{self, AllCommon, Common, CommonLength, Overlap};
use crate::paper::{self, Edge, Tables};
use crate::series::word::Word;
use crate::settings::Settings;
use crate::supersequence::{self, AlphabetSpec, Supersequence};
#[cfg(feature = "internals")]
use crate::tuning::Tuning;
use crate::{AllLongest, Count, Rollercoaster, one_word};
use crate::{Letter, Stream};

/// The options of a search, and the entry point to every one of them.
///
/// A finder is cheap to build and to clone, and may be shared between threads. Only `k` and
/// [`strict`](Finder::strict) change an answer; the other options bound its cost.
#[derive(Clone, Debug)]
pub struct Finder {
    pub(crate) settings: Settings,
}

impl Finder {
    /// Searches for rollercoasters whose every run has at least `k` levels, plateaus allowed.
    ///
    /// Fails when `k` is below 3.
    pub fn new(k: usize) -> Result<Finder, Error> {
        Finder::default().with_k(k)
    }

    /// The same options with another `k`. Fails when `k` is below 3.
    pub fn with_k(self, k: usize) -> Result<Finder, Error> {
        Ok(Finder { settings: self.settings.with_k(k)? })
    }

    /// Whether to forbid equal neighbours, as the classical definition does. Off by default.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Finder {
        self.settings.rule.strict = strict;
        self
    }

    /// The most threads that one call may use. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Finder {
        self.settings.budget.threads = threads;
        self
    }

    /// The most bytes that one call may allocate for its tables and its answer. The default is
    /// 4 GiB (1 GiB on 32-bit targets). Each large allocation is checked before it is made. Each
    /// thread may hold about a megabyte of buffers besides.
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Finder {
        self.settings.budget.memory = bytes;
        self
    }

    /// The greatest product of k and the length that a search in one word may take on; its time
    /// grows with that product. The default is no limit.
    ///
    /// It holds for every search that is given one word, and for none that is given several: see
    /// [`time_limit`](Finder::time_limit) for those. A word that holds no rollercoaster, or is one,
    /// needs no search for its longest, and is always answered. The paper's tables and graph are
    /// bounded by [`max_cells`](Finder::max_cells) instead.
    #[must_use]
    pub fn max_work(mut self, product: u64) -> Finder {
        self.settings.budget.work = product;
        self
    }

    /// The most cells in the paper's tables, and the most edges in its graph. The default is 10^7.
    #[must_use]
    pub fn max_cells(mut self, cells: usize) -> Finder {
        self.settings.budget.cells = cells;
        self
    }

    /// How long a search that takes a list of words may run. The default is no limit.
    ///
    /// The searches that take one word ignore this: their time is known beforehand, and
    /// [`max_work`](Finder::max_work) bounds it.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Finder {
        self.settings.budget.time = Some(limit);
        self
    }

    /// A hook that long work polls often, from any of its threads. Once it returns `true` the
    /// call ends with [`Error::Cancelled`], or with its best answer so far where it has one.
    #[must_use]
    pub fn cancel(mut self, hook: impl Fn() -> bool + Send + Sync + 'static) -> Finder {
        self.settings.budget.cancel = Some(Arc::new(hook));
        self
    }

    /// A hook that long work reports to, from any of its threads.
    #[must_use]
    pub fn progress(mut self, hook: impl Fn(Progress) + Send + Sync + 'static) -> Finder {
        self.settings.budget.progress = Some(Arc::new(hook));
        self
    }

    /// The least number of levels in a run.
    pub fn k(&self) -> usize {
        self.settings.rule.k
    }

    /// Whether equal neighbours are forbidden.
    pub fn is_strict(&self) -> bool {
        self.settings.rule.strict
    }

    /// Whether the whole word is a rollercoaster.
    pub fn is_rollercoaster<'a>(&self, word: impl Into<Word<'a>>) -> Result<bool, Error> {
        Ok(self.settings.rule.matches(word.into().checked()?.steps()))
    }

    /// The first reason why the word is not a rollercoaster, or `None` if it is one.
    ///
    /// ```
    /// use kcoaster::{Finder, Flaw};
    ///
    /// let flaw = Finder::new(3)?.first_flaw("1234554567")?;
    /// assert!(matches!(flaw, Some(Flaw::ShortRun(run)) if (run.start, run.end) == (4, 6)));
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn first_flaw<'a>(&self, word: impl Into<Word<'a>>) -> Result<Option<Flaw>, Error> {
        Ok(runs::first_flaw(self.settings.rule, &word.into().checked()?))
    }
}

/// The searches in one word.
impl Finder {
    /// The length of the longest rollercoaster subsequence, or 0 if there is none.
    ///
    /// O(n k log sigma) time for sigma distinct values, and O(n) on ordinary data with a small k.
    ///
    /// ```
    /// assert_eq!(kcoaster::Finder::new(3)?.length(&[5, 3, 6, 7, 1, 6, 4, 1])?, 6);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn length<'a>(&self, word: impl Into<Word<'a>>) -> Result<usize, Error> {
        one_word::length(&self.settings, &word.into().checked()?)
    }

    /// The canonical longest rollercoaster subsequence: of all the longest, the one with the
    /// lexicographically smallest list of positions.
    ///
    /// It takes up to about three times as long as [`length`](Finder::length), and at a small k
    /// little longer.
    ///
    /// ```
    /// let longest = kcoaster::Finder::new(3)?.longest("871264435161")?;
    /// assert_eq!(longest.indices(), [0, 1, 2, 3, 4, 5, 6, 7, 8, 10]);
    /// assert_eq!(longest.turns().map(|turn| turn.start).collect::<Vec<_>>(), [2, 4, 7]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn longest<'a>(&self, word: impl Into<Word<'a>>) -> Result<Rollercoaster, Error> {
        one_word::longest(&self.settings, &word.into().checked()?)
    }

    /// A stream, which takes a series in chunks and knows the length so far. It keeps this finder's
    /// limits and hooks, and works on one thread.
    pub fn stream<T: Letter>(&self) -> Stream<T> {
        Stream::new(&self.settings)
    }

    /// Prepares to count, list and sample the longest rollercoasters.
    ///
    /// It takes the time of about two searches, and does no big arithmetic. The
    /// result keeps this finder's limits and hooks, and does not borrow the word.
    pub fn all_longest<'a>(&self, word: impl Into<Word<'a>>) -> Result<AllLongest, Error> {
        AllLongest::new(&self.settings, &word.into().checked()?)
    }

    /// The number of distinct longest rollercoasters: short for [`AllLongest::count`].
    pub fn count<'a>(&self, word: impl Into<Word<'a>>) -> Result<Count, Error> {
        self.all_longest(word)?.count()
    }
}

/// The searches in several words.
impl Finder {
    /// A longest rollercoaster that is a subsequence of every word.
    ///
    /// Of several, it is the one whose positions in the first word are lexicographically smallest.
    /// Integers and floats of different types compare exactly, by value, and a character is its
    /// code point. For any other ordered type see [`joint_ranks`](crate::joint_ranks).
    ///
    /// The problem is NP-hard in the number of words. When the [time limit](Finder::time_limit),
    /// the [memory limit](Finder::max_memory) or the [cancel hook](Finder::cancel) ends the search,
    /// the result is the best found so far, with a proved upper bound. Memory is an error only when
    /// the words themselves do not fit.
    ///
    /// ```
    /// use kcoaster::{Finder, Word};
    ///
    /// let words = [Word::from(&[1, 5, 2, 3, 3, 2, 1]), Word::from(&[1.0, 2.0, 3.0, 2.5, 2.0, 1.0])];
    /// let common = Finder::new(3)?.common(&words)?;
    /// assert!(common.is_optimal());
    /// assert_eq!(common.rollercoasters()[0].indices(), [0, 2, 3, 5, 6]);
    /// assert_eq!(common.rollercoasters()[1].indices(), [0, 1, 2, 4, 5]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn common(&self, words: &[Word]) -> Result<Common, Error> {
        many_words::common(&self.settings, words)
    }

    /// The length of [`common`](Finder::common), or bounds on it, with less time and memory.
    pub fn common_length(&self, words: &[Word]) -> Result<CommonLength, Error> {
        many_words::length(&self.settings, words)
    }

    /// The number of distinct longest common rollercoasters.
    ///
    /// A search that is stopped fails with [`Error::TimeLimit`], [`Error::MemoryLimit`],
    /// [`Error::OutOfMemory`] or [`Error::Cancelled`]: there is no partial count.
    pub fn common_count(&self, words: &[Word]) -> Result<Count, Error> {
        many_words::count(&self.settings, words)
    }

    /// Every distinct longest common rollercoaster, in the order of their positions in the first
    /// word, so [`common`](Finder::common) comes first.
    ///
    /// The search runs in this call and fails as [`common_count`](Finder::common_count) does. The
    /// iterator then makes each answer when it is asked for, and cannot be stopped short.
    pub fn all_common(&self, words: &[Word]) -> Result<AllCommon, Error> {
        many_words::all(&self.settings, words)
    }

    /// How many values the words share, at the cost of sorting each. The time limit does not apply.
    pub fn overlap(&self, words: &[Word]) -> Result<Overlap, Error> {
        many_words::overlap(&self.settings, words)
    }

    /// The shortest rollercoaster over `alphabet` that has every word as a subsequence. Of several,
    /// it is the lexicographically smallest. For one word, that is its repair by fewest insertions.
    ///
    /// For d words whose lengths, each plus one, have the product N, the table takes O(N d^2 k) time,
    /// whatever the size of the alphabet. Its memory is estimated first. There is no partial answer:
    /// the search fails at the [time limit](Finder::time_limit), at the
    /// [memory limit](Finder::max_memory) and when it is [cancelled](Finder::cancel).
    ///
    /// It also fails if the alphabet has fewer than k letters, or lacks a letter of the words.
    ///
    /// ```
    /// use kcoaster::{AlphabetSpec, Finder, Origin, Word};
    ///
    /// let words = [Word::from(&[1, 2, 1, 2])];
    /// let found = Finder::new(3)?.supersequence(&words, &AlphabetSpec::Integers(1..=3))?;
    /// assert!(found.origins().eq([1, 2, 3, 2, 1, 2, 3].map(Origin::Integer)));
    /// assert_eq!(found.indices()[0], [0, 1, 4, 5]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn supersequence(
        &self,
        words: &[Word],
        alphabet: &AlphabetSpec,
    ) -> Result<Supersequence, Error> {
        supersequence::shortest(&self.settings, words, alphabet)
    }

    /// The length of [`supersequence`](Finder::supersequence), with less time and memory.
    pub fn supersequence_length(
        &self,
        words: &[Word],
        alphabet: &AlphabetSpec,
    ) -> Result<usize, Error> {
        supersequence::length(&self.settings, words, alphabet)
    }
}

/// The paper's own objects, for small words.
impl Finder {
    /// The paper's tables P, L and R.
    ///
    /// They have n (sigma + 4k) cells, which [`max_cells`](Finder::max_cells) limits.
    pub fn tables<'a>(&self, word: impl Into<Word<'a>>) -> Result<Tables, Error> {
        paper::tables(self.settings.rule, &self.settings.budget, &word.into().checked()?)
    }

    /// The edges of the paper's next element graph NEG, sorted by `from` and then by `to`.
    ///
    /// Two positions are joined when no letter between them lies in the closed range of their two
    /// letters. The graph does not depend on k. It takes n sigma steps and has at most as many
    /// edges, which [`max_cells`](Finder::max_cells) limits.
    pub fn next_element_graph<'a>(&self, word: impl Into<Word<'a>>) -> Result<Vec<Edge>, Error> {
        paper::next_element_graph(&self.settings.budget, &word.into().checked()?)
    }
}

/// Many searches at once.
impl Finder {
    /// Runs `work` on each job across this finder's threads, and returns the results in order.
    ///
    /// The searches that run at one time share the threads and the memory, so `work` is given a
    /// finder with its share. `steps` is the rough cost of all jobs, such as k times their letters;
    /// it keeps a tiny batch on one thread. Progress is reported in jobs.
    ///
    /// The error is that of the first job that fails. To let the others go on, return the job's
    /// own result inside an `Ok`.
    ///
    /// ```
    /// let words = ["871264435161", "1212", "12321"];
    /// let finder = kcoaster::Finder::new(3)?;
    /// let lengths = finder.map(words.iter(), usize::MAX, |finder, word| finder.length(*word))?;
    /// assert_eq!(lengths, [10, 0, 5]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn map<J: Send, R: Send, E: Send + From<Error>>(
        &self,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        steps: usize,
        work: impl Fn(&Finder, J) -> Result<R, E> + Sync,
    ) -> Result<Vec<R>, E> {
        let (workers, budget) = self.settings.budget.divide(jobs.len(), steps);
        let share = Finder { settings: Settings { budget, ..self.settings } };
        self.settings.budget.try_map(workers, jobs, |(), job| work(&share, job))
    }
}

impl Default for Finder {
    /// A finder with `k` = 3.
    fn default() -> Finder {
        Finder { settings: Settings::default() }
    }
}

#[cfg(feature = "internals")]
impl Tuning {
    /// The finder with these overrides.
    pub fn apply(self, finder: Finder) -> Finder {
        Finder { settings: Settings { tuning: self, ..finder.settings } }
    }
}

/// Which engines proved a word's answer.
#[cfg(feature = "internals")]
pub fn trace<'a>(finder: &Finder, word: impl Into<Word<'a>>) -> Result<one_word::Trace, Error> {
    one_word::trace(&finder.settings, &word.into().checked()?)
}
