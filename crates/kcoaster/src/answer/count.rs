//! An exact count of any size.

use std::fmt;
use std::str::FromStr;

use dashu_int::UBig;

/// A non-negative integer of any size: a number of rollercoasters, or a place in their list.
///
/// It prints and parses in decimal. [`to_le_bytes`](Count::to_le_bytes) hands it to a big-integer
/// library.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(pub(crate) UBig);

impl Count {
    /// The value, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }

    /// The value in base 256, least significant byte first.
    pub fn to_le_bytes(&self) -> Vec<u8> {
        self.0.to_le_bytes().into()
    }

    /// The inverse of [`to_le_bytes`](Count::to_le_bytes).
    pub fn from_le_bytes(bytes: &[u8]) -> Count {
        Count(UBig::from_le_bytes(bytes))
    }
}

impl From<u128> for Count {
    fn from(value: u128) -> Count {
        Count(value.into())
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The text was not a [`Count`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a non-negative integer in decimal digits")]
#[non_exhaustive]
pub struct ParseCountError;

impl FromStr for Count {
    type Err = ParseCountError;

    fn from_str(text: &str) -> Result<Count, ParseCountError> {
        text.parse().map(Count).map_err(|_| ParseCountError)
    }
}
