//! What the stored values of a Parquet column mean, by its logical or converted type.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use super::decimal;
use crate::cell::Cell;
use crate::cell::dates::NANOS_PER_DAY;
use crate::cell::shape::Shape;
use crate::error::Result;
use crate::format::columnar::{SECONDS_PER_MONTH, Tick, Visitor};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Number,
    Unsigned,
    Half,
    /// An integer with this many decimal places.
    Decimal(usize),
    Time(Tick),
    /// A count of this many nanoseconds since midnight.
    Clock(i128),
    /// Months, days and milliseconds, which are read as a count of milliseconds.
    Interval,
    Text,
    Boolean,
    /// A list, a map, or a column of nulls.
    Other,
}

impl Meaning {
    pub(super) fn of(column: &ColumnDescriptor) -> Self {
        use ConvertedType as C;
        let nanos = |unit: &TimeUnit| match unit {
            TimeUnit::MILLIS => 1_000_000,
            TimeUnit::MICROS => 1000,
            TimeUnit::NANOS => 1,
        };
        match (column.logical_type_ref(), column.converted_type(), column.physical_type()) {
            _ if column.max_rep_level() > 0 => Self::Other,
            (Some(LogicalType::Unknown), ..) => Self::Other,
            (Some(LogicalType::Timestamp(kind)), ..) => Self::Time(Tick::Nanos(nanos(&kind.unit))),
            (Some(LogicalType::Time(kind)), ..) => Self::Clock(nanos(&kind.unit)),
            (Some(LogicalType::Float16), ..) => Self::Half,
            (_, C::DECIMAL, _) => Self::Decimal(column.type_scale().max(0) as usize),
            (_, C::DATE, _) => Self::Time(Tick::Nanos(NANOS_PER_DAY)),
            (_, C::TIMESTAMP_MILLIS, _) => Self::Time(Tick::Nanos(1_000_000)),
            (_, C::TIMESTAMP_MICROS, _) => Self::Time(Tick::Nanos(1000)),
            (_, C::TIME_MILLIS, _) => Self::Clock(1_000_000),
            (_, C::TIME_MICROS, _) => Self::Clock(1000),
            (_, C::INTERVAL, _) => Self::Interval,
            (_, C::UINT_8 | C::UINT_16 | C::UINT_32 | C::UINT_64, _) => Self::Unsigned,
            (.., Type::INT96) => Self::Time(Tick::Nanos(1)),
            (.., Type::BOOLEAN) => Self::Boolean,
            (.., Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY) => Self::Text,
            _ => Self::Number,
        }
    }

    pub(super) fn shape(self) -> Option<Shape> {
        match self {
            Self::Time(_) | Self::Clock(_) => Some(Shape::Date),
            Self::Text | Self::Boolean => None,
            Self::Other => Some(Shape::Missing),
            _ => Some(Shape::Number),
        }
    }

    /// Shows `visitor` an integer, given as its `signed` and its `unsigned` reading.
    pub(super) fn integer(self, signed: i128, unsigned: u64, visitor: Visitor) -> Result<()> {
        match self {
            Self::Unsigned => visitor(Cell::Integer(unsigned.into())),
            // pandas writes a missing period as the least count.
            Self::Time(_) if signed == i64::MIN.into() => visitor(Cell::Missing),
            Self::Time(tick) => tick.visit(signed, visitor),
            Self::Clock(nanos) => visitor(Cell::Clock(signed * nanos)),
            Self::Decimal(places) => decimal::visit(signed, places, visitor),
            _ => visitor(Cell::Integer(signed)),
        }
    }

    pub(super) fn bytes(self, bytes: &[u8], visitor: Visitor) -> Result<()> {
        match (self, bytes) {
            (Self::Half, &[low, high]) => {
                visitor(Cell::F32(half::f16::from_le_bytes([low, high]).to_f32()))
            }
            (Self::Interval, _) if bytes.len() == 12 => {
                let counts =
                    bytes.as_chunks().0.iter().map(|&it| i128::from(u32::from_le_bytes(it)));
                let millis = [1000 * SECONDS_PER_MONTH, NANOS_PER_DAY / 1_000_000, 1];
                visitor(Cell::Integer(counts.zip(millis).map(|(count, unit)| count * unit).sum()))
            }
            (Self::Decimal(places), [_, ..]) => decimal::visit_bytes(bytes, places, visitor),
            _ => visitor(Cell::Text(&String::from_utf8_lossy(bytes))),
        }
    }
}
