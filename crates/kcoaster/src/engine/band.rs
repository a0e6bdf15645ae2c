//! The band engine: upper bounds on the scores in O(k depth) time a letter, with no sort.
//!
//! It turns the table round, as patience sorting does. For each number of levels behind and each
//! of the `depth` greatest lengths, it keeps the greatest letter from which a rise can go on for
//! that length; falls do the same with the keys inverted. Any smaller length is taken to be within
//! reach of every letter, which can only raise a score. Each vector lane sweeps a different piece
//! of the word, so a step is comparisons and blends, with no shuffle and no branch.

use fearless_simd::{Select, Simd, SimdInt, dispatch};

use super::piece::Span;
use super::rank::bounds;
use super::seam::{Claim, Seam};
use super::walk::{MARKS_PER_WORD, Path, Walker};
use super::{Score, Task, ZERO};
use crate::automaton::State;
use crate::budget;
use crate::error::Result;

/// The greatest k that the band is compiled for. Past it the tree is faster.
pub const MAX_K: usize = 6;
/// The most lanes in a vector.
pub const MAX_LANES: usize = 16;
/// The number of walks that run interleaved, to hide each other's latency.
const WALKS: usize = 4;
/// The number of steps whose keys are transposed at once.
const TILE: usize = 64;

/// The integer that a lane holds: 32 bits where the keys lie close enough together.
trait Lane: Copy {
    const LEAST: Self;
    fn wrap(value: i64) -> Self;
    fn score(self) -> Score;
}

macro_rules! lane {
    ($($type:ty),*) => {$(
        impl Lane for $type {
            const LEAST: Self = <$type>::MIN;
            #[inline(always)]
            fn wrap(value: i64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn score(self) -> Score {
                self as Score
            }
        }
    )*};
}
lane!(i32, i64);

/// One thread's buffers, kept from batch to batch.
#[derive(Default)]
pub struct Workspace {
    keys: Vec<i64>,
    narrow: Vec<i32>,
    wide: Vec<i64>,
}

/// Consecutive seams, evenly spaced, and the keys of all their windows.
struct Batch<'a> {
    task: &'a Task<'a>,
    seams: &'a [Seam],
    depth: usize,
    margin: usize,
    keys: &'a [i64],
    /// The position of the first key.
    first: usize,
    /// Subtracting this brings every key strictly inside the range of a lane.
    centre: i64,
}

/// The claim of each seam and the path of each piece between them, where one was found.
type Found = (Vec<Option<Claim>>, Vec<Option<Path>>);

impl Workspace {
    pub fn claim(&mut self, task: &Task, seam: Seam) -> Result<Option<Claim>> {
        Ok(self.run(task, &[seam])?.0.pop().flatten())
    }

    /// Tries consecutive pieces of equal length, all of whose seams are the band's.
    pub fn solve(&mut self, task: &Task, spans: &[Span]) -> Result<Vec<Option<Path>>> {
        let rights = spans.iter().filter_map(|span| span.right);
        let seams: Vec<Seam> = spans[0].left.into_iter().chain(rights).collect();
        let mut paths = self.run(task, &seams)?.1;
        paths.resize(spans.len(), None);
        Ok(paths)
    }

    fn run(&mut self, task: &Task, seams: &[Seam]) -> Result<Found> {
        let Seam { margin, band, .. } = seams[0];
        let depth = band.expect("a seam of the band");
        let range = seams[0].window().start..seams[seams.len() - 1].window().end;
        dispatch!(task.simd, simd => {
            let keys = task.word.keys(range.clone(), &mut self.keys)?;
            let batch = Batch { task, seams, depth, margin, keys, first: range.start, centre: 0 };
            batch.choose_lanes(simd, &mut self.narrow, &mut self.wide)
        })
    }
}

impl Batch<'_> {
    #[inline(always)]
    fn choose_lanes<S: Simd>(
        self,
        simd: S,
        narrow: &mut Vec<i32>,
        wide: &mut Vec<i64>,
    ) -> Result<Found> {
        let (low, high) = bounds(self.keys);
        if high.abs_diff(low) < u64::from(u32::MAX) - 4 {
            Batch { centre: low.midpoint(high), ..self }.solve::<S, S::i32s>(simd, narrow)
        } else if i64::MIN < low && high < i64::MAX {
            self.solve::<S, S::i64s>(simd, wide)
        } else {
            // No room for "one less than the least key": leave these to the tree.
            Ok(Found::default())
        }
    }

    #[inline(always)]
    fn solve<S, V>(&self, simd: S, buffer: &mut Vec<V::Element>) -> Result<Found>
    where
        S: Simd,
        V: SimdInt<S, Element: Lane>,
    {
        let (margin, ring) = (self.margin, self.task.rule.ring());
        let len = self.seams.get(1).map_or(0, |second| second.at - self.seams[0].at);
        let cells = (len.max(margin) + 2 * margin) * ring * V::LEN;
        budget::resize(buffer, buffer.len().max(cells + MAX_LANES), V::Element::wrap(0))?;
        let aligned = buffer.as_ptr().align_offset(64).min(MAX_LANES);
        let rows = &mut buffer[aligned..][..cells];

        let mut claims = Vec::with_capacity(self.seams.len());
        for seams in self.seams.chunks(V::LEN) {
            let lanes = self.lanes(seams, margin, 3 * margin);
            let tops = self.sweep::<S, V>(simd, &lanes, rows);
            for lane in 0..seams.len() {
                let floor = tops[lane].score() - self.depth as Score;
                let score =
                    |i: usize, state: State| rows[(i * ring + state) * V::LEN + lane].score();
                claims.push(Claim::guess(self.task, lanes[lane], floor, score)?);
            }
        }

        // A piece's sweep begins where the guess on its right began, so it repeats that guess
        // exactly and arrives at the seam with the claimed scores.
        let mut paths = Vec::with_capacity(self.seams.len());
        for seams in self.seams[..self.seams.len() - 1].chunks(V::LEN) {
            let lanes = self.lanes(seams, 0, len + 2 * margin);
            let tops = self.sweep::<S, V>(simd, &lanes, rows);
            for (group, seams) in seams.chunks(WALKS).enumerate() {
                let lane = |walk: usize| WALKS * group + walk.min(seams.len() - 1);
                let score = |walk, i: usize, state: State| {
                    rows[(i * ring + state) * V::LEN + lane(walk)].score()
                };
                let claims = &claims[paths.len()..];
                let entries: [_; WALKS] = std::array::from_fn(|walk| {
                    let claim = claims[..seams.len()].get(walk)?.as_ref()?;
                    claim.admit(ring, tops[lane(walk)].score(), |i, state| score(walk, i, state))
                });
                let mut walkers = entries.map(Option::unwrap_or_default);
                let keys = std::array::from_fn(|walk| &lanes[lane(walk)][..len]);
                let marks = self.walk(&mut walkers, keys, score);
                for (walk, (seam, marks)) in seams.iter().zip(marks).enumerate() {
                    let exit = walkers[walk];
                    let arrived = claims[walk + 1].as_ref().is_some_and(|c| c.walker == exit);
                    paths.push(entries[walk].filter(|_| arrived).map(|entry| Path {
                        range: seam.at..seam.at + len,
                        marks,
                        kept: (entry.need - exit.need) as usize,
                    }));
                }
            }
        }
        Ok((claims, paths))
    }

    /// For each lane, `len` keys from `before` a seam on. Spare lanes repeat the last.
    fn lanes(&self, seams: &[Seam], before: usize, len: usize) -> [&[i64]; MAX_LANES] {
        std::array::from_fn(|lane| {
            &self.keys[seams[lane.min(seams.len() - 1)].at - before - self.first..][..len]
        })
    }

    #[inline(always)]
    fn walk(
        &self,
        walkers: &mut [Walker; WALKS],
        keys: [&[i64]; WALKS],
        score: impl Fn(usize, usize, State) -> Score,
    ) -> [Vec<u64>; WALKS] {
        let len = keys[0].len();
        let mut marks = [(); WALKS].map(|()| Vec::with_capacity(len / MARKS_PER_WORD));
        for first in (0..len).step_by(MARKS_PER_WORD) {
            let mut words = [0u64; WALKS];
            for i in first..first + MARKS_PER_WORD {
                for walk in 0..WALKS {
                    let score = |state| score(walk, i, state);
                    let mark = walkers[walk].offer(&self.task.moves, keys[walk][i], score);
                    words[walk] = (words[walk] | mark).rotate_right(2);
                }
            }
            marks.iter_mut().zip(words).for_each(|(marks, word)| marks.push(word));
        }
        marks
    }

    /// Scores each lane's keys into `rows`, by position, state and lane. Returns each lane's
    /// highest score past its first `margin` positions.
    #[inline(always)]
    fn sweep<S, V>(&self, simd: S, lanes: &[&[i64]], rows: &mut [V::Element]) -> V
    where
        S: Simd,
        V: SimdInt<S, Element: Lane>,
    {
        simd.vectorize(
            #[inline(always)]
            || match self.task.rule.k {
                3 => self.kernel::<S, V, 4>(simd, lanes, rows),
                4 => self.kernel::<S, V, 6>(simd, lanes, rows),
                5 => self.kernel::<S, V, 8>(simd, lanes, rows),
                _ => self.kernel::<S, V, { 2 * (MAX_K - 1) }>(simd, lanes, rows),
            },
        )
    }

    #[inline(always)]
    fn kernel<S, V, const RING: usize>(
        &self,
        simd: S,
        lanes: &[&[i64]],
        rows: &mut [V::Element],
    ) -> V
    where
        S: Simd,
        V: SimdInt<S, Element: Lane>,
    {
        let mut band = vec![[V::splat(simd, V::Element::LEAST); RING]; self.depth];
        let mut top = V::splat(simd, V::Element::wrap(i64::from(ZERO) + self.depth as i64));
        let mut beyond = top;
        let strict = V::splat(simd, V::Element::wrap(self.task.rule.strict.into()));
        let mut tile = [[V::Element::wrap(0); MAX_LANES]; TILE];
        let len = lanes[0].len();
        for first in (0..len).step_by(TILE).rev() {
            let steps = first..len.min(first + TILE);
            for (lane, keys) in lanes[..V::LEN].iter().enumerate() {
                for (row, key) in tile.iter_mut().zip(&keys[steps.clone()]) {
                    row[lane] = V::Element::wrap(key.wrapping_sub(self.centre));
                }
            }
            for i in steps.rev() {
                let key = V::from_slice(simd, &tile[i - first][..V::LEN]);
                let scores = step(simd, &mut band, &mut top, key, strict);
                let row = &mut rows[i * RING * V::LEN..][..RING * V::LEN];
                for (cell, scores) in row.chunks_exact_mut(V::LEN).zip(scores) {
                    scores.store_slice(cell);
                }
                if i == self.margin {
                    beyond = top;
                }
            }
        }
        beyond
    }
}

/// Adds one letter on the left, and returns its score in each ring state.
///
/// `band[d][t]` is the greatest key that can be followed by an ending of score `top - d` or more.
/// The tables `t` are for a rise with 1 to k - 1 levels behind it, then likewise for a fall. Table
/// `t` takes the letter itself as far as it could extend that table, and one less than the letter
/// (a strict step, which earns a level) as far as it could extend the next.
#[inline(always)]
fn step<S, V, const RING: usize>(
    simd: S,
    band: &mut [[V; RING]],
    top: &mut V,
    key: V,
    strict: V,
) -> [V; RING]
where
    S: Simd,
    V: SimdInt<S, Element: Lane>,
{
    let one = V::splat(simd, V::Element::wrap(1));
    let keys = [key, !key];
    let (weak, lower) = ([keys[0] - strict, keys[1] - strict], [keys[0] - one, keys[1] - one]);
    let side = |t: usize| t / (RING / 2);
    let stays = keys[0].simd_gt(band[0][RING / 2 - 1]) & keys[1].simd_gt(band[0][RING - 1]);

    let mut scores = [*top + one; RING];
    // The old and the new entries of the length one greater than the one at hand.
    let mut old = [V::splat(simd, V::Element::LEAST); RING];
    let mut new = old;
    for d in 0..band.len() {
        let entries = band[d];
        let mut misses = [stays; RING];
        for t in 0..RING {
            misses[t] = keys[side(t)].simd_gt(entries[t]);
            scores[t] = misses[t].select(scores[t] - one, scores[t]);
        }
        for t in 0..RING {
            let raised = misses[(t + 1) % RING].select(old[t], old[t].max(lower[side(t)]));
            let raised = misses[t].select(raised, raised.max(weak[side(t)]));
            if d > 0 {
                band[d - 1][t] = stays.select(raised, new[t]);
            }
            new[t] = raised;
        }
        old = entries;
    }
    let mut ring = scores;
    for t in 0..RING {
        band[band.len() - 1][t] = stays.select(old[t].max(weak[side(t)]), new[t]);
        ring[t] = scores[(t + 1) % RING];
    }
    // A finished run may go on as well as turn.
    for t in [RING / 2 - 1, RING - 1] {
        ring[t] = (ring[t] - scores[t]).max(one - one) + scores[t];
    }
    *top = stays.select(*top, *top + one);
    ring
}
