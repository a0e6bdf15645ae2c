//! `--by`, `--where` and `--across`, and the advice that names them.

use crate::{check, read, rows};

const STACKED: &str =
    "region,year,v\nA,2001,1\nA,2002,2\nA,2003,NA\nB,2001,4\nB,2002,5\nB,2003,6\n";
const IN_TURN: &str =
    "date,sensor,v\n2024-05-01,7,1\n2024-05-01,9,2\n2024-05-02,7,3\n2024-05-02,9,4\n";
const QUARTERS: &str = "Year,Q1,Q2,Q3,Q4,Total\n2002,5,6,7,8,26\n2001,1,2,,4,7\n";
const YEARS: &str = "Country,Code,2001,2002,2003\nAland,ALA,1.5,2.5,3.5\nBorea,BOR,4.5,5.5,6.5\n";

/// For each series its group, and each row's index and label.
fn places(content: &str, flags: &str) -> String {
    let series = read(content, flags).unwrap().series;
    let describe = series.iter().map(|series| {
        let group = series.group().iter().map(|(name, value)| format!("{name}={value}"));
        let rows = (0..series.rows())
            .map(|row| format!("{}:{}", series.index(row), series.label(row).unwrap_or("-")));
        group.chain(rows).collect::<Vec<_>>().join(", ")
    });
    describe.collect::<Vec<_>>().join(" & ")
}

#[test]
fn several_series_in_one_column_are_warned_of() {
    let two_keys =
        "c,i,year,v\nA,x,2001,1\nA,x,2002,2\nA,y,2001,3\nA,y,2002,4\nB,x,2001,5\nB,x,2002,6\n";
    let apart = "site name,date,v\nNew Town,2024-05-01,1\nNew Town,2024-05-02,2\nb,2020-01-01,3\nb,2020-01-02,4\n";
    let spectra = "sample,x,v\na,0,1\na,5,2\na,7,3\na,9,4\nb,0,5\nb,5,6\nb,7,7\nb,9,8\n";
    let hours =
        (0..48).map(|i| format!("{},{:02}:00,1\n", ["a", "b"][i / 24], i % 24)).collect::<String>();
    let unnamed = "year,v\n2001,1\n2002,2\n2003,3\n2001,4\n2002,5\n2003,6\n";
    check(&[
        (STACKED, "-c v", "1 2 _ 4 5 6 | --by region searches each, and --where region=A one"),
        (STACKED, "-c v --no-labels", "1 2 _ 4 5 6 | --by region"),
        (STACKED, "-c v --sort", "1 4 2 5 _ 6 | --by region"),
        (STACKED, "-c v --timed", "! several series ... --by region"),
        (IN_TURN, "-c v", "1 2 3 4 | time repeats, so these rows are several series; --by sensor"),
        (two_keys, "-c v", "1 2 3 4 5 6 | --by c --by i"),
        (two_keys, "-c v --by c", "1 2 3 4 & 5 6 | c=A: time starts again"),
        (apart, "", "1 2 3 4 | --by 'site name' searches each, and --where 'site name=New Town'"),
        (spectra, "-c v", "1 2 3 4 5 6 7 8 | --by sample"),
        (&format!("id,time,v\n{hours}"), "--timed", "! --by id"),
        (unnamed, "-c v", "1 2 3 4 5 6 | --by C"),
        (unnamed, "-c v --timed", "! --by C"),
    ]);
}

#[test]
fn a_counter_names_a_series_unless_the_label_joins_it_to_the_time() {
    let rows: String = (0..16).map(|i| format!("{},{},1\n", 2001 + i / 8, i % 8)).collect();
    let content = format!("year,round,v\n{rows}");
    let error = read(&content, "-c v --timed").unwrap_err().to_string();
    assert!(
        error.contains("--by round") && error.ends_with("--label year --label round"),
        "{error}"
    );
    assert_eq!(
        read(&content, "-c v --timed --label year --label round").unwrap().series[0].len(),
        16
    );
    let error =
        read(format!("subject,trial,v\n{}", rows.replace("200", "")), "-c v --timed").unwrap_err();
    assert!(error.to_string().contains("--by subject"), "{error}");
}

#[test]
fn groups_are_found_past_the_sampled_rows() {
    let row = |group: usize, step: usize| format!("g{group},{},1\n", 1_700_000_000 + 60 * step);
    let stacked: String = (0..9000).map(|i| row(i / 3000, i % 3000)).collect();
    let in_turn: String = (0..9000).map(|i| row(i % 3000, i / 3000)).collect();
    for rows in [stacked, in_turn] {
        let error = read(format!("id,timestamp,v\n{rows}"), "-c v --timed").unwrap_err();
        assert!(error.to_string().contains("--by id"), "{error}");
    }
}

#[test]
fn a_clock_set_back_is_no_second_series() {
    let hours = (0..3).chain(2..20).enumerate();
    let rows: String = hours
        .map(|(i, hour)| format!("2024-10-27 {hour:02}:00,{},{i}\n", ["sun", "rain", "fog"][i % 3]))
        .collect();
    let input = read(format!("time,weather,v\n{rows}"), "--timed").unwrap();
    assert!(input.notes.iter().all(|note| !note.is_warning()), "{:?}", input.notes);
}

#[test]
fn groups_and_filters_keep_the_indices_of_the_file() {
    assert_eq!(
        places(IN_TURN, "--by sensor"),
        "sensor=7, 0:2024-05-01, 2:2024-05-02 & sensor=9, 1:2024-05-01, 3:2024-05-02"
    );
    assert_eq!(places(STACKED, "-c v --where region=B"), "3:2001, 4:2002, 5:2003");
    let mixed = "kind,v\nnum,1\nsky,rain\nnum,2\na=b,3\n\"q\"\"\",4\n,5\n";
    check(&[
        (STACKED, "-c v --by region", "1 2 _ & 4 5 6"),
        (STACKED, "-c v --by region --timed", "1 2 _ & 4 5 6"),
        (STACKED, "-c v -c year --by region --where year=2002.0", "2 & 5 & 2002 & 2002"),
        (STACKED, "-c v --where year=2001 --where year=2003 --where region=B", "4 6 |"),
        (
            STACKED,
            "-c v --where region=b",
            "! no row with \"b\" in \"region\", which has \"A\", \"B\"",
        ),
        (STACKED, "-c v --where region=A --where v=5", "! no row meets every --where"),
        (STACKED, "-c v --where region", "! COLUMN=VALUE"),
        (STACKED, "-c v --by place", "! no column \"place\"; --by"),
        (mixed, "-c v --where kind=num", "1 2 |"),
        (mixed, "-c v --where kind=a=b --where kind=q\" --where kind=", "3 4 5"),
        (mixed, "-c v --where kind=sky", "! line 3"),
        ("g,v\na,1\n,\na,2\n,3\n", "--by g --where g=a", "1 2"),
        ("g,v\na,1\n,\nb,2\n", "--by g", "1 & 2"),
        ("1,2,3", "--by 1", "! --by needs a table"),
    ]);
}

#[test]
fn a_grid_is_read_row_by_row() {
    assert_eq!(places(YEARS, "--where Code=BOR --across 2002:2003"), "2:Borea 2002, 3:Borea 2003");
    assert_eq!(
        places(QUARTERS, "--across Q3:Q4 --sort"),
        "2:2001 Q3, 3:2001 Q4, 0:2002 Q3, 1:2002 Q4"
    );
    let clocks = "day,00:00,06:00,12:00,18:00\n2024-05-01,1,2,3,4\n2024-05-02,5,6,7,8\n";
    check(&[
        (QUARTERS, "-c Q1", "5 1 | --across Q1:Q4"),
        (QUARTERS, "", "! choose one with -c ... --across Q1:Q4"),
        (QUARTERS, "--across Q1:Q4", "5 6 7 8 1 2 _ 4 | --sort"),
        (QUARTERS, "--across Q1:Q4 --sort", "1 2 _ 4 5 6 7 8"),
        (QUARTERS, "--across Q1", "! FIRST:LAST"),
        (QUARTERS, "--across Q1:Q9", "! no column \"Q9\""),
        (YEARS, "-c 2002", "2.5 5.5 | --across 2001:2003"),
        (YEARS, "--across 2001:2003", "1.5 2.5 3.5 4.5 5.5 6.5 | --by Country"),
        (YEARS, "--across 2001:2003 --by Code --header yes", "1.5 2.5 3.5 & 4.5 5.5 6.5 |"),
        (YEARS, "--across 2003:2001 --where Code=ALA", "3.5 2.5 1.5 | backwards"),
        (clocks, "--across 00:00:18:00 --header yes", "1 2 3 4 5 6 7 8 |"),
        ("year,a,b\n2002,3,4\n2001,1,2\n", "--across a:b --sort", "1 2 3 4 |"),
        ("year,a,b\n2001,1,2\n2002,3,x1y\n", "--across a:b", "! line 3"),
    ]);
    assert!(read(QUARTERS, "-c Total --sort").unwrap().notes.is_empty());
}

#[test]
fn the_cells_of_a_grid_have_times() {
    let numbered = |lead: &str, prefix: &str, count: usize, rows: &[&str]| {
        let names: String = (1..=count).map(|n| format!(",{prefix}{n}")).collect();
        let rows: String =
            rows.iter().map(|row| format!("{row}{}\n", ",1.5".repeat(count))).collect();
        (format!("{lead}{names}\n{rows}"), format!("--across {prefix}1:{prefix}{count} --timed"))
    };
    for ((content, flags), unit, whole) in [
        (numbered("year", "m", 12, &["2001", "2002"]), "months", 23.0),
        (numbered("year,month", "d", 31, &["2001,2", "2001,3"]), "days", 58.0),
        (numbered("date", "h", 24, &["2001-02-28", "2001-03-01"]), "hours", 47.0),
        ((YEARS.into(), "--across 2001:2003 --by Code --timed".into()), "years", 2.0),
    ] {
        let input = read(&content, &flags).unwrap();
        let timeline = input.series[0].timeline().unwrap();
        assert_eq!(
            (timeline.unit().unwrap().name(), timeline.elapsed(0, timeline.len() - 1)),
            (unit, Some(whole))
        );
    }
}

/// Both kinds of reader against plain loops over the rows.
#[test]
fn text_and_json_give_the_rows_that_a_loop_picks() {
    let mut random = fastrand::Rng::with_seed(13);
    for _ in 0..100 {
        let table: Vec<[u32; 5]> = (0..random.usize(8..40))
            .map(|row| {
                [
                    random.u32(..3),
                    random.u32(..2),
                    random.u32(10..29),
                    row as u32 % 2,
                    random.u32(..9),
                ]
            })
            .collect();
        let value = |v: u32| if v == 0 { "null".to_owned() } else { v.to_string() };
        let mut csv = "a,b,date,keep,v\n".to_owned();
        let mut json = String::new();
        for &[a, b, day, keep, v] in &table {
            csv += &format!("x{a}y,{b},2024-05-{day},{keep},{}\n", value(v));
            json += &format!(
                r#"{{"a":"x{a}y","b":{b},"date":"2024-05-{day}","keep":{keep},"v":{}}}"#,
                value(v)
            );
            json += "\n";
        }
        let mut groups: Vec<Vec<usize>> = Vec::new();
        for row in (0..table.len()).filter(|&row| table[row][3] == 1) {
            match groups.iter_mut().find(|group| table[group[0]][..2] == table[row][..2]) {
                Some(group) => group.push(row),
                None => groups.push(vec![row]),
            }
        }
        groups.iter_mut().for_each(|group| group.sort_by_key(|&row| table[row][2]));
        for content in [csv, json] {
            let input = read(&content, "-c v --by a --by b --where keep=1 --sort").unwrap();
            assert_eq!(input.series.len(), groups.len());
            for (series, group) in input.series.iter().zip(&groups) {
                assert_eq!(&Vec::from_iter((0..series.rows()).map(|row| series.index(row))), group);
                let values = Vec::from_iter(group.iter().map(|&row| value(table[row][4])));
                assert_eq!(rows(series), values.join(" ").replace("null", "_"));
            }
        }
    }
}

#[test]
fn every_format_delivers_groups_filters_and_grids() {
    let json = r#"[{"year":2001,"Jan":1,"Feb":"2.5"},{"year":2002,"Jan":null,"Feb":4}]"#;
    let cases: [(&[u8], &str, &str); 8] = [
        (json.as_bytes(), "--across Jan:Feb", "1 2.5 _ 4"),
        (json.as_bytes(), "--across Jan:Feb --by year", "1 2.5 & _ 4"),
        (include_bytes!("fixtures/polars.parquet"), "--where day=2024-02-29", "-3"),
        (include_bytes!("fixtures/polars.parquet"), "--by day", "1.125 & _ & -3 & 0.1"),
        (include_bytes!("fixtures/pandas.ods"), "--where day=2024-02-29", "-3"),
        (include_bytes!("fixtures/records-v3.npy"), "--by size", "1.5 & -2"),
        (include_bytes!("fixtures/matrix-fortran.npy"), "--across 1:2", "1 2 3 4 5 6"),
        (include_bytes!("fixtures/matrix-fortran.npy"), "--where 1=3", "4"),
    ];
    check(&cases);
}
