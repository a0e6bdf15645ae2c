//! Whatever JSON and CSV a release printed, today's command still prints.
//!
//! Each transcript in `release/` was made by a release, run in that folder, and is never made
//! again. Each `$` line has the arguments, the next the exit status, and the rest standard output.
//! Fields and columns may be added, columns at the end only.
//!
//! An exact search must give the same values. What the heuristic of `cycles` decides may improve,
//! so there only the fields and their types must stay.

use std::mem::discriminant;
use std::path::Path;

use serde_json::Value;

use crate::{finish, kcoaster};

/// The field of `profile` that holds the heuristic's choice.
const CHOICE: &str = "auto";
/// The fields that are always integers. Others only print as such when their value is round.
const WHOLE: &str = "k k_low k_high n missing length index turn_index start peak end rise fall \
                     duration peaks merged";

fn contains(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then.iter().all(|(name, then)| {
            let is_kept = if name == CHOICE { has_form } else { contains };
            now.get(name).is_some_and(|now| is_kept(now, then))
        }),
        (Value::Array(now), Value::Array(then)) => {
            now.len() == then.len() && now.iter().zip(then).all(|(now, then)| contains(now, then))
        }
        _ => now == then,
    }
}

/// Whether every field of `then` is in `now` with the same type. Lists may change in length.
fn has_form(now: &Value, then: &Value) -> bool {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => then.iter().all(|(name, then)| {
            let is_whole = WHOLE.split(' ').any(|whole| whole == name);
            now.get(name).is_some_and(|now| has_form(now, then) && !(is_whole && now.is_f64()))
        }),
        (Value::Array(now), Value::Array(then)) => {
            then.iter().all(|then| now.iter().any(|now| has_form(now, then)))
        }
        _ => discriminant(now) == discriminant(then),
    }
}

fn line_contains(now: &str, then: &str, is_json: bool) -> bool {
    if is_json {
        return contains(&now.parse().unwrap(), &then.parse().unwrap());
    }
    now.strip_prefix(then).is_some_and(|added| added.is_empty() || added.starts_with(','))
}

/// A list with an item for each line. A row of CSV, which must have no quotes, becomes an object
/// with the columns' numbers for names.
fn parsed(lines: &[&str], is_json: bool) -> Value {
    let cell = |text: &str| match text {
        "" => Value::Null,
        _ => text.parse().unwrap_or_else(|_| text.into()),
    };
    let row = |line: &str| (0..).map(|i| format!("{i}")).zip(line.split(',').map(cell)).collect();
    lines
        .iter()
        .map(|line| if is_json { line.parse::<Value>().unwrap() } else { row(line) })
        .collect()
}

fn assert_still_printed(transcript: &str, least_runs: usize) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/release");
    let runs: Vec<&str> = transcript.split("$ kcoaster ").skip(1).collect();
    assert!(runs.len() >= least_runs);
    for run in runs {
        let lines: Vec<&str> = run.lines().collect();
        let [args, status, then @ ..] = &lines[..] else { panic!("{run}") };
        let outcome = finish(kcoaster(args).current_dir(&folder));
        assert_eq!(format!("exit {}", outcome.status), *status, "{args}: {outcome:?}");
        let now: Vec<&str> = outcome.out.lines().collect();
        let is_json = args.ends_with("json");
        if args.starts_with("cycles") || args.contains("-k auto") {
            assert!(is_json || line_contains(now[0], then[0], false), "{args}: {outcome:?}");
            assert!(has_form(&parsed(&now, is_json), &parsed(then, is_json)), "{run}{outcome:?}");
            continue;
        }
        assert_eq!(now.len(), then.len(), "{args}: {outcome:?}");
        for (now, then) in now.iter().zip(then) {
            assert!(line_contains(now, then, is_json), "{args}:\n{now}\n{then}");
        }
    }
}

#[test]
fn the_output_of_the_first_release_is_still_there() {
    assert_still_printed(include_str!("release/0.1.0.txt"), 50);
}

/// Commit 5323641, which added `cycles`, `supersequence` and groups under the same version.
#[test]
fn the_output_of_the_second_release_is_still_there() {
    assert_still_printed(include_str!("release/0.1.0-cycles.txt"), 50);
}

/// Commit 7bcb205, which added episodes, hints, rates and several series to `cycles`.
#[test]
fn the_output_of_the_third_release_is_still_there() {
    assert_still_printed(include_str!("release/0.2.0.txt"), 30);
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

#[test]
fn a_choice_may_change_its_values_but_not_its_form() {
    let then = r#"{"auto":{"k":3,"peaks":[{"at":1.5}]}}"#;
    assert!(line_contains(r#"{"auto":{"k":4,"peaks":[{"at":2.5},{"at":3}]}}"#, then, true));
    for now in [
        r#"{"auto":{"k":3.5,"peaks":[{"at":1.5}]}}"#,
        r#"{"auto":{"k":3,"peaks":[{"at":"1.5"}]}}"#,
        r#"{"auto":{"k":3,"peaks":[]}}"#,
        r#"{"auto":{"peaks":[{"at":1.5}]}}"#,
    ] {
        assert!(!line_contains(now, then, true), "{now}");
    }
    let csv = |line| parsed(&[line], false);
    assert!(has_form(&csv("2,b,,9"), &csv("1,a,")) && !has_form(&csv("a,1,"), &csv("1,a,")));
}
