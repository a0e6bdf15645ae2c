//! The words that a search works on, and the graph of their common subsequences.
//!
//! A common subsequence is placed at its leftmost positions. In 15232 and 1232, the subsequence 12
//! uses up three letters of the first word and two of the second, and is a rise with two levels.
//! Its [`Node`] is therefore `[3, 2, up 2]`. Appending 3 leads to `[4, 3, up 3]`. Appending 1 leads
//! nowhere, since neither word has another.

use std::ops::Range;

use super::input::{self, Input};
use crate::automaton::{Rule, State};
use crate::error::Result;
use crate::limits::{Meter, POLL_STEPS, Reservation};

/// Up to this many letters, it is quicker to look each one up than to scan the word for them.
const FEW_LETTERS: usize = 64;
/// Among few letters, the next occurrence is first sought within this many times the alphabet.
const NEAR_ALPHABETS: usize = 4;
/// Tables of next occurrences may have one entry for this many spare bytes.
const SPARE_BYTES_PER_ENTRY: usize = 64;
/// The most entries in the tables of next occurrences of all words together.
const NEXT_ENTRIES: usize = 1 << 22;
/// How many of the shortest words are tried as subsequences of the others.
const SUBSEQUENCE_TRIALS: usize = 16;

/// A word of shared letters, with an index of where each occurs.
pub(super) struct Indexed {
    pub letters: Vec<u32>,
    /// For each position, how often its letter occurs before it.
    pub ranks: Vec<u32>,
    /// The positions, sorted by letter, and where each letter's begin.
    places: Vec<u32>,
    starts: Vec<u32>,
    /// The next occurrence of each letter from each position. Empty when it would be large.
    next: Vec<u32>,
}

impl Indexed {
    fn new(
        letters: Vec<u32>,
        sigma: usize,
        tabulate: bool,
        memory: &Reservation,
    ) -> Result<Indexed> {
        let meter = memory.meter();
        let mut ranks = memory.room(letters.len())?;
        let mut starts = memory.filled(sigma + 1, 0u32)?;
        for (at, &letter) in letters.iter().enumerate() {
            meter.check_at(at)?;
            ranks.push(starts[letter as usize + 1]);
            starts[letter as usize + 1] += 1;
        }
        (0..sigma).for_each(|letter| starts[letter + 1] += starts[letter]);
        let mut places = memory.filled(letters.len(), 0)?;
        for (at, &letter) in letters.iter().enumerate() {
            meter.check_at(at)?;
            places[(starts[letter as usize] + ranks[at]) as usize] = at as u32;
        }
        let mut next = Vec::new();
        if tabulate {
            next = memory.filled((letters.len() + 1) * sigma, u32::MAX)?;
            for (at, &letter) in letters.iter().enumerate().rev() {
                next.copy_within((at + 1) * sigma..(at + 2) * sigma, at * sigma);
                next[at * sigma + letter as usize] = at as u32;
            }
        }
        Ok(Indexed { letters, ranks, places, starts, next })
    }

    pub fn len(&self) -> usize {
        self.letters.len()
    }

    pub fn sigma(&self) -> usize {
        self.starts.len() - 1
    }

    /// The positions of a letter, in order.
    #[inline]
    pub fn places(&self, letter: u32) -> &[u32] {
        let letter = letter as usize;
        &self.places[self.starts[letter] as usize..self.starts[letter + 1] as usize]
    }

    /// Where a position comes when they are sorted by letter.
    #[inline]
    pub fn place(&self, at: usize) -> u32 {
        self.starts[self.letters[at] as usize] + self.ranks[at]
    }

    /// The first position of `letter` that is `from` or later.
    #[inline]
    pub fn next(&self, from: u32, letter: u32) -> Option<u32> {
        if self.next.is_empty() {
            // One of few letters is likely to come soon.
            let near = if self.sigma() <= FEW_LETTERS { NEAR_ALPHABETS * self.sigma() } else { 0 };
            let mut ahead = self.letters[from as usize..].iter().take(near);
            if let Some(distance) = ahead.position(|&other| other == letter) {
                return Some(from + distance as u32);
            }
            let places = self.places(letter);
            return places.get(places.partition_point(|&at| at < from)).copied();
        }
        Some(self.next[from as usize * self.sigma() + letter as usize]).filter(|&at| at != u32::MAX)
    }

    /// The next position of the letter at `at`.
    #[inline]
    pub fn again(&self, at: usize) -> Option<usize> {
        self.places(self.letters[at]).get(self.ranks[at] as usize + 1).map(|&next| next as usize)
    }

    /// Whether `at` is the first position of its letter from `from` on.
    #[inline]
    pub fn opens(&self, from: u32, at: u32) -> bool {
        self.ranks[at as usize] == 0 || self.places[self.place(at as usize) as usize - 1] < from
    }

    /// The first position of each letter from the start of `scan` on, in order. Those past its end
    /// may be left out.
    #[inline]
    pub fn openings<'a>(
        &'a self,
        mut scan: Range<u32>,
        few: &'a mut Vec<u32>,
    ) -> impl Iterator<Item = u32> {
        few.clear();
        let from = scan.start;
        if self.sigma() <= FEW_LETTERS && scan.len() > NEAR_ALPHABETS * self.sigma() {
            few.extend((0..self.sigma() as u32).filter_map(|letter| self.next(from, letter)));
            few.sort_unstable();
            scan = 0..0;
        }
        few.iter().copied().chain(scan.filter(move |&at| self.opens(from, at)).take(self.sigma()))
    }
}

/// A common subsequence at its leftmost positions, reduced to what decides how it may go on: for
/// each word the number of letters used up, and then the state of the automaton.
pub(super) type Node = [u32];

/// The state of the automaton in a node.
#[inline]
pub(super) fn state(node: &Node) -> State {
    node[node.len() - 1] as State
}

/// The words that constrain the answer, without the letters that some word lacks.
pub(super) struct Problem {
    pub rule: Rule,
    pub sigma: usize,
    /// The first is the first input, whose positions break ties.
    pub words: Vec<Indexed>,
    memory: Reservation,
}

impl Problem {
    /// Leaves out a word, other than the first, when it has one that is kept as a subsequence.
    pub fn new(rule: Rule, input: &Input, meter: &Meter) -> Result<Problem> {
        let memory = meter.reservation("indexing the words");
        let mut order: Vec<(usize, &[u32])> = memory.room(input.words.len())?;
        for word in &input.words {
            meter.check()?;
            order.push((input::shared(word).count(), word));
        }
        order[1..].sort_by_key(|&(len, _)| len);
        let mut kept: Vec<Vec<u32>> = memory.room(order.len())?;
        for (len, word) in order {
            let mut implied = false;
            for other in kept.iter().take(SUBSEQUENCE_TRIALS).filter(|other| other.len() <= len) {
                meter.check()?;
                implied = implied || input::leftmost(other, word).count() == other.len();
            }
            if !implied {
                let mut letters = memory.room(len)?;
                for chunk in word.chunks(POLL_STEPS) {
                    meter.check()?;
                    letters.extend(input::shared(chunk));
                }
                kept.push(letters);
            }
        }
        Problem::index(rule, input.sigma, kept, memory)
    }

    /// The same words read backwards, which have the same rollercoasters read backwards.
    pub fn reversed(&self, meter: &Meter) -> Result<Problem> {
        let memory = meter.reservation("indexing the words");
        let mut words = memory.room(self.words.len())?;
        for word in &self.words {
            let mut letters = memory.room(word.len())?;
            for chunk in word.letters.rchunks(POLL_STEPS) {
                meter.check()?;
                letters.extend(chunk.iter().rev());
            }
            words.push(letters);
        }
        Problem::index(self.rule, self.sigma, words, memory)
    }

    fn index(
        rule: Rule,
        sigma: usize,
        kept: Vec<Vec<u32>>,
        memory: Reservation,
    ) -> Result<Problem> {
        let entries = kept.iter().map(|word| word.len() + 1).sum::<usize>().saturating_mul(sigma);
        let most_entries = NEXT_ENTRIES.min(memory.spare() / SPARE_BYTES_PER_ENTRY);
        let tabulate = kept.len() > 2 && entries <= most_entries;
        let mut words = memory.room(kept.len())?;
        for letters in kept {
            memory.meter().check()?;
            words.push(Indexed::new(letters, sigma, tabulate, &memory)?);
        }
        Ok(Problem { rule, sigma, words, memory })
    }

    /// How many letters, counted with repeats, all the words have: a first upper bound.
    pub fn shared_letters(&self) -> Result<usize> {
        let fewest = |letter| self.words.iter().map(|word| word.places(letter).len()).min();
        (0..self.sigma).try_fold(0, |sum, letter| {
            self.memory.meter().check_at(letter)?;
            Ok(sum + fewest(letter as u32).unwrap_or(0))
        })
    }

    /// The number of states of the automaton.
    pub fn states(&self) -> usize {
        self.rule.states()
    }

    /// The length of a node.
    pub fn stride(&self) -> usize {
        self.words.len() + 1
    }

    /// The node of the empty subsequence.
    pub fn root(&self) -> Vec<u32> {
        let mut root = vec![0; self.stride()];
        root[self.words.len()] = self.rule.start() as u32;
        root
    }

    /// The last letter of a node, unless it is the root.
    #[inline]
    pub fn last(&self, node: &Node) -> Option<u32> {
        node[0].checked_sub(1).map(|at| self.words[0].letters[at as usize])
    }

    /// Appends the letter at `opening` in the first word to `node`, if the automaton and the other
    /// words allow it.
    #[inline]
    pub fn step(&self, node: &Node, opening: u32, child: &mut Node) -> Option<()> {
        debug_assert!(opening >= node[0] && self.words[0].opens(node[0], opening));
        let letter = self.words[0].letters[opening as usize];
        child[self.words.len()] = match self.last(node) {
            Some(last) => self.rule.next(state(node), letter.cmp(&last))? as u32,
            None => self.rule.start() as u32,
        };
        child[0] = opening + 1;
        for ((word, &from), to) in self.words.iter().zip(node).zip(child).skip(1) {
            *to = word.next(from, letter)? + 1;
        }
        Some(())
    }
}
