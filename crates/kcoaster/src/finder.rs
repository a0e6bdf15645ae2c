//! The facade: one set of options, and the searches that use it.

use std::sync::Arc;
use std::time::Duration;

use crate::answer::runs::{self, Flaw};
use crate::automaton::Rule;
use crate::error::Error;
use crate::limits::budget::{Budget, Progress};
use crate::series::word::Word;
use crate::tuning::Tuning;
use crate::{AllLongest, Count, Rollercoaster, one_word};

/// The options of a search, and the entry point to every one of them.
///
/// A finder is cheap to build and to clone, and may be shared between threads. Only `k` and
/// [`strict`](Finder::strict) change an answer; the other options bound its cost.
#[derive(Clone, Debug)]
pub struct Finder {
    pub(crate) rule: Rule,
    pub(crate) budget: Budget,
    pub(crate) tuning: Tuning,
}

impl Finder {
    /// Searches for rollercoasters whose every run has at least `k` levels, plateaus allowed.
    ///
    /// Fails when `k` is below 3.
    pub fn new(k: usize) -> Result<Finder, Error> {
        Finder::default().with_k(k)
    }

    /// The same options with another `k`. Fails when `k` is below 3.
    pub fn with_k(mut self, k: usize) -> Result<Finder, Error> {
        if k < 3 {
            return Err(Error::SmallK { k });
        }
        self.rule.k = k;
        Ok(self)
    }

    /// Whether to forbid equal neighbours, as the classical definition does. Off by default.
    #[must_use]
    pub fn strict(mut self, strict: bool) -> Finder {
        self.rule.strict = strict;
        self
    }

    /// The most threads that one call may use. The default, 0, is one for each core.
    #[must_use]
    pub fn threads(mut self, threads: usize) -> Finder {
        self.budget.threads = threads;
        self
    }

    /// The most bytes that one call may allocate for its tables and its answer. The default is
    /// 4 GiB (1 GiB on 32-bit targets). Sizes are estimated before they are allocated. Each
    /// thread may hold about a megabyte of buffers besides.
    #[must_use]
    pub fn max_memory(mut self, bytes: usize) -> Finder {
        self.budget.memory = bytes;
        self
    }

    /// The greatest product of k and the length that a search in one word may take on; its time
    /// grows with that product. The default is no limit.
    ///
    /// A word that holds no rollercoaster, or is one, needs no search and is always answered.
    #[must_use]
    pub fn max_work(mut self, product: u64) -> Finder {
        self.budget.work = product;
        self
    }

    /// The most cells in the paper's tables, and the most edges in its graph. The default is 10^7.
    #[must_use]
    pub fn max_cells(mut self, cells: usize) -> Finder {
        self.budget.cells = cells;
        self
    }

    /// How long a search for a common rollercoaster may run. The default is no limit.
    ///
    /// Searches in one word take polynomial time and ignore this.
    #[must_use]
    pub fn time_limit(mut self, limit: Duration) -> Finder {
        self.budget.time = Some(limit);
        self
    }

    /// A hook that long work polls often, from any of its threads. Once it returns `true` the
    /// call ends with [`Error::Cancelled`], or with its best answer so far where it has one.
    #[must_use]
    pub fn cancel(mut self, hook: impl Fn() -> bool + Send + Sync + 'static) -> Finder {
        self.budget.cancel = Some(Arc::new(hook));
        self
    }

    /// A hook that long work reports to, from any of its threads.
    #[must_use]
    pub fn progress(mut self, hook: impl Fn(Progress) + Send + Sync + 'static) -> Finder {
        self.budget.progress = Some(Arc::new(hook));
        self
    }

    /// The least number of levels in a run.
    pub fn k(&self) -> usize {
        self.rule.k
    }

    /// Whether equal neighbours are forbidden.
    pub fn is_strict(&self) -> bool {
        self.rule.strict
    }

    /// Whether the whole word is a rollercoaster.
    pub fn is_rollercoaster<'a>(&self, word: impl Into<Word<'a>>) -> Result<bool, Error> {
        Ok(self.rule.matches(word.into().checked()?.steps()))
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
        Ok(runs::first_flaw(self.rule, &word.into().checked()?))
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
        one_word::length(self, &word.into().checked()?)
    }

    /// The canonical longest rollercoaster subsequence: of all the longest, the one with the
    /// lexicographically smallest list of positions.
    ///
    /// It takes little more time than [`length`](Finder::length).
    ///
    /// ```
    /// let longest = kcoaster::Finder::new(3)?.longest("871264435161")?;
    /// assert_eq!(longest.indices(), [0, 1, 2, 3, 4, 5, 6, 7, 8, 10]);
    /// assert_eq!(longest.turns().map(|turn| turn.start).collect::<Vec<_>>(), [2, 4, 7]);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn longest<'a>(&self, word: impl Into<Word<'a>>) -> Result<Rollercoaster, Error> {
        one_word::longest(self, &word.into().checked()?)
    }

    /// Prepares to count, list and sample the longest rollercoasters.
    ///
    /// It takes the time of about two searches, and does no big arithmetic. The
    /// result keeps this finder's limits and hooks, and does not borrow the word.
    pub fn all_longest<'a>(&self, word: impl Into<Word<'a>>) -> Result<AllLongest, Error> {
        AllLongest::new(self, &word.into().checked()?)
    }

    /// The number of distinct longest rollercoasters: short for [`AllLongest::count`].
    pub fn count<'a>(&self, word: impl Into<Word<'a>>) -> Result<Count, Error> {
        self.all_longest(word)?.count()
    }
}

impl Default for Finder {
    /// A finder with `k` = 3.
    fn default() -> Finder {
        let rule = Rule { k: 3, strict: false };
        Finder { rule, budget: Budget::default(), tuning: Tuning::default() }
    }
}
