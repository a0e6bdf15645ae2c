//! Tables of text: CSV and its relatives, columns aligned with spaces, and the layout of a sheet.
//!
//! A sample of the first rows shows the delimiter (`sniff`), what a data row looks like (`model`),
//! where the data starts (`block`) and which row names the columns (`head`). One pass then judges
//! each row (`body`) and turns the data rows into series (`collect`). The settings around a table
//! may stand beside it (`aside`), and may give its rate (`stated`).

mod aligned;
mod aside;
mod block;
mod body;
mod collect;
mod head;
mod model;
mod names;
mod numbered;
mod plan;
mod regular;
mod sample;
mod sniff;
pub(crate) mod split;
mod stated;
mod tally;

use body::Body;
use model::Model;
use plan::Plan;
use sample::Row;
use split::{Splitter, Text};
use tally::{Tally, Why};

use super::list;
use super::sheet::Sheet;
use crate::cell::shape::Shape;
use crate::cell::words;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::options::{Decimal, Delimiter};
use crate::select::survey::{self, Survey};
use crate::select::{Selection, value_columns};
use crate::series::Series;
use crate::series::decimal_mark::MarkHints;
use crate::source::lines::line_end;
use crate::source::window::Window;

/// Reads the table in `all`, or the one that starts with it, if it is the first `window` of a file.
pub(crate) fn read_text(all: &str, window: Option<Window>, job: &Job) -> Result<Vec<Series>> {
    let options = job.options;
    let mut text = bounded(all, window, Splitter::Whole, job)?;
    let mut given = match options.delimiter {
        _ if !options.widths.is_empty() => Some(Splitter::Widths(&options.widths)),
        Some(Delimiter::Byte(byte)) if !byte.is_ascii() => {
            return Err(Error::options("--delimiter must be an ASCII character"));
        }
        Some(Delimiter::Byte(b' ') | Delimiter::Spaces) => Some(Splitter::Spaces),
        Some(Delimiter::Byte(byte)) => Some(Splitter::Byte(byte)),
        Some(Delimiter::None) => Some(Splitter::Whole),
        None => None,
    };
    // Excel's hint on the first line.
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, rest @ ..] =
        text.line(0).trim_matches('"').as_bytes()
        && byte.is_ascii()
        && rest.iter().all(|b| b == byte || *b == b' ')
    {
        given.get_or_insert(if *byte == b' ' { Splitter::Spaces } else { Splitter::Byte(*byte) });
        text.start = text.start.max(line_end(text.all, 0).1);
    }
    if options.columns.iter().all(|column| column == "1")
        && options.widths.is_empty()
        && options.header != Some(true)
        && let Some(at) = only_line(&text)
        && starts_with_value(text.line(at), job)
    {
        text.check_holds(text.all.len())?;
        tally_above(&text, at, &[], None).report(&text);
        let copies = options.columns.len().max(1);
        let lists = (0..copies).map(|_| list::line(text.line(at), job)).collect::<Result<Vec<_>>>();
        return Ok(lists?.into_iter().flatten().collect());
    }

    let (splitter, rival) = given.map_or_else(|| sniff::splitter(&text), |it| Ok((it, None)))?;
    text.splitter = splitter;
    let advice = match rival {
        Some(Splitter::Whole) => "if each line is one number, pass --delimiter none".into(),
        Some(Splitter::Byte(it)) => {
            format!("--delimiter '{}' fits nearly as well", it.escape_ascii())
        }
        Some(_) => "--delimiter space fits nearly as well".into(),
        None => return read(text),
    };
    let series = read(text).map_err(|error| error.hint(&advice))?;
    job.warn(format!("the delimiter is in doubt; {advice}"));
    Ok(series)
}

pub(crate) fn read_sheet(sheet: &Sheet, job: &Job) -> Result<Vec<Series>> {
    let text = bounded(&sheet.text, None, Splitter::Sheet(sheet.width), job)?;
    read(Text { sheet: Some(sheet), ..text })
}

/// The text that `--skip-rows` and `--skip-footer` leave.
fn bounded<'a>(
    mut all: &'a str,
    window: Option<Window<'a>>,
    splitter: Splitter<'a>,
    job: &'a Job<'a>,
) -> Result<Text<'a>> {
    let last_line = |all: &'a str| {
        let trimmed = all.trim_end();
        trimmed.split_at(trimmed.rfind(['\n', '\r']).map_or(0, |end| end + 1))
    };
    for _ in 0..job.options.skip_footer.min(all.len()) {
        all = last_line(all).0;
    }
    let start = (0..job.options.skip_rows.min(all.len())).fold(0, |at, _| line_end(all, at).1);
    // Labels such as `#12` run to the end of the file, and comments do not.
    let is_label =
        |line: &str| line.strip_prefix('#').is_some_and(|t| t.starts_with(char::is_alphanumeric));
    let (above, last) = last_line(all);
    let is_plain_data =
        |line: &str| !line.starts_with('#') && line.contains(|c: char| c.is_ascii_digit());
    let has_plain_data = all.lines().skip(1).any(is_plain_data);
    let labels = is_label(last) && is_label(last_line(above).1) && !has_plain_data;
    let text = Text {
        all,
        window,
        sheet: None,
        start,
        splitter,
        hash_comments: !labels,
        table_columns: None,
        job,
    };
    // A window that is all comments, or all skipped, or one line, does not show what the file is.
    text.check_holds(if has_plain_data { start } else { all.len() })?;
    Ok(text)
}

/// Where the only line starts, if there is just one besides comments and blank lines.
fn only_line(text: &Text) -> Option<usize> {
    let starts = std::iter::successors(Some(text.start), |&at| Some(line_end(text.all, at).1));
    let mut lines = starts
        .take_while(|&at| at < text.all.len())
        .filter(|&at| !text.is_comment(at) && !text.line(at).trim().is_empty());
    lines.next().filter(|_| lines.next().is_none())
}

/// Whether `line` is a list of values, rather than a header or a row with a date.
fn starts_with_value(line: &str, job: &Job) -> bool {
    let items = line.split(|c| ",;\t []()\"".contains(c)).filter(|item| !item.is_empty());
    let mut shapes = items.take(16).map(|item| job.lexicon.shape(item)).peekable();
    job.lexicon.is_ordered()
        || shapes.peek() != Some(&Shape::Date)
            && shapes.any(|s| s == Shape::Number || s == Shape::Missing)
}

/// Counts the lines before the data, which starts at `end`.
fn tally_above(text: &Text, end: usize, rows: &[Row], header: Option<usize>) -> Tally {
    let mut tally = Tally::default();
    let mut at = text.start;
    let mut rows = rows.iter().enumerate().peekable();
    while at < end {
        if let Some((index, row)) = rows.next_if(|(_, row)| row.at == at) {
            match header {
                Some(header) if index == header => {}
                Some(header) if index > header => tally.add(Why::Units, text, at),
                _ => tally.add(Why::Title, text, at),
            }
            at = row.next;
            continue;
        }
        if text.is_comment(at) {
            tally.add(Why::Comment, text, at);
        }
        at = line_end(text.all, at).1;
    }
    tally
}

fn read(mut text: Text) -> Result<Vec<Series>> {
    let job = text.job;
    let mut rows = sample::rows(&text)?;
    let aside = aside::find(&text, &rows);
    if let Some(aside) = &aside {
        let place = text.place(aside.rows.start);
        job.note(format!(
            "skipped the settings beside the table (from {place}); --literal keeps them"
        ));
        text.table_columns = Some(aside.table);
        rows = sample::rows(&text)?;
    }
    let first = rows.first().ok_or_else(|| Error::invalid("has no rows of data"))?;
    // A numeric header must not pass for data.
    let data = &rows[usize::from(job.options.header == Some(true))..];
    let model = Model::new(&text, data).unwrap_or_else(|| Model::untyped(first.len().max(1)));
    let head = head::find(&text, &model, &rows)?;
    let (preamble, data) = rows.split_at(head.start);
    let is_words = |row: &Row| row.count(Shape::Missing) + row.count(Shape::Broken) == 0;
    let is_header = data.is_empty() && rows.len() == 1 && first.len() > 1;
    if model.typed == 0 && !job.lexicon.is_ordered() && !is_header && data.iter().all(is_words) {
        return Err(Error::invalid(
            "has no numbers; pass --letters to read each character as a letter, --order to rank \
             labels, or --delimiter if the cells were not told apart",
        ));
    } else if data.is_empty() {
        return Err(Error::invalid("has a header but no rows of data"));
    }

    let spaces = text.splitter == Splitter::Spaces;
    let limit = if head.header.is_none() || spaces { model.width() } else { head.names.len() };
    let regular = data.iter().filter(|row| {
        let is_total =
            model.shapes[model.lead].is_data() && words::is_summary(row.cell(model.lead));
        (!spaces || row.len() == model.width())
            && !is_total
            && (model.matches(row) > 0 || model.mismatches(row) == 0 && !row.after_blank)
    });
    let mut surveys = vec![Survey::default(); limit];
    for row in regular {
        surveys.iter_mut().zip(&row.cells).for_each(|(survey, cell)| survey.add(cell, job));
    }
    surveys.iter_mut().zip(head.names).for_each(|(survey, name)| survey.name = Some(name));
    let under_header = &preamble[head.header.map_or(preamble.len(), |header| header + 1)..];
    for row in under_header.iter().filter(|row| !spaces || row.len() == limit) {
        for (survey, cell) in surveys.iter_mut().zip(&row.cells) {
            survey.unit = survey.unit.or_else(|| words::time_unit(cell));
        }
    }
    let mut selection = Selection::new(value_columns(&surveys, job)?, &surveys, |_| true, job)?;
    if selection.grid.is_none() && job.options.wants_times() {
        let end = aside.map_or(0, |aside| aside.rows.end).max(data[0].at);
        selection.rate = stated::rate(&text, end, preamble);
    }
    let is_own = |&mark: &Decimal| mark == Decimal::Point || text.splitter != Splitter::Byte(b',');
    let elsewhere = survey::common_mark(&surveys).filter(is_own);
    let hints = MarkHints { elsewhere, semicolons: text.splitter == Splitter::Byte(b';') };
    let start = if head.header.is_some() {
        preamble[head.start - 1].next
    } else if preamble.is_empty() && !text.is_sheet() && !model.is_single() {
        text.start
    } else {
        data[0].at
    };
    let tally = tally_above(&text, start, preamble, head.header);
    let blank_is_missing =
        model.is_single() && (head.header.is_some() || text.is_sheet() || job.options.literal);
    let (model, surveys, selection) = (&model, &surveys[..], &selection);
    let header = head.header;
    let plan =
        Plan { text, model, surveys, selection, preamble, header, limit, blank_is_missing, start };
    Body::new(&plan, tally).read(hints)
}
