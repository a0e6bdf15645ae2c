//! Parquet: the flat columns and the fields of structs, across all row groups.

mod arrow;
mod codec;
mod decimal;
mod declared;
mod depth;
mod meaning;
mod pages;

use bytes::Bytes;
use declared::{Declared, RangeIndex};
use meaning::Meaning;
use parquet::basic::LogicalType;
use parquet::column::reader::{ColumnReader::*, ColumnReaderImpl, get_column_reader};
use parquet::data_type::DataType;
use parquet::errors::ParquetError;
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};
use parquet::schema::types::ColumnDescPtr;

use super::columnar::{self, Columns, Visitor};
use crate::cell::Cell;
use crate::cell::dates::NANOS_PER_DAY;
use crate::error::{Error, Result, count, quote};
use crate::foreign::{damaged, guard, rejected};
use crate::job::Job;
use crate::select::survey::Survey;
use crate::series::Series;
use crate::series::labels::Labels;
use crate::source::content::Content;

const FORMAT: &str = "Parquet";
const MAGIC: &[u8] = b"PAR1";
/// A parsed footer takes up to this many times the room of its bytes.
const FOOTER_GROWTH: usize = 16;
/// The rows that are decoded at a time.
const BATCH: usize = 4096;
/// The Julian day of 1970-01-01, from which the old 96-bit timestamps count.
const JULIAN_1970: i128 = 2_440_588;

struct ParquetFile<'a> {
    content: Content,
    metadata: ParquetMetaData,
    declared: Declared,
    job: &'a Job<'a>,
}

/// Whether `content` is Parquet, whole or cut short, rather than text that starts with `PAR1`.
pub(crate) fn sniff(content: &Content) -> Result<bool> {
    let head = content.head()?;
    if !head.starts_with(MAGIC) {
        return Ok(false);
    }
    let tail = content.slice(content.len() - MAGIC.len() as u64..content.len())?;
    Ok(tail == MAGIC || head.get(MAGIC.len()) == Some(&pages::I32_FIELD))
}

/// The bytes of the footer, once they are known to be safe to parse.
fn footer(content: &Content, job: &Job) -> Result<Bytes> {
    // The file ends with the footer, its length in four bytes, and the magic.
    let end = content.len().saturating_sub(8);
    let len = match content.slice(end..content.len())?[..] {
        [a, b, c, d, b'P', b'A', b'R', b'1'] => u64::from(u32::from_le_bytes([a, b, c, d])),
        _ => return Err(Error::invalid("truncated Parquet file: it does not end with its footer")),
    };
    let unreadable = || damaged(FORMAT, "its footer has no readable schema");
    let start = end.checked_sub(len).ok_or_else(unreadable)?;
    job.budget.probe((len as usize).saturating_mul(FOOTER_GROWTH))?;
    let footer = content.slice(start..end)?;
    if depth::is_excessive(&footer).ok_or_else(unreadable)? {
        return Err(damaged(FORMAT, format!("its schema nests over {} deep", depth::LIMIT)));
    }
    Ok(footer)
}

pub(crate) fn read(content: Content, job: &Job) -> Result<Vec<Series>> {
    let footer = footer(&content, job)?;
    guard(FORMAT, || {
        let metadata = ParquetMetaDataReader::decode_metadata(&footer).map_err(convert)?;
        let declared = Declared::of(metadata.file_metadata());
        let file = ParquetFile { content, declared, metadata, job };
        if file.columns().is_empty() {
            return Err(Error::invalid("has no columns"));
        }
        // Some writers leave the total at 0. The row groups are what is read.
        let stated = file.metadata.file_metadata().num_rows();
        if stated != 0 && stated != file.rows(0) as i64 {
            return Err(damaged(FORMAT, "its row groups do not add up to its rows"));
        }
        columnar::read(&file, job)
    })
}

fn convert(error: ParquetError) -> Error {
    match error {
        ParquetError::External(inner) => match inner.downcast::<Error>() {
            Ok(ours) => *ours,
            Err(other) => damaged(FORMAT, &other).caused_by(other),
        },
        other => rejected(FORMAT, other),
    }
}

impl Columns for ParquetFile<'_> {
    fn surveys(&self) -> Vec<Survey> {
        let survey = |column: &ColumnDescPtr| {
            let name = column.path().string();
            let meaning = self.meaning(column);
            let unit = self.declared.durations.get(&name).copied();
            let unit = if meaning == Meaning::Interval { Some(1e-3) } else { unit };
            let is_index = self.declared.index.contains(&name);
            let mut survey = Survey::new(Some(name), meaning.shape()).declaring(is_index, unit);
            survey.declared_utc = matches!(
                column.logical_type_ref(),
                Some(LogicalType::Timestamp(kind)) if kind.is_adjusted_to_u_t_c
            );
            survey
        };
        self.columns().iter().map(survey).collect()
    }

    fn own_labels(&self, _: usize) -> Result<Option<Labels>> {
        let Some(RangeIndex { name, start, step, len }) = &self.declared.range else {
            return Ok(None);
        };
        // Other programs keep pandas' metadata when they add or drop rows.
        if *len != self.rows(0) as u64 {
            let (len, rows) = (count(*len as usize, "row"), self.rows(0));
            self.job
                .note(format!("ignored pandas' index, which is for {len} and not these {rows}"));
            return Ok(None);
        }
        let mut labels = Labels::named(name.clone());
        // The number of rows is only a claim until they are read.
        self.job.check_decompressed(self.rows(0).saturating_mul(size_of::<i64>()) as u64)?;
        for row in 0..self.rows(0) as i128 {
            let label = i128::from(*start) + row * i128::from(*step);
            labels.push(&label.to_string(), &self.job.budget)?;
        }
        Ok(Some(labels))
    }

    fn rows(&self, _: usize) -> usize {
        let groups = self.metadata.row_groups().iter();
        groups.fold(0, |rows: usize, group| rows.saturating_add(group.num_rows() as usize))
    }

    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()> {
        // A guard of its own lets the read go on without a column that nobody asked for.
        guard(FORMAT, || self.decode(column, rows, visitor))
    }
}

impl ParquetFile<'_> {
    fn columns(&self) -> &[ColumnDescPtr] {
        self.metadata.file_metadata().schema_descr().columns()
    }

    fn meaning(&self, column: &ColumnDescPtr) -> Meaning {
        match (Meaning::of(column), self.declared.periods.get(&column.path().string())) {
            (Meaning::Number, Some(&tick)) => Meaning::Time(tick),
            (meaning, _) => meaning,
        }
    }

    fn decode(&self, column: usize, mut wanted: usize, visitor: Visitor) -> Result<()> {
        let descriptor = &self.columns()[column];
        if descriptor.max_rep_level() > 0 {
            let name = quote(&descriptor.path().string());
            let error = Error::unsupported(format!("the column {name} holds lists"));
            return Err(error.hint("choose another with -c"));
        }
        let meaning = self.meaning(descriptor);
        let mut unpacked = 0u64;
        for group in self.metadata.row_groups() {
            let chunk = group.column(column);
            let present = group.num_rows() as usize;
            let rows = present.min(wanted);
            if rows == 0 {
                continue;
            }
            wanted -= rows;
            unpacked = unpacked.saturating_add(chunk.uncompressed_size() as u64);
            self.job.check_decompressed(unpacked)?;
            let memory = self.job.budget.spare() as u64;
            let pages = pages::reader(&self.content, chunk, present, memory).map_err(convert)?;
            let chunk = Chunk { rows, defined: descriptor.max_def_level(), visitor: &mut *visitor };
            match get_column_reader(descriptor.clone(), pages) {
                BoolColumnReader(it) => chunk.read(it, |&flag, to| to(Cell::Boolean(flag))),
                Int32ColumnReader(it) => {
                    chunk.read(it, |&n, to| meaning.integer(n.into(), (n as u32).into(), to))
                }
                Int64ColumnReader(it) => {
                    chunk.read(it, |&n, to| meaning.integer(n.into(), n as u64, to))
                }
                Int96ColumnReader(it) => chunk.read(it, |stamp, to| {
                    let part = |i: usize| i128::from(stamp.data()[i]);
                    let nanos = (part(2) - JULIAN_1970) * NANOS_PER_DAY + (part(1) << 32 | part(0));
                    meaning.integer(nanos, 0, to)
                }),
                FloatColumnReader(it) => chunk.read(it, |&x, to| to(Cell::F32(x))),
                DoubleColumnReader(it) => chunk.read(it, |&x, to| to(Cell::F64(x))),
                ByteArrayColumnReader(it) => chunk.read(it, |x, to| meaning.bytes(x.data(), to)),
                FixedLenByteArrayColumnReader(it) => {
                    chunk.read(it, |x, to| meaning.bytes(x.data(), to))
                }
            }?;
        }
        Ok(())
    }
}

/// The part of a column that is in one row group.
struct Chunk<'v> {
    rows: usize,
    /// The definition level of a value that is not null.
    defined: i16,
    visitor: Visitor<'v>,
}

impl Chunk<'_> {
    fn read<T: DataType>(
        mut self,
        mut reader: ColumnReaderImpl<T>,
        show: impl Fn(&T::T, Visitor) -> Result<()>,
    ) -> Result<()> {
        let short = || damaged(FORMAT, "a column has fewer values than its row group has rows");
        let mut levels = Vec::new();
        let mut values = Vec::new();
        while self.rows > 0 {
            levels.clear();
            values.clear();
            let batch =
                reader.read_records(self.rows.min(BATCH), Some(&mut levels), None, &mut values);
            let (rows, ..) = batch.map_err(convert)?;
            self.rows = self.rows.checked_sub(rows).filter(|_| rows > 0).ok_or_else(short)?;
            // A required column has no levels.
            levels.resize(rows, self.defined);
            let mut present = values.iter();
            for &level in &levels {
                match level == self.defined {
                    true => show(present.next().ok_or_else(short)?, self.visitor)?,
                    false => (self.visitor)(Cell::Missing)?,
                }
            }
        }
        Ok(())
    }
}
