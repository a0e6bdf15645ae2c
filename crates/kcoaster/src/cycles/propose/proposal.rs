//! Proposals: the peaks of exact rollercoasters in a view, placed in the trace.

use super::humps::Humps;
use crate::answer::runs::{self, TurnKind};
use crate::cycles::prepare::pyramid::View;
use crate::cycles::prepare::trace::Trace;
use crate::error::Result;
use crate::one_word;
use crate::series::word::Word;
use crate::settings::Settings;

/// With two levels to a run, every turn of a view counts: its peaks are the plain local maxima.
const EVERY_TURN: usize = 2;

/// An envelope is smooth enough for a k up to this.
const MOST_ENVELOPE_K: usize = 3;

/// The links of an envelope have at least this many of its values, on average. It squares the bends,
/// which doubles their pace, so its fastest swings are aliases.
const LEAST_ENVELOPE_VALUES: f64 = 3.6;

/// Each rollercoaster is proposed whole, and then without the peaks that are minor by each share.
const MINOR_SHARES: [f64; 2] = [0.3, 0.65];

/// A place where a cycle may have its peak.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Crest {
    /// The place that it is measured from: the [crown](Humps::crown) of its hump in the view.
    pub anchor: f64,
    /// The highest position of the trace within that hump.
    pub peak: usize,
    /// That of the crown, in positions of the trace.
    pub width: f32,
}

/// One way to cut a trace into cycles. A *link* leads from one crest to the next.
///
/// Invariant: the anchors rise, and each peak lies at least 2 after the one before it.
#[derive(Clone, Debug)]
pub(crate) struct Proposal {
    pub crests: Vec<Crest>,
    pub source: Source,
}

/// What the crests of a proposal are the peaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    /// The series' own turns. A quarterly series may rise in one step, which is too few levels for
    /// any k.
    EveryTurn,
    Values,
    Envelope,
}

/// The values of k for a view, from the fitted ones, which rise. They are small, since the next
/// view does the work of twice a k at half the cost.
pub(crate) fn ks(fitted: &[usize], view: &View) -> Vec<usize> {
    let own = (view.block == 1).then_some(EVERY_TURN);
    let suits = |k: &usize| Some(*k) != own && (!view.is_envelope || *k <= MOST_ENVELOPE_K);
    own.into_iter().chain(fitted.iter().copied().filter(suits)).collect()
}

/// Calls `visit` with each proposal of a view that has a link, at each of `ks`, which rise.
pub(crate) fn each_proposal(
    settings: &Settings,
    trace: &Trace,
    view: &View,
    ks: &[usize],
    mut visit: impl FnMut(Proposal) -> Result<()>,
) -> Result<()> {
    let values = &view.values[..];
    let word = Word::from(values);
    let has_links = |Humps { peaks, .. }: &Humps| {
        let least = if view.is_envelope { LEAST_ENVELOPE_VALUES } else { 0.0 };
        let links = peaks.len().saturating_sub(1);
        links > 0 && (peaks[links] - peaks[0]) as f64 >= least * links as f64
    };
    let mut offer = |humps: Humps, source: Source| {
        let proposals = thinned(values, humps).into_iter().filter(has_links);
        proposals.map(|humps| place(trace, view, &humps, source)).try_for_each(&mut visit)
    };
    let source = if view.is_envelope { Source::Envelope } else { Source::Values };
    let mut fewest_levels = 0;
    for &k in ks {
        if k == EVERY_TURN {
            let turns = runs::joints(runs::split(word.steps()));
            let source = if view.block == 1 { Source::EveryTurn } else { source };
            offer(Humps::from_turns(values, turns, TurnKind::Peak), source)?;
        } else if fewest_levels < k {
            // An answer stays the canonical one for every k that its shortest run allows.
            let longest = one_word::longest(&settings.clone().with_k(k)?, &word)?;
            fewest_levels = longest.runs().map(|run| run.levels).min().unwrap_or(usize::MAX);
            offer(Humps::from_turns(values, longest.turns(), TurnKind::Peak), source)?;
        }
    }
    Ok(())
}

/// The humps, and then each thinning that drops some more.
pub(crate) fn thinned(values: &[f64], humps: Humps) -> Vec<Humps> {
    let mut all = vec![humps];
    for share in MINOR_SHARES {
        let last = &all[all.len() - 1];
        let thinner = last.without_minor(values, share);
        if thinner.peaks.len() < last.peaks.len() {
            all.push(thinner);
        }
    }
    all
}

/// The crests of the humps of a view.
pub(crate) fn place(trace: &Trace, view: &View, humps: &Humps, source: Source) -> Proposal {
    let crest = |i: usize| {
        let crown = humps.crown(&view.values, i);
        let middle = |valley: usize| view.block_start(valley) + view.block / 2;
        let mut room = middle(humps.valleys[i]) + 1..middle(humps.valleys[i + 1]);
        if view.is_envelope {
            room = view.block_start(crown.span.start)..view.block_start(crown.span.end);
        }
        let peak = match view.block {
            1 => view.block_start(humps.peaks[i]),
            _ => trace.extreme(TurnKind::Peak, room),
        };
        let width = (crown.width * view.block as f64) as f32;
        Crest { anchor: view.in_trace(crown.centre), peak, width }
    };
    Proposal { crests: (0..humps.peaks.len()).map(crest).collect(), source }
}
