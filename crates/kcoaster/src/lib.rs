//! Longest rollercoaster subsequences, with plateaus.
//!
//! Merge the equal neighbours of a word, and it splits into maximal rising and falling *runs*.
//! The distinct values of a run are its *levels*. The word is a *plateau-k-rollercoaster* when
//! every run has at least `k` levels, and a *strict* one when it also has no equal neighbours.
//!
//! This crate answers, exactly, the questions of Adamson, Fleischmann and Huch, "Rollercoasters
//! with Plateaus" (arXiv:2407.18620). Start from [`Finder`].

mod all;
mod automaton;
mod budget;
mod common;
mod count;
mod engine;
mod error;
mod finder;
mod paper;
mod profile;
mod rollercoaster;
mod shape;
mod tuning;
mod word;

pub use all::{AllLongest, Certainty, Iter, Samples};
pub use budget::Progress;
pub use common::{AllCommon, Common, CommonLength, Overlap, Stop, joint_ranks};
pub use count::{Count, ParseCountError};
pub use error::Error;
pub use finder::Finder;
pub use paper::{Edge, Tables};
pub use profile::{Profile, Scale, Stretch};
pub use rollercoaster::Rollercoaster;
pub use shape::{Direction, Flaw, Run, Turn, TurnKind, runs, turns};
pub use word::{Letter, Word};

/// Switches for this project's tests and benchmarks. Not part of the public API.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    pub use crate::engine::{Trace, trace};
    pub use crate::tuning::{Tuning, simd_levels};
}
