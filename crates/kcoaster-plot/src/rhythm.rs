//! The charts of cycles, which show whether to trust the numbers.
//!
//! A few cycles are drawn over their series, as any answer is. Hundreds would fill the chart, so
//! the series then shows only where its episodes are, and three charts follow it:
//!
//! ```text
//! +--------------------------------------------+
//! | the series, with its episodes              |
//! +--------------------------------------------+
//! | the rate of each cycle                     |
//! +---------------------------+----------------+
//! | a few cycles close up     | the mean cycle |
//! +---------------------------+----------------+
//! ```

use std::collections::HashSet;

use kcoaster::table::mean_cycle_rows;
use kcoaster::{Cycles, TimeUnit, Turn};

use crate::axis::{Axis, Tick};
use crate::panel::{Band, Line, Marks, Panel, Place, Point};
use crate::rows;
use crate::words::{is_spoken, per};

/// The most cycles that one chart shows clearly.
const FEW_BEATS: usize = 30;
/// The most peaks that are marked on the whole series.
const MARKED_BEATS: usize = 250;
/// The cycles of the close-up.
const CLOSE_BEATS: usize = 8;
/// The chart of the rate has at most one dot in each cell of a grid of this size.
const DOT_GRID: Point = (300.0, 40.0);
/// That chart reaches at least this share to each side of the median, so that a steady rate looks
/// steady,
const LEAST_REACH: f64 = 0.05;
/// and at most this many times the median. What is beyond stands at its top.
const MOST_REACH: f64 = 3.0;

/// What [`Plot::cycles`](crate::Plot::cycles) shows beside the series.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rhythm {
    /// The first and the last row of each episode.
    pub episodes: Vec<[usize; 2]>,
    /// For each peak, or each valley if those are the events: its row, its rate or else its
    /// interval, and whether its cycle has a flag. The rate is NaN at the start of an episode.
    pub beats: Vec<(usize, f64, bool)>,
    /// What those rates or intervals are, such as `cycles a minute`.
    pub pace_name: String,
    /// The mean and the deviation at each phase of the mean cycle, if there is one.
    pub mean_cycle: Vec<[f64; 2]>,
    /// Whether the events are the valleys.
    pub inverted: bool,
}

impl Rhythm {
    /// That of `found`. `unit` is the [unit](kcoaster::Timeline::unit) of the times searched.
    pub fn of(found: &Cycles, unit: Option<TimeUnit>) -> Rhythm {
        let events = if found.is_inverted() { found.valleys() } else { found.peaks() };
        let places = events.iter().map(|it| (it.interval.is_some(), it.fine_index, it.fine_time));
        let (paces, pace_name) = Rhythm::paces(unit, found.rate().map(|rate| rate.per), places);
        let flagged = found.cycles().iter().filter(|cycle| !cycle.flags.is_empty());
        let flagged: Vec<usize> = flagged.map(|cycle| cycle.peak).collect();
        let is_flagged = |row: usize| flagged.binary_search(&row).is_ok();
        let beats =
            events.iter().zip(paces).map(|(it, pace)| (it.index, pace, is_flagged(it.index)));
        Rhythm {
            episodes: found.episodes().iter().map(|it| [it.start, it.end]).collect(),
            beats: beats.collect(),
            pace_name,
            mean_cycle: mean_cycle_rows(found).map(|(_, mean, by)| [mean, by]).collect(),
            inverted: found.is_inverted(),
        }
    }

    /// The rate over time, for every chart: the pace of each of the `beats`, and the `pace_name`.
    ///
    /// Each event comes as whether it has an interval, its fine index, and its fine time in `unit`.
    #[doc(hidden)]
    pub fn paces(
        unit: Option<TimeUnit>,
        rate_unit: Option<TimeUnit>,
        events: impl Iterator<Item = (bool, f64, Option<f64>)>,
    ) -> (Vec<f64>, String) {
        let units = unit.zip(rate_unit.filter(|&it| is_spoken(it)));
        let mut before = f64::NAN;
        let paces = events.map(|(has_interval, index, time)| {
            let place = if unit.is_some() { time.unwrap_or(f64::NAN) } else { index };
            let interval = place - std::mem::replace(&mut before, place);
            match units {
                _ if !has_interval || interval <= 0.0 => f64::NAN,
                Some((unit, rate_unit)) => rate_unit.seconds() / (interval * unit.seconds()),
                None => interval,
            }
        });
        let name = match units {
            Some((_, rate_unit)) => format!("cycles {}", per(rate_unit)),
            None => format!("interval in {}", unit.map_or("rows", TimeUnit::name)),
        };
        (paces.collect(), name)
    }
}

/// The chart of the series, with the others as its details.
pub fn panel(
    rows: usize,
    value: &dyn Fn(usize) -> f64,
    kept: impl IntoIterator<Item = usize>,
    turns: Vec<Turn>,
    rhythm: &Rhythm,
) -> Panel {
    let span = |&[start, end]: &[usize; 2]| [start, end].map(|row| rows::place(row as f64, rows));
    let episodes: Vec<[f32; 2]> = rhythm.episodes.iter().map(span).collect();
    if rhythm.beats.len() <= FEW_BEATS {
        let bands = if episodes.len() > 1 { Band::visible(&episodes) } else { Vec::new() };
        return Panel { bands, ..Panel::series(rows, value, kept, turns) };
    }
    let close_up = close_up(rows, value, &turns, rhythm);
    let mut whole = Panel::series(rows, value, [], turns);
    whole.place = Place::Overview;
    whole.bands = Band::visible(&episodes);
    whole.answer = within(&whole.series, &whole.bands);
    whole.answer_name = "episodes";
    let (events, others) = match rhythm.inverted {
        true => (&mut whole.valleys, &mut whole.peaks),
        false => (&mut whole.peaks, &mut whole.valleys),
    };
    *others = Marks::default();
    if events.count > MARKED_BEATS {
        *events = Marks::default();
    }
    whole.details = vec![pace(&whole, rhythm), close_up];
    whole.details.extend(mean_cycle(rhythm));
    whole.x_name.clear();
    whole
}

/// The parts of a line that lie in the bands.
fn within(line: &Line, bands: &[Band]) -> Line {
    let band_of = |x: f32| {
        let next = bands.partition_point(|band| band.to < x);
        bands.get(next).is_some_and(|band| band.from <= x).then_some(next)
    };
    let parts = line.iter().flat_map(|piece| piece.chunk_by(|a, b| band_of(a.0) == band_of(b.0)));
    parts.filter(|part| band_of(part[0].0).is_some()).map(<[Point]>::to_vec).collect()
}

/// A dot for each cycle, under its place in the series.
fn pace(whole: &Panel, rhythm: &Rhythm) -> Panel {
    let beats = || rhythm.beats.iter().filter(|beat| beat.1.is_finite() && beat.0 < whole.rows);
    let mut paces: Vec<f64> = beats().map(|beat| beat.1).collect();
    paces.sort_unstable_by(f64::total_cmp);
    let median = paces.get(paces.len() / 2).copied().unwrap_or(f64::NAN);
    let shown = |pace: f64| pace.min(MOST_REACH * median);
    let least = [1.0 - LEAST_REACH, 1.0 + LEAST_REACH].map(|share| share * median);
    let y = Axis::holding(paces.into_iter().map(shown).chain(least));
    let dots = |flagged: bool| -> Vec<Point> {
        let mut taken = HashSet::new();
        let dots = beats()
            .filter(|beat| beat.2 == flagged)
            .map(|&(row, pace, _)| (rows::place(row as f64, whole.rows), y.place(shown(pace))));
        dots.filter(|(x, y)| taken.insert(((x * DOT_GRID.0) as u32, (y * DOT_GRID.1) as u32)))
            .collect()
    };
    let (dots, flagged) = (dots(false), dots(true));
    Panel {
        title: crate::text::clean(&rhythm.pace_name),
        place: Place::Strip,
        rows: whole.rows,
        bands: whole.bands.clone(),
        dots,
        flagged,
        ..Panel::blank("index", whole.x_ticks.clone(), y)
    }
}

/// A few cycles from the middle of the episode that has most.
fn close_up(rows: usize, value: &dyn Fn(usize) -> f64, turns: &[Turn], rhythm: &Rhythm) -> Panel {
    let beats_of = |&[start, end]: &[usize; 2]| {
        let first = rhythm.beats.partition_point(|beat| beat.0 < start);
        let later = &rhythm.beats[first..];
        &later[..later.partition_point(|beat| beat.0 <= end)]
    };
    let fullest = rhythm.episodes.iter().map(beats_of).max_by_key(|beats| beats.len());
    let beats = fullest.filter(|beats| beats.len() > 1).unwrap_or(&rhythm.beats);
    let count = beats.len().min(CLOSE_BEATS);
    let beats = &beats[(beats.len() - count) / 2..][..count];
    let (first, last) = (beats[0].0, beats[count - 1].0);
    let margin = last.saturating_sub(first) / (count - 1) * 2 / 3;
    let end = last.saturating_add(margin + 1).min(rows);
    let start = first.saturating_sub(margin).min(end);
    let turns = turns.iter().filter(|turn| start <= turn.start && turn.end < end).map(|&turn| {
        let mut turn = turn;
        (turn.start, turn.end) = (turn.start - start, turn.end - start);
        turn
    });
    let mut panel = Panel::series(end - start, |row| value(start + row), [], turns);
    panel.answer = std::mem::take(&mut panel.series);
    panel.x_ticks = rows::index_ticks(start, end - start);
    Panel { title: "close up".into(), place: Place::Left, first_row: start, ..panel }
}

/// The mean cycle, between lines one deviation above and below it.
fn mean_cycle(rhythm: &Rhythm) -> Option<Panel> {
    let phases = &rhythm.mean_cycle;
    if phases.is_empty() || !phases.iter().flatten().all(|number| number.is_finite()) {
        return None;
    }
    let y = Axis::holding(phases.iter().flat_map(|[mean, spread]| [mean - spread, mean + spread]));
    let curve = |side: f64| -> Vec<Point> {
        let point = |(phase, [mean, spread]): (usize, &[f64; 2])| {
            (rows::place(phase as f64, phases.len()), y.place(mean + side * spread))
        };
        phases.iter().enumerate().map(point).collect()
    };
    let answer = vec![curve(0.0)];
    let spread = curve(1.0).into_iter().chain(curve(-1.0).into_iter().rev()).collect();
    let tick = |percent: u8| Tick { at: f32::from(percent) / 100.0, text: format!("{percent}%") };
    Some(Panel {
        title: "mean cycle ± deviation".into(),
        place: Place::Right,
        answer,
        spread,
        ..Panel::blank("phase", [0, 25, 50, 75, 100].map(tick).to_vec(), y)
    })
}
