//! The choice of one rhythm, which the path then keeps to.

use super::aim::{Aim, CROSSED, OTHER_RHYTHM, differ};
use crate::cycles::math::{log2, median};
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::propose::proposal::Source;

/// Away from the leading rhythm, a pace that differs from it by more than this factor
const OTHER_PACE: f64 = 1.8;
/// needs links with this mean worth.
const SURE_WORTH: f64 = 0.8;
/// An envelope pays for up to this many doublings between its period and that of the values.
const MOST_DOUBLINGS: f64 = 3.0;
/// A proposal with this [`strength`] leads before any without it.
const SURE_LEAD: f64 = 1.5;
/// Where the judge takes two rhythms for the main one, and one is this many times as slow,
const FAR_SLOWER: f64 = 32.0;
/// it keeps this share of its merit. So a recording that was played in a loop keeps its beats.
const FAR_SLOWER_SHARE: f64 = 0.6;

/// The proposal of most merit, which sets the rhythm. Steps and strides may both be real, and a
/// path that went back and forth between them would mean nothing.
pub(crate) struct Lead<'a> {
    aim: &'a Aim<'a>,
    judged: &'a Judged,
    /// The median length of its links that gain.
    period: f64,
    /// What it adds to the floor.
    pub toll: f64,
}

impl<'a> Lead<'a> {
    pub fn of(aim: &'a Aim, all: &'a [Judged]) -> Option<Lead<'a>> {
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
        let share = |judged: &Judged| match own_period {
            Some(own) if !is_own(judged) => {
                1.0 - aim.fitted.envelope * log2(judged.period() / own).abs().min(MOST_DOUBLINGS)
            }
            _ => 1.0,
        };
        let first = best(&|judged| Some(share(judged)))?;
        let far_faster = first.period() / FAR_SLOWER;
        let judged = best(&|judged| match judged.period() < far_faster {
            true => Some(1.0),
            false => std::ptr::eq(judged, first).then_some(FAR_SLOWER_SHARE),
        })?;
        let gaining = (0..judged.verdicts.len()).filter(|&i| aim.gain(judged, i) > 0.0);
        let worth = median(gaining.clone().map(|i| aim.worth(judged.verdicts[i])))?;
        let sureness = ((worth - SURE_WORTH) / (1.0 - SURE_WORTH)).max(0.0);
        let period = median(gaining.map(|i| judged.length(i)))?;
        Some(Lead { aim, judged, period, toll: aim.fitted.contrast * sureness })
    }

    /// Whether the path may take link `i` of a proposal. Where the lead has cycles, it must be of
    /// their rhythm. Elsewhere it must be of nearly that pace, or be sure by itself.
    pub fn admits(&self, judged: &Judged, i: usize) -> bool {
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
