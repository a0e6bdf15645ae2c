//! The band engine: upper bounds on the scores in O(k depth) time a letter, with no sort.
//!
//! It turns the table round, as patience sorting does. For each number of levels behind and each
//! of the `depth` greatest lengths, it keeps the greatest letter from which a rise can go on for
//! that length; falls do the same with the keys inverted. Any smaller length is taken to be within
//! reach of every letter, which can only raise a score. Its weak case is a word whose answer trails
//! some other candidate by more than the depth for a while: the walk then gets stuck, and the piece
//! goes to the tree.

mod kernel;

use fearless_simd::{Simd, SimdInt, dispatch};

use super::Task;
use super::piece::Span;
use super::rank::bounds;
use super::seam::{Claim, Seam};
use super::walk::{Path, Walker};
use crate::automaton::State;
use crate::error::Result;
use crate::limits::memory;
use kernel::Lane;
pub use kernel::MAX_LANES;

/// The greatest k that the band is compiled for. Past it the tree is about as fast.
pub const MAX_K: usize = 5;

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
            Batch { centre: low.midpoint(high), ..self }.choose_ring::<S, S::i32s>(simd, narrow)
        } else if i64::MIN < low && high < i64::MAX {
            self.choose_ring::<S, S::i64s>(simd, wide)
        } else {
            // No room for one more than the greatest key: leave these to the tree.
            Ok(Found::default())
        }
    }

    #[inline(always)]
    fn choose_ring<S: Simd, V: SimdInt<S, Element: Lane>>(
        &self,
        simd: S,
        buffer: &mut Vec<V::Element>,
    ) -> Result<Found> {
        match self.task.rule.k {
            3 => self.solve::<S, V, 4>(simd, buffer),
            4 => self.solve::<S, V, 6>(simd, buffer),
            _ => self.solve::<S, V, { 2 * (MAX_K - 1) }>(simd, buffer),
        }
    }

    #[inline(always)]
    fn solve<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize>(
        &self,
        simd: S,
        buffer: &mut Vec<V::Element>,
    ) -> Result<Found> {
        let Batch { task, seams, margin, .. } = *self;
        let len = seams.get(1).map_or(0, |second| second.at - seams[0].at);
        let cells = (len.max(margin) + 2 * margin) * V::LEN;
        memory::resize(buffer, buffer.len().max(cells * (RING + 1) + MAX_LANES), Lane::wrap(0))?;
        let aligned = buffer.as_ptr().align_offset(64).min(MAX_LANES);
        let (keys, rows) = buffer[aligned..].split_at_mut(cells);
        let score = |rows: &[V::Element], lane: usize, i: usize, state: State| {
            rows[(i * RING + state) * V::LEN + lane].low_bits()
        };

        let mut claims = Vec::with_capacity(seams.len());
        for seams in seams.chunks(V::LEN) {
            let keys = &mut keys[..3 * margin * V::LEN];
            let tops = self.sweep::<S, V, RING>(simd, seams, margin, keys, rows);
            for (lane, seam) in seams.iter().enumerate() {
                let window = &self.keys[seam.window().start - self.first..][..3 * margin];
                let floor = tops[lane].low_bits() - self.depth as u32;
                claims.push(Claim::guess(task, window, floor, |i, s| score(rows, lane, i, s))?);
            }
        }

        // A piece's sweep begins where the guess on its right began, so it repeats that guess
        // exactly and arrives at the seam with the claimed scores.
        let mut paths = Vec::with_capacity(seams.len());
        for seams in seams[..seams.len() - 1].chunks(V::LEN) {
            let tops = self.sweep::<S, V, RING>(simd, seams, 0, keys, rows);
            let claims = &claims[paths.len()..=paths.len() + seams.len()];
            let mut entries = [None; MAX_LANES];
            let mut marks = Vec::with_capacity(seams.len());
            for (lane, claim) in claims[..seams.len()].iter().enumerate() {
                let own = |i, state| score(rows, lane, i, state);
                let admit = |claim: &Claim| claim.admit(RING, tops[lane].low_bits(), own);
                entries[lane] = claim.as_ref().and_then(admit);
                marks.push(Path::new(0..len)?.marks);
            }
            let moved =
                |walker: Walker, by: i64| Walker { last: walker.last.wrapping_add(by), ..walker };
            let mut walkers =
                entries.map(|entry| moved(entry.unwrap_or_default(), self.centre.wrapping_neg()));
            simd.vectorize(
                #[inline(always)]
                || {
                    let keys = &keys[..len * V::LEN];
                    kernel::walk::<S, V, RING>(
                        simd,
                        task.rule,
                        &mut walkers,
                        keys,
                        rows,
                        &mut marks,
                    );
                },
            );
            for (lane, (seam, marks)) in seams.iter().zip(marks).enumerate() {
                let exit = moved(walkers[lane], self.centre);
                let arrived = claims[lane + 1].as_ref().is_some_and(|claim| claim.walker == exit);
                paths.push(entries[lane].filter(|_| arrived).map(|entry| Path {
                    range: seam.at..seam.at + len,
                    marks,
                    kept: (entry.need - exit.need) as usize,
                }));
            }
        }
        Ok((claims, paths))
    }

    /// Fills `keys` with a lane for each seam, from `before` it on, and scores them into `rows`.
    /// Returns each lane's highest score past its first `margin` positions.
    #[inline(always)]
    fn sweep<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize>(
        &self,
        simd: S,
        seams: &[Seam],
        before: usize,
        keys: &mut [V::Element],
        rows: &mut [V::Element],
    ) -> V {
        simd.vectorize(
            #[inline(always)]
            || {
                let (len, centre) = (keys.len() / V::LEN, self.centre);
                // Four lanes at a time have a pointer each in a register. Spare ones repeat.
                for (first, seams) in (0..).step_by(4).zip(seams.chunks(4)) {
                    let [a, b, c, d] = std::array::from_fn(|lane| {
                        &self.keys[seams[lane.min(seams.len() - 1)].at - before - self.first..]
                            [..len]
                    });
                    for (i, row) in (0..len).zip(keys.chunks_exact_mut(V::LEN)) {
                        for (slot, key) in
                            row[first..][..V::LEN.min(4)].iter_mut().zip([a[i], b[i], c[i], d[i]])
                        {
                            *slot = Lane::wrap(key.wrapping_sub(centre));
                        }
                    }
                }
                let strict = self.task.rule.strict;
                kernel::sweep::<S, V, RING>(simd, strict, self.depth, self.margin, keys, rows)
            },
        )
    }
}
