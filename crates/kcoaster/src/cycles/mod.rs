//! The cycles of a series. `docs/cycles.md` tells how they are found, and how well.
//!
//! There is a folder for each stage, and each imports only from those above it.
//!
//! | Stage | Job |
//! |---|---|
//! | [`prepare`] | Set wild values aside, build the pyramid of views, and know a plain wave |
//! | [`propose`] | Find candidate peaks in a view |
//! | [`model`] | Measure each link between two candidates, and give the logits that it is a cycle |
//! | [`survey`] | Run those two on the parts of the views that need it |
//! | [`decode`] | Find the best path for each rhythm, and choose among them |
//! | [`refine`] | Move each peak and valley to its extreme, and name the k |
//! | [`report`] | List the cycles, with their flags and cautions |
//!
//! [`search`] holds a signal for the stages, [`named`] says which rhythm a hint means, and [`find`]
//! runs it all. That is O(n log n), beside one search of the series at the k that is reported.
//! [`live`] runs the same stages on the latest values of a feed.

mod decode;
pub(crate) mod find;
pub(crate) mod fitted;
#[cfg(feature = "internals")]
pub(crate) mod fitting;
pub(crate) mod hints;
mod ledger;
pub(crate) mod live;
mod math;
mod model;
mod named;
mod prepare;
pub(crate) mod profile;
mod propose;
mod refine;
pub(crate) mod report;
mod search;
pub(crate) mod signal;
mod survey;
mod zigzag;
