//! One scale for several words, whatever their primitive types.
//!
//! The scale is a sorted list of distinct values. Each word is sorted and then merged with it,
//! which gives each letter its place there. That takes O(n log n) time for n letters in all.
//!
//! | Words | Scale | Ranks |
//! |---|---|---|
//! | `[5, 2, 9]` and `[2.0, 2.5, 9.0]` | All values: 2, 2.5, 5, 9 | `[2, 0, 3]` and `[0, 1, 3]` |
//! | The same | Shared values: 2, 9 | `[-, 0, 1]` and `[0, -, 1]` |

use std::sync::Arc;

use super::word::{ExactKey, Letters, Word};
use crate::error::{Error, Result};
use crate::limits::{Meter, Reservation};

/// The rank of a letter that is not on the scale.
pub(crate) const UNSHARED: u32 = u32::MAX;

/// What a memory error calls this work.
const RANKING: &str = "ranking the words";

/// The distinct letters of several words in order, and the rank of each letter among them.
///
/// The words may have different types. Integers and floats compare exactly, and a character
/// counts as its code point. For types that are not primitive, see
/// [`joint_ranks`](crate::joint_ranks).
///
/// ```
/// use kcoaster::{Alphabet, Word};
///
/// let alphabet = Alphabet::of(&[Word::from(&[5, 2, 9]), Word::from(&[2.0, 2.5, 9.0])])?;
/// assert_eq!(alphabet.len(), 4);
/// assert_eq!(alphabet.ranks(0), [2, 0, 3]);
/// assert_eq!(alphabet.ranks(1), [0, 1, 3]);
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    len: usize,
    /// For each word, the rank of each letter: below `len`, or else [`UNSHARED`].
    ranks: Vec<Vec<u32>>,
}

impl Alphabet {
    /// The letters that occur in any of the words.
    ///
    /// Fails as [`Finder::common`](crate::Finder::common) does if there are no words, or if they
    /// cannot be compared.
    pub fn of(words: &[Word]) -> Result<Alphabet, Error> {
        check_comparable(words)?;
        Alphabet::union(words, &Meter::with_memory(usize::MAX).reservation(RANKING))
    }

    /// The letters that occur in any of some comparable words. `kept` pays for the ranks.
    pub(crate) fn union(words: &[Word], kept: &Reservation) -> Result<Alphabet> {
        let meter = kept.meter();
        let scratch = meter.reservation(RANKING);
        let mut sorter = Sorter::new(words, &scratch)?;
        if let [word] = words {
            // One word needs no scale: its values come in order.
            let mut ranks = kept.filled(word.len(), UNSHARED)?;
            let mut len = 0;
            sorter.each_key(0, |_, letters| {
                letters.iter().for_each(|&(_, position)| ranks[position as usize] = len);
                len += 1;
                Ok(())
            })?;
            return Ok(Alphabet { len: len as usize, ranks: vec![ranks] });
        }
        let mut scale = Vec::new();
        for word in 0..words.len() {
            sorter.push_distinct(word, &mut scale)?;
        }
        meter.sort(&mut scale, |&value| value)?;
        scale.dedup();
        if scale.len() > Word::MAX_LEN {
            return Err(Error::TooLong { len: scale.len(), limit: Word::MAX_LEN });
        }
        let mut ranks = kept.filled(words.len(), Vec::new())?;
        // The last word comes first, since it is still sorted.
        for word in (0..words.len()).rev() {
            ranks[word] = kept.filled(words[word].len(), UNSHARED)?;
            sorter.place(word, &scale, &mut ranks[word], |_| {})?;
        }
        Ok(Alphabet { len: scale.len(), ranks })
    }

    /// The letters that occur in all of some comparable words. The others get the rank
    /// [`UNSHARED`]. `kept` pays for the ranks.
    pub(crate) fn intersection(words: &[Word], kept: &Reservation) -> Result<Alphabet> {
        let meter = kept.meter();
        let scratch = meter.reservation(RANKING);
        let mut sorter = Sorter::new(words, &scratch)?;
        // Any one word holds every shared letter, and the shortest gives the smallest scale.
        let shortest = (0..words.len()).min_by_key(|&word| words[word].len()).unwrap_or(0);
        let mut scale = scratch.room(words[shortest].len())?;
        sorter.push_distinct(shortest, &mut scale)?;

        let mut holders = scratch.filled(scale.len(), 0u32)?;
        let mut ranks = kept.filled(words.len(), Vec::new())?;
        for word in (shortest..words.len()).chain(0..shortest) {
            ranks[word] = kept.filled(words[word].len(), UNSHARED)?;
            sorter.place(word, &scale, &mut ranks[word], |place| holders[place] += 1)?;
        }

        // Number the places that every word holds, in the memory of their tallies.
        let mut len = 0;
        let mut rank_of_place = holders;
        for entry in &mut rank_of_place {
            if *entry as usize == words.len() {
                *entry = len;
                len += 1;
            } else {
                *entry = UNSHARED;
            }
        }
        for (index, rank) in ranks.iter_mut().flatten().enumerate() {
            meter.check_at(index)?;
            *rank = rank_of_place.get(*rank as usize).copied().unwrap_or(UNSHARED);
        }
        Ok(Alphabet { len: len as usize, ranks })
    }

    /// The number of distinct letters.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no letters.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// For each letter of one word, the number of distinct letters below it.
    ///
    /// # Panics
    ///
    /// If there is no word with this index.
    pub fn ranks(&self, word: usize) -> &[u32] {
        &self.ranks[word]
    }

    /// The [`ranks`](Alphabet::ranks) of every word, without a copy.
    pub fn into_ranks(self) -> Vec<Vec<u32>> {
        self.ranks
    }

    /// For each rank, where its letter first occurs: the index of the word, and the position there.
    pub fn first_occurrences(&self) -> Vec<(usize, usize)> {
        let mut first = vec![(0, 0); self.len];
        // Going backwards, the first occurrence is the last one written.
        for (word, ranks) in self.ranks.iter().enumerate().rev() {
            for (position, &rank) in ranks.iter().enumerate().rev() {
                if rank != UNSHARED {
                    first[rank as usize] = (word, position);
                }
            }
        }
        first
    }
}

/// Refuses words that cannot be compared with each other.
pub(crate) fn check_comparable(words: &[Word]) -> Result<()> {
    let first = words.first().ok_or(Error::NoWords)?;
    for (index, word) in words.iter().enumerate() {
        word.clone().checked().map_err(|error| match error {
            Error::NaN { index: at } => Error::NaNInWord { word: index, index: at },
            other => other,
        })?;
        match (&first.0, &word.0) {
            (Letters::Ranks(a), Letters::Ranks(b)) if Arc::ptr_eq(a, b) => {}
            (Letters::Ranks(_), _) => return Err(Error::SeparateRanks { word: 0 }),
            (_, Letters::Ranks(_)) => return Err(Error::SeparateRanks { word: index }),
            _ => {}
        }
    }
    Ok(())
}

/// Holds the letters of one word at a time in sorted order.
struct Sorter<'a> {
    words: &'a [Word<'a>],
    scratch: &'a Reservation,
    /// The index of the word whose letters are in `sorted`.
    current: Option<usize>,
    /// The key and the position of each letter, in the order of the keys.
    sorted: Vec<(i64, u32)>,
}

impl<'a> Sorter<'a> {
    fn new(words: &'a [Word<'a>], scratch: &'a Reservation) -> Result<Sorter<'a>> {
        let longest = words.iter().map(Word::len).max().unwrap_or(0);
        Ok(Sorter { words, scratch, current: None, sorted: scratch.room(longest)? })
    }

    /// Appends the distinct values of a word to `scale`, in order.
    fn push_distinct(&mut self, word: usize, scale: &mut Vec<ExactKey>) -> Result<()> {
        let scratch = self.scratch;
        self.each_value(word, |value, _| scratch.push(scale, value))
    }

    /// Writes the place on `scale` of each letter that is there, and tells `found` of each such
    /// place once.
    fn place(
        &mut self,
        word: usize,
        scale: &[ExactKey],
        places: &mut [u32],
        mut found: impl FnMut(usize),
    ) -> Result<()> {
        debug_assert!(scale.is_sorted_by(|a, b| a < b));
        let mut place = 0;
        self.each_value(word, |value, letters| {
            place += count_below(&scale[place..], value);
            if scale.get(place) == Some(&value) {
                found(place);
                for &(_, position) in letters {
                    places[position as usize] = place as u32;
                }
            }
            Ok(())
        })
    }

    /// Visits each distinct value of a word in order, with the letters that have it.
    fn each_value(
        &mut self,
        word: usize,
        mut visit: impl FnMut(ExactKey, &[(i64, u32)]) -> Result<()>,
    ) -> Result<()> {
        let words = self.words;
        self.each_key(word, |key, letters| visit(words[word].exact_key(key), letters))
    }

    /// The same with the word's own keys.
    fn each_key(
        &mut self,
        word: usize,
        mut visit: impl FnMut(i64, &[(i64, u32)]) -> Result<()>,
    ) -> Result<()> {
        self.sort(word)?;
        let mut steps = 0;
        for letters in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            self.scratch.meter().tick(&mut steps, letters.len())?;
            visit(letters[0].0, letters)?;
        }
        Ok(())
    }

    fn sort(&mut self, word: usize) -> Result<()> {
        let meter = self.scratch.meter();
        meter.check()?;
        if self.current.replace(word) == Some(word) {
            return Ok(());
        }
        let word = &self.words[word];
        self.sorted.clear();
        for position in 0..word.len() {
            meter.check_at(position)?;
            self.sorted.push((word.key(position), position as u32));
        }
        meter.sort(&mut self.sorted, |letter| letter.0)
    }
}

/// How many values of a sorted scale are below `value`, by galloping search. Its cost is
/// logarithmic in the answer, so a short word does not pay for walking a long scale.
fn count_below(scale: &[ExactKey], value: ExactKey) -> usize {
    let mut reach = 1;
    while reach < scale.len() && scale[reach] < value {
        reach *= 2;
    }
    scale[..reach.min(scale.len())].partition_point(|&other| other < value)
}
