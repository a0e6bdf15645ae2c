//! What the stored values of a Parquet column mean, by its logical or converted type.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type};
use parquet::schema::types::ColumnDescriptor;

use crate::cell::Cell;
use crate::cell::dates::{self, NANOS_PER_DAY};
use crate::cell::shape::Shape;
use crate::error::{Error, Result};
use crate::format::columnar::Visitor;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Number,
    Unsigned,
    Half,
    /// An integer with this many decimal places.
    Decimal(i32),
    /// A count of this many nanoseconds, since 1970 and since midnight.
    Moment(i128),
    Clock(i128),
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
            (Some(LogicalType::Timestamp(kind)), ..) => Self::Moment(nanos(&kind.unit)),
            (Some(LogicalType::Time(kind)), ..) => Self::Clock(nanos(&kind.unit)),
            (Some(LogicalType::Float16), ..) => Self::Half,
            (_, C::DECIMAL, _) => Self::Decimal(column.type_scale()),
            (_, C::DATE, _) => Self::Moment(NANOS_PER_DAY),
            (_, C::TIMESTAMP_MILLIS, _) => Self::Moment(1_000_000),
            (_, C::TIMESTAMP_MICROS, _) => Self::Moment(1000),
            (_, C::TIME_MILLIS, _) => Self::Clock(1_000_000),
            (_, C::TIME_MICROS, _) => Self::Clock(1000),
            (_, C::UINT_8 | C::UINT_16 | C::UINT_32 | C::UINT_64, _) => Self::Unsigned,
            (.., Type::INT96) => Self::Moment(1),
            (.., Type::BOOLEAN) => Self::Boolean,
            (.., Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY) => Self::Text,
            _ => Self::Number,
        }
    }

    pub(super) fn shape(self) -> Option<Shape> {
        match self {
            Self::Moment(_) | Self::Clock(_) => Some(Shape::Date),
            Self::Text | Self::Boolean => None,
            Self::Other => Some(Shape::Missing),
            _ => Some(Shape::Number),
        }
    }

    /// Shows `visitor` an integer, given as its `signed` and its `unsigned` reading.
    pub(super) fn integer(self, signed: i128, unsigned: u64, visitor: Visitor) -> Result<()> {
        match self {
            Self::Unsigned => visitor(Cell::Integer(unsigned.into())),
            Self::Moment(nanos) => visitor(Cell::Text(&dates::timestamp(signed * nanos))),
            Self::Clock(nanos) => visitor(Cell::Text(&dates::clock(signed * nanos))),
            Self::Decimal(places @ 1..=38) if signed % 10i128.pow(places as u32) == 0 => {
                visitor(Cell::Integer(signed / 10i128.pow(places as u32)))
            }
            Self::Decimal(places @ 1..) => {
                visitor(Cell::F64(format!("{signed}e-{places}").parse().map_err(Error::invalid)?))
            }
            _ => visitor(Cell::Integer(signed)),
        }
    }

    pub(super) fn bytes(self, bytes: &[u8], visitor: Visitor) -> Result<()> {
        match (self, bytes) {
            (Self::Half, &[low, high]) => {
                visitor(Cell::F32(half::f16::from_le_bytes([low, high]).to_f32()))
            }
            (Self::Decimal(_), [first, rest @ ..]) => {
                // Two's complement, the most significant byte first.
                let shift_in = |n: i128, &byte: &u8| n.checked_mul(256)?.checked_add(byte.into());
                let unscaled = rest.iter().try_fold(i128::from(*first as i8), shift_in);
                self.integer(
                    unscaled
                        .ok_or_else(|| Error::unsupported("a decimal has more than 38 digits"))?,
                    0,
                    visitor,
                )
            }
            _ => visitor(Cell::Text(&String::from_utf8_lossy(bytes))),
        }
    }
}
