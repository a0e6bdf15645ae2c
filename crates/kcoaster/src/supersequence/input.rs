//! The words as ranks in the alphabet, which is checked to hold them and to have k letters.

use std::ops::RangeInclusive;

use super::answer::Key;
use super::grid::END;
use super::route::Rank;
use crate::Word;
use crate::error::{Error, Result};
use crate::limits::{Meter, POLL_STEPS, Reservation};
use crate::series::alphabet::{Alphabet, check_comparable};

/// The letters that a supersequence may use.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum AlphabetSpec<'a> {
    /// Those that occur in the words.
    #[default]
    Occurring,
    /// The letters of this word, in any order. They compare with the words as those do with each
    /// other in [`Finder::common`](crate::Finder::common).
    Listed(Word<'a>),
    /// These integers, of which there may be up to 2^63. They cost no time and no memory.
    Integers(RangeInclusive<i64>),
}

pub(super) struct Input {
    /// Each is followed by [`END`].
    pub words: Vec<Vec<Rank>>,
    /// The rank of the last letter of the alphabet.
    pub top: Rank,
    pub key: Key,
    _memory: Reservation,
}

impl Input {
    pub fn new(words: &[Word], spec: &AlphabetSpec, k: usize, meter: &Meter) -> Result<Input> {
        check_comparable(words)?;
        let memory = meter.reservation("ranking the words");
        let input = match spec {
            AlphabetSpec::Occurring => occurring(words, memory)?,
            AlphabetSpec::Listed(list) => listed(words, list, memory)?,
            AlphabetSpec::Integers(range) => integers(words, range, memory)?,
        };
        let letters = usize::try_from(i128::from(input.top) + 1).unwrap_or(usize::MAX);
        if letters < k {
            return Err(Error::SmallAlphabet { letters, k });
        }
        Ok(input)
    }
}

fn occurring(words: &[Word], memory: Reservation) -> Result<Input> {
    let scratch = memory.meter().reservation("ranking the words");
    let alphabet = Alphabet::union(words, &scratch)?;
    let mut places = memory.filled(alphabet.len(), (0, 0))?;
    // Going backwards, the first occurrence is the last one written.
    for word in (0..words.len()).rev() {
        for (index, &rank) in alphabet.ranks(word).iter().enumerate().rev() {
            memory.meter().check_at(index)?;
            places[rank as usize] = (word as u32, index as u32);
        }
    }
    ranked(&alphabet, words.len(), Key::Words(places), memory)
}

fn listed(words: &[Word], list: &Word, memory: Reservation) -> Result<Input> {
    const UNLISTED: u32 = u32::MAX;
    let all: Vec<Word> = words.iter().chain([list]).cloned().collect();
    list.clone().checked().map_err(|error| match error {
        Error::NaN { .. } => Error::BadAlphabet { reason: "holds a NaN, which cannot be ordered" },
        error => error,
    })?;
    check_comparable(&all)?;
    let scratch = memory.meter().reservation("ranking the words");
    let alphabet = Alphabet::union(&all, &scratch)?;
    let mut places = memory.filled(alphabet.len(), UNLISTED)?;
    for (index, &rank) in alphabet.ranks(words.len()).iter().enumerate().rev() {
        memory.meter().check_at(index)?;
        places[rank as usize] = index as u32;
    }
    for word in 0..words.len() {
        let unlisted = |&rank: &u32| places[rank as usize] == UNLISTED;
        if let Some(index) = alphabet.ranks(word).iter().position(unlisted) {
            return Err(Error::NotInAlphabet { word, index });
        }
    }
    ranked(&alphabet, words.len(), Key::Listed(places), memory)
}

/// The first `count` words of an alphabet.
fn ranked(alphabet: &Alphabet, count: usize, key: Key, memory: Reservation) -> Result<Input> {
    let mut words = memory.room(count)?;
    for ranks in (0..count).map(|word| alphabet.ranks(word)) {
        let mut word = memory.room(ranks.len() + 1)?;
        for chunk in ranks.chunks(POLL_STEPS) {
            memory.meter().check()?;
            word.extend(chunk.iter().map(|&rank| Rank::from(rank)));
        }
        word.push(END);
        words.push(word);
    }
    Ok(Input { words, top: alphabet.len() as Rank - 1, key, _memory: memory })
}

fn integers(words: &[Word], range: &RangeInclusive<i64>, memory: Reservation) -> Result<Input> {
    let low = *range.start();
    let top = match range.end().checked_sub(low) {
        _ if range.is_empty() => -1,
        Some(top) => top,
        None => return Err(Error::BadAlphabet { reason: "has more than 2^63 letters" }),
    };
    let mut ranked = memory.room(words.len())?;
    for (number, word) in words.iter().enumerate() {
        let mut ranks = memory.room(word.len() + 1)?;
        for index in 0..word.len() {
            memory.meter().check_at(index)?;
            let letter = word.integer(index).filter(|letter| range.contains(letter));
            ranks.push(letter.ok_or(Error::NotInAlphabet { word: number, index })? - low);
        }
        ranks.push(END);
        ranked.push(ranks);
    }
    Ok(Input { words: ranked, top, key: Key::Integers(low), _memory: memory })
}
