//! Cutting text into rows and cells.

use memchr::{memchr, memchr3};

use crate::cell::shape::starts_with_sheet_error;
use crate::cell::words::is_summary;
use crate::error::{Error, Place, Result, size};
use crate::format::sheet::Sheet;
use crate::job::Job;
use crate::source::lines::{after_line_end, line_end, line_number};
use crate::source::window::Window;

/// A row with more cells than this is refused, which bounds the memory for one row.
const MAX_CELLS: usize = 1 << 18;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Splitter<'a> {
    Byte(u8),
    Spaces,
    /// Each line is one cell.
    Whole,
    Widths(&'a [usize]),
    /// The tab-separated outline of a sheet, whose rows are cut or padded to this many cells.
    Sheet(usize),
}

/// The text of a table, or one window of it. Offsets are bytes from the start of `all`.
#[derive(Clone, Copy)]
pub(crate) struct Text<'a> {
    pub all: &'a str,
    /// Where `all` lies in the file, unless it is the whole.
    pub window: Option<Window<'a>>,
    /// The sheet that `all` is the outline of.
    pub sheet: Option<&'a Sheet>,
    /// Where the table starts, after `--skip-rows`.
    pub start: usize,
    pub splitter: Splitter<'a>,
    /// Whether `#` starts a comment, rather than a label such as `#12`.
    pub hash_comments: bool,
    /// The first column of the table and the one after its last, if settings stand beside it.
    pub table_columns: Option<(usize, usize)>,
    pub job: &'a Job<'a>,
}

impl<'a> Text<'a> {
    /// The offset in the whole file of `at`.
    pub(crate) fn offset_in_file(&self, at: usize) -> usize {
        self.window.map_or(at, |window| window.offset + at)
    }

    pub(crate) fn place(&self, at: usize) -> Place {
        self.place_in_file(self.offset_in_file(at))
    }

    pub(crate) fn place_in_file(&self, offset: usize) -> Place {
        match self.window {
            Some(window) => Place::Line(1 + window.file.lines_before(offset)),
            None if self.is_sheet() => Place::Row(line_number(self.all, offset)),
            None => Place::Line(line_number(self.all, offset)),
        }
    }

    /// The line that starts at `offset` in the whole file.
    pub(crate) fn line_in_file(&self, offset: usize) -> String {
        self.window
            .map_or_else(|| self.line(offset).to_owned(), |window| window.file.line_at(offset))
    }

    /// Whether the file has only white space from `at` on.
    pub(crate) fn ends_at(&self, at: usize) -> bool {
        self.window.is_none_or(|window| window.is_last) && self.all[at..].trim_start().is_empty()
    }

    /// Fails if the text up to `next` is not enough to go by, as the file goes on past the window.
    #[inline]
    pub(crate) fn check_holds(&self, next: usize) -> Result<()> {
        self.window.map_or(Ok(()), |window| window.check_holds(self.all, next))
    }

    /// Where the line after the one at `at` starts.
    pub(crate) fn pass_line(&self, at: usize) -> Result<usize> {
        let next = line_end(self.all, at).1;
        self.check_holds(next)?;
        Ok(next)
    }

    pub(crate) fn is_sheet(&self) -> bool {
        self.sheet.is_some()
    }

    /// The line that starts at `at`.
    pub(crate) fn line(&self, at: usize) -> &'a str {
        &self.all[at..line_end(self.all, at).0]
    }

    /// Whether the line at `at` is a comment or a Markdown code fence.
    #[inline(always)]
    pub(crate) fn is_comment(&self, at: usize) -> bool {
        matches!(self.all.as_bytes()[at], b'#' | b'%' | b'/' | b'`' | b' ' | 0xef)
            && self.has_comment_mark(at)
    }

    fn has_comment_mark(&self, at: usize) -> bool {
        let line = self.all[at..].trim_start_matches([' ', '\u{feff}']);
        match line.as_bytes() {
            _ if self.job.options.literal => false,
            [b'#', ..] => self.hash_comments && !starts_with_sheet_error(line),
            [b'%', b' ' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
            _ => false,
        }
    }

    /// Fills `cells` with the row at `at`, trimmed and unquoted, and returns where the next starts.
    pub(crate) fn split(&self, at: usize, cells: &mut Vec<&'a str>) -> Result<usize> {
        cells.clear();
        let next = match self.splitter {
            Splitter::Byte(delimiter) => delimited(self.all, at, delimiter, cells),
            Splitter::Whole => delimited(self.all, at, b'\n', cells),
            Splitter::Spaces => spaced(self.all, at, cells),
            Splitter::Widths(widths) => fixed(self.all, at, widths, cells),
            Splitter::Sheet(width) => {
                let next = delimited(self.all, at, b'\t', cells);
                if cells[..] != [""] {
                    cells.resize(width, "");
                }
                next
            }
        };
        if self.window.is_some() {
            self.check_holds(self.reach(cells, next))?;
        }
        if (next - at) as u64 > self.job.options.limits.max_line || cells.len() > MAX_CELLS {
            return Err(self.too_long(at, cells.len()));
        }
        if let Some((first, end)) = self.table_columns
            && !cells.first().is_some_and(|cell| is_summary(cell))
            && cells.iter().take(end).skip(first).any(|cell| !cell.is_empty())
        {
            let aside = cells.iter_mut().enumerate().filter(|it| !(first..end).contains(&it.0));
            aside.for_each(|(_, cell)| *cell = "");
        }
        Ok(next)
    }

    /// How far splitting had to look for `cells`: to `next`, or to the end of a quote that opened
    /// a cell but did not enclose it.
    fn reach(&self, cells: &[&str], next: usize) -> usize {
        let bytes = self.all.as_bytes();
        let quoted = cells.iter().filter(|cell| cell.starts_with('"'));
        quoted.fold(next, |reach, cell| {
            let close = closing_quote(bytes, cell.as_ptr().addr() - bytes.as_ptr().addr());
            reach.max(skip_spaces(bytes, close.map_or(bytes.len(), |close| close + 1)))
        })
    }

    #[cold]
    fn too_long(&self, at: usize, cells: usize) -> Error {
        let limit = size(self.job.options.limits.max_line);
        let list = "a list on one line must be the only line";
        let cause = match cells > MAX_CELLS {
            true => format!("more than {MAX_CELLS} cells in one row; {list}"),
            false => format!("longer than the limit of {limit}; raise it with --max-line"),
        };
        Error::limit(cause).at(self.place(at))
    }
}

#[inline(always)]
pub(super) fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [only] if only.is_ascii_graphic() => cell,
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => trim_slowly(cell),
    }
}

#[inline(never)]
fn trim_slowly(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}'))
}

fn skip_spaces(bytes: &[u8], from: usize) -> usize {
    from + bytes[from..].iter().take_while(|&&byte| byte == b' ').count()
}

/// The closing quote of a cell that opens at `open`. Doubled quotes are part of the cell.
fn closing_quote(bytes: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        at += memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The quoted cell at `at` and where it stops. Quotes that do not enclose a cell are plain text.
fn quoted(text: &str, at: usize, delimiter: u8) -> Option<(&str, usize)> {
    let bytes = text.as_bytes();
    let open = Some(skip_spaces(bytes, at)).filter(|&open| bytes.get(open) == Some(&b'"'))?;
    let close = closing_quote(bytes, open)?;
    let end = skip_spaces(bytes, close + 1);
    let stops = bytes.get(end).is_none_or(|&b| b == delimiter || b == b'\n' || b == b'\r');
    stops.then(|| (&text[open + 1..close], end))
}

pub(crate) fn delimited<'a>(
    text: &'a str,
    mut at: usize,
    delimiter: u8,
    cells: &mut Vec<&'a str>,
) -> usize {
    let bytes = text.as_bytes();
    loop {
        let in_quotes = match bytes.get(at) {
            Some(b'"' | b' ') => quoted(text, at, delimiter),
            _ => None,
        };
        let (cell, end) = in_quotes.unwrap_or_else(|| {
            let end =
                memchr3(delimiter, b'\n', b'\r', &bytes[at..]).map_or(bytes.len(), |i| at + i);
            (&text[at..end], end)
        });
        cells.push(trim(cell));
        if matches!(bytes.get(end), None | Some(b'\n' | b'\r')) || cells.len() > MAX_CELLS {
            return after_line_end(bytes, end);
        }
        at = end + 1;
    }
}

pub(crate) fn spaced<'a>(text: &'a str, mut at: usize, cells: &mut Vec<&'a str>) -> usize {
    let (end, next) = line_end(text, at);
    let bytes = &text.as_bytes()[..end];
    let is_gap = |b: &u8| matches!(b, b' ' | b'\t' | b'\x0c');
    while cells.len() <= MAX_CELLS {
        at += bytes[at..].iter().take_while(|b| is_gap(b)).count();
        let Some(&first) = bytes.get(at) else { break };
        let close = if first == b'"' { closing_quote(bytes, at) } else { None };
        if let Some(close) = close.filter(|&close| bytes.get(close + 1).is_none_or(is_gap)) {
            cells.push(trim(&text[at + 1..close]));
            at = close + 1;
        } else {
            let len = bytes[at..].iter().take_while(|b| !is_gap(b)).count();
            cells.push(trim(&text[at..at + len]));
            at += len;
        }
    }
    next
}

fn fixed<'a>(text: &'a str, at: usize, widths: &[usize], cells: &mut Vec<&'a str>) -> usize {
    let (end, next) = line_end(text, at);
    let mut rest = &text[at..end];
    for &width in widths {
        let (cell, after) =
            rest.split_at(rest.char_indices().nth(width).map_or(rest.len(), |c| c.0));
        cells.push(trim(cell));
        rest = after;
    }
    next
}
