//! The units of time, and the one table of their names.

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;
/// The mean month of the Gregorian calendar.
const SECONDS_PER_MONTH: f64 = 30.436_875 * SECONDS_PER_DAY;
/// How far a span of whole calendar months can be from as many mean months, in mean months.
const MONTH_SLACK: f64 = 4.5 * SECONDS_PER_DAY / SECONDS_PER_MONTH;

/// The seconds in each unit, and its names in the singular. The first is its symbol.
const NAMES: [(f64, &[&str]); 10] = [
    (1e-9, &["ns", "nsec", "nano", "nanosecond"]),
    (1e-6, &["us", "µs", "μs", "usec", "micro", "microsecond"]),
    (1e-3, &["ms", "msec", "milli", "millisecond"]),
    (TimeUnit::Seconds.seconds(), &["s", "sec", "second"]),
    (TimeUnit::Minutes.seconds(), &["min", "minute"]),
    (TimeUnit::Hours.seconds(), &["h", "hr", "hour"]),
    (TimeUnit::Days.seconds(), &["d", "day"]),
    (7.0 * SECONDS_PER_DAY, &["w", "week"]),
    (TimeUnit::Months.seconds(), &["mo", "month"]),
    (TimeUnit::Years.seconds(), &["y", "yr", "year"]),
];

/// The seconds in the unit of time with this name, in any letter case: `ms`, `sec` or `Hours`.
pub fn seconds_in(name: &str) -> Option<f64> {
    let name = name.to_lowercase();
    // A symbol has no plural, so `ds` and `mss` are no units.
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2 || stem.ends_with('r'));
    let name = singular.unwrap_or(&name);
    NAMES.iter().find(|(_, names)| names.contains(&name)).map(|&(seconds, _)| seconds)
}

/// The symbols of all units, from the shortest to the longest.
pub(crate) fn symbols() -> [&'static str; NAMES.len()] {
    NAMES.map(|(_, names)| names[0])
}

/// The unit in which a [`Timeline`](super::Timeline) measures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum TimeUnit {
    Seconds,
    Minutes,
    Hours,
    Days,
    Months,
    Years,
}

impl TimeUnit {
    /// Every unit, from the shortest to the longest.
    #[doc(hidden)]
    pub const ALL: [Self; 6] =
        [Self::Seconds, Self::Minutes, Self::Hours, Self::Days, Self::Months, Self::Years];

    /// The plural in lower case, such as `days`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Seconds => "seconds",
            Self::Minutes => "minutes",
            Self::Hours => "hours",
            Self::Days => "days",
            Self::Months => "months",
            Self::Years => "years",
        }
    }

    /// The greatest unit that a step of `seconds` fills, give or take the jitter of a logger or
    /// the lengths of months.
    pub(super) fn of_step(seconds: f64) -> Self {
        const NEARLY: f64 = 0.97;
        let filled = Self::ALL.into_iter().rfind(|unit| seconds >= NEARLY * unit.seconds());
        filled.unwrap_or(Self::Seconds)
    }

    /// The shortest name that a [`Period`](crate::cycles::Period) reads, such as `d`.
    #[doc(hidden)]
    pub fn symbol(self) -> &'static str {
        NAMES.iter().find(|it| it.0 == self.seconds()).map_or(self.name(), |it| it.1[0])
    }

    /// Its length. Months and years are the means of the Gregorian calendar.
    pub const fn seconds(self) -> f64 {
        match self {
            Self::Seconds => 1.0,
            Self::Minutes => 60.0,
            Self::Hours => 3600.0,
            Self::Days => SECONDS_PER_DAY,
            Self::Months => SECONDS_PER_MONTH,
            Self::Years => 12.0 * SECONDS_PER_MONTH,
        }
    }

    /// `seconds` in this unit. A span that whole calendar months could have counts as those.
    pub(super) fn measure(self, seconds: f64) -> f64 {
        let months = seconds / SECONDS_PER_MONTH;
        let is_whole = months.round() != 0.0 && (months - months.round()).abs() <= MONTH_SLACK;
        match self {
            Self::Months if is_whole => months.round(),
            Self::Years if is_whole => months.round() / 12.0,
            _ => seconds / self.seconds(),
        }
    }
}
