//! The error of a read, and the wording that messages share.

use std::fmt;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why an input cannot be read. Displays as `FILE, line N: cause`, with the flag that settles it
/// where there is one, and never holds a control character.
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    file: Option<String>,
    place: Option<Place>,
    cause: String,
}

/// A place in an input, counted from 1.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Place {
    Line(usize),
    Row(usize),
    Item(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(n) => write!(f, "line {n}"),
            Self::Row(n) => write!(f, "row {n}"),
            Self::Item(n) => write!(f, "item {n}"),
        }
    }
}

impl Error {
    #[cold]
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            file: None,
            place: None,
            cause: cause.to_string(),
        }))
    }

    /// Sets the place, unless a more precise one is already known.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.0.place.get_or_insert(place);
        self
    }

    pub(crate) fn in_file(mut self, name: &str) -> Self {
        self.0.file = Some(name.to_owned());
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { file, place, cause } = &*self.0;
        let text = match (file, place) {
            (Some(file), Some(place)) => format!("{file}, {place}: {cause}"),
            (Some(file), None) => format!("{file}: {cause}"),
            (None, _) => cause.clone(),
        };
        f.write_str(&printable(&text))
    }
}

impl std::error::Error for Error {}

/// `text` with control characters escaped, so that it is safe on a terminal.
pub(crate) fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}
