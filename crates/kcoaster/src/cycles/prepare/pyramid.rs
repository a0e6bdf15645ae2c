//! The series at coarser and coarser scales, and its envelope at each.
//!
//! Each view has half the values of the one before it, so all together cost twice the first. In one
//! of them a cycle of any period is a few values long, and a small k finds it there.

use std::borrow::Cow;
use std::ops::Range;

use super::trace::Trace;
use crate::error::Result;
use crate::limits::memory;

/// A shorter view cannot rise and fall twice.
const LEAST_VALUES: usize = 8;
/// The first envelope has blocks of this many values. Within fewer, nothing can swing.
const FIRST_ENVELOPE: usize = 4;

/// A series in which to look for rollercoasters.
pub(crate) struct View<'a> {
    pub values: Cow<'a, [f64]>,
    /// The values of the trace that each of its own stands for.
    pub block: usize,
    /// The position in the trace at which its first block starts.
    pub start: usize,
    /// Whether it tells how much the trace bends, and not how high it is. A sharp beat is a peak of
    /// the envelope whichever way it points, and a slow wave is none however tall it is.
    pub is_envelope: bool,
}

impl<'a> View<'a> {
    pub fn of_values(trace: &'a Trace) -> View<'a> {
        View { values: Cow::Borrowed(trace.sizes()), block: 1, start: 0, is_envelope: false }
    }

    /// Some of its values, as a view of their own.
    pub fn part(&self, range: Range<usize>) -> View<'_> {
        let start = self.block_start(range.start);
        View { values: Cow::Borrowed(&self.values[range]), start, ..*self }
    }

    /// The first position of the trace that one of its values stands for.
    pub fn block_start(&self, at: usize) -> usize {
        self.start + at * self.block
    }

    /// The place in the trace of a place in the view.
    pub fn in_trace(&self, place: f64) -> f64 {
        self.start as f64 + (place + 0.5) * self.block as f64 - 0.5
    }
}

/// The views of a trace, from fine to coarse.
pub(crate) fn views(trace: &Trace) -> Result<Vec<View<'_>>> {
    let mut all = Vec::new();
    let mut view = View::of_values(trace);
    // The mean squared bend of all the views before the last, in blocks of the present one.
    let mut energy: Vec<f64> = Vec::new();
    // That of the last view alone.
    let mut latest: Vec<f64> = Vec::new();
    loop {
        let (values, len, block) = (&view.values, view.values.len(), view.block);
        let mut envelope = None;
        if block >= FIRST_ENVELOPE {
            let mut values = memory::with_capacity(energy.len())?;
            values.extend(energy.iter().map(|energy| energy.sqrt()));
            envelope = Some(View { values: values.into(), is_envelope: true, ..view });
        }
        if len / 2 < LEAST_VALUES {
            all.extend([view].into_iter().chain(envelope));
            return Ok(all);
        }
        if block > 1 {
            energy = halve(len, |at| latest[at] + energy.get(at).unwrap_or(&0.0))?;
        }
        latest = halve(len, |at| {
            let at = at.clamp(1, len - 2);
            let bend = values[at - 1] - 2.0 * values[at] + values[at + 1];
            bend * bend
        })?;
        let next = View { values: halve(len, |at| values[at])?.into(), block: 2 * block, ..view };
        all.extend([std::mem::replace(&mut view, next)].into_iter().chain(envelope));
    }
}

/// The mean of each block of two values, with a little of the value on each side of it. That keeps
/// a fast wave from showing as a slow one.
fn halve(len: usize, value: impl Fn(usize) -> f64) -> Result<Vec<f64>> {
    let mut means = memory::with_capacity(len / 2)?;
    means.extend((0..len / 2).map(|block| {
        let at = 2 * block;
        let beside = value(at.saturating_sub(1)) + value((at + 2).min(len - 1));
        (3.0 * (value(at) + value(at + 1)) + beside) / 8.0
    }));
    Ok(means)
}
