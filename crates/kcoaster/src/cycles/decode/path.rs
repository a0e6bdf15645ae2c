//! The path of one rhythm.
//!
//! Steps and strides may both be real, and a path that went back and forth between them would mean
//! nothing. So each path belongs to a *band* of periods, one octave wide. A first pass takes the
//! links of that band alone. A second may leave it, at a cost, where those give out: it follows a
//! walk into a run, but not steps into strides. It also weighs heights against those of the first.

use std::ops::RangeInclusive;

use super::bout::Bout;
use super::params::Params;
use super::viterbi::{Lattice, OTHER_RHYTHM, Step};
use crate::cycles::math::{chance, differ, doublings, log2, mean_of, quantile};
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::model::network::Verdict;
use crate::error::Result;

/// The periods of the links are counted in this many bins to an octave.
const BINS: usize = 8;
/// A band reaches this many of them to each side of its middle, and holds the middle of no other.
const REACH: usize = BINS / 2;
/// The count at its middle is at least this share of each within reach.
const SHOULDER: f64 = 0.5;
/// At most this many bands are followed.
const MOST_BANDS: usize = 8;

/// No pace is followed that lies this many octaves outside a band.
const MOST_OCTAVES: f64 = 2.0;
/// At least one link in this many of a path lies in its band.
const OWN_PARTS: usize = 6;
/// The worth at which [`Params::floor`] holds.
const FAIR_WORTH: f64 = 0.75;
/// This share of a rhythm's cycles are lower than its tall ones.
const BELOW_TALL: f64 = 0.95;
/// A rest has room for one chance episode in about this many cycles.
const CHANCE_CYCLES: f64 = 400.0;

/// The usual lengths of a rhythm.
#[derive(Clone)]
pub(crate) struct Band {
    octaves: RangeInclusive<f64>,
    /// If the user gave them, the path keeps within them, and this is added to its logits.
    hint: Option<f32>,
}

impl Band {
    pub fn around(octave: f64) -> Band {
        let reach = REACH as f64 / BINS as f64;
        Band { octaves: octave - reach..=octave + reach, hint: None }
    }

    pub fn asked(period: &RangeInclusive<f64>, hint: f32) -> Band {
        Band { octaves: log2(*period.start())..=log2(*period.end()), hint: Some(hint) }
    }

    /// By how many octaves a step lies outside it.
    fn distance(&self, step: &Step) -> f64 {
        let octave = f64::from(step.octave);
        (self.octaves.start() - octave).max(octave - self.octaves.end()).max(0.0)
    }

    /// The worth of a link within it. One that is far too long may be a real cycle of a slower rhythm,
    /// which is worth nothing here.
    fn worth(&self, step: &Step, verdict: Verdict) -> f64 {
        match self.hint {
            Some(hint) => chance(verdict.real + hint),
            None if step.covered < step.length => verdict.main_chance(),
            None => chance(verdict.any()),
        }
    }
}

/// The bands in which the likely links cover most, from the best, with no two much alike.
pub(crate) fn bands(lattice: &Lattice) -> Vec<Band> {
    let mut counts = [0.0; (u32::BITS as usize + 1) * BINS];
    for step in &lattice.steps {
        let bin = (step.octave * BINS as f32).round() as usize + REACH;
        let chance = chance(step.verdict.any());
        counts[bin] += chance * chance * f64::from(step.covered);
    }
    // Each bin lends to those within reach, and the less the further they are.
    let near = |bin: usize| bin.saturating_sub(REACH - 1)..counts.len().min(bin + REACH);
    let lent = |bin: usize, from: usize| counts[from] * (REACH - bin.abs_diff(from)) as f64;
    let smooth: Vec<f64> =
        (0..counts.len()).map(|bin| near(bin).map(|from| lent(bin, from)).sum()).collect();
    let mut bins: Vec<usize> = (0..counts.len()).filter(|&bin| smooth[bin] > 0.0).collect();
    bins.sort_by(|&a, &b| smooth[b].total_cmp(&smooth[a]));
    let mut middles: Vec<usize> = Vec::new();
    for bin in bins {
        // Beside a mode only a shoulder counts, as a pace that changes leaves one.
        let is_notable = near(bin).all(|it| smooth[bin] >= SHOULDER * smooth[it]);
        if is_notable && middles.iter().all(|it| it.abs_diff(bin) > REACH) {
            middles.push(bin);
        }
    }
    let band = |bin: usize| Band::around((bin as f64 - REACH as f64) / BINS as f64);
    middles.into_iter().take(MOST_BANDS).map(band).collect()
}

/// The bouts of the best path for a band.
pub(crate) fn follow(lattice: &Lattice, band: &Band) -> Result<Vec<Bout>> {
    let params = lattice.params;
    let core = lattice.best_path(|step| {
        let is_within = band.distance(step) == 0.0;
        is_within.then(|| gain(params, step, band.worth(step, step.verdict), params.floor))
    })?;
    let worths: Vec<f64> = core.iter().map(|step| band.worth(step, step.verdict)).collect();
    let heights = core.iter().map(|step| f64::from(step.verdict.height));
    let Some((typical, tall)) = mean_of(worths.iter().copied()).zip(quantile(heights, BELOW_TALL))
    else {
        return Ok(Vec::new());
    };

    let floor = params.floor + params.contrast * (typical - FAIR_WORTH);
    let by_height = |verdict: Verdict| {
        let halvings = (doublings(tall, verdict.height.into()) - params.faint_from).max(0.0);
        verdict.less((params.faint * halvings) as f32)
    };
    // The worth of the first pass at the middle of a step, if it has another rhythm there.
    let mut i = 0;
    let mut rival = |step: &Step| {
        // Steps come by their starts, so each middle is near the last.
        let middle = step.start.midpoint(step.end);
        i -= core[..i].iter().rev().take_while(|it| it.end > middle).count();
        i += core[i..].iter().take_while(|it| it.end <= middle).count();
        let is_other = |it: &&&Step| {
            it.start <= middle
                && differ(it.verdict.usual.into(), step.verdict.usual.into(), OTHER_RHYTHM)
        };
        core.get(i).filter(is_other).map_or(0.0, |_| worths[i])
    };
    let path = lattice.best_path(|step| {
        let distance = band.distance(step);
        if distance == 0.0 {
            return Some(gain(params, step, band.worth(step, by_height(step.verdict)), floor));
        }
        (band.hint.is_none() && distance < MOST_OCTAVES).then(|| {
            let verdict = by_height(step.verdict).less((params.distance * distance) as f32);
            gain(params, step, verdict.main_chance() * (1.0 - params.overlap * rival(step)), floor)
        })
    })?;
    // A path that has left its band all but behind is a poor copy of another band's.
    if path.iter().filter(|step| band.distance(step) == 0.0).count() * OWN_PARTS < path.len() {
        return Ok(Vec::new());
    }
    let link = |step: &&Step| {
        (&lattice.all[step.proposal as usize].proposal, step.link as usize, by_height(step.verdict))
    };
    Ok(without_chance_bouts(params, Bout::along(path.iter().map(link)), lattice.len))
}

fn gain(params: &Params, step: &Step, worth: f64, floor: f64) -> f64 {
    let shortfall = f64::from(step.verdict.usual - step.length).max(0.0);
    worth * f64::from(step.covered)
        - floor * f64::from(step.length)
        - params.crowding * (1.0 - worth) * shortfall
}

/// What the good links of one proposal gain as the main rhythm.
pub(crate) fn gain_of(params: &Params, judged: &Judged) -> f64 {
    let gain = |(i, verdict): (usize, &Verdict)| {
        (verdict.main_chance() * judged.covered(i) - params.floor * judged.length(i)).max(0.0)
    };
    judged.verdicts.iter().enumerate().map(gain).sum()
}

/// The longer the rests, the more chances noise has had to look like an episode. The strongest bout
/// stays, and its score says whether there are cycles at all.
fn without_chance_bouts(params: &Params, mut bouts: Vec<Bout>, len: usize) -> Vec<Bout> {
    let rests = (len - bouts.iter().map(Bout::span).sum::<usize>()) as f64;
    let lead = |bout: &Bout| {
        let cycles = rests * bout.verdicts.len() as f64 / bout.span().max(1) as f64;
        strength(&bout.verdicts) - params.episode_in_rests * log2(1.0 + cycles / CHANCE_CYCLES)
    };
    let least = bouts.iter().map(lead).fold(f64::MIN, f64::max).min(params.episode);
    bouts.retain(|bout| lead(bout) >= least);
    bouts
}
