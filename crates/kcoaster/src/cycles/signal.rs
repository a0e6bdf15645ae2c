//! The input of a search for cycles.

use super::hints::{MinAmplitude, Period};
use crate::error::{Error, Result};
use crate::series::rows::Rows;
use crate::series::word::{Letters, Word};
use crate::time::Timeline;

/// A series to look for cycles in: its values, and what is known of its rows.
///
/// Anything that converts to a [`Word`] converts to a signal. Unlike the other searches, this one
/// looks at how far apart values are, and not only at their order. A character counts as its code
/// point, and a letter of [`Word::from_ord`] as its rank.
///
/// ```
/// use kcoaster::cycles::Signal;
/// use kcoaster::time::Timeline;
/// use kcoaster::{Finder, Rows};
///
/// let level = |hour: i64| (hour % 24 - 12).abs();
/// let (values, rows) = Rows::split((0..240).map(|hour| (hour != 5).then(|| level(hour))));
/// let times = Timeline::from_ticks((0..240).map(|hour| hour * 3600).collect(), 1);
///
/// let found = Finder::default().cycles(Signal::new(&values).rows(&rows).times(&times))?;
/// assert_eq!((found.peaks()[0].index, found.period_time()), (24, Some(24.0)));
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Signal<'a> {
    pub(crate) word: Word<'a>,
    pub(super) rows: Option<&'a Rows>,
    pub(super) times: Option<&'a Timeline>,
    pub(super) keep_wild: bool,
    pub(super) period: Option<Period>,
    pub(super) min_amplitude: Option<MinAmplitude>,
    pub(super) invert: bool,
    pub(super) wants_rollercoaster: bool,
}

impl<'a> Signal<'a> {
    /// A series with a value in every row, and no times.
    pub fn new(values: impl Into<Word<'a>>) -> Signal<'a> {
        Signal {
            word: values.into(),
            rows: None,
            times: None,
            keep_wild: false,
            period: None,
            min_amplitude: None,
            invert: false,
            wants_rollercoaster: true,
        }
    }

    /// Says which rows the values stand in. Indices and durations then count missing rows too.
    ///
    /// # Panics
    ///
    /// If `rows` does not have as many values as the signal.
    #[must_use]
    pub fn rows(mut self, rows: &'a Rows) -> Signal<'a> {
        assert_eq!(rows.present(), self.word.len(), "the rows are those of another series");
        self.rows = Some(rows);
        self
    }

    /// Gives the time of each row, for durations in real time. No cycle is then counted across a
    /// [hole](crate::cycles::Cycles::across_holes). The rows must be in the order of time already.
    /// [`Timeline::from_rate`] gives the times of an evenly sampled recording.
    #[must_use]
    pub fn times(mut self, times: impl Into<Option<&'a Timeline>>) -> Signal<'a> {
        self.times = times.into();
        self
    }

    /// Whether to treat [wild values](crate::cycles::Cycles::wild) like any others. Off by default.
    #[must_use]
    pub fn keep_wild(mut self, keep: bool) -> Signal<'a> {
        self.keep_wild = keep;
        self
    }

    /// Says which cycles are meant, where a series has several scales. A single period picks the
    /// real rhythm that is nearest to it, whole. Failing that, or with a range, the cycles within
    /// the bounds are reported however weak or few, with a [caution](crate::cycles::Cycles::cautions).
    #[must_use]
    pub fn period(mut self, period: impl Into<Option<Period>>) -> Signal<'a> {
        self.period = period.into();
        self
    }

    /// Sets the least rise and fall that count. If the swings that remain do not look like cycles,
    /// they are all reported, with a [caution](crate::cycles::Cycles::cautions).
    #[must_use]
    pub fn min_amplitude(mut self, least: impl Into<Option<MinAmplitude>>) -> Signal<'a> {
        self.min_amplitude = least.into();
        self
    }

    /// Whether the events are the valleys, so that cycles run from peak to peak. Values keep their
    /// sign, and peaks are still the highest rows. Off by default.
    #[must_use]
    pub fn invert(mut self, invert: bool) -> Signal<'a> {
        self.invert = invert;
        self
    }

    /// Skips the search at the k that is chosen, for a front end that shows nothing of it. The
    /// rollercoaster may then be empty, and `turn_index`, `merged` and `slack` mean nothing.
    #[doc(hidden)]
    #[must_use]
    pub fn without_rollercoaster(mut self) -> Signal<'a> {
        self.wants_rollercoaster = false;
        self
    }

    /// Fails if a hint does not suit the series: a period in a unit of time needs times in a known
    /// unit, and a share of the level needs a level above 0.
    pub(super) fn check_hints(&self) -> Result<()> {
        let has_unit = self.times.is_some_and(|times| times.unit().is_some());
        if self.period.is_some_and(|period| period.is_time) && !has_unit {
            return Err(Error::PeriodWithoutTimes);
        }
        let is_share = self.min_amplitude.is_some_and(|least| least.is_share);
        let checked = if is_share { self.word.len() } else { 0 };
        match (0..checked).find(|&position| self.value(position) <= 0.0) {
            Some(position) => Err(Error::ShareOfNoLevel { index: self.row_of(position) }),
            None => Ok(()),
        }
    }

    /// A length in the unit of the bounds of `period`, from its rows and its time.
    pub(super) fn in_unit_of(
        &self,
        period: Period,
        rows: Option<f64>,
        time: Option<f64>,
    ) -> Option<f64> {
        if period.is_time { Some(time? * self.times?.unit()?.seconds()) } else { rows }
    }

    /// The row of the value at `position`.
    pub(super) fn row_of(&self, position: usize) -> usize {
        self.rows.map_or(position, |rows| rows.row_of(position))
    }

    /// The float that is nearest to the value at `position`.
    pub(super) fn value(&self, position: usize) -> f64 {
        self.word.nearest_float(self.word.key(position))
    }

    /// The value at `position`, up to a constant that is the same for the whole signal.
    pub(super) fn size(&self, position: usize) -> f64 {
        self.size_of(self.word.key(position))
    }

    /// The size of the value with this key. Integers count from the first, so that those beyond
    /// 2^53, such as nanoseconds since 1970, keep their differences.
    #[inline]
    pub(super) fn size_of(&self, key: i64) -> f64 {
        match self.word.0 {
            Letters::F32(_) | Letters::F64(_) => self.word.nearest_float(key),
            _ => {
                let first = self.word.key(0);
                key.checked_sub(first).map_or(key as f64 - first as f64, |size| size as f64)
            }
        }
    }
}

impl<'a, W: Into<Word<'a>>> From<W> for Signal<'a> {
    fn from(values: W) -> Signal<'a> {
        Signal::new(values)
    }
}
