//! From the logits of all proposals to the peaks of one rhythm.

pub(crate) mod aim;
pub(crate) mod bout;
pub(crate) mod lead;
pub(crate) mod viterbi;
