//! One cell: the spellings of numbers, missing values and dates, and how they are told apart.

pub(crate) mod dates;
pub(crate) mod lexicon;
pub(crate) mod moment;
pub(crate) mod number;
pub(crate) mod rounding;
pub(crate) mod shape;
pub(crate) mod value;
pub(crate) mod words;

use std::fmt;

use value::Value;

/// One cell of a format that has types.
#[derive(Clone, Copy)]
pub(crate) enum Cell<'a> {
    Missing,
    Integer(i128),
    F32(f32),
    F64(f64),
    /// A decimal that may have more digits than `f64` holds: the nearest float, and its text.
    Decimal(f64, &'a str),
    Boolean(bool),
    /// Nanoseconds since 1970.
    Instant(i128),
    /// Nanoseconds since midnight, or since a stopwatch started.
    Clock(i128),
    Text(&'a str),
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Missing => Ok(()),
            Self::Integer(n) => n.fmt(f),
            Self::F32(x) => Value::F32(x).fmt(f),
            Self::F64(x) => Value::F64(x).fmt(f),
            Self::Boolean(flag) => flag.fmt(f),
            Self::Instant(nanos) => dates::Timestamp(nanos).fmt(f),
            Self::Clock(nanos) => f.write_str(&dates::clock(nanos)),
            Self::Text(text) | Self::Decimal(_, text) => f.write_str(text),
        }
    }
}
