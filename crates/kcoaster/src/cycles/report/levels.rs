//! The mean and the duty of a cycle. Each value holds until the next, as a logger's does.
//!
//! A fridge draws 1000 W for two seconds, then 100 W for ten minutes, then nothing for twenty. Half
//! of its range is no threshold, and a fixed quantile would miss a machine that is seldom on. So its
//! high level is the median of the values above the mean, each weighted by its *area* above the
//! mean, of which a brief spike has little. The low level is likewise.

use super::clock::Clock;
use crate::cycles::math::{median_in, share};
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::trace::Trace;

/// A level is the median of this many values, one from each equal part of the area.
const SAMPLES: usize = 15;

/// Measures one cycle after another, in a buffer that it keeps.
#[derive(Default)]
pub(crate) struct Levels {
    /// The height of each value of the cycle, and a weight for the time that it holds.
    held: Vec<(f64, f64)>,
}

impl Levels {
    /// The mean, unless infinities cancel, and the duty from position `start` up to `end`.
    pub fn measure(
        &mut self,
        places: &Places,
        trace: &Trace,
        clock: &Clock,
        [start, end]: [usize; 2],
    ) -> (Option<f64>, f64) {
        let upward = trace.in_units(1.0).signum();
        let mut tick = clock.of_row(places.row(start));
        let duration = clock.of_row(places.row(end)) - tick;
        // With a power of 2, no sum overflows and that of whole numbers stays exact.
        let per_tick = 0.5 / f64::from_bits(duration.to_bits() & f64::INFINITY.to_bits());
        let (mut mean, mut middle) = (0.0, 0.0);
        self.held.clear();
        for at in start..end {
            let next = clock.of_row(places.row(at + 1));
            let (height, weight) = (upward * trace.sizes()[at], (next - tick) * per_tick);
            self.held.push((height, weight));
            mean += weight * places.value(at);
            middle += weight * height;
            tick = next;
        }
        let [mean, middle] = [mean, middle].map(|sum| sum / (duration * per_tick));
        let threshold = middle + (self.reach(middle, 1.0) - self.reach(middle, -1.0)) / 2.0;
        let (mut above, mut whole) = (0.0, 0.0);
        for &(height, time) in &self.held {
            above += if height > threshold { time } else { 0.0 };
            whole += time;
        }
        (Some(mean).filter(|mean| !mean.is_nan()), share(above, whole))
    }

    /// How far the level on the side with this sign lies from the mean height.
    fn reach(&self, middle: f64, sign: f64) -> f64 {
        let side =
            self.held.iter().map(|&(height, time)| ((sign * (height - middle)).max(0.0), time));
        let part = side.clone().map(|(far, time)| far * time).sum::<f64>() / SAMPLES as f64;
        let (mut samples, mut taken, mut area) = ([0.0; SAMPLES], 0, part / 2.0);
        for (far, time) in side {
            area += far * time;
            while area > part && taken < SAMPLES {
                samples[taken] = far;
                taken += 1;
                area -= part;
            }
        }
        median_in(&mut samples[..taken]).unwrap_or(0.0)
    }
}
