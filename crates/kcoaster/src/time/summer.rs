//! Finding where a local clock was set back or forward for summer time.
//!
//! ```text
//! shown    02:58  02:59  02:00  02:01      one step back of an hour, between even steps
//! undone   02:58  02:59  03:00  03:01
//! ```
//!
//! Such a step shows itself. The others could as well be a lost hour, a row that came twice or
//! disorder in uneven data, so they count only on a night on which clocks are changed. Absolute
//! times have no such steps, and are not looked at.

use super::unit::SECONDS_PER_DAY;
use super::{Clock, HOLE_FACTOR, Step, TimeUnit, Timeline};

const HOUR: f64 = 3600.0;
/// How far an even step may be from the usual one, as a share of it.
const JITTER: f64 = 0.25;
/// Two changes in one direction are at least this many days apart.
const FEWEST_DAYS: f64 = 150.0;

/// From `row` on, so many `ticks` more undo the changes of the clock.
pub(super) struct Change {
    pub row: usize,
    ticks: i64,
}

/// Whether a `timeline` with no flaw may still skip an hour. Between shorter steps that would be a
/// hole.
pub(super) fn may_hide_a_change(timeline: &Timeline) -> bool {
    let Clock::Ticks(per_second) = timeline.clock else { return false };
    let Some(first) = timeline.steps().next() else { return false };
    let first = timeline.size(first) / per_second;
    let skip = ((HOUR + first * (1.0 - 2.0 * JITTER)) * per_second) as u64;
    // A step to or from a row without a time comes out huge, and so gets the closer look too.
    let skips = |pair: &[i64]| pair[1].wrapping_sub(pair[0]) as u64 > skip;
    (HOUR / HOLE_FACTOR..=HOUR * (1.0 + JITTER)).contains(&first)
        && timeline.keys.windows(2).any(skips)
}

/// The changes of the clock, from the top down. There are none unless they explain every step back.
pub(super) fn changes(timeline: &Timeline) -> Vec<Change> {
    try_changes(timeline).unwrap_or_default()
}

fn try_changes(timeline: &Timeline) -> Option<Vec<Change>> {
    let Clock::Ticks(per_second) = timeline.clock else { return None };
    let spacing = timeline.spacing()?;
    let usual =
        Some(spacing.median / per_second).filter(|&usual| usual <= HOUR * (1.0 + JITTER))?;
    let longest = HOLE_FACTOR * spacing.upper_quartile / per_second;
    let tally = timeline.tally();
    // With the newest row first, a step back is one to a later time.
    let sign = if tally.falls > tally.rises { -1.0 } else { 1.0 };
    let seconds = |from, to| sign * timeline.span(from, to) / per_second;
    let is_even = |step: f64| (step - usual).abs() <= JITTER * usual;

    let mut changes = Vec::new();
    let mut steps = timeline.steps().peekable();
    let first = steps.peek()?.from;
    let mut before = 0.0;
    let mut latest: Option<(i64, f64)> = None;
    while let Some(Step { rows, from, to }) = steps.next() {
        let step = seconds(from, to);
        let around = [before, steps.peek().map_or(0.0, |next| seconds(next.from, next.to))];
        before = step;
        if is_even(step) {
            continue;
        }
        // Several series that take turns have steps of 0 between the even ones.
        let is_calm = around.iter().all(|&other| is_even(other) || other == 0.0 && step != 0.0);
        let is_night = || is_night_of_change(from.min(to) as f64 / per_second);
        // A step back to the very first time is the start of another series.
        let shows_itself = step < 0.0 && seconds(first, to) > 0.0;
        let even_shift = [HOUR, HOUR / 2.0, -HOUR].into_iter().find(|shift| is_even(step + shift));
        let shift = match even_shift {
            Some(shift) if is_calm && (shows_itself || shift.abs() == HOUR && is_night()) => shift,
            _ if step >= 0.0 => continue,
            _ if (0.0..=longest).contains(&(step + HOUR)) && is_night() => HOUR,
            _ => return None,
        };
        if let Some((then, same)) = latest.replace((to, shift))
            && same == shift
            && seconds(then, to) < FEWEST_DAYS * SECONDS_PER_DAY
        {
            return None;
        }
        changes.push(Change { row: rows.after, ticks: (sign * shift * per_second) as i64 });
    }
    Some(changes)
}

/// Whether `seconds` since 1970 lie between a Saturday's 23:00 and 04:00, from 8 March to 8 April
/// or from 1 September to 8 November, give or take a day.
fn is_night_of_change(seconds: f64) -> bool {
    /// 1970 began on a Thursday, so its first Saturday 23:00 was this many hours in.
    const FIRST_NIGHT: f64 = 71.0;
    let hour_of_week = (seconds / HOUR - FIRST_NIGHT).rem_euclid(7.0 * 24.0);
    let day_of_year = seconds.rem_euclid(TimeUnit::Years.seconds()) / SECONDS_PER_DAY;
    hour_of_week <= 5.0 && [64.0..99.0, 242.0..313.0].iter().any(|days| days.contains(&day_of_year))
}

/// `timeline` as its first clock would have gone on.
pub(super) fn undo(timeline: &Timeline, changes: &[Change]) -> Timeline {
    let mut changes = changes.iter().peekable();
    let mut shift: i64 = 0;
    let keys = timeline.keys.iter().enumerate().map(|(row, &key)| {
        if let Some(change) = changes.next_if(|change| change.row == row) {
            shift = shift.saturating_add(change.ticks);
        }
        if key == Timeline::NO_TIME { key } else { key.saturating_add(shift) }
    });
    Timeline::new(keys.collect(), timeline.clock)
}
