//! The arithmetic of the table, on one cell or on a vector of cells.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

use super::route::Rank;

/// A number of letters, at most [`INFINITE`].
pub(super) type Cost = i32;

/// No way to finish. A route has under 3k letters and k is below this, so no sum overflows.
pub(super) const INFINITE: Cost = 1 << 29;

/// The most lanes in a vector.
pub(super) const MOST_LANES: usize = 16;

/// Sums and differences wrap. That happens only in lanes whose result is thrown away.
pub(super) trait Lanes: Copy {
    const LEN: usize;
    /// How the words are stored.
    type Letter: Copy + Into<Rank>;
    /// A cost, a letter or a gap in each lane.
    type Value: Copy;

    fn splat(self, value: Rank) -> Self::Value;
    fn letters(self, letters: &[Self::Letter]) -> Self::Value;
    fn load(self, costs: &[Cost]) -> Self::Value;
    fn store(value: Self::Value, costs: &mut [Cost]);
    fn add(a: Self::Value, b: Self::Value) -> Self::Value;
    fn sub(a: Self::Value, b: Self::Value) -> Self::Value;
    fn min(a: Self::Value, b: Self::Value) -> Self::Value;
    /// `then` where `a >= b`, and `or` elsewhere.
    fn if_at_least(
        a: Self::Value,
        b: Self::Value,
        then: Self::Value,
        or: Self::Value,
    ) -> Self::Value;
    /// `false` only if `a < b` in every lane. It lets one lane skip work.
    fn may_be_at_least(a: Self::Value, b: Self::Value) -> bool;
}

/// One cell at a time, with letters of any size.
#[derive(Clone, Copy)]
pub(super) struct Scalar;

impl Lanes for Scalar {
    const LEN: usize = 1;
    type Letter = Rank;
    type Value = Rank;

    #[inline(always)]
    fn splat(self, value: Rank) -> Rank {
        value
    }
    #[inline(always)]
    fn letters(self, letters: &[Rank]) -> Rank {
        letters[0]
    }
    #[inline(always)]
    fn load(self, costs: &[Cost]) -> Rank {
        costs[0].into()
    }
    #[inline(always)]
    fn store(value: Rank, costs: &mut [Cost]) {
        costs[0] = value as Cost;
    }
    #[inline(always)]
    fn add(a: Rank, b: Rank) -> Rank {
        a.wrapping_add(b)
    }
    #[inline(always)]
    fn sub(a: Rank, b: Rank) -> Rank {
        a.wrapping_sub(b)
    }
    #[inline(always)]
    fn min(a: Rank, b: Rank) -> Rank {
        Ord::min(a, b)
    }
    #[inline(always)]
    fn if_at_least(a: Rank, b: Rank, then: Rank, or: Rank) -> Rank {
        std::hint::select_unpredictable(a >= b, then, or)
    }
    #[inline(always)]
    fn may_be_at_least(a: Rank, b: Rank) -> bool {
        a >= b
    }
}

/// [`MOST_LANES`] cells at a time. Where that takes several registers, they share the bookkeeping.
#[derive(Clone, Copy)]
pub(super) struct Vector<S>(pub S);

impl<S: Simd> Lanes for Vector<S> {
    const LEN: usize = i32x16::<S>::LEN;
    type Letter = i32;
    type Value = i32x16<S>;

    #[inline(always)]
    fn splat(self, value: Rank) -> i32x16<S> {
        i32x16::<S>::splat(self.0, value as i32)
    }
    #[inline(always)]
    fn letters(self, letters: &[i32]) -> i32x16<S> {
        self.load(letters)
    }
    #[inline(always)]
    fn load(self, costs: &[Cost]) -> i32x16<S> {
        i32x16::<S>::from_slice(self.0, &costs[..Self::LEN])
    }
    #[inline(always)]
    fn store(value: i32x16<S>, costs: &mut [Cost]) {
        costs[..Self::LEN].copy_from_slice(value.as_slice());
    }
    #[inline(always)]
    fn add(a: i32x16<S>, b: i32x16<S>) -> i32x16<S> {
        a + b
    }
    #[inline(always)]
    fn sub(a: i32x16<S>, b: i32x16<S>) -> i32x16<S> {
        a - b
    }
    #[inline(always)]
    fn min(a: i32x16<S>, b: i32x16<S>) -> i32x16<S> {
        a.min(b)
    }
    #[inline(always)]
    fn if_at_least(a: i32x16<S>, b: i32x16<S>, then: i32x16<S>, or: i32x16<S>) -> i32x16<S> {
        a.simd_lt(b).select(or, then)
    }
    #[inline(always)]
    fn may_be_at_least(_: i32x16<S>, _: i32x16<S>) -> bool {
        true
    }
}
