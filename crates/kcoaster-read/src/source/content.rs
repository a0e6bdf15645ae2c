//! The content of an input, which is read in parts or as a whole.

use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;

use super::snapshot;
use super::stream::{CHUNK, drain};
use crate::error::{Error, Result};
use crate::job::Job;

/// Enough bytes to tell every format by.
const HEAD: u64 = 256;

#[derive(Clone)]
pub(crate) enum Content {
    /// A regular file, and its length when it was opened. What is appended later is not read.
    File(Arc<File>, u64),
    Bytes(Bytes),
}

impl Content {
    pub(crate) fn open(path: &Path, job: &Job) -> Result<Self> {
        if path.is_dir() {
            let error = Error::io("cannot read it", io::ErrorKind::IsADirectory.into());
            return Err(error.hint("name one file in it"));
        }
        let file = File::open(path).map_err(|error| Error::io("cannot open it", error))?;
        match file.metadata() {
            // The kernel's own files state a length of 0, or of one page, whatever they hold.
            Ok(metadata) if metadata.is_file() && !matches!(metadata.len(), 0 | 4096) => {
                Ok(Self::File(Arc::new(file), metadata.len()))
            }
            _ => Self::from_stream(file, job),
        }
    }

    pub(crate) fn from_stream(reader: impl Read, job: &Job) -> Result<Self> {
        drain(reader, None, job).map(Self::Bytes)
    }

    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::File(_, len) => *len,
            Self::Bytes(bytes) => bytes.len() as u64,
        }
    }

    /// The first few bytes.
    pub(crate) fn head(&self) -> Result<Bytes> {
        self.slice(0..HEAD)
    }

    /// The part of `range` that lies within the content.
    pub(crate) fn slice(&self, range: Range<u64>) -> Result<Bytes> {
        let end = range.end.min(self.len());
        let start = range.start.min(end);
        if let Self::Bytes(bytes) = self {
            return Ok(bytes.slice(start as usize..end as usize));
        }
        let mut part = vec![0; (end - start) as usize];
        self.read_at(start, &mut part)?;
        Ok(part.into())
    }

    /// Fills `buffer` from the offset `at` on.
    pub(crate) fn read_at(&self, at: u64, buffer: &mut [u8]) -> Result<()> {
        let mut reader = ContentReader { content: self.clone(), at };
        reader.read_exact(buffer).map_err(|error| Error::io("cannot read it", error))
    }

    /// The content from the offset `at` on.
    pub(crate) fn reader(&self, at: u64) -> BufReader<ContentReader> {
        BufReader::with_capacity(CHUNK / 8, ContentReader { content: self.clone(), at })
    }

    /// The whole content, which nothing can change afterwards.
    pub(crate) fn into_bytes(self, job: &Job) -> Result<Bytes> {
        match self {
            Self::File(file, len) => snapshot::take(&file, len, job),
            Self::Bytes(bytes) => Ok(bytes),
        }
    }
}

/// Reads a [`Content`] from some position on. Several may be in use at once, on one thread.
pub(crate) struct ContentReader {
    content: Content,
    at: u64,
}

impl Read for ContentReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.content.len().saturating_sub(self.at);
        let len = left.min(buffer.len() as u64) as usize;
        match &self.content {
            _ if len == 0 => {}
            Content::Bytes(all) => buffer[..len].copy_from_slice(&all[self.at as usize..][..len]),
            Content::File(file, _) => {
                let mut file: &File = file;
                file.seek(SeekFrom::Start(self.at))?;
                file.read_exact(&mut buffer[..len]).map_err(snapshot::explain_early_end)?;
            }
        }
        self.at += len as u64;
        Ok(len)
    }
}
