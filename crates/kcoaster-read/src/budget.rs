//! Memory accounting: every allocation that grows with the input is checked before it is made.

use std::cell::Cell;

use crate::error::{Error, Result, size};

/// The bytes that one read has allocated, against `--max-memory`.
pub(crate) struct Budget {
    limit: u64,
    used: Cell<u64>,
}

impl Budget {
    pub(crate) fn new(limit: u64) -> Self {
        Self { limit, used: Cell::new(0) }
    }

    #[inline]
    pub(crate) fn push<T>(&self, vec: &mut Vec<T>, item: T) -> Result<()> {
        self.reserve(vec, 1)?;
        vec.push(item);
        Ok(())
    }

    #[inline]
    pub(crate) fn extend<T: Copy>(&self, vec: &mut Vec<T>, items: &[T]) -> Result<()> {
        self.reserve(vec, items.len())?;
        vec.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    pub(crate) fn push_str(&self, text: &mut String, more: &str) -> Result<()> {
        self.reserve_str(text, more.len())?;
        text.push_str(more);
        Ok(())
    }

    #[inline]
    pub(crate) fn reserve<T>(&self, vec: &mut Vec<T>, more: usize) -> Result<()> {
        let (len, capacity) = (vec.len(), vec.capacity());
        if capacity - len >= more {
            return Ok(());
        }
        self.grow(len, capacity, more, size_of::<T>(), |n| vec.try_reserve_exact(n).is_ok())
    }

    #[inline]
    pub(crate) fn reserve_str(&self, text: &mut String, more: usize) -> Result<()> {
        let (len, capacity) = (text.len(), text.capacity());
        if capacity - len >= more {
            return Ok(());
        }
        self.grow(len, capacity, more, 1, |n| text.try_reserve_exact(n).is_ok())
    }

    /// Doubles a buffer while that is cheap, and grows it by a sixteenth near a limit.
    #[cold]
    fn grow(
        &self,
        len: usize,
        capacity: usize,
        more: usize,
        item: usize,
        mut allocate: impl FnMut(usize) -> bool,
    ) -> Result<()> {
        let bytes = |spare: usize| (spare - (capacity - len)).saturating_mul(item) as u64;
        let (eager, modest) = (more.max(len).max(16), more.max(len / 16));
        let spare = if self.check(bytes(eager).saturating_mul(4)).is_ok() && allocate(eager) {
            eager
        } else {
            self.check(bytes(modest))?;
            if !allocate(modest) {
                return Err(self.refused(bytes(modest)));
            }
            modest
        };
        self.used.set(self.used.get() + bytes(spare));
        Ok(())
    }

    /// Gives back a vector that grew under this budget.
    pub(crate) fn release<T>(&self, vec: Vec<T>) {
        let bytes = (vec.capacity() * size_of::<T>()) as u64;
        self.used.set(self.used.get().saturating_sub(bytes));
    }

    /// Checks that another library could allocate `bytes` now, as it would abort if it could not.
    pub(crate) fn probe(&self, bytes: usize) -> Result<()> {
        self.check(bytes as u64)?;
        let mut trial = Vec::<u8>::new();
        let granted = trial.try_reserve_exact(bytes);
        // The optimiser may remove an allocation that nothing uses, and assume that it succeeded.
        std::hint::black_box(&mut trial);
        granted.map_err(|_| self.refused(bytes as u64))
    }

    /// The bytes that the limit still allows.
    pub(crate) fn left(&self) -> u64 {
        self.limit.saturating_sub(self.used.get())
    }

    fn check(&self, bytes: u64) -> Result<()> {
        if bytes <= self.left() {
            return Ok(());
        }
        let limit = size(self.limit);
        Err(Error::limit(format!(
            "reading needs more memory than the limit of {limit}; raise it with --max-memory"
        )))
    }

    fn refused(&self, bytes: u64) -> Error {
        let total = size(self.used.get().saturating_add(bytes));
        Error::limit(format!("reading needs at least {total} of memory, which the system refuses"))
    }
}
