//! The cycles of a series, and the k that finds them. `docs/cycles.md` has the rule in full.
//!
//! | Step | Module |
//! |---|---|
//! | Set isolated wild values aside | [`wild`] |
//! | Find the longest rollercoaster for each k of a ladder | [`ladder`] |
//! | Move its turns to the extremes of their cycles | [`zigzag`], [`merge`], [`reading`] |
//! | Measure how much those look like cycles | [`evidence`] |
//! | Take the best k, and name other real scales | [`choose`] |
//! | Search the whole series at that k, and list its cycles | [`find`], [`table`] |
//!
//! The ladder has O(log n) rungs, and is climbed on a sample of a long series. So a long series
//! costs about one search at the chosen k, and O(n) besides.

pub(crate) mod answer;
pub(crate) mod caution;
mod choose;
pub(crate) mod evidence;
pub(crate) mod find;
pub(crate) mod flags;
mod gaps;
pub(crate) mod hints;
mod ladder;
mod likeness;
mod merge;
mod outline;
mod places;
pub(crate) mod profile;
pub(crate) mod rate;
mod reading;
pub(crate) mod signal;
mod spacing;
mod table;
mod trace;
mod wild;
mod zigzag;
