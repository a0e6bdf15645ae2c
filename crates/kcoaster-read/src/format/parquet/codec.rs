//! Unpacking the pages whose codec would make the `parquet` crate slow to build.
//!
//! That crate decodes Brotli only by way of the encoder too, which takes many times as long to
//! compile as the decoder. Its way to Snappy is fast only if all of it is fully optimised.

use std::io::Read;

use brotli_decompressor::Decompressor;
use parquet::basic::Compression;
use parquet::column::page::Page;
use parquet::errors::{ParquetError, Result};

/// The size of the Brotli decoder's input buffer.
const BUFFER: usize = 4096;

/// Whether pages so compressed are unpacked here.
pub(super) fn is_ours(compression: Compression) -> bool {
    matches!(compression, Compression::BROTLI(_) | Compression::SNAPPY)
}

/// Replaces the content of `page` by the `size` bytes that it unpacks to.
pub(super) fn unpack(compression: Compression, page: &mut Page, size: usize) -> Result<()> {
    // The levels at the start of a version 2 page are never compressed.
    let (buffer, levels) = match page {
        Page::DataPageV2 { is_compressed: false, .. } => return Ok(()),
        Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, .. } => {
            (buf, *def_levels_byte_len as usize + *rep_levels_byte_len as usize)
        }
        Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => (buf, 0),
    };
    let wrong_size = || ParquetError::General("a page does not unpack to its stated size".into());
    let (plain, packed) = buffer.split_at_checked(levels).ok_or_else(wrong_size)?;
    let mut unpacked = Vec::with_capacity(size);
    unpacked.extend_from_slice(plain);
    if size > levels && compression == Compression::SNAPPY {
        unpacked.resize(size, 0);
        let len = snap::raw::Decoder::new().decompress(packed, &mut unpacked[levels..]);
        unpacked.truncate(levels + len.map_err(std::io::Error::from)?);
    } else if size > levels {
        // One byte more than is due shows a page that is too long.
        Decompressor::new(packed, BUFFER).take(size as u64 + 1).read_to_end(&mut unpacked)?;
    }
    if unpacked.len() != size {
        return Err(wrong_size());
    }
    *buffer = unpacked.into();
    Ok(())
}
