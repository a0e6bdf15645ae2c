//! Small files that are easy to misread, against the right readings in two tables in `cases/`.
//! To add a case, put its file in that folder and add a row.
//!
//! `expected.tsv` has the file, the options of `longest`, and what must come of them:
//! - `values`: row by row, with `NA` for a missing one; `...` stands for the rest. Or `refused`.
//! - `label`: `ROW=A+B`, where the label of that row of the output has A and B in it.
//! - `note`: what standard error must name.
//!
//! `periods.tsv` has the file, the options of `cycles`, the `period` to within 2%, and the number
//! of `peaks` if that matters.

use std::fs;

use crate::{Outcome, run, workspace};

const FOLDER: &str = "crates/kcoaster-cli/tests/cli/cases";

fn cells(line: &str) -> Vec<&str> {
    let mut in_quotes = false;
    let ends_cell = |c: char| {
        in_quotes ^= c == '"';
        c == ',' && !in_quotes
    };
    line.split(ends_cell).collect()
}

/// The cells of the CSV output under `name`.
pub fn column<'a>(csv: &'a str, name: &str) -> Vec<&'a str> {
    let mut rows = csv.lines().map(cells);
    let header = rows.next().unwrap_or_default();
    let Some(at) = header.iter().position(|&cell| cell == name) else { return Vec::new() };
    rows.map(|row| row[at]).collect()
}

fn holds(outcome: &Outcome, values: &str, label: &str, note: &str) -> bool {
    if values == "refused" {
        let is_plain = outcome.err.trim_end().chars().all(|c| c == ' ' || c.is_ascii_graphic());
        return outcome.status == 2 && outcome.err.contains(note) && is_plain;
    }
    let number = |text: &str| text.parse::<f64>().ok();
    let mut got: Vec<_> = column(&outcome.out, "value").into_iter().map(number).collect();
    let wanted: Vec<_> = values.trim_end_matches("...").split_whitespace().map(number).collect();
    if values.ends_with("...") {
        got.truncate(wanted.len());
    }
    let is_labelled = label.split_once('=').is_none_or(|(row, parts)| {
        let labels = column(&outcome.out, "label");
        let label = labels.get(row.parse::<usize>().unwrap());
        label.is_some_and(|label| parts.split('+').all(|part| label.contains(part)))
    });
    outcome.status == 0 && got == wanted && is_labelled && outcome.err.contains(note)
}

fn seconds_in(unit: &str) -> f64 {
    match unit {
        "seconds" => 1.0,
        "minutes" => 60.0,
        "hours" => 3600.0,
        "days" => 86_400.0,
        "months" => seconds_in("years") / 12.0,
        "years" => 365.25 * seconds_in("days"),
        _ => f64::NAN,
    }
}

fn has_period(outcome: &Outcome, period: &str, peaks: &str) -> bool {
    let (number, unit) = period.split_once(' ').unwrap();
    let found = outcome.json();
    let seconds = found["time"]["period"].as_f64().unwrap_or(f64::NAN)
        * seconds_in(found["time"]["unit"].as_str().unwrap_or_default());
    (seconds / seconds_in(unit) / number.parse::<f64>().unwrap() - 1.0).abs() <= 0.02
        && (peaks.is_empty() || peaks.parse().ok() == found["peaks"].as_array().map(Vec::len))
}

/// Runs `verb` on each row of `table`, and reports all for which the last cells do not hold.
fn check(table: &str, verb: &str, holds: fn(&Outcome, [&str; 3]) -> bool) {
    let rows = fs::read_to_string(workspace().join(FOLDER).join(table)).unwrap();
    let mut faults = String::new();
    for line in rows.lines().skip(1) {
        let mut cells = line.split('\t');
        let [file, options, rest @ ..] = [(); 5].map(|()| cells.next().unwrap_or(""));
        let outcome = run(&format!("{verb} {FOLDER}/{file} {options}"));
        if !holds(&outcome, rest) {
            faults += &format!("{line}\n{outcome:?}\n\n");
        }
    }
    assert!(faults.is_empty() && rows.lines().count() > 1, "\n{faults}");
}

#[test]
fn every_case_is_read_right() {
    check("expected.tsv", "longest --format csv", |outcome, [values, label, note]| {
        holds(outcome, values, label, note)
    });
}

#[test]
fn every_period_is_measured_right() {
    check("periods.tsv", "cycles --format json", |outcome, [period, peaks, _]| {
        outcome.status == 0 && has_period(outcome, period, peaks)
    });
}
