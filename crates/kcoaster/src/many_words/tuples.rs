//! Any number of words with r matching tuples of positions, in O(r sigma) look-ups: the paper's
//! table without its empty cells. Over a large alphabet, where little is dominated, r is small.

use std::time::Duration;

use super::endings;
use super::paths::Table;
use super::problem::{Indexed, Node, Problem, state};
use crate::error::Result;
use crate::limits::{Meter, Reservation};

/// Rough seconds to look up one letter in one word.
const LOOKUP_SECONDS: f64 = 3e-9;
/// The rank of a letter that no later row has.
const NOT_YET_MET: u32 = u32::MAX;

/// The endings from every tuple. Tuples are numbered by letter, and then by how many equal letters
/// come before them in each word.
pub(super) struct Tuples<'a> {
    problem: &'a Problem,
    /// The number of each letter's first tuple.
    starts: Vec<usize>,
    lengths: Vec<u32>,
    length: usize,
    _memory: Reservation,
}

fn tuples_of(words: &[Indexed], letter: u32) -> usize {
    words.iter().fold(1, |product: usize, word| product.saturating_mul(word.places(letter).len()))
}

/// A guess at the time that the table takes, if it fits the memory.
pub(super) fn duration(problem: &Problem, meter: &Meter) -> Option<Duration> {
    let counts = (0..problem.sigma as u32).map(|letter| tuples_of(&problem.words, letter));
    let tuples = counts.fold(0, usize::saturating_add);
    let lookups = tuples as f64 * problem.sigma as f64 * problem.words.len() as f64;
    let fits = tuples.saturating_mul(4 * problem.states()) <= meter.spare() / 2;
    fits.then(|| Duration::try_from_secs_f64(lookups * LOOKUP_SECONDS).unwrap_or(Duration::MAX))
}

impl<'a> Tuples<'a> {
    pub fn new(problem: &'a Problem, meter: &Meter) -> Result<Tuples<'a>> {
        let Problem { rule, sigma, ref words, .. } = *problem;
        let first = &words[0];
        let others = &words[1..];
        let half = rule.half();
        let states = problem.states();
        let memory = meter.reservation("the table of matching tuples");
        let mut starts = memory.filled(sigma + 1, 0usize)?;
        for letter in 0..sigma {
            starts[letter + 1] = starts[letter].saturating_add(tuples_of(words, letter as u32));
        }
        let mut lengths = memory.filled(starts[sigma].saturating_mul(states), 0)?;
        // The letters in later rows, and how many of each come before the next in the first word.
        let mut later: Vec<u32> = memory.room(sigma)?;
        let mut ranks = memory.filled(sigma, NOT_YET_MET)?;
        let mut onward = memory.filled(states, 0)?;
        let mut settled = memory.filled(states, 0)?;
        let mut positions = vec![0; others.len()];
        let mut length = 0;
        let mut tally = 0;

        for (&letter, &rank) in first.letters.iter().zip(&first.ranks).rev() {
            let in_row = tuples_of(others, letter);
            for tuple in 0..in_row {
                meter.tick(&mut tally, (later.len() + 1) * (words.len() + half))?;
                let mut digits = tuple;
                for (word, at) in others.iter().zip(&mut positions).rev() {
                    let places = word.places(letter);
                    *at = places[digits % places.len()];
                    digits /= places.len();
                }
                // The endings from the next tuple of a letter, if every word has one.
                let next = |letter: u32| {
                    let mut id = ranks[letter as usize] as usize;
                    for (word, &from) in others.iter().zip(&positions) {
                        let places = word.places(letter);
                        places.last().filter(|&&last| last > from)?;
                        id = id * places.len() + places.partition_point(|&at| at <= from);
                    }
                    Some(&lengths[(starts[letter as usize] + id) * states..][..states])
                };
                let mut same = None;
                onward.fill(0);
                for (other, ending) in later.iter().filter_map(|&other| Some((other, next(other)?)))
                {
                    if other == letter {
                        same = Some(ending);
                    } else {
                        let side = if other > letter { 0 } else { half };
                        endings::raise(&mut onward[side..][..half], &ending[side..]);
                    }
                }
                endings::settle(rule, &onward, same, &mut settled);
                length = length.max(settled[rule.start()] as usize);
                let id = starts[letter as usize] + rank as usize * in_row + tuple;
                lengths[id * states..][..states].copy_from_slice(&settled);
            }
            if ranks[letter as usize] == NOT_YET_MET {
                later.insert(later.partition_point(|&other| other < letter), letter);
            }
            ranks[letter as usize] = rank;
        }
        Ok(Tuples { problem, starts, lengths, length, _memory: memory })
    }
}

impl Table for Tuples<'_> {
    fn length(&self) -> usize {
        self.length
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let Some(letter) = self.problem.last(node) else { return Ok(false) };
        let id = self.problem.words.iter().zip(node).fold(0, |id, (word, &used)| {
            id * word.places(letter).len() + word.ranks[used as usize - 1] as usize
        });
        let entry = (self.starts[letter as usize] + id) * self.problem.states() + state(node);
        Ok(self.lengths[entry] as usize >= need)
    }
}
