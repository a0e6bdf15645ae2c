//! The reader's spellings of numbers, for text that did not come through a file.

use super::number::{Evidence, Number, spelled};
use crate::options::Decimal;

/// The number that each cell of a column spells, if any, as the nearest float.
///
/// The first cell that shows its decimal mark beyond doubt settles it for the others. If none
/// does, it is a point.
///
/// ```
/// let numbers = kcoaster_read::numbers_in_text(&["1,200", "$900.5", "many"]);
/// assert_eq!(numbers, [Some(1200.0), Some(900.5), None]);
/// ```
pub fn numbers_in_text(cells: &[impl AsRef<str>]) -> Vec<Option<f64>> {
    let cells = cells.iter().map(|cell| cell.as_ref().trim());
    let mark = cells.clone().find_map(sure_mark).unwrap_or(Decimal::Point);
    let numbers = cells.map(|cell| match spelled(cell, Some(mark))?.number {
        Number::Integer(integer) => Some(integer as f64),
        Number::Float(float) => Some(float),
    });
    numbers.collect()
}

fn sure_mark(cell: &str) -> Option<Decimal> {
    match spelled(cell, None)?.evidence {
        Evidence::Sure(mark) => Some(mark),
        Evidence::Doubt(_) | Evidence::None => None,
    }
}
