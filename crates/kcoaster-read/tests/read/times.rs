//! Labels as times: where they are found, how they are read, and what is said of their order.

use crate::{check, naming, read};

/// A table with `header`, whose rows are `times` with the values 1, 2, 3 and so on.
fn table(header: &str, times: &str) -> String {
    let rows = times.split('|').zip(1..).map(|(time, value)| format!("{time},{value}\n"));
    let header = if header.is_empty() { String::new() } else { format!("{header},v\n") };
    header + &rows.collect::<String>()
}

/// The usual step, its unit, and the time from the first row to the last.
#[track_caller]
fn measure(content: &str, flags: &str) -> String {
    let input = read(content, &format!("--timed {flags}")).unwrap();
    let Some(timeline) = input.series[0].timeline() else { return "no time".into() };
    let unit = timeline.unit().map_or("-", |unit| unit.name());
    let whole = timeline.elapsed(0, timeline.len() - 1).unwrap();
    format!("{} {unit} {whole}", timeline.step().unwrap())
}

#[test]
fn an_index_that_pandas_wrote_as_milliseconds_is_a_time() {
    let index = "[1546300800000,1546387200000,1546473600000]";
    let split = format!(r#"{{"columns":["v"],"index":{index},"data":[[1.5],[2.5],[0.5]]}}"#);
    assert_eq!(measure(&split, ""), "1 days 2");
}

#[test]
fn times_are_measured_however_they_are_laid_out() {
    for (header, times, expected) in [
        ("date", "2024-02-28|2024-02-29|2024-03-01", "1 days 2"),
        ("date", "2/28/2024|2/29/2024|3/1/2024", "1 days 2"),
        ("date", "28/02/24|29/02/24|01/03/24", "1 days 2"),
        ("Datum", "28.02.2024|29.02.2024|01.03.2024", "1 days 2"),
        ("day", "28-Feb-24|29-Feb-24|1-Mar-24", "1 days 2"),
        ("when", "\"Feb 28, 2024\"|\"Feb 29, 2024\"|\"Mar 1, 2024\"", "1 days 2"),
        ("MESS_DATUM", "2024022823|2024022900|2024022901", "1 hours 2"),
        ("station,YYYYMMDD", "417,20240228|417,20240229|417,20240301", "1 days 2"),
        ("exported,date", "2025-01-01,2024-01|2025-01-01,2024-02|2025-01-01,2024-03", "1 months 2"),
        ("month", "Nov-99|Dec-99|Jan-00", "1 months 2"),
        ("month", "Nov-23|Dec-23|Jan-24", "1 months 2"),
        ("mois", "déc. 2023|janv. 2024|févr. 2024", "1 months 2"),
        ("period", "2023Q4|2024Q1|2024Q2", "3 months 6"),
        ("week", "2020-W52|2020-W53|2021-W01", "7 days 14"),
        (
            "t",
            "2024-10-27T02:30+02:00|2024-10-27T02:00+01:00|2024-10-27T02:30+01:00",
            "30 minutes 60",
        ),
        (
            "t",
            "2024-01-01 00:00:00.000000001|2024-01-01 00:00:00.000000002",
            "0.000000001 seconds 0.000000001",
        ),
        ("Date,Time", "16/12/2006,23:59:00|17/12/2006,00:00:00|17/12/2006,00:01:00", "1 minutes 2"),
        ("Time,Date", "11:00 PM,1/13/2024|12:00 AM,1/14/2024|1:00 AM,1/14/2024", "1 hours 2"),
        ("date,time", "2024-01-01,2330|2024-01-02,0|2024-01-02,30", "30 minutes 60"),
        ("date,Hour Ending", "2024-01-01,23|2024-01-01,24|2024-01-02,1", "1 hours 2"),
        ("stamp,hour", "2024-01-01 05:00,5|2024-01-01 06:00,6|2024-01-01 07:00,7", "1 hours 2"),
        ("date,sunrise", "2024-01-01,08:05|2024-01-02,08:04|2024-01-03,08:03", "1 days 2"),
        ("time", "23:50|00:00|00:10", "10 minutes 20"),
        ("stamp", "Dec 31 23:00:00|Jan 1 00:00:00|Jan 1 01:00:00", "1 hours 2"),
        ("day", "Feb 28|Feb 29|Mar 1", "1 days 2"),
        ("month,day,hour", "2,28,23|2,28,24|3,1,1", "1 hours 2"),
        ("date", "231231|240101|240102", "1 days 2"),
        ("Date,Time", "30/03/2004,22.00.00|30/03/2004,23.00.00|31/03/2004,00.00.00", "1 hours 2"),
        ("date,time", "20240101,235958|20240101,235959|20240102,0", "1 seconds 2"),
        ("date,SETTLEMENT_PERIOD", "2024-01-01,47|2024-01-01,48|2024-01-02,1", "30 minutes 60"),
        ("date,hour", "2024-01-01,15|2024-01-02,3|2024-01-03,9", "1 days 2"),
        (
            "MTU",
            "13.01.2024 23:00 - 14.01.2024 00:00|14.01.2024 00:00 - 14.01.2024 01:00",
            "1 hours 1",
        ),
        ("SEAS,YR", "NDJ,1999|DJF,2000|JFM,2000", "1 months 2"),
        ("year", "1999|2000|2001", "1 years 2"),
        ("decimal_year", "1999.75|2000.0|2000.25", "0.25 years 0.5"),
        ("year,month", "1999,12|2000,1|2000,2", "1 months 2"),
        ("Month,Year", "December,1999|January,2000|February,2000", "1 months 2"),
        ("year,period", "1999,M12|2000,M01|2000,M02", "1 months 2"),
        ("year,quarter", "1999,4|2000,1|2000,2", "3 months 6"),
        ("YEAR,DOY", "2000,365|2000,366|2001,1", "1 days 2"),
        ("day,month,year", "31,12,1999|1,1,2000|2,1,2000", "1 days 2"),
        ("YY,MM,DD,hh,mm", "99,12,31,23,50|00,01,01,00,00|00,01,01,00,10", "10 minutes 20"),
        ("timestamp", "1714521600|1714525200|1714528800", "1 hours 2"),
        ("open_time", "1714521600000|1714521660000|1714521720000", "1 minutes 2"),
        ("Time (ms)", "0|250|500", "0.25 seconds 0.5"),
        ("date", "45000|45001|45002", "1 days 2"),
        ("step", "10|20|30", "10 - 20"),
        ("time", "59:59.0|59:59.5|00:00.0", "0.5 seconds 1"),
        ("time", "00:05|00:05.5|00:06", "0.5 seconds 1"),
        ("time", "59:58|59:59|1:00:00", "1 seconds 2"),
        ("time", "10:00|10:00:30|10:01", "30 seconds 60"),
        ("time", "12:58:00|12:59:00|01:00:00", "1 minutes 2"),
        ("time", "00:10|00:00|23:50", "10 minutes 20"),
        ("time", "-00:00:01|00:00:00|00:00:01", "1 seconds 2"),
        ("time", "-1 days +23:59:59|0 days 00:00:00|0 days 00:00:01", "1 seconds 2"),
        ("time", "PT23H|P1D|P1DT1H", "1 hours 2"),
        ("time", "23:30-23:45|23:45-24:00|00:00-00:15", "15 minutes 30"),
        ("time", "9:00 AM–10:00 AM|10:00 AM–11:00 AM|11:00 AM–12:00 PM", "1 hours 2"),
        ("date,time", "2024-05-01,23:00-00:00|2024-05-02,00:00-01:00", "1 hours 1"),
        (
            "t",
            "2024-05-01 01:00-02:00|2024-05-01 02:00-03:00|2024-05-01 03:00-04:00|2024-05-01 04:00-05:00",
            "1 hours 3",
        ),
        (
            "t",
            "2024-11-03 01:30-04:00|2024-11-03 01:00-05:00|2024-11-03 01:30-05:00",
            "30 minutes 60",
        ),
        ("week", "2024-04-29/2024-05-05|2024-05-06/2024-05-12", "7 days 7"),
        ("t", "2024W447T2300|2024W451T0000|2024W451T0100", "1 hours 2"),
        ("t", "2024-04-07 02:30 AEDT|2024-04-07 02:00 AEST|2024-04-07 02:30 AEST", "30 minutes 60"),
        ("t", "2024-10-27 02:30:00 +0200 CEST|2024-10-27 02:00:00 +0100 CET", "30 minutes 30"),
        ("season", "1999/00|2000/01|2001/02", "1 years 2"),
        ("season", "2009-10|2010-11|2011-12", "1 years 2"),
        ("month", "1999-12|2000-01|2000-02", "1 months 2"),
        ("year,month", "39,11|39,12|40,1", "1 months 2"),
        ("year,month", "99,12|100,1|100,2", "1 months 2"),
        ("date", "30/12/39|31/12/39|01/01/40", "1 days 2"),
        ("t", "05.06.22 23:00|05.07.22 00:00|05.07.22 01:00", "1 hours 2"),
        ("date", "12/01/2024|2024-01-13|14/01/2024", "1 days 2"),
        ("t", "2024-05-01 23:00 America/Lima|2024-05-02 00:00 America/Lima", "1 hours 1"),
        ("t", "[2024-05-01 23:00:00]|[2024-05-02 00:00:00]", "1 hours 1"),
        ("t", "2024:05:01 23:00:00|2024:05:02 00:00:00", "1 hours 1"),
        ("t", "2024-05-01 23h|2024-05-02 00h", "1 hours 1"),
        ("t", "2024-05-01T23:00Z/PT1H|2024-05-02T00:00Z/PT1H", "1 hours 1"),
        ("day", "2024-05-01 (Wed)|2024-05-02 (Thu)", "1 days 1"),
        ("Date/Time", "01/01  23:00:00|01/01  24:00:00|01/02  01:00:00", "1 hours 2"),
        ("time", "22.12.58|22.12.59|22.13.00", "1 seconds 2"),
        ("time", "23:00:00|1.00:00:00|1.01:00:00", "1 hours 2"),
        ("time", "0.0 s|0.5 s|1.0 s", "0.5 seconds 1"),
        ("date,hours", "2024-05-01,22 - 23|2024-05-01,23 - 00|2024-05-02,00 - 01", "1 hours 2"),
        ("season", "1999–00|2000–01|2001–02", "1 years 2"),
        ("MJD", "59000.0|59000.5|59001.0", "12 hours 24"),
        ("date", "157767000000|157767600000|157768200000", "10 minutes 20"),
        ("timestamp", "0|3600000|7200000|10800000", "3600000 - 10800000"),
        ("uploaded,measured", "2024-06-01,2024-05-01|2024-06-03,2024-05-02", "1 days 1"),
        ("received,ts", "2024-06-01,1714521600|2024-06-03,1714521660", "1 minutes 1"),
        ("wavelength", "1600.5|1601.5|1602.5", "no time"),
        ("name,reaction_time", "a,0.4|b,0.2|c,0.9|d,0.3", "no time"),
        ("name", "a|b|c", "no time"),
    ] {
        assert_eq!(measure(&table(header, times), "-c v"), expected, "{header}: {times}");
    }
    let unnamed = table("", "1999,12,31,22|1999,12,31,23|2000,1,1,0|2000,1,1,1");
    assert_eq!(measure(&unnamed, "-c 5"), "1 hours 3");
    assert_eq!(measure(r#"{"2024-01-03":1,"2024-01-01":2,"2024-01-02":3}"#, ""), "1 days 2");
    assert_eq!(measure(r#"{"v":{"1714521600000":1,"1714608000000":2}}"#, ""), "1 days 1");
    let typed = read(include_bytes!("fixtures/polars.parquet"), "--timed").unwrap();
    assert_eq!(typed.series[0].timeline().unwrap().elapsed(0, 3), Some(3.0));
}

#[test]
fn the_time_is_found_however_late_it_stands_in_a_record() {
    let fields: String = (0..40).map(|i| format!("\"k{i}\":1,")).collect();
    for times in [
        ["1714521600", "1714521660", "1714521720", "1714521780", "1714521840"],
        ["null", "\"2024-05-01T00:00\"", "\"2024-05-01T00:01\"", "null", "\"2024-05-01T00:02\""],
    ] {
        let records = times.map(|time| format!("{{{fields}\"v\":1,\"a\":{{\"b\":{time}}}}}\n"));
        let input = read(records.concat(), "-c v --timed").unwrap();
        assert_eq!(input.series[0].timeline().unwrap().elapsed(1, 2), Some(1.0), "{times:?}");
    }
}

#[test]
fn a_close_call_between_times_or_a_guess_by_size_is_reported() {
    let two = table("a,b", "2024-05-01,2024-06-01|2024-05-02,2024-06-03");
    let uptime = "700000000000000|700000010000000";
    check(&[
        (&two, "--timed", "1 2 | took the times from \"a\"; --label b"),
        (&two.replacen("a,b", "a,a", 1), "--timed", "1 2 | --label 2"),
        (&table("timestamp", uptime), "-c v --timed", "1 2 | microseconds since 1970, by its size"),
        (&table("timestamp (ns)", uptime), "-c v --timed", "1 2 |"),
        (&table("timestamp", "1714521600|1714521660"), "-c v --timed", "1 2 |"),
    ]);
}

#[test]
fn labels_print_as_typed_and_are_never_constant() {
    for (header, times, flags, expected) in [
        ("date", "3/1/2024|3/2/2024", "", "v / date / 3/1/2024"),
        ("station,YYYYMMDD", "417,20240501|417,20240502", "", "v / YYYYMMDD / 20240501"),
        (
            "Year,Month,Day,Hour,Minute",
            "2024,5,1,3,0|2024,5,1,4,0",
            "",
            "v / Year Month Day Hour Minute / 2024-05-01 03:00",
        ),
        ("date,hour", "2024-05-01,3|2024-05-01,4", "", "v / date hour / 2024-05-01 03:00"),
        ("wavelength", "300.5|298.5|296.5", "", "v / wavelength / 300.5"),
        ("site,name", "x,a|x,b", "", "v / name / a"),
        ("site", "x|x|x", "", "v / - / -"),
        ("site,run", "x,1|y,2", "--label site --label run", "v / site run / x 1"),
        ("site,date", "x,2024-05-01|y,2024-05-01", "--label date", "v / date / 2024-05-01"),
    ] {
        assert_eq!(naming(table(header, times), &format!("-c v {flags}")), expected);
    }
    let one_day = table("date", &["2024-05-01"; 2000].join("|"));
    assert_eq!(naming(one_day, ""), "v / - / -");
}

#[test]
fn a_column_settles_day_against_month_or_says_that_it_cannot() {
    let days = table("d", "01/02/2024|02/02/2024|03/02/2024");
    let months = table("d", "01/11/2023|01/12/2023|01/01/2024|01/02/2024");
    let mixed_up = table("d", "02/01/2024|01/03/2024|03/02/2024");
    let late = table("d", "02/01/2024|01/03/2024|13/02/2024");
    check(&[
        (&days, "", "1 2 3 |"),
        (&days, "--sort", "1 2 3 |"),
        (&days, "--timed", "1 2 3 | --date-order mdy or dmy"),
        (&days, "--timed --date-order dmy", "1 2 3 |"),
        (&months, "", "1 2 3 4 |"),
        (&months, "--timed", "1 2 3 4 | as day first"),
        (&mixed_up, "--sort", "2 1 3 | --date-order"),
        (&mixed_up, "--sort --date-order dmy", "1 3 2 |"),
        (&late, "--sort", "1 3 2 |"),
        (
            &late,
            "--sort --date-order mdy",
            "2 1 3 | could not read the time in 1 cell, such as \"13/02/2024\"",
        ),
    ]);
    assert_eq!(measure(&days, "--date-order dmy"), "1 days 2");
    assert_eq!(measure(&days, "--date-order mdy"), "1 months 2");
    assert_eq!(measure(&months, ""), "1 months 3");
}

#[test]
fn time_out_of_order_is_warned_of_and_sorted_on_request() {
    let backward = table("date", "2024-05-03|2024-05-02|2024-05-01");
    let shuffled = table("date", "2024-05-02|2024-05-03|2024-05-01|2024-05-04");
    let holed = table("date", "2020-01-01|2020-01-02|2020-01-03|2023-06-01|2023-06-02");
    check(&[
        (&backward, "", "1 2 3 | backwards, from 2024-05-03 to 2024-05-01; --sort"),
        (&backward, "--no-labels", "1 2 3 | --sort"),
        (&backward, "--sort", "3 2 1 |"),
        (&backward, "--timed", "3 2 1 | sorted the rows by time"),
        (&shuffled, "", "1 2 3 4 | from 2024-05-03 to 2024-05-01 at index 2; --sort"),
        (&shuffled, "--sort", "3 1 2 4 |"),
        (
            &holed,
            "",
            "1 2 3 4 5 | from 2020-01-03 to 2023-06-01 at index 3, where the usual step is 1 day",
        ),
        (&table("date", "2024-05-02||2024-05-01|2024-04-30"), "--sort", "4 3 1 2 | no time last"),
        (&table("name,date", "a,2024-05-02|b,2024-05-01"), "--sort --label name", "2 1 |"),
        (&table("x", "30.5|10.5|20.5"), "-c v --sort", "2 3 1 |"),
        (
            &table("timestamp", "3e33|2e33|1e33"),
            "-c v",
            "1 2 3 | backwards, from 3000000000000000000000000000000000 to 1",
        ),
        (&table("a,b", "1,9|2,7|3,8"), "-c v --sort --label b", "2 3 1 |"),
        (&table("wavelength", "30.5|20.5|10.5"), "-c v --timed", "1 2 3 |"),
        (&table("name", "b|a|c"), "--sort", "! --sort ... --label"),
        (&"3 1 2".to_owned(), "--sort", "! --sort needs a table"),
    ]);
    let sorted =
        &read("date,v\n2024-05-03,1\n2024-05-01,NA\n2024-05-02,3\n", "--sort").unwrap().series[0];
    assert_eq!([0, 1, 2].map(|row| sorted.index(row)), [1, 2, 0]);
    assert_eq!(
        (sorted.index_of(0), sorted.label(0), sorted.label(3)),
        (2, Some("2024-05-01"), None)
    );
}

#[test]
fn the_check_of_order_never_costs_a_read_its_answer() {
    let rows = (0..20_000).map(|i| format!("{},{i}\n", 1_700_000_000 + i));
    let content = format!("timestamp,v\n{}", rows.collect::<String>());
    let limit = content.len() + 500_000;
    let input = read(&content, &format!("-c v --no-labels --max-memory {limit}")).unwrap();
    assert_eq!(input.series[0].len(), 20_000);
    assert!(input.notes[0].to_string().starts_with("checked the order of time in the first"));
}

#[test]
fn without_labels_a_long_table_is_checked_in_part_and_says_so() {
    let rows = (1..=1 << 20).chain([0]).map(|time| format!("{time},1\n"));
    let input = read(format!("t,v\n{}", rows.collect::<String>()), "-c v --no-labels").unwrap();
    let notes = Vec::from_iter(input.notes.iter().map(ToString::to_string));
    assert_eq!(
        notes,
        ["checked the order of time in the first 1048576 rows only; --sort reads it in all"]
    );
}

#[test]
fn a_clock_that_may_be_in_hours_or_in_minutes_names_the_flag() {
    let short = table("time", "04:00|04:01|04:02");
    check(&[(&short, "--timed", "1 2 3 | --clock hh:mm or mm:ss"), (&short, "", "1 2 3 |")]);
    assert_eq!(measure(&short, ""), "1 minutes 2");
    assert_eq!(measure(&short, "--clock mm:ss"), "1 seconds 2");
}

#[test]
fn a_change_of_the_clock_is_undone() {
    let on = |day: &str, clocks: &str| {
        let times = Vec::from_iter(clocks.split(' ').map(|clock| format!("{day} {clock}")));
        table("time", &times.join("|"))
    };
    for (content, expected) in [
        (on("2024-10-27", "01:30 02:00 02:30 02:00 02:30 03:00"), "30 minutes 150"),
        (on("2024-10-27", "03:00 02:30 02:00 02:30 02:00 01:30"), "30 minutes 150"),
        (on("2024-10-27", "00:00 01:00 02:00 02:00 03:00 04:00"), "1 hours 5"),
        (on("2024-10-27", "02:41 02:47 02:58 02:03 02:05 02:12"), "6 minutes 31"),
        (on("2024-04-07", "01:15 01:30 01:45 01:30 01:45 02:00"), "15 minutes 75"),
        (on("2024-03-31", "01:57 01:58 01:59 03:00 03:01 03:02"), "1 minutes 5"),
        (on("2024-03-31", "01:15 01:30 01:45 03:00 03:15 03:30"), "15 minutes 75"),
        // On any other day these are a lost hour, and a row that came twice.
        (on("2024-03-28", "01:57 01:58 01:59 03:00 03:01 03:02"), "1 minutes 65"),
        (on("2024-10-24", "00:00 01:00 02:00 02:00 03:00 04:00"), "1 hours 4"),
    ] {
        assert_eq!(measure(&content, ""), expected, "{content}");
    }
    let autumn = on("2024-10-27", "01:30 02:00 02:30 02:00 02:30 03:00");
    check(&[
        (&autumn, "--sort", "1 2 3 4 5 6 | summer time, first from 2024-10-27 02:30:00 to"),
        (&on("2024-05-01", "10:00 10:20 10:40 10:00 10:20 10:40"), "--timed", "! several series"),
    ]);
}

#[test]
fn only_rows_with_a_value_show_the_order() {
    let sparse = "t,a,b\n2024-05-01,1,\n2024-05-02,2,\n2024-05-01,,3\n2024-05-02,,4\n";
    check(&[(sparse, "-c a -c b --timed", "1 _ 2 _ & _ 3 _ 4")]);
    let notes = read(sparse, "-c a").unwrap().notes;
    assert!(notes.iter().all(|note| !note.is_warning()), "{notes:?}");
}

#[test]
fn a_range_is_of_times_or_else_of_indices() {
    let days = table("date", "2024-04-30|2024-05-01 10:00|2024-05-31 23:59|2024-06-01|2025-01-01");
    let zoned = table("t", "2024-01-01T10:00+01:00|2024-07-01T10:00+02:00|2024-07-01T11:00+02:00");
    let night = table("time", "22:00:00|23:00:00|00:00:00|01:00:00");
    let stopwatch = table("time", "04:29.5|04:30.0|04:30.5|04:31.0");
    let millis = table("Time (ms)", "100|200|300|1000");
    let epoch = table("timestamp", "1714521600.1|1714521600.2|1714608000.3");
    let names = table("name", "a|b|c|d");
    let groups = "g,year,v\na,2001,1\na,2002,2\nb,2002,NA\nb,2003,4\nc,2001,NA\n".to_owned();
    check(&[
        (&days, "--from 2024-05 --to 2024-05", "2 3"),
        (&days, "--to 2024-05-01", "1 2"),
        (&days, "--to 2024", "1 2 3 4"),
        (&days, "--from 2024Q2 --to 2024-W18", "1 2"),
        (&days, "--from index:1 --to 2024-06-01", "2 3 4"),
        (&days, "--from 3", "! --from \"3\" ... from 2024-04-30 to 2025-01-01 ... index:0"),
        (&days, "--from 2026", "! no row ... from 2024-04-30 to 2025-01-01"),
        (&days, "--from 2025 --to 2024-01", "! --from is after --to"),
        (&zoned, "--from 2024-01-01~10:00 --to 2024-07-01~10:00", "1 2"),
        (&zoned, "--from 2024-07-01T09:00Z", "3"),
        (&night, "--from 23:00 --to 00:30", "2 3"),
        (&stopwatch, "--from 04:30 --to 04:30", "2 3"),
        (&stopwatch, "--from 270.5s", "3 4"),
        (&millis, "-c v --from 200 --to 0.3s", "2 3"),
        (&epoch, "-c v --from 1714521600.2 --to 2024-05-01", "2"),
        (&epoch, "-c v --from 1", "! does not fit"),
        (&table("day", "Dec 30|Dec 31|Jan 1|Jan 2"), "--from Dec~31 --to Jan~1", "2 3"),
        (&table("d", "13/02/2024|01/03/2024|02/03/2024"), "--to 01/03/2024", "1 2"),
        (&names, "--from 1 --to 2", "2 3"),
        (&names, "--from 2024-05", "! no times, so give indices from 0 to 3"),
        (&names, "--from 4", "! no row"),
        (&groups, "-c v --by g --from 2002", "2 & _ 4 | left out 1 missing"),
        (&"5 6 NA 8".to_owned(), "--from 1", "6 _ 8"),
    ]);
    let part = &read(&days, "--from 2024-06").unwrap().series[0];
    assert_eq!((part.index(0), part.label(0), part.has_times()), (3, Some("2024-06-01"), true));
}
