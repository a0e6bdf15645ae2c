//! The JSON and the CSV of `kcoaster cycles`.

use std::io::{self, Write};

use kcoaster::{Cycle, Cycles, Evidence, Extreme};
use kcoaster_read::{Series, Value};
use serde::{Serialize, Serializer};

use crate::job::Job;
use crate::json::{self, list, object};
use crate::output::{Format, Out};

pub fn json(out: &mut Out, job: &Job, found: &Cycles) -> io::Result<()> {
    let series = job.series;
    let extreme = |extreme: &Extreme| {
        object()
            .with("index", series.index(extreme.index))
            .with("label", series.label(extreme.index))
            .with("value", json::value(series.value(extreme.position)))
            .with("turn_index", series.index(extreme.turn_index))
            .with("provisional", extreme.provisional)
    };
    let timeline = series.timeline();
    let cycle = |cycle: &Cycle| {
        object()
            .with("start", series.index(cycle.start))
            .with("peak", series.index(cycle.peak))
            .with("end", series.index(cycle.end))
            .with_some("start_label", series.label(cycle.start))
            .with_some("peak_label", series.label(cycle.peak))
            .with_some("end_label", series.label(cycle.end))
            .with("amplitude", json::value(Value::F64(cycle.amplitude)))
            .with("rise", cycle.rise)
            .with("fall", cycle.fall)
            .with("duration", cycle.duration)
            .with_some("rise_time", timeline.map(|_| cycle.rise_time))
            .with_some("fall_time", timeline.map(|_| cycle.fall_time))
            .with_some("duration_time", timeline.map(|_| cycle.duration_time))
            .with("provisional", cycle.provisional)
    };
    let time = timeline.map(|timeline| {
        let unit = timeline.unit().map(|unit| unit.name());
        object().with("unit", unit).with("period", found.period_time())
    });
    let other_scales = found.other_scales().iter().map(|scale| {
        object()
            .with("k", scale.k)
            .with("period", scale.period)
            .with_some("period_time", scale.period_time)
            .with("peaks", scale.peaks)
    });
    out.json(
        object()
            .with("k", found.k())
            .with("strict", job.finder.is_strict())
            .with("n", series.rows())
            .with("missing", series.missing())
            .with("peaks", list(found.peaks().iter().map(extreme)))
            .with("valleys", list(found.valleys().iter().map(extreme)))
            .with("cycles", list(found.cycles().iter().map(cycle)))
            .with("period", found.period())
            .with_some("time", time)
            .with("evidence", Named(found.evidence()))
            .with("other_scales", list(other_scales))
            .with("wild", list(found.wild().iter().map(|&row| series.index(row))))
            .with("merged", found.merged())
            .with("reason", found.reason().map(|reason| reason.to_string())),
    )
}

/// The evidence as an object, which is empty if there is none.
struct Named<'a>(Option<&'a Evidence>);

impl Serialize for Named<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.into_iter().flat_map(Evidence::named))
    }
}

/// A row for each cycle. The columns are the same with times and without, so that the tables of
/// several groups fit under one header.
pub fn cycles_csv(out: &mut Out, series: &Series, found: &Cycles) -> io::Result<()> {
    out.text(
        "start,start_label,start_value,peak,peak_label,peak_value,end,end_label,end_value,\
         amplitude,rise,fall,duration,rise_time,fall_time,duration_time,time_unit,provisional\n",
    )?;
    let unit =
        series.timeline().and_then(|timeline| timeline.unit()).map_or("", |unit| unit.name());
    for cycle in found.cycles() {
        for row in [cycle.start, cycle.peak, cycle.end] {
            row_and_value(out, series, row)?;
        }
        number(out, Some(cycle.amplitude))?;
        write!(out, "{},{},{},", cycle.rise, cycle.fall, cycle.duration)?;
        for time in [cycle.rise_time, cycle.fall_time, cycle.duration_time] {
            number(out, time)?;
        }
        writeln!(out, "{unit},{}", cycle.provisional)?;
    }
    Ok(())
}

/// A row for each peak and valley.
pub fn turns_csv(out: &mut Out, series: &Series, found: &Cycles) -> io::Result<()> {
    out.text("kind,index,label,value,turn_index,provisional\n")?;
    for extreme in found.extremes() {
        write!(out, "{},", extreme.kind.name())?;
        row_and_value(out, series, extreme.index)?;
        writeln!(out, "{},{}", series.index(extreme.turn_index), extreme.provisional)?;
    }
    Ok(())
}

/// The cells `index`, `label` and `value` of an extreme's row, each with a comma after it.
fn row_and_value(out: &mut Out, series: &Series, row: usize) -> io::Result<()> {
    out.row_cells(series, row)?;
    let position = series.position_of(row).expect("an extreme has a value");
    out.value(series.value(position), Format::Csv)?;
    out.text(",")
}

/// A cell with a comma after it.
fn number(out: &mut Out, number: Option<f64>) -> io::Result<()> {
    if let Some(number) = number {
        out.value(Value::F64(number), Format::Csv)?;
    }
    out.text(",")
}
