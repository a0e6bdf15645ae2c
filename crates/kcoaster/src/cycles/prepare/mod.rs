//! From a signal to a trace without wild values, and its pyramid of views.

pub(crate) mod places;
pub(crate) mod plain;
pub(crate) mod pyramid;
pub(crate) mod range_max;
pub(crate) mod sums;
pub(crate) mod trace;
pub(crate) mod wild;
