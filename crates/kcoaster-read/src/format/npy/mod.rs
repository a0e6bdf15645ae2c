//! NumPy's `.npy` format, versions 1 to 3: vectors, matrices and flat records.

mod dtype;
mod header;

use bytes::Bytes;
use dtype::Class;
use header::Field;
pub(crate) use header::MAGIC;

use super::columnar::{self, Columns, Visitor};
use crate::error::{Error, Result};
use crate::foreign::damaged;
use crate::job::Job;
use crate::select::survey::Survey;
use crate::series::Series;
use crate::series::screen::from_bytes;

const MAX_COLUMNS: usize = 1 << 18;

struct Array<'a> {
    data: Bytes,
    /// One for each column, with the offset of its first element in `data`.
    fields: Vec<Field>,
    rows: usize,
    /// The bytes from one row to the next.
    stride: usize,
    job: &'a Job<'a>,
}

pub(crate) fn read(bytes: Bytes, job: &Job) -> Result<Vec<Series>> {
    let header = header::parse(&bytes)?;
    let item = header.item_size;
    let needed = header.shape.iter().try_fold(item, |bytes: usize, &n| bytes.checked_mul(n));
    let needed =
        needed.filter(|_| item > 0).ok_or_else(|| damaged(".npy", "its size is impossible"))?;
    let present = bytes.len() - header.offset;
    if present < needed {
        return Err(Error::invalid(format!(
            "truncated .npy file: its header promises {needed} bytes of data, but {present} follow"
        )));
    } else if present > needed {
        job.warn(format!("ignored {} bytes after the array", present - needed));
    }

    let is_plain = matches!(header.fields[..], [Field { name: None, .. }]);
    if let [only] = &header.fields[..]
        && let Class::Opaque(descr) = &only.dtype.class
    {
        return Err(dtype::unsupported(descr));
    }
    let lengths: Vec<usize> = header.shape.iter().copied().filter(|&n| n != 1).collect();
    let (rows, columns) = match lengths[..] {
        _ if needed == 0 => (0, 1),
        [] => (1, 1),
        [rows] => (rows, 1),
        [rows, columns] if is_plain && columns <= MAX_COLUMNS => (rows, columns),
        _ => {
            let error = Error::unsupported(format!("has the shape {:?}", header.shape));
            return Err(error.hint("save the series as a one-dimensional array"));
        }
    };
    let (step, stride) =
        if header.fortran_order { (rows * item, item) } else { (item, columns * item) };
    let mut fields = Vec::new();
    for column in 0..columns {
        let moved = |field: &Field| Field { offset: column * step + field.offset, ..field.clone() };
        fields.extend(header.fields.iter().map(moved));
    }
    if fields.is_empty() {
        return Err(Error::unsupported("holds raw bytes, not numbers"));
    }
    columnar::read(&Array { data: bytes.slice(header.offset..), fields, rows, stride, job }, job)
}

impl Columns for Array<'_> {
    fn surveys(&self) -> Vec<Survey> {
        let survey = |Field { name, dtype, .. }: &Field| {
            let unit = if let Class::Duration(seconds) = dtype.class { seconds } else { None };
            Survey::new(name.clone(), dtype.shape()).declaring(false, unit)
        };
        self.fields.iter().map(survey).collect()
    }

    fn rows(&self, _: usize) -> usize {
        self.rows
    }

    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        let Field { dtype, offset, .. } = &self.fields[column];
        (0..rows.min(self.rows)).try_for_each(|row| {
            dtype.visit(&self.data[offset + row * self.stride..][..dtype.size], visitor)
        })
    }

    fn whole(&self, column: usize) -> Option<Result<Series>> {
        let Field { dtype, offset, .. } = &self.fields[column];
        let native = dtype.size == 1 || dtype.big_endian == cfg!(target_endian = "big");
        if !native || dtype.size != self.stride || self.job.lexicon.is_ordered() {
            return None;
        }
        let view = match (&dtype.class, dtype.size) {
            (Class::Signed, 1) => from_bytes::<i8>,
            (Class::Signed, 2) => from_bytes::<i16>,
            (Class::Signed, 4) => from_bytes::<i32>,
            (Class::Signed, 8) => from_bytes::<i64>,
            (Class::Unsigned, 1) => from_bytes::<u8>,
            (Class::Boolean, _) if self.data.iter().all(|&byte| byte <= 1) => from_bytes::<u8>,
            (Class::Unsigned, 2) => from_bytes::<u16>,
            (Class::Unsigned, 4) => from_bytes::<u32>,
            (Class::Unsigned, 8) => from_bytes::<u64>,
            (Class::Float, 4) => from_bytes::<f32>,
            (Class::Float, 8) => from_bytes::<f64>,
            _ => return None,
        };
        Some(view(self.data.slice(*offset..offset + self.rows * dtype.size), self.job))
    }
}
