//! The layout of text tables.

use crate::{check, naming};

#[test]
fn delimiters() {
    check(&[
        ("date,v\n2024-01-01,1.5\n2024-01-02,2\n", "", "1.5 2 |"),
        ("date;v\n2024-01-01;1,5\n2024-01-02;2\n", "", "1.5 2 | decimal comma"),
        ("2024-01-01;1,5\n2024-01-02;2,5\n", "", "1.5 2.5"),
        ("2024-01-01\t1,5\n2024-01-02\t2,5\n", "", "1.5 2.5"),
        ("2024-01-01 1,5\n2024-01-02 2,5\n", "", "1.5 2.5"),
        ("2024-01-01 10:00,5\n2024-01-02 10:00,7\n", "", "5 7 |"),
        ("Jan 1,5\nJan 2,7\n", "", "5 7"),
        ("1 Jan 2024,5\n2 Jan 2024,7\n", "", "5 7"),
        ("a, b, c\n1, 2, 3\n4, 5, 6\n", "-c b", "2 5 |"),
        ("My three words\n1, 2, 3\n4, 5, 6\n", "-c 1", "1 4"),
        ("d,v,t\n2024-01-01,1,&nbsp;\n2024-01-02,2,b\n", "", "1 2"),
        ("tags,v\na;b,1\nc;d,2\n", "", "1 2"),
        ("x,tags\n1,a;7;b\n2,c;8;d\n", "", "1 2"),
        ("| t | v |\n|---|---|\n| a | 1 |\n| b | 2 |\n", "", "1 2"),
        ("sep=:\na:b\nx:1\ny:2\n", "", "1 2"),
        ("a:b\nx:1\ny:2\n", "--delimiter :", "1 2"),
        ("name\t\tv\na\t\t\t1\nlonger\t\t2\n", "-c v", "1 2"),
        ("a\tb\tc\n1\t\t3\n4\t5\t6\n", "-c b", "_ 5"),
        ("t,v\n\"a,\"\"b\"\"\nc\",\"1\"\n\"d\", \"2\" \n", "", "1 2"),
        ("t,v\n5\" pipe,1\n\"open,2\nz,3\n", "-c v", "1 2 3"),
        ("v\r1\r2\r\n3\r\r\n4", "-c v", "1 2 3 4 |"),
        ("v\r1\r2\r\n3\r\r\nx\n5", "", "! line 5"),
        ("a,b,\n1,2,\n3,4,\n,,\n", "-c b", "2 4 |"),
        ("a,b\n1,2,\n3,4,\n", "-c b", "2 4 |"),
    ]);
}

#[test]
fn one_column_or_two() {
    check(&[
        ("1,5\n2,7\n", "", "! -c ... --delimiter none"),
        ("1,5\n2,7\n", "-c 2", "5 7 |"),
        ("1,5\n2,7\n", "-c 1", "1 2 | --delimiter none"),
        ("1,5\n2,7\n", "--decimal comma", "1.5 2.7"),
        ("1,5\n2,7\n", "--delimiter none", "1.5 2.7"),
        ("level\n1,5\n2,7\n", "", "1.5 2.7 | decimal comma"),
        ("1,5\n2\n3,25\n", "", "1.5 2 3.25 | decimal comma"),
        ("x,y\n1,5\n2,7\n", "", "! 1 \"x\", 2 \"y\" ... -c"),
        ("1,234\n2,345\n", "", "! -c ... --delimiter none"),
        ("1,234\n2,345\n", "--decimal point", "1234 2345"),
        ("v\n1 234\n2 345\n", "", "1234 2345"),
        ("1 234\n2 345\n", "", "! -c"),
        ("x y\n1 234\n2 345\n", "-c y", "234 345"),
    ]);
}

#[test]
fn rows_around_the_data() {
    let metadata = "\"\";rate;flags\n\"\";A long title;\nDecimals;4;\nUnit;USD;\n2024-01-01;.;none\n2024-01-02;1,25;\n";
    let report = "Report of 2024, 3 pages\n\nYear  A  B\n2001  1  2\n2002  3  4\n\nYear  A  B\n2003  5  6\n\nDivide by 100 for degrees.\nExample value :  40\n";
    check(&[
        ("# one\n# two\n1\n# three\n2\n", "", "1 2 | 3 lines of comments"),
        ("Title\ndate,v\n2024-01-01,1\n2024-01-02,2\n", "", "1 2 | line 1: \"Title\""),
        ("Title,,\n,,\nx,y,z\n1,2,3\n4,5,6\n", "-c 2", "2 5 | above the table"),
        ("date,v\n,mm\n2024-01-01,1\n2024-01-02,2\n", "", "1 2 | units"),
        ("date,v,w\n,-,\n2024-01-01,1,a\n2024-01-02,2,b\n", "", "1 2 | units"),
        ("level\nmm\n1\n2\n", "", "1 2 | units"),
        ("level\n-----\n1\n2\n", "", "1 2"),
        ("Sea level\nlevel\n1\n2\n", "", "1 2 | above the table"),
        ("A report\n\n1\n2\n", "", "1 2 | above the table"),
        ("x,y\n-,-\n1,2\n3,4\n", "-c y", "2 4 | units"),
        (metadata, "", "_ 1.25 | metadata"),
        (report, "-c b", "2 4 6 | 2 lines below the table"),
        ("lat,lon\n52.5,13.4\n\ntime,temp\n2024-01-01,1\n2024-01-02,2\n", "", "1 2"),
        ("Height,52\nname,v\na,1\nb,2\n", "-c v", "1 2 | above the table"),
        ("t,v\na,1\nt,v\nb,2\n", "", "1 2 | repeating the header"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\nTotal,3\n", "", "1 2 | totals"),
        ("x,y\n1,5\n2,6\nTotal,11\n", "-c y", "5 6 | totals"),
        ("name,v\na,1\nb,2\nTotal,3\nMean,1.5\n", "", "1 2 | totals"),
        ("name,v\na,1\nTotal,2\nb,3\n", "", "1 2 3"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n,3\n", "", "1 2 3 | odd label"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\nSource,NOAA\n", "", "1 2 | below the table"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n\nCount,2\n", "", "1 2 | below the table"),
        ("name,v\na,1\nb,2\nSource: NOAA,\n", "", "1 2 | below the table"),
        ("1\n2\n3\nSource: NOAA\n", "", "1 2 3 | below the table"),
        ("```csv\nx,y\n1,2\n3,4\n```\n", "-c y", "2 4"),
        ("id,v\n#1,5\n#2,7\n", "", "5 7"),
        ("junk\n9\nv\n1\n2\nend\n\n", "--skip-rows 2 --skip-footer 1", "1 2"),
        ("date,v\n", "", "! no rows of data"),
        ("# nothing\n", "", "! no rows of data"),
    ]);
}

#[test]
fn bad_cells_are_never_skipped() {
    check(&[
        ("1\n2\noops\n3\n", "", "! line 3 ... \"oops\" ... --na"),
        ("1\n2\nnot a value here\n3\n", "", "! line 3"),
        ("1\n2\n3\noops\n", "", "! line 4 ... --skip-footer"),
        ("1\n2\n3\n\noops\n", "", "! line 5"),
        ("1\n2\n3\nabout 4\n", "", "! line 4"),
        ("1O\n2\n3\n", "", "! line 1 ... --header"),
        ("1.2.3\n2\n3\n", "", "! line 1"),
        ("oops\n2\n3\n", "", "2 3 | \"oops\", as the header"),
        ("oops\n2\n3\n", "--header no", "! line 1"),
        ("v\noops\n2\n3\n", "", "! line 2"),
        ("v\noops\n2\n3\n", "-c v", "! line 2"),
        ("v\n1\n#DIV/0!\n3\n", "", "! line 3"),
        ("v\n1\n2024-01-01\n3\n", "", "! line 3 ... date"),
        ("date,v\n2024-01-01,oops\n2024-01-02,2\n2024-01-03,3\n", "", "! line 2"),
        ("2024-01-01,oops\n2024-01-02,2\n2024-01-03,3\n", "", "! line 1"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,oops\n", "", "! line 4"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n2024-01-03,not yet known here\n", "", "! line 4"),
        ("date,v\n2024-01-01,1\noops\n2024-01-02,2\n", "", "! line 3"),
        ("date,v\n2024-01-01,1\n2024-01-02,2\n3\n", "", "! line 4"),
        ("date,v\noops,1\n2024-01-02,2\n2024-01-03,3\n", "", "1 2 3 | odd label"),
        ("oops,1\n2024-01-02,2\n2024-01-03,3\n", "", "! line 1 ... --header"),
        ("name,v\na,oops\nb,2\nc,3\n", "", "! line 2"),
        ("name,v\na,1\nb,2\nc,oops\n", "", "! line 4"),
        ("name,v\na,1\nb,2\nc,not yet known here\n", "", "! line 4"),
        ("x,y\noops,1\n2,2\n3,3\n", "-c x", "! line 2"),
        ("x,y\n1,1\n2,2\noops,3\n", "-c x", "! line 4"),
        ("x,y\n1,1\n2,2\n3,oops\n", "-c y", "! line 4"),
        ("x,y\n1,1\n2,2\noops,oops\n", "-c y", "! line 4"),
        ("x,y\nvolts,amps\n2,2\n3,3\n", "-c y", "2 3 | \"volts,amps\""),
        ("a,b\n1,x\n2,y\nfoo,z\n", "", "! line 4 ... \"foo\" is not a number"),
        ("x,y\noops\n2,2\n3,3\n", "-c y", "! line 2"),
        ("x,y\n2,2\n3,3\noops\n", "-c y", "! line 4"),
        ("x y\n1 1\n2 2\n3 oops\n", "-c y", "! line 4"),
        ("date,v\n2024-01-01,999\n2024-01-02,1,234\n2024-01-03,5\n", "", "! line 3 ... 3 cells"),
        ("date,v\n2024-01-01,1,5\n2024-01-02,2,5\n", "", "! line 2 ... 3 cells"),
        ("date,v,note\n2024-01-01,9,\n2024-01-02,1,234,\n2024-01-03,5,\n", "-c v", "! line 3"),
        ("x,y\n1,2\n3,4\n\na,b\n5,6\n", "-c 2", "! line 5"),
        ("id,v\n1,12 kg\n2,13 kg\n", "", "! several columns"),
    ]);
}

#[test]
fn missing_values_keep_their_rows() {
    check(&[
        ("v\nNA\n1\nNaN\nnull\n.\n---\n***\n#N/A\n\"\"\n2\nn/a\n", "", "_ 1 _ _ _ _ _ _ _ 2 _"),
        ("NA\n1\n2\n", "", "_ 1 2 | 1 missing value"),
        ("v\n\n1\n\n2\n\n\n", "", "_ 1 _ 2"),
        ("1\n\n2\n", "", "1 2 | blank"),
        ("name,v\na,\nb,2\nc,\n", "", "_ 2 _"),
        ("x,y\n,1\n2,\n3\n4,5\n", "-c y", "1 _ _ 5 | absent"),
        ("x,y\nNA,NA\n2,3\n", "-c y", "_ 3"),
        ("date,v\n2024-01-01,\n2024-01-02,\n", "", "_ _ | all of them"),
        ("v\n1\ngone\n-99.990\n2\n", "--na gone --na -99.99", "1 _ _ 2"),
        ("t;v\na;1,5\nb;-99,99\n", "--na -99.99", "1.5 _"),
        ("t;v\na;-99.99\nb;1,5\n", "--na -99.99", "_ 1.5"),
        ("v\n1.000\n1000\n0.5\n", "--na 1000", "1 _ 0.5"),
        ("3\n-9999\n4\n5\n", "", "3 -9999 4 5 | --na=-9999"),
        ("3\n999.9\n4\n5\n", "", "3 999.9 4 5 | --na=999.9"),
        ("997\n999\n500\n", "", "997 999 500 |"),
    ]);
}

#[test]
fn aligned_columns() {
    let touching = "Year    A    B    C\n2001  -22*****   -4\n2002   13   14    5\n2003    1   -2    6\n2004-1234-5678    7\n";
    let remarks = "  yyyy  mm   tmax\n             degC\n  1853   1    8.4\n  1853   2    3.2*\n  1853   3    --- \n  1853   4    7.7   Provisional";
    let blank =
        "day  rain  sun\n  1   0.5   10\n  2         11\n  3   1.5   12\n  4         13  Revised\n";
    let ragged = "1 10 20\n2 1120\n3 12 22\n";
    check(&[
        (touching, "-c A", "-22 13 1 -1234 | by position"),
        (touching, "-c B", "_ 14 -2 -5678"),
        (touching, "-c C", "-4 5 6 7"),
        (remarks, "-c tmax", "8.4 3.2 _ 7.7 | flag"),
        (blank, "-c rain", "0.5 _ 1.5 _"),
        (blank, "-c sun", "10 11 12 13"),
        (ragged, "-c 2", "! line 2 ... --widths"),
        ("11020\n21121\n", "--widths 1,2,2 -c 3", "20 21"),
        (
            "City        Max temp\nParis           21.5\nNew York        25.0\nRome            28.5\n",
            "-c max~temp",
            "21.5 25 28.5",
        ),
        ("   a    b\n0  1  2.5\n1  3  4.5\n", "-c a", "1 3"),
        ("\"x\" \"y\"\n\"1\" 5 6\n\"2\" 7 8\n", "-c x", "5 7"),
        ("time v\n2024-01-01 10:00 5\n2024-01-01 11:00 6\n", "-c v", "5 6"),
        ("# t signal\n0.0 1.5e+00\n0.1 -2.5e-01\n", "-c signal", "1.5 -0.25"),
    ]);
}

#[test]
fn choosing_columns() {
    let table = "Date, Max  Temp ,v,V\n2024-01-01,1,2,3\n2024-01-02,4,5,6\n";
    check(&[
        (table, "-c MAX~TEMP", "1 4 |"),
        (table, "-c V -c 2 -c v", "3 6 & 1 4 & 2 5 |"),
        (table, "", "! 2 \"Max Temp\", 3 \"v\", 4 \"V\" ... -c"),
        (table, "-c nope", "! no column \"nope\" ... 1 \"Date\""),
        (table, "-c 0", "! no column"),
        (table, "-c 5", "! no column"),
        (table, "-c date", "! line 2 ... date"),
        ("a,a\n1,2\n3,4\n", "-c a", "! several columns are named"),
        (",v\n0,5.5\n1,7\n", "", "5.5 7"),
        (",0\n0,5.5\n1,7\n", "", "5.5 7 | column names"),
        (",v\n2024-01-01,5\n2024-01-02,7\n", "-c v", "5 7 |"),
        ("Land,2001,2002,2003\nA,5,1,9\nB,7,8,2\n", "-c 2002", "1 8"),
        ("Updated,2024-01-01\n\nLand,2001,2002,2003\nA,1.5,,9\nB,7,8,2\n", "-c 2002", "_ 8"),
        ("value\n1\n2\n", "", "1 2 |"),
        ("10,20\n1,2\n3,4\n", "--header yes -c 20", "2 4"),
        ("name,size\na,low\nb,HIGH\nc,\nd,none\n", "--order none,low,high", "low high _ none"),
        ("low\nhigh\nhuge\n", "--order low,high", "! line 3 ... --order"),
        ("very low\nhigh\nvery low\n", "--order very~low,high", "very low high very low"),
        ("name,size\na,low\nb,high\n", "", "! --order"),
    ]);
}

#[test]
fn labels() {
    assert_eq!(naming("v,day\n1,2024-01-01\n2,2024-01-02\n", ""), "v / day / 2024-01-01");
    assert_eq!(naming("1749;01;96.7\n1749;02;4.3\n", "-c 3"), "- / - / 1749-01");
    assert_eq!(
        naming("year,month,day,v\n2001,2,3,9\n2001,2,4,8\n", "-c v"),
        "v / year month day / 2001-02-03"
    );
    assert_eq!(naming("Year,Jan,Feb\n2001,2,3\n2002,4,5\n", "-c Feb"), "Feb / Year / 2001");
    assert_eq!(
        naming("date,time,v\n1.2.2024,10:00,1\n1.2.2024,11:00,2\n", ""),
        "v / date time / 1.2.2024 10:00"
    );
    assert_eq!(naming("who,v\n\"a \"\"b\"\"\",1\nc,2\n", ""), "v / who / a \"b\"");
    assert_eq!(naming("t,v\n0.5,1\n1.5,2\n", "-c v"), "v / t / 0.5");
    assert_eq!(naming("a,b\n5,1\n3,2\n", "-c b"), "b / - / -");
    assert_eq!(naming("a,b\n5,1\n3,2\n", "-c b --label a"), "b / a / 5");
    assert_eq!(
        naming(";rate\n;Title\nDigits;4\nUnit;USD\n2024-01-01;1\n2024-01-02;2\n", ""),
        "rate / - / 2024-01-01"
    );
}

#[test]
fn encodings() {
    let text = "Straße;Höhe über Null\nGrünewälder Weg;1\nSüdallee;2\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
    let by_name = "-c HÖHE~ÜBER~NULL";
    check(&[
        (format!("\u{feff}{text}").into_bytes(), by_name, "1 2 |"),
        (utf16("\u{feff}", u16::to_le_bytes), by_name, "1 2 |"),
        (utf16("\u{feff}", u16::to_be_bytes), by_name, "1 2 |"),
        (utf16("", u16::to_le_bytes), by_name, "1 2 |"),
        (latin1.clone(), by_name, "1 2 | windows-1252"),
        (latin1.clone(), "--encoding latin-1 -c 2", "1 2"),
        (latin1, "--encoding klingon", "! --encoding"),
        ([text.as_bytes(), b"caf\xe9;3\n"].concat(), by_name, "1 2 3 | not valid UTF-8"),
        (b"1\r\n2\r\n\x1a".to_vec(), "", "1 2 |"),
        (b"1\n2\x1b[31m\n3\n".to_vec(), "", "! \\u{1b}[31m"),
    ]);
}

/// Long enough for the fast path, with every form of row at every offset in its blocks.
#[test]
fn long_tables_match_the_csv_crate() {
    let mut rng = fastrand::Rng::with_seed(5);
    let notes =
        ["", "x", "é", "\"q\"", "\"\"", "\"a,b\"", "\"a\"\"b\"", "\"a\nb\"", "5\" pipe", " y "];
    let mut text = String::from("day,note,v,tail\n");
    for _ in 0..5000 {
        let value = rng.i32(-99_999..99_999) >> rng.u32(..16);
        let value = [value.to_string(), format!("\"{value}\""), format!(" {value}.5"), "NA".into()];
        let (note, tail) = (notes[rng.usize(..notes.len())], notes[rng.usize(..notes.len())]);
        let end = ["\n", "\n", "\r\n", "\r"][rng.usize(..4)];
        text += &format!("2024-1-{},{note},{},{tail}{end}", rng.u8(1..29), value[rng.usize(..4)]);
    }
    let series = &crate::read(&text, "-c v").unwrap().series[0];
    assert_eq!(series.rows(), 5000);
    for (row, record) in csv::Reader::from_reader(text.as_bytes()).records().enumerate() {
        let record = record.unwrap();
        assert_eq!(
            series.position_of(row).map(|p| series.height(p)),
            record[2].trim().parse().ok()
        );
        assert_eq!(series.label(row), Some(&record[0]));
    }
}

#[test]
fn the_start_of_one_name_picks_its_column() {
    let table = "\"Temp, °C (S/N 1)\",Level,Level raw,Light\n1.5,2,3,4\n";
    check(&[
        (table, "-c temp", "1.5 | for column 1"),
        (table, "-c level", "2 |"),
        (table, "-c l", "! several columns start with"),
    ]);
}

#[test]
fn recordings_are_refused_by_name() {
    let record = b"100 2 360 650000\n100.dat 212 200 11 1024 995 -22131 0 MLII\n";
    for (start, expected) in [
        (&record[..], "! WFDB header ... its path"),
        (b"MATLAB 5.0 MAT-file, Platform: \0\x01IM", "! MATLAB ... scipy.io.loadmat"),
        (b"MATLAB 7.3 MAT-file, Platform: \0\x02IM", "! MATLAB ... h5py"),
        (b"\x89HDF\r\n\x1a\n\0\0", "! HDF5 ... h5py"),
        (b"CDF\x01\0\0\0\0", "! NetCDF ... xarray"),
    ] {
        check(&[(start, "", expected)]);
    }
}
