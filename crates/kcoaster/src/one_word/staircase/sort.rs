//! Sorting the keys of a block, with no branch that depends on them.
//!
//! The leading bits of a key and the number of its entry make one *ticket*, whose bits are those of
//! a positive float. Every instruction set has a minimum and a maximum for floats, so a bitonic
//! network sorts the tickets in vectors. It counts down each lane before it goes on to the next,
//! which leaves all but three of its stages free of shuffles.

use fearless_simd::{Level, Select, Simd, SimdBase, dispatch, f64x4};

use super::layout::RowBuffer;
use super::rank::bounds;
use crate::error::Result;
use crate::limits::Reservation;

const LANES: usize = 4;
/// The vectors that are sorted in registers.
const HELD: usize = 8;
/// The network takes O(log^2 n) time a key, so the standard sort takes over above this many.
const MOST_FOR_NETWORK: usize = 1 << 12;
/// The bits of a ticket. With the next bit set it is a normal, finite float.
const TICKET_BITS: u32 = 61;
/// Above every ticket, and still finite.
const PADDING: u64 = 2 << TICKET_BITS;

/// Writes the distinct `keys` to `sorted` and the index there of each key to `ranks`. Returns the
/// number of distinct keys.
pub fn rank(
    level: Level,
    (scratch, memory): (&mut RowBuffer, &Reservation),
    keys: &[i64],
    ranks: &mut [u32],
    sorted: &mut [i64],
) -> Result<usize> {
    let padded = keys.len().next_power_of_two().max(LANES * HELD);
    let network = if padded <= MOST_FOR_NETWORK { padded } else { 0 };
    let room = network.max(keys.len());
    scratch.grow_bytes(memory, (network + room) * size_of::<u64>())?;
    let (network, tickets) = scratch.cells_mut::<u64>().split_at_mut(network);
    let tickets = &mut tickets[..room];
    let entry_bits = padded.ilog2();
    if network.is_empty() {
        issue(keys, entry_bits, tickets);
        tickets.sort_unstable();
    } else {
        dispatch!(level, simd => by_network(simd, keys, entry_bits, network, tickets));
    }

    let tickets = &mut tickets[..keys.len()];
    let (ranks, sorted) = (&mut ranks[..keys.len()], &mut sorted[..keys.len()]);
    let entry = |ticket: u64| ticket as usize & (padded - 1);
    loop {
        let mut last = keys[entry(tickets[0])];
        let mut rank = 0;
        let mut is_sorted = true;
        for &ticket in tickets.iter() {
            let key = keys[entry(ticket)];
            is_sorted &= key >= last;
            rank += usize::from(key != last);
            (sorted[rank], ranks[entry(ticket)], last) = (key, rank as u32, key);
        }
        if is_sorted {
            return Ok(rank + 1);
        }
        // Some keys differ only past their leading bits.
        for tied in tickets.chunk_by_mut(|a, b| a >> entry_bits == b >> entry_bits) {
            tied.sort_unstable_by_key(|&ticket| keys[entry(ticket)]);
        }
    }
}

/// Gives each key its ticket.
#[inline(always)]
fn issue(keys: &[i64], entry_bits: u32, tickets: &mut [u64]) {
    let (least, greatest) = bounds(keys.iter().copied());
    let span_bits = u64::BITS - greatest.abs_diff(least).leading_zeros();
    let lost = span_bits.saturating_sub(TICKET_BITS - entry_bits);
    for (entry, (ticket, key)) in tickets.iter_mut().zip(keys).enumerate() {
        let leading = key.wrapping_sub(least) as u64 >> lost;
        *ticket = 1 << TICKET_BITS | leading << entry_bits | entry as u64;
    }
}

/// Fills `tickets` with those of `keys`, in order. `network` is as long: a power of two.
#[inline(always)]
fn by_network<S: Simd>(
    simd: S,
    keys: &[i64],
    entry_bits: u32,
    network: &mut [u64],
    tickets: &mut [u64],
) {
    issue(keys, entry_bits, network);
    network[keys.len()..].fill(PADDING);
    let vectors = bytemuck::cast_slice_mut(network).as_chunks_mut().0;
    Network(simd).sort(vectors);
    for (lane, tickets) in tickets.chunks_exact_mut(vectors.len()).take(LANES).enumerate() {
        for (ticket, vector) in tickets.iter_mut().zip(vectors.iter()) {
            *ticket = vector[lane].to_bits();
        }
    }
}

type Vector = [f64; LANES];

#[derive(Clone, Copy)]
struct Network<S>(S);

impl<S: Simd> Network<S> {
    #[inline(always)]
    fn sort(self, vectors: &mut [Vector]) {
        for held in vectors.as_chunks_mut::<HELD>().0 {
            let mut v = *held;
            self.order(&mut v, [(0, 1), (2, 3), (4, 5), (6, 7), (0, 2), (1, 3), (4, 6), (5, 7)]);
            self.order(&mut v, [(1, 2), (5, 6), (0, 4), (1, 5), (2, 6), (3, 7), (2, 4), (3, 5)]);
            self.order(&mut v, [(1, 2), (3, 4), (5, 6)]);
            *held = v;
        }
        // Each round merges sorted runs in pairs. Comparing one run with the other backwards parts
        // the lower half from the upper, and leaves both bitonic.
        let len = vectors.len();
        let mut merged = 2 * HELD;
        while merged <= LANES * len {
            for pair in vectors.chunks_exact_mut(merged.min(len)) {
                let (low, high) = pair.split_at_mut(pair.len() / 2);
                let pairs = low.iter_mut().zip(high.iter_mut().rev());
                if merged <= len {
                    for (low, high) in pairs {
                        self.exchange(low, high);
                    }
                } else if merged == 2 * len {
                    for (low, high) in pairs {
                        self.merge_two_lanes(low, high);
                    }
                } else {
                    for (low, high) in pairs {
                        self.merge_four_lanes(low, high);
                    }
                }
            }
            self.sort_bitonic(vectors, (merged / 2).min(len));
            merged *= 2;
        }
    }

    /// Sorts each lane of each `run` vectors, where it rises and then falls or the reverse.
    #[inline(always)]
    fn sort_bitonic(self, vectors: &mut [Vector], mut run: usize) {
        while run > 2 * HELD {
            for quarters in vectors.chunks_exact_mut(run) {
                let (low, high) = quarters.split_at_mut(run / 2);
                let ((a, b), (c, d)) = (low.split_at_mut(run / 4), high.split_at_mut(run / 4));
                for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
                    let mut held = [*a, *b, *c, *d];
                    self.order(&mut held, [(0, 2), (1, 3), (0, 1), (2, 3)]);
                    [*a, *b, *c, *d] = held;
                }
            }
            run /= 4;
        }
        if run > HELD {
            for halves in vectors.chunks_exact_mut(run) {
                let (low, high) = halves.split_at_mut(run / 2);
                for (low, high) in low.iter_mut().zip(high) {
                    self.exchange(low, high);
                }
            }
        }
        for held in vectors.as_chunks_mut::<HELD>().0 {
            let mut v = *held;
            self.order(&mut v, [(0, 4), (1, 5), (2, 6), (3, 7), (0, 2), (1, 3), (4, 6), (5, 7)]);
            self.order(&mut v, [(0, 1), (2, 3), (4, 5), (6, 7)]);
            *held = v;
        }
    }

    #[inline(always)]
    fn order<const N: usize>(self, held: &mut [Vector], pairs: [(usize, usize); N]) {
        for (i, j) in pairs {
            let (mut low, mut high) = (held[i], held[j]);
            self.exchange(&mut low, &mut high);
            (held[i], held[j]) = (low, high);
        }
    }

    #[inline(always)]
    fn exchange(self, low: &mut Vector, high: &mut Vector) {
        let (a, b) = (self.load(*low), self.load(*high));
        (*low, *high) = (a.min(b).to_array(), a.max(b).to_array());
    }

    /// Compares lane 0 with lane 1 and lane 2 with lane 3, between two vectors.
    #[inline(always)]
    fn merge_two_lanes(self, first: &mut Vector, last: &mut Vector) {
        let (a, b) = self.part([1.0, 0.0, 1.0, 0.0], self.load(*first), swap(self.load(*last)));
        (*first, *last) = (a.to_array(), swap(b).to_array());
    }

    /// Compares lane 0 with lane 3 and lane 1 with lane 2 between two vectors, and then the
    /// neighbours within each.
    #[inline(always)]
    fn merge_four_lanes(self, first: &mut Vector, last: &mut Vector) {
        let (a, b) = self.part([1.0, 1.0, 0.0, 0.0], self.load(*first), self.load(*last).reverse());
        for (slot, vector) in [(first, a), (last, b.reverse())] {
            *slot = self.part([1.0, 0.0, 1.0, 0.0], vector, swap(vector)).0.to_array();
        }
    }

    /// The lesser of `a` and `b` in the lanes that are `low` and the greater elsewhere; and the rest.
    #[inline(always)]
    fn part(self, low: Vector, a: f64x4<S>, b: f64x4<S>) -> (f64x4<S>, f64x4<S>) {
        let low = self.load(low).simd_gt(0.0);
        let (lesser, greater) = (a.min(b), a.max(b));
        (low.select(lesser, greater), low.select(greater, lesser))
    }

    #[inline(always)]
    fn load(self, vector: Vector) -> f64x4<S> {
        f64x4::load_array(self.0, vector)
    }
}

/// Lanes 1, 0, 3 and 2.
#[inline(always)]
fn swap<S: Simd>(vector: f64x4<S>) -> f64x4<S> {
    vector.slide_within_blocks::<1>(vector)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Meter;

    #[test]
    fn keys_of_any_number_and_spread_get_their_ranks() {
        let mut rng = fastrand::Rng::with_seed(1);
        let memory = Meter::with_memory(usize::MAX).reservation("");
        let mut scratch = RowBuffer::default();
        for len in (1..70).chain([127, 128, 129, 252, 512, 1000, 4096, 4097, 9000]) {
            let keys: Vec<i64> = match len % 3 {
                0 => (0..len).map(|_| rng.i64(..)).collect(),
                1 => (0..len).map(|_| rng.i64(-20..20)).collect(),
                _ => (0..len).map(|_| (rng.i64(-2..2) << 62) + rng.i64(0..9)).collect(),
            };
            let mut expected = keys.clone();
            expected.sort_unstable();
            expected.dedup();
            for (name, level) in crate::tuning::simd_levels() {
                let (mut ranks, mut sorted) = (vec![0; len], vec![0; len]);
                let distinct = rank(level, (&mut scratch, &memory), &keys, &mut ranks, &mut sorted);
                assert_eq!(sorted[..distinct.unwrap()], expected, "{len} keys on {name}");
                assert!(ranks.iter().map(|&rank| sorted[rank as usize]).eq(keys.iter().copied()));
            }
        }
    }
}
