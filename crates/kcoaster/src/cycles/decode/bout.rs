//! Peaks in a row that are cycles of one rhythm.

use crate::answer::runs::TurnKind;
use crate::cycles::math::median;
use crate::cycles::model::judged::Judged;
use crate::cycles::model::network::Verdict;
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Crest, Source};

/// A peak at an end of a bout is a stray if it has less than this share of the height
const STRAY_HEIGHT: f64 = 0.1;
/// that is typical of this many peaks there, unless its link has these log odds.
const NEARBY_PEAKS: usize = 32;
const SURE: f32 = 2.0;

/// Invariant, once it is built: it has at least two crests.
#[derive(Default)]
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

    /// The distance from its first peak to its last.
    pub fn span(&self) -> usize {
        self.crests[self.crests.len() - 1].0.peak - self.crests[0].0.peak
    }

    /// The usual length of a cycle at a position within the bout.
    pub fn usual_at(&self, at: usize) -> Option<f64> {
        let next = self.crests.partition_point(|(crest, _)| crest.peak <= at);
        Some(f64::from(self.verdicts.get(next.checked_sub(1)?)?.usual))
    }

    /// Drops the strays at both ends. The judge sees each link among its neighbours, so good cycles
    /// lend some of their odds to the first tremors of the rest beside them.
    pub fn trim(&mut self, trace: &Trace) {
        let count = self.crests.len();
        let nearby = NEARBY_PEAKS.min(count);
        let strays = |crests: &mut dyn Iterator<Item = (usize, usize)>| {
            let heights: Vec<_> = crests.map(|(i, link)| (self.height(trace, i), link)).collect();
            let least = STRAY_HEIGHT * median(heights.iter().map(|it| it.0)).unwrap_or(0.0);
            let is_stray = |it: &&(f64, usize)| it.0 < least && self.verdicts[it.1].any() < SURE;
            heights.iter().take_while(is_stray).count()
        };
        let first = strays(&mut (0..nearby - 1).map(|i| (i, i)));
        let last = strays(&mut (count + 1 - nearby..count).rev().map(|i| (i, i - 1)));
        if first + last + 2 <= count {
            self.crests.truncate(count - last);
            self.verdicts.truncate(count - last - 1);
            self.crests.drain(..first);
            self.verdicts.drain(..first);
        }
    }

    /// How far the peak of crest `i` stands above the lowest value within half a cycle, on the side
    /// where that is less.
    fn height(&self, trace: &Trace, i: usize) -> f64 {
        let peak = self.crests[i].0.peak;
        let reach = (self.verdicts[i.saturating_sub(1)].usual / 2.0).ceil() as usize;
        let sides = [peak.saturating_sub(reach)..peak + 1, peak..trace.len().min(peak + reach + 1)];
        let [before, after] = sides.map(|side| trace.extreme(TurnKind::Valley, side));
        trace.height(peak, before).min(trace.height(peak, after))
    }
}
