//! Tables whose rows hold arrays, as in `[{"site": "a", "values": [1, 2]}, ...]`.
//!
//! If the values are in those arrays, each item becomes a row and the fields around it are repeated:
//!
//! ```text
//! site  values
//! a     1
//! a     2
//! ```

use std::rc::Rc;

use super::path::Paths;
use super::table::{self, Anchors, Column};
use super::tape::{NodeType, Tape};
use crate::error::{Result, quote};
use crate::job::Job;
use crate::select::columns::{is_called, name_in};

/// How many arrays deep a table is unnested.
const MAX_LEVELS: usize = 4;
/// How many columns of arrays are tried in one table.
const MAX_TRIED: usize = 8;
/// How many rows show whether a column holds values or arrays.
const PEEKED_ROWS: usize = 16;

pub(super) struct Unnester<'a> {
    pub tape: &'a Tape<'a>,
    pub paths: &'a Paths<'a>,
    pub job: &'a Job<'a>,
}

impl Unnester<'_> {
    /// The table of `columns`, unnested as far as it takes to reach the values.
    pub(super) fn unnest(&self, columns: Vec<Column>) -> Result<Vec<Column>> {
        if !self.has_values(&columns) {
            return Ok(self.descend(&columns, &[], 0)?.unwrap_or(columns));
        }
        if self.job.options.columns.is_empty()
            && let Some(name) =
                self.array_columns(&columns).find_map(|i| columns[i].name.as_deref())
        {
            self.job.note(format!(
                "passed over the arrays in {}; -c names a column in them",
                quote(name)
            ));
        }
        Ok(columns)
    }

    fn peek<'c>(&'c self, column: &'c Column) -> impl Iterator<Item = usize> + 'c {
        let rows = column.anchors.nodes(self.tape).take(PEEKED_ROWS);
        rows.filter_map(|row| self.paths.follow(row, &column.path).ok().flatten())
    }

    fn holds_arrays(&self, column: &Column) -> bool {
        self.peek(column).any(|cell| self.tape.node_type(cell) == NodeType::Array)
    }

    fn array_columns<'c>(&'c self, columns: &'c [Column]) -> impl Iterator<Item = usize> + 'c {
        (0..columns.len())
            .filter(|&i| !columns[i].path.is_empty() && self.holds_arrays(&columns[i]))
    }

    /// Whether `columns` has every column that `-c` names, or without `-c`, any values.
    fn has_values(&self, columns: &[Column]) -> bool {
        let lexicon = &self.job.lexicon;
        let wanted = &self.job.options.columns;
        if wanted.is_empty() {
            let is_value = |cell| lexicon.shape(&self.tape.text(cell)) == lexicon.wanted_shape();
            return columns.iter().any(|column| self.peek(column).any(is_value));
        }
        wanted.iter().all(|wanted| match name_in(wanted) {
            Some(name) => columns.iter().any(|column| {
                column.name.as_deref().is_some_and(|own| is_called(own, name))
                    && !self.holds_arrays(column)
            }),
            None => wanted
                .trim()
                .parse::<usize>()
                .ok()
                .and_then(|n| columns.get(n.checked_sub(1)?))
                .is_some_and(|column| !self.holds_arrays(column)),
        })
    }

    /// Of the ways to unnest `columns` that reach the values, the one with the most rows.
    ///
    /// The columns named in `outer` belong to the rows around. Their arrays are left alone, as
    /// unnesting two unrelated arrays would pair every item of one with every item of the other.
    fn descend(
        &self,
        columns: &[Column],
        outer: &[&Option<String>],
        level: usize,
    ) -> Result<Option<Vec<Column>>> {
        if level == MAX_LEVELS {
            return Ok(None);
        }
        let is_own = |&i: &usize| !outer.contains(&&columns[i].name);
        let arrays: Vec<usize> =
            self.array_columns(columns).filter(is_own).take(MAX_TRIED).collect();
        let mut best: Option<Vec<Column>> = None;
        let mut done: Vec<usize> = Vec::new();
        for &array in &arrays {
            if done.contains(&array) {
                continue;
            }
            // Arrays that have the same length in every row, such as times and values, go together.
            let is_parallel =
                |&other: &usize| self.lengths(&columns[other]).eq(self.lengths(&columns[array]));
            let parallel: Vec<usize> = self.array_columns(columns).filter(is_parallel).collect();
            let expanded = self.expand(columns, &parallel)?;
            let others = self.array_columns(columns).filter(|i| !parallel.contains(i));
            let outer: Vec<_> = others.map(|i| &columns[i].name).collect();
            done.extend(parallel);
            let reached = if self.has_values(&expanded) {
                Some(expanded)
            } else {
                self.descend(&expanded, &outer, level + 1)?
            };
            let rows = |table: &Option<Vec<Column>>| table.as_ref().map(|columns| columns[0].rows);
            if rows(&reached) > rows(&best) {
                best = reached;
            }
        }
        Ok(best)
    }

    /// For each row, the array in `column`, if it has one.
    fn arrays<'c>(&'c self, column: &'c Column) -> impl Iterator<Item = Option<usize>> + 'c {
        column.anchors.nodes(self.tape).map(|row| {
            let cell = self.paths.follow(row, &column.path).ok().flatten();
            cell.filter(|&cell| self.tape.node_type(cell) == NodeType::Array)
        })
    }

    fn lengths<'c>(&'c self, column: &'c Column) -> impl Iterator<Item = usize> + 'c {
        self.arrays(column).map(|array| array.map_or(0, |array| self.tape.children(array).count()))
    }

    /// `columns` with a row for each item of the `parallel` arrays.
    fn expand(&self, columns: &[Column], parallel: &[usize]) -> Result<Vec<Column>> {
        let budget = &self.job.budget;
        let lengths: Vec<usize> = self.lengths(&columns[parallel[0]]).collect();
        let rows = lengths.iter().sum();
        let mut expanded = Vec::new();
        // The latest anchors that were repeated, and the result. Neighbours mostly share them.
        let mut repeated: Option<(&Anchors, Anchors)> = None;
        for (i, column) in columns.iter().enumerate() {
            let mut nodes = Vec::new();
            if parallel.binary_search(&i).is_ok() {
                budget.reserve(&mut nodes, rows)?;
                nodes.extend(
                    self.arrays(column).flatten().flat_map(|array| self.tape.children(array)),
                );
                let name = column.name.as_deref().unwrap_or_default();
                let items = Anchors::Listed(Rc::new(nodes));
                expanded.extend(table::columns_at(self.tape, column.table, &items, name, &[])?);
                table::check_count(expanded.len())?;
                continue;
            }
            let anchors = match &repeated {
                Some((before, after)) if before.is(&column.anchors) => after.clone(),
                _ => {
                    budget.reserve(&mut nodes, rows)?;
                    for (row, &length) in column.anchors.nodes(self.tape).zip(&lengths) {
                        nodes.extend(std::iter::repeat_n(row, length));
                    }
                    Anchors::Listed(Rc::new(nodes))
                }
            };
            repeated = Some((&column.anchors, anchors.clone()));
            expanded.push(Column { anchors, rows, ..column.clone() });
        }
        Ok(expanded)
    }
}
