//! The values that floating point does not hold exactly, and whether that made any of them equal.
//!
//! Rounding never swaps two values, so the order is kept unless two different ones become equal.

use crate::cell::number::EXACT;
use crate::cell::rounding;
use crate::cell::value::Value;
use crate::error::{Error, Result, count};
use crate::job::Job;

/// A value's position, and what tells it from others with the same float.
type Loss = (usize, i128);

/// Each list is in the order of the positions.
#[derive(Default)]
pub(super) struct Rounded {
    /// The integers that were rounded, with their exact values.
    integers: Vec<Loss>,
    /// The decimals that lost digits, with a hash of those.
    decimals: Vec<Loss>,
}

impl Rounded {
    /// The nearest float to `n`, the value at `position`.
    pub(super) fn integer(&mut self, position: usize, n: i128, job: &Job) -> Result<f64> {
        if n.unsigned_abs() <= EXACT as u128 {
            return Ok(n as i64 as f64);
        }
        if n as f64 as i128 != n {
            job.budget.push(&mut self.integers, (position, n))?;
        }
        Ok(n as f64)
    }

    /// Takes note that the decimal `text`, at `position`, became `x`.
    pub(super) fn decimal(&mut self, position: usize, text: &str, x: f64, job: &Job) -> Result<()> {
        if let Some(digits) = rounding::lost_digits(text, x) {
            job.budget.push(&mut self.decimals, (position, digits.into()))?;
        }
        Ok(())
    }

    /// Reports what rounding did to `values`.
    pub(super) fn check(&self, values: &[f64], job: &Job) -> Result<()> {
        let why = "no 64-bit integer type holds the whole column";
        if let Some((x, one, other)) = collision(&self.integers, values, job)? {
            let other = other.unwrap_or(x as i128);
            let (a, b) = (one.min(other), one.max(other));
            return Err(Error::invalid(format!(
                "{a} and {b} would become equal: {why}, as it has decimals or too wide a range, \
                 and floating point cannot tell them apart"
            )));
        }
        if let Some((_, example)) = self.integers.first() {
            let these = count(self.integers.len(), "large integer");
            let done = format!("rounded {these} such as {example} to floating point");
            job.warn(format!("{done}, as {why}; their order is unchanged"));
        }
        if let Some((x, ..)) = collision(&self.decimals, values, job)? {
            let cause = "different values have more digits than floating point holds";
            job.warn(format!("{cause}, and all round to {}; they count as equal", Value::F64(x)));
        }
        Ok(())
    }
}

/// A float that two different values share, and their marks. One that lost nothing has none.
type Collision = (f64, i128, Option<i128>);

fn collision(losses: &[Loss], values: &[f64], job: &Job) -> Result<Option<Collision>> {
    // Adding zero turns -0 into 0.
    let key = |position: usize| (values[position] + 0.0).to_bits();
    let mut lossy = job.collect(losses.iter().map(|&(position, mark)| (key(position), mark)))?;
    lossy.sort_unstable();
    lossy.dedup();
    if let Some(pair) = lossy.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        return Ok(Some((f64::from_bits(pair[0].0), pair[0].1, Some(pair[1].1))));
    }
    let mut losses = losses.iter().peekable();
    let positions = 0..if lossy.is_empty() { 0 } else { values.len() };
    let mut intact = positions.filter(|&at| losses.next_if(|loss| loss.0 == at).is_none());
    let found = intact.find_map(|at| lossy.binary_search_by_key(&key(at), |it| it.0).ok());
    Ok(found.map(|at| (f64::from_bits(lossy[at].0), lossy[at].1, None)))
}
