//! Inputs that are large beside the memory limit, or that change while the command runs.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use crate::{Outcome, finish, kcoaster, start};

/// Writes a `.npy` file of `len` floats that climb from 0 to 9 and fall back, again and again.
fn write_zigzag(path: &Path, len: usize) {
    let header = format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({len},)}}");
    let mut bytes = [b"\x93NUMPY\x01\0\x76\0", format!("{header:117}\n").as_bytes()].concat();
    bytes.extend((0..len).flat_map(|i| ((i % 18).min(18 - i % 18) as f64).to_le_bytes()));
    fs::write(path, bytes).unwrap();
}

#[test]
fn a_file_that_is_cut_short_meanwhile_leaves_the_answer_whole() {
    const LEN: usize = 200_000;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in.npy");
    write_zigzag(&path, LEN);
    let mut child = start(kcoaster("longest --format csv").arg(&path), "");
    // The output has begun, and waits on a full pipe with most of the values still to print.
    child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    File::options().write(true).open(&path).unwrap().set_len(0).unwrap();
    assert_eq!(Outcome::of(child).answer().lines().count(), 1 + LEN);
}

#[test]
fn a_file_may_be_larger_than_the_memory_limit() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("in.npy");
    write_zigzag(&path, 2_000_003);
    let mut command = kcoaster("length --max-memory 8M");
    let outcome = finish(command.arg(&path).env("TMPDIR", folder.path()));
    assert_eq!(outcome.answer().trim(), "2000003");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
