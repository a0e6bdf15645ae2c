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

type Table = Vec<Column>;
type Name = Option<String>;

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
        let unasked = if self.job.options.columns.is_empty() { &columns[..] } else { &[] };
        if let Some(name) = self.array_columns(unasked).find_map(|i| columns[i].name.as_deref()) {
            let name = quote(name);
            self.job.note(format!("passed over the arrays in {name}; -c names a column in them"));
        }
        Ok(columns)
    }

    fn has_arrays(&self, column: &Column) -> bool {
        self.paths.peek(column).any(|cell| self.tape.is(cell, NodeType::Array))
    }

    fn array_columns(&self, columns: &[Column]) -> impl Iterator<Item = usize> {
        (0..columns.len()).filter(|&i| !columns[i].path.is_empty() && self.has_arrays(&columns[i]))
    }

    /// Whether `columns` has every column that `-c` names, or without `-c`, any values.
    fn has_values(&self, columns: &[Column]) -> bool {
        let lexicon = &self.job.lexicon;
        let wanted = &self.job.options.columns;
        if wanted.is_empty() {
            let is_value = |cell| lexicon.shape(&self.tape.text(cell)) == lexicon.wanted_shape();
            return columns.iter().any(|column| self.paths.peek(column).any(is_value));
        }
        wanted.iter().all(|wanted| {
            let is_meant = |(column, number): &(&Column, usize)| match name_in(wanted) {
                Some(name) => column.name.as_deref().is_some_and(|own| is_called(own, name)),
                None => wanted.trim().parse() == Ok(*number),
            };
            columns.iter().zip(1..).filter(is_meant).any(|(column, _)| !self.has_arrays(column))
        })
    }

    /// Of the ways to unnest `columns` that reach the values, the one with the most rows.
    ///
    /// The columns named in `outer` belong to the rows around. Their arrays are left alone, as
    /// unnesting two unrelated arrays would pair every item of one with every item of the other.
    fn descend(&self, columns: &[Column], outer: &[&Name], level: usize) -> Result<Option<Table>> {
        let is_own = |&i: &usize| level < MAX_LEVELS && !outer.contains(&&columns[i].name);
        let (mut best, mut done) = (None, Vec::new());
        for array in self.array_columns(columns).filter(is_own).take(MAX_TRIED) {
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
            let reached = match self.has_values(&expanded) {
                true => Some(expanded),
                false => self.descend(&expanded, &outer, level + 1)?,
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
            cell.filter(|&cell| self.tape.is(cell, NodeType::Array))
        })
    }

    fn lengths<'c>(&'c self, column: &'c Column) -> impl Iterator<Item = usize> + 'c {
        self.arrays(column).map(|array| array.map_or(0, |array| self.tape.children(array).count()))
    }

    /// `columns` with a row for each item of the `parallel` arrays.
    fn expand(&self, columns: &[Column], parallel: &[usize]) -> Result<Vec<Column>> {
        let lengths: Vec<usize> = self.lengths(&columns[parallel[0]]).collect();
        let rows: usize = lengths.iter().sum();
        let mut expanded = Vec::new();
        // The latest anchors that were repeated, and the result. Neighbours mostly share them.
        let mut repeated = None;
        for (i, column) in columns.iter().enumerate() {
            let listed = |nodes: &mut dyn Iterator<Item = usize>| {
                let nodes = self.job.collect((0..rows).map(|_| nodes.next().unwrap_or_default()));
                nodes.map(|nodes| Anchors::Listed(Rc::new(nodes)))
            };
            if parallel.binary_search(&i).is_ok() {
                let arrays = self.arrays(column).flatten();
                let items = listed(&mut arrays.flat_map(|array| self.tape.children(array)))?;
                let name = column.name.as_deref().unwrap_or_default();
                expanded.extend(table::columns_at(self.tape, column.table, &items, name, &[])?);
                table::check_count(expanded.len())?;
                continue;
            }
            let each = column.anchors.nodes(self.tape).zip(&lengths);
            let anchors = match repeated.take().filter(|(of, _)| *of == column.anchors.identity()) {
                Some((_, anchors)) => anchors,
                None => {
                    listed(&mut each.flat_map(|(row, &length)| std::iter::repeat_n(row, length)))?
                }
            };
            repeated = Some((column.anchors.identity(), anchors.clone()));
            expanded.push(Column { anchors, rows, ..column.clone() });
        }
        Ok(expanded)
    }
}
