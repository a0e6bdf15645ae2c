//! A table whose columns can be visited one at a time, in any order.

use crate::cell::Cell;
use crate::error::{Place, Result};
use crate::select::survey::Survey;
use crate::series::Series;
use crate::series::labels::Labels;

pub(crate) type Visitor<'v> = &'v mut dyn FnMut(Cell) -> Result<()>;

/// The number of rows that stands for a whole column, as opposed to a sample.
pub(crate) const ALL: usize = usize::MAX;

pub(crate) trait Columns {
    /// One for each column, with its name and its shape as far as the format declares them.
    fn surveys(&self) -> Vec<Survey>;

    fn rows(&self, column: usize) -> usize;

    /// Shows `visitor` the first `rows` cells of `column`.
    fn visit(&self, column: usize, rows: usize, visitor: Visitor) -> Result<()>;

    fn place(&self, _column: usize, row: usize) -> Place {
        Place::Row(row + 1)
    }

    /// Whether the first cells of `column` may be times, if that is quick to tell.
    fn starts_with_time(&self, _column: usize) -> bool {
        false
    }

    /// Whether the rows of two columns correspond.
    fn aligned(&self, a: usize, b: usize) -> bool {
        self.rows(a) == self.rows(b)
    }

    /// The series of `column`, if it can be had without visiting each cell.
    fn whole(&self, _column: usize) -> Option<Result<Series>> {
        None
    }

    /// Labels that `column` has by itself.
    fn own_labels(&self, _column: usize) -> Result<Option<Labels>> {
        Ok(None)
    }
}
