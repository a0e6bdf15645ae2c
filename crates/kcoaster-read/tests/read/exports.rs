//! What instruments export: settings, remarks and banners around the data, and coarse stamps.

use kcoaster_read::Series;

use crate::{check, naming, read};

/// `head`, and then a line for each of so many `rows`.
fn table(head: &str, rows: usize, line: impl Fn(usize) -> String) -> String {
    (0..rows).fold(head.to_owned(), |text, row| text + &line(row) + "\n")
}

#[track_caller]
fn timed(content: &str, flags: &str) -> Series {
    read(content, &format!("--timed {flags}")).unwrap().series.remove(0)
}

/// The time from the first row to each, in seconds or in the axis' own measure.
#[track_caller]
fn times(content: &str, flags: &str) -> Vec<f64> {
    let series = timed(content, flags);
    let Some(timeline) = series.timeline() else { return Vec::new() };
    let since_first = |row| timeline.time(row).unwrap() - timeline.time(0).unwrap();
    (0..timeline.len()).map(|row| (since_first(row) * 1e3).round() / 1e3).collect()
}

#[test]
fn padding_moves_no_name() {
    check(&[
        ("Secs\t\tRaw\t\tMean\n0.5\t1\t7\n1.5\t2\t8\n", "-c Raw", "1 2 | without the padding"),
        ("Secs\t\t\tRaw\tMean\t\n0.5\t1\t7\n1.5\t2\t8\n", "-c Mean", "7 8"),
        ("Secs\tRaw\tMean\n0.5\t\t1\t\t7\n1.5\t\t2\t\t8\n", "-c Mean", "7 8"),
        ("\t\tRaw\t\tMean\n0.5\t1\t7\n1.5\t2\t8\n", "-c Raw", "1 2"),
        ("Secs,,Raw,,Mean\n0.5,1,7\n1.5,2,8\n", "-c Raw", "1 2"),
        ("a\t\tb\tc\td\n0.5\t1\t7\n1.5\t2\t8\n", "-c b", "7 8 | do not line up"),
        // An index without a name, beside a column without values.
        ("\ta\tb\n0\t5\t\n1\t6\t\n", "-c a", "5 6"),
    ]);
}

#[test]
fn numbers_near_the_header_are_no_data() {
    let rows = "0.0,1.5,2.5\n0.1,1.7,2.4\n0.2,1.6,2.2\n0.3,1.4,2.3\n";
    let expected = "1.5 1.7 1.6 1.4";
    for head in [
        "t,a,b\n,4000,2000\n",
        "t,a,b\n4,4,4\n",
        "t,a,b\n100\n",
        "t,a,b\n100,,\n",
        "Plates,,\n100,,\nFrame,a,b\n,N,N\n",
    ] {
        check(&[
            (format!("{head}{rows}"), "-c a", expected),
            (format!("{head}{rows}"), "-c 2", expected),
        ]);
    }
    check(&[(format!("t,a,b\n,2,2\n{rows}"), "-c a", "2 1.5 1.7 1.6 1.4")]);
}

#[test]
fn a_remark_may_follow_the_last_cell() {
    check(&[
        ("t,v\n1,5,start\n2,6\n3,7,,dose 2\n4,8\n5,9\n", "-c v", "5 6 7 8 9 | remark"),
        ("v;unit\n5;a\n6;a;# tapped\n7;a\n", "-c v", "5 6 7 | remark"),
        // A comma in a number shifts the cells after it.
        ("t,v\n1,5\n2,1,234\n3,7\n", "-c v", "! line 3 ... 3 cells"),
        ("t,v\n1,5\n2,1,234 approx\n3,7\n", "-c v", "! line 3 ... 3 cells"),
        ("v,a,b\n5,x,y\n1,234,x,y\n7,x,y\n", "-c v", "! line 3 ... 4 cells"),
    ]);
}

#[test]
fn a_banner_may_stand_above_each_repeat_of_the_header() {
    let block = |n: usize, gap: &str| {
        format!("{gap}Block,{n}\nStarted at {n} pm\nt,v\n{n}.0,{n}\n{n}.5,9\n")
    };
    for gap in ["", "\n"] {
        let file = String::from_iter((1..4).map(|n| block(n, gap)));
        check(&[(file, "-c v", "1 9 2 9 3 9 | 4 lines above a repeat of the header")]);
    }
    check(&[
        ("t,v\n1,5\n2,6\noops\nt,v\n3,7\n", "-c v", "! line 4"),
        ("Title\nt,v\n1,5\n2,6\n\nTitle 2\n3,7\nt,v\n4,8\n", "-c v", "! line 6"),
    ]);
}

#[test]
fn settings_may_stand_beside_the_data() {
    let settings =
        ["Record Length,12", "Sample Interval,4e-3", "Source,CH1", ",", "Units,V", "Scale,2"];
    let setting = |row: usize| settings.get(row).copied().unwrap_or(",");
    let left = table("", 12, |row| format!("{},,0.{row:02},{},", setting(row), row % 3));
    let right = table("x,v,,Model,7\n", 12, |row| format!("{row},{},,{}", row % 3, setting(row)));
    for (file, flags) in
        [(format!("Scope,,,,,\n,,,,,\n{left}"), "-c 5"), (left.clone(), "-c 5"), (right, "-c v")]
    {
        check(&[(&file, flags, "0 1 2 0 1 2 0 1 2 0 1 2 | settings beside the table")]);
        assert_eq!(timed(&file, flags).rate(), Some(250.0));
    }
    check(&[(format!("{left}Total,,,9,12,\n"), "-c 5", "0 1 2 0 1 2 0 1 2 0 1 2 | totals")]);
    let named =
        table("event,dose,v\n", 9, |row| format!("{},{row}", if row < 2 { "in,5" } else { "," }));
    check(&[(named, "-c dose", "5 5 _ _ _ _ _ _ _")]);
}

#[test]
fn a_stated_rate_is_used_where_the_rows_have_no_times() {
    let rows = "n,v\n0,5\n1,6\n2,7\n3,8\n";
    for (head, expected) in [
        ("Sample rate: 250 Hz", Some(250.0)),
        ("# Sampling Rate (kHz):= 0.25", Some(250.0)),
        ("# {\"channels\": 2, \"sampling rate\": 250}", Some(250.0)),
        ("ECG sampling frequency 250", Some(250.0)),
        ("fs=250", Some(250.0)),
        ("Interval=,4 ms", Some(250.0)),
        ("SampleInterval,4,ms", Some(250.0)),
        ("Delta_X,0.004", Some(250.0)),
        ("4 msec/sample", Some(250.0)),
        ("250 samples per second", Some(250.0)),
        ("Logging interval,00:00:10", Some(0.1)),
        ("Sample rate,2 s", Some(0.5)),
        ("Model,DataRate,Units\nA7,250,mm\n", Some(250.0)),
        ("Heart rate: 60", None),
        ("Notch frequency: 50 Hz", None),
        ("Scan rate: 50 mV/s", None),
        ("Interval: 15", None),
        ("Sample rate: 0", None),
        ("Sample rate: 1,000 Hz", None),
        ("Sample rate,250,125", None),
        ("Sample rate: 250 Hz\nInterval: 1 s", None),
    ] {
        assert_eq!(timed(&format!("{head}\n{rows}"), "-c v").rate(), expected, "{head}");
    }
    assert_eq!(timed("Abtastrate;2,5 Hz\nn;v\n0;5\n1;6\n", "-c v").rate(), Some(2.5));
    assert_eq!(timed("Markers\n120\nFrame,X\n1,5\n2,6\n3,7\n", "-c X").rate(), Some(120.0));
    assert_eq!(timed("Rate: 9 Hz\ntime (s),v\n0,5\n1,6\n", "-c v").rate(), None);
    let file = format!("Rate: 2 Hz\n{rows}");
    assert_eq!(timed(&file, "-c v --rate 7").rate(), Some(7.0));
    check(&[
        (&file, "-c v --timed", "5 6 7 8 | a rate of 2 Hz from line 1"),
        (&file, "-c v --from 1s", "7 8"),
        (&file, "-c v --from 1", "6 7 8"),
    ]);
}

#[test]
fn an_inner_counter_divides_an_outer_one() {
    let counted = |head: &str, rows, size| {
        table(head, rows, |row| format!("{},{},{}", 21 + row / size, row % size, row % 7))
    };
    for head in
        ["Frame,Sub Frame,v\n", "packet,sample,v\n", "Cycle,Step,v\n", "major,minor,v\n", ""]
    {
        let series = timed(&counted(head, 60, 5), "-c 3");
        assert_eq!(
            (series.len(), series.index(7), series.label(7)),
            (60, 7, Some("22-02")),
            "{head}"
        );
    }
    for (head, size) in
        [("subject,sample,v\n", 5), ("Frame,Marker,v\n", 5), ("plot,sample,v\n", 20)]
    {
        check(&[(counted(head, 60, size), "-c v --timed", "! several series")]);
    }
    assert_eq!(
        times(&counted("second,sample,v\n", 12, 4), "-c v")[..6],
        [0.0, 0.25, 0.5, 0.75, 1.0, 1.25]
    );
    let inner_first = table("v,Sub Frame,Frame\n", 20, |row| format!("1,{},{}", row % 5, row / 5));
    assert_eq!(timed(&inner_first, "-c v").label(7), Some("1-02"));
    check(&[(counted("second,channel,v\n", 60, 4), "-c v --timed", "! --by channel")]);
}

#[test]
fn a_column_of_milliseconds_divides_a_clock() {
    for (head, stamp, scale) in [
        ("Date,Time,ms", "2024-07-19,08:15:0", 1),
        ("stamp,Millisecond", "2024-07-19 08:15:0", 1),
        ("Time,msec", "08:15:0", 1),
        ("year,month,day,hour,minute,second,ms", "2024,7,19,8,15,", 1),
        ("secs,nsecs", "172137690", 1_000_000),
    ] {
        let line = |row: usize| format!("{stamp}{},{},7", row / 3, [0, 50, 600][row % 3] * scale);
        let file = table(&format!("{head},v\n"), 9, line);
        assert_eq!(times(&file, "-c v")[..5], [0.0, 0.05, 0.6, 1.0, 1.05], "{head}");
    }
    let file = "Time,ms,v\n08:15:00,50,1\n08:15:00,600,2\n08:15:01,50,3\n08:15:01,600,4\n";
    assert_eq!(naming(file, "-c v"), "v / Time ms / 08:15:00.050");
    assert_eq!(times(&format!("{file}Total,1300,10\n"), "-c v"), [0.0, 0.55, 1.0, 1.55]);
}

#[test]
fn rows_that_share_a_coarse_stamp_are_spread_within_it() {
    let file = |seconds: &[u8]| {
        table("time,v\n", seconds.len(), |it| format!("09:30:{:02},1", seconds[it]))
    };
    assert_eq!(
        times(&file(&[0, 1, 1, 2, 2, 2, 2, 3, 3, 4, 4, 50, 51, 51]), "-c v"),
        [0.0, 0.5, 1.0, 1.5, 1.75, 2.0, 2.25, 2.5, 3.0, 3.5, 4.0, 50.0, 50.5, 51.0]
    );
    assert_eq!(times(&file(&[0, 1, 1, 2, 3, 4, 5]), "-c v")[..4], [0.0, 1.0, 1.0, 2.0]);
    // Columns that take turns each have one value to a stamp.
    let turns = "time,a,b\n09:30:00,,1\n09:30:00,2,\n09:30:01,,3\n09:30:01,4,\n";
    assert_eq!(times(turns, "-c a"), [0.0, 0.0, 1.0, 1.0]);
    // One late row among coarse stamps is no second series, and a second run through them is.
    assert_eq!(
        times(&file(&[0, 0, 1, 2, 1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8]), "-c v")[3],
        1.5
    );
    check(&[(file(&[0, 0, 1, 1, 2, 2, 0, 0, 1, 1, 2, 2]), "-c v --timed", "! several series")]);
}

#[test]
fn a_grid_may_divide_a_day_in_any_even_way() {
    let grid = |parts: usize, days: usize| {
        table("", 3, |row| format!("2024-05-{:02}{}", 1 + row * days, ",1.5".repeat(parts)))
    };
    for parts in [3, 8, 144, 288, 1440] {
        let times = times(&grid(parts, 1), &format!("--across 2:{}", parts + 1));
        assert_eq!((times[1], times[parts]), (86_400.0 / parts as f64, 86_400.0));
    }
    // The five days of a week are no parts of its Monday.
    assert!(times(&grid(5, 7), "--across 2:6").is_empty());
}

#[test]
fn more_names_of_times() {
    const HOUR: f64 = 3600.0;
    for (name, cells, step) in [
        ("HJD", "2459720.25 2459720.5 2459720.75", 6.0 * HOUR),
        ("BJD_TDB", "2459720.25 2459720.5 2459720.75", 6.0 * HOUR),
        ("timer", "10 30 50", 20.0),
        ("timer (ms)", "10 30 50", 0.02),
        ("timestamp", "45000.0 45000.04166666667 45000.08333333333", HOUR),
        ("timestamp", "45000.00081018519 45000.00133101852 45000.00254629630", 45.0),
        ("time", "45000.0 45000.00069444444 45000.00138888889", 60.0),
        // A logger's seconds or milliseconds.
        ("timestamp", "45000.01 45000.02 45000.03", 0.01),
        ("timestamp", "45000.0 45000.0078125 45000.015625 45000.0234375 45000.03125", 0.008),
        ("time", "45000 45001 45002", 1.0),
        ("timestamp", "45000 45020 45040", 20.0),
        ("YY", "99 00 01", 1.0),
        ("year", "99.5 00.0 00.5", 0.5),
    ] {
        let file = format!("{name},v\n{},1\n", cells.replace(' ', ",1\n"));
        assert_eq!(times(&file, "-c v")[1], step, "{name}: {cells}");
    }
    let serial = "Date,Time,v\n45352,22:00,1\n45352,23:00,2\n45353,00:00,3\n45353,01:00,4\n";
    assert_eq!(times(serial, "-c v")[3], 3.0 * HOUR);
    let unnamed = "99 11 5.5\n99 12 6.5\n00 01 7.5\n00 02 8.5\n00 03 9.5\n";
    assert_eq!(times(unnamed, "-c 3")[2], 61.0 * 24.0 * HOUR);
}

#[test]
fn states_and_bounds_may_be_missing() {
    let bounds = "v\n1.5\n<8.4\n>= 100\n<LOD\n2\n";
    check(&[
        ("v\n1\nunavailable\nUnknown\n2\n", "", "1 _ _ 2"),
        (bounds, "", "! line 3 ... --na-bounds"),
        (bounds, "--na-bounds", "1.5 _ _ _ 2"),
    ]);
    assert_eq!(naming("kind,v\nunknown,1\ncat,2\ndog,3\n", ""), "v / kind / unknown");
}

#[test]
fn summer_time_is_undone_on_local_times_alone() {
    // Clocks in Europe went from 02:00 to 03:00 on this night.
    let last = |name: &str, stamp: &dyn Fn(usize) -> String| {
        let hours = [0, 1, 3, 4, 5];
        let file = table(&format!("{name},v\n"), 6, |row| match row {
            0 => stamp(23).replace("-31 ", "-30 ") + ",1",
            _ => stamp(hours[row - 1]) + ",1",
        });
        times(&file, "-c v")[5] / 3600.0
    };
    let written = |zone: &'static str| move |hour| format!("2024-03-31 {hour:02}:00{zone}");
    for (zone, hours) in
        [("", 5.0), (" Europe/Berlin", 5.0), ("Z", 6.0), ("+01:00", 6.0), (" CET", 6.0)]
    {
        assert_eq!(last("time", &written(zone)), hours, "{zone}");
    }
    assert_eq!(last("time (UTC)", &written("")), 6.0);
    assert_eq!(
        last("time", &|hour| (1_711_843_200 - 3600 + (hour + 1) % 24 * 3600).to_string()),
        6.0
    );
}
