//! What a search returns: a rollercoaster, its runs and turns, or a count.

pub(crate) mod control;
pub(crate) mod count;
pub(crate) mod role;
pub(crate) mod rollercoaster;
pub(crate) mod runs;
