//! Any number of words: passes of growing width, until one of them has missed nothing.
//!
//! The passes read the words backwards. Their nodes are then the endings of rollercoasters, which
//! is what a walk from the front needs to ask about.

use std::time::{Duration, Instant};

use fearless_simd::Level;

use super::beam::{Beam, Layers};
use super::best::Best;
use super::bounds::Bounds;
use super::meter::{Claim, Meter};
use super::problem::{Node, Problem, state};
use super::solve::{Goal, Solved};
use super::walk::Table;
use crate::automaton::{Rule, State};
use crate::error::Result;

/// How much wider each pass is than the one before.
const GROWTH: u32 = 4;

/// Finds a good rollercoaster to fall back on: one narrow pass, and wider ones within `patience`.
pub(super) fn scout(
    problem: &Problem,
    meter: &Meter,
    best: &mut Best,
    patience: Duration,
) -> Result<()> {
    let start = Instant::now();
    let reversed = problem.reversed(meter)?;
    let bounds = Bounds::new(&reversed, meter)?;
    let mut width = 1;
    loop {
        let beam = Beam::new(&reversed, &bounds, meter, width, best.floor(Goal::Length));
        beam.run(best, false, &|| width > 1 && start.elapsed() > patience)?;
        if best.is_tight() || start.elapsed() * GROWTH > patience {
            return Ok(());
        }
        width = width.saturating_mul(GROWTH as usize);
    }
}

/// Solves the problem, unless that takes longer than `patience`.
pub(super) fn solve<'a>(
    problem: &Problem,
    goal: Goal,
    level: Level,
    meter: &Meter,
    best: &mut Best,
    patience: Duration,
) -> Result<Option<Solved<'a>>> {
    let start = Instant::now();
    let reversed = problem.reversed(meter)?;
    let mut bounds = Bounds::new(&reversed, meter)?;
    let mut width = 1;
    loop {
        let beam = Beam::new(&reversed, &bounds, meter, width, best.floor(goal));
        let layers =
            beam.run(best, goal != Goal::Length, &|| width > 1 && start.elapsed() > patience)?;
        if best.is_tight() && (goal == Goal::Length || best.len() == 0) {
            return Ok(Some(Solved::Length(best.len())));
        } else if let Some(layers) = layers {
            let (length, claim) = (best.len(), meter.claim("the graph of all answers"));
            let fronts =
                Fronts { reversed, layers, length, listed: (0, Vec::new()), tally: 0, claim };
            return Ok(Some(Solved::Table(Box::new(fronts))));
        } else if start.elapsed() > patience {
            return Ok(None);
        }
        // The first pass gives an answer to fall back on before the tables of pairs take their time.
        if width == 1 {
            bounds.add_pairs(&reversed, level, meter)?;
        }
        width = width.saturating_mul(GROWTH as usize);
    }
}

/// The layers of a pass that missed nothing.
struct Fronts {
    reversed: Problem,
    layers: Layers,
    length: usize,
    /// The shortlist last asked for, and its length of ending.
    listed: (usize, Vec<u32>),
    tally: usize,
    claim: Claim,
}

/// Whether a beginning that leaves the automaton in `front`, and an ending that leaves it in `back`
/// when read backwards, make a rollercoaster when they share one letter.
fn joins(rule: Rule, front: State, back: State) -> bool {
    if front == rule.start() || back == rule.start() {
        rule.accepts(front) || rule.accepts(back)
    } else if rule.is_rising(front) == rule.is_rising(back) {
        rule.accepts(front) && rule.accepts(back)
    } else {
        // One run passes through the letter, and each side has two levels more than its number.
        front % rule.half() + back % rule.half() + 3 >= rule.k
    }
}

impl Table for Fronts {
    fn length(&self) -> usize {
        self.length
    }

    fn finishes(&mut self, node: &Node, need: usize) -> Result<bool> {
        let (problem, layer) = (&self.reversed, self.layers.get(need));
        let (first, stride) = (&problem.words[0], problem.stride());
        let letter = Some(first.letters[first.len() - node[0] as usize]);
        let (mut low, mut high) = (0, layer.len() / stride);
        while low < high {
            let middle = low.midpoint(high);
            match problem.last(&layer[middle * stride..]) < letter {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        let endings = layer[low * stride..].chunks_exact(stride);
        for ending in endings.take_while(|ending| problem.last(ending) == letter) {
            self.claim.meter().tick(&mut self.tally, stride)?;
            let mut words = problem.words.iter().zip(node.iter().zip(ending));
            if words.all(|(word, (&front, &back))| front as usize - 1 + back as usize <= word.len())
                && joins(problem.rule, state(node), state(ending))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn shortlist(&mut self, need: usize) -> Result<Option<&[u32]>> {
        let (problem, (listed, list)) = (&self.reversed, &mut self.listed);
        if std::mem::replace(listed, need) != need {
            list.clear();
            for ending in self.layers.get(need).chunks_exact(problem.stride()) {
                let at = problem.words[0].len() as u32 - ending[0];
                if list.last() != Some(&at) {
                    self.claim.extend(list, &[at])?;
                }
            }
            list.sort_unstable();
            list.dedup();
        }
        Ok(Some(list))
    }
}
