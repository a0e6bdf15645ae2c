//! Telling the format of some content, and the reader of each.

mod columnar;
mod json;
pub(crate) mod list;
mod npy;
mod parquet;
pub(crate) mod recording;
pub(crate) mod refuse;
mod sheet;
pub(crate) mod text;
mod workbook;

use recording::{edf, wav};
use workbook::BookType;

use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Options;
use crate::series::Series;
use crate::source::content::Content;
use crate::source::window::WindowedFile;
use crate::source::{Unpacked, decode};

/// The start of an OLE compound file, which holds an xls workbook or an encrypted xlsx.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(crate) fn read(input: Unpacked, job: &Job) -> Result<Vec<Series>> {
    match input {
        Unpacked::File(content) => read_file(content, job),
        Unpacked::Archive(mut archive) => match workbook::recognise(&mut archive, job)? {
            Some(book_type) => workbook::read(archive.bytes, book_type, job),
            None => Err(archive.not_one_file()),
        },
    }
}

fn read_file(content: Content, job: &Job) -> Result<Vec<Series>> {
    let head = content.head()?;
    if head.starts_with(COMPOUND_FILE) {
        return workbook::read(content.into_bytes(job)?, BookType::Xls, job);
    }
    if job.options.sheet.is_some() {
        job.warn("ignored --sheet, as this is not a workbook");
    }
    if head.starts_with(npy::MAGIC) {
        refuse_text_flags(".npy", job)?;
        return npy::read(content.into_bytes(job)?, job);
    }
    if parquet::sniff(&content)? {
        refuse_text_flags("Parquet", job)?;
        return parquet::read(content, job);
    }
    if wav::sniff(&head) {
        return wav::read(content, job);
    }
    if edf::sniff(&head) {
        return edf::read(content, job);
    }
    refuse::by_content(&head)?;
    if let Some(file) = WindowedFile::new(&content)
        && let Some(series) = read_windowed(&file, job)?
    {
        return Ok(series);
    }
    let bytes = content.into_bytes(job)?;
    // DOS ends a text file with Ctrl-Z.
    read_text(decode::text(&bytes, job)?.trim_end_matches('\x1a'), job)
}

/// Reads `file` a window at a time, if it is a text table that can be read so.
fn read_windowed(file: &WindowedFile, job: &Job) -> Result<Option<Vec<Series>>> {
    let options = job.options;
    let mut buffer = Vec::new();
    let start = decode::utf8_start(file.bytes(0, &mut buffer)?, job);
    let Some(start) = start.filter(|_| !options.letters && options.skip_footer == 0) else {
        return Ok(None);
    };
    // An attempt that is given up must leave no notes, and no memory on the account.
    let attempt = Job::new(options)?;
    let result = file.text(start, &mut buffer).and_then(|(head, window)| {
        if is_json(head, job) {
            return Err(file.outgrow());
        }
        text::read_text(head, Some(window), &attempt)
    });
    if file.take_outgrown() {
        return Ok(None);
    }
    attempt.into_notes().into_iter().for_each(|note| job.add(note));
    result.map(Some)
}

fn is_json(text: &str, job: &Job) -> bool {
    job.options.delimiter.is_none() && job.options.widths.is_empty() && json::sniff(text)
}

fn read_text(text: &str, job: &Job) -> Result<Vec<Series>> {
    let options = job.options;
    if text.trim_start().is_empty() {
        Err(Error::invalid("is empty"))
    } else if options.letters {
        list::letters(text, job)
    } else if is_json(text, job) {
        refuse_text_flags("JSON", job)?;
        json::read(text, job)
    } else {
        text::read_text(text, None, job)
    }
}

/// Refuses the flags that would change which rows are read, if the format could obey them.
fn refuse_text_flags(format: &str, job: &Job) -> Result<()> {
    let Options { letters, skip_rows, skip_footer, .. } = *job.options;
    let given = [
        ("--letters", letters),
        ("--skip-rows", skip_rows > 0),
        ("--skip-footer", skip_footer > 0),
    ];
    refuse_flags(&given, format)
}

/// Fails if any of the flags is `given`.
fn refuse_flags(given: &[(&str, bool)], format: &str) -> Result<()> {
    match given.iter().find(|flag| flag.1) {
        Some((flag, _)) => Err(Error::options(format!("{flag} does not apply to {format}"))),
        None => Ok(()),
    }
}
