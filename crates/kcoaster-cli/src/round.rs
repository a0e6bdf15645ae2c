//! `--round STEP`, in decimal arithmetic: in binary, 0.15 / 0.1 falls short of 1.5.

use std::fmt;
use std::str::FromStr;

use anyhow::{Context, Result};
use kcoaster_read::Value;

/// `digits` times ten to the power `exponent`.
#[derive(Clone, Copy, Debug)]
struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// The shortest decimal that reads back as `number`, which is what the user wrote.
    fn of(number: impl ryu::Float) -> Option<Decimal> {
        let mut buffer = ryu::Buffer::new();
        let text = buffer.format(number);
        let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let fraction = fraction.trim_end_matches('0');
        Some(Decimal {
            digits: [whole, fraction].concat().parse().ok()?,
            exponent: exponent.parse::<i32>().ok()? - fraction.len() as i32,
        })
    }

    /// The value in units of ten to the power `exponent`, which must not be above its own.
    fn in_units(self, exponent: i32) -> Option<i128> {
        let shift = u32::try_from(self.exponent - exponent).ok()?;
        if self.digits == 0 { Some(0) } else { self.digits.checked_mul(10i128.checked_pow(shift)?) }
    }

    fn value(self) -> Value<'static> {
        let float = || format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN);
        self.in_units(0).map_or_else(|| Value::F64(float()), Value::Integer)
    }
}

/// The distance between levels. Level n is n steps from zero, and the infinities are the least
/// and greatest `i64`.
#[derive(Clone, Copy, Debug)]
pub struct Step(Decimal);

impl Step {
    /// The nearest level. A value half-way between two goes away from zero, as in a spreadsheet.
    pub fn level(self, value: Value) -> Result<i64> {
        let decimal = match value {
            Value::Integer(digits) => Some(Decimal { digits, exponent: 0 }),
            Value::F32(x) => Decimal::of(x),
            Value::F64(x) => Decimal::of(x),
            _ => None,
        };
        let Some(decimal) = decimal else {
            let infinity =
                value.to_f64().context("--round needs numbers, not letters or labels")?;
            return Ok(infinity as i64);
        };
        let unit = decimal.exponent.min(self.0.exponent);
        let level = match (decimal.in_units(unit), self.0.in_units(unit)) {
            (Some(value), Some(step)) => {
                let rest = (value % step).abs();
                i64::try_from(value / step + value.signum() * i128::from(rest >= step - rest)).ok()
            }
            // The step is so much larger than the value that it overflows in the value's units.
            (Some(_), None) => Some(0),
            (None, _) => None,
        };
        level
            .filter(|&level| level != i64::MIN && level != i64::MAX)
            .with_context(|| format!("--round {self} is too fine a step for the value {value}"))
    }

    pub fn value(self, level: i64) -> Value<'static> {
        match level {
            i64::MIN => Value::F64(f64::NEG_INFINITY),
            i64::MAX => Value::F64(f64::INFINITY),
            _ => Decimal { digits: self.0.digits * i128::from(level), ..self.0 }.value(),
        }
    }
}

impl FromStr for Step {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Step, Self::Err> {
        let step = text.parse().ok().filter(|&step: &f64| step > 0.0).and_then(Decimal::of);
        step.map(Step).ok_or("expected a positive number such as 5 or 0.1")
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.value().fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn round(value: Value, step: &str) -> String {
        let step: Step = step.parse().unwrap();
        step.level(value).map_or_else(|e| e.to_string(), |level| step.value(level).to_string())
    }

    #[test]
    fn halves_go_away_from_zero_whatever_binary_makes_of_them() {
        for hundredths in (5..2000).step_by(10) {
            let (value, up) = (f64::from(hundredths) / 100.0, f64::from(hundredths + 5) / 100.0);
            assert_eq!(round(Value::F64(value), "0.1"), up.to_string());
            assert_eq!(round(Value::F32(-value as f32), "0.1"), (-up).to_string());
        }
    }

    #[test]
    fn any_scale_is_exact_or_refused() {
        assert_eq!(round(Value::F64(0.37), "0.25"), "0.25");
        assert_eq!(round(Value::F64(-0.04), "0.1"), "0");
        assert_eq!(round(Value::Integer(1249), "500"), "1000");
        assert_eq!(round(Value::Integer((1 << 60) + 1), "1"), "1152921504606846977");
        assert_eq!(round(Value::F64(2.6e-300), "1e-300"), "3e-300");
        assert_eq!(round(Value::F64(0.0), "1e-300"), "0");
        assert_eq!(round(Value::F64(1e-300), "1"), "0");
        assert_eq!(round(Value::F64(f64::NEG_INFINITY), "1"), "-inf");
        assert!(round(Value::F64(1e300), "0.1").contains("too fine"));
        assert!(round(Value::Letter('a'), "1").contains("needs numbers"));
        assert!(["0", "-1", "inf", "nan", "x"].iter().all(|text| text.parse::<Step>().is_err()));
    }
}
