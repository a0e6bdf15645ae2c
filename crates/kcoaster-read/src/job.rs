//! What the readers share during one read: the options, the memory budget and the notes.

use std::cell::RefCell;

use kcoaster::{Meter, Reservation};

use crate::cell::lexicon::Lexicon;
use crate::error::{Error, Result, size};
use crate::note::Note;
use crate::options::Options;

/// Bytes or rows between two calls of the progress hook.
pub(crate) const PROGRESS_STEP: usize = 1 << 20;

/// An empty account of the memory for reading, with a limit of `bytes`.
pub(crate) fn reservation(bytes: u64) -> Reservation {
    Meter::with_memory(bytes.try_into().unwrap_or(usize::MAX)).reservation("reading")
}

pub(crate) struct Job<'a> {
    pub options: &'a Options,
    /// Every allocation that grows with the input goes through this.
    pub budget: Reservation,
    pub lexicon: Lexicon<'a>,
    notes: RefCell<Vec<Note>>,
}

impl<'a> Job<'a> {
    pub(crate) fn new(options: &'a Options) -> Result<Self> {
        if options.widths.contains(&0) {
            return Err(Error::options("--widths must all be at least 1"));
        }
        Ok(Self {
            options,
            budget: reservation(options.limits.max_memory),
            lexicon: Lexicon::new(options)?,
            notes: RefCell::default(),
        })
    }

    /// The `items` in a vector that is on the budget.
    pub(crate) fn collect<T>(&self, items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
        let mut all = Vec::new();
        self.budget.reserve(&mut all, items.len())?;
        all.extend(items);
        Ok(all)
    }

    pub(crate) fn note(&self, text: impl AsRef<str>) {
        self.add(Note::new(text.as_ref(), false));
    }

    pub(crate) fn warn(&self, text: impl AsRef<str>) {
        self.add(Note::new(text.as_ref(), true));
    }

    pub(crate) fn add(&self, note: Note) {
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
            (hook.0)(done as u64, total as u64);
        }
    }

    pub(crate) fn check_decompressed(&self, bytes: u64) -> Result<()> {
        let limit = self.options.limits.max_decompressed;
        if bytes <= limit {
            return Ok(());
        }
        let cause = format!("expands to more than the limit of {}", size(limit));
        Err(Error::limit(cause).hint("raise it with --max-decompressed"))
    }
}
