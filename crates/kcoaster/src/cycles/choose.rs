//! The scales of a series: which k finds its cycles, and which others find real cycles too.
//!
//! A short series is read whole at every k of the ladder. A long one is read on a sample, which
//! shows its short cycles. Its block means are a series in their turn, many times shorter, and
//! their scales say where longer cycles lie. Each of those is then read on a sample of a few
//! cycles, at the few k that give its period. So no bound on k hides a scale, and a large k is
//! tried only where there is something to find.

use std::iter::successors;
use std::rc::Rc;

use super::evidence::{Evidence, Measures, measure};
use super::ladder::{Ladder, RUNGS_PER_DOUBLING, Rung, mean_period, next_k, search};
use super::reading::Reading;
use super::trace::Trace;
use crate::answer::runs::TurnKind;
use crate::error::Result;
use crate::one_word;
use crate::settings::Settings;

/// The values in the first sample of a long series. One of up to twice that many is read whole.
const SAMPLE: usize = 1 << 14;
/// The fewest cycles in a sample.
const SAMPLE_CYCLES: f64 = 16.0;
/// The values in a block.
const BLOCK: usize = 16;
/// The rungs that are read for a period which the block means point to.
const RUNGS_FOR_A_HINT: usize = 6;
/// Those rungs start where the mean cycle first has this share of that period,
const HINT_LOW: f64 = 0.8;
/// and end where it has this many times that period.
const HINT_HIGH: f64 = 1.5;

/// Periods of two scales differ by at least this factor. It is below 2, to part the two tides.
const SCALE_RATIO: f64 = 1.75;
/// A further scale is named only if it repeats at least this well,
const OTHER_REPEAT: f64 = 0.5;
/// and a slower one only if it has this share of the strength of the faster one.
const OTHER_STRENGTH: f64 = 0.1;
/// Cycles are mere ripple, such as mains hum, on others that are this many times as tall.
const RIPPLE_RATIO: f64 = 5.0;

/// Two readings are the same if no more than one peak in this many differs.
const SAME_PEAKS: usize = 100;

/// A k at which a series has cycles, and the range of k that gives the same ones.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub k: usize,
    pub k_low: usize,
    pub k_high: usize,
    pub measures: Measures,
}

/// What the ladders showed.
pub(super) struct Choice {
    /// The real scales, the chosen one first.
    pub scales: Vec<Found>,
    /// The evidence with the highest score, enough or not.
    pub best: Option<Evidence>,
}

/// Finds the scales of a trace, with no k above `max_k`.
pub(super) fn choose(settings: &Settings, trace: &Rc<Trace>, max_k: usize) -> Result<Choice> {
    let ladders = survey(settings, trace, max_k)?;
    let mut candidates = Vec::new();
    for ladder in &ladders {
        for (rung, Rung { reading, .. }) in ladder.rungs.iter().enumerate() {
            candidates.extend(reading.accepted().map(|measures| Candidate {
                ladder,
                rung,
                measures,
            }));
        }
    }
    candidates.sort_by(|a, b| b.measures.merit.total_cmp(&a.measures.merit));
    let scales = real_scales(&candidates)?.iter().map(|candidate| candidate.steady()).collect();
    let rungs = ladders.iter().flat_map(|ladder| &ladder.rungs);
    Ok(Choice { scales, best: Evidence::strongest(rungs.filter_map(|rung| rung.evidence)) })
}

/// 3, and the further values of k on the ladder that give the trace a rollercoaster, up to `max_k`.
fn ks_for(settings: &Settings, trace: &Trace, max_k: usize) -> Result<Vec<usize>> {
    let last = one_word::most_levels(&trace.word(), max_k.max(3), &settings.budget)?;
    Ok(successors(Some(3), |&k| Some(next_k(k))).take_while(|&k| k <= last.max(3)).collect())
}

/// A sample of `len` values, unless the trace is hardly longer than that.
fn sample(trace: &Rc<Trace>, len: usize) -> Result<Rc<Trace>> {
    Ok(if trace.len() / 2 <= len { Rc::clone(trace) } else { Rc::new(trace.sample(len)?) })
}

/// Ladders that between them show every scale of the trace.
fn survey(settings: &Settings, trace: &Rc<Trace>, max_k: usize) -> Result<Vec<Ladder>> {
    let first = sample(trace, SAMPLE)?;
    let ks = ks_for(settings, &first, max_k)?;
    if Rc::ptr_eq(&first, trace) {
        return Ok(vec![Ladder::climb(settings, first, &ks, f64::INFINITY)?]);
    }
    let reach = SAMPLE as f64 / SAMPLE_CYCLES;
    let mut ladders = vec![Ladder::climb(settings, first, &ks, reach)?];
    let blocks = Rc::new(trace.block_means(BLOCK)?);
    for hint in choose(settings, &blocks, usize::MAX)?.scales {
        let period = hint.measures.period * BLOCK as f64;
        if period * HINT_HIGH > reach {
            ladders.push(follow_hint(settings, trace, period, max_k)?);
        }
    }
    Ok(ladders)
}

/// The rungs whose cycles have about this period.
fn follow_hint(
    settings: &Settings,
    trace: &Rc<Trace>,
    period: f64,
    max_k: usize,
) -> Result<Ladder> {
    let sample = sample(trace, SAMPLE.max((period * SAMPLE_CYCLES) as usize))?;
    let ks = ks_for(settings, &sample, max_k.min(period as usize / 2))?;
    // Cycles grow with k, all but always, so bisection finds the first rung. A search costs more
    // the greater its k, so no probe goes further than a doubling of the last that was too small.
    let mut low = 0;
    let mut high = ks.len();
    while low < high {
        let middle = low.midpoint(high).min(low + RUNGS_PER_DOUBLING);
        if mean_period(&sample, &search(settings, &sample, ks[middle])?) < HINT_LOW * period {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    let ks = &ks[low..ks.len().min(low + RUNGS_FOR_A_HINT)];
    Ladder::climb(settings, sample, ks, HINT_HIGH * period)
}

/// Of candidates in falling order of merit, the best at each real scale, the chosen one first.
fn real_scales<'a>(candidates: &[Candidate<'a>]) -> Result<Vec<Candidate<'a>>> {
    let Some(&(mut chosen)) = candidates.first() else {
        return Ok(Vec::new());
    };
    for other in candidates {
        let is_taller = other.measures.height > RIPPLE_RATIO * chosen.measures.height;
        if is_taller && other.is_slower_than(&chosen) && other.apart_from(&chosen)?.is_some() {
            chosen = *other;
        }
    }
    let mut scales = vec![chosen];
    for other in candidates {
        let is_new = |scale: &Candidate| other.is_slower_than(scale) || scale.is_slower_than(other);
        if other.measures.evidence.repeat < OTHER_REPEAT || !scales.iter().all(is_new) {
            continue;
        }
        let mut is_real = true;
        for scale in &scales {
            let (slow, fast) =
                if other.is_slower_than(scale) { (other, scale) } else { (scale, other) };
            is_real &= match slow.apart_from(fast)? {
                Some(apart) => other.is(fast) || apart.repeat >= OTHER_REPEAT,
                None => false,
            };
        }
        if is_real {
            scales.push(*other);
        }
    }
    Ok(scales)
}

/// A rung whose reading has enough evidence.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    ladder: &'a Ladder,
    rung: usize,
    measures: &'a Measures,
}

impl Candidate<'_> {
    fn reading(&self) -> &Reading {
        &self.ladder.rungs[self.rung].reading
    }

    fn is(&self, other: &Candidate) -> bool {
        std::ptr::eq(self.measures, other.measures)
    }

    fn is_slower_than(&self, other: &Candidate) -> bool {
        self.measures.period >= SCALE_RATIO * other.measures.period
    }

    /// The evidence for these cycles once `faster` ones are averaged out, if it is still enough.
    ///
    /// Every second peak of a wave repeats as well as every peak does. Averaged over one period
    /// the wave is gone, and only a slower cycle that is really there remains.
    fn apart_from(&self, faster: &Candidate) -> Result<Option<Evidence>> {
        let smooth = self.ladder.trace.running_mean(faster.measures.period)?;
        let apart = measure(&smooth, &self.reading().zigzag, self.measures.evidence.slack);
        let is_strong = apart.strength >= OTHER_STRENGTH * faster.measures.strength;
        Ok(Some(apart.evidence).filter(|evidence| is_strong && evidence.is_enough()))
    }

    /// The rungs around this one that give the same cycles, and the middle one of those that give
    /// them plainly. The middle is the likeliest to hold on the rest of a sampled series.
    fn steady(&self) -> Found {
        let rungs = &self.ladder.rungs;
        let differs = |rung: &Rung| !is_same(self.reading(), &rung.reading);
        let start = rungs[..self.rung].iter().rposition(differs).map_or(0, |before| before + 1);
        let after = rungs[self.rung..].iter().position(differs);
        let same = &rungs[start..after.map_or(rungs.len(), |after| self.rung + after)];
        let mut best: Vec<&Rung> = same.iter().filter(|rung| rung.reading.is_plain()).collect();
        if best.is_empty() {
            best = same.iter().collect();
        }
        Found {
            k: best[best.len() / 2].k,
            k_low: best[0].k,
            k_high: best[best.len() - 1].k,
            measures: *self.measures,
        }
    }
}

/// Whether `other` is accepted too, and has nearly the same peaks as `reading`.
fn is_same(reading: &Reading, other: &Reading) -> bool {
    let [peaks, others] = [reading, other].map(|reading| -> Vec<usize> {
        let peaks = reading.zigzag.points.iter().filter(|point| point.kind == TurnKind::Peak);
        peaks.map(|peak| peak.at).collect()
    });
    let shared = others.iter().filter(|other| peaks.binary_search(other).is_ok()).count();
    let most = peaks.len().max(others.len());
    other.accepted().is_some() && most - shared <= most / SAME_PEAKS
}
