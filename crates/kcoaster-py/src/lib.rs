//! `kcoaster._native`, the private half of the Python package.
//!
//! It takes contiguous arrays of primitive keys and returns positions in them. Everything that
//! knows about pandas or labels is in `python/kcoaster`.

mod array;
mod batch;
mod checks;
mod columns;
mod common;
mod cycles;
mod failure;
mod findings;
mod live;
mod one;
mod outline;
mod page;
mod paper;
mod picture;
mod round;
mod search;
mod stream;
mod supersequence;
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
        checks::{are_even, is_time_text, numbers_in_text, review_times, sentinels},
        columns::{phases, table_columns, time_units},
        command,
        common::{all_common, common, common_count, common_length, overlap},
        cycles::{cycles, cycles_many, has_time_unit, names_times},
        live::CycleStream,
        one::{all_longest, certainty, count, is_rollercoaster, length, longest, profile},
        one::{first_flaw, sample},
        outline::{Outline, role_names},
        page::html,
        paper::{next_element_graph, tables},
        picture::{paces, svg},
        round::Step,
        stream::Stream,
        supersequence::{supersequence, supersequence_length},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
