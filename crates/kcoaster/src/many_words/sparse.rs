//! Two words with r matching pairs of positions, in O(r k log r log sigma) time and O(r k) memory.
//!
//! A match depends on those in later rows, in later columns, and with a larger or a smaller letter.
//! Halving the rows deals with the first condition, a sweep over the columns with the second, and
//! Fenwick trees with the third. Two matches in one row or column have equal letters, which the
//! trees leave out, so ties need no care.

use super::endings::{self, Matches, Onward};
use super::meter::{Claim, Meter};
use super::problem::{Indexed, Node, state};
use super::walk::Table;
use crate::automaton::Rule;
use crate::error::Result;

/// Up to this many matches are compared with each other directly.
const FEW: usize = 24;

/// A match, with its letter's rank in an alphabet that shrinks as the rows are halved.
#[derive(Clone, Copy, Default)]
struct Item {
    id: u32,
    letter: u32,
}

struct Solver<'a> {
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
pub(super) fn matches(rule: Rule, a: &Indexed, b: &Indexed, meter: &Meter) -> Result<Matches> {
    let matches = Matches::new(rule, a, b, meter)?;
    let (total, mut tally) = (matches.starts[a.len()], 0);
    let mut claim = meter.claim("the table of matching pairs");
    // The matches from the last column to the first, and then room for a half, a quarter, ...
    let mut items = claim.filled(2 * total + 64, Item::default())?;
    let (all, spare) = items.split_at_mut(total);
    let mut slots = all.iter_mut();
    for (&letter, &rank) in b.letters.iter().zip(&b.ranks).rev() {
        meter.tick(&mut tally, a.places(letter).len())?;
        for (&row, slot) in a.places(letter).iter().zip(&mut slots) {
            *slot = Item { id: matches.id(row as usize, rank as usize) as u32, letter };
        }
    }
    let trees = Onward::new(rule.half(), a.sigma(), &mut claim)?;
    let (relabel, onward) = (claim.filled(a.sigma(), 0)?, claim.filled(rule.ring(), 0)?);
    let mut solver =
        Solver { rule, a, meter, matches, trees, relabel, onward, row: a.len(), tally };
    solver.solve(0, all, a.sigma(), spare)?;
    Ok(solver.matches)
}

impl Solver<'_> {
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
        for chunk in items.chunks(1 + 4096 / self.rule.half()) {
            self.meter.tick(&mut self.tally, 4 * chunk.len() * self.rule.half())?;
            match self.rule.half() {
                2 => self.cross(2, middle, chunk),
                half => self.cross(half, middle, chunk),
            }
        }
        self.descend(first..middle, items, sigma, spare)
    }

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
        let (half, spare) = spare.split_at_mut(len);
        if sigma > len && len > FEW {
            let relabel = &mut self.relabel[..sigma];
            relabel.fill(0);
            for (at, item) in half.iter().enumerate() {
                self.meter.check_at(at)?;
                relabel[item.letter as usize] = 1;
            }
            sigma = relabel.iter_mut().fold(0, |rank, used| rank + std::mem::replace(used, rank))
                as usize;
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

    #[inline(always)]
    fn directly(&mut self, half: usize, first: u32, items: &[Item]) {
        let states = 2 * half + 1;
        let mut places = [0; FEW];
        items.iter().enumerate().for_each(|(at, item)| places[(item.id - first) as usize] = at);
        for &at in places[..items.len()].iter().rev() {
            let (id, letter) = (items[at].id as usize, items[at].letter);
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
            let rank = id + 1 - starts[self.row];
            let row = if id + 1 < starts[self.row + 1] { self.a.again(self.row) } else { None };
            let (entry, later) = lengths[id * states..].split_at_mut(states);
            let same = row.map(|row| &later[(starts[row] + rank - id - 1) * states..]);
            endings::settle(self.rule, onward, same, entry);
        }
    }
}

/// The answers that a full table of matches gives.
pub(super) struct Sparse<'a> {
    matches: Matches,
    b: &'a Indexed,
    length: usize,
    /// For each length, the rows with an ending of that length. Made when first asked for.
    rows: Vec<Vec<u32>>,
    claim: Claim,
}

impl<'a> Sparse<'a> {
    pub fn new(rule: Rule, a: &Indexed, b: &'a Indexed, meter: &Meter) -> Result<Sparse<'a>> {
        let matches = matches(rule, a, b, meter)?;
        let starts = matches.lengths.chunks(rule.states()).map(|endings| endings[rule.start()]);
        let length = starts.max().unwrap_or(0) as usize;
        let claim = meter.claim("the graph of all answers");
        Ok(Sparse { matches, b, length, rows: Vec::new(), claim })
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
            self.rows = self.claim.filled(self.length + 1, Vec::new())?;
            for (row, ids) in (0..).zip(self.matches.starts.windows(2)) {
                for id in ids[0]..ids[1] {
                    self.claim.meter().check_at(id)?;
                    for &length in self.matches.endings(id) {
                        let rows = self.rows.get_mut(length as usize);
                        if let Some(rows) = rows.filter(|rows| rows.last() != Some(&row)) {
                            self.claim.extend(rows, &[row])?;
                        }
                    }
                }
            }
        }
        Ok(Some(&self.rows[need]))
    }
}
