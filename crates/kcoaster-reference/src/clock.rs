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

/// As [`time`] for two contenders, in turns for three seconds, so that a slow spell of the machine
/// hits both.
pub fn race<T>(contenders: [&dyn Fn() -> T; 2]) -> [(T, f64); 2] {
    let (begun, mut best) = (Instant::now(), contenders.map(time));
    for round in 1.. {
        if round >= 2 && begun.elapsed().as_secs() >= 3 {
            break;
        }
        for (best, work) in best.iter_mut().zip(contenders) {
            best.1 = time(work).1.min(best.1);
        }
    }
    best
}
