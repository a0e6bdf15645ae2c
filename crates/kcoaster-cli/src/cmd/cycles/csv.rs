//! The tables of `kcoaster cycles` as CSV.
//!
//! The columns are the same with times and without, so that the tables of several series fit under
//! one header. Each helper writes its cells with a comma after them.

use std::io::{self, Write};

use kcoaster::Flag;
use kcoaster_read::{Series, Value};

use super::{Answer, Table};
use crate::output::{Format, Out};

pub fn write(out: &mut Out, answer: &Answer, table: Table) -> io::Result<()> {
    let unit = answer.unit().map_or("", |unit| unit.name());
    match table {
        Table::Cycles => cycles(out, answer, unit),
        Table::Turns => turns(out, answer, unit),
        Table::Episodes => episodes(out, answer, unit),
        Table::MeanCycle => mean_cycle(out, answer),
    }
}

fn cycles(out: &mut Out, answer: &Answer, unit: &str) -> io::Result<()> {
    out.text(
        "start,start_label,start_value,peak,peak_label,peak_value,end,end_label,end_value,\
         amplitude,rise,fall,duration,rise_time,fall_time,duration_time,time_unit,provisional,\
         episode,interval,interval_time,likeness,flags\n",
    )?;
    for cycle in answer.found.cycles() {
        for row in [cycle.start, cycle.peak, cycle.end] {
            row_and_value(out, answer.series, row)?;
        }
        numbers(out, [Some(cycle.amplitude)])?;
        counts(out, [cycle.rise, cycle.fall, cycle.duration].map(Some))?;
        numbers(out, [cycle.rise_time, cycle.fall_time, cycle.duration_time])?;
        write!(out, "{unit},{},", cycle.provisional)?;
        counts(out, [Some(cycle.episode), cycle.interval])?;
        numbers(out, [cycle.interval_time, cycle.likeness])?;
        out.join(" ", cycle.flags.iter().map(Flag::name), Out::text)?;
        out.text("\n")?;
    }
    Ok(())
}

fn turns(out: &mut Out, answer: &Answer, unit: &str) -> io::Result<()> {
    out.text(
        "kind,index,label,value,turn_index,provisional,\
         episode,interval,interval_time,fine_index,fine_time,time_unit\n",
    )?;
    for extreme in answer.found.extremes() {
        write!(out, "{},", extreme.kind.name())?;
        row_and_value(out, answer.series, extreme.index)?;
        write!(out, "{},{},", answer.series.index(extreme.turn_index), extreme.provisional)?;
        counts(out, [Some(extreme.episode), extreme.interval])?;
        let fine_index = Some(answer.fine_index(extreme));
        numbers(out, [extreme.interval_time, fine_index, answer.fine_time(extreme)])?;
        writeln!(out, "{unit}")?;
    }
    Ok(())
}

fn episodes(out: &mut Out, answer: &Answer, unit: &str) -> io::Result<()> {
    out.text(
        "episode,start,start_label,end,end_label,peaks,period,amplitude,period_time,time_unit\n",
    )?;
    for (number, episode) in answer.found.episodes().iter().enumerate() {
        counts(out, [Some(number)])?;
        out.row_cells(answer.series, episode.start)?;
        out.row_cells(answer.series, episode.end)?;
        counts(out, [Some(episode.peaks)])?;
        numbers(out, [episode.period, episode.amplitude, episode.period_time])?;
        writeln!(out, "{unit}")?;
    }
    Ok(())
}

fn mean_cycle(out: &mut Out, answer: &Answer) -> io::Result<()> {
    out.text("phase,mean,deviation\n")?;
    let Some(cycle) = answer.found.mean_cycle() else { return Ok(()) };
    for (phase, (&mean, &deviation)) in cycle.mean.iter().zip(&cycle.deviation).enumerate() {
        counts(out, [Some(phase)])?;
        out.join(",", [mean, deviation], |out, it| out.value(Value::F64(it), Format::Csv))?;
        out.text("\n")?;
    }
    Ok(())
}

/// The cells `index`, `label` and `value` of an extreme's row.
fn row_and_value(out: &mut Out, series: &Series, row: usize) -> io::Result<()> {
    out.row_cells(series, row)?;
    let position = series.position_of(row).expect("an extreme has a value");
    out.value(series.value(position), Format::Csv)?;
    out.text(",")
}

fn numbers(out: &mut Out, numbers: impl IntoIterator<Item = Option<f64>>) -> io::Result<()> {
    for number in numbers {
        number.map(|number| out.value(Value::F64(number), Format::Csv)).transpose()?;
        out.text(",")?;
    }
    Ok(())
}

fn counts(out: &mut Out, counts: impl IntoIterator<Item = Option<usize>>) -> io::Result<()> {
    for count in counts {
        count.map(|count| out.integer(count)).transpose()?;
        out.text(",")?;
    }
    Ok(())
}
