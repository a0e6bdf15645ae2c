//! The heights of the points, as decimals: exact if they fit, and otherwise rounded.
//!
//! Each block of heights has one power of ten, and holds the differences between their mantissas.
//! So 35.6, 35.0, 35.2 is 1 decimal, and 356, -6, 2. A block is a byte that says whether it is
//! rounded, the number of decimals, and the differences. Those are varints of 1 + their zigzag
//! code. A 0 in their place is followed by the eight bytes of a height that has no such mantissa.
//! `readHeights` in `script/data.js` reads this.

use std::sync::LazyLock;

use super::pack::Packer;

pub const BLOCK: usize = 512;
/// A mantissa has at most this many digits, so that the script can count with it exactly.
const MOST_DIGITS: i32 = 15;
const MOST_DECIMALS: i32 = 308;

/// Read from text, as the script reads them, so that both divide by the very same float.
static POWERS: LazyLock<Vec<f64>> = LazyLock::new(|| {
    (0..=MOST_DECIMALS).map(|power| format!("1e{power}").parse().expect("a number")).collect()
});

#[derive(Clone, Copy)]
enum Precision {
    Exact,
    /// This many digits below the median difference of neighbours in the block. So a quiet stretch
    /// keeps its shape beside a loud one, and a wild value costs the others nothing.
    Typical(i32),
    /// Two digits below the greatest difference, which takes at most [`COARSE_TEXT`] a height.
    Coarse,
}

/// The characters for a height that are always enough.
pub const COARSE_TEXT: usize = 3;

/// The finest packing of `heights` within `most_text`, and whether it is rounded.
pub fn pack(heights: &[f64], most_text: usize) -> (String, bool) {
    let attempt = |precision, most_text| {
        let mut packer = Packer::within(most_text);
        let mut bytes = Vec::new();
        for block in heights.chunks(BLOCK) {
            bytes.clear();
            write_block(block, precision, &mut bytes);
            packer.push(&bytes)?;
        }
        packer.finish()
    };
    if let Some(text) = attempt(Precision::Exact, most_text) {
        return (text, false);
    }
    let text = (1..=3).rev().find_map(|digits| attempt(Precision::Typical(digits), most_text));
    (text.or_else(|| attempt(Precision::Coarse, usize::MAX)).expect("there is no limit"), true)
}

fn write_block(block: &[f64], precision: Precision, bytes: &mut Vec<u8>) {
    let (decimals, is_rounded) = match (exact_decimals(block), rounded_decimals(block, precision)) {
        (Some(exact), Some(rounded)) if exact <= rounded => (exact, false),
        (_, Some(rounded)) => (rounded, true),
        (exact, None) => (exact.unwrap_or(0), false),
    };
    bytes.push(is_rounded.into());
    write_varint(zigzag(decimals.into()), bytes);
    let mut before = 0;
    for &height in block {
        match mantissa(height, decimals).filter(|_| is_rounded || is_exact(height, decimals)) {
            Some(own) => write_varint(1 + zigzag(own - std::mem::replace(&mut before, own)), bytes),
            None => {
                bytes.push(0);
                bytes.extend(height.to_le_bytes());
            }
        }
    }
}

/// The fewest decimals that hold every finite height of the block, if any do.
fn exact_decimals(block: &[f64]) -> Option<i32> {
    let finite = || block.iter().copied().filter(|height| height.is_finite());
    let greatest = finite().map(f64::abs).fold(0.0, f64::max);
    let mut decimals = if greatest > 0.0 { -magnitude(greatest) } else { 0 };
    for height in finite() {
        while !is_exact(height, decimals) {
            mantissa(height, decimals).filter(|_| decimals < MOST_DECIMALS)?;
            decimals += 1;
        }
    }
    Some(decimals)
}

/// `None` if the block is not to be rounded, or has no two finite heights that differ.
fn rounded_decimals(block: &[f64], precision: Precision) -> Option<i32> {
    let (digits, parts) = match precision {
        Precision::Exact => return None,
        Precision::Typical(digits) => (digits, 2),
        Precision::Coarse => (2, 1),
    };
    let ranked = |mut sizes: Vec<f64>| {
        sizes.retain(|size| size.is_finite() && *size > 0.0);
        let rank = sizes.len().checked_sub(1)? / parts;
        Some(magnitude(*sizes.select_nth_unstable_by(rank, f64::total_cmp).1))
    };
    let block: Vec<f64> = block.iter().copied().filter(|height| height.is_finite()).collect();
    let step = ranked(block.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect())?;
    let size = ranked(block.iter().map(|height| height.abs()).collect())?;
    Some((digits - step).min(MOST_DIGITS - 1 - size).min(MOST_DECIMALS))
}

/// The power of ten of the first digit of a positive number.
fn magnitude(size: f64) -> i32 {
    let powers_up_to = |size: f64| POWERS.partition_point(|&power| power <= size) as i32;
    if size >= 1.0 { powers_up_to(size) - 1 } else { -powers_up_to(1.0 / size).min(MOST_DECIMALS) }
}

/// `number` times ten to the `power`.
fn shifted(number: f64, power: i32) -> f64 {
    let factor = POWERS[power.unsigned_abs() as usize];
    if power >= 0 { number * factor } else { number / factor }
}

fn mantissa(height: f64, decimals: i32) -> Option<i64> {
    let whole = shifted(height, decimals).round();
    let fits = whole.abs() < POWERS[MOST_DIGITS as usize] && shifted(whole, -decimals).is_finite();
    fits.then_some(whole as i64)
}

fn is_exact(height: f64, decimals: i32) -> bool {
    mantissa(height, decimals).is_some_and(|whole| shifted(whole as f64, -decimals) == height)
}

fn zigzag(number: i64) -> u64 {
    ((number << 1) ^ (number >> 63)) as u64
}

fn write_varint(mut number: u64, bytes: &mut Vec<u8>) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn noise(row: u64) -> f64 {
        let mixed = (row + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ (mixed >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9) as f64 / u64::MAX as f64
    }

    #[test]
    fn a_block_of_short_decimals_is_exact_at_any_precision() {
        for precision in [Precision::Exact, Precision::Typical(1), Precision::Coarse] {
            let mut bytes = Vec::new();
            write_block(&[35.6, 35.0, 35.2], precision, &mut bytes);
            assert_eq!(bytes, [0, 2, 0xc9, 5, 12, 5]);
        }
    }

    #[test]
    fn a_wild_value_does_not_coarsen_its_neighbours() {
        let mut block: Vec<f64> = (0..512).map(noise).collect();
        let tame = rounded_decimals(&block, Precision::Typical(3));
        block[100] = 1e30;
        assert_eq!((tame, rounded_decimals(&block, Precision::Typical(3))), (Some(4), Some(4)));
    }

    #[test]
    fn heights_of_every_size_fit_the_coarse_bound() {
        let wide = |row| (noise(row) - 0.5) * 10f64.powf(600.0 * noise(row + (1 << 20)) - 300.0);
        let kinds: [&dyn Fn(u64) -> f64; 5] = [
            &noise,
            &wide,
            &|row| noise(row) / (row % 2) as f64,
            &|row| 1e9 + 1e-4 * noise(row),
            &|row| f64::MAX * noise(row),
        ];
        for kind in kinds {
            let heights: Vec<f64> = (0..20_000).map(kind).collect();
            let (text, is_rounded) = pack(&heights, 0);
            assert!(is_rounded && text.len() <= COARSE_TEXT * heights.len(), "{}", text.len());
        }
    }
}
