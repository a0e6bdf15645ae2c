//! The spacing of cycles, by the landmarks that keep time best.
//!
//! Sharp beats keep time by their peaks, and dips by their valleys. On the flat or noisy top of a
//! wave the highest row wanders, while the places where the wave passes its mean hardly move.

use super::clock::Clock;
use crate::answer::runs::TurnKind;
use crate::cycles::math::{mean_of, median_in, quantile, share};
use crate::cycles::prepare::places::{Places, Span};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::zigzag::Point;

/// Other landmarks replace the peaks only if their spacing wavers less than this share as much.
const STEADIER: f64 = 0.6;
/// No change of spacing counts for more than this quantile of them, so that a stumble or a stray
/// peak does not choose the landmark.
const USUAL_CHANGES: f64 = 0.8;
/// The usual spacing at a peak is the median over this many peaks to each side.
pub(crate) const USUAL_REACH: usize = 8;
/// The greatest reach of [`median_around`].
pub(crate) const MOST_REACH: usize = 15;

/// The landmark before or at a peak, and that at or after it. One may be lacking at an end.
type Marks = [Option<f64>; 2];

/// A peak of an episode, with its timing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beat {
    /// Its index among the points of the episode.
    pub point: usize,
    /// The place that lines it up with other cycles.
    pub centre: f64,
    /// The distance from the one before it.
    pub spacing: Option<Span>,
    /// The same in ticks.
    pub ticks: Option<f64>,
}

/// The peaks among the points of an episode.
pub(crate) fn beats(places: &Places, trace: &Trace, clock: &Clock, points: &[Point]) -> Vec<Beat> {
    let tick = |place: f64| clock.of_place(places, place);
    let wavering = |marks: &[Marks]| wavering(marks, tick);
    let peaks: Vec<usize> =
        (0..points.len()).filter(|&i| points[i].kind == TurnKind::Peak).collect();
    let marks_by = |mark: &dyn Fn(usize, usize) -> f64| -> Vec<Marks> {
        let valleys = |i: usize| [i.checked_sub(1), Some(i + 1).filter(|&it| it < points.len())];
        let marks = |&i: &usize| valleys(i).map(|it| Some(mark(it?, i)));
        peaks.iter().map(marks).collect()
    };
    let mut marks: Vec<Marks> = peaks.iter().map(|&i| [Some(points[i].at as f64); 2]).collect();
    let mut least = STEADIER * wavering(&marks).unwrap_or(0.0);
    let valleys = marks_by(&|valley, _| points[valley].at as f64);
    let crossings = marks_by(&|valley, peak| crossing(trace, points, valley.min(peak)));
    for other in [valleys, crossings] {
        if let Some(wavering) = wavering(&other).filter(|&wavering| wavering < least) {
            (marks, least) = (other, wavering);
        }
    }

    let beat = |(i, &point): (usize, &usize)| {
        let sides = |before: Marks| before.into_iter().zip(marks[i]);
        let spans = i.checked_sub(1).into_iter().flat_map(|before| sides(marks[before]));
        let centre = marks[i][0].zip(marks[i][1]).map(|(before, after)| before.midpoint(after));
        Beat {
            point,
            centre: centre.unwrap_or(points[point].at as f64),
            ticks: mean_of(spans.clone().filter_map(|(from, to)| Some(tick(to?) - tick(from?)))),
            spacing: Span::mean(spans.filter_map(|(from, to)| Some(places.span(from?, to?)))),
        }
    };
    peaks.iter().enumerate().map(beat).collect()
}

/// The median of `measure` over the beats within `reach` of beat `i`. It runs several times for each
/// beat, and so does not allocate.
pub(crate) fn median_around(
    beats: usize,
    i: usize,
    reach: usize,
    measure: impl Fn(usize) -> Option<f64>,
) -> Option<f64> {
    let mut near = [0.0; 2 * MOST_REACH + 1];
    let mut len = 0;
    for number in (i.saturating_sub(reach)..beats.min(i + reach + 1)).filter_map(measure) {
        near[len] = number;
        len += 1;
    }
    median_in(&mut near[..len])
}

/// The mean change in ticks from one spacing to the next, if there are two.
fn wavering(marks: &[Marks], tick: impl Fn(f64) -> f64) -> Option<f64> {
    let marks: Vec<Marks> = marks.iter().map(|sides| sides.map(|it| it.map(&tick))).collect();
    let change = |three: &[Marks], side: usize| {
        Some((three[0][side]? - 2.0 * three[1][side]? + three[2][side]?).abs())
    };
    let changes = marks.windows(3).flat_map(|three| [change(three, 0), change(three, 1)]).flatten();
    let most = quantile(changes.clone(), USUAL_CHANGES)?;
    mean_of(changes.map(|change| change.min(most)))
}

/// The place where the swing from point `i` to the next passes the mean of the period around it.
/// The swing's own mean only says where that period lies, since it moves with the extremes.
fn crossing(trace: &Trace, points: &[Point], i: usize) -> f64 {
    let (from, to) = (points[i], points[i + 1]);
    let rough = passage(trace, from, to, trace.mean(from.at as f64 - 0.5, to.at as f64 + 0.5));
    let around = &points[i.saturating_sub(USUAL_REACH)..points.len().min(i + USUAL_REACH + 2)];
    let swing = (around[around.len() - 1].at - around[0].at) as f64 / (around.len() - 1) as f64;
    let start = (rough - swing).min(trace.len() as f64 - 0.5 - 2.0 * swing).max(-0.5);
    passage(trace, from, to, trace.mean(start, start + 2.0 * swing))
}

/// The place where a swing passes a level. With noise it passes it many times, so this is where
/// the running sum of the differences from the level turns.
fn passage(trace: &Trace, from: Point, to: Point, level: f64) -> f64 {
    let sign = if to.kind == TurnKind::Peak { 1.0 } else { -1.0 };
    let excess = |at: usize| sign * (trace.sizes()[at] - level);
    let mut sum = 0.0;
    let mut least = f64::INFINITY;
    let mut last_short = from.at;
    for at in from.at..to.at {
        sum += excess(at);
        if sum < least {
            least = sum;
            last_short = at;
        }
    }
    let (short, next) = (excess(last_short), excess(last_short + 1));
    last_short as f64 + share(-short, next - short).clamp(0.0, 1.0)
}
