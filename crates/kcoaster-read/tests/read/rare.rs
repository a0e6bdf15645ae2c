//! Valid files with types or wrappings that few writers use.

use std::io::Write;

use zip::write::SimpleFileOptions;

use crate::binary::{fixture, npy};
use crate::{check, naming, read};

#[test]
fn a_field_that_cannot_be_read_blocks_no_other() {
    let file = fixture("rare-fields.npy");
    check(&[
        (&file, "-c 3", "5 7"),
        (&file, "-c tab~bed", "5 7"),
        (&file, "-c inner.x", "3 4"),
        (&file, "-c flag", "1 0"),
        (&file, "-c z", "! <c16"),
        (&file, "-c grid", "! [2, 3]"),
    ]);
    assert_eq!(naming(&file, "-c x"), "inner.x / t / 2024-01-01 00:15:00");
}

#[test]
fn a_damaged_parquet_column_blocks_no_other() {
    let mut file = fixture("types.parquet");
    // The first page header of the first column, `u64`.
    file[4..12].fill(0xff);
    check(&[(&file, "-c u32", "4294967295 0 1"), (&file, "-c u64", "! damaged")]);

    // Here the first column is the one that would label the rows.
    let mut file = fixture("polars.parquet");
    file[4..12].fill(0xff);
    check(&[(&file, "", "1.125 _ -3 0.1"), (&file, "--label day", "! damaged")]);
}

#[test]
fn wide_decimals_and_periods() {
    let file = fixture("rare-types.parquet");
    let nines = "-1e30";
    check(&[
        (&file, "-c wide", &*format!("-2.5 1 1 {nines} | round to 1;")),
        (&file, "-c flag", "1 _ 0 1"),
    ]);
    for (column, first) in
        [("y", "1969"), ("q", "1969Q4"), ("w", "1969-12-18"), ("h", "1969-12-20")]
    {
        assert_eq!(
            naming(&file, &format!("-c v --label {column}")),
            format!("v / {column} / {first}")
        );
    }
}

#[test]
fn a_vector_of_booleans_or_of_dates_reads_alike_in_every_format() {
    check(&[(npy("|b1", "(3,)", &[1, 0, 1]), "", "1 0 1")]);

    let days = "2024-02-27 2024-02-28 2024-02-29 2024-03-01";
    let counts = [19780i64, 19781, 19782, 19783].map(i64::to_le_bytes).concat();
    let json = format!("[\"{}\"]", days.replace(' ', "\", \""));
    check(&[
        (npy("<M8[D]", "(4,)", &counts), "", days),
        (fixture("days.parquet"), "", days),
        (format!("day\n{}\n", days.replace(' ', "\n")).into_bytes(), "", days),
        (json.into_bytes(), "", days),
        (b"1 Feb 1500\nNA\n2024-01-31 10:00\n".to_vec(), "", "1500-02-01 _ 2024-01-31 10:00:00"),
        (b"01/02/2024\n03/02/2024\n".to_vec(), "", "! line 1 ... --date-order"),
        (b"2024-01-01\n2024-01-02\n2024-01-03\n5\n".to_vec(), "", "! line 4"),
        // Beside numbers, dates are labels.
        (fixture("polars.parquet"), "-c day", "! is a date"),
    ]);
}

#[test]
fn an_encrypted_workbook_is_called_encrypted() {
    check(&[(fixture("encrypted.xlsx"), "", "! is an encrypted workbook")]);
}

#[test]
fn wrappings() {
    let zip = |names: &[&str]| {
        let mut writer = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for name in names {
            let stored =
                SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
            writer.start_file(*name, stored).unwrap();
            writer.write_all(b"1\n2\n").unwrap();
        }
        writer.finish().unwrap().into_inner()
    };
    let gzip = fixture("table.csv.gz");
    let skipped_frame = [0x5e, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 7, 7];
    check(&[
        (zip(&["d/Thumbs.db", "d/a.csv", "d/.DS_Store", "d/._a.csv"]), "", "1 2"),
        (zip(&["a.csv", "b.csv", ".DS_Store"]), "", "! (\"a.csv\", \"b.csv\")"),
        ([&gzip[..], &[0; 20_000]].concat(), "", "1.125 _ -3 0.1"),
        ([&gzip[..], &[0; 3], &gzip].concat(), "", "1.125 _ -3 0.1 1.125 _ -3 0.1"),
        ([&gzip[..], b"\0\0 not gzip at all"].concat(), "", "! gzip"),
        ([&skipped_frame[..], &fixture("table.csv.zst")].concat(), "", "1.125 _ -3 0.1"),
    ]);
    assert!(read(zip(&[".hidden.csv"]), "").is_ok());
}
