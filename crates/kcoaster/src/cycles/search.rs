//! A signal that is ready for the stages, and what every search for cycles does with them.

use std::ops::RangeInclusive;

use super::decode::rhythm::Rhythm;
use super::fitted::Fitted;
use super::ledger::Ledger;
use super::prepare::places::Places;
use super::prepare::trace::Trace;
use super::prepare::wild::{Tame, tame};
use super::refine::extremes::Extremes;
use super::refine::scale::{Fit, fit};
use super::report::answer::Cycles;
use super::report::table::tabulate;
use super::signal::Signal;
use super::survey::search::Survey;
use super::zigzag::Zigzag;
use crate::error::Result;
use crate::settings::Settings;

/// About what is held for each value: the trace, its views, and the proposals of one view.
const BYTES_PER_VALUE: usize = Trace::BYTES_PER_VALUE + 60;
/// About what is held for each peak or valley while a table is made.
const BYTES_PER_EXTREME: usize = 520;

/// An exact search runs beside other work only where there are this many bytes to spare for it.
pub(super) const BYTES_FOR_SEARCH: usize = 128 << 20;

/// A checked signal without its wild values, and the limits that are left for searches in it.
pub(super) struct Search<'a> {
    pub settings: Settings,
    pub signal: Signal<'a>,
    pub tame: Tame,
    /// The memory of the whole search, which has the trace.
    pub ledger: Ledger<'a>,
}

impl<'a> Search<'a> {
    pub fn new(settings: &'a Settings, mut signal: Signal<'a>) -> Result<Search<'a>> {
        signal.word = signal.word.checked()?;
        signal.check_hints()?;
        let mut ledger = Ledger { budget: &settings.budget, held: 0 };
        ledger.spare(signal.word.len(), BYTES_PER_VALUE)?;
        ledger.hold(signal.word.len(), Trace::BYTES_PER_VALUE)?;
        let mut settings = settings.clone();
        settings.budget.memory -= ledger.held;
        let tame = tame(&signal, ledger)?;
        Ok(Search { settings, signal, tame, ledger })
    }

    pub fn places(&self) -> Places<'_> {
        Places::new(&self.signal, &self.tame)
    }

    /// With `periods`, only the views that suit them are searched.
    pub fn survey<'b>(
        &'b self,
        fitted: &'b Fitted,
        places: &'b Places,
        periods: Option<RangeInclusive<f64>>,
    ) -> Result<Survey<'b>> {
        let (trace, mut ledger) = (&self.tame.trace, self.ledger);
        ledger.hold(trace.len(), BYTES_PER_VALUE - Trace::BYTES_PER_VALUE)?;
        Survey::new(&self.settings, (&fitted.network, &fitted.ks), places, trace, periods, ledger)
    }

    pub fn extremes(&self, rhythm: Option<&Rhythm>) -> Result<Option<Extremes>> {
        let of = |it| Extremes::of(&self.places(), &self.tame.trace, it, &self.settings.budget);
        rhythm.map_or(Ok(None), of)
    }

    pub fn fit(&self, extremes: &Extremes) -> Result<Fit> {
        fit(&self.settings, &self.tame.trace, &extremes.zigzags, true)
    }

    /// The tables for zigzags, beside what `ledger` holds.
    pub fn tabulate(&self, zigzags: &[Zigzag], ledger: Ledger) -> Result<Cycles> {
        ledger.spare(1, table_bytes(zigzags))?;
        tabulate(&self.signal, &self.tame, zigzags, &self.settings.budget)
    }
}

/// About what is held while the tables for zigzags are made.
pub(super) fn table_bytes(zigzags: &[Zigzag]) -> usize {
    zigzags.iter().map(|it| it.points.len()).sum::<usize>().saturating_mul(BYTES_PER_EXTREME)
}
