//! The values that floating point does not hold exactly, and whether that made any of them equal.
//!
//! Rounding never swaps two values, so the order is kept unless two different ones become equal.

use crate::cell::number::EXACT;
use crate::cell::rounding;
use crate::cell::value::Value;
use crate::error::{Error, Result, count};
use crate::job::Job;

/// Each list is in the order of the positions.
#[derive(Default)]
pub(super) struct Rounded {
    /// The position and the exact value of each integer that was rounded.
    integers: Vec<(usize, i128)>,
    /// The position and a hash of the digits of each decimal that lost some.
    decimals: Vec<(usize, u64)>,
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
            job.budget.push(&mut self.decimals, (position, digits))?;
        }
        Ok(())
    }

    /// Reports what rounding did to `values`.
    pub(super) fn check(&self, values: &[f64], job: &Job) -> Result<()> {
        self.check_integers(values, job)?;
        self.check_decimals(values, job)
    }

    fn check_integers(&self, values: &[f64], job: &Job) -> Result<()> {
        let Some(&(_, example)) = self.integers.first() else {
            return Ok(());
        };
        let mut rounded = self.integers.iter().peekable();
        let mut large = Vec::new();
        for (position, &x) in values.iter().enumerate() {
            let exact = rounded.next_if(|next| next.0 == position).map_or(x as i128, |next| next.1);
            if x.abs() >= EXACT {
                job.budget.push(&mut large, (x.to_bits(), exact))?;
            }
        }
        large.sort_unstable();
        let why = "no 64-bit integer type holds the whole column";
        for pair in large.windows(2) {
            if let [(bits, a), (other_bits, b)] = *pair
                && bits == other_bits
                && a != b
            {
                return Err(Error::invalid(format!(
                    "{a} and {b} would become equal: {why}, as it has decimals or too wide a range, \
                     and floating point cannot tell them apart"
                )));
            }
        }
        job.warn(format!(
            "rounded {} such as {example} to floating point, as {why}; their order is unchanged",
            count(self.integers.len(), "large integer")
        ));
        Ok(())
    }

    fn check_decimals(&self, values: &[f64], job: &Job) -> Result<()> {
        if self.decimals.is_empty() {
            return Ok(());
        }
        // Adding zero turns -0 into 0.
        let key = |x: f64| (x + 0.0).to_bits();
        let mut lossy: Vec<(u64, i128)> = Vec::new();
        job.budget.reserve(&mut lossy, self.decimals.len())?;
        lossy.extend(
            self.decimals
                .iter()
                .map(|&(position, digits)| (key(values[position]), i128::from(digits))),
        );
        lossy.sort_unstable();
        lossy.dedup();

        // Either two of them have the same float, or one has that of a value that lost nothing.
        let among_lossy =
            lossy.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0);
        let shared = among_lossy.or_else(|| {
            let mut decimals = self.decimals.iter().peekable();
            let intact = values
                .iter()
                .enumerate()
                .filter(|&(position, _)| decimals.next_if(|next| next.0 == position).is_none());
            intact
                .map(|(_, &x)| key(x))
                .find(|bits| lossy.binary_search_by_key(bits, |entry| entry.0).is_ok())
        });
        if let Some(bits) = shared {
            job.warn(format!(
                "different values have more digits than floating point holds, and all round to {}; \
                 they count as equal",
                Value::F64(f64::from_bits(bits))
            ));
        }
        Ok(())
    }
}
