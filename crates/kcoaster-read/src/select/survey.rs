//! What a sample of the cells shows about each column.

use crate::cell::dates;
use crate::cell::number::{self, Evidence, Number};
use crate::cell::shape::Shape;
use crate::cell::words::is_one_of;
use crate::job::Job;
use crate::options::Decimal;

/// How many rows are looked at to learn the layout of a table.
pub(crate) const SAMPLE_ROWS: usize = 1000;

/// What the first rows show about one column.
#[derive(Clone, Default)]
pub(crate) struct Survey {
    pub name: Option<String>,
    /// The shape that the format declares, which overrules the sample.
    pub declared: Option<Shape>,
    /// Whether the format declares this to be the index of the rows.
    pub declared_index: bool,
    /// Whether any cell is not empty.
    pub used: bool,
    /// Cells by [`Shape`].
    counts: [u32; 7],
    /// Whether a cell surely has a decimal point, and a decimal comma.
    marks: [bool; 2],
    /// The least, the greatest and the latest number.
    range: Option<(f64, f64, f64)>,
    fractional: bool,
    /// Whether a number is less than the one before it.
    pub falls: bool,
    /// How many cells name a month.
    pub months: u32,
}

impl Survey {
    pub(crate) fn new(name: Option<String>, declared: Option<Shape>) -> Self {
        Self { name, declared, ..Self::default() }
    }

    pub(crate) fn add(&mut self, text: &str, job: &Job) {
        let (shape, evidence) = job.lexicon.shape_and_evidence(text);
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

    /// How many cells of the sample have `shape`.
    pub(crate) fn count(&self, shape: Shape) -> u32 {
        self.counts[shape as usize]
    }

    /// The shape of at least half of the cells that are present. Bad numbers count as numbers.
    pub(crate) fn shape(&self) -> Shape {
        let [_, numbers, ordered, dates, booleans, broken, text] = self.counts;
        let present = numbers + ordered + dates + booleans + broken + text;
        let shares = [
            (Shape::Ordered, ordered),
            (Shape::Number, numbers + broken),
            (Shape::Date, dates),
            (Shape::Boolean, booleans),
        ];
        self.declared.unwrap_or_else(|| match shares.iter().find(|s| 2 * s.1 >= present) {
            _ if present == 0 => Shape::Missing,
            // Identifiers such as `1-2` or `3b`, and never a number.
            Some((Shape::Number, _)) if numbers == 0 => Shape::Broken,
            Some(&(shape, _)) => shape,
            None => Shape::Text,
        })
    }

    pub(crate) fn is_named(&self, names: &[&str]) -> bool {
        self.name.as_deref().is_some_and(|name| is_one_of(name, names))
    }

    pub(crate) fn has_integers(&self, from: f64, to: f64) -> bool {
        self.shape() == Shape::Number
            && !self.fractional
            && self.range.is_some_and(|(low, high, _)| from <= low && high <= to)
    }

    /// Whether this is the row index that pandas or R writes, in a table whose columns have names.
    pub(crate) fn is_index(&self) -> bool {
        self.declared_index
            || self.is_named(&["", "#", "Unnamed: 0", "__index_level_0__"])
                && self.has_integers(0.0, f64::MAX)
    }
}

/// The decimal mark of the numeric columns, if they show one and agree.
pub(crate) fn common_mark(surveys: &[Survey]) -> Option<Decimal> {
    let numeric = || surveys.iter().filter(|survey| survey.shape() == Shape::Number);
    match [0, 1].map(|mark| numeric().any(|survey| survey.marks[mark])) {
        [true, false] => Some(Decimal::Point),
        [false, true] => Some(Decimal::Comma),
        _ => None,
    }
}
