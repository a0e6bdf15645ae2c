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
use std::collections::HashMap;

use super::Timeline;

/// The least and the most rows in which stacked series are looked for.
const PROBED_ROWS: (usize, usize) = (1 << 12, 1 << 21);

/// The times of the first rows of a table, which have some flaw.
pub(super) struct Sample {
    /// How many rows it covers.
    pub reach: usize,
    /// The rows that have a time, each with its time's place among the distinct ones.
    rows: Vec<(usize, u32)>,
    /// How many of them have the time of an earlier one.
    repeats: usize,
    /// The most rows that share one time.
    crowd: usize,
}

impl Sample {
    /// A few times as many rows as it takes for time to advance, and to fail to. `None` if that is
    /// more than are probed.
    pub(super) fn new(timeline: &Timeline) -> Option<Self> {
        let most = timeline.len().min(PROBED_ROWS.1);
        let mut steps = timeline.steps().take_while(|step| step.rows.after < most);
        let first = steps.next().map(|step| step.to.cmp(&step.from));
        let turn = steps.find(|step| Some(step.to.cmp(&step.from)) != first);
        let turn = turn.map(|step| step.rows.after).or((most == timeline.len()).then_some(most))?;
        let reach = (4 * turn).max(PROBED_ROWS.0).min(most);

        let timeline = timeline.select(0..reach);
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
        Some(Self { reach, rows, repeats, crowd })
    }

    /// Whether so many times come again after others that sorting would shuffle series into each
    /// other. Neighbours with one time count once, as they may share a coarse stamp.
    pub(super) fn starts_again(&self) -> bool {
        let runs = self.rows.chunk_by(|a, b| a.1 == b.1).count();
        let distinct = self.rows.len() - self.repeats;
        4 * (runs - distinct) >= runs.max(1)
    }

    fn has_many_repeats(&self) -> bool {
        4 * self.repeats >= self.rows.len().max(1)
    }

    /// The fewest of `columns` that tell the series apart: one, two, or else the first so many.
    pub(super) fn categories(&self, columns: &[Vec<u32>]) -> Option<Vec<usize>> {
        // Pairs are tried among this many columns.
        const PAIRED: usize = 6;
        let varying: Vec<usize> = (0..columns.len())
            .filter(|&i| columns[i].len() >= self.reach)
            .filter(|&i| columns[i].iter().any(|&code| code != columns[i][0]))
            .collect();
        let singles = varying.iter().map(|&i| vec![i]);
        let paired = &varying[..varying.len().min(PAIRED)];
        let pairs = paired
            .iter()
            .flat_map(|&b| paired.iter().take_while(move |&&a| a < b).map(move |&a| vec![a, b]));
        let leading = (3..=varying.len()).map(|count| varying[..count].to_vec());
        singles.chain(pairs).chain(leading).find(|choice| {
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
        let back = if is_forward { Ordering::Less } else { Ordering::Greater };
        // A time that repeats within a block is no new start, if others go back.
        let start_anew = |is_restart: &dyn Fn(Ordering) -> bool| {
            let both = borders().zip(steps()).filter(|&(border, step)| border && is_restart(step));
            let both = both.count();
            2 * both >= groups - 1
                && 4 * both > 3 * steps().filter(|&step| is_restart(step)).count()
        };
        borders().filter(|&border| border).count() == groups - 1
            && (start_anew(&|step| step == back) || start_anew(&|step| step != back.reverse()))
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

/// Numbers the distinct `pairs` in order of first appearance. Also gives how many there are.
fn renumber(pairs: impl Iterator<Item = (u32, u32)>) -> (Vec<u32>, usize) {
    let mut known = HashMap::new();
    let mut last = None;
    let codes = pairs.map(|pair| match last {
        Some((same, code)) if same == pair => code,
        _ => {
            let next = known.len() as u32;
            last.insert((pair, *known.entry(pair).or_insert(next))).1
        }
    });
    (codes.collect(), known.len())
}
