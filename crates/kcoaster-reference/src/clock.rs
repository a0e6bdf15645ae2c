//! How the benchmarks take a time.

use std::hint::black_box;
use std::time::Instant;

/// The answer, and the least time in seconds. The work runs for a third of a second and three
/// times at least, unless a run takes over three seconds.
pub fn time<T>(mut work: impl FnMut() -> T) -> (T, f64) {
    let (begun, mut best, mut runs) = (Instant::now(), f64::MAX, 0);
    loop {
        let start = Instant::now();
        let answer = black_box(work());
        best = best.min(start.elapsed().as_secs_f64());
        runs += 1;
        if best > 3.0 || (runs >= 3 && begun.elapsed().as_secs_f64() > 0.33) {
            return (answer, best);
        }
    }
}
