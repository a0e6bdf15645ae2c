//! Finding the table: the header, and the rows around it, as publishers and instruments write them.

use kcoaster_read::{Options, Source};

use crate::{check, fault, naming, options};

#[test]
fn whatever_precedes_the_header() {
    let settings: String = (0..40).map(|i| format!("Setting{i},{i}\n")).collect();
    let many_settings = format!("{settings}t,force\n0.0,1.5\n0.1,2.5\n0.2,0.5\n");
    let labview = "LabVIEW Measurement\t\nWriter_Version\t2\nDate\t2024/05/01\nTime\t10:00:00.5\n\
        ***End_of_Header***\t\n\t\nChannels\t2\t\t\nSamples\t3\t3\t\nX0\t0.0E+0\t0.0E+0\t\n\
        ***End_of_Header***\t\t\t\nX_Value\tForce\tStrain\tComment\n0.0\t1,5\t7\n0.1\t2,5\t8\n0.2\t0,5\t9\n";
    let campbell = "\"TOA5\",\"Mast\",\"CR1000\",\"1234\",\"Std.32\",\"CPU:a.CR1\",\"99\",\"Hourly\"\n\
        \"TIMESTAMP\",\"RECORD\",\"AirT\"\n\"TS\",\"RN\",\"Deg C\"\n\"\",\"\",\"Avg\"\n\
        \"2024-05-01 01:00:00\",0,1.5\n\"2024-05-01 02:00:00\",1,2.5\n";
    let site = "lat,lon\n52.5,13.4\n\ntime,temp\n1714521600,1.5\n1714525200,2.5\n1714528800,0.5\n";
    let wider_site = "lat,lon,height\n52.5,13.4,38\nsecs,temp\n0,1.5\n60,2.5\n120,0.5\n";
    let quotes = "Price,Close,High\nTicker,ABC,ABC\nDate,,\n2024-05-01,1.5,2\n2024-05-02,2.5,3\n";
    let beside = "Record Length,3,,0.0,1.5\nSource,CH1,,0.1,2.5\n,,,0.2,0.5\n";
    check(&[
        (&*many_settings, "-c 2", "1.5 2.5 0.5 | 40 lines above the table"),
        (labview, "-c 2", "1.5 2.5 0.5"),
        (labview, "-c strain", "7 8 9"),
        (campbell, "-c 3", "1.5 2.5 | 2 lines of units"),
        (site, "-c 2", "1.5 2.5 0.5 | 2 lines above the table"),
        (wider_site, "-c 2", "1.5 2.5 0.5 | 2 lines above the table"),
        (quotes, "-c 2", "1.5 2.5"),
        (beside, "-c 5", "1.5 2.5 0.5"),
        ("#YY MM WSPD\n#yr mo m/s\n2020 01 5.1\n2020 02 5.5\n", "-c WSPD", "5.1 5.5"),
        (
            "TITLE\ta\nFIRSTX\t800\nNPOINTS\t3\nXYDATA\n800\t0.1\n799\t0.3\n798\t0.2\n",
            "-c 2",
            "0.1 0.3 0.2",
        ),
        ("Height,52\nname,v\na,1\nb,2\n", "", "1 2 | above the table"),
        ("Rate,100\nGain,2\n0.0,1.5\n0.1,2.5\n0.2,0.5\n", "-c 2", "1.5 2.5 0.5 | 2 lines above"),
        ("Rate,100\n1,2,3,4\n5,6,7,8\n", "-c 4", "4 8 | above the table"),
        ("[Header]\nPoints=3\nStep=0.5\n[Data]\nnm;abs\n400;1,5\n401;2,5\n", "-c abs", "1.5 2.5"),
        ("3\n0.0 1.5\n0.1 2.5\n0.2 0.5\n", "-c 2", "1.5 2.5 0.5 | above the table"),
        ("3 2\n7 1.5 1 4 4\n2 2.5 8 5 1\n4 0.5 3 6 2\n", "-c 2", "1.5 2.5 0.5 | above the table"),
    ]);
    assert_eq!(naming(&many_settings, "-c 2"), "force / t / 0.0");
    assert_eq!(naming(campbell, "-c 3"), "AirT / TIMESTAMP / 2024-05-01 01:00:00");
    assert_eq!(naming(quotes, "-c 2"), "Close / Price / 2024-05-01");
    assert_eq!(naming("Operator,Kim\nt,force\n0,1.5\n1,2.5\n", "-c 2"), "force / t / 0");
    assert_eq!(naming("t,force\n\ns,N\n0,1.5\n1,2.5\n", "-c 2"), "force / t / 0");
}

#[test]
fn settings_above_one_column_never_cut_a_decimal_comma() {
    for settings in [
        "Name,A B\nRate,512 Hz\n\n",
        "Name,A\nRate,512\nUnit,µV\n",
        "Rate,512\n\n",
        "Rate=512\nGain=2,5\n",
        "Rate;512\nGain;2\n",
        "Rate,512\nGain,2\n\nvalue\n",
        "Unit,mV\n\n",
    ] {
        let [commas, points] = ["1,25\n12,5\n-8,75\n2,5\n", "1.25\n12.5\n-8.75\n2.5\n"];
        for (values, flags) in [(commas, ""), (commas, "-c 1"), (points, "")] {
            check(&[(format!("{settings}{values}"), flags, "1.25 12.5 -8.75 2.5")]);
        }
    }
    check(&[
        ("Name,A\nLead,Lead I\nUnit,µV\n\n1.25,\n3.5,\n2.5,\n", "", "1.25 3.5 2.5"),
        ("x,y\nm,s\n\n4,25\n2,5\n3,75\n", "-c 1", "4 2 3"),
        ("Rate,512\n0,25\n1,5\n2,75\n", "-c 1", "! line 1 ... --header"),
    ]);
}

#[test]
fn a_close_call_in_the_layout_names_the_flag() {
    let rest = "-1.25\n3.5\n12.75\n90.5\n14.25\n-82.5\n-8.75\n";
    let values = rest.replace('\n', " ");
    let (start, note) = (format!("1700000123\n64\n{rest}"), "| --skip-rows 2");
    let two = "a,b\nc,d\n0.5,1.5\n1.5,2.5\n";
    check(&[
        (&*start, "", &*format!("1700000123 64 {values}{note}")),
        (two, "-c 2", "1.5 2.5 | --skip-rows 0 --header yes takes line 1"),
        (two, "-c b --skip-rows 0 --header yes", "1.5 2.5"),
        ("4,5\n2,7\n", "-c 1", "4 2 | --delimiter none"),
    ]);
}

#[test]
fn data_is_never_taken_for_settings() {
    check(&[
        ("v\nNaN\n\n2.5\n3.5\n", "", "_ _ 2.5 3.5"),
        ("name,v\na,1\nb,oops\nc,2\nd,3\ne,4\n", "", "! line 3"),
        ("x,y\n1,1\nsensor,error\n2,2\n3,3\n4,4\n", "-c 2", "! line 3"),
        ("x,y\n1,2\n3,4\n\na,b\n5,6\n7,8\n9,1\n", "-c 2", "! line 5"),
        ("1999\n2000\n2001,5\n2002,6\n2003,7\n2004,8\n", "-c 2", "_ _ 5 6 7 8"),
    ]);
}

#[test]
fn rows_of_widths_and_ranges_of_years() {
    let years = "2001  1.5  2.5  3.5\n2002  4.5  5.5  6.5\n2003  7.5  8.5  9.5\n";
    check(&[
        (
            "site\tdatetime\tflow\n15s\t20d\t14n\n01\t2024-05-01\t11\n01\t2024-05-02\t13\n".into(),
            "-c 3",
            "11 13 | units",
        ),
        ("name\tflow\n15s\t14n\na\t11\nb\t13\n".into(), "", "11 13 | units"),
        ("date,flow\n10,6\n2024-05-01,11\n2024-05-02,13\n".into(), "", "11 13 | units"),
        (format!("2001      2003\n{years}"), "-c 3", "2.5 5.5 8.5 | above the table"),
        (
            format!("2001 2003\n{years} -99.9\nAn index\nfrom somewhere\n"),
            "-c 2",
            "1.5 4.5 7.5 | 3 lines below",
        ),
        (format!("2001 - 2003\n{years}9999\n"), "-c 2", "1.5 4.5 7.5"),
        (format!("2001-2003\n{years}"), "-c 2", "1.5 4.5 7.5"),
        (format!("Year    A    B    C\n2001 2003\n{years}"), "-c b", "2.5 5.5 8.5"),
        ("2001 2003\n2001 1.5\n2002 2.5\n2003 0.5\n".into(), "-c 2", "1.5 2.5 0.5"),
        // These short rows are data: a first year that starts late, and a last one not yet begun.
        (format!("2000            0.5\n{years}2004\n"), "-c 4", "0.5 3.5 6.5 9.5 _"),
    ]);
}

#[test]
fn numbers_as_names() {
    let scope = "x-axis,1,2\nsecond,Volt,Volt\n0.0,1.0,9.0\n0.1,2.0,8.0\n";
    let bank = "\"Data Source\",\"Indicators\",\n\n\"Country Name\",\"Code\",\"1960\",\"1961\",\"1962\",\n\
        \"A\",\"AAA\",\"\",\"1.5\",\"7\",\n\"B\",\"BBB\",\"\",\"2.5\",\"8\",\n";
    check(&[
        (scope, "-c name:2", "9 8"),
        (scope, "-c 2", "1 2 | -c name:2"),
        (scope, "-c name:3", "! no column"),
        ("t,1,2\n0.0,1.0,9.0\n0.1,2.0,8.0\n", "-c 3", "9 8"),
        ("x-axis,1\nsecond,Volt\n0.0,1.0\n0.1,2.0\n", "-c name:1", "1 2"),
        (bank, "-c 1961", "1.5 2.5"),
        ("Title\nLand,2001,2002,2003\nA,5,1,9\nB,7,8,2\n", "-c 3", "1 8"),
        (
            "Source,Me,,\nUpdated,2024-01-01,,\nLand,Code,2001,2002\nA,a,5.5,1.5\nB,b,7.5,8.5\n",
            "-c 2002",
            "1.5 8.5",
        ),
        ("Land,2020,2015,2010\nA,5,1,9\nB,7,8,2\n", "-c 2015", "1 8"),
        ("Land,2019,2020\nA,5.5,1.5\nB,7.5,8.5\n", "-c 2020", "1.5 8.5"),
        ("Land,2001,2002,Total\nA,5,1,6\nB,7,9,16\n", "-c 2002", "1 9"),
        ("Country,2020\nA,5\nB,7\n", "", "5 7"),
        ("Land,2020-01,2020-02\nA,5,1\nB,7,8\n", "-c 2", "5 7"),
        ("Year,1,2,3\n2001,5,1,9\n2002,7,8,2\n", "-c name:2", "1 8"),
        ("date,417,93\n2024-05-01,5,1\n2024-05-02,7,8\n", "-c 417", "5 7"),
        ("date,10m,2m\n2024-05-01,5,1\n2024-05-02,7,8\n", "-c 2", "5 7"),
        ("date,0\n2024-05-01,5\n2024-05-02,7\n", "", "5 7"),
        ("Leaf,400,410,420\nA,0.5,0.1,0.9\nB,0.7,0.8,0.2\n", "-c 410", "0.1 0.8"),
        ("0,1\n5.5,1.5\n6.5,2.5\n", "-c 2", "1.5 2.5 | --header no"),
        ("0,1\n5.5,1.5\n6.5,2.5\n", "-c 2 --header no", "1 1.5 2.5"),
        ("0,1,2\n5,3,8\n6,1,2\n", "-c name:0", "5 6"),
        ("1,2\nV,V\n0.5,1.5\n0.6,1.1\n", "-c 2", "1.5 1.1"),
        ("0,1\n1.0,2.5\n2.0,3.5\n3.0,1.5\n", "-c 2", "2.5 3.5 1.5"),
        ("0,1,2\n5,3,8\n6,1,2\n", "-c 1", "5 6"),
        (",0,1\n0,5,3\n1,6,1\n", "-c 3", "3 1"),
        ("7,9\n5,3\n6,1\n", "-c name:9", "3 1"),
    ]);
}

#[test]
fn numbers_that_are_not_names() {
    check(&[
        ("0\n5.5\n6.5\n", "", "0 5.5 6.5 | --header yes"),
        ("0\n5\n6\n", "", "0 5 6 |"),
        ("0,1\n5,3\n2,4\n", "-c 2", "1 3 4 | --header yes"),
        ("0,1\n0.1,0.995\n0.2,0.98\n0.3,0.955\n", "-c 2", "1 0.995 0.98 0.955 |"),
        ("0,1,2\n3,4,5\n6,7,8\n", "-c 2", "1 4 7 |"),
        ("1,2,3\n5,3,8\n6,1,2\n", "-c 2", "2 3 1 |"),
        ("A,10,20,30\nB,12,25,31\nC,9,18,35\n", "-c 2", "10 12 9 |"),
        ("A,2001,2002,2003\nB,2004,2005,2006\n", "-c 2", "2001 2004 |"),
        ("x,y,z\n0,1,2\n5.5,3.5,8.5\n6.5,1.5,2.5\n", "-c 2", "1 3.5 1.5 |"),
        ("x,y\n1,5\n2,7\n", "-c name:5", "! no column"),
    ]);
}

#[test]
fn a_header_one_name_short_has_row_names() {
    check(&[
        ("v u\n1 7.5 10\n2 2.5 20\n", "-c v", "7.5 2.5"),
        ("v\tu\nMazda\t7.5\t10\nFiat\t2.5\t20\n", "-c u", "10 20"),
        ("v,u\n1,7,10\n2,2,20\n", "-c v", "7 2"),
        ("v,u\nMazda,7.5,1.5\nFiat,2.5,2.5\n", "-c v", "7.5 2.5"),
        ("v;u\n12;7,5;10\n40;2,5;20\n", "-c v", "7.5 2.5"),
        ("v\n1 7.5\n2 2.5\n", "", "7.5 2.5"),
        ("year v\n1 2001 7.5\n2 2002 2.5\n", "-c v", "7.5 2.5"),
        // An unquoted decimal comma makes a cell too many as well.
        ("who,v\na,1,5\nb,2,25\n", "-c v", "5 25 | decimal comma"),
        ("name,v\na,1,5\nb,2,25\n", "-c v", "! line 2 ... 3 cells"),
        ("time,v\n0,1.5,7\n1,2.5,8\n", "-c v", "! line 2 ... 3 cells"),
        ("name,v\n4,a,7\n9,b,2\n", "", "7 2"),
        ("2001 2002 2003\nA 1.5 2.5 3.5\nB 4.5 5.5 1.0\n", "-c 2002", "2.5 5.5"),
        ("\"2001\",\"2002\"\n\"A\",1.5,2.5\n\"B\",4.5,5.5\n", "-c 2002", "2.5 5.5"),
        (
            "      1    2    3\n2001  1.5  2.5  3.5\n2002  4.5  5.5  1.0\n2003  4.1  5.1  1.1\n",
            "-c 4",
            "3.5 1 1.1",
        ),
    ]);
    assert_eq!(naming("v u\nMazda 7.5 10\nFiat 2.5 20\n", "-c v"), "v / - / Mazda");
}

#[test]
fn a_row_of_empty_cells_keeps_its_index() {
    check(&[
        ("v,u\n,\n1,2\n,\n,\n3,4\n", "-c v", "_ 1 _ _ 3"),
        ("v\tu\n1\t2\n\t\n3\t4\n", "-c u", "2 _ 4"),
        ("v,u\n1,2\n\"\",\"\"\n\n3,4\n", "-c u", "2 _ 4 | blank"),
        ("v,u\n1,2\n,\n# c\n,\n3,4\n", "-c u", "2 _ _ 4"),
        (",\n1,2\n3,4\n", "-c 2", "_ 2 4"),
        ("v,u\n1,2\n3,4\n,\nSource: me,\n", "-c u", "2 4"),
    ]);
}

#[test]
fn flags_of_statistical_offices() {
    let table = |cells: &str| {
        cells.split('|').fold("day\tv\n".to_owned(), |t, c| format!("{t}2024-01-01\t{c}\n"))
    };
    check(&[
        (
            table("110 p|1.5 be|: |: c|7(P)|8 [r]|9 E|[x]"),
            "",
            "110 1.5 _ _ 7 8 9 _ | 5 values with a flag",
        ),
        (table("1|5 ns"), "", "! line 3"),
        (table("1|5 m"), "", "! line 3"),
        (table("1|5p"), "", "! line 3"),
    ]);
}

#[test]
fn literal_drops_nothing() {
    let tags = "tag,v\nrust,1\n#python,9\ngo,3\nTotal,4\n";
    check(&[(tags, "", "1 3 | could be data"), (tags, "", "1 3 | --literal")]);
    for (text, flags, expected) in [
        (tags, "", "1 9 3 4"),
        ("tag,v\n// a,1\n% b,2\nc,3\nSource: me,\n", "", "1 2 3 _"),
        ("#a,1\nb,2\n", "", "1 2 |"),
        ("date,v\n2024-01-01,1\nMean,2\n", "", "1 2"),
        ("v,u\n1,2\n,\n", "-c v", "1 _"),
        ("1\n\n2\n", "", "1 _ 2"),
        ("t,v\na,1\nt,v\nb,2\n", "", "! line 3"),
        ("date,v\n,mm\n2024-01-01,1\n", "", "! line 2"),
        ("A title\n\nt,v\na,1\n", "", "! line 1 ... --skip-rows 2"),
        ("A title\n\nt,v\n#a,1\nb,2\n", "--skip-rows 2", "1 2"),
    ] {
        let mut options: Options = options(flags);
        options.literal = true;
        let result =
            kcoaster_read::read(Source::Bytes { name: "in", bytes: text.as_bytes() }, &options);
        assert_eq!(fault(result, expected), None, "{text:?}");
    }
}
