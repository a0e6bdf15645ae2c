//! Opening a workbook with the parser for its type.

use std::io::Cursor;

use bytes::Bytes;
use calamine::{Ods, OdsError, Reader, Xls, XlsError, XlsOptions, Xlsx, XlsxError};

use super::sizes::BYTES_PER_CELL;
use crate::error::{Error, Result};
use crate::foreign::rejected;
use crate::job::Job;

#[derive(Clone, Copy)]
pub(crate) enum BookType {
    Xlsx,
    Xls,
    Ods,
}

impl BookType {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Xlsx => "xlsx",
            Self::Xls => "xls",
            Self::Ods => "ods",
        }
    }
}

/// In place of `calamine::Sheets`, which would compile the parser of xlsb files too.
pub(super) enum Parser {
    Xlsx(Box<Xlsx<Cursor<Bytes>>>),
    Xls(Box<Xls<Cursor<Bytes>>>),
    Ods(Box<Ods<Cursor<Bytes>>>),
}

impl Parser {
    pub(super) fn open(bytes: Bytes, book_type: BookType, job: &Job) -> Result<Self> {
        match book_type {
            BookType::Xlsx => match Xlsx::new(Cursor::new(bytes)) {
                Ok(book) => Ok(Self::Xlsx(Box::new(book))),
                Err(error) => Err(rejected(book_type.name(), error)),
            },
            BookType::Ods => match Ods::new(Cursor::new(bytes)) {
                Ok(book) => Ok(Self::Ods(Box::new(book))),
                Err(OdsError::Password) => Err(encrypted()),
                Err(error) => Err(rejected(book_type.name(), error)),
            },
            BookType::Xls => open_xls(bytes, job),
        }
    }
}

/// The parser fills each sheet's whole rectangle, which few bytes can make vast. So it is allowed
/// a number of cells that is known to fit, and more each time that it asks.
fn open_xls(bytes: Bytes, job: &Job) -> Result<Parser> {
    let mut cells = bytes.len();
    loop {
        job.budget.probe(cells.saturating_mul(BYTES_PER_CELL))?;
        let mut options = XlsOptions::default();
        options.max_cells = cells;
        match Xls::new_with_options(Cursor::new(bytes.clone()), options) {
            Ok(book) => return Ok(Parser::Xls(Box::new(book))),
            Err(XlsError::CellLimitExceeded { requested, .. }) => {
                job.check_decompressed(requested.saturating_mul(BYTES_PER_CELL) as u64)?;
                cells = requested.max(cells.saturating_mul(2));
            }
            Err(XlsError::Password) => return Err(encrypted()),
            // An encrypted xlsx workbook comes in the same container as an xls one.
            Err(_) if matches!(Xlsx::new(Cursor::new(bytes.clone())), Err(XlsxError::Password)) => {
                return Err(encrypted());
            }
            Err(error) => return Err(rejected(BookType::Xls.name(), error)),
        }
    }
}

pub(super) fn encrypted() -> Error {
    Error::unsupported("is an encrypted workbook; save a copy without the password")
}
