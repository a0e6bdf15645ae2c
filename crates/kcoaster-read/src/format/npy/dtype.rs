//! NumPy's element types.

use crate::cell::Cell;
use crate::cell::shape::Shape;
use crate::error::{Error, Result, quote};
use crate::format::columnar::{Tick, Visitor};

/// The count that stands for "not a time".
const NOT_A_TIME: i128 = i64::MIN as i128;

#[derive(Clone, PartialEq)]
pub(super) enum Class {
    Signed,
    Unsigned,
    Float,
    Boolean,
    Time(Tick),
    /// A count of a unit of time, with its seconds if it has a unit.
    Duration(Option<f64>),
    Bytes,
    Unicode,
    /// Of a known size, so that the fields beside it can be read, but not readable itself. Holds
    /// the dtype as the header describes it.
    Opaque(String),
}

#[derive(Clone)]
pub(super) struct Dtype {
    pub class: Class,
    pub size: usize,
    pub big_endian: bool,
}

impl Dtype {
    /// Parses a description such as `<f8`, `|u1` or `<M8[15m]`.
    pub(super) fn parse(descr: &str) -> Result<Self> {
        let big_endian =
            descr.starts_with('>') || cfg!(target_endian = "big") && !descr.starts_with('<');
        let bare = descr.trim_start_matches(['<', '>', '|', '=']);
        let (code, unit) = bare.split_once('[').unwrap_or((bare, ""));
        if code.starts_with('O') {
            return Err(Error::unsupported(
                "holds pickled Python objects, which are never loaded; save it with astype(float)",
            ));
        }
        let count = code.get(1..).and_then(|digits| digits.parse::<u32>().ok());
        let mut size = count.ok_or_else(|| unsupported(descr))? as usize;
        let class = match (code.as_bytes()[0], size) {
            (b'i', 1 | 2 | 4 | 8) => Class::Signed,
            (b'u', 1 | 2 | 4 | 8) => Class::Unsigned,
            (b'f', 2 | 4 | 8) => Class::Float,
            (b'b', 1) => Class::Boolean,
            (b'm', 8) => Class::Duration(tick(unit).and_then(Tick::seconds)),
            // Units below a nanosecond span a few months at most, and so are no dates.
            (b'M', 8) => tick(unit).map_or(Class::Duration(None), Class::Time),
            (b'S', _) => Class::Bytes,
            (b'U', _) => {
                size = size.saturating_mul(4);
                Class::Unicode
            }
            _ => Class::Opaque(descr.to_owned()),
        };
        Ok(Self { class, size, big_endian })
    }

    pub(super) fn shape(&self) -> Option<Shape> {
        match self.class {
            Class::Time(_) => Some(Shape::Date),
            Class::Boolean | Class::Bytes | Class::Unicode => None,
            Class::Opaque(_) => Some(Shape::Missing),
            _ => Some(Shape::Number),
        }
    }

    fn unsigned(&self, bytes: &[u8]) -> u64 {
        let shift_in = |value: u64, &byte: &u8| value << 8 | u64::from(byte);
        match self.big_endian {
            true => bytes.iter().fold(0, shift_in),
            false => bytes.iter().rfold(0, shift_in),
        }
    }

    fn signed(&self, bytes: &[u8]) -> i128 {
        let spare = 64 - 8 * bytes.len();
        i128::from((self.unsigned(bytes) << spare) as i64 >> spare)
    }

    fn float(&self, bytes: &[u8]) -> Cell<'static> {
        let bits = self.unsigned(bytes);
        match bytes.len() {
            2 => Cell::F32(half::f16::from_bits(bits as u16).to_f32()),
            4 => Cell::F32(f32::from_bits(bits as u32)),
            _ => Cell::F64(f64::from_bits(bits)),
        }
    }

    /// Shows `visitor` the element in `bytes`.
    pub(super) fn visit(&self, bytes: &[u8], visitor: Visitor) -> Result<()> {
        match &self.class {
            Class::Time(_) | Class::Duration(_) if self.signed(bytes) == NOT_A_TIME => {
                visitor(Cell::Missing)
            }
            Class::Time(tick) => tick.visit(self.signed(bytes), visitor),
            Class::Signed | Class::Duration(_) => visitor(Cell::Integer(self.signed(bytes))),
            Class::Unsigned => visitor(Cell::Integer(self.unsigned(bytes).into())),
            Class::Float => visitor(self.float(bytes)),
            Class::Boolean => visitor(Cell::Boolean(bytes[0] != 0)),
            Class::Bytes => {
                visitor(Cell::Text(String::from_utf8_lossy(bytes).trim_end_matches('\0')))
            }
            Class::Unicode => {
                let letters = bytes.chunks_exact(4).map(|unit| self.unsigned(unit) as u32);
                let text: String = letters.map(character).collect();
                visitor(Cell::Text(text.trim_end_matches('\0')))
            }
            Class::Opaque(descr) => Err(unsupported(descr)),
        }
    }
}

pub(super) fn character(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(super) fn unsupported(descr: &str) -> Error {
    Error::unsupported(format!("has the dtype {}, which is not supported", quote(descr)))
        .hint("save it as integers or float64")
}

/// The tick that `unit` describes, as in `15m]`.
fn tick(unit: &str) -> Option<Tick> {
    let unit = unit.strip_suffix(']')?;
    let (digits, name) = unit.split_at(unit.find(|c: char| !c.is_ascii_digit())?);
    Tick::of_unit(name, if digits.is_empty() { 1 } else { digits.parse().ok()? })
}
