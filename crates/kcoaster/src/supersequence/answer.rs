//! What a search for a shortest common supersequence returns.

use super::route::Rank;

/// A shortest rollercoaster that has every input as a subsequence.
///
/// Its letters are given as [`ranks`](Supersequence::ranks) in the alphabet, and as the
/// [`origins`](Supersequence::origins) where their values are found.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Supersequence {
    pub(super) ranks: Vec<Rank>,
    pub(super) indices: Vec<Vec<usize>>,
    pub(super) key: Key,
}

/// Where the value of a letter of a [`Supersequence`] is found. The letters of one answer all have
/// the same kind of origin, which follows from its [`AlphabetSpec`](crate::AlphabetSpec).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// In the words, at its first occurrence.
    Word {
        /// The position of the word among the words.
        word: usize,
        /// The position in that word.
        index: usize,
    },
    /// At this position in the listed alphabet.
    Listed(usize),
    /// It is this integer.
    Integer(i64),
}

/// From a rank to its origin.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// For each rank, a word and a position in it.
    Words(Vec<(u32, u32)>),
    /// For each rank, a position in the list.
    Listed(Vec<u32>),
    /// The integer of rank 0.
    Integers(i64),
}

impl Supersequence {
    /// The number of letters, which is at least k.
    #[expect(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.ranks.len()
    }

    /// For each letter, how many letters of the alphabet are smaller.
    ///
    /// This is a word with the answer's shape, for [`runs`](crate::runs) and [`turns`](crate::turns).
    pub fn ranks(&self) -> &[i64] {
        &self.ranks
    }

    /// For each input, the leftmost positions in the answer that hold its letters.
    pub fn indices(&self) -> &[Vec<usize>] {
        &self.indices
    }

    /// For each letter, whether it stands for no letter of any input.
    pub fn inserted(&self) -> impl Iterator<Item = bool> + '_ {
        let mut rest: Vec<&[usize]> = self.indices.iter().map(Vec::as_slice).collect();
        (0..self.len()).map(move |at| {
            let mut inserted = true;
            for indices in rest.iter_mut().filter(|indices| indices.first() == Some(&at)) {
                *indices = &indices[1..];
                inserted = false;
            }
            inserted
        })
    }

    /// For each letter, where its value is found.
    pub fn origins(&self) -> impl ExactSizeIterator<Item = Origin> + Clone + '_ {
        self.ranks.iter().map(|&rank| match &self.key {
            Key::Words(places) => {
                let (word, index) = places[rank as usize];
                Origin::Word { word: word as usize, index: index as usize }
            }
            Key::Listed(places) => Origin::Listed(places[rank as usize] as usize),
            Key::Integers(low) => Origin::Integer(low + rank),
        })
    }
}
