//! The usual length of a link: the median of the lengths near it.

use fearless_simd::{Level, Select, Simd, SimdBase, dispatch, f32x16};

/// The links to each side that are near.
pub(crate) const NEAR: usize = 4;
const WINDOW: usize = 2 * NEAR + 1;
const LANES: usize = 16;

/// For each of some lengths, which have weights, the greatest length near it such that the shorter
/// ones near it have at most half of their weight.
pub(crate) fn usual_lengths(level: Level, links: &[(f32, f32)]) -> Vec<f32> {
    // Beyond the ends lie links without length or weight.
    let padded = |part: fn(&(f32, f32)) -> f32| -> Vec<f32> {
        [0.0; NEAR].into_iter().chain(links.iter().map(part)).chain([0.0; NEAR + LANES]).collect()
    };
    let (lengths, weights) = (padded(|link| link.0), padded(|link| link.1));
    let mut usual = vec![0.0; links.len().next_multiple_of(LANES)];
    dispatch!(level, simd => medians(simd, &lengths, &weights, &mut usual));
    usual.truncate(links.len());
    usual
}

/// Each lane has a window of its own, one further than that of the lane before it.
#[inline(always)]
fn medians<S: Simd>(simd: S, lengths: &[f32], weights: &[f32], medians: &mut [f32]) {
    let zero = f32x16::splat(simd, 0.0);
    for (start, medians) in (0..).step_by(LANES).zip(medians.chunks_exact_mut(LANES)) {
        let mut window = [(zero, zero); WINDOW];
        let mut total = zero;
        for (at, (length, weight)) in (start..).zip(&mut window) {
            *length = f32x16::from_slice(simd, &lengths[at..at + LANES]);
            *weight = f32x16::from_slice(simd, &weights[at..at + LANES]);
            total += *weight;
        }
        let mut median = zero;
        for (length, _) in window {
            let mut below = zero;
            for (other, weight) in window {
                below += other.simd_lt(length).select(weight, zero);
            }
            median = median.max((below + below).simd_le(total).select(length, zero));
        }
        median.store_slice(medians);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_median_of_those_that_have_weight() {
        let lengths = [10.0, 50.0, 11.0, 2.0, 3.0, 4.0, 12.0];
        let with = |weights: [f32; 7]| {
            let links: Vec<_> = lengths.into_iter().zip(weights).collect();
            usual_lengths(Level::new(), &links)
        };
        assert_eq!(with([1.0; 7]), [10.0, 10.0, 10.0, 10.0, 10.0, 11.0, 4.0]);
        assert_eq!(with([1.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0])[3], 11.0);
    }
}
