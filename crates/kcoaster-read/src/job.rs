//! What the readers share during one read: the options, the memory budget and the notes.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::budget::Budget;
use crate::error::{Error, Result, quote, size};
use crate::number::{self, Number};
use crate::{Note, Options, shape};

/// Bytes or rows between two calls of the progress hook.
pub(crate) const PROGRESS_STEP: usize = 1 << 20;

pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub budget: Budget,
    /// The `--na` values that are numbers.
    pub na_numbers: Vec<Number>,
    codes: HashMap<&'a str, u32>,
    notes: RefCell<Vec<Note>>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(options: &'a Options) -> Result<Self> {
        let mut codes = HashMap::new();
        for (code, label) in (0..).zip(&options.order) {
            if label.trim().is_empty() {
                return Err(Error::new("--order has an empty label"));
            }
            if codes.insert(label.trim(), code).is_some() {
                return Err(Error::new(format!("--order lists {} twice", quote(label))));
            }
        }
        if options.widths.contains(&0) {
            return Err(Error::new("--widths must all be at least 1"));
        }
        let number = |na: &String| {
            let read = |mark| number::spelled(na.trim(), mark).filter(|s| s.is_bare());
            Some(read(options.decimal).or_else(|| read(None))?.number)
        };
        Ok(Self {
            options,
            budget: Budget::new(options.limits.max_memory),
            na_numbers: options.na.iter().filter_map(number).collect(),
            codes,
            notes: RefCell::default(),
        })
    }

    pub(crate) fn note(&self, text: impl AsRef<str>) {
        self.add(Note::info(text));
    }

    pub(crate) fn warn(&self, text: impl AsRef<str>) {
        self.add(Note::warning(text));
    }

    fn add(&self, note: Note) {
        let mut notes = self.notes.borrow_mut();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    pub(crate) fn into_notes(self) -> Vec<Note> {
        self.notes.into_inner()
    }

    pub(crate) fn progress(&self, done: usize, total: usize) {
        if let Some(hook) = &self.options.progress {
            hook.report(done, total);
        }
    }

    /// Whether the values are `--order` labels rather than numbers.
    pub(crate) fn is_ordered(&self) -> bool {
        !self.codes.is_empty()
    }

    /// The place of `label` in `--order`.
    pub(crate) fn code(&self, label: &str) -> Option<u32> {
        self.codes.get(label).copied().or_else(|| {
            let order = (0..).zip(&self.options.order);
            let mut alike = order.filter(|(_, known)| known.trim().eq_ignore_ascii_case(label));
            alike.next().filter(|_| alike.next().is_none()).map(|(code, _)| code)
        })
    }

    /// Whether `--na` lists `text`.
    pub(crate) fn is_na(&self, text: &str) -> bool {
        self.options.na.iter().any(|na| na.trim() == text)
    }

    /// Whether `text` spells a missing value. An `--order` label such as `None` does not.
    pub(crate) fn is_missing(&self, text: &str) -> bool {
        self.is_na(text) || shape::is_missing(text) && self.code(text).is_none()
    }

    pub(crate) fn check_decompressed(&self, bytes: u64) -> Result<()> {
        let limit = self.options.limits.max_decompressed;
        if bytes <= limit {
            return Ok(());
        }
        Err(Error::new(format!(
            "expands to more than the limit of {}; raise it with --max-decompressed",
            size(limit)
        )))
    }
}
