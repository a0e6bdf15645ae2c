//! Small numerical helpers. Each is plain arithmetic, so it gives the same on every CPU.

/// A gap counts as wrong by at most this many doublings.
const WORST_GAP: f64 = 1.0;

/// A ratio counts up to this many doublings or halvings.
pub(super) const MOST_DOUBLINGS: f64 = 8.0;
/// Below this, sizes are the rounding errors of the sums.
pub(super) const NOTHING: f64 = 1e-12;

/// The bend of the parabola that stands in for the logarithm between 1 and 2.
pub(super) const BEND: f64 = 0.3466;

/// A quotient, or 0 where there is nothing to divide by.
pub(super) fn share(part: f64, whole: f64) -> f64 {
    if whole > 0.0 { part / whole } else { 0.0 }
}

/// The logarithm to base 2 of a positive number, to within 0.01, and exact at powers of 2.
///
/// The system's logarithm may differ in its last digit from one machine to another, and a choice
/// between two proposals could turn on that. This is plain arithmetic.
pub(super) fn log2(number: f64) -> f64 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    let bits = number.to_bits() as i64;
    let exponent = (bits >> FRACTION_BITS) - i64::from(f64::MAX_EXP - 1);
    let fraction = (bits & ((1 << FRACTION_BITS) - 1)) as f64 / (1_i64 << FRACTION_BITS) as f64;
    exponent as f64 + fraction + BEND * fraction * (1.0 - fraction)
}

/// The logarithm of a ratio of two sizes, either of which may be 0.
pub(super) fn doublings(size: f64, other: f64) -> f64 {
    log2((size.max(0.0) + NOTHING) / (other.max(0.0) + NOTHING))
        .clamp(-MOST_DOUBLINGS, MOST_DOUBLINGS)
}

/// Whether one of two positive numbers is more than `factor` times the other.
pub(super) fn differ(a: f64, b: f64, factor: f64) -> bool {
    a.max(b) > factor * a.min(b)
}

/// The chance that goes with a logit.
pub(super) fn chance(logit: f32) -> f64 {
    /// The exponential of x is near (1 + x / n) to the n, which takes this many squarings.
    const SQUARINGS: u32 = 6;
    let mut exponential = 1.0 + f64::from(logit.abs()) / f64::from(1 << SQUARINGS);
    for _ in 0..SQUARINGS {
        exponential *= exponential;
    }
    let doubt = 1.0 / (1.0 + exponential);
    if logit < 0.0 { doubt } else { 1.0 - doubt }
}

pub(super) fn greatest(numbers: impl Iterator<Item = f64>) -> f64 {
    numbers.fold(f64::MIN, |most, number| if number > most { number } else { most })
}

/// The mean, which is exact where all the numbers are equal.
pub(super) fn mean_of(mut numbers: impl Iterator<Item = f64>) -> Option<f64> {
    let first = numbers.next()?;
    if first.is_infinite() {
        return Some(first);
    }
    let (sum, count) = numbers.fold((0.0, 1.0), |(sum, count), it| (sum + it - first, count + 1.0));
    Some(first + sum / count)
}

/// The median of numbers, if there are any.
pub(super) fn median(numbers: impl IntoIterator<Item = f64>) -> Option<f64> {
    median_in(&mut Vec::from_iter(numbers))
}

/// The same, of numbers that may be reordered.
pub(super) fn median_in(numbers: &mut [f64]) -> Option<f64> {
    let len = numbers.len();
    if len == 0 {
        return None;
    }
    let (below, &mut upper, _) = numbers.select_nth_unstable_by(len / 2, f64::total_cmp);
    let lower = below.iter().copied().reduce(f64::max).filter(|_| len.is_multiple_of(2));
    Some(lower.map_or(upper, |lower| lower.midpoint(upper)))
}

/// The number that has this share of the others below it, if there are any.
pub(super) fn quantile(numbers: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut numbers: Vec<f64> = numbers.collect();
    let rank = (share * numbers.len().checked_sub(1)? as f64) as usize;
    Some(*numbers.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// 1 if all gaps are equal, and 0 if each is half or twice the median. A lone gap tells nothing,
/// and gives 0.
pub(super) fn evenness(gaps: &[f64]) -> f64 {
    let Some(usual) = median(gaps.iter().copied()).filter(|_| gaps.len() > 1) else {
        return 0.0;
    };
    let errors = gaps.iter().map(|gap| log2(gap / usual).abs().min(WORST_GAP));
    (1.0 - errors.sum::<f64>() / (gaps.len() - 1) as f64 / WORST_GAP).max(0.0)
}
