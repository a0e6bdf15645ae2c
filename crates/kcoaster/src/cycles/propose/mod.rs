//! Candidate peaks in each view.

pub(crate) mod humps;
pub(crate) mod proposal;
