//! The seeded benchmark families.

use std::f64::consts::TAU;

use fastrand::Rng;

/// The names that [`generate`] knows, besides any number of letters.
pub const NAMES: [&str; 12] = [
    "4",
    "256",
    "4096",
    "distinct",
    "walk",
    "sine",
    "wave",
    "slow-wave",
    "sensor",
    "flat",
    "two-rises",
    "mixed",
];

/// A word of `n` letters from the named family.
pub fn generate(name: &str, n: usize, seed: u64) -> Vec<i64> {
    let mut rng = Rng::with_seed(seed);
    let mut last = 0;
    let letters: Option<i64> = name.parse().ok();
    let mut sensor = Sensor::default();
    let stretch = (n / 20).max(1);
    let letter = |i: usize| {
        let two_rises = |rng: &mut Rng| (i + n * usize::from(rng.bool())) as i64;
        last = match name {
            "distinct" => rng.i64(0..),
            "walk" => last + rng.i64(-100..=100),
            "sine" => (1000.0 * (i as f64 / 300.0).sin()) as i64 + rng.i64(0..200),
            "wave" => noisy_wave(&mut rng, i as f64 / 1000.0, 0.2),
            "slow-wave" => noisy_wave(&mut rng, i as f64 / 20_000.0, 0.1),
            "sensor" => sensor.read(&mut rng),
            "flat" if rng.u8(..20) == 0 => last + rng.i64(-3..=3),
            "flat" => last,
            "two-rises" => two_rises(&mut rng),
            "mixed" if i / stretch % 2 == 1 => two_rises(&mut rng),
            "mixed" => rng.i64(0..),
            _ => rng.i64(0..letters.expect("a known family")),
        };
        last
    };
    (0..n).map(letter).collect()
}

/// A smooth pulse, read in coarse levels. It has some 600 of them, and plateaus between its beats.
#[derive(Default)]
struct Sensor {
    /// In beats.
    phase: f64,
    /// Slow drifts about 0, of the rate, the height and the baseline.
    drifts: [f64; 3],
}

impl Sensor {
    fn read(&mut self, rng: &mut Rng) -> i64 {
        for drift in &mut self.drifts {
            *drift = 0.9995 * *drift + 0.03 * normal(rng);
        }
        let [rate, height, baseline] = self.drifts;
        self.phase += (0.1 * rate).exp() / 150.0;
        let pulse = (2.0 * ((TAU * self.phase).sin() - 1.0)).exp();
        (200.0 * (0.2 * height).exp() * pulse + 20.0 * baseline + 0.3 * normal(rng)).round() as i64
    }
}

/// A sine of height 10^6 after this many periods, plus normal noise of a deviation relative to it.
fn noisy_wave(rng: &mut Rng, periods: f64, deviation: f64) -> i64 {
    (1e6 * ((TAU * periods).sin() + deviation * normal(rng))) as i64
}

/// A standard normal number, by the Box-Muller transform.
pub fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}
