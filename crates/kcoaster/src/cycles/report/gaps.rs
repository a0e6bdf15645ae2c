//! Missing rows and long steps in time, judged against the period.
//!
//! The search closes up the rows, so a gap costs it at most the cycle that it falls in. What a gap
//! may hide depends on the period: twelve minutes are nothing to a day, and many beats to a heart.
//!
//! | Share of a period that is lost | What follows |
//! |---|---|
//! | Under a twentieth | Nothing |
//! | More | An extreme at its edge is provisional, and its cycle has the flag `gap` |
//! | Half or more | It is a *hole*: it ends the episode, and no cycle spans it |
//!
//! A gap that most cycles have, such as the night in an office's hours, is part of the schedule.
//! It gives no flag, and is a hole only if it leaves less than a quarter of a cycle to be seen.

use crate::cycles::math::median;
use crate::cycles::prepare::places::Places;
use crate::cycles::zigzag::Point;
use crate::error::Result;
use crate::limits::memory;

const GAP_SHARE: f64 = 0.05;
const HOLE_SHARE: f64 = 0.5;
const SURE_HOLE_SHARE: f64 = 0.75;
/// Less than this share of a step is the jitter of a clock, or the length of a month.
const LEAST_LOST: f64 = 0.75;
/// A gap is out of the schedule if it is this many times the longest one of a typical cycle.
const UNUSUAL: f64 = 1.5;
/// Fewer spans from an extreme to the next of its kind show no schedule.
const SCHEDULE_SPANS: usize = 5;

/// Time that is lost between position `after` and the next.
#[derive(Clone, Copy)]
struct Gap {
    after: usize,
    /// In usual steps.
    lost: f64,
}

/// The gaps within a zigzag that matter at its period.
#[derive(Default)]
pub(crate) struct Gaps {
    gaps: Vec<Gap>,
    /// The least loss that gives a flag, and the least that is a hole.
    flagged: f64,
    hole: f64,
    /// The positions beside a gap that count as its edge.
    edge: usize,
}

impl Gaps {
    pub fn new(places: &Places, points: &[Point]) -> Result<Gaps> {
        let spans = || points.windows(3).map(|three| (three[0].at, three[2].at));
        let period = median(spans().map(|(from, to)| places.steps(from, to)));
        let Some(period) = period.filter(|_| !places.are_even()) else {
            return Ok(Gaps::default());
        };
        let (first, last) = (points[0].at, points[points.len() - 1].at);
        let least = LEAST_LOST.max(GAP_SHARE * period);
        let mut all = Gaps::default();
        for after in first..last {
            let lost = places.steps(after, after + 1) - 1.0;
            if lost >= least {
                memory::reserve(&mut all.gaps, 1)?;
                all.gaps.push(Gap { after, lost });
            }
        }
        let usual = median(spans().map(|(from, to)| all.longest(from, to)));
        let unusual = UNUSUAL * usual.filter(|_| spans().len() >= SCHEDULE_SPANS).unwrap_or(0.0);
        all.flagged = least.max(unusual);
        all.hole = unusual.clamp(HOLE_SHARE * period, SURE_HOLE_SHARE * period).max(least);
        all.edge = (GAP_SHARE * 2.0 * (last - first) as f64 / (points.len() - 1) as f64) as usize;
        Ok(all)
    }

    /// The greatest loss between two positions, or 0.
    fn longest(&self, from: usize, to: usize) -> f64 {
        let later = &self.gaps[self.gaps.partition_point(|gap| gap.after < from)..];
        later.iter().take_while(|gap| gap.after < to).map(|gap| gap.lost).fold(0.0, f64::max)
    }

    pub fn has_hole(&self, from: usize, to: usize) -> bool {
        !self.gaps.is_empty() && self.longest(from, to) >= self.hole
    }

    pub fn has_unusual(&self, from: usize, to: usize) -> bool {
        !self.gaps.is_empty() && self.longest(from, to) >= self.flagged
    }

    /// Whether a gap beside this position may hide a more extreme value.
    pub fn is_at_edge(&self, at: usize) -> bool {
        self.longest(at.saturating_sub(self.edge + 1), at + self.edge + 1) > 0.0
    }
}
