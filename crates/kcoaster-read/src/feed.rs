//! The values of a feed, line by line.
//!
//! A file is sniffed as a whole. A feed has no end to wait for, so its first lines settle the
//! delimiter, the header and the number of cells, and a line that does not fit them is missing.

use crate::cell::lexicon::Lexicon;
use crate::cell::number::spelled;
use crate::error::{Error, Place, Result, quote};
use crate::format::text::split::{delimited, spaced};
use crate::note::Note;
use crate::options::{Decimal, Delimiter, Options};
use crate::select::columns::{is_called, name_in};

/// A feed must show its header, or two lines alike, within this many lines.
const MOST_OPENING_LINES: usize = 64;
/// The first few broken lines get a note each, and then every tenfold.
const NOTED_LINES: usize = 3;

/// Reads one value from each line of a feed: its only number, or the cell that
/// [`Options::columns`] names. Of the other options it heeds those for missing values, the
/// delimiter, the decimal mark, the header and the rows to skip.
///
/// ```
/// let mut options = kcoaster_read::Options::default();
/// options.columns = vec!["volts".into()];
/// let mut feed = kcoaster_read::Feed::new("port", &options)?;
/// for line in ["t,volts", "0,1.5", "1,NA", "2.5"] {
///     feed.push(line.as_bytes())?;
/// }
/// assert_eq!(format!("{:?}", feed.take_values()), "[1.5, NaN, NaN]");
/// assert!(feed.take_notes()[0].to_string().starts_with("line 4"));
/// # Ok::<(), kcoaster_read::Error>(())
/// ```
pub struct Feed<'a> {
    name: &'a str,
    options: &'a Options,
    lexicon: Lexicon<'a>,
    lines: usize,
    /// The lines, with their numbers, that wait for the layout to show.
    opening: Vec<(usize, String)>,
    layout: Option<Layout>,
    header: Option<String>,
    broken: usize,
    values: Vec<f64>,
    notes: Vec<Note>,
}

#[derive(Clone, Copy, PartialEq)]
struct Layout {
    delimiter: Delimiter,
    cells: usize,
    column: usize,
}

impl<'a> Feed<'a> {
    /// `name` is what messages call the feed.
    pub fn new(name: &'a str, options: &'a Options) -> Result<Feed<'a>> {
        if options.columns.len() > 1 {
            return Err(Error::options("a feed has one series").hint("give -c once").in_file(name));
        }
        let lexicon = Lexicon::new(options)?;
        let (opening, values, notes) = Default::default();
        Ok(Feed {
            name,
            options,
            lexicon,
            lines: 0,
            opening,
            layout: None,
            header: None,
            broken: 0,
            values,
            notes,
        })
    }

    /// Takes the next line. It fails only if the first lines show that the options do not fit.
    pub fn push(&mut self, line: &[u8]) -> Result<()> {
        self.lines += 1;
        let line = String::from_utf8_lossy(line);
        let line = line.trim_matches(['\r', '\n', '\u{feff}']);
        match self.layout {
            _ if self.lines <= self.options.skip_rows => {}
            Some(layout) => self.read(self.lines, line, layout),
            None if line.trim().is_empty() => {}
            None => return self.open(line).map_err(|error| error.in_file(self.name)),
        }
        Ok(())
    }

    /// Ends the feed. It fails if there were lines, and they never showed their layout.
    pub fn finish(&mut self) -> Result<()> {
        let Some((_, last)) = self.opening.last() else { return Ok(()) };
        let layout = self.layout_of(last).map_err(|error| error.in_file(self.name))?;
        let layout = layout.ok_or_else(|| self.no_values().in_file(self.name))?;
        self.settle(layout);
        Ok(())
    }

    /// The values since the last call. A missing one is a NaN.
    pub fn take_values(&mut self) -> Vec<f64> {
        std::mem::take(&mut self.values)
    }

    /// What was skipped or could not be read since the last call.
    pub fn take_notes(&mut self) -> Vec<Note> {
        std::mem::take(&mut self.notes)
    }

    /// Takes a line while the layout is not known.
    fn open(&mut self, line: &str) -> Result<()> {
        let (delimiter, cells) = self.split(line);
        let is_word =
            |cell: &&str| cell.starts_with(char::is_alphabetic) && self.value(cell).is_none();
        let is_header = self.options.header.unwrap_or_else(|| cells.iter().all(is_word));
        if let Some(wanted) = self.options.columns.first().and_then(|it| name_in(it)) {
            if let Some(column) = cells.iter().position(|cell| is_called(cell, wanted)) {
                if !self.opening.is_empty() {
                    self.note(format!(
                        "skipped the lines before the header, which is line {}",
                        self.lines
                    ));
                }
                self.opening.clear();
                self.layout = Some(Layout { delimiter, cells: cells.len(), column });
                self.header = Some(line.into());
                return Ok(());
            }
        } else if is_header && self.header.is_none() && self.opening.is_empty() {
            self.note(format!("took line {}, {}, as the header", self.lines, quote(line)));
            self.header = Some(line.into());
            return Ok(());
        }
        // The first line of a serial port is often cut, so a layout takes two lines that agree.
        let before = self.opening.last().map(|it| self.split(&it.1)).map(|it| (it.0, it.1.len()));
        let layout =
            if before == Some((delimiter, cells.len())) { self.layout_of(line)? } else { None };
        self.opening.push((self.lines, line.into()));
        match layout {
            Some(layout) => self.settle(layout),
            None if self.opening.len() > MOST_OPENING_LINES => return Err(self.no_values()),
            None => {}
        }
        Ok(())
    }

    /// The layout of a line that has a value, unless the column goes by its name.
    fn layout_of(&self, line: &str) -> Result<Option<Layout>> {
        let (delimiter, cells) = self.split(line);
        let has_values = cells.iter().any(|cell| self.value(cell).is_some());
        let problem = format!("line {} has {} cells", self.lines, cells.len());
        let column = match self.options.columns.first().map(|it| it.trim().parse::<usize>()) {
            Some(Err(_)) => return Ok(None),
            _ if !has_values => return Ok(None),
            None if cells.len() == 1 => 0,
            None => return Err(Error::ambiguous(problem).hint("choose one with -c")),
            Some(Ok(number)) if (1..=cells.len()).contains(&number) => number - 1,
            Some(Ok(number)) => {
                return Err(Error::options(format!("{problem}, and no column {number}")));
            }
        };
        Ok(self.value(cells[column]).map(|_| Layout { delimiter, cells: cells.len(), column }))
    }

    fn no_values(&self) -> Error {
        let (number, last) = self.opening.last().expect("a line was read");
        let cause = match self.options.columns.first().and_then(|it| name_in(it)) {
            Some(wanted) => format!("no header so far has a column {}", quote(wanted)),
            None => format!("no line so far has a number to read, nor has {}", quote(last)),
        };
        Error::invalid(cause).at(Place::Line(*number))
    }

    fn settle(&mut self, layout: Layout) {
        self.layout = Some(layout);
        for (number, line) in std::mem::take(&mut self.opening) {
            self.read(number, &line, layout);
        }
    }

    fn read(&mut self, number: usize, line: &str, layout: Layout) {
        // A device that restarts sends its header again.
        if self.header.as_deref() == Some(line) {
            return;
        }
        let cells = cells_of(line, layout.delimiter);
        let value =
            (cells.len() == layout.cells).then(|| self.value(cells[layout.column])).flatten();
        self.values.push(value.unwrap_or(f64::NAN));
        if value.is_none() || line.trim().is_empty() {
            self.broken += 1;
            if self.broken <= NOTED_LINES || self.broken == 10_usize.pow(self.broken.ilog10()) {
                let count = if self.broken > 1 {
                    format!("; {} so far", self.broken)
                } else {
                    String::new()
                };
                self.note(format!(
                    "line {number}, {}, is broken and counts as missing{count}",
                    quote(line)
                ));
            }
        }
    }

    fn note(&mut self, text: String) {
        self.notes.push(Note::new(&text, false));
    }

    /// The number in a cell, or a NaN if it spells a missing value.
    fn value(&self, cell: &str) -> Option<f64> {
        if self.lexicon.is_missing(cell) {
            return Some(f64::NAN);
        }
        let mark = self.options.decimal.unwrap_or(Decimal::Point);
        let number =
            spelled(cell, Some(mark)).filter(|it| it.is_bare() && !it.grouped)?.number.to_f64();
        let is_na = self.lexicon.na_numbers.iter().any(|na| na.to_f64() == number);
        Some(if is_na { f64::NAN } else { number })
    }

    /// The delimiter of a line, and its cells.
    fn split<'b>(&self, line: &'b str) -> (Delimiter, Vec<&'b str>) {
        let is_used = |byte: &u8| {
            line.as_bytes().contains(byte)
                && (*byte != b',' || self.options.decimal != Some(Decimal::Comma))
        };
        let found =
            b"\t;,".iter().copied().find(is_used).map_or(Delimiter::Spaces, Delimiter::Byte);
        let delimiter = self.options.delimiter.unwrap_or(found);
        (delimiter, cells_of(line, delimiter))
    }
}

fn cells_of(line: &str, delimiter: Delimiter) -> Vec<&str> {
    let mut cells = Vec::new();
    match delimiter {
        Delimiter::Byte(byte) => delimited(line, 0, byte, &mut cells),
        Delimiter::Spaces => spaced(line, 0, &mut cells),
        Delimiter::None => delimited(line, 0, b'\n', &mut cells),
    };
    cells
}
