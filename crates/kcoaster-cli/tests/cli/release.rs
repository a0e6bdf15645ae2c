//! Whatever JSON and CSV a release printed, today's command still prints.
//!
//! `release/0.1.0.txt` is a transcript of that release, run in that folder, and is never made
//! again. Each `$` line has the arguments, the next the exit status, and the rest standard output.
//! Fields and columns may be added, columns at the end only.

use std::path::Path;

use serde_json::Value;

use crate::{finish, kcoaster};

fn contains(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            then.iter().all(|(name, then)| now.get(name).is_some_and(|now| contains(now, then)))
        }
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| contains(now, then))
        }
        _ => now == then,
    }
}

fn line_contains(now: &str, then: &str, is_json: bool) -> bool {
    if is_json {
        return contains(&now.parse().unwrap(), &then.parse().unwrap());
    }
    now.strip_prefix(then).is_some_and(|added| added.is_empty() || added.starts_with(','))
}

#[test]
fn the_output_of_the_release_is_still_there() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/release");
    let transcript = include_str!("release/0.1.0.txt");
    let runs: Vec<&str> = transcript.split("$ kcoaster ").skip(1).collect();
    assert!(runs.len() >= 50);
    for run in runs {
        let lines: Vec<&str> = run.lines().collect();
        let [args, status, then @ ..] = &lines[..] else { panic!("{run}") };
        let outcome = finish(kcoaster(args).current_dir(&folder));
        assert_eq!(format!("exit {}", outcome.status), *status, "{args}: {outcome:?}");
        assert_eq!(outcome.out.lines().count(), then.len(), "{args}: {outcome:?}");
        for (now, then) in outcome.out.lines().zip(then) {
            assert!(line_contains(now, then, args.ends_with("json")), "{args}:\n{now}\n{then}");
        }
    }
}

#[test]
fn only_an_addition_passes_for_the_same() {
    let then = r#"{"a":[{"b":1}]}"#;
    assert!(line_contains(r#"{"z":0,"a":[{"b":1,"c":2}]}"#, then, true));
    for now in [r#"{"a":[{"b":1.0}]}"#, r#"{"a":[{"c":1}]}"#, r#"{"a":[{"b":1},2]}"#] {
        assert!(!line_contains(now, then, true), "{now}");
    }
    assert!(line_contains("1,2,3", "1,2", false) && !line_contains("1,23", "1,2", false));
}
