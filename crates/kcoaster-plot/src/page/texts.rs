//! A text for each point, such as its date.
//!
//! A text is a byte with 1 + the length of the start that it shares with the text before it, then
//! its other bytes, then a line feed. A 0 stands for a text that is left out. What remains of evenly
//! spaced dates repeats, and deflates to almost nothing. Each block starts afresh, so that `Texts`
//! in `script/data.js` can read one without the others.

use super::numbers::BLOCK;
use super::pack::Packer;
use crate::text;

/// Each attempt that does not fit is followed by one with a stride this many times as long.
const THINNING: usize = 8;
/// Up to this stride the texts of the precious points are all kept.
const PRECIOUS_STRIDE: usize = 512;

/// The texts of every `stride`th point, for the least stride that fits within `most_text`, and
/// while there is room those of the points that are `precious`. Also returns the stride.
pub fn pack(
    precious: &[bool],
    text: &dyn Fn(usize) -> String,
    most_text: usize,
) -> (String, usize) {
    let mut stride = 1;
    while stride <= precious.len() {
        let is_kept =
            |at: usize| at.is_multiple_of(stride) || (precious[at] && stride <= PRECIOUS_STRIDE);
        if let Some(packed) = pack_some(precious.len(), is_kept, text, most_text) {
            return (packed, stride);
        }
        stride *= THINNING;
    }
    (pack_some(precious.len(), |_| false, text, usize::MAX).expect("there is no limit"), stride)
}

/// The texts of the points that are kept, unless they take more than `most_text`.
pub fn pack_some(
    points: usize,
    is_kept: impl Fn(usize) -> bool,
    text: &dyn Fn(usize) -> String,
    most_text: usize,
) -> Option<String> {
    let mut packer = Packer::within(most_text);
    let mut bytes = Vec::new();
    for start in (0..points).step_by(BLOCK) {
        bytes.clear();
        let mut before = String::new();
        for point in start..points.min(start + BLOCK) {
            if !is_kept(point) {
                bytes.push(0);
                continue;
            }
            let own = text::cleaned(text(point));
            let pairs = own.bytes().zip(before.bytes()).take(usize::from(u8::MAX) - 1);
            let shared = pairs.take_while(|(a, b)| a == b).count();
            bytes.push(shared as u8 + 1);
            bytes.extend(&own.as_bytes()[shared..]);
            bytes.push(b'\n');
            before = own;
        }
        packer.push(&bytes)?;
    }
    packer.finish()
}
