//! Small files that are easy to misread, against the right readings in `cases/expected.tsv`.
//!
//! Its columns are the file, the options of `longest`, and what must come of them:
//! - `values`: row by row, with `NA` for a missing one; `...` stands for the rest.
//! - `label`: `ROW=A+B`, where the label of that row of the output has A and B in it.
//! - `note`: what standard error must name.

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
fn column<'a>(csv: &'a str, name: &str) -> Vec<&'a str> {
    let mut rows = csv.lines().map(cells);
    let header = rows.next().unwrap_or_default();
    let Some(at) = header.iter().position(|&cell| cell == name) else { return Vec::new() };
    rows.map(|row| row[at]).collect()
}

fn holds(outcome: &Outcome, values: &str, label: &str, note: &str) -> bool {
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

#[test]
fn every_case_is_read_right() {
    let expected = fs::read_to_string(workspace().join(FOLDER).join("expected.tsv")).unwrap();
    let mut faults = String::new();
    for line in expected.lines().skip(1) {
        let mut cells = line.split('\t');
        let [file, options, values, label, note] = [(); 5].map(|()| cells.next().unwrap_or(""));
        let outcome = run(&format!("longest {FOLDER}/{file} {options} --format csv"));
        if !holds(&outcome, values, label, note) {
            faults += &format!("{line}\n{outcome:?}\n\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
    assert_eq!(expected.lines().skip(1).count(), 44);
}
