//! The rate, or the interval between rows, that the settings above a table state.
//!
//! ```text
//! Sample rate (Hz): 250      a name and its value
//! 10 msec/sample             a unit that says it all
//! X,CH1,Start,Increment      a name above its value
//! Sequence,Volt,-2e-3,1e-5
//! ```

use super::sample::Row;
use super::split::{Splitter, Text};
use crate::cell::moment::Written;
use crate::cell::number::{self, Evidence};
use crate::cell::words::{is_listed, time_unit};
use crate::error::quote;
use crate::options::Decimal;
use crate::select::rate::StatedRate;
use crate::source::lines::line_end;

/// The most bytes of settings that are searched.
const REACH: usize = 1 << 15;
/// Statements agree if they are within this share of each other.
const ROUNDING: f64 = 0.01;

/// Names that are enough by themselves, without their spaces.
const RATES: &str = "rate fs fps samplespersecond framespersecond";
const INTERVALS: &str = "interval increment xincrement xinc xincr deltax deltat dt";
/// Any other name must end in one of these and a noun, so that a heart rate or a filter's frequency
/// does not count.
const QUALIFIERS: &str = "sample sampling data frame scan acquisition capture recording log logging \
    measurement time abtast";
const RATE_NOUNS: &str = "rate frequency freq frequenz";
const INTERVAL_NOUNS: &str = "interval period step increment intervall";

/// The rate that the text before `end` states, if all that it says agrees. `above` has its rows.
pub(super) fn rate(text: &Text, end: usize, above: &[Row]) -> Option<StatedRate> {
    let end = end.min(text.start + REACH);
    let mut found: Vec<(f64, usize)> = Vec::new();
    let mut at = text.start;
    while at < end {
        let fields = fields(text.line(at), text.splitter);
        found.extend((0..fields.len()).filter_map(|it| Some((in_fields(&fields, it)?, at))));
        at = line_end(text.all, at).1;
    }
    for (index, row) in above.iter().enumerate().take_while(|(_, row)| row.next <= end) {
        let names = above[..index].last().map_or(&[][..], |upper| &upper.cells);
        let under_names = names.iter().zip(&row.cells).filter_map(|(it, cell)| of(it, cell, ""));
        // Motion capture has a bare number above its frames.
        let has_frames = || above[index..].iter().any(|it| is_listed(it.cell(0), "frame"));
        let bare = row.number(0).filter(|_| row.filled() == 1 && has_frames());
        found.extend(under_names.chain(bare).map(|rate| (rate, row.at)));
    }
    let &(rate, at) = found.first()?;
    found.iter().all(|other| (other.0 / rate - 1.0).abs() <= ROUNDING).then_some(())?;
    let line = quote(&text.line(at).trim().replace('\t', " "));
    StatedRate::new(rate, Some(format!("{}, {line}", text.place(at))))
}

/// The names and values in `line`. A colon or a decimal comma between digits parts none.
fn fields<'t>(line: &'t str, splitter: Splitter) -> Vec<&'t str> {
    let is_digit = |at: usize| line.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let marks = line.match_indices([',', ';', '\t', ':', '=', '|']).filter(|&(at, mark)| {
        let may_join = mark == ":" || mark == "," && splitter != Splitter::Byte(b',');
        !(may_join && is_digit(at.wrapping_sub(1)) && is_digit(at + 1))
    });
    let mut start = 0;
    let field = |end: usize| {
        let field = &line[std::mem::replace(&mut start, end + 1)..end];
        field.trim_matches(|c: char| c.is_whitespace() || "\"'#{}".contains(c))
    };
    marks.map(|(at, _)| at).chain([line.len()]).map(field).collect()
}

/// The rate in field number `index`, whose name stands before its number or in an earlier field.
fn in_fields(fields: &[&str], index: usize) -> Option<f64> {
    let field = fields[index];
    let starts_word = |&at: &usize| at == 0 || field.as_bytes()[at - 1] == b' ';
    let mut digits = field.match_indices(|c: char| c.is_ascii_digit()).map(|it| it.0);
    let (name, value) = field.split_at(digits.find(starts_word)?);
    let earlier = || fields[..index].iter().copied().rfind(|field| !field.is_empty());
    let name = if name.is_empty() { earlier().unwrap_or_default() } else { name };
    let next = fields.get(index + 1).copied().unwrap_or_default();
    // Another number is the rate of another channel, or the rest of `1,000`.
    of(name, value, next)
        .filter(|_| next == value || !next.starts_with(|c: char| c.is_ascii_digit()))
}

/// The rate that a setting states. Its unit is in `value`, in `name`, or in the `next` field.
fn of(name: &str, value: &str, next: &str) -> Option<f64> {
    let is_unit = |word: &&str| time_unit(word).or_else(|| hertz(word)).is_some();
    let mut words = Vec::from_iter(name.split(|c: char| !c.is_alphabetic()));
    words.retain(|word| !word.is_empty() && *word != "in");
    // The last word of `samples per second` is no unit of the value.
    let is_whole = is_listed(&words.concat(), RATES);
    let named_unit = if is_whole { None } else { words.pop_if(|word| is_unit(&&**word)) };
    let name = words.concat().to_lowercase();
    let is_one_of = |names: &str, nouns: &str| {
        let mut stems = nouns.split(' ').filter_map(|noun| name.strip_suffix(noun));
        is_listed(&name, names) || stems.any(|it| QUALIFIERS.split(' ').any(|q| it.ends_with(q)))
    };
    let (is_rate, is_interval) =
        (is_one_of(RATES, RATE_NOUNS), is_one_of(INTERVALS, INTERVAL_NOUNS));

    if value.matches(':').count() == 2 {
        let nanos = Written::scan(value).filter(Written::is_clock)?.any_moment()?.to_nanos();
        return (is_rate || is_interval).then(|| 1e9 / nanos as f64);
    }
    let (digits, unit) =
        value.split_at(value.find(|c| !"0123456789.,eE+-".contains(c)).unwrap_or(value.len()));
    let spelled = number::spelled(digits, None)?;
    let number =
        (spelled.evidence != Evidence::Doubt(Decimal::Comma)).then(|| spelled.number.to_f64())?;
    let unit = unit.trim().replace(" per ", "/");
    let unit = unit.split(' ').next().filter(|unit| !unit.is_empty());
    let Some(unit) = unit.or(named_unit).or(Some(next).filter(is_unit)) else {
        // A whole interval without a unit is as likely in minutes or milliseconds.
        return if is_rate {
            Some(number)
        } else {
            (is_interval && number < 1.0).then(|| 1.0 / number)
        };
    };
    let per_sample = unit.strip_suffix("/sample");
    match (hertz(unit), time_unit(per_sample.unwrap_or(unit))) {
        (Some(hertz), _) if is_rate || unit.starts_with("samples/") => Some(number * hertz),
        (_, Some(seconds)) if is_rate || is_interval || per_sample.is_some() => {
            Some(1.0 / (number * seconds))
        }
        _ => None,
    }
}

/// The hertz in a `unit` such as `kHz`, `MS/s` or `samples/sec`.
fn hertz(unit: &str) -> Option<f64> {
    const UNITS: &str = "hz sps fps s/s sa/s samples/s samples/sec samples/second";
    [("", 1.0), ("k", 1e3), ("K", 1e3), ("M", 1e6), ("G", 1e9)]
        .into_iter()
        .find(|(prefix, _)| unit.strip_prefix(prefix).is_some_and(|rest| is_listed(rest, UNITS)))
        .map(|(_, hertz)| hertz)
}
