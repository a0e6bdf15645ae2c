//! Choosing the columns that label the rows.

use super::columns::find;
use super::survey::Survey;
use crate::cell::shape::Shape;
use crate::error::Result;
use crate::job::Job;
use crate::series::labels::Labels;

/// The columns that make up a row's label, among those that are `eligible`.
pub(crate) fn choose(
    surveys: &[Survey],
    eligible: impl Fn(usize) -> bool,
    job: &Job,
) -> Result<Vec<usize>> {
    let asked = job.options.label.as_ref().map(|name| find(surveys, name, "--label", job));
    match asked.transpose()? {
        _ if !job.options.keep_labels => return Ok(Vec::new()),
        Some(column) => return Ok(vec![column]),
        None => {}
    }
    let get = |i: usize| surveys.get(i).filter(|_| eligible(i));
    let is = |i: usize, test: &dyn Fn(&Survey) -> bool| get(i).is_some_and(test);
    let first = |test: &dyn Fn(&Survey) -> bool| (0..surveys.len()).find(|&i| is(i, test));
    let part = |i: usize, top: f64, names: &[&str]| {
        is(i, &|p| p.has_integers(1.0, top) && (p.name.is_none() || p.is_named(names)))
    };

    if let Some(date) = first(&|p| p.shape() == Shape::Date) {
        let is_time = |p: &Survey| {
            p.shape() == Shape::Date
                && (p.name.is_none() || p.is_named(&["", "time", "zeit", "uhrzeit"]))
        };
        return Ok((date..=date + usize::from(is(date + 1, &is_time))).collect());
    }
    let lead = (0..surveys.len()).find(|&i| surveys[i].used && !surveys[i].is_index()).unwrap_or(0);
    let year = first(&|p| p.is_named(&["year", "yyyy", "yr", "jahr"]))
        .or(is(lead, &|p| p.has_integers(1000.0, 2999.0)).then_some(lead));
    if let Some(year) = year {
        let month = part(year + 1, 12.0, &["month", "mm", "mo", "mon", "mn", "monat"])
            || is(year + 1, &|p| p.months > 0);
        let day = month && part(year + 2, 31.0, &["day", "dd", "dy", "tag"]);
        return Ok((year..=year + usize::from(month) + usize::from(day)).collect());
    }
    let is_axis = |p: &Survey| p.shape() == Shape::Number && !p.falls;
    let column = first(&|p| p.is_named(&["date", "time", "timestamp", "datetime"]))
        .or(is(lead, &|p| is_axis(p) || p.shape() == Shape::Broken).then_some(lead))
        .or_else(|| first(&|p| p.shape() == Shape::Text && p.count(Shape::Missing) == 0));
    Ok(column.into_iter().collect())
}

/// Empty labels, named after `columns`.
pub(crate) fn empty(surveys: &[Survey], columns: &[usize]) -> Labels {
    let names: Vec<&str> = columns.iter().filter_map(|&i| surveys[i].name.as_deref()).collect();
    Labels::named(Some(names.join(" ").trim().to_owned()).filter(|name| !name.is_empty()))
}
