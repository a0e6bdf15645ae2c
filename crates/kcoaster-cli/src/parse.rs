//! The values of flags.

use std::num::IntErrorKind;
use std::time::Duration;

/// The value of `-k`.
#[derive(Clone, Copy, Debug)]
pub enum K {
    Auto,
    Fixed(usize),
}

pub fn k(text: &str) -> Result<K, String> {
    if text.eq_ignore_ascii_case("auto") {
        return Ok(K::Auto);
    }
    levels(text).map(K::Fixed).map_err(|error| error + ", or auto")
}

pub fn levels(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(k @ 3..) => Ok(k),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => {
            Err(format!("k must be at most {}", usize::MAX))
        }
        _ => Err("k must be a whole number of at least 3".into()),
    }
}

/// Bytes, from a number with an optional K, M, G or T, each 1024 times the last.
pub fn size(text: &str) -> Result<u64, String> {
    let lower = text.trim().to_ascii_lowercase();
    let bare = lower.strip_suffix("ib").or(lower.strip_suffix('b')).unwrap_or(&lower);
    let (number, power) = (1..)
        .zip(['k', 'm', 'g', 't'])
        .find_map(|(power, unit)| Some((bare.strip_suffix(unit)?, power)))
        .unwrap_or((bare, 0));
    match number.trim_end().parse().map(|number: f64| number * 1024f64.powi(power)) {
        Ok(bytes) if bytes >= 1.0 => Ok(bytes as u64),
        _ => Err("expected a size such as 512M or 1.5G".into()),
    }
}

/// A large number, which may have an exponent.
pub fn amount(text: &str) -> Result<u64, String> {
    match text.parse::<f64>() {
        Ok(amount) if amount >= 1.0 => Ok(amount as u64),
        _ => Err("expected a positive number such as 5000 or 1e12".into()),
    }
}

/// Rows a second.
pub fn rate(text: &str) -> Result<f64, String> {
    let lower = text.trim().to_ascii_lowercase();
    let number = lower.strip_suffix("hz").unwrap_or(&lower).trim_end().parse().ok();
    let rate = number.filter(|&rate| kcoaster::Timeline::from_rate(0, rate).is_some());
    rate.ok_or_else(|| "a rate is the number of rows a second, above 0, such as 250 or 0.5".into())
}

/// A first row and a last.
pub fn rows(text: &str) -> Result<[usize; 2], String> {
    let ends = text
        .split_once(':')
        .and_then(|(first, last)| Some([first.parse().ok()?, last.parse().ok()?]));
    let ends = ends.filter(|[first, last]| first <= last);
    ends.ok_or_else(|| "give a first row and a last, such as 5000:5400".into())
}

/// A time limit. `Duration::MAX` stands for none.
pub fn seconds(text: &str) -> Result<Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        _ if text.eq_ignore_ascii_case("none") => Ok(Duration::MAX),
        _ => Err("expected a number of seconds, or none".into()),
    }
}

pub fn yes_or_no(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "yes" | "true" => Ok(true),
        "no" | "false" => Ok(false),
        _ => Err("expected yes or no".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_count_in_powers_of_1024() {
        for (text, bytes) in [("7", 7), ("512M", 512 << 20), ("1.5 GiB", 3 << 29), ("2kb", 2048)] {
            assert_eq!(size(text), Ok(bytes));
        }
        for text in ["", "G", "-1G", "0", "nan", "1X"] {
            assert!(size(text).is_err(), "{text}");
        }
    }
}
