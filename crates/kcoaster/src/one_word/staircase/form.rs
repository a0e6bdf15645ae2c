//! When a sweep holds its rows as [windows](super::window), and the change of form.

use std::cell::Cell;

use super::layout::{Layout, Precision, orient};
use super::stairs::{Staircase, Staircases};
use super::window::{VECTOR, Window};
use crate::error::Result;

/// A row as a window takes about as long as a whole row of this many vectors,
const FIXED_COST: usize = 5;
/// and this many more for each vector that it stores.
const VECTOR_COST: usize = 3;
/// Whole rows stay until windows would save one part in this many, so that the form seldom changes.
const SAVED_PARTS: usize = 5;
/// The letters of a batch whose steps are measured.
const SAMPLES: usize = 16;

impl Staircases {
    /// Takes the form that is cheaper for the next `keys`, or that which is `wanted`.
    pub(super) fn suit(&mut self, keys: &[i64], wanted: Option<bool>) -> Result<()> {
        let (layout, width) = (self.layout, self.layout.lanes / VECTOR);
        if layout.precision == Precision::Wide || layout.is_short() || width >= u16::MAX.into() {
            return Ok(());
        }
        let (mut as_windows, mut whole) = (0, 0);
        for &key in keys.iter().step_by(keys.len().div_ceil(SAMPLES)) {
            for (side, stair) in self.sides.iter_mut().enumerate() {
                let window = stair.window(layout, stair.below(orient(side, key)));
                as_windows += FIXED_COST + VECTOR_COST * window.vectors().len();
                whole += width;
            }
        }
        let margin = if layout.has_windows { 0 } else { whole / SAVED_PARTS };
        let has_windows = wanted.unwrap_or(as_windows + margin < whole);
        if has_windows != layout.has_windows {
            let changed = Layout { has_windows, ..layout };
            for stair in &mut self.sides {
                stair.grow(&self.memory, changed, stair.len)?;
            }
            for stair in &mut self.sides {
                if has_windows { stair.cut_windows(layout) } else { stair.fill_rows(layout) }
            }
            self.layout = changed;
        }
        Ok(())
    }
}

impl Staircase {
    /// That of a step, in either form.
    fn window(&mut self, layout: Layout, step: usize) -> Window {
        if layout.has_windows {
            return self.windows[step];
        }
        let row = &mut self.rows.cells_mut()[step * layout.lanes..][..layout.lanes];
        let (low, high, width) = (row[0], row[layout.lanes - 1], layout.lanes / VECTOR);
        let cells = Cell::from_mut(row.as_chunks_mut().0).as_slice_of_cells();
        Window::trimmed(cells, step * width, 0..width, low, high)
    }

    fn cut_windows(&mut self, layout: Layout) {
        for step in 0..self.len {
            let (window, at) = (self.window(layout, step), self.vectors_before(step));
            self.rows.cells_mut::<[u16; VECTOR]>().copy_within(window.places(), at);
            self.windows[step] = Window { at: at as u32, ..window };
        }
    }

    /// From the last, since a row overwrites no window of an earlier step.
    fn fill_rows(&mut self, layout: Layout) {
        let (vectors, width) = (self.rows.cells_mut::<[u16; VECTOR]>(), layout.lanes / VECTOR);
        for (step, window) in self.windows[..self.len].iter().enumerate().rev() {
            vectors.copy_within(window.places(), step * width + window.vectors().start);
            let row = &mut vectors[step * width..][..width];
            row[..window.vectors().start].fill([window.low; VECTOR]);
            row[window.vectors().end..].fill([window.high; VECTOR]);
        }
    }
}

#[cfg(test)]
mod tests {
    use kcoaster_reference::{baseline, family};

    use super::super::{Heading, Sweeper};
    use super::*;
    use crate::automaton::Rule;
    use crate::limits::Budget;
    use crate::one_word::task::Task;
    use crate::one_word::whole::proved_length;
    use crate::series::word::Word;
    use crate::tuning::Tuning;

    #[test]
    fn the_form_follows_the_word() {
        let slope = |from: i64| (0..4000).map(move |i| from + i + 5 * (i % 3));
        let noise = family::generate("4000", 60_000, 1);
        let letters: Vec<i64> = slope(-8000).chain(noise).chain(slope(0)).collect();
        let (word, rule) = (Word::from(&letters), Rule { k: 260, strict: false });
        let budget = Budget::default();
        let task = Task::new(&word, rule, &budget, Tuning::default()).unwrap();
        let layout = Layout::new(rule, Precision::Narrow);
        let mut stairs = Staircases::at_end(task.meter(), layout).unwrap();
        let mut sweeper = Sweeper::new(task.meter(), layout);
        let forms = [64_000..68_000, 4000..64_000, 0..4000].map(|range| {
            sweeper.sweep(&task, &mut stairs, range, Heading::Leftwards).unwrap();
            stairs.layout.has_windows
        });
        assert_eq!(forms, [true, false, true]);
        let length = baseline::plain_tree(&letters, rule.k, false);
        assert_eq!(proved_length(stairs.best_start()), Some(length));
    }
}
