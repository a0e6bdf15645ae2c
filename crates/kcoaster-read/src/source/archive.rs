//! Zip archives: a zipped table, an `.npz` file, or the parts of a workbook.

use std::io::{self, Cursor, Read};

use bytes::Bytes;
use zip::ZipArchive;

use super::stream::drain;
use crate::cell::words::is_one_of;
use crate::error::{Error, Result, choices, quote};
use crate::foreign::{guard, rejected};
use crate::job::Job;

const FORMAT: &str = "zip, xlsx or ods";

pub(crate) struct Archive {
    pub bytes: Bytes,
    zip: ZipArchive<Cursor<Bytes>>,
    /// The index and the name of each member that is not a folder.
    members: Vec<(usize, String)>,
}

impl Archive {
    pub(super) fn open(bytes: Bytes) -> Result<Self> {
        guard(FORMAT, || {
            let mut zip = ZipArchive::new(Cursor::new(bytes.clone())).map_err(broken)?;
            let mut members = Vec::new();
            for index in 0..zip.len() {
                let entry = zip.by_index_raw(index).map_err(broken)?;
                if entry.encrypted() {
                    return Err(Error::unsupported("is an encrypted zip archive; unpack it first"));
                }
                if !entry.is_dir() {
                    members.push((index, entry.name().map_err(broken)?.to_string()));
                }
            }
            Ok(Self { bytes, zip, members })
        })
    }

    /// The index of the member called `name`, in any letter case.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.members.iter().find(|member| member.1.eq_ignore_ascii_case(name)).map(|found| found.0)
    }

    /// The members that the user put in.
    fn files(&self) -> impl Iterator<Item = &(usize, String)> {
        self.members.iter().filter(|member| !is_litter(&member.1))
    }

    /// The index of the user's file, if there is just one.
    pub(super) fn only_file(&self) -> Option<usize> {
        let mut files = self.files();
        match (files.next(), files.next(), &self.members[..]) {
            (Some((index, _)), None, _) | (None, _, [(index, _)]) => Some(*index),
            _ => None,
        }
    }

    pub(crate) fn not_one_file(&self) -> Error {
        let names = choices(self.files().map(|file| quote(&file.1)));
        if names.is_empty() {
            return Error::invalid("is a zip archive with no file in it");
        }
        let error = Error::unsupported(format!("is a zip archive of several files ({names})"));
        error.hint("unpack the one to read")
    }

    pub(crate) fn unpack(&mut self, index: usize, job: &Job) -> Result<Bytes> {
        guard(FORMAT, || drain(self.zip.by_index(index).map_err(broken)?, Some("zip"), job))
    }

    /// The name and the true size of each member. Each is unpacked once, to nowhere, since its
    /// stated size may be false, and its checksum too.
    pub(crate) fn measure(&mut self, job: &Job) -> Result<Vec<(&str, u64)>> {
        guard(FORMAT, || {
            let mut sizes = Vec::new();
            let mut total = 0u64;
            for (index, name) in &self.members {
                let entry = self.zip.by_index(*index).map_err(broken)?;
                job.check_decompressed(total.saturating_add(entry.size()))?;
                let room = (job.options.limits.max_decompressed - total).saturating_add(1);
                let size = io::copy(&mut entry.take(room), &mut io::sink()).map_err(broken)?;
                total += size;
                job.check_decompressed(total)?;
                sizes.push((name.as_str(), size));
            }
            Ok(sizes)
        })
    }
}

fn broken(error: impl std::error::Error + Send + Sync + 'static) -> Error {
    rejected(FORMAT, error)
}

/// Whether `path` is one of the hidden files that file managers leave in a folder.
fn is_litter(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let is_windows = is_one_of(name, &["Thumbs.db", "desktop.ini"]);
    path.starts_with("__MACOSX/") || name.starts_with('.') || is_windows
}
