//! The words as ranks among the values that they all share, and an answer's place in them.
//!
//! The other letters are dropped. So is a word, other than the first, that has the first word or one
//! of the shortest as a subsequence.

use std::cmp::Ordering;

use super::answer::Overlap;
use crate::error::Result;
use crate::limits::{Meter, Reservation, memory};
use crate::series::alphabet::{Alphabet, UNSHARED};
use crate::{Rollercoaster, Word};

/// The inputs, with each letter replaced by its rank among the shared values or by [`UNSHARED`].
pub(super) struct Input {
    pub words: Vec<Vec<u32>>,
    /// The number of shared values.
    pub sigma: usize,
    _memory: Reservation,
}

impl Input {
    pub fn new(words: &[Word], meter: &Meter) -> Result<Input> {
        let memory = meter.reservation("ranking the words");
        let alphabet = Alphabet::intersection(words, &memory)?;
        Ok(Input { sigma: alphabet.len(), words: alphabet.into_ranks(), _memory: memory })
    }

    pub fn overlap(&self) -> Overlap {
        let fraction = |word: &Vec<u32>| shared(word).count() as f64 / word.len().max(1) as f64;
        Overlap {
            values: self.sigma,
            fraction: self.words.iter().map(fraction).fold(0.0, f64::max),
        }
    }

    /// A common subsequence at its leftmost positions in each word.
    pub fn embed(&self, letters: &[u32]) -> Result<Vec<Rollercoaster>> {
        let mut rollercoasters = memory::filled(self.words.len(), Rollercoaster::default())?;
        for found in &mut rollercoasters {
            memory::reserve(&mut found.indices, letters.len())?;
            memory::reserve(&mut found.steps, letters.len())?;
        }
        self.embed_into(letters, &mut rollercoasters);
        Ok(rollercoasters)
    }

    /// As [`embed`](Input::embed), into one empty rollercoaster for each word.
    pub fn embed_into(&self, letters: &[u32], rollercoasters: &mut [Rollercoaster]) {
        for (word, found) in self.words.iter().zip(rollercoasters) {
            found.indices.extend(leftmost(letters, word));
            found.steps.extend(letters.first().map(|_| Ordering::Equal));
            found.steps.extend(letters.windows(2).map(|pair| pair[1].cmp(&pair[0])));
            debug_assert_eq!(found.len(), letters.len(), "the letters are not in every word");
        }
    }
}

/// The letters of a ranked word that every word has.
pub(super) fn shared(word: &[u32]) -> impl Iterator<Item = u32> {
    word.iter().copied().filter(|&letter| letter != UNSHARED)
}

/// The leftmost positions in `word` of as long a prefix of `letters` as it holds.
pub(super) fn leftmost(letters: &[u32], word: &[u32]) -> impl Iterator<Item = usize> {
    let mut rest = word.iter().enumerate();
    letters.iter().map_while(move |letter| Some(rest.find(|(_, other)| *other == letter)?.0))
}
