//! The recurrence, for the entries of one block in turn.
//!
//! An entry's row is the better of its letter's seed and of the best row ahead of it in the tree,
//! after a new level; plus its own letters. A finished run may also turn, into lane 0 of the other
//! side. With plateaus the row then becomes its letter's seed.

use fearless_simd::{Simd, SimdInt};

use super::vectors::{Job, Kernel, Lane, Vectors};
use crate::one_word::staircase::layout::{GREATER, RowBuffer, SIDES, SMALLER, rank_on_side};
use crate::one_word::staircase::tree::{
    ROUTES, SMALL_LEAVES, SMALL_NODES, TURNS, fenwick_raises, fenwick_reads,
};

/// What scoring a block reads and writes.
pub struct Scoring<'a> {
    /// The number of distinct keys.
    pub leaves: usize,
    /// For each entry, the rank of its key.
    pub ranks: &'a [u32],
    /// The letters swept before each entry, and then after the last.
    pub swept: &'a [u32],
    /// Zeros wherever a leaf reads.
    pub tree: &'a mut RowBuffer,
    /// The seeds of each rank, unless `strict_seeds` has them. Receives its latest rows.
    pub latest: &'a mut RowBuffer,
    pub strict_seeds: Option<&'a mut RowBuffer>,
    /// Receives the rows of each entry, from the given one on.
    pub kept: Option<(&'a mut RowBuffer, usize)>,
}

impl Scoring<'_> {
    pub fn is_small(&self) -> bool {
        self.leaves <= SMALL_LEAVES
    }
}

/// A job for the small tree.
pub struct Small<'a>(pub Scoring<'a>);
/// A job for a Fenwick tree.
pub struct Large<'a>(pub Scoring<'a>);

/// The buffers of a job, as vectors.
struct Buffers<'a, L, const N: usize> {
    tree: Vectors<'a, L, N>,
    seeds: Vectors<'a, L, N>,
    latest: Vectors<'a, L, N>,
    kept: Vectors<'a, L, N>,
}

/// The pairs of rows that the row of one entry, on one side, is made from and goes to.
struct Wiring<'a, L, const N: usize, const READS: usize, const RAISES: usize> {
    side: usize,
    reads: [Vectors<'a, L, N>; READS],
    raises: [Vectors<'a, L, N>; RAISES],
    seed: Vectors<'a, L, N>,
    own: Vectors<'a, L, N>,
}

/// The two ends of a row whose last vector is not stored yet, as it lacks the turn.
#[derive(Clone, Copy)]
struct Ends<V> {
    first: V,
    last: V,
}

impl Job for Small<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Scoring { ranks, swept, .. } = self.0;
        let Buffers { tree, seeds, latest, kept } = kernel.buffers(self.0, SMALL_NODES);
        let finished = kernel.finished_lanes();
        let swept = &swept[..=ranks.len()];
        for entry in 0..ranks.len() {
            // Indices of eight bits need no check against 256 nodes.
            let rank = usize::from(ranks[entry] as u8);
            let gain = kernel.gain(swept[entry + 1] - swept[entry]);
            let mut lefts = [tree; TURNS];
            let mut rights = [tree; TURNS];
            for turn in 0..TURNS {
                lefts[turn] = kernel.pair(tree, ROUTES[rank].lefts[turn].into());
                rights[turn] = kernel.pair(tree, ROUTES[rank].rights[turn].into());
            }
            let seed = kernel.pair(seeds, rank);
            let own = kernel.pair(latest, rank);
            let greater = Wiring { side: GREATER, reads: lefts, raises: rights, seed, own };
            let smaller = Wiring { side: SMALLER, reads: rights, raises: lefts, seed, own };
            let greater_ends = kernel.begin_row(&greater, gain);
            let smaller_ends = kernel.begin_row(&smaller, gain);
            kernel.finish_row(&greater, greater_ends, smaller_ends, finished);
            kernel.finish_row(&smaller, smaller_ends, greater_ends, finished);
            kernel.keep(kept, entry, own);
        }
    }
}

impl Job for Large<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let Scoring { leaves, ranks, swept, .. } = self.0;
        let Buffers { tree, seeds, latest, kept } = kernel.buffers(self.0, leaves);
        let finished = kernel.finished_lanes();
        // A Fenwick tree has no node 0, so the nodes that a leaf reads are gathered there.
        let gathered = kernel.pair(tree, 0);
        for (entry, &rank) in ranks.iter().enumerate() {
            let rank = rank as usize;
            let gain = kernel.gain(swept[entry + 1] - swept[entry]);
            let own = kernel.pair(latest, rank);
            let mut wiring = Wiring {
                side: GREATER,
                reads: [gathered],
                raises: [],
                seed: kernel.pair(seeds, rank),
                own,
            };
            let mut ends = [Ends { first: gain, last: gain }; 2];
            for side in SIDES {
                for (vector, cells) in kernel.row(gathered, side).iter().enumerate() {
                    let mut best = kernel.splat(0);
                    for node in fenwick_reads(rank_on_side(side, rank, leaves)) {
                        best = best.max(kernel.load(&kernel.row(tree, 2 * node + side)[vector]));
                    }
                    kernel.store(cells, best);
                }
                wiring.side = side;
                ends[side] = kernel.begin_row(&wiring, gain);
            }
            for side in SIDES {
                wiring.side = side;
                kernel.finish_row(&wiring, ends[side], ends[1 - side], finished);
                for node in fenwick_raises(rank_on_side(side, rank, leaves), leaves) {
                    for (cells, own) in
                        kernel.row(tree, 2 * node + side).iter().zip(kernel.row(own, side))
                    {
                        kernel.raise(cells, kernel.load(own));
                    }
                }
            }
            kernel.keep(kept, entry, own);
        }
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    #[inline(always)]
    fn buffers<'a>(&self, job: Scoring<'a>, pairs: usize) -> Buffers<'a, V::Element, N> {
        let latest = self.rows(job.latest, 2 * pairs);
        let seeds = match job.strict_seeds {
            Some(seeds) => self.rows(seeds, 2 * pairs),
            None => latest,
        };
        let kept = match job.kept {
            Some((rows, first)) => {
                &self.rows(rows, 2 * (first + job.ranks.len()))[2 * first * self.width..]
            }
            None => &[],
        };
        Buffers {
            tree: self.rows(job.tree, 2 * pairs),
            seeds: &seeds[..latest.len()],
            latest,
            kept,
        }
    }

    /// What an entry of this many equal letters adds to a cell.
    #[inline(always)]
    fn gain(&self, letters: u32) -> V {
        let taken = if self.layout.rule.strict { 1 } else { letters };
        self.splat(taken * self.layout.unit())
    }

    /// Makes a row from its last vector to its first, and stores all but the last.
    #[inline(always)]
    fn begin_row<const R: usize, const U: usize>(
        &self,
        wiring: &Wiring<V::Element, N, R, U>,
        gain: V,
    ) -> Ends<V> {
        let offset = wiring.side * self.width;
        let last = offset + self.width - 1;
        let mut ahead = self.ahead(wiring, last);
        let scores = self.after_level(ahead, None).max(self.load(&wiring.seed[last])) + gain;
        let mut ends = Ends { first: scores, last: scores };
        for vector in (offset..last).rev() {
            let following = std::mem::replace(&mut ahead, self.ahead(wiring, vector));
            ends.first =
                self.after_level(ahead, Some(following)).max(self.load(&wiring.seed[vector]))
                    + gain;
            self.enter(wiring, vector, ends.first);
        }
        ends
    }

    /// Adds the turn to a row's last vector, and stores that.
    #[inline(always)]
    fn finish_row<const R: usize, const U: usize>(
        &self,
        wiring: &Wiring<V::Element, N, R, U>,
        own: Ends<V>,
        other: Ends<V>,
        finished: V,
    ) {
        let turn = self.splat_first(other.first) & finished;
        self.enter(wiring, (wiring.side + 1) * self.width - 1, own.last.max(turn));
    }

    /// One vector of the best row among the block's letters that lie ahead.
    #[inline(always)]
    fn ahead<const R: usize, const U: usize>(
        &self,
        wiring: &Wiring<V::Element, N, R, U>,
        vector: usize,
    ) -> V {
        let mut best = self.load(&wiring.reads[0][vector]);
        for node in 1..R {
            best = best.max(self.load(&wiring.reads[node][vector]));
        }
        best
    }

    /// Stores one vector of a row, and raises the tree to it.
    #[inline(always)]
    fn enter<const R: usize, const U: usize>(
        &self,
        wiring: &Wiring<V::Element, N, R, U>,
        vector: usize,
        scores: V,
    ) {
        self.store(&wiring.own[vector], scores);
        for node in 0..U {
            self.raise(&wiring.raises[node][vector], scores);
        }
    }

    #[inline(always)]
    fn keep(&self, kept: Vectors<V::Element, N>, entry: usize, own: Vectors<V::Element, N>) {
        if !kept.is_empty() {
            for (kept, own) in self.pair(kept, entry).iter().zip(own) {
                self.store(kept, self.load(own));
            }
        }
    }
}
