//! Telling whether several series share one column of values, and which columns name them.
//!
//! ```text
//! one after another    A A A B B B      in turn    A B A B A B
//!              time    1 2 3 1 2 3                 1 1 2 2 3 3
//! ```
//!
//! A column that merely changes where a clock was set back must not count, so each layout has a
//! test that chance hardly passes.

use std::cmp::Ordering;

use kcoaster::Timeline;

use crate::select::categories::renumber;

/// The times of the first rows of a table, which have some flaw.
pub(crate) struct Sample {
    /// The rows that have a time, each with its time's place among the distinct ones.
    rows: Vec<(usize, u32)>,
    /// How many of them have the time of an earlier one.
    repeats: usize,
    /// The most rows that share one time.
    crowd: usize,
}

impl Sample {
    pub(crate) fn new(timeline: &Timeline) -> Self {
        let sorted: Vec<usize> =
            timeline.sorted_rows().into_iter().filter(|&row| timeline.has_time(row)).collect();
        let mut rows = Vec::new();
        let mut repeats = 0;
        let mut crowd = 0;
        for (place, same) in
            (0..).zip(sorted.chunk_by(|&a, &b| timeline.compare(a, b) == Some(Ordering::Equal)))
        {
            rows.extend(same.iter().map(|&row| (row, place)));
            repeats += same.len() - 1;
            crowd = crowd.max(same.len());
        }
        rows.sort_unstable();
        Self { rows, repeats, crowd }
    }

    /// Whether so many times come again that sorting would shuffle series into each other.
    pub(crate) fn has_many_repeats(&self) -> bool {
        4 * self.repeats >= self.rows.len().max(1)
    }

    /// The fewest of `columns`, one or two or else all of `words`, that tell the series apart.
    /// Each column has a category for each row.
    pub(crate) fn categories(&self, columns: &[Vec<u32>], words: usize) -> Option<Vec<usize>> {
        // Pairs are tried among this many columns.
        const PAIRED: usize = 6;
        let varying: Vec<usize> = (0..columns.len())
            .filter(|&i| columns[i].iter().any(|&code| code != columns[i][0]))
            .collect();
        let singles = varying.iter().map(|&i| vec![i]);
        let paired = &varying[..varying.len().min(PAIRED)];
        let pairs = paired
            .iter()
            .flat_map(|&b| paired.iter().take_while(move |&&a| a < b).map(move |&a| vec![a, b]));
        let all_words: Vec<usize> = varying.iter().copied().filter(|&i| i < words).collect();
        singles.chain(pairs).chain([all_words]).find(|choice| {
            let mut codes = vec![0; self.rows.len()];
            let mut groups = 1;
            for &i in choice {
                (codes, groups) = renumber(
                    codes.iter().zip(&self.rows).map(|(&code, &(row, _))| (code, columns[i][row])),
                );
            }
            (2..=self.rows.len() / 2).contains(&groups)
                && (self.follow_each_other(&codes, groups) || self.share_times(&codes, groups))
        })
    }

    /// Whether each group is one block of rows, and time starts anew just where most blocks do.
    fn follow_each_other(&self, codes: &[u32], groups: usize) -> bool {
        let steps = || self.rows.windows(2).map(|pair| pair[1].1.cmp(&pair[0].1));
        let borders = || codes.windows(2).map(|pair| pair[0] != pair[1]);
        let is_forward = steps().filter(|step| step.is_gt()).count()
            >= steps().filter(|step| step.is_lt()).count();
        let breaks = || steps().map(|step| if is_forward { step.is_le() } else { step.is_ge() });
        let both = borders().zip(breaks()).filter(|&(border, restart)| border && restart).count();
        borders().filter(|&border| border).count() == groups - 1
            && 2 * both >= groups - 1
            && 4 * both > 3 * breaks().filter(|&restart| restart).count()
    }

    /// Whether times come again often, but hardly ever within a group.
    fn share_times(&self, codes: &[u32], groups: usize) -> bool {
        // A measurement with many values would also keep the rows of one time apart.
        const GROUPS_PER_CROWD: usize = 4;
        const TOLERATED_SHARE: usize = 50;
        if !self.has_many_repeats() || groups > GROUPS_PER_CROWD * self.crowd {
            return false;
        }
        let (_, distinct) =
            renumber(codes.iter().zip(&self.rows).map(|(&code, &(_, time))| (code, time)));
        (self.rows.len() - distinct) * TOLERATED_SHARE <= self.repeats
    }
}
