//! Reading the formats whose columns can be visited one at a time: JSON, Parquet and `.npy`.

mod collect;
mod columns;
mod ticks;

pub(crate) use columns::{ALL, Columns, Visitor};
pub(crate) use ticks::{SECONDS_PER_MONTH, Tick};

use crate::cell::shape::Shape;
use crate::error::Result;
use crate::job::Job;
use crate::select::survey::{SAMPLE_ROWS, Survey};
use crate::series::Series;

pub(crate) fn read(table: &dyn Columns, job: &Job) -> Result<Vec<Series>> {
    collect::series(table, &sample(table, job), job)
}

fn sample(table: &dyn Columns, job: &Job) -> Vec<Survey> {
    // Labels come from the first columns, and the time from any.
    const LEADING: usize = 16;
    let mut surveys = table.surveys();
    // A wide table is sampled by fewer rows.
    const SAMPLE_CELLS: usize = 100_000;
    const FEWEST_ROWS: usize = 4;
    let rows = (SAMPLE_CELLS / surveys.len().max(1)).clamp(FEWEST_ROWS, SAMPLE_ROWS);
    for (column, survey) in surveys.iter_mut().enumerate() {
        let is_needed = match survey.declared {
            None => job.options.columns.is_empty(),
            Some(Shape::Number) => job.lexicon.is_ordered() || survey.unit.is_some(),
            Some(shape) => shape == Shape::Date,
        };
        let is_known = column < LEADING || is_needed || survey.declared_index;
        if is_known || survey.hints_at_time() || table.starts_with_time(column) {
            survey.declared = survey.declared.filter(|_| !job.lexicon.is_ordered());
            let sampled = table.visit(column, rows, &mut |cell| {
                survey.add(cell.to_string().trim(), job);
                Ok(())
            });
            // A fault counts only in a column that is chosen, where reading will meet it again.
            if sampled.is_err() {
                *survey = Survey::new(survey.name.take(), survey.declared);
            }
        }
    }
    surveys
}
