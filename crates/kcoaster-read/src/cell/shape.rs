//! What a cell of text looks like, which is how headers, labels and values are told apart.

use super::number;
use super::words::{is_one_of, is_unit};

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

/// How many cells of a column have each shape.
#[derive(Clone, Copy, Default)]
pub(crate) struct Counts([u32; 7]);

impl Counts {
    pub(crate) fn add(&mut self, shape: Shape) {
        self.0[shape as usize] += 1;
    }

    pub(crate) fn of(&self, shape: Shape) -> u32 {
        self.0[shape as usize]
    }

    /// How many cells are not missing.
    pub(crate) fn present(&self) -> u32 {
        self.0.iter().sum::<u32>() - self.of(Shape::Missing)
    }

    /// The shape of at least half of the cells that are present. Bad numbers count as numbers.
    pub(crate) fn usual(&self) -> Shape {
        let [_, numbers, ordered, dates, booleans, broken, _] = self.0;
        let shares = [
            (Shape::Ordered, ordered),
            // Identifiers such as `1-2` or `3b` are never a number.
            (if numbers == 0 { Shape::Broken } else { Shape::Number }, numbers + broken),
            (Shape::Date, dates),
            (Shape::Boolean, booleans),
        ];
        let most = shares.into_iter().find(|share| 2 * share.1 >= self.present());
        if self.present() == 0 { Shape::Missing } else { most.map_or(Shape::Text, |share| share.0) }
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
    let has_unit =
        || number::amount(rest).is_some_and(|(_, unit)| unit.len() <= 4 || is_unit(unit));
    rest.starts_with(|c: char| c.is_ascii_digit()) && (letters <= 1 || has_unit())
        || starts_with_sheet_error(text)
}
