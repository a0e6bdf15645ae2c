//! The recurrence, for the entries of one block in turn.
//!
//! An entry's row is the best row ahead of it after a new level, or else its letter's latest row,
//! plus its own letters. A finished run may also turn, into lane 0 of the other side. The two jobs
//! differ in how they find the best row ahead.

use std::hint::select_unpredictable as select;

use fearless_simd::{Simd, SimdInt};

use super::vectors::{Job, Kernel, Lane, Vectors};
use crate::one_word::staircase::block::{Block, Places, Sources, first_leaf};
use crate::one_word::staircase::cache;
use crate::one_word::staircase::layout::{CACHED_BYTES, GREATER, RowBuffer, SIDES, SMALLER};
use crate::one_word::staircase::splay::{READS, Splay};
use crate::one_word::staircase::stairs::{Staircase, Staircases};
use crate::one_word::staircase::tree::{
    LEFT_STAND_INS, RIGHT_STAND_INS, ROUTES, Route, SMALL_NODES, TURNS,
};

/// The further nodes of a spine that one pass gathers.
const GATHERED: usize = 4;

/// What scoring a block reads and writes.
pub struct Scoring<'a> {
    pub block: &'a mut Block,
    /// Receives a row for each leaf, past the steps: its latest.
    pub stairs: &'a mut Staircases,
    /// Receives the rows of each entry, from the given one on.
    pub kept: Option<(&'a mut RowBuffer, usize)>,
}

/// A job for a small block. The nodes of its tree are the rows past the steps.
pub struct ByTree<'a>(pub Scoring<'a>);
/// A job for any block, with an empty splay tree and room for one pair of rows.
pub struct BySplay<'a>(pub Scoring<'a>, pub &'a mut Splay, pub &'a mut RowBuffer);

/// The buffers of a job as vectors, and the constants of its recurrence.
struct Buffers<'a, V, L, const N: usize> {
    ranks: &'a [u32],
    gains: &'a [u32],
    sides: [Side<'a, L, N>; 2],
    kept: Vectors<'a, L, N>,
    constants: Constants<V>,
}

struct Side<'a, L, const N: usize> {
    /// Those of the steps, and then those of the leaves.
    rows: Vectors<'a, L, N>,
    steps: usize,
    /// From the first leaf on.
    sources: &'a mut [Sources],
}

#[derive(Clone, Copy)]
struct Constants<V> {
    /// All ones in the lanes of a finished run.
    finished: V,
    /// What those lanes get for stopping.
    stop: V,
    /// The layout's `repeat_loss`.
    repeat: V,
}

/// The rows that the row of one entry, on one side, is made from and goes to.
struct Wiring<'a, L, const N: usize, const READS: usize, const RAISES: usize> {
    reads: [Vectors<'a, L, N>; READS],
    raises: [Vectors<'a, L, N>; RAISES],
    latest: Vectors<'a, L, N>,
    own: Vectors<'a, L, N>,
}

impl Job for ByTree<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let leaves = self.0.block.leaves;
        let Buffers { ranks, gains, sides, kept, constants } = kernel.buffers(self.0, SMALL_NODES);
        let trees = [
            kernel.plant(&sides[GREATER], GREATER, leaves),
            kernel.plant(&sides[SMALLER], SMALLER, leaves),
        ];
        let mut kept = kept.chunks_exact(2 * kernel.width);
        for (&rank, &gain) in ranks.iter().zip(gains) {
            let wirings = [
                kernel.wire_route(&sides[GREATER], GREATER, rank, trees[GREATER]),
                kernel.wire_route(&sides[SMALLER], SMALLER, rank, trees[SMALLER]),
            ];
            let lasts = kernel.score(&wirings, constants, gain);
            if let Some(kept) = kept.next() {
                for side in SIDES {
                    kernel.copy_row(kernel.row(kept, side), wirings[side].own, lasts[side]);
                }
            }
        }
    }
}

impl Job for BySplay<'_> {
    #[inline(always)]
    fn run<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize>(self, kernel: Kernel<S, V, N>) {
        let BySplay(job, splay, spare) = self;
        let leaves = job.block.leaves;
        // Long rows that are kept by the megabyte would push the staircases out of the cache.
        let is_far = !kernel.layout.is_short()
            && job.kept.as_ref().is_some_and(|(rows, _)| rows.capacity() > CACHED_BYTES);
        let Buffers { ranks, gains, sides: [mut greater, mut smaller], kept, constants } =
            kernel.buffers(job, leaves);
        let spare = kernel.rows(spare, 2);
        let mut kept = kept.chunks_exact(2 * kernel.width);
        for (&rank, &gain) in ranks.iter().zip(gains) {
            let lens = splay.lift(rank);
            let wirings = [
                kernel.wire_spine(&mut greater, GREATER, rank, splay, lens[GREATER], spare),
                kernel.wire_spine(&mut smaller, SMALLER, rank, splay, lens[SMALLER], spare),
            ];
            let lasts = kernel.score(&wirings, constants, gain);
            let Some(kept) = kept.next() else { continue };
            for side in SIDES {
                if is_far {
                    // SAFETY: each kept row is written once, and none is read before the fence below.
                    #[expect(unsafe_code)]
                    unsafe {
                        cache::copy_past_cache(kernel.row(kept, side), wirings[side].own);
                    }
                } else {
                    kernel.copy_row(kernel.row(kept, side), wirings[side].own, lasts[side]);
                }
            }
        }
        cache::fence();
    }
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const N: usize> Kernel<S, V, N> {
    #[inline(always)]
    fn buffers<'a>(&self, job: Scoring<'a>, room: usize) -> Buffers<'a, V, V::Element, N> {
        let Staircases { sides: [greater, smaller], stop, .. } = job.stairs;
        let Block { ranks, gains, sides: [above, below], .. } = job.block;
        let sides =
            [self.side(greater, GREATER, above, room), self.side(smaller, SMALLER, below, room)];
        let kept = match job.kept {
            Some((rows, first)) => {
                &self.rows(rows, 2 * (first + gains.len()))[2 * first * self.width..]
            }
            None => &[],
        };
        let finished = self.finished_lanes();
        let stop = self.splat(*stop) & finished;
        let repeat = self.splat(self.layout.repeat_loss());
        Buffers { ranks, gains, sides, kept, constants: Constants { finished, stop, repeat } }
    }

    #[inline(always)]
    fn side<'a>(
        &self,
        stair: &'a mut Staircase,
        number: usize,
        places: &'a mut Places,
        room: usize,
    ) -> Side<'a, V::Element, N> {
        let (steps, first) = (stair.len, first_leaf(stair.len, number));
        let rows = self.rows(&mut stair.rows, first + room);
        Side { rows, steps, sources: &mut places.sources[first..][..room] }
    }

    /// Readies the tree of a small block on the side of this `number`, and returns its nodes.
    #[inline(always)]
    fn plant<'a>(
        &self,
        side: &Side<'a, V::Element, N>,
        number: usize,
        leaves: usize,
    ) -> Vectors<'a, V::Element, N> {
        let tree = &side.rows[side.steps * self.width..][..SMALL_NODES * self.width];
        // Some nodes are read, and are no leaf's own: the stand-ins, and the forks past the last leaf.
        let past_last = if number == GREATER { ROUTES[leaves - 1].lefts } else { RIGHT_STAND_INS };
        for nodes in [past_last, LEFT_STAND_INS] {
            for node in nodes {
                for vector in self.row(tree, node.into()) {
                    self.store(vector, self.splat(0));
                }
            }
        }
        let own = tree[first_leaf(0, number) * self.width..].chunks_exact(self.width);
        for (sources, own) in side.sources[..leaves].iter().zip(own) {
            let latest = self.row(side.rows, sources.latest as usize);
            self.copy_row(own, latest, self.load(&latest[self.width - 1]));
        }
        tree
    }

    /// The wiring of a leaf of the small tree on the side of this `number`.
    #[inline(always)]
    fn wire_route<'a>(
        &self,
        side: &Side<'a, V::Element, N>,
        number: usize,
        rank: u32,
        tree: Vectors<'a, V::Element, N>,
    ) -> Wiring<'a, V::Element, N, { TURNS + 1 }, { TURNS - 1 }> {
        // Indices of eight bits need no check against 256 nodes.
        let rank = usize::from(rank as u8);
        let Route { lefts, rights } = &ROUTES[rank];
        let (read, raised) = if number == GREATER { (lefts, rights) } else { (rights, lefts) };
        let mut reads = [self.row(side.rows, side.sources[rank].below as usize); TURNS + 1];
        let mut raises = [tree; TURNS - 1];
        for turn in 0..TURNS {
            reads[turn + 1] = self.row(tree, read[turn].into());
        }
        for turn in 1..TURNS {
            raises[turn - 1] = self.row(tree, raised[turn].into());
        }
        let own = self.row(tree, raised[0].into());
        Wiring { reads, raises, latest: own, own }
    }

    /// The wiring of the splay tree's root on the side of this `number`, whose spine has `len` nodes.
    /// It reads the first few, and one row that gathers its step and any others.
    #[inline(always)]
    fn wire_spine<'a>(
        &self,
        side: &mut Side<'a, V::Element, N>,
        number: usize,
        rank: u32,
        splay: &mut Splay,
        mut len: usize,
        spare: Vectors<'a, V::Element, N>,
    ) -> Wiring<'a, V::Element, N, { READS + 1 }, 0> {
        let (rows, first) = (side.rows, first_leaf(side.steps, number));
        let index = |rank: u32| first + rank as usize;
        let (leaf, own) = (rank as usize, index(rank));
        let latest = std::mem::replace(&mut side.sources[leaf].latest, own as u32) as usize;
        // A leaf's own row covers its step. Step 0 is sure to be in the cache.
        let below = select(latest == own, 0, side.sources[leaf].below as usize);
        let mut reads = [self.row(rows, below); READS + 1];
        if len > READS {
            len = splay.shorten(
                number,
                len,
                #[inline(always)]
                |upper, lower| {
                    self.raise_row(self.row(rows, index(upper)), self.row(rows, index(lower)))
                },
            );
            for group in splay.spines[number][READS..len].chunks(GATHERED) {
                let mut group_rows = [reads[READS]; GATHERED + 1];
                for (i, row) in group_rows[..GATHERED].iter_mut().enumerate() {
                    *row = self.row(rows, index(group[i.min(group.len() - 1)]));
                }
                reads[READS] = self.row(spare, number);
                for vector in 0..self.width {
                    let mut best = self.load(&group_rows[GATHERED][vector]);
                    for row in &group_rows[..GATHERED] {
                        best = best.max(self.load(&row[vector]));
                    }
                    self.store(&reads[READS][vector], best);
                }
            }
        }
        for (i, &node) in splay.spines[number][..READS].iter().enumerate() {
            reads[i] = self.row(rows, select(i < len, index(node), below));
        }
        Wiring { reads, raises: [], latest: self.row(rows, latest), own: self.row(rows, own) }
    }

    /// Gives an entry its two rows. Returns their last vectors.
    #[inline(always)]
    fn score<const R: usize, const U: usize>(
        &self,
        [greater, smaller]: &[Wiring<V::Element, N, R, U>; 2],
        constants: Constants<V>,
        gain: u32,
    ) -> [V; 2] {
        let gain = self.splat(gain);
        let [greater_first, greater_last] = self.begin_row(greater, constants, gain);
        let [smaller_first, smaller_last] = self.begin_row(smaller, constants, gain);
        let last = self.width - 1;
        let greater_last = greater_last.max(self.splat_first(smaller_first) & constants.finished);
        self.enter(greater, last, greater_last);
        let smaller_last = smaller_last.max(self.splat_first(greater_first) & constants.finished);
        self.enter(smaller, last, smaller_last);
        [greater_last, smaller_last]
    }

    /// Makes a row from its last vector to its first. Returns the first and the last, and enters all
    /// but the last, which lacks the turn.
    #[inline(always)]
    fn begin_row<const R: usize, const U: usize>(
        &self,
        wiring: &Wiring<V::Element, N, R, U>,
        Constants { stop, repeat, .. }: Constants<V>,
        gain: V,
    ) -> [V; 2] {
        let last = self.width - 1;
        let mut ahead = self.ahead(wiring, last);
        let latest = self.load(&wiring.latest[last]).saturating_sub(repeat).max(stop);
        let mut ends = [self.after_level(ahead, None).max(latest) + gain; 2];
        for vector in (0..last).rev() {
            let following = std::mem::replace(&mut ahead, self.ahead(wiring, vector));
            let latest = self.load(&wiring.latest[vector]).saturating_sub(repeat);
            ends[0] = self.after_level(ahead, Some(following)).max(latest) + gain;
            self.enter(wiring, vector, ends[0]);
        }
        ends
    }

    /// One vector of the best row among the letters that lie ahead.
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
    fn raise_row(&self, row: Vectors<V::Element, N>, to: Vectors<V::Element, N>) {
        for vector in 0..self.width {
            self.raise(&row[vector], self.load(&to[vector]));
        }
    }

    /// Copies a row with another `last` vector.
    #[inline(always)]
    fn copy_row(&self, row: Vectors<V::Element, N>, from: Vectors<V::Element, N>, last: V) {
        for vector in 0..self.width - 1 {
            self.store(&row[vector], self.load(&from[vector]));
        }
        self.store(&row[self.width - 1], last);
    }
}
