//! Checks on the sizes that a Parquet page claims, made before the decoder allocates for them.

use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::Encoding;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;

use crate::budget::Budget;

/// The decoder's memory for one value of a dictionary or of a page of strings, at most.
const BYTES_PER_VALUE: usize = 32;

/// The pages of one column chunk, which may use `memory` bytes at a time.
pub(super) fn reader(
    file: &Bytes,
    chunk: &ColumnChunkMetaData,
    rows: usize,
    memory: u64,
) -> Result<Box<dyn PageReader>> {
    let largest = chunk.uncompressed_size().max(0) as u64;
    let source = Arc::new(Source { file: file.clone(), largest, memory });
    let pages = SerializedPageReader::new(source, chunk, rows, None)?;
    Ok(Box::new(Pages { pages, rows, memory }))
}

fn invalid(what: &str) -> ParquetError {
    ParquetError::General(format!("a page has an impossible {what}"))
}

fn probe(bytes: usize, memory: u64) -> Result<()> {
    Budget::new(memory).probe(bytes).map_err(|error| ParquetError::External(error.into()))
}

fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let len = 1 + bytes.iter().take(10).position(|byte| byte & 0x80 == 0)?;
    let (number, rest) = bytes.split_at(len);
    *bytes = rest;
    Some(number.iter().rev().fold(0, |value, byte| value << 7 | u64::from(byte & 0x7f)))
}

/// The file. The page reader calls `get_read` for each page header, and `get_bytes` for its data.
struct Source {
    file: Bytes,
    largest: u64,
    memory: u64,
}

impl Length for Source {
    fn len(&self) -> u64 {
        self.file.len() as u64
    }
}

impl ChunkReader for Source {
    type T = <Bytes as ChunkReader>::T;

    fn get_read(&self, start: u64) -> Result<Self::T> {
        // A header starts with three 32-bit fields: the type, the size unpacked and the size packed.
        let mut header = self.file.get(start as usize..).unwrap_or_default();
        let mut field = || {
            header = header.strip_prefix(&[0x15])?;
            varint(&mut header).map(|zigzag| zigzag / 2)
        };
        let unpacked = field().and(field()).filter(|&size| size <= self.largest);
        probe(2 * unpacked.ok_or_else(|| invalid("size"))? as usize, self.memory)?;
        self.file.get_read(start)
    }

    fn get_bytes(&self, start: u64, length: usize) -> Result<Bytes> {
        self.file.get_bytes(start, length)
    }
}

struct Pages {
    pages: SerializedPageReader<Source>,
    rows: usize,
    memory: u64,
}

impl Pages {
    fn check(&self, page: &Page) -> Result<()> {
        let values = page.num_values() as usize;
        if page.is_dictionary_page() {
            if values > 8 * page.buffer().len() {
                return Err(invalid("number of values"));
            }
            return probe(values * BYTES_PER_VALUE, self.memory);
        }
        if values > self.rows {
            return Err(invalid("number of values"));
        }
        if matches!(page.encoding(), Encoding::DELTA_LENGTH_BYTE_ARRAY | Encoding::DELTA_BYTE_ARRAY)
        {
            probe(values * BYTES_PER_VALUE, self.memory)?;
        }
        Ok(())
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let page = self.pages.get_next_page()?;
        page.as_ref().map(|page| self.check(page)).transpose()?;
        Ok(page)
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
