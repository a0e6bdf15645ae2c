//! The readers, through the public API. Cases give their options as command-line flags.

mod binary;
mod exports;
mod files;
mod groups;
mod headers;
mod json;
mod limits;
mod lists;
mod nested;
mod numbers;
mod rare;
mod recordings;
mod series;
mod tables;
mod times;

use kcoaster_read::{Error, Input, Options, Series, Source};

fn options(flags: &str) -> Options {
    let mut options = Options::default();
    let mut words = flags.split_whitespace();
    while let Some(flag) = words.next() {
        let switch = match flag {
            "--letters" => Some((&mut options.letters, true)),
            "--na-bounds" => Some((&mut options.na_bounds, true)),
            "--sort" => Some((&mut options.sort, true)),
            "--timed" => Some((&mut options.timed, true)),
            "--no-labels" => Some((&mut options.keep_labels, false)),
            _ => None,
        };
        if let Some((switch, setting)) = switch {
            *switch = setting;
            continue;
        }
        let value = words.next().unwrap().replace('~', " ");
        match flag {
            "-c" => options.columns.push(value),
            "--by" => options.by.push(value),
            "--where" => options.conditions.push(value),
            "--across" => options.across = Some(value),
            "--date-order" => options.date_order = Some(value.parse().unwrap()),
            "--label" if options.label.is_some() => options.more_labels.push(value),
            "--label" => options.label = Some(value),
            "--clock" => options.clock = Some(value.parse().unwrap()),
            "--from" => options.from = Some(value),
            "--to" => options.to = Some(value),
            "--rate" => options.rate = Some(value.parse().unwrap()),
            "--na-suffix" => options.na_suffixes.push(value),
            "--na" => options.na.push(value),
            "--order" => options.order = value.split(',').map(Into::into).collect(),
            "--sheet" => options.sheet = Some(value),
            "--delimiter" => options.delimiter = Some(value.parse().unwrap()),
            "--widths" => options.widths = value.split(',').map(|w| w.parse().unwrap()).collect(),
            "--decimal" => options.decimal = Some(value.parse().unwrap()),
            "--encoding" => options.encoding = Some(value),
            "--header" => options.header = Some(value == "yes"),
            "--skip-rows" => options.skip_rows = value.parse().unwrap(),
            "--skip-footer" => options.skip_footer = value.parse().unwrap(),
            "--max-memory" => options.limits.max_memory = value.parse().unwrap(),
            "--max-line" => options.limits.max_line = value.parse().unwrap(),
            "--max-depth" => options.limits.max_depth = value.parse().unwrap(),
            "--max-decompressed" => options.limits.max_decompressed = value.parse().unwrap(),
            _ => panic!("unknown flag {flag}"),
        }
    }
    options
}

fn read(bytes: impl AsRef<[u8]>, flags: &str) -> Result<Input, Error> {
    kcoaster_read::read(Source::Bytes { name: "in", bytes: bytes.as_ref() }, &options(flags))
}

/// A word for each row: its value, or `_` if that is missing.
fn rows(series: &Series) -> String {
    let cell = |row| series.position_of(row).map_or("_".into(), |p| series.value(p).to_string());
    (0..series.rows()).map(cell).collect::<Vec<String>>().join(" ")
}

/// What is wrong with `result`, if it is not as `expected` says. That is `ROWS`, or `ROWS | NOTE`
/// for part of a note, or `ROWS |` for no notes, or `! PART ... PART` for an error.
fn fault(result: Result<Input, Error>, expected: &str) -> Option<String> {
    let input = match (result, expected.strip_prefix("! ")) {
        (Ok(input), _) => input,
        (Err(error), parts) => {
            let message = error.to_string();
            let fits = parts.is_some_and(|p| p.split(" ... ").all(|part| message.contains(part)));
            return (!fits).then_some(message);
        }
    };
    let values = input.series.iter().map(rows).collect::<Vec<_>>().join(" & ");
    let notes = input.notes.iter().map(ToString::to_string).collect::<Vec<_>>().join("\n");
    let fits = match expected.split_once(" |") {
        None => values == expected,
        Some((rows, "")) => values == rows && notes.is_empty(),
        Some((rows, note)) => values == rows && notes.contains(note.trim()),
    };
    (!fits).then(|| format!("{values} | {notes}"))
}

/// Reads each `(content, flags, expected)`, and reports all that fail.
#[track_caller]
fn check<T: AsRef<[u8]>>(cases: &[(T, &str, &str)]) {
    let report = |(content, flags, expected): &(T, &str, &str)| {
        let got = fault(read(content, flags), expected)?;
        let start: String = String::from_utf8_lossy(content.as_ref()).chars().take(90).collect();
        Some(format!("{start:?} {flags}\n   expected {expected}\n   got      {got}\n"))
    };
    let faults: String = cases.iter().filter_map(report).collect();
    assert!(faults.is_empty(), "\n{faults}");
}

/// The name of the values, the name of the labels, and the first label.
#[track_caller]
fn naming(content: impl AsRef<[u8]>, flags: &str) -> String {
    let series = &read(content, flags).unwrap().series[0];
    [series.name(), series.label_name(), series.label(0)].map(|s| s.unwrap_or("-")).join(" / ")
}
