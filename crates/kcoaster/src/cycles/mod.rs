//! The cycles of a series. `docs/cycles.md` tells how they are found, and how well.
//!
//! Exact rollercoasters propose, and one judge decides. Each step knows only those before it.
//!
//! | Step | Modules |
//! |---|---|
//! | Set isolated wild values aside | [`wild`], [`trace`] |
//! | View the series at every scale, and its envelope | [`views`], [`scout`] |
//! | Propose the peaks of a rollercoaster in each view | [`propose`], [`humps`] |
//! | Measure each proposed cycle beside its neighbours | [`measures`], [`outline`], [`usual`] |
//! | Turn the measures into odds | [`judge`], [`judged`], [`fitted`], [`survey`] |
//! | Choose the rhythm | [`aim`], [`lead`] |
//! | Take the best path through the proposals, in episodes | [`episodes`], [`bout`], [`choose`] |
//! | Move each peak and valley to its extreme | [`zigzag`], [`ends`] |
//! | Name the k that gives that scale in the series itself | [`scale`] |
//! | List the cycles, with their spacing, flags and gaps | [`table`], [`spacing`], [`likeness`], [`gaps`] |
//!
//! [`find`] runs the steps, and [`given`] stands in for the choice where k is given. All of it is
//! O(n log n), beside one search of the series at the k that is reported.

mod aim;
pub(crate) mod answer;
mod bout;
pub(crate) mod caution;
mod choose;
mod ends;
mod episodes;
pub(crate) mod evidence;
pub(crate) mod find;
pub(crate) mod fitted;
#[cfg(feature = "internals")]
pub(crate) mod fitting;
pub(crate) mod flags;
mod gaps;
mod given;
pub(crate) mod hints;
mod humps;
mod judge;
mod judged;
mod lead;
mod likeness;
mod measures;
mod outline;
mod places;
pub(crate) mod profile;
mod propose;
pub(crate) mod rate;
mod scale;
mod scout;
pub(crate) mod signal;
mod spacing;
mod summits;
mod survey;
mod table;
mod trace;
mod usual;
mod views;
mod wild;
mod zigzag;
