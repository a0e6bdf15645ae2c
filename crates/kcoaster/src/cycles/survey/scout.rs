//! The parts of a long view that are worth a search.
//!
//! Most of the work lies in the finest views, and they seldom have news: cycles of a hundred rows
//! show as well in a view that is a sixteenth as long. So a long view is searched only where it
//! seems to have cycles that are faster than any found there so far. Either of two signs is enough:
//!
//! - The judge sees cycles in one of a few samples. That finds any kind that goes on for long.
//! - A cheap test of repetition, which reads every value, fires. That finds a short bout.

use std::ops::Range;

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
/// What is left repeats if it has this correlation with itself one period later,
const LEAST_CORRELATION: f64 = 0.5;
/// and this share of the variance. A faint hum on a tall wave has less.
const LEAST_VARIANCE: f64 = 0.01;
/// The search covers this many values on each side of a window that needs one.
const MARGIN: usize = 2 * WINDOW;

/// Cycles that are faster by more than this factor are news.
const FASTER: f64 = 1.6;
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
    pub fn explains(&self, view: &View) -> bool {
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
            && Signs::new(view, None).0.is_empty()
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
    /// `sampled` is the least period of the cycles in the samples, if they have any.
    pub fn new(view: &View, sampled: Option<f64>) -> Signs {
        let len = view.values.len();
        let faint = LEAST_VARIANCE * variance(&view.values);
        // What is faint beside the whole view is no news where any cycles are found.
        let news = |(period, power): (usize, f64)| match power > faint {
            true => (period * view.block) as f64,
            false => f64::from(f32::MAX),
        };
        let sign = |start: usize| {
            let window = view.values.get(start..start + WINDOW + LONGEST_PERIOD + 2 * LEVEL_REACH);
            let own = window.and_then(repetition).map(news);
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
fn repetition(window: &[f64]) -> Option<(usize, f64)> {
    const LEVEL_VALUES: usize = 2 * LEVEL_REACH + 1;
    let swings: [f64; WINDOW + LONGEST_PERIOD] = std::array::from_fn(|i| {
        let level = window[i..i + LEVEL_VALUES].iter().sum::<f64>() / LEVEL_VALUES as f64;
        window[i + LEVEL_REACH] - level
    });
    // `products[lag]` sums each swing times the one `lag + 1` after it.
    let mut products = [0.0; LONGEST_PERIOD];
    for (i, swing) in swings[..WINDOW].iter().enumerate() {
        for (product, later) in products.iter_mut().zip(&swings[i + 1..]) {
            *product += swing * later;
        }
    }
    let power = variance(&swings);
    let correlations = products.iter().map(|product| share(product / WINDOW as f64, power));
    let mut after_a_swing = (1..).zip(correlations).skip_while(|it| it.1 >= 0.0);
    let (period, _) = after_a_swing.find(|it| it.1 > LEAST_CORRELATION)?;
    (power > LEAST_VARIANCE * variance(window)).then_some((period, power))
}

fn variance(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / values.len() as f64
}
