//! From the turns of a rollercoaster to the highest and lowest value of each cycle.
//!
//! A longest rollercoaster keeps the most values, not the most extreme ones. In `1 2 3 9 4 5 6 3 2`
//! it drops the 9 and turns at the 6, and the peak that a user wants is the 9. So each turn moves
//! to the extreme between its neighbours, until none can move.

use std::ops::Range;

use super::trace::{Trace, mean, median};
use crate::answer::runs::{Turn, TurnKind};

/// A series whose skewness is below minus this has its sharp turns at the bottom.
const DOWNWARD_SKEW: f64 = 0.5;

/// The swings next to an end that say how tall, how long and how noisy a swing there should be.
const NEARBY_SWINGS: usize = 8;
/// The swing to an extreme near an end has at least this share of the usual height.
const END_HEIGHT: f64 = 0.5;
/// An extreme near an end is at least this share of a cycle from the last one of its kind.
const END_SPACING: f64 = 0.6;
/// The series has clearly turned once it has come back by this many of its usual wiggles,
const CLEAR_WIGGLES: f64 = 2.0;
/// or once it has come back by this share of the usual height
const CLEAR_HEIGHT: f64 = 0.25;
/// and has stayed short of the extreme for this share of a cycle.
const CLEAR_WAIT: f64 = 0.1;

/// A peak or a valley.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Point {
    pub kind: TurnKind,
    /// The position of the extreme.
    pub at: usize,
    /// The position of the turn that it came from.
    pub turn: usize,
}

/// Peaks and valleys by turns. A *swing* leads from one point to the next.
///
/// Invariant: the positions rise, each peak is above the valleys beside it, and each point is the
/// first extreme of its kind between its two neighbours.
#[derive(Clone, Debug, Default)]
pub(super) struct Zigzag {
    pub points: Vec<Point>,
}

/// The kind of turn that marks a cycle best: the peaks, unless the spikes point down.
pub(super) fn sharp_kind(trace: &Trace) -> TurnKind {
    let centre = mean(trace.sizes());
    let mut squares = 0.0;
    let mut cubes = 0.0;
    for size in trace.sizes() {
        squares += (size - centre).powi(2);
        cubes += (size - centre).powi(3);
    }
    let skewness = cubes / squares / (squares / trace.len() as f64).sqrt();
    if skewness < -DOWNWARD_SKEW { TurnKind::Valley } else { TurnKind::Peak }
}

impl Zigzag {
    /// One point for each turn. `sharp` is the [`sharp_kind`] of the trace.
    pub fn from_turns(trace: &Trace, turns: impl Iterator<Item = Turn>, sharp: TurnKind) -> Zigzag {
        let points = turns.map(|turn| Point {
            kind: trace.oriented(turn.kind),
            at: turn.start,
            turn: turn.start,
        });
        let mut zigzag = Zigzag { points: points.collect() };
        zigzag.seek_spikes(trace, sharp);
        zigzag.settle(trace);
        zigzag
    }

    /// The number of cycles, which may end in a half.
    pub fn cycles(&self) -> f64 {
        self.points.len() as f64 / 2.0
    }

    /// Moves each sharp turn to the extreme of its own cycle, which reaches halfway to the next
    /// such turn on each side, and puts the other points between them.
    ///
    /// A heartbeat shows why. The rollercoaster turns on the slow wave after each spike, and its
    /// valley falls now before the spike and now after it. Between two such valleys there may be
    /// two spikes or none, but halfway to the next slow wave there is always one.
    fn seek_spikes(&mut self, trace: &Trace, sharp: TurnKind) {
        let points = &mut self.points;
        let len = points.len();
        for i in 0..len {
            if points[i].kind != sharp {
                continue;
            }
            let turn = points[i].turn;
            let before = i.checked_sub(2).map(|i| points[i]);
            let after = points.get(i + 2).copied();
            let start = before.map_or(points[0].turn, |before| before.turn.midpoint(turn));
            let end = after.map_or(points[len - 1].turn, |after| after.turn.midpoint(turn));
            if end - start < 2 {
                continue;
            }
            let at = trace.extreme(sharp, start + 1..end);
            // An extreme at the edge of the range is only the slope of a neighbour.
            let inside = start + 1 < at && at + 1 < end;
            let left = before.map_or(points[0].at, |before| before.at);
            let right = after.map_or(points[len - 1].at, |after| after.at);
            let parted = |other: Option<Point>, outermost: usize| match other {
                Some(other) => dips_between(trace, sharp, other.at, at),
                None => outermost == turn || trace.rank(sharp, outermost) < trace.rank(sharp, at),
            };
            if inside && parted(before, left) && parted(after, right) {
                points[i].at = at;
            }
        }
        for i in 1..len.saturating_sub(1) {
            if points[i].kind != sharp {
                points[i].at =
                    trace.extreme(points[i].kind, points[i - 1].at + 1..points[i + 1].at);
            }
        }
    }

    /// Moves each point to the extreme between its neighbours, until none moves. That ends, since
    /// a point only moves to a more extreme value, or to an earlier equal one.
    pub fn settle(&mut self, trace: &Trace) {
        let mut unsettled: Vec<usize> = (0..self.points.len()).rev().collect();
        while let Some(i) = unsettled.pop() {
            let at = trace.extreme(self.points[i].kind, self.room(trace, i));
            if at != self.points[i].at {
                self.points[i].at = at;
                unsettled.extend(Some(i + 1).filter(|&next| next < self.points.len()));
                unsettled.extend(i.checked_sub(1));
            }
        }
        debug_assert!(self.points.windows(2).all(|pair| {
            let [from, to] = [pair[0], pair[1]];
            from.at < to.at && trace.rank(from.kind, from.at) > trace.rank(from.kind, to.at)
        }));
    }

    /// The positions between the neighbours of point `i`. Where it lacks one, the most opposite
    /// value on that side stands in.
    fn room(&self, trace: &Trace, i: usize) -> Range<usize> {
        let Point { kind, at, .. } = self.points[i];
        let start = match i.checked_sub(1) {
            Some(before) => self.points[before].at,
            None => trace.extreme(kind.opposite(), 0..at),
        };
        let end = match self.points.get(i + 1) {
            Some(after) => after.at,
            None => trace.extreme(kind.opposite(), at + 1..trace.len()),
        };
        start + 1..end
    }

    /// Adds the clear extremes that lie too near an end for a run of k levels to follow them.
    pub fn reach_ends(&mut self, trace: &Trace) {
        if self.points.len() < 3 {
            return;
        }
        let len = self.points.len();
        while let Some(point) = beyond(trace, self.points.iter().rev(), trace.len() - 1) {
            self.points.push(point);
        }
        while let Some(point) = beyond(trace, self.points.iter(), 0) {
            self.points.insert(0, point);
        }
        if self.points.len() > len {
            self.settle(trace);
        }
    }
}

/// The clear extreme, if any, between the first of `inwards` and `end`, which is the first or the
/// last position of the trace. `inwards` has at least three points, starting from that end.
fn beyond<'a>(
    trace: &Trace,
    inwards: impl Iterator<Item = &'a Point>,
    end: usize,
) -> Option<Point> {
    let nearby: Vec<Point> = inwards.take(NEARBY_SWINGS + 1).copied().collect();
    let outermost = nearby[0];
    let kind = outermost.kind.opposite();
    let at = trace.extreme(kind, span(outermost.at, end));
    let back = trace.extreme(outermost.kind, span(at, end));
    if trace.rank(kind, end) == trace.rank(kind, at) {
        return None;
    }

    let period = median(gaps(&nearby))?;
    // On a trend the rises and the falls differ, and the swing before last is of the right sort.
    let height = median(heights(trace, &nearby))?.min(trace.height(nearby[1].at, nearby[2].at));
    let wiggle = median(nearby.windows(2).map(|pair| largest_wiggle(trace, pair[0], pair[1])))?;
    let is_tall = trace.height(outermost.at, at) > END_HEIGHT * height;
    let is_due = at.abs_diff(nearby[1].at) as f64 > END_SPACING * period;
    let comeback = trace.height(at, back);
    let has_waited = at.abs_diff(end) as f64 >= CLEAR_WAIT * period;
    let has_turned =
        comeback > CLEAR_WIGGLES * wiggle || (has_waited && comeback > CLEAR_HEIGHT * height);
    (is_tall && is_due && has_turned).then_some(Point { kind, at, turn: at })
}

/// The positions from the less of two to the greater, both included.
fn span(a: usize, b: usize) -> Range<usize> {
    a.min(b)..a.max(b) + 1
}

/// The distance from each point to the next of its kind.
pub(super) fn gaps(points: &[Point]) -> impl Iterator<Item = f64> + '_ {
    points.windows(3).map(|three| three[0].at.abs_diff(three[2].at) as f64)
}

/// The height of each swing.
pub(super) fn heights<'a>(trace: &'a Trace, points: &'a [Point]) -> impl Iterator<Item = f64> + 'a {
    points.windows(2).map(|pair| trace.height(pair[0].at, pair[1].at))
}

/// Whether a value between two peaks is below both, or one between two valleys above both.
fn dips_between(trace: &Trace, kind: TurnKind, a: usize, b: usize) -> bool {
    let lesser = trace.rank(kind, a).min(trace.rank(kind, b));
    span(a, b).any(|at| trace.rank(kind, at) < lesser)
}

/// The greatest move against the direction of a swing, within it.
fn largest_wiggle(trace: &Trace, a: Point, b: Point) -> f64 {
    let (from, to) = if a.at < b.at { (a, b) } else { (b, a) };
    let mut furthest = from.at;
    let mut largest: f64 = 0.0;
    for at in from.at..to.at {
        if trace.rank(to.kind, at) > trace.rank(to.kind, furthest) {
            furthest = at;
        }
        largest = largest.max(trace.height(furthest, at));
    }
    largest
}
