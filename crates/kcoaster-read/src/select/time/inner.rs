//! A column that starts again with each step of a coarser one, and so divides it.
//!
//! ```text
//! Frame  Sub Frame        Time      ms
//! 21     0                08:15:00  0
//! 21     1                08:15:00  500
//! 22     0                08:15:01  0
//! ```
//!
//! Stacked series have the same shape, with a subject for the outer column or a channel for the
//! inner one. So the names must speak for one axis too.

use super::part::Part;
use crate::cell::words::time_unit;
use crate::select::survey::{Survey, Trend};

/// The names of counters that others divide, and of those that do.
const OUTER: &str = "frame packet block record scan buffer page chunk cycle";
const INNER: &str = "sub subframe subsample sample frame index idx point tick seq sequence count \
    counter step minor";
/// The names of what has a series of its own.
const SUBJECT: &str = "id subject patient participant person user animal station site sensor \
    device channel marker series group trial run sweep";
/// Counters of any other name must show at least this many steps of the outer one.
const MANY_STEPS: u32 = 8;

/// What `inner` adds to a time whose finest part so far is `last`, in the column `outer`.
pub(super) fn part(last: Part, outer: &Survey, inner: &Survey) -> Option<Part> {
    let (steps, has_seconds) = match last {
        Part::Written | Part::Clock if outer.times.within_day || outer.times.clocks > 0 => {
            (outer.times.trend, true)
        }
        Part::Second | Part::Hhmmss | Part::Epoch(1.0) | Part::Elapsed(1.0) => {
            (outer.numbers.trend, true)
        }
        Part::Number | Part::Axis => (outer.numbers.trend, false),
        _ => return None,
    };
    let own = inner.numbers.trend;
    let divides = outer.dwells() && own.rises > 0 && own.falls <= steps.rises + steps.falls;
    if !divides || steps.shortest.fract() != 0.0 || steps.shortest > 1.0 {
        return None;
    }
    let fraction = digits(inner).filter(|_| has_seconds).map(Part::Fraction);
    fraction.or_else(|| counts(last, (outer, steps), inner).then_some(Part::Counter))
}

/// The decimal places of a second that `survey` counts, as a column `ms` of 0 to 999 does three.
fn digits(survey: &Survey) -> Option<u32> {
    let unit = survey.unit.or_else(|| survey.words().iter().find_map(|word| time_unit(word)))?;
    let digits =
        [3, 6, 9].into_iter().find(|&digits| (unit * 10f64.powi(digits)).round() == 1.0)?;
    survey.has_integers(0.0, 10f64.powi(digits) - 1.0).then_some(digits as u32)
}

/// Whether `inner` counts the rows within each step of `outer`.
fn counts(last: Part, (outer, steps): (&Survey, Trend), inner: &Survey) -> bool {
    let own = inner.numbers.trend;
    let restarts = inner.has_integers(0.0, f64::MAX)
        && own.falls > 0
        && own.rises + own.falls + 1 == inner.present()
        && !inner.has_word(&[SUBJECT]);
    let is_named = || inner.has_word(&[INNER]) || digits(inner).is_some();
    let has_short_steps = steps.rises >= MANY_STEPS && steps.rises.pow(2) >= inner.present();
    restarts
        && match last {
            Part::Axis if outer.has_word(&[OUTER]) => is_named() || inner.is_unnamed(),
            Part::Axis => {
                has_short_steps && !outer.has_word(&[SUBJECT]) && (is_named() || inner.is_unnamed())
            }
            _ => is_named(),
        }
}
