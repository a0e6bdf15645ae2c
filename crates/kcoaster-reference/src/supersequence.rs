//! The shortest common supersequence, by breadth-first search from the definition.

use std::collections::{HashSet, VecDeque};

/// What decides how a word may go on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Prefix {
    /// How many letters of each input it holds.
    held: Vec<usize>,
    last: Option<i64>,
    /// Whether the open run rises, once it has a direction.
    rising: Option<bool>,
    /// The levels of the open run, counted up to k.
    levels: usize,
}

impl Prefix {
    /// The prefix with `letter` appended, unless that ends a short run or repeats a letter when
    /// `strict`.
    fn then(&self, letter: i64, words: &[Vec<i64>], k: usize, strict: bool) -> Option<Prefix> {
        let mut next = Prefix { last: Some(letter), ..self.clone() };
        for (held, word) in next.held.iter_mut().zip(words) {
            *held += usize::from(word.get(*held) == Some(&letter));
        }
        let Some(last) = self.last else { return Some(next) };
        if letter == last {
            return (!strict).then_some(next);
        }
        next.rising = Some(letter > last);
        if self.rising.is_none() || self.rising == next.rising {
            next.levels = k.min(self.levels + 1);
        } else if self.levels == k {
            next.levels = 2;
        } else {
            return None;
        }
        Some(next)
    }
}

/// The lexicographically smallest of the shortest rollercoasters over `alphabet` that hold every
/// word, if there is one. The alphabet must be in increasing order.
///
/// O(N k sigma^2) steps, for N the product of the lengths.
pub fn shortest(words: &[Vec<i64>], alphabet: &[i64], k: usize, strict: bool) -> Option<Vec<i64>> {
    let empty = Prefix { held: vec![0; words.len()], last: None, rising: None, levels: 1 };
    let mut seen = HashSet::new();
    // The queue is in order of length and then of letters, so each prefix is first met by its
    // smallest spelling.
    let mut queue = VecDeque::from([(empty, Vec::new())]);
    while let Some((prefix, letters)) = queue.pop_front() {
        if prefix.levels == k && prefix.held.iter().zip(words).all(|(&n, word)| n == word.len()) {
            return Some(letters);
        }
        for &letter in alphabet {
            if let Some(next) = prefix.then(letter, words, k, strict)
                && seen.insert(next.clone())
            {
                queue.push_back((next, [&letters[..], &[letter]].concat()));
            }
        }
    }
    None
}
