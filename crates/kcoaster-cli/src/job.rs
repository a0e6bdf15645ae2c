//! One series with the finder that searches it.

use std::fmt::Display;

use anyhow::{Result, bail};
use kcoaster::{Finder, Scale, Word};
use kcoaster_read::Series;

use crate::groups::Voice;
use crate::input;
use crate::json::{self, Members, Object};
use crate::output::Format;
use crate::parse::K;
use crate::stderr::Bar;

/// A series, ready to be searched.
pub struct Job<'a> {
    /// What messages call the input.
    pub name: &'a str,
    pub series: &'a Series,
    /// The index at which `--from` starts an unbroken series, and otherwise 0.
    pub first_index: usize,
    /// With `-k auto`, its k is set by [`Job::with_settled_k`].
    pub finder: Finder,
    /// What `-k` says.
    pub k: Option<K>,
    pub format: Format,
    pub bar: Bar,
    pub voice: Voice<'a>,
}

impl<'a> Job<'a> {
    pub fn word(&self) -> Word<'a> {
        input::word(self.series)
    }

    /// `k`, `strict`, `n` and `missing`, with which most results begin.
    pub fn head(&self) -> Object<impl Members + use<>> {
        let series = self.series;
        json::settings(&self.finder).with("n", series.rows()).with("missing", series.missing())
    }

    /// Tells the user something about this series.
    pub fn note(&self, text: impl Display) {
        self.voice.note(text);
    }

    /// Warns the user of something about this series.
    #[allow(dead_code)]
    pub fn warn(&self, text: impl Display) {
        self.voice.warn(text);
    }

    /// Picks k if `-k auto` asks for that.
    pub fn with_settled_k(mut self) -> Result<Self> {
        if let Some(K::Auto) = self.k {
            let k = self.automatic_k()?;
            self.finder = self.finder.with_k(k)?;
        }
        Ok(self)
    }

    fn automatic_k(&self) -> Result<usize> {
        let Some(scale) = self.bar.during("choosing k", || self.finder.auto_k(self.word()))? else {
            bail!(
                "{}: -k auto found no cycles and no clear scale; \
                 run `kcoaster profile` to see the length at each k, and give -k a number",
                self.name
            )
        };
        self.note(format_args!(
            "-k auto picked k = {}, from the steady stretch k = {} to {}",
            scale.k, scale.k_low, scale.k_high
        ));
        self.warn_without_cycles(scale);
        Ok(scale.k)
    }

    /// Warns if the automatic k comes from a level stretch alone.
    pub fn warn_without_cycles(&self, scale: Scale) {
        if !scale.has_cycles {
            self.warn(format_args!(
                "the series shows no cycles, so k = {} is only the middle of a stretch where the \
                 length is level, as a random walk may have too",
                scale.k
            ));
        }
    }
}
