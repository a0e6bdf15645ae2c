//! Choosing the columns of values and of labels, from the names and a sample of the cells.

use std::sync::Arc;

use crate::error::{Error, Result, choices, count, quote};
use crate::job::Job;
use crate::labels::Labels;
use crate::number::{self, Evidence, Number};
use crate::shape::{Shape, is_one_of};
use crate::{Decimal, Series, dates};

/// How many rows are looked at to learn the layout of a table.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// What the first rows show about one column.
#[derive(Clone, Default)]
pub(crate) struct Profile {
    pub name: Option<String>,
    /// The shape that the format declares, which overrules the sample.
    pub declared: Option<Shape>,
    /// Whether any cell is not empty.
    pub used: bool,
    /// Cells by [`Shape`].
    counts: [u32; 6],
    /// Whether a cell surely has a decimal point, and a decimal comma.
    marks: [bool; 2],
    /// The least, the greatest and the latest number.
    range: Option<(f64, f64, f64)>,
    fractional: bool,
    falls: bool,
    months: u32,
}

impl Profile {
    pub(crate) fn new(name: Option<String>, declared: Option<Shape>) -> Self {
        Self { name, declared, ..Self::default() }
    }

    pub(crate) fn add(&mut self, text: &str, job: &Job) {
        let (shape, evidence) = Shape::with_evidence(text, job);
        self.counts[shape as usize] += 1;
        self.used |= !text.is_empty();
        self.months += u32::from(dates::is_month(text));
        if let Evidence::Sure(mark) = evidence {
            self.marks[mark as usize] = true;
        }
        let x = match number::spelled(text, None).map(|spelled| spelled.number) {
            Some(Number::Integer(n)) => n as f64,
            Some(Number::Float(x)) => x,
            None => return,
        };
        let (low, high, last) = self.range.unwrap_or((x, x, x));
        self.range = Some((low.min(x), high.max(x), x));
        self.fractional |= x.fract() != 0.0;
        self.falls |= x < last;
    }

    /// The shape of at least half of the cells that are present. Bad numbers count as numbers.
    pub(crate) fn shape(&self) -> Shape {
        let [_, numbers, ordered, dates, broken, text] = self.counts;
        let present = numbers + ordered + dates + broken + text;
        let shares =
            [(Shape::Ordered, ordered), (Shape::Number, numbers + broken), (Shape::Date, dates)];
        self.declared.unwrap_or_else(|| match shares.iter().find(|s| 2 * s.1 >= present) {
            _ if present == 0 => Shape::Missing,
            // Identifiers such as `1-2` or `3b`, and never a number.
            Some((Shape::Number, _)) if numbers == 0 => Shape::Broken,
            Some(&(shape, _)) => shape,
            None => Shape::Text,
        })
    }

    fn is_named(&self, names: &[&str]) -> bool {
        self.name.as_deref().is_some_and(|name| is_one_of(name, names))
    }

    fn has_integers(&self, from: f64, to: f64) -> bool {
        self.shape() == Shape::Number
            && !self.fractional
            && self.range.is_some_and(|(low, high, _)| from <= low && high <= to)
    }

    /// Whether this is the row index that pandas or R writes, in a table whose columns have names.
    fn is_index(&self) -> bool {
        self.is_named(&["", "#", "Unnamed: 0", "__index_level_0__"])
            && self.has_integers(0.0, f64::MAX)
    }
}

/// The decimal mark of the numeric columns, if they show one and agree.
pub(crate) fn common_mark(profiles: &[Profile]) -> Option<Decimal> {
    let numeric = || profiles.iter().filter(|profile| profile.shape() == Shape::Number);
    match [0, 1].map(|mark| numeric().any(|profile| profile.marks[mark])) {
        [true, false] => Some(Decimal::Point),
        [false, true] => Some(Decimal::Comma),
        _ => None,
    }
}

/// Whether two names are the same but for letter case, spacing and a comment mark.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    fn words(name: &str) -> impl Iterator<Item = String> {
        name.trim_start_matches(['#', '%', ' ']).split_whitespace().map(str::to_lowercase)
    }
    words(a).eq(words(b)) && words(a).next().is_some()
}

fn describe(profiles: &[Profile], columns: impl IntoIterator<Item = usize>) -> String {
    choices(columns.into_iter().map(|i| match profiles[i].name.as_deref() {
        Some(name) if !name.is_empty() => format!("{} {}", i + 1, quote(name)),
        _ => (i + 1).to_string(),
    }))
}

/// The column that `wanted`, the argument of `flag`, names.
pub(crate) fn find(profiles: &[Profile], wanted: &str, flag: &str, job: &Job) -> Result<usize> {
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|name| name == wanted, &|name| same_name(name, wanted), &|name| {
            name.rsplit_once('.').is_some_and(|(_, leaf)| same_name(leaf, wanted))
        }];
    let matching = |test: &&dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..profiles.len()).filter(|&i| profiles[i].name.as_deref().is_some_and(test)).collect()
    };
    let named = tests.iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
    let number = wanted.trim().parse().ok().filter(|n| (1..=profiles.len()).contains(n));
    match (number, &named[..]) {
        (Some(n), &[other]) if other + 1 != n => {
            job.warn(format!(
                "{flag} {n} is column number {n}; the column named {} is {flag} {}",
                quote(wanted),
                other + 1
            ));
            Ok(n - 1)
        }
        (Some(n), _) => Ok(n - 1),
        (None, &[one]) => Ok(one),
        (None, []) => Err(Error::new(format!(
            "no column {}; {flag} takes a name or a number, and the columns are {}",
            quote(wanted),
            describe(profiles, 0..profiles.len())
        ))),
        (None, _) => Err(Error::new(format!(
            "several columns are named {} ({}); give {flag} a number",
            quote(wanted),
            describe(profiles, named.iter().copied())
        ))),
    }
}

/// The columns that `-c` asks for, or else the only one that has values.
pub(crate) fn values(profiles: &[Profile], job: &Job) -> Result<Vec<usize>> {
    if !job.options.columns.is_empty() {
        return job.options.columns.iter().map(|name| find(profiles, name, "-c", job)).collect();
    }
    let all = || 0..profiles.len();
    let with =
        |shape| all().filter(move |&i| profiles[i].shape() == shape && !profiles[i].is_index());
    let mut found: Vec<usize> = with(Shape::wanted(job)).collect();
    if !job.is_ordered() {
        // Numbers that all fail to parse may still be the ones meant, unless they lead the row.
        found.extend(with(Shape::Broken).filter(|&i| i > 0));
        found.sort_unstable();
    }
    if found.is_empty() {
        let unnamed = |i: usize| profiles[i].name.as_deref().is_none_or(str::is_empty);
        found.extend(with(Shape::Missing).filter(|&i| profiles[i].used || !unnamed(i)));
    }
    let kind = if job.is_ordered() { "the --order labels" } else { "numbers" };
    match found.len() {
        1 => Ok(found),
        0 if profiles.len() == 1 => Ok(vec![0]),
        0 => Err(Error::new(format!(
            "no column of {kind} among {}; choose one with -c{}",
            describe(profiles, all()),
            if job.is_ordered() { "" } else { ", and rank its labels with --order" }
        ))),
        _ => Err(Error::new(format!(
            "several columns have {kind} ({}); choose one with -c",
            describe(profiles, found)
        ))),
    }
}

/// The columns that make up a row's label, among those that are `eligible`.
pub(crate) fn labels(
    profiles: &[Profile],
    eligible: impl Fn(usize) -> bool,
    job: &Job,
) -> Result<Vec<usize>> {
    let asked = job.options.label.as_ref().map(|name| find(profiles, name, "--label", job));
    match asked.transpose()? {
        _ if !job.options.keep_labels => return Ok(Vec::new()),
        Some(column) => return Ok(vec![column]),
        None => {}
    }
    let get = |i: usize| profiles.get(i).filter(|_| eligible(i));
    let is = |i: usize, test: &dyn Fn(&Profile) -> bool| get(i).is_some_and(test);
    let first = |test: &dyn Fn(&Profile) -> bool| (0..profiles.len()).find(|&i| is(i, test));
    let part = |i: usize, top: f64, names: &[&str]| {
        is(i, &|p| p.has_integers(1.0, top) && (p.name.is_none() || p.is_named(names)))
    };

    if let Some(date) = first(&|p| p.shape() == Shape::Date) {
        let is_time = |p: &Profile| {
            p.shape() == Shape::Date
                && (p.name.is_none() || p.is_named(&["", "time", "zeit", "uhrzeit"]))
        };
        return Ok((date..=date + usize::from(is(date + 1, &is_time))).collect());
    }
    let lead =
        (0..profiles.len()).find(|&i| profiles[i].used && !profiles[i].is_index()).unwrap_or(0);
    let year = first(&|p| p.is_named(&["year", "yyyy", "yr", "jahr"]))
        .or(is(lead, &|p| p.has_integers(1000.0, 2999.0)).then_some(lead));
    if let Some(year) = year {
        let month = part(year + 1, 12.0, &["month", "mm", "mo", "mon", "mn", "monat"])
            || is(year + 1, &|p| p.months > 0);
        let day = month && part(year + 2, 31.0, &["day", "dd", "dy", "tag"]);
        return Ok((year..=year + usize::from(month) + usize::from(day)).collect());
    }
    let is_axis = |p: &Profile| p.shape() == Shape::Number && !p.falls;
    let column = first(&|p| p.is_named(&["date", "time", "timestamp", "datetime"]))
        .or(is(lead, &|p| is_axis(p) || p.shape() == Shape::Broken).then_some(lead))
        .or_else(|| first(&|p| p.shape() == Shape::Text && p.counts[Shape::Missing as usize] == 0));
    Ok(column.into_iter().collect())
}

/// Empty labels, named after `columns`.
pub(crate) fn new_labels(profiles: &[Profile], columns: &[usize]) -> Labels {
    let names: Vec<&str> = columns.iter().filter_map(|&i| profiles[i].name.as_deref()).collect();
    Labels::named(Some(names.join(" ").trim().to_owned()).filter(|name| !name.is_empty()))
}

/// Gives `series` its name and labels, and notes how many of its values are missing.
pub(crate) fn complete(
    series: Series,
    name: Option<&str>,
    labels: Option<Arc<Labels>>,
    job: &Job,
) -> Series {
    let name = name.filter(|name| !name.is_empty());
    if series.missing() > 0 {
        let column = name.filter(|_| job.options.columns.len() > 1);
        let of = column.map(|name| format!(" of {}", quote(name))).unwrap_or_default();
        let text = format!("left out {}{of}", count(series.missing(), "missing value"));
        if series.is_empty() { job.warn(text + ", which is all of them") } else { job.note(text) }
    }
    Series { name: name.map(str::to_owned), labels, ..series }
}
