//! Several columns as the axes of one vector.

use kcoaster::Rows;

use super::store::Store;
use super::{Kind, Series};
use crate::error::{Error, Result, quote};

impl Series {
    /// The Euclidean length of this series and `others` in each row, with the labels and the times
    /// of this one. It is missing where any of them is.
    ///
    /// # Errors
    ///
    /// Unless all hold numbers, and have the same rows.
    pub fn magnitude(&self, others: &[&Series]) -> Result<Series> {
        let axes = || std::iter::once(self).chain(others.iter().copied());
        for (number, axis) in axes().enumerate() {
            let name = axis.name().map_or_else(|| format!("column {}", number + 1), quote);
            let has_rows = (axis.rows(), axis.rate) == (self.rows(), self.rate)
                && (0..self.rows()).all(|row| axis.index(row) == self.index(row));
            let fault = match axis.kind {
                Kind::Numbers if has_rows => continue,
                Kind::Numbers => "has other rows than the first",
                _ => "holds no numbers",
            };
            return Err(Error::options(format!("--magnitude cannot use {name}, which {fault}")));
        }
        let mut sizes = Vec::new();
        let (lengths, rows) = Rows::split((0..self.rows()).map(|row| {
            sizes.clear();
            for axis in axes() {
                sizes.push(axis.height(axis.position_of(row)?).abs());
            }
            Some(length(&sizes))
        }));
        let names: Option<Vec<&str>> = axes().map(Series::name).collect();
        let name = names.map(|names| format!("magnitude of {}", names.join(", ")));
        Ok(Series { name, store: Store::owned(lengths), rows, ..self.clone() })
    }
}

/// The root of the sum of the squares. Unlike the system's `hypot`, it is the same on every CPU.
fn length(sizes: &[f64]) -> f64 {
    let in_units = |unit: f64| sizes.iter().map(|it| (it / unit) * (it / unit)).sum::<f64>();
    let greatest = sizes.iter().copied().fold(0.0, f64::max);
    match in_units(1.0) {
        // The squares have overflowed, or lost their digits.
        sum if !sum.is_normal() && greatest.is_normal() => greatest * in_units(greatest).sqrt(),
        sum => sum.sqrt(),
    }
}
