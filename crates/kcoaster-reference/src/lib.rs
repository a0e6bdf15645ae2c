//! Brute force, baselines and seeded inputs for the tests and benchmarks.
//!
//! This crate does not depend on `kcoaster`, so the two share no code.

pub mod baseline;
pub mod brute;
pub mod clock;
pub mod common;
pub mod family;
pub mod heap;
pub mod sections;
pub mod supersequence;
pub mod table;
