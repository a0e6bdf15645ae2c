//! From the logits of all proposals to the peaks of one rhythm.
//!
//! 1. [`viterbi`] lays the plausible links of all proposals side by side.
//! 2. [`path`] finds the periods around which they gather, and the best path for each.
//! 3. [`rhythm`] scores each path: is it real, and is it the one that a person would name first?
//! 4. [`decision`] takes the best, and names those that are real too or were nearly chosen.
//!
//! Every number that was fitted for them is in [`params`].

pub(crate) mod bout;
pub(crate) mod decision;
pub(crate) mod params;
pub(crate) mod path;
pub(crate) mod rhythm;
pub(crate) mod viterbi;
