//! What one column adds to the time of a row.

use crate::options::Clock;

/// The columns that hold the time of a row.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TimeColumns {
    /// Each with its column, the coarsest first. Never empty.
    pub parts: Vec<(Part, usize)>,
    /// Whether times need nanoseconds, which costs them the years outside 1678 to 2261.
    pub has_nanos: bool,
    /// Whether these are times that summer time cannot shift: in a zone, or counted from a start.
    pub is_absolute: bool,
    /// What the column's name says that `04:30` is.
    pub clock: Option<Clock>,
    /// What to say if these columns were chosen by a close call, or by their numbers alone.
    pub doubt: Option<String>,
}

impl TimeColumns {
    pub(crate) fn one(part: Part, column: usize) -> Self {
        let parts = vec![(part, column)];
        Self { parts, has_nanos: false, is_absolute: false, clock: None, doubt: None }
    }

    pub(crate) fn absolute(self, is_absolute: bool) -> Self {
        Self { is_absolute, ..self }
    }

    pub(crate) fn first(&self) -> Part {
        self.parts[0].0
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().map(|&(_, column)| column)
    }
}

/// What a column holds of a time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Part {
    /// A date with or without a clock, or a clock alone.
    Written,
    /// `240501`
    ShortDate,
    Year,
    /// A number from 1, or the name of a month or a quarter.
    Month,
    Quarter,
    Week,
    DayOfYear,
    Day,
    /// `13:05` or `13.05.09`, in a column that is known to hold clocks.
    Clock,
    Hhmm,
    Hhmmss,
    /// The number of a period of the day that has so many seconds.
    Slot(i64),
    Hour,
    Minute,
    Second,
    /// So many decimal places of a second, as a whole number.
    Fraction(u32),
    /// A count of the rows that share the rest of their time. It adds nothing to that.
    Counter,
    /// A number of units of so many seconds: since 1970, or since any start.
    Epoch(f64),
    Elapsed(f64),
    /// Whole or decimal years.
    Years,
    /// A time in a unit that the file does not name.
    Number,
    /// A number that orders the rows, but may be no time at all, such as a wavelength.
    Axis,
}

impl Part {
    /// What goes before a cell of this part in a label, and after it if it ends the label.
    #[inline(always)]
    pub(crate) fn joints(self, cell: &str) -> (&'static str, &'static str) {
        let is_number = cell.as_bytes().first().is_some_and(u8::is_ascii_digit);
        let is_short = cell.len() == 1;
        match self {
            _ if !is_number => (" ", ""),
            Self::Month | Self::Day => (if is_short { "-0" } else { "-" }, ""),
            Self::Quarter => ("-Q", ""),
            Self::Week => (if is_short { "-W0" } else { "-W" }, ""),
            Self::Hour => (if is_short { " 0" } else { " " }, ":00"),
            Self::Minute | Self::Second => (if is_short { ":0" } else { ":" }, ""),
            Self::Fraction(digits) => {
                (&".000000000"[..=(digits as usize).saturating_sub(cell.len())], "")
            }
            _ => (" ", ""),
        }
    }
}
