//! The last step of every reader: leaving out NaN and the `--na` numbers, and looking for sentinels.

use bytes::Bytes;

use super::Series;
use super::store::{Element, Store};
use crate::cell::value::Value;
use crate::error::Result;
use crate::job::Job;

/// The series of `values`, which come after the missing rows in `gaps` as [`Series`] counts them.
pub(crate) fn from_vec<T: Element>(
    mut values: Vec<T>,
    mut gaps: Vec<usize>,
    job: &Job,
) -> Result<Series> {
    let is_missing = missing_test(job);
    if values.iter().any(|&value| is_missing(value)) {
        let mut earlier = std::mem::take(&mut gaps).into_iter().peekable();
        let mut kept = 0;
        for position in 0..=values.len() {
            while earlier.next_if_eq(&position).is_some() {
                job.budget.push(&mut gaps, kept)?;
            }
            match values.get(position) {
                Some(&value) if is_missing(value) => job.budget.push(&mut gaps, kept)?,
                Some(&value) => {
                    values[kept] = value;
                    kept += 1;
                }
                None => {}
            }
        }
        values.truncate(kept);
    }
    warn_of_sentinels(&values, job);
    Ok(Series::new(Store::owned(values), gaps))
}

/// The series of the native-endian `bytes`: in place, unless they are misaligned or have gaps.
pub(crate) fn from_bytes<T: Element>(bytes: Bytes, job: &Job) -> Result<Series> {
    let is_missing = missing_test(job);
    if let Ok(values) = bytemuck::try_cast_slice::<u8, T>(&bytes)
        && !values.iter().any(|&value| is_missing(value))
    {
        warn_of_sentinels(values, job);
        return Ok(Series::new(Store::in_place::<T>(bytes), Vec::new()));
    }
    let mut values = Vec::new();
    job.budget.reserve(&mut values, bytes.len() / size_of::<T>())?;
    values.extend(bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned::<T>));
    from_vec(values, Vec::new(), job)
}

fn missing_test<T: Element>(job: &Job) -> impl Fn(T) -> bool {
    let na: Vec<T> =
        job.lexicon.na_numbers.iter().filter_map(|&number| T::from_number(number)).collect();
    move |value| value.partial_cmp(&value).is_none() || na.contains(&value)
}

/// The least and the greatest of `values`.
fn extremes<T: Element>(mut values: impl Iterator<Item = T>) -> Option<(T, T)> {
    let first = values.next()?;
    Some(values.fold((first, first), |(low, high), value| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    }))
}

/// Warns of an extreme such as -9999 that stands apart from all other values.
fn warn_of_sentinels<T: Element>(values: &[T], job: &Job) {
    let float = |value: T| value.value().to_f64().unwrap_or_default();
    let Some((least, greatest)) = extremes(values.iter().copied()) else {
        return;
    };
    let suspects: Vec<T> =
        [least, greatest].into_iter().filter(|&v| is_sentinel(v.value())).collect();
    if suspects.is_empty() || values.len() < 4 {
        return;
    }
    let others = values.iter().copied().filter(|value| !suspects.contains(value));
    let Some((low, high)) = extremes(others).map(|(a, b)| (float(a), float(b))) else {
        return;
    };
    for suspect in suspects {
        let x = float(suspect);
        if (low - x).max(x - high) > (high - low) / 2.0 || x < 0.0 && low >= 0.0 {
            let times =
                crate::error::count(values.iter().filter(|&&v| v == suspect).count(), "time");
            let value = suspect.value();
            job.warn(format!(
                "{value} occurs {times}, far from the other values; if it marks missing data, \
                 pass --na={value}"
            ));
        }
    }
}

/// Runs of nines, the ends of 16- and 32-bit ranges, and the fill values of scientific formats.
fn is_sentinel(value: Value) -> bool {
    let (text, x) = (value.to_string(), value.to_f64().unwrap_or_default());
    let nines = text.chars().all(|c| matches!(c, '9' | '.' | '-')) && x.abs() >= 99.0 && x != 99.0;
    let ends = [-999.25, -32768.0, -32767.0, 32767.0, 65535.0, -2147483648.0, 2147483647.0];
    nines || ends.contains(&x) || x.abs() >= 1e20 && x.is_finite()
}
