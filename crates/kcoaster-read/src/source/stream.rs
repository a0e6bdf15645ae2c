//! Reading a pipe or a decompressor to its end, within the limits.

use std::io::{self, Read};

use bytes::Bytes;

use crate::error::{Error, Result};
use crate::foreign::rejected;
use crate::job::Job;

/// The bytes of one read from a stream.
pub(super) const CHUNK: usize = 1 << 16;

/// All that `reader` gives. `packed` names its compression, if it has any.
pub(super) fn drain(mut reader: impl Read, packed: Option<&str>, job: &Job) -> Result<Bytes> {
    let mut bytes = Vec::new();
    let mut chunk = vec![0; CHUNK];
    loop {
        let read = match (reader.read(&mut chunk), packed) {
            (Ok(0), _) => break,
            (Ok(read), _) => read,
            (Err(error), _) if error.kind() == io::ErrorKind::Interrupted => continue,
            (Err(error), Some(format)) => return Err(rejected(format, error)),
            (Err(error), None) => return Err(Error::io("cannot read it", error)),
        };
        if packed.is_some() {
            job.check_decompressed((bytes.len() + read) as u64)?;
        }
        job.budget.extend(&mut bytes, &chunk[..read])?;
    }
    bytes.shrink_to_fit();
    Ok(bytes.into())
}
