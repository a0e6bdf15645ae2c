//! What a link gains as a cycle of the rhythm that is meant.

use std::ops::RangeInclusive;

use crate::cycles::model::judged::Judged;
use crate::cycles::model::network::{Verdict, chance};
use crate::cycles::model::weights::Fitted;

/// Usual lengths that differ by more than this factor belong to different rhythms.
pub(crate) const OTHER_RHYTHM: f64 = 1.5;
/// The path may cross a link that loses, if one that gains is this near in its proposal.
pub(crate) const CROSSED: usize = 3;
/// A period that the user gave adds this to the log odds of the links that have it.
const HINT_ODDS: f32 = 1.5;

/// Which rhythm the path is to follow.
pub(crate) struct Aim<'a> {
    pub fitted: &'a Fitted,
    /// The usual lengths that are meant. Without them, the main rhythm is.
    pub period: Option<RangeInclusive<f64>>,
}

impl Aim<'_> {
    /// The chance that a link is a cycle of the rhythm that is meant.
    pub fn fitness(&self, verdict: Verdict) -> f64 {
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
    pub fn worth(&self, verdict: Verdict) -> f64 {
        let main = self.fitted.main_share;
        match self.period {
            None => main * chance(verdict.main) + (1.0 - main) * chance(verdict.any()),
            Some(_) => self.fitness(verdict),
        }
    }

    pub fn gain(&self, judged: &Judged, i: usize) -> f64 {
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
    pub fn jolts(&self, judged: &Judged) -> f64 {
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
pub(crate) fn differ(a: f64, b: f64, factor: f64) -> bool {
    a.max(b) > factor * a.min(b)
}
