//! A proposal with the judge's verdicts, and what they add up to.

use super::network::{Verdict, chance, judge};
use super::weights::Fitted;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Proposal;
use crate::error::Result;
use crate::settings::Settings;

/// A link counts for at most this many usual lengths, so that none gains by spanning a rest.
const MOST_LENGTHS: f64 = 1.5;
/// The strength of some links is the best mean of their log odds over this many in a row.
const STRONGEST_LINKS: usize = 4;

/// A proposal with a verdict on each link.
pub(crate) struct Judged {
    pub proposal: Proposal,
    pub verdicts: Vec<Verdict>,
}

impl Judged {
    pub fn new(
        settings: &Settings,
        fitted: &Fitted,
        trace: &Trace,
        proposal: Proposal,
    ) -> Result<Judged> {
        let verdicts = judge(settings, fitted, trace, &proposal)?;
        Ok(Judged { proposal, verdicts })
    }

    /// The peaks at the two ends of link `i`.
    pub fn ends(&self, i: usize) -> (usize, usize) {
        (self.proposal.crests[i].peak, self.proposal.crests[i + 1].peak)
    }

    pub fn length(&self, i: usize) -> f64 {
        self.proposal.crests[i + 1].anchor - self.proposal.crests[i].anchor
    }

    /// The length that link `i` accounts for if it is a cycle.
    pub fn credit(&self, i: usize) -> f64 {
        self.length(i).min(MOST_LENGTHS * f64::from(self.verdicts[i].usual))
    }

    /// How much of the trace it is expected to account for, as cycles of any real rhythm.
    pub fn promise(&self) -> f64 {
        self.expected(|verdict| verdict.real)
    }

    /// The same by any of the odds.
    pub fn expected(&self, odds: impl Fn(&Verdict) -> f32) -> f64 {
        let expected = |(i, verdict): (usize, &Verdict)| chance(odds(verdict)) * self.credit(i);
        self.verdicts.iter().enumerate().map(expected).sum()
    }

    /// The mean length of its links, where each counts by its chance.
    pub fn period(&self) -> f64 {
        self.promise() / self.verdicts.iter().map(|verdict| chance(verdict.real)).sum::<f64>()
    }
}

/// How sure it is that there are cycles somewhere among links in a row, in log odds.
pub(crate) fn strength(verdicts: &[Verdict]) -> f64 {
    let count = STRONGEST_LINKS.min(verdicts.len()).max(1);
    let mean =
        |some: &[Verdict]| some.iter().map(|it| f64::from(it.any())).sum::<f64>() / count as f64;
    verdicts.windows(count).map(mean).fold(f64::NEG_INFINITY, f64::max)
}
