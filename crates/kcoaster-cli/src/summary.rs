//! The parts of a text summary for a person. None of them grows with the input.

use std::io::{self, IsTerminal, Write};
use std::ops::RangeInclusive;

use kcoaster::{Direction, Run, Turn};
use kcoaster_plot::Plot;
use kcoaster_read::{Series, Value};

use crate::escape;
use crate::output::Out;

/// The most turns that are listed.
const TURNS: usize = 10;
/// The most characters of a word that is shown.
const WORD: usize = 200;
/// The most characters of a name, a label or a value.
pub const CELL: usize = 40;
/// The widths of a chart, in columns.
const CHART_WIDTHS: RangeInclusive<usize> = 40..=120;
/// The width of a terminal that does not tell its own.
const USUAL_COLUMNS: usize = 80;

/// `1 run`, `2 runs`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// One line on the runs and turns of a rollercoaster.
pub fn runs(out: &mut Out, mut runs: impl Iterator<Item = Run>) -> io::Result<()> {
    let Some(first) = runs.next() else { return Ok(()) };
    let mut least = first.levels;
    let mut most = first.levels;
    let mut peaks = 0;
    let mut valleys = 0;
    for run in runs {
        least = least.min(run.levels);
        most = most.max(run.levels);
        // Each run but the first starts at a turn.
        match run.direction {
            Direction::Down => peaks += 1,
            Direction::Up => valleys += 1,
        }
    }
    let levels = if least == most { most.to_string() } else { format!("{least} to {most}") };
    writeln!(
        out,
        "{} of {levels} levels, starting {}: {} and {}",
        counted(peaks + valleys + 1, "run"),
        first.direction.name(),
        counted(peaks, "peak"),
        counted(valleys, "valley")
    )
}

/// The word itself, if it is short.
pub fn word<'a>(
    out: &mut Out,
    separator: &str,
    values: impl ExactSizeIterator<Item = Value<'a>>,
) -> io::Result<()> {
    if (1..=WORD).contains(&values.len()) {
        let values: Vec<String> = values.map(|value| value.to_string()).collect();
        let word = values.join(separator);
        if word.chars().count() <= WORD {
            writeln!(out, "word: {}", escape::plain(&word))?;
        }
    }
    Ok(())
}

/// The first turns, one a line: `peak 2014-08-11 35.6  (index 953)`. `remark` ends each line.
pub fn turns(
    out: &mut Out,
    series: &Series,
    mut turns: impl Iterator<Item = Turn>,
    remark: impl Fn(Turn) -> String,
) -> io::Result<()> {
    let describe = |turn: Turn| {
        let label = series.label(series.row_of(turn.start)).filter(|label| !label.is_empty());
        let label = label.map(|label| escape::brief(label, CELL) + " ").unwrap_or_default();
        let value = escape::brief(&series.value(turn.start).to_string(), CELL);
        (turn, format!("{:>6} {label}{value}", turn.kind.name()))
    };
    let lines: Vec<_> = turns.by_ref().take(TURNS).map(describe).collect();
    let Some(width) = lines.iter().map(|(_, line)| line.chars().count()).max() else {
        return Ok(());
    };
    out.text("\n")?;
    for (turn, line) in lines {
        let place = match (series.index_of(turn.start), series.index_of(turn.end)) {
            (start, end) if start == end => format!("index {start}"),
            (start, end) => format!("indices {start} to {end}"),
        };
        writeln!(out, "{line:width$}  ({place}{})", remark(turn))?;
    }
    match turns.count() {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --format json or csv has them all"),
    }
}

/// A chart, if standard output is a terminal that can show it.
pub fn chart(out: &mut Out, plot: impl FnOnce() -> Plot) -> io::Result<()> {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    if !io::stdout().is_terminal() || set("TERM").is_some_and(|term| term == "dumb") {
        return Ok(());
    }
    let columns =
        terminal_size::terminal_size().map_or(USUAL_COLUMNS, |(width, _)| usize::from(width.0));
    // Some terminals wrap a line that fills the last column.
    let width = columns.saturating_sub(1).min(*CHART_WIDTHS.end());
    if !CHART_WIDTHS.contains(&width) {
        return Ok(());
    }
    let color = set("NO_COLOR").is_none();
    #[cfg(windows)]
    let color = color && anstyle_query::windows::enable_ansi_colors().unwrap_or(false);
    write!(out, "\n{}", plot().to_terminal(width, color))
}
