//! NumPy's element types.

use crate::cell::Cell;
use crate::cell::dates::{self, NANOS_PER_DAY, NANOS_PER_SECOND};
use crate::cell::shape::Shape;
use crate::error::{Error, Result, quote};
use crate::format::columnar::Visitor;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    Signed,
    Unsigned,
    Float,
    /// A count of this many nanoseconds since 1970.
    Moment(i128),
    /// A count of this many months since 1970.
    Months(i128),
    /// A count of any unit of time.
    Duration,
    Bytes,
    Unicode,
    Padding,
}

#[derive(Clone, Copy)]
pub(super) struct Dtype {
    pub class: Class,
    pub size: usize,
    pub big_endian: bool,
}

impl Dtype {
    /// Parses a description such as `<f8`, `|u1` or `<M8[ns]`.
    pub(super) fn parse(descr: &str) -> Result<Self> {
        let big_endian =
            descr.starts_with('>') || cfg!(target_endian = "big") && !descr.starts_with('<');
        let bare = descr.trim_start_matches(['<', '>', '|', '=']);
        let (code, unit) = bare.split_once('[').unwrap_or((bare, ""));
        let size: Option<usize> =
            code.get(1..).and_then(|digits| digits.parse::<u32>().ok()).map(|n| n as usize);
        let parsed = match (code.bytes().next(), size) {
            (Some(b'O'), _) => {
                return Err(Error::unsupported(
                    "holds pickled Python objects, which are never loaded; save it with astype(float)",
                ));
            }
            (Some(b'i'), Some(size @ (1 | 2 | 4 | 8))) => Some((Class::Signed, size)),
            (Some(b'u'), Some(size @ (1 | 2 | 4 | 8))) | (Some(b'b'), Some(size @ 1)) => {
                Some((Class::Unsigned, size))
            }
            (Some(b'f'), Some(size @ (2 | 4 | 8))) => Some((Class::Float, size)),
            (Some(b'm'), Some(8)) => Some((Class::Duration, 8)),
            (Some(b'M'), Some(8)) => moment(unit).map(|class| (class, 8)),
            (Some(b'S'), Some(size @ 1..)) => Some((Class::Bytes, size)),
            (Some(b'U'), Some(size @ 1..)) => {
                size.checked_mul(4).map(|size| (Class::Unicode, size))
            }
            (Some(b'V'), Some(size @ 1..)) => Some((Class::Padding, size)),
            _ => None,
        };
        let (class, size) = parsed.ok_or_else(|| {
            Error::unsupported(format!(
                "has the dtype {}, which is not supported; save it as integers or float64",
                quote(descr)
            ))
        })?;
        Ok(Self { class, size, big_endian })
    }

    pub(super) fn shape(self) -> Option<Shape> {
        match self.class {
            Class::Moment(_) | Class::Months(_) => Some(Shape::Date),
            Class::Bytes | Class::Unicode | Class::Padding => None,
            _ => Some(Shape::Number),
        }
    }

    fn unsigned(self, bytes: &[u8]) -> u64 {
        let shift_in = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        if self.big_endian {
            bytes.iter().fold(0, shift_in)
        } else {
            bytes.iter().rev().fold(0, shift_in)
        }
    }

    /// Shows `visitor` the element in `bytes`.
    pub(super) fn visit(self, bytes: &[u8], visitor: Visitor) -> Result<()> {
        let text: String = match self.class {
            Class::Bytes | Class::Padding => String::from_utf8_lossy(bytes).into_owned(),
            Class::Unicode => {
                let letter = |unit| {
                    char::from_u32(self.unsigned(unit) as u32)
                        .unwrap_or(char::REPLACEMENT_CHARACTER)
                };
                bytes.chunks_exact(4).map(letter).collect()
            }
            _ => {
                let (bits, spare) = (self.unsigned(bytes), 64 - 8 * self.size);
                let signed = i128::from((bits << spare) as i64 >> spare);
                match (self.class, self.size) {
                    (Class::Unsigned, _) => return visitor(Cell::Integer(bits.into())),
                    (Class::Signed, _) => return visitor(Cell::Integer(signed)),
                    (Class::Float, 2) => {
                        return visitor(Cell::F32(half::f16::from_bits(bits as u16).to_f32()));
                    }
                    (Class::Float, 4) => return visitor(Cell::F32(f32::from_bits(bits as u32))),
                    (Class::Float, _) => return visitor(Cell::F64(f64::from_bits(bits))),
                    // Not a time.
                    _ if bits == 1 << 63 => return visitor(Cell::Missing),
                    (Class::Moment(nanos), _) => dates::timestamp(signed * nanos),
                    (Class::Months(12), _) => (1970 + signed).to_string(),
                    (Class::Months(_), _) => {
                        format!("{}-{:02}", 1970 + signed.div_euclid(12), signed.rem_euclid(12) + 1)
                    }
                    _ => return visitor(Cell::Integer(signed)),
                }
            }
        };
        visitor(Cell::Text(text.trim_end_matches('\0')))
    }
}

fn moment(unit: &str) -> Option<Class> {
    Some(Class::Moment(match unit.strip_suffix(']')? {
        "Y" => return Some(Class::Months(12)),
        "M" => return Some(Class::Months(1)),
        "W" => 7 * NANOS_PER_DAY,
        "D" => NANOS_PER_DAY,
        "h" => 3600 * NANOS_PER_SECOND,
        "m" => 60 * NANOS_PER_SECOND,
        "s" => NANOS_PER_SECOND,
        "ms" => 1_000_000,
        "us" => 1000,
        "ns" => 1,
        _ => return None,
    }))
}
