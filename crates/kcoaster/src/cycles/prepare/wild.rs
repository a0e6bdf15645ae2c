//! Isolated wild values, such as 999 typed for 34.4.
//!
//! Height costs a rollercoaster nothing, so it hardly notices them. But each would be the highest
//! value of its cycle, and would swamp the evidence. They are passed over like missing values.
//!
//! The *usual range* holds the middle 90% of the values and nearly all running medians of five, so a
//! spike three rows wide is inside it. Only a value outside it can be wild.

use super::plain::clear_swings;
use super::trace::Trace;
use crate::cycles::ledger::{Ledger, VALUES_PER_LINK};
use crate::cycles::math::{evenness, median_in};
use crate::cycles::signal::Signal;
use crate::error::Result;
use crate::limits::memory;
use crate::series::rows::Rows;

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

/// Spikes are beats if their gaps are this [even](evenness). Those at random times reach about 0.2,
const BEAT_EVENNESS: f64 = 0.4;
/// and a few may reach this much more, over the root of the number of their gaps.
const CHANCE_EVENNESS: f64 = 0.8;
/// Fewer spikes than this can be even by chance.
const LEAST_BEATS: usize = 4;

/// A signal without its wild values.
pub(crate) struct Tame {
    pub trace: Trace,
    /// Maps positions in the trace to positions in the signal, where the wild values are missing.
    pub kept: Rows,
    /// The positions in the signal that were passed over.
    pub wild: Vec<usize>,
    /// Those of the wild values that the user keeps. Each has its own rank in the trace, so it can
    /// be an extreme, but a size within the usual range, so it does not swamp the evidence.
    pub tempered: Vec<usize>,
}

pub(crate) fn tame(signal: &Signal, ledger: Ledger) -> Result<Tame> {
    let mut keys = signal.word.to_keys()?;
    let mut sizes = memory::with_capacity(keys.len())?;
    sizes.extend(keys.iter().map(|&key| signal.size_of(key)));
    let mut spikes = spikes(signal, &keys, &sizes, ledger)?;
    // A pulse or a heartbeat that is one value wide is no error. It shows by its even spacing.
    for upward in [true, false] {
        let pointing = |spike: &&Spike| spike.upward == upward;
        let places = |spikes: &mut dyn Iterator<Item = &Spike>| spikes.map(|it| it.at).collect();
        let wild = &mut spikes.iter().filter(pointing).filter(|spike| spike.is_wild);
        if are_beats(places(&mut spikes.iter().filter(pointing))) || are_beats(places(wild)) {
            spikes.retain(|spike| spike.upward != upward);
        }
    }
    ledger.budget.proceed()?;
    spikes.retain(|spike| spike.is_wild);
    if !spikes.is_empty() && clear_swings(&sizes).is_some_and(|clear| clear.is_plain) {
        spikes.clear();
    }
    for spike in &spikes {
        sizes[spike.at] = spike.bound;
    }
    let positions = spikes.iter().map(|spike| spike.at).collect();
    let (wild, tempered) =
        if signal.keep_wild { (Vec::new(), positions) } else { (positions, Vec::new()) };
    remove(&mut keys, &wild);
    remove(&mut sizes, &wild);
    let gaps = wild.iter().enumerate().map(|(before, at)| at - before).collect();
    let kept = Rows::from_gaps(keys.len(), gaps);
    Ok(Tame { trace: Trace::new(keys, sizes, signal.invert, ledger)?, kept, wild, tempered })
}

/// Removes the items at these positions, which rise.
fn remove<T: Copy>(items: &mut Vec<T>, positions: &[usize]) {
    for (before, &at) in positions.iter().enumerate() {
        let next = positions.get(before + 1).copied().unwrap_or(items.len());
        items.copy_within(at + 1..next, at - before);
    }
    items.truncate(items.len() - positions.len());
}

/// A value that is wild, or nearly so.
struct Spike {
    at: usize,
    upward: bool,
    is_wild: bool,
    /// The end of the usual range that it lies beyond.
    bound: f64,
}

fn spikes(signal: &Signal, keys: &[i64], sizes: &[f64], ledger: Ledger) -> Result<Vec<Spike>> {
    let len = keys.len();
    if len <= 2 * NEIGHBOURS {
        return Ok(Vec::new());
    }
    let count = (len / LEAST_PART).clamp(1, PARTS);
    let edge = |i: usize| if i == count { len } else { len / count * i };
    let part = |i: usize| {
        // The parts overlap, so that no median is lost between them.
        let [low, high] = usual_range(&keys[edge(i)..len.min(edge(i + 1) + NEIGHBOURS)])?;
        Ok((edge(i)..edge(i + 1), signal.size_of(low)..=signal.size_of(high)))
    };
    let parts = ledger.map((0..count).collect(), len / VALUES_PER_LINK, 0, part)?;
    let widths = parts.iter().map(|(_, usual)| usual.end() - usual.start());
    let range = widths.fold(0.0, f64::max);
    // In a series that is all but constant, whatever stands out is all there is to see.
    if range == 0.0 {
        return Ok(Vec::new());
    }

    let far = WILD_RANGES * range;
    let sudden = match large_step(sizes)? {
        // In a series that seldom moves, such as a count of rare events, every move is sudden.
        0.0 => f64::INFINITY,
        step => (JUMP_RANGES * range).max(JUMP_STEPS * step),
    };
    let mut spikes = Vec::new();
    for (part, usual) in parts {
        for at in part.filter(|&at| !usual.contains(&sizes[at])) {
            let mut around = [0.0; 2 * NEIGHBOURS + 1];
            let near = &sizes[at.saturating_sub(NEIGHBOURS)..len.min(at + NEIGHBOURS + 1)];
            around[..near.len()].copy_from_slice(near);
            let neighbours = median_in(&mut around[..near.len()]).expect("it has itself");
            let distance = (sizes[at] - neighbours).abs();
            if distance > sudden.min(far / 2.0) {
                memory::reserve(&mut spikes, 1)?;
                let is_wild = distance > far || jump(sizes, at) > sudden;
                let bound = sizes[at].min(*usual.end()).max(*usual.start());
                spikes.push(Spike { at, upward: sizes[at] > neighbours, is_wild, bound });
            }
        }
    }
    Ok(spikes)
}

/// How far a value stands above both of the values beside it, or below both. 0 at an end.
fn jump(sizes: &[f64], at: usize) -> f64 {
    if at == 0 || at + 1 == sizes.len() {
        return 0.0;
    }
    let [left, right] = [at - 1, at + 1].map(|beside| sizes[at] - sizes[beside]);
    left.min(right).max(-left.max(right))
}

/// The size of a large step from one value to the next.
fn large_step(sizes: &[f64]) -> Result<f64> {
    let count = sizes.len() - 1;
    let mut steps = memory::with_capacity(count)?;
    // Floats without a sign are in the order of their bits.
    steps.extend(sizes.windows(2).map(|two| (two[1] - two[0]).abs().to_bits()));
    Ok(f64::from_bits(*steps.select_nth_unstable(count - 1 - count / STEP_TAIL).1))
}

/// The range of all but the isolated values of a part. The running median of five keeps any spike
/// that is three values wide, and the values themselves keep cycles too short for that median.
fn usual_range(keys: &[i64]) -> Result<[i64; 2]> {
    let mut buffer = memory::with_capacity(keys.len())?;
    buffer.extend(keys);
    let [low, high] = trimmed_range(&mut buffer, (keys.len() / VALUE_TAIL).max(1));
    buffer.clear();
    buffer.extend(keys.windows(5).map(median_of_five));
    let [median_low, median_high] = trimmed_range(&mut buffer, keys.len() / MEDIAN_TAIL);
    Ok([low.min(median_low), high.max(median_high)])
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

/// Whether spikes at these positions are evenly spaced. Neighbouring spikes count as one.
fn are_beats(spikes: Vec<usize>) -> bool {
    let beats: Vec<usize> = spikes.chunk_by(|a, b| b - a <= NEIGHBOURS).map(|it| it[0]).collect();
    let gaps: Vec<f64> = beats.windows(2).map(|two| (two[1] - two[0]) as f64).collect();
    let least = BEAT_EVENNESS + CHANCE_EVENNESS / (gaps.len() as f64).sqrt();
    beats.len() >= LEAST_BEATS && evenness(&gaps) >= least
}
