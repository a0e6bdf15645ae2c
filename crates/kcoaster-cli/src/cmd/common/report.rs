//! Printing and drawing common rollercoasters.

use std::io::{self, Write};

use kcoaster::{Common, Finder};
use kcoaster_plot::Plot;
use kcoaster_read::Value;

use crate::json::{self, Members, Object, list, object};
use crate::output::{Format, Out};
use crate::search::settings;
use crate::several::{Inputs, SHOWN, write_indices};
use crate::{picture, stderr, summary};

pub fn one(
    out: &mut Out,
    format: Format,
    inputs: &Inputs,
    finder: &Finder,
    common: &Common,
) -> io::Result<()> {
    match format {
        Format::Text => text(out, inputs, finder, common),
        Format::Json => out.json(
            json::settings(finder)
                .with("length", common.len())
                .and(json_members(inputs, common))
                .with("optimal", common.is_optimal())
                .with("upper_bound", common.upper_bound()),
        ),
        Format::Csv => {
            csv_header(out, inputs, "")?;
            csv_rows(out, inputs, common, "")
        }
    }
}

pub fn all(
    out: &mut Out,
    format: Format,
    inputs: &Inputs,
    all: impl Iterator<Item = Common>,
) -> io::Result<()> {
    if format == Format::Csv {
        csv_header(out, inputs, "rollercoaster,")?;
    }
    for (number, common) in all.enumerate() {
        match format {
            Format::Text => {
                let values = values(inputs, &common);
                out.join(inputs.separator(), values, |out, value| out.value(value, format))?;
                out.text("\n")?;
            }
            Format::Json => out.json(json_members(inputs, &common))?,
            Format::Csv => csv_rows(out, inputs, &common, &format!("{number},"))?,
        }
        out.deliver()?;
    }
    Ok(())
}

pub fn plot(inputs: &Inputs, finder: &Finder, common: &Common) -> Plot {
    if inputs.series.len() > SHOWN {
        stderr::note(format_args!("the picture shows the first {SHOWN} inputs"));
    }
    let unproved = if common.is_optimal() { "" } else { " so far" };
    let chart = |input: usize| {
        let (series, found) = (&inputs.series[input], &common.rollercoasters()[input]);
        let (name, kept, all) = (&inputs.names[input], common.len(), series.len());
        picture::draw(series, |at| inputs.height(input, at), found.indices(), found.turns())
            .title(&format!("{name}: {kept} of {all} in common{unproved}, {}", settings(finder)))
    };
    (1..inputs.series.len().min(SHOWN)).map(chart).fold(chart(0), Plot::stack)
}

fn values<'a>(inputs: &'a Inputs, common: &'a Common) -> impl ExactSizeIterator<Item = Value<'a>> {
    common.rollercoasters()[0].indices().iter().map(|&position| inputs.value(0, position))
}

fn text(out: &mut Out, inputs: &Inputs, finder: &Finder, common: &Common) -> io::Result<()> {
    let verdict = match common.is_optimal() {
        true => "proved optimal".into(),
        false => format!("the best so far; at most {} is possible", common.upper_bound()),
    };
    let words = summary::counted(inputs.series.len(), "input");
    writeln!(
        out,
        "length {} in common to {words} ({}), {verdict}",
        common.len(),
        settings(finder)
    )?;
    summary::runs(out, common.rollercoasters()[0].runs())?;
    summary::word(out, inputs.separator(), values(inputs, common))?;
    if common.is_empty() {
        return Ok(());
    }
    let found = inputs.names.iter().zip(&inputs.series).zip(common.rollercoasters());
    for ((name, series), found) in found.take(SHOWN) {
        let indices = found.indices().iter().map(|&position| series.index_of(position));
        write_indices(out, "in", name, indices)?;
    }
    if common.len().max(inputs.series.len()) > SHOWN {
        out.text("--format json or csv has them all\n")?;
    }
    Ok(())
}

fn json_members<'a>(inputs: &'a Inputs, common: &'a Common) -> Object<impl Members> {
    let found = inputs.series.iter().zip(common.rollercoasters());
    let indices = found.map(|(series, found)| json::indices(series, found.indices()));
    object()
        .with("values", list(values(inputs, common).map(json::value)))
        .with("indices", list(indices))
}

fn csv_header(out: &mut Out, inputs: &Inputs, first: &str) -> io::Result<()> {
    out.text(first)?;
    (1..=inputs.series.len()).try_for_each(|input| write!(out, "index_{input},label_{input},"))?;
    out.text("value\n")
}

fn csv_rows(out: &mut Out, inputs: &Inputs, common: &Common, first: &str) -> io::Result<()> {
    for (letter, value) in values(inputs, common).enumerate() {
        out.text(first)?;
        for (series, found) in inputs.series.iter().zip(common.rollercoasters()) {
            out.row_cells(series, series.row_of(found.indices()[letter]))?;
        }
        out.value(value, Format::Csv)?;
        out.text("\n")?;
    }
    Ok(())
}
