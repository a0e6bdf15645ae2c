//! Stores that go past the cache, for rows that would only push the staircases out of it. On other
//! CPUs than x86-64 they are plain ones.

use std::cell::Cell;

/// The bytes of one such store.
const UNIT: usize = 16;

/// Writes `from` to `to`, which are equally long and made of aligned units of 16 bytes.
///
/// # Safety
///
/// This thread must call [`fence`] before anything else reads or writes `to`.
#[inline(always)]
#[expect(unsafe_code)]
pub unsafe fn copy_past_cache<T: bytemuck::Pod, const N: usize>(
    to: &[Cell<[T; N]>],
    from: &[Cell<[T; N]>],
) {
    assert!(to.as_ptr().addr().is_multiple_of(UNIT) && size_of::<[T; N]>().is_multiple_of(UNIT));
    for (to, from) in to.iter().zip(from) {
        #[cfg(target_arch = "x86_64")]
        for unit in 0..size_of::<[T; N]>() / UNIT {
            use std::arch::x86_64::{__m128i, _mm_stream_si128};
            let (to, from) = (to.as_ptr().cast::<__m128i>(), from.as_ptr().cast::<__m128i>());
            // SAFETY: every x86-64 CPU has SSE2. Both units lie within their cells, whose bytes are
            // plain data, and the one that is written is aligned. The caller sees to the fence.
            unsafe { _mm_stream_si128(to.add(unit), from.add(unit).read_unaligned()) };
        }
        #[cfg(not(target_arch = "x86_64"))]
        to.set(from.get());
    }
}

/// Waits for all that [`copy_past_cache`] has written.
#[inline(always)]
#[cfg_attr(target_arch = "x86_64", expect(unsafe_code))]
pub fn fence() {
    // SAFETY: every x86-64 CPU has SSE.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_sfence();
    }
}
