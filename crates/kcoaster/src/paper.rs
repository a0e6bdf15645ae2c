//! The paper's own objects, computed its own way in O(n sigma k) time, for small words.
//!
//! They follow the definitions of Adamson, Fleischmann and Huch, "Rollercoasters with Plateaus"
//! (arXiv:2407.18620). `docs/paper.md` lists where the printed values and formulas differ.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::automaton::{Rule, State};
use crate::error::{Error, Result};
use crate::limits::memory;
use crate::{Count, Direction, Finder, Word};

/// The paper's tables P, L and R, from [`Finder::tables`]. Positions count from 0.
///
/// A *partial* rollercoaster has finished every run but its last, which has exactly `levels`
/// levels, or at least that many when `levels` is k. With one level it is either constant or ends
/// in a finished run of the other direction.
///
/// The accessors panic, as indexing does, on a position, letter or level out of range.
///
/// ```
/// use kcoaster::{Direction, Finder};
///
/// let tables = Finder::new(3)?.tables("871264435161")?;
/// assert_eq!(tables.length(8, Direction::Up, 3), 7); // 8712445
/// assert_eq!(tables.count(2, Direction::Down, 2).to_string(), "2"); // 81 and 71
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tables {
    k: usize,
    alphabet: Vec<usize>,
    /// By position and letter, counted from 1; 0 for none.
    last: Vec<u32>,
    /// By position, direction and levels.
    cells: Vec<Cell>,
}

/// A greatest length, and the number of distinct words that have it.
#[derive(Clone, Debug, Default)]
struct Cell(usize, Count);

impl Cell {
    fn include(&mut self, length: usize, count: &Count) {
        match length.cmp(&self.0) {
            Ordering::Greater => *self = Cell(length, count.clone()),
            Ordering::Equal => self.1.0 += &count.0,
            Ordering::Less => {}
        }
    }
}

impl Tables {
    /// The first position of each distinct letter, from the least letter to the greatest.
    pub fn alphabet(&self) -> &[usize] {
        &self.alphabet
    }

    /// P: the last position, up to and including `position`, of the letter that has this index in
    /// the [`alphabet`](Tables::alphabet).
    pub fn last_occurrence(&self, position: usize, letter: usize) -> Option<usize> {
        let sigma = self.alphabet.len();
        (self.last[position * sigma..][..sigma][letter] as usize).checked_sub(1)
    }

    /// L: the length of the longest partial rollercoaster that ends at `position`, or 0 if there
    /// is none. `levels` is in `1..=k`.
    pub fn length(&self, position: usize, direction: Direction, levels: usize) -> usize {
        self.cell(position, direction, levels).0
    }

    /// R: the number of distinct partial rollercoasters that have that [`length`](Tables::length).
    pub fn count(&self, position: usize, direction: Direction, levels: usize) -> &Count {
        &self.cell(position, direction, levels).1
    }

    fn cell(&self, position: usize, direction: Direction, levels: usize) -> &Cell {
        let row = 2 * position + usize::from(direction == Direction::Down);
        &self.cells[row * self.k..][..self.k][levels.wrapping_sub(1)]
    }
}

/// An edge of the paper's next element graph, from [`Finder::next_element_graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Edge {
    /// The earlier position.
    pub from: usize,
    /// The later position.
    pub to: usize,
    /// Whether the edge rises or falls; `None` if its letters are equal.
    pub direction: Option<Direction>,
}

impl Finder {
    /// The paper's tables P, L and R.
    ///
    /// They have n (sigma + 4k) cells, which [`max_cells`](Finder::max_cells) limits.
    pub fn tables<'a>(&self, word: impl Into<Word<'a>>) -> Result<Tables, Error> {
        let Rule { k, .. } = self.rule;
        let (letters, alphabet) = self.letters(&word.into().checked()?, k.saturating_mul(4))?;
        let (n, sigma) = (letters.len(), alphabet.len());
        let states = self.rule.states();
        let mut bytes = 4 * n * sigma + (2 * n * k + sigma * states) * size_of::<Cell>();
        self.budget.afford("the tables", bytes)?;
        let (mut last, mut cells) = (Vec::new(), Vec::new());
        memory::reserve(&mut last, n * sigma)?;
        memory::reserve(&mut cells, 2 * n * k)?;
        // The last position of each letter so far, and its cell in each state of the automaton.
        let mut seen = vec![0; sigma];
        let mut latest: Vec<Vec<Cell>> = vec![Vec::new(); sigma];
        for (position, &letter) in (1..).zip(&letters) {
            self.budget.proceed()?;
            let mut row = memory::filled(states, Cell::default())?;
            row[self.rule.start()] = Cell(1, Count(UBig::ONE));
            for (other, before) in latest.iter().enumerate() {
                for (state, cell) in before.iter().enumerate().filter(|(_, cell)| cell.0 > 0) {
                    if let Some(next) = self.rule.next(state, letter.cmp(&other)) {
                        row[next].include(cell.0 + 1, &cell.1);
                    }
                }
            }
            bytes += row.iter().map(|cell| cell.1.0.bit_len() / 4).sum::<usize>();
            self.budget.afford("the tables", bytes)?;
            let half = self.rule.half();
            let sides: [(State, State); 2] = [(0, 2 * half - 1), (half, half - 1)];
            for (second_level, finished_opposite) in sides {
                let mut one_level = row[self.rule.start()].clone();
                one_level.include(row[finished_opposite].0, &row[finished_opposite].1);
                cells.push(one_level);
                cells.extend_from_slice(&row[second_level..][..half]);
            }
            (seen[letter], latest[letter]) = (position, row);
            last.extend_from_slice(&seen);
        }
        Ok(Tables { k, alphabet, last, cells })
    }

    /// The edges of the paper's next element graph NEG, sorted by `from` and then by `to`.
    ///
    /// Two positions are joined when no letter between them lies in the closed range of their two
    /// letters. The graph does not depend on k. It takes n sigma steps and has at most as many
    /// edges, which [`max_cells`](Finder::max_cells) limits.
    pub fn next_element_graph<'a>(&self, word: impl Into<Word<'a>>) -> Result<Vec<Edge>, Error> {
        let (letters, alphabet) = self.letters(&word.into().checked()?, 0)?;
        let (mut seen, mut edges) = (vec![None; alphabet.len()], Vec::new());
        for (to, &letter) in letters.iter().enumerate() {
            self.budget.proceed()?;
            self.budget.afford("the graph", 2 * size_of_val(&edges[..]))?;
            memory::reserve(&mut edges, seen.len())?;
            edges.extend(seen[letter].map(|from| Edge { from, to, direction: None }));
            let mut join = |direction, outwards: &mut dyn Iterator<Item = usize>| {
                let mut blocked = seen[letter];
                for from in outwards.filter_map(|other| seen[other]) {
                    if Some(from) > blocked {
                        edges.push(Edge { from, to, direction: Some(direction) });
                        blocked = Some(from);
                    }
                }
            };
            join(Direction::Up, &mut (0..letter).rev());
            join(Direction::Down, &mut (letter + 1..alphabet.len()));
            seen[letter] = Some(to);
        }
        edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
        Ok(edges)
    }

    /// The rank of each letter and the first position of each rank, if a table with a column for
    /// each rank, and `columns` more, is within the limit.
    fn letters(&self, word: &Word, columns: usize) -> Result<(Vec<usize>, Vec<usize>)> {
        let within = |sigma: usize| {
            let cells = word.len().saturating_mul(columns.saturating_add(sigma));
            let limit = self.budget.cells;
            if cells > limit.min(usize::MAX >> 8) {
                return Err(Error::TooManyCells { what: "the paper's table", cells, limit });
            }
            self.budget.afford("the tables", word.len().saturating_mul(24))
        };
        within(1)?;
        let mut alphabet: Vec<usize> = (0..word.len()).collect();
        alphabet.sort_by_key(|&i| word.key(i));
        alphabet.dedup_by_key(|i| word.key(*i));
        within(alphabet.len())?;
        let rank = |i| alphabet.partition_point(|&first| word.key(first) < word.key(i));
        Ok(((0..word.len()).map(rank).collect(), alphabet))
    }
}
