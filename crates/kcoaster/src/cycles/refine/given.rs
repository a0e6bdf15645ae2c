//! The peaks and valleys at a k that was given.
//!
//! The plain reading has a point for each turn of the longest rollercoaster. Others mend what no k
//! can, and replace it only where the judge is sure of them and they gain clearly more:
//!
//! - A *merged* reading drops minor peaks. A stride with two lobes may have as many levels in the
//!   small one as in the large, so that every k keeps both or loses strides.
//! - At k = 3 the series' own turns are read too.

use super::ends::reach_ends;
use crate::answer::rollercoaster::Rollercoaster;
use crate::answer::runs;
use crate::cycles::decode::bout::Bout;
use crate::cycles::decode::path::gain_of;
use crate::cycles::decode::rhythm::{Origin, Rhythm};
use crate::cycles::fitted::FITTED;
use crate::cycles::model::judged::Judged;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::plain::clear_swings;
use crate::cycles::prepare::pyramid::View;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::humps::Humps;
use crate::cycles::propose::proposal::{Source, place, thinned};
use crate::cycles::zigzag::Zigzag;
use crate::error::Result;
use crate::settings::Settings;

/// Another reading needs this many times the gain of the plain one.
const CLEARLY_MORE: f64 = 1.05;
/// Merging keeps at least one peak in this many. Beyond that it would be doing the work of k.
const MOST_MERGED: usize = 3;
/// It also keeps this many. Among fewer it could pick some that look alike.
const LEAST_UNMERGED: usize = 4;

pub(crate) struct Reading {
    pub zigzag: Zigzag,
    /// Above 0 if they are taken for cycles.
    pub score: f64,
    /// The number of minor peaks that were dropped.
    pub merged: usize,
    /// Whether the turns are the series' own, and not a rollercoaster's.
    pub every_turn: bool,
}

/// The best reading of `longest`, which is the trace's rollercoaster for the k of the settings.
pub(crate) fn read(
    settings: &Settings,
    places: &Places,
    trace: &Trace,
    longest: &Rollercoaster,
) -> Result<Reading> {
    let budget = &settings.budget;
    let mut zigzags = vec![(Zigzag::from_turns(trace, longest.turns(), budget)?, Source::Values)];
    if settings.rule.k == 3 && longest.len() < trace.len() {
        let word = trace.word(0..trace.len());
        let turns = runs::joints(runs::split(word.steps()));
        zigzags.push((Zigzag::from_turns(trace, turns, budget)?, Source::EveryTurn));
    }

    let plain = clear_swings(trace.sizes()).filter(|clear| clear.is_plain);
    let view = View::of_values(trace);
    let mut best: Option<(f64, Reading)> = None;
    for (mut zigzag, source) in zigzags {
        reach_ends(&mut zigzag, trace, [true; 2]);
        zigzag.settle(trace, budget)?;
        zigzag.drop_small_swings(places, trace);
        let count = zigzag.peaks().count();
        for humps in thinned(&view.values, Humps::around(&view.values, zigzag.peaks().collect())) {
            let merged = count - humps.peaks.len();
            if merged > 0 && humps.peaks.len() < LEAST_UNMERGED.max(count.div_ceil(MOST_MERGED)) {
                break;
            }
            let judged =
                Judged::new(settings, &FITTED.network, trace, place(trace, &view, &humps, source))?;
            let is_plain = plain.as_ref().is_some_and(|it| it.has_peaks(&humps.peaks));
            let origin = if is_plain { Origin::Plain } else { Origin::Links };
            let rhythm = Rhythm::new(&FITTED.params, trace, vec![Bout::whole(&judged)], origin);
            let score = rhythm.map_or(f64::NEG_INFINITY, |rhythm| rhythm.score);
            let gain = gain_of(&FITTED.params, &judged);
            if best.as_ref().is_none_or(|(most, _)| score > 0.0 && gain > *most) {
                let mut zigzag = zigzag.clone();
                zigzag.keep_peaks(trace, &humps.peaks);
                zigzag.settle(trace, budget)?;
                let to_beat = if best.is_none() { CLEARLY_MORE * gain } else { gain };
                let every_turn = source == Source::EveryTurn;
                best = Some((to_beat, Reading { zigzag, score, merged, every_turn }));
            }
        }
    }
    Ok(best.expect("there is a plain reading").1)
}
