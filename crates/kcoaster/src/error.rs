//! The ways a call can fail.

/// Why a call gave no answer.
///
/// A word without a rollercoaster is not an error: its longest has length 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// `k` is below 3.
    #[error("k must be at least 3, not {k}")]
    #[non_exhaustive]
    SmallK {
        /// The value given.
        k: usize,
    },
    /// The word holds a NaN, which has no place in the order.
    #[error("the value at index {index} is NaN, which cannot be ordered")]
    #[non_exhaustive]
    NaN {
        /// The position of the first NaN.
        index: usize,
    },
    /// The word is longer than [`Word::MAX_LEN`](crate::Word::MAX_LEN).
    #[error("the word has {len} values, and the limit is {limit}")]
    #[non_exhaustive]
    TooLong {
        /// The length of the word.
        len: usize,
        /// The greatest length allowed.
        limit: usize,
    },
    /// k times the length of the word passes [`Finder::max_work`](crate::Finder::max_work).
    #[error("k times the number of values is {work}, and the limit is {limit}")]
    #[non_exhaustive]
    TooMuchWork {
        /// The product.
        work: u64,
        /// The limit.
        limit: u64,
    },
    /// The work does not fit [`Finder::max_memory`](crate::Finder::max_memory).
    #[error("{what} needs at least {}, and the memory limit is {}", Bytes(*needed), Bytes(*limit))]
    #[non_exhaustive]
    MemoryLimit {
        /// What was about to be allocated.
        what: &'static str,
        /// The estimate, in bytes.
        needed: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// The system refused memory that the limit allowed.
    #[error("the system refused {} of memory", Bytes(*needed))]
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for, in bytes.
        needed: usize,
    },
    /// The paper's tables or graph would pass [`Finder::max_cells`](crate::Finder::max_cells).
    #[error("{what} needs at least {cells} cells, and the limit is {limit}")]
    #[non_exhaustive]
    TooManyCells {
        /// What was about to be built.
        what: &'static str,
        /// The cells, or edges, that it needs.
        cells: usize,
        /// The limit.
        limit: usize,
    },
    /// A search in several words was given none at all.
    #[error("the search needs at least one word")]
    NoWords,
    /// One of several words holds a NaN.
    #[error(
        "the value at index {index} of the word at index {word} is NaN, which cannot be ordered"
    )]
    #[non_exhaustive]
    NaNInWord {
        /// The position of the word among the words.
        word: usize,
        /// The position of its first NaN.
        index: usize,
    },
    /// A word from [`Word::from_ord`](crate::Word::from_ord) was to be compared with another word.
    #[error(
        "the word at index {word} comes from Word::from_ord, whose ranks mean nothing in another \
         word; rank the words together with joint_ranks"
    )]
    #[non_exhaustive]
    SeparateRanks {
        /// The position of the word among the words.
        word: usize,
    },
    /// [`Finder::time_limit`](crate::Finder::time_limit) passed in a search that has no partial answer.
    #[error("the search did not finish within the time limit of {limit:?}")]
    #[non_exhaustive]
    TimeLimit {
        /// The limit.
        limit: std::time::Duration,
    },
    /// The alphabet of a supersequence has fewer than k letters, so no run can be long enough.
    #[error("a run needs k = {k} different letters, and the alphabet has {letters}")]
    #[non_exhaustive]
    SmallAlphabet {
        /// The number of letters in the alphabet.
        letters: usize,
        /// The least number of levels in a run.
        k: usize,
    },
    /// The alphabet of a supersequence lacks a letter of the words.
    #[error("the value at index {index} of the word at index {word} is not in the alphabet")]
    #[non_exhaustive]
    NotInAlphabet {
        /// The position of the word among the words.
        word: usize,
        /// The position of the letter in it.
        index: usize,
    },
    /// The alphabet of a supersequence cannot be put in order.
    #[error("the alphabet {reason}")]
    #[non_exhaustive]
    BadAlphabet {
        /// What is wrong with it.
        reason: &'static str,
    },
    /// The shortest supersequence is too long to be found.
    #[error("the shortest supersequence has more than {limit} letters")]
    #[non_exhaustive]
    LongAnswer {
        /// The greatest length that can be found.
        limit: usize,
    },
    /// A [`Period`](crate::Period) has a unit of time, and the signal has no times in a known unit.
    #[error("the period is in a unit of time, and the series has no dates, clock times or rate")]
    PeriodWithoutTimes,
    /// The [rate](crate::cycles::CycleStream::rate) of a stream is not a finite number above 0.
    #[error("the rate must be a finite number of rows a second, above 0")]
    BadRate,
    /// A [`MinAmplitude`](crate::MinAmplitude) is a share of the level, and a value is not positive.
    #[error("an amplitude in percent needs values above 0, and that at index {index} is not")]
    #[non_exhaustive]
    ShareOfNoLevel {
        /// The row of the first such value.
        index: usize,
    },
    /// The hook given to [`Finder::cancel`](crate::Finder::cancel) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

struct Bytes(usize);

impl std::fmt::Display for Bytes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let units = ["KiB", "MiB", "GiB", "TiB"];
        match (self.0.max(1).ilog2() as usize / 10).min(units.len()) {
            0 => write!(f, "{} bytes", self.0),
            power => {
                let size = self.0 as f64 / 1024f64.powi(power as i32);
                write!(f, "{size:.1} {}", units[power - 1])
            }
        }
    }
}
