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

// Python that gives one signal as an array of one dimension. Each starts with its package's name.
const MATLAB: &str = r#"scipy.io.loadmat(PATH)["NAME"].ravel()"#;
const HDF5: &str = r#"h5py.File(PATH)["NAME"][:].ravel()"#;
const NETCDF: &str = r#"xarray.open_dataset(PATH)["NAME"].values.ravel()"#;
const SOUND: &str = "soundfile.read(PATH, always_2d=True)[0][:, 0]";
const C3D: &str = r#"ezc3d.c3d(PATH)["data"]["points"][2, 0]"#;
const BIOPAC: &str = "bioread.read_file(PATH).channels[0].data";
const WFDB: &str = r#"wfdb.rdrecord(PATH.rsplit(".", 1)[0]).p_signal[:, 0]"#;

/// As [`OTHERS`], with the Python that loads it.
const RECORDINGS: [(&[u8], &str, &str); 10] = [
    (b"MATLAB 7.3 MAT-file", "a MATLAB file", HDF5),
    (b"MATLAB ?.? MAT-file", "a MATLAB file", MATLAB),
    (b"\x89HDF\r\n", "HDF5 or NetCDF", HDF5),
    (b"CDF\x01", "NetCDF", NETCDF),
    (b"CDF\x02", "NetCDF", NETCDF),
    (b"CDF\x05", "NetCDF", NETCDF),
    (b"fLaC?\0\0\x22", "sound compressed with FLAC", SOUND),
    (b"OggS\0", "sound in an Ogg file", SOUND),
    (b"FORM????AIF", "sound in an AIFF file", SOUND),
    (b"\x02P", "a C3D file of motion capture", C3D),
];

/// The extensions of formats that have no sure mark.
const NAMED: [(&str, &str, &str); 4] = [
    ("mat", "a MATLAB file", MATLAB),
    ("acq", "a BIOPAC AcqKnowledge file", BIOPAC),
    ("c3d", "a C3D file of motion capture", C3D),
    ("mp3", "sound compressed with MP3", SOUND),
];

/// Fails if `head` starts a file in one of these formats.
pub(super) fn by_content(head: &[u8]) -> Result<()> {
    let fits = |(magic, ..): &(&[u8], &str, &str)| {
        head.len() >= magic.len() && magic.iter().zip(head).all(|(&a, &b)| a == b || a == b'?')
    };
    // A WFDB header names the record, and then the file of each signal with its format.
    let lines = String::from_utf8_lossy(head);
    let mut lines = lines.lines().filter(|line| !line.starts_with('#'));
    let record =
        lines.next().and_then(|line| line.split_once(' ')).map(|it| format!("{}.dat ", it.0));
    let is_wfdb = record.zip(lines.next()).is_some_and(|(file, line)| line.starts_with(&file));
    match (OTHERS.into_iter().find(fits), RECORDINGS.into_iter().find(fits)) {
        (Some((_, what, remedy)), _) => Err(Error::unsupported(format!("is {what}; {remedy}"))),
        (_, Some((_, what, python))) => Err(recording(what, python)),
        _ if is_wfdb => Err(Error::unsupported(
            "is a WFDB header; pass it by its path, as a .hea file beside its samples",
        )),
        _ => Ok(()),
    }
}

/// `error`, or a better one if it is for binary data whose `path` shows its format.
pub(crate) fn by_name(path: &Path, error: Error) -> Error {
    let extension = path.extension().unwrap_or_default();
    match NAMED.into_iter().find(|known| extension.eq_ignore_ascii_case(known.0)) {
        _ if !error.to_string().contains("binary data") => error,
        Some((_, what, python)) => recording(what, python),
        None if path.with_extension("hea").is_file() => Error::unsupported(
            "is beside a WFDB header that does not name it as a file of samples; pass the .hea file",
        ),
        None => error,
    }
}

pub(super) fn sound(what: &str) -> Error {
    recording(what, SOUND)
}

pub(super) fn wfdb(what: &str) -> Error {
    recording(what, WFDB)
}

fn recording(what: &str, python: &str) -> Error {
    Error::unsupported(format!(
        "is {what}, which is not read; in Python, {python} gives one signal to pass to \
         kcoaster.cycles, or to save with numpy.save"
    ))
}
