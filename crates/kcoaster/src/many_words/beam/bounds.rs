//! How far a node of the beam can still go, judged by single words and by pairs of words.

use fearless_simd::Level;

use crate::error::Result;
use crate::limits::{Meter, Reservation, unless_out_of_memory};
use crate::many_words::endings::{self, Matches};
use crate::many_words::pair::Pair;
use crate::many_words::problem::{Node, Problem, state};

/// The most pairs of words that get a table. Each costs every node a look-up.
const PAIRS: usize = 64;
/// The tables of single words, and then those of pairs, may each take the spare memory over this.
const MEMORY_SHARE: usize = 3;
/// A product of bounds above this moves into a logarithm, since one more could overflow.
const LARGE_PRODUCT: f64 = 1e290;

/// Tables of endings, as many as fit a share of the memory. With none, the bounds are still valid.
pub struct Bounds {
    singles: Vec<Vec<u32>>,
    /// For each position of the first word, the longest of its endings from there or later.
    ahead: Vec<u32>,
    pairs: Vec<(usize, usize, Matches)>,
    /// The words before this one are in a pair, whose bound is the tighter.
    paired: usize,
    _memory: Reservation,
}

impl Bounds {
    /// Bounds from single words.
    pub fn new(problem: &Problem, meter: &Meter) -> Result<Bounds> {
        let memory = meter.reservation("the bounds");
        let mut singles = Vec::new();
        let letters: usize = problem.words.iter().map(|word| word.len()).sum();
        if letters.saturating_mul(4 * problem.states()) <= meter.spare() / MEMORY_SHARE {
            let table =
                |word| meter.check().and_then(|()| endings::of_word(problem.rule, word, &memory));
            singles = unless_out_of_memory(problem.words.iter().map(table).collect())?
                .unwrap_or_default();
        }
        let first = singles.first().map_or(&[][..], |table: &Vec<u32>| table);
        let mut ahead = memory.filled(first.len() / problem.states(), 0)?;
        let mut longest = 0;
        for (at, endings) in first.chunks_exact(problem.states()).enumerate().rev() {
            meter.check_at(at)?;
            longest = endings.iter().copied().fold(longest, u32::max);
            ahead[at] = longest;
        }
        Ok(Bounds { singles, ahead, pairs: Vec::new(), paired: 0, _memory: memory })
    }

    /// Adds tables for pairs of words, neighbours first so that every word is soon in one.
    pub fn add_pairs(&mut self, problem: &Problem, level: Level, meter: &Meter) -> Result<()> {
        let words = &problem.words;
        let mut room = meter.spare() / MEMORY_SHARE;
        let pairs = (1..words.len()).flat_map(|gap| (gap..words.len()).map(move |b| (b - gap, b)));
        for (a, b) in pairs.take(PAIRS) {
            let pair = Pair::new(problem.rule, &words[a], &words[b], level, meter);
            let Some(left) = room.checked_sub(pair.table_bytes()) else { break };
            let Some(matches) = unless_out_of_memory(pair.matches())? else { break };
            self.pairs.push((a, b, matches));
            self.paired = self.paired.max(b + 1);
            room = left;
        }
        Ok(())
    }

    /// An upper bound on any ending that starts at `at` in the first word, or later.
    #[inline]
    pub fn ahead(&self, problem: &Problem, at: usize) -> usize {
        self.ahead.get(at).map_or(problem.words[0].len() - at, |&length| length as usize)
    }

    /// The look-ups that [`rate`](Bounds::rate) makes.
    pub fn cost(&self, problem: &Problem) -> usize {
        self.pairs.len() + problem.words.len() - self.paired
    }

    /// An upper bound on the ending of a node, its last letter included, and a guess at its promise:
    /// the logarithm of the product of all its bounds. `None` when the bound is below `least`,
    /// which must not be 0.
    #[inline]
    pub fn rate(&self, problem: &Problem, node: &Node, least: u32) -> Option<(u32, f64)> {
        debug_assert!(least > 0);
        let state = state(node);
        let states = problem.states();
        let mut bound = u32::MAX;
        let mut product: f64 = 1.0;
        let mut logarithm = 0.0;
        let mut admit = |ending: u32| {
            bound = bound.min(ending);
            product *= f64::from(ending);
            if product > LARGE_PRODUCT {
                logarithm += product.ln();
                product = 1.0;
            }
            (ending >= least).then_some(())
        };
        for (a, b, matches) in &self.pairs {
            let rank = problem.words[*b].ranks[node[*b] as usize - 1];
            admit(matches.endings(matches.id(node[*a] as usize - 1, rank as usize))[state])?;
        }
        for (w, word) in problem.words.iter().enumerate().skip(self.paired) {
            let at = node[w] as usize - 1;
            let remaining = (word.len() - at) as u32;
            admit(self.singles.get(w).map_or(remaining, |table| table[at * states + state]))?;
        }
        Some((bound, logarithm + product.ln()))
    }
}
