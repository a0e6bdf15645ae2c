//! From zigzags to the tables of extremes, cycles and episodes, in the signal's rows and times.

use super::answer::{Cycle, Cycles, Episode, Extreme};
use super::clock::Clock;
use super::flags::{Flag, Flags};
use super::gaps::Gaps;
use super::levels::Levels;
use super::likeness::{likenesses, odd_shapes, periods};
use super::phase::{Frame, Phasing};
use super::rate::Rate;
use super::spacing::{Beat, beats};
use super::timing::{Lengths, timing_flags};
use crate::answer::runs::TurnKind;
use crate::cycles::math::{mean_of, median, share};
use crate::cycles::prepare::places::{Places, Span};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::prepare::wild::Tame;
use crate::cycles::signal::Signal;
use crate::cycles::zigzag::{Point, Zigzag};
use crate::error::Result;
use crate::limits::Budget;

/// A cycle is unlike if its likeness falls short of 1 by this much,
const UNLIKE: f64 = 0.3;
/// and by this many times as much as a typical one of its episode.
const UNLIKE_TIMES: f64 = 2.5;

/// An answer that has the signal's wild rows, and nothing else yet.
pub(crate) fn blank(signal: &Signal, tame: &Tame) -> Cycles {
    let wild = tame.wild.iter().map(|&at| signal.row_of(at)).collect();
    let rows = signal.rows.map_or(signal.word.len(), |rows| rows.len());
    let phasing = Phasing { clock: Clock { rows, ticks: Vec::new() }, ..Phasing::default() };
    Cycles { wild, phasing, inverted: signal.invert, ..Cycles::default() }
}

/// The tables for zigzags that have a rest between each two.
pub(crate) fn tabulate(
    signal: &Signal,
    tame: &Tame,
    zigzags: &[Zigzag],
    budget: &Budget,
) -> Result<Cycles> {
    let found = blank(signal, tame);
    let mut table = Table {
        places: Places::new(signal, tame),
        trace: &tame.trace,
        clock: Clock::new(found.phasing.clock.rows, signal.times)?,
        found,
        levels: Levels::default(),
        spacings: Vec::new(),
        centres: Vec::new(),
    };
    let is_whole = table.clock.ticks.is_empty() && table.clock.rows == tame.trace.len();
    for Zigzag { points, .. } in zigzags {
        let gaps = if is_whole { Gaps::default() } else { Gaps::new(&table.places, points)? };
        let is_broken = |three: &&[Point]| gaps.has_hole(three[0].at, three[2].at);
        let cycles = points.windows(3).filter(|three| three[1].kind == TurnKind::Peak);
        table.found.broken += cycles.filter(is_broken).count();
        for episode in points.chunk_by(|a, b| !gaps.has_hole(a.at, b.at)) {
            budget.proceed()?;
            table.add_episode(episode, &gaps);
        }
    }

    let Table { places, trace, clock, mut found, spacings, centres, .. } = table;
    let period = Span::mean(good_or_all(&spacings));
    found.period = period.map(|period| period.rows);
    found.period_time = period.and_then(|period| period.time);
    let unit = signal.times.and_then(|times| times.unit());
    found.rate = found.period_time.zip(unit).and_then(|(time, unit)| Rate::of_period(time, unit));
    found.phasing.clock = clock;
    found.phasing.centre = median(good_or_all(&centres).map(|it| it.phase)).unwrap_or(0.0);
    let folded: Vec<_> = good_or_all(&centres).map(|it| (it.cycle, it.peak)).collect();
    found.mean_cycle = found.phasing.mean_cycle(&places, trace, &folded);
    Ok(found)
}

/// The items that have no flag, or all if each has one.
fn good_or_all<T: Copy>(items: &[(T, Flags)]) -> impl Iterator<Item = T> + Clone {
    let takes_all = items.iter().all(|(_, flags)| !flags.is_empty());
    items.iter().filter(move |(_, flags)| takes_all || flags.is_empty()).map(|&(item, _)| item)
}

/// The tables as they grow, from left to right.
struct Table<'a> {
    places: Places<'a>,
    trace: &'a Trace,
    clock: Clock,
    found: Cycles,
    levels: Levels,
    /// What the period and the mean cycle are taken from.
    spacings: Vec<(Span, Flags)>,
    centres: Vec<(Centre, Flags)>,
}

/// Where the centre of a cycle lies.
#[derive(Clone, Copy)]
struct Centre {
    /// The number of the cycle, and the position of its peak.
    cycle: usize,
    peak: usize,
    /// The share of the way from its first valley to its second.
    phase: f64,
}

impl Table<'_> {
    /// Adds points that have no rest and no hole between them.
    fn add_episode(&mut self, points: &[Point], gaps: &Gaps) {
        let beats = beats(&self.places, self.trace, &self.clock, points);
        // A lone valley between two holes is no episode, and counts with the one before it.
        let episode = self.found.episodes.len().saturating_sub(usize::from(beats.is_empty()));
        let fine: Vec<f64> = points.iter().map(|&point| self.fine_place(point)).collect();
        let mut extremes: Vec<Extreme> =
            (0..points.len()).map(|i| self.extreme(points, i, fine[i], episode, gaps)).collect();
        let periods = periods(&beats);
        let peaks: Vec<f64> = beats.iter().map(|beat| fine[beat.point]).collect();
        let ticks: Vec<f64> =
            fine.iter().map(|&it| self.clock.of_place(&self.places, it)).collect();
        let between = |from: Option<usize>, to: usize| Some(ticks.get(to)? - ticks[from?]);
        let intervals =
            Lengths::new(beats.iter().map(|it| between(it.point.checked_sub(2), it.point)));
        let durations =
            Lengths::new(beats.iter().map(|it| between(it.point.checked_sub(1), it.point + 1)));
        let timing = timing_flags(&beats, &intervals, &durations);
        let clean = intervals.clean(&odd_shapes(self.trace, &peaks, &periods));
        for (&Beat { point, .. }, is_clean) in beats.iter().zip(clean) {
            extremes[point].clean =
                is_clean && !gaps.has_unusual(points[point - 2].at, points[point].at);
        }
        for extreme in &extremes {
            match extreme.kind {
                TurnKind::Peak => self.found.peaks.push(*extreme),
                TurnKind::Valley => self.found.valleys.push(*extreme),
            }
        }
        if beats.is_empty() {
            return;
        }

        let (first_cycle, first_spacing) = (self.found.cycles.len(), self.spacings.len());
        let likenesses = likenesses(self.trace, &beats, &periods);
        let misfit = median(likenesses.iter().flatten().map(|likeness| 1.0 - likeness));
        let least_likeness = 1.0 - UNLIKE.max(UNLIKE_TIMES * misfit.unwrap_or(0.0));
        for (i, (beat, likeness)) in beats.iter().zip(likenesses).enumerate() {
            let around = beat.point.saturating_sub(1)..points.len().min(beat.point + 2);
            let three = &points[around.clone()];
            let mut flags = timing[i];
            flags.add_if(Flag::Unlike, likeness.is_some_and(|it| it < least_likeness));
            flags.add_if(Flag::Gap, gaps.has_unusual(three[0].at, three[three.len() - 1].at));
            self.spacings.extend(beat.spacing.map(|spacing| (spacing, flags)));
            if three.len() == 3 {
                let cycle = self.cycle(three, &extremes[around], likeness, flags);
                self.add_cycle(cycle, &beats, i, three[1].at);
            }
        }
        if let [first, _, last] = points
            && beats.len() == 1
        {
            let duration = self.places.span(first.at as f64, last.at as f64);
            self.spacings.push((duration, self.found.cycles[first_cycle].flags));
        }

        let period = Span::mean(good_or_all(&self.spacings[first_spacing..]));
        self.found.episodes.push(Episode {
            start: extremes[0].index,
            end: extremes[extremes.len() - 1].index,
            peaks: beats.len(),
            period: period.map(|period| period.rows),
            period_time: period.and_then(|period| period.time),
            amplitude: mean_of(self.found.cycles[first_cycle..].iter().map(|it| it.amplitude)),
        });
    }

    /// Adds the cycle of beat `i`, whose peak is at this position.
    fn add_cycle(&mut self, cycle: Cycle, beats: &[Beat], i: usize, peak: usize) {
        let tick = |beat: &Beat| self.clock.of_place(&self.places, beat.centre);
        let (own, start) = (tick(&beats[i]), self.clock.of_row(cycle.start));
        let duration = self.clock.of_row(cycle.end) - start;
        let (before, after) = (beats[..i].last().map(tick), beats.get(i + 1).map(tick));
        let length = before.or(after).map_or(duration, |other| (other - own).abs());
        let frame: Frame = [before.unwrap_or(own - length), own, after.unwrap_or(own + length)];
        let centre =
            Centre { cycle: self.found.cycles.len(), peak, phase: (own - start) / duration };
        self.centres.push((centre, cycle.flags));
        self.found.phasing.frames.push(frame);
        self.found.cycles.push(cycle);
    }

    fn extreme(
        &self,
        points: &[Point],
        i: usize,
        fine: f64,
        episode: usize,
        gaps: &Gaps,
    ) -> Extreme {
        let Point { kind, at, .. } = points[i];
        let index = self.places.row(at);
        let before = i.checked_sub(2).map(|before| self.places.row(points[before].at));
        let fine = self.places.locate(fine);
        Extreme {
            kind: self.trace.oriented(kind),
            index,
            position: self.places.in_word(at),
            value: self.places.value(at),
            turn_index: index,
            provisional: i == 0 || i + 1 == points.len() || gaps.is_at_edge(at),
            episode,
            interval: before.map(|before| index - before),
            interval_time: before.and_then(|before| self.places.elapsed(before, index)),
            fine_index: fine.rows,
            fine_time: fine.time,
            clean: false,
        }
    }

    /// The middle of a flat top, or the top of the parabola through a point and its neighbours.
    fn fine_place(&self, Point { kind, at, .. }: Point) -> f64 {
        let rank = |at: usize| self.trace.rank(kind, at);
        let follows = |at: usize| {
            (1..self.trace.len()).contains(&at) && self.places.steps(at - 1, at).round() <= 1.0
        };
        let flat = (at + 1..).take_while(|&it| follows(it) && rank(it) == rank(at)).count();
        if flat > 0 || !follows(at) || !follows(at + 1) || rank(at - 1).max(rank(at + 1)) > rank(at)
        {
            return at as f64 + flat as f64 / 2.0;
        }
        let [left, right] = [at - 1, at + 1].map(|beside| self.trace.height(at, beside));
        at as f64 + share(left - right, left + right) / 2.0
    }

    fn cycle(
        &mut self,
        points: &[Point],
        three: &[Extreme],
        likeness: Option<f64>,
        flags: Flags,
    ) -> Cycle {
        let [start, peak, end] = [0, 1, 2].map(|i| three[i].index);
        let valleys = [points[0].at, points[2].at];
        let (mean, duty) = self.levels.measure(&self.places, self.trace, &self.clock, valleys);
        let size = |i: usize| self.places.size(points[i].at);
        let height = size(1) - size(0).midpoint(size(2));
        Cycle {
            start,
            peak,
            end,
            amplitude: if self.found.inverted { -height } else { height },
            rise: peak - start,
            fall: end - peak,
            duration: end - start,
            rise_time: self.places.elapsed(start, peak),
            fall_time: self.places.elapsed(peak, end),
            duration_time: self.places.elapsed(start, end),
            provisional: three.iter().any(|extreme| extreme.provisional),
            episode: three[1].episode,
            interval: three[1].interval,
            interval_time: three[1].interval_time,
            likeness,
            flags,
            clean: three[1].clean,
            duty,
            mean,
        }
    }
}
