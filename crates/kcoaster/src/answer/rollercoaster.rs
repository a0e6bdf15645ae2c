//! An answer: a subsequence and its shape.

use std::cmp::Ordering;

use crate::answer::runs::{self, Run, Turn};
use crate::error::Error;
use crate::limits::memory;
use crate::series::word::Word;

/// A rollercoaster subsequence of a word. It is empty when the word holds none.
///
/// Every position, in runs and turns too, points into the word that was searched.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Rollercoaster {
    pub(crate) indices: Vec<usize>,
    /// How each kept letter compares with the one kept before it; `Equal` for the first.
    pub(crate) steps: Vec<Ordering>,
}

impl Rollercoaster {
    /// Rebuilds an answer that was stored as its positions and the letters at them.
    ///
    /// The letters decide the runs and turns, and need not be a rollercoaster for any k.
    ///
    /// ```
    /// let answer = kcoaster::Rollercoaster::from_parts(vec![0, 3, 4, 7, 9], "12321")?;
    /// assert_eq!(answer.turns().next().unwrap().start, 4);
    /// # Ok::<(), kcoaster::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Unless `indices` increase, and are as many as the letters.
    pub fn from_parts<'a>(
        indices: Vec<usize>,
        letters: impl Into<Word<'a>>,
    ) -> Result<Rollercoaster, Error> {
        let letters = letters.into().checked()?;
        assert_eq!(indices.len(), letters.len(), "each letter needs one index");
        assert!(indices.is_sorted_by(|a, b| a < b), "the indices must increase");
        let mut steps = Vec::new();
        memory::reserve(&mut steps, letters.len())?;
        steps.extend(indices.first().map(|_| Ordering::Equal));
        steps.extend(letters.steps());
        Ok(Rollercoaster { indices, steps })
    }

    /// The number of letters kept.
    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// Whether no letter is kept.
    pub fn is_empty(&self) -> bool {
        self.indices.is_empty()
    }

    /// The positions kept, in increasing order.
    pub fn indices(&self) -> &[usize] {
        &self.indices
    }

    /// The positions kept, without a copy.
    pub fn into_indices(self) -> Vec<usize> {
        self.indices
    }

    /// The rises and falls, from left to right.
    pub fn runs(&self) -> impl Iterator<Item = Run> + '_ {
        runs::split(self.steps.iter().skip(1).copied()).map(|run| Run {
            start: self.indices[run.start],
            end: self.indices[run.end],
            ..run
        })
    }

    /// The peaks and valleys, from left to right.
    pub fn turns(&self) -> impl Iterator<Item = Turn> + '_ {
        runs::joints(self.runs())
    }
}
