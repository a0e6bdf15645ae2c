//! What groups and times cost, as whole runs of the command on CSV files of 10^7 rows.
//!
//! Times are set beside the same file with its dates spoilt, so that they are labels and no more.
//! An argument keeps only the rows of the table that contain it, and `ROWS` sets another size.
//! A `quick` run leaves it out.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const GROUPS: usize = 10_000;
const RUNS: usize = 3;

type Stamp = fn([usize; 6]) -> String;

const STAMPS: [(&str, &str, Stamp); 4] = [
    ("ISO", "date", |[y, m, d, h, n, s]| format!("{y}-{m:02}-{d:02} {h:02}:{n:02}:{s:02}")),
    ("US", "date", |[y, m, d, h, n, s]| format!("{m}/{d}/{y} {h}:{n:02}:{s:02}")),
    ("date and clock", "date,time", |[y, m, d, h, n, s]| {
        format!("{d:02}.{m:02}.{y},{h:02}:{n:02}:{s:02}")
    }),
    ("compact", "date", |[y, m, d, h, n, s]| format!("{y}{m:02}{d:02}T{h:02}{n:02}{s:02}")),
];

/// The year, month, day, hour, minute and second of `step`, in months of 28 days.
fn calendar(step: usize) -> [usize; 6] {
    let seconds = 5 * step;
    let days = seconds / 86_400;
    [
        2000 + days / 336,
        days / 28 % 12 + 1,
        days % 28 + 1,
        seconds / 3600 % 24,
        seconds / 60 % 60,
        seconds % 60,
    ]
}

/// Writes `header` and `rows` lines, each ending with a noisy value.
fn write(path: &Path, header: &str, rows: usize, start: impl Fn(usize) -> String) {
    let mut random = fastrand::Rng::with_seed(1);
    let mut file = BufWriter::new(File::create(path).unwrap());
    writeln!(file, "{header},v").unwrap();
    for row in 0..rows {
        writeln!(file, "{},{}.{:02}", start(row), random.u32(..1000), random.u32(..100)).unwrap();
    }
    file.flush().unwrap();
}

/// Prints the least time of two commands that take turns, and their ratio.
fn compare(case: &str, contenders: [(&Path, &str); 2]) {
    let mut best = [f64::MAX; 2];
    for _ in 0..RUNS {
        for (best, (path, args)) in best.iter_mut().zip(contenders) {
            let mut command = Command::new(env!("CARGO_BIN_EXE_kcoaster"));
            command.args(args.split(' ')).args(["-c", "v"]).arg(path);
            let start = Instant::now();
            assert!(
                command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success()
            );
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    println!("| {case} | {:.2} s | {:.2} s | {:.2} |", best[0], best[1], best[0] / best[1]);
}

fn main() {
    if kcoaster_reference::sections::is_quick() {
        return;
    }
    let rows = std::env::var("ROWS").map_or(10_000_000, |rows| rows.parse().unwrap());
    let filter = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("timed.csv");
    let spoilt = folder.path().join("spoilt.csv");

    println!("| 10,000 groups | with `--by` | as one series | ratio |\n|---|---|---|---|");
    for layout in
        ["groups stacked", "groups in turn"].into_iter().filter(|name| name.contains(&filter))
    {
        write(&path, "id,date", rows, |row| {
            let each = rows / GROUPS;
            let [group, step] = if layout.ends_with("turn") {
                [row % GROUPS, row / GROUPS]
            } else {
                [row / each, row % each]
            };
            format!("site{group},{}", STAMPS[0].2(calendar(step)))
        });
        for command in ["length", "longest --format json"] {
            compare(
                &format!("{layout}, `{command}`"),
                [(&path, &format!("{command} --by id")), (&path, command)],
            );
        }
    }

    println!("\n| times | parsed | as plain labels | ratio |\n|---|---|---|---|");
    for (name, header, stamp) in
        STAMPS.into_iter().filter(|stamp| format!("times {}", stamp.0).contains(&filter))
    {
        write(&path, header, rows, |row| stamp(calendar(row)));
        write(&spoilt, &header.replace("date", "code").replace("time", "part"), rows, |row| {
            stamp(calendar(row)).replace(['-', '/', '.', ':', 'T'], "x")
        });
        let labels = if header.contains(',') { "--label 1 --label 2" } else { "--label 1" };
        compare(
            &format!("{name}, `longest --sort`"),
            [(&path, "longest --sort"), (&spoilt, &format!("longest {labels}"))],
        );
        compare(&format!("{name}, `length`"), [(&path, "length"), (&spoilt, "length")]);
    }
}
