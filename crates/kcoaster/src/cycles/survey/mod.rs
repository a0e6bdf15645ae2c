//! Which parts of which views are proposed in and judged.

pub(crate) mod scout;
pub(crate) mod search;
