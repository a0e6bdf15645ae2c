//! `cycles --live`

use std::io::{BufRead, BufReader, Write};

use crate::{Outcome, kcoaster, pipe, run};

/// A line for each row of 12 cycles of 20 rows, with peaks at 10, 30 and so on.
fn feed(line: impl Fn(usize, usize) -> String) -> String {
    (0..240_usize).map(|row| line(row, 10 - (row % 20).abs_diff(10)) + "\r\n").collect()
}

fn indices(outcome: Outcome) -> Vec<usize> {
    let table = outcome.answer();
    table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap().parse().unwrap()).collect()
}

fn peaks_from(first: usize) -> Vec<usize> {
    (first..).step_by(20).take(12).collect()
}

#[test]
fn its_rows_are_those_of_turns_and_json_has_the_same() {
    let numbers = feed(|_, value| value.to_string());
    let whole = pipe(&numbers, "cycles --rate 20 --turns --format csv").answer();
    let live = pipe(&numbers, "cycles --rate 20 --live").answer();
    assert_eq!(live.lines().next(), whole.lines().next());
    let row = "peak,110,,10.0,110,false,0,20,1.0,110.0,5.5,seconds,true";
    assert_eq!(live.lines().nth(6).map(|it| it.replace(".0", "")), Some(row.replace(".0", "")));

    let json = pipe(&numbers, "cycles --live --format json").answer();
    let parse = |line| serde_json::from_str::<serde_json::Value>(line).unwrap();
    assert!(json.lines().map(|line| parse(line)["index"].clone()).eq(peaks_from(10)));
}

#[test]
fn it_reads_delimited_cells_with_a_header_or_without() {
    for delimiter in [",", ";", "\t", "  "] {
        let table = feed(|row, value| format!("{row}{delimiter}{value}.5"));
        let headed = format!("t{delimiter}Level\n{table}");
        assert_eq!(indices(pipe(&table, "cycles --live -c 2")), peaks_from(10));
        assert_eq!(indices(pipe(&headed, "cycles --live -c 2")), peaks_from(10));
        assert_eq!(
            indices(pipe(&format!("booting\n{headed}"), "cycles --live -c level")),
            peaks_from(10)
        );
    }
    for end in ["\r", "\n"] {
        let numbers = feed(|_, value| value.to_string()).replace("\r\n", end);
        assert_eq!(indices(pipe(&numbers, "cycles --live")), peaks_from(10));
    }
    let commas = feed(|_, value| format!("{value},5"));
    assert_eq!(indices(pipe(&commas, "cycles --live --decimal comma")), peaks_from(10));
}

#[test]
fn a_broken_line_is_a_missing_value_with_a_note() {
    let line = |row, value| match row {
        45 => "45,\u{1}x".to_string(),
        64 => "64,-999".to_string(),
        85 => String::new(),
        _ => format!("{row},{value}"),
    };
    let outcome = pipe(&format!("77\n{}", feed(line)), "cycles --live -c 2 --na=-999");
    let notes: Vec<String> = outcome.err.lines().map(String::from).collect();
    let mut lines = notes.iter().zip(["line 1,", "line 47,", "line 87,"]);
    assert!(notes.len() == 3 && lines.all(|(note, line)| note.contains(line)), "{notes:?}");
    assert_eq!(indices(outcome), peaks_from(11));
}

#[test]
fn what_does_not_suit_a_feed_is_refused_by_name() {
    for option in ["--summary", "--rows", "--episodes", "--plot a.svg", "-k 5", "--by a", "--sort"]
    {
        run(&format!("cycles --live {option}")).refuses(option.split(' ').next().unwrap());
    }
    run("cycles --live --period 2s").refuses("--rate");
    run("cycles --live -c 1 -c 2").refuses("give -c once");
    let table = feed(|row, value| format!("{row},{value}"));
    for (column, cause) in
        [("", "choose one with -c"), ("-c 3", "no column 3"), ("-c v", "no header")]
    {
        pipe(&table, &format!("cycles --live --format json {column}")).refuses(cause);
    }
}

#[test]
fn peaks_come_while_the_pipe_is_open_and_ctrl_c_tells_the_rest() {
    let mut child = kcoaster("cycles --live --format json").spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(feed(|_, value| value.to_string()).as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.by_ref().take(10).count(), 10);
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process};
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        // A shell starts a background job with Ctrl-C ignored, and then only the end of input helps.
        let waited = (0..200).map(|_| std::thread::sleep(std::time::Duration::from_millis(25)));
        let has_ended = waited.map(|()| child.try_wait().unwrap()).any(|status| status.is_some());
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        assert!(
            has_ended
                || ignored.is_some_and(|it| u64::from_str_radix(it.trim(), 16).unwrap() & 2 != 0)
        );
    }
    drop(input);
    assert_eq!(lines.count(), 2);
    assert!(child.wait().unwrap().success());
}
