//! Input of any ordered type, seen by the engines as `i64` keys in the same order.

use std::ops::Range;
use std::sync::Arc;

use super::ranks::ranks;
use crate::error::{Error, Result};

/// A sequence of ordered letters: the input of every search.
///
/// Slices, arrays and vectors of primitive integers, floats and `char` convert for free, so a
/// reference to one can be passed wherever a word is wanted. A `&str` is its characters in code
/// point order. Any other ordered type goes through [`Word::from_ord`].
///
/// Integers are exact over their whole range, `-0.0` equals `0.0`, infinities are ordinary
/// values, and a NaN makes every search return [`Error::NaN`].
///
/// ```
/// use kcoaster::{Finder, Word};
///
/// let finder = Finder::new(3)?;
/// assert_eq!(finder.length(&[0.5, 1.5, 1.0, 2.5])?, 3);
/// assert_eq!(finder.length("abba")?, 0);
/// assert_eq!(finder.length(Word::from_ord(&["ant", "bee", "bee", "cat"]))?, 4);
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Word<'a>(pub(crate) Letters<'a>);

/// A primitive type that the engines read in place: integers up to 64 bits, floats and `char`.
///
/// This trait is sealed. Other types go through [`Word::from_ord`].
pub trait Letter: sealed::Key {}

mod sealed {
    pub trait Key: Copy {
        /// An integer that compares as `self` does.
        fn key(self) -> i64;
        /// The letter that has this key.
        fn from_key(key: i64) -> Self;
        fn word(letters: &[Self]) -> super::Word<'_>;
    }
}
use sealed::Key;

macro_rules! letters {
    ($($variant:ident($type:ty): |$x:ident| $key:expr, |$k:ident| $letter:expr;)*) => {
        #[derive(Clone, Debug)]
        pub(crate) enum Letters<'a> {
            $($variant(&'a [$type]),)*
            /// The characters of a string.
            Text(Arc<[char]>),
            /// Ranks, which mean nothing outside this word.
            Ranks(Arc<[usize]>),
        }

        $(
            impl Letter for $type {}
            impl Key for $type {
                #[inline(always)]
                fn key(self) -> i64 {
                    let $x = self;
                    $key
                }
                fn from_key($k: i64) -> Self {
                    $letter
                }
                fn word(letters: &[Self]) -> Word<'_> {
                    Word(Letters::$variant(letters))
                }
            }
        )*

        /// Evaluates `$body` with `$slice` bound to the word's typed slice.
        macro_rules! with_slice {
            ($word:expr, |$slice:ident| $body:expr) => {
                match &$word.0 {
                    $(Letters::$variant($slice) => $body,)*
                    Letters::Text($slice) => $body,
                    Letters::Ranks($slice) => $body,
                }
            };
        }
        pub(crate) use with_slice;
    };
}

letters! {
    I8(i8): |x| x.into(), |key| key as i8;
    I16(i16): |x| x.into(), |key| key as i16;
    I32(i32): |x| x.into(), |key| key as i32;
    I64(i64): |x| x, |key| key;
    Isize(isize): |x| x as i64, |key| key as isize;
    U8(u8): |x| x.into(), |key| key as u8;
    U16(u16): |x| x.into(), |key| key as u16;
    U32(u32): |x| x.into(), |key| key as u32;
    U64(u64): |x| x as i64 ^ i64::MIN, |key| (key ^ i64::MIN) as u64;
    Usize(usize): |x| (x as u64).key(), |key| u64::from_key(key) as usize;
    Char(char): |x| u32::from(x).into(), |key| char::from_u32(key as u32).unwrap_or_default();
    // Sign and magnitude to two's complement, which also joins the two zeros.
    F32(f32): |x| x.abs().to_bits() as i64 * if x.is_sign_negative() { -1 } else { 1 },
        |key| f32::from_bits(key.unsigned_abs() as u32).copysign(key as f32);
    F64(f64): |x| {
        let magnitude = x.abs().to_bits() as i64;
        if x.is_sign_negative() { -magnitude } else { magnitude }
    }, |key| f64::from_bits(key.unsigned_abs()).copysign(key as f64);
}

/// A key that compares exactly with those of any other word, whatever the two types are.
///
/// No primitive holds both every `i64` and every `f64`, so it has two parts. The integer 2^53 + 1
/// is the float 2^53 and an excess of 1, which sorts just after that float itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct ExactKey {
    /// The key of the nearest `f64`.
    nearest: i64,
    /// The value less that float.
    excess: i64,
}

impl Word<'_> {
    /// The greatest length that a search accepts: 2^31 - 2^10.
    pub const MAX_LEN: usize = (1 << 31) - (1 << 10);

    /// A word over any ordered type, at the cost of one sort.
    pub fn from_ord<T: Ord>(letters: &[T]) -> Word<'static> {
        Word(Letters::Ranks(ranks(letters).into()))
    }

    /// The number of letters.
    pub fn len(&self) -> usize {
        with_slice!(self, |letters| letters.len())
    }

    /// Whether there are no letters.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Passes on a word that the engines can take: not too long, and free of NaN.
    pub(crate) fn checked(self) -> Result<Self> {
        if self.len() > Self::MAX_LEN {
            return Err(Error::TooLong { len: self.len(), limit: Self::MAX_LEN });
        }
        let nan = match self.0 {
            Letters::F32(letters) => first_match(letters, f32::is_nan),
            Letters::F64(letters) => first_match(letters, f64::is_nan),
            _ => None,
        };
        nan.map_or(Ok(self), |index| Err(Error::NaN { index }))
    }

    pub(crate) fn key(&self, index: usize) -> i64 {
        with_slice!(self, |letters| letters[index].key())
    }

    /// The float that is nearest to the letter which has this key in this word.
    pub(crate) fn nearest_float(&self, key: i64) -> f64 {
        let magnitude = match self.0 {
            Letters::F64(_) => f64::from_bits(key.unsigned_abs()),
            Letters::F32(_) => f32::from_bits(key.unsigned_abs() as u32).into(),
            _ if self.is_unsigned() => return (key ^ i64::MIN) as u64 as f64,
            _ => return key as f64,
        };
        if key < 0 { -magnitude } else { magnitude }
    }

    /// Turns a key of this word into one that also compares with other words.
    pub(crate) fn exact_key(&self, key: i64) -> ExactKey {
        let nearest = self.nearest_float(key);
        let excess = match self.0 {
            Letters::F64(_) | Letters::F32(_) => 0,
            _ if self.is_unsigned() => i128::from((key ^ i64::MIN) as u64) - nearest as i128,
            _ => i128::from(key) - nearest as i128,
        };
        ExactKey { nearest: nearest.key(), excess: excess as i64 }
    }

    /// The letter at `index`, if it is a whole number that fits an `i64`.
    pub(crate) fn integer(&self, index: usize) -> Option<i64> {
        let key = self.key(index);
        match self.0 {
            Letters::F64(_) | Letters::F32(_) => {
                let float = self.nearest_float(key);
                i64::try_from(float as i128).ok().filter(|_| float.fract() == 0.0)
            }
            // Ranks are not the letters that they stand for.
            Letters::Ranks(_) => None,
            _ if self.is_unsigned() => i64::try_from((key ^ i64::MIN) as u64).ok(),
            _ => Some(key),
        }
    }

    /// The first `most` letters, or all if they are fewer.
    pub(crate) fn prefix(&self, most: usize) -> Word<'_> {
        with_slice!(self, |letters| Word::from(&letters[..letters.len().min(most)]))
    }

    /// Whether the letters are 64-bit unsigned integers, whose keys have the top bit flipped.
    fn is_unsigned(&self) -> bool {
        matches!(self.0, Letters::U64(_) | Letters::Usize(_) | Letters::Ranks(_))
    }

    /// The keys of a stretch of the word, converted into `buffer` unless they are keys already.
    #[inline(always)]
    pub(crate) fn keys<'s>(
        &'s self,
        range: Range<usize>,
        buffer: &'s mut Vec<i64>,
    ) -> Result<&'s [i64]> {
        if let Letters::I64(letters) = self.0 {
            return Ok(&letters[range]);
        }
        crate::limits::memory::resize(buffer, range.len(), 0)?;
        with_slice!(self, |letters| {
            for (key, letter) in buffer.iter_mut().zip(&letters[range]) {
                *key = letter.key();
            }
        });
        Ok(buffer)
    }

    pub(crate) fn to_keys(&self) -> Result<Vec<i64>> {
        let mut keys = crate::limits::memory::with_capacity(self.len())?;
        with_slice!(self, |letters| keys.extend(letters.iter().map(|letter| letter.key())));
        Ok(keys)
    }

    /// How each letter compares with the one before it.
    pub(crate) fn steps(&self) -> impl Iterator<Item = std::cmp::Ordering> {
        (1..self.len()).map(|i| self.key(i).cmp(&self.key(i - 1)))
    }
}

/// `Iterator::position`, made fast for the usual case in which nothing matches.
fn first_match<T: Copy>(letters: &[T], test: impl Fn(T) -> bool) -> Option<usize> {
    const BLOCK: usize = 1024;

    // A block is tested whole, since a loop with no early exit vectorises.
    let mut blocks = letters.chunks(BLOCK);
    if !blocks.any(|block| block.iter().fold(false, |any, &letter| any | test(letter))) {
        return None;
    }
    letters.iter().position(|&letter| test(letter))
}

impl<'a, T: Letter> From<&'a [T]> for Word<'a> {
    fn from(letters: &'a [T]) -> Self {
        T::word(letters)
    }
}

impl<'a, T: Letter, const N: usize> From<&'a [T; N]> for Word<'a> {
    fn from(letters: &'a [T; N]) -> Self {
        T::word(letters)
    }
}

impl<'a, T: Letter> From<&'a Vec<T>> for Word<'a> {
    fn from(letters: &'a Vec<T>) -> Self {
        T::word(letters)
    }
}

impl From<&str> for Word<'_> {
    fn from(text: &str) -> Self {
        Word(Letters::Text(text.chars().collect()))
    }
}

impl<'a> From<&Word<'a>> for Word<'a> {
    fn from(word: &Word<'a>) -> Self {
        word.clone()
    }
}
