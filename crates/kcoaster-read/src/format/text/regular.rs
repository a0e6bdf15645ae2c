//! The fast way through delimited rows of one width: the bytes that end cells are found 64 at a
//! time, without branches. Any row that is not so plain is left to [`Text::split`].
//!
//! ```text
//! text    a,12\nb,"3"\n
//! stops   01001 01101 1      a bit for each delimiter, quote and line end
//! ```
//!
//! Each cell takes the lowest bit that is left, so the loop never looks at the bytes within cells.
//! The `csv` crate visits every byte, and knows nothing of comments or of rows that are not data.
//!
//! [`Text::split`]: super::split::Text::split

use super::split::trim;

const BLOCK: usize = 64;

pub(super) struct RegularRows<'a> {
    text: &'a str,
    delimiter: u8,
    /// Where the next row starts.
    pub at: usize,
    /// The end of the latest block, and a bit for each of its stops that has not been passed.
    block_end: usize,
    stops: u64,
}

/// A bit for each delimiter, quote and line end in `block`. The compiler vectorises this.
#[inline(always)]
fn stops(block: &[u8; BLOCK], delimiter: u8) -> u64 {
    let mut flags = [0; BLOCK];
    for (flag, &b) in flags.iter_mut().zip(block) {
        *flag = u8::from((b == delimiter) | (b == b'\n') | (b == b'\r') | (b == b'"'));
    }
    // The product gathers the low bits of eight bytes in its top byte.
    let gather =
        |bytes: &[u8; 8]| u64::from_le_bytes(*bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, bytes| bits << 8 | gather(bytes))
}

impl<'a> RegularRows<'a> {
    pub(super) fn new(text: &'a str, at: usize, delimiter: u8) -> Self {
        Self { text, delimiter, at, block_end: at, stops: 0 }
    }

    /// The offset and the byte of the next stop; `None` within the last block of the text.
    #[inline(always)]
    fn stop(&mut self) -> Option<(usize, u8)> {
        let bytes = self.text.as_bytes();
        while self.stops == 0 {
            self.stops = stops(bytes.get(self.block_end..)?.first_chunk()?, self.delimiter);
            self.block_end += BLOCK;
        }
        let at = self.block_end - BLOCK + self.stops.trailing_zeros() as usize;
        self.stops &= self.stops - 1;
        Some((at, *bytes.get(at)?))
    }

    /// Reads a row of exactly `cells.len()` cells, and stores those that are `needed`.
    #[inline(always)]
    pub(super) fn next(&mut self, needed: &[bool], cells: &mut [&'a str]) -> Option<()> {
        debug_assert_eq!(needed.len(), cells.len());
        let mut start = self.at;
        let mut left = cells.len();
        for (cell, &needed) in cells.iter_mut().zip(needed) {
            let (mut end, mut byte) = self.stop()?;
            let mut content = start..end;
            left -= 1;
            let expected = if left > 0 { self.delimiter } else { b'\n' };
            if byte != expected {
                if byte == b'"' {
                    let (close, quote) = self.stop().filter(|_| end == start)?;
                    (end, byte) =
                        self.stop().filter(|&(end, _)| quote == b'"' && end == close + 1)?;
                    content = start + 1..close;
                }
                if byte != expected {
                    let ends_line = left == 0 && byte == b'\r';
                    end = self.stop().filter(|&stop| ends_line && stop == (end + 1, b'\n'))?.0;
                }
            }
            if needed {
                *cell = trim(self.text.get(content)?);
            }
            start = end + 1;
        }
        self.at = start;
        Some(())
    }
}
