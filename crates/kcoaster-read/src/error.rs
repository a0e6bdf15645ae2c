//! The error of a read, and the wording that messages share.

use std::{fmt, io};

/// Where a message cuts the user's text, and a list of columns or sheets, short.
const QUOTED_CHARACTERS: usize = 60;
const LISTED_CHOICES: usize = 24;

pub(crate) type Result<T> = std::result::Result<T, Error>;
pub(crate) type Cause = Box<dyn std::error::Error + Send + Sync>;

/// Why an input cannot be read. Displays as `FILE, line N: cause`, with the flag that settles it
/// where there is one, and never holds a control character.
///
/// That line is complete. [`source`](std::error::Error::source) offers the error of the system or
/// of a parser that it quotes, for a program to inspect.
#[derive(Debug)]
pub struct Error(Box<Details>);

/// What sort of thing went wrong, for a program to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not open or read the input. The source is a [`std::io::Error`].
    Io,
    /// The input is in a format, or uses a feature, that is not read.
    Unsupported,
    /// The input is damaged, has a bad cell or row, or holds no series.
    Invalid,
    /// The input can be read in several ways, and an option must say which.
    Ambiguous,
    /// An option is malformed, or does not fit the input, as with a column that is not there.
    Options,
    /// The input passes one of the [`Limits`](crate::Limits) or a fixed limit, or memory ran out.
    Limit,
}

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    source: Option<Cause>,
    file: Option<String>,
    sheet: Option<String>,
    place: Option<Place>,
    cause: String,
}

/// A place in an input, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Line(usize),
    Row(usize),
    Item(usize),
    LineAndItem(usize, usize),
}

impl Place {
    /// How many lines or rows stand above it.
    pub(crate) fn above(self) -> usize {
        let (Self::Line(n) | Self::Row(n) | Self::Item(n) | Self::LineAndItem(n, _)) = self;
        n - 1
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(n) => write!(f, "line {n}"),
            Self::Row(n) => write!(f, "row {n}"),
            Self::Item(n) => write!(f, "item {n}"),
            Self::LineAndItem(line, item) => write!(f, "line {line}, item {item}"),
        }
    }
}

impl Error {
    /// What sort of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    #[cold]
    fn new(kind: ErrorKind, cause: String) -> Self {
        Self(Box::new(Details { kind, source: None, file: None, sheet: None, place: None, cause }))
    }

    pub(crate) fn unsupported(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Unsupported, cause.to_string())
    }

    pub(crate) fn invalid(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Invalid, cause.to_string())
    }

    pub(crate) fn ambiguous(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Ambiguous, cause.to_string())
    }

    pub(crate) fn options(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Options, cause.to_string())
    }

    pub(crate) fn limit(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Limit, cause.to_string())
    }

    /// `what` is what could not be done.
    pub(crate) fn io(what: &str, error: io::Error) -> Self {
        Self::new(ErrorKind::Io, format!("{what}: {error}")).caused_by(error)
    }

    pub(crate) fn caused_by(mut self, source: impl Into<Cause>) -> Self {
        self.0.source = Some(source.into());
        self
    }

    /// Sets the place, unless a more precise one is already known.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    /// Adds a further way out to the message.
    pub(crate) fn hint(mut self, hint: impl fmt::Display) -> Self {
        self.0.cause = format!("{}; {hint}", self.0.cause);
        self
    }

    pub(crate) fn in_sheet(mut self, name: &str) -> Self {
        self.0.sheet = Some(format!("sheet {}", quote(name)));
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.to_owned());
        self
    }
}

impl From<kcoaster::Error> for Error {
    fn from(error: kcoaster::Error) -> Self {
        let ours = match error {
            kcoaster::Error::MemoryLimit { limit, .. } => Self::limit(format!(
                "reading needs more memory than the limit of {}; raise it with --max-memory",
                size(limit as u64)
            )),
            kcoaster::Error::OutOfMemory { needed, .. } => Self::limit(format!(
                "reading needs at least {} of memory, which the system refuses",
                size(needed as u64)
            )),
            _ => Self::invalid(&error),
        };
        ours.caused_by(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, sheet, place, cause, .. } = &*self.0;
        let place = place.map(|place| place.to_string());
        let parts = Vec::from_iter([file, sheet, &place].into_iter().filter_map(Option::as_deref));
        let text = [&*parts.join(", "), if parts.is_empty() { "" } else { ": " }, cause].concat();
        f.write_str(&printable(&text))
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.0.source.as_deref()?)
    }
}

/// `text` with control characters escaped, so that it is safe on a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if kcoaster::is_control_code(c) {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// The start of the user's `text`, in quotes.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((end, _)) => format!("\"{}...\"", &text[..end]),
        None => format!("\"{text}\""),
    }
}

/// `rows` in the 32 bits in which rows are counted when they are grouped, cut or sorted.
pub(crate) fn row_number(rows: usize) -> Result<u32> {
    let cause = || format!("has more than {} rows, too many to group, cut or sort", u32::MAX);
    u32::try_from(rows).map_err(|_| Error::limit(cause()))
}

/// `1 line`, `2 lines`.
pub(crate) fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}

/// The choices, separated by commas and cut short if they are many.
pub(crate) fn choices(mut items: impl Iterator<Item = String>) -> String {
    let shown = items.by_ref().take(LISTED_CHOICES).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A number of bytes, for people.
pub(crate) fn size(bytes: u64) -> String {
    let unit = [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|u| bytes >> u.0 > 0);
    match unit {
        Some((shift, name)) => format!("{:.1} {name}", bytes as f64 / f64::from(1 << shift)),
        None => format!("{bytes} bytes"),
    }
}
