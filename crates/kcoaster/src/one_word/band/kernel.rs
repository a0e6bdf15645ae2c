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
/// The most tables that one pass down the band can hold in the registers of AVX-512. In 16 registers
/// it is quickest to take one table at a time.
const TABLES_IN_32_REGISTERS: usize = 6;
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
    let mut bands = vec![[V::splat(simd, V::Element::LEAST); RING]; 2 * depth];
    let (mut band, mut next_band) = bands.split_at_mut(depth);
    let mut top: V = splat(simd, i64::from(ZERO) + depth as i64);
    let mut beyond = top;
    // A bound admits the keys below it. Adding one admits an equal key too.
    let level = splat::<S, V>(simd, coarse.into());
    let plateau = splat::<S, V>(simd, (coarse || !rule.strict).into());
    // A known 1 would turn each masked addition into two instructions.
    let one = splat(simd, if is_avx512(simd) { black_box(1) } else { 1 });
    let positions = keys.chunks_exact(V::LEN).zip(rows.chunks_exact_mut(RING * V::LEN));
    for (i, (key, row)) in positions.enumerate().rev() {
        let key = V::from_slice(simd, key);
        let grows = band[0][RING / 2 - 1].simd_gt(key) | band[0][RING - 1].simd_gt(!key);
        // What lies below the band is taken to be within reach.
        let scores = [top + splat::<S, V>(simd, 1 - depth as i64); RING];
        let keys = [key, !key];
        let step = Step { simd, band, keys, grows, level, plateau, one, scores };
        for (cell, scores) in row.chunks_exact_mut(V::LEN).zip(step.take(next_band)) {
            scores.store_slice(cell);
        }
        std::mem::swap(&mut band, &mut next_band);
        top = grows.select(top + one, top);
        if i == margin {
            beyond = top;
        }
    }
    beyond
}

/// One more letter on the left, which makes the next band of `band`.
///
/// The keys below `band[d][t]` can be followed by an ending of score `top - d` or more. The tables
/// `t` are for a rise with 1 to k - 1 levels behind it, then likewise for a fall. As far as a
/// letter can extend table `t`, it opens that table to the keys below it and, on a plateau, to its
/// own. As far as it can extend the next table, it opens `t` to those below it only, since that
/// step must earn a level.
struct Step<'a, S: Simd, V: SimdInt<S>, const RING: usize> {
    simd: S,
    band: &'a [[V; RING]],
    /// The letter's key for a rise, and its complement for a fall.
    keys: [V; 2],
    /// Where the letter makes a new top score, so that the band slides.
    grows: V::Mask,
    /// What is added to a key to make the bound for a new level, and that for a plateau.
    level: V,
    plateau: V,
    one: V,
    /// The score that each table gives the letter.
    scores: [V; RING],
}

impl<S: Simd, V: SimdInt<S, Element: Lane>, const RING: usize> Step<'_, S, V, RING> {
    /// Writes every table of `next_band`, and returns the letter's score in each ring state.
    #[inline(always)]
    fn take(mut self, next_band: &mut [[V; RING]]) -> [V; RING] {
        if is_avx512(self.simd) && RING <= TABLES_IN_32_REGISTERS {
            self.update::<RING>(0, next_band);
        } else {
            // The compiler would not unroll a loop over loops, and needs each table as a constant.
            macro_rules! one_by_one {
                ($($table:literal)*) => { $(if $table < RING { self.update::<1>($table, next_band) })* };
            }
            const { assert!(RING <= 8) };
            one_by_one!(0 1 2 3 4 5 6 7);
        }
        let mut ring = self.scores;
        for (t, score) in ring.iter_mut().enumerate() {
            *score = self.scores[(t + 1) % RING];
        }
        // A finished run may go on as well as turn. Scores have their top bit set, so they compare
        // alike as signed numbers.
        for t in [RING / 2 - 1, RING - 1] {
            ring[t] = ring[t].max(self.scores[t]);
        }
        ring
    }

    /// Writes the `N` tables from `first` on, in one pass down the band.
    #[inline(always)]
    fn update<const N: usize>(&mut self, first: usize, next_band: &mut [[V; RING]]) {
        let Step { simd, band, keys, grows, plateau, one, .. } = *self;
        let key_for = |t: usize| keys[t / (RING / 2)];
        let last = band.len() - 1;
        // The old entry, the new one and the hit of the length one above the one at hand.
        let mut old = [V::splat(simd, V::Element::LEAST); N];
        let mut new = old;
        let mut hit_above = [one.simd_gt(one); N];
        // The top length has none above it, and so nothing to store.
        for i in 0..N {
            (new[i], hit_above[i]) = self.raise(&band[0], first + i, old[i], hit_above[i]);
            old[i] = band[0][first + i];
        }
        for (&entries, above) in band[1..].iter().zip(&mut next_band[..last]) {
            for (i, t) in (first..first + N).enumerate() {
                let (raised, hit) = self.raise(&entries, t, old[i], hit_above[i]);
                above[t] = grows.select(new[i], raised);
                (old[i], new[i], hit_above[i]) = (entries[t], raised, hit);
            }
        }
        for (i, t) in (first..first + N).enumerate() {
            next_band[last][t] = grows.select(new[i], old[i].max(key_for(t) + plateau));
        }
    }

    /// Scores the letter against table `t` of one length's `entries`. Returns what that makes of the
    /// entry one length above, which was `above`, and where the letter hit this one.
    #[inline(always)]
    fn raise(
        &mut self,
        entries: &[V; RING],
        t: usize,
        above: V,
        hit_above: V::Mask,
    ) -> (V, V::Mask) {
        let key_for = |t: usize| self.keys[t / (RING / 2)];
        let next = (t + 1) % RING;
        let inclusive = key_for(t) + self.plateau;
        let exclusive = key_for(t) + self.level;
        let hit = entries[t].simd_gt(key_for(t));
        let hit_next = entries[next].simd_gt(key_for(next));
        self.scores[t] = hit.select(self.scores[t] + self.one, self.scores[t]);
        let raised = if is_avx512(self.simd) {
            let raised = hit_next.select(above.max(exclusive), above);
            hit.select(raised.max(inclusive), raised)
        } else {
            // The same without a maximum, which 64-bit lanes lack here.
            ((hit | hit_next) & !hit_above).select(hit.select(inclusive, exclusive), above)
        };
        (raised, hit)
    }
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
