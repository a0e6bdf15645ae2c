//! The reader's spellings of numbers and times, for a column that did not come through a file.

use kcoaster::Timeline;

use crate::cell::Cell;
use crate::cell::moment::{Written, is_date};
use crate::cell::number::{Evidence, spelled};
use crate::error::Error;
use crate::job::Job;
use crate::options::{Decimal, Options};
use crate::select::survey::{SAMPLE_ROWS, Survey};
use crate::select::time::builder::TimeBuilder;
use crate::select::time::find::Candidates;
use crate::select::time::part::{Part, TimeColumns};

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
    let sure_mark = |cell| match spelled(cell, None)?.evidence {
        Evidence::Sure(mark) => Some(mark),
        Evidence::Doubt(_) | Evidence::None => None,
    };
    let mark = cells.clone().find_map(sure_mark).unwrap_or(Decimal::Point);
    cells.map(|cell| Some(spelled(cell, Some(mark))?.number.to_f64())).collect()
}

/// The times that a column of text spells, or `None` unless its first cell and most of the others
/// are dates or times of day. The column settles day against month as it does in a file.
///
/// ```
/// let timeline = kcoaster_read::times_in_text(["01/02/2024", "31/01/2024"])?.unwrap();
/// assert_eq!(timeline.order(), kcoaster::TimeOrder::Backward);
/// assert_eq!(kcoaster_read::times_in_text(["north", "south"])?, None);
/// # Ok::<(), kcoaster_read::Error>(())
/// ```
pub fn times_in_text<'a>(
    cells: impl IntoIterator<Item = &'a str>,
) -> Result<Option<Timeline>, Error> {
    let mut cells = cells.into_iter().map(str::trim).peekable();
    if !cells.peek().is_some_and(|first| is_date(first)) {
        return Ok(None);
    }
    let has_zone = cells.peek().and_then(|it| Written::scan(it)).is_some_and(|it| it.has_zone);
    let options = Options::default();
    let job = Job::new(&options)?;
    let mut builder =
        TimeBuilder::new(&TimeColumns::one(Part::Written, 0).absolute(has_zone), &job);
    cells.try_for_each(|cell| builder.push_text(cell))?;
    Ok(builder.finish().map(|times| times.timeline))
}

/// The times that `numbers` are, in any order, if a column of them called `name` would hold the
/// time of a table. They have a unit if that name or their size gives one.
///
/// ```
/// let timeline = kcoaster_read::times_in_numbers("time (ms)", &[500.0, 0.0, 250.0])?.unwrap();
/// assert_eq!(timeline.time(0), Some(0.5));
/// assert_eq!(kcoaster_read::times_in_numbers("depth", &[1.0, 2.0])?, None);
/// # Ok::<(), kcoaster_read::Error>(())
/// ```
pub fn times_in_numbers(name: &str, numbers: &[f64]) -> Result<Option<Timeline>, Error> {
    let options = Options { timed: true, ..Options::default() };
    let job = Job::new(&options)?;
    let mut sample = numbers[..numbers.len().min(SAMPLE_ROWS)].to_vec();
    sample.sort_by(f64::total_cmp);
    let mut survey = Survey::new(Some(name.to_owned()), None);
    sample.iter().for_each(|number| survey.add(&number.to_string(), &job));
    let Some(columns) = Candidates::new(&[survey], vec![0], Some(0)).time() else {
        return Ok(None);
    };
    let mut builder = TimeBuilder::new(&columns, &job);
    for &number in numbers {
        // A product of floats would round the nanoseconds of a whole count since 1970.
        let is_whole = number as i64 as f64 == number;
        builder.push(if is_whole { Cell::Integer(number as i128) } else { Cell::F64(number) })?;
    }
    Ok(builder.finish().map(|times| times.timeline))
}
