//! Calling other libraries' parsers, which may panic on a damaged file.

use std::cell::Cell;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::error::{Cause, Error, Result};

/// The characters of a parser's own message that are quoted.
const MAX_REASON: usize = 200;

thread_local! {
    static GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The error for a file that breaks the rules of its `format`.
pub(crate) fn damaged(format: &str, why: impl Display) -> Error {
    let why: String = why.to_string().chars().take(MAX_REASON).collect();
    Error::invalid(format!("damaged or unsupported {format} file: {why}"))
}

/// As [`damaged`], and keeps the parser's `error` as the source.
pub(crate) fn rejected(format: &str, error: impl Into<Cause> + Display) -> Error {
    damaged(format, &error).caused_by(error)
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
