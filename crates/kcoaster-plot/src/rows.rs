//! The horizontal axis of a series: where rows stand, and which of them get a tick.

use kcoaster::TimeUnit;

use crate::axis::{Tick, round_step};
use crate::text;

/// The label of each row.
pub type Labels<'a> = &'a dyn Fn(usize) -> String;

/// The lengths of the year, month, day and hour at the start of `2014-08-11 15:30`.
const PERIODS: [usize; 4] = [4, 7, 10, 13];

/// The place of `row`, from 0 to 1.
pub fn place(row: f64, rows: usize) -> f32 {
    if rows > 1 { (row / (rows - 1) as f64) as f32 } else { 0.5 }
}

/// Ticks at round indices, for rows that have those from `first` on.
pub fn index_ticks(first: usize, rows: usize) -> Vec<Tick> {
    let step = round_step((rows as f64 / 12.0).max(1.0)) as usize;
    let indices = (first.next_multiple_of(step)..first + rows).step_by(step);
    indices.map(|index| tick(index - first, rows, &index.to_string())).collect()
}

/// Ticks at round times and the name of their unit, for rows that are `step` seconds apart from
/// `first` steps on.
pub fn clock_ticks(first: usize, rows: usize, step: f64) -> Option<(Vec<Tick>, &'static str)> {
    /// A unit is used once the rows span this many of it.
    const ENOUGH: f64 = 3.0;
    const UNITS: [TimeUnit; 4] =
        [TimeUnit::Years, TimeUnit::Days, TimeUnit::Hours, TimeUnit::Minutes];
    let seconds = rows.checked_sub(1)? as f64 * step;
    let unit = UNITS.into_iter().find(|unit| seconds >= ENOUGH * unit.seconds());
    let unit = unit.unwrap_or(TimeUnit::Seconds);
    let (name, length) = (unit.name(), unit.seconds());
    let (start, span) = (first as f64 * step / length, seconds / length);
    let every = Some(round_step(span / 12.0)).filter(|it| (1e-9..1e15).contains(it))?;
    let decimals = -every.log10().floor() as usize;
    let multiples = (start / every).ceil() as u64..=((start + span) / every) as u64;
    let times = multiples.map(|multiple| multiple as f64 * every);
    let tick =
        |time| Tick { at: ((time - start) / span) as f32, text: format!("{time:.decimals$}") };
    Some((times.map(tick).collect(), name))
}

/// Labelled ticks at round row numbers.
pub fn even_ticks(rows: usize, label: Labels) -> Vec<Tick> {
    let step = round_step((rows as f64 / 12.0).max(1.0)) as usize;
    (0..rows).step_by(step).map(|row| tick(row, rows, &label(row))).collect()
}

/// Ticks where a year, month, day or hour begins; `None` unless the labels are such dates.
pub fn calendar_ticks(rows: usize, label: Labels) -> Option<Vec<Tick>> {
    let last = rows.checked_sub(1)?;
    let samples: Vec<String> =
        (0..=16).map(|i| label(last / 16 * i + last % 16 * i / 16)).collect();
    if !samples.is_sorted() && !samples.iter().rev().is_sorted() {
        return None;
    }
    for length in PERIODS {
        if !samples.iter().all(|sample| has_period(sample, length)) {
            return None;
        }
        let period = |row: usize| label(row).chars().take(length).collect::<String>();
        let mut starts = Vec::new();
        find_changes(0, last, &period, &mut starts)?;
        // The first row opens a period too, unless that period is cut short.
        if matches!(starts[..], [first, second, ..] if first * 20 >= (second - first) * 19) {
            starts.insert(0, 0);
        }
        if starts.len() < 3 {
            continue;
        }
        if length == PERIODS[0] {
            let step = round_step((starts.len() as f64 / 14.0).max(1.0)) as u32;
            starts.retain(|&row| {
                period(row).parse().is_ok_and(|year: u32| year.is_multiple_of(step))
            });
        } else {
            starts = starts.iter().copied().step_by(starts.len().div_ceil(12)).collect();
        }
        let text = |row| if length == PERIODS[3] { label(row) } else { period(row) };
        let ticks = starts.iter().map(|&row| tick(row, rows, &text(row)));
        return (starts.len() >= 2).then(|| ticks.collect());
    }
    None
}

fn tick(row: usize, rows: usize, label: &str) -> Tick {
    Tick { at: place(row as f64, rows), text: text::cut(label, 24) }
}

/// Whether `label` starts like a date and has a whole field that ends at `length`.
fn has_period(label: &str, length: usize) -> bool {
    let digit = |i: usize| label.as_bytes().get(i).is_some_and(u8::is_ascii_digit);
    let separator = |i: usize| i >= 4 && i % 3 == 1;
    (0..=length).all(|i| digit(i) != separator(i))
}

/// Collects the rows of `low + 1..=high` at which `period` changes, by bisection. Gives up when
/// there are too many for them to be periods.
fn find_changes(low: usize, high: usize, period: Labels, found: &mut Vec<usize>) -> Option<()> {
    if period(low) == period(high) {
        return Some(());
    }
    if high - low == 1 {
        found.push(high);
        return (found.len() <= 1000).then_some(());
    }
    let middle = low.midpoint(high);
    find_changes(low, middle, period, found)?;
    find_changes(middle, high, period, found)
}

/// Every n-th of `ticks`, for the least n at which they keep clear of each other. `size` is the
/// share of the axis that a text needs.
pub fn spaced(ticks: &[Tick], size: impl Fn(&str) -> f32) -> Vec<&Tick> {
    let clear = |a: &Tick, b: &Tick| b.at - a.at >= (size(&a.text) + size(&b.text)) / 2.0;
    (1..=ticks.len())
        .map(|n| ticks.iter().step_by(n).collect::<Vec<_>>())
        .find(|chosen| chosen.windows(2).all(|pair| clear(pair[0], pair[1])))
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(rows: usize, label: Labels) -> Option<String> {
        let texts = calendar_ticks(rows, label)?.into_iter().map(|tick| tick.text);
        Some(texts.collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn dates_get_ticks_at_the_longest_period_that_repeats() {
        let month = |row: usize| format!("{}-{:02}", 1998 + row / 12, row % 12 + 1);
        assert_eq!(ticks(40, &month).unwrap(), "1998 1999 2000 2001");
        assert_eq!(ticks(40, &|row| month(row + 6)).unwrap(), "1999 2000 2001");
        assert_eq!(ticks(600, &month).unwrap().split(' ').nth(1), Some("2005"));
        assert_eq!(ticks(4, &month).unwrap(), "1998-01 1998-02 1998-03 1998-04");
        assert_eq!(ticks(40, &|row| month(39 - row)).unwrap(), "2000 1999 1998");
    }

    #[test]
    fn other_labels_are_not_taken_for_dates() {
        assert_eq!(ticks(50, &|row| format!("{}", 100_000 + row * 100)), None);
        assert_eq!(ticks(50, &|row| format!("{}", 1000 + row * 7919 % 997)), None);
        assert_eq!(ticks(50, &|row| format!("sämple {row}")), None);
    }
}
