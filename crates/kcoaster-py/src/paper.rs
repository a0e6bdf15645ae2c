//! The paper's tables and graph.

use kcoaster::Direction;
use pyo3::prelude::*;

use crate::array::{Keys, Positions};
use crate::search::Search;

/// The k, the first position of each letter, and P, L and R in flat rows.
///
/// P counts positions from 1, with 0 for none. L and R run over down and then up, over the
/// levels, and over the positions. R has each count in little-endian bytes.
type Tables = (usize, Positions, Positions, Positions, Vec<Vec<u8>>);

#[pyfunction]
pub fn tables(py: Python, keys: Keys, search: Search, max_cells: usize) -> PyResult<Tables> {
    let n = keys.word()?.len();
    let (_, tables) = search.run(py, &keys, n, |finder, word| {
        let tables = finder.clone().max_cells(max_cells).tables(word)?;
        let alphabet = tables.alphabet().to_vec();
        let mut last = Vec::new();
        for position in 0..n {
            let row = (0..alphabet.len()).map(|letter| tables.last_occurrence(position, letter));
            last.extend(row.map(|last| last.map_or(0, |position| position + 1)));
        }
        let mut lengths = Vec::new();
        let mut counts = Vec::new();
        // An empty word fits the limit whatever k is, and has no cells.
        let most_levels = if n == 0 { 0 } else { finder.k() };
        for direction in [Direction::Down, Direction::Up] {
            for levels in 1..=most_levels {
                for position in 0..n {
                    lengths.push(tables.length(position, direction, levels));
                    counts.push(tables.count(position, direction, levels).to_le_bytes());
                }
            }
        }
        Ok((finder.k(), Positions(alphabet), Positions(last), Positions(lengths), counts))
    })?;
    Ok(tables)
}

/// Three numbers for each edge: its two ends, and 0, 1 or 2 if it falls, is level or rises.
#[pyfunction]
pub fn next_element_graph(
    py: Python,
    keys: Keys,
    search: Search,
    max_cells: usize,
) -> PyResult<Positions> {
    let weight = keys.word()?.len();
    let (_, edges) = search.run(py, &keys, weight, |finder, word| {
        finder.clone().max_cells(max_cells).next_element_graph(word)
    })?;
    let fields = edges.into_iter().flat_map(|edge| {
        let slope = match edge.direction {
            Some(Direction::Down) => 0,
            None => 1,
            Some(Direction::Up) => 2,
        };
        [edge.from, edge.to, slope]
    });
    Ok(Positions(fields.collect()))
}
