//! `kcoaster._native`, the private half of the Python package.
//!
//! It takes contiguous arrays of primitive keys and returns positions in them. Everything that
//! knows about pandas, missing values or labels is in `python/kcoaster`.

mod array;
mod batch;
mod common;
mod failure;
mod one;
mod picture;
mod search;
mod watch;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `kcoaster` command and returns its exit status.
#[pyfunction]
fn command(py: Python, args: Vec<OsString>) -> u8 {
    py.detach(|| kcoaster_cli::run(args))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        array::checksum,
        batch::{length_many, longest_many},
        command,
        common::{all_common, common, common_count, overlap},
        one::{all_longest, certainty, count, is_rollercoaster, length, longest, profile},
        one::{runs, sample},
        picture::svg,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
