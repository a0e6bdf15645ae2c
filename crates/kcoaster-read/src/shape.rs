//! What a cell of text looks like, which is how headers, labels and values are told apart.

use crate::dates;
use crate::job::Job;
use crate::number::{self, Evidence};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Missing,
    Number,
    /// One of the `--order` labels.
    Ordered,
    Date,
    /// Meant as a number, but not one: `1O`, `1.2.3`, `12 kg`, `#DIV/0!`.
    Broken,
    Text,
}

impl Shape {
    pub(crate) fn of(text: &str, job: &Job) -> Self {
        Self::with_evidence(text, job).0
    }

    pub(crate) fn with_evidence(text: &str, job: &Job) -> (Self, Evidence) {
        let shape = if job.is_missing(text) {
            Self::Missing
        } else if job.code(text).is_some() {
            Self::Ordered
        } else if let Some(spelled) = number::spelled(text, None) {
            return (Self::Number, spelled.evidence);
        } else if dates::is_date(text) {
            Self::Date
        } else if is_broken(text) {
            Self::Broken
        } else {
            Self::Text
        };
        (shape, Evidence::None)
    }

    /// The shape of the values that `job` is after.
    pub(crate) fn wanted(job: &Job) -> Self {
        if job.is_ordered() { Self::Ordered } else { Self::Number }
    }

    /// Whether this is the stuff of data rows, rather than of headers and prose.
    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Number | Self::Ordered | Self::Date)
    }
}

/// Whether `text` is one of the built-in spellings of a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    const WORDS: [&str; 15] = [
        "na", "n/a", "n.a.", "nan", "-nan", "+nan", "nat", "null", "none", "<na>", "#n/a", "#na",
        "#nv", "\\n", "?",
    ];
    let only = |marks: &[char]| text.chars().all(|c| marks.contains(&c));
    only(&['-', '–', '—', '−']) || only(&['.', '…']) || only(&['*']) || is_one_of(text, &WORDS)
}

pub(crate) fn is_one_of(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether `text` starts with a spreadsheet's error value, such as `#N/A` or `#DIV/0!`.
pub(crate) fn starts_with_sheet_error(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return false;
    };
    let end = rest.find(|c: char| !c.is_ascii_alphanumeric() && c != '/').unwrap_or(rest.len());
    let (word, after) = rest.split_at(end);
    let shouts = word.len() >= 3 && !word.contains(|c: char| c.is_ascii_lowercase());
    is_one_of(word, &["n/a", "na", "nv"]) || shouts && after.starts_with(['!', '?'])
}

fn is_broken(text: &str) -> bool {
    let rest = text.trim_start_matches(['-', '+', '.', '<', '>', '~', '"', '\'', '=']);
    let letters = rest.chars().filter(|c| c.is_alphabetic()).count();
    let has_unit = || {
        rest.split_once(' ').is_some_and(|(amount, unit)| {
            unit.len() <= 4 && number::spelled(amount, None).is_some()
        })
    };
    rest.starts_with(|c: char| c.is_ascii_digit()) && (letters <= 1 || has_unit())
        || starts_with_sheet_error(text)
}

/// Whether `text` is a unit of measurement, as in the row under a header.
pub(crate) fn is_unit(text: &str) -> bool {
    const UNITS: [&str; 36] = [
        "mm", "cm", "m", "km", "in", "ft", "mg", "g", "kg", "t", "ml", "l", "ms", "s", "min", "h",
        "hours", "days", "mv", "v", "ma", "w", "kw", "kwh", "hz", "pa", "hpa", "bar", "k", "degc",
        "degf", "ppm", "bpm", "usd", "eur", "gbp",
    ];
    let is_ratio = || text.split_once('/').is_some_and(|(top, _)| is_one_of(top, &UNITS));
    text.starts_with(['(', '[', '°', '%', 'µ', '€', '$', '£'])
        && !text.ends_with(|c: char| c.is_ascii_digit())
        || is_one_of(text, &UNITS)
        || is_ratio()
}

/// Whether `text` labels a row of totals or averages.
pub(crate) fn is_summary(text: &str) -> bool {
    const WORDS: [&str; 17] = [
        "total",
        "totals",
        "subtotal",
        "grand total",
        "sum",
        "average",
        "avg",
        "mean",
        "median",
        "summe",
        "gesamt",
        "insgesamt",
        "mittelwert",
        "totale",
        "totaal",
        "Итого",
        "合計",
    ];
    is_one_of(text.strip_suffix(':').unwrap_or(text), &WORDS)
}
