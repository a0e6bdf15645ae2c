//! Whether each peak of an episode comes on time: the flags `long` and `short`, and `clean`.
//!
//! Lengths are in [ticks](super::clock::Clock), so they go by time where there are times.

use std::cell::OnceCell;

use super::flags::{Flag, Flags};
use super::spacing::{Beat, MOST_REACH, USUAL_REACH, median_around};

/// A length is long beyond this many times the usual one, and short within the inverse of that.
const LONG: f64 = 4.0 / 3.0;
/// A length stands out if it is this many median deviations from the usual one, which is four
/// standard deviations of normal scatter.
const DEVIATIONS: f64 = 6.0;
/// The median deviation is taken over this many lengths to each side.
const DEVIATION_REACH: usize = MOST_REACH;
/// A clean interval is compared with this many to each side, so that it may follow a changing rate.
const CLEAN_REACH: usize = 5;
/// It may differ from their median by this share, however steady they are.
const CLEAN_SHARE: f64 = 0.1;
/// A peak is early if its interval is short of their median by this share, however unsteady they
/// are. Where early peaks are many, the deviation is theirs.
const EARLY_SHARE: f64 = 0.15;

/// A length for each peak of an episode that has one, beside the usual length there.
pub(crate) struct Lengths {
    own: Vec<Option<f64>>,
    /// The median of those within `reach` of each, once it is asked for.
    usual: Vec<OnceCell<Option<f64>>>,
    reach: usize,
}

impl Lengths {
    pub fn new(own: impl Iterator<Item = Option<f64>>) -> Lengths {
        Lengths::with_reach(own.collect(), USUAL_REACH)
    }

    fn with_reach(own: Vec<Option<f64>>, reach: usize) -> Lengths {
        Lengths { usual: vec![OnceCell::new(); own.len()], own, reach }
    }

    /// Length `i`, and the median of those around it.
    fn beside_usual(&self, i: usize) -> Option<(f64, f64)> {
        let usual = || median_around(self.own.len(), i, self.reach, |it| self.own[it]);
        self.own[i].zip(*self.usual[i].get_or_init(usual))
    }

    /// Whether length `i` is further from the usual one than the scatter around it explains.
    fn stands_out(&self, i: usize) -> bool {
        let deviation = |i: usize| self.beside_usual(i).map(|(own, usual)| (own - usual).abs());
        let scatter = median_around(self.own.len(), i, DEVIATION_REACH, deviation);
        deviation(i).zip(scatter).is_some_and(|(own, scatter)| own > DEVIATIONS * scatter)
    }

    /// `long` or `short`, if length `i` is far from the usual one.
    fn flags(&self, i: usize) -> Flags {
        let mut flags = Flags::default();
        if let Some((own, usual)) = self.beside_usual(i) {
            flags.add_if(Flag::Long, own > LONG * usual);
            flags.add_if(Flag::Short, LONG * own < usual);
        }
        flags
    }

    /// The same for lengths between landmarks that may wander, as a peak does on a flat top.
    fn flags_beyond_scatter(&self, i: usize) -> Flags {
        Some(self.flags(i)).filter(|it| !it.is_empty() && self.stands_out(i)).unwrap_or_default()
    }

    /// Of intervals between peaks, whether each is an ordinary one between two peaks that are
    /// neither early nor of an `odd` shape.
    pub fn clean(self, odd: &[bool]) -> Vec<bool> {
        let near = Lengths::with_reach(self.own, CLEAN_REACH);
        let mut follows_ordinary = false;
        let is_clean = |(i, &is_odd): (usize, &bool)| {
            let ratio = near.beside_usual(i).map_or(1.0, |(own, usual)| own / usual);
            let is_usual = (ratio - 1.0).abs() <= CLEAN_SHARE
                || ((1.0 - EARLY_SHARE..=LONG).contains(&ratio) && !near.stands_out(i));
            let is_ordinary = !is_odd && (is_usual || ratio > 1.0);
            std::mem::replace(&mut follows_ordinary, is_ordinary) && is_ordinary && is_usual
        };
        odd.iter().enumerate().map(is_clean).collect()
    }
}

/// `long` or `short` for each beat of an episode, by its spacing or else by the interval of its
/// peak. Neither sees the outer half of the first or the last cycle, so their durations count too.
pub(crate) fn timing_flags(beats: &[Beat], intervals: &Lengths, durations: &Lengths) -> Vec<Flags> {
    let spacings = Lengths::new(beats.iter().map(|beat| beat.ticks));
    let flags = |i: usize| spacings.flags(i).or(intervals.flags_beyond_scatter(i));
    let mut flags: Vec<Flags> = (0..beats.len()).map(flags).collect();
    for i in [0, beats.len().saturating_sub(1)].into_iter().filter(|_| !beats.is_empty()) {
        flags[i] = flags[i].or(durations.flags_beyond_scatter(i));
    }
    flags
}
