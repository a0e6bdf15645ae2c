//! The cycles of a series, and the k that finds them.

pub(crate) mod profile;
