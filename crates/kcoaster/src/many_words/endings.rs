//! Tables of longest endings: for a place and a state of the automaton, the most letters with which
//! a rollercoaster can finish from there, the letter at that place included, or 0 if none can.
//!
//! Take the word 2 3 1 4 and k = 3. If the 2 is the second level of a rise, 2 3 4 finishes it, so its
//! ending in the state "up 2" is 3. As the second level of a fall it needs the 1, and after that
//! valley one letter is too few for a rise: its ending in "down 2" is 2.

use std::cmp::Ordering::{Greater, Less};

use super::problem::Indexed;
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::{Meter, Reservation};

/// Fills in the endings of one place.
///
/// `onward` has, for each rising state, the longest ending in it from a later and larger letter,
/// and likewise for the falling states. `same` is the endings from the next equal letter.
#[inline]
pub(super) fn settle(rule: Rule, onward: &[u32], same: Option<&[u32]>, endings: &mut [u32]) {
    let same = same.filter(|_| !rule.strict);
    for (state, ending) in endings.iter_mut().enumerate() {
        let after = |step| rule.next(state, step).map_or(0, |next| onward[next]);
        let rest = after(Greater).max(after(Less)).max(same.map_or(0, |same| same[state]));
        *ending = rest + u32::from(rest > 0 || rule.accepts(state));
    }
}

/// Raises each of `lengths` to its counterpart in `others`, and says whether any grew.
#[inline(always)]
pub(super) fn raise(lengths: &mut [u32], others: &[u32]) -> bool {
    let mut grew = false;
    for (length, &other) in lengths.iter_mut().zip(others) {
        grew |= other > *length;
        *length = other.max(*length);
    }
    grew
}

/// The buckets of a [`Tree`].
const BUCKETS: usize = 32;

/// For each of `half` states, the longest ending among the letters before a given one.
///
/// The letters fall into a few buckets, each with a Fenwick tree. The running maxima of the buckets
/// stay in the cache, and on most words they answer nearly every call alone.
struct Tree {
    nodes: Vec<u32>,
    /// Entry b has the maxima of the buckets before b.
    before: Vec<u32>,
    sigma: usize,
    shift: u32,
}

impl Tree {
    /// The bits that a letter loses to become its bucket.
    fn shift(sigma: usize) -> u32 {
        usize::BITS - (sigma / BUCKETS).leading_zeros()
    }

    fn reset(&mut self, half: usize, sigma: usize) {
        (self.sigma, self.shift) = (sigma, Tree::shift(sigma));
        self.nodes[..(sigma + 1) * half].fill(0);
        self.before.fill(0);
    }

    /// Whether none of `lengths` is greater than its counterpart in `others`.
    #[inline(always)]
    fn covered(lengths: &[u32], others: &[u32]) -> bool {
        lengths.iter().zip(others).fold(true, |all, (length, other)| all & (length <= other))
    }

    #[inline(always)]
    fn insert(&mut self, half: usize, letter: usize, endings: &[u32]) {
        let (own, later) = self.before[(letter >> self.shift) * half..].split_at_mut(half);
        if Tree::covered(endings, own) {
            return;
        }
        for maxima in later.chunks_exact_mut(half) {
            if !raise(maxima, endings) {
                break;
            }
        }
        let end = self.sigma.min(letter | ((1 << self.shift) - 1));
        let mut node = letter + 1;
        while node <= end && raise(&mut self.nodes[node * half..][..half], endings) {
            node += node & node.wrapping_neg();
        }
    }

    #[inline(always)]
    fn gather(&self, half: usize, letter: usize, onward: &mut [u32]) {
        let (own, later) = self.before[(letter >> self.shift) * half..].split_at(half);
        raise(onward, own);
        if Tree::covered(&later[..half], onward) {
            return;
        }
        let mut node = letter;
        while node > letter >> self.shift << self.shift {
            raise(onward, &self.nodes[node * half..][..half]);
            node &= node - 1;
        }
    }
}

/// The endings so far, by letter, which give `onward` for [`settle`].
///
/// The methods take [`Rule::half`] as an argument so that a caller can make it a constant.
pub(super) struct Onward {
    rises: Tree,
    falls: Tree,
}

impl Onward {
    pub fn new(half: usize, sigma: usize, memory: &Reservation) -> Result<Onward> {
        let tree = || -> Result<Tree> {
            let nodes = memory.filled((sigma + 1).saturating_mul(half), 0)?;
            let before = memory.filled((BUCKETS + 1).saturating_mul(half), 0)?;
            Ok(Tree { nodes, before, sigma, shift: Tree::shift(sigma) })
        };
        Ok(Onward { rises: tree()?, falls: tree()? })
    }

    /// Empties the trees, for an alphabet no larger than the first.
    pub fn reset(&mut self, half: usize, sigma: usize) {
        debug_assert!((sigma + 1) * half <= self.rises.nodes.len());
        self.rises.reset(half, sigma);
        self.falls.reset(half, sigma);
    }

    #[inline(always)]
    pub fn insert(&mut self, half: usize, letter: usize, endings: &[u32]) {
        self.rises.insert(half, self.rises.sigma - 1 - letter, &endings[..half]);
        self.falls.insert(half, letter, &endings[half..][..half]);
    }

    /// Raises `onward` by the endings that can follow `letter`.
    #[inline(always)]
    pub fn gather(&self, half: usize, letter: usize, onward: &mut [u32]) {
        self.rises.gather(half, self.rises.sigma - 1 - letter, &mut onward[..half]);
        self.falls.gather(half, letter, &mut onward[half..][..half]);
    }
}

/// The endings from each position of one word, a position's states together.
pub(super) fn of_word(rule: Rule, word: &Indexed, memory: &Reservation) -> Result<Vec<u32>> {
    let meter = memory.meter();
    let half = rule.half();
    let states = rule.states();
    let mut table = memory.filled(word.len().saturating_mul(states), 0)?;
    let scratch = meter.reservation("the bounds");
    let mut trees = Onward::new(half, word.sigma(), &scratch)?;
    let mut onward = scratch.filled(rule.ring(), 0)?;
    let mut tally = 0;
    for (at, &letter) in word.letters.iter().enumerate().rev() {
        meter.tick(&mut tally, 4 * states)?;
        onward.fill(0);
        trees.gather(half, letter as usize, &mut onward);
        let (endings, later) = table[at * states..].split_at_mut(states);
        let same = word.again(at).map(|next| &later[(next - at - 1) * states..]);
        settle(rule, &onward, same, endings);
        trees.insert(half, letter as usize, endings);
    }
    Ok(table)
}

/// The endings from each pair of matching positions of two words. The matches are numbered by row,
/// the position in the first word, and then by column.
pub(super) struct Matches {
    pub lengths: Vec<u32>,
    /// The number of the first match in each row, and the number of matches.
    pub starts: Vec<usize>,
    states: usize,
    _memory: Reservation,
}

impl Matches {
    /// A table of zeros.
    pub fn new(rule: Rule, a: &Indexed, b: &Indexed, meter: &Meter) -> Result<Matches> {
        let memory = meter.reservation("the table of matching pairs");
        let mut starts = memory.filled(a.len() + 1, 0usize)?;
        for (row, &letter) in a.letters.iter().enumerate() {
            meter.check_at(row)?;
            starts[row + 1] = starts[row].saturating_add(b.places(letter).len());
        }
        let states = rule.states();
        let lengths = memory.filled(starts[a.len()].saturating_mul(states), 0)?;
        Ok(Matches { lengths, starts, states, _memory: memory })
    }

    /// The match of a row with the column that has `rank` equal letters before it.
    #[inline]
    pub fn id(&self, row: usize, rank: usize) -> usize {
        self.starts[row] + rank
    }

    #[inline]
    pub fn endings(&self, id: usize) -> &[u32] {
        &self.lengths[id * self.states..][..self.states]
    }

    #[inline]
    pub fn endings_mut(&mut self, id: usize) -> &mut [u32] {
        &mut self.lengths[id * self.states..][..self.states]
    }
}
