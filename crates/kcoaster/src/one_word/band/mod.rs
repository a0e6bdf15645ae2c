//! The band engine: upper bounds on the scores in O(k depth) time a letter, with no sort.
//!
//! It turns the table round, as patience sorting does. A staircase says, for each letter, how long
//! a run can go on from it. The band says, for each length, from which letters a run can go on for
//! that long. For a rise those are the letters below some bound, and falls invert the keys. With a
//! depth of 3, and for one state:
//!
//! ```text
//! length          top    top - 1    top - 2    any less
//! letters below    4        7          9       all, by assumption
//! ```
//!
//! A 5 is below 7 but not below 4, so it can go on for `top - 1`, and scores `top`. It then raises
//! the first bound to 5, for the state that leads to its own. When a letter scores above `top`, the
//! band slides by one length and forgets its lowest.
//!
//! The assumption can only raise a score. The weak case is a word whose answer trails some other
//! candidate by more than the depth for a while: the walk then gets stuck, and the piece goes to
//! the staircase.
//!
//! Each step of a sweep waits for the one before, so vector lanes cannot share one sweep. Each lane
//! sweeps, and then walks, a different piece. A lane has 32 bits if the keys at hand span less than
//! that, or if their [`coarse`] halves will do, and else 64. Pieces that hold the very least or
//! greatest key are left to the staircase.

mod coarse;
mod guess;
mod kernel;

use std::marker::PhantomData;

use fearless_simd::{Simd, SimdInt, dispatch};

use super::seam::{BandShape, Seam, Span};
use super::staircase::bounds;
use super::task::Task;
use super::walk::{Path, Score, Walker};
use crate::automaton::Rule;
use crate::error::Result;
use crate::limits::memory;
use crate::series::word::Word;
use coarse::high_half;
pub use coarse::high_halves_suffice;
use guess::{Guess, LaneScores};
use kernel::Lane;
pub use kernel::MAX_LANES;

/// The greatest k that the band is compiled for. Past it the staircase is about as fast.
pub const MAX_K: usize = 5;
/// The bytes to which the buffers are aligned.
const CACHE_LINE: usize = 64;
/// The keys of a batch fit 32-bit lanes if they span less than this, which leaves room at each end.
const NARROW_SPAN: u64 = u32::MAX as u64 - 4;

/// The depth at which the walk rarely gets stuck on ordinary data. Each level that a run still
/// lacks can cost a candidate about three letters.
pub fn usual_depth(k: usize) -> usize {
    3 * k - 2
}

/// The letters after which a band has forgotten how it started. Its candidates drift apart like
/// random walks, so that takes about the square of its depth.
pub fn usual_margin(depth: usize) -> usize {
    depth * depth * 2 / 3
}

/// Whether a sample of the keys spans too much for 32-bit lanes, as that of most floats does.
pub fn is_wide(word: &Word) -> bool {
    const SAMPLE: usize = 32;
    let (low, high) =
        bounds((0..word.len().min(SAMPLE)).map(|i| word.key(word.len() / SAMPLE * i)));
    high.abs_diff(low) >= NARROW_SPAN
}

/// One thread's buffers, kept from batch to batch.
#[derive(Default)]
pub struct Workspace {
    keys: Vec<i64>,
    narrow: Vec<i32>,
    wide: Vec<i64>,
}

/// Consecutive seams, evenly spaced, and the keys of all their windows. Each lane takes one.
struct Lanes<'a> {
    task: &'a Task<'a>,
    seams: &'a [Seam],
    shape: BandShape,
    margin: usize,
    keys: &'a [i64],
    /// The position of the first key.
    first: usize,
    /// Subtracting this brings every key strictly inside the range of a lane, unless it is coarse.
    centre: i64,
}

/// The guess at each seam and the path of each piece between them, where one was found.
#[derive(Default)]
struct Found {
    guesses: Vec<Option<Guess>>,
    paths: Vec<Option<Path>>,
}

impl Workspace {
    pub fn guess(&mut self, task: &Task, seam: Seam) -> Result<Option<Guess>> {
        Ok(self.run(task, &[seam])?.guesses.pop().flatten())
    }

    /// Tries consecutive pieces of equal length, all of whose seams are the band's.
    pub fn solve(&mut self, task: &Task, spans: &[Span]) -> Result<Vec<Option<Path>>> {
        let rights = spans.iter().filter_map(|span| span.right);
        let seams: Vec<Seam> = spans[0].left.into_iter().chain(rights).collect();
        let mut paths = self.run(task, &seams)?.paths;
        paths.resize(spans.len(), None);
        Ok(paths)
    }

    fn run(&mut self, task: &Task, seams: &[Seam]) -> Result<Found> {
        let Seam { margin, band, .. } = seams[0];
        let shape = band.expect("a seam of the band");
        let range = seams[0].window().start..seams[seams.len() - 1].window().end;
        let first = range.start;
        let keys = dispatch!(task.simd, _simd => task.word.keys(range, &mut self.keys))?;
        let mut lanes = Lanes { task, seams, shape, margin, keys, first, centre: 0 };
        if !shape.coarse {
            let (low, high) = dispatch!(task.simd, _simd => bounds(keys.iter().copied()));
            if high.abs_diff(low) < NARROW_SPAN {
                lanes.centre = low.midpoint(high);
            } else if i64::MIN < low && high < i64::MAX {
                return dispatch!(task.simd, simd => lanes.solve_wide(simd, &mut self.wide));
            } else {
                // No room for one more than the greatest key: leave these to the staircase.
                return Ok(Found::default());
            }
        }
        dispatch!(task.simd, simd => lanes.solve_narrow(simd, &mut self.narrow))
    }
}

impl Lanes<'_> {
    #[inline(always)]
    fn solve_narrow<S: Simd>(&self, simd: S, buffer: &mut Vec<i32>) -> Result<Found> {
        self.solve(buffer, &Compiled::<S, S::i32s>(simd, PhantomData))
    }

    #[inline(always)]
    fn solve_wide<S: Simd>(&self, simd: S, buffer: &mut Vec<i64>) -> Result<Found> {
        self.solve(buffer, &Compiled::<S, S::i64s>(simd, PhantomData))
    }

    /// A key as a lane holds it.
    #[inline(always)]
    fn in_lane(&self, key: i64) -> i64 {
        if self.shape.coarse { high_half(key).into() } else { key.wrapping_sub(self.centre) }
    }

    fn solve<L: Lane>(&self, buffer: &mut Vec<L>, kernel: &dyn Loops<L>) -> Result<Found> {
        let Lanes { task, seams, margin, .. } = *self;
        let ring = task.rule.ring();
        let width = kernel.lanes();
        let len = seams.get(1).map_or(0, |second| second.at - seams[0].at);
        let cells = (len.max(margin) + 2 * margin) * width;
        memory::resize(buffer, buffer.len().max(cells * (ring + 1) + MAX_LANES), L::wrap(0))?;
        let aligned = buffer.as_ptr().align_offset(CACHE_LINE).min(MAX_LANES);
        let (keys, rows) = buffer[aligned..].split_at_mut(cells);

        let mut guesses = Vec::with_capacity(seams.len());
        for seams in seams.chunks(width) {
            let tops = kernel.sweep(self, seams, margin, &mut keys[..3 * margin * width], rows);
            for (lane, seam) in seams.iter().enumerate() {
                let window = &self.keys[seam.window().start - self.first..][..3 * margin];
                let floor = tops[lane] - self.shape.depth as Score;
                guesses.push(Guess::new(
                    task,
                    window,
                    floor,
                    LaneScores { cells: &rows[lane..], width, ring },
                )?);
            }
        }

        // A piece's sweep begins where the guess on its right began, so it repeats that guess
        // exactly and arrives at the seam with the claimed scores.
        let mut paths = Vec::with_capacity(seams.len());
        for seams in seams[..seams.len() - 1].chunks(width) {
            let tops = kernel.sweep(self, seams, 0, keys, rows);
            let guesses = &guesses[paths.len()..=paths.len() + seams.len()];
            let mut entries = [None; MAX_LANES];
            let mut walkers = [Walker::default(); MAX_LANES];
            let mut marks = Vec::with_capacity(seams.len());
            for (lane, guess) in guesses[..seams.len()].iter().enumerate() {
                if let Some(guess) = guess
                    && let Some(walker) =
                        guess.admit(tops[lane], LaneScores { cells: &rows[lane..], width, ring })
                {
                    entries[lane] = Some(walker);
                    walkers[lane] = Walker { last: self.in_lane(walker.last), ..walker };
                }
                marks.push(Path::new(0..len)?.marks);
            }
            let tied = kernel.walk(task.rule, &mut walkers, &keys[..len * width], rows, &mut marks);
            for (lane, (seam, marks)) in seams.iter().zip(marks).enumerate() {
                let mut path = Path { range: seam.at..seam.at + len, marks, kept: 0 };
                let is_sure = !(self.shape.coarse && tied[lane]);
                let arrived = entries[lane].filter(|_| is_sure).and_then(|entry| {
                    path.kept = (entry.need - walkers[lane].need) as usize;
                    let last = path.last_taken().map_or(entry.last, |i| self.keys[i - self.first]);
                    (guesses[lane + 1].as_ref()?.walker == Walker { last, ..walkers[lane] })
                        .then_some(path)
                });
                paths.push(arrived);
            }
        }
        Ok(Found { guesses, paths })
    }
}

/// The vector loops for one instruction set and size of lane. All else is compiled only once.
trait Loops<L> {
    fn lanes(&self) -> usize;

    /// Fills `keys` with a lane for each seam, from `before` it on, and scores them into `rows`.
    /// Returns each lane's highest score past its first `margin` positions.
    fn sweep(
        &self,
        lanes: &Lanes,
        seams: &[Seam],
        before: usize,
        keys: &mut [L],
        rows: &mut [L],
    ) -> [Score; MAX_LANES];

    /// See [`kernel::walk`].
    fn walk(
        &self,
        rule: Rule,
        walkers: &mut [Walker; MAX_LANES],
        keys: &[L],
        rows: &[L],
        marks: &mut [Vec<u64>],
    ) -> [bool; MAX_LANES];
}

struct Compiled<S, V>(S, PhantomData<V>);

impl<S: Simd, V: SimdInt<S, Element: Lane>> Loops<V::Element> for Compiled<S, V> {
    fn lanes(&self) -> usize {
        V::LEN
    }

    fn sweep(
        &self,
        lanes: &Lanes,
        seams: &[Seam],
        before: usize,
        keys: &mut [V::Element],
        rows: &mut [V::Element],
    ) -> [Score; MAX_LANES] {
        let simd = self.0;
        let Lanes { task, shape, margin, .. } = *lanes;
        let tops: V = simd.vectorize(
            #[inline(always)]
            || {
                let len = keys.len() / V::LEN;
                let stretch = |seam: &Seam| &lanes.keys[seam.at - before - lanes.first..][..len];
                if shape.coarse && size_of::<V::Element>() == size_of::<i32>() {
                    kernel::transpose(V::LEN, seams, stretch, |key| high_half(key).into(), keys);
                } else {
                    kernel::transpose(
                        V::LEN,
                        seams,
                        stretch,
                        |key| key.wrapping_sub(lanes.centre),
                        keys,
                    );
                }
                match task.rule.k {
                    3 => kernel::sweep::<S, V, 4>(simd, task.rule, shape, margin, keys, rows),
                    4 => kernel::sweep::<S, V, 6>(simd, task.rule, shape, margin, keys, rows),
                    _ => kernel::sweep::<S, V, { 2 * (MAX_K - 1) }>(
                        simd, task.rule, shape, margin, keys, rows,
                    ),
                }
            },
        );
        std::array::from_fn(|lane| tops[lane % V::LEN].low_bits())
    }

    fn walk(
        &self,
        rule: Rule,
        walkers: &mut [Walker; MAX_LANES],
        keys: &[V::Element],
        rows: &[V::Element],
        marks: &mut [Vec<u64>],
    ) -> [bool; MAX_LANES] {
        let simd = self.0;
        simd.vectorize(
            #[inline(always)]
            || match rule.k {
                3 => kernel::walk::<S, V, 4>(simd, rule, walkers, keys, rows, marks),
                4 => kernel::walk::<S, V, 6>(simd, rule, walkers, keys, rows, marks),
                _ => kernel::walk::<S, V, { 2 * (MAX_K - 1) }>(
                    simd, rule, walkers, keys, rows, marks,
                ),
            },
        )
    }
}
