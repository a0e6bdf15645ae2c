//! The parts of a long view that are worth a search.
//!
//! Most of the work lies in the finest views, and they seldom have news: cycles of a hundred rows
//! show as well in a view that is a sixteenth as long. So a long view is searched only where it
//! seems to have cycles that are faster than any found there so far. Either of two signs is enough:
//!
//! - The judge sees cycles in one of a few samples. That finds any kind that goes on for long.
//! - A cheap test of repetition, which reads every value, fires. That finds a short bout.

use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, dispatch, f64x8};

use crate::cycles::math::share;
use crate::cycles::prepare::pyramid::View;
use crate::error::Result;
use crate::limits::memory;

/// A view of up to this many values is searched whole.
pub(crate) const SHORT_VIEW: usize = 1 << 12;
/// A longer one has a sample in each stretch of this many values, within these bounds on their number.
const SAMPLED_STRETCH: usize = 2560;
const SAMPLES: (usize, usize) = (6, 12);
const SAMPLE_VALUES: usize = 320;

/// Repetition is tested in windows of this many values,
const WINDOW: usize = 96;
/// at periods up to this. A longer one is half as long in the next view.
const LONGEST_PERIOD: usize = 16;
/// The mean of this many values to each side is first taken from each value.
const LEVEL_REACH: usize = 4;
/// So a test has this many such swings, and reads this many values.
const SWINGS: usize = WINDOW + LONGEST_PERIOD;
const TESTED: usize = SWINGS + 2 * LEVEL_REACH;
/// What is left repeats if it has this correlation with itself one period later,
const LEAST_CORRELATION: f64 = 0.5;
/// and this share of the variance. A faint hum on a tall wave has less.
const LEAST_VARIANCE: f64 = 0.01;
/// The search covers this many values on each side of a window that needs one.
const MARGIN: usize = 2 * WINDOW;

/// The values that are added up side by side.
const LANES: usize = 8;

/// Cycles that are faster by more than this factor are news.
const FASTER: f64 = 1.6;
/// In place of the period of a sign that calls for a search only where no cycles are found.
const NO_NEWS: f64 = f32::MAX as f64;
/// What has been found is noted for cells of this many positions.
const CELL: usize = 32;

/// For each cell of a trace, the period of the fastest sure cycles that span it.
pub(crate) struct Found(Vec<f32>);

impl Found {
    pub fn nothing(len: usize) -> Result<Found> {
        Ok(Found(memory::filled(len / CELL + 1, f32::INFINITY)?))
    }

    /// Notes sure cycles that go on unbroken over these positions.
    pub fn note(&mut self, positions: Range<usize>, period: f32) {
        let cells = self.0.get_mut(positions.start.div_ceil(CELL)..positions.end / CELL);
        cells.into_iter().flatten().for_each(|fastest| *fastest = fastest.min(period));
    }

    /// Whether a view can add nothing: sure cycles that are long in it span all but the ends of the
    /// trace, and nothing faster repeats.
    pub fn explains(&self, level: Level, view: &View) -> bool {
        let is_sure = |period: &f32| period.is_finite();
        let (Some(first), Some(last)) =
            (self.0.iter().position(is_sure), self.0.iter().rposition(is_sure))
        else {
            return false;
        };
        let is_end =
            |cells: usize, period: f32| (cells * CELL) as f32 <= period + 2.0 * CELL as f32;
        let is_long =
            |period: &f32| is_sure(period) && *period > (LONGEST_PERIOD * view.block) as f32;
        is_end(first, self.0[first])
            && is_end(self.0.len() - 1 - last, self.0[last])
            && self.0[first..=last].iter().all(is_long)
            && Signs::new(level, view, Vec::new()).0.is_empty()
    }

    fn has(&self, positions: Range<usize>, period: f64) -> bool {
        let cells = &self.0[positions.start / CELL..=positions.end / CELL];
        cells.iter().all(|&fastest| f64::from(fastest) <= FASTER * period)
    }
}

/// The samples of a long view, spread evenly.
pub(crate) fn samples<'a>(view: &'a View) -> impl Iterator<Item = View<'a>> {
    let count = (view.values.len() / SAMPLED_STRETCH).clamp(SAMPLES.0, SAMPLES.1);
    let stride = (view.values.len() - SAMPLE_VALUES) / (count - 1);
    (0..count).map(move |i| view.part(i * stride..i * stride + SAMPLE_VALUES))
}

/// The windows of a long view that seem to have cycles, each with their period in the trace.
pub(crate) struct Signs(Vec<(Range<usize>, f64)>);

impl Signs {
    /// `sampled` has the period of the cycles in each sample that has any.
    pub fn new(level: Level, view: &View, mut sampled: Vec<f64>) -> Signs {
        let len = view.values.len();
        sampled.sort_by(f64::total_cmp);
        // In a view that has the most samples, one alone is too often wrong to be news.
        let sampled = match len >= SAMPLES.1 * SAMPLED_STRETCH {
            true => sampled.first().map(|_| sampled.get(1).copied().unwrap_or(NO_NEWS)),
            false => sampled.first().copied(),
        };
        let faint = LEAST_VARIANCE * variance(&view.values);
        // What is faint beside the whole view is no news.
        let news = |(period, power): (usize, f64)| match power > faint {
            true => (period * view.block) as f64,
            false => NO_NEWS,
        };
        let sign = |start: usize| {
            let window = view.values[start..].first_chunk();
            let own =
                window.and_then(|it| dispatch!(level, simd => repetition(simd, it))).map(news);
            let least = own.into_iter().chain(sampled).reduce(f64::min)?;
            Some((start..len.min(start + WINDOW), least))
        };
        Signs((0..len).step_by(WINDOW).filter_map(sign).collect())
    }

    /// The ranges of the view that still need a search, in order.
    pub fn parts(&self, view: &View, found: &Found) -> Vec<Range<usize>> {
        let mut parts: Vec<Range<usize>> = Vec::new();
        for (window, period) in &self.0 {
            if found.has(view.block_start(window.start)..view.block_start(window.end), *period) {
                continue;
            }
            let end = view.values.len().min(window.end + MARGIN);
            let part = window.start.saturating_sub(MARGIN)..end;
            match parts.last_mut() {
                Some(last) if part.start <= last.end => last.end = part.end,
                _ => parts.push(part),
            }
        }
        parts
    }
}

/// The period and the variance of the swings of a window, if they repeat. It has the values around
/// it that the test needs.
#[inline(always)]
fn repetition<S: Simd>(simd: S, window: &[f64; TESTED]) -> Option<(usize, f64)> {
    const LEVEL_VALUES: usize = 2 * LEVEL_REACH + 1;
    let zero = f64x8::splat(simd, 0.0);
    let mut swings = [0.0; SWINGS];
    for first in (0..SWINGS).step_by(LANES) {
        let mut sum = zero;
        for at in first..first + LEVEL_VALUES {
            sum += f64x8::from_slice(simd, &window[at..][..LANES]);
        }
        let values = f64x8::from_slice(simd, &window[first + LEVEL_REACH..][..LANES]);
        (values - sum / LEVEL_VALUES as f64).store_slice(&mut swings[first..][..LANES]);
    }
    let power = variance(&swings);
    if power <= LEAST_VARIANCE * variance(window) {
        return None;
    }
    // Lane `lag` sums each swing times the one `lag + 1` after it.
    let mut products = [zero; LONGEST_PERIOD / LANES];
    for i in 0..WINDOW {
        for (part, products) in products.iter_mut().enumerate() {
            *products +=
                f64x8::from_slice(simd, &swings[i + 1 + part * LANES..][..LANES]) * swings[i];
        }
    }
    let products = products.map(|it| it.to_array());
    let correlations = products.as_flattened().iter().map(|it| share(it / WINDOW as f64, power));
    let mut after_a_swing = (1..).zip(correlations).skip_while(|it| it.1 >= 0.0);
    after_a_swing.find(|it| it.1 > LEAST_CORRELATION).map(|(period, _)| (period, power))
}

#[inline(always)]
fn variance(values: &[f64]) -> f64 {
    let middle = mean(values, |value| value);
    mean(values, |value| (value - middle) * (value - middle))
}

/// The mean of a term for each value, added up in a fixed order that suits vector registers.
#[inline(always)]
fn mean(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            sums[lane] += term(chunk[lane]);
        }
    }
    sums.into_iter().chain(rest.iter().map(|&value| term(value))).sum::<f64>() / values.len() as f64
}
