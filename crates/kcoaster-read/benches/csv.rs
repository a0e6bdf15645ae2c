//! A clean CSV file of 10^7 rows, beside a bare `csv`-crate loop that parses the same column.
//!
//! `cargo bench -p kcoaster-read [-- ROWS]`, where `quick` stands for 10^6.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::str::FromStr;
use std::time::Instant;

use kcoaster_read::{Options, Source, Values, read};

const ROUNDS: usize = 3;

type Row = fn(&mut dyn Write, usize, f64) -> std::io::Result<()>;

/// A name, a header, and how to write row `i` of a random walk that stands at `x`.
const FILES: [(&str, &str, Row); 4] = [
    ("integers alone", "value", |out, _, x| writeln!(out, "{}", (x * 100.0) as i64)),
    ("date, 2 decimals", "date,value", |out, i, x| writeln!(out, "{},{x:.2}", date(i))),
    ("date, 17 digits", "date,value", |out, i, x| writeln!(out, "{},{x}", date(i))),
    ("six columns", "date,open,high,value,volume,site", |out, i, x| {
        writeln!(out, "{},{:.1},{:.1},{x:.3},{},north", date(i), x + 1.0, x + 2.0, i % 9973)
    }),
];

fn date(i: usize) -> String {
    format!("{}-{:02}-{:02}", 1000 + i / 336 % 9000, 1 + i / 28 % 12, 1 + i % 28)
}

/// The quickest way to use the `csv` crate: one reused byte record, and no labels.
fn baseline<T: FromStr>(path: &Path) -> Option<Vec<T>> {
    let mut reader = csv::ReaderBuilder::new().buffer_capacity(1 << 16).from_path(path).ok()?;
    let column = reader.byte_headers().ok()?.iter().position(|name| name == b"value")?;
    let (mut record, mut values) = (csv::ByteRecord::new(), Vec::new());
    while reader.read_byte_record(&mut record).ok()? {
        values.push(str::from_utf8(&record[column]).ok()?.parse().ok()?);
    }
    Some(values)
}

/// Runs `work`, and lowers `best` to its time in seconds.
fn timed<T>(best: &mut f64, work: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = work();
    *best = best.min(start.elapsed().as_secs_f64());
    result
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let rows_in = |arg: String| if arg == "quick" { Some(1_000_000) } else { arg.parse().ok() };
    let rows = std::env::args().find_map(rows_in).unwrap_or(10_000_000);
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench.csv");
    println!(
        "{rows} rows, best of {ROUNDS}; in brackets, the time as a share of the csv crate's\n"
    );
    println!("| File | csv crate | Values | Values and labels |\n|---|---|---|---|");
    for (name, header, row) in FILES {
        let (mut out, mut rng, mut x) =
            (BufWriter::new(File::create(&path)?), fastrand::Rng::with_seed(1), 0.0);
        writeln!(out, "{header}")?;
        for i in 0..rows {
            x += rng.f64() - 0.5;
            row(&mut out, i, x)?;
        }
        out.into_inner()?.sync_all()?;

        let [mut theirs, mut bare, mut labelled] = [f64::INFINITY; 3];
        let mut options = Options::default();
        options.columns = vec!["value".into()];
        for _ in 0..ROUNDS {
            let plain = timed(&mut bare, || {
                options.keep_labels = false;
                read(Source::Path(&path), &options)
            })?;
            let full = timed(&mut labelled, || {
                options.keep_labels = true;
                read(Source::Path(&path), &options)
            })?;
            let values = plain.series[0].values();
            let equal = match values {
                Values::I64(ours) => {
                    timed(&mut theirs, || baseline(&path)).as_deref() == Some(ours)
                }
                Values::F64(ours) => {
                    timed(&mut theirs, || baseline(&path)).as_deref() == Some(ours)
                }
                _ => false,
            };
            assert!(equal && values == full.series[0].values(), "{name}: the values differ");
            assert_eq!(full.series[0].has_labels(), header.starts_with("date"));
        }
        let cell = |time: f64| format!("{time:.3} s ({:.2})", time / theirs);
        println!("| {name} | {theirs:.3} s | {} | {} |", cell(bare), cell(labelled));
    }
    Ok(std::fs::remove_file(path)?)
}
