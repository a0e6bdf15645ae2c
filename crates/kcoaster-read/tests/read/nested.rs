//! JSON as pandas and web services arrange it.

use std::time::{Duration, Instant};

use crate::{check, naming, read};

#[test]
fn pandas_layouts_are_never_transposed() {
    let by_column = r#"{"0": {"0": 1, "1": 2, "2": 3}, "1": {"0": 9, "1": 8, "2": 7}}"#;
    let by_time = r#"{"1714521600000": {"0": 1, "1": 9}, "1714608000000": {"0": 2, "1": 8}}"#;
    let rows: Vec<String> =
        (0..20).map(|i| format!(r#""{i}": {{"0": 5, "1": {}}}"#, i % 2)).collect();
    let by_row = format!("{{{}}}", rows.join(","));
    check(&[
        (by_column, "-c name:0", "1 2 3 |"),
        (by_column, "-c 1", "1 2 3"),
        (by_column, "-c 2", "9 8 7"),
        (by_time, "-c name:1", "9 8 |"),
        (&by_row, "-c 2", &format!("{} | for rows", ["0 1"; 10].join(" "))),
        (&by_row, "-c name:1", &["0 1"; 10].join(" ")),
        (r#"{"0": {"a": 1, "b": 2}, "1": {"a": 9, "b": 8}}"#, "-c name:1", "9 8"),
        (r#"{"2001": {"A": 1, "B": 2}, "2002": {"A": 9, "B": 8}}"#, "-c 2002", "9 8"),
        (r#"{"a": {"a": 1, "b": 2}, "b": {"a": 9, "b": 8}}"#, "-c b", "9 8"),
        (r#"{"0": 5, "1": 6, "2": 4}"#, "-c 1", "5 6 4"),
        (r#"{"name": "v", "index": [0, 1], "data": [5, 6]}"#, "", "5 6"),
        (r#"{"columns": ["v"], "index": [0, 1], "data": [[5], [6]]}"#, "", "5 6"),
        (r#"{"columns": [0, 1], "index": [0, 1], "data": [[5, 1], [6, 2]]}"#, "-c name:1", "1 2"),
        (r#"{"columns": [["a", "x"], ["a", "y"]], "data": [[5, 1], [6, 2]]}"#, "-c a.y", "1 2"),
        (r#"[["Land", "2001", "2002"], ["A", 5, 1], ["B", 6, 2]]"#, "-c 2002", "1 2"),
    ]);
}

#[test]
fn a_schema_labels_nothing() {
    let table = |index: [&str; 2]| {
        format!(
            r#"{{"schema": {{"fields": [{{"name": "index"}}, {{"name": "v"}}], "primaryKey": ["index"]}},
            "data": [{{"index": {}, "v": 5}}, {{"index": {}, "v": 7}}]}}"#,
            index[0], index[1]
        )
    };
    assert_eq!(naming(table(["\"a\"", "\"b\""]), ""), "data.v / data.index / a");
    check(&[(table(["0", "1"]), "", "5 7")]);
    let fields = r#"{"fields": [{"id": "p"}, {"id": "q"}], "rows": [{"v": 5}, {"v": 7}]}"#;
    assert_eq!(naming(fields, ""), "rows.v / - / -");
}

#[test]
fn arrays_in_rows_become_rows() {
    let records = r#"[{"site": "a", "id": 4, "values": [{"v": 1}, {"v": 2}]},
        {"site": "b", "id": 5, "values": []}, {"site": "c", "id": 6, "values": [{"v": 3}]}]"#;
    let parallel = r#"[{"s": "a", "t": ["2024-01", "2024-02"], "v": [1, 2], "tags": ["x"]},
        {"s": "b", "t": ["2024-03"], "v": [3], "tags": ["x", "y"]}]"#;
    let deep = r#"{"series": [{"site": {"code": 4}, "values": [{"value": [{"value": "1"}, {"value": "2"}]}]},
        {"site": {"code": 5}, "values": [{"value": [{"value": "3"}]}]}]}"#;
    let pairs = r#"[{"s": "a", "points": [[10, 1], [20, 2]]}, {"s": "b", "points": [[30, 3]]}]"#;
    check(&[
        (records, "-c v -c id", "1 2 3 & 4 4 6"),
        (records, "-c id", "4 5 6 |"),
        (records, "", "4 5 6 | passed over the arrays in \"values\""),
        (parallel, "", "1 2 3"),
        (r#"[{"page": 1}, [{"v": 1.5}, {"v": 2.5}]]"#, "", "1.5 2.5"),
        (deep, "-c value -c code", "1 2 3 & 4 4 5"),
        (pairs, "-c points.2", "1 2 3"),
    ]);
    assert_eq!(read(records, "-c v --label site").unwrap().series[0].label(2), Some("c"));
    assert_eq!(naming(parallel, "-c v"), "v / t / 2024-01");
}

#[test]
fn wide_records_take_linear_time() {
    let time = |columns: usize| -> Duration {
        let cells: Vec<String> = (0..columns).map(|i| format!("\"c{i}\": {i}")).collect();
        let text = format!("{{{}}}\n", cells.join(",")).repeat(3);
        check(&[(&text, "-c c777", "777 777 777")]);
        let start = Instant::now();
        check(&[(&text, "", "! several columns")]);
        start.elapsed()
    };
    // Quadratic time would take 256 times as long. A pause of the machine may spoil one try.
    assert!((0..3).any(|_| time(16_384) < 80 * time(1024)));
}

#[test]
fn a_repeated_key_is_found_in_a_wide_record() {
    let cells: Vec<String> = (0..200).map(|i| format!("\"c{i}\": {i}")).collect();
    let text = format!("{{{0}}}\n{{{0}, \"c7\": 0}}\n", cells.join(","));
    check(&[(&text, "-c c7", "! line 2 ... twice"), (&text, "-c c8", "8 8")]);
}
