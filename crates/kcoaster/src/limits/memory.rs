//! Allocation that can fail.

use crate::error::{Error, Result};

/// `Vec::reserve` that fails with an error instead of an abort.
pub(crate) fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<()> {
    let needed = vector.len().saturating_add(more).saturating_mul(size_of::<T>());
    vector.try_reserve(more).map_err(|_| Error::OutOfMemory { needed })
}

/// `Vec::resize` that fails with an error instead of an abort, and allocates no more than `len`.
pub(crate) fn resize<T: Clone>(vector: &mut Vec<T>, len: usize, value: T) -> Result<()> {
    let needed = len.saturating_mul(size_of::<T>());
    let more = len.saturating_sub(vector.len());
    vector.try_reserve_exact(more).map_err(|_| Error::OutOfMemory { needed })?;
    prefer_huge_pages(vector.spare_capacity_mut());
    vector.resize(len, value);
    Ok(())
}

/// `Vec::with_capacity` that fails with an error instead of an abort.
pub(crate) fn with_capacity<T>(len: usize) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    reserve(&mut vector, len)?;
    prefer_huge_pages(vector.spare_capacity_mut());
    Ok(vector)
}

/// `vec![value; len]` that fails with an error instead of an abort.
pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    resize(&mut vector, len, value)?;
    Ok(vector)
}

/// Zeros from pages that the system clears when they are first written, by whichever thread.
pub(crate) fn zeroed<T: bytemuck::Zeroable>(len: usize) -> Result<Vec<T>> {
    let needed = len.saturating_mul(size_of::<T>());
    let mut vector = bytemuck::try_zeroed_vec(len).map_err(|()| Error::OutOfMemory { needed })?;
    prefer_huge_pages(&mut vector);
    Ok(vector)
}

/// Faulting a large buffer in by 4 KiB pages can cost more than the search that fills it.
#[inline]
#[cfg_attr(target_os = "linux", expect(unsafe_code))]
pub(crate) fn prefer_huge_pages<T>(buffer: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    if size_of_val(buffer) >= 2 * HUGE_PAGE {
        #[cfg(target_os = "linux")]
        {
            let first = buffer.as_mut_ptr().cast::<u8>();
            let skipped = first.addr().wrapping_neg() % HUGE_PAGE;
            let len = (size_of_val(buffer) - skipped) / HUGE_PAGE * HUGE_PAGE;
            // SAFETY: the range lies inside a buffer that we borrow exclusively, and this advice
            // changes neither its contents nor its validity. A refusal is harmless.
            unsafe { libc::madvise(first.add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}

/// How many threads fit in half of the limits on this process's address space and data.
#[cfg(target_os = "linux")]
#[expect(unsafe_code)]
pub(super) fn room_for_threads() -> usize {
    /// A thread's stack, and the small allocations that no search accounts for.
    const DATA: libc::rlim_t = 8 << 20;
    /// glibc sets aside 64 MiB of addresses for each thread, and twice that while it aligns them.
    const ADDRESSES: libc::rlim_t = 128 << 20;
    let room = [(libc::RLIMIT_AS, ADDRESSES), (libc::RLIMIT_DATA, DATA)].map(|(resource, each)| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call only writes to `limit`, which it leaves alone if it fails.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur / 2 / each).unwrap_or(usize::MAX)
    });
    room[0].min(room[1])
}

#[cfg(not(target_os = "linux"))]
pub(super) fn room_for_threads() -> usize {
    usize::MAX
}
