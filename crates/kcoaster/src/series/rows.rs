//! Where the values of a series stand among its rows, when some rows have no value.

/// The map between the *rows* of a series and the *positions* of the values that are present.
///
/// A search sees only the values that are present, so its answer holds positions. Rows count the
/// missing values too, and so point back into the caller's data. Both start at 0.
///
/// ```
/// use kcoaster::{Finder, Rows};
///
/// let (values, rows) = Rows::split([Some(1.0), None, Some(2.0), None, Some(3.0)]);
/// let longest = Finder::new(3)?.longest(&values)?;
///
/// let kept: Vec<usize> = longest.indices().iter().map(|&at| rows.row_of(at)).collect();
/// assert_eq!(kept, [0, 2, 4]);
/// assert_eq!((rows.position_of(2), rows.position_of(3)), (Some(1), None));
/// # Ok::<(), kcoaster::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rows {
    present: usize,
    /// For each missing row, the number of values before it. So the entries never fall, none is
    /// above `present`, and the missing row with index `i` here is row `gaps[i] + i`.
    gaps: Vec<usize>,
}

impl Rows {
    /// `len` rows that all have a value.
    pub fn complete(len: usize) -> Rows {
        Rows { present: len, gaps: Vec::new() }
    }

    /// The rows of `present` values. For each missing row, `gaps` has the number of values
    /// before it.
    ///
    /// # Panics
    ///
    /// If `gaps` is not sorted, or has an entry above `present`.
    pub fn from_gaps(present: usize, gaps: Vec<usize>) -> Rows {
        assert!(gaps.is_sorted(), "the gaps must be sorted");
        assert!(gaps.last().is_none_or(|&last| last <= present), "a gap lies past the values");
        Rows { present, gaps }
    }

    /// Separates a series into the values that are present, and their rows.
    pub fn split<T>(series: impl IntoIterator<Item = Option<T>>) -> (Vec<T>, Rows) {
        let mut values = Vec::new();
        let mut gaps = Vec::new();
        for row in series {
            match row {
                Some(value) => values.push(value),
                None => gaps.push(values.len()),
            }
        }
        let rows = Rows { present: values.len(), gaps };
        (values, rows)
    }

    /// The number of rows, missing ones included.
    pub fn len(&self) -> usize {
        self.present + self.missing()
    }

    /// Whether there are no rows at all.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of rows that have a value.
    pub fn present(&self) -> usize {
        self.present
    }

    /// The number of rows that have none.
    pub fn missing(&self) -> usize {
        self.gaps.len()
    }

    /// For each missing row, the number of values before it.
    pub fn gaps(&self) -> &[usize] {
        &self.gaps
    }

    /// The row of the value at `position`, in time logarithmic in the number of missing rows.
    #[inline]
    pub fn row_of(&self, position: usize) -> usize {
        position + self.gaps.partition_point(|&gap| gap <= position)
    }

    /// The position of the value in `row`, or `None` if it is missing or past the end.
    pub fn position_of(&self, row: usize) -> Option<usize> {
        let position = row - self.missing_before(row);
        (position < self.present && self.row_of(position) == row).then_some(position)
    }

    /// [`position_of`](Rows::position_of) each row in turn, in constant time for each.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = Option<usize>> + '_ {
        let mut missed = 0;
        (0..self.len()).map(move |row| {
            let position = row - missed;
            if self.gaps.get(missed) == Some(&position) {
                missed += 1;
                return None;
            }
            Some(position)
        })
    }

    /// The number of missing rows before `row`, by binary search.
    fn missing_before(&self, row: usize) -> usize {
        let mut low = 0;
        let mut high = self.gaps.len();
        while low < high {
            let middle = low.midpoint(high);
            if self.gaps[middle] + middle < row {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// Collects a flag for each row, which is `true` where the row has a value.
impl FromIterator<bool> for Rows {
    fn from_iter<I: IntoIterator<Item = bool>>(flags: I) -> Rows {
        Rows::split(flags.into_iter().map(|present| present.then_some(()))).1
    }
}
