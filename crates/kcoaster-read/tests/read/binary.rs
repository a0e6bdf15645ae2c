//! Binary formats, on files that `fixtures/make.py` wrote with the usual Python libraries.

use std::path::PathBuf;

use kcoaster_read::{Options, Source, Values};

use crate::{check, naming, read};

const LEVELS: &str = "1.125 _ -3 0.1";

fn path(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/read/fixtures", name].iter().collect()
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

/// A version 2 `.npy` file whose data is not aligned.
pub fn npy(descr: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!(
        "{:100}\n",
        format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': {shape}}}")
    );
    [b"\x93NUMPY\x02\0", &(header.len() as u32).to_le_bytes()[..], header.as_bytes(), data].concat()
}

const TABLES: [&str; 10] = [
    "pandas.parquet",
    "polars.parquet",
    "duckdb.parquet",
    "int96.parquet",
    "pandas.ods",
    "report.xlsx",
    "old.xls",
    "table.csv.gz",
    "table.csv.zip",
    "table.csv.zst",
];

#[test]
fn one_table_in_every_format() {
    for name in TABLES {
        check(&[(fixture(name), "", LEVELS), (fixture(name), "-c LEVEL", LEVELS)]);
        assert_eq!(naming(fixture(name), ""), "level / day / 2024-02-27", "{name}");
        assert_eq!(
            read(fixture(name), "").unwrap().series[0].label(3),
            Some("2024-03-01"),
            "{name}"
        );
    }
}

#[test]
fn arrays() {
    let numbers = [1u32, 2, 3, 4].map(u32::to_le_bytes).concat();
    check(&[
        (fixture("f8.npy"), "", LEVELS),
        (fixture("f4-big-endian.npy"), "", LEVELS),
        (fixture("f4-big-endian.npy"), "--na 0.1", "1.125 _ -3 _"),
        (fixture("one.npz"), "", LEVELS),
        (fixture("i2.npy"), "--na 7", "-32000 _ 32000"),
        (fixture("matrix-fortran.npy"), "-c 2 -c 1", "2 4 6 & 1 3 5"),
        (fixture("matrix-fortran.npy"), "", "! -c"),
        (fixture("records-v3.npy"), "", "1.5 -2"),
        (fixture("records-v3.npy"), "--order low,high", "low high"),
        (fixture("objects.npy"), "", "! pickled"),
        (npy("<u4", "(2, 2)", &numbers), "-c 2", "2 4"),
        (npy("<u4", "(1, 4)", &numbers), "", "1 2 3 4 |"),
        (npy("<u4", "(3L,)", &numbers), "", "1 2 3 | 4 bytes after"),
        (npy(">i2", "()", &[0xff, 0xfe]), "", "-2"),
        (npy("<f8", "(0,)", &[]), "", ""),
        (npy("<u4", "(5,)", &numbers), "", "! truncated ... 20 bytes ... 16"),
        (npy("<u2", "(2, 2, 2)", &numbers), "", "! [2, 2, 2]"),
        (npy("<c16", "(1,)", &numbers), "", "! <c16"),
        (npy("<f8", "(9999999999999, 9999999999999)", &[]), "", "! impossible"),
    ]);
    assert_eq!(naming(fixture("records-v3.npy"), ""), "高さ / day / 2024-02-27");
}

#[test]
fn a_mapped_array_is_not_copied() {
    let mut options = Options::default();
    options.limits.max_memory = 0;
    let input = kcoaster_read::read(Source::Path(&path("i2.npy")), &options).unwrap();
    assert_eq!(input.series[0].values(), Values::I16(&[-32000, 7, 32000]));
}

#[test]
fn parquet_types() {
    let file = fixture("types.parquet");
    check(&[
        (&file, "-c u64", "18446744073709551615 _ 1"),
        (&file, "-c u32", "4294967295 0 1"),
        (&file, "-c f32", "0.1 _ 2"),
        (&file, "-c f16", "0.5 -2 3"),
        (&file, "-c decimal", "-1.25 3 _"),
        (&file, "-c text", "1.5 _ 2"),
        (&file, "-c inner.x", "1 _ _"),
        (&file, "-c 8", "! lists"),
        (&file, "", "! several columns"),
        (&file[..100].to_vec(), "", "! truncated"),
    ]);
}

#[test]
fn a_parquet_page_may_not_claim_more_values_than_it_has() {
    let mut file = fixture("types.parquet");
    // The second run of lengths in `text`: blocks of 128 in 4 parts, and 3 values.
    let run = file.windows(4).rposition(|bytes| bytes == [0x80, 1, 4, 3]).unwrap();
    file[run + 3..run + 9].copy_from_slice(&[0xff, 0xff, 0xff, 0xff, 0xff, 0x7f]);
    check(&[(file, "-c text", "! impossible")]);
}

#[test]
fn sheets() {
    let book = fixture("two-sheets.xlsx");
    check(&[
        (&book, "", "! 2 \"Data\", 3 \"Faulty\" ... --sheet"),
        (&book, "--sheet data", "1.125 _ -3 0.1 | totals"),
        (&book, "--sheet 2 -c 3 --decimal comma", LEVELS),
        (&book, "--sheet 3", "! in, sheet \"Faulty\", row 4 ... #DIV/0!"),
        (&book, "--sheet 3 --na #DIV/0!", "1 _ _ 2"),
        (&book, "--sheet 9", "! no sheet ... 1 \"Notes\""),
        (&fixture("report.xlsx"), "", "1.125 _ -3 0.1 | the sheet \"Data\""),
        (&fixture("one-column.xlsx"), "", LEVELS),
    ]);
}

#[test]
fn damage_ends_in_an_answer_or_an_error() {
    let mut rng = fastrand::Rng::with_seed(3);
    for name in TABLES.iter().chain(&["types.parquet", "records-v3.npy"]) {
        let whole = fixture(name);
        let mut refused = 0;
        for round in 0..150 {
            let mut bytes = whole.clone();
            let at = rng.usize(..bytes.len());
            match round % 3 {
                0 => bytes.truncate(at),
                1 => bytes[at] = rng.u8(..),
                _ => bytes[at..].iter_mut().take(4).for_each(|byte| *byte = 0xff),
            }
            refused += usize::from(read(bytes, "-c 2").is_err());
        }
        assert!(refused > 20, "{name}: only {refused} damaged copies were refused");
    }
}
