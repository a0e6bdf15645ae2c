//! A private copy of a whole file, which no other program can change.
//!
//! Mapping the user's file would save the copy, but is unsound: a write by another program changes
//! bytes that Rust holds to be constant, and a truncation kills the process with SIGBUS. So a file
//! is copied to memory, or, if it is large beside the memory limit, to a temporary file without a
//! name, whose pages the system can drop and read again at will.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::PathBuf;

use bytes::Bytes;
use memmap2::{Mmap, MmapMut};

use crate::error::{Error, Result, size};
use crate::job::Job;

/// A copy stays in memory if it is at most one part in this many of the memory limit. It does not
/// count towards the limit, so that the size of a file never decides whether it can be read.
const MEMORY_SHARE: u64 = 4;
/// A copy of up to this many bytes stays in memory under any limit.
const ALWAYS_IN_MEMORY: u64 = 1 << 20;
/// The variable that [`std::env::temp_dir`] reads first.
const FOLDER_VARIABLE: &str = if cfg!(windows) { "TMP" } else { "TMPDIR" };

/// The first `len` bytes of `file`, aligned to a page.
pub(super) fn take(file: &File, len: u64, job: &Job) -> Result<Bytes> {
    let limit = job.options.limits.max_memory;
    let is_small = len <= ALWAYS_IN_MEMORY.max(limit / MEMORY_SHARE);
    if is_small && let Some(memory) = allocate(len) {
        return copy_to_memory(file, memory);
    }
    let mut failure = io::Error::from(io::ErrorKind::NotFound);
    for folder in temporary_folders() {
        match tempfile::tempfile_in(folder).and_then(|copy| copy_to_disk(file, len, copy)) {
            Ok(bytes) => return Ok(bytes),
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                return Err(Error::io("cannot read it", error));
            }
            Err(error) => failure = error,
        }
    }
    if len <= limit
        && let Some(memory) = allocate(len)
    {
        return copy_to_memory(file, memory);
    }
    let what = format!("cannot make a working copy of its {}", size(len));
    let hint = format!("set {FOLDER_VARIABLE} to a folder with room, or raise --max-memory");
    Err(Error::io(&what, failure).hint(hint))
}

fn allocate(len: u64) -> Option<MmapMut> {
    let memory = MmapMut::map_anon(len.try_into().ok()?).ok()?;
    // With small pages the faults cost more than the copying. Advice may be refused.
    #[cfg(target_os = "linux")]
    let _ = memory.advise(memmap2::Advice::HugePage);
    Some(memory)
}

fn copy_to_memory(mut file: &File, mut memory: MmapMut) -> Result<Bytes> {
    match file.rewind().and_then(|()| file.read_exact(&mut memory)) {
        Ok(()) => Ok(Bytes::from_owner(memory)),
        Err(error) => Err(Error::io("cannot read it", explain_early_end(error))),
    }
}

/// Where a large copy may go, best first. `/tmp` is often held in memory, and `/var/tmp` is not.
fn temporary_folders() -> Vec<PathBuf> {
    let mut folders = vec![std::env::temp_dir()];
    if cfg!(unix) {
        let is_chosen = std::env::var_os(FOLDER_VARIABLE).is_some();
        folders.insert(usize::from(is_chosen), "/var/tmp".into());
    }
    folders
}

fn copy_to_disk(mut file: &File, len: u64, mut copy: File) -> io::Result<Bytes> {
    file.rewind()?;
    // The kernel does the copying, and shares the blocks where the file system can.
    if io::copy(&mut file.take(len), &mut copy)? < len {
        return Err(explain_early_end(io::ErrorKind::UnexpectedEof.into()));
    }
    // SAFETY: the file must not change while it is mapped. It has no name by which another program
    // could open it, and its only handle is closed when this function returns.
    #[allow(unsafe_code)]
    let map = unsafe { Mmap::map(&copy) }?;
    Ok(Bytes::from_owner(map))
}

/// Gives the reason why a file ended before the length that it had when it was opened.
pub(super) fn explain_early_end(error: io::Error) -> io::Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => io::Error::new(error.kind(), "it was cut short meanwhile"),
        _ => error,
    }
}
