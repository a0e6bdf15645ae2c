//! Limits, and inputs that are no data at all.

use std::io::Write;
use std::path::Path;

use kcoaster_read::{Options, Source};

use crate::binary::{fixture, npy};
use crate::{check, fault};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn each_limit_names_its_flag() {
    let long_line = format!("t,v\na,1\n{},2\n", "x".repeat(200)).into_bytes();
    let nested = |depth| format!("{}1,2{}", "[".repeat(depth), "]".repeat(depth)).into_bytes();
    let zeros = gzip(&b"0\n".repeat(50_000));
    check(&[
        (long_line.clone(), "--max-line 100", "! line 3 ... 100 bytes ... --max-line"),
        (long_line, "--max-line 300", "1 2"),
        (nested(5), "--max-depth 4", "! --max-depth"),
        (nested(5), "--max-depth 5", "1 2"),
        (nested(200_000), "", "! 128 ... --max-depth"),
        (nested(200_000), "--max-depth 999999", "! no array"),
        (zeros.clone(), "--max-decompressed 99999", "! --max-decompressed"),
        (zeros, "--max-memory 300000", "! --max-memory"),
        (fixture("report.xlsx"), "--max-decompressed 2000", "! --max-decompressed"),
        (fixture("pandas.ods"), "--max-decompressed 500", "! --max-decompressed"),
        (fixture("polars.parquet"), "--max-decompressed 10", "! --max-decompressed"),
        (npy(">i2", "(50000,)", &[0; 100_000]), "--max-memory 200000", "! --max-memory"),
    ]);
}

#[test]
fn a_parquet_schema_cannot_overflow_the_stack() {
    // No rows, and one column inside `groups` nested groups, whose number is a Thrift varint.
    let file = |groups: usize| {
        let elements =
            [0, 7, 14].map(|at| ((groups + 1) >> at) as u8 & 127 | u8::from(at < 14) << 7);
        let schema = b"\x35\x00\x18\x01a\x15\x02\x00".repeat(groups);
        let rest = b"\x15\x02\x25\x00\x18\x01v\x00\x16\x00\x19\x0c\x00";
        let footer = [&b"\x15\x02\x19\xfc"[..], &elements, &schema, rest].concat();
        [&b"PAR1"[..], &footer, &(footer.len() as u32).to_le_bytes(), b"PAR1"].concat()
    };
    check(&[(file(199), "", ""), (file(200), "", "! 200 deep"), (file(200_000), "", "! 200 deep")]);
}

#[test]
fn what_is_not_data_is_refused() {
    let mut rng = fastrand::Rng::with_seed(4);
    let junk: Vec<u8> = (0..5000).map(|_| rng.u8(..)).collect();
    let packed = gzip(b"1\n2\n3\n");
    check(&[
        (Vec::new(), "", "! in: is empty"),
        (b"\xef\xbb\xbf \n\n".to_vec(), "", "! is empty"),
        (junk.clone(), "", "! binary"),
        (junk, "--letters", "! binary"),
        (vec![0; 100], "", "! binary"),
        (b"\x89HDF\r\n\x1a\n".to_vec(), "", "! HDF5"),
        (packed[..packed.len() - 5].to_vec(), "", "! gzip"),
        ([&packed[..], &packed].concat(), "", "1 2 3 1 2 3"),
        ((0..6).fold(packed, |bytes, _| gzip(&bytes)), "", "! too many times"),
    ]);
    for (path, expected) in [
        (env!("CARGO_MANIFEST_DIR"), "! is a directory"),
        ("absent.csv", "! absent.csv: cannot open"),
    ] {
        let result = kcoaster_read::read(Source::Path(Path::new(path)), &Options::default());
        assert_eq!(fault(result, expected), None);
    }
}
