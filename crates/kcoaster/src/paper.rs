//! The paper's own objects, computed its own way in O(n sigma k) time, for small words.
//!
//! They follow the definitions of Adamson, Fleischmann and Huch, "Rollercoasters with Plateaus"
//! (arXiv:2407.18620). `docs/paper.md` lists where the printed values and formulas differ.

use std::cmp::Ordering;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::answer::count::Count;
use crate::answer::runs::Direction;
use crate::automaton::Rule;
use crate::error::{Error, Result};
use crate::limits::{Budget, Meter, memory};
use crate::series::alphabet::Alphabet;
use crate::series::word::Word;

/// What a memory error calls the work.
const TABLES: &str = "the tables";

/// More cells than this could overflow the count of their bytes, whatever the limit allows.
const MOST_CELLS: usize = usize::MAX >> 8;

/// The paper's tables P, L and R, from [`Finder::tables`](crate::Finder::tables).
/// Positions count from 0.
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
struct Cell {
    length: usize,
    count: Count,
}

impl Cell {
    /// Takes in `count` more words of this length.
    fn include(&mut self, length: usize, count: &Count) {
        match length.cmp(&self.length) {
            Ordering::Greater => *self = Cell { length, count: count.clone() },
            Ordering::Equal => self.count.0 += &count.0,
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
        self.cell(position, direction, levels).length
    }

    /// R: the number of distinct partial rollercoasters that have that [`length`](Tables::length).
    pub fn count(&self, position: usize, direction: Direction, levels: usize) -> &Count {
        &self.cell(position, direction, levels).count
    }

    fn cell(&self, position: usize, direction: Direction, levels: usize) -> &Cell {
        let row = 2 * position + usize::from(direction == Direction::Down);
        &self.cells[row * self.k..][..self.k][levels.wrapping_sub(1)]
    }
}

/// An edge of the paper's next element graph, from
/// [`Finder::next_element_graph`](crate::Finder::next_element_graph).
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

/// Fills the tables from left to right. Of the earlier copies of a letter only the latest is
/// extended, since it has every word that the others have; so no word is counted twice.
pub(crate) fn tables(rule: Rule, budget: &Budget, word: &Word) -> Result<Tables> {
    let k = rule.k;
    // L and R each have a column for both directions and every number of levels.
    let alphabet = alphabet_within_limit(budget, word, k.saturating_mul(4))?;
    let n = word.len();
    let sigma = alphabet.len();
    let cell_count = 2 * n * k + sigma * rule.states();
    let mut bytes = n * sigma * size_of::<u32>() + cell_count * size_of::<Cell>();
    budget.afford(TABLES, bytes)?;

    let mut last = Vec::new();
    let mut cells = Vec::new();
    memory::reserve(&mut last, n * sigma)?;
    memory::reserve(&mut cells, 2 * n * k)?;
    // The last position of each letter so far, and its cell in each state of the automaton.
    let mut seen = vec![0; sigma];
    let mut latest: Vec<Vec<Cell>> = vec![Vec::new(); sigma];
    for (position, &letter) in (1..).zip(alphabet.ranks(0)) {
        budget.proceed()?;
        let letter = letter as usize;
        let row = cells_by_state(rule, letter, &latest)?;
        // Each count is held twice: in `latest` and in the table.
        bytes += row.iter().map(|cell| 2 * cell.count.0.bit_len() / 8).sum::<usize>();
        budget.afford(TABLES, bytes)?;
        push_by_levels(rule, &row, &mut cells);
        latest[letter] = row;
        seen[letter] = position;
        last.extend_from_slice(&seen);
    }
    let alphabet = alphabet.first_occurrences().into_iter().map(|(_, first)| first).collect();
    Ok(Tables { k, alphabet, last, cells })
}

/// The cell of each state of the automaton after `letter`, from those of the latest copy of each
/// letter.
fn cells_by_state(rule: Rule, letter: usize, latest: &[Vec<Cell>]) -> Result<Vec<Cell>> {
    let mut row = memory::filled(rule.states(), Cell::default())?;
    row[rule.start()] = Cell { length: 1, count: Count(UBig::ONE) };
    for (other, before) in latest.iter().enumerate() {
        for (state, cell) in before.iter().enumerate().filter(|(_, cell)| cell.length > 0) {
            if let Some(next) = rule.next(state, letter.cmp(&other)) {
                row[next].include(cell.length + 1, &cell.count);
            }
        }
    }
    Ok(row)
}

/// Appends the cells of one position in the paper's layout: up and then down, with 1 to k levels.
fn push_by_levels(rule: Rule, row: &[Cell], cells: &mut Vec<Cell>) {
    let (rising, falling) = row[..rule.ring()].split_at(rule.half());
    for (side, opposite) in [(rising, falling), (falling, rising)] {
        // One level is a constant word, or the end of a finished run of the other direction.
        let finished = &opposite[rule.half() - 1];
        let mut one_level = row[rule.start()].clone();
        one_level.include(finished.length, &finished.count);
        cells.push(one_level);
        cells.extend_from_slice(side);
    }
}

/// Finds the edges into each position in turn, from the latest copy of each letter.
pub(crate) fn next_element_graph(budget: &Budget, word: &Word) -> Result<Vec<Edge>> {
    let alphabet = alphabet_within_limit(budget, word, 0)?;
    let mut seen = vec![None; alphabet.len()];
    let mut edges = Vec::new();
    for (to, &letter) in alphabet.ranks(0).iter().enumerate() {
        budget.proceed()?;
        budget.afford("the graph", 2 * size_of_val(&edges[..]))?;
        memory::reserve(&mut edges, seen.len())?;
        let letter = letter as usize;
        let equal = seen[letter];
        edges.extend(equal.map(|from| Edge { from, to, direction: None }));
        for from in unblocked(equal, seen[..letter].iter().rev()) {
            edges.push(Edge { from, to, direction: Some(Direction::Up) });
        }
        for from in unblocked(equal, seen[letter + 1..].iter()) {
            edges.push(Edge { from, to, direction: Some(Direction::Down) });
        }
        seen[letter] = Some(to);
    }
    edges.sort_unstable_by_key(|edge| (edge.from, edge.to));
    Ok(edges)
}

/// Of the latest positions of ever more distant letters, those that come after every nearer
/// letter. The nearest of all is the letter itself, last seen at `equal`.
fn unblocked<'a>(
    equal: Option<usize>,
    outwards: impl Iterator<Item = &'a Option<usize>>,
) -> impl Iterator<Item = usize> {
    let mut blocker = equal;
    outwards.flatten().copied().filter(move |&from| {
        let is_later = Some(from) > blocker;
        blocker = blocker.max(Some(from));
        is_later
    })
}

/// The word's alphabet, if a table with a column for each letter, and `columns` more, is within
/// the limit.
fn alphabet_within_limit(budget: &Budget, word: &Word, columns: usize) -> Result<Alphabet> {
    // A word that is too long even for one letter is refused before it is sorted.
    check_cells(budget, word.len(), columns.saturating_add(1))?;
    let reservation = Meter::with_memory(budget.memory).reservation(TABLES);
    let alphabet = Alphabet::union(std::slice::from_ref(word), &reservation)?;
    check_cells(budget, word.len(), columns.saturating_add(alphabet.len()))?;
    Ok(alphabet)
}

fn check_cells(budget: &Budget, rows: usize, columns: usize) -> Result<()> {
    let cells = rows.saturating_mul(columns);
    let limit = budget.cells;
    if cells > limit.min(MOST_CELLS) {
        return Err(Error::TooManyCells { what: "the paper's table", cells, limit });
    }
    Ok(())
}
