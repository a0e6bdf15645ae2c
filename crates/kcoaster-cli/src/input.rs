//! The flags that say how to read an input, and the reading.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, anyhow};
use kcoaster::Word;
use kcoaster_read::{
    Clock, DateOrder, Decimal, Delimiter, Input, Options, Progress, Series, Source, with_values,
};

use crate::parse;
use crate::stderr::{self, Bar};

#[derive(clap::Args)]
#[command(next_help_heading = "Input options")]
pub struct Reading {
    /// The column to read: a name in any letter case, or a number from 1. name:2 is the column
    /// named 2. Not needed when only one column is numeric
    #[arg(short, long = "column", value_name = "C")]
    pub columns: Vec<String>,

    /// One more spelling of a missing value, such as -99.99. Repeatable
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true)]
    na: Vec<String>,

    /// A number that ends in S, such as a quality letter, is missing. Repeatable
    #[arg(
        long = "na-suffix",
        value_name = "S",
        allow_hyphen_values = true,
        hide_short_help = true
    )]
    na_suffixes: Vec<String>,

    /// A bound in place of a value, such as <8.4 or >100, is missing
    #[arg(long, hide_short_help = true)]
    na_bounds: bool,

    /// The values are these labels, lowest first
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', allow_hyphen_values = true)]
    order: Vec<String>,

    /// Each character of the input is a letter, in code point order
    #[arg(long)]
    letters: bool,

    /// The column that labels the rows [default: their time, or else the leading text].
    /// Repeatable; the parts are joined
    #[arg(long = "label", value_name = "C")]
    labels: Vec<String>,

    /// A result for each value of column C, in order of first appearance. Repeatable
    #[arg(long, value_name = "C")]
    pub by: Vec<String>,

    /// Only the rows with that value in column C. Repeatable; several values for one column are
    /// alternatives
    #[arg(long = "where", value_name = "C=VALUE")]
    conditions: Vec<String>,

    /// The values are these columns, read row by row, as in Jan:Dec
    #[arg(long, value_name = "FIRST:LAST", conflicts_with = "columns")]
    across: Option<String>,

    /// Only the rows from this time on, or from this index if they have no times. index:100 is
    /// always an index
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    from: Option<String>,

    /// Only the rows up to and including this time or index. 2024-05 takes in all of May
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    to: Option<String>,

    /// Search in order of time, or of the label's number
    #[arg(long)]
    sort: bool,

    /// How to read a date such as 01/02/03, where its column does not show it
    #[arg(long, value_name = "dmy|mdy|ymd")]
    date_order: Option<DateOrder>,

    /// How to read a clock such as 04:30, where its column does not show it
    #[arg(long, value_name = "hh:mm|mm:ss", hide_short_help = true)]
    clock: Option<Clock>,

    /// The sheet of a workbook: a name, or a number from 1
    #[arg(long, value_name = "S")]
    sheet: Option<String>,

    /// What separates cells: one character, or comma, semicolon, tab, space or none
    #[arg(long, value_name = "D", hide_short_help = true)]
    delimiter: Option<Delimiter>,

    /// The widths of the columns of a fixed-width table, in characters
    #[arg(long, value_name = "A,B,C", value_delimiter = ',', hide_short_help = true)]
    widths: Vec<usize>,

    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<Decimal>,

    /// The text encoding, such as windows-1252, shift_jis or utf-16le
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    encoding: Option<String>,

    /// Whether the first row names the columns
    #[arg(long, value_name = "yes|no", value_parser = parse::yes_or_no, hide_short_help = true)]
    header: Option<bool>,

    /// Lines to drop from the top of a text table or sheet
    #[arg(long, value_name = "N", hide_short_help = true)]
    skip_rows: Option<usize>,

    /// Non-blank lines to drop from the end of a text table or sheet
    #[arg(long, value_name = "N", hide_short_help = true)]
    skip_footer: Option<usize>,

    /// Take no row of a text table or sheet for a comment, a total or a remark
    #[arg(long, hide_short_help = true)]
    literal: bool,

    /// The longest row of a text table [default: 64M]
    #[arg(long, value_name = "SIZE", value_parser = parse::size, hide_short_help = true)]
    max_line: Option<u64>,

    /// The deepest nesting of JSON [default: 128]
    #[arg(long, value_name = "N", hide_short_help = true)]
    max_depth: Option<usize>,

    /// The most that gzip, a workbook or Parquet columns may expand to [default: 8G]
    #[arg(long, value_name = "SIZE", value_parser = parse::size, hide_short_help = true)]
    max_decompressed: Option<u64>,
}

/// What a command needs of the rows. Less saves time and memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Values,
    /// It prints the labels too.
    Labels,
    /// It shows the labels and the times, of the rows as they stand.
    Dates,
    /// It prints the labels, and its answer makes sense only for one series in the order of time.
    #[allow(dead_code)]
    Times,
}

impl Needs {
    pub fn labels_if(printed: bool) -> Needs {
        if printed { Needs::Labels } else { Needs::Values }
    }
}

impl Reading {
    pub fn options(&self, needs: Needs, max_memory: usize) -> Options {
        let mut options = Options::default();
        options.columns = self.columns.clone();
        options.label = self.labels.first().cloned();
        options.more_labels = self.labels.iter().skip(1).cloned().collect();
        options.by = self.by.clone();
        options.conditions = self.conditions.clone();
        options.across = self.across.clone();
        options.sort = self.sort;
        options.date_order = self.date_order;
        options.clock = self.clock;
        options.from = self.from.clone();
        options.to = self.to.clone();
        options.na_suffixes = self.na_suffixes.clone();
        options.na_bounds = self.na_bounds;
        options.timed = needs == Needs::Times;
        options.keep_times = needs == Needs::Dates;
        options.keep_labels = needs != Needs::Values;
        options.na = self.na.clone();
        options.order = self.order.clone();
        options.letters = self.letters;
        options.sheet = self.sheet.clone();
        options.delimiter = self.delimiter;
        options.widths = self.widths.clone();
        options.decimal = self.decimal;
        options.encoding = self.encoding.clone();
        options.header = self.header;
        options.skip_rows = self.skip_rows.unwrap_or(options.skip_rows);
        options.skip_footer = self.skip_footer.unwrap_or(options.skip_footer);
        options.literal = self.literal;
        let limits = &mut options.limits;
        limits.max_memory = max_memory as u64;
        limits.max_line = self.max_line.unwrap_or(limits.max_line);
        limits.max_depth = self.max_depth.unwrap_or(limits.max_depth);
        limits.max_decompressed = self.max_decompressed.unwrap_or(limits.max_decompressed);
        options
    }
}

/// The file at `path`, or standard input for `-`.
pub fn file(path: &Path) -> Source<'_> {
    if path == Path::new("-") { Source::Stdin } else { Source::Path(path) }
}

/// Reads `source` and prints the reader's notes.
pub fn read(source: Source, mut options: Options) -> Result<Input> {
    let bar = Bar::new();
    let hook = bar.clone();
    options.progress = Some(Progress::new(move |done, total| hook.advance(done, total)));
    // The reader's error already tells its cause, which a chain of errors would tell again.
    let read = || kcoaster_read::read(source, &options).map_err(|error| anyhow!("{error}"));
    let typed = matches!(source, Source::Stdin) && io::stdin().is_terminal();
    let input = if typed { read() } else { bar.during("reading", read) }?;
    for note in &input.notes {
        let text = format!("{}: {note}", input.name);
        if note.is_warning() { stderr::warning(text) } else { stderr::note(text) }
    }
    Ok(input)
}

/// `input` with one series for each group: the magnitude of its so many `columns`.
pub fn magnitudes(mut input: Input, columns: usize) -> Result<Input> {
    // The series come column by column, each with all the groups.
    let groups = input.series.len() / columns;
    let magnitude = |group: usize| {
        let others = Vec::from_iter(input.series[group..].iter().step_by(groups).skip(1));
        input.series[group].magnitude(&others).map_err(|error| anyhow!("{}: {error}", input.name))
    };
    input.series = (0..groups).map(magnitude).collect::<Result<_>>()?;
    Ok(input)
}

/// The first index of a series whose rows follow each other in the file.
pub fn unbroken_from(series: &Series) -> Option<usize> {
    let first = (series.rows() > 0).then(|| series.index(0))?;
    (0..series.rows()).all(|row| series.index(row) == first + row).then_some(first)
}

pub fn word(series: &Series) -> Word<'_> {
    with_values!(series.values(), |values| Word::from(values))
}

/// What a title calls an input: no folder, and no dashes before `word`.
pub fn short_name(input: &str) -> &str {
    let input = input.trim_start_matches("--");
    Path::new(input).file_name().and_then(|name| name.to_str()).unwrap_or(input)
}
