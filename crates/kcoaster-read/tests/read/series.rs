//! What a series offers beside its values.

use std::sync::{Arc, Mutex};

use kcoaster_read::{Options, Progress, Series, Source, shared_ranks};

use crate::read;

fn word(word: &str) -> Series {
    kcoaster_read::read(Source::Word(word), &Options::default()).unwrap().series.remove(0)
}

#[test]
fn rows_positions_and_labels_agree() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..50 {
        let rows = 0..rng.usize(2..40);
        let cells: Vec<&str> = rows
            .clone()
            .map(|row| if row == 1 { "0" } else { ["0", "0", "NA", "-5"][rng.usize(..4)] })
            .collect();
        let line = |row: usize| {
            format!(
                "row{row},{}\n",
                if cells[row] == "0" { row.to_string() } else { cells[row].into() }
            )
        };
        let text = format!("name,v\n{}", rows.clone().map(line).collect::<String>());
        let series = &read(text, "-c v --na -5.0").unwrap().series[0];
        let present: Vec<usize> = rows.clone().filter(|&row| cells[row] == "0").collect();
        assert_eq!((series.rows(), series.len()), (rows.len(), present.len()));
        for row in rows.clone() {
            assert_eq!(series.position_of(row), present.iter().position(|&r| r == row));
            assert_eq!(series.label(row), Some(format!("row{row}").as_str()));
        }
        for (position, &row) in present.iter().enumerate() {
            assert_eq!((series.row_of(position), series.height(position)), (row, row as f64));
        }
        assert_eq!((series.position_of(rows.end), series.label(rows.end)), (None, None));
    }
}

#[test]
fn values_as_json() {
    let json = |series: Series| {
        (0..series.len()).map(|p| series.value(p).to_json()).collect::<Vec<_>>().join(",")
    };
    assert_eq!(json(word("871")), "8,7,1");
    assert_eq!(json(word("8\"a")), r#""8","\"","a""#);
    assert_eq!(json(word("2.0 0.1 1e300 -inf")), r#"2,0.1,1e300,"-inf""#);
}

#[test]
fn ranks_across_series() {
    let ranks = |a, b| shared_ranks(&[&word(a), &word(b)]);
    assert_eq!(
        ranks("9007199254740993,0", "9007199254740992.0,-0.0,0.5").unwrap(),
        [vec![3, 0], vec![2, 0, 1]]
    );
    assert_eq!(ranks("31", "1,2").unwrap(), [[2, 0], [0, 1]]);
    assert_eq!(ranks("31", "a1").unwrap(), [[1, 0], [2, 0]]);
    assert!(ranks("ab", "1,2").is_err());
}

#[test]
fn progress_is_reported_and_labels_can_be_left_out() {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let seen = calls.clone();
    let mut options = Options::default();
    options.keep_labels = false;
    options.progress =
        Some(Progress::new(move |done, total| seen.lock().unwrap().push((done, total))));
    let text = "2024-01-01 00:00:00,1\n".repeat(100_000);
    let input = kcoaster_read::read(Source::Bytes { name: "in", bytes: text.as_bytes() }, &options)
        .unwrap();
    assert!(!input.series[0].has_labels());
    let calls = calls.lock().unwrap();
    assert!(calls.len() == 2 && calls[0].0 < calls[1].0 && calls[1].1 == text.len() as u64);
}
