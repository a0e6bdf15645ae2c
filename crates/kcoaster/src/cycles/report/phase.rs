//! The phase of each row within its cycle, and the mean cycle over that phase.
//!
//! A heartbeat's lowest row falls now before its spike and now after it, and a stride's now at
//! toe-off and now at heel strike. So cycles are not cut at their own valleys. Each has a *centre*
//! that keeps time well, and the way from one centre to the next is cut at the same share
//! throughout: where the valley typically lies.

use super::answer::MeanCycle;
use super::clock::Clock;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::trace::Trace;

/// The mean cycle takes at most about this many cycles, spread evenly. More would not change it.
const MOST_FOLDED: usize = 1 << 15;

/// The [ticks](Clock) of the centre before a cycle's, of its own, and of the one after it. At the
/// end of an episode, the neighbour that is lacking is as far off as the other.
pub(crate) type Frame = [f64; 3];

/// What it takes to give each row its cycle and its phase.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Phasing {
    /// The time of each row.
    pub clock: Clock,
    /// For each cycle, the ticks of the centres before it, in it and after it.
    pub frames: Vec<Frame>,
    /// The phase of every centre.
    pub centre: f64,
}

impl Phasing {
    /// As [`Cycles::phases`](crate::cycles::Cycles::phases).
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Option<(usize, f64)>> {
        let mut cycle = 0;
        (0..self.clock.rows).map(move |row| {
            let tick = self.clock.of_row(row);
            while tick >= self.tick_at(self.frames.get(cycle)?, 1.0) {
                cycle += 1;
            }
            let frame @ &[before, own, after] = &self.frames[cycle];
            let length = if tick < own { own - before } else { after - own };
            let phase = (self.centre + (tick - own) / length).clamp(0.0, 1.0_f64.next_down());
            (tick >= self.tick_at(frame, 0.0)).then_some((cycle, phase))
        })
    }

    /// The tick of a phase. One cycle ends on exactly the tick at which the next starts.
    fn tick_at(&self, &[before, own, after]: &Frame, phase: f64) -> f64 {
        match phase < self.centre {
            true => before + (phase + 1.0 - self.centre) * (own - before),
            false => own + (phase - self.centre) * (after - own),
        }
    }

    /// The size at each percent of the cycle that has this frame, and position `within` in it.
    fn sizes(
        &self,
        places: &Places,
        trace: &Trace,
        frame: &Frame,
        within: usize,
    ) -> [f64; MeanCycle::PHASES] {
        const PERCENT: f64 = 1.0 / (MeanCycle::PHASES - 1) as f64;
        let mut sizes: [f64; _] = std::array::from_fn(|i| self.tick_at(frame, i as f64 * PERCENT));
        let point = |at: usize| (self.clock.of_row(places.row(at)), trace.sizes()[at]);
        let mut at = (0..within).rfind(|&at| point(at).0 <= sizes[0]).unwrap_or(0);
        // Each tick gives way to the size on the line between the two values beside it. Beyond an
        // end of the trace that line is level.
        let (mut next, mut slope) = (point(at), 0.0);
        for size in &mut sizes {
            while next.0 < *size {
                at += 1;
                let before = next;
                next = if at < trace.len() { point(at) } else { (f64::MAX, before.1) };
                slope = (next.1 - before.1) / (next.0 - before.0);
            }
            *size = next.1 + slope * (*size - next.0);
        }
        sizes
    }

    /// The mean of the cycles with these numbers, if there are any. With each comes a position
    /// within it.
    pub(crate) fn mean_cycle(
        &self,
        places: &Places,
        trace: &Trace,
        cycles: &[(usize, usize)],
    ) -> Option<MeanCycle> {
        let folded = cycles.iter().step_by(cycles.len().div_ceil(MOST_FOLDED).max(1));
        let cycles = Some(folded.len()).filter(|&cycles| cycles > 0)?;
        let mut means = [0.0; MeanCycle::PHASES];
        let mut squares = [0.0; MeanCycle::PHASES];
        for (seen, &(cycle, within)) in folded.enumerate() {
            let sizes = self.sizes(places, trace, &self.frames[cycle], within);
            let weight = 1.0 / (seen + 1) as f64;
            for ((mean, square), size) in means.iter_mut().zip(&mut squares).zip(sizes) {
                // Welford's update, which loses no digits to the level of the series.
                let step = size - *mean;
                *mean += step * weight;
                *square += step * (size - *mean);
            }
        }
        let is_plain = |at: &usize| places.value(*at).is_finite() && !places.tempered.contains(at);
        let plain = (0..trace.len()).find(is_plain)?;
        let value = |size: f64| places.value(plain) + trace.in_units(size - trace.sizes()[plain]);
        let deviation =
            |square: f64| trace.in_units((square / (cycles - 1).max(1) as f64).sqrt()).abs();
        Some(MeanCycle {
            mean: means.map(value).into(),
            deviation: squares.map(deviation).into(),
            cycles,
        })
    }
}
