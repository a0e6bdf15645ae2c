//! Bytes to a series with labels: the readers of the `kcoaster` command.
//!
//! [`read`] is the entry point for anything but a live [`Feed`]. It tells the format from the content, returns one [`Series`]
//! for each column asked for, and prints nothing: what it skipped or assumed comes back as
//! [`Note`]s. Where a file is ambiguous it returns an [`Error`] that names the command-line flag
//! which settles it. `docs/input.md` has the rules for each format.
//!
//! ```
//! use kcoaster_read::{Options, Source, Values, read};
//!
//! let bytes = b"date,level\n2024-01-01,3\n2024-01-02,NA\n2024-01-03,5\n";
//! let input = read(Source::Bytes { name: "levels.csv", bytes }, &Options::default())?;
//! let series = &input.series[0];
//! assert_eq!(series.values(), Values::I64(&[3, 5]));
//! assert_eq!((series.rows(), series.missing()), (3, 1));
//! assert_eq!(series.label(series.row_of(1)), Some("2024-01-03"));
//! # Ok::<(), kcoaster_read::Error>(())
//! ```

// Data flows one way: `source` gives bytes, a `format` cuts them into cells, `cell` says what each
// means, `select` picks the columns, and `series` holds the result.
mod cell;
mod error;
mod evidence;
mod feed;
mod foreign;
mod format;
mod in_text;
mod job;
mod note;
mod options;
mod select;
mod series;
mod source;

use std::path::Path;

pub use cell::value::Value;
pub use error::{Error, ErrorKind};
pub use feed::Feed;
pub use in_text::{numbers_in_text, times_in_numbers, times_in_text};
use job::Job;
pub use note::Note;
pub use options::{Clock, DateOrder, Decimal, Delimiter, Limits, Options, Progress};
pub use series::ranks::shared_ranks;
pub use series::store::Values;
pub use series::{Kind, Series};
use source::content::Content;

/// Where the input comes from.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Source<'a> {
    /// A file or a named pipe. A WFDB record is read from its header and the files beside that.
    Path(&'a Path),
    /// Standard input, read to its end.
    Stdin,
    /// The content of a file.
    Bytes {
        /// What messages call it.
        name: &'a str,
        /// The content.
        bytes: &'a [u8],
    },
    /// `--word`: a list of numbers (or of [`Options::order`] labels) if it has commas or spaces,
    /// and otherwise one letter for each character.
    Word(&'a str),
}

/// What was read from one [`Source`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Input {
    /// What messages call the source: its path, `standard input` or `--word`.
    pub name: String,
    /// One series for each of [`Options::columns`], in that order; exactly one if that is empty.
    /// With [`Options::by`], each of those is a series for each group, in order of first appearance.
    pub series: Vec<Series>,
    /// What was skipped, assumed or looks wrong, the count of missing values included.
    pub notes: Vec<Note>,
}

/// Reads the columns that `options` asks for, in one pass over `source`.
///
/// The result owns its data, so the file may change or vanish afterwards. A text table, a
/// recording and Parquet are read in parts. Any other file that is large beside [`Limits::max_memory`] is first
/// copied to a temporary file, which is then memory-mapped.
///
/// Reading Parquet, a zip archive or a workbook wraps the panic hook, once, so that a
/// parser's panic on a damaged file becomes an [`Error`] without being printed.
pub fn read(source: Source<'_>, options: &Options) -> Result<Input, Error> {
    let name = match source {
        Source::Path(path) => path.display().to_string(),
        Source::Stdin => "standard input".to_owned(),
        Source::Bytes { name, .. } => name.to_owned(),
        Source::Word(_) => "--word".to_owned(),
    };
    let job = Job::new(options)?;
    let series = read_series(source, &job).map_err(|error| match source {
        Source::Path(path) => format::refuse::by_name(path, error).in_file(&name),
        _ => error.in_file(&name),
    })?;
    Ok(Input { name, series, notes: job.into_notes() })
}

fn read_series(source: Source<'_>, job: &Job) -> Result<Vec<Series>, Error> {
    let content = match source {
        Source::Word(word) => return format::list::word(word, job),
        Source::Path(path) => match format::recording::wfdb::Header::of(path, job)? {
            Some(header) => return header.read(job),
            None => Content::open(path, job)?,
        },
        Source::Stdin => Content::from_stream(std::io::stdin().lock(), job)?,
        Source::Bytes { bytes, .. } => Content::from_stream(bytes, job)?,
    };
    format::read(source::unpack(content, job)?, job)
}
