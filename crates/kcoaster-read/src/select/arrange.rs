//! From the columns as they were read to the series that the user meant: grouped and sorted.

use std::cmp::Ordering;
use std::sync::Arc;

use kcoaster::Timeline;

use super::Selection;
use super::categories::{Categories, renumber, too_many_rows};
use super::margin::Margin;
use super::survey::Survey;
use super::time::review::{Findings, Probe, Review, Subject};
use crate::error::{Error, Result};
use crate::job::Job;
use crate::series::Series;
use crate::series::pick::Picker;

/// The rows of one series, among those that were read.
struct Share {
    /// `None` for all of them, in order.
    rows: Option<Arc<Vec<u32>>>,
    group: Vec<(String, String)>,
    timeline: Option<Arc<Timeline>>,
}

/// For each of `columns` in turn, its series: one, or with `--by` one for each group.
pub(crate) fn arrange(
    columns: Vec<Series>,
    margin: Margin,
    selection: &Selection,
    surveys: &[Survey],
    probe: Probe,
    job: &Job,
) -> Result<Vec<Series>> {
    let rows = columns[0].rows();
    let margins = margin.finish(rows / selection.width())?;
    let mut shares = match margins.categories.is_empty() {
        true => vec![Share { rows: None, group: Vec::new(), timeline: None }],
        false => groups(margins.categories, selection, surveys, job)?,
    };
    // Rows of empty cells are no group.
    shares.retain(|share| {
        let mut rows = share.rows.iter().flat_map(|rows| rows.iter());
        share.rows.is_none()
            || share.group.iter().any(|(_, value)| !value.is_empty())
            || rows
                .any(|&row| columns.iter().any(|column| column.position_of(row as usize).is_some()))
    });
    if shares.is_empty() {
        return Err(Error::invalid("has no rows to group"));
    }
    // One time for all rows is the date of the file.
    let varies = |timeline: &Timeline| {
        let mut timed = (0..timeline.len()).filter(|&row| timeline.has_time(row));
        let Some(first) = timed.next() else { return false };
        rows == 1 || timed.any(|row| timeline.compare(row, first) != Some(Ordering::Equal))
    };
    match margins.times.filter(|times| varies(&times.timeline)) {
        Some(times) => {
            let indices = margins.indices.as_deref();
            let findings = Findings::default();
            let mut review =
                Review { job, surveys, selection, times: &times, indices, probe, findings };
            for share in &mut shares {
                put_in_order(share, &mut review)?;
            }
            review.report();
        }
        None if job.options.sort && rows > 1 => {
            return Err(Error::options(
                "--sort found no column of times or numbers to sort by; name one with --label",
            ));
        }
        None => {}
    }

    let labels = margins.labels.map(Arc::new);
    let indices = margins.indices.map(Arc::new);
    let mut all = Vec::new();
    for (column, &index) in columns.into_iter().zip(&selection.values) {
        let name = surveys[index].name.as_deref().filter(|_| selection.grid.is_none());
        let mut column = column.complete(name, labels.clone(), job);
        column.indices = indices.clone();
        column.is_from_table = true;
        if let [Share { rows: None, timeline, .. }] = &shares[..] {
            column.timeline = timeline.clone();
            all.push(column);
            continue;
        }
        let picker = Picker::new(&column, job)?;
        for share in &shares {
            let mut series = picker.pick(share.rows.clone().unwrap_or_default(), job)?;
            series.group = share.group.clone();
            series.timeline = share.timeline.clone();
            all.push(series);
        }
    }
    Ok(all)
}

/// Checks the times of `share`, sorts its rows if that is wanted, and keeps its times if they are.
fn put_in_order(share: &mut Share, review: &mut Review) -> Result<()> {
    let (job, times) = (review.job, review.times);
    let own = share.rows.as_ref().map(|rows| {
        // The times may have been read for the first rows only.
        let read = &rows[..rows.partition_point(|&row| (row as usize) < times.timeline.len())];
        times.timeline.select(read.iter().map(|&row| row as usize))
    });
    let timeline = own.as_ref().unwrap_or(&times.timeline);
    let rows = share.rows.as_deref().map(Vec::as_slice);
    let keeps_times = job.options.timed && !times.is_axis && !times.is_by_row;
    if !review.before_sorting(&Subject { timeline, rows, group: &share.group })? {
        if keeps_times {
            job.budget.probe(timeline.len() * size_of::<i64>())?;
            share.timeline = Some(Arc::new(own.unwrap_or_else(|| times.timeline.clone())));
        }
        return Ok(());
    }
    u32::try_from(timeline.len()).map_err(|_| too_many_rows())?;
    // The order, the sort's own buffer, and the sorted times.
    job.budget.probe(3 * timeline.len() * size_of::<usize>())?;
    let order = timeline.sorted_rows();
    let mut sorted = Vec::new();
    job.budget.reserve(&mut sorted, order.len())?;
    sorted.extend(order.iter().map(|&row| rows.map_or(row as u32, |rows| rows[row])));
    let timeline = timeline.select(order);
    review.after_sorting(&Subject {
        timeline: &timeline,
        rows: Some(&sorted),
        group: &share.group,
    });
    share.rows = Some(Arc::new(sorted));
    share.timeline = keeps_times.then(|| Arc::new(timeline));
    Ok(())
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
    u32::try_from(rows * width).map_err(|_| too_many_rows())?;
    let mut combined = None;
    let mut count = categories[0].names.len();
    for column in &categories[1..] {
        job.budget.probe(2 * rows * size_of::<u32>())?;
        let so_far: &Vec<u32> = combined.as_ref().unwrap_or(&categories[0].codes);
        let (codes, distinct) = renumber(so_far.iter().copied().zip(column.codes.iter().copied()));
        combined = Some(codes);
        count = distinct;
    }
    let codes = combined.as_ref().unwrap_or(&categories[0].codes);

    let mut sizes = vec![0; count];
    codes.iter().for_each(|&code| sizes[code as usize] += width);
    let mut members: Vec<Vec<u32>> = Vec::new();
    job.budget.probe(count * (size_of::<Share>() + size_of::<Series>()))?;
    for size in sizes {
        let mut cells = Vec::new();
        job.budget.reserve(&mut cells, size)?;
        members.push(cells);
    }
    for (row, &code) in codes.iter().enumerate() {
        members[code as usize].extend((row * width) as u32..((row + 1) * width) as u32);
    }
    let names: Vec<String> =
        selection.by.iter().map(|&column| surveys[column].title(column)).collect();
    let share = |cells: Vec<u32>| {
        let row = cells[0] as usize / width;
        let values =
            categories.iter().map(|column| column.names[column.codes[row] as usize].to_string());
        Share {
            group: names.iter().cloned().zip(values).collect(),
            rows: Some(Arc::new(cells)),
            timeline: None,
        }
    };
    Ok(members.into_iter().map(share).collect())
}
