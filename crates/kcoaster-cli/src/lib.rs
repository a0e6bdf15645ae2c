//! The `kcoaster` command as a function, so that other launchers can install the same command.
//!
//! `docs/command.md` is its reference. The algorithms are in the `kcoaster` crate.

mod cmd;
mod escape;
mod groups;
mod input;
mod interrupt;
mod job;
mod json;
mod lineup;
mod memory;
mod output;
mod page;
mod parse;
mod picture;
mod round;
mod search;
mod several;
mod sink;
mod stderr;
mod summary;

use std::ffi::OsString;
use std::io::{self, Write};

pub use memory::default_max_memory;
use output::Out;

/// How a command ended. The values are its exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Answer = 0,
    No = 1,
    Failed = 2,
    Stopped = 3,
}

/// Runs the command on this process's standard streams and returns its exit status. The first of
/// `args` is the program's name. On Windows, whose shells leave that to the program, it expands
/// patterns such as `*.csv` if the others are the last arguments of this process.
///
/// `kcoaster common` catches Ctrl-C during its search, and from then on Ctrl-C ends the process.
/// No other subcommand touches it, so a host with a handler of its own, such as Python, should
/// restore the default action first. Where Ctrl-C is ignored, it stays ignored.
pub fn run<T: Into<OsString>>(args: impl IntoIterator<Item = T>) -> u8 {
    let mut out = Out::new();
    let result = cmd::dispatch(expanded(args.into_iter().map(Into::into).collect()), &mut out);
    let flushed = output::allow_closed(out.flush());
    let status = match result.and_then(|status| Ok(flushed.map(|()| status)?)) {
        Ok(status) => status,
        Err(error) => report(&error),
    };
    status as u8
}

/// Only the process's own command line shows which patterns were quoted. A launcher such as Python
/// has arguments of its own at the start of it.
fn expanded(mut args: Vec<OsString>) -> Vec<OsString> {
    let line: Vec<OsString> = std::env::args_os().collect();
    if let Some(launcher) = args.get(1..).and_then(|typed| line.strip_suffix(typed)) {
        args.splice(1.., wild::args_os().skip(launcher.len()));
    }
    args
}

fn report(error: &anyhow::Error) -> Status {
    // Errors of files carry their own context, so a bare one comes from standard output.
    if let Some(cause) = error.chain().next().and_then(|top| top.downcast_ref::<io::Error>()) {
        if cause.kind() == io::ErrorKind::BrokenPipe {
            return Status::Answer;
        }
        stderr::error(format_args!("cannot write to standard output: {cause}"));
    } else {
        stderr::error(stderr::explain(error));
    }
    Status::Failed
}
