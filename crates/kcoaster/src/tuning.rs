//! Choices that change the speed and never the answer.
//!
//! The `internals` feature exposes them to this project's tests and benchmarks. They are not part
//! of the public API.

use fearless_simd::{Level, Simd};

/// Overrides of what a [`Finder`](crate::Finder) picks for itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The instruction set, in place of the best that the CPU has.
    pub simd: Option<Level>,
    /// The depth of the band, whatever k and the length are; 0 turns the band off.
    pub band: Option<usize>,
    /// The smallest margin of a seam. A tiny one cuts short words into pieces, and a huge one
    /// leaves every word whole. It also bounds the segments of a sweep that walks on guesses.
    pub margin: Option<usize>,
    /// Whether long rows are held as windows, however wide those are.
    pub windows: Option<bool>,
}

impl Tuning {
    pub(crate) fn level(&self) -> Level {
        self.simd.unwrap_or_else(Level::new)
    }
}

/// Whether a kernel is being compiled for AVX-512, which has masked instructions.
#[inline(always)]
pub(crate) fn is_avx512<S: Simd>(simd: S) -> bool {
    match simd.level() {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Level::Avx512(_) => true,
        _ => false,
    }
}

/// Every instruction set that this CPU can run, best first.
#[cfg(feature = "internals")]
pub fn simd_levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    let levels = [
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("avx512", best.as_avx512().map(Level::Avx512)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("avx2", best.as_avx2().map(Level::Avx2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("sse4.2", best.as_sse4_2().map(Level::Sse4_2)),
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        ("sse2", best.as_sse2().map(Level::Sse2)),
        #[cfg(target_arch = "aarch64")]
        ("neon", best.as_neon().map(Level::Neon)),
        ("portable", Some(Level::fallback())),
    ];
    levels.into_iter().filter_map(|(name, level)| Some((name, level?))).collect()
}
