//! Times that are stored as a count since 1970, as in NumPy, Parquet and pandas' periods.

use super::columns::Visitor;
use crate::cell::Cell;
use crate::cell::dates::{NANOS_PER_DAY, NANOS_PER_SECOND};
use crate::error::Result;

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

    /// Shows `visitor` the time of `count` ticks.
    pub(crate) fn visit(self, count: i128, visitor: Visitor) -> Result<()> {
        let text = match self {
            Self::Years(years) => (1970 + count * years).to_string(),
            Self::Quarters => format!("{}Q{}", 1970 + count.div_euclid(4), count.rem_euclid(4) + 1),
            Self::Months(months) => {
                let months = count * months;
                format!("{}-{:02}", 1970 + months.div_euclid(12), months.rem_euclid(12) + 1)
            }
            Self::Weeks(start) => {
                return visitor(Cell::Instant((7 * count + start) * NANOS_PER_DAY));
            }
            Self::Weekdays => {
                // 1970-01-01 was a Thursday, three days after a Monday.
                let from_monday = count + 3;
                let days = from_monday.div_euclid(5) * 7 + from_monday.rem_euclid(5) - 3;
                return visitor(Cell::Instant(days * NANOS_PER_DAY));
            }
            Self::Nanos(nanos) => {
                // Far beyond any calendar, and safe to compute with.
                const FARTHEST: i128 = 1 << 120;
                let instant = count.saturating_mul(nanos).clamp(-FARTHEST, FARTHEST);
                return visitor(Cell::Instant(instant));
            }
        };
        visitor(Cell::Text(&text))
    }
}
