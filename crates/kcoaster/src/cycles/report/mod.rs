//! The answer: its tables, flags, evidence and cautions.

pub(crate) mod answer;
pub(crate) mod caution;
pub(crate) mod clock;
pub(crate) mod columns;
pub(crate) mod evidence;
pub(crate) mod flags;
pub(crate) mod gaps;
mod levels;
pub(crate) mod likeness;
mod outline;
pub(crate) mod phase;
pub(crate) mod rate;
pub(crate) mod spacing;
pub(crate) mod table;
mod timing;
