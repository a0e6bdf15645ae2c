//! Big arithmetic on the graph. A node's *weight* is the number of paths from it to a later layer.

use std::ops::Range;

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::graph::{Graph, in_order, repeats, successors};
use crate::error::Result;
use crate::limits::budget::Budget;
use crate::limits::memory;

/// The layers in one matrix at the foot of a product tree, about.
const LEAF: usize = 512;
/// The parts that unranking cuts a long section into, with a checkpoint for each.
const PARTS: usize = 64;

/// The paths from each node of one layer to each node of a later one, a column for each of those.
type Matrix = Vec<Vec<UBig>>;

pub struct Counter<'a> {
    graph: &'a Graph,
    budget: &'a Budget,
    /// Words of arithmetic since the last look at the cancel hook.
    work: usize,
    sums: Vec<UBig>,
}

impl<'a> Counter<'a> {
    pub fn new(graph: &'a Graph, budget: &'a Budget) -> Counter<'a> {
        Counter { graph, budget, work: 0, sums: Vec::new() }
    }

    fn spend(&mut self, numbers: usize, bits: usize) -> Result<()> {
        self.work += numbers * (8 + bits / 64);
        if self.work > 1 << 18 {
            self.work = 0;
            self.budget.proceed()?;
        }
        Ok(())
    }

    fn afford(&self, numbers: usize, bits: usize) -> Result<()> {
        let needed = numbers.saturating_mul(size_of::<UBig>() + bits / 7);
        self.budget.afford("the count", needed.saturating_add(self.graph.bytes()))
    }

    /// The weights of `layer`, from those of the next. Any above `cap` may be lowered to it.
    fn pull(&mut self, layer: usize, after: &[UBig], cap: Option<&UBig>) -> Result<Vec<UBig>> {
        let (nodes, next) = (self.graph.layer(layer), self.graph.layer(layer + 1));
        let bits = after.iter().map(BitTest::bit_len).max().unwrap_or(0);
        self.afford(nodes.len() + 2 * next.len(), bits)?;
        self.spend(nodes.len() + next.len(), bits)?;
        // Prefix sums keep two wide layers from costing the product of their widths.
        let wide = next.len() > 4;
        if wide {
            self.sums.clear();
            memory::resize(&mut self.sums, next.len() + 1, UBig::ZERO)?;
            for (i, weight) in after.iter().enumerate() {
                let weight = if repeats(next, i) { &UBig::ZERO } else { weight };
                self.sums[i + 1] = &self.sums[i] + weight;
            }
        }
        let weigh = |&node| {
            let mut total = UBig::ZERO;
            for range in successors(self.graph.rule, node, next) {
                if wide && range.len() > 2 {
                    total += &self.sums[range.end] - &self.sums[range.start + 1];
                    total += &after[range.start];
                } else {
                    let counted = range.clone().filter(|&i| i == range.start || !repeats(next, i));
                    counted.for_each(|i| total += &after[i]);
                }
            }
            cap.filter(|&cap| total > *cap).cloned().unwrap_or(total)
        };
        Ok(nodes.iter().map(weigh).collect())
    }

    /// The weights of `layers.start`, from those of `layers.end`.
    fn pull_over(
        &mut self,
        layers: Range<usize>,
        after: Vec<UBig>,
        cap: Option<&UBig>,
    ) -> Result<Vec<UBig>> {
        layers.rev().try_fold(after, |after, layer| self.pull(layer, &after, cap))
    }

    /// The number of paths through a section. If that is above `cap`, it may be lowered to it.
    ///
    /// Plain sums are quadratic in the length of the section, as the numbers grow with it. A long
    /// section that is narrow often enough is a product of small matrices instead.
    pub fn paths(&mut self, section: Range<usize>, cap: Option<&UBig>) -> Result<UBig> {
        if section.len() > 4 * LEAF && cap.is_none_or(|cap| cap.bit_len() > 4096) {
            let narrowest = |from| (from..from + LEAF / 2).min_by_key(|&l| self.graph.width(l));
            let inner =
                (section.start + LEAF..section.end - LEAF).step_by(LEAF).filter_map(narrowest);
            let cuts: Vec<usize> =
                [section.start].into_iter().chain(inner).chain([section.end]).collect();
            let cubes: f64 = cuts.iter().map(|&l| (self.graph.width(l) as f64).powi(3)).sum();
            if section.len() as f64 > 200.0 * cubes / cuts.len() as f64 {
                return Ok(self.matrix(&cuts)?.swap_remove(0).swap_remove(0));
            }
        }
        Ok(self.pull_over(section, vec![UBig::ONE], cap)?.swap_remove(0))
    }

    /// The matrix from the first of the layers in `cuts` to the last.
    fn matrix(&mut self, cuts: &[usize]) -> Result<Matrix> {
        if let [start, end] = *cuts {
            let width = self.graph.width(end);
            self.afford(width * self.graph.width(start), LEAF)?;
            let unit = |column| (0..width).map(|i| UBig::from(i == column)).collect();
            return (0..width)
                .map(|column| self.pull_over(start..end, unit(column), None))
                .collect();
        }
        let middle = cuts.len() / 2;
        let (left, right) = (self.matrix(&cuts[..=middle])?, self.matrix(&cuts[middle..])?);
        let bits = left.iter().chain(&right).flatten().map(BitTest::bit_len).max().unwrap_or(0);
        self.afford(4 * left[0].len().max(left.len()) * right.len().max(left.len()), bits)?;
        let mut product = vec![vec![UBig::ZERO; left[0].len()]; right.len()];
        for (out, factors) in product.iter_mut().zip(&right) {
            for (column, factor) in left.iter().zip(factors) {
                out.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry * factor);
                self.spend(64 * out.len(), bits)?;
            }
        }
        Ok(product)
    }

    /// The next level of a product tree.
    pub fn pair_products(&mut self, factors: &[UBig]) -> Result<Vec<UBig>> {
        self.afford(3 * factors.len(), 0)?;
        let multiply = |pair: &[UBig]| {
            self.spend(8, pair[0].bit_len())?;
            Ok(pair.get(1).map_or_else(|| pair[0].clone(), |second| &pair[0] * second))
        };
        factors.chunks(2).map(multiply).collect()
    }

    /// Sets the part of `path` inside a section to the one with this rank among the section's paths.
    pub fn unrank(
        &mut self,
        section: Range<usize>,
        mut rank: UBig,
        path: &mut [u32],
    ) -> Result<()> {
        let cap = &rank + UBig::ONE;
        self.descend(section, vec![UBig::ONE], &cap, &mut rank, path)
    }

    /// Chooses the path's nodes after `layers.start` and up to `layers.end`, whose weights are
    /// given. Keeping every layer's weights would take quadratic memory, so it keeps a few.
    fn descend(
        &mut self,
        layers: Range<usize>,
        weights: Vec<UBig>,
        cap: &UBig,
        rank: &mut UBig,
        path: &mut [u32],
    ) -> Result<()> {
        if layers.len() == 1 {
            let next = self.graph.layer(layers.end);
            for option in in_order(self.graph.options(path, layers.start), next) {
                path[layers.end] = option as u32;
                if *rank < weights[option] {
                    break;
                }
                *rank -= &weights[option];
            }
            return Ok(());
        }
        let step = layers.len().div_ceil(PARTS);
        let mut held = weights.len();
        let mut checkpoints = vec![(layers.end, weights)];
        for cut in layers.clone().step_by(step).skip(1).rev() {
            let (end, after) = checkpoints[checkpoints.len() - 1].clone();
            held += self.graph.width(cut);
            self.afford(3 * held, cap.bit_len())?;
            checkpoints.push((cut, self.pull_over(cut..end, after, Some(cap))?));
        }
        let mut start = layers.start;
        for (end, weights) in checkpoints.into_iter().rev() {
            self.descend(std::mem::replace(&mut start, end)..end, weights, cap, rank, path)?;
        }
        Ok(())
    }
}
