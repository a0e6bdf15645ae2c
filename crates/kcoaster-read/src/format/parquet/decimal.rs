//! Parquet's decimals: an integer of any width, with a fixed number of places.

use num_bigint::BigInt;

use crate::cell::Cell;
use crate::cell::rounding::SAFE_DIGITS;
use crate::error::{Error, Result};
use crate::format::columnar::Visitor;

/// The widest integer that is read. Arrow and BigQuery stop at 32 bytes.
const MAX_BYTES: usize = 64;

/// Shows `visitor` the number `unscaled` / 10^`places`.
pub(super) fn visit(unscaled: i128, places: usize, visitor: Visitor) -> Result<()> {
    if let Some(scale) = 10i128.checked_pow(places as u32) {
        if unscaled % scale == 0 {
            return visitor(Cell::Integer(unscaled / scale));
        }
        if places <= SAFE_DIGITS && unscaled.unsigned_abs() < 10u128.pow(SAFE_DIGITS as u32) {
            // Both operands are exact, so the quotient is correctly rounded.
            return visitor(Cell::F64(unscaled as i64 as f64 / scale as i64 as f64));
        }
    }
    visit_digits(&unscaled.to_string(), places, visitor)
}

/// As [`visit`], for an integer in two's complement with the most significant byte first.
pub(super) fn visit_bytes(bytes: &[u8], places: usize, visitor: Visitor) -> Result<()> {
    let shift_in = |n: i128, &byte: &u8| n.checked_mul(256)?.checked_add(byte.into());
    if let Some(unscaled) = bytes.iter().try_fold(-i128::from(bytes[0] >= 0x80), shift_in) {
        return visit(unscaled, places, visitor);
    }
    if bytes.len() > MAX_BYTES {
        return Err(Error::unsupported(format!("a decimal is wider than {MAX_BYTES} bytes")));
    }
    visit_digits(&BigInt::from_signed_bytes_be(bytes).to_string(), places, visitor)
}

fn visit_digits(unscaled: &str, places: usize, visitor: Visitor) -> Result<()> {
    let (sign, digits) = unscaled.split_at(usize::from(unscaled.starts_with('-')));
    let text = match digits.len().checked_sub(places) {
        Some(point @ 1..) => {
            let (whole, fraction) = digits.split_at(point);
            let fraction = fraction.trim_end_matches('0');
            let mark = if fraction.is_empty() { "" } else { "." };
            format!("{sign}{whole}{mark}{fraction}")
        }
        _ => format!("{sign}{digits}e-{places}"),
    };
    match text.parse() {
        Ok(integer) => visitor(Cell::Integer(integer)),
        Err(_) => visitor(Cell::Decimal(text.parse().map_err(Error::invalid)?, &text)),
    }
}
