//! Two words with r matching pairs of positions, in O(r k log r log sigma) time and O(r k) memory.
//!
//! A match depends on those in later rows, in later columns, and with a larger or a smaller letter.
//! Halving the rows deals with the first condition, a sweep over the columns with the second, and
//! Fenwick trees with the third. Two matches in one row or column have equal letters, which the
//! trees leave out, so ties need no care.
//!
//! The words 2 1 3 4 and 1 2 4 3 match at (row, column) = (0, 1), (1, 0), (2, 3) and (3, 2). The later
//! half, with the letters 3 and 4, is settled first. The sweep then meets the columns 3, 2, 1, 0: it
//! enters the 3 and the 4 in the trees, and the 2 and the 1 each gather the endings of both. Last, the
//! earlier half is settled within itself, where neither match follows the other.

use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::{Meter, Reservation};
use crate::many_words::endings::{self, Matches, Onward};
use crate::many_words::paths::Table;
use crate::many_words::problem::{Indexed, Node, state};

/// Up to this many matches are compared with each other directly.
const FEW: usize = 24;
/// The scores that the sweep handles between two ticks of the meter.
const CHUNK_SCORES: usize = 4096;
/// Each level of halving may round up by one item, and there are fewer levels than this.
const LEVELS: usize = 64;

/// The lists of all levels of halving hold each match twice.
pub const LIST_BYTES_PER_MATCH: usize = 2 * size_of::<Item>();

/// A match, with its letter's rank in an alphabet that shrinks as the rows are halved.
#[derive(Clone, Copy, Default)]
struct Item {
    id: u32,
    letter: u32,
}

/// The divide and conquer over the rows.
struct Halving<'a> {
    rule: Rule,
    a: &'a Indexed,
    meter: &'a Meter,
    /// Until a match is settled, its entry gathers `onward` for it.
    matches: Matches,
    trees: Onward,
    relabel: Vec<u32>,
    onward: Vec<u32>,
    /// The row of the match last settled.
    row: usize,
    tally: usize,
}

/// The endings from every match. There must be fewer than 2^32.
pub fn matches(rule: Rule, a: &Indexed, b: &Indexed, meter: &Meter) -> Result<Matches> {
    let matches = Matches::new(rule, a, b, meter)?;
    let total = matches.starts[a.len()];
    debug_assert!(u32::try_from(total).is_ok());
    let mut tally = 0;
    let memory = meter.reservation("the table of matching pairs");
    // The matches from the last column to the first, and then room for a half, a quarter, ...
    let mut items = memory.filled(2 * total + LEVELS, Item::default())?;
    let (all, spare) = items.split_at_mut(total);
    let mut slots = all.iter_mut();
    for (&letter, &rank) in b.letters.iter().zip(&b.ranks).rev() {
        meter.tick(&mut tally, a.places(letter).len())?;
        for (&row, slot) in a.places(letter).iter().zip(&mut slots) {
            *slot = Item { id: matches.id(row as usize, rank as usize) as u32, letter };
        }
    }
    let trees = Onward::new(rule.half(), a.sigma(), &memory)?;
    let relabel = memory.filled(a.sigma(), 0)?;
    let onward = memory.filled(rule.ring(), 0)?;
    let mut halving =
        Halving { rule, a, meter, matches, trees, relabel, onward, row: a.len(), tally };
    halving.solve(0, all, a.sigma(), spare)?;
    Ok(halving.matches)
}

impl Halving<'_> {
    /// Settles the matches numbered from `first` on that are in `items`, given that all later ones
    /// have been gathered into them.
    fn solve(
        &mut self,
        first: u32,
        items: &[Item],
        sigma: usize,
        spare: &mut [Item],
    ) -> Result<()> {
        if items.len() <= FEW {
            self.meter.tick(&mut self.tally, items.len() * items.len() * self.rule.half())?;
            match self.rule.half() {
                2 => self.directly(2, first, items),
                half => self.directly(half, first, items),
            }
            return Ok(());
        }
        let middle = first + items.len() as u32 / 2;
        self.descend(middle..first + items.len() as u32, items, sigma, spare)?;
        self.trees.reset(self.rule.half(), sigma);
        for chunk in items.chunks(1 + CHUNK_SCORES / self.rule.half()) {
            self.meter.tick(&mut self.tally, 4 * chunk.len() * self.rule.half())?;
            match self.rule.half() {
                2 => self.cross(2, middle, chunk),
                half => self.cross(half, middle, chunk),
            }
        }
        self.descend(first..middle, items, sigma, spare)
    }

    /// Solves the part of `items` that has these `ids`, copied to `spare` in the same order.
    fn descend(
        &mut self,
        ids: std::ops::Range<u32>,
        items: &[Item],
        mut sigma: usize,
        spare: &mut [Item],
    ) -> Result<()> {
        let mut len = 0;
        for (at, &item) in items.iter().enumerate() {
            self.meter.check_at(at)?;
            spare[len] = item;
            len += usize::from(item.id.wrapping_sub(ids.start) < ids.end - ids.start);
        }
        debug_assert_eq!(len, ids.len());
        let (half, spare) = spare.split_at_mut(len);
        if sigma > len && len > FEW {
            let relabel = &mut self.relabel[..sigma];
            relabel.fill(0);
            for (at, item) in half.iter().enumerate() {
                self.meter.check_at(at)?;
                relabel[item.letter as usize] = 1;
            }
            sigma = 0;
            for entry in relabel.iter_mut() {
                let used = *entry as usize;
                *entry = sigma as u32;
                sigma += used;
            }
            for (at, item) in half.iter_mut().enumerate() {
                self.meter.check_at(at)?;
                item.letter = relabel[item.letter as usize];
            }
        }
        self.solve(ids.start, half, sigma, spare)
    }

    /// Gathers the settled matches, from `middle` on, into the others.
    #[inline(always)]
    fn cross(&mut self, half: usize, middle: u32, items: &[Item]) {
        for &Item { id, letter } in items {
            let entry = self.matches.endings_mut(id as usize);
            if id >= middle {
                self.trees.insert(half, letter as usize, entry);
            } else {
                self.trees.gather(half, letter as usize, entry);
            }
        }
    }

    /// Settles a few matches, each against all the later ones.
    #[inline(always)]
    fn directly(&mut self, half: usize, first: u32, items: &[Item]) {
        let states = 2 * half + 1;
        let mut places = [0; FEW];
        items.iter().enumerate().for_each(|(at, item)| places[(item.id - first) as usize] = at);
        for &at in places[..items.len()].iter().rev() {
            let id = items[at].id as usize;
            let letter = items[at].letter;
            let onward = &mut self.onward[..2 * half];
            onward.copy_from_slice(&self.matches.endings(id)[..2 * half]);
            for other in items[..at].iter().filter(|o| o.id as usize > id && o.letter != letter) {
                let side = if other.letter > letter { 0 } else { half };
                let endings = self.matches.endings(other.id as usize);
                endings::raise(&mut onward[side..][..half], &endings[side..][..half]);
            }
            let Matches { lengths, starts, .. } = &mut self.matches;
            while starts[self.row] > id {
                self.row -= 1;
            }
            // A plateau goes on at the next row of this letter, in the next column of it.
            let rank = id + 1 - starts[self.row];
            let row = if id + 1 < starts[self.row + 1] { self.a.again(self.row) } else { None };
            let (entry, later) = lengths[id * states..].split_at_mut(states);
            let same = row.map(|row| &later[(starts[row] + rank - id - 1) * states..]);
            endings::settle(self.rule, onward, same, entry);
        }
    }
}

/// The answers that a full table of matches gives.
pub struct Sparse<'a> {
    matches: Matches,
    b: &'a Indexed,
    length: usize,
    /// For each length, the rows with an ending of that length. Made when first asked for.
    rows: Vec<Vec<u32>>,
    memory: Reservation,
}

impl<'a> Sparse<'a> {
    pub fn new(rule: Rule, a: &Indexed, b: &'a Indexed, meter: &Meter) -> Result<Sparse<'a>> {
        let matches = matches(rule, a, b, meter)?;
        let starts = matches.lengths.chunks(rule.states()).map(|endings| endings[rule.start()]);
        let length = starts.max().unwrap_or(0) as usize;
        let memory = meter.reservation("the graph of all answers");
        Ok(Sparse { matches, b, length, rows: Vec::new(), memory })
    }
}

impl Table for Sparse<'_> {
    fn length(&self) -> usize {
        self.length
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let id = self.matches.id(node[0] as usize - 1, self.b.ranks[node[1] as usize - 1] as usize);
        Ok(self.matches.endings(id)[state(node)] as usize >= need)
    }

    fn shortlist(&mut self, need: usize) -> Result<Option<&[u32]>> {
        if self.rows.is_empty() {
            self.rows = self.memory.filled(self.length + 1, Vec::new())?;
            for (row, ids) in (0..).zip(self.matches.starts.windows(2)) {
                for id in ids[0]..ids[1] {
                    self.memory.meter().check_at(id)?;
                    for &length in self.matches.endings(id) {
                        let rows = self.rows.get_mut(length as usize);
                        if let Some(rows) = rows.filter(|rows| rows.last() != Some(&row)) {
                            self.memory.push(rows, row)?;
                        }
                    }
                }
            }
        }
        Ok(Some(&self.rows[need]))
    }
}
