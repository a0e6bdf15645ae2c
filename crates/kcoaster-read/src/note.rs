//! What a reader has to tell the user beside the data.

use std::fmt;

use crate::error::printable;

/// One line for standard error: something skipped, assumed or suspicious. Displays without a
/// prefix or the file's name, and never holds a control character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    warning: bool,
    text: String,
}

impl Note {
    pub(crate) fn new(text: &str, warning: bool) -> Self {
        Self { warning, text: printable(text) }
    }

    /// Whether the answer may be wrong unless the user acts, as with a likely sentinel.
    pub fn is_warning(&self) -> bool {
        self.warning
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
