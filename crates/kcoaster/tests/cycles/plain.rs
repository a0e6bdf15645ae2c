//! The guarantee for plain waves: each swing is one peak, whatever its shape.

use fastrand::Rng;
use kcoaster::{Caution, Finder};

use crate::{cycles, peak_rows, wave};

/// The least period in rows, and the value from 0 to 1 at a phase. Each is lowest at phase 0, and
/// the number is its duty or its number of levels.
type Shape = (fn(f64) -> f64, fn(f64, f64) -> f64);

const SHAPES: [Shape; 8] = [
    (|_| 3.0, |phase, _| (1.0 + wave(phase)) / 2.0),
    (|_| 4.0, |phase, _| 1.0 - (2.0 * phase - 1.0).abs()),
    (|_| 4.0, |phase, _| phase),
    (|_| 4.0, |phase, _| (1.0 - phase) * f64::from(phase > 0.0)),
    (|_| 4.0, |phase, _| wave(phase).max(0.0)),
    (|_| 4.0, |phase, _| (wave(phase) + 0.5).clamp(0.0, 1.0)),
    (|duty| 1.01 / duty.min(1.0 - duty), |phase, duty| f64::from(phase >= 1.0 - duty)),
    (
        |_| 8.0,
        |phase, some| (phase * (2.0 + 6.0 * some).floor()).floor() / (1.0 + 6.0 * some).floor(),
    ),
];

fn spread(rng: &mut Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

#[test]
fn every_plain_wave_has_one_peak_in_each_cycle() {
    for seed in 0..640 {
        let rng = &mut Rng::with_seed(seed);
        let ((least, shape), number) =
            (SHAPES[seed as usize % SHAPES.len()], 0.02 + 0.96 * rng.f64());
        let period = spread(rng, least(number), 600.0);
        let period = if rng.bool() { period.ceil() } else { period };
        let (count, start) = (spread(rng, 4.0, 4.0 + 2000.0 / period), rng.f64());
        let (level, height) = ([0.0, -3.0, 1e6][rng.usize(..3)], spread(rng, 1e-3, 1e3));
        let noise = [0.0, 0.02, 0.1][rng.usize(..3)];
        let phase = |row: usize| start + row as f64 / period;
        let value = |row| level + height * (shape(phase(row).fract(), number) + noise * rng.f64());
        let series: Vec<f64> = (0..(count * period).ceil() as usize).map(value).collect();

        let found = cycles(&series);
        // Cycles are told apart at their lowest rows, which lie just after phase 0 or just before.
        let mut of_each: Vec<usize> =
            peak_rows(&found).iter().map(|&it| phase(it) as usize).collect();
        let last = phase(series.len() - 1) as usize;
        assert!(of_each.is_sorted_by(|a, b| a < b), "seed {seed}: {of_each:?}");
        // An end may cut the first cycle, and the last.
        of_each.retain(|&cycle| cycle > 0 && cycle < last);
        let whole: Vec<usize> = (1..last).collect();
        assert!(
            of_each == whole || of_each == whole[..whole.len() - 1],
            "seed {seed}: {of_each:?}"
        );
        assert!(found.evidence().unwrap().is_enough(), "seed {seed}");
        let is_close = |it: &Caution| matches!(it, Caution::CloseCall { .. });
        assert!(!found.cautions().iter().any(is_close), "seed {seed}");
    }
}

#[test]
fn three_even_spikes_are_no_wild_values() {
    let series: Vec<f64> =
        (0..150).map(|row| f64::from(row % 50 == 25) + f64::from(row % 3) / 99.0).collect();
    assert_eq!(peak_rows(&cycles(&series)), [25, 75, 125]);
}

#[test]
fn a_ripple_does_not_beat_a_tall_wave_and_is_named() {
    let series: Vec<f64> =
        (0..3600).map(f64::from).map(|it| 8.0 * wave(it / 300.0) + wave(it / 6.0)).collect();
    let found = cycles(&series);
    assert_eq!(found.peaks().len(), 12);
    assert!(found.other_scales().iter().any(|it| (it.period - 6.0).abs() < 0.1));
}

#[test]
fn a_plain_wave_is_no_weaker_at_a_given_k() {
    let series: Vec<f64> = (0..200).map(|row| wave(f64::from(row) / 50.0 + 0.4)).collect();
    let given = Finder::default().cycles_at(&series, 5).unwrap();
    assert_eq!((peak_rows(&given), given.cautions()), (peak_rows(&cycles(&series)), &[][..]));
}
