//! Inputs with no rows and columns: `--word`, a list on one line, and a file of letters.

use crate::cell::Cell;
use crate::cell::number::{self, Evidence};
use crate::error::{Error, Place, Result, count, quote};
use crate::job::Job;
use crate::options::{Decimal, Delimiter};
use crate::select::arrange::arrange_list;
use crate::select::{self, survey::Survey};
use crate::series::builder::SeriesBuilder;
use crate::series::decimal_mark::MarkHints;
use crate::series::store::Store;
use crate::series::{Kind, Series};

pub(crate) fn word(word: &str, job: &Job) -> Result<Vec<Series>> {
    let is_list = word.contains(|c: char| c == ',' || c.is_whitespace());
    let is_one_label = job.lexicon.code(word).is_some();
    let series = match job.options.letters || !(is_list || is_one_label) {
        true => characters(word.chars(), job)?,
        false => items(word, separator(word.trim(), job)?, job)?,
    };
    // A word has no columns, and `-c` may be meant for the files beside it.
    arrange_list(series, job)
}

/// A file of letters. White space is no letter, and nor is the title of a FASTA record.
pub(crate) fn letters(text: &str, job: &Job) -> Result<Vec<Series>> {
    let options = job.options;
    if !options.columns.is_empty() || options.skip_rows > 0 || options.skip_footer > 0 {
        return Err(Error::options(
            "--letters reads the whole file, so -c, --skip-rows and --skip-footer do not apply; \
             rank a column of letters with --order",
        ));
    }
    let mut body = text.trim();
    if body.starts_with('>')
        && let Some((title, rest)) = body.split_once(['\n', '\r'])
    {
        if rest.contains("\n>") {
            let cause = "has several FASTA records; put the one to read in its own file";
            return Err(Error::unsupported(cause));
        }
        job.note(format!("skipped the title line {}", quote(title)));
        body = rest;
    }
    let spaces = body.chars().filter(|&c| c.is_whitespace() && c != '\n' && c != '\r').count();
    if spaces > 0 {
        job.note(format!("skipped {} between the letters", count(spaces, "space")));
    }
    arrange_list(characters(body.chars().filter(|c| !c.is_whitespace()), job)?, job)
}

fn characters(letters: impl Iterator<Item = char>, job: &Job) -> Result<Series> {
    let mut buffer = [0; 4];
    if job.lexicon.is_ordered() {
        let mut column = SeriesBuilder::new(job, false);
        for (i, letter) in letters.enumerate() {
            let cell = Cell::Text(letter.encode_utf8(&mut buffer));
            column.push(cell).map_err(|error| error.at(Place::Item(i + 1)))?;
        }
        return column.finish(MarkHints::default(), |i| Place::Item(i + 1));
    }
    let (mut codes, mut gaps) = (Vec::new(), Vec::new());
    let mut digits = true;
    for letter in letters {
        if job.lexicon.is_na(letter.encode_utf8(&mut buffer)) {
            job.budget.push(&mut gaps, codes.len())?;
        } else {
            digits &= letter.is_ascii_digit();
            job.budget.push(&mut codes, u32::from(letter))?;
        }
    }
    Ok(Series { kind: Kind::Letters, digits, ..Series::new(Store::owned(codes), gaps) })
}

/// A file whose only line is `line`.
pub(crate) fn line(line: &str, job: &Job) -> Result<Vec<Series>> {
    select::labels::asked(&[Survey::default()], job)?;
    // On its own, `1,234` is hardly a list; the column says what else it could be.
    let sign = number::spelled(line.trim(), None).map(|spelled| spelled.evidence);
    let is_one = sign == Some(Evidence::Doubt(Decimal::Comma)) && job.options.delimiter.is_none();
    let separator = if is_one { Some('\n') } else { separator(line.trim(), job)? };
    let series = items(line, separator, job)?;
    if series.len() == 1 && line.trim().len() > 3 && number::is_digits(line.trim()) {
        job.warn("read one number; to read each digit as a letter, pass --letters");
    }
    arrange_list(series, job)
}

fn items(text: &str, separator: Option<char>, job: &Job) -> Result<Series> {
    let text = text.trim();
    let brackets = [('[', ']'), ('(', ')')];
    let inner = brackets.iter().find_map(|&(a, b)| {
        text.strip_prefix(a)?.strip_suffix(b).filter(|inner| !inner.contains(b))
    });
    let text = inner.unwrap_or(text).trim();

    let is_separator = |c: char| separator.map_or(c.is_ascii_whitespace(), |s| c == s);
    let mut column = SeriesBuilder::new(job, false);
    let all = text.split_terminator(is_separator).map(str::trim);
    for (i, item) in all.filter(|item| separator.is_some() || !item.is_empty()).enumerate() {
        let item = item.strip_prefix('"').and_then(|t| t.strip_suffix('"')).unwrap_or(item);
        // Between commas, `1 2` is two numbers.
        let spaced =
            separator == Some(',') && !job.lexicon.is_ordered() && !job.lexicon.is_missing(item);
        let pushed = if spaced && item.contains(char::is_whitespace) {
            item.split_whitespace().try_for_each(|part| column.push_text(part))
        } else {
            column.push_text(item)
        };
        pushed.map_err(|error| error.at(Place::Item(i + 1)))?;
    }
    column.finish(MarkHints::default(), |i| Place::Item(i + 1))
}

/// What separates the items; `None` for white space.
fn separator(text: &str, job: &Job) -> Result<Option<char>> {
    match job.options.delimiter {
        Some(Delimiter::Byte(byte)) => return Ok(Some(byte.into())),
        Some(Delimiter::Spaces) => return Ok(None),
        Some(Delimiter::None) => return Ok(Some('\n')),
        None => {}
    }
    if text.contains(';') {
        return Ok(Some(';'));
    }
    if !text.contains(',') {
        return Ok((job.lexicon.is_ordered() && job.lexicon.code(text).is_some()).then_some('\n'));
    }
    let is_inner = |w: &[u8]| w[0].is_ascii_digit() && w[1] == b',' && w[2].is_ascii_digit();
    let inner_commas = text.as_bytes().windows(3).any(is_inner);
    let spaced = !job.lexicon.is_ordered() && text.contains([' ', '\t']) && !text.contains(", ");
    match job.options.decimal {
        Some(Decimal::Comma) if inner_commas => Ok(None),
        Some(Decimal::Point) if spaced => Ok(None),
        None if inner_commas && spaced && !text.contains(" ,") => Err(Error::ambiguous(
            "both commas and spaces stand between digits; pass --decimal comma if the commas mark \
             decimals, or --delimiter comma if they separate values",
        )),
        _ => Ok(Some(',')),
    }
}
