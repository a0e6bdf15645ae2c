//! Tables aligned with spaces, where a cell may be blank, hold a space, or touch its neighbour.
//!
//! Such a row splits into the wrong number of words. The regular rows show where the columns
//! stand, and each word goes to the column that it stands in.
//!
//! ```text
//! 2001   13   14    5     regular
//! 2002         2    6     a blank cell
//! 2003-1234-5678    7     cells that touch, cut where the columns end
//! ```

use std::ops::Range;

use super::sample::Row;
use super::split::Text;
use crate::cell::shape::Shape;

pub(super) struct Ruler {
    /// For each column, the characters that its cells cover in any regular row.
    spans: Vec<Range<usize>>,
    /// Whether each column's cells all end at the same character, so that the edges are certain.
    flush: bool,
}

/// Each word of `row`, as its characters and its bytes within `line`.
fn words(line: &str, row: &Row) -> Vec<(Range<usize>, Range<usize>)> {
    // Where the latest word ends.
    let (mut byte, mut character) = (0, 0);
    let place = |cell: &&str| {
        // Cells lie in their line.
        let start = cell.as_ptr().addr() - line.as_ptr().addr();
        let first = character + line[byte..start].chars().count();
        (byte, character) = (start + cell.len(), first + cell.chars().count());
        (first..character, start..byte)
    };
    row.cells.iter().map(place).collect()
}

impl Ruler {
    /// The columns of the regular `rows`, if they are padded and never overlap.
    pub(super) fn new(text: &Text, rows: &[&Row]) -> Option<Self> {
        let mut ruler = Self { spans: Vec::new(), flush: rows.len() > 1 };
        let mut padded = false;
        for row in rows {
            let line = Some(text.line(row.at)).filter(|line| !line.contains('\t'))?;
            padded |= line.trim_end().contains("  ");
            for (i, (word, _)) in words(line, row).into_iter().enumerate() {
                let Some(span) = ruler.spans.get_mut(i) else {
                    ruler.spans.push(word);
                    continue;
                };
                ruler.flush &= span.end == word.end || row.shape(i) == Shape::Text;
                *span = span.start.min(word.start)..span.end.max(word.end);
            }
        }
        (padded && ruler.spans.windows(2).all(|pair| pair[0].end <= pair[1].start)).then_some(ruler)
    }

    fn overlapped(&self, word: &Range<usize>) -> Range<usize> {
        let first = self.spans.partition_point(|span| span.end <= word.start);
        first..self.spans.partition_point(|span| span.start < word.end).max(first)
    }

    /// The cells of an irregular `row`, or `None` if its words do not stand in the columns.
    pub(super) fn cells<'a>(&self, text: &Text<'a>, row: &Row) -> Option<Vec<&'a str>> {
        let line = Some(text.line(row.at)).filter(|line| !line.contains('\t'))?;
        let mut cells: Vec<Option<Range<usize>>> = vec![None; self.spans.len()];
        let mut put = |column: usize, bytes: Range<usize>| {
            let start = cells[column].as_ref().map_or(bytes.start, |earlier| earlier.start);
            cells[column] = Some(start..bytes.end);
        };
        for (i, (word, bytes)) in words(line, row).into_iter().enumerate() {
            let columns = self.overlapped(&word);
            let is_text = row.shape(i) == Shape::Text;
            match columns.len() {
                0 if is_text && columns.start == self.spans.len() => {}
                0 if is_text => put(columns.start.checked_sub(1)?, bytes),
                1 => put(columns.start, bytes),
                2.. if self.flush && row.cell(i).is_ascii() => {
                    (word.end == self.spans[columns.end - 1].end).then_some(())?;
                    let mut start = bytes.start;
                    for column in columns {
                        let end = bytes.start + self.spans[column].end - word.start;
                        let shape = text.job.lexicon.shape(&line[start..end]);
                        matches!(shape, Shape::Number | Shape::Missing).then_some(())?;
                        put(column, start..end);
                        start = end;
                    }
                }
                _ => return None,
            }
        }
        let cells = Vec::from_iter(cells.into_iter().map(|c| c.map_or("", |bytes| &line[bytes])));
        // Two numbers in one column would be read as one with a thousands space.
        let is_two = |cell: &&str| cell.contains(' ') && !cell.contains(char::is_alphabetic);
        (!cells.iter().any(is_two)).then_some(cells)
    }

    /// The names in a header whose words are not one for each column, as with `Max temp`.
    pub(super) fn names<'a>(&self, text: &Text<'a>, row: &Row) -> Option<Vec<&'a str>> {
        let line = text.line(row.at);
        let mut names: Vec<Option<Range<usize>>> = vec![None; self.spans.len()];
        let words = words(line, row);
        for phrase in words.chunk_by(|a, b| b.0.start - a.0.end == 1) {
            let (first, last) = (&phrase[0], &phrase[phrase.len() - 1]);
            match self.overlapped(&(first.0.start..last.0.end)) {
                columns if columns.is_empty() => {}
                columns if columns.len() == 1 && names[columns.start].is_none() => {
                    names[columns.start] = Some(first.1.start..last.1.end);
                }
                _ => return None,
            }
        }
        let complete = names.iter().skip(1).all(Option::is_some);
        complete.then(|| names.into_iter().map(|n| n.map_or("", |bytes| &line[bytes])).collect())
    }
}
