//! The shortest rollercoaster that has every word as a subsequence.
//!
//! With k = 3, the word 1212 over the letters 1 to 3 becomes **12**32**12**3: its first rise must
//! reach 3, the fall back to 1 needs a 2, and the last rise must reach 3 again.
//!
//! Only the letters that some word needs are in the table. Those between them follow a [`route`],
//! whose length has a closed form, so the size of the alphabet costs nothing. [`input`] ranks the
//! words. The [`table`] is filled by the [`recurrence`], over the cells of a [`grid`] and in vector
//! [`lanes`], and [`spell`] reads the answer from it.
//!
//! For d words whose lengths, each plus one, have the product N, the time is O(N d^2 k log k). The problem
//! is the closing question of Adamson, Fleischmann and Huch (arXiv:2407.18620). The proofs
//! stand in [`route`], [`recurrence`] and [`spell`].

mod answer;
mod grid;
mod input;
mod lanes;
mod recurrence;
mod route;
mod spell;
mod table;

pub use answer::{Origin, Supersequence};
pub use input::AlphabetSpec;

use crate::Word;
use crate::error::{Error, Result};
use crate::limits::{Meter, Reservation};
use crate::settings::Settings;
use grid::{END, Grid};
use input::Input;
use lanes::INFINITE;
use route::Rank;
use spell::Opening;
use table::Table;

/// A table of this many words, none of them empty, has more cells than any machine has bytes.
const TOO_MANY_WORDS: usize = 65;

pub(crate) fn length(
    settings: &Settings,
    words: &[Word],
    alphabet: &AlphabetSpec,
) -> Result<usize> {
    let meter = Meter::new(&settings.budget);
    let input = rank(settings, words, alphabet, &meter)?;
    let grid = Grid::new(settings.rule, input.top, essential(&input.words, &meter)?);
    let (_, opening) = solve(settings, &grid, spell::opening_depth(&grid), &meter)?;
    Ok(opening.length)
}

pub(crate) fn shortest(
    settings: &Settings,
    words: &[Word],
    alphabet: &AlphabetSpec,
) -> Result<Supersequence> {
    let meter = Meter::new(&settings.budget);
    let input = rank(settings, words, alphabet, &meter)?;
    let grid = Grid::new(settings.rule, input.top, essential(&input.words, &meter)?);
    let (mut table, opening) = solve(settings, &grid, grid.last_layer, &meter)?;

    let memory = meter.reservation("the supersequence");
    let mut ranks = memory.room(opening.length)?;
    spell::spell(&grid, &mut table, opening, &mut ranks, &meter)?;
    drop(table);
    let indices = input.words.iter().map(|word| embed(word, &ranks, &memory));
    Ok(Supersequence { indices: indices.collect::<Result<_>>()?, ranks, key: input.key })
}

fn rank(
    settings: &Settings,
    words: &[Word],
    alphabet: &AlphabetSpec,
    meter: &Meter,
) -> Result<Input> {
    let k = settings.rule.k;
    if let [word] = words {
        settings.budget.afford_work(k, word.len())?;
    }
    let input = Input::new(words, alphabet, k, meter)?;
    meter.check()?;
    within_reach(k)?;
    Ok(input)
}

fn solve<'a>(
    settings: &Settings,
    grid: &'a Grid,
    depth: usize,
    meter: &Meter,
) -> Result<(Table<'a>, Opening)> {
    let mut table = Table::new(grid, depth, settings.tuning.level(), meter)?;
    let opening = spell::opening(grid, &mut table, meter)?;
    within_reach(opening.length)?;
    Ok((table, opening))
}

/// Fails if an answer of at least `length` letters is beyond the costs of the table.
fn within_reach(length: usize) -> Result<()> {
    if length >= INFINITE as usize {
        return Err(Error::LongAnswer { limit: INFINITE as usize - 1 });
    }
    Ok(())
}

/// The words that are not subsequences of another, shortest first. Whatever holds these holds all.
fn essential<'a>(words: &'a [Vec<Rank>], meter: &Meter) -> Result<Vec<&'a [Rank]>> {
    let mut longest_first: Vec<&[Rank]> = words.iter().map(Vec::as_slice).collect();
    longest_first.sort_by_key(|word| std::cmp::Reverse(word.len()));
    let mut kept: Vec<&[Rank]> = Vec::new();
    let mut tally = 0;
    for word in longest_first {
        meter.tick(&mut tally, kept.iter().map(|other| other.len()).sum())?;
        let is_within = |other: &&[Rank]| {
            let mut rest = other.iter();
            word.iter().all(|letter| rest.any(|found| found == letter))
        };
        if !kept.iter().any(is_within) {
            kept.push(word);
        }
        // The table will be refused, whatever the other words are.
        if kept.len() == TOO_MANY_WORDS {
            break;
        }
    }
    kept.reverse();
    Ok(kept)
}

/// The leftmost positions of a word in the answer.
fn embed(word: &[Rank], answer: &[Rank], memory: &Reservation) -> Result<Vec<usize>> {
    // Each position is written for the next letter, and stays if it matches: there is no branch to
    // mispredict. The slot of the end mark takes what follows the last match.
    let mut indices = memory.filled(word.len(), 0)?;
    let mut found = 0;
    for (index, &letter) in answer.iter().enumerate() {
        memory.meter().check_at(index)?;
        indices[found] = index;
        found += usize::from(word[found] == letter);
    }
    debug_assert_eq!(word[found], END, "the answer lacks a word");
    indices.pop();
    Ok(indices)
}
