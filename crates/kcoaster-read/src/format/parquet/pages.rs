//! Checks on the sizes that a Parquet page claims, made before the decoder allocates for them.

use std::io::{BufRead, BufReader};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use bytes::Bytes;
use parquet::basic::{Compression, Encoding};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;

use super::codec;
use crate::error::Error;
use crate::job;
use crate::source::content::{Content, ContentReader};

/// In Thrift, the start of a 32-bit field that follows the one before. A page starts with three.
pub(super) const I32_FIELD: u8 = 0x15;
/// The decoder's memory for one value of a dictionary or of a page of strings, at most.
const BYTES_PER_VALUE: usize = 32;

/// The pages of one column chunk, which may use `memory` bytes at a time.
pub(super) fn reader(
    file: &Content,
    chunk: &ColumnChunkMetaData,
    rows: usize,
    memory: u64,
) -> Result<Box<dyn PageReader>> {
    let largest = chunk.uncompressed_size().max(0) as u64;
    let page_size = AtomicUsize::new(0);
    let file = Arc::new(CheckedFile { file: file.clone(), largest, memory, page_size });
    let codec = Some(chunk.compression()).filter(|&compression| codec::is_ours(compression));
    let mut chunk = chunk.clone();
    if codec.is_some() {
        chunk = chunk.into_builder().set_compression(Compression::UNCOMPRESSED).build()?;
    }
    let pages = SerializedPageReader::new(file.clone(), &chunk, rows, None)?;
    let nullable = chunk.column_descr().max_def_level() > 0;
    Ok(Box::new(Pages { pages, file, codec, rows, nullable }))
}

fn invalid(what: &str) -> ParquetError {
    ParquetError::General(format!("a page has an impossible {what}"))
}

fn probe(bytes: usize, memory: u64) -> Result<()> {
    let ours = |error| ParquetError::External(Error::from(error).into());
    job::reservation(memory).probe(bytes).map_err(ours)
}

/// Takes an unsigned LEB128 number of at most ten bytes off the front of `bytes`.
pub(super) fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let len = 1 + bytes.iter().take(10).position(|byte| byte & 0x80 == 0)?;
    let (number, rest) = bytes.split_at(len);
    *bytes = rest;
    Some(number.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
}

/// The file. The page reader calls `get_read` for each page header, and `get_bytes` for its data.
struct CheckedFile {
    file: Content,
    /// What the whole chunk unpacks to, which no page can exceed.
    largest: u64,
    memory: u64,
    /// What the latest page unpacks to, by its header.
    page_size: AtomicUsize,
}

impl Length for CheckedFile {
    fn len(&self) -> u64 {
        self.file.len()
    }
}

impl ChunkReader for CheckedFile {
    type T = BufReader<ContentReader>;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        // A header starts with three 32-bit fields: the type, the size unpacked and the size packed.
        let mut reader = self.file.reader(start);
        let mut header = reader.fill_buf()?;
        let mut field = || {
            header = header.strip_prefix(&[I32_FIELD])?;
            varint(&mut header).map(|zigzag| zigzag / 2)
        };
        let unpacked = field().and(field()).filter(|&size| size <= self.largest);
        let unpacked = unpacked.ok_or_else(|| invalid("size"))? as usize;
        probe(unpacked.saturating_mul(2), self.memory)?;
        self.page_size.store(unpacked, Relaxed);
        Ok(reader)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        let end = start.checked_add(length as u64).filter(|&end| end <= self.file.len());
        let end = end.ok_or_else(|| invalid("size"))?;
        probe(length, self.memory)?;
        self.file.slice(start..end).map_err(|error| ParquetError::External(error.into()))
    }
}

struct Pages {
    pages: SerializedPageReader<CheckedFile>,
    rows: usize,
    nullable: bool,
    file: Arc<CheckedFile>,
    /// The codec of the pages, if `pages` hands them over still packed.
    codec: Option<Compression>,
}

impl Pages {
    fn check(&self, page: &Page) -> Result<()> {
        let values = page.num_values() as usize;
        if page.is_dictionary_page() {
            if values > 8 * page.buffer().len() {
                return Err(invalid("number of values"));
            }
            return probe(values * BYTES_PER_VALUE, self.file.memory);
        }
        if values > self.rows {
            return Err(invalid("number of values"));
        }
        let runs = match page.encoding() {
            Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
            Encoding::DELTA_BYTE_ARRAY => 2,
            _ => return Ok(()),
        };
        // These start with runs of lengths, each of which states its own count.
        let mut data = self.after_levels(page).unwrap_or_default();
        for _ in 0..runs {
            if !data.is_empty() && skip_deltas(&mut data, values as u64).is_none() {
                return Err(invalid("list of lengths"));
            }
        }
        probe(values * BYTES_PER_VALUE, self.file.memory)
    }

    fn after_levels<'p>(&self, page: &'p Page) -> Option<&'p [u8]> {
        let levels = match page {
            Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } => {
                *def_levels_byte_len as usize + *rep_levels_byte_len as usize
            }
            _ if self.nullable => 4 + u32::from_le_bytes(*page.buffer().first_chunk()?) as usize,
            _ => 0,
        };
        page.buffer().get(levels..)
    }
}

/// Passes over a delta-packed run of integers, unless it is malformed or has more than `most`.
fn skip_deltas(data: &mut &[u8], most: u64) -> Option<()> {
    let block = varint(data)?;
    let parts = varint(data)?;
    let count = varint(data)?;
    let _first = varint(data)?;
    let per_part = block.checked_div(parts).filter(|&n| n > 0 && count <= most)?;
    let mut left = count.saturating_sub(1);
    while left > 0 {
        let _least = varint(data)?;
        for &bits in data.split_off(..parts as usize)? {
            if left > 0 {
                let bytes = per_part.checked_mul(bits.into())? / 8;
                *data = data.get(bytes as usize..).unwrap_or_default();
                left = left.saturating_sub(per_part);
            }
        }
    }
    Some(())
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let Some(mut page) = self.pages.get_next_page()? else { return Ok(None) };
        if let Some(codec) = self.codec {
            codec::unpack(codec, &mut page, self.file.page_size.load(Relaxed))?;
        }
        self.check(&page)?;
        Ok(Some(page))
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }

    /// Only flat columns are read, whose records never span pages.
    fn at_record_boundary(&mut self) -> Result<bool> {
        Ok(true)
    }
}
