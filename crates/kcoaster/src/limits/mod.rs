//! Memory, time, cancelling and threads: what a search may spend, and how it is held to that.
//!
//! | Item | Job |
//! |---|---|
//! | [`Budget`] | The caller's limits and hooks. Work that knows its size beforehand asks it directly |
//! | [`Meter`] | The running account of one call against a budget: its clock and the bytes it holds |
//! | [`Reservation`] | The bytes of one structure on a meter, given back when it is dropped |
//! | [`parallel`] | The map over threads |
//! | [`Stop`] | Which limit ended a search |
//! | [`memory`] | Allocation that fails with an error, for bytes that are already accounted for |

pub(crate) mod budget;
pub(crate) mod memory;
mod meter;
mod parallel;
mod reservation;
mod sort;
mod stop;

pub(crate) use budget::Budget;
pub use budget::Progress;
pub use meter::Meter;
pub(crate) use meter::POLL_STEPS;
pub use reservation::Reservation;
pub use stop::Stop;
pub(crate) use stop::unless_out_of_memory;
