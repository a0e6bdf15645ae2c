//! What a user should know before trusting an answer. Each front end puts it into its own words.

use super::answer::{Cycles, OtherScale};
use crate::cycles::hints::Period;
use crate::cycles::signal::Signal;

/// Fewer peaks than this are too few to show that the cycles repeat.
const FEW_PEAKS: usize = 4;
/// It is worth saying when more than one cycle in this many has a flag,
const FLAGGED_PARTS: usize = 3;
/// and when the episodes span less than this share of the series.
const LITTLE_COVER: f64 = 0.5;

/// A finding about a [`Cycles`] that its tables do not show at a glance.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Caution {
    /// The evidence is too weak to tell these turns from those of noise. They are reported only
    /// because k, a period or an amplitude was given.
    WeakEvidence,
    /// Another rhythm, or none, was nearly chosen, so a slight change to the series may change the
    /// answer. An answer without cycles can have this caution too.
    #[non_exhaustive]
    CloseCall {
        /// That rhythm, which is among the [other scales](Cycles::other_scales). `None` if the
        /// answer was nearly that there are no cycles.
        rival: Option<OtherScale>,
    },
    /// A period was given, and these cycles are only a part of a rhythm whose pace goes beyond it.
    #[non_exhaustive]
    LeftOut {
        /// The whole rhythm, which is among the [other scales](Cycles::other_scales).
        whole: OtherScale,
    },
    /// A period was given, and too few cycles have it to show that they repeat.
    #[non_exhaustive]
    FewCycles {
        /// The number of their peaks.
        peaks: usize,
    },
    /// A period was given beside k, and the cycles at that k have another.
    OtherPeriod,
    /// Most of the series has no cycles.
    #[non_exhaustive]
    LittleCover {
        /// The share of the series that has them.
        share: f64,
    },
    /// Over a third of the cycles have a [flag](crate::cycles::Flag).
    #[non_exhaustive]
    ManyFlagged {
        /// Their number.
        flagged: usize,
    },
    /// [Wild values](Cycles::wild) were passed over.
    #[non_exhaustive]
    Wild {
        /// Their number.
        count: usize,
        /// The row of the first.
        first: usize,
    },
    /// Minor peaks of the rollercoaster were [merged](Cycles::merged).
    #[non_exhaustive]
    Merged {
        /// Their number.
        peaks: usize,
    },
    /// [Every turn](Cycles::takes_every_turn) of the series was read.
    EveryTurn,
    /// Cycles [across holes](Cycles::across_holes) were left out.
    #[non_exhaustive]
    AcrossHoles {
        /// Their number.
        cycles: usize,
    },
}

/// The cautions for an answer that is otherwise complete. `of_choice` is one about the choice of its
/// rhythm.
pub(crate) fn cautions(
    signal: &Signal,
    found: &Cycles,
    is_k_given: bool,
    of_choice: Option<Caution>,
) -> Vec<Caution> {
    let has_turns = found.reason.is_none();
    let is_enough = found.evidence.is_some_and(|evidence| evidence.is_enough());
    let peaks = found.events();
    let asked = signal.period;
    let is_other = is_k_given && asked.is_some_and(|asked| excludes(asked, signal, found));
    let share = found.evidence.map_or(1.0, |evidence| evidence.cover);
    let flagged = found.cycles.iter().filter(|cycle| !cycle.flags.is_empty()).count();
    let all = [
        (has_turns && !is_enough).then_some(Caution::WeakEvidence),
        of_choice,
        (has_turns && asked.is_some() && peaks < FEW_PEAKS).then_some(Caution::FewCycles { peaks }),
        is_other.then_some(Caution::OtherPeriod),
        (has_turns && is_enough && share < LITTLE_COVER).then_some(Caution::LittleCover { share }),
        (flagged * FLAGGED_PARTS > found.cycles.len()).then_some(Caution::ManyFlagged { flagged }),
        found.wild.first().map(|&first| Caution::Wild { count: found.wild.len(), first }),
        (found.merged > 0).then_some(Caution::Merged { peaks: found.merged }),
        found.every_turn.then_some(Caution::EveryTurn),
        (found.broken > 0).then_some(Caution::AcrossHoles { cycles: found.broken }),
    ];
    all.into_iter().flatten().collect()
}

/// Whether cycles have a period, and it lies outside the bounds that were asked for.
fn excludes(asked: Period, signal: &Signal, found: &Cycles) -> bool {
    let period = signal.in_unit_of(asked, found.period, found.period_time);
    period.is_some_and(|period| !(asked.low..=asked.high).contains(&period))
}
