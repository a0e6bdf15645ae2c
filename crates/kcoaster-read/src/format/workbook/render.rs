//! A sheet as tab-separated text with a line for each row, so that titles, headers, units and
//! totals are found by the same rules as in a text table.

use calamine::{Data, ExcelDateTime};

use crate::cell::dates::{self, NANOS_PER_DAY};
use crate::cell::number::{self, Evidence};
use crate::cell::value::Value;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::Decimal;

#[derive(Default)]
pub(super) struct Rendering {
    pub text: String,
    pub width: usize,
    /// Whether any cell is a value, and so whether this may be the sheet that is meant.
    pub has_values: bool,
    /// The position of the latest cell.
    last: Option<(usize, usize)>,
}

impl Rendering {
    /// Adds a cell. Cells come row by row, from left to right.
    pub(super) fn add(&mut self, row: usize, column: usize, data: &Data, job: &Job) -> Result<()> {
        let text = match data {
            Data::Empty => return Ok(()),
            Data::Float(x) => float(*x, job),
            Data::DateTime(moment) => date(moment),
            Data::DateTimeIso(text) => text.trim_end_matches("T00:00:00").replacen('T', " ", 1),
            other => other.to_string().replace(['\t', '\n', '\r'], " "),
        };
        if self.last >= Some((row, column)) {
            return Err(Error::invalid("the cells of the sheet are out of order"));
        }
        let (last_row, last_column) = self.last.replace((row, column)).unwrap_or_default();
        let tabs = if row == last_row { column - last_column } else { column };
        job.budget.reserve_str(&mut self.text, row - last_row + tabs + 2 * text.len() + 2)?;
        self.text.extend(std::iter::repeat_n('\n', row - last_row));
        self.text.extend(std::iter::repeat_n('\t', tabs));
        if text.contains('"') {
            self.text.extend(["\"", &text.replace('"', "\"\""), "\""]);
        } else {
            self.text.push_str(&text);
        }
        self.width = self.width.max(column + 1);
        self.has_values =
            self.has_values || job.lexicon.shape(text.trim()) == job.lexicon.wanted_shape();
        Ok(())
    }
}

/// `x` with the decimal mark that the reader expects, never to be taken for thousands.
fn float(x: f64, job: &Job) -> String {
    let mut text = Value::F64(x).to_string();
    let has_three_places = text.len() > 4 && text.as_bytes()[text.len() - 4] == b'.';
    if has_three_places
        && number::spelled(&text, None).is_some_and(|s| matches!(s.evidence, Evidence::Doubt(_)))
    {
        text.push('0');
    }
    if job.options.decimal == Some(Decimal::Comma) { text.replace('.', ",") } else { text }
}

fn date(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    let millis = |days: f64| (days * 86_400_000.0).round() as i64;
    let clock = dates::clock(i128::from(millis(days)) * 1_000_000);
    // Day 2,958,465 is the last of the year 9999.
    if moment.is_duration() || !(1.0..2_958_466.0).contains(&days) {
        return clock;
    }
    let (year, month, day, hour, minute, second, milli) = moment.to_ymd_hms_milli();
    let seconds = (i128::from(hour) * 60 + i128::from(minute)) * 60 + i128::from(second);
    match (seconds * 1000 + i128::from(milli)) * 1_000_000 % NANOS_PER_DAY {
        0 => format!("{year:04}-{month:02}-{day:02}"),
        time => format!("{year:04}-{month:02}-{day:02} {}", dates::clock(time)),
    }
}
