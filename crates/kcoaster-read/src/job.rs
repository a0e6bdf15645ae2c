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

    pub(crate) fn adopt_notes(&self, other: Job) {
        other.into_notes().into_iter().for_each(|note| self.add(note));
    }

    pub(crate) fn into_notes(self) -> Vec<Note> {
        self.notes.into_inner()
    }

    pub(crate) fn progress(&self, done: usize, total: usize) {
        if let Some(hook) = &self.options.progress {
            hook.report(done, total);
        }
    }

    pub(crate) fn check_decompressed(&self, bytes: u64) -> Result<()> {
        let limit = self.options.limits.max_decompressed;
        if bytes <= limit {
            return Ok(());
        }
        Err(Error::limit(format!(
            "expands to more than the limit of {}; raise it with --max-decompressed",
            size(limit)
        )))
    }
}
