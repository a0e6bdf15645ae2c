//! Formats that are recognised only to say what to do with them.

use std::path::Path;

use crate::error::{Error, Result};

/// The first bytes, in which `?` stands for any; what the file is; and what to do.
const OTHERS: [(&[u8], &str, &str); 7] = [
    (b"\xfd7zXZ\0", "compressed with xz", "pipe it through `xz -dc`"),
    (b"BZh?1AY&SY", "compressed with bzip2", "pipe it through `bzip2 -dc`"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive", "unpack it first"),
    (b"ARROW1\0", "Arrow or Feather", "save it as Parquet or CSV"),
    (b"SQLite format 3\0", "an SQLite database", "export the table as CSV"),
    (b"%PDF-", "a PDF document", "copy its table to a CSV file"),
    (b"PARE\x15", "encrypted Parquet", "save it without encryption"),
];
/// As above, with the Python function that loads it.
const RECORDINGS: [(&[u8], &str, &str); 9] = [
    (b"\xffBIOSEMI", "a BDF recording, a kind of EDF", "mne.io.read_raw_bdf"),
    (b"RI??????WAVE", "a WAV recording", "scipy.io.wavfile.read"),
    (b"RF64????WAVE", "a WAV recording", "scipy.io.wavfile.read"),
    (b"MATLAB 7.3 MAT-file", "a MATLAB file", "h5py.File"),
    (b"MATLAB ?.? MAT-file", "a MATLAB file", "scipy.io.loadmat"),
    (b"\x89HDF\r\n", "HDF5 or NetCDF", "h5py.File or xarray.open_dataset"),
    (b"CDF\x01", "NetCDF", "xarray.open_dataset"),
    (b"CDF\x02", "NetCDF", "xarray.open_dataset"),
    (b"CDF\x05", "NetCDF", "xarray.open_dataset"),
];

/// Fails if `head` starts a file in one of these formats.
pub(super) fn by_content(head: &[u8]) -> Result<()> {
    let fits = |(magic, ..): &(&[u8], &str, &str)| {
        head.len() >= magic.len() && magic.iter().zip(head).all(|(&a, &b)| a == b || a == b'?')
    };
    // EDF has its version, two names of 80 bytes, and then the start as `dd.mm.yyhh.mm.ss`.
    let is_edf = head.starts_with(b"0       ")
        && [170, 173, 178, 181].map(|at| head.get(at)) == [Some(&b'.'); 4]
        && !head[..170].contains(&b'\n');
    // A WFDB header names the record, and then the file of each signal with its format.
    let lines = String::from_utf8_lossy(head);
    let mut lines = lines.lines().filter(|line| !line.starts_with('#'));
    let record =
        lines.next().and_then(|line| line.split_once(' ')).map(|it| format!("{}.dat ", it.0));
    let is_wfdb = record.zip(lines.next()).is_some_and(|(file, line)| line.starts_with(&file));
    match (OTHERS.into_iter().find(fits), RECORDINGS.into_iter().find(fits)) {
        (Some((_, what, remedy)), _) => Err(Error::unsupported(format!("is {what}; {remedy}"))),
        (_, Some((_, what, loader))) => Err(recording(what, loader)),
        _ if is_edf => Err(recording("an EDF recording", "mne.io.read_raw_edf")),
        _ if is_wfdb => Err(wfdb()),
        _ => Ok(()),
    }
}

/// `error`, or a better one if the name of the file that caused it shows a format without a mark.
pub(crate) fn by_name(path: &Path, error: Error) -> Error {
    match path.extension().and_then(|extension| extension.to_str()) {
        _ if !path.is_file() => error,
        Some("hea" | "dat" | "atr") if path.with_extension("hea").is_file() => wfdb(),
        Some("mat") if error.to_string().contains("binary") => {
            recording("a MATLAB file", "scipy.io.loadmat")
        }
        _ => error,
    }
}

fn wfdb() -> Error {
    recording("part of a WFDB record", "wfdb.rdsamp")
}

fn recording(what: &str, loader: &str) -> Error {
    Error::unsupported(format!(
        "is {what}, which is not read; load it in Python with {loader}, and pass one signal to \
         kcoaster.cycles or save it with numpy.save"
    ))
}
