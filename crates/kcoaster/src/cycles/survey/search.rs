//! Every proposal that is worth judging, with the judge's verdicts.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::scout::{Found, SHORT_VIEW, Signs, samples};
use crate::cycles::model::judged::{Judged, strength};
use crate::cycles::model::weights::Fitted;
use crate::cycles::prepare::places::Places;
use crate::cycles::prepare::pyramid::{View, views};
use crate::cycles::prepare::trace::Trace;
use crate::cycles::propose::proposal::{Proposal, each_proposal, ks};
use crate::cycles::zigzag::Zigzag;
use crate::error::Result;
use crate::limits::Progress;
use crate::settings::Settings;

/// A sample has cycles if the main rhythm is expected to account for this share of it.
const SAMPLE_SHARE: f64 = 0.4;
/// No finer view need be searched for a cycle of the main rhythm with these log odds.
const SURE: f32 = 1.5;
/// Even a short view is skipped if it has blocks of at most this many values, and no news.
const FINE_BLOCK: usize = 2;
/// A view is searched whole if a period that was asked for may have fewer values than this in it.
const ASKED_VALUES: usize = 64;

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
        Proposer { settings: settings.without_progress(), places, trace, seen: HashSet::new() }
    }

    /// Calls `visit` with the new proposals of a view.
    pub fn each_new(
        &mut self,
        view: &View,
        ks: &[usize],
        mut visit: impl FnMut(Proposal) -> Result<()>,
    ) -> Result<()> {
        let Proposer { settings, places, trace, seen } = self;
        settings.budget.proceed()?;
        each_proposal(settings, trace, view, ks, |mut proposal| {
            drop_small_swings(places, trace, &mut proposal);
            let peaks: Vec<usize> = proposal.crests.iter().map(|crest| crest.peak).collect();
            let hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&peaks);
            if peaks.len() > 1 && seen.insert(hash) { visit(proposal) } else { Ok(()) }
        })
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

/// Judges every different proposal for a trace. If the signal has a least amplitude, the first has
/// every swing of that size.
pub(crate) fn survey(
    settings: &Settings,
    fitted: &Fitted,
    places: &Places,
    trace: &Trace,
) -> Result<Vec<Judged>> {
    // What the user asks for is searched for everywhere, however faint it is.
    let period = places.signal.period.map(|period| places.in_positions(period, trace.len()));
    let is_asked = |view: &View| {
        let is_near = |low: &f64| *low < (ASKED_VALUES * view.block) as f64;
        places.signal.min_amplitude.is_some()
            || period.as_ref().is_some_and(|it| is_near(it.start()))
    };
    let is_short = |view: &View| view.values.len() <= SHORT_VIEW;
    let (whole, doubted): (Vec<View>, Vec<View>) = views(trace)?
        .into_iter()
        .partition(|view| is_asked(view) || (is_short(view) && view.block > FINE_BLOCK));
    let total = whole.iter().chain(&doubted).map(|view| view.values.len()).sum();
    let mut done = 0;
    let mut report = |view: &View| {
        settings.budget.report(Progress::Work { done, total });
        done += view.values.len();
    };

    let mut proposer = Proposer::new(settings, places, trace);
    let mut all = Vec::new();
    let mut search = |proposer: &mut Proposer, view: &View, ks: &[usize], found: &mut Found| {
        proposer.each_new(view, ks, |proposal| {
            let judged = Judged::new(settings, fitted, trace, proposal)?;
            note_sure(found, &judged);
            all.push(judged);
            Ok(())
        })
    };
    let mut found = Found::nothing(trace.len())?;
    for view in whole {
        report(&view);
        search(&mut proposer, &view, ks(&view), &mut found)?;
    }
    let (fine, long): (Vec<View>, Vec<View>) = doubted.into_iter().partition(is_short);
    // A fine view places the same peaks better, so its proposals are judged again.
    let mut closer = Proposer::new(settings, places, trace);
    for view in fine {
        report(&view);
        if !found.explains(&view) {
            search(&mut closer, &view, ks(&view), &mut found)?;
        }
    }
    for view in long.into_iter().rev() {
        report(&view);
        let signs = Signs::new(&view, sampled_period(settings, fitted, trace, &view)?);
        for &k in ks(&view) {
            for part in signs.parts(&view, &found) {
                search(&mut proposer, &view.part(part), &[k], &mut found)?;
            }
        }
    }
    Ok(all)
}

/// Notes each stretch of sure links, with the longest usual length in it.
fn note_sure(found: &mut Found, judged: &Judged) {
    /// A long stretch is noted in pieces, since its pace may change.
    const PIECE: usize = 64;
    let mut first = 0;
    for alike in judged.verdicts.chunk_by(|a, b| (a.main > SURE) == (b.main > SURE)) {
        let sure = if alike[0].main > SURE { alike.len() } else { 0 };
        // The pieces overlap, so that no cell lies between two.
        for start in (0..sure).step_by(PIECE / 2) {
            let end = sure.min(start + PIECE);
            let period = alike[start..end].iter().map(|verdict| verdict.usual).fold(0.0, f32::max);
            found.note(judged.ends(first + start).0..judged.ends(first + end - 1).1, period);
        }
        first += alike.len();
    }
}

/// The least period of the cycles in the samples of a long view, if there are any.
fn sampled_period(
    settings: &Settings,
    fitted: &Fitted,
    trace: &Trace,
    view: &View,
) -> Result<Option<f64>> {
    let quiet = settings.without_progress();
    let mut periods = Vec::new();
    for sample in samples(view) {
        let mut best = (SAMPLE_SHARE * (sample.values.len() * sample.block) as f64, None);
        each_proposal(&quiet, trace, &sample, ks(view), |proposal| {
            let judged = Judged::new(&quiet, fitted, trace, proposal)?;
            let expected = judged.expected(|verdict| verdict.pace);
            if expected > best.0 && strength(&judged.verdicts) > fitted.first_episode {
                best = (expected, Some(judged.period()));
            }
            Ok(())
        })?;
        periods.extend(best.1);
    }
    Ok(periods.into_iter().reduce(f64::min))
}
