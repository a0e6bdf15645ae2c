//! What the user can say about an input. Messages name these fields by their flags.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// How to read an input. The default detects everything that the file itself shows.
///
/// ```
/// let mut options = kcoaster_read::Options::default();
/// options.columns = vec!["tmax".into()];
/// options.na = vec!["-99.99".into()];
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// `-c, --column C`: names (in any letter case) or numbers from 1. `name:2` is the column
    /// named 2. Empty means the one numeric column.
    pub columns: Vec<String>,
    /// `--label C`: the column that labels the rows. By default, the leading date or text.
    pub label: Option<String>,
    /// `--label C` again: the columns whose cells are joined to that of [`label`](Self::label).
    pub more_labels: Vec<String>,
    /// `--by C`: a series for each combination of values in these columns.
    pub by: Vec<String>,
    /// `--where C=VALUE`: only the rows with that value. Several values for one column are
    /// alternatives.
    pub conditions: Vec<String>,
    /// `--across FIRST:LAST`: the values are these columns, read row by row.
    pub across: Option<String>,
    /// `--sort`: put the rows in order of time, or of the label's number.
    pub sort: bool,
    /// `--date-order dmy|mdy|ymd`: how to read a date such as `01/02/03`.
    pub date_order: Option<DateOrder>,
    /// `--clock hh:mm|mm:ss`: how to read a clock such as `04:30` that has no date.
    pub clock: Option<Clock>,
    /// `--from X`: only the rows from this time on, or from this index if they have no times.
    /// `index:100` is always an index.
    pub from: Option<String>,
    /// `--to X`: only the rows up to and including this time or index. `2024-05` is all of May.
    pub to: Option<String>,
    /// `--rate HZ`: rows a second, in place of any rate that the file states. With a rate,
    /// [`from`](Self::from) and [`to`](Self::to) also take times such as `90s`.
    pub rate: Option<f64>,
    /// Whether each series must be one series in order of time (no flag). Rows that have times
    /// are then sorted and keep their [`timeline`](crate::Series::timeline), and stacked series
    /// are an error. Default `false`, which only warns.
    pub timed: bool,
    /// Whether a series keeps its timeline without `timed`, in the order of its rows (no flag).
    /// Default `false`.
    pub keep_times: bool,
    /// Whether to keep labels at all (no flag). Default `true`; `false` saves time and memory.
    pub keep_labels: bool,
    /// `--na VALUE`: more spellings of a missing value. A number matches however it is written.
    pub na: Vec<String>,
    /// `--na-suffix S`: a number that ends in one of these, such as a quality letter, is missing.
    pub na_suffixes: Vec<String>,
    /// `--na-bounds`: a bound in place of a value, such as `<8.4` or `>100`, is missing.
    pub na_bounds: bool,
    /// `--order A,B,C`: the values are these labels, lowest first.
    pub order: Vec<String>,
    /// `--letters`: each character of the input is a letter, in code point order.
    pub letters: bool,
    /// `--sheet S`: a workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// `--delimiter D`: what separates the cells of a text table.
    pub delimiter: Option<Delimiter>,
    /// `--widths A,B,C`: the columns of a fixed-width table, in characters.
    pub widths: Vec<usize>,
    /// `--decimal point|comma`: the decimal mark.
    pub decimal: Option<Decimal>,
    /// `--encoding NAME`: the text encoding, such as `windows-1252`, `shift_jis` or `utf-16le`.
    pub encoding: Option<String>,
    /// `--header yes|no`: whether the first row (after `--skip-rows`) names the columns.
    pub header: Option<bool>,
    /// `--skip-rows N`: lines to drop from the top of a text table or sheet.
    pub skip_rows: usize,
    /// `--skip-footer N`: non-blank lines to drop from the end of a text table or sheet.
    pub skip_footer: usize,
    /// `--literal`: no row of a text table or sheet is taken for a comment, a total or a remark.
    pub literal: bool,
    /// Sizes past which an input is refused.
    pub limits: Limits,
    /// Told how far a long read has come (no flag).
    pub progress: Option<Progress>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            columns: Vec::new(),
            label: None,
            more_labels: Vec::new(),
            by: Vec::new(),
            conditions: Vec::new(),
            across: None,
            sort: false,
            date_order: None,
            clock: None,
            from: None,
            to: None,
            rate: None,
            timed: false,
            keep_times: false,
            keep_labels: true,
            na: Vec::new(),
            na_suffixes: Vec::new(),
            na_bounds: false,
            order: Vec::new(),
            letters: false,
            sheet: None,
            delimiter: None,
            widths: Vec::new(),
            decimal: None,
            encoding: None,
            header: None,
            skip_rows: 0,
            skip_footer: 0,
            literal: false,
            limits: Limits::default(),
            progress: None,
        }
    }
}

impl Options {
    /// Whether the answer depends on the times of the rows, and not only its warnings.
    pub(crate) fn wants_times(&self) -> bool {
        self.sort || self.timed || self.keep_times || self.has_range()
    }

    pub(crate) fn has_range(&self) -> bool {
        self.from.is_some() || self.to.is_some()
    }
}

/// The order of the numbers in a date such as `01/02/03`. Parses from `dmy`, `mdy` or `ymd`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    /// 1 February 2003
    DayFirst,
    /// 2 January 2003
    MonthFirst,
    /// 3 February 2001
    YearFirst,
}

impl DateOrder {
    /// In words, and as the value of its flag.
    pub(crate) fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::DayFirst => ("day first", "dmy"),
            Self::MonthFirst => ("month first", "mdy"),
            Self::YearFirst => ("year first", "ymd"),
        }
    }
}

impl FromStr for DateOrder {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let orders = [Self::DayFirst, Self::MonthFirst, Self::YearFirst];
        let found = orders.into_iter().find(|order| order.wording().1.eq_ignore_ascii_case(text));
        found.ok_or_else(|| "expected dmy, mdy or ymd".into())
    }
}

/// What the two numbers in a clock such as `04:30` count. Parses from `hh:mm` or `mm:ss`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    /// Half past four.
    HoursMinutes,
    /// Four and a half minutes.
    MinutesSeconds,
}

impl Clock {
    /// In words, and as the value of its flag.
    pub(crate) fn wording(self) -> (&'static str, &'static str) {
        match self {
            Self::HoursMinutes => ("hours and minutes", "hh:mm"),
            Self::MinutesSeconds => ("minutes and seconds", "mm:ss"),
        }
    }
}

impl FromStr for Clock {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let clocks = [Self::HoursMinutes, Self::MinutesSeconds];
        let found = clocks.into_iter().find(|clock| clock.wording().1.eq_ignore_ascii_case(text));
        found.ok_or_else(|| "expected hh:mm or mm:ss".into())
    }
}

/// Sizes past which an input is refused, with a message that names the flag.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// `--max-memory SIZE`: bytes that reading may allocate. No limit by default; an allocation
    /// that the system refuses is an error either way.
    pub max_memory: u64,
    /// `--max-line SIZE`: bytes in one row of a text table. Default 64 MiB.
    pub max_line: u64,
    /// `--max-depth N`: nesting of JSON arrays and objects. Default 128.
    pub max_depth: usize,
    /// `--max-decompressed SIZE`: bytes that gzip, a workbook or Parquet columns may expand to.
    /// Default 8 GiB.
    pub max_decompressed: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { max_memory: u64::MAX, max_line: 64 << 20, max_depth: 128, max_decompressed: 8 << 30 }
    }
}

/// What separates the cells of a text table. Parses from one ASCII character, `comma`,
/// `semicolon`, `tab`, `space` or `none`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Delimiter {
    /// One ASCII character, with quoting as in CSV.
    Byte(u8),
    /// Runs of spaces and tabs.
    Spaces,
    /// Nothing: each line is one cell.
    None,
}

impl FromStr for Delimiter {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "comma" => Ok(Self::Byte(b',')),
            "semicolon" => Ok(Self::Byte(b';')),
            "tab" | "\\t" => Ok(Self::Byte(b'\t')),
            "space" | "spaces" | " " => Ok(Self::Spaces),
            "none" => Ok(Self::None),
            _ => match *text.as_bytes() {
                [byte] if !b"\"\r\n".contains(&byte) => Ok(Self::Byte(byte)),
                _ => Err("expected one character, or comma, semicolon, tab, space or none".into()),
            },
        }
    }
}

/// The decimal mark; the other mark may group thousands. Parses from `point`, `comma`, `.` or `,`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

impl FromStr for Decimal {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "." | "point" | "dot" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err("expected point or comma".into()),
        }
    }
}

/// A hook that is called now and then during a long read.
#[derive(Clone)]
pub struct Progress(pub(crate) Arc<dyn Fn(u64, u64) + Send + Sync>);

impl Progress {
    /// Wraps `hook(done, total)`. The unit is bytes or rows, by format; small inputs make no call.
    pub fn new(hook: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Self(Arc::new(hook))
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Progress")
    }
}
