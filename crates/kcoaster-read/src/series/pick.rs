//! A series made of some rows of another, in any order.

use std::sync::Arc;

use kcoaster::Rows;

use super::Series;
use super::store::{Element, Store};
use crate::error::Result;
use crate::job::Job;
use crate::with_values;

/// Stands for the position of a missing value.
const MISSING: u32 = u32::MAX;

/// Picks rows of a series that has all the rows that were read, fewer than 2^32.
pub(crate) struct Picker<'a> {
    whole: &'a Series,
    /// The position of each row; empty if no value is missing.
    positions: Vec<u32>,
}

impl<'a> Picker<'a> {
    pub(crate) fn new(whole: &'a Series, job: &Job) -> Result<Self> {
        debug_assert!(whole.read_rows.is_none());
        let mut positions = Vec::new();
        if whole.missing() > 0 {
            job.budget.reserve(&mut positions, whole.rows())?;
            positions.extend(whole.rows.positions().map(|at| at.map_or(MISSING, |at| at as u32)));
        }
        Ok(Self { whole, positions })
    }

    pub(crate) fn pick(&self, rows: Arc<Vec<u32>>, job: &Job) -> Result<Series> {
        let whole = self.whole;
        let (store, row_map) = with_values!(whole.values(), |all| self.gather(all, &rows, job))?;
        Ok(Series {
            name: whole.name.clone(),
            store,
            order: whole.order.clone(),
            rows: row_map,
            labels: whole.labels.clone(),
            read_rows: Some(rows),
            indices: whole.indices.clone(),
            group: Vec::new(),
            timeline: None,
            ..*whole
        })
    }

    fn gather<T: Element>(&self, values: &[T], rows: &[u32], job: &Job) -> Result<(Store, Rows)> {
        let (mut picked, mut gaps) = (Vec::new(), Vec::new());
        job.budget.reserve(&mut picked, rows.len())?;
        for &row in rows {
            match self.positions.get(row as usize).copied().unwrap_or(row) {
                MISSING => job.budget.push(&mut gaps, picked.len())?,
                position => picked.push(values[position as usize]),
            }
        }
        let row_map = Rows::from_gaps(picked.len(), gaps);
        Ok((Store::owned(picked), row_map))
    }
}
