//! Files on disk, which another program may change, and the kinds of error.

use std::error::Error as _;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use kcoaster_read::{ErrorKind, Input, Options, Progress, Source, Values};

use crate::binary::fixture;
use crate::read;

const VALUES: i64 = 500_000;

/// The numbers below [`VALUES`] as an aligned `.npy` file, which is used without decoding.
fn array() -> Vec<u8> {
    let header = format!("{{'descr': '<i8', 'fortran_order': False, 'shape': ({VALUES},)}}");
    let mut bytes = [b"\x93NUMPY\x01\0\x76\0", format!("{header:117}\n").as_bytes()].concat();
    bytes.extend((0..VALUES).flat_map(i64::to_le_bytes));
    bytes
}

fn write(folder: &tempfile::TempDir, bytes: &[u8]) -> PathBuf {
    let path = folder.path().join("input");
    fs::write(&path, bytes).unwrap();
    path
}

fn cut_short(path: &Path) {
    File::options().write(true).open(path).unwrap().set_len(200).unwrap();
}

fn with_memory(bytes: u64) -> Options {
    let mut options = Options::default();
    options.limits.max_memory = bytes;
    options
}

#[track_caller]
fn assert_counts_up(input: &Input, values: i64) {
    let Values::I64(read) = input.series[0].values() else { panic!("not integers") };
    assert!(read.iter().copied().eq(0..values));
}

#[test]
fn a_series_outlives_its_file() {
    // The second limit is far below the size of the file.
    for memory in [u64::MAX, 1000] {
        let folder = tempfile::tempdir().unwrap();
        let path = write(&folder, &array());
        let input = kcoaster_read::read(Source::Path(&path), &with_memory(memory)).unwrap();
        File::options()
            .write(true)
            .open(&path)
            .and_then(|mut file| io::Write::write_all(&mut file, &[9; 4096]))
            .unwrap();
        cut_short(&path);
        assert_counts_up(&input, VALUES);
    }
}

#[test]
fn a_table_may_be_larger_than_the_limit_and_be_cut_short_while_it_is_read() {
    const ROWS: i64 = 20_000;
    let text: String = (0..ROWS).map(|i| format!("{i},{}\n", "x".repeat(150))).collect();
    for memory in [u64::MAX, 1 << 20] {
        let folder = tempfile::tempdir().unwrap();
        let path = write(&folder, text.as_bytes());
        let mut options = with_memory(memory);
        options.keep_labels = false;
        let victim = path.clone();
        options.progress = Some(Progress::new(move |_, _| cut_short(&victim)));
        assert_counts_up(&kcoaster_read::read(Source::Path(&path), &options).unwrap(), ROWS);
        assert_eq!(fs::metadata(&path).unwrap().len(), 200);
    }
}

#[test]
fn every_format_reads_from_a_file_as_from_memory() {
    for name in ["pandas.parquet", "table.csv.gz", "table.csv.zst", "table.csv.zip", "old.xls"] {
        let folder = tempfile::tempdir().unwrap();
        let path = write(&folder, &fixture(name));
        let input = kcoaster_read::read(Source::Path(&path), &Options::default()).unwrap();
        assert_eq!(input.series[0].values(), Values::F64(&[1.125, -3.0, 0.1]), "{name}");
    }
}

#[test]
fn an_error_has_a_kind() {
    for (content, flags, kind) in [
        (&b"1\n2\noops\n3\n"[..], "", ErrorKind::Invalid),
        (b"[1, 2", "", ErrorKind::Invalid),
        (b"%PDF-1.7", "", ErrorKind::Unsupported),
        (b"a,b\n1,2\n3,4\n", "", ErrorKind::Ambiguous),
        (b"t\tv\na\t1,234\nb\t5\n", "", ErrorKind::Ambiguous),
        (b"a,b\n1,2\n3,4\n", "-c z", ErrorKind::Options),
        (b"[[[1, 2]]]", "--max-depth 2", ErrorKind::Limit),
        (b"1\n2\n3\n", "--max-memory 4", ErrorKind::Limit),
    ] {
        assert_eq!(read(content, flags).unwrap_err().kind(), kind, "{content:?}");
    }
}

#[test]
fn an_error_has_the_source_that_it_quotes() {
    let absent = Source::Path(Path::new("absent.csv"));
    let error = kcoaster_read::read(absent, &Options::default()).unwrap_err();
    let source: &io::Error = error.source().unwrap().downcast_ref().unwrap();
    assert_eq!((error.kind(), source.kind()), (ErrorKind::Io, io::ErrorKind::NotFound));

    let error = read(&fixture("table.csv.gz")[..30], "").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Invalid);
    assert!(error.to_string().contains(&error.source().unwrap().to_string()));
    assert!(read("oops", "").unwrap_err().source().is_none());
}
