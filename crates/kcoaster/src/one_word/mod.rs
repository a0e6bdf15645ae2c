//! The longest rollercoaster in one word.
//!
//! Both engines sweep from right to left and give each position and state a *score*: an upper
//! bound on the length of any ending that begins there. A walk from left to right then takes the
//! first position whose score is what it still needs. A walk that gets through has met the upper
//! bound, so it is a longest rollercoaster, and it skipped only hopeless positions, so it is the
//! canonical one. `docs/algorithms.md` has the argument in full.
//!
//! | Module | Job |
//! |---|---|
//! | [`screen`] | Rules out a k that no run can reach |
//! | [`choose`] | Picks the way to search |
//! | [`band`] | The engine for a small k. It tracks only the best few lengths, so its walk may get stuck |
//! | [`staircase`] | The engine for any k, and the guarantee: O(n k log sigma) time on every input |
//! | [`whole`] | Runs the staircase over a word in one piece |
//! | [`pieces`] | Proves the pieces of a long word one by one, and joins those whose proof failed |
//! | [`walk`] | Turns scores into a subsequence |
//! | [`all`] | Turns scores into the graph of all longest rollercoasters |
//! | [`mod@reach`] | Bounds what each prefix and suffix can hold, for the search in two words |
//! | [`stream`] | Keeps the staircase between the chunks of a series |

pub(crate) mod all;
mod band;
mod choose;
mod pieces;
mod reach;
mod screen;
mod seam;
mod search;
mod staircase;
pub(crate) mod stream;
mod task;
mod walk;
mod whole;

#[cfg(feature = "internals")]
pub use pieces::Trace;
pub(crate) use reach::{Reach, reach};
pub(crate) use screen::most_levels;
#[cfg(feature = "internals")]
pub(crate) use search::trace;
pub(crate) use search::{length, longest};
