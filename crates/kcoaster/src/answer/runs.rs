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

impl Direction {
    /// `"up"` or `"down"`.
    pub fn name(self) -> &'static str {
        match self {
            Direction::Up => "up",
            Direction::Down => "down",
        }
    }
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

impl TurnKind {
    /// `"peak"` or `"valley"`.
    pub fn name(self) -> &'static str {
        match self {
            TurnKind::Peak => "peak",
            TurnKind::Valley => "valley",
        }
    }

    pub(crate) fn opposite(self) -> TurnKind {
        match self {
            TurnKind::Peak => TurnKind::Valley,
            TurnKind::Valley => TurnKind::Peak,
        }
    }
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

impl Turn {
    /// A turn of one letter, such as an [`Extreme`](crate::Extreme) that is to be drawn.
    pub fn at(kind: TurnKind, position: usize) -> Turn {
        Turn { kind, start: position, end: position }
    }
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

impl Flaw {
    /// `"no_run"`, `"short_run"` or `"plateau"`.
    pub fn name(self) -> &'static str {
        match self {
            Flaw::NoRun => "no_run",
            Flaw::ShortRun(_) => "short_run",
            Flaw::Plateau(_) => "plateau",
        }
    }

    /// The first and the last position at fault: the run's, or the two equal neighbours.
    pub fn span(self) -> Option<(usize, usize)> {
        match self {
            Flaw::NoRun => None,
            Flaw::ShortRun(run) => Some((run.start, run.end)),
            Flaw::Plateau(position) => Some((position.saturating_sub(1), position)),
        }
    }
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
///
/// In `1 2 5 5 3` the first run is `1 2 5 5` and the second `5 5 3`. So an equal letter lengthens
/// the open run, and a new run reaches back to the start of the plateau before it.
pub(crate) fn split(steps: impl Iterator<Item = Ordering>) -> impl Iterator<Item = Run> {
    let mut steps = (1..).zip(steps);
    let mut open: Option<Run> = None;
    // Where the stretch of equal letters that ends at the latest letter began.
    let mut plateau_start = 0;
    std::iter::from_fn(move || {
        for (position, step) in steps.by_ref() {
            let direction = match step {
                Ordering::Greater => Direction::Up,
                Ordering::Less => Direction::Down,
                Ordering::Equal => {
                    if let Some(run) = &mut open {
                        run.end = position;
                    }
                    continue;
                }
            };
            let start = plateau_start;
            plateau_start = position;
            match &mut open {
                Some(run) if run.direction == direction => {
                    run.end = position;
                    run.levels += 1;
                }
                _ => {
                    let finished = open.replace(Run { direction, start, end: position, levels: 2 });
                    if finished.is_some() {
                        return finished;
                    }
                }
            }
        }
        open.take()
    })
}

/// The turns between consecutive runs: where each overlaps the one before it.
pub(crate) fn joints(mut runs: impl Iterator<Item = Run>) -> impl Iterator<Item = Turn> {
    let mut previous_end = runs.next().map_or(0, |run| run.end);
    runs.map(move |run| {
        debug_assert!(run.start <= previous_end, "neighbouring runs share their turn");
        let kind = match run.direction {
            Direction::Down => TurnKind::Peak,
            Direction::Up => TurnKind::Valley,
        };
        let turn = Turn { kind, start: run.start, end: previous_end };
        previous_end = run.end;
        turn
    })
}

/// Of a short run and a forbidden plateau, the one that is complete first.
pub(crate) fn first_flaw(rule: Rule, word: &Word) -> Option<Flaw> {
    if rule.matches(word.steps()) {
        return None;
    }
    let short = split(word.steps()).find(|run| run.levels < rule.k);
    let plateau_start = if rule.strict { word.steps().position(Ordering::is_eq) } else { None };
    Some(match (short, plateau_start) {
        (Some(run), Some(start)) if run.end <= start => Flaw::ShortRun(run),
        (_, Some(start)) => Flaw::Plateau(start + 1),
        (Some(run), None) => Flaw::ShortRun(run),
        (None, None) => Flaw::NoRun,
    })
}
