//! The subcommands, a file for each.

mod check;
mod common;
mod completions;
mod count;
mod cycles;
mod enumerate;
mod length;
mod longest;
mod profile;
mod sample;
mod supersequence;
mod tables;

use std::ffi::OsString;
use std::io::Write;

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches};

use crate::output::Out;
use crate::{Status, page, stderr};

const AFTER_HELP: &str = "\
Examples:
  kcoaster cycles weather.csv -c temp_max --plot cycles.svg
  kcoaster enumerate --word 871264435161
  kcoaster common a.csv b.csv --round 0.5

Exit status: 0 an answer (length 0 too); 1 `check` says no; 2 bad usage, bad input or a limit; \
3 `common` stopped early with its best answer so far.";

/// Longest rollercoasters: the subsequences of a series whose every rise and fall passes through
/// at least k levels
#[derive(clap::Parser)]
#[command(name = "kcoaster", bin_name = "kcoaster", version, max_term_width = 100)]
#[command(after_help = AFTER_HELP)]
enum Command {
    Longest(longest::Args),
    Length(length::Args),
    Check(check::Args),
    Tables(tables::Args),
    Count(count::Args),
    Enumerate(enumerate::Args),
    Sample(sample::Args),
    Common(common::Args),
    Supersequence(supersequence::Args),
    Profile(profile::Args),
    Cycles(cycles::Args),
    Completions(completions::Args),
}

pub fn dispatch(args: Vec<OsString>, out: &mut Out) -> Result<Status> {
    let matches = match Command::command().try_get_matches_from(args) {
        Ok(matches) => matches,
        Err(error) if error.use_stderr() => {
            // The message quotes the arguments, so it is escaped like any other.
            error.to_string().lines().for_each(stderr::line);
            return Ok(Status::Failed);
        }
        Err(help) => return Ok(write!(out, "{help}").map(|()| Status::Answer)?),
    };
    let typed = || page::Typed::new(&Command::command(), &matches);
    match Command::from_arg_matches(&matches)? {
        Command::Check(args) => check::run(&args, out),
        Command::Common(args) => common::run(&args, &matches, out),
        Command::Supersequence(args) => supersequence::run(&args, &matches, out),
        Command::Cycles(args) => cycles::run(&args, &typed(), out),
        Command::Longest(args) => longest::run(&args, &typed(), out),
        Command::Length(args) => length::run(&args, out),
        Command::Tables(args) => tables::run(&args, out),
        Command::Count(args) => count::run(&args, out),
        Command::Enumerate(args) => enumerate::run(&args, out),
        Command::Sample(args) => sample::run(&args, out),
        Command::Profile(args) => profile::run(&args, &typed(), out),
        Command::Completions(args) => completions::run(&args, Command::command(), out),
    }
}
