//! A proposal with the judge's verdicts, and what they add up to.

use fearless_simd::Level;

use super::network::{Network, Verdict, batches, verdicts};
use crate::cycles::ledger::Ledger;
use crate::cycles::math::chance;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::Proposal;
use crate::error::Result;
use crate::settings::Settings;

/// The strength of some links is the best mean of their logits over this many in a row.
const STRONGEST_LINKS: usize = 4;

/// About what a thread holds while it judges a batch.
const BYTES_PER_BATCH: usize = 1 << 20;

/// A proposal with a verdict on each link.
pub(crate) struct Judged {
    pub proposal: Proposal,
    pub verdicts: Vec<Verdict>,
}

impl Judged {
    /// Judges some proposals. `ledger` must hold their links already.
    pub fn all(
        level: Level,
        network: &Network,
        trace: &Trace,
        proposals: Vec<Proposal>,
        ledger: Ledger,
    ) -> Result<Vec<Judged>> {
        let each = |proposal| batches(proposal).map(move |batch| (proposal, batch));
        let jobs: Vec<_> = proposals.iter().flat_map(each).collect();
        let links = jobs.iter().map(|(_, batch)| batch.len()).sum();
        let judge = |(proposal, batch)| Ok(network.judge(level, trace, proposal, batch));
        let mut done = ledger.map(jobs, links, BYTES_PER_BATCH, judge)?.into_iter();
        let judged = |proposal| {
            let own = done.by_ref().take(batches(&proposal).count());
            Ok(Judged { verdicts: verdicts(level, &proposal, own)?, proposal })
        };
        proposals.into_iter().map(judged).collect()
    }

    /// Judges one, on this thread.
    pub fn new(
        settings: &Settings,
        network: &Network,
        trace: &Trace,
        proposal: Proposal,
    ) -> Result<Judged> {
        let single = settings.side_by_side();
        let ledger = Ledger { budget: &single.budget, held: 0 };
        Ok(Judged::all(single.tuning.level(), network, trace, vec![proposal], ledger)?.remove(0))
    }

    /// The peaks at the two ends of link `i`.
    pub fn ends(&self, i: usize) -> (usize, usize) {
        (self.proposal.crests[i].peak, self.proposal.crests[i + 1].peak)
    }

    pub fn length(&self, i: usize) -> f64 {
        self.proposal.crests[i + 1].anchor - self.proposal.crests[i].anchor
    }

    /// The length that link `i` accounts for if it is a cycle.
    pub fn covered(&self, i: usize) -> f64 {
        self.verdicts[i].covered(self.length(i))
    }

    /// How much of the trace it is expected to account for, as cycles of any real rhythm.
    pub fn cover(&self) -> f64 {
        self.expected(|verdict| verdict.real)
    }

    /// The same by any of the logits.
    pub fn expected(&self, logit: impl Fn(&Verdict) -> f32) -> f64 {
        let expected = |(i, verdict): (usize, &Verdict)| chance(logit(verdict)) * self.covered(i);
        self.verdicts.iter().enumerate().map(expected).sum()
    }

    /// The mean length of its links, where each counts by its chance.
    pub fn period(&self) -> f64 {
        self.cover() / self.verdicts.iter().map(|verdict| chance(verdict.real)).sum::<f64>()
    }
}

/// How sure it is that there are cycles somewhere among links in a row, as a logit.
pub(crate) fn strength(verdicts: &[Verdict]) -> f64 {
    best_mean(verdicts, STRONGEST_LINKS)
}

/// The best mean logit of `count` links in a row, or of all if they are fewer.
pub(crate) fn best_mean(verdicts: &[Verdict], count: usize) -> f64 {
    let count = count.min(verdicts.len()).max(1);
    let mean =
        |some: &[Verdict]| some.iter().map(|it| f64::from(it.any())).sum::<f64>() / count as f64;
    verdicts.windows(count).map(mean).fold(f64::NEG_INFINITY, f64::max)
}
