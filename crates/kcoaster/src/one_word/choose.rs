//! Which way a word is searched. The choice changes the time, and never the answer.

use super::band;
use super::pieces;
use super::seam::{BandShape, Seam, Span};
use super::staircase::{CACHED_BYTES, Layout, Precision};
use super::task::Task;
use super::walk::MARKS_PER_WORD;
use crate::error::Result;

/// A word is not cut unless it is this many of the smallest margins long.
const MARGINS_PER_WORD: usize = 32;
/// The smallest margin that is ever chosen.
const SMALLEST_MARGIN: usize = 32;
/// The longest piece that the band takes: the rows of one batch then stay in the L2 cache.
const LONGEST_BAND_PIECE: usize = 2048;
/// The band's pieces are at least this many margins long, or guessing would be most of its work.
const MARGINS_PER_BAND_PIECE: usize = 4;
/// In a shorter word the sample is too small to show that ties between coarse keys are rare.
const LETTERS_FOR_COARSE_KEYS: usize = 1 << 17;
/// The fewest letters for which a second thread repays its start and the joining of the two sweeps.
const LETTERS_FOR_TWO_THREADS: usize = 1 << 14;

/// The greatest k at which two threads gain more from pieces than from running ahead.
const MOST_K_FOR_TWO: usize = 8;
/// What the later attempts on a failed piece cost, in plain sweeps over it.
const SWEEPS_PER_RETRY: usize = 3;

/// What is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    Length,
    Subsequence,
    /// All scores, from left to right.
    Scores,
}

/// A way to search.
pub enum Engine {
    /// Pieces between these seams, each tried by the engine that its seams name.
    Pieces(Vec<Seam>),
    /// The staircase, from both ends of the word at once. Only for a length.
    BothEnds,
    /// The staircase, over the whole word.
    OneSweep,
}

pub fn choose(task: &Task, goal: Goal) -> Result<Engine> {
    let len = task.word.len();
    if len / MARGINS_PER_WORD < task.tuning.margin.unwrap_or(SMALLEST_MARGIN) {
        return Ok(Engine::OneSweep);
    }
    // The band is faster than the staircase where it applies: several times, at k = 3.
    if let Some(seams) = band_seams(task) {
        return Ok(Engine::Pieces(seams));
    }
    // Pieces cost their trials and claims on top of one sweep. They spread over any number of
    // threads, and over two they beat a run-up where k is small. They also keep few rows at a time.
    let layout = Layout::new(task.rule, Precision::Narrow);
    let pieces_pay = match goal {
        Goal::Length => task.threads > 2,
        Goal::Subsequence => {
            task.threads > 2 || (task.threads == 2 && task.rule.k <= MOST_K_FOR_TWO)
        }
        Goal::Scores => task.threads > 1 || len > layout.entries_in(CACHED_BYTES),
    };
    if pieces_pay || task.tuning.margin.is_some() {
        let seams = pieces::staircase_seams(task, Span::WHOLE, 0)?;
        if !seams.is_empty() {
            return Ok(Engine::Pieces(seams));
        }
    }
    Ok(without_seams(task, goal))
}

/// The most letters for which a second attempt on pieces beats a search of the whole word.
pub fn most_retried(task: &Task, goal: Goal) -> usize {
    match goal {
        // A piece needs its rows and a walk, which the length of a whole word does not.
        Goal::Length if task.threads <= 2 && task.tuning.margin.is_none() => {
            task.word.len() / SWEEPS_PER_RETRY
        }
        _ => task.word.len(),
    }
}

/// The way to search a word that has no seams, or none that held.
pub fn without_seams(task: &Task, goal: Goal) -> Engine {
    if goal == Goal::Length && task.threads > 1 && task.word.len() >= LETTERS_FOR_TWO_THREADS {
        Engine::BothEnds
    } else {
        Engine::OneSweep
    }
}

/// Evenly spaced seams for the band, if k is small and the word can fill half of its lanes.
fn band_seams(task: &Task) -> Option<Vec<Seam>> {
    let len = task.word.len();
    let depth = task.tuning.band.unwrap_or(band::usual_depth(task.rule.k.min(band::MAX_K)));
    if task.rule.k > band::MAX_K || depth == 0 {
        return None;
    }
    // The two ends, of two margins each, are the staircase's.
    let margin = task.tuning.margin.unwrap_or(band::usual_margin(depth));
    let inside = len.saturating_sub(margin.saturating_mul(4));
    // Whole batches of pieces leave no lane idle.
    let batches = inside.div_ceil(band::MAX_LANES * LONGEST_BAND_PIECE).max(1);
    let piece =
        (inside / batches / band::MAX_LANES).max(margin.saturating_mul(MARGINS_PER_BAND_PIECE));
    let piece = piece.min(len) / MARKS_PER_WORD * MARKS_PER_WORD;
    if piece == 0 || inside / piece < band::MAX_LANES / 2 {
        return None;
    }
    let coarse = (len >= LETTERS_FOR_COARSE_KEYS || task.tuning.margin.is_some())
        && band::high_halves_suffice(task.word);
    // At its greatest k the band beats the staircase only with 32-bit lanes.
    if task.rule.k == band::MAX_K
        && task.tuning.band.is_none()
        && !coarse
        && band::is_wide(task.word)
    {
        return None;
    }
    let band = Some(BandShape { depth, coarse });
    Some((0..=inside / piece).map(|i| Seam { at: 2 * margin + i * piece, margin, band }).collect())
}
