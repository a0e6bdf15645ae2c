//! From turns or crests to the highest and lowest value of each cycle.
//!
//! A longest rollercoaster keeps the most values, not the most extreme ones. In `1 2 3 9 4 5 6 3 2`
//! it drops the 9 and turns at the 6, and the peak that a user wants is the 9. So each turn moves
//! to the extreme between its neighbours, until none can move. No move makes a swing smaller than
//! it was in the rollercoaster.

use std::ops::Range;

use super::prepare::places::Places;
use super::prepare::trace::Trace;
use crate::answer::runs::{Turn, TurnKind};
use crate::error::Result;
use crate::limits::Budget;

/// A peak or a valley.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Point {
    pub kind: TurnKind,
    /// The position of the extreme.
    pub at: usize,
    /// The position of the rollercoaster's turn that it stands for, if there is one.
    pub turn: Option<usize>,
    /// Whether it stays where it is, as the peak of a sharp beat does beside a taller slow wave.
    pub pinned: bool,
}

impl Point {
    pub fn new(kind: TurnKind, at: usize) -> Point {
        Point { kind, at, turn: None, pinned: false }
    }
}

/// Peaks and valleys by turns. A *swing* leads from one point to the next.
///
/// Invariant, once it is settled: the positions rise, each peak is above the valleys beside it, and
/// each point that is not pinned is the first extreme of its kind between its two neighbours.
#[derive(Clone, Debug)]
pub(crate) struct Zigzag {
    pub points: Vec<Point>,
    /// The part of the trace that it may use.
    pub room: Range<usize>,
}

impl Zigzag {
    /// One point for each turn, settled.
    pub fn from_turns(
        trace: &Trace,
        turns: impl Iterator<Item = Turn>,
        budget: &Budget,
    ) -> Result<Zigzag> {
        let point = |turn: Turn| Point {
            turn: Some(turn.start),
            ..Point::new(trace.oriented(turn.kind), turn.start)
        };
        let mut zigzag = Zigzag { points: turns.map(point).collect(), room: 0..trace.len() };
        zigzag.seek_spikes(trace);
        zigzag.settle(trace, budget)?;
        Ok(zigzag)
    }

    /// These peaks, each pinned or not, with the lowest value between each two. It is not settled.
    pub fn through(
        trace: &Trace,
        peaks: impl Iterator<Item = (usize, bool)>,
        room: Range<usize>,
    ) -> Zigzag {
        let mut points: Vec<Point> = Vec::new();
        for (at, pinned) in peaks {
            let valley = points.last().map(|last| trace.extreme(TurnKind::Valley, last.at + 1..at));
            points.extend(valley.map(|at| Point::new(TurnKind::Valley, at)));
            points.push(Point { pinned, ..Point::new(TurnKind::Peak, at) });
        }
        Zigzag { points, room }
    }

    pub fn peaks(&self) -> impl Iterator<Item = usize> + '_ {
        self.points.iter().filter(|point| point.kind == TurnKind::Peak).map(|peak| peak.at)
    }

    /// Puts the lowest value of the room before the first point and after the last, on the `sides`
    /// where that point is a peak and the value is below it.
    pub fn add_outer_valleys(&mut self, trace: &Trace, sides: [bool; 2]) {
        let valley = |peak: Option<&Point>, room: &dyn Fn(usize) -> Range<usize>| {
            let peak = peak.filter(|it| it.kind == TurnKind::Peak && !room(it.at).is_empty())?;
            let at = trace.extreme(TurnKind::Valley, room(peak.at));
            let valley = Point { pinned: true, ..Point::new(TurnKind::Valley, at) };
            is_swing(trace, *peak, valley).then_some(valley)
        };
        let before = valley(self.points.first(), &|peak| self.room.start..peak);
        let after = valley(self.points.last(), &|peak| peak + 1..self.room.end);
        self.points.splice(0..0, before.filter(|_| sides[0]));
        self.points.extend(after.filter(|_| sides[1]));
    }

    /// Moves each peak to the highest value of its own cycle, which reaches halfway to the next
    /// peak on each side, if the valleys that then lie beside it are as low as before.
    ///
    /// A heartbeat shows why. The rollercoaster turns on the slow wave after each spike, and its
    /// valley falls now before the spike and now after it. Between two such valleys there may be
    /// two spikes or none, but halfway to the next slow wave there is always one.
    fn seek_spikes(&mut self, trace: &Trace) {
        let turns = self.points.clone();
        let inner = 1..turns.len().saturating_sub(1);
        for i in inner.filter(|&i| turns[i].kind == TurnKind::Peak) {
            let outer = [i.saturating_sub(2), (i + 2).min(turns.len() - 1)];
            let [start, end] = outer.map(|other| match other.abs_diff(i) {
                2 => turns[other].at.midpoint(turns[i].at),
                _ => turns[other].at,
            });
            let [before, after] = outer.map(|other| self.points[other].at);
            if end - start < 2 {
                continue;
            }
            let at = trace.extreme(TurnKind::Peak, start + 1..end);
            // An extreme at the edge of the range is only the slope of a neighbour.
            if at <= (start + 1).max(before + 1) || end <= at + 1 {
                continue;
            }
            let valley = |j: usize, range: Range<usize>| {
                let at = if outer.contains(&j) {
                    self.points[j].at
                } else {
                    trace.extreme(TurnKind::Valley, range)
                };
                let depth = |at| trace.rank(TurnKind::Valley, at);
                (depth(at) >= depth(turns[j].at)).then_some(at)
            };
            if let Some(left) = valley(i - 1, before + 1..at)
                && let Some(right) = valley(i + 1, at + 1..after)
            {
                [self.points[i - 1].at, self.points[i].at, self.points[i + 1].at] =
                    [left, at, right];
            }
        }
    }

    /// Moves each point to the extreme between its neighbours, until none moves. That ends, since
    /// a point only moves to a more extreme value, or to an earlier equal one.
    ///
    /// The sweeps go to and fro. In swings that keep growing, each point has to follow its
    /// neighbour, and one sweep from the far end moves them all.
    pub fn settle(&mut self, trace: &Trace, budget: &Budget) -> Result<()> {
        let mut unsettled: Vec<usize> = (0..self.points.len()).collect();
        let mut is_forward = true;
        while !unsettled.is_empty() {
            budget.proceed()?;
            unsettled = self.sweep(trace, unsettled, is_forward);
            is_forward = !is_forward;
        }
        // On a steep slope a crest of a view may have no fall in the trace.
        let count = self.points.len();
        self.keep_swings(trace, |from, to| is_swing(trace, from, to));
        if self.points.len() < count { self.settle(trace, budget) } else { Ok(()) }
    }

    /// Settles the points of a list, which is in the order of the sweep, and each point ahead that
    /// a move unsettles. It gives the list for the sweep back.
    fn sweep(&mut self, trace: &Trace, unsettled: Vec<usize>, is_forward: bool) -> Vec<usize> {
        let count = self.points.len();
        let beside = |i: usize, is_later: bool| {
            i.checked_add_signed(if is_later { 1 } else { -1 }).filter(|&it| it < count)
        };
        let mut behind = Vec::new();
        let mut listed = unsettled.into_iter().peekable();
        let mut ahead = None;
        while let Some(i) = ahead.take().or_else(|| listed.next()) {
            listed.next_if_eq(&i);
            let Point { kind, at, pinned, .. } = self.points[i];
            let extreme = if pinned { at } else { trace.extreme(kind, self.between(trace, i)) };
            if extreme != at {
                self.points[i].at = extreme;
                behind.extend(beside(i, !is_forward));
                ahead = beside(i, is_forward);
            }
        }
        behind.reverse();
        behind
    }

    /// The positions between the neighbours of point `i`. Where it lacks one, the most opposite
    /// value on that side stands in.
    fn between(&self, trace: &Trace, i: usize) -> Range<usize> {
        let Point { kind, at, .. } = self.points[i];
        let opposite = |side: Range<usize>| {
            Some(side)
                .filter(|side| !side.is_empty())
                .map(|side| trace.extreme(kind.opposite(), side))
        };
        let before = i.checked_sub(1).map(|before| self.points[before].at);
        let after = self.points.get(i + 1).map(|after| after.at);
        let start = before.or_else(|| opposite(self.room.start..at)).map_or(at, |it| it + 1);
        start..after.or_else(|| opposite(at + 1..self.room.end)).unwrap_or(at + 1)
    }

    /// Drops the swings that are below the least amplitude of the signal, if it has one.
    pub fn drop_small_swings(&mut self, places: &Places, trace: &Trace) {
        if let Some(least) = places.signal.min_amplitude {
            let counts = |from: Point, to: Point| places.counts(least, from.at, to.at);
            self.keep_swings(trace, |from, to| is_swing(trace, from, to) && counts(from, to));
        }
    }

    /// Keeps only these peaks, which are in order, and the lowest valley between each two.
    pub fn keep_peaks(&mut self, trace: &Trace, peaks: &[usize]) {
        self.points.retain(|it| it.kind == TurnKind::Valley || peaks.binary_search(&it.at).is_ok());
        self.keep_swings(trace, |_, _| true);
    }

    /// Takes a point once the swing to it counts, and lets a more extreme one of its kind replace
    /// it until the swing from it counts too.
    fn keep_swings(&mut self, trace: &Trace, counts: impl Fn(Point, Point) -> bool) {
        let outdoes = |a: Point, b: Point| trace.rank(a.kind, a.at) > trace.rank(b.kind, b.at);
        let mut kept: Vec<Point> = Vec::with_capacity(self.points.len());
        // Until a swing counts, the best point so far of each kind may be its start.
        let mut starts: [Option<Point>; 2] = [None; 2];
        for &point in &self.points {
            match kept.last_mut() {
                Some(last) if last.kind == point.kind && outdoes(point, *last) => *last = point,
                Some(last) if last.kind != point.kind && counts(*last, point) => kept.push(point),
                Some(_) => {}
                None => {
                    let start = starts[point.kind.opposite() as usize];
                    if let Some(start) = start.filter(|&start| counts(start, point)) {
                        kept.extend([start, point]);
                    }
                    let own = &mut starts[point.kind as usize];
                    *own = own.filter(|&own| !outdoes(point, own)).or(Some(point));
                }
            }
        }
        if self.points.len() > 1 {
            self.points = kept;
        }
    }

    /// Gives each point the nearest turn of its kind that lies between its neighbours, and says how
    /// many of the peaks among the turns within its room stand for no point. Their kinds are those
    /// in the trace.
    pub fn match_turns(&mut self, turns: &[Turn]) -> usize {
        let within = |range: Range<usize>, kind: TurnKind| {
            let later = &turns[turns.partition_point(|turn| turn.start < range.start)..];
            let inside = later.iter().take_while(move |turn| turn.start < range.end);
            inside.filter(move |turn| turn.kind == kind).map(|turn| turn.start)
        };
        let mut minor = 0;
        for i in 0..self.points.len() {
            let Point { kind, at, .. } = self.points[i];
            let start = i.checked_sub(1).map_or(self.room.start, |before| self.points[before].at);
            let end = self.points.get(i + 1).map_or(self.room.end, |after| after.at);
            self.points[i].turn = within(start..end, kind).min_by_key(|turn| turn.abs_diff(at));
            if kind == TurnKind::Peak {
                minor += within(start..end, kind).count() as isize - 1;
            }
        }
        minor.max(0) as usize
    }
}

/// Whether the peak of two points is above the valley.
fn is_swing(trace: &Trace, from: Point, to: Point) -> bool {
    trace.rank(from.kind, from.at) > trace.rank(from.kind, to.at)
}
