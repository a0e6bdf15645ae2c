//! Getting at the bytes, unpacking them, and telling their format.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use bytes::Bytes;

use crate::error::{Error, Result};
use crate::foreign::damaged;
use crate::job::Job;
use crate::workbook::{self, Archive};
use crate::{Series, Source, decode, json, list, npy, parquet, table};

/// Formats that are recognised only to say what to do with them.
const UNSUPPORTED: [(&[u8], &str); 8] = [
    (b"\xfd7zXZ\0", "is compressed with xz; pipe it through `xz -dc`"),
    (b"7z\xbc\xaf\x27\x1c", "is a 7z archive; unpack it first"),
    (b"\x89HDF\r\n", "is HDF5 or NetCDF; save the series as .npy, Parquet or CSV"),
    (b"CDF\x01", "is NetCDF; save the series as .npy, Parquet or CSV"),
    (b"ARROW1\0", "is Arrow or Feather; save it as Parquet or CSV"),
    (b"SQLite format 3\0", "is an SQLite database; export the table as CSV"),
    (b"%PDF-", "is a PDF document, not a table"),
    (b"PARE\x15", "is encrypted Parquet; save it without encryption"),
];

pub(crate) fn read(source: Source<'_>, job: &Job) -> Result<Vec<Series>> {
    let mut bytes = match source {
        Source::Word(word) => return list::word(word, job),
        Source::Path(path) => open(path, job)?,
        Source::Stdin => drain(io::stdin().lock(), None, job)?,
        Source::Bytes { bytes, .. } => drain(bytes, None, job)?,
    };
    // A compressed workbook in an archive is as deep as real files go.
    for _ in 0..4 {
        bytes = match &bytes[..] {
            [0x1f, 0x8b, ..] => {
                drain(flate2::bufread::MultiGzDecoder::new(&bytes[..]), Some("gzip"), job)?
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] => drain(
                zstd::Decoder::with_buffer(&bytes[..]).map_err(Error::new)?,
                Some("zstd"),
                job,
            )?,
            [b'P', b'K', 3, 4, ..] => match workbook::open_archive(&bytes, job)? {
                Archive::OneFile(content) => content,
                Archive::Workbook(format) => return workbook::read(&bytes, format, job),
            },
            _ => return parse(bytes, job),
        };
    }
    Err(Error::new("is compressed too many times over; unpack it first"))
}

fn parse(bytes: Bytes, job: &Job) -> Result<Vec<Series>> {
    let options = job.options;
    if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return workbook::read(&bytes, workbook::Format::Xls, job);
    }
    if options.sheet.is_some() {
        job.warn("ignored --sheet, as this is not a workbook");
    }
    if bytes.starts_with(npy::MAGIC) {
        return without_text_flags(".npy", job).and_then(|()| npy::read(bytes, job));
    }
    if bytes.starts_with(b"PAR1") && (bytes.ends_with(b"PAR1") || bytes.get(4) == Some(&0x15)) {
        return without_text_flags("Parquet", job).and_then(|()| parquet::read(bytes, job));
    }
    if let Some((_, advice)) = UNSUPPORTED.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(advice));
    }
    if bytes.starts_with(b"BZh") && bytes.get(4..10) == Some(b"1AY&SY") {
        return Err(Error::new("is compressed with bzip2; pipe it through `bzip2 -dc`"));
    }

    let text = decode::text(&bytes, job)?;
    // DOS ends a text file with Ctrl-Z.
    let text = text.trim_end_matches('\x1a');
    if text.trim_start().is_empty() {
        Err(Error::new("is empty"))
    } else if options.letters {
        list::letters(text, job)
    } else if options.delimiter.is_none() && options.widths.is_empty() && json::sniff(text) {
        without_text_flags("JSON", job).and_then(|()| json::read(text, job))
    } else {
        table::read_text(text, job)
    }
}

/// Refuses the flags that would change which rows are read, if the format could obey them.
fn without_text_flags(format: &str, job: &Job) -> Result<()> {
    let options = job.options;
    let given = [
        ("--letters", options.letters),
        ("--skip-rows", options.skip_rows > 0),
        ("--skip-footer", options.skip_footer > 0),
    ];
    match given.iter().find(|flag| flag.1) {
        Some((flag, _)) => Err(Error::new(format!("{flag} does not apply to {format}"))),
        None => Ok(()),
    }
}

fn open(path: &Path, job: &Job) -> Result<Bytes> {
    if path.is_dir() {
        return Err(Error::new("is a directory; name one file in it"));
    }
    let file = File::open(path).map_err(|error| Error::new(format!("cannot open it: {error}")))?;
    let len = file.metadata().ok().filter(|meta| meta.is_file()).map_or(0, |meta| meta.len());
    if len > 0 {
        // SAFETY: the map is read-only, and `read` documents that the file must not change while
        // it is in use, which no program can enforce on another.
        #[allow(unsafe_code)]
        if let Ok(map) = unsafe { memmap2::Mmap::map(&file) } {
            return Ok(Bytes::from_owner(map));
        }
        job.budget.probe(usize::try_from(len).unwrap_or(usize::MAX))?;
    }
    drain(file, None, job)
}

/// Reads a stream to its end within the limits. `packed` names its compression, if it has any.
pub(crate) fn drain(mut reader: impl Read, packed: Option<&str>, job: &Job) -> Result<Bytes> {
    let (mut bytes, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
    loop {
        let read = match (reader.read(&mut chunk), packed) {
            (Ok(0), _) => break,
            (Ok(read), _) => read,
            (Err(error), _) if error.kind() == io::ErrorKind::Interrupted => continue,
            (Err(error), Some(format)) => return Err(damaged(format, error)),
            (Err(error), None) => return Err(Error::new(format!("cannot read it: {error}"))),
        };
        if packed.is_some() {
            job.check_decompressed((bytes.len() + read) as u64)?;
        }
        job.budget.extend(&mut bytes, &chunk[..read])?;
    }
    bytes.shrink_to_fit();
    Ok(bytes.into())
}
