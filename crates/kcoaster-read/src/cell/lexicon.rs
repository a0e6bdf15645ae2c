//! What cells mean in one read, given `--na` and `--order`.

use std::collections::HashMap;

use super::number::{self, Evidence, Number};
use super::shape::{self, Shape};
use super::{moment, words};
use crate::error::{Error, Result, quote};
use crate::options::Options;

pub(crate) struct Lexicon<'a> {
    options: &'a Options,
    /// The `--na` values that are numbers.
    pub na_numbers: Vec<Number>,
    /// The place of each label in `--order`.
    codes: HashMap<&'a str, u32>,
}

impl<'a> Lexicon<'a> {
    pub(crate) fn new(options: &'a Options) -> Result<Self> {
        let mut codes = HashMap::new();
        for (code, label) in (0..).zip(&options.order) {
            if label.trim().is_empty() {
                return Err(Error::options("--order has an empty label"));
            }
            if codes.insert(label.trim(), code).is_some() {
                return Err(Error::options(format!("--order lists {} twice", quote(label))));
            }
        }
        if let Some(bad) = options.na_suffixes.iter().find(|it| number::is_digits(it.trim())) {
            let problem = format!("--na-suffix takes a letter or a mark, not {}", quote(bad));
            return Err(Error::options(problem).hint("--na takes a whole value"));
        }
        let mut na_numbers = Vec::new();
        for na in &options.na {
            // `--na=-99.9` is understood even beside `--decimal comma`.
            let readings = [options.decimal, None].map(|mark| number::spelled(na.trim(), mark));
            let bare = readings.into_iter().flatten().find(|spelled| spelled.is_bare());
            na_numbers.extend(bare.map(|spelled| spelled.number));
        }
        Ok(Self { options, na_numbers, codes })
    }

    /// Whether the values are `--order` labels rather than numbers.
    pub(crate) fn is_ordered(&self) -> bool {
        !self.codes.is_empty()
    }

    /// The place of `label` in `--order`. Letter case counts only where it tells labels apart.
    pub(crate) fn code(&self, label: &str) -> Option<u32> {
        if let Some(&code) = self.codes.get(label) {
            return Some(code);
        }
        let order = (0..).zip(&self.options.order);
        let mut alike = order.filter(|(_, known)| known.trim().eq_ignore_ascii_case(label));
        Some(alike.next()?.0).filter(|_| alike.next().is_none())
    }

    /// Whether `--na` lists `text`, or `--na-suffix` or `--na-bounds` makes it missing.
    pub(crate) fn is_na(&self, text: &str) -> bool {
        let suffixes = self.options.na_suffixes.iter();
        let mut numbers = suffixes.filter_map(|suffix| text.strip_suffix(suffix.trim()));
        self.options.na.iter().any(|na| na.trim() == text)
            || self.options.na_bounds && words::is_bound(text)
            || numbers.any(|number| number::spelled(number.trim(), None).is_some())
    }

    /// Whether `text` spells a missing value. An `--order` label such as `None` does not.
    pub(crate) fn is_missing(&self, text: &str) -> bool {
        self.is_na(text) || words::is_missing(text) && self.code(text).is_none()
    }

    pub(crate) fn shape(&self, text: &str) -> Shape {
        self.shape_and_evidence(text).0
    }

    /// The shape of `text`, and what it shows about the decimal mark.
    pub(crate) fn shape_and_evidence(&self, text: &str) -> (Shape, Evidence) {
        let shape = if self.is_missing(text) {
            Shape::Missing
        } else if self.code(text).is_some() {
            Shape::Ordered
        } else if let Some(spelled) = number::spelled(text, None) {
            return (Shape::Number, spelled.evidence);
        } else if moment::is_date(text) {
            Shape::Date
        } else if words::boolean(text).is_some() {
            Shape::Boolean
        } else if shape::is_broken(text) {
            Shape::Broken
        } else {
            Shape::Text
        };
        (shape, Evidence::None)
    }

    /// The shape of the values that the read is after.
    pub(crate) fn wanted_shape(&self) -> Shape {
        if self.is_ordered() { Shape::Ordered } else { Shape::Number }
    }
}
