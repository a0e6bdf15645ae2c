//! From the bouts of a rhythm to its peaks and valleys.

use super::ends::reach_ends;
use crate::answer::runs::TurnKind;
use crate::cycles::decode::bout::Bout;
use crate::cycles::decode::rhythm::Rhythm;
use crate::cycles::math::median;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Crest, Source};
use crate::cycles::zigzag::{Point, Zigzag};
use crate::error::Result;
use crate::limits::Budget;

/// The usual length at an end of an episode is the median of this many links.
const OUTER_LINKS: usize = 5;
/// The valley beyond the outermost peak of an episode lies within this many usual lengths.
const OUTER_VALLEY: f64 = 0.8;
/// An episode that comes within this many usual lengths of an end of the series reaches that end.
const NEAR_END: f64 = 2.2;

/// Some cycles, before they are put in a table.
pub(crate) struct Extremes {
    /// One for each stretch between rests. There is one, and none is without a peak.
    pub zigzags: Vec<Zigzag>,
    /// That of the rhythm.
    pub score: f64,
    /// Whether most of the peaks came from the series' own turns.
    pub every_turn: bool,
}

impl Extremes {
    /// `None` if no swing is left, as on a steep slope or below a least amplitude.
    pub fn of(
        places: &Places,
        trace: &Trace,
        Rhythm { bouts, score, .. }: &Rhythm,
        budget: &Budget,
    ) -> Result<Option<Extremes>> {
        let mut zigzags: Vec<Zigzag> = Vec::new();
        for (i, bout) in bouts.iter().enumerate() {
            let mut zigzag = zigzag(places, trace, bout, [i == 0, i + 1 == bouts.len()], budget)?;
            // Peaks and valleys alternate across a rest, so only one valley lies in it.
            if let Some(last) = zigzags.last().and_then(|before| before.points.last()) {
                let is_next = |it: &Point| it.kind != last.kind && it.at > last.at;
                let skipped = zigzag.points.iter().take_while(|point| !is_next(point)).count();
                zigzag.points.drain(..skipped);
            }
            if zigzag.points.len() > 1 && zigzag.points.iter().any(|it| it.kind == TurnKind::Peak) {
                zigzags.push(zigzag);
            }
        }
        let sources = bouts.iter().flat_map(|bout| &bout.crests).map(|&(_, source)| source);
        let own = sources.clone().filter(|&source| source == Source::EveryTurn).count();
        let every_turn = 2 * own > sources.count();
        Ok(Some(Extremes { zigzags, score: *score, every_turn })
            .filter(|it| !it.zigzags.is_empty()))
    }

    pub fn peaks(&self) -> impl Iterator<Item = usize> {
        self.zigzags.iter().flat_map(Zigzag::peaks)
    }
}

/// The zigzag of a bout. `outermost` says whether it is the first, and whether the last.
fn zigzag(
    places: &Places,
    trace: &Trace,
    bout: &Bout,
    outermost: [bool; 2],
    budget: &Budget,
) -> Result<Zigzag> {
    let links = bout.verdicts.len();
    // A link's own usual length may be that of a proposal with further peaks, which the path left.
    let usual = [0, links.saturating_sub(OUTER_LINKS)]
        .map(|first| median(bout.lengths().skip(first).take(OUTER_LINKS)).expect("it has a link"));
    let (first, last) = (bout.crests[0].0.peak, bout.crests[links].0.peak);
    let rests = [first, trace.len() - 1 - last].map(|rest| rest as f64);
    let at_end = [0, 1].map(|side| outermost[side] && rests[side] <= NEAR_END * usual[side]);
    let [before, after] = [0, 1].map(|side| rests[side].min(OUTER_VALLEY * usual[side]) as usize);

    let is_beat = |crest: Crest, source| source == Source::Envelope && !is_on_slope(trace, crest);
    let peaks = bout.crests.iter().map(|&(crest, source)| (crest.peak, is_beat(crest, source)));
    let mut zigzag = Zigzag::through(trace, peaks, first - before..last + after + 1);
    zigzag.settle(trace, budget)?;
    let count = zigzag.points.len();
    reach_ends(&mut zigzag, trace, at_end);
    if let [new_first, .., new_last] = zigzag.points[..] {
        // Where the series ends before the valley can have passed, none is made up.
        let has_rest = [
            new_first.at >= first && rests[0] > usual[0],
            new_last.at <= last && rests[1] > usual[1],
        ];
        zigzag.room.start = if new_first.at < first && at_end[0] { 0 } else { zigzag.room.start };
        zigzag.room.end =
            if new_last.at > last && at_end[1] { trace.len() } else { zigzag.room.end };
        if zigzag.points.len() > count {
            zigzag.settle(trace, budget)?;
        }
        zigzag.add_outer_valleys(trace, has_rest);
    }
    zigzag.drop_small_swings(places, trace);
    Ok(zigzag)
}

/// Whether the trace only rises through a crest up to its peak and beyond, or only falls from before
/// its peak on. An envelope has crests at the bends of a smooth wave too, and those are no beats.
fn is_on_slope(trace: &Trace, crest: Crest) -> bool {
    let reach = (crest.width / 2.0).ceil() as usize;
    let around = |before: usize, after: usize| {
        &trace.sizes()[crest.peak.saturating_sub(before)..trace.len().min(crest.peak + after + 1)]
    };
    around(2 * reach, 1).is_sorted() || around(1, 2 * reach).is_sorted_by(|a, b| a >= b)
}
