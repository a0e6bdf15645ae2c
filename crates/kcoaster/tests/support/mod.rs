//! The engines and the inputs that several test files run over.

use fastrand::Rng;
use kcoaster::Finder;
use kcoaster::internals::{Tuning, simd_levels};
use kcoaster_reference::family;

pub fn finder(k: usize, strict: bool) -> Finder {
    Finder::new(k).unwrap().strict(strict).threads(1)
}

/// Every engine on every SIMD level. Narrow bands and margins make proofs fail often.
pub fn engines() -> Vec<(String, Tuning)> {
    let settings = [
        ("default", None, None),
        ("whole tree", Some(0), Some(usize::MAX)),
        ("cut tree", Some(0), Some(2)),
        ("narrow band", Some(3), Some(8)),
        ("band", Some(7), Some(16)),
    ];
    let on = |(level, simd)| {
        settings.map(|(name, band, margin)| {
            (format!("{name} on {level}"), Tuning { simd: Some(simd), band, margin, windows: None })
        })
    };
    simd_levels().into_iter().flat_map(on).collect()
}

/// Stretches of noise, slopes and plateaus at odd scales, to defeat the band and the seams.
pub fn patchwork(n: usize, seed: u64) -> Vec<i64> {
    let mut rng = Rng::with_seed(seed);
    let mut word = Vec::new();
    while word.len() < n {
        let len = 1 + rng.usize(..1 << rng.clone().u32(2..9));
        let (base, other) = (rng.i64(0..40), rng.i64(0..40));
        let (kind, spread) = (rng.u8(..7), rng.i64(2..40));
        word.extend((0..len as i64).map(|i| match kind {
            0 => base,
            1 => base + i * spread / 60,
            2 => base - i * spread / 60,
            3 => [base, other][rng.usize(..2)],
            4 => base + i / 4 + 20 * rng.i64(0..2),
            _ => rng.i64(0..spread),
        }));
    }
    word.truncate(n);
    word
}

/// Named long words: the benchmark families, with few enough letters for the plain tables, and
/// patchworks.
pub fn long_words(n: usize, patchworks: u64) -> Vec<(String, Vec<i64>)> {
    let families = ["3", "4", "40", "flat"].map(|name| (name.into(), family::generate(name, n, 1)));
    let coarse = [("walk", 60), ("sine", 40), ("two-rises", n as i64 / 30)].map(|(name, step)| {
        (name.into(), family::generate(name, n, 2).iter().map(|x| x / step).collect())
    });
    let patchworks = (0..patchworks).map(|seed| (format!("patchwork {seed}"), patchwork(n, seed)));
    families.into_iter().chain(coarse).chain(patchworks).collect()
}
