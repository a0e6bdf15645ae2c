//! The peaks of live feeds, as Markdown tables.
//!
//! `cargo bench -p kcoaster --bench live -- [SECTION...]` runs the named sections, or the usual ones.

use std::f64::consts::TAU;
use std::time::Instant;

use fastrand::Rng;
use kcoaster::Finder;
use kcoaster::cycles::CycleStream;
use kcoaster_reference::family::normal;
use kcoaster_reference::heap::{Tallied, peak};
use kcoaster_reference::sections::{self, Pace};

#[global_allocator]
static HEAP: Tallied = Tallied;

const ECG_RATE: usize = 360;
const CHUNK: usize = 36;

fn main() {
    sections::run(&[
        ("ecgs", Pace::Usual, ecgs),
        ("memory", Pace::Slow, memory),
        ("noise", Pace::Slow, noise),
    ]);
}

fn stream() -> CycleStream {
    Finder::default().threads(1).cycle_stream()
}

/// The number of peaks in `rows` values.
fn count(rows: usize, mut value: impl FnMut(usize) -> f64) -> usize {
    let (mut stream, mut peaks) = (stream(), 0);
    for start in (0..rows).step_by(1000) {
        let chunk: Vec<f64> = (start..start + 1000).map(&mut value).collect();
        peaks += stream.extend(&chunk).unwrap().len();
    }
    peaks + stream.finish().unwrap().len()
}

/// Beats at 55 to 95 a minute, each with its P and T waves, under wander and noise.
fn ecg(seed: u64, rows: usize) -> (Vec<f64>, usize) {
    let rng = &mut Rng::with_seed(seed);
    let (period, mut series, mut beats) = (21_600.0 / (55.0 + 40.0 * rng.f64()), Vec::new(), 0);
    while series.len() < rows {
        let length = (period * (1.0 + 0.05 * normal(rng))) as usize;
        for row in 0..length {
            let bump = |centre: f64, width: f64| (-((row as f64 - centre) / width).powi(2)).exp();
            let wander = 0.2 * (series.len() as f64 / 250.0).sin() + 0.02 * normal(rng);
            series
                .push(0.15 * bump(25.0, 10.0) + bump(75.0, 4.0) + 0.3 * bump(165.0, 22.0) + wander);
        }
        beats += 1;
    }
    (series, beats)
}

/// Feeds that take turns on one thread, a tenth of a second at a time.
fn ecgs() {
    const FEEDS: u64 = 200;
    const SECONDS: usize = 180;
    sections::header(
        "Feeds at 360 Hz | Seconds of each | Seconds of work | Feeds that a core keeps up with",
    );
    let feeds: Vec<_> = (0..FEEDS).map(|seed| ecg(seed, SECONDS * ECG_RATE)).collect();
    let mut streams: Vec<_> = feeds.iter().map(|_| stream()).collect();
    let (begun, mut peaks) = (Instant::now(), 0);
    for start in (0..SECONDS * ECG_RATE).step_by(CHUNK) {
        for (stream, (series, _)) in streams.iter_mut().zip(&feeds) {
            peaks += stream.extend(&series[start..start + CHUNK]).unwrap().len();
        }
    }
    let seconds = begun.elapsed().as_secs_f64();
    let beats: usize = feeds.iter().map(|it| it.1).sum();
    assert!(peaks.abs_diff(beats) < beats / 50, "{peaks} peaks for {beats} beats");
    println!(
        "| {FEEDS} | {SECONDS} | {seconds:.1} | {:.0} |",
        FEEDS as f64 * SECONDS as f64 / seconds
    );
}

fn memory() {
    const PERIOD: usize = 2000;
    sections::header("Values of a noisy wave | Peaks | MiB");
    for rows in [1_000_000, 10_000_000, 100_000_000] {
        let rng = &mut Rng::with_seed(1);
        let wave =
            |row: usize| rng.f64() / 2.0 - (TAU * (row % PERIOD) as f64 / PERIOD as f64).cos();
        let (peaks, bytes) = peak(|| count(rows, wave));
        assert_eq!(peaks, rows / PERIOD);
        println!("| {rows} | {peaks} | {:.1} |", bytes as f64 / f64::from(1 << 20));
    }
}

fn noise() {
    const ROWS: usize = 864_000;
    const DAYS: u64 = 10;
    sections::header("Noise at 10 Hz | False peaks in each day");
    for (name, memory) in [("White", 0.0), ("Red, 0.9", 0.9), ("A random walk", 1.0)] {
        let day = |seed| {
            let (rng, mut last) = (&mut Rng::with_seed(seed), 0.0);
            count(ROWS, |_| {
                last = memory * last + normal(rng);
                last
            })
        };
        println!("| {name} | {:?} |", Vec::from_iter((1..=DAYS).map(day)));
    }
}
