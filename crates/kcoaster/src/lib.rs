//! Longest rollercoaster subsequences, with plateaus.
//!
//! Merge the equal neighbours of a word, and it splits into maximal rising and falling *runs*.
//! The distinct values of a run are its *levels*. The word is a *plateau-k-rollercoaster* when
//! every run has at least `k` levels, and a *strict* one when it also has no equal neighbours.
//!
//! This crate answers, exactly, the questions of Adamson, Fleischmann and Huch, "Rollercoasters
//! with Plateaus" (arXiv:2407.18620). Start from [`Finder`].
//!
//! ```
//! use kcoaster::{Finder, TurnKind};
//!
//! let series = [0.0, 1.1, 0.9, 2.0, 3.2, 3.2, 2.1, 2.3, 1.0, 0.2];
//! let finder = Finder::new(4)?;
//!
//! let longest = finder.longest(&series)?;
//! assert_eq!(longest.indices(), [0, 1, 3, 4, 5, 6, 8, 9]);
//! let peak = longest.turns().next().unwrap();
//! assert_eq!((peak.kind, peak.start, peak.end), (TurnKind::Peak, 4, 5));
//!
//! // 1.1 or 0.9 on the way up, and 2.1 or 2.3 on the way down.
//! assert_eq!(finder.count(&series)?.to_string(), "4");
//! # Ok::<(), kcoaster::Error>(())
//! ```
//!
//! | Question | Call |
//! |---|---|
//! | Is this word a rollercoaster? | [`Finder::is_rollercoaster`], [`Finder::first_flaw`] |
//! | Which is the longest in it? | [`Finder::longest`], [`Finder::length`] |
//! | How long is it so far, in a series that grows? | [`Finder::stream`] |
//! | How many are there, and which? | [`Finder::count`], [`Finder::all_longest`] |
//! | Which is the longest common to several words? | [`Finder::common`] |
//! | Which is the shortest that holds them all? | [`Finder::supersequence`] |
//! | What are the cycles of this series? | [`Finder::cycles`], [`Finder::cycles_at`] |
//! | What are the peaks of a live feed? | [`Finder::cycle_stream`] |
//! | Which k fits it? | [`Finder::auto_k`], [`Finder::profile`] |
//! | What are the paper's tables? | [`Finder::tables`], [`Finder::next_element_graph`] |
//!
//! | To prepare a series, or to read an answer | Use |
//! |---|---|
//! | Leave out missing values, and find their rows again | [`Rows`] |
//! | Notice a -9999 that marks a missing value | [`sentinels`] |
//! | Put several words on one scale | [`Alphabet`], [`joint_ranks`] |
//! | Round measurements to common levels | [`Step`] |
//! | Tell what became of each row | [`Rollercoaster::roles`] |
//!
//! The instruction set is chosen at run time. No answer depends on it, or on the number of threads.

mod answer;
mod automaton;
mod cycles;
mod error;
mod finder;
mod limits;
mod many_words;
mod one_word;
mod paper;
mod series;
mod settings;
mod supersequence;
mod tuning;

pub use answer::count::{Count, ParseCountError};
pub use answer::role::{Role, RowRole};
pub use answer::rollercoaster::Rollercoaster;
pub use answer::runs::{Direction, Flaw, Run, Turn, TurnKind, runs, turns};
pub use cycles::hints::{MinAmplitude, ParseHintError, Period};
pub use cycles::live::CycleStream;
pub use cycles::profile::{Profile, Scale, Stretch};
pub use cycles::report::answer::{
    Cycle, Cycles, Episode, Extreme, MeanCycle, NoCycles, OtherScale,
};
pub use cycles::report::caution::Caution;
pub use cycles::report::evidence::Evidence;
pub use cycles::report::flags::{Flag, Flags};
pub use cycles::report::rate::Rate;
pub use cycles::signal::Signal;
pub use error::Error;
pub use finder::Finder;
pub use limits::{Progress, Stop};
pub use many_words::{AllCommon, Common, CommonLength, Overlap};
pub use one_word::all::{AllLongest, AllLongestIter, Certainty, Samples};
pub use one_word::stream::Stream;
pub use paper::{Edge, Tables};
pub use series::alphabet::Alphabet;
pub use series::number::{Number, ParseNumberError};
pub use series::ranks::joint_ranks;
pub use series::round::{Rounded, Step};
pub use series::rows::Rows;
pub use series::sentinel::{Sentinel, sentinels};
pub use series::timeline::review::TimeReview;
pub use series::timeline::{Hole, TimeFlaw, TimeOrder, TimeUnit, Timeline};
pub use series::word::{Letter, Word};
pub use supersequence::{AlphabetSpec, Origin, Supersequence};

// For this project's other crates. Not part of the public API.
#[doc(hidden)]
pub use {
    answer::control::is_control_code,
    limits::{Meter, Reservation},
    series::timeline::unit::seconds_in,
};

/// The tables of [`Cycles`] as columns, for this project's front ends. Not part of the public API.
#[doc(hidden)]
pub mod table {
    pub use crate::cycles::report::clock::Clock;
    pub use crate::cycles::report::columns::*;
    pub use crate::cycles::report::phase::Phasing;
}

/// Switches for this project's tests and benchmarks. Not part of the public API.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::cycles::fitted::Fitted;
    pub use crate::finder::{specimen, trace};
    pub use crate::one_word::Trace;
    pub use crate::tuning::{Tuning, simd_levels};
}
