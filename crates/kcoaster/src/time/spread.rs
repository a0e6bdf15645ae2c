//! Giving times of their own to rows that share a coarse stamp.
//!
//! ```text
//! stamps    5    5     6  6     6    6     7  7
//! spread    5.5  5.75  6  6.25  6.5  6.75  7  7.25
//! ```
//!
//! The rows of a stamp divide the time up to the next one evenly. Where a recording starts or stops
//! within a stamp, its rows keep the pace of the whole stamps instead.

use super::{Clock, Timeline, key_of, number_of};

/// Stamps are coarse if at least one row in this many repeats one.
const REPEAT_SHARE: usize = 4;
/// A stamp is next to another if they are at most this many usual steps apart.
const NEIGHBOURS: f64 = 1.5;
/// Ticks are divided by this, if they fit, so that there are some between two stamps.
const FINER: [i64; 3] = [1_000_000, 1000, 1];

impl Timeline {
    /// These times, with the rows that share a stamp spread evenly within it. `None` unless time
    /// runs forward, and many share one among the rows for which `has_value` holds.
    ///
    /// ```
    /// let stamps = kcoaster::Timeline::from_ticks(vec![5, 6, 6, 7, 7, 8], 1);
    /// let spread = stamps.spread(|_| true).unwrap();
    /// assert_eq!([0, 1, 2, 5].map(|row| spread.time(row).unwrap()), [5.5, 6.0, 6.5, 8.0]);
    /// ```
    pub fn spread(&self, has_value: impl Fn(usize) -> bool) -> Option<Self> {
        self.first_repeat()?;
        let valued = self.select((0..self.len()).filter(|&row| has_value(row))).tally();
        let is_coarse = REPEAT_SHARE * valued.repeats >= (valued.repeats + valued.rises).max(1);
        if !is_coarse || self.first_reversal().is_some() {
            return None;
        }
        let usual = self.spacing()?.median;
        let timed = || self.keys.iter().copied().filter(|&key| key != Self::NO_TIME);
        let mut stamps: Vec<(i64, usize)> = Vec::new();
        for key in timed() {
            match stamps.last_mut() {
                Some((same, rows)) if *same == key => *rows += 1,
                _ => stamps.push((key, 1)),
            }
        }
        let mut sizes = Vec::from_iter(stamps.iter().map(|stamp| stamp.1));
        let pace = *sizes.select_nth_unstable(stamps.len() / 2).1;

        let farthest = timed().map(i64::abs).max()?.saturating_add((NEIGHBOURS * usual) as i64);
        let finer = FINER.into_iter().find(|&finer| farthest.checked_mul(finer).is_some());
        let (clock, finer) = match self.clock {
            Clock::Ticks(per_second) => (Clock::Ticks(per_second * finer? as f64), finer?),
            clock => (clock, 1),
        };
        let step_after = |stamp: usize| {
            let step = self.span(stamps[stamp].0, stamps.get(stamp + 1)?.0);
            (step <= NEIGHBOURS * usual).then_some(step)
        };
        let mut spread = stamps.iter().enumerate().flat_map(|(stamp, &(key, rows))| {
            let (before, after) = (stamp.checked_sub(1).and_then(step_after), step_after(stamp));
            let places = if before.and(after).is_some() { rows } else { rows.max(pace) };
            let first = if before.is_none() && after.is_some() { places - rows } else { 0 };
            (first..first + rows).map(move |place| {
                let later = after.unwrap_or(usual) * place as f64 / places as f64;
                match clock {
                    Clock::Ticks(_) => key * finer + (later * finer as f64) as i64,
                    Clock::Years | Clock::Numbers => key_of(number_of(key) + later),
                }
            })
        });
        let keys = self.keys.iter().map(|&key| match key {
            Self::NO_TIME => key,
            _ => spread.next().unwrap_or(key),
        });
        Some(Self::new(keys.collect(), clock).absolute(self.is_absolute))
    }
}
