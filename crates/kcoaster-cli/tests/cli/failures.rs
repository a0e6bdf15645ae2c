//! Bad usage, bad input and limits: exit 2, with the cause.

use std::io::{BufRead, BufReader};

use crate::{Outcome, PAPER, SEATTLE, kcoaster, noise, pipe, run, start};

#[test]
fn bad_usage_names_its_cause() {
    for (args, cause) in [
        ("", "Usage"),
        ("length --word 123 -k 2", "at least 3"),
        ("length --word 123 -k -1", "at least 3"),
        ("length --word 123 --max-memory lots", "512M"),
        ("length no-such-file.csv", "no-such-file.csv"),
        ("length examples", "examples"),
        ("length examples/seattle-weather.csv", "temp_max"),
        ("length examples/seattle-weather.csv -c heat", "heat"),
        ("length --word 123 -c 1 -c 2", "common"),
        ("longest --word 123 --plot x.pdf", ".svg or .png"),
        ("longest --word 123 --plot no/such/x.svg", "folder"),
        ("enumerate --word 123 --skip 1.5", "integer"),
        ("common --word 123 -k auto", "profile"),
        ("common --word 123 --round 0", "positive"),
        ("common --word abc --round 1", "numbers"),
        ("common --word 123 --count --all", "--all"),
        ("common --word 123 --limit 1", "--all"),
    ] {
        run(args).refuses(cause);
    }
    pipe("1\n2\nabc\n4\n5\n", "length").refuses("line 3");
}

#[test]
fn a_limit_names_the_flag_that_raises_it() {
    run(&format!("tables {PAPER} --max-cells 20")).refuses("--max-cells");
    run(&format!("tables {SEATTLE} --max-memory 500K")).refuses("--max-memory");
    run(&format!("length {SEATTLE} --max-work 4e3")).refuses("--max-work");
    run(&format!("length {SEATTLE} --max-line 8")).refuses("--max-line");
    pipe("[[[[1, 2, 3]]]]", "length --max-depth 2").refuses("--max-depth");
}

#[cfg(target_os = "linux")]
#[test]
fn the_default_memory_limit_follows_the_address_space() {
    let script = "ulimit -v 1048576 && exec \"$@\"";
    let args = format!("tables {PAPER} -k 10000000 --max-cells 1000000000");
    let mut command = std::process::Command::new("sh");
    command.args(["-c", script, "sh", &crate::program()]).args(args.split(' '));
    let output = command.output().unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("limit is 512.0 MiB"), "{output:?}");
}

#[cfg(target_os = "linux")]
#[test]
fn no_more_threads_start_than_the_address_space_has_room_for() {
    let mut random = fastrand::Rng::with_seed(1);
    let table: String =
        (0..300_000).map(|i| format!("g{}x,{}\n", i / 300, random.u8(..))).collect();
    let args = "longest --by 1 -c 2 --format json --threads 64";
    let mut command = std::process::Command::new("sh");
    command.args(["-c", "ulimit -v 524288 && exec \"$@\"", "sh", &crate::program()]);
    let piped = std::process::Stdio::piped;
    command.args(args.split(' ')).stdin(piped()).stdout(piped()).stderr(piped());
    assert_eq!(Outcome::of(start(&mut command, &table)).answer().lines().count(), 1000);
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = start(&mut kcoaster("enumerate"), &noise(3000, 1, 1000));
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    let outcome = Outcome::of(child);
    assert!(first.is_some() && outcome.status == 0 && outcome.err.is_empty(), "{outcome:?}");
}

#[test]
fn a_closed_pipe_keeps_the_verdict_of_check() {
    let writer = std::io::pipe().unwrap().1;
    assert_eq!(crate::finish(kcoaster("check --word 121").stdout(writer)).status, 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    crate::finish(kcoaster("length --word 123").stdout(full)).refuses("standard output");
}
