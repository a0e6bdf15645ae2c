//! The clear extremes that lie too near an end of the series for a run of k levels to follow them.

use std::ops::Range;

use crate::cycles::math::median;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::zigzag::{Point, Zigzag};

/// At most this many points are added at each end.
const MOST_ADDED: usize = 4;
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

/// Adds such extremes before the first point and after the last, on the `sides` that are true.
pub(crate) fn reach_ends(zigzag: &mut Zigzag, trace: &Trace, sides: [bool; 2]) {
    let points = &mut zigzag.points;
    if points.len() < 3 {
        return;
    }
    for _ in 0..MOST_ADDED {
        let last = sides[1].then(|| beyond(trace, points.iter().rev(), trace.len() - 1));
        points.extend(last.flatten());
        let first = sides[0].then(|| beyond(trace, points.iter(), 0));
        points.splice(0..0, first.flatten());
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
    if trace.rank(kind, end) == trace.rank(kind, at) || at == outermost.at {
        return None;
    }

    let period = median(nearby.windows(3).map(|three| three[0].at.abs_diff(three[2].at) as f64))?;
    let heights = nearby.windows(2).map(|pair| trace.height(pair[0].at, pair[1].at));
    // On a trend the rises and the falls differ, and the swing before last is of the right sort.
    let height = median(heights)?.min(trace.height(nearby[1].at, nearby[2].at));
    let wiggle = median(nearby.windows(2).map(|pair| largest_wiggle(trace, pair[0], pair[1])))?;
    let is_tall = trace.height(outermost.at, at) > END_HEIGHT * height;
    let is_due = at.abs_diff(nearby[1].at) as f64 > END_SPACING * period;
    let comeback = trace.height(at, back);
    let has_waited = at.abs_diff(end) as f64 >= CLEAR_WAIT * period;
    let has_turned =
        comeback > CLEAR_WIGGLES * wiggle || (has_waited && comeback > CLEAR_HEIGHT * height);
    (is_tall && is_due && has_turned).then_some(Point::new(kind, at))
}

/// The positions from the less of two to the greater, both included.
fn span(a: usize, b: usize) -> Range<usize> {
    a.min(b)..a.max(b) + 1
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
