//! `kcoaster cycles` on simulated recordings: rates, hints, the further tables and several inputs.

use std::f64::consts::TAU;
use std::fs;

use serde_json::{Value, json};

use crate::{SEATTLE, finish, kcoaster, noise, pipe, run, workspace};

/// A column `v` of `rows` values.
fn recording(rows: usize, value: impl Fn(f64) -> f64) -> String {
    (0..rows).fold("v\n".into(), |text, row| text + &format!("{:.5}\n", value(row as f64)))
}

/// Cycles of 80 rows, from 1 up to 3 and back. The first valley is row 20.
fn level(row: f64) -> f64 {
    2.0 - (TAU * (row - 20.0) / 80.0).cos()
}

/// `count` whole cycles.
fn wave(count: usize) -> String {
    recording(80 * count + 40, level)
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}

fn numbers(list: &Value, name: &str) -> Vec<f64> {
    list.as_array().unwrap().iter().filter_map(|item| item[name].as_f64()).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}

/// The root mean square of the differences between successive intervals of `beats`.
pub fn rmssd(beats: &[f64]) -> f64 {
    let squares = beats.windows(3).map(|three| (three[2] - 2.0 * three[1] + three[0]).powi(2));
    (squares.sum::<f64>() / (beats.len() - 2) as f64).sqrt()
}

/// The same of the `interval` of the cycles in the JSON `found`.
pub fn rmssd_of_cycles(found: &Value) -> f64 {
    let beats = numbers(&found["cycles"], "interval").into_iter().scan(0.0, |row, interval| {
        *row += interval;
        Some(*row)
    });
    rmssd(&Vec::from_iter(beats))
}

/// Whether `found` has so many `peaks` and `cycles`, each a number or `LOW-HIGH`, and a `period`
/// such as `24 hours` or `61 rows` to within 2%. What is empty is not checked.
fn holds(found: &Value, peaks: &str, cycles: &str, period: &str) -> bool {
    let has = |field: &str, count: &str| {
        let (low, high) = count.split_once('-').unwrap_or((count, count));
        let length = found[field].as_array().unwrap().len();
        count.is_empty() || (low.parse().unwrap()..=high.parse().unwrap()).contains(&length)
    };
    let seconds = |unit: &str| match unit {
        "seconds" => 1.0,
        "minutes" => 60.0,
        "hours" => 3600.0,
        _ => panic!("the unit {unit} is not in this test"),
    };
    let has_period = period.split_once(' ').is_none_or(|(expected, unit)| {
        let time = found["time"]["period"].as_f64().zip(found["time"]["unit"].as_str());
        let period = match unit {
            "rows" => found["period"].as_f64(),
            _ => time.map(|(period, its_unit)| period * seconds(its_unit) / seconds(unit)),
        };
        period.is_some_and(|it| (it / expected.parse::<f64>().unwrap() - 1.0).abs() <= 0.02)
    });
    has("peaks", peaks) && has("cycles", cycles) && has_period
}

#[test]
fn both_tides_of_a_day_are_found_or_named_in_a_close_call() {
    let file = "crates/kcoaster-cli/tests/cli/cases/cycles/mixed_tide.csv.gz";
    let found = run(&format!("cycles {file} --format json")).json();
    let mut scales = found["other_scales"].as_array().unwrap().iter();
    let is_named = scales.any(|it| (28..=30).contains(&it["peaks"].as_u64().unwrap()));
    let is_close = found["cautions"].get("close_call").is_some();
    assert!(holds(&found, "28-30", "", "") || (is_named && is_close), "{found}");
}

#[test]
fn every_hard_case_has_its_cycles() {
    const FOLDER: &str = "crates/kcoaster-cli/tests/cli/cases/cycles";
    let expected = fs::read_to_string(workspace().join(FOLDER).join("expected.tsv")).unwrap();
    let mut faults = String::new();
    for line in expected.lines().skip(1) {
        let mut cells = line.split('\t');
        let [file, options, peaks, cycles, period] = [(); 5].map(|()| cells.next().unwrap_or(""));
        let folder = if file.starts_with("examples/") { "." } else { FOLDER };
        let found = run(&format!("cycles {folder}/{file} {options} --format json")).json();
        if !holds(&found, peaks, cycles, period) {
            let [peaks, cycles] = ["peaks", "cycles"].map(|it| found[it].as_array().unwrap().len());
            let rows = &found["period"];
            faults += &format!("{line}\n    {peaks} peaks, {cycles} cycles, {rows} rows\n");
        }
    }
    assert!(faults.is_empty(), "\n{faults}");
    assert_eq!(expected.lines().skip(1).count(), 19);
}

#[test]
fn intervals_give_the_variability_of_a_heart() {
    /// The waves P, Q, R, S and T of a beat: rows from R at 360 a second, width and height. Q and
    /// S are equally deep, so the valleys hop between them.
    const WAVES: [[f64; 3]; 5] = [
        [-60.0, 9.0, 0.12],
        [-11.0, 3.0, -0.2],
        [0.0, 3.5, 1.4],
        [11.0, 3.0, -0.2],
        [90.0, 18.0, 0.3],
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut beats = vec![150.0];
    for beat in 0..59 {
        let interval = 300.0 + 25.0 * (f64::from(beat) * 1.3).sin() + 20.0 * random.f64();
        beats.push(beats[beats.len() - 1] + interval);
    }
    let noise = Vec::from_iter((0..beats[59] as usize + 200).map(|_| 0.04 * random.f64()));
    let table = recording(noise.len(), |row| {
        let near = beats.iter().filter(|&beat| (row - beat).abs() < 200.0);
        let waves = near.flat_map(|beat| {
            WAVES.map(|[at, width, height]| {
                height * (-0.5 * ((row - beat - at) / width).powi(2)).exp()
            })
        });
        waves.sum::<f64>() + 0.1 * (row / 230.0).sin() + noise[row as usize]
    });
    let found = pipe(&table, "cycles --format json").json();
    assert_eq!(numbers(&found["peaks"], "index").len(), beats.len());
    assert_near(rmssd_of_cycles(&found), rmssd(&beats), 0.05 * rmssd(&beats));
}

#[test]
fn a_rate_gives_times() {
    let found = pipe(&wave(12), "cycles --rate 100 --format json").json();
    assert_eq!(
        (&found["time"]["unit"], &found["time"]["rate_unit"]),
        (&json!("seconds"), &json!("minute"))
    );
    assert_near(number(&found["time"]["rate"]), 75.0, 0.01);
    assert_eq!(found["peaks"][0]["interval_time"], Value::Null);
    assert_near(number(&found["peaks"][1]["interval_time"]), 0.8, 1e-9);
    assert_near(number(&found["peaks"][1]["fine_time"]), 1.4, 1e-9);
    assert!(
        pipe(&wave(12), "cycles --rate 100Hz").answer().contains("0.8 seconds, or 75 a minute")
    );
    let hourly = pipe(&wave(12), &format!("cycles --rate {}", 1.0 / 3600.0)).answer();
    assert!(hourly.contains("\n140 hours  "), "{hourly}");
}

#[test]
fn a_part_keeps_the_indices_and_the_times_of_the_whole() {
    for range in ["--from 4s --to 12s", "--from 400 --to 1200"] {
        let found = pipe(&wave(20), &format!("cycles --rate 100 {range} --format json")).json();
        assert_eq!((&found["n"], &found["peaks"][0]["index"]), (&json!(801), &json!(460)));
        assert_near(number(&found["peaks"][0]["fine_index"]), 460.0, 1e-6);
        assert_near(number(&found["peaks"][0]["fine_time"]), 4.6, 1e-6);
    }
}

#[test]
fn high_water_from_hourly_readings_is_within_three_minutes() {
    const PERIOD: f64 = 12.4206;
    let hours = (0..720).map(|hour| {
        let level = 1.5 * (TAU * (f64::from(hour) - 5.3) / PERIOD).cos();
        format!("2024-01-{:02} {:02}:00,{level:.3}\n", hour / 24 + 1, hour % 24)
    });
    let table = "time,level\n".to_owned() + &String::from_iter(hours);
    let found = pipe(&table, "cycles --format json").json();
    let times = numbers(&found["peaks"], "fine_time");
    assert_eq!((times.len(), &found["time"]["unit"]), (58, &json!("hours")));
    for (tide, &time) in times.iter().enumerate() {
        assert_near(time, 5.3 + tide as f64 * PERIOD, 3.0 / 60.0);
    }
    assert_near(number(&found["time"]["period"]), PERIOD, 0.005);
}

#[test]
fn inverted_cycles_run_from_peak_to_peak() {
    let found = pipe(&wave(12), "cycles --invert --format json").json();
    let first = ["start", "peak", "end", "amplitude"].map(|name| &found["cycles"][0][name]);
    assert_eq!(json!(first), json!([60, 100, 140, 2]));
    assert_eq!((&found["inverted"], &found["valleys"][1]["value"]), (&json!(true), &json!(1)));
    assert!(pipe(&wave(12), "cycles --invert").answer().contains("\n   valley  value"));
}

#[test]
fn episodes_and_the_mean_cycle_are_tables_in_each_format() {
    let is_lost = |row: f64| (825.0..1225.0).contains(&row);
    let holed = recording(2200, |row| if is_lost(row) { f64::NAN } else { level(row) });
    let found = pipe(&holed, "cycles --rate 100 --format json").json();
    assert_eq!(numbers(&found["episodes"], "peaks"), [10.0, 12.0]);
    assert_eq!(found["peaks"][10]["episode"], 1);
    assert_eq!(found["peaks"][10]["interval"], Value::Null);
    assert_near(number(&found["mean_cycle"]["mean"][50]), 3.0, 0.01);

    let answer = |args: &str| pipe(&holed, &format!("cycles --rate 100 {args}")).answer();
    let episodes = answer("--episodes --format csv");
    let rows: Vec<Vec<&str>> = episodes.lines().map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 3);
    for (name, cell) in rows[0].iter().zip(&rows[2]) {
        match *name {
            "episode" => assert_eq!(*cell, "1"),
            "time_unit" => assert_eq!(*cell, "seconds"),
            _ => assert_eq!(cell.parse().ok(), found["episodes"][1][name].as_f64(), "{name}"),
        }
    }
    let mean = answer("--mean-cycle --format csv");
    assert!(mean.starts_with("phase,mean,deviation\n0,") && mean.lines().count() == 102, "{mean}");
    assert!(answer("").contains("in 2 episodes") && answer("--mean-cycle").contains("\n 100%  "));
}

#[test]
fn a_long_beat_is_flagged() {
    // The phase runs at half speed through the tenth cycle.
    let phase = |row: f64| (row - (row - 740.0).clamp(0.0, 160.0) / 2.0 - 20.0) / 80.0;
    let table = recording(1720, |row| -(TAU * phase(row)).cos());
    let csv = pipe(&table, "cycles -k 10 --format csv").answer();
    let long = csv.lines().find(|line| line.starts_with("740,")).unwrap();
    let column = csv.split(',').position(|name| name == "flags").unwrap();
    assert!(long.split(',').nth(column).unwrap().contains("long"), "{csv}");
    assert_eq!(csv.lines().nth(3).unwrap().split(',').nth(column), Some(""), "{csv}");
    assert!(pipe(&table, "cycles -k 10").answer().contains(" long"));
}

#[test]
fn the_text_for_many_cycles_is_a_summary() {
    let text = pipe(&wave(1000), "cycles -k 10 --rate 100").answer();
    assert!(text.lines().count() < 20, "{text}");
    for part in ["intervals: 0.8 to 0.8 seconds", "flagged: none of", "episode", "and 995 more"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn no_cycles_names_the_best_scale_and_the_period_that_shows_it() {
    let noise = noise(3000, 1, 1_000_000);
    let found = pipe(&noise, "cycles --format json").json();
    let (reason, best) = (found["reason"].as_str().unwrap(), &found["best_scale"]);
    assert!(reason.ends_with(" shows"));
    let option = reason.rsplit_once("which ").unwrap().1.trim_end_matches(" shows");
    let shown = pipe(&noise, &format!("cycles {option} --format json")).json();
    assert_eq!(shown["peaks"].as_array().unwrap().len(), best["peaks"]);
    assert!(shown["cautions"]["weak_evidence"].is_string());
}

#[test]
fn a_bad_option_is_refused_with_its_remedy() {
    for (args, remedy) in [
        ("--rate 0", "above 0"),
        ("--rate -5", "above 0"),
        ("--rate nan", "above 0"),
        ("--from 2s", "--rate and a time"),
        ("--rate 10 --from 2s --by v", "take indices"),
        ("--period 0", "above 0"),
        ("--period 3parsecs", "use one of ns, us, ms, s"),
        ("--period 5s:1s", "shorter period first"),
        ("--period 1s", "give --rate"),
        ("--min-amplitude -1", "above 0"),
        ("--turns --episodes", "cannot be used with"),
        ("- -", "only once"),
        ("-c 1 -c 1 --plot x.svg", "one file and one column"),
    ] {
        pipe(&wave(5), &format!("cycles {args}")).refuses(remedy);
    }
    run(&format!("cycles {SEATTLE} --rate 10")).refuses("leave --rate out");
    run(&format!("cycles {SEATTLE} --min-amplitude 20%")).refuses("in the units of the series");
}

#[test]
fn several_columns_and_files_answer_as_groups() {
    let both = run(&format!("cycles {SEATTLE} -c temp_min --format json")).answer();
    for (line, column) in both.lines().zip(["temp_max", "temp_min"]) {
        let mut found: Value = line.parse().unwrap();
        assert_eq!(found.as_object_mut().unwrap().remove("group"), Some(json!({"column": column})));
        let alone = run(&format!("cycles examples/seattle-weather.csv -c {column} --format json"));
        assert_eq!(found, alone.json());
    }
    assert_eq!(both.lines().count(), 2);

    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.csv"), wave(8)).unwrap();
    fs::write(folder.path().join("b.csv"), wave(9)).unwrap();
    let mut command = kcoaster("cycles a.csv lost.csv b.csv --episodes --format csv");
    let outcome = finish(command.current_dir(&folder));
    let starts: Vec<&str> = outcome.out.lines().map(|line| &line[..7]).collect();
    assert_eq!(starts, ["file,ep", "a.csv,0", "b.csv,0"]);
    assert!(outcome.status == 2 && outcome.err.contains("lost.csv"), "{outcome:?}");
}

#[test]
fn each_column_has_each_group() {
    let rows = (0..200).map(|row| format!("{},{},{}\n", ["x", "y"][row / 100], row % 10, row % 20));
    let table = "site,a,b\n".to_owned() + &String::from_iter(rows);
    let csv = pipe(&table, "cycles -c a -c b --by site -k 3 --episodes --format csv").answer();
    let starts: Vec<&str> = csv.lines().skip(1).map(|line| &line[..3]).collect();
    assert!(csv.starts_with("column,site,") && starts == ["a,x", "a,y", "b,x", "b,y"], "{csv}");
}
