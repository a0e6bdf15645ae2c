//! The summary of `kcoaster cycles` for a person. It does not grow with the input, unless a whole
//! table is asked for.

use std::io::{self, Write};

use kcoaster::table::{Summary, mean_cycle_rows};
use kcoaster::{Cycle, Extreme, Flag};
use kcoaster_plot::Narrator;

use super::{Answer, Table};
use crate::escape;
use crate::output::Out;
use crate::summary::{self, CELL, counted};

/// The most peaks, and the most episodes, that are listed.
const LISTED: usize = 10;
/// Of more peaks than that, this many are listed after the figures of all.
const SAMPLE: usize = 5;

type Line = Vec<String>;

pub fn write(out: &mut Out, answer: &Answer, table: Table) -> io::Result<()> {
    let (found, narrator) = (answer.found, answer.narrator());
    let flagged = flags(found.cycles());
    if table == Table::Summary {
        let Summary { reason, cautions, .. } = answer.summary();
        let cautions: String = cautions.split_whitespace().map(|it| format!("; {it}")).collect();
        return match reason {
            Some(why) => writeln!(out, "{}: {why}", answer.headline()),
            None => writeln!(out, "{}; {flagged}{cautions}", answer.headline()),
        };
    }
    match narrator.why_none() {
        Some(why) => writeln!(out, "{}: {why}", answer.headline())?,
        None => writeln!(out, "{}", answer.headline())?,
    }
    if let Some(evidence) = found.evidence() {
        let named: Vec<_> = evidence.named().map(|(name, n)| format!("{name} {n:.2}")).collect();
        let which = if found.reason().is_some() { "best evidence" } else { "evidence" };
        writeln!(out, "{which}: {}", named.join(", "))?;
    }
    let are_many = answer.events().len() > LISTED;
    if are_many {
        intervals(out, answer)?;
        writeln!(out, "{flagged}")?;
    }
    for &scale in found.other_scales().iter().filter(|&&it| found.best_scale() != Some(it)) {
        writeln!(out, "{}", narrator.other_scale(scale))?;
    }
    if !answer.series.is_empty() {
        summary::chart(out, || answer.plot())?;
    }
    match table {
        Table::Episodes => episodes(out, answer, usize::MAX),
        Table::MeanCycle => mean_cycle(out, answer),
        _ => {
            if are_many || found.episodes().len() > 1 {
                episodes(out, answer, LISTED)?;
            }
            events(out, answer, if are_many { SAMPLE } else { LISTED })
        }
    }
}

/// The least, the median and the greatest interval, in time where that is known.
fn intervals(out: &mut Out, answer: &Answer) -> io::Result<()> {
    let interval = |event: &Extreme| match answer.unit() {
        Some(_) => event.interval_time,
        None => event.interval.map(|rows| rows as f64),
    };
    let mut all: Vec<f64> = answer.events().iter().filter_map(interval).collect();
    all.sort_unstable_by(f64::total_cmp);
    let Some(last) = all.len().checked_sub(1) else { return Ok(()) };
    let median = all[last / 2].midpoint(all[all.len() / 2]);
    let [least, median, most] = [all[0], median, all[last]].map(Narrator::number);
    let unit = answer.unit().map_or("rows", |unit| unit.name());
    writeln!(out, "intervals: {least} to {most} {unit}, with a median of {median}")
}

/// `flagged: 3 of 116 cycles (2 long, 2 short)`
fn flags(cycles: &[Cycle]) -> String {
    let mut tally: Vec<(Flag, usize)> = Vec::new();
    for flag in cycles.iter().flat_map(|cycle| cycle.flags.iter()) {
        match tally.iter_mut().find(|(seen, _)| *seen == flag) {
            Some((_, count)) => *count += 1,
            None => tally.push((flag, 1)),
        }
    }
    tally.sort_by_key(|&(flag, _)| flag as u8);
    let kinds: Line =
        tally.iter().map(|(flag, count)| format!("{count} {}", flag.name())).collect();
    let all = counted(cycles.len(), "cycle");
    match cycles.iter().filter(|cycle| !cycle.flags.is_empty()).count() {
        0 => format!("flagged: none of {all}"),
        flagged => format!("flagged: {flagged} of {all} ({})", kinds.join(", ")),
    }
}

fn episodes(out: &mut Out, answer: &Answer, most: usize) -> io::Result<()> {
    let all = answer.found.episodes();
    let lines = all.iter().take(most).enumerate().map(|(number, episode)| {
        vec![
            number.to_string(),
            answer.place(episode.start),
            answer.place(episode.end),
            episode.peaks.to_string(),
            or_dash(episode.period.map(|rows| answer.narrator().span(rows, episode.period_time))),
            or_dash(episode.amplitude.map(Narrator::number)),
        ]
    });
    let events = if answer.found.is_inverted() { "valleys" } else { "peaks" };
    aligned(out, &["episode", "from", "to", events, "period", "amplitude"], lines.collect())?;
    match all.len().saturating_sub(most) {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --episodes lists them all"),
    }
}

fn mean_cycle(out: &mut Out, answer: &Answer) -> io::Result<()> {
    let lines = mean_cycle_rows(answer.found).map(|(phase, mean, by)| {
        vec![format!("{phase}%"), Narrator::number(mean), Narrator::number(by)]
    });
    aligned(out, &["phase", "mean", "deviation"], lines.collect())
}

/// A line for each of the first peaks, with its cycle if that is whole.
fn events(out: &mut Out, answer: &Answer, most: usize) -> io::Result<()> {
    let all = answer.events();
    let (event, first, second) = match answer.found.is_inverted() {
        true => ("valley", "fall", "rise"),
        false => ("peak", "rise", "fall"),
    };
    let head = [event, "value", "interval", "from", "to", "amplitude", first, second, ""];
    aligned(out, &head, all.iter().take(most).map(|event| line(answer, event)).collect())?;
    match all.len().saturating_sub(most) {
        0 => Ok(()),
        more => writeln!(out, "and {more} more; --format csv or json has them all"),
    }
}

fn line(answer: &Answer, event: &Extreme) -> Line {
    let cycles = answer.found.cycles();
    let cycle = cycles.binary_search_by_key(&event.index, |cycle| cycle.peak).ok();
    let cycle = cycle.map(|i| &cycles[i]);
    let length = |rows: usize, time: Option<f64>| Narrator::number(time.unwrap_or(rows as f64));
    let flags = cycle.into_iter().flat_map(|cycle| cycle.flags.iter().map(Flag::name));
    let doubts: Vec<&str> = flags.chain(event.provisional.then_some("provisional")).collect();
    vec![
        answer.place(event.index),
        escape::brief(&answer.series.value(event.position).to_string(), CELL),
        or_dash(
            event.interval.map(|rows| answer.narrator().span(rows as f64, event.interval_time)),
        ),
        or_dash(cycle.map(|cycle| answer.place(cycle.start))),
        or_dash(cycle.map(|cycle| answer.place(cycle.end))),
        or_dash(cycle.map(|cycle| Narrator::number(cycle.amplitude))),
        or_dash(cycle.map(|cycle| length(cycle.rise, cycle.rise_time))),
        or_dash(cycle.map(|cycle| length(cycle.fall, cycle.fall_time))),
        doubts.join(", "),
    ]
}

fn or_dash(cell: Option<String>) -> String {
    cell.unwrap_or_else(|| "-".into())
}

/// A table after a blank line, unless it is empty. Columns that have a heading align on the right.
fn aligned(out: &mut Out, head: &[&str], mut lines: Vec<Line>) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    lines.insert(0, head.iter().map(|&name| name.into()).collect());
    let width = |column: usize| match head[column] {
        "" => 0,
        _ => lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0),
    };
    let widths: Vec<usize> = (0..head.len()).map(width).collect();
    out.text("\n")?;
    for line in &lines {
        let cells = line.iter().zip(&widths).map(|(cell, width)| format!("{cell:>width$}"));
        writeln!(out, "{}", cells.collect::<Line>().join("  ").trim_end())?;
    }
    Ok(())
}
