//! The cycles of simulated series, whose right answers are known by construction.

mod choice;
mod hints;
mod live;
mod plain;
mod recordings;
mod steady;
mod table;

use std::f64::consts::TAU;

use fastrand::Rng;
use kcoaster::{Cycles, Finder};
use kcoaster_reference::family::normal;

/// `shape(phase)` plus normal noise, where the phase counts cycles.
fn noisy(cycles: usize, period: usize, noise: f64, shape: impl Fn(f64) -> f64) -> Vec<f64> {
    let mut rng = Rng::with_seed((cycles * period) as u64);
    (0..cycles * period)
        .map(|i| shape(i as f64 / period as f64) + noise * normal(&mut rng))
        .collect()
}

/// A peak in the middle of each cycle.
fn wave(phase: f64) -> f64 {
    -(TAU * phase).cos()
}

fn bump(phase: f64, centre: f64, width: f64) -> f64 {
    (-((phase.fract() - centre) / width).powi(2)).exp()
}

fn cycles(series: &[f64]) -> Cycles {
    Finder::default().cycles(series).unwrap()
}

fn peak_rows(found: &Cycles) -> Vec<usize> {
    found.peaks().iter().map(|peak| peak.index).collect()
}

/// Asserts that there is one peak in each cycle.
#[track_caller]
fn assert_one_peak_each(found: &Cycles, cycles: usize, period: usize) {
    let of_each: Vec<usize> = peak_rows(found).iter().map(|row| row / period).collect();
    assert_eq!(of_each, (0..cycles).collect::<Vec<_>>(), "period {period}, k {:?}", found.k());
}
