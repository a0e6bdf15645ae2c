//! `--across FIRST:LAST`: tables in which time also runs along the row.

use super::columns::{find_named, shell_word};
use super::survey::Survey;
use super::time::part::{Part, TimeColumns};
use crate::cell::moment::{self, SECONDS_PER_DAY, Written};
use crate::cell::number::is_digits;
use crate::cell::shape::Shape;
use crate::error::{Error, Result, quote};
use crate::job::Job;

/// The columns that `range` spans, from its first to its last, which may be leftwards.
pub(crate) fn columns(range: &str, surveys: &[Survey], job: &Job) -> Result<Vec<usize>> {
    if !job.options.columns.is_empty() {
        return Err(Error::options("--across names the columns of values itself; leave out -c"));
    }
    // A name may hold a colon of its own, as `00:30` and `name:2` do.
    let mut splits: Vec<_> =
        range.match_indices(':').map(|(at, _)| [&range[..at], &range[at + 1..]]).collect();
    splits.sort_by_key(|[a, b]| a.matches(':').count().abs_diff(b.matches(':').count()));
    let mut first_error = None;
    for ends in splits {
        match ends.map(|end| find_named(surveys, end.trim(), "--across", job)) {
            [Ok(first), Ok(last)] if first <= last => return Ok((first..=last).collect()),
            [Ok(first), Ok(last)] => return Ok((last..=first).rev().collect()),
            [Err(error), _] | [_, Err(error)] => first_error = first_error.or(Some(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| {
        Error::options(format!("--across takes FIRST:LAST, and {} has no colon", quote(range)))
    }))
}

/// What the name of a column says about the time of its cells.
#[derive(Clone, Copy, PartialEq)]
enum Heading {
    /// A year or a date, which is a time in itself.
    Year,
    Date,
    /// A month or a quarter.
    Period,
    Clock,
    /// A small number, such as a day or an hour.
    Count,
}

impl Heading {
    /// The kind of `survey`'s name, and the part of the name that has the time: `2004` of `X2004`.
    fn of(survey: &Survey) -> Option<(Self, &str)> {
        let name = survey.name.as_deref()?.trim();
        // The columns of nested JSON have a path before their name.
        let leaf = name.rsplit('.').next().filter(|_| name.starts_with(char::is_alphabetic));
        Self::of_text(name).or_else(|| Self::of_text(leaf?))
    }

    fn of_text(name: &str) -> Option<(Self, &str)> {
        if moment::first_month(name).is_some() && !name.starts_with(['h', 'H', 's']) {
            return Some((Self::Period, name));
        }
        let bare = name.split(['[', '(']).next()?.trim();
        let number = bare.trim_start_matches(|c: char| c.is_alphabetic() || c == '_' || c == ' ');
        if is_digits(number) && number.len() <= 3 {
            return Some((Self::Count, number));
        }
        match Written::scan(bare) {
            Some(written) if written.is_clock() => Some((Self::Clock, bare)),
            Some(_) if bare.len() > 4 => Some((Self::Date, bare)),
            // Eurostat has `2014W99` for the deaths in an unknown week.
            _ if moment::is_date(bare) => Some((Self::Date, bare)),
            _ if number.len() == 4 && number.starts_with(['1', '2']) && is_digits(number) => {
                Some((Self::Year, number))
            }
            _ => None,
        }
    }
}

/// The columns of a grid, and what they add to the labels and the times of its rows.
#[derive(Clone)]
pub(crate) struct Grid {
    /// For each column, the end of its cells' labels.
    pub names: Vec<String>,
    /// If the names are times or parts of times: which part, and each column's text for it.
    pub time: Option<(Part, Vec<String>)>,
}

impl Grid {
    pub(crate) fn new(columns: &[usize], surveys: &[Survey], rows: Option<&TimeColumns>) -> Self {
        let headings = Vec::from_iter(columns.iter().map(|&column| Heading::of(&surveys[column])));
        // A few other columns, such as yearly totals, only have no time.
        let kinds = || headings.iter().flatten().map(|heading| heading.0);
        let usual = kinds().nth(kinds().count() / 2).filter(|&usual| {
            let alike = kinds().filter(|&kind| kind == usual).count();
            alike == columns.len() || usual != Heading::Count && 4 * alike >= 3 * columns.len()
        });
        let row_part = rows.and_then(|time| Some(time.parts.last()?.0));
        // Columns with no such names count from 1.
        let text = |(heading, number): (&Option<(Heading, &str)>, usize)| match usual {
            Some(usual) => heading.filter(|it| it.0 == usual).map_or("", |it| it.1).to_owned(),
            None => number.to_string(),
        };
        let mut texts = headings.iter().zip(1..).map(text).collect();
        let is_day = matches!(row_part, Some(Part::Written | Part::Day | Part::DayOfYear));
        let is_daily = match rows.and_then(|time| time.parts.last()) {
            Some(&(Part::Written, column)) => {
                let times = surveys[column].times;
                !times.within_day && times.trend.shortest == SECONDS_PER_DAY as f64
            }
            Some(&(Part::Day | Part::DayOfYear | Part::ShortDate, column)) => {
                surveys[column].numbers.trend.shortest == 1.0
            }
            _ => false,
        };
        let part = match (usual.unwrap_or(Heading::Count), row_part, columns.len()) {
            (Heading::Year, ..) => Some(Part::Years),
            (Heading::Date, ..) => Some(Part::Written),
            (Heading::Period, Some(Part::Years), _) => Some(Part::Month),
            (Heading::Clock, ..) if is_day => Some(Part::Clock),
            (Heading::Count, Some(Part::Years), 4) => Some(Part::Quarter),
            (Heading::Count, Some(Part::Years), 12) => Some(Part::Month),
            (Heading::Count, Some(Part::Years), 52 | 53) => Some(Part::Week),
            (Heading::Count, Some(Part::Years), 365 | 366) => Some(Part::DayOfYear),
            (Heading::Count, Some(Part::Month), 31) => Some(Part::Day),
            (Heading::Count, _, 24 | 25) if is_day => Some(Part::Hour),
            (Heading::Count, _, n @ (48 | 96)) if is_day => {
                Some(Part::Slot(SECONDS_PER_DAY / n as i64))
            }
            (Heading::Count, _, n @ 2..) if is_daily && SECONDS_PER_DAY % n as i64 == 0 => {
                // Such names may count from 0 or from 1, or be minutes, so the places count.
                texts = (0..n).map(|place| place.to_string()).collect();
                Some(Part::Slot(SECONDS_PER_DAY / n as i64))
            }
            _ => None,
        };
        let names = columns.iter().enumerate().map(|(i, &it)| surveys[it].title(i)).collect();
        Self { names, time: part.map(|part| (part, texts)) }
    }

    /// Whether the names are whole times, so that the rows need none.
    pub(crate) fn has_own_times(&self) -> bool {
        matches!(self.time, Some((Part::Years | Part::Written, _)))
    }
}

/// If the table is a grid, and `column` lies in it or is `None`: the advice to read it as one.
pub(crate) fn advice(surveys: &[Survey], column: Option<usize>) -> Option<String> {
    let (first, last) = named_run(surveys, column).or_else(|| unnamed_months(surveys, column))?;
    let range = shell_word(&[first, last].map(|end| surveys[end].title(end)).join(":"));
    let entities = matches!(Heading::of(&surveys[first]), Some((Heading::Year | Heading::Date, _)));
    let rows = if entities { ", with --where or --by to tell the rows apart" } else { "" };
    let advice = format!("--across {range} reads it that way{rows}");
    Some(format!("time runs along the rows of this table: {advice}"))
}

/// The ends of a run of columns whose names are times of one kind.
fn named_run(surveys: &[Survey], column: Option<usize>) -> Option<(usize, usize)> {
    let kind = |survey: &Survey| {
        let has_values = matches!(survey.shape(), Shape::Number | Shape::Missing | Shape::Broken);
        Heading::of(survey).filter(|_| has_values).map(|heading| heading.0)
    };
    let kinds: Vec<_> = surveys.iter().map(kind).collect();
    let mut start = 0;
    for run in kinds.chunk_by(|a, b| a == b) {
        let columns = start..start + run.len();
        start = columns.end;
        let fits = match run[0] {
            // Other numbers of them are likely to be the channels of an instrument.
            Some(Heading::Count) => {
                [12, 24, 25, 31, 48, 96, 144, 288].contains(&run.len())
                    && has_calendar(&surveys[..columns.start])
            }
            Some(Heading::Year | Heading::Date) => run.len() >= 3,
            Some(Heading::Period | Heading::Clock) => run.len() >= 4,
            None => false,
        };
        if fits && column.is_none_or(|column| columns.contains(&column)) {
            return Some((columns.start, columns.end - 1));
        }
    }
    None
}

/// The twelve columns after a year in a table without names, which may end with a yearly figure.
fn unnamed_months(surveys: &[Survey], column: Option<usize>) -> Option<(usize, usize)> {
    const MONTHS: std::ops::RangeInclusive<usize> = 1..=12;
    let is_grid = matches!(surveys.len(), 13 | 14)
        && surveys.iter().all(Survey::is_unnamed)
        && has_calendar(&surveys[..1])
        && !surveys[0].dwells();
    (is_grid && column.is_none_or(|column| MONTHS.contains(&column))).then(|| MONTHS.into_inner())
}

fn has_calendar(surveys: &[Survey]) -> bool {
    surveys.iter().any(|survey| {
        survey.has_integers(1500.0, 2200.0)
            || survey.shape() == Shape::Date && !survey.times.within_day && survey.times.clocks == 0
    })
}
