//! The summary of `kcoaster cycles` for a person. It does not grow with the input.

use std::io::{self, Write};

use kcoaster::{Cycle, Cycles, Extreme};
use kcoaster_plot::Plot;
use kcoaster_read::Series;

use crate::escape;
use crate::output::Out;
use crate::summary::{self, CELL, counted};

/// The most peaks that are listed.
const PEAKS: usize = 10;
/// The significant digits of a number that was computed.
const DIGITS: i32 = 4;

/// What was found, in one line: `4 peaks and 3 valleys, about 358 days apart (k = 19)`.
pub fn headline(series: &Series, found: &Cycles, strict: bool) -> String {
    let strict = if strict { ", strict" } else { "" };
    let k = found.k().map(|k| format!(" (k = {k}{strict})")).unwrap_or_default();
    if found.reason().is_some() {
        return format!("no cycles{k}");
    }
    let peaks = counted(found.peaks().len(), "peak");
    let valleys = counted(found.valleys().len(), "valley");
    match found.period() {
        Some(rows) => {
            let period = span(series, rows, found.period_time());
            format!("{peaks} and {valleys}, with a period of about {period}{k}")
        }
        None => format!("{peaks} and {valleys}{k}"),
    }
}

pub fn write(
    out: &mut Out,
    series: &Series,
    found: &Cycles,
    headline: &str,
    plot: impl FnOnce() -> Plot,
) -> io::Result<()> {
    match found.reason() {
        Some(reason) => writeln!(out, "{headline}: {reason}")?,
        None => writeln!(out, "{headline}")?,
    }
    if let Some(evidence) = found.evidence() {
        let named: Vec<_> = evidence.named().map(|(name, n)| format!("{name} {n:.2}")).collect();
        let which = if found.reason().is_some() { "best evidence" } else { "evidence" };
        writeln!(out, "{which}: {}", named.join(", "))?;
    }
    for scale in found.other_scales() {
        let peaks = counted(scale.peaks, "peak");
        let period = span(series, scale.period, scale.period_time);
        writeln!(out, "also {peaks}, with a period of about {period}: -k {} finds them", scale.k)?;
    }
    if !series.is_empty() {
        summary::chart(out, plot)?;
    }
    if !found.peaks().is_empty() {
        out.text("\n")?;
        table(out, series, found)?;
    }
    Ok(())
}

/// A line for each of the first peaks, with its cycle if that is whole.
fn table(out: &mut Out, series: &Series, found: &Cycles) -> io::Result<()> {
    let shown = &found.peaks()[..found.peaks().len().min(PEAKS)];
    let head = ["peak", "value", "from", "to", "amplitude", "rise", "fall", "duration", ""];
    let mut lines = vec![head.map(String::from).to_vec()];
    lines.extend(shown.iter().map(|peak| line(series, found, peak)));
    let width = |column: usize| {
        let cells = lines.iter().filter_map(|line| line.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    for line in &lines {
        let cells = line.iter().enumerate().map(|(i, cell)| format!("{cell:>0$}", width(i)));
        writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    match found.peaks().len() - shown.len() {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --format csv or json has them all"),
    }
}

fn line(series: &Series, found: &Cycles, peak: &Extreme) -> Vec<String> {
    let value = escape::brief(&series.value(peak.position).to_string(), CELL);
    let mut cells = vec![place(series, peak.index), value];
    match found.cycles().binary_search_by_key(&peak.index, |cycle| cycle.peak) {
        Ok(i) => cells.extend(cycle_cells(series, &found.cycles()[i])),
        Err(_) => cells.resize(cells.len() + CYCLE_CELLS, "-".into()),
    }
    cells.extend(peak.provisional.then(|| "provisional".into()));
    cells
}

const CYCLE_CELLS: usize = 6;

fn cycle_cells(series: &Series, cycle: &Cycle) -> [String; CYCLE_CELLS] {
    let length = |rows: usize, time: Option<f64>| time.map_or_else(|| rows.to_string(), rounded);
    [
        place(series, cycle.start),
        place(series, cycle.end),
        rounded(cycle.amplitude),
        length(cycle.rise, cycle.rise_time),
        length(cycle.fall, cycle.fall_time),
        span(series, cycle.duration as f64, cycle.duration_time),
    ]
}

/// The label of a row, or else its index.
pub fn place(series: &Series, row: usize) -> String {
    match series.label(row).filter(|label| !label.is_empty()) {
        Some(label) => escape::brief(label, CELL),
        None => format!("index {}", series.index(row)),
    }
}

/// A length with its unit: in real time if that is known, and otherwise in rows.
fn span(series: &Series, rows: f64, time: Option<f64>) -> String {
    match (time, series.timeline().and_then(|timeline| timeline.unit())) {
        (Some(time), Some(unit)) => format!("{} {}", rounded(time), unit.name()),
        (Some(time), None) => format!("{} ({} rows)", rounded(time), rounded(rows)),
        (None, _) => format!("{} rows", rounded(rows)),
    }
}

/// A number to [`DIGITS`] significant digits, or to a whole number if that is finer.
fn rounded(number: f64) -> String {
    if number.abs() >= 10f64.powi(DIGITS) && number.abs() < 1e15 {
        return format!("{number:.0}");
    }
    let short: f64 = format!("{number:.0$e}", DIGITS as usize - 1).parse().unwrap_or(number);
    let text = format!("{short:?}");
    text.strip_suffix(".0").unwrap_or(&text).to_string()
}

#[cfg(test)]
mod tests {
    #[test]
    fn numbers_are_short() {
        let numbers =
            [33.449_999_999, 365.0, 0.000_123_456, 123_456.7, 1.234_56e300, f64::INFINITY];
        let texts = ["33.45", "365", "0.0001235", "123457", "1.235e300", "inf"];
        assert_eq!(numbers.map(super::rounded), texts);
    }
}
