//! Words of any types on one scale: the ranks of the values that they all share.

use std::cmp::Ordering;
use std::sync::Arc;

use super::answer::Overlap;
use crate::Rollercoaster;
use crate::error::{Error, Result};
use crate::limits::{Meter, Reservation, memory};
use crate::series::word::{Letters, Word};

/// The rank of a value that some word lacks.
pub(super) const UNSHARED: u32 = u32::MAX;

/// Ranks the letters of several words of any ordered type on one scale, for
/// [`Finder::common`](crate::Finder::common).
///
/// [`Word::from_ord`] cannot do this, since it sees one word at a time.
///
/// ```
/// use kcoaster::{Finder, Word, joint_ranks};
///
/// let ranks = joint_ranks(&[["ant", "eel", "bee", "cat"], ["ant", "bee", "cat", "dog"]]);
/// let words: Vec<Word> = ranks.iter().map(Word::from).collect();
/// assert_eq!(Finder::new(3)?.common(&words)?.rollercoasters()[0].indices(), [0, 2, 3]);
/// # Ok::<(), kcoaster::Error>(())
/// ```
pub fn joint_ranks<T: Ord>(words: &[impl AsRef<[T]>]) -> Vec<Vec<usize>> {
    let mut scale: Vec<&T> = words.iter().flat_map(AsRef::as_ref).collect();
    scale.sort_unstable();
    scale.dedup();
    let rank = |letter: &T| scale.partition_point(|&other| other < letter);
    words.iter().map(|word| word.as_ref().iter().map(rank).collect()).collect()
}

/// Refuses words that cannot be compared with each other.
pub(super) fn validate(words: &[Word]) -> Result<()> {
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

/// Any integer or float, exactly: the key of the nearest `f64`, and the distance from that.
type Number = (i64, i64);

/// The value that has this key in this word.
fn number(word: &Word, key: i64) -> Number {
    let float = |x: f64| Word::from(&[x]).key(0);
    let integer = |x: i128| (float(x as f64), (x - x as f64 as i128) as i64);
    match word.0 {
        Letters::F64(_) => (key, 0),
        Letters::F32(_) => {
            (key.signum() * float(f32::from_bits(key.unsigned_abs() as u32).into()), 0)
        }
        Letters::U64(_) | Letters::Usize(_) | Letters::Ranks(_) => {
            integer(i128::from(key) - i128::from(i64::MIN))
        }
        _ => integer(key.into()),
    }
}

/// The inputs, with each letter replaced by its rank among the shared values or by [`UNSHARED`].
pub(super) struct Input {
    pub words: Vec<Vec<u32>>,
    /// The number of shared values.
    pub sigma: usize,
    _memory: Reservation,
}

impl Input {
    pub fn new(words: &[Word], meter: &Meter) -> Result<Input> {
        Input::of_prefixes(words, usize::MAX, meter)
    }

    /// The same for the first `most` letters of each word.
    pub fn of_prefixes(words: &[Word], most: usize, meter: &Meter) -> Result<Input> {
        let len = |word: &Word| word.len().min(most);
        let memory = meter.reservation("ranking the words");
        let scratch = meter.reservation("ranking the words");
        let shortest = (0..words.len()).min_by_key(|&w| words[w].len()).unwrap_or(0);
        let longest = words.iter().map(len).max().unwrap_or(0);
        let mut sorted: Vec<(i64, u32)> = scratch.room(longest)?;
        // The values of the shortest word, each with the number of words that hold it.
        let mut scale: Vec<(Number, u32)> = scratch.room(len(&words[shortest]))?;
        let mut ranked = memory.filled(words.len(), Vec::new())?;
        for w in (shortest..words.len()).chain(0..shortest) {
            meter.check()?;
            let word = &words[w];
            sorted.clear();
            for index in 0..len(word) {
                meter.check_at(index)?;
                sorted.push((word.key(index), index as u32));
            }
            meter.sort(&mut sorted, |pair| pair.0)?;
            ranked[w] = memory.filled(len(word), UNSHARED)?;
            let (mut place, mut tally) = (0, 0);
            for equal in sorted.chunk_by(|a, b| a.0 == b.0) {
                meter.tick(&mut tally, equal.len())?;
                let value = number(word, equal[0].0);
                if w == shortest {
                    scale.push((value, 0));
                }
                place += scale[place..].iter().take_while(|entry| entry.0 < value).count();
                if let Some(entry) = scale.get_mut(place).filter(|entry| entry.0 == value) {
                    entry.1 += 1;
                    equal.iter().for_each(|pair| ranked[w][pair.1 as usize] = place as u32);
                }
            }
        }
        let mut sigma = 0;
        for (_, holders) in &mut scale {
            let shared = *holders as usize == words.len();
            *holders = if shared { sigma } else { UNSHARED };
            sigma += u32::from(shared);
        }
        for (index, rank) in ranked.iter_mut().flatten().enumerate() {
            meter.check_at(index)?;
            *rank = scale.get(*rank as usize).map_or(UNSHARED, |entry| entry.1);
        }
        Ok(Input { words: ranked, sigma: sigma as usize, _memory: memory })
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
