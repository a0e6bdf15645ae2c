//! A few named facts, written as a JSON object or as a CSV table of one row.

use std::fmt::Display;
use std::io::{self, Write};

use kcoaster::Finder;

use crate::output::{Format, Out};

enum Field {
    /// A number or a boolean.
    Bare(String),
    /// A word of ours, or digits: nothing that needs escaping.
    Quoted(String),
    Null,
}

pub struct Record(Vec<(&'static str, Field)>);

impl Record {
    pub fn empty() -> Record {
        Record(Vec::new())
    }

    /// Starts with `k` and `strict`.
    pub fn of(finder: &Finder) -> Record {
        Record::empty().bare("k", finder.k()).bare("strict", finder.is_strict())
    }

    pub fn bare(self, name: &'static str, value: impl Display) -> Record {
        self.bare_or_null(name, Some(value))
    }

    pub fn bare_or_null(mut self, name: &'static str, value: Option<impl Display>) -> Record {
        self.0.push((name, value.map_or(Field::Null, |value| Field::Bare(value.to_string()))));
        self
    }

    pub fn quoted_or_null(mut self, name: &'static str, value: Option<impl Display>) -> Record {
        self.0.push((name, value.map_or(Field::Null, |value| Field::Quoted(value.to_string()))));
        self
    }

    /// Writes a JSON object without its closing brace, so that more members can follow.
    pub fn open(&self, out: &mut Out) -> io::Result<()> {
        out.text("{")?;
        out.join(",", &self.0, |out, (name, field)| match field {
            Field::Bare(value) => write!(out, "\"{name}\":{value}"),
            Field::Quoted(value) => write!(out, "\"{name}\":\"{value}\""),
            Field::Null => write!(out, "\"{name}\":null"),
        })
    }

    /// Writes the record, or else the line `text` if that is the format.
    pub fn write(&self, out: &mut Out, format: Format, text: impl Display) -> io::Result<()> {
        match format {
            Format::Text => write!(out, "{text}")?,
            Format::Json => self.open(out).and_then(|()| out.text("}"))?,
            Format::Csv => {
                out.join(",", &self.0, |out, (name, _)| out.text(name))?;
                out.text("\n")?;
                out.join(",", &self.0, |out, (_, field)| match field {
                    Field::Bare(value) | Field::Quoted(value) => out.text(value),
                    Field::Null => Ok(()),
                })?;
            }
        }
        out.text("\n")
    }
}
