//! Every proposal that is worth judging, with the judge's verdicts.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::RangeInclusive;

use super::scout::{Found, SHORT_VIEW, Signs, samples};
use crate::cycles::ledger::{Ledger, VALUES_PER_LINK};
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::model::network::{Network, Verdict};
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::plain::{Clear, clear_swings};
use crate::cycles::prepare::pyramid::{View, views};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::humps::Humps;
use crate::cycles::propose::proposal::{Crest, Proposal, Source, each_proposal, ks, place};
use crate::cycles::zigzag::Zigzag;
use crate::error::Result;
use crate::limits::Progress;
use crate::settings::Settings;

/// What a link holds once it is judged,
const BYTES_PER_LINK: usize = size_of::<Crest>() + size_of::<Verdict>();
/// and besides while that goes on.
const BYTES_TO_JUDGE: usize = 48;

/// A sample has cycles if the main rhythm is expected to account for this share of it.
const SAMPLE_SHARE: f64 = 0.4;
/// No finer view need be searched for a cycle of the main rhythm with this logit.
const SURE: f32 = 1.5;
/// Nor for one that has this share of the range, and twice that logit of being real.
const TALL: f64 = 0.25;
/// It must also have this many values in its view. With fewer, it may be an alias of a faster one.
const RESOLVED: f32 = 5.0;
/// Even a short view is skipped if it has blocks of at most this many values, and no news.
const FINE_BLOCK: usize = 2;
/// A view is searched whole if a period that was asked for may have fewer values than this in it.
const ASKED_VALUES: usize = 64;

/// A view suits a rhythm if a cycle has this many values in it, with room for a change of pace.
const SUITED_VALUES: RangeInclusive<f64> = 1.5..=32.0;

/// Gives the proposals for a trace, each only once.
pub(crate) struct Proposer<'a> {
    settings: Settings,
    places: &'a Places<'a>,
    trace: &'a Trace,
    /// A hash of the peaks of each that was given.
    seen: HashSet<u64>,
}

impl<'a> Proposer<'a> {
    pub fn new(settings: &Settings, places: &'a Places, trace: &'a Trace) -> Proposer<'a> {
        Proposer { settings: settings.side_by_side(), places, trace, seen: HashSet::new() }
    }

    /// The proposals of some views, each with the block of its view, but for those given before.
    pub fn new_in(
        &mut self,
        views: &[View],
        fitted_ks: &[usize],
        ledger: Ledger,
    ) -> Result<Vec<(Proposal, usize)>> {
        let Proposer { settings, places, trace, seen } = self;
        let values = views.iter().map(|view| view.values.len()).sum::<usize>();
        let each = ledger.map(views.iter().collect(), values / VALUES_PER_LINK, 0, |view| {
            let mut all = Vec::new();
            each_proposal(settings, trace, view, &ks(fitted_ks, view), |mut proposal| {
                drop_small_swings(places, trace, &mut proposal);
                let peaks: Vec<usize> = proposal.crests.iter().map(|crest| crest.peak).collect();
                let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&peaks);
                all.extend((peaks.len() > 1).then_some((hash, (proposal, view.block))));
                Ok(())
            })?;
            Ok(all)
        })?;
        Ok(each.into_iter().flatten().filter(|it| seen.insert(it.0)).map(|it| it.1).collect())
    }
}

/// Drops the crests that the signal's least amplitude rules out, if it has one.
fn drop_small_swings(places: &Places, trace: &Trace, proposal: &mut Proposal) {
    if places.signal.min_amplitude.is_some() {
        let peaks = proposal.crests.iter().map(|crest| (crest.peak, false));
        let mut zigzag = Zigzag::through(trace, peaks, 0..trace.len());
        zigzag.add_outer_valleys(trace, [true; 2]);
        zigzag.drop_small_swings(places, trace);
        let peaks: Vec<usize> = zigzag.peaks().collect();
        proposal.crests.retain(|crest| peaks.binary_search(&crest.peak).is_ok());
    }
}

/// The judged proposals for a trace.
pub(crate) struct Survey<'a> {
    pub trace: &'a Trace,
    /// Each is different. If the signal has a least amplitude, the first has every swing of that size.
    pub all: Vec<Judged>,
    /// It counts them too.
    pub ledger: Ledger<'a>,
    /// The clear swings of the trace, and their place in `all`.
    clear: Option<(Clear, usize)>,
    proposer: Proposer<'a>,
    network: &'a Network,
    ks: &'a [usize],
    found: Found,
}

impl<'a> Survey<'a> {
    /// Proposes at each of `ks` in every part of every view that may have cycles; or, with the
    /// `periods` of a rhythm that is known, only in the views that suit it.
    pub fn new(
        settings: &Settings,
        (network, ks): (&'a Network, &'a [usize]),
        places: &'a Places,
        trace: &'a Trace,
        periods: Option<RangeInclusive<f64>>,
        ledger: Ledger<'a>,
    ) -> Result<Survey<'a>> {
        let (proposer, found) =
            (Proposer::new(settings, places, trace), Found::nothing(trace.len())?);
        let mut survey =
            Survey { trace, all: Vec::new(), ledger, clear: None, proposer, network, ks, found };
        match periods {
            Some(periods) => survey.search_suited(periods)?,
            None => survey.search_views(settings)?,
        }
        survey.add_clear_swings()?;
        Ok(survey)
    }

    /// Searches everywhere for a period that was asked for, however faint its cycles are.
    pub fn deepen(&mut self, least_period: f64) -> Result<()> {
        for view in views(self.trace)? {
            if !self.is_whole(&view) && least_period < (ASKED_VALUES * view.block) as f64 {
                self.search(&[view])?;
            }
        }
        Ok(())
    }

    pub fn clear(&self) -> Option<(&Clear, &Judged)> {
        self.clear.as_ref().map(|(clear, i)| (clear, &self.all[*i]))
    }

    /// Whether a view is searched from end to end, whatever the others show.
    fn is_whole(&self, view: &View) -> bool {
        self.proposer.places.signal.min_amplitude.is_some()
            || (view.values.len() <= SHORT_VIEW && view.block > FINE_BLOCK)
    }

    fn search_views(&mut self, settings: &Settings) -> Result<()> {
        let (whole, doubted): (Vec<View>, Vec<View>) =
            views(self.trace)?.into_iter().partition(|view| self.is_whole(view));
        let total = whole.iter().chain(&doubted).map(|view| view.values.len()).sum();
        let mut done = 0;
        let mut report = |view: &View| {
            settings.budget.report(Progress::Work { done, total });
            done += view.values.len();
        };
        // The proposals of a long view are judged before the next are made, which bounds the memory.
        for views in whole.chunk_by(|view, _| view.values.len() <= SHORT_VIEW) {
            views.iter().for_each(&mut report);
            self.search(views)?;
        }
        let level = settings.tuning.level();
        let (fine, long): (Vec<View>, Vec<View>) =
            doubted.into_iter().partition(|view| view.values.len() <= SHORT_VIEW);
        // A fine view places the same peaks better, so its proposals are judged again.
        let seen = std::mem::take(&mut self.proposer.seen);
        for view in fine {
            report(&view);
            if !self.found.explains(level, &view) {
                self.search(&[view])?;
            }
        }
        self.proposer.seen.extend(seen);
        let values = long.iter().map(|view| view.values.len()).sum::<usize>();
        let signs =
            self.ledger.map(long.iter().collect(), values / VALUES_PER_LINK, 0, |view| {
                Ok(Signs::new(level, view, self.sampled_periods(view)?))
            })?;
        for (view, signs) in long.iter().zip(signs).rev() {
            report(view);
            let parts = signs.parts(view, &self.found).into_iter().map(|part| view.part(part));
            self.search(&parts.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn search_suited(&mut self, periods: RangeInclusive<f64>) -> Result<()> {
        let blocks = periods.start() / SUITED_VALUES.end()..=periods.end() / SUITED_VALUES.start();
        let mut views = views(self.trace)?;
        views.retain(|view| blocks.contains(&(view.block as f64)));
        self.search(&views)
    }

    fn search(&mut self, views: &[View]) -> Result<()> {
        let proposals = self.proposer.new_in(views, self.ks, self.ledger)?;
        self.judge(proposals)
    }

    fn judge(&mut self, proposals: Vec<(Proposal, usize)>) -> Result<()> {
        let sizes = proposals.iter().map(|it| it.0.crests.len());
        let (links, most) = (sizes.clone().sum(), sizes.max().unwrap_or(0));
        self.ledger.hold(links, BYTES_PER_LINK)?;
        self.ledger.spare(most, BYTES_TO_JUDGE)?;
        let Proposer { settings, trace, .. } = &self.proposer;
        let (proposals, blocks): (Vec<_>, Vec<_>) = proposals.into_iter().unzip();
        let all =
            Judged::all(settings.tuning.level(), self.network, trace, proposals, self.ledger)?;
        for (judged, block) in all.into_iter().zip(blocks) {
            note_sure(&mut self.found, &judged, block);
            self.all.push(judged);
        }
        Ok(())
    }

    fn add_clear_swings(&mut self) -> Result<()> {
        let (trace, sizes) = (self.trace, self.trace.sizes());
        let Some(mut clear) = clear_swings(sizes) else {
            return Ok(());
        };
        let humps = Humps::around(sizes, std::mem::take(&mut clear.peaks));
        let has_other_turns = humps.peaks.windows(2).zip(&humps.valleys[1..]).any(|(two, &low)| {
            !sizes[two[0]..=low].is_sorted_by(|a, b| a >= b) || !sizes[low..=two[1]].is_sorted()
        });
        let source = if has_other_turns { Source::Values } else { Source::EveryTurn };
        let mut proposal = place(trace, &View::of_values(trace), &humps, source);
        drop_small_swings(self.proposer.places, trace, &mut proposal);
        if proposal.crests.len() == humps.peaks.len() {
            self.clear = Some((clear, self.all.len()));
            self.judge(vec![(proposal, 1)])?;
        }
        Ok(())
    }

    /// The period of the cycles in each sample of a long view that has any.
    fn sampled_periods(&self, view: &View) -> Result<Vec<f64>> {
        let quiet = &self.proposer.settings;
        let mut periods = Vec::new();
        for sample in samples(view) {
            let mut best = (SAMPLE_SHARE * (sample.values.len() * sample.block) as f64, None);
            each_proposal(quiet, self.trace, &sample, &ks(self.ks, view), |proposal| {
                let judged = Judged::new(quiet, self.network, self.trace, proposal)?;
                let expected = judged.expected(|verdict| verdict.pace);
                if expected > best.0 && strength(&judged.verdicts) > SURE.into() {
                    best = (expected, Some(judged.period()));
                }
                Ok(())
            })?;
            periods.extend(best.1);
        }
        // Slower cycles are left to a coarser view.
        periods.retain(|&period| period <= SUITED_VALUES.end() * view.block as f64);
        Ok(periods)
    }
}

/// Notes each stretch of sure links, with the longest usual length in it.
fn note_sure(found: &mut Found, judged: &Judged, block: usize) {
    /// A long stretch is noted in pieces, since its pace may change.
    const PIECE: usize = 64;
    let mut first = 0;
    let is_tall = |it: &Verdict| it.real > 2.0 * SURE && f64::from(it.height) > TALL * Trace::RANGE;
    let is_sure =
        |it: &Verdict| (it.main > SURE || is_tall(it)) && it.usual >= RESOLVED * block as f32;
    for alike in judged.verdicts.chunk_by(|a, b| is_sure(a) == is_sure(b)) {
        let sure = if is_sure(&alike[0]) { alike.len() } else { 0 };
        // The pieces overlap, so that no cell lies between two.
        for start in (0..sure).step_by(PIECE / 2) {
            let end = sure.min(start + PIECE);
            let period = alike[start..end].iter().map(|verdict| verdict.usual).fold(0.0, f32::max);
            found.note(judged.ends(first + start).0..judged.ends(first + end - 1).1, period);
        }
        first += alike.len();
    }
}
