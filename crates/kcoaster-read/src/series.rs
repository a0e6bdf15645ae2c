//! A column that has been read: its values, where they stood, and the labels of the rows.

use std::sync::Arc;

use crate::budget::Budget;
use crate::labels::Labels;
use crate::store::{Element, Store};
use crate::{Error, Value};

/// The values of a series that are present, in order. Never holds NaN.
///
/// Text gives `I64`, `U64` or `F64`, letters and ordered labels give `U32` codes, and binary
/// formats may keep their own type.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub enum Values<'a> {
    I8(&'a [i8]),
    I16(&'a [i16]),
    I32(&'a [i32]),
    I64(&'a [i64]),
    U8(&'a [u8]),
    U16(&'a [u16]),
    U32(&'a [u32]),
    U64(&'a [u64]),
    F32(&'a [f32]),
    F64(&'a [f64]),
}

/// Evaluates an expression with the slice inside a [`Values`], whatever its element type.
///
/// ```
/// use kcoaster_read::{Values, with_values};
///
/// let rises = with_values!(Values::F64(&[1.0, 2.5]), |slice| slice[0] < slice[1]);
/// assert!(rises);
/// ```
#[macro_export]
macro_rules! with_values {
    ($values:expr, |$slice:ident| $body:expr) => {
        match $values {
            $crate::Values::I8($slice) => $body,
            $crate::Values::I16($slice) => $body,
            $crate::Values::I32($slice) => $body,
            $crate::Values::I64($slice) => $body,
            $crate::Values::U8($slice) => $body,
            $crate::Values::U16($slice) => $body,
            $crate::Values::U32($slice) => $body,
            $crate::Values::U64($slice) => $body,
            $crate::Values::F32($slice) => $body,
            $crate::Values::F64($slice) => $body,
        }
    };
}

/// What the [`Values`] of a series stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Themselves.
    Numbers,
    /// Characters, as code points.
    Letters,
    /// Places in [`Options::order`](crate::Options::order), from 0.
    Ordered,
}

/// One column. A *position* counts the values that are present and a *row* counts the user's data
/// rows, missing ones included; both start at 0.
#[derive(Debug)]
pub struct Series {
    pub(crate) name: Option<String>,
    pub(crate) store: Store,
    pub(crate) kind: Kind,
    pub(crate) order: Vec<String>,
    /// Whether these are letters that are all digits.
    pub(crate) digits: bool,
    /// For each missing row, the number of values before it.
    pub(crate) gaps: Vec<usize>,
    pub(crate) labels: Option<Arc<Labels>>,
}

impl Series {
    /// A series of numbers with no name and no labels.
    pub(crate) fn new(store: Store, gaps: Vec<usize>) -> Self {
        Self {
            name: None,
            store,
            kind: Kind::Numbers,
            order: Vec::new(),
            digits: false,
            gaps,
            labels: None,
        }
    }

    /// The column's name, if the file gives one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The values that are present.
    pub fn values(&self) -> Values<'_> {
        self.store.values()
    }

    /// What the values stand for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The number of values that are present.
    pub fn len(&self) -> usize {
        with_values!(self.values(), |slice| slice.len())
    }

    /// Whether no value is present.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of data rows, missing ones included.
    pub fn rows(&self) -> usize {
        self.len() + self.missing()
    }

    /// The number of rows whose value is missing.
    pub fn missing(&self) -> usize {
        self.gaps.len()
    }

    /// The row of the value at `position`, in time logarithmic in the number of gaps.
    pub fn row_of(&self, position: usize) -> usize {
        position + self.gaps.partition_point(|&gap| gap <= position)
    }

    /// The position of the value in `row`; `None` if it is missing or past the end.
    pub fn position_of(&self, row: usize) -> Option<usize> {
        let (mut low, mut high) = (0, self.gaps.len());
        while low < high {
            let mid = (low + high) / 2;
            if self.gaps[mid] + mid < row { low = mid + 1 } else { high = mid }
        }
        Some(row - low).filter(|&p| p < self.len() && self.row_of(p) == row)
    }

    /// The value at `position`, for printing.
    ///
    /// # Panics
    ///
    /// If `position` is not below [`len`](Self::len).
    pub fn value(&self, position: usize) -> Value<'_> {
        match (self.values(), self.kind) {
            (Values::U32(codes), Kind::Ordered) => {
                Value::Label(&self.order[codes[position] as usize])
            }
            (Values::U32(codes), Kind::Letters) => {
                let letter = char::from_u32(codes[position]).unwrap_or_default();
                match letter.to_digit(10) {
                    Some(digit) if self.digits => Value::Integer(digit.into()),
                    _ => Value::Letter(letter),
                }
            }
            (values, _) => with_values!(values, |slice| slice[position].value()),
        }
    }

    /// The height at which to draw the value at `position`: the number, or else its code.
    ///
    /// # Panics
    ///
    /// If `position` is not below [`len`](Self::len).
    pub fn height(&self, position: usize) -> f64 {
        match (self.value(position).to_f64(), self.values()) {
            (None, Values::U32(codes)) => codes[position].into(),
            (number, _) => number.unwrap_or_default(),
        }
    }

    /// Whether the rows have labels.
    pub fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    /// The name of the label column, if there is one and the file names it.
    pub fn label_name(&self) -> Option<&str> {
        self.labels.as_ref()?.name.as_deref()
    }

    /// The date or label of `row`. It is the user's own text and is not escaped.
    pub fn label(&self, row: usize) -> Option<&str> {
        self.labels.as_ref()?.get(row)
    }
}

/// Puts several series on one scale: each value becomes its rank among the distinct values of
/// them all. Integers and floats are compared exactly, and a word of digits counts as numbers
/// unless it stands beside other letters.
///
/// Fails if the series cannot be compared, as with letters beside numbers.
pub fn shared_ranks(series: &[&Series]) -> Result<Vec<Vec<u32>>, Error> {
    let by_code = [Kind::Letters, Kind::Ordered]
        .iter()
        .any(|&kind| series.iter().all(|one| one.kind() == kind));
    // The nearest float, then what rounding to it lost: an exact key for both kinds of number.
    let key = |one: &Series, position: usize| match (one.value(position), one.values()) {
        (_, Values::U32(codes)) if by_code => Some((f64::from(codes[position]), 0)),
        (Value::Integer(n), _) => Some((n as f64, (n - n as f64 as i128) as i32)),
        (value, _) => Some((value.to_f64()? + 0.0, 0)),
    };
    let total: usize = series.iter().map(|one| one.len()).sum();
    let budget = Budget::new(u64::MAX);
    let (mut keys, mut distinct) = (Vec::new(), Vec::new());
    budget.reserve(&mut keys, total)?;
    budget.reserve(&mut distinct, total)?;
    budget.probe(total * size_of::<u32>())?;
    for one in series {
        for position in 0..one.len() {
            keys.push(key(one, position).ok_or_else(|| {
                Error::new("the inputs mix letters, labels or numbers, which have no common order")
            })?);
        }
    }
    let compare = |a: &(f64, i32), b: &(f64, i32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    distinct.extend_from_slice(&keys);
    distinct.sort_unstable_by(compare);
    distinct.dedup();
    let mut ranks = keys.iter().map(|k| distinct.partition_point(|d| compare(d, k).is_lt()) as u32);
    Ok(series.iter().map(|one| ranks.by_ref().take(one.len()).collect()).collect())
}
