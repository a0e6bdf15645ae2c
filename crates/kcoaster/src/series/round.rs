//! Rounding measurements to common levels, so that several words have values to share.

use std::collections::HashMap;
use std::str::FromStr;

use dashu_int::IBig;
use dashu_int::ops::UnsignedAbs;

use super::number::{Number, ParseNumberError};
use super::ranks::ranks;
use crate::error::Error;
use crate::limits::memory;

/// The distance between the levels that numbers are rounded to.
///
/// The arithmetic is exact at any size. A number half-way between two multiples of the step goes
/// away from zero, as in a spreadsheet, and an infinity stays as it is.
///
/// ```
/// use kcoaster::{Number, Step};
///
/// let step: Step = "0.1".parse()?;
/// // In binary floats, 0.15 / 0.1 falls short of 1.5.
/// assert_eq!(step.round(&"0.15".parse()?).to_f64(), 0.2);
///
/// let odd = Number::from((1u64 << 53) + 1);
/// assert_eq!(step.round(&odd), odd);
/// # Ok::<(), kcoaster::ParseNumberError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step(Number);

/// Several words after [`Step::round_words`], on one scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rounded {
    ranks: Vec<Vec<usize>>,
    multiples: Vec<Number>,
}

impl Step {
    /// A step of this size, or `None` unless it is positive and finite.
    pub fn new(size: Number) -> Option<Step> {
        (size.is_finite() && size.numerator > IBig::ZERO).then_some(Step(size))
    }

    /// The multiple of the step that is nearest to `number`.
    pub fn round(&self, number: &Number) -> Number {
        if !number.is_finite() {
            return number.clone();
        }
        let Step(size) = self;
        // The number is p / q steps from zero, and the nearest whole is (2p + q) / 2q, cut off.
        let p = (&number.numerator).unsigned_abs() * &size.denominator;
        let q = (&size.numerator).unsigned_abs() * &number.denominator;
        let steps = ((p << 1) + &q) / (q << 1);
        Number {
            numerator: number.numerator.signum() * steps * &size.numerator,
            denominator: size.denominator.clone(),
        }
    }

    /// Rounds every number of several words, and ranks the results together.
    ///
    /// ```
    /// use kcoaster::{Finder, Number, Step, Word};
    ///
    /// let words = [[0.9, 2.2, 3.1], [1.2, 1.8, 2.6]];
    /// let numbers = words.map(|word| word.map(|x| Number::from_f64(x).unwrap()));
    /// let rounded = Step::new(Number::from(1)).unwrap().round_words(numbers)?;
    ///
    /// let words = [Word::from(rounded.ranks(0)), Word::from(rounded.ranks(1))];
    /// assert_eq!(Finder::new(3)?.common(&words)?.len(), 3);
    /// assert_eq!(rounded.multiples()[rounded.ranks(1)[2]], Number::from(3));
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    pub fn round_words(
        &self,
        words: impl IntoIterator<Item = impl IntoIterator<Item = Number>>,
    ) -> Result<Rounded, Error> {
        // Rounding leaves few distinct values, so they are numbered as they appear, and only they
        // are sorted. All finite multiples have one denominator, so equal ones have equal fields.
        let mut serials = HashMap::new();
        let mut multiples = Vec::new();
        let mut numbered = Vec::new();
        for word in words {
            let mut letters = Vec::new();
            for number in word {
                let multiple = self.round(&number);
                let fields = (multiple.numerator.clone(), multiple.is_finite());
                let needed = size_of_val(&multiples[..]);
                serials.try_reserve(1).map_err(|_| Error::OutOfMemory { needed })?;
                memory::reserve(&mut multiples, 1)?;
                memory::reserve(&mut letters, 1)?;
                letters.push(*serials.entry(fields).or_insert_with(|| {
                    multiples.push(multiple);
                    multiples.len() - 1
                }));
            }
            numbered.push(letters);
        }
        drop(serials);
        let rank_of_serial = ranks(&multiples);
        for letter in numbered.iter_mut().flatten() {
            *letter = rank_of_serial[*letter];
        }
        multiples.sort_unstable();
        Ok(Rounded { ranks: numbered, multiples })
    }
}

/// Reads a positive [`Number`].
impl FromStr for Step {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Step, ParseNumberError> {
        let step = text.parse().ok().and_then(Step::new);
        step.ok_or(ParseNumberError { expected: "a positive number such as 5 or 0.1" })
    }
}

impl Rounded {
    /// The letters of one word to search: for each of its numbers, an index into
    /// [`multiples`](Rounded::multiples).
    ///
    /// # Panics
    ///
    /// If there is no word with this index.
    pub fn ranks(&self, word: usize) -> &[usize] {
        &self.ranks[word]
    }

    /// The distinct results of the rounding, from the least to the greatest.
    pub fn multiples(&self) -> &[Number] {
        &self.multiples
    }
}
