//! Rollercoaster subsequences.
