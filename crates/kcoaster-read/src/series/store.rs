//! The memory behind a series: a slice of one primitive type.

use std::fmt;

use bytemuck::Pod;
use bytes::Bytes;

use crate::cell::number::Number;
use crate::cell::value::Value;

/// The values of a series that are present, in order. Never holds NaN.
///
/// Text gives `I64`, `U64` or `F64`, letters and ordered labels give `U32` codes, and binary
/// formats may keep their own type.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Values<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

/// Evaluates an expression with the slice inside a [`Values`], whatever its element type.
///
/// ```
/// use kcoaster_read::{Values, with_values};
///
/// let rises = with_values!(Values::F64(&[1.0, 2.5]), |slice| slice[0] < slice[1]);
/// assert!(rises);
/// ```
#[macro_export]
macro_rules! with_values {
    ($values:expr, |$slice:ident| $body:expr) => {
        match $values {
            $crate::Values::I8($slice) => $body,
            $crate::Values::I16($slice) => $body,
            $crate::Values::I32($slice) => $body,
            $crate::Values::I64($slice) => $body,
            $crate::Values::U8($slice) => $body,
            $crate::Values::U16($slice) => $body,
            $crate::Values::U32($slice) => $body,
            $crate::Values::U64($slice) => $body,
            $crate::Values::F32($slice) => $body,
            $crate::Values::F64($slice) => $body,
        }
    };
}

/// A primitive type that [`Values`] can hold.
pub(crate) trait Element: Pod + PartialOrd + Send {
    fn view(bytes: &[u8]) -> Values<'_>;
    fn value(self) -> Value<'static>;
    /// `number` in this type: exactly for an integer type, and rounded for a float type.
    fn from_number(number: Number) -> Option<Self>;
}

macro_rules! elements {
    ($($type:ty, $variant:ident;)* => $value:expr, |$number:ident| $from:expr) => {$(
        impl Element for $type {
            fn view(bytes: &[u8]) -> Values<'_> {
                Values::$variant(if bytes.is_empty() { &[] } else { bytemuck::cast_slice(bytes) })
            }

            fn value(self) -> Value<'static> {
                $value(self.into())
            }

            fn from_number($number: Number) -> Option<Self> {
                $from
            }
        }
    )*};
}

elements! {
    i8, I8; i16, I16; i32, I32; i64, I64; u8, U8; u16, U16; u32, U32; u64, U64;
    => Value::Integer, |number| match number {
        Number::Integer(n) => n.try_into().ok(),
        Number::Float(x) => (x as i128).try_into().ok().filter(|_| x.fract() == 0.0),
    }
}
elements! { f32, F32; => Value::F32, |number| f64::from_number(number).map(|x| x as f32) }
elements! {
    f64, F64;
    => Value::F64, |number| match number {
        Number::Integer(n) => Some(n as f64),
        Number::Float(x) => Some(x),
    }
}

/// A slice of one [`Element`] type, in a vector or in the copy of a file.
#[derive(Clone)]
pub(crate) struct Store {
    bytes: Bytes,
    view: fn(&[u8]) -> Values<'_>,
}

impl Store {
    pub(crate) fn owned<T: Element>(mut values: Vec<T>) -> Self {
        struct Owner<T>(Vec<T>);
        impl<T: Pod> AsRef<[u8]> for Owner<T> {
            fn as_ref(&self) -> &[u8] {
                bytemuck::cast_slice(&self.0)
            }
        }
        values.shrink_to_fit();
        Self { bytes: Bytes::from_owner(Owner(values)), view: T::view }
    }

    /// `bytes` must be aligned for `T`.
    pub(crate) fn in_place<T: Element>(bytes: Bytes) -> Self {
        debug_assert!(bytes.is_empty() || bytemuck::try_cast_slice::<u8, T>(&bytes).is_ok());
        Self { bytes, view: T::view }
    }

    pub(crate) fn values(&self) -> Values<'_> {
        (self.view)(&self.bytes)
    }
}

impl fmt::Debug for Store {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values().fmt(f)
    }
}
