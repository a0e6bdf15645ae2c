//! Which limit ended a search.

use crate::error::{Error, Result};

/// Why a search ended before it had finished.
///
/// It displays as a noun phrase that fits "stopped by ...".
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stop {
    /// [`Finder::time_limit`](crate::Finder::time_limit) passed.
    TimeLimit,
    /// The next step did not fit [`Finder::max_memory`](crate::Finder::max_memory), or the system
    /// refused it the memory.
    MemoryLimit,
    /// The hook given to [`Finder::cancel`](crate::Finder::cancel) asked to stop.
    Cancelled,
}

impl Stop {
    /// The name of the [`Finder`](crate::Finder) option that lifts this limit, if there is one.
    pub fn option(self) -> Option<&'static str> {
        match self {
            Stop::TimeLimit => Some("time_limit"),
            Stop::MemoryLimit => Some("max_memory"),
            Stop::Cancelled => None,
        }
    }
}

impl std::fmt::Display for Stop {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Stop::TimeLimit => "the time limit",
            Stop::MemoryLimit => "the memory limit",
            Stop::Cancelled => "a request to cancel",
        })
    }
}

impl Error {
    /// What stopped the search, or `None` if the error lies in its input or its options.
    ///
    /// ```
    /// use kcoaster::{Error, Stop};
    ///
    /// assert_eq!(Error::Cancelled.stop(), Some(Stop::Cancelled));
    /// assert_eq!(Error::NoWords.stop(), None);
    /// ```
    pub fn stop(&self) -> Option<Stop> {
        match self {
            Error::TimeLimit { .. } => Some(Stop::TimeLimit),
            Error::MemoryLimit { .. } | Error::OutOfMemory { .. } => Some(Stop::MemoryLimit),
            Error::Cancelled => Some(Stop::Cancelled),
            _ => None,
        }
    }

    /// Whether memory ran short, by the budget or by the system.
    pub(crate) fn is_memory(&self) -> bool {
        self.stop() == Some(Stop::MemoryLimit)
    }
}

/// For work that a search can do without: `None` if memory ran short.
pub(crate) fn unless_out_of_memory<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.is_memory() => Ok(None),
        result => result.map(Some),
    }
}
