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

use std::ops::RangeInclusive;

use super::bout::Bout;
use super::fitted::Fitted;
use super::judge::{Verdict, chance};
use super::judged::{Judged, strength};
use super::outline::log2;
use super::propose::Source;
use super::trace::median;
use crate::error::Result;
use crate::limits::{Budget, memory};

/// Usual lengths that differ by more than this factor belong to different rhythms.
const OTHER_RHYTHM: f64 = 1.5;
/// Away from the leading rhythm, a pace that differs from it by more than this factor
const OTHER_PACE: f64 = 1.8;
/// needs links with this mean worth.
const SURE_WORTH: f64 = 0.8;
/// An envelope pays for up to this many doublings between its period and that of the values.
const MOST_DOUBLINGS: f64 = 3.0;
/// A rest has room for one chance episode in about this many cycles.
const CHANCE_CYCLES: f64 = 400.0;
/// A proposal with this [`strength`] leads before any without it.
const SURE_LEAD: f64 = 1.5;
/// The path may cross a link that loses, if one that gains is this near in its proposal.
const CROSSED: usize = 3;
/// After a stop, the path waits this share of a usual length, so as not to take one peak twice.
const WAIT: f64 = 0.45;
/// A wait of more than this many usual lengths ends an episode.
const LONGEST_WAIT: f64 = 2.6;
/// A period that the user gave adds this to the log odds of the links that have it.
const HINT_ODDS: f32 = 1.5;

/// Which rhythm the path is to follow.
pub(super) struct Aim<'a> {
    pub fitted: &'a Fitted,
    /// The usual lengths that are meant. Without them, the main rhythm is.
    pub period: Option<RangeInclusive<f64>>,
}

impl Aim<'_> {
    /// The chance that a link is a cycle of the rhythm that is meant.
    fn fitness(&self, verdict: Verdict) -> f64 {
        match &self.period {
            None => chance(verdict.main).midpoint(chance(verdict.pace)),
            Some(period) if period.contains(&verdict.usual.into()) => {
                chance(verdict.real + HINT_ODDS)
            }
            Some(_) => 0.0,
        }
    }

    /// What link `i` gains if it is worth this much, from 0 to 1. A false peak costs as much as a
    /// missed one, however short the link to it.
    fn gain_at(&self, worth: f64, judged: &Judged, i: usize) -> f64 {
        let shortfall = (f64::from(judged.verdicts[i].usual) - judged.length(i)).max(0.0);
        let prices = self.fitted;
        worth * judged.credit(i)
            - prices.floor * judged.length(i)
            - prices.crowding * (1.0 - worth) * shortfall
    }

    /// The worth of a link once the rhythm is settled, when it matters less which is the main one.
    fn worth(&self, verdict: Verdict) -> f64 {
        let main = self.fitted.main_share;
        match self.period {
            None => main * chance(verdict.main) + (1.0 - main) * chance(verdict.any()),
            Some(_) => self.fitness(verdict),
        }
    }

    fn gain(&self, judged: &Judged, i: usize) -> f64 {
        self.gain_at(self.worth(judged.verdicts[i]), judged, i)
    }

    /// What the best stretches of a proposal gain as the rhythm that is meant. Each but the first
    /// pays to start, or the chance gains of a long noise would add up.
    pub fn merit(&self, judged: &Judged) -> f64 {
        // The best gains so far that take the last link, and that need not.
        let (mut within, mut best): (f64, f64) = (0.0, 0.0);
        for (i, &verdict) in judged.verdicts.iter().enumerate() {
            let price = if best > 0.0 { self.fitted.rest * f64::from(verdict.usual) } else { 0.0 };
            within = within.max(best - price) + self.gain_at(self.fitness(verdict), judged, i);
            best = best.max(within);
        }
        best
    }

    /// What a proposal pays for going from one rhythm straight to another, as one does that has
    /// both tides of a day in some weeks and only the higher in others.
    fn jolts(&self, judged: &Judged) -> f64 {
        let mut price = 0.0;
        // The usual length that the present run of gaining links has had of late.
        let mut pace: Option<(usize, f64)> = None;
        for i in (0..judged.verdicts.len()).filter(|&i| self.gain(judged, i) > 0.0) {
            let usual = f64::from(judged.verdicts[i].usual);
            let before = pace.filter(|&(last, _)| i - last <= 2 * CROSSED).map_or(usual, |it| it.1);
            let is_jolt = differ(before, usual, OTHER_RHYTHM);
            price += if is_jolt { self.fitted.jolt * before.max(usual) } else { 0.0 };
            pace = Some((i, if is_jolt { usual } else { before + (usual - before) / 8.0 }));
        }
        price
    }
}

/// Whether two periods belong to different rhythms.
pub(super) fn differ(a: f64, b: f64, factor: f64) -> bool {
    a.max(b) > factor * a.min(b)
}

/// The bouts of the best path that are strong enough to stand beside one that is sure.
pub(super) fn bouts(aim: &Aim, all: &[Judged], len: usize, budget: &Budget) -> Result<Vec<Bout>> {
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

/// The proposal of most merit, which sets the rhythm. Steps and strides may both be real, and a
/// path that went back and forth between them would mean nothing.
struct Lead<'a> {
    aim: &'a Aim<'a>,
    judged: &'a Judged,
    /// The median length of its links that gain.
    period: f64,
    /// What it adds to the floor.
    toll: f64,
}

impl<'a> Lead<'a> {
    fn of(aim: &'a Aim, all: &'a [Judged]) -> Option<Lead<'a>> {
        let all = all.iter().map(|judged| (judged, aim.merit(judged))).filter(|it| it.1 > 0.0);
        let rank = |(judged, merit): (&'a Judged, f64)| {
            let is_sure = strength(&judged.verdicts) > SURE_LEAD;
            (judged, is_sure, merit, aim.jolts(judged))
        };
        let ranked: Vec<_> = all.map(rank).collect();
        let best = |share: &dyn Fn(&Judged) -> Option<f64>| {
            let net = ranked.iter().filter_map(|&(judged, is_sure, merit, jolts)| {
                Some(((is_sure, share(judged)? * merit - jolts), judged))
            });
            net.reduce(|a, b| if b.0 > a.0 { b } else { a }).map(|it| it.1)
        };
        let is_own = |judged: &Judged| judged.proposal.source != Source::Envelope;
        let own_period = best(&|judged| is_own(judged).then_some(1.0)).map(Judged::period);
        let judged = best(&|judged| match own_period {
            Some(own) if !is_own(judged) => {
                let doublings = log2(judged.period() / own).abs().min(MOST_DOUBLINGS);
                Some(1.0 - aim.fitted.envelope * doublings)
            }
            _ => Some(1.0),
        })?;
        let gaining = (0..judged.verdicts.len()).filter(|&i| aim.gain(judged, i) > 0.0);
        let worth = median(gaining.clone().map(|i| aim.worth(judged.verdicts[i])))?;
        let sureness = ((worth - SURE_WORTH) / (1.0 - SURE_WORTH)).max(0.0);
        let period = median(gaining.map(|i| judged.length(i)))?;
        Some(Lead { aim, judged, period, toll: aim.fitted.contrast * sureness })
    }

    /// Whether the path may take link `i` of a proposal. Where the lead has cycles, it must be of
    /// their rhythm. Elsewhere it must be of nearly that pace, or be sure by itself.
    fn admits(&self, judged: &Judged, i: usize) -> bool {
        let (start, end) = judged.ends(i);
        let usual = f64::from(judged.verdicts[i].usual);
        let Judged { proposal, verdicts } = self.judged;
        let next = proposal.crests.partition_point(|crest| crest.peak <= start.midpoint(end));
        let link = next.clamp(1, verdicts.len()) - 1;
        let (from, to) = self.judged.ends(link);
        let is_near = from.saturating_sub(end).max(start.saturating_sub(to)) < self.period as usize;
        if is_near && self.aim.gain(self.judged, link) > 0.0 {
            return !differ(verdicts[link].usual.into(), usual, OTHER_RHYTHM);
        }
        let around = i.saturating_sub(CROSSED)..judged.verdicts.len().min(i + CROSSED + 1);
        let worth: f64 = judged.verdicts[around].iter().map(|&it| self.aim.fitness(it)).sum();
        !differ(self.period, usual, OTHER_PACE) || worth > SURE_WORTH * (2 * CROSSED + 1) as f64
    }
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
