//! Peaks in a row that are cycles of one rhythm.

use crate::cycles::model::judged::Judged;
use crate::cycles::model::network::Verdict;
use crate::cycles::propose::proposal::{Crest, Proposal, Source};

/// A wait of more than this many usual lengths ends a bout.
pub(crate) const LONGEST_WAIT: f64 = 2.6;

/// Invariant, once it is built: it has at least two crests.
#[derive(Clone, Default)]
pub(crate) struct Bout {
    /// Each with the source of its proposal.
    pub crests: Vec<(Crest, Source)>,
    /// For the link that leads to each crest but the first. One that bridges two proposals has the
    /// verdict of the link after it.
    pub verdicts: Vec<Verdict>,
}

impl Bout {
    /// All the crests of a proposal, whatever their verdicts.
    pub fn whole(judged: &Judged) -> Bout {
        let crests = judged.proposal.crests.iter().map(|&crest| (crest, judged.proposal.source));
        Bout { crests: crests.collect(), verdicts: judged.verdicts.clone() }
    }

    /// The bouts of a path. Each of its links has a proposal, a number within that, and a verdict.
    pub fn along<'a>(path: impl Iterator<Item = (&'a Proposal, usize, Verdict)>) -> Vec<Bout> {
        let mut all = Bout::default();
        for (proposal, link, verdict) in path {
            for &crest in &proposal.crests[link..=link + 1] {
                let last = all.crests.last().map(|it| it.0.peak);
                if last != Some(crest.peak) {
                    all.verdicts.extend(last.map(|_| verdict));
                    all.crests.push((crest, proposal.source));
                }
            }
        }
        all.split(|_, _| true)
    }

    /// Its parts between the long waits that are rests. `is_rest` is given the peaks around one. A
    /// lone peak stays with those beside it, however long the wait.
    pub fn split(self, is_rest: impl Fn(usize, usize) -> bool) -> Vec<Bout> {
        let Bout { crests, verdicts } = &self;
        let part = |first: usize, last: usize| Bout {
            crests: crests[first..=last].to_vec(),
            verdicts: verdicts[first..last].to_vec(),
        };
        let (mut parts, mut first) = (Vec::new(), 0);
        for link in 1..verdicts.len().saturating_sub(1) {
            let (from, to) = (crests[link].0.peak, crests[link + 1].0.peak);
            let usual = f64::from(verdicts[link - 1].usual.max(verdicts[link].usual));
            if link > first && (to - from) as f64 > LONGEST_WAIT * usual && is_rest(from, to) {
                parts.push(part(first, link));
                first = link + 1;
            }
        }
        if first == 0 && !verdicts.is_empty() {
            return vec![self];
        }
        parts.extend((first < verdicts.len()).then(|| part(first, verdicts.len())));
        parts
    }

    /// The distance from its first peak to its last.
    pub fn span(&self) -> usize {
        self.crests[self.crests.len() - 1].0.peak - self.crests[0].0.peak
    }

    /// The distance between the anchors of each two crests.
    pub fn lengths(&self) -> impl Iterator<Item = f64> + Clone {
        self.crests.windows(2).map(|two| (two[1].0.anchor - two[0].0.anchor).max(1.0))
    }
}
