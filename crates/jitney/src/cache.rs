//! Asks for memory ahead of its use. Most of a decision is spent waiting for memory, and reads that are asked
//! for together overlap. Nothing here changes a result.

const LINE: usize = 64;

/// Starts loading all of `value` into the cache, where the processor can be asked to.
#[inline(always)]
pub(crate) fn prefetch<T: ?Sized>(value: &T) {
    let start = std::ptr::from_ref(value).cast::<i8>();
    let size = size_of_val(value);
    (0..size).step_by(LINE).for_each(|offset| prefetch_line(start.wrapping_add(offset)));
    if align_of_val(value) < size.min(LINE) {
        prefetch_line(start.wrapping_add(size.saturating_sub(1)));
    }
}

/// Starts loading `N` cache lines from an item on. They may lie past the end.
#[inline(always)]
pub(crate) fn prefetch_from<const N: usize, T>(items: &[T], index: usize) {
    let start = items.as_ptr().wrapping_add(index).cast::<i8>();
    (0..N).for_each(|line| prefetch_line(start.wrapping_add(line * LINE)));
}

#[inline(always)]
#[allow(unsafe_code)]
fn prefetch_line(address: *const i8) {
    // SAFETY: a prefetch reads nothing, and every x86-64 processor has it.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address);
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}
