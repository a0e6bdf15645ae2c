//! Calling other libraries' parsers, which may panic on a damaged file.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Error, Result};

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The error for a file of `format` that its parser rejects.
pub(crate) fn damaged(format: &str, why: impl Display) -> Error {
    let why: String = why.to_string().chars().take(200).collect();
    Error::new(format!("damaged or unsupported {format} file: {why}"))
}

/// Runs `parse`, and turns a panic inside it into an error without printing anything.
pub(crate) fn guard<T>(format: &str, parse: impl FnOnce() -> Result<T>) -> Result<T> {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !GUARDED.get() {
                previous(info);
            }
        }));
    });
    let outer = GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    GUARDED.set(outer);
    result.unwrap_or_else(|_| Err(damaged(format, "its structure is inconsistent")))
}
