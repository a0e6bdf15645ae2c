//! From judged proposals to episodes: the best path through their links.
//!
//! A link gains the time that it accounts for, times its worth, and pays `floor` for all the time
//! that it takes. The path takes links that do not overlap, for the greatest gain. It pays to go
//! from one proposal to another, and more to stop or start. So it crosses a doubtful cycle, leaves
//! a rest out, and changes proposal where the pace changes:
//!
//! ```text
//! trace   /\  /\  /\  /\___________/\/\/\/\/\/\
//! k = 6   +---+---+---+------------+---+---+---     right, then every second peak
//! k = 3   +-+-+--++---+-+--+-+-+---+-+-+-+-+-+-     noise, then right
//! path    +---+---+---+            +-+-+-+-+-+
//! ```

use super::aim::{Aim, CROSSED};
use super::bout::Bout;
use super::lead::Lead;
use crate::cycles::math::log2;
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::model::network::Verdict;
use crate::cycles::model::weights::Fitted;
use crate::error::Result;
use crate::limits::{Budget, memory};

/// A rest has room for one chance episode in about this many cycles.
const CHANCE_CYCLES: f64 = 400.0;
/// After a stop, the path waits this share of a usual length, so as not to take one peak twice.
const WAIT: f64 = 0.45;
/// A wait of more than this many usual lengths ends an episode.
const LONGEST_WAIT: f64 = 2.6;

/// The bouts of the best path that are strong enough to stand beside one that is sure.
pub(crate) fn bouts(aim: &Aim, all: &[Judged], len: usize, budget: &Budget) -> Result<Vec<Bout>> {
    let steps = candidates(aim, all, budget)?;
    let mut bouts: Vec<Bout> = Vec::new();
    for step in best_path(aim.fitted, &steps, len, budget)? {
        let (judged, i) = (&all[step.proposal as usize], step.link as usize);
        let verdict = judged.verdicts[i];
        let usual = f64::from(verdict.usual);
        for crest in &judged.proposal.crests[i..=i + 1] {
            let last =
                bouts.last().and_then(|bout| Some((bout.crests.last()?.0, bout.verdicts.last())));
            if last.is_some_and(|(last, _)| last.peak == crest.peak) {
                continue;
            }
            // A lone peak stays with those after it, however long the wait.
            let has_ended = last.is_none_or(|(last, before)| {
                let longest = before.map(|it| LONGEST_WAIT * usual.max(it.usual.into()));
                longest.is_some_and(|longest| (crest.peak - last.peak) as f64 > longest)
            });
            if has_ended {
                bouts.push(Bout::default());
            }
            let bout = bouts.last_mut().expect("the first crest starts one");
            bout.verdicts.extend((!has_ended).then_some(verdict));
            bout.crests.push((*crest, judged.proposal.source));
        }
    }
    // The longer the rests, the more chances noise has had to look like an episode.
    let rests = (len - bouts.iter().map(Bout::span).sum::<usize>()) as f64;
    bouts.retain(|bout| {
        let cycles = rests * bout.verdicts.len() as f64 / bout.span().max(1) as f64;
        let chances = aim.fitted.small_part * log2(1.0 + cycles / CHANCE_CYCLES);
        strength(&bout.verdicts) > aim.fitted.other_episode + chances
    });
    Ok(bouts)
}

/// A link that the path may take.
#[derive(Clone, Copy)]
struct Step {
    proposal: u32,
    link: u32,
    start: u32,
    end: u32,
    gain: f32,
    usual: f32,
}

/// The links that the lead admits, and that gain or lie near one that does, in the order of their
/// proposals.
fn candidates(aim: &Aim, all: &[Judged], budget: &Budget) -> Result<Vec<Step>> {
    let Some(lead) = Lead::of(aim, all) else {
        return Ok(Vec::new());
    };
    let mut steps = Vec::new();
    for (proposal, judged) in all.iter().enumerate() {
        budget.proceed()?;
        let gain = |i| aim.gain(judged, i) - lead.toll * judged.length(i);
        let gains: Vec<f64> = (0..judged.verdicts.len()).map(gain).collect();
        for (i, &Verdict { usual, .. }) in judged.verdicts.iter().enumerate() {
            let near = &gains[i.saturating_sub(CROSSED)..gains.len().min(i + CROSSED + 1)];
            let (start, end) = judged.ends(i);
            if near.iter().any(|&gain| gain > 0.0) && lead.admits(judged, i) {
                memory::reserve(&mut steps, 1)?;
                let [proposal, link, start, end] = [proposal, i, start, end].map(|it| it as u32);
                steps.push(Step { proposal, link, start, end, gain: gains[i] as f32, usual });
            }
        }
    }
    Ok(steps)
}

/// The gain of a path, and its last step.
#[derive(Clone, Copy)]
struct Way(f64, Option<usize>);

impl Way {
    const NONE: Way = Way(f64::NEG_INFINITY, None);

    fn plus(self, gain: f64) -> Way {
        Way(self.0 + gain, self.1)
    }

    fn or_better(self, other: Way) -> Way {
        if other.0 > self.0 { other } else { self }
    }
}

/// The steps with the greatest gain, by a sweep over their starts.
fn best_path(fitted: &Fitted, steps: &[Step], len: usize, budget: &Budget) -> Result<Vec<Step>> {
    // To start or stop within a cycle of an end of the trace costs nothing.
    let rest = |step: &Step, room: u32| {
        let usual = f64::from(step.usual);
        fitted.rest * (f64::from(room) - usual).clamp(0.0, usual)
    };
    let switch = |step: &Step| fitted.switch * f64::from(step.usual) / 2.0;
    let free_at = |step: &Step| step.end + 2 + (WAIT * f64::from(step.usual)) as u32;
    let order = |key: &dyn Fn(&Step) -> u32| -> Result<_> {
        let mut order: Vec<(u32, u32)> = memory::with_capacity(steps.len())?;
        order.extend(steps.iter().enumerate().map(|(i, step)| (key(step), i as u32)));
        order.sort();
        budget.proceed()?;
        Ok(order.into_iter().peekable())
    };
    let (mut by_end, mut by_free) = (order(&|step| step.end)?, order(&free_at)?);

    // `ways[i]` is the best path that ends with step `i`, and names the step before that.
    let mut ways = memory::filled(steps.len(), Way::NONE)?;
    let through = |ways: &[Way], i: usize| Way(ways[i].0, Some(i));
    let stopped =
        |ways: &[Way], i: usize| through(ways, i).plus(-rest(&steps[i], len as u32 - steps[i].end));
    let mut resting = Way(0.0, None);
    let mut joining = (0, Way::NONE);
    for (start, i) in order(&|step| step.start)? {
        while let Some((_, done)) = by_free.next_if(|&(free, _)| free <= start) {
            resting = resting.or_better(stopped(&ways, done as usize));
        }
        if joining.0 != start {
            joining = (start, Way::NONE);
        }
        while let Some((end, done)) = by_end.next_if(|&(end, _)| end <= start) {
            if end == start {
                let way = through(&ways, done as usize).plus(-switch(&steps[done as usize]));
                joining.1 = joining.1.or_better(way);
            }
        }
        let (i, step) = (i as usize, &steps[i as usize]);
        let follows = i > 0 && (steps[i - 1].proposal, steps[i - 1].end) == (step.proposal, start);
        let onward = if follows { through(&ways, i - 1) } else { Way::NONE };
        let best = onward.or_better(joining.1.plus(-switch(step)));
        ways[i] = best.or_better(resting.plus(-rest(step, start))).plus(step.gain.into());
    }

    let last = (0..steps.len()).map(|i| stopped(&ways, i)).fold(Way(0.0, None), Way::or_better).1;
    let mut path: Vec<Step> =
        std::iter::successors(last, |&i| ways[i].1).map(|i| steps[i]).collect();
    path.reverse();
    Ok(path)
}
