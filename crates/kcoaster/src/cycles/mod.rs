//! The cycles of a series. `docs/cycles.md` tells how they are found, and how well.
//!
//! There is a folder for each stage, and each imports only from those above it.
//!
//! | Stage | Job |
//! |---|---|
//! | [`prepare`] | Set wild values aside, and build the pyramid of views |
//! | [`propose`] | Find candidate peaks in a view |
//! | [`model`] | Measure each link between two candidates, and give the logits that it is a cycle |
//! | [`survey`] | Run those two on the parts of the views that need it |
//! | [`decode`] | Choose the rhythm, and the best path through its links |
//! | [`refine`] | Move each peak and valley to its extreme, and name the k |
//! | [`report`] | List the cycles, with their flags and cautions |
//!
//! [`find`] runs the stages. All of it is O(n log n), beside one search of the series at the k
//! that is reported.

mod decode;
pub(crate) mod find;
#[cfg(feature = "internals")]
pub(crate) mod fitting;
pub(crate) mod hints;
mod math;
pub(crate) mod model;
mod prepare;
pub(crate) mod profile;
mod propose;
mod refine;
pub(crate) mod report;
pub(crate) mod signal;
mod survey;
mod zigzag;
