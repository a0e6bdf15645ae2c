//! Printing a supersequence.

use std::io::{self, Write};

use anyhow::Result;
use kcoaster::{Finder, Origin, Supersequence};
use kcoaster_read::Value;

use crate::json::{self, list};
use crate::output::{Format, Out};
use crate::search::settings;
use crate::several::{Inputs, SHOWN, write_indices};
use crate::summary::{self, counted};

pub struct Report<'a> {
    /// The words, and then any listed alphabet.
    pub inputs: &'a Inputs,
    pub finder: &'a Finder,
    pub found: &'a Supersequence,
    /// What stands between the values in text.
    pub separator: &'a str,
}

impl Report<'_> {
    pub fn write(&self, out: &mut Out, format: Format) -> Result<()> {
        match format {
            Format::Text => self.text(out)?,
            Format::Json => out.json(
                json::settings(self.finder)
                    .with("length", self.found.len())
                    .with("values", list(self.values().map(json::value)))
                    .with("indices", self.found.indices()),
            )?,
            Format::Csv => self.csv(out)?,
        }
        Ok(())
    }

    fn values(&self) -> impl ExactSizeIterator<Item = Value<'_>> {
        self.found.origins().map(|origin| match origin {
            Origin::Word { word, index } => self.inputs.value(word, index),
            Origin::Listed(index) => self.inputs.value(self.found.indices().len(), index),
            Origin::Integer(integer) => Value::Integer(integer.into()),
        })
    }

    fn text(&self, out: &mut Out) -> Result<()> {
        let Report { found, inputs, .. } = self;
        writeln!(
            out,
            "length {} holds {} ({}), with {} inserted",
            found.len(),
            counted(found.indices().len(), "input"),
            settings(self.finder),
            counted(found.inserted().filter(|&inserted| inserted).count(), "value"),
        )?;
        summary::runs(out, kcoaster::runs(found.ranks())?.into_iter())?;
        summary::word(out, self.separator, self.values())?;
        for (name, indices) in inputs.names.iter().zip(found.indices()).take(SHOWN) {
            write_indices(out, "of", name, indices.iter().copied())?;
        }
        if found.len().max(found.indices().len()) > SHOWN {
            out.text("--format json or csv has them all\n")?;
        }
        Ok(())
    }

    /// A row for each value of the answer, with the row that it stands for in each input, if any.
    fn csv(&self, out: &mut Out) -> io::Result<()> {
        let indices = self.found.indices();
        (1..=indices.len()).try_for_each(|input| write!(out, "index_{input},label_{input},"))?;
        out.text("value\n")?;
        let mut positions = vec![0; indices.len()];
        for (at, value) in self.values().enumerate() {
            for ((series, indices), position) in
                self.inputs.series.iter().zip(indices).zip(&mut positions)
            {
                if indices.get(*position) == Some(&at) {
                    out.row_cells(series, series.row_of(*position))?;
                    *position += 1;
                } else {
                    out.text(",,")?;
                }
            }
            out.value(value, Format::Csv)?;
            out.text("\n")?;
        }
        Ok(())
    }
}
