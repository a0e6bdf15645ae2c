//! The peaks of a feed, each told once, as soon as it is settled.
//!
//! The stream keeps the latest values and now and then takes a [`look`] at them, with the stages
//! that search a whole series. There are two kinds of look:
//!
//! - While a rhythm is known, it is *followed* about once a period, in a window of a few cycles and
//!   only in the views that suit it. That is cheap.
//! - A *review* searches a window for any rhythm. While cycles go on it is rare and long, and may
//!   find that another rhythm is the main one. In a rest, windows of several lengths are reviewed.
//!
//! Invariant: the row after which a look is due, and what it sees, depend on the values alone. So
//! the peaks are the same however the feed is cut into chunks.

mod look;

use std::ops::RangeInclusive;

use self::look::{Aim, Sighting};
use super::decode::bout::LONGEST_WAIT;
use super::hints::{MinAmplitude, Period};
use super::math::log2;
use super::report::answer::Extreme;
use super::signal::Signal;
use crate::error::{Error, Result};
use crate::limits::memory;
use crate::settings::Settings;

/// A rhythm is followed in a window of this many periods,
const FOLLOWED: f64 = 16.0;
/// each time that this share of a period has come in.
const FOLLOW_EVERY: f64 = 0.9;
/// A peak is settled once this share of a period has come after it.
const SETTLED: f64 = 0.6;
/// A peak within this share of a period of the last one told is that one, seen again.
const SAME_PEAK: f64 = 0.45;

/// In a rest these windows are reviewed, each when a quarter of it is new.
const RESTING_WINDOWS: [usize; 4] = [1 << 9, 1 << 12, 1 << 15, CycleStream::LONGEST_WINDOW];
/// While cycles go on, a review has this many periods, and at least so many rows.
const REVIEWED: f64 = 128.0;
const LEAST_REVIEWED: usize = 1 << 14;
/// The first review comes after this many rows. Fewer of noise are too often a plain wave.
const FIRST_REVIEW: usize = 32;

/// The score that starts an episode. Noise gets a new chance with each look, so the score that it
/// needs rises with the length of the rest, up to the second.
const STARTING_SCORE: RangeInclusive<f64> = 1.0..=3.0;
/// The score that lets one go on.
const ONGOING_SCORE: f64 = -2.0;
/// A period that the user gave stands for this much of a score.
const HINT_SCORE: f64 = 3.0;
/// Cycles with less than this share of the height of the last are flicker in a rest.
const FLICKER: f64 = 0.1;
/// A ripple repeats long before the beats do. So cycles that may be one are held back until the
/// feed has lasted this many of their periods, or ends.
const PATIENCE: f64 = 512.0;
/// Cycles with fewer rows than this may be hum, however sure the judge is, if a first beat dwarfs them
/// within so many of their periods. A later swing is an artefact, and holds nothing back.
const HUM_PERIOD: f64 = 32.0;
const FIRST_BEAT_WITHIN: f64 = 128.0;
/// No pace quickens by this factor from one look to the next. Such cycles are another rhythm.
const MOST_QUICKENING: f64 = 2.0;
/// A rhythm that starts in a rest is reviewed in the whole window after this many periods.
const CONFIRMED_AFTER: f64 = 4.0;

/// When a look is taken. At the end of the feed every peak is settled.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Moment {
    Running,
    End,
}

/// Finds the peaks of a series that arrives in chunks, from [`Finder::cycle_stream`].
///
/// A peak is told about one period after it, and is never withdrawn or told twice. The first peaks
/// come together, once there is evidence for them. A NaN is a missing value. The memory does not
/// grow with the feed.
///
/// ```
/// let mut stream = kcoaster::Finder::default().cycle_stream().rate(50.0);
/// let mut peaks = Vec::new();
/// for second in 0..20 {
///     let chunk: Vec<f64> = (50 * second..50 * second + 50).map(|i| (f64::from(i) / 8.0).sin()).collect();
///     peaks.extend(stream.extend(&chunk)?);
/// }
/// peaks.extend(stream.finish()?);
/// assert_eq!((peaks.len(), peaks[1].index, peaks[1].interval_time), (20, 63, Some(1.0)));
/// # Ok::<(), kcoaster::Error>(())
/// ```
///
/// [`Finder::cycle_stream`]: crate::Finder::cycle_stream
#[derive(Clone, Debug)]
pub struct CycleStream {
    settings: Settings,
    /// The options, on a signal without values.
    options: Signal<'static>,
    rate: Option<f64>,
    /// The latest rows, of all the `rows` so far, of which `present` have a value.
    latest: Vec<f64>,
    rows: usize,
    present: usize,
    /// The period of the latest cycles, in rows, and their height.
    rhythm: Option<(f64, f64)>,
    last: Option<Extreme>,
    /// The rows after which the rhythm is next followed, and the whole window next reviewed.
    follow_at: usize,
    review_at: usize,
    /// The row after which the windows of a rest were last due.
    rested_at: usize,
    /// Settled peaks that the caller has not had yet.
    settled: Vec<Extreme>,
}

impl CycleStream {
    /// The most rows that are searched at once, unless a period asks for more. So without one, the
    /// longest period that can be seen is about a third of this.
    pub const LONGEST_WINDOW: usize = 1 << 18;

    pub(crate) fn new(settings: &Settings) -> CycleStream {
        CycleStream {
            settings: settings.without_progress(),
            options: Signal::new(&[] as &[f64]),
            rate: None,
            latest: Vec::new(),
            rows: 0,
            present: 0,
            rhythm: None,
            last: None,
            follow_at: 0,
            review_at: FIRST_REVIEW,
            rested_at: 0,
            settled: Vec::new(),
        }
    }

    /// The rows in a second. The peaks then have times, in seconds.
    #[must_use]
    pub fn rate(self, rate: impl Into<Option<f64>>) -> CycleStream {
        CycleStream { rate: rate.into(), ..self }
    }

    /// As [`Signal::period`]. The first peaks then come sooner.
    #[must_use]
    pub fn period(self, period: impl Into<Option<Period>>) -> CycleStream {
        CycleStream { options: self.options.period(period), ..self }
    }

    /// As [`Signal::min_amplitude`].
    #[must_use]
    pub fn min_amplitude(self, least: impl Into<Option<MinAmplitude>>) -> CycleStream {
        CycleStream { options: self.options.min_amplitude(least), ..self }
    }

    /// As [`Signal::invert`]. The stream then tells the valleys.
    #[must_use]
    pub fn invert(self, invert: bool) -> CycleStream {
        CycleStream { options: self.options.invert(invert), ..self }
    }

    /// As [`Signal::keep_wild`].
    #[must_use]
    pub fn keep_wild(self, keep: bool) -> CycleStream {
        CycleStream { options: self.options.keep_wild(keep), ..self }
    }

    /// The number of rows taken so far, missing values included.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// Takes the next values, and returns the peaks that became settled. Their indices count from
    /// the start of the feed, and each is its own `turn_index`.
    ///
    /// If the options do not suit the values, none is taken. After a limit or a cancellation,
    /// [`rows`](Self::rows) says how many were, and the next call returns the peaks among them.
    pub fn extend(&mut self, mut values: &[f64]) -> Result<Vec<Extreme>> {
        self.check(values)?;
        loop {
            self.look_if_due()?;
            if values.is_empty() {
                return Ok(std::mem::take(&mut self.settled));
            }
            let (now, later) = values.split_at(values.len().min(self.next_look() - self.rows));
            memory::reserve(&mut self.latest, now.len())?;
            self.latest.extend(now);
            self.rows += now.len();
            self.present += now.iter().filter(|value| !value.is_nan()).count();
            values = later;
        }
    }

    /// Ends the feed, and returns the peaks that are left.
    pub fn finish(mut self) -> Result<Vec<Extreme>> {
        self.check(&[])?;
        let has_followed = self.follow(Moment::End)?;
        if !has_followed && self.options.period.is_none() {
            self.review(self.window(), Moment::End)?;
        }
        Ok(self.settled)
    }

    fn check(&self, values: &[f64]) -> Result<()> {
        if self.rate.is_some_and(|rate| !(rate.is_normal() && rate > 0.0)) {
            return Err(Error::BadRate);
        }
        if self.rate.is_none() && self.options.period.is_some_and(|period| period.is_time) {
            return Err(Error::PeriodWithoutTimes);
        }
        let is_share = self.options.min_amplitude.is_some_and(|least| least.is_share);
        match values.iter().position(|&value| is_share && value <= 0.0) {
            Some(at) => Err(Error::ShareOfNoLevel { index: self.rows + at }),
            None => Ok(()),
        }
    }

    /// The bounds of the period that the user gave, in rows.
    fn asked(&self) -> Option<RangeInclusive<f64>> {
        let period = self.options.period?;
        let rows = self.rate.filter(|_| period.is_time).unwrap_or(1.0);
        Some(period.low * rows..=period.high * rows)
    }

    /// The period that is followed: the latest, until it has rested for a whole window.
    fn followed(&self) -> Option<f64> {
        let latest = self.rhythm.map(|it| it.0).filter(|&it| self.rest() as f64 <= FOLLOWED * it);
        let Some(asked) = self.asked() else { return latest };
        Some(latest.unwrap_or((asked.start() * asked.end()).sqrt()))
    }

    /// The rows since the last peak.
    fn rest(&self) -> usize {
        self.rows - self.last.map_or(0, |last| last.index)
    }

    fn is_resting(&self) -> bool {
        self.rhythm.is_none_or(|(period, _)| self.rest() as f64 > (LONGEST_WAIT + 1.0) * period)
    }

    /// The rows that are kept.
    fn window(&self) -> usize {
        match (self.asked(), self.rhythm.filter(|_| !self.is_resting())) {
            (Some(asked), _) => ((FOLLOWED * asked.end()) as usize).max(FIRST_REVIEW),
            (None, None) => Self::LONGEST_WINDOW,
            (None, Some((period, _))) => {
                ((REVIEWED * period) as usize).clamp(LEAST_REVIEWED, Self::LONGEST_WINDOW)
            }
        }
    }

    /// The row after which the rhythm is due again, if it is followed now.
    fn next_follow(&self) -> usize {
        let wait = self.followed().map_or(usize::MAX, |it| (FOLLOW_EVERY * it).ceil() as usize);
        self.rows.saturating_add(wait)
    }

    fn next_look(&self) -> usize {
        let of_rest = (self.rows + 1).next_multiple_of(RESTING_WINDOWS[0] / 4);
        self.follow_at.min(self.review_at).min(of_rest)
    }

    /// Does nothing more if it is called again for the same row.
    fn look_if_due(&mut self) -> Result<()> {
        let rows = self.rows;
        if rows >= self.follow_at {
            self.follow(Moment::Running)?;
            self.follow_at = self.next_follow();
        }
        if rows >= self.review_at {
            if self.options.period.is_none() {
                self.review(self.window(), Moment::Running)?;
            }
            self.review_at = rows + (rows / 4).min(self.window() / 2);
            let forgotten = self.latest.len().saturating_sub(self.window());
            self.latest.drain(..forgotten);
        }
        for window in RESTING_WINDOWS {
            let is_due = rows > window && rows.is_multiple_of(window / 4) && rows > self.rested_at;
            // A window that is too short to show the last rhythm would find only a ripple on it.
            let is_fair = self.followed().is_none_or(|period| window as f64 >= FOLLOWED * period);
            if is_due && is_fair && self.is_resting() && self.options.period.is_none() {
                self.review(window, Moment::Running)?;
                if let Some((period, _)) = self.rhythm.filter(|_| !self.is_resting()) {
                    self.review_at = self.review_at.min(rows + (CONFIRMED_AFTER * period) as usize);
                }
            }
        }
        self.rested_at = rows;
        Ok(())
    }

    /// Returns whether the rhythm was seen.
    fn follow(&mut self, moment: Moment) -> Result<bool> {
        let Some(period) = self.followed() else { return Ok(false) };
        let (window, aim) = match self.asked() {
            Some(asked) if self.options.period.is_some_and(|it| it.about.is_none()) => {
                (self.window(), Aim::Within(asked))
            }
            Some(asked) => (self.window(), Aim::Around(period.clamp(*asked.start(), *asked.end()))),
            None => ((FOLLOWED * period) as usize, Aim::Around(period)),
        };
        let is_same = |seen: &Sighting| {
            self.options.period.is_some() || MOST_QUICKENING * seen.period >= period
        };
        let seen = self.look(window, aim)?.filter(is_same);
        Ok(seen.is_some_and(|seen| self.tell(seen, window, moment)))
    }

    fn review(&mut self, window: usize, moment: Moment) -> Result<()> {
        let present = self.followed().filter(|_| !self.is_resting());
        let Some(seen) = self.look(window, Aim::Main { present })? else { return Ok(()) };
        if !seen.is_main && self.is_patient(seen.period, moment) {
            // If they were being followed, that ends. A slower rhythm goes on.
            self.rhythm =
                self.rhythm.filter(|&(period, _)| period >= MOST_QUICKENING * seen.period);
        } else if self.tell(seen, window, moment) {
            self.follow_at = self.follow_at.min(self.next_follow());
        }
        Ok(())
    }

    /// Takes the new peaks of a look that are settled, if there is evidence for them.
    fn tell(&mut self, seen: Sighting, window: usize, moment: Moment) -> bool {
        let Sighting { peaks, period, height, score, .. } = seen;
        // A peak may move a little from one look to the next.
        let distance = |peak: &Extreme| self.last.map(|last| peak.index.abs_diff(last.index));
        let nearest = peaks.iter().enumerate().min_by_key(|it| distance(it.1));
        let again =
            nearest.filter(|it| distance(it.1).is_some_and(|it| it as f64 <= SAME_PEAK * period));
        let is_new = |&(i, peak): &(usize, &Extreme)| {
            again.is_none_or(|again| i > again.0)
                && self.last.is_none_or(|last| peak.index > last.index)
        };
        let new: Vec<Extreme> = peaks.iter().enumerate().filter(is_new).map(|it| *it.1).collect();

        // The peaks of a ripple may have been told beyond the last of a rhythm that still goes on.
        let is_recent = |peak: &Extreme| (self.rows - peak.index) as f64 <= LONGEST_WAIT * period;
        let is_past = new.is_empty() && again.is_none() && !peaks.last().is_some_and(is_recent);

        let hint = if self.options.period.is_some() { HINT_SCORE } else { 0.0 };
        let least = if new.first().is_none_or(|first| self.follows_last(first, period)) {
            ONGOING_SCORE
        } else {
            let looks = log2(1.0 + self.rest() as f64 / window as f64);
            (STARTING_SCORE.start() + looks / 2.0).min(*STARTING_SCORE.end()) - hint
        };
        if score < least
            || self.is_flicker(height, window)
            || self.is_hum(period, height, moment)
            || is_past
        {
            return false;
        }
        for mut peak in new {
            let follows = self.follows_last(&peak, period);
            if moment == Moment::Running && ((self.rows - peak.index) as f64) < SETTLED * period {
                break;
            }
            let interval = self.last.filter(|_| follows).map(|last| peak.index - last.index);
            peak.clean &= interval == peak.interval;
            peak.provisional = !follows || (peak.provisional && moment == Moment::End);
            peak.episode = self.last.map_or(0, |last| last.episode + usize::from(!follows));
            peak.interval = interval;
            peak.interval_time = interval.zip(self.rate).map(|(rows, rate)| rows as f64 / rate);
            peak.fine_time = self.rate.map(|rate| peak.fine_index / rate);
            self.last = Some(peak);
            self.settled.push(peak);
        }
        self.rhythm = self.last.map(|_| (period, height));
        true
    }

    /// Whether cycles are far lower than the last ones, which `window` no longer has.
    fn is_flicker(&self, height: f64, window: usize) -> bool {
        self.rhythm.is_some_and(|(_, last)| height < FLICKER * last)
            && (window..Self::LONGEST_WINDOW).contains(&(self.rest() + window / 2))
    }

    /// Whether cycles are fast, and far lower than a swing that has yet to repeat.
    fn is_hum(&self, period: f64, height: f64, moment: Moment) -> bool {
        let start = &self.latest[..self.latest.len().min((FIRST_BEAT_WITHIN * period) as usize)];
        period < HUM_PERIOD
            && self.is_patient(period, moment)
            && height < FLICKER * tallest_swing(start)
    }

    /// Whether cycles of this period may still be held back.
    fn is_patient(&self, period: f64, moment: Moment) -> bool {
        self.options.period.is_none()
            && moment == Moment::Running
            && (self.rows as f64) < PATIENCE * period
    }

    /// Whether a peak is in the episode of the last one told.
    fn follows_last(&self, peak: &Extreme, period: f64) -> bool {
        let is_near = |last: Extreme| (peak.index - last.index) as f64 <= LONGEST_WAIT * period;
        peak.interval.is_some() && self.last.is_some_and(is_near)
    }
}

/// About the greatest height by which some values rise and fall again, or fall and rise again. A
/// trend, a step or a lone wild value has none.
fn tallest_swing(values: &[f64]) -> f64 {
    let towards = |sign: f64| {
        // The top is the value that has risen most, with that rise.
        let (mut low, mut top, mut swing) = (f64::MAX, (f64::MIN, 0.0), 0.0_f64);
        let threes = values.windows(3).filter(|three| three.iter().all(|it| it.is_finite()));
        for three in threes {
            let value = sign * three[1].clamp(three[0].min(three[2]), three[0].max(three[2]));
            low = low.min(value);
            if value - low > top.1 {
                top = (value, value - low);
            }
            swing = swing.max(f64::min(top.1, top.0 - value));
        }
        swing
    };
    towards(1.0).max(towards(-1.0))
}
