//! Series as their publishers save them. They are not part of the project, so these tests are
//! ignored unless asked for, and then read the folder that `KCOASTER_DATA` names.

use std::path::PathBuf;

use crate::cases::column;
use crate::recordings::{rmssd, rmssd_of_cycles};
use crate::{finish, kcoaster, workspace};

fn folder() -> PathBuf {
    workspace().join(std::env::var_os("KCOASTER_DATA").expect("KCOASTER_DATA names the folder"))
}

#[test]
#[ignore = "needs the published series: set KCOASTER_DATA and pass --ignored"]
fn every_file_gives_its_expected_figures() {
    let folder = folder();
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for line in table.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let [file, options, n, missing, k3, k10, strict] = cells[..] else { panic!("{line}") };
        for (mode, length) in [("", k3), ("-k 10", k10), ("--strict", strict)] {
            for command in ["length", "longest"] {
                let args = format!("{command} {file} {options} {mode} --format json");
                let found = finish(kcoaster(&args).current_dir(&folder)).json();
                let figures = ["n", "missing", "length"].map(|name| found[name].to_string());
                assert_eq!(figures, [n, missing, length], "{args}");
            }
        }
    }
}

#[test]
#[ignore = "needs the published series: set KCOASTER_DATA and pass --ignored"]
fn auto_finds_the_cycles_of_the_calendar() {
    let folder = folder();
    for (input, peaks) in [
        ("silso_SN_m_tot_V2.0.csv -c 4", 24..=24),
        ("metoffice_oxforddata.txt -c tmax", 165..=165),
        ("noaa_co2_mm_mlo.txt -c 4 --na=-99.99", 58..=60),
    ] {
        let args = format!("longest {input} -k auto --format json");
        let found =
            finish(kcoaster(&args).current_dir(&folder)).answer().matches("\"peak\"").count();
        assert!(peaks.contains(&found), "{input}: {found} peaks");
    }
}

/// Public WAV, EDF and WFDB files, against the values that their own libraries give.
#[test]
#[ignore = "needs the folder formats beside KCOASTER_DATA: set that and pass --ignored"]
fn recordings_have_the_values_that_their_libraries_give() {
    let folder = folder().join("../formats");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 1);
    for line in table.lines().skip(1) {
        let [file, channel, values, ..] = Vec::from_iter(line.split('\t'))[..] else { panic!() };
        let mut command = kcoaster(&format!("longest {file} --format csv -c"));
        let channel = channel.trim_start_matches("-c ").trim_matches('\'');
        let csv = finish(command.arg(channel).current_dir(&folder)).answer();
        let found = column(&csv, "value");
        for (row, wanted) in values.trim_end_matches("...").split_whitespace().enumerate() {
            let [found, wanted] = [found[row], wanted].map(|it| it.parse::<f64>().unwrap());
            assert!((found - wanted).abs() <= 1e-7 * wanted.abs(), "{file} {channel}: row {row}");
        }
    }
}

/// Record 103 of the MIT-BIH Arrhythmia Database, against the beats that its cardiologists marked.
#[test]
#[ignore = "needs the folder recordings beside KCOASTER_DATA: set that and pass --ignored"]
fn intervals_give_the_variability_of_a_real_heart() {
    let folder = folder().join("../recordings");
    let marks = std::fs::read_to_string(folder.join("ecg_mitdb103.marks.txt")).unwrap();
    let marked = rmssd(&Vec::from_iter(marks.lines().map(|row| row.parse().unwrap())));
    let mut command = kcoaster("cycles ecg_mitdb103.csv --format json");
    let found = rmssd_of_cycles(&finish(command.current_dir(&folder)).json());
    assert!((found / marked - 1.0).abs() <= 0.05, "{found} rows, and {marked} by the marks");
}
