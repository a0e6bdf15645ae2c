//! Zip archives, which is what xlsx and ods files are, and the limits on what they unpack to.

use std::io::{self, Cursor, Read};

use bytes::Bytes;
use zip::ZipArchive;

use super::Format;
use crate::error::{Error, Result, choices, quote};
use crate::foreign::{damaged, guard};
use crate::job::Job;
use crate::source::drain;

/// The size of one cell in the workbook parser's memory.
pub(super) const BYTES_PER_CELL: usize = 32;

pub(crate) enum Archive {
    Workbook(Format),
    /// The content of the only file, as in a zipped CSV or an `.npz` of one array.
    OneFile(Bytes),
}

type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn broken(why: impl std::fmt::Display) -> Error {
    damaged("zip, xlsx or ods", why)
}

pub(crate) fn open_archive(bytes: &[u8], job: &Job) -> Result<Archive> {
    guard("zip", || {
        let mut zip = Zip::new(Cursor::new(bytes)).map_err(broken)?;
        let mut files = Vec::new();
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index).map_err(broken)?;
            let name = entry.name().map_err(broken)?.to_string();
            if !entry.is_dir() && !name.starts_with("__MACOSX/") {
                files.push((index, name));
            }
        }
        let find = |wanted: &str| files.iter().find(|file| file.1.eq_ignore_ascii_case(wanted));
        let unpack =
            |zip: &mut Zip, index| drain(zip.by_index(index).map_err(broken)?, Some("zip"), job);
        if find("xl/workbook.bin").is_some() {
            Err(Error::new("is a binary workbook (xlsb); save it as xlsx"))
        } else if find("[Content_Types].xml").is_some() {
            check_xlsx(&mut zip, &files, job)?;
            Ok(Archive::Workbook(Format::Xlsx))
        } else if let Some(content) = find("content.xml") {
            let content = unpack(&mut zip, content.0)?;
            let cells = ods_cells(&String::from_utf8_lossy(&content));
            job.budget.probe(
                cells.saturating_mul(3 * BYTES_PER_CELL).saturating_add(2 * content.len()),
            )?;
            job.budget.release(Vec::from(content));
            Ok(Archive::Workbook(Format::Ods))
        } else if let [(index, _)] = files[..] {
            unpack(&mut zip, index).map(Archive::OneFile)
        } else {
            let names = choices(files.iter().map(|file| quote(&file.1)));
            Err(Error::new(format!(
                "is a zip archive of several files ({names}); unpack the one to read"
            )))
        }
    })
}

/// Unpacks every part once, to nowhere: a part's stated size may be false, and its checksum too.
fn check_xlsx(zip: &mut Zip, files: &[(usize, String)], job: &Job) -> Result<()> {
    let (mut total, mut held) = (0u64, 0u64);
    for (index, name) in files {
        let entry = zip.by_index(*index).map_err(broken)?;
        job.check_decompressed(total.saturating_add(entry.size()))?;
        let room = (job.options.limits.max_decompressed - total).saturating_add(1);
        let size = io::copy(&mut entry.take(room), &mut io::sink()).map_err(broken)?;
        total += size;
        job.check_decompressed(total)?;
        // Sheets are streamed; the strings and styles are held.
        if name.ends_with(".xml") && !name.contains("worksheets/") {
            held += size;
        }
    }
    job.budget.probe(usize::try_from(held.saturating_mul(3)).unwrap_or(usize::MAX))
}

/// The cells of the rectangles that hold each sheet's values. The parser allocates them all, and
/// repeat counts let a small file describe a vast rectangle.
fn ods_cells(content: &str) -> usize {
    let repeats = |tag: &str, attribute: &str| -> usize {
        let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        value.and_then(|digits| digits.parse().ok()).unwrap_or(1).min(1 << 20)
    };
    let (mut total, mut row, mut column, mut height, mut width) = (0usize, 0, 0, 0usize, 0);
    for tag in content.split('<').chain(["table:table"]) {
        match tag.split([' ', '>', '/', '\n']).next() {
            Some("table:table") => {
                total = total.saturating_add(height.saturating_mul(width));
                (row, height, width) = (0, 0, 0);
            }
            Some("table:table-row") => {
                (row, column) = (row + repeats(tag, "number-rows-repeated"), 0)
            }
            Some("table:table-cell" | "table:covered-table-cell") => {
                column += repeats(tag, "number-columns-repeated");
                if tag.contains("value") || tag.contains("formula") {
                    (height, width) = (row, width.max(column));
                }
            }
            _ => {}
        }
    }
    total
}
