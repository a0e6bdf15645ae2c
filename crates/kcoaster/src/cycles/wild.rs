//! Isolated wild values, such as 999 typed for 34.4.
//!
//! Height costs a rollercoaster nothing, so it hardly notices them. But each would be the highest
//! value of its cycle, and would swamp the evidence. They are passed over like missing values.

use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use super::choose::choose;
use super::evidence::evenness;
use super::signal::Signal;
use super::trace::{Trace, median};
use crate::error::Result;
use crate::limits::memory;
use crate::series::rows::Rows;
use crate::settings::Settings;

/// A value is wild if it is further from its neighbours than this many times the usual range.
const WILD_RANGES: f64 = 2.0;
/// Those neighbours are the median of this many values on each side, and of itself.
const NEIGHBOURS: usize = 4;
/// The usual range leaves out at most one value in this many at each extreme,
const VALUE_TAIL: usize = 20;
/// and one median of five values in this many.
const MEDIAN_TAIL: usize = 250;
/// It is the widest of those of up to this many parts, so that a trend adds little to it.
const PARTS: usize = 8;
/// The fewest values in such a part.
const LEAST_PART: usize = 200;

/// A nearer value is wild too if the series jumps to it and back by this share of the usual range,
const JUMP_RANGES: f64 = 0.6;
/// and by this many times a large step.
const JUMP_STEPS: f64 = 5.0;
/// One step in this many is larger than a large one.
const STEP_TAIL: usize = 10;

/// Spikes whose gaps are at least this [even](evenness) may be beats.
const BEAT_EVENNESS: f64 = 0.75;
/// Fewer spikes than this can be even by chance.
const LEAST_BEATS: usize = 5;
/// Two periods are the same if they differ by less than this share.
const SAME_PERIOD: f64 = 0.1;

/// A signal without its wild values.
pub(super) struct Tame {
    pub trace: Rc<Trace>,
    /// Maps positions in the trace to positions in the signal, where the wild values are missing.
    pub kept: Rows,
    /// The positions in the signal that were passed over.
    pub wild: Vec<usize>,
}

pub(super) fn tame(settings: &Settings, signal: &Signal) -> Result<Tame> {
    let spikes = if signal.keep_wild { Vec::new() } else { spikes(signal)? };
    let wild = spikes.iter().filter(|spike| spike.is_wild).map(|spike| spike.at).collect();
    settings.budget.proceed()?;
    let tame = without(signal, wild)?;

    // A pulse or a heartbeat that is one value wide is no error. Its spikes are evenly spaced,
    // and what is left without them has no rhythm, or the same one.
    if let Some(beat) = beat(&spikes).filter(|_| !tame.wild.is_empty()) {
        let scales = choose(settings, &tame.trace, usize::MAX)?.scales;
        if scales
            .first()
            .is_none_or(|scale| (scale.measures.period / beat - 1.0).abs() < SAME_PERIOD)
        {
            drop(tame);
            return without(signal, Vec::new());
        }
    }
    Ok(tame)
}

fn without(signal: &Signal, wild: Vec<usize>) -> Result<Tame> {
    let len = signal.word.len() - wild.len();
    let gaps = wild.iter().enumerate().map(|(before, at)| at - before).collect();
    let kept = Rows::from_gaps(len, gaps);
    let mut keys = Vec::new();
    let mut values = Vec::new();
    memory::reserve(&mut keys, len)?;
    memory::reserve(&mut values, len)?;
    for (at, _) in kept.positions().enumerate().filter(|(_, kept)| kept.is_some()) {
        keys.push(signal.word.key(at));
        values.push(signal.size(at));
    }
    let mut trace = Trace::new(keys, values)?;
    if signal.invert {
        trace.invert();
    }
    Ok(Tame { trace: Rc::new(trace), kept, wild })
}

/// A value that is wild, or nearly so.
struct Spike {
    at: usize,
    is_wild: bool,
}

fn spikes(signal: &Signal) -> Result<Vec<Spike>> {
    let len = signal.word.len();
    if len <= 2 * NEIGHBOURS {
        return Ok(Vec::new());
    }
    let count = (len / LEAST_PART).clamp(1, PARTS);
    let edge = |i: usize| if i == count { len } else { len / count * i };
    let mut parts = Vec::new();
    for i in 0..count {
        // The parts overlap, so that no median is lost between them.
        let usual = usual_range(signal, edge(i)..len.min(edge(i + 1) + NEIGHBOURS))?;
        parts.push((edge(i)..edge(i + 1), usual));
    }
    let widths = parts.iter().map(|(_, usual)| usual.end() - usual.start());
    let range = widths.fold(0.0, f64::max);
    // In a series that is all but constant, whatever stands out is all there is to see.
    if range == 0.0 {
        return Ok(Vec::new());
    }

    let far = WILD_RANGES * range;
    let sudden = match large_step(signal)? {
        // In a series that seldom moves, such as a count of rare events, every move is sudden.
        0.0 => f64::INFINITY,
        step => (JUMP_RANGES * range).max(JUMP_STEPS * step),
    };
    let mut spikes = Vec::new();
    for (part, usual) in parts {
        for at in part.filter(|&at| !usual.contains(&signal.size(at))) {
            let around = at.saturating_sub(NEIGHBOURS)..len.min(at + NEIGHBOURS + 1);
            let neighbours = median(around.map(|at| signal.size(at))).expect("it has itself");
            let distance = (signal.size(at) - neighbours).abs();
            if distance > sudden.min(far / 2.0) {
                memory::reserve(&mut spikes, 1)?;
                spikes.push(Spike { at, is_wild: distance > far || jump(signal, at) > sudden });
            }
        }
    }
    Ok(spikes)
}

/// How far a value stands above both of the values beside it, or below both. 0 at an end.
fn jump(signal: &Signal, at: usize) -> f64 {
    if at == 0 || at + 1 == signal.word.len() {
        return 0.0;
    }
    let [left, right] = [at - 1, at + 1].map(|beside| signal.size(at) - signal.size(beside));
    left.min(right).max(-left.max(right))
}

/// The size of a large step from one value to the next.
fn large_step(signal: &Signal) -> Result<f64> {
    let count = signal.word.len() - 1;
    let mut steps = Vec::new();
    memory::reserve(&mut steps, count)?;
    steps.extend((0..count).map(|at| (signal.size(at + 1) - signal.size(at)).abs()));
    Ok(*steps.select_nth_unstable_by(count - 1 - count / STEP_TAIL, f64::total_cmp).1)
}

/// The range of all but the isolated values of a part. The running median of five keeps any spike
/// that is three values wide, and the values themselves keep cycles too short for that median.
fn usual_range(signal: &Signal, part: Range<usize>) -> Result<RangeInclusive<f64>> {
    let len = part.len();
    let mut keys = Vec::new();
    memory::reserve(&mut keys, len)?;
    keys.extend(part.map(|at| signal.word.key(at)));
    let mut medians = Vec::new();
    memory::reserve(&mut medians, len)?;
    medians.extend(keys.windows(5).map(median_of_five));

    let [low, high] = trimmed_range(&mut keys, (len / VALUE_TAIL).max(1));
    let [median_low, median_high] = trimmed_range(&mut medians, len / MEDIAN_TAIL);
    Ok(signal.size_of(low.min(median_low))..=signal.size_of(high.max(median_high)))
}

/// Of two pairs, the least and the greatest value cannot be the median. Three values remain.
fn median_of_five(five: &[i64]) -> i64 {
    let a = five[0].min(five[1]).max(five[2].min(five[3]));
    let b = five[0].max(five[1]).min(five[2].max(five[3]));
    five[4].clamp(a.min(b), a.max(b))
}

/// The least and the greatest key, once `tail` keys are left out at each extreme.
fn trimmed_range(keys: &mut [i64], tail: usize) -> [i64; 2] {
    [tail, keys.len() - 1 - tail].map(|rank| *keys.select_nth_unstable(rank).1)
}

/// The period of the spikes, if they are evenly spaced. Neighbouring spikes count as one.
fn beat(spikes: &[Spike]) -> Option<f64> {
    let beats = spikes.chunk_by(|a, b| b.at - a.at <= NEIGHBOURS);
    let places: Vec<f64> = beats.map(|beat| beat[0].at as f64).collect();
    let gaps: Vec<f64> = places.windows(2).map(|two| two[1] - two[0]).collect();
    median(gaps.iter().copied())
        .filter(|_| places.len() >= LEAST_BEATS && evenness(&gaps) >= BEAT_EVENNESS)
}
