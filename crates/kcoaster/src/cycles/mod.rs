//! The cycles of a noisy series, such as beats, breaths, steps, tides or seasons, with nothing to tune.
//!
//! ```
//! use kcoaster::Finder;
//! use kcoaster::cycles::Signal;
//! use kcoaster::time::Timeline;
//!
//! // Ten seconds of a noisy wave, at 50 rows a second.
//! let noisy = |i: u32| (f64::from(i) / 8.0).sin() + f64::from(i * i % 31) / 60.0;
//! let series: Vec<f64> = (0..500).map(noisy).collect();
//! let times = Timeline::from_rate(series.len(), 50.0);
//!
//! let found = Finder::default().cycles(Signal::new(&series).times(times.as_ref()))?;
//! assert_eq!(found.peaks().len(), 10);
//! assert_eq!(found.period_time().map(f64::round), Some(1.0));
//! # Ok::<(), kcoaster::Error>(())
//! ```
//!
//! Unlike the rest of this crate, this is a heuristic, and it can be wrong: read the
//! [cautions](Cycles::cautions). `docs/cycles.md` tells how it works, and how well.
//!
//! | Question | Call |
//! |---|---|
//! | What are the cycles of this series? | [`Finder::cycles`] |
//! | What are those of another rhythm in it? | [`Signal::period`] |
//! | What are the peaks of a live feed? | [`Finder::cycle_stream`] |
//! | What cycles does the rollercoaster at one k make? | [`Finder::cycles_at`] |
//! | Which k has their scale? | [`Finder::auto_k`] |

// There is a folder for each stage, and each imports only from those above it.
//
// | Stage   | Job |
// |---------|---|
// | prepare | Set wild values aside, build the pyramid of views, and know a plain wave |
// | propose | Find candidate peaks in a view |
// | model   | Measure each link between two candidates, and give the logits that it is a cycle |
// | survey  | Run those two on the parts of the views that need it |
// | decode  | Find the best path for each rhythm, and choose among them |
// | refine  | Move each peak and valley to its extreme, and name the k |
// | report  | List the cycles, with their flags and cautions |
//
// `search` holds a signal for the stages, `named` says which rhythm a hint means, and `find` runs it
// all. That is O(n log n), beside one search of the series at the k that is reported. `live` runs the
// same stages on the latest values of a feed.

mod decode;
mod find;
mod finder;
pub(crate) mod fitted;
#[cfg(feature = "internals")]
pub(crate) mod fitting;
mod hints;
mod ledger;
mod live;
mod math;
mod model;
mod named;
mod prepare;
mod propose;
mod refine;
pub(crate) mod report;
mod search;
mod signal;
mod survey;
mod zigzag;

pub use hints::{MinAmplitude, ParseHintError, Period};
pub use live::CycleStream;
pub use report::answer::{Cycle, Cycles, Episode, Extreme, MeanCycle, NoCycles, OtherScale};
pub use report::caution::Caution;
pub use report::evidence::Evidence;
pub use report::flags::{Flag, Flags};
pub use report::rate::Rate;
pub use signal::Signal;

#[cfg(doc)]
use crate::Finder;
