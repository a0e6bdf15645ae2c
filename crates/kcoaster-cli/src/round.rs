//! `--round STEP`: the reader's values as the library's exact numbers, and back.

use anyhow::{Result, ensure};
use kcoaster::{Number, ParseNumberError, Rounded, Step};
use kcoaster_read::{Series, Value};

/// Reads the flag as a cell is read: an integer exactly, and a decimal to a float's precision.
pub fn step(text: &str) -> Result<Step, ParseNumberError> {
    match text.parse::<f64>() {
        Ok(float) if text.parse::<i128>().is_err() => format!("{float:e}").parse(),
        _ => text.parse(),
    }
}

/// Several series, rounded to one scale.
pub struct Levels {
    rounded: Rounded,
    /// What to print for each rank.
    values: Vec<Value<'static>>,
}

impl Levels {
    pub fn new(step: &Step, series: &[Series], names: &[String]) -> Result<Levels> {
        for (one, name) in series.iter().zip(names) {
            let is_numeric = values(one).all(|value| value.to_f64().is_some());
            ensure!(is_numeric, "{name}: --round needs numbers, not letters or labels");
        }
        let rounded = step.round_words(series.iter().map(|one| values(one).filter_map(number)))?;
        let values = rounded.multiples().iter().map(printable).collect();
        Ok(Levels { rounded, values })
    }

    /// The letters of one input.
    pub fn ranks(&self, input: usize) -> &[usize] {
        self.rounded.ranks(input)
    }

    pub fn value(&self, input: usize, position: usize) -> Value<'static> {
        self.values[self.ranks(input)[position]]
    }
}

fn values(series: &Series) -> impl Iterator<Item = Value<'_>> {
    (0..series.len()).map(|position| series.value(position))
}

fn number(value: Value) -> Option<Number> {
    match value {
        Value::Integer(integer) => Some(integer.into()),
        Value::F32(float) => Number::from_f32(float),
        other => Number::from_f64(other.to_f64()?),
    }
}

/// A whole number exactly, and any other as the nearest float.
fn printable(number: &Number) -> Value<'static> {
    number.to_i128().map_or_else(|| Value::F64(number.to_f64()), Value::Integer)
}
