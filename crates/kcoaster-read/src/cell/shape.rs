//! What a cell of text looks like, which is how headers, labels and values are told apart.

use super::number;
use super::words::is_one_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Missing,
    Number,
    /// One of the `--order` labels.
    Ordered,
    Date,
    /// `true` or `false`, in any letter case.
    Boolean,
    /// Meant as a number, but not one: `1O`, `1.2.3`, `12 kg`, `#DIV/0!`.
    Broken,
    Text,
}

impl Shape {
    /// Whether this is the stuff of data rows, rather than of headers and prose.
    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Number | Self::Ordered | Self::Date | Self::Boolean)
    }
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

/// Whether `text`, which is no number, was meant as one.
pub(super) fn is_broken(text: &str) -> bool {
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
