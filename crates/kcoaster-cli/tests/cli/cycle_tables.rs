//! `kcoaster cycles` with `--rows`, `--summary` and `--magnitude`, and its units of time.

use std::f64::consts::TAU;
use std::fs;

use serde_json::Value;

use crate::{finish, kcoaster, pipe};

fn level(row: usize) -> f64 {
    2.0 - (TAU * (row as f64 - 10.0) / 40.0).cos()
}

fn table(header: &str, rows: usize, line: impl Fn(usize) -> String) -> String {
    (0..rows).fold(format!("{header}\n"), |text, row| text + &line(row) + "\n")
}

/// Eight whole cycles, a flat line and a sensor that is dead.
fn sensors() -> String {
    table("site,v", 1020, |row| match row / 340 {
        0 => format!("good,{:.4}", level(row)),
        1 => "flat,5".into(),
        _ => "dead,NA".into(),
    })
}

#[test]
fn each_row_has_its_cycle_and_phase() {
    let cell = |row| if row == 25 { "NA".into() } else { format!("{:.4}", level(row)) };
    let input = table("v", 340, cell);
    let csv = pipe(&input, "cycles --rows").answer();
    let lines: Vec<&str> = csv.lines().collect();
    assert_eq!((lines.len(), lines[0]), (341, "index,label,value,cycle,phase"));
    assert!(lines[1] == "0,,2,," && lines[26].starts_with("25,,,0,0.3"), "{csv}");
    let rows = &pipe(&input, "cycles --rows --format json").json()["rows"];
    assert_eq!((&rows[0]["cycle"], &rows[150]["cycle"]), (&Value::Null, &3.into()));
    assert!((rows[150]["phase"].as_f64().unwrap() - 0.5).abs() < 0.01);
}

#[test]
fn the_summary_has_every_series_and_other_tables_say_what_they_lack() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), sensors()).unwrap();
    let run = |args: &str| {
        finish(
            kcoaster(&format!("cycles lost.csv a.csv -c v --by site {args}")).current_dir(&folder),
        )
    };
    let summary = run("--summary --format csv");
    assert!(summary.status == 2 && !summary.err.contains("lacks"), "{summary:?}");
    let starts = [
        "file,site,n,peaks,cycles,episodes,period,period_time,time_unit,rate,rate_unit,amplitude,\
         flagged,score,cautions,reason",
        "lost.csv,,,,,,,,,,,,,,,",
        "a.csv,good,340,8,8,1,40,,,,,2,0,",
        "a.csv,flat,340,0,0,0,,,,,,,0,,,the series does not rise",
        "a.csv,dead,340,0,0,0,,,,,,,0,,,the series has no values",
    ];
    for format in ["csv", "json", "text"] {
        let lines = run(&format!("--summary --format {format}")).out.lines().count();
        assert_eq!(lines, 4 + usize::from(format == "csv"));
    }
    for (line, start) in summary.out.lines().zip(starts) {
        assert!(line.starts_with(start), "{line}");
    }
    let lost: Value = run("--summary --format json").out.lines().next().unwrap().parse().unwrap();
    assert!(lost["peaks"].is_null() && lost["reason"].is_string(), "{lost}");

    for (args, lacking) in [("--format csv", 3), ("--episodes --format csv", 3), ("--rows", 1)] {
        let note = format!("lacks {lacking} of 4 series; --summary");
        assert!(run(args).err.contains(&note), "{args}");
    }
}

#[test]
fn the_magnitude_of_three_axes_is_one_series() {
    // The vector turns, so no axis alone has the cycles of its length.
    let input = table("site,x,y,z", 680, |row| {
        let (length, (sin, cos)) = (level(row % 340), (row as f64).sin_cos());
        let z = if row == 5 { "NA".into() } else { (0.6 * length).to_string() };
        format!("{},{},{},{z}", ["a", "b"][row / 340], 0.8 * length * sin, 0.8 * length * cos)
    });
    let out = pipe(&input, "cycles -c x -c y -c z --magnitude --by site --format json").answer();
    let all: Vec<Value> = out.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(Vec::from_iter(all.iter().map(|it| it["missing"].as_u64().unwrap())), [1, 0]);
    assert_eq!(all[1]["group"], serde_json::json!({"site": "b"}));
    assert_eq!(all[1]["peaks"].as_array().unwrap().len(), 8);
    assert!((all[1]["peaks"][0]["value"].as_f64().unwrap() - 3.0).abs() < 1e-9);

    pipe(&input, "cycles -c x --magnitude").refuses("two or more columns");
    pipe("a,b\nlo,hi\nhi,lo\n", "cycles -c a -c b --order lo,hi --magnitude").refuses("no numbers");
}

#[test]
fn every_option_reads_the_same_units_of_time() {
    let untimed = table("v", 340, |row| format!("{:.4}", level(row)));
    let timed = table("time (s),v", 340, |row| format!("{row},{:.4}", level(row)));
    for time in ["36s", "36sec", "36Seconds", "0.6mins", "36000msec", "0.01hrs"] {
        for (input, rate) in [(&untimed, "--rate 1"), (&timed, "")] {
            let args = format!("cycles -c v {rate} --from {time} --period {time} --format json");
            let found = pipe(input, &args).json();
            assert_eq!((&found["n"], &found["peaks"][0]["index"]), (&304.into(), &70.into()));
        }
    }
}

/// The limit on work admits the searches at a small k, and not that at the k of these cycles.
#[test]
fn a_table_without_turns_does_not_wait_for_the_rollercoaster() {
    let noisy = |row: usize| (row as f64 / 100.0).sin() + (row * row % 31) as f64 / 300.0;
    let input = table("v", 30_000, |row| format!("{:.4}", noisy(row)));
    for table in ["--format csv", "--rows", "--episodes --format csv", "--summary"] {
        let limited = pipe(&input, &format!("cycles --max-work 300000 {table}")).answer();
        assert_eq!(limited, pipe(&input, &format!("cycles {table}")).answer());
    }
    pipe(&input, "cycles --max-work 300000 --turns --format csv").refuses("--max-work");
}
