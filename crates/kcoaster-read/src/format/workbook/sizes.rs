//! What a workbook will cost to parse, checked before the parser allocates it.

use bytes::Bytes;

use crate::error::Result;
use crate::job::Job;
use crate::source::archive::Archive;

/// The size of one cell in the workbook parser's memory.
pub(super) const BYTES_PER_CELL: usize = 32;
/// A growing vector holds its old buffer beside one of twice the size.
const GROWTH: usize = 3;

pub(super) fn check_xlsx(archive: &mut Archive, job: &Job) -> Result<()> {
    let mut held = 0usize;
    for (name, size) in archive.measure(job)? {
        // Sheets are streamed; the strings and styles are held.
        if name.ends_with(".xml") && !name.contains("worksheets/") {
            held = held.saturating_add(usize::try_from(size).unwrap_or(usize::MAX));
        }
    }
    Ok(job.budget.probe(held.saturating_mul(GROWTH))?)
}

/// `content` is the part that holds every sheet.
pub(super) fn check_ods(content: Bytes, job: &Job) -> Result<()> {
    let cells = ods_cells(&String::from_utf8_lossy(&content));
    let for_cells = cells.saturating_mul(GROWTH * BYTES_PER_CELL);
    job.budget.probe(for_cells.saturating_add(2 * content.len()))?;
    job.budget.release(Vec::from(content));
    Ok(())
}

/// The cells of the rectangles that hold each sheet's values. The parser allocates them all, and
/// repeat counts let a small file describe a vast rectangle.
fn ods_cells(content: &str) -> usize {
    let repeats = |tag: &str, attribute: &str| -> usize {
        let value = tag.split_once(attribute).and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
        value.and_then(|digits| digits.parse().ok()).unwrap_or(1).min(1 << 20)
    };
    let [mut total, mut row, mut column, mut height, mut width] = [0usize; 5];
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
