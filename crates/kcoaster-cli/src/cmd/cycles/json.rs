//! The JSON of `kcoaster cycles`. A field of time is there only if the rows have times.

use std::io;

use kcoaster::table::{CYCLES, Cell, Column, EPISODES, ROWS, SUMMARY, TURNS};
use kcoaster::{Evidence, Flag, OtherScale};
use serde::{Serialize, Serializer};

use super::cells::{self, Shown};
use super::{Answer, Table};
use crate::json::{self, Members, Object, Visitor, list, object, object_of};
use crate::output::Out;

pub fn write(out: &mut Out, answer: &Answer, table: Table) -> io::Result<()> {
    match table {
        Table::Summary => {
            let row = answer.summary();
            let cell = |column: &Column<_>| cells::shown(answer, &column.cell, &row);
            flat(out, SUMMARY.iter().map(|it| (it.name, cell(it))))
        }
        Table::Rows => {
            let rows = records(answer, ROWS, answer.found.phases().enumerate());
            out.json(whole(answer).with_records("rows", rows))
        }
        _ => out.json(whole(answer)),
    }
}

pub fn summary_of_error(out: &mut Out, error: &str) -> io::Result<()> {
    flat(out, SUMMARY.iter().map(|it| (it.name, cells::of_error(it.name, error))))
}

/// Writes one row of a table as an object.
pub fn flat<'a>(
    out: &mut Out,
    cells: impl Iterator<Item = (&'static str, Option<Shown<'a>>)>,
) -> io::Result<()> {
    out.json(object_of(Flat(cells.collect())))
}

fn whole(answer: &Answer) -> Object<impl Members> {
    let Answer { job, series, found, times, .. } = *answer;
    let time = times.map(|times| {
        object()
            .with("unit", times.unit().map(|unit| unit.name()))
            .with("period", found.period_time())
            .with("rate", found.rate().map(|rate| rate.cycles))
            .with("rate_unit", found.rate().map(|rate| rate.unit_name()))
    });
    let mean_cycle = found.mean_cycle().map(|it| {
        object().with("mean", &it.mean).with("deviation", &it.deviation).with("cycles", it.cycles)
    });
    let cautions = answer.cautions().into_iter().map(|it| (it.kind, it.text));
    let evidence = found.evidence().into_iter().flat_map(Evidence::named);
    let episodes = found.episodes().iter().copied().enumerate();
    object()
        .with("k", found.k())
        .with("strict", job.finder.is_strict())
        .with("n", series.rows())
        .with("missing", series.missing())
        .with_records("peaks", records(answer, TURNS, found.peaks().iter().copied()))
        .with_records("valleys", records(answer, TURNS, found.valleys().iter().copied()))
        .with_records("cycles", records(answer, CYCLES, found.cycles().iter().copied()))
        .with("period", found.period())
        .with_some("time", time)
        .with("evidence", object_of(Flat(evidence.collect())))
        .with("other_scales", list(found.other_scales().iter().copied().map(scale)))
        .with("wild", list(found.wild().iter().map(|&row| series.index(row))))
        .with("merged", found.merged())
        .with("reason", answer.narrator().why_none())
        .with("best_scale", found.best_scale().map(scale))
        .with("cautions", object_of(Flat(cautions.collect())))
        .with("inverted", found.is_inverted())
        .with_records("episodes", records(answer, EPISODES, episodes))
        .with("mean_cycle", mean_cycle)
}

fn records<'a, T>(
    answer: &'a Answer<'a>,
    columns: &'a [Column<T>],
    rows: impl Iterator<Item = T>,
) -> impl Iterator<Item = Object<Record<'a, T>>> {
    rows.map(move |row| object_of(Record { answer, columns, row }))
}

/// A row of one of the library's tables, within the whole answer.
struct Record<'a, T> {
    answer: &'a Answer<'a>,
    columns: &'a [Column<T>],
    row: T,
}

impl<T> Members for Record<'_, T> {
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        for Column { name, cell, .. } in self.columns.iter().filter(|it| !it.is_flat_only) {
            match (cell, cells::shown(self.answer, cell, &self.row)) {
                (Cell::Duration(_) | Cell::Instant(_), _) if self.answer.times.is_none() => {}
                // A row's own label is always there, and those of its landmarks only if they exist.
                (Cell::Label(_), None) if *name != "label" => {}
                (_, shown) => visitor.member(name, &shown)?,
            }
        }
        Ok(())
    }
}

impl Serialize for Shown<'_> {
    #[inline(always)]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Shown::Whole(number) => number.serialize(serializer),
            Shown::Value(value) => json::value(value).serialize(serializer),
            Shown::Text(text) => text.serialize(serializer),
            Shown::Truth(truth) => truth.serialize(serializer),
            Shown::Flags(flags) => serializer.collect_seq(flags.iter().map(Flag::name)),
        }
    }
}

fn scale(scale: OtherScale) -> impl Serialize {
    object()
        .with("k", scale.k)
        .with("period", scale.period)
        .with_some("period_time", scale.period_time)
        .with("peaks", scale.peaks)
}

/// Members of one type.
struct Flat<T>(Vec<(&'static str, T)>);

impl<T: Serialize> Members for Flat<T> {
    fn visit<V: Visitor>(&self, visitor: &mut V) -> Result<(), V::Error> {
        self.0.iter().try_for_each(|(name, value)| visitor.member(name, value))
    }
}
