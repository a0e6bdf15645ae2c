//! From the columns as they were read to the series that the user meant: grouped, cut and sorted.

use std::sync::Arc;

use kcoaster::Timeline;

use super::categories::{Categories, combine};
use super::margin::Margin;
use super::survey::Survey;
use super::time::range::rows_within;
use super::time::review::{Probe, Review, Subject};
use super::time::times::Times;
use super::{Selection, rate};
use crate::error::{Error, Result, row_number};
use crate::job::Job;
use crate::options::Options;
use crate::series::pick::Picker;
use crate::series::{self, Series};

/// The rows of one series, among those that were read.
#[derive(Clone, Default)]
struct Share {
    /// `None` for all of them, in order.
    rows: Option<Arc<Vec<u32>>>,
    group: Vec<(String, String)>,
    timeline: Option<Arc<Timeline>>,
}

/// For each of `columns` in turn, its series: one, or with `--by` one for each group.
pub(crate) fn arrange(
    mut columns: Vec<Series>,
    margin: Margin,
    selection: &Selection,
    surveys: &[Survey],
    probe: Probe,
    job: &Job,
) -> Result<Vec<Series>> {
    let rows = columns[0].rows();
    let margins = margin.finish(rows / selection.width())?;
    // One time for all rows is the date of the file.
    let times = margins.times.filter(|Times { timeline, .. }| {
        let mut timed = (0..timeline.len()).filter(|&row| timeline.has_time(row));
        let Some(first) = timed.next() else { return false };
        rows == 1 || timed.any(|row| timeline.compare(row, first).is_some_and(|it| it.is_ne()))
    });
    if times.is_none() && job.options.sort && rows > 1 {
        let cause = "--sort found no column of times or numbers to sort by; name one with --label";
        return Err(Error::options(cause));
    }
    let rate = rate::settle(selection.rate.as_ref(), times.as_ref(), job);
    let (labels, indices) = (margins.labels.map(Arc::new), margins.indices.map(Arc::new));
    for (column, &index) in columns.iter_mut().zip(&selection.values) {
        column.name =
            surveys[index].name.clone().filter(|it| !it.is_empty() && selection.grid.is_none());
        (column.labels, column.indices) = (labels.clone(), indices.clone());
        column.has_times = times.as_ref().is_some_and(|times| !times.is_axis());
        column.rate = rate;
    }

    let mut shares = match margins.categories.is_empty() {
        true => vec![Share::default()],
        false => groups(margins.categories, selection, surveys, job)?,
    };
    if job.options.has_range() {
        let index = |row| columns[0].index(row);
        let within = Arc::new(rows_within(rows, index, times.as_ref(), rate, job)?);
        for share in &mut shares {
            let own = share.rows.get_or_insert_with(|| within.clone());
            if !share.group.is_empty() {
                Arc::make_mut(own).retain(|row| within.binary_search(row).is_ok());
            }
        }
    }
    // Rows of empty cells are no group.
    shares.retain(|Share { rows, group, .. }| {
        let is_named = group.is_empty() || group.iter().any(|(_, value)| !value.is_empty());
        let has_value = |row| columns.iter().any(|column| column.position_of(row).is_some());
        rows.as_ref().is_none_or(|rows| rows.iter().any(|&row| is_named || has_value(row as usize)))
    });
    if shares.is_empty() {
        return Err(Error::invalid("has no rows to group"));
    }

    let mut all = Vec::new();
    // The order of time is that of the rows with a value, so columns with the same gaps share it.
    for alike in columns.chunk_by(|a, b| a.row_map() == b.row_map()) {
        let mut shares = shares.clone();
        if let Some(times) = &times {
            let probe = Some(probe);
            let mut review = Review { job, surveys, selection, times, probe, findings: Vec::new() };
            for share in &mut shares {
                let rows = share.rows.as_deref().map(Vec::as_slice);
                let subject = Subject { column: &alike[0], rows, group: &share.group };
                let (sorted, timeline) = review.put_in_order(subject)?;
                share.rows = sorted.map(Arc::new).or(share.rows.take());
                share.timeline = timeline.map(Arc::new);
            }
            review.report();
        }
        for column in alike {
            let start = all.len();
            let picker = shares[0].rows.as_ref().map(|_| Picker::new(column, job)).transpose()?;
            for Share { rows, group, timeline } in shares.iter().cloned() {
                let series = match picker.as_ref().zip(rows) {
                    Some((picker, rows)) => picker.pick(rows, job)?,
                    None => column.clone(),
                };
                all.push(Series { group, timeline, ..series });
            }
            series::note_missing(&all[start..], job);
        }
    }
    Ok(all)
}

/// The part of a word or a list that `--from` and `--to` ask for.
pub(crate) fn arrange_list(mut list: Series, job: &Job) -> Result<Vec<Series>> {
    let Options { by, conditions, across, sort, .. } = job.options;
    let flags = [
        ("--by", !by.is_empty()),
        ("--where", !conditions.is_empty()),
        ("--across", across.is_some()),
        ("--sort", *sort),
    ];
    if let Some((flag, _)) = flags.into_iter().find(|flag| flag.1) {
        let cause = format!("{flag} needs a table with columns, and this is a list of values");
        return Err(Error::options(cause));
    }
    list.rate = job.options.rate;
    if job.options.has_range() {
        let rows = rows_within(list.rows(), |row| row, None, list.rate, job)?;
        list = Picker::new(&list, job)?.pick(Arc::new(rows), job)?;
    }
    let all = vec![list];
    series::note_missing(&all, job);
    Ok(all)
}

/// A share for each combination of `categories`, in order of first appearance.
fn groups(
    categories: Vec<Categories>,
    selection: &Selection,
    surveys: &[Survey],
    job: &Job,
) -> Result<Vec<Share>> {
    let width = selection.width();
    let rows = categories[0].codes.len();
    row_number(rows * width)?;
    job.budget.probe(2 * (categories.len() - 1) * rows * size_of::<u32>())?;
    let (codes, count) = combine(&categories);
    let mut sizes = vec![0; count];
    codes.iter().for_each(|&code| sizes[code as usize] += width);
    job.budget.probe(count * (size_of::<Share>() + size_of::<Series>()))?;
    let mut members: Vec<Vec<u32>> = vec![Vec::new(); count];
    members.iter_mut().zip(sizes).try_for_each(|(cells, size)| job.budget.reserve(cells, size))?;
    for (row, &code) in codes.iter().enumerate() {
        members[code as usize].extend((row * width) as u32..((row + 1) * width) as u32);
    }
    let share = |cells: Vec<u32>| {
        let row = cells[0] as usize / width;
        let group = selection.by.iter().zip(&categories).map(|(&column, of)| {
            (surveys[column].title(column), of.names[of.codes[row] as usize].to_string())
        });
        Share { group: group.collect(), rows: Some(Arc::new(cells)), timeline: None }
    };
    Ok(members.into_iter().map(share).collect())
}
