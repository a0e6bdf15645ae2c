//! One value of a series, as the user knows it.

use std::fmt;

use super::dates;

/// One value of a [`Series`](crate::Series), for printing.
///
/// `Display` gives the shortest text that reads back as the same value. The text of a letter or
/// a label is the user's own and is not escaped.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// An integer, or a letter of a word that is all digits.
    Integer(i128),
    /// A single-precision number.
    F32(f32),
    /// A double-precision number.
    F64(f64),
    /// A letter.
    Letter(char),
    /// One of [`Options::order`](crate::Options::order).
    Label(&'a str),
    /// A point in time, as nanoseconds since 1970. Displays as `2024-01-31 13:05:00`.
    Time(i128),
}

impl Value<'_> {
    /// The value as JSON: a number, or a string for letters, labels, times, `"inf"` and `"-inf"`.
    pub fn to_json(&self) -> String {
        match self.to_f64() {
            Some(number) if number.is_finite() => self.to_string(),
            _ => serde_json::Value::String(self.to_string()).to_string(),
        }
    }

    /// The nearest `f64`, or `None` for a letter, a label or a time.
    pub fn to_f64(&self) -> Option<f64> {
        match *self {
            Self::Integer(n) => Some(n as f64),
            Self::F32(x) => Some(x.into()),
            Self::F64(x) => Some(x),
            Self::Letter(_) | Self::Label(_) | Self::Time(_) => None,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extreme = |x: f64| x != 0.0 && !(1e-5..1e16).contains(&x.abs());
        match *self {
            Self::Integer(n) => n.fmt(f),
            Self::F32(x) if extreme(x.into()) => fmt::LowerExp::fmt(&x, f),
            Self::F64(x) if extreme(x) => fmt::LowerExp::fmt(&x, f),
            Self::F32(x) => x.fmt(f),
            Self::F64(x) => x.fmt(f),
            Self::Letter(c) => c.fmt(f),
            Self::Label(text) => text.fmt(f),
            Self::Time(nanos) => dates::Timestamp(nanos).fmt(f),
        }
    }
}
