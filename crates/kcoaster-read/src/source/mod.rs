//! Getting at the bytes of an input: files, pipes, compression, archives and encodings.

pub(crate) mod archive;
pub(crate) mod content;
pub(crate) mod decode;
pub(crate) mod lines;
mod snapshot;
mod stream;
pub(crate) mod window;

use std::io::{self, BufRead, Read};

use archive::Archive;
use content::Content;
use flate2::bufread::GzDecoder;
use stream::drain;

use crate::error::{Error, Result};
use crate::foreign::rejected;
use crate::job::Job;

/// A compressed workbook in an archive is as deep as real files go.
const MAX_LAYERS: usize = 4;

/// An input without its layers of compression.
pub(crate) enum Unpacked {
    File(Content),
    /// A zip archive of several files, as a workbook is.
    Archive(Archive),
}

pub(crate) fn unpack(mut content: Content, job: &Job) -> Result<Unpacked> {
    for _ in 0..MAX_LAYERS {
        let bytes = match content.head()?[..] {
            [0x1f, 0x8b, ..] => {
                let members = GzipMembers(Some(GzDecoder::new(content.reader(0))));
                drain(members, Some("gzip"), job)?
            }
            // A frame of data, or one that decoders skip, with which pzstd starts.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let frames = zstd::Decoder::with_buffer(content.reader(0));
                drain(frames.map_err(|error| rejected("zstd", error))?, Some("zstd"), job)?
            }
            [b'P', b'K', 3, 4, ..] => {
                let mut archive = Archive::open(content.into_bytes(job)?)?;
                match archive.only_file() {
                    Some(member) => archive.unpack(member, job)?,
                    None => return Ok(Unpacked::Archive(archive)),
                }
            }
            _ => return Ok(Unpacked::File(content)),
        };
        content = Content::Bytes(bytes);
    }
    Err(Error::limit("is compressed too many times over; unpack it first"))
}

/// The members of a gzip file, end to end. Unlike `MultiGzDecoder` it passes over the zeros that
/// pad a file to whole blocks, as gzip itself does.
struct GzipMembers<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for GzipMembers<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let read = member.read(buffer)?;
            if read > 0 || buffer.is_empty() {
                return Ok(read);
            }
            let another = skip_zeros(member.get_mut())?;
            self.0 =
                self.0.take().filter(|_| another).map(|done| GzDecoder::new(done.into_inner()));
        }
        Ok(0)
    }
}

/// Passes over zero bytes, and says whether anything follows them.
fn skip_zeros(reader: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let buffered = reader.fill_buf()?;
        match buffered.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!buffered.is_empty()),
            zeros => reader.consume(zeros),
        }
    }
}
