//! The last step of every reader: leaving out NaN and the `--na` numbers, and looking for sentinels.

use bytes::Bytes;

use super::Series;
use super::store::{Element, Store};
use crate::error::{Result, count};
use crate::job::Job;

/// The series of `values`, which come after the missing rows in `gaps` as [`Series`] counts them.
pub(crate) fn from_vec<T: Element>(
    mut values: Vec<T>,
    mut gaps: Vec<usize>,
    job: &Job,
) -> Result<Series> {
    let test = MissingTest::new(job);
    if test.any_missing(&values) {
        let mut earlier = std::mem::take(&mut gaps).into_iter().peekable();
        let mut kept = 0;
        for position in 0..values.len() {
            while earlier.next_if_eq(&position).is_some() {
                job.budget.push(&mut gaps, kept)?;
            }
            values[kept] = values[position];
            match test.is_missing(values[kept]) {
                true => job.budget.push(&mut gaps, kept)?,
                false => kept += 1,
            }
        }
        earlier.try_for_each(|_| job.budget.push(&mut gaps, kept))?;
        values.truncate(kept);
    }
    Ok(screened(Store::owned(values), gaps, job))
}

/// The series of the native-endian `bytes`: in place, unless they are misaligned or have gaps.
pub(crate) fn from_bytes<T: Element>(bytes: Bytes, job: &Job) -> Result<Series> {
    let test = MissingTest::new(job);
    if let Ok(values) = bytemuck::try_cast_slice::<u8, T>(&bytes)
        && !test.any_missing(values)
    {
        return Ok(screened(Store::in_place::<T>(bytes), Vec::new(), job));
    }
    let values = bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>);
    from_vec(job.collect(values)?, Vec::new(), job)
}

/// Tells NaN and the `--na` numbers from the values.
struct MissingTest<T>(Vec<T>);

impl<T: Element> MissingTest<T> {
    fn new(job: &Job) -> Self {
        Self(job.lexicon.na_numbers.iter().filter_map(|&number| T::from_number(number)).collect())
    }

    fn is_missing(&self, value: T) -> bool {
        is_nan(value) || self.0.contains(&value)
    }

    fn any_missing(&self, values: &[T]) -> bool {
        /// A block is scanned without branches, which the compiler turns into vectors.
        const BLOCK: usize = 1024;
        values.chunks(BLOCK).any(|block| {
            block.iter().fold(false, |found, &value| found | is_nan(value))
                || self.0.iter().any(|na| block.contains(na))
        })
    }
}

fn is_nan<T: PartialOrd>(value: T) -> bool {
    value.partial_cmp(&value).is_none()
}

/// The series, with a warning of an extreme such as -9999 that stands apart from all other values.
fn screened(store: Store, gaps: Vec<usize>, job: &Job) -> Series {
    let series = Series::new(store, gaps);
    for sentinel in kcoaster::sentinels(series.word()) {
        let (value, times) = (series.value(sentinel.index), count(sentinel.count, "time"));
        let remedy = format!("if it marks missing data, pass --na={value}");
        job.warn(format!("{value} occurs {times}, far from the other values; {remedy}"));
    }
    series
}

/// How many of the first few values lie outside all the others, if one of them is far outside.
pub(crate) fn leading_outliers(series: &Series) -> Option<usize> {
    const MOST: usize = 4;
    /// In ranges of the other values.
    const FAR: f64 = 10.0;
    let ends = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
    let outside = |(low, high): (f64, f64), position: usize| {
        (low - series.height(position)).max(series.height(position) - high) / (high - low)
    };
    let mut range = (f64::INFINITY, f64::NEG_INFINITY);
    // The range only grows, so nearly every series is cleared by its first few values.
    for position in MOST..series.len() {
        range = ends(range, series.height(position));
        if !(0..MOST).any(|first| outside(range, first) > FAR) && range.0 < range.1 {
            return None;
        }
    }
    (series.len() >= 2 * MOST && range.0 < range.1).then_some(())?;
    let leading = (0..MOST).take_while(|&first| outside(range, first) > 1.0).count();
    // A rate may lie within their range, but is a whole number where they are not.
    let is_first_whole = |at: usize| (series.height(at).fract() == 0.0) == (at == 1);
    let has_rate = leading == 1 && series.height(1) > 0.0 && (1..2 * MOST).all(is_first_whole);
    (0..leading).any(|first| outside(range, first) > FAR).then_some(leading + usize::from(has_rate))
}
