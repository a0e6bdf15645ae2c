//! What is wrong with the times of a series, in the words of every front end.

use super::{TimeFlaw, Timeline};

impl TimeFlaw {
    /// A sentence on this flaw of `timeline`, to which a front end adds its own remedy.
    ///
    /// `time` spells the time of a row, and `at` that time with the row's place in the input.
    #[doc(hidden)]
    pub fn describe(
        self,
        timeline: &Timeline,
        time: &dyn Fn(usize) -> String,
        at: &dyn Fn(usize) -> String,
    ) -> String {
        let timed = |end: usize| (0..end).filter(|&row| timeline.has_time(row));
        let last_before = |row: usize| time(timed(row).next_back().unwrap_or(0));
        let step_to = |row: usize| format!("from {} to {}", last_before(row), at(row));
        let plural = |count: usize| if count == 1 { "" } else { "s" };
        match self {
            TimeFlaw::Backward => {
                let first = time(timed(timeline.len()).next().unwrap_or(0));
                format!("time runs backwards, from {first} to {}", last_before(timeline.len()))
            }
            TimeFlaw::Unordered { row } => {
                format!("time is out of order: it goes back {}", step_to(row))
            }
            TimeFlaw::Stacked { row } => {
                format!("time starts over at {}, as if several series were stacked", at(row))
            }
            TimeFlaw::Repeats { row, count } => {
                format!("the time repeats in {count} row{}, first {}", plural(count), at(row))
            }
            TimeFlaw::ClockChanges { row, count } => format!(
                "took {count} step{} for a change of the clock for summer time, first {}",
                plural(count),
                step_to(row)
            ),
            TimeFlaw::Holes { longest, count } => {
                // Twelve digits leave out those that come from rounding.
                let step = timeline.step().unwrap_or_default();
                let step = format!("{step:.11e}").parse().unwrap_or(step);
                let unit = timeline.unit().map_or("", |unit| unit.name());
                let unit = if step == 1.0 { unit.trim_end_matches('s') } else { unit };
                let usual = format!("where the usual step is {step} {unit}");
                let several = format!("{count} holes: the longest");
                let which = if count == 1 { "a hole: it" } else { &several };
                format!("time has {which} jumps {}, {}", step_to(longest.after), usual.trim_end())
            }
        }
    }
}
