//! The runs and turns of a word, and why it is not a rollercoaster.

use std::cmp::Ordering;

use crate::automaton::Rule;
use crate::error::Error;
use crate::series::word::Word;

/// Whether a run rises or falls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The run rises.
    Up,
    /// The run falls.
    Down,
}

/// A maximal rise or fall. A plateau at a turn belongs to both of its runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Run {
    /// Whether it rises or falls.
    pub direction: Direction,
    /// The position of its first letter in the word.
    pub start: usize,
    /// The position of its last letter in the word.
    pub end: usize,
    /// The number of its distinct values.
    pub levels: usize,
}

/// Whether a turn is a top or a bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TurnKind {
    /// A rise ends and a fall begins.
    Peak,
    /// A fall ends and a rise begins.
    Valley,
}

/// The letter or plateau that two runs share. The two ends of a word are not turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Turn {
    /// Peak or valley.
    pub kind: TurnKind,
    /// The position of its first letter in the word.
    pub start: usize,
    /// The position of its last letter in the word.
    pub end: usize,
}

/// The first reason why a word is not a rollercoaster.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The word is empty or constant.
    NoRun,
    /// This run has fewer than k levels.
    ShortRun(Run),
    /// In strict mode, the letter at this position equals the one before it.
    Plateau(usize),
}

/// The runs of any word, rollercoaster or not.
///
/// ```
/// let levels: Vec<usize> = kcoaster::runs("544133465")?.iter().map(|run| run.levels).collect();
/// assert_eq!(levels, [3, 4, 2]);
/// # Ok::<(), kcoaster::Error>(())
/// ```
pub fn runs<'a>(word: impl Into<Word<'a>>) -> Result<Vec<Run>, Error> {
    Ok(split(word.into().checked()?.steps()).collect())
}

/// The turns of any word, rollercoaster or not.
pub fn turns<'a>(word: impl Into<Word<'a>>) -> Result<Vec<Turn>, Error> {
    Ok(joints(split(word.into().checked()?.steps())).collect())
}

/// The runs of a word whose neighbours compare as `steps`.
pub(crate) fn split(steps: impl Iterator<Item = Ordering>) -> impl Iterator<Item = Run> {
    let mut steps = (1..).zip(steps);
    let mut open: Option<Run> = None;
    let mut plateau_start = 0;
    std::iter::from_fn(move || {
        for (end, step) in steps.by_ref() {
            if let Some(run) = open.as_mut().filter(|_| step.is_eq()) {
                run.end = end;
            } else if step.is_ne() {
                let direction = if step.is_gt() { Direction::Up } else { Direction::Down };
                let start = std::mem::replace(&mut plateau_start, end);
                if let Some(run) = open.as_mut().filter(|run| run.direction == direction) {
                    run.end = end;
                    run.levels += 1;
                } else if let Some(run) = open.replace(Run { direction, start, end, levels: 2 }) {
                    return Some(run);
                }
            }
        }
        open.take()
    })
}

/// The turns between consecutive runs.
pub(crate) fn joints(mut runs: impl Iterator<Item = Run>) -> impl Iterator<Item = Turn> {
    let mut end = runs.next().map_or(0, |run| run.end);
    runs.map(move |run| {
        let kind = match run.direction {
            Direction::Down => TurnKind::Peak,
            Direction::Up => TurnKind::Valley,
        };
        Turn { kind, start: run.start, end: std::mem::replace(&mut end, run.end) }
    })
}

pub(crate) fn first_flaw(rule: Rule, word: &Word) -> Option<Flaw> {
    if rule.matches(word.steps()) {
        return None;
    }
    let short = split(word.steps()).find(|run| run.levels < rule.k);
    let plateau = rule.strict.then(|| word.steps().position(Ordering::is_eq)).flatten();
    Some(match (short, plateau) {
        (Some(run), Some(before)) if run.end <= before => Flaw::ShortRun(run),
        (_, Some(before)) => Flaw::Plateau(before + 1),
        (Some(run), None) => Flaw::ShortRun(run),
        (None, None) => Flaw::NoRun,
    })
}
