//! A period as a rate, in the unit that a person would use.

use crate::time::TimeUnit;

/// Each unit of a rate, with the period in seconds below which it is used. So a hum is counted a
/// second, beats and breaths a minute, tides a day, and weeks and seasons a year.
const UNITS: [(TimeUnit, f64); 4] = [
    (TimeUnit::Seconds, 0.2),
    (TimeUnit::Minutes, 60.0),
    (TimeUnit::Hours, 2.0 * 3600.0),
    (TimeUnit::Days, 3.0 * 86_400.0),
];

/// A number of cycles in a unit of time, such as 72 a minute.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rate {
    /// The number of cycles.
    pub cycles: f64,
    /// A second, a minute, an hour, a day or a year.
    pub per: TimeUnit,
}

impl Rate {
    /// The rate of cycles with this period, which is in `unit`.
    pub(crate) fn of_period(period: f64, unit: TimeUnit) -> Option<Rate> {
        let seconds = period * unit.seconds();
        let fitting = UNITS.into_iter().find(|&(_, longest)| seconds < longest);
        let per = fitting.map_or(TimeUnit::Years, |(unit, _)| unit);
        (seconds > 0.0).then(|| Rate { cycles: per.seconds() / seconds, per })
    }

    /// The unit in the singular, such as `"minute"`.
    pub fn unit_name(self) -> &'static str {
        self.per.name().trim_end_matches('s')
    }
}
