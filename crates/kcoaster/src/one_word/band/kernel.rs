//! The band's two loops. Each vector lane works on a different piece of the word, so a step is
//! comparisons and blends, with no shuffle and no branch.

use std::hint::black_box;

use fearless_simd::{Select, Simd, SimdInt};

use crate::automaton::Rule;
use crate::one_word::seam::{BandShape, Seam};
use crate::one_word::walk::{FALL, PLATEAU, RISE, STEPS, Score, Walker, ZERO};
use crate::tuning::is_avx512;

/// The most lanes in a vector.
pub const MAX_LANES: usize = 16;
/// The steps whose marks fit any lane.
const MARKS_PER_LANE: usize = 16;
/// The walk keeps the automaton in a lane, with this many bits for each state.
const STATE_BITS: usize = 4;
/// Where the walk sends a step that the automaton rejects. No score is ever found there.
const REJECTED: usize = 8;

/// The integer that a lane holds: 32 bits where the keys lie close enough together.
pub trait Lane: Copy + Into<i64> {
    const LEAST: Self;
    fn wrap(value: i64) -> Self;

    #[inline(always)]
    fn low_bits(self) -> u32 {
        self.into() as u32
    }
}

impl Lane for i32 {
    const LEAST: i32 = i32::MIN;
    #[inline(always)]
    fn wrap(value: i64) -> i32 {
        value as i32
    }
}

impl Lane for i64 {
    const LEAST: i64 = i64::MIN;
    #[inline(always)]
    fn wrap(value: i64) -> i64 {
        value
    }
}

#[inline(always)]
fn splat<S: Simd, V: SimdInt<S, Element: Lane>>(simd: S, value: i64) -> V {
    V::splat(simd, V::Element::wrap(value))
}

/// Fills `keys` with a vector of `width` lanes for each position, each lane from its seam's stretch.
#[inline(always)]
pub fn transpose<'a, L: Lane>(
    width: usize,
    seams: &[Seam],
    stretch: impl Fn(&Seam) -> &'a [i64],
    in_lane: impl Fn(i64) -> i64,
    keys: &mut [L],
) {
    let len = keys.len() / width;
    // Four lanes at a time have a pointer each in a register. Spare ones repeat the last.
    for (first, seams) in (0..).step_by(4).zip(seams.chunks(4)) {
        let [a, b, c, d] =
            std::array::from_fn(|lane| &stretch(&seams[lane.min(seams.len() - 1)])[..len]);
        for (i, row) in (0..len).zip(keys.chunks_exact_mut(width)) {
            for (slot, key) in row[first..][..width.min(4)].iter_mut().zip([a[i], b[i], c[i], d[i]])
            {
                *slot = L::wrap(in_lane(key));
            }
        }
    }
}

/// Scores `keys`, a vector for each position, into `RING` vectors of `rows` each. Returns the
/// highest score from position `margin` on.
#[inline(always)]
pub fn sweep<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize>(
    simd: S,
    rule: Rule,
    BandShape { depth, coarse }: BandShape,
    margin: usize,
    keys: &[V::Element],
    rows: &mut [V::Element],
) -> V {
    let mut band = vec![[V::splat(simd, V::Element::LEAST); RING]; depth];
    let mut top: V = splat(simd, i64::from(ZERO) + depth as i64);
    let mut beyond = top;
    // A bound admits the keys below it. Adding one admits an equal key too.
    let level = splat::<S, V>(simd, coarse.into());
    let plateau = splat::<S, V>(simd, (coarse || !rule.strict).into());
    // A known 1 would turn each masked addition into two instructions.
    let one = splat(simd, if is_avx512(simd) { black_box(1) } else { 1 });
    let positions = keys.chunks_exact(V::LEN).zip(rows.chunks_exact_mut(RING * V::LEN));
    for (i, (key, row)) in positions.enumerate().rev() {
        let scores =
            step(simd, &mut band, &mut top, V::from_slice(simd, key), [level, plateau], one);
        for (cell, scores) in row.chunks_exact_mut(V::LEN).zip(scores) {
            scores.store_slice(cell);
        }
        if i == margin {
            beyond = top;
        }
    }
    beyond
}

/// Adds one letter on the left, and returns its score in each ring state.
///
/// The keys below `band[d][t]` can be followed by an ending of score `top - d` or more. The tables
/// `t` are for a rise with 1 to k - 1 levels behind it, then likewise for a fall. As far as a
/// letter can extend table `t`, it opens that table to the keys below it and, on a plateau, to its
/// own. As far as it can extend the next table, it opens `t` to those below it only, since that
/// step must earn a level.
#[inline(always)]
fn step<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize>(
    simd: S,
    band: &mut [[V; RING]],
    top: &mut V,
    key: V,
    [level, plateau]: [V; 2],
    one: V,
) -> [V; RING] {
    let keys = [key, !key];
    let inclusive = [keys[0] + plateau, keys[1] + plateau];
    let exclusive = [keys[0] + level, keys[1] + level];
    let side = |t: usize| t / (RING / 2);
    let grows = band[0][RING / 2 - 1].simd_gt(keys[0]) | band[0][RING - 1].simd_gt(keys[1]);

    // What lies below the band is taken to be within reach.
    let mut scores = [*top + splat::<S, V>(simd, 1 - band.len() as i64); RING];
    // The old entries, the new ones and the hits of the length one above the one at hand.
    let mut old = [V::splat(simd, V::Element::LEAST); RING];
    let mut new = old;
    let mut hit_above = [one.simd_gt(one); RING];
    for d in 0..band.len() {
        let entries = band[d];
        let mut hits = hit_above;
        for t in 0..RING {
            hits[t] = entries[t].simd_gt(keys[side(t)]);
            scores[t] = hits[t].select(scores[t] + one, scores[t]);
        }
        for t in 0..RING {
            let (own, next) = (hits[t], hits[(t + 1) % RING]);
            let raised = if is_avx512(simd) {
                let raised = next.select(old[t].max(exclusive[side(t)]), old[t]);
                own.select(raised.max(inclusive[side(t)]), raised)
            } else {
                // The same without a maximum, which 64-bit lanes lack here.
                let offer = own.select(inclusive[side(t)], exclusive[side(t)]);
                ((own | next) & !hit_above[t]).select(offer, old[t])
            };
            if d > 0 {
                band[d - 1][t] = grows.select(new[t], raised);
            }
            new[t] = raised;
        }
        (old, hit_above) = (entries, hits);
    }
    let mut ring = scores;
    for t in 0..RING {
        band[band.len() - 1][t] = grows.select(new[t], old[t].max(inclusive[side(t)]));
        ring[t] = scores[(t + 1) % RING];
    }
    // A finished run may go on as well as turn. Scores have their top bit set, so they compare
    // alike as signed numbers.
    for t in [RING / 2 - 1, RING - 1] {
        ring[t] = ring[t].max(scores[t]);
    }
    *top = grows.select(*top + one, *top);
    ring
}

/// [`Walker::offer`] for every lane, at every position of `keys`. The walkers' keys are as the
/// lanes hold them. Each lane's marks go into its vector in `marks`, which starts out as zeros.
///
/// Returns, for each lane, whether it was ever offered a key equal to its last.
#[inline(always)]
pub fn walk<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize>(
    simd: S,
    rule: Rule,
    walkers: &mut [Walker; MAX_LANES],
    keys: &[V::Element],
    rows: &[V::Element],
    marks: &mut [Vec<u64>],
) -> [bool; MAX_LANES] {
    let [falls, stays, rises] = STEPS.map(|step| {
        let next = |state: usize| {
            (rule.next(state, step).unwrap_or(REJECTED) as i64) << (STATE_BITS * state)
        };
        V::Element::wrap((0..RING).map(next).sum())
    });
    let (falls, stays, rises) =
        (V::splat(simd, falls), V::splat(simd, stays), V::splat(simd, rises));
    let mut state = V::from_fn(simd, |lane| V::Element::wrap(walkers[lane].state as i64));
    let mut last = V::from_fn(simd, |lane| V::Element::wrap(walkers[lane].last));
    let mut need = V::from_fn(simd, |lane| V::Element::wrap(walkers[lane].need.into()));
    let number = splat::<S, V>;
    let (zero, one) = (number(simd, 0), number(simd, 1));

    let [fall, plateau, rise] = [FALL, PLATEAU, RISE].map(|mark| mark as i64);
    let mut untied = zero.simd_eq(zero);

    let block = MARKS_PER_LANE * V::LEN;
    for (i, (keys, rows)) in keys.chunks(block).zip(rows.chunks(RING * block)).enumerate() {
        let mut marked = zero;
        let positions = keys.chunks_exact(V::LEN).zip(rows.chunks_exact(RING * V::LEN));
        for (shift, (key, row)) in (0..).step_by(2).zip(positions) {
            let key = V::from_slice(simd, key);
            let (above, below) = (key.simd_gt(last), last.simd_gt(key));
            untied &= above | below;
            let moves = above.select(rises, below.select(falls, stays));
            let to = (moves >> (state << STATE_BITS.ilog2())) & number(simd, (1 << STATE_BITS) - 1);
            let mut fitting = zero;
            for (state, scores) in row.chunks_exact(V::LEN).enumerate() {
                let fits = V::from_slice(simd, scores).simd_eq(need);
                fitting |= fits.select(number(simd, 1 << state), zero);
            }
            let skip = (fitting & (one << to)).simd_eq(zero);
            state = skip.select(state, to);
            last = skip.select(last, key);
            need = skip.select(need, need - one);
            let mark = above.select(
                number(simd, rise),
                below.select(number(simd, fall), number(simd, plateau)),
            );
            marked |= skip.select(zero, mark) << shift;
        }
        for (marks, bits) in marks.iter_mut().zip(marked.as_slice()) {
            marks[i / 2] |= u64::from(bits.low_bits()) << (i % 2 * 32);
        }
    }
    for (lane, walker) in walkers[..V::LEN].iter_mut().enumerate() {
        let need: Score = need[lane].low_bits();
        *walker = Walker { state: state[lane].low_bits() as usize, last: last[lane].into(), need };
    }
    let untied = untied.select(one, zero);
    std::array::from_fn(|lane| untied[lane % V::LEN].low_bits() == 0)
}
