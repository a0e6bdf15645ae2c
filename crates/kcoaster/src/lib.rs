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
//! // The paper's example.
//! let word = [8, 7, 1, 2, 6, 4, 4, 3, 5, 1, 6, 1];
//! let finder = Finder::new(3)?;
//!
//! let longest = finder.longest(&word)?;
//! let letters: Vec<i32> = longest.indices().iter().map(|&i| word[i]).collect();
//! assert_eq!(letters, [8, 7, 1, 2, 6, 4, 4, 3, 5, 6]);
//! let turns: Vec<_> = longest.turns().map(|turn| (turn.kind, word[turn.start])).collect();
//! assert_eq!(turns, [(TurnKind::Valley, 1), (TurnKind::Peak, 6), (TurnKind::Valley, 3)]);
//!
//! // The other one is 8 7 1 2 6 4 4 3 1 1.
//! assert_eq!(finder.count(&word)?.to_string(), "2");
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
//! | How does the length change with k? | [`Finder::profile`] |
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
//!
//! Beside the exact searches stands one heuristic: [`cycles`] finds the beats, steps or seasons of a
//! noisy series. [`time`] has the times of its rows.

mod answer;
mod automaton;
pub mod cycles;
mod error;
mod finder;
mod limits;
mod many_words;
mod one_word;
mod paper;
mod profile;
mod series;
mod settings;
mod supersequence;
pub mod time;
mod tuning;

pub use answer::count::{Count, ParseCountError};
pub use answer::role::{Role, RowRole};
pub use answer::rollercoaster::Rollercoaster;
pub use answer::runs::{Direction, Flaw, Run, Turn, TurnKind, runs, turns};
pub use error::Error;
pub use finder::Finder;
pub use limits::{Progress, Stop};
pub use many_words::{AllCommon, Common, CommonLength, Overlap};
pub use one_word::all::{AllLongest, AllLongestIter, Certainty, Samples};
pub use one_word::stream::Stream;
pub use paper::{Edge, Tables};
pub use profile::{Profile, Scale, Stretch};
pub use series::alphabet::Alphabet;
pub use series::number::{Number, ParseNumberError};
pub use series::ranks::joint_ranks;
pub use series::round::{Rounded, Step};
pub use series::rows::Rows;
pub use series::sentinel::{Sentinel, sentinels};
pub use series::word::{Letter, Word};
pub use supersequence::{AlphabetSpec, Origin, Supersequence};

// These paths are released, and stay. The docs list each item once, in its module.
#[doc(hidden)]
pub use {
    cycles::{
        Caution, Cycle, Cycles, Episode, Evidence, Extreme, Flag, Flags, MeanCycle, MinAmplitude,
        NoCycles, OtherScale, ParseHintError, Period, Rate, Signal,
    },
    time::{Hole, TimeFlaw, TimeOrder, TimeReview, TimeUnit, Timeline},
};

// For this project's other crates. Not part of the public API.
#[doc(hidden)]
pub use {
    answer::control::is_control_code,
    limits::{Meter, Reservation},
    time::unit::seconds_in,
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
    pub use crate::cycles::fitting::specimen;
    pub use crate::finder::trace;
    pub use crate::one_word::Trace;
    pub use crate::tuning::{Tuning, simd_levels};
}
