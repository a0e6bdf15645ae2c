//! Memory that is put on a meter before it is allocated.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::memory;
use super::meter::{Meter, POLL_STEPS};
use crate::error::{Error, Result};

/// The values that are written between two polls when a vector is filled.
const FILL_STEPS: usize = 16 * POLL_STEPS;
/// The least by which a buffer grows while memory is plentiful.
const LEAST_GROWTH: usize = 16;
/// A buffer doubles only while this many times the growth is spare.
const DOUBLING_HEADROOM: usize = 4;
/// Near the limit, a buffer grows by its length over this.
const MODEST_GROWTH: usize = 16;

/// A share of a meter's memory, given back when it is dropped. It lives beside what it pays for.
///
/// Its methods fail with [`Error::MemoryLimit`] or [`Error::OutOfMemory`], and never abort. A
/// buffer that they grow must have got all of its capacity from them.
#[derive(Debug)]
pub struct Reservation {
    meter: Meter,
    what: &'static str,
    bytes: AtomicUsize,
}

impl Meter {
    /// An empty reservation for the structure that errors call `what`.
    pub fn reservation(&self, what: &'static str) -> Reservation {
        Reservation { meter: self.clone(), what, bytes: AtomicUsize::new(0) }
    }
}

impl Reservation {
    pub(crate) fn meter(&self) -> &Meter {
        &self.meter
    }

    /// The bytes that the limit still allows.
    pub fn spare(&self) -> usize {
        self.meter.spare()
    }

    /// Accounts for `len` more values of `T`, which the caller allocates.
    pub(crate) fn add<T>(&self, len: usize) -> Result<()> {
        let bytes = len.saturating_mul(size_of::<T>());
        self.meter.take(self.what, bytes)?;
        self.bytes.fetch_add(bytes, Relaxed);
        Ok(())
    }

    /// Gives back `bytes`, or all that is reserved if that is less.
    fn subtract(&self, bytes: usize) {
        let (Ok(before) | Err(before)) =
            self.bytes.fetch_update(Relaxed, Relaxed, |held| Some(held.saturating_sub(bytes)));
        self.meter.give_back(bytes.min(before));
    }

    /// An empty vector with room for `len` values.
    pub(crate) fn room<T>(&self, len: usize) -> Result<Vec<T>> {
        self.add::<T>(len)?;
        memory::with_capacity(len)
    }

    /// `vec![value; len]`. Touching gigabytes takes long enough to need polls of its own.
    pub(crate) fn filled<T: Clone>(&self, len: usize, value: T) -> Result<Vec<T>> {
        let mut vector = self.room(len)?;
        while len - vector.len() > FILL_STEPS {
            vector.resize(vector.len() + FILL_STEPS, value.clone());
            self.meter.check()?;
        }
        vector.resize(len, value);
        Ok(vector)
    }

    /// `items.to_vec()`.
    pub(crate) fn copy<T: Copy>(&self, items: &[T]) -> Result<Vec<T>> {
        let mut vector = self.room(items.len())?;
        vector.extend_from_slice(items);
        Ok(vector)
    }

    /// `vector.push(item)`.
    #[inline]
    pub fn push<T>(&self, vector: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(vector, 1)?;
        vector.push(item);
        Ok(())
    }

    /// `vector.extend_from_slice(items)`.
    #[inline]
    pub fn extend<T: Copy>(&self, vector: &mut Vec<T>, items: &[T]) -> Result<()> {
        self.reserve(vector, items.len())?;
        vector.extend_from_slice(items);
        Ok(())
    }

    /// `text.push_str(more)`.
    #[inline]
    pub fn push_str(&self, text: &mut String, more: &str) -> Result<()> {
        self.reserve_str(text, more.len())?;
        text.push_str(more);
        Ok(())
    }

    /// `vector.reserve(more)`.
    #[inline]
    pub fn reserve<T>(&self, vector: &mut Vec<T>, more: usize) -> Result<()> {
        let free = vector.capacity() - vector.len();
        if free >= more {
            return Ok(());
        }
        let len = vector.len();
        self.grow(len, free, more, size_of::<T>(), &mut |n| vector.try_reserve_exact(n).is_ok())
    }

    /// `text.reserve(more)`.
    #[inline]
    pub fn reserve_str(&self, text: &mut String, more: usize) -> Result<()> {
        let free = text.capacity() - text.len();
        if free >= more {
            return Ok(());
        }
        self.grow(text.len(), free, more, 1, &mut |n| text.try_reserve_exact(n).is_ok())
    }

    /// Makes room for `more` items in a buffer that has `len` and room for `free`. It doubles while
    /// that is cheap, and grows by a little near the limit or when the system refuses.
    #[cold]
    fn grow(
        &self,
        len: usize,
        free: usize,
        more: usize,
        item_bytes: usize,
        try_reserve: &mut dyn FnMut(usize) -> bool,
    ) -> Result<()> {
        let cost = |room: usize| (room - free).saturating_mul(item_bytes);
        let mut grow_to = |room: usize| {
            self.add::<u8>(cost(room))?;
            if try_reserve(room) {
                return Ok(());
            }
            self.subtract(cost(room));
            Err(self.refused(cost(room)))
        };
        let doubled = more.max(len).max(LEAST_GROWTH);
        if cost(doubled) <= self.spare() / DOUBLING_HEADROOM && grow_to(doubled).is_ok() {
            return Ok(());
        }
        grow_to(more.max(len / MODEST_GROWTH))
    }

    /// Frees a vector that grew under this reservation.
    pub fn release<T>(&self, vector: Vec<T>) {
        self.subtract(vector.capacity() * size_of::<T>());
    }

    /// Checks that another library could allocate `bytes` now, as it would abort if it could not.
    pub fn probe(&self, bytes: usize) -> Result<()> {
        self.meter.afford(self.what, bytes)?;
        let mut trial = Vec::<u8>::new();
        let granted = trial.try_reserve_exact(bytes);
        // The optimiser may remove an allocation that nothing uses, and assume that it succeeded.
        std::hint::black_box(&mut trial);
        granted.map_err(|_| self.refused(bytes))
    }

    fn refused(&self, bytes: usize) -> Error {
        Error::OutOfMemory { needed: self.meter.held().saturating_add(bytes) }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.meter.give_back(*self.bytes.get_mut());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_growing_vector_gets_nearly_all_of_the_limit_and_no_more() {
        let meter = Meter::with_memory(100_000);
        let reservation = meter.reservation("the test");
        let mut vector = Vec::new();
        let error = loop {
            if let Err(error) = reservation.push(&mut vector, 0u32) {
                break error;
            }
            assert_eq!(meter.held(), 4 * vector.capacity());
        };
        assert!(matches!(error, Error::MemoryLimit { what: "the test", limit: 100_000, .. }));
        assert!((90_000..=100_000).contains(&meter.held()));
        assert!(reservation.probe(20_000).is_err());
        reservation.release(vector);
        assert_eq!((meter.held(), reservation.probe(20_000)), (0, Ok(())));
    }

    #[test]
    fn what_the_system_refuses_is_not_held() {
        let meter = Meter::with_memory(usize::MAX);
        let reservation = meter.reservation("the test");
        let refused = reservation.reserve_str(&mut String::new(), usize::MAX / 2 + 1);
        assert!(matches!(refused, Err(Error::OutOfMemory { .. })));
        assert_eq!(meter.held(), 0);
    }
}
