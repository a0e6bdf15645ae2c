//! Which cells of a table are read, and how they become series.
//!
//! A [`Selection`] names the columns. A format reads the values, and hands the other chosen cells
//! of each row to a `Margin`. `arrange` then groups and sorts the rows, and checks their times.

pub(crate) mod arrange;
pub(crate) mod categories;
pub(crate) mod columns;
pub(crate) mod filter;
pub(crate) mod grid;
pub(crate) mod labels;
pub(crate) mod margin;
pub(crate) mod rate;
pub(crate) mod survey;
pub(crate) mod time;

use filter::Filter;
use grid::Grid;
use labels::Labelling;
use rate::StatedRate;
use survey::Survey;
use time::part::{Part, TimeColumns};

use crate::cell::shape::Shape;
use crate::error::{Error, ErrorKind, Result};
use crate::job::Job;

/// The most columns that are tried as the categories of stacked series.
const MAX_SUSPECTS: usize = 12;

/// The columns to read from a table, all with the same rows.
#[derive(Clone, Default)]
pub(crate) struct Selection {
    /// One for each series, or all those of the grid. Never empty.
    pub values: Vec<usize>,
    /// With `--across`, which makes one series of all the `values`.
    pub grid: Option<Grid>,
    /// The parts of a row's label; none if the rows get no labels.
    pub labels: Vec<usize>,
    pub time: Option<TimeColumns>,
    pub by: Vec<usize>,
    pub filters: Vec<Filter>,
    /// Columns that may tell stacked series apart. They are read only if time is out of order.
    pub suspects: Vec<usize>,
    pub rate: Option<StatedRate>,
}

impl Selection {
    /// The columns that go with `values`, among those that are `aligned` with them.
    pub(crate) fn new(
        values: Vec<usize>,
        surveys: &[Survey],
        aligned: impl Fn(usize) -> bool,
        job: &Job,
    ) -> Result<Self> {
        let by = by_columns(surveys, job)?;
        let filters = Filter::all(surveys, job)?;
        let fixed = by.iter().copied().chain(filters.iter().map(|filter| filter.column)).collect();
        let mut is_free = vec![true; surveys.len()];
        values.iter().for_each(|&column| is_free[column] = false);
        let free = (0..surveys.len()).filter(|&it| is_free[it] && aligned(it)).collect();
        let labelling = Labelling { surveys, free, fixed };
        let (mut labels, mut time) = labelling.choose(job)?;

        let grid = job.options.across.as_ref().map(|_| Grid::new(&values, surveys, time.as_ref()));
        if let Some(grid) = &grid {
            if job.options.label.is_none() && (grid.has_own_times() || labels.is_empty()) {
                labels = labelling.row_name().map_or(labels, |column| vec![column]);
            }
            time = time.filter(|_| !grid.has_own_times());
        }
        let doubt = time.as_ref().and_then(|time| time.doubt.as_ref());
        if let Some(doubt) = doubt.filter(|_| job.options.wants_times()) {
            job.note(doubt);
        }
        let in_time = |column: &usize| time.iter().any(|it| it.columns().any(|it| it == *column));
        // The user's own label may join a counter to the time.
        let is_counter = |column: &usize| {
            labels.len() > 1 && labels.contains(column) && surveys[*column].shape() == Shape::Number
        };
        let others = labelling.free.iter().copied().filter(|column| {
            !in_time(column) && !is_counter(column) && !labelling.fixed.contains(column)
        });
        let is_axis = time.as_ref().is_some_and(|time| time.first() == Part::Axis);
        // Beside the rows of a grid, or numbers that only run one way, other numbers are values.
        let runs_on = |time: &TimeColumns| is_axis && !surveys[time.parts[0].1].restarts();
        let only_words = time.as_ref().is_some_and(|time| grid.is_some() || runs_on(time));
        let suspects = suspects(others.collect(), surveys, only_words);
        // All that a bare axis can show is that series are stacked.
        if is_axis && suspects.is_empty() && !job.options.sort {
            time = None;
        }
        if !labels.iter().chain(&labelling.fixed).chain(&values).all(|&column| aligned(column)) {
            return Err(Error::options(
                "the columns of --label, --by, --where and --across must have the same rows as the values",
            ));
        }
        if !job.options.keep_labels {
            labels.clear();
        }
        Ok(Self { values, grid, labels, time, by, filters, suspects, rate: None })
    }

    /// Every column whose cells are read, in no order and perhaps more than once.
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        let plain = self.values.iter().chain(&self.labels).chain(&self.by).copied();
        plain
            .chain(self.time.iter().flat_map(TimeColumns::columns))
            .chain(self.filters.iter().map(|filter| filter.column))
    }

    /// The values in each row of the table that belong to one series.
    pub(crate) fn width(&self) -> usize {
        self.grid.as_ref().map_or(1, |grid| grid.names.len())
    }

    /// A selection of the same rows that reads the suspects as its categories, and no labels.
    pub(crate) fn of_suspects(&self) -> Self {
        Self { labels: Vec::new(), time: None, by: self.suspects.clone(), ..self.clone() }
    }
}

/// The columns of `--across` or of `-c`, or else the only one that has values.
pub(crate) fn value_columns(surveys: &[Survey], job: &Job) -> Result<Vec<usize>> {
    if let Some(range) = &job.options.across {
        return grid::columns(range, surveys, job);
    }
    let mut taken = by_columns(surveys, job)?;
    taken.extend(Filter::all(surveys, job)?.iter().map(|filter| filter.column));
    let found = columns::values(surveys, &taken, job);
    let chosen = found.as_ref().ok().map(|columns| columns[0]);
    match (found, grid::advice(surveys, chosen)) {
        (Ok(columns), Some(advice)) => {
            job.note(format!("read one column of a grid; {advice}"));
            Ok(columns)
        }
        (Err(it), Some(advice)) if it.kind() == ErrorKind::Ambiguous => Err(it.hint(advice)),
        (found, _) => found,
    }
}

fn by_columns(surveys: &[Survey], job: &Job) -> Result<Vec<usize>> {
    let mut columns = Vec::new();
    for name in &job.options.by {
        let column = columns::find(surveys, name, "--by", job)?;
        if !columns.contains(&column) {
            columns.push(column);
        }
    }
    Ok(columns)
}

/// The `columns` that could name a series: words first, and then codes unless `only_words`.
fn suspects(mut columns: Vec<usize>, surveys: &[Survey], only_words: bool) -> Vec<usize> {
    let rank = |survey: &Survey| match survey.shape() {
        Shape::Text | Shape::Broken => Some(0),
        _ if only_words || survey.is_index() => None,
        Shape::Number if survey.has_integers(f64::MIN, f64::MAX) || survey.dwells() => Some(1),
        Shape::Date => Some(2),
        _ => None,
    };
    columns.retain(|&column| rank(&surveys[column]).is_some());
    columns.sort_by_key(|&column| rank(&surveys[column]));
    columns.truncate(MAX_SUSPECTS);
    columns
}
