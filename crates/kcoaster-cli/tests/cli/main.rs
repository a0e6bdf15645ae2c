//! The command, run as a user runs it.

mod answers;
mod cases;
mod common;
mod cycle_tables;
mod cycles;
mod docs;
mod failures;
mod files;
mod groups;
mod live;
mod real_data;
mod recordings;
mod release;
mod safety;
mod supersequence;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

const PAPER: &str = "--word 871264435161";
const SEATTLE: &str = "examples/seattle-weather.csv -c temp_max";

fn workspace() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap().into()
}

/// The command as Cargo built it, unless `KCOASTER_PROGRAM` names another, such as an emulated one.
fn program() -> String {
    std::env::var("KCOASTER_PROGRAM").unwrap_or_else(|_| env!("CARGO_BIN_EXE_kcoaster").into())
}

/// The command with the space-separated `args`, in the workspace, with every stream piped.
fn kcoaster(args: &str) -> Command {
    let mut command = Command::new(program());
    command.args(args.split_whitespace()).current_dir(workspace()).env_remove("COLUMNS");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[derive(Debug)]
struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl Outcome {
    fn of(child: Child) -> Outcome {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().expect("an exit, not a signal");
        Outcome { status, out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn answer(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    fn refuses(self, cause: &str) {
        assert!(self.status == 2 && self.out.is_empty() && self.err.contains(cause), "{self:?}");
    }
}

fn start(command: &mut Command, input: &str) -> Child {
    let mut child = command.spawn().unwrap();
    // The command may refuse its arguments without reading.
    let _ = child.stdin.take().map(|mut stdin| stdin.write_all(input.as_bytes()));
    child
}

fn finish(command: &mut Command) -> Outcome {
    Outcome::of(start(command, ""))
}

fn pipe(input: &str, args: &str) -> Outcome {
    Outcome::of(start(&mut kcoaster(args), input))
}

fn run(args: &str) -> Outcome {
    pipe("", args)
}

/// A seeded table of random numbers below `values`, without a header.
fn noise(rows: usize, columns: usize, values: u32) -> String {
    let mut random = fastrand::Rng::with_seed(1);
    let mut row = || Vec::from_iter((0..columns).map(|_| random.u32(..values).to_string()));
    (0..rows).map(|_| row().join("\t") + "\n").collect()
}
