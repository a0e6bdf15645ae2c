//! One look at the latest values of a feed.

use std::ops::RangeInclusive;

use super::CycleStream;
use crate::cycles::decode::decision::{Decision, Decoder};
use crate::cycles::decode::rhythm::Rhythm;
use crate::cycles::decode::viterbi::OTHER_RHYTHM;
use crate::cycles::fitted::FITTED;
use crate::cycles::math::{differ, median};
use crate::cycles::report::answer::Extreme;
use crate::cycles::search::Search;
use crate::cycles::signal::Signal;
use crate::error::Result;
use crate::series::rows::Rows;

/// The period and the height of a rhythm are the medians of this many of its latest cycles.
const LATEST_CYCLES: usize = 7;
/// A rhythm that is this many times as slow as another is no mere pairing of its cycles.
const FAR_SLOWER: f64 = 3.0;

/// The rhythm to look for. Periods are in rows.
pub(super) enum Aim {
    /// The main one, where that with the `present` period is being followed.
    Main { present: Option<f64> },
    /// That which had this period a moment ago.
    Around(f64),
    /// The cycles within these bounds.
    Within(RangeInclusive<f64>),
}

/// What a look found.
pub(super) struct Sighting {
    /// In the rows and the positions of the feed.
    pub peaks: Vec<Extreme>,
    pub period: f64,
    pub height: f64,
    pub score: f64,
    /// Whether its cycles are likelier than not those of the main rhythm.
    pub is_main: bool,
}

impl CycleStream {
    /// Searches the last `window` rows.
    pub(super) fn look(&self, window: usize, aim: Aim) -> Result<Option<Sighting>> {
        let latest = &self.latest[self.latest.len().saturating_sub(window)..];
        let (values, rows) = Rows::split(latest.iter().map(|&it| (!it.is_nan()).then_some(it)));
        if values.is_empty() {
            return Ok(None);
        }
        let signal =
            Signal { word: (&values).into(), period: None, ..self.options.clone() }.rows(&rows);
        let search = Search::new(&self.settings, signal)?;
        let (places, trace) = (search.places(), &search.tame.trace);
        let positions = |period: f64| period * trace.len() as f64 / latest.len() as f64;
        let suited = match &aim {
            Aim::Main { .. } => None,
            Aim::Around(period) => Some(positions(*period)..=positions(*period)),
            Aim::Within(bounds) => Some(positions(*bounds.start())..=positions(*bounds.end())),
        };
        let survey = &search.survey(&FITTED, &places, suited.clone())?;
        let decoder = Decoder { params: &FITTED.params, survey };
        let rhythm = match aim {
            Aim::Main { present } => main_of(decoder.decide()?, present.map(positions)),
            Aim::Around(period) => decoder.around(positions(period))?,
            Aim::Within(_) => decoder.asked(&suited.expect("it has bounds"))?,
        };
        let Some(extremes) = search.extremes(rhythm.as_ref())? else { return Ok(None) };

        let table = search.tabulate(&extremes.zigzags, survey.ledger)?;
        let mut peaks = if table.inverted { table.valleys } else { table.peaks };
        let (first_row, first_position) = (self.rows - latest.len(), self.present - values.len());
        for peak in &mut peaks {
            peak.index += first_row;
            peak.turn_index = peak.index;
            peak.fine_index += first_row as f64;
            peak.position += first_position;
        }
        let intervals = peaks.iter().rev().filter_map(|peak| peak.interval).take(LATEST_CYCLES);
        let period = median(intervals.map(|rows| rows as f64));
        let height = median(table.cycles.iter().rev().take(LATEST_CYCLES).map(|it| it.amplitude));
        let (score, is_main) = (extremes.score, rhythm.is_some_and(|it| it.seems_main()));
        Ok(period.zip(height).map(|(period, height)| Sighting {
            peaks,
            period,
            height,
            score,
            is_main,
        }))
    }
}

/// The rhythm to turn to after a review. A close call goes to a slower rhythm if that is the
/// `present` one, or is far slower: it has had fewer cycles in which to prove itself.
fn main_of(Decision { chosen, rival, .. }: Decision, present: Option<f64>) -> Option<Rhythm> {
    let chosen = chosen?;
    match rival.filter(|rival| rival.period > chosen.period) {
        Some(rival) if rival.score > 0.0 && rival.period > FAR_SLOWER * chosen.period => {
            Some(rival)
        }
        Some(rival) if present.is_some_and(|it| !differ(it, rival.period, OTHER_RHYTHM)) => None,
        _ => Some(chosen),
    }
}
