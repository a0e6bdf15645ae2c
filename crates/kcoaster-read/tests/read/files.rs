//! Files on disk, which another program may change, and the kinds of error.

use std::error::Error as _;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use kcoaster_read::{ErrorKind, Input, Options, Progress, Source, Values};

use crate::binary::fixture;
use crate::{options, read, rows};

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
fn a_table_may_be_larger_than_the_limit() {
    const ROWS: i64 = 20_000;
    let text: String = (0..ROWS).map(|i| format!("{i},{}\n", "x".repeat(150))).collect();
    let folder = tempfile::tempdir().unwrap();
    let path = write(&folder, text.as_bytes());
    // Without a footer to skip it is read in windows, and with one from a copy.
    for footer in [0, 1] {
        let mut options = with_memory(1 << 20);
        options.keep_labels = false;
        options.skip_footer = footer;
        let input = kcoaster_read::read(Source::Path(&path), &options).unwrap();
        assert_counts_up(&input, ROWS - footer as i64);
    }
}

#[test]
fn a_table_that_is_cut_short_while_it_is_read_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let path = write(&folder, &b"1234567\n".repeat(500_000));
    let mut options = Options::default();
    let victim = path.clone();
    options.progress = Some(Progress::new(move |_, _| cut_short(&victim)));
    let error = kcoaster_read::read(Source::Path(&path), &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(error.to_string().contains("cut short"), "{error}");
}

/// All that a read gives: the rows, the labels and the notes, or else the error.
fn outcome(source: Source) -> Vec<String> {
    match kcoaster_read::read(source, &options("-c v")) {
        Ok(input) => {
            let series = &input.series[0];
            let labels = (0..series.rows()).filter_map(|row| series.label(row)).collect();
            let notes = input.notes.iter().map(ToString::to_string);
            [rows(series), labels].into_iter().chain(notes).collect()
        }
        Err(error) => vec![error.to_string()],
    }
}

/// A file is read in windows, and bytes as a whole. The ends of the windows fall anywhere.
#[test]
fn a_large_table_reads_from_a_file_as_from_memory() {
    let padding = "é".repeat(900);
    let odd_rows = [
        format!("\"a\n{padding}\n\"\"b\",1,x\n"),
        format!("# {padding}\n"),
        format!("Total,2,{padding}\r\r\n"),
        format!("\"open,3,{padding}\nb,4,5\" pipe\r"),
        format!(",,\n\nname,v,note\r\nc,NA,{padding}\n"),
        format!("d,5,{padding}\r\n"),
    ];
    let long_row = format!("e,6,\"{}\"\n", "a\n".repeat(400_000));
    let no_characters = [&b"z"[..], &[0x80; 1 << 20], b",7,x\n"].concat();
    let endings: [&[u8]; 8] = [
        b"z,7,x",
        b"z,7,x\n\nSource: me\n\x1a",
        b"z,oops,x\nz,7,x\n",
        b"z,\"1,234\",x\n",
        b"caf\xe9,7,x\n",
        b"\"never closed,7,x\n",
        long_row.as_bytes(),
        &no_characters,
    ];
    let mut rng = fastrand::Rng::with_seed(6);
    for (round, ending) in endings.iter().enumerate() {
        let mut text = format!("{}A title\nname,v,note\n", ["", "\u{feff}"][round % 2]);
        text += &"plain,0,x\n".repeat(1100 + round);
        while text.len() < 2_000_000 {
            text += &odd_rows[rng.usize(..odd_rows.len())];
        }
        let bytes = [text.as_bytes(), ending].concat();
        let folder = tempfile::tempdir().unwrap();
        let path = write(&folder, &bytes);
        let whole = outcome(Source::Bytes { name: path.to_str().unwrap(), bytes: &bytes });
        assert_eq!(whole.len() == 1, matches!(round, 2 | 3), "round {round}: {:?}", whole.last());
        assert!(outcome(Source::Path(&path)) == whole, "round {round}");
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
