//! Times that are stored as a count since 1970, as in NumPy, Parquet and pandas' periods.

use super::columns::Visitor;
use crate::cell::Cell;
use crate::cell::dates::{NANOS_PER_DAY, NANOS_PER_SECOND};
use crate::error::Result;

pub(crate) const SECONDS_PER_MONTH: i128 = 2_629_746;

/// What a stored time counts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tick {
    Years(i128),
    Quarters,
    Months(i128),
    /// Weeks, of which the one with the count 0 starts this many days after 1970-01-01.
    Weeks(i128),
    /// The days from Monday to Friday.
    Weekdays,
    Nanos(i128),
}

impl Tick {
    /// `multiple` of a unit that NumPy names, such as `D` or `ms`.
    pub(crate) fn of_unit(unit: &str, multiple: u32) -> Option<Self> {
        let nanos = match unit {
            "Y" => return Some(Self::Years(multiple.into())),
            "M" => return Some(Self::Months(multiple.into())),
            "W" => 7 * NANOS_PER_DAY,
            "D" => NANOS_PER_DAY,
            "h" => 3600 * NANOS_PER_SECOND,
            "m" => 60 * NANOS_PER_SECOND,
            "s" => NANOS_PER_SECOND,
            "ms" => 1_000_000,
            "us" => 1000,
            "ns" => 1,
            _ => return None,
        };
        Some(Self::Nanos(nanos * i128::from(multiple)))
    }

    /// The seconds in a duration of one tick. A month is the Gregorian calendar's mean one.
    pub(crate) fn seconds(self) -> Option<f64> {
        match self {
            Self::Years(years) => Self::Months(12 * years).seconds(),
            Self::Months(months) => Some((months * SECONDS_PER_MONTH) as f64),
            Self::Nanos(nanos) => Some(nanos as f64 / 1e9),
            Self::Quarters | Self::Weeks(_) | Self::Weekdays => None,
        }
    }

    /// Shows `visitor` the time of `count` ticks.
    pub(crate) fn visit(self, count: i128, visitor: Visitor) -> Result<()> {
        /// Far beyond any calendar, and safe to compute with.
        const FARTHEST: i128 = 1 << 120;
        let divided = |n: i128, parts| (1970 + n.div_euclid(parts), n.rem_euclid(parts) + 1);
        let nanos = match self {
            Self::Years(years) => return visitor(Cell::Text(&(1970 + count * years).to_string())),
            Self::Quarters => {
                let (year, quarter) = divided(count, 4);
                return visitor(Cell::Text(&format!("{year}Q{quarter}")));
            }
            Self::Months(months) => {
                let (year, month) = divided(count * months, 12);
                return visitor(Cell::Text(&format!("{year}-{month:02}")));
            }
            Self::Weeks(start) => (7 * count + start) * NANOS_PER_DAY,
            // 1970-01-01 was a Thursday, three days after a Monday.
            Self::Weekdays => (count + 2 * (count + 3).div_euclid(5)) * NANOS_PER_DAY,
            Self::Nanos(nanos) => count.saturating_mul(nanos).clamp(-FARTHEST, FARTHEST),
        };
        visitor(Cell::Instant(nanos))
    }
}
