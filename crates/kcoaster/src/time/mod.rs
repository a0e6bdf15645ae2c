//! The times of a series' rows: their order, their usual step and their holes.
//!
//! ```
//! use kcoaster::time::{TimeOrder, TimeUnit, Timeline};
//!
//! let seconds = [1, 2, 3, 4, 30].map(|day| day * 86_400);
//! let timeline = Timeline::from_ticks(seconds.to_vec(), 1);
//! assert_eq!(timeline.order(), TimeOrder::Forward);
//! assert_eq!((timeline.step(), timeline.unit()), (Some(1.0), Some(TimeUnit::Days)));
//! assert_eq!(timeline.holes()[0].after, 4);
//! ```
//!
//! These rows are dated 1, 2, 3, 4 and 30 January. Their steps are 1, 1, 1 and 26 days. The usual step is
//! the median, one day, which makes days the unit. The last step is a hole, since it is over ten
//! times the upper quartile of the steps. The quartile, rather than the median, keeps weekends and
//! the longer waits between irregular samples from counting as holes.
//!
//! The exact searches need only the order of the rows. Times give [`cycles`](crate::cycles) its durations.

mod review;
mod spread;
mod stacked;
mod summer;
pub(crate) mod unit;
mod wording;

use std::cmp::Ordering;
use std::sync::OnceLock;

pub use review::TimeReview;
pub use unit::TimeUnit;

/// A step is a hole when it is more than this many times the upper quartile of the steps.
const HOLE_FACTOR: f64 = 10.0;
/// About how many steps the median and the quartile are taken from.
const SAMPLED_STEPS: u64 = 1 << 14;

/// A little over the ratio of the longest month to the shortest.
const FEBRUARY_TO_MARCH: f64 = 1.11;

/// The time of each row of a series, rows with a missing value included. A row may have no time.
#[derive(Clone, Debug)]
pub struct Timeline {
    /// Integers in the order of the times, or [`Timeline::NO_TIME`].
    keys: Vec<i64>,
    clock: Clock,
    is_absolute: bool,
    spacing: OnceLock<Option<Spacing>>,
}

/// What the keys of a timeline stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Clock {
    /// Themselves, at this many a second.
    Ticks(f64),
    /// Floats, by way of [`key_of`].
    Years,
    Numbers,
}

/// The sizes of the steps that are not zero, in the clock's own measure.
#[derive(Clone, Copy, Debug)]
struct Spacing {
    median: f64,
    upper_quartile: f64,
}

/// Which way time runs down the rows. Neighbours with the same time do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeOrder {
    /// It never goes back.
    Forward,
    /// It goes back, and never forward.
    Backward,
    /// It goes both ways.
    Unordered,
}

/// A step far longer than the usual ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hole {
    /// The last row with a time above the hole.
    pub before: usize,
    /// The first row with a time below it.
    pub after: usize,
}

/// A sign that the rows are not one series in the order of time. See [`Timeline::review`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeFlaw {
    /// The newest row comes first.
    Backward,
    /// Time goes both ways.
    Unordered {
        /// The first row that is earlier than the one before it.
        row: usize,
    },
    /// Rows have the time of the row before them.
    Repeats {
        /// The first of them.
        row: usize,
        /// How many there are.
        count: usize,
    },
    /// Steps are far longer than usual.
    Holes {
        /// The longest of them.
        longest: Hole,
        /// How many there are.
        count: usize,
    },
    /// Time starts again with the same times, so sorting would shuffle several series together.
    /// Only a [review](Timeline::review) finds this, beside [`Unordered`](Self::Unordered).
    Stacked {
        /// The first row that is earlier than the one before it.
        row: usize,
    },
    /// A local clock was set back or forward for summer time. Only a [review](Timeline::review)
    /// finds this, and undoes it.
    ClockChanges {
        /// The first row after the first change.
        row: usize,
        /// How many changes there are.
        count: usize,
    },
}

/// The way from a row with a time to the next such row.
#[derive(Clone, Copy)]
struct Step {
    rows: Hole,
    from: i64,
    to: i64,
}

/// What one pass over the steps shows.
#[derive(Default)]
struct Tally {
    rises: usize,
    falls: usize,
    repeats: usize,
    /// Whether one step is over [`HOLE_FACTOR`] times another, without which there is no hole.
    uneven: bool,
}

impl Tally {
    fn order(&self) -> TimeOrder {
        match (self.rises, self.falls) {
            (_, 0) => TimeOrder::Forward,
            (0, _) => TimeOrder::Backward,
            _ => TimeOrder::Unordered,
        }
    }
}

impl Timeline {
    /// The tick of a row without a time. It is NumPy's `NaT`.
    pub const NO_TIME: i64 = i64::MIN;

    /// Instants or durations, counted from any origin at `per_second` ticks a second.
    ///
    /// # Panics
    ///
    /// If `per_second` is 0.
    pub fn from_ticks(ticks: Vec<i64>, per_second: u64) -> Self {
        assert!(per_second > 0, "a second needs at least one tick");
        Self::new(ticks, Clock::Ticks(per_second as f64))
    }

    /// The times of `rows` rows that were recorded at `rate` rows a second, from time 0. `None`
    /// unless the rate is finite and above 0.
    pub fn from_rate(rows: usize, rate: f64) -> Option<Self> {
        let is_rate = rate.is_normal() && rate > 0.0;
        is_rate.then(|| Self::new((0..rows as i64).collect(), Clock::Ticks(rate)))
    }

    /// Whole or decimal years. A row whose number is not finite has no time.
    pub fn from_years(years: Vec<f64>) -> Self {
        Self::new(years.into_iter().map(key_of).collect(), Clock::Years)
    }

    /// Places on an axis whose unit is not known. A row whose number is not finite has no time.
    pub fn from_numbers(numbers: Vec<f64>) -> Self {
        Self::new(numbers.into_iter().map(key_of).collect(), Clock::Numbers)
    }

    fn new(keys: Vec<i64>, clock: Clock) -> Self {
        Self { keys, clock, is_absolute: false, spacing: OnceLock::new() }
    }

    /// Says whether the times are absolute, as those in UTC or with an offset are. A
    /// [review](Self::review) then takes no step for a change of the clock. By default they are local.
    #[must_use]
    pub fn absolute(self, is_absolute: bool) -> Self {
        Self { is_absolute, ..self }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Whether `row` exists and has a time.
    pub fn has_time(&self, row: usize) -> bool {
        self.key(row).is_some()
    }

    /// The time of `row` as it was given, with ticks turned into seconds.
    pub fn time(&self, row: usize) -> Option<f64> {
        let key = self.key(row)?;
        Some(match self.clock {
            Clock::Ticks(per_second) => key as f64 / per_second,
            Clock::Years | Clock::Numbers => number_of(key),
        })
    }

    /// The exact order of the times of two rows, if both have one.
    pub fn compare(&self, a: usize, b: usize) -> Option<Ordering> {
        Some(self.key(a)?.cmp(&self.key(b)?))
    }

    /// The unit of [`step`](Self::step) and [`elapsed`](Self::elapsed): the greatest that the
    /// usual step fills. `None` for [bare numbers](Self::from_numbers).
    pub fn unit(&self) -> Option<TimeUnit> {
        match self.clock {
            Clock::Ticks(per_second) => {
                let ticks = self.spacing().map_or(0.0, |spacing| spacing.median);
                Some(TimeUnit::of_step(ticks / per_second))
            }
            Clock::Years => Some(TimeUnit::Years),
            Clock::Numbers => None,
        }
    }

    /// The usual step: the median distance between neighbours whose times differ, taken from a
    /// fixed sample if there are very many. `None` if no times differ.
    pub fn step(&self) -> Option<f64> {
        Some(self.in_unit(self.spacing()?.median))
    }

    /// The time from row `from` to row `to`, if both have one. In months or years, a span of whole
    /// calendar months comes out as exactly that, whatever their lengths.
    pub fn elapsed(&self, from: usize, to: usize) -> Option<f64> {
        Some(self.in_unit(self.span(self.key(from)?, self.key(to)?)))
    }

    /// Which way time runs.
    pub fn order(&self) -> TimeOrder {
        self.tally().order()
    }

    /// The first row that is earlier than the one before it.
    pub fn first_reversal(&self) -> Option<usize> {
        self.steps().find(|step| step.to < step.from).map(|step| step.rows.after)
    }

    /// The first row that has the time of the one before it.
    pub fn first_repeat(&self) -> Option<usize> {
        self.steps().find(|step| step.to == step.from).map(|step| step.rows.after)
    }

    /// The steps that are over ten times the upper quartile of all steps, from the top down.
    pub fn holes(&self) -> Vec<Hole> {
        self.long_steps().map(|step| step.rows).collect()
    }

    /// The rows in the order of time. Rows with one time keep their order, and rows without a
    /// time come last.
    pub fn sorted_rows(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.len()).collect();
        // Subtracting one takes `NO_TIME` from the least key to the greatest.
        rows.sort_by_key(|&row| self.keys[row].wrapping_sub(1));
        rows
    }

    /// The timeline of `rows`, in their order. A row past the end has no time.
    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let keys = rows.into_iter().map(|row| self.key(row).unwrap_or(Self::NO_TIME));
        Self::new(keys.collect(), self.clock).absolute(self.is_absolute)
    }

    /// What a user should be told before these rows are searched as one series. Holes are not
    /// looked for in rows that are out of order.
    pub fn check(&self) -> Vec<TimeFlaw> {
        if self.is_steady() {
            return Vec::new();
        }
        let tally = self.tally();
        let mut flaws = Vec::new();
        match tally.order() {
            TimeOrder::Forward => {}
            TimeOrder::Backward => flaws.push(TimeFlaw::Backward),
            TimeOrder::Unordered => {
                flaws.extend(self.first_reversal().map(|row| TimeFlaw::Unordered { row }));
            }
        }
        if tally.repeats > 0 {
            let count = tally.repeats;
            flaws.extend(self.first_repeat().map(|row| TimeFlaw::Repeats { row, count }));
        }
        if tally.uneven && tally.order() != TimeOrder::Unordered {
            let mut count = 0;
            let longest = self.long_steps().inspect(|_| count += 1).reduce(|longest, step| {
                if self.size(step) > self.size(longest) { step } else { longest }
            });
            flaws.extend(longest.map(|step| TimeFlaw::Holes { longest: step.rows, count }));
        }
        flaws
    }

    /// Whether the times are ticks, every step is forward, and none is far longer than another.
    /// That is the usual case, and this loop is several times quicker than the general one.
    fn is_steady(&self) -> bool {
        let mut shortest = i64::MAX;
        let mut longest = 0;
        for pair in self.keys.windows(2) {
            // A step to or from `NO_TIME` comes out negative or huge.
            let step = pair[1].saturating_sub(pair[0]);
            shortest = shortest.min(step);
            longest = longest.max(step);
        }
        matches!(self.clock, Clock::Ticks(_))
            && shortest > 0
            && longest as f64 <= HOLE_FACTOR * shortest as f64
    }

    /// Whether the times are ticks that rise in equal steps, as those of a rate do.
    pub(crate) fn is_even(&self) -> bool {
        let mut steps = self.keys.windows(2).map(|pair| pair[1].saturating_sub(pair[0]));
        let first = steps.next().filter(|&step| step > 0 && self.has_time(0));
        matches!(self.clock, Clock::Ticks(_))
            && first.is_some_and(|it| steps.all(|step| step == it))
    }

    #[inline]
    fn key(&self, row: usize) -> Option<i64> {
        self.keys.get(row).copied().filter(|&key| key != Self::NO_TIME)
    }

    fn steps(&self) -> impl Iterator<Item = Step> {
        let timed = self.keys.iter().copied().enumerate().filter(|&(_, key)| key != Self::NO_TIME);
        let mut previous = None;
        timed.filter_map(move |(after, to)| {
            let (before, from) = previous.replace((after, to))?;
            Some(Step { rows: Hole { before, after }, from, to })
        })
    }

    fn long_steps(&self) -> impl Iterator<Item = Step> {
        let usual = self.spacing().map_or(f64::INFINITY, |spacing| spacing.upper_quartile);
        self.steps().filter(move |&step| self.size(step) > HOLE_FACTOR * usual)
    }

    /// The signed distance between two keys, in ticks or in the numbers' own measure.
    fn span(&self, from: i64, to: i64) -> f64 {
        match self.clock {
            Clock::Ticks(_) => match to.checked_sub(from) {
                Some(ticks) => ticks as f64,
                None => to as f64 - from as f64,
            },
            Clock::Years | Clock::Numbers => number_of(to) - number_of(from),
        }
    }

    fn size(&self, step: Step) -> f64 {
        self.span(step.from, step.to).abs()
    }

    fn in_unit(&self, span: f64) -> f64 {
        match (self.clock, self.unit()) {
            (Clock::Ticks(per_second), Some(unit)) => unit.measure(span / per_second),
            _ => span,
        }
    }

    fn tally(&self) -> Tally {
        let mut tally = Tally::default();
        let mut shortest = f64::INFINITY;
        let mut longest = 0.0;
        self.steps().for_each(|step| {
            if step.to == step.from {
                tally.repeats += 1;
                return;
            }
            tally.rises += usize::from(step.to > step.from);
            tally.falls += usize::from(step.to < step.from);
            let size = self.size(step);
            shortest = if size < shortest { size } else { shortest };
            longest = if size > longest { size } else { longest };
        });
        Tally { uneven: longest > HOLE_FACTOR * shortest, ..tally }
    }

    fn spacing(&self) -> Option<Spacing> {
        // Multiples of the golden ratio pick evenly, and fall into step with no week or shift.
        const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
        *self.spacing.get_or_init(|| {
            let moves = || self.steps().filter(|step| step.to != step.from);
            let share = u64::MAX / (moves().count() as u64 / SAMPLED_STEPS).max(1);
            let picked = moves().zip(0u64..).filter(|(_, i)| i.wrapping_mul(GOLDEN_RATIO) <= share);
            let mut sizes: Vec<f64> = picked.map(|(step, _)| self.size(step)).collect();
            let last = sizes.len().checked_sub(1)?;
            let mut ranked = |rank| *sizes.select_nth_unstable_by(rank, f64::total_cmp).1;
            let lower = ranked(last / 2);
            let upper = ranked(last.div_ceil(2));
            // Of two middle steps, the longer may be a hole, and the shorter a February.
            let median = if upper <= FEBRUARY_TO_MARCH * lower { upper } else { lower };
            let upper_quartile = ranked(last * 3 / 4);
            Some(Spacing { median, upper_quartile })
        })
    }
}

impl PartialEq for Timeline {
    fn eq(&self, other: &Self) -> bool {
        self.clock == other.clock && self.keys == other.keys
    }
}

/// An integer that is ordered as `number` is: the bits of its magnitude, with its sign.
fn key_of(number: f64) -> i64 {
    if !number.is_finite() {
        return Timeline::NO_TIME;
    }
    let magnitude = number.abs().to_bits() as i64;
    if number < 0.0 { -magnitude } else { magnitude }
}

fn number_of(key: i64) -> f64 {
    f64::from_bits(key.unsigned_abs()).copysign(key as f64)
}
